//! From the place where a side lies in a graph to the context around it.

use dpo::Context;
use rustc_hash::FxHashMap;
use termgraph::{Builder, Edge, EdgeId, Label, NodeId, TermGraph};

/// One reading of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Use {
    /// By this edge, as the argument at this position.
    Argument(EdgeId, usize),
    /// As the graph's output at this position.
    Output(usize),
}

/// A hole to cut in a graph. Nothing here is trusted: the checker refuses a wrong context.
#[derive(Clone, Debug, Default)]
pub(crate) struct Site {
    /// The edges that go. A matched edge that is copyable may stay.
    pub(crate) deleted: Vec<EdgeId>,
    /// The node that feeds each input of the hole.
    pub(crate) inputs: Vec<NodeId>,
    /// Nodes whose uses all read the hole's output at this position instead.
    pub(crate) outputs: Vec<(NodeId, usize)>,
    /// Single uses that read another output of the hole, or with `None` the node itself.
    pub(crate) exceptions: FxHashMap<Use, Option<usize>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Top,
    Hole,
    Bottom,
}

/// A graph, split into what depends on the hole and what does not.
struct Cut<'a, L: Label> {
    graph: &'a TermGraph<L>,
    site: &'a Site,
    /// For each node, the output of the hole that stands for it.
    outputs: Vec<Option<u32>>,
    places: Vec<Place>,
    /// For each node, whether it depends on the hole.
    is_below: Vec<bool>,
}

/// A graph that is being built from parts of another.
struct Rebuilt<L: Label> {
    builder: Builder<L>,
    images: Vec<NodeId>,
    /// The outputs of the hole, once they exist.
    hole: Vec<NodeId>,
}

impl Site {
    /// The context around the hole, into which `side` fits. `None` if the site is not convex.
    pub(crate) fn context<L: Label>(
        &self,
        graph: &TermGraph<L>,
        side: &TermGraph<L>,
    ) -> Option<Context<L>> {
        let cut = Cut::new(graph, self)?;
        let beside = cut.internal_interface();
        let top = cut.top()?;
        let above = top.images_of(self.inputs.iter().chain(&beside));
        let mut bottom: Rebuilt<L> = Rebuilt::new(graph);
        bottom.hole = side.output_sorts().into_iter().map(|s| bottom.builder.input(s)).collect();
        bottom.add_inputs(graph, &beside);
        Context::new(beside.len(), top.builder.finish(above).ok()?, cut.finish(bottom)?).ok()
    }

    /// The graph with `side` in the hole: what plugging the context gives, in one pass.
    pub(crate) fn replace<L: Label>(
        &self,
        graph: &TermGraph<L>,
        side: &TermGraph<L>,
    ) -> Option<TermGraph<L>> {
        let cut = Cut::new(graph, self)?;
        let mut copy = cut.top()?;
        let arguments = copy.images_of(&self.inputs);
        copy.hole = copy.builder.inline(side, arguments).ok()?;
        cut.finish(copy)
    }

    /// The uses that could be led through the hole as well, each with its node. `None` if the site
    /// is not convex.
    pub(crate) fn uses_beside<L: Label>(&self, graph: &TermGraph<L>) -> Option<Vec<(Use, NodeId)>> {
        let cut = Cut::new(graph, self)?;
        let mut feeds: Vec<bool> = vec![false; graph.node_count()];
        self.inputs.iter().for_each(|node| feeds[node.index()] = true);
        let mut uses: Vec<(Use, NodeId)> = cut.graph_outputs().collect();
        for edge in graph.edges().rev().filter(|it| cut.places[it.id().index()] != Place::Hole) {
            if edge.results().iter().any(|node| feeds[node.index()]) {
                edge.arguments().iter().for_each(|node| feeds[node.index()] = true);
            } else {
                uses.extend(arguments(edge));
            }
        }
        uses.retain(|&(it, node)| {
            !cut.is_below[node.index()] && cut.output_for(it, node).is_none()
        });
        Some(uses)
    }
}

fn arguments<'a, L>(edge: Edge<'a, L>) -> impl Iterator<Item = (Use, NodeId)> + use<'a, L> {
    let at = edge.id();
    edge.arguments().iter().enumerate().map(move |(port, &node)| (Use::Argument(at, port), node))
}

