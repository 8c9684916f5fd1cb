//! Takes the windows out of a graph, and puts others in their place.

use dpo::Context;
use rustc_hash::FxHashMap;
use termgraph::{Builder, Edge, EdgeId, GraphError, Incidence, Label, NodeId, TermGraph};

use super::cost::Timing;
use super::judge::Paths;
use super::partition::{Partition, Sizes, is_constant};
use super::random::Random;
use crate::proof::Site;

/// A graph that is cut into windows.
pub(super) struct Plan<L: Label> {
    graph: TermGraph<L>,
    incidence: Incidence,
    partition: Partition,
    /// Then the one window has the graph's own interface, with the wires that no edge touches.
    is_whole: bool,
    /// The window of each edge.
    owners: Vec<u32>,
    is_output: Vec<bool>,
    timing: Option<Timing>,
}

/// Where a window meets the rest of the graph.
#[derive(Clone, Debug, Default)]
pub(super) struct Border {
    inputs: Vec<NodeId>,
    outputs: Vec<NodeId>,
    /// The results of constants outside it. It starts with a copy of each, so that sides can match.
    pub(super) frozen: Vec<NodeId>,
}

/// A graph to stand in the place of a window.
#[derive(Clone)]
pub(super) struct Piece<L: Label> {
    pub(super) window: usize,
    pub(super) border: Border,
    pub(super) graph: TermGraph<L>,
}

/// A graph that is being put together, and where the old nodes are in it.
struct Assembly<L: Label> {
    builder: Builder<L>,
    images: Vec<NodeId>,
    edges: usize,
}

impl<L: Label> Assembly<L> {
    fn add(&mut self, edge: Edge<'_, L>, images: &mut [NodeId]) -> Result<(), GraphError> {
        let arguments: Vec<NodeId> =
            edge.arguments().iter().map(|node| images[node.index()]).collect();
        let results = self.builder.add_edge(edge.label().clone(), &arguments)?;
        edge.results().iter().zip(results).for_each(|(old, &new)| images[old.index()] = new);
        self.edges += 1;
        Ok(())
    }

    fn add_piece(&mut self, Piece { border, graph, .. }: &Piece<L>) -> Result<(), GraphError> {
        let mut inner: Vec<NodeId> = vec![NodeId::new(usize::MAX); graph.node_count()];
        let copies = graph.edges().take(border.frozen.len()).flat_map(|edge| edge.results());
        let pairs = graph.inputs().iter().zip(&border.inputs).chain(copies.zip(&border.frozen));
        pairs.for_each(|(ours, theirs)| inner[ours.index()] = self.images[theirs.index()]);
        graph.edges().skip(border.frozen.len()).try_for_each(|edge| self.add(edge, &mut inner))?;
        let pairs = graph.outputs().iter().zip(&border.outputs);
        pairs.for_each(|(ours, theirs)| self.images[theirs.index()] = inner[ours.index()]);
        Ok(())
    }
}

impl<L: Label> Plan<L> {
    /// Without `sizes`, the whole graph is one window.
    pub(super) fn new(
        graph: &TermGraph<L>,
        sizes: Option<&Sizes>,
        is_timed: bool,
        random: &mut Random,
    ) -> Self {
        let incidence = Incidence::new(graph);
        let partition = match sizes {
            Some(sizes) => Partition::new(graph, &incidence, sizes, random),
            None => Partition::whole(graph),
        };
        let mut owners: Vec<u32> = vec![0; graph.edge_count()];
        for (window, range) in (0..).zip(&partition.windows) {
            partition.order[range.clone()].iter().for_each(|edge| owners[edge.index()] = window);
        }
        let mut is_output: Vec<bool> = vec![false; graph.node_count()];
        graph.outputs().iter().for_each(|node| is_output[node.index()] = true);
        let (timing, is_whole) = (is_timed.then(|| Timing::of(graph)), sizes.is_none());
        Self { graph: graph.clone(), incidence, partition, is_whole, owners, is_output, timing }
    }

    pub(super) fn window_count(&self) -> usize {
        self.partition.windows.len()
    }

