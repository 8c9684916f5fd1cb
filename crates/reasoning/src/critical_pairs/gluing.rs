//! The ways to glue two graphs along edges.
//!
//! The search decides the edges of the first graph from the last one up: each is glued to a *twin*
//! in the second graph, or to none. A node has only one producer, so once a piece of the overlap is
//! started, it grows upwards with no choice. An edge that no piece has reached may start another.
//! A piece is dropped as soon as it leaves a private node with a reader outside its match.

use std::sync::Arc;

use dpo::{Redex, Rule};
use termgraph::{Edge, EdgeId, Incidence, Label, Matching, NodeId, TermGraph};

use crate::CriticalPair;
use crate::analysis::Replica;

/// One of the two graphs.
pub(crate) struct Side<L: Label> {
    graph: TermGraph<L>,
    incidence: Incidence,
    /// Whether each node is neither an input nor an output.
    is_private: Vec<bool>,
}

impl<L: Label> Side<L> {
    pub(crate) fn new(graph: &TermGraph<L>) -> Arc<Self> {
        let mut is_private: Vec<bool> = vec![true; graph.node_count()];
        graph.inputs().iter().chain(graph.outputs()).for_each(|n| is_private[n.index()] = false);
        Arc::new(Self { graph: graph.clone(), incidence: Incidence::new(graph), is_private })
    }

    fn producer(&self, node: NodeId) -> Option<Edge<'_, L>> {
        self.graph.edge(self.incidence.producer(node)?)
    }

    /// Whether no edge of the other graph alone may read `node`.
    fn is_sealed(&self, node: NodeId) -> bool {
        self.is_private[node.index()]
            && self.producer(node).is_some_and(|edge| !edge.label().is_copyable())
    }
}

/// Two graphs glued, and how each lies in the result.
pub(crate) struct Overlap<L: Label> {
    pub(crate) graph: TermGraph<L>,
    pub(crate) matchings: [Matching<L>; 2],
}

/// The overlaps of two graphs. Each dead end is a `None`, so that a caller can give up in between.
pub(crate) struct Gluings<L: Label> {
    sides: [Arc<Side<L>>; 2],
    /// The twin of each edge of the first graph from `open` on, and whether each of the second is one.
    twins: Vec<Option<EdgeId>>,
    is_twin: Vec<bool>,
    /// The edges before this one are not decided.
    open: usize,
    /// The choice to try next for the last open edge: no twin, or else the edge before that number.
    choice: usize,
    is_done: bool,
}

impl<L: Label> Gluings<L> {
    /// If the two are one `Arc`, it leaves out the identity, and the mirror image of each gluing.
    pub(crate) fn new(first: &Arc<Side<L>>, second: &Arc<Side<L>>) -> Self {
        let open = first.graph.edge_count();
        Self {
            sides: [first.clone(), second.clone()],
            twins: vec![None; open],
            is_twin: vec![false; second.graph.edge_count()],
            open,
            choice: 0,
            is_done: false,
        }
    }

    /// The nodes of the second graph that the decided edges glue to `node`.
    fn partners(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let [ours, theirs] = &self.sides;
        let around =
            ours.incidence.users(node).iter().copied().chain(ours.incidence.producer(node));
        let glued = around.filter_map(|edge| {
            ours.graph.edge(edge).zip(theirs.graph.edge(self.twins[edge.index()]?))
        });
        let ports = glued.flat_map(|(edge, twin)| edge.nodes().zip(twin.nodes()));
        ports.filter(move |(ours, _)| *ours == node).map(|(_, partner)| partner)
    }

