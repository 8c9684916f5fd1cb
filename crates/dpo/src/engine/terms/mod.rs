//! The engine for terms: every operation is pure with one result, and each rule has one root.
//!
//! Nothing can dangle there, and a match depends only on what lies above its root. So an edge that
//! is no redex, and has none above it, never becomes one. It goes to the heap, which counts uses
//! and needs no lists of them. The edges that are yet to be examined are not stored at all: they
//! are the rest of the right sides on a stack. The steps are those of the general engine, in the
//! same order.

mod code;
mod heap;
mod read;
mod run;

use termgraph::{Label, TermGraph};

use super::catalogue::Catalogue;
use super::pattern::Pattern;
use super::store::Store;
use code::{Code, Rewrite};
use heap::Heap;
pub(super) use run::{Budget, Halt};

/// A graph or a right side that is being built. Its nodes are `values` from `base` on.
#[derive(Clone, Copy, Debug)]
struct Frame {
    /// The instruction for its next edge. In a waiting frame, the last word of the edge before.
    position: u32,
    base: u32,
    /// Add the number of values to get the serial number of its next edge.
    serial: u64,
}

#[derive(Clone, Debug)]
pub(super) struct Terms {
    heap: Heap,
    code: Code,
    /// One for each anchor of the catalogue.
    rewrites: Vec<Rewrite>,
    values: Vec<u32>,
    /// The frames that wait for the result of the one above them. The first is the graph's own.
    waiting: Vec<Frame>,
    current: Frame,
    /// The graph's outputs, as values of the first frame.
    outputs: Vec<u32>,
    /// Edges, and ports and nodes: on the heap or yet to be built.
    pub(super) edges: usize,
    wiring: usize,
    pub(super) next_serial: u64,
}

fn is_term<L: Label>(graph: &TermGraph<L>) -> bool {
    graph.edges().all(|edge| {
        edge.results().len() == 1 && edge.label().is_copyable() && edge.label().is_discardable()
    })
}

fn is_term_rule<L: Label>(pattern: &Pattern<L>) -> bool {
    let rule = &pattern.rule;
    let is_right = |right: &TermGraph<L>| is_term(right) && right.garbage(|_| true).is_empty();
    (pattern.parts.len(), pattern.roots.len(), pattern.outputs.len()) == (1, 1, 1)
        && !rule.is_injective()
        && is_term(rule.left())
        && rule.right().is_some_and(is_right)
}

impl Terms {
    /// Whether the graph and the rules are terms.
    pub(super) fn suit<L: Label>(graph: &TermGraph<L>, patterns: &[Pattern<L>]) -> bool {
        !patterns.is_empty() && patterns.iter().all(is_term_rule) && is_term(graph)
    }

    /// Loads a graph that has no garbage. `inputs` are the kinds of its inputs.
    pub(super) fn new<L: Label>(
        (graph, inputs): (&TermGraph<L>, &[u32]),
        patterns: &[Pattern<L>],
        catalogue: &mut Catalogue<L>,
        store: &mut Store,
    ) -> Self {
        let mut code = Code::default();
        let mut rewrites: Vec<Rewrite> = Vec::new();
        for anchor in &catalogue.anchors {
            let pattern = &patterns[anchor.rule as usize];
            let places = catalogue.sieve.places(&pattern.parts[0]);
            rewrites.push(code.add_rule((anchor.rule, pattern), &places, store));
        }
        let kinds = graph.edges().map(|edge| catalogue.kind(store, patterns, edge.label()));
        let kinds: Vec<u32> = kinds.collect();
        let side = code.add_graph(graph, kinds, store);
        let mut heap = Heap::new(&store.kinds);
        let input = |(&kind, uses): (&u32, &u32)| heap.add_input(kind, *uses);
        let values: Vec<u32> = inputs.iter().zip(&side.input_uses).map(input).collect();
        Self {
            heap,
            code,
            rewrites,
            waiting: Vec::new(),
            current: Frame { position: side.start, base: 0, serial: 0 },
            edges: graph.edge_count(),
            wiring: side.wiring + values.len() + side.outputs.len(),
            next_serial: (values.len() + graph.edge_count()) as u64,
            values,
            outputs: side.outputs,
        }
    }
}
