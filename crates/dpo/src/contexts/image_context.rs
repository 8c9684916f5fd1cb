//! Image contexts (Definition 4.2), and how to find or check one (Lemma 4.3).

use std::fmt;
use std::ops::Deref;

use termgraph::{Builder, EdgeId, Label, Matching, NodeId, Symbol, TermGraph};

use crate::contexts::unshare::{Unshared, assign, images, unassigned};
use crate::{Context, Redex, StepError};

/// A [`Context`] around a redex (Definition 4.2): `A ≅ A1 ; (L ⊗ id_k) ; A2`, where that `L` is
/// the match. It dereferences to the context.
///
/// Every redex has one, and usually many. Finding or checking one takes linear time.
#[derive(Clone, Debug)]
pub struct ImageContext<L: Label = Symbol> {
    pub(crate) redex: Redex<L>,
    pub(crate) unshared: Unshared<L>,
    context: Context<L>,
    /// The top and the bottom part, as they lie in `A`.
    pub(crate) parts: [Matching<L>; 2],
}

impl<L: Label> ImageContext<L> {
    /// The redex that it surrounds.
    pub fn redex(&self) -> &Redex<L> {
        &self.redex
    }
}

impl<L: Label> Deref for ImageContext<L> {
    type Target = Context<L>;

    fn deref(&self) -> &Context<L> {
        &self.context
    }
}

impl<L: Label> fmt::Display for ImageContext<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.context.fmt(f)
    }
}

/// Where an edge of `A` lies.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Top,
    Hole,
    Bottom,
}

impl<L: Label> Redex<L> {
    /// The image context whose top part is all that the inputs of `L` depend on.
    ///
    /// # Errors
    /// If the graph is too large to copy an edge.
    pub fn smallest_context(&self) -> Result<ImageContext<L>, StepError> {
        self.context_with_top([])
    }

    /// The image context whose top part is all that does not depend on `L`.
    ///
    /// # Errors
    /// If the graph is too large to copy an edge.
    pub fn largest_context(&self) -> Result<ImageContext<L>, StepError> {
        let unshared = self.unshare()?;
        let places = largest_top(&unshared);
        self.cut(unshared, &places)
    }

    /// The image context with the smallest top part that holds these edges of the graph.
    ///
    /// # Errors
    /// If one of them is deleted, or depends on the match.
    pub fn context_with_top(
        &self,
        edges: impl IntoIterator<Item = EdgeId>,
    ) -> Result<ImageContext<L>, StepError> {
        let unshared = self.unshare()?;
        let mut places = largest_top(&unshared);
        // For each edge of the redex's graph that may lie on top, whether it must.
        let mut wanted: Vec<Option<bool>> = vec![None; self.graph.edge_count()];
        for (origin, _) in unshared.origins.iter().zip(&places).filter(|(_, at)| **at == Place::Top)
        {
            wanted[origin.index()] = Some(false);
        }
        for edge in edges {
            let wish = wanted.get_mut(edge.index()).and_then(Option::as_mut);
            *wish.ok_or(StepError::NotAbove(edge))? = true;
        }
        let mut needed: Vec<bool> = vec![false; unshared.graph.node_count()];
        unshared.matching.inputs().for_each(|node| needed[node.index()] = true);
        for (edge, place) in unshared.graph.edges().zip(&mut places).rev() {
            let is_wanted = wanted[unshared.origins[edge.id().index()].index()] == Some(true);
            if *place != Place::Top {
                continue;
            } else if is_wanted || edge.results().iter().any(|node| needed[node.index()]) {
                edge.arguments().iter().for_each(|node| needed[node.index()] = true);
            } else {
                *place = Place::Bottom;
            }
        }
        self.cut(unshared, &places)
    }

