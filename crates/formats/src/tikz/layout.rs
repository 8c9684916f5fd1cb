//! Where the boxes, nodes and wires of one acyclic hypergraph go, in centimetres.
//!
//! The inputs are in layer 0 and the outputs in the last. Nodes lie in odd layers, and boxes in the
//! even ones between. `y` grows downwards.

use termgraph::{Dhg, Edge, Label, NodeId};

use super::layers::{Layers, Port};
use super::text::Text;
use crate::error::WriteError;

pub(super) const BOX_HEIGHT: f64 = 0.5;
const PORT_PITCH: f64 = 0.5;
const NODE_WIDTH: f64 = 0.25;
/// Room for a triangle and its caption.
const BORDER: f64 = 0.55;

/// TeX's lengths end at 5.7 metres, and a PDF's page at 5.08.
pub(super) const LONGEST: f64 = 480.0;
/// Boxes, nodes, and places where a wire passes a layer.
const MOST_THINGS: usize = 20_000;

/// A port in each layer that it passes.
type Wire = Vec<Port>;

pub(super) struct Layout {
    layers: Layers,
    heights: Vec<f64>,
    /// The thing of each node, of each edge, and of each input and output.
    pub(super) nodes: Vec<usize>,
    pub(super) edges: Vec<usize>,
    pub(super) ends: [Vec<usize>; 2],
    /// For each node, the wire into it and the wires out of it.
    pub(super) wires: Vec<(Option<Wire>, Vec<Wire>)>,
    pub(super) width: f64,
    pub(super) height: f64,
}

impl Layout {
    /// `captions` are those of the inputs and of the outputs.
    pub(super) fn new<L: Label>(
        graph: &Dhg<L>,
        captions: &[Vec<Text>; 2],
    ) -> Result<Self, WriteError> {
        if graph.node_count() + graph.edge_count() > MOST_THINGS {
            return Err(WriteError::TooLargeToDraw);
        }
        let (node_layers, edge_layers, last) = assign_layers(graph);
        let mut layers = Layers::default();
        layers.rows.resize(last + 1, Vec::new());
        let ends = [0, 1].map(|side| {
            let widths = captions[side].iter().map(|caption| 0.8 * caption.width - 0.15);
            widths.map(|width| layers.add(side * last, width.max(NODE_WIDTH))).collect()
        });
        let edges = graph.edges().zip(edge_layers).map(|(edge, layer)| {
            let ports = edge.arguments().len().max(edge.results().len());
            let text = Text::new(&edge.label().name()).width + 0.25;
            layers.add(layer, text.max(ports as f64 * PORT_PITCH).max(BOX_HEIGHT))
        });
        let edges: Vec<usize> = edges.collect();
        let nodes = graph.sorts().iter().zip(node_layers).map(|(sort, layer)| {
            // A sort's name stands to the right, and a thing is as wide on its left.
            let name = L::sort_name(sort).map_or(0.0, |name| Text::new(&name).width);
            layers.add(layer, NODE_WIDTH + name)
        });
        let nodes: Vec<usize> = nodes.collect();
        let wires = vec![(None, Vec::new()); nodes.len()];
        let mut layout = Self {
            layers,
            heights: Vec::new(),
            nodes,
            edges,
            ends,
            wires,
            width: 0.0,
            height: 0.0,
        };
        layout.add_wires(graph)?;
        if layout.layers.rows.iter().any(|row| row.len() as f64 * PORT_PITCH > LONGEST) {
            return Err(WriteError::TooLargeToDraw);
        }
        layout.layers.arrange();
        layout.measure();
        Ok(layout)
    }

    fn add_wires<L: Label>(&mut self, graph: &Dhg<L>) -> Result<(), WriteError> {
        let mut sources: Vec<(NodeId, Port)> = Vec::new();
        let mut targets: Vec<(NodeId, Port)> = Vec::new();
        let centres = |side: usize| self.ends[side].iter().map(|&thing| (thing, 0.0));
        sources.extend(graph.inputs().iter().copied().zip(centres(0)));
        for (edge, &thing) in graph.edges().zip(&self.edges) {
            for (nodes, ports) in [(edge.arguments(), &mut targets), (edge.results(), &mut sources)]
            {
                let pitch = self.width_of(thing) / nodes.len() as f64;
                let offset = |port: usize| (port as f64 - (nodes.len() - 1) as f64 / 2.0) * pitch;
                ports.extend(
                    nodes.iter().enumerate().map(|(port, &node)| (node, (thing, offset(port)))),
                );
            }
        }
        targets.extend(graph.outputs().iter().copied().zip(centres(1)));
        for (node, port) in sources {
            self.wires[node.index()].0 = Some(self.route(port, (self.nodes[node.index()], 0.0))?);
        }
        for (node, port) in targets {
            let wire = self.route((self.nodes[node.index()], 0.0), port)?;
            self.wires[node.index()].1.push(wire);
        }
        Ok(())
    }

