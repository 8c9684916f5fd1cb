//! Graphs as instructions that build them.
//!
//! The instruction for an edge is its kind, its arity, the first state of its sieve, the value of
//! each argument, and last how many uses its result has beyond one. Values count from the frame's
//! base: the inputs, and then the result of each edge.

use rustc_hash::FxHashMap;
use termgraph::{Label, NodeId, TermGraph};

use crate::engine::pattern::Pattern;
use crate::engine::sieve::Place;
use crate::engine::store::{FREE, NONE, Store};

/// The words of an instruction before its arguments.
pub(super) const HEAD: usize = 3;

/// As the last word of an instruction: its result is that of the whole right side.
pub(super) const RETURN: u32 = NONE;

/// As a kind: the graph has no more edges.
pub(super) const END: u32 = FREE;

#[derive(Clone, Debug, Default)]
pub(super) struct Code {
    pub(super) words: Vec<u32>,
}

/// What a step with one rule does.
#[derive(Clone, Debug)]
pub(super) struct Rewrite {
    pub(super) rule: u32,
    /// Where each input lies in the match, and how often the right side uses it.
    pub(super) inputs: Vec<(Place, u32)>,
    /// The first instruction, or the input that is the whole right side, if it has no edge.
    pub(super) start: u32,
    /// The size of the right side.
    pub(super) edges: u32,
    pub(super) wiring: u32,
}

/// A graph that has been compiled.
pub(super) struct Side {
    pub(super) start: u32,
    pub(super) input_uses: Vec<u32>,
    pub(super) outputs: Vec<u32>,
    /// The ports and results of its edges.
    pub(super) wiring: usize,
}

impl Code {
    /// Adds a graph without garbage, whose edges have these kinds.
    pub(super) fn add_graph<L: Label>(
        &mut self,
        graph: &TermGraph<L>,
        kinds: impl IntoIterator<Item = u32>,
        store: &Store,
    ) -> Side {
        let (mut values, mut uses) = (vec![0; graph.node_count()], vec![0; graph.node_count()]);
        let results = graph.edges().flat_map(|edge| edge.results());
        let nodes = graph.inputs().iter().chain(results);
        nodes.zip(0..).for_each(|(node, value): (&NodeId, u32)| values[node.index()] = value);
        let arguments = graph.edges().flat_map(|edge| edge.arguments());
        arguments.chain(graph.outputs()).for_each(|node| uses[node.index()] += 1);
        let (start, mut wiring) = (self.words.len() as u32, 0);
        for (edge, kind) in graph.edges().zip(kinds) {
            let ours = &store.kinds[kind as usize];
            self.words.extend([kind, ours.arity, ours.sieve]);
            self.words.extend(edge.arguments().iter().map(|node| values[node.index()]));
            self.words.push(uses[edge.results()[0].index()] - 1);
            wiring += edge.arguments().len() + 1;
        }
        self.words.extend([END, 0, NONE]);
        let input_uses = graph.inputs().iter().map(|node| uses[node.index()]).collect();
        let outputs = graph.outputs().iter().map(|node| values[node.index()]).collect();
        Side { start, input_uses, outputs, wiring }
    }

    /// Adds the right side of a rule, whose nodes the sieve finds at `places`.
    pub(super) fn add_rule<L: Label>(
        &mut self,
        (rule, pattern): (u32, &Pattern<L>),
        places: &FxHashMap<u32, Place>,
        store: &Store,
    ) -> Rewrite {
        const FIXED: &str = "rules on terms are not computed";
        let right = pattern.rule.right().expect(FIXED);
        let kinds = pattern.template.as_ref().expect(FIXED).edges.iter().map(|edge| edge.kind);
        let Side { mut start, input_uses, outputs, wiring } = self.add_graph(right, kinds, store);
        if right.edge_count() == 0 {
            start = outputs[0];
        } else {
            // Without garbage, the last edge gives the one output.
            let last = self.words.len() - HEAD - 1;
            self.words[last] = RETURN;
        }
        let inputs = pattern.inputs.iter().map(|node| places[node]).zip(input_uses).collect();
        Rewrite { rule, inputs, start, edges: right.edge_count() as u32, wiring: wiring as u32 }
    }
}
