//! Reading the engine's graph out, and recording its steps.

use termgraph::{Builder, Label, NodeId, TermGraph};

use super::Engine;
use super::machine::Machine;
use super::part::Anchorage;
use super::pattern::Pattern;
use super::store::WELL_FORMED;
use super::terms::Terms;
use crate::Derivation;
use crate::step::derivation::Log;

#[derive(Clone, Debug)]
pub(super) struct Recorder<L: Label> {
    start: TermGraph<L>,
    /// The serial number of the edge in each slot. `Terms` count their own.
    serials: Vec<u64>,
    next_serial: u64,
    pub(super) log: Log,
}

impl<L: Label> Recorder<L> {
    /// Notes the step that the machine has just taken.
    pub(super) fn note(&mut self, rule: usize, pattern: &Pattern<L>, machine: &Machine) {
        self.log.begin_step(rule);
        for &root in &pattern.roots {
            self.log.push_serial(self.serials[machine.binding.edges[root as usize] as usize]);
        }
        for (part, &(edge, port)) in pattern.parts.iter().zip(&machine.search.anchors) {
            if matches!(part.anchorage, Anchorage::Wire(_)) {
                self.log.push_serial(self.serials[edge as usize]);
                self.log.push_number(port.into());
            }
        }
        self.serials.resize(machine.store.edges.len(), 0);
        self.number(machine.added.iter().copied());
        for &(edge, twin) in machine.twins.iter().flat_map(|twins| &twins.merged) {
            self.serials[twin as usize] =
                self.serials[twin as usize].max(self.serials[edge as usize]);
        }
    }

    fn number(&mut self, edges: impl Iterator<Item = u32>) {
        for edge in edges {
            self.serials[edge as usize] = self.next_serial;
            self.next_serial += 1;
        }
    }
}

/// The graph, with the slot of each of its edges and the node in each slot.
pub(super) struct Snapshot<L: Label> {
    pub(super) graph: TermGraph<L>,
    pub(super) edges: Vec<u32>,
    pub(super) nodes: Vec<NodeId>,
}

impl<L: Label> Engine<L> {
    /// A copy of the graph as it is now. It takes linear time. Before the first step, the edges
    /// keep their order.
    pub fn graph(&self) -> TermGraph<L> {
        match &self.terms {
            Some(terms) => terms.graph(&self.catalogue, &self.input_sorts).0,
            None => self.snapshot().graph,
        }
    }

    /// Starts to record a [`Derivation`] from the graph as it is now, in place of any earlier one.
    pub fn record(&mut self) {
        if self.terms.is_some() {
            let start = self.graph();
            self.load_terms(&start);
            let (serials, log) = Default::default();
            self.recorder = Some(Recorder { start, serials, next_serial: 0, log });
            return;
        }
        let Snapshot { graph: start, edges, .. } = self.snapshot();
        let serials: Vec<u64> = vec![0; self.machine.store.edges.len()];
        let mut recorder = Recorder { start, serials, next_serial: 0, log: Log::default() };
        recorder.number((0..self.input_sorts.len() as u32).chain(edges));
        self.recorder = Some(recorder);
    }

    /// The steps since [`record`](Self::record), if that was called. It takes linear time.
    pub fn derivation(&self) -> Option<Derivation<L>> {
        let Recorder { start, log, .. } = self.recorder.as_ref()?;
        let shares = self.machine.twins.is_some();
        Some(Derivation { start: start.clone(), log: log.clone(), end: self.graph(), shares })
    }

    /// Moves the graph into the store, for good.
    pub(super) fn leave_terms(&mut self) {
        let Some(terms) = self.terms.take() else { return };
        let (graph, unexamined) = terms.graph(&self.catalogue, &self.input_sorts);
        if let Some(recorder) = &mut self.recorder {
            let slots = self.pseudo_kinds.len() + graph.edge_count();
            recorder.serials = vec![0; slots - unexamined.len()];
            recorder.serials.extend(unexamined);
            recorder.next_serial = terms.next_serial;
        }
        drop(terms);
        self.load(graph);
    }

    pub(super) fn load_terms(&mut self, graph: &TermGraph<L>) {
        let Self { patterns, catalogue, machine, pseudo_kinds, .. } = self;
        self.terms =
            Some(Terms::new((graph, pseudo_kinds), patterns, catalogue, &mut machine.store));
    }

    pub(super) fn snapshot(&self) -> Snapshot<L> {
        let (store, output) = (&self.machine.store, self.input_sorts.len() as u32);
        let mut builder: Builder<L> = Builder::new();
        let mut nodes: Vec<NodeId> = vec![NodeId::new(0); store.nodes.len()];
        for (edge, sort) in (0..).zip(&self.input_sorts) {
            nodes[store.result(edge, 0) as usize] = builder.input(sort.clone());
        }
        let edges = store.dependency_order(output + 1);
        let mut arguments: Vec<NodeId> = Vec::new();
        for &edge in &edges {
            arguments.clear();
            arguments.extend(store.arguments(edge).map(|node| nodes[node as usize]));
            let label = self.catalogue.label(store, edge).expect(WELL_FORMED).clone();
            let results = builder.add_edge(label, &arguments).expect(WELL_FORMED);
            store.results(edge).zip(results).for_each(|(old, &new)| nodes[old as usize] = new);
        }
        let outputs = store.arguments(output).map(|node| nodes[node as usize]);
        Snapshot { graph: builder.finish(outputs).expect(WELL_FORMED), edges, nodes }
    }
}
