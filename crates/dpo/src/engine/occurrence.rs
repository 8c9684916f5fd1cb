//! Listing redexes and applying a chosen one, for strategies of the user's own.

use rustc_hash::FxHashMap;
use termgraph::{EdgeId, GraphError, Label, Matching, Symbol};

use super::catalogue::Anchor;
use super::conditions::Ruling;
use super::index::Index;
use super::limits::MOST_EDGES;
use super::machine::Machine;
use super::part::Binding;
use super::search::Progress;
use super::{Engine, Limits};
use crate::{Redex, StepError};

/// A redex in an [`Engine`]. Steps elsewhere leave it valid, and one that spoils it is noticed.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[doc(alias = "redex")]
pub struct Occurrence<L = Symbol> {
    engine: u64,
    rule: usize,
    /// The edge and port at which each part is anchored.
    anchors: Vec<(u32, u32)>,
    /// The matched edges and then the anchors, each with its generation.
    edges: Vec<(u32, u32)>,
    labels: Vec<L>,
}

impl<L> Occurrence<L> {
    /// The position of its rule among the engine's.
    pub fn rule(&self) -> usize {
        self.rule
    }

    /// The matched labels, in the order of the left side's edges.
    pub fn labels(&self) -> &[L] {
        &self.labels
    }
}

struct Occurrences<'a, L: Label> {
    engine: &'a mut Engine<L>,
    /// All parts, not only those that the engine has examined.
    index: Index,
    /// The next edge slot, and the anchors that are left for the one before, the first last.
    next_edge: u32,
    candidates: Vec<u32>,
    /// The rule whose other parts are being searched for.
    searching: Option<usize>,
}

impl<L: Label> Occurrences<'_, L> {
    /// The next part that matches, among those that are `wanted`, with its edge.
    fn next_part(&mut self, wanted: impl Fn(Anchor) -> bool) -> Option<(u32, Anchor)> {
        let Engine { machine: Machine { store, binding, .. }, catalogue, patterns, .. } =
            self.engine;
        loop {
            let Some(position) = self.candidates.pop() else {
                store.edges.get(self.next_edge as usize)?;
                catalogue.candidates(store, self.next_edge, &mut self.candidates, &mut 0);
                self.candidates.reverse();
                self.next_edge += 1;
                continue;
            };
            let (edge, anchor) = (self.next_edge - 1, catalogue.anchors[position as usize]);
            let part = &patterns[anchor.rule as usize].parts[anchor.part as usize];
            if wanted(anchor) && part.matches(store, edge, anchor.port, binding) {
                return Some((edge, anchor));
            }
        }
    }

    /// Binds the next matching that applies, and gives its rule.
    fn next_redex(&mut self) -> Option<usize> {
        loop {
            if let Some(rule) = self.searching {
                let (pattern, machine) = (&self.engine.patterns[rule], &mut self.engine.machine);
                let (Machine { store, search, binding, .. }, index) =
                    (&mut *machine, &mut self.index);
                match search.advance((store, index), pattern, binding) {
                    Progress::Found if machine.judge(pattern, true) == Ruling::Applies => {
                        return Some(rule);
                    }
                    Progress::Extended
                        if machine.judge_early(pattern, Some(index)) != Ruling::Applies =>
                    {
                        machine.search.retract();
                    }
                    Progress::Exhausted => self.searching = None,
                    _ => {}
                }
                continue;
            }
            let (edge, anchor) = self.next_part(|anchor| anchor.part == 0)?;
            let (rule, machine) = (anchor.rule as usize, &mut self.engine.machine);
            let (Machine { store, search, binding, .. }, index) = (&mut *machine, &mut self.index);
            search.anchors[0] = (edge, anchor.port);
            let pattern = &self.engine.patterns[rule];
            if pattern.parts.len() > 1 {
                self.searching =
                    search.start((store, index), (pattern, 0), binding, false).then_some(rule);
            } else if machine.judge(pattern, false) == Ruling::Applies {
                return Some(rule);
            }
        }
    }
}

impl<L: Label> Iterator for Occurrences<'_, L> {
    type Item = Occurrence<L>;

    fn next(&mut self) -> Option<Occurrence<L>> {
        loop {
            let (rule, engine) = (self.next_redex()?, &*self.engine);
            let pattern = &engine.patterns[rule];
            // A right side that does not fit is listed, so that applying it can say so.
            let labels = engine.matched_labels(rule);
            if !matches!(pattern.rule.right_for(&labels), Ok(None)) {
                let anchors = engine.machine.search.anchors[..pattern.parts.len()].to_vec();
                let edges = engine.bound_edges(rule);
                return Some(Occurrence { engine: engine.id, rule, anchors, edges, labels });
            }
        }
    }
}

