//! Rewriting in place.

mod agenda;
mod catalogue;
mod clock;
mod conditions;
mod index;
mod limits;
mod lookahead;
mod machine;
mod occurrence;
mod part;
mod pattern;
mod plan;
mod ranks;
mod run;
mod search;
mod sieve;
mod snapshot;
mod store;
mod template;
mod terms;
#[cfg(test)]
mod tests;
mod twins;

use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering};

pub use limits::{Limits, Stop};
pub use occurrence::Occurrence;
use termgraph::{Edge, GraphError, Label, NodeId, Symbol, TermGraph};

use crate::{Rule, StepError};
use catalogue::Catalogue;
use machine::Machine;
use part::Binding;
use pattern::Pattern;
use ranks::Ranks;
use search::Search;
use snapshot::Recorder;
use store::{NONE, Store};
use terms::Terms;
use twins::Twins;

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
/// An edge takes about 60 bytes, and the slots of deleted edges are reused. *Terms* take a third of
/// the room and of the time: there each operation is pure and has one result, and each rule is
/// plain, has one output and uses all its inputs. That lasts until you list the occurrences, and
/// does not hold with sharing.
///
/// The rules are indexed by their labels, so those that cannot match at an edge cost nothing there.
/// Beyond the size of the rule, a step pays for:
///
/// - **Guarded and computed rules**: each is asked wherever its sorts fit.
/// - **Joining two nodes**: the users of the one that has fewer.
/// - **A left side with several roots or unused inputs**: each combination of them that agrees on
///   the shared nodes is tried once, when its last member appears. Many that are all refused, by a
///   guard or by injectivity, cost quadratic time.
/// - **Sharing**: a lookup for each new edge, and a join for each merge.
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
    /// Whether a left side has several parts.
    uses_index: bool,
    /// The graph is in `terms` if they are present, and otherwise in `machine`.
    terms: Option<Terms>,
    machine: Machine,
    /// The pseudo-edge of input `i` has slot `i`, and that of the outputs the slot after them.
    input_sorts: Vec<L::Sort>,
    pseudo_kinds: Vec<u32>,
    steps_by_rule: Vec<u64>,
    recorder: Option<Recorder<L>>,
}

impl<L: Label> Engine<L> {
    /// Loads `graph`, in linear time.
    ///
    /// # Errors
    /// If the graph has more than 2²⁹ edges or nodes, or 2³¹ ports.
    pub fn new(graph: TermGraph<L>, rules: &[Rule<L>]) -> Result<Self, StepError> {
        let mut engine = Self::without_graph(&graph, rules)?;
        if Terms::suit(&graph, &engine.patterns) {
            engine.load_terms(&graph.without_garbage(|_| true));
        } else {
            engine.load(graph);
        }
        Ok(engine)
    }

    /// An engine that keeps the graph [shared](TermGraph::shared), from the start and after each
    /// step. Equal copyable subterms are then rewritten once, and match a repeated input.
    ///
    /// ```
    /// use dpo::{Engine, Limits, Rule};
    /// use termgraph::{Signature, Symbol, TermGraph};
    ///
    /// let pure = |name, arity: usize| TermGraph::generator(Symbol::new(name, Signature::new(arity, 1).pure()));
    /// let (copy, zero) = (TermGraph::duplicator(1), TermGraph::terminator(1) >> pure("0", 0));
    /// let rules = [Rule::new("x - x", copy.clone() >> pure("sub", 2), zero.clone())?];
    /// let graph = copy >> pure("f", 1) * pure("f", 1) >> pure("sub", 2);
    ///
    /// let mut engine = Engine::with_sharing(graph, &rules)?;
    /// engine.run(Limits::default())?;
    /// assert_eq!(engine.graph(), zero);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As [`new`](Self::new).
    #[doc(alias("share", "hash consing"))]
    pub fn with_sharing(mut graph: TermGraph<L>, rules: &[Rule<L>]) -> Result<Self, StepError> {
        let mut engine = Self::without_graph(&graph, rules)?;
        graph = graph.shared();
        engine.load(graph);
        let is_simple = |pattern: &Pattern<L>| !pattern.checks_gluing && !pattern.checks_convexity;
        let looks_ahead = engine.patterns.iter().all(is_simple);
        engine.machine.twins = Some(Twins::new(&engine.machine.store, looks_ahead));
        Ok(engine)
    }