    /// A wire, with a thing of its own in each layer that it passes.
    fn route(&mut self, from: Port, to: Port) -> Result<Vec<Port>, WriteError> {
        let between = self.layer(from.0) + 1..self.layer(to.0);
        let passes = between.map(|layer| (self.layers.add(layer, NODE_WIDTH), 0.0));
        let wire: Vec<Port> = [from].into_iter().chain(passes).chain([to]).collect();
        wire.windows(2).for_each(|pair| self.layers.join(pair[0], pair[1]));
        if self.layers.things.len() > MOST_THINGS {
            Err(WriteError::TooLargeToDraw)
        } else {
            Ok(wire)
        }
    }

    fn measure(&mut self) {
        let last = self.layers.rows.len() - 1;
        let border = |side: usize| if self.ends[side].is_empty() { 0.0 } else { BORDER };
        let mut y = border(0);
        for layer in 0..last {
            self.heights.push(y);
            // A wire that swings far needs height, or it would run along the boxes and bullets.
            let swing = self.layers.widest_swing(layer);
            let gap = (0.27 + 0.15 * swing).min(0.7).max(0.3 * swing.sqrt());
            let is_used = [layer, layer + 1].iter().all(|&it| !self.layers.rows[it].is_empty());
            y += self.half_height(layer)
                + self.half_height(layer + 1)
                + if is_used { gap } else { 0.05 };
        }
        self.heights.push(y);
        self.height = y + border(1);
        let rights = self.layers.things.iter().map(|thing| thing.x + thing.width / 2.0);
        self.width = rights.fold(NODE_WIDTH, f64::max);
    }

    /// How far the things of a layer reach above and below it.
    pub(super) fn half_height(&self, layer: usize) -> f64 {
        let has_boxes = layer.is_multiple_of(2) && layer > 0 && layer + 1 < self.layers.rows.len();
        if has_boxes { BOX_HEIGHT / 2.0 } else { 0.0 }
    }

    pub(super) fn layer(&self, thing: usize) -> usize {
        self.layers.things[thing].layer
    }

    pub(super) fn width_of(&self, thing: usize) -> f64 {
        self.layers.things[thing].width
    }

    pub(super) fn point(&self, port: Port) -> (f64, f64) {
        (self.layers.x(port), self.heights[self.layer(port.0)])
    }
}

/// The layer of each node and of each edge, and the last layer. An edge is as high as it can be,
/// unless it has no arguments. Then, like a node, it sinks to just above its first use.
fn assign_layers<L: Label>(graph: &Dhg<L>) -> (Vec<usize>, Vec<usize>, usize) {
    let edges: Vec<Edge<'_, L>> = graph.edges().collect();
    let (mut nodes, mut layers) = (vec![1; graph.node_count()], vec![0; edges.len()]);
    // One round is enough for edges in dependency order, and an acyclic graph needs no more rounds
    // than it has edges.
    for _ in 0..edges.len() {
        let before = layers.clone();
        for (edge, layer) in edges.iter().zip(&mut layers) {
            *layer = 1 + edge.arguments().iter().map(|node| nodes[node.index()]).max().unwrap_or(1);
            edge.results().iter().for_each(|node| nodes[node.index()] = *layer + 1);
        }
        if layers == before {
            break;
        }
    }
    let last = layers.iter().max().map_or(2, |lowest| lowest + 2);
    let mut first_use: Vec<Option<usize>> = vec![None; nodes.len()];
    let arguments = edges.iter().zip(&layers).map(|(edge, &layer)| (edge.arguments(), layer));
    for (used, layer) in arguments.chain([(graph.outputs(), last)]) {
        for node in used {
            first_use[node.index()] =
                Some(first_use[node.index()].map_or(layer, |it| it.min(layer)));
        }
    }
    for (edge, layer) in
        edges.iter().zip(&mut layers).filter(|(edge, _)| edge.arguments().is_empty())
    {
        let uses = edge.results().iter().filter_map(|node| first_use[node.index()]);
        *layer = uses.min().map_or(*layer, |first| first - 2);
        edge.results().iter().for_each(|node| nodes[node.index()] = *layer + 1);
    }
    let sunk = nodes.iter().zip(first_use).map(|(&node, first)| first.map_or(node, |it| it - 1));
    (sunk.collect(), layers, last)
}