impl<'a, L: Label> Cut<'a, L> {
    fn new(graph: &'a TermGraph<L>, site: &'a Site) -> Option<Self> {
        let (outputs, places) =
            (vec![None; graph.node_count()], vec![Place::Top; graph.edge_count()]);
        let mut cut = Self { graph, site, outputs, places, is_below: Vec::new() };
        site.outputs.iter().for_each(|&(node, at)| cut.outputs[node.index()] = Some(at as u32));
        site.deleted.iter().for_each(|edge| cut.places[edge.index()] = Place::Hole);
        let mut is_below: Vec<bool> = vec![false; graph.node_count()];
        for edge in graph.edges() {
            let at = edge.id().index();
            let reads_below = |(it, node): (Use, NodeId)| {
                is_below[node.index()] || cut.output_for(it, node).is_some()
            };
            if cut.places[at] == Place::Top && arguments(edge).any(reads_below) {
                cut.places[at] = Place::Bottom;
            }
            edge.results().iter().for_each(|n| is_below[n.index()] = cut.places[at] != Place::Top);
        }
        site.inputs.iter().all(|node| !is_below[node.index()]).then_some(Self { is_below, ..cut })
    }

    /// The output of the hole that this use of `node` reads, if any.
    fn output_for(&self, it: Use, node: NodeId) -> Option<usize> {
        let usual = || self.outputs[node.index()].map(|position| position as usize);
        self.site.exceptions.get(&it).copied().unwrap_or_else(usual)
    }

    fn edges_in(&self, place: Place) -> impl Iterator<Item = Edge<'a, L>> {
        self.graph.edges().filter(move |edge| self.places[edge.id().index()] == place)
    }

    fn graph_outputs(&self) -> impl Iterator<Item = (Use, NodeId)> {
        self.graph.outputs().iter().enumerate().map(|(at, &node)| (Use::Output(at), node))
    }

    /// The nodes of the top part that the bottom part reads.
    fn internal_interface(&self) -> Vec<NodeId> {
        let mut is_unread: Vec<bool> = vec![false; self.graph.node_count()];
        let produced = self.edges_in(Place::Top).flat_map(|edge| edge.results());
        self.graph.inputs().iter().chain(produced).for_each(|n| is_unread[n.index()] = true);
        let uses = self.edges_in(Place::Bottom).flat_map(arguments).chain(self.graph_outputs());
        let direct = uses.filter(|&(it, node)| self.output_for(it, node).is_none());
        direct.map(|(_, n)| n).filter(|n| std::mem::take(&mut is_unread[n.index()])).collect()
    }

    fn read(&self, copy: &Rebuilt<L>, (it, node): (Use, NodeId)) -> NodeId {
        self.output_for(it, node).map_or(copy.images[node.index()], |position| copy.hole[position])
    }

    fn add_edges(&self, copy: &mut Rebuilt<L>, place: Place) -> Option<()> {
        let mut nodes: Vec<NodeId> = Vec::new();
        for edge in self.edges_in(place) {
            nodes.clear();
            nodes.extend(arguments(edge).map(|argument| self.read(copy, argument)));
            let results = copy.builder.add_edge(edge.label().clone(), &nodes).ok()?;
            edge.results().iter().zip(results).for_each(|(n, &to)| copy.images[n.index()] = to);
        }
        Some(())
    }

    fn top(&self) -> Option<Rebuilt<L>> {
        let mut copy: Rebuilt<L> = Rebuilt::new(self.graph);
        copy.add_inputs(self.graph, self.graph.inputs());
        self.add_edges(&mut copy, Place::Top)?;
        Some(copy)
    }

    /// Adds the bottom part and the outputs.
    fn finish(&self, mut copy: Rebuilt<L>) -> Option<TermGraph<L>> {
        self.add_edges(&mut copy, Place::Bottom)?;
        let outputs: Vec<NodeId> = self.graph_outputs().map(|it| self.read(&copy, it)).collect();
        copy.builder.finish(outputs).ok()
    }
}

impl<L: Label> Rebuilt<L> {
    fn new(graph: &TermGraph<L>) -> Self {
        let images = vec![NodeId::new(usize::MAX); graph.node_count()];
        Self { builder: Builder::new(), images, hole: Vec::new() }
    }

    fn add_inputs(&mut self, graph: &TermGraph<L>, nodes: &[NodeId]) {
        for node in nodes {
            self.images[node.index()] = self.builder.input(graph.sorts()[node.index()].clone());
        }
    }

    fn images_of<'a>(&self, nodes: impl IntoIterator<Item = &'a NodeId>) -> Vec<NodeId> {
        nodes.into_iter().map(|node| self.images[node.index()]).collect()
    }
}
