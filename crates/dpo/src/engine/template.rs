//! Right sides, compiled.

use termgraph::{Label, TermGraph};

use super::store::{NONE, numbers};

/// The values of a right side's nodes lie in the binding's `nodes`, after the left side's. An input
/// is read from where the left side bound it.
#[derive(Clone, Debug)]
pub(super) struct Template {
    pub(super) edges: Vec<NewEdge>,
    /// Outputs of the left side that no new edge takes over, each with the value that it becomes.
    pub(super) joins: Vec<(u32, u32)>,
    /// The inputs of the left side that no new edge reads. Only these can lose their last use.
    pub(super) unread_inputs: Vec<u32>,
    /// How many values there are, with the left side's.
    pub(super) values: usize,
    /// Whether an output may lose its dependence on an input, which can make a match convex.
    pub(super) cuts_paths: bool,
}

#[derive(Clone, Debug)]
pub(super) struct NewEdge {
    pub(super) kind: u32,
    pub(super) arguments: Vec<u32>,
    /// Each is an output of the left side, which it takes over with its users, or a new value.
    pub(super) results: Vec<NewResult>,
    /// It is discardable, and no other new edge reads it.
    pub(super) may_be_garbage: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct NewResult {
    pub(super) value: u32,
    pub(super) takes_over: bool,
}

impl Template {
    /// `number` gives the kind of a label.
    pub(super) fn new<L: Label>(
        left: &TermGraph<L>,
        right: &TermGraph<L>,
        mut number: impl FnMut(&L) -> u32,
    ) -> Self {
        let mut places: Vec<u32> = vec![NONE; right.node_count()];
        right
            .inputs()
            .iter()
            .zip(numbers(left.inputs()))
            .for_each(|(n, at)| places[n.index()] = at);
        let mut joins: Vec<(u32, u32)> = Vec::new();
        for (node, old) in right.outputs().iter().zip(numbers(left.outputs())) {
            match places[node.index()] {
                NONE => places[node.index()] = old,
                value => joins.push((old, value)),
            }
        }
        let mut is_read: Vec<bool> = vec![false; right.node_count()];
        right
            .edges()
            .flat_map(|edge| edge.arguments())
            .for_each(|node| is_read[node.index()] = true);
        let unread = right.inputs().iter().filter(|node| !is_read[node.index()]);
        let unread_inputs: Vec<u32> = unread.map(|node| places[node.index()]).collect();
        let mut values = left.node_count();
        let mut edges: Vec<NewEdge> = Vec::new();
        for edge in right.edges() {
            let arguments = edge.arguments().iter().map(|node| places[node.index()]).collect();
            let results = edge.results().iter().map(|node| {
                let takes_over = places[node.index()] != NONE;
                if !takes_over {
                    places[node.index()] = values as u32;
                    values += 1;
                }
                NewResult { value: places[node.index()], takes_over }
            });
            let results = results.collect();
            let kind = number(edge.label());
            let may_be_garbage = edge.label().is_discardable()
                && !edge.results().iter().any(|node| is_read[node.index()]);
            edges.push(NewEdge { kind, arguments, results, may_be_garbage });
        }
        let mut dependences = dependences(left).into_iter().zip(dependences(right));
        let cuts_paths = left.inputs().len() > 128 || dependences.any(|(old, new)| old & !new != 0);
        Self { edges, joins, unread_inputs, values, cuts_paths }
    }
}

/// For each output, the set of the first 128 inputs that it depends on.
pub(super) fn dependences<L: Label>(graph: &TermGraph<L>) -> Vec<u128> {
    let mut sets: Vec<u128> = vec![0; graph.node_count()];
    graph.inputs().iter().zip(0..128).for_each(|(node, bit)| sets[node.index()] = 1 << bit);
    for edge in graph.edges() {
        let set = edge.arguments().iter().fold(0, |set, node| set | sets[node.index()]);
        edge.results().iter().for_each(|node| sets[node.index()] = set);
    }
    graph.outputs().iter().map(|node| sets[node.index()]).collect()
}