    pub(super) fn edges(&self, window: usize) -> impl Iterator<Item = Edge<'_, L>> {
        let edges = &self.partition.order[self.partition.windows[window].clone()];
        edges.iter().filter_map(|&edge| self.graph.edge(edge))
    }

    fn outside_users(&self, window: usize, node: NodeId) -> impl Iterator<Item = &EdgeId> {
        self.incidence
            .users(node)
            .iter()
            .filter(move |user| self.owners[user.index()] != window as u32)
    }

    /// The window as it is.
    pub(super) fn piece(&self, window: usize) -> Result<Piece<L>, GraphError> {
        if self.is_whole {
            let (inputs, outputs) = (self.graph.inputs().to_vec(), Vec::new());
            let border = Border { inputs, outputs, frozen: Vec::new() };
            return Ok(Piece { window, border, graph: self.graph.clone() });
        }
        let (mut builder, mut border) = (Builder::new(), Border::default());
        let mut images: FxHashMap<NodeId, NodeId> = FxHashMap::default();
        for &node in self.edges(window).flat_map(|edge| edge.arguments()) {
            let producer = self.incidence.producer(node).and_then(|edge| self.graph.edge(edge));
            let is_inner =
                producer.is_some_and(|edge| self.owners[edge.id().index()] == window as u32);
            if is_inner || images.contains_key(&node) {
                continue;
            }
            if let Some(constant) = producer.filter(|&edge| is_constant(edge)) {
                images.insert(node, builder.apply(constant.label().clone(), [])?);
                border.frozen.push(node);
            } else {
                images.insert(node, builder.input(self.graph.sorts()[node.index()].clone()));
                border.inputs.push(node);
            }
        }
        for edge in self.edges(window) {
            let arguments: Vec<NodeId> = edge.arguments().iter().map(|node| images[node]).collect();
            let results = builder.add_edge(edge.label().clone(), &arguments)?;
            images.extend(edge.results().iter().copied().zip(results.iter().copied()));
            border.outputs.extend(edge.results().iter().filter(|&&node| {
                self.is_output[node.index()] || self.outside_users(window, node).next().is_some()
            }));
        }
        let graph = builder.finish(border.outputs.iter().map(|node| images[node]))?;
        Ok(Piece { window, border, graph })
    }

    /// The paths that meet a window, if the cost is depth.
    pub(super) fn paths(&self, piece: &Piece<L>) -> Option<Paths> {
        let timing = self.timing.as_ref()?;
        let below = |&node: &NodeId| {
            self.outside_users(piece.window, node)
                .map(|user| timing.below[user.index()])
                .max()
                .unwrap_or(0)
        };
        Some(Paths {
            above: piece.border.inputs.iter().map(|node| timing.above[node.index()]).collect(),
            below: match self.is_whole {
                true => vec![0; self.graph.outputs().len()],
                false => piece.border.outputs.iter().map(below).collect(),
            },
            harmless: if self.is_whole {
                0
            } else {
                timing.depth.saturating_sub(2 + timing.depth / 16)
            },
        })
    }

    /// The graph with these pieces, which are in the order of their windows.
    pub(super) fn assemble(&self, pieces: &[&Piece<L>]) -> Result<TermGraph<L>, GraphError> {
        Ok(self.assemble_around(pieces, None)?.0)
    }

    /// The context around the window of `hole`, when those of `pieces` have been replaced.
    pub(super) fn context(
        &self,
        pieces: &[&Piece<L>],
        hole: &Piece<L>,
    ) -> Result<Option<Context<L>>, GraphError> {
        let (graph, site) = self.assemble_around(pieces, Some(hole))?;
        Ok(site.context(&graph, &hole.graph))
    }

    pub(super) fn is_whole(&self) -> bool {
        self.is_whole
    }

    fn assemble_around(
        &self,
        pieces: &[&Piece<L>],
        hole: Option<&Piece<L>>,
    ) -> Result<(TermGraph<L>, Site), GraphError> {
        let mut site = Site::default();
        if let (true, [piece]) = (self.is_whole, pieces) {
            return Ok((piece.graph.clone(), site));
        }
        let images = vec![NodeId::new(usize::MAX); self.graph.node_count()];
        let mut assembly = Assembly { builder: Builder::new(), images, edges: 0 };
        for (input, sort) in self.graph.inputs().iter().zip(self.graph.input_sorts()) {
            assembly.images[input.index()] = assembly.builder.input(sort);
        }
        let mut pieces = pieces.iter().peekable();
        for window in 0..self.window_count() {
            if let Some(piece) = pieces.next_if(|piece| piece.window == window) {
                assembly.add_piece(piece)?;
                continue;
            }
            let (first, mut images) = (assembly.edges, std::mem::take(&mut assembly.images));
            self.edges(window).try_for_each(|edge| assembly.add(edge, &mut images))?;
            if let Some(Piece { border, .. }) = hole.filter(|hole| hole.window == window) {
                site.deleted = (first..assembly.edges).map(EdgeId::new).collect();
                site.inputs = border.inputs.iter().map(|node| images[node.index()]).collect();
                site.outputs =
                    border.outputs.iter().map(|node| images[node.index()]).zip(0..).collect();
            }
            assembly.images = images;
        }
        let outputs = self.graph.outputs().iter().map(|node| assembly.images[node.index()]);
        Ok((assembly.builder.finish(outputs)?, site))
    }
}
