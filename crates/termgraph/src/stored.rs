//! The `serde` format of graphs and symbols. Loading goes through the checking constructors.

use rustc_hash::FxHashMap;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Dhg, Label, NodeId, Signature, Sort, Symbol, TermGraph};

/// The first field of each stored graph, rule, equation and proof.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(try_from = "u32", into = "u32")]
pub struct StoredVersion;

const VERSION: u32 = 1;

impl From<StoredVersion> for u32 {
    fn from(_: StoredVersion) -> Self {
        VERSION
    }
}

impl TryFrom<u32> for StoredVersion {
    type Error = String;

    fn try_from(version: u32) -> Result<Self, String> {
        let refusal =
            || format!("the format has version {version}, but this tgdpo reads {VERSION}");
        (version == VERSION).then_some(Self).ok_or_else(refusal)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Graph", deny_unknown_fields)]
struct StoredGraph<L, S> {
    version: StoredVersion,
    /// Each label once.
    labels: Vec<L>,
    /// The sort of each node.
    nodes: Vec<S>,
    /// The position of each edge's label, its arguments and its results.
    edges: Vec<(u32, Vec<u32>, Vec<u32>)>,
    inputs: Vec<u32>,
    outputs: Vec<u32>,
}

/// Nodes and edges keep their ids.
impl<L: Label<Sort: Serialize> + Serialize> Serialize for Dhg<L> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let numbers = |nodes: &[NodeId]| nodes.iter().map(|node| node.index() as u32).collect();
        let mut labels: Vec<&L> = Vec::new();
        let mut positions: FxHashMap<&L, u32> = FxHashMap::default();
        let edges = self.edges().map(|edge| {
            let label = positions.entry(edge.label()).or_insert_with(|| {
                labels.push(edge.label());
                labels.len() as u32 - 1
            });
            (*label, numbers(edge.arguments()), numbers(edge.results()))
        });
        let (edges, nodes) = (edges.collect(), self.sorts().iter().collect());
        let (inputs, outputs) = (numbers(self.inputs()), numbers(self.outputs()));
        StoredGraph { version: StoredVersion, labels, nodes, edges, inputs, outputs }
            .serialize(serializer)
    }
}

impl<'de, L: Label<Sort: Deserialize<'de>> + Deserialize<'de>> Deserialize<'de> for Dhg<L> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let StoredGraph::<L, L::Sort> { labels, nodes, edges, inputs, outputs, .. } =
            StoredGraph::deserialize(deserializer)?;
        if let Some((label, ..)) = edges.iter().find(|(label, ..)| *label as usize >= labels.len())
        {
            return Err(D::Error::custom(format!("the graph has no label {label}")));
        }
        let ids = |numbers: Vec<u32>| -> Vec<NodeId> {
            numbers.into_iter().map(|number| NodeId::new(number as usize)).collect()
        };
        let edges = edges.into_iter().map(|(label, arguments, results)| {
            (labels[label as usize].clone(), ids(arguments), ids(results))
        });
        let graph = Self::new(nodes, edges);
        graph.and_then(|it| it.with_interface(ids(inputs), ids(outputs))).map_err(D::Error::custom)
    }
}

/// As its [`Dhg`].
impl<L: Label<Sort: Serialize> + Serialize> Serialize for TermGraph<L> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}

impl<'de, L: Label<Sort: Deserialize<'de>> + Deserialize<'de>> Deserialize<'de> for TermGraph<L> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Self::from_dhg(&Dhg::deserialize(deserializer)?).map_err(D::Error::custom)?.0)
    }
}

/// Its name, or none for the default sort.
impl Serialize for Sort {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.name().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Sort {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Option::<String>::deserialize(deserializer)?.map(Self::new).unwrap_or_default())
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Symbol", deny_unknown_fields)]
struct StoredSymbol {
    name: String,
    arguments: Vec<Sort>,
    results: Vec<Sort>,
    copyable: bool,
    discardable: bool,
}

impl Serialize for Symbol {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let signature = self.signature();
        let stored = StoredSymbol {
            name: self.name(),
            arguments: signature.arguments().to_vec(),
            results: signature.results().to_vec(),
            copyable: signature.is_copyable(),
            discardable: signature.is_discardable(),
        };
        stored.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Symbol {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = StoredSymbol::deserialize(deserializer)?;
        let signature = Signature::new(stored.arguments, stored.results);
        let signature = if stored.copyable { signature.copyable() } else { signature };
        let signature = if stored.discardable { signature.discardable() } else { signature };
        Ok(Self::new(stored.name, signature))
    }
}
