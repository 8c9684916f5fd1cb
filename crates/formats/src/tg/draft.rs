//! A block that is read but not built. Its calls of graphs are not expanded yet.

use std::ops::Range;

use rustc_hash::FxHashMap;
use termgraph::{Builder, GraphError, NodeId, TermGraph};

use super::vocabulary::Vocabulary;
use crate::limits::Size;

/// The sort of a parameter that nothing has demanded yet.
pub(super) const UNKNOWN_SORT: u32 = u32::MAX;

/// What a call names: an operation by its number, or a graph by that of its item. It is one word,
/// because a draft holds one for each edge.
#[derive(Clone, Copy)]
pub(super) struct Target(u32);

impl Target {
    const GRAPH: u32 = 1 << 31;

    pub(super) fn operation(number: u32) -> Self {
        Self(number)
    }

    pub(super) fn graph(item: usize) -> Self {
        Self(item as u32 | Self::GRAPH)
    }

    pub(super) fn is_graph(self) -> bool {
        self.item().is_some()
    }

    fn item(self) -> Option<usize> {
        (self.0 >= Self::GRAPH).then(|| (self.0 - Self::GRAPH) as usize)
    }
}

/// What a caller must know of a graph: the numbers of its sorts, and what a copy of it adds.
pub(super) struct Callee {
    name: String,
    arguments: Vec<u32>,
    results: Vec<u32>,
    size: Size,
}

impl Callee {
    pub(super) fn new(name: String, arguments: Vec<u32>, results: Vec<u32>, size: Size) -> Self {
        Self { name, arguments, results, size }
    }
}

/// What all blocks share.
pub(super) struct Context<'v> {
    pub(super) vocabulary: &'v mut Vocabulary,
    pub(super) size: &'v mut Size,
    /// The first item that defines a graph of each name.
    pub(super) graphs: FxHashMap<&'v [u8], usize>,
    /// For each item that is a graph, and has been read.
    pub(super) callees: FxHashMap<usize, Callee>,
}

impl Context<'_> {
    /// The sorts that a call takes and gives, and what it adds to its block.
    #[inline]
    pub(super) fn shape(&self, target: Target) -> (&[u32], &[u32], Size) {
        if let Some(callee) = target.item().map(|item| &self.callees[&item]) {
            return (&callee.arguments, &callee.results, callee.size);
        }
        let operation = &self.vocabulary.operations[target.0 as usize];
        let (arguments, results) = (&operation.arguments, &operation.results);
        (arguments, results, Size::new(1, results.len(), arguments.len() + results.len()))
    }

    pub(super) fn name(&self, target: Target) -> &str {
        match target.item() {
            Some(item) => &self.callees[&item].name,
            None => self.vocabulary.operations[target.0 as usize].symbol.as_str(),
        }
    }
}

#[derive(Default)]
pub(super) struct Draft {
    /// The sort of each wire: the parameters, and then the results of each call.
    pub(super) sorts: Vec<u32>,
    pub(super) calls: Vec<Target>,
    pub(super) arguments: Vec<u32>,
    pub(super) outputs: Vec<u32>,
    /// The edges of its calls, with their results and ports.
    pub(super) size: Size,
    /// Where the outputs stand, or else the closing brace.
    pub(super) outputs_span: Range<usize>,
    /// Where its last `;` stands, if that drops results and leaves no output.
    pub(super) dropped: Option<usize>,
}

impl Draft {
    /// The sort of a wire, if the parameters have these.
    pub(super) fn sort(&self, wire: u32, parameters: &[u32]) -> u32 {
        *parameters.get(wire as usize).unwrap_or(&self.sorts[wire as usize])
    }

    /// The graph, with these sorts for its parameters. `built` has each graph that it calls.
    pub(super) fn build(
        self,
        parameters: &[u32],
        vocabulary: &Vocabulary,
        built: &FxHashMap<usize, TermGraph>,
    ) -> Result<TermGraph, GraphError> {
        // Each wire's sort gives way to its node, which saves a second array of that length.
        let (mut nodes, mut builder): (Vec<u32>, Builder) = (self.sorts, Builder::new());
        nodes.clear();
        let number = |node: &NodeId| node.index() as u32;
        for &sort in parameters {
            nodes.push(number(&builder.input(vocabulary.sorts[sort as usize].clone())));
        }
        let node = |nodes: &[u32], wire: u32| NodeId::new(nodes[wire as usize] as usize);
        let (mut wires, mut arguments) = (self.arguments.into_iter(), Vec::new());
        for target in self.calls {
            arguments.clear();
            let mut take = |count: usize| {
                arguments.extend(wires.by_ref().take(count).map(|wire| node(&nodes, wire)));
            };
            if let Some(graph) = target.item().map(|item| &built[&item]) {
                take(graph.inputs().len());
                nodes.extend(builder.inline(graph, &arguments)?.iter().map(number));
            } else {
                let operation = &vocabulary.operations[target.0 as usize];
                take(operation.arguments.len());
                let results = builder.add_edge(operation.symbol.clone(), &arguments)?;
                nodes.extend(results.iter().map(number));
            }
        }
        builder.finish(self.outputs.iter().map(|&wire| node(&nodes, wire)))
    }
}