    /// Checks that a context of your own is an image context for this redex.
    ///
    /// If the step copies edges, the context must surround the match's own copies.
    ///
    /// # Errors
    /// If `A1 ; (L ⊗ id_k) ; A2` is not the graph with this match.
    pub fn check_context(&self, context: Context<L>) -> Result<ImageContext<L>, StepError> {
        let (left, unshared) = (self.rule.left(), self.unshare()?);
        let (a, m) = (&unshared.graph, &unshared.matching);
        context.plug(left)?;

        // Plug again, now noting where each part goes. Making each node of L an output of both
        // graphs forces the isomorphism to carry L to the match.
        let mut builder: Builder<L> = Builder::new();
        let inputs: Vec<NodeId> =
            context.top().input_sorts().into_iter().map(|sort| builder.input(sort)).collect();
        let top = paste(&mut builder, context.top(), &inputs)?;
        let above = images(&top, context.top().outputs());
        let (arguments, beside) = above.split_at(left.inputs().len());
        let hole = paste(&mut builder, left, arguments)?;
        let below = [&images(&hole, left.outputs()), beside].concat();
        let bottom = paste(&mut builder, context.bottom(), &below)?;
        let plugged =
            builder.finish(images(&bottom, context.bottom().outputs()).into_iter().chain(hole))?;
        let pinned =
            a.with_interface(a.inputs().to_vec(), a.outputs().iter().copied().chain(m.nodes()))?;
        let isomorphism = plugged.isomorphism(&TermGraph::from_dhg(&pinned)?.0);
        let isomorphism = isomorphism.ok_or(StepError::NotAnImageContext)?;

        // No output pins an edge without results. Its twins are interchangeable, so swap them.
        let mut edges: Vec<EdgeId> = isomorphism.edges().collect();
        let start = context.top().edge_count();
        for (position, image) in (start..).zip(m.edges()) {
            if edges[position] != image {
                let twin = edges.iter().position(|&edge| edge == image).unwrap_or(position);
                edges.swap(position, twin);
            }
        }
        let nodes: Vec<NodeId> = isomorphism.nodes().collect();
        let below = edges.split_off(start + left.edge_count());
        let parts = [
            Matching::new(context.top(), a, images(&nodes, &top), edges.drain(..start))?,
            Matching::new(context.bottom(), a, images(&nodes, &bottom), below)?,
        ];
        Ok(ImageContext { redex: self.clone(), unshared, context, parts })
    }

    /// Cuts `A` into its parts. The internal interface is what the bottom part reads of the top.
    fn cut(&self, unshared: Unshared<L>, places: &[Place]) -> Result<ImageContext<L>, StepError> {
        let (a, m) = (&unshared.graph, &unshared.matching);
        let edges_in =
            |place: Place| a.edges().filter(move |edge| places[edge.id().index()] == place);
        let mut is_unread_top: Vec<bool> = vec![false; a.node_count()];
        let above = a.inputs().iter().chain(edges_in(Place::Top).flat_map(|edge| edge.results()));
        above.for_each(|node| is_unread_top[node.index()] = true);
        let read = edges_in(Place::Bottom).flat_map(|edge| edge.arguments()).chain(a.outputs());
        let internal: Vec<NodeId> =
            read.copied().filter(|node| std::mem::take(&mut is_unread_top[node.index()])).collect();

        let part = |place: Place, inputs: Vec<NodeId>, outputs: &[NodeId]| {
            let mut builder: Builder<L> = Builder::new();
            let mut nodes = unassigned(a);
            inputs
                .iter()
                .for_each(|n| nodes[n.index()] = builder.input(a.sorts()[n.index()].clone()));
            let (mut originals, mut arguments) = (inputs, Vec::new());
            for edge in edges_in(place) {
                arguments.clear();
                arguments.extend(edge.arguments().iter().map(|node| nodes[node.index()]));
                assign(
                    &mut nodes,
                    edge.results(),
                    builder.add_edge(edge.label().clone(), &arguments)?,
                );
                originals.extend(edge.results());
            }
            let graph = builder.finish(images(&nodes, outputs))?;
            let inclusion = Matching::new(&graph, a, originals, edges_in(place).map(|e| e.id()))?;
            Ok::<_, StepError>((graph, inclusion))
        };
        let above: Vec<NodeId> = m.inputs().chain(internal.iter().copied()).collect();
        let below: Vec<NodeId> = m.outputs().chain(internal.iter().copied()).collect();
        let (top, top_in_a) = part(Place::Top, a.inputs().to_vec(), &above)?;
        let (bottom, bottom_in_a) = part(Place::Bottom, below, a.outputs())?;
        let context = Context::new(internal.len(), top, bottom)?;
        Ok(ImageContext { redex: self.clone(), unshared, context, parts: [top_in_a, bottom_in_a] })
    }
}

fn largest_top<L: Label>(Unshared { graph, matching, .. }: &Unshared<L>) -> Vec<Place> {
    let mut places: Vec<Place> = vec![Place::Top; graph.edge_count()];
    matching.edges().for_each(|edge| places[edge.index()] = Place::Hole);
    let mut is_below: Vec<bool> = vec![false; graph.node_count()];
    for (edge, place) in graph.edges().zip(&mut places) {
        if *place == Place::Top && edge.arguments().iter().any(|node| is_below[node.index()]) {
            *place = Place::Bottom;
        }
        edge.results().iter().for_each(|node| is_below[node.index()] = *place != Place::Top);
    }
    places
}

/// As [`Builder::inline`], but gives the image of every node.
pub(crate) fn paste<L: Label>(
    builder: &mut Builder<L>,
    graph: &TermGraph<L>,
    inputs: &[NodeId],
) -> Result<Vec<NodeId>, StepError> {
    let mut nodes = unassigned(graph);
    assign(&mut nodes, graph.inputs(), inputs);
    for edge in graph.edges() {
        let results = builder.add_edge(edge.label().clone(), &images(&nodes, edge.arguments()))?;
        assign(&mut nodes, edge.results(), results);
    }
    Ok(nodes)
}
