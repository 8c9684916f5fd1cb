//! A graph as one of Chyp's terms.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use termgraph::{Edge, Incidence, NodeId, Symbol, TermGraph};

/// A term has a factor for each wire in each layer, so it can be far longer than its graph.
const MOST_BYTES: usize = 1_000_000;

/// A box, or else a wire that passes.
type Factor<'a> = Result<Edge<'a, Symbol>, NodeId>;

fn taken<'a>(factor: &'a Factor<'_>) -> &'a [NodeId] {
    factor.as_ref().map_or_else(std::slice::from_ref, |edge| edge.arguments())
}

fn given<'a>(factor: &'a Factor<'_>) -> &'a [NodeId] {
    factor.as_ref().map_or_else(std::slice::from_ref, |edge| edge.results())
}

/// Layers of boxes with permutations between them, for a graph in which each node has one use.
/// Names lose their `prefix`. `None` if it is too long.
pub(super) fn print(graph: &TermGraph, prefix: &str) -> Option<String> {
    let incidence = Incidence::new(graph);
    let user = |node: NodeId| incidence.users(node).first().and_then(|&edge| graph.edge(edge));
    let mut printer = Printer {
        wires: graph.inputs().to_vec(),
        places: vec![0; graph.node_count()],
        text: String::new(),
    };
    let layers = layers(graph, &incidence);
    let sources = graph.edges().filter(|edge| edge.arguments().is_empty());
    let sources = sources.into_group_map_by(|edge| layers[edge.id().index()]);
    let mut is_printed: Vec<bool> = vec![false; graph.edge_count()];
    for layer in 1..=layers.iter().copied().max().unwrap_or(0) {
        // A box stands where the first of its wires does.
        let mut row: Vec<Factor<'_>> = Vec::new();
        for &wire in &printer.wires {
            match user(wire).filter(|edge| layers[edge.id().index()] == layer) {
                None => row.push(Err(wire)),
                Some(edge) if std::mem::replace(&mut is_printed[edge.id().index()], true) => {}
                Some(edge) => row.push(Ok(edge)),
            }
        }
        // One without arguments stands before the next wire that its reader takes.
        let places: FxHashMap<NodeId, usize> = row
            .iter()
            .zip(0..)
            .flat_map(|(it, at)| given(it).iter().map(move |&node| (node, at)))
            .collect();
        let waiting = sources.get(&layer).into_iter().flatten().map(|&edge| {
            let next = edge.results().first().and_then(|&result| {
                let later = user(result)?.arguments().iter().skip_while(|&&node| node != result);
                later.filter_map(|node| places.get(node).copied()).next()
            });
            (next.unwrap_or(usize::MAX), Ok(edge))
        });
        let placed = waiting.chain(row.into_iter().enumerate()).sorted_by_key(|(place, _)| *place);
        let row: Vec<Factor<'_>> = placed.map(|(_, factor)| factor).collect();
        printer.permute(&row.iter().flat_map(taken).copied().collect_vec());
        let names = row.iter().map(|it| it.map_or("id", |edge| edge.label().as_str()));
        printer.push(names.map(|name| name.strip_prefix(prefix).unwrap_or(name)));
        printer.wires = row.iter().flat_map(given).copied().collect();
        if printer.text.len() > MOST_BYTES {
            return None;
        }
    }
    printer.permute(graph.outputs());
    if printer.text.is_empty() {
        printer.push(graph.inputs().iter().map(|_| "id").pad_using(1, |_| "id0"));
    }
    Some(printer.text)
}

/// The layer of each edge, from 1: the first that it can be in. An edge without arguments waits
/// until it is needed.
fn layers(graph: &TermGraph, incidence: &Incidence) -> Vec<usize> {
    let mut layers: Vec<usize> = Vec::new();
    for edge in graph.edges() {
        let above = edge.arguments().iter().filter_map(|&node| incidence.producer(node));
        layers.push(1 + above.map(|above| layers[above.index()]).max().unwrap_or(0));
    }
    for edge in graph.edges().filter(|edge| edge.arguments().is_empty()) {
        let users = edge.results().iter().flat_map(|&node| incidence.users(node));
        layers[edge.id().index()] = users.map(|user| layers[user.index()] - 1).min().unwrap_or(1);
    }
    layers
}

struct Printer {
    /// The wires after the last layer, from left to right.
    wires: Vec<NodeId>,
    /// Room for the position of each node among them.
    places: Vec<usize>,
    text: String,
}

impl Printer {
    fn push<'a>(&mut self, mut factors: impl Iterator<Item = &'a str>) {
        self.text += if self.text.is_empty() { "" } else { " ; " };
        self.text += &factors.join(" * ");
    }

    /// Adds the narrowest permutation that brings the wires into this order, if one is needed.
    fn permute(&mut self, wanted: &[NodeId]) {
        self.wires.iter().enumerate().for_each(|(place, wire)| self.places[wire.index()] = place);
        let order = wanted.iter().map(|wire| self.places[wire.index()]).collect_vec();
        let moved = order.iter().enumerate().positions(|(to, &from)| to != from);
        let Some((first, last)) = moved.minmax().into_option() else { return };
        let swap = match &order[first..=last] {
            [_, _] => "sw".to_owned(),
            middle => format!("sw[{}]", middle.iter().map(|from| from - first).format(", ")),
        };
        let ids = |count: usize| std::iter::repeat_n("id", count);
        self.push(ids(first).chain([swap.as_str()]).chain(ids(order.len() - 1 - last)));
    }
}
