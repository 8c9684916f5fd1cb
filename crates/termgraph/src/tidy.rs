//! Removing garbage and sharing equal edges. Each changes the morphism, so neither is implicit.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::dhg::Body;
use crate::{Dhg, Edge, EdgeId, Label, NodeId, TermGraph};

/// A copy of a graph that is made one edge at a time.
struct Copy<L: Label> {
    body: Body<L>,
    images: Vec<NodeId>,
}

impl<L: Label> Copy<L> {
    fn new(graph: &TermGraph<L>) -> Self {
        let (body, images) = (Body::new(Vec::new()), vec![NodeId::NONE; graph.node_count()]);
        let mut copy = Self { body, images };
        copy.add_nodes(graph, graph.inputs());
        copy
    }

    fn add_nodes(&mut self, graph: &TermGraph<L>, nodes: &[NodeId]) {
        for node in nodes {
            self.images[node.index()] = NodeId::new(self.body.sorts.len());
            self.body.sorts.push(graph.sorts()[node.index()].clone());
        }
    }

    fn add_edge(&mut self, graph: &TermGraph<L>, edge: Edge<'_, L>) {
        self.add_nodes(graph, edge.results());
        self.body.push_renamed(edge, |node| self.images[node.index()]);
    }

    fn finish(self, graph: &TermGraph<L>) -> TermGraph<L> {
        let [inputs, outputs] = [graph.inputs(), graph.outputs()]
            .map(|nodes| nodes.iter().map(|node| self.images[node.index()]).collect());
        TermGraph(Dhg::from_parts(self.body, inputs, outputs))
    }
}

impl<L: Label> TermGraph<L> {
    /// The edges, in order, that [`without_garbage`](Self::without_garbage) removes.
    pub fn garbage(&self, mut discardable: impl FnMut(&L) -> bool) -> Vec<EdgeId> {
        let mut used: Vec<bool> = vec![false; self.node_count()];
        self.outputs().iter().for_each(|node| used[node.index()] = true);
        let mut garbage: Vec<EdgeId> = Vec::new();
        for edge in self.edges().rev() {
            if edge.results().iter().any(|node| used[node.index()]) || !discardable(edge.label()) {
                edge.arguments().iter().for_each(|node| used[node.index()] = true);
            } else {
                garbage.push(edge.id());
            }
        }
        garbage.reverse();
        garbage
    }

    /// Removes `discardable` edges with no used result, until none is left. The other edges keep
    /// their order. It takes linear time.
    ///
    /// Pass [`Label::is_discardable`] to use the declared laws, or `|_| true` to remove all garbage.
    ///
    /// ```
    /// use termgraph::{Symbol, TermGraph};
    ///
    /// let wasted = TermGraph::generator(Symbol::new("f", (1, 1))) >> TermGraph::terminator(1);
    /// assert_ne!(wasted, TermGraph::terminator(1));
    /// assert_eq!(wasted.without_garbage(|_| true), TermGraph::terminator(1));
    /// ```
    #[must_use]
    #[doc(alias("dead code", "garbage collection"))]
    pub fn without_garbage(&self, discardable: impl FnMut(&L) -> bool) -> Self {
        let mut garbage = self.garbage(discardable).into_iter().peekable();
        if garbage.peek().is_none() {
            return self.clone();
        }
        let mut copy = Copy::new(self);
        let kept = self.edges().filter(|edge| garbage.next_if_eq(&edge.id()).is_none());
        kept.for_each(|edge| copy.add_edge(self, edge));
        copy.finish(self)
    }

    /// Merges `copyable` edges that have the same label and arguments, until no two have. It takes
    /// linear time.
    ///
    /// Pass [`Label::is_copyable`] to use the declared laws, or `|_| true` to share everything.
    ///
    /// ```
    /// use termgraph::{Symbol, TermGraph};
    ///
    /// let f = || TermGraph::generator(Symbol::new("f", (1, 1)));
    /// let twice = TermGraph::duplicator(1) >> f() * f();
    /// assert_eq!(twice.with_sharing(|_| true), f() >> TermGraph::duplicator(1));
    /// ```
    #[must_use]
    #[doc(alias("share", "CSE", "hash consing"))]
    pub fn with_sharing(&self, mut copyable: impl FnMut(&L) -> bool) -> Self {
        let mut copy = Copy::new(self);
        let mut seen: FxHashMap<(&L, SmallVec<[NodeId; 4]>), &[NodeId]> = FxHashMap::default();
        for edge in self.edges() {
            if copyable(edge.label()) {
                let arguments = edge.arguments().iter().map(|node| copy.images[node.index()]);
                match seen.entry((edge.label(), arguments.collect())) {
                    Entry::Vacant(first) => _ = first.insert(edge.results()),
                    Entry::Occupied(twin) => {
                        for (ours, theirs) in edge.results().iter().zip(*twin.get()) {
                            copy.images[ours.index()] = copy.images[theirs.index()];
                        }
                        continue;
                    }
                }
            }
            copy.add_edge(self, edge);
        }
        copy.finish(self)
    }

    /// The graph [with sharing](Self::with_sharing) of the edges that are declared copyable.
    #[must_use]
    pub fn shared(&self) -> Self {
        self.with_sharing(L::is_copyable)
    }

    /// The normal form under the declared laws: [`shared`](Self::shared), and without unused edges
    /// that are declared discardable. It takes linear time.
    #[must_use]
    pub fn tidied(&self) -> Self {
        self.shared().without_garbage(L::is_discardable)
    }

    /// `self ≈ other`: whether the two are isomorphic once [`tidied`](Self::tidied). This is
    /// equality in the free gs-monoidal category with the declared laws.
    ///
    /// ```
    /// use termgraph::{Signature, Sort, Symbol, TermGraph};
    ///
    /// let copies = |signature: Signature<Sort>| {
    ///     let f = TermGraph::generator(Symbol::new("f", signature));
    ///     (f.clone() * f.clone()).is_equal_by_laws(&(f >> TermGraph::duplicator(1)))
    /// };
    /// assert!(copies(Signature::new(0, 1).pure()));
    /// assert!(!copies(Signature::new(0, 1).discardable())); // A coin.
    /// ```
    #[doc(alias = "≈")]
    pub fn is_equal_by_laws(&self, other: &Self) -> bool {
        self.tidied() == other.tidied()
    }
}
