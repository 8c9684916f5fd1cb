//! The edges that the outputs do not force, of both graphs, as one graph with labelled arcs.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::pairing::Pairing;
use crate::{EdgeId, Label, NodeId};

/// An unpaired edge: first those of the first graph, and then as many of the second.
pub(super) type Vertex = u32;

/// How an edge meets another: its own port and the other's. Arguments count before results.
pub(super) type Ports = [u32; 2];

pub(super) struct Garbage {
    pub(super) edges: Vec<EdgeId>,
    /// Equal for edges that have the same label and read the same paired nodes.
    pub(super) kinds: Vec<u32>,
    /// Where each vertex's arcs start, and then their number.
    starts: Vec<usize>,
    arcs: Vec<(Ports, Vertex)>,
}

impl Garbage {
    pub(super) fn new<L: Label>(pairing: &Pairing<'_, L>) -> Self {
        let mut numbers: FxHashMap<(&L, SmallVec<[NodeId; 4]>), u32> = FxHashMap::default();
        let (mut edges, mut kinds): (Vec<EdgeId>, Vec<u32>) = Default::default();
        let mut arcs: Vec<(Vertex, Ports, Vertex)> = Vec::new();
        for (number, side) in pairing.sides.iter().enumerate() {
            let mut producers: Vec<(Vertex, u32)> = vec![(0, 0); side.graph.node_count()];
            for edge in side.graph.edges().filter(|e| side.edges[e.id().index()] == EdgeId::NONE) {
                let vertex = edges.len() as Vertex;
                let mut names: SmallVec<[NodeId; 4]> = SmallVec::new();
                for (&node, port) in edge.arguments().iter().zip(0..) {
                    let partner = side.nodes[node.index()];
                    if partner == NodeId::NONE {
                        let (above, result) = producers[node.index()];
                        arcs.push((vertex, [port, result], above));
                        arcs.push((above, [result, port], vertex));
                    }
                    // A paired node goes by its id in the first graph.
                    names.push(if number == 0 && partner != NodeId::NONE { node } else { partner });
                }
                for (node, port) in edge.results().iter().zip(names.len() as u32..) {
                    producers[node.index()] = (vertex, port);
                }
                let fresh = numbers.len() as u32;
                kinds.push(*numbers.entry((edge.label(), names)).or_insert(fresh));
                edges.push(edge.id());
            }
        }
        let mut starts: Vec<usize> = vec![0; edges.len() + 1];
        arcs.iter().for_each(|&(from, ..)| starts[from as usize] += 1);
        (1..starts.len()).for_each(|vertex| starts[vertex] += starts[vertex - 1]);
        let mut sorted: Vec<(Ports, Vertex)> = vec![([0; 2], 0); arcs.len()];
        for (from, ports, to) in arcs.into_iter().rev() {
            starts[from as usize] -= 1;
            sorted[starts[from as usize]] = (ports, to);
        }
        Self { edges, kinds, starts, arcs: sorted }
    }

    pub(super) fn arcs(&self, vertex: Vertex) -> &[(Ports, Vertex)] {
        &self.arcs[self.starts[vertex as usize]..self.starts[vertex as usize + 1]]
    }

    /// The number of vertices and arcs.
    pub(super) fn size(&self) -> usize {
        self.edges.len() + self.arcs.len()
    }

    /// Each `open` vertex, after the size of the piece that such vertices connect it to.
    pub(super) fn piece_sizes(&self, open: impl Fn(Vertex) -> bool) -> Vec<(u32, Vertex)> {
        let mut is_met: Vec<bool> = (0..self.edges.len() as Vertex).map(|v| !open(v)).collect();
        let mut meet = |vertex: Vertex| !std::mem::replace(&mut is_met[vertex as usize], true);
        let mut sizes: Vec<(u32, Vertex)> = Vec::new();
        for start in 0..self.edges.len() as Vertex {
            let (first, mut next) = (sizes.len(), sizes.len());
            sizes.extend(meet(start).then_some((0, start)));
            while let Some(&(_, vertex)) = sizes.get(next) {
                next += 1;
                let around = self.arcs(vertex).iter().map(|&(_, other)| other);
                sizes.extend(around.filter(|&other| meet(other)).map(|other| (0, other)));
            }
            sizes[first..].iter_mut().for_each(|(size, _)| *size = (next - first) as u32);
        }
        sizes
    }
}