    /// Whether what is glued to `node` so far can still be part of an overlap.
    fn fits(&self, node: NodeId) -> bool {
        let [ours, theirs] = &self.sides;
        let readers = ours.incidence.users(node);
        let is_alone =
            |edge: &EdgeId| edge.index() >= self.open && self.twins[edge.index()].is_none();
        let is_settled = readers.first().is_none_or(|edge| edge.index() >= self.open);
        self.partners(node).all(|partner| {
            let has_one_producer = match (ours.producer(node), theirs.producer(partner)) {
                (Some(edge), Some(twin)) if edge.id().index() >= self.open => {
                    self.twins[edge.id().index()] == Some(twin.id())
                }
                (Some(edge), Some(twin)) => {
                    edge.label() == twin.label() && !self.is_twin[twin.id().index()]
                }
                _ => true,
            };
            let their_readers = theirs.incidence.users(partner);
            let dangles = theirs.is_sealed(partner) && readers.iter().any(is_alone)
                || is_settled
                    && ours.is_sealed(node)
                    && their_readers.iter().any(|edge| !self.is_twin[edge.index()]);
            has_one_producer && !dangles
        })
    }

    fn set_twin(&mut self, edge: usize, twin: Option<EdgeId>) {
        if let Some(old) = std::mem::replace(&mut self.twins[edge], twin) {
            self.is_twin[old.index()] = false;
        }
        twin.iter().for_each(|twin| self.is_twin[twin.index()] = true);
    }

    /// Gives the last open edge its next choice that fits, if there is one.
    fn decide(&mut self) -> Option<()> {
        let [ours, theirs] = self.sides.clone();
        let edge = ours.graph.edge(EdgeId::new(self.open.checked_sub(1)?))?;
        let mut partners = edge.results().iter().flat_map(|&node| self.partners(node));
        let forced = partners.find_map(|partner| theirs.incidence.producer(partner));
        drop(partners);
        let choices = forced.map_or(0..self.is_twin.len() + 1, |e| e.index() + 1..e.index() + 2);
        self.open -= 1;
        for choice in choices.start.max(self.choice)..choices.end {
            let twin = choice.checked_sub(1).and_then(|twin| theirs.graph.edge(EdgeId::new(twin)));
            if twin.is_some_and(|t| self.is_twin[t.id().index()] || t.label() != edge.label()) {
                continue;
            }
            self.set_twin(self.open, twin.map(|twin| twin.id()));
            if edge.nodes().all(|node| self.fits(node)) {
                self.choice = 0;
                return Some(());
            }
            self.set_twin(self.open, None);
        }
        self.open += 1;
        None
    }

    /// Opens the edge that was decided last.
    fn backtrack(&mut self) {
        let Some(&twin) = self.twins.get(self.open) else {
            self.is_done = true;
            return;
        };
        self.choice = twin.map_or(1, |twin| twin.index() + 2);
        self.set_twin(self.open, None);
        self.open += 1;
    }

    fn shared(&self) -> impl Iterator<Item = (usize, usize)> {
        self.twins.iter().enumerate().filter_map(|(edge, twin)| Some((edge, (*twin)?.index())))
    }

    fn is_wanted(&self) -> bool {
        if !Arc::ptr_eq(&self.sides[0], &self.sides[1]) {
            return self.shared().next().is_some();
        }
        let mut mirrored: Vec<(usize, usize)> = self.shared().map(|(i, j)| (j, i)).collect();
        mirrored.sort_unstable();
        let is_identity =
            mirrored.len() == self.twins.len() && mirrored.iter().all(|(i, j)| i == j);
        !mirrored.is_empty() && !is_identity && self.shared().le(mirrored)
    }

    /// For each node of the first graph and then of the second, the first that it is glued to.
    fn classes(&self) -> Option<Vec<usize>> {
        let [ours, theirs] = self.sides.each_ref().map(|side| &side.graph);
        let mut parents: Vec<usize> = (0..ours.node_count() + theirs.node_count()).collect();
        for (edge, twin) in self.shared() {
            let (edge, twin) = (ours.edge(EdgeId::new(edge))?, theirs.edge(EdgeId::new(twin))?);
            for (one, other) in edge.nodes().zip(twin.nodes()) {
                let [one, other] =
                    [one.index(), ours.node_count() + other.index()].map(|mut node| {
                        while parents[node] != node {
                            node = parents[node];
                        }
                        node
                    });
                parents[one.max(other)] = one.min(other);
            }
        }
        (0..parents.len()).for_each(|node| parents[node] = parents[parents[node]]);
        Some(parents)
    }

