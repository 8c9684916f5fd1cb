//! Rewriting in place.

mod agenda;
mod catalogue;
mod conditions;
mod index;
mod limits;
mod machine;
mod occurrence;
mod pattern;
mod plan;
mod ranks;
mod run;
mod search;
mod snapshot;
mod store;
mod template;
#[cfg(test)]
mod tests;

use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering};

pub use limits::{Limits, Stop};
pub use occurrence::Occurrence;
use termgraph::{GraphError, Label, Symbol, TermGraph};

use crate::{Rule, StepError};
use catalogue::Catalogue;
use machine::Machine;
use pattern::{Binding, Pattern};
use plan::Joins;
use ranks::Ranks;
use search::Search;
use snapshot::Recorder;
use store::{NONE, Store};

/// A graph that is rewritten in place, at a cost for each step of about the size of the rule.
///
/// It takes the same steps as [`Redex::step`](crate::Redex::step), and removes unused discardable
/// edges at the start and after each step. [`record`](Self::record) lets you confirm that.
///
/// ```
/// use dpo::{Engine, Limits, Rule, Stop};
/// use termgraph::{Symbol, TermGraph};
///
/// let neg = TermGraph::generator(Symbol::new("neg", (1, 1)));
/// let twice = Rule::new("twice", neg.clone() >> neg.clone(), TermGraph::identity(1))?;
/// let graph = (0..100_001).fold(TermGraph::identity(1), |graph, _| graph >> neg.clone());
///
/// let mut engine = Engine::new(graph, &[twice])?;
/// assert_eq!(engine.run(Limits::default())?, Stop::NormalForm);
/// assert_eq!((engine.steps(), engine.graph()), (50_000, neg));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Strategy
///
/// [`run`](Self::run) works from the inputs down, finishes with a step's new edges before it goes
/// on, and tries the rules at each edge in order. The same input gives the same result. For
/// another strategy, list the [`occurrences`](Self::occurrences) and [`apply`](Self::apply) them.
///
/// # Cost
///
/// An edge takes about 60 bytes, and the slots of deleted edges are reused. Beyond the size of the
/// rule, a step pays for:
///
/// - **Rules that share the label of their root**: each is tried at an edge with that label.
/// - **Joining two nodes**: the users of the one that has fewer.
/// - **A left side with several roots or unused inputs**: each combination of them that agrees on
///   the shared nodes is tried once, when its last member appears. Many that are all refused, by a
///   guard or by injectivity, cost quadratic time.
/// - **Convexity**, only if some output of `L` does not depend on some input: a search between the
///   two ends in a topological order. Matches that are not convex are tried again when nothing
///   else applies, if a step may have cut a path since.
#[derive(Clone)]
#[doc(alias("rewriter", "normalize"))]
pub struct Engine<L: Label = Symbol> {
    /// Tells this engine's occurrences from another's.
    id: u64,
    patterns: Vec<Pattern<L>>,
    catalogue: Catalogue<L>,
    machine: Machine,
    /// The pseudo-edge of input `i` has slot `i`, and that of the outputs the slot after them.
    input_sorts: Vec<L::Sort>,
    steps_by_rule: Vec<u64>,
    recorder: Option<Recorder<L>>,
}

impl<L: Label> Engine<L> {
    /// Loads `graph`, in linear time.
    ///
    /// # Errors
    /// If the graph has more than 2²⁹ edges or nodes, or 2³¹ ports.
    pub fn new(graph: TermGraph<L>, rules: &[Rule<L>]) -> Result<Self, StepError> {
        static ENGINES: AtomicU64 = AtomicU64::new(0);
        let (mut store, mut joins) = (Store::default(), Joins::default());
        let mut catalogue: Catalogue<L> = Catalogue::new(&mut store);
        let patterns: Vec<Pattern<L>> = rules
            .iter()
            .map(|rule| Pattern::new(rule, &mut catalogue, &mut store, &mut joins))
            .collect();
        let (input_sorts, outputs) = (graph.input_sorts(), graph.outputs().len());
        let kinds = catalogue.learn(&mut store, &patterns, &input_sorts, outputs);
        load(&graph, &kinds, &mut catalogue, &mut store)?;
        drop(graph);

        let most = |size: fn(&Pattern<L>) -> usize| patterns.iter().map(size).max().unwrap_or(0);
        let binding = Binding {
            nodes: vec![NONE; most(|pattern| pattern.rule.left().node_count())],
            edges: vec![NONE; most(|pattern| pattern.edges.len())],
        };
        let mut machine = Machine::default();
        machine.search = Search::new(most(|pattern| pattern.parts.len()), &binding);
        (machine.store, machine.binding) = (store, binding);
        let slots = 0..machine.store.edges.len() as u32;
        slots.clone().rev().for_each(|edge| machine.collect(edge));
        if patterns.iter().any(|pattern| pattern.checks_convexity) {
            machine.ranks = Some(Ranks::new(&machine.store));
        }
        machine.schedule(slots);
        Ok(Self {
            id: ENGINES.fetch_add(1, Ordering::Relaxed),
            steps_by_rule: vec![0; patterns.len()],
            patterns,
            catalogue,
            machine,
            input_sorts,
            recorder: None,
        })
    }

    /// The number of edges that the graph has now.
    pub fn edge_count(&self) -> usize {
        self.machine.store.live_edges - self.input_sorts.len() - 1
    }

    /// The number of steps so far.
    pub fn steps(&self) -> u64 {
        self.steps_by_rule.iter().sum()
    }

    /// The number of steps so far with each rule, in the order of the rules.
    pub fn steps_by_rule(&self) -> &[u64] {
        &self.steps_by_rule
    }
}

/// Fills an empty store. `kinds` are those of the pseudo-edges. Nodes keep their numbers.
fn load<L: Label>(
    graph: &TermGraph<L>,
    kinds: &[u32],
    catalogue: &mut Catalogue<L>,
    store: &mut Store,
) -> Result<(), GraphError> {
    let ports =
        |edge: termgraph::Edge<'_, L>| edge.arguments().len() + edge.results().len().max(1) - 1;
    let ports = graph.edges().map(ports).sum::<usize>() + graph.outputs().len();
    if graph.node_count().max(graph.edge_count()).max(ports / 4) > limits::MOST_EDGES {
        return Err(GraphError::TooLarge);
    }
    store.reserve(graph.node_count(), graph.edge_count() + kinds.len(), ports);
    let number = |node: &termgraph::NodeId| node.index() as u32;
    for (input, &kind) in graph.inputs().iter().zip(kinds) {
        let edge = store.add_edge(kind, std::iter::empty());
        store.set_result(edge, 0, number(input));
    }
    store.add_edge(kinds[graph.inputs().len()], graph.outputs().iter().map(number));
    for edge in graph.edges() {
        let kind = catalogue.kind(store, edge.label());
        let slot = store.add_edge(kind, edge.arguments().iter().map(number));
        (0..)
            .zip(edge.results())
            .for_each(|(port, node)| store.set_result(slot, port, number(node)));
    }
    Ok(())
}

impl<L: Label> fmt::Debug for Engine<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut engine = f.debug_struct("Engine");
        engine
            .field("edges", &self.edge_count())
            .field("steps", &self.steps())
            .finish_non_exhaustive()
    }
}