impl<L: Label> Engine<L> {
    /// Every redex of every rule, lazily. Going through them all takes linear time, and for a rule
    /// with several roots so does setting out. So collect them once, and apply as many as you like.
    ///
    /// ```
    /// use dpo::{Engine, Rule, StepError};
    /// use termgraph::{Symbol, TermGraph};
    ///
    /// let neg = || TermGraph::generator(Symbol::new("neg", (1, 1)));
    /// let twice = Rule::new("twice", neg() >> neg(), TermGraph::identity(1))?;
    /// let mut engine = Engine::new(neg() >> neg() >> neg(), &[twice])?;
    ///
    /// let overlapping: Vec<_> = engine.occurrences().collect();
    /// engine.apply(&overlapping[1])?;
    /// assert_eq!(engine.apply(&overlapping[0]), Err(StepError::Outdated));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[doc(alias = "redexes")]
    pub fn occurrences(&mut self) -> impl Iterator<Item = Occurrence<L>> {
        self.leave_terms();
        self.machine.abandon_examination();
        let (index, candidates) = Default::default();
        let mut all =
            Occurrences { engine: self, index, next_edge: 0, candidates, searching: None };
        if all.engine.uses_index {
            while let Some((edge, anchor)) = all.next_part(|_| true) {
                let plans = &all.engine.patterns[anchor.rule as usize].plans;
                let Machine { store, binding, .. } = &all.engine.machine;
                all.index.insert(store, (plans, anchor.part), (edge, anchor.port), binding);
            }
            all.next_edge = 0;
        }
        all
    }

    /// Takes the step at one redex.
    ///
    /// # Errors
    /// If an earlier step has removed one of its edges or blocked it, if its rule computes a right
    /// side that does not fit, or if the graph has over 2²⁹ edges. The graph is then unchanged.
    pub fn apply(&mut self, occurrence: &Occurrence<L>) -> Result<(), StepError> {
        self.bind(occurrence).ok_or(StepError::Outdated)?;
        if self.exceeds(&Limits::default().edges(MOST_EDGES)) {
            return Err(GraphError::TooLarge.into());
        }
        let computed = match self.patterns[occurrence.rule].template {
            Some(_) => None,
            None => Some(self.compute(occurrence.rule)?.ok_or(StepError::Outdated)?),
        };
        self.step(occurrence.rule, computed.as_ref());
        Ok(())
    }

    /// The occurrence as a [`Redex`] of the current [`graph`](Self::graph), to see where it lies,
    /// or to take its step through the diagrams. It takes linear time.
    ///
    /// # Errors
    /// If it is outdated, or its rule computes a right side that does not fit.
    pub fn redex(&mut self, occurrence: &Occurrence<L>) -> Result<Redex<L>, StepError> {
        self.bind(occurrence).ok_or(StepError::Outdated)?;
        let (rule, snapshot) = (&self.patterns[occurrence.rule].rule, self.snapshot());
        let instance = rule.instance(&occurrence.labels);
        let instance =
            instance.map_err(|error| StepError::Computed(rule.name().to_owned(), error))?;
        let rule = instance.ok_or(StepError::Outdated)?;
        let ids: FxHashMap<u32, EdgeId> =
            snapshot.edges.into_iter().zip((0..).map(EdgeId::new)).collect();
        let (left, Binding { nodes, edges }) = (rule.left(), &self.machine.binding);
        let nodes = nodes[..left.node_count()].iter().map(|&node| snapshot.nodes[node as usize]);
        let edges = edges[..left.edge_count()].iter().map(|edge| ids[edge]);
        let matching = Matching::new(left, &snapshot.graph, nodes, edges)?;
        Redex::new(&rule, &snapshot.graph, matching).map_err(|_| StepError::Outdated)
    }

    fn bound_edges(&self, rule: usize) -> Vec<(u32, u32)> {
        let (pattern, Machine { store, search, binding, .. }) =
            (&self.patterns[rule], &self.machine);
        let anchors = search.anchors[..pattern.parts.len()].iter().map(|(edge, _)| edge);
        let edges = binding.edges[..pattern.edges.len()].iter().chain(anchors);
        edges.map(|&edge| (edge, store.generation(edge))).collect()
    }

    /// Matches the occurrence again, and checks that it is the same and still applies.
    fn bind(&mut self, occurrence: &Occurrence<L>) -> Option<()> {
        self.leave_terms();
        self.machine.abandon_examination();
        let pattern =
            self.patterns.get(occurrence.rule).filter(|_| occurrence.engine == self.id)?;
        let Machine { store, search, binding, .. } = &mut self.machine;
        let mut earlier: FxHashMap<u32, u32> = FxHashMap::default();
        for (number, (part, &(edge, port))) in
            pattern.parts.iter().zip(&occurrence.anchors).enumerate()
        {
            // A clone of the engine has its id, and may hold anything in this slot.
            store.edges.get(edge as usize)?;
            let (start, end) = store.kind(edge).anchors;
            let anchors = &self.catalogue.anchors[start as usize..end as usize];
            let wanted = (occurrence.rule, pattern.plans.seeds[number].leader, port);
            let first = anchors.partition_point(|at| (at.rule as usize) < occurrence.rule);
            anchors[first..].iter().find(|at| (at.rule as usize, at.part, at.port) == wanted)?;
            part.matches(store, edge, port, binding).then_some(())?;
            let mut images = part.nodes.iter().map(|&node| (node, binding.nodes[node as usize]));
            images
                .all(|(node, image)| *earlier.entry(node).or_insert(image) == image)
                .then_some(())?;
            search.anchors[number] = (edge, port);
        }
        let is_same = self.bound_edges(occurrence.rule) == occurrence.edges
            && self.matched_labels(occurrence.rule) == occurrence.labels;
        (is_same && self.machine.judge(pattern, false) == Ruling::Applies).then_some(())
    }
}