    /// The two graphs with the twins identified, if that is a term graph.
    fn glue(&self) -> Option<Overlap<L>> {
        let graphs = self.sides.each_ref().map(|side| &side.graph);
        let classes = self.classes()?;
        let class =
            |side: usize, node: NodeId| classes[side * graphs[0].node_count() + node.index()];
        let nodes = |side: usize| graphs[side].nodes().map(move |node| (side, node));

        let theirs = graphs[1].edges().filter(|edge| !self.is_twin[edge.id().index()]);
        let mut waiting: Vec<(usize, Edge<'_, L>)> =
            graphs[0].edges().map(|edge| (0, edge)).chain(theirs.map(|edge| (1, edge))).collect();
        let mut is_output: Vec<bool> = vec![false; classes.len()];
        for &(side, edge) in &waiting {
            for &node in edge.results() {
                (!std::mem::replace(&mut is_output[class(side, node)], true)).then_some(())?;
            }
        }
        let mut copy: Replica<L> = Replica::new(classes.len());
        for (side, node) in nodes(0).chain(nodes(1)).filter(|&(s, n)| !is_output[class(s, n)]) {
            copy.input(class(side, node), &graphs[side].sorts()[node.index()]);
        }

        let mut edges = graphs.map(|graph| vec![EdgeId::new(0); graph.edge_count()]);
        let mut count: usize = 0;
        while !waiting.is_empty() {
            let before = count;
            waiting.retain(|&(side, edge)| {
                let is_copied = copy.edge(edge, |node| class(side, node)).is_some();
                edges[side][edge.id().index()] = EdgeId::new(count);
                count += usize::from(is_copied);
                !is_copied
            });
            // The edges that are left form a cycle.
            (count > before).then_some(())?;
        }
        self.shared().for_each(|(edge, twin)| edges[1][twin] = edges[0][edge]);

        for (side, node) in nodes(0).chain(nodes(1)) {
            is_output[class(side, node)] &= !self.sides[side].is_private[node.index()];
        }
        let Replica { builder, images, .. } = copy;
        let outputs = images.iter().zip(is_output).filter_map(|(&node, is)| node.filter(|_| is));
        let graph = builder.finish(itertools::sorted(outputs)).ok()?;
        let [first, second] = [0, 1].map(|side| {
            let nodes = nodes(side).filter_map(|(side, node)| images[class(side, node)]);
            Matching::new(graphs[side], &graph, nodes, edges[side].iter().copied()).ok()
        });
        Some(Overlap { matchings: [first?, second?], graph })
    }
}

impl<L: Label> Iterator for Gluings<L> {
    type Item = Option<Overlap<L>>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.is_done {
            return None;
        }
        while self.decide().is_some() {}
        let overlap = if self.open == 0 && self.is_wanted() { self.glue() } else { None };
        self.backtrack();
        Some(overlap)
    }
}

/// The overlaps of left sides in which both matches are redexes, with a `None` for each dead end.
/// Without laws these are all critical pairs; otherwise they are some places to look.
pub(crate) fn glued_pairs<L: Label>(
    rules: &[Rule<L>],
) -> impl Iterator<Item = Option<CriticalPair<L>>> + use<L> {
    let sides: Vec<Arc<Side<L>>> = rules.iter().map(|rule| Side::new(rule.left())).collect();
    let (count, rules): (usize, Arc<[Rule<L>]>) = (rules.len(), rules.into());
    (0..count).flat_map(move |i| (i..count).map(move |j| [i, j])).flat_map(move |[i, j]| {
        let rules = rules.clone();
        Gluings::new(&sides[i], &sides[j]).map(move |overlap| {
            let Overlap { graph, matchings: [first, second] } = overlap?;
            graph.garbage(L::is_discardable).is_empty().then_some(())?;
            let first = Redex::new(&rules[i], &graph, first).ok()?;
            CriticalPair::new([first, Redex::new(&rules[j], &graph, second).ok()?])
        })
    })
}