    /// Compiles the rules, for a graph of this size and interface.
    fn without_graph(graph: &TermGraph<L>, rules: &[Rule<L>]) -> Result<Self, StepError> {
        static ENGINES: AtomicU64 = AtomicU64::new(0);
        if graph.node_count().max(graph.edge_count()).max(ports(graph) / 4) > limits::MOST_EDGES {
            return Err(GraphError::TooLarge.into());
        }
        let (mut store, mut tables) = (Store::default(), 0);
        let mut catalogue: Catalogue<L> = Catalogue::new(&mut store);
        let mut number = |label: &L| {
            let kind = catalogue.kind(&mut store, &[], label);
            (kind, store.kinds[kind as usize].shape)
        };
        let patterns: Vec<Pattern<L>> =
            rules.iter().map(|rule| Pattern::new(rule, &mut number, &mut tables)).collect();
        let (input_sorts, outputs) = (graph.input_sorts(), graph.outputs().len());
        let pseudo_kinds = catalogue.learn(&mut store, &patterns, &input_sorts, outputs);

        let most = |size: fn(&Pattern<L>) -> usize| patterns.iter().map(size).max().unwrap_or(0);
        let binding = Binding {
            nodes: vec![NONE; most(|pattern| pattern.rule.left().node_count())],
            edges: vec![NONE; most(|pattern| pattern.edges.len())],
        };
        let mut machine = Machine::default();
        machine.search = Search::new(most(|pattern| pattern.parts.len()), &binding);
        (machine.store, machine.binding) = (store, binding);
        Ok(Self {
            id: ENGINES.fetch_add(1, Ordering::Relaxed),
            steps_by_rule: vec![0; patterns.len()],
            uses_index: tables > 0,
            patterns,
            catalogue,
            terms: None,
            machine,
            input_sorts,
            pseudo_kinds,
            recorder: None,
        })
    }

    /// Fills the empty store. Nodes keep their numbers, and edges their order.
    fn load(&mut self, graph: TermGraph<L>) {
        let Self { patterns, catalogue, machine, pseudo_kinds: kinds, .. } = self;
        let store = &mut machine.store;
        store.reserve(graph.node_count(), graph.edge_count() + kinds.len(), ports(&graph));
        let number = |node: &NodeId| node.index() as u32;
        for (input, &kind) in graph.inputs().iter().zip(&*kinds) {
            let edge = store.add_edge(kind, std::iter::empty());
            store.set_result(edge, 0, number(input));
        }
        store.add_edge(kinds[graph.inputs().len()], graph.outputs().iter().map(number));
        for edge in graph.edges() {
            let kind = catalogue.kind(store, patterns, edge.label());
            let slot = store.add_edge(kind, edge.arguments().iter().map(number));
            let results = (0..).zip(edge.results());
            results.for_each(|(port, node)| store.set_result(slot, port, number(node)));
        }
        drop(graph);

        let slots = 0..store.edges.len() as u32;
        slots.clone().rev().for_each(|edge| machine.collect(edge));
        if patterns.iter().any(|pattern| pattern.checks_convexity) {
            machine.ranks = Some(Ranks::new(&machine.store));
        }
        machine.schedule(slots);
    }

    /// The number of edges that the graph has now.
    pub fn edge_count(&self) -> usize {
        match &self.terms {
            Some(terms) => terms.edges,
            None => self.machine.store.live_edges - self.pseudo_kinds.len(),
        }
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

/// The ports that the store needs for `graph`.
fn ports<L: Label>(graph: &TermGraph<L>) -> usize {
    let ports = |edge: Edge<'_, L>| edge.arguments().len() + edge.results().len().max(1) - 1;
    graph.edges().map(ports).sum::<usize>() + graph.outputs().len()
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
