//! From a term graph to a window, and back.

use termgraph::{Builder, EdgeId, GraphError, Label, NodeId, TermGraph};

use super::{Found, Taken, Window};
use crate::optimise::alphabet::{Alphabet, NONE, OUTPUT, Shape};
use crate::proof::{Site, Use};

/// A window as a term graph.
pub(in crate::optimise) struct Export<L: Label> {
    pub(in crate::optimise) graph: TermGraph<L>,
    /// For a head its edge, and for a result its node.
    images: Vec<usize>,
}

impl Window {
    /// The first `frozen` edges of `graph` are constants with one result that no step may delete.
    /// They come first in each export too.
    pub(in crate::optimise) fn new<L: Label>(
        graph: &TermGraph<L>,
        frozen: usize,
        alphabet: &mut Alphabet<L>,
    ) -> Self {
        let (inputs, outputs) = (graph.inputs().len() as u32, graph.outputs().len() as u32);
        let mut window = Self { inputs, outputs, frozen: frozen as u32, ..Self::default() };
        let mut nodes: Vec<u32> = vec![NONE; graph.node_count()];
        for input in graph.inputs() {
            let kind = alphabet.sort(&graph.sorts()[input.index()]);
            nodes[input.index()] = window.allocate(kind, 2) + 1;
        }
        (0..outputs).for_each(|_| _ = window.allocate(OUTPUT, 2));
        for edge in graph.edges() {
            let (kind, shapes) = (alphabet.head(edge.label()), &alphabet.shapes);
            let head = match edge.id().index() < frozen {
                true => window.allocate(kind, shapes[kind as usize].size),
                false => window.add(shapes, kind),
            };
            for (port, node) in window.arguments(shapes, head).zip(edge.arguments()) {
                window.link(port, nodes[node.index()]);
            }
            for (port, node) in window.results(shapes, head).zip(edge.results()) {
                nodes[node.index()] = port;
            }
        }
        for (port, node) in window.outputs().zip(graph.outputs()) {
            window.link(port, nodes[node.index()]);
        }
        window
    }

    /// Puts the heads of all edges into `order`, each after those that it reads.
    pub(in crate::optimise) fn sort(&mut self, shapes: &[Shape], order: &mut Vec<u32>) {
        let open = self.fresh_marks(2);
        let done = open + 1;
        order.clear();
        let mut path: Vec<u32> = Vec::with_capacity(2 * self.live.len() + self.outputs as usize);
        path.extend(&self.live);
        path.extend(self.outputs().map(|port| self.head(shapes, self.port(port).source)));
        path.extend(self.frozen().rev());
        while let Some(&head) = path.last() {
            if self.mark(head) < open {
                self.set_mark(head, open);
                let producers = self.arguments(shapes, head).map(|port| self.port(port).source);
                let producers = producers.map(|node| self.head(shapes, node));
                path.extend(producers.filter(|&above| self.mark(above) < open));
            } else {
                path.pop();
                if self.mark(head) == open && self.shape(shapes, head).label != NONE {
                    order.push(head);
                }
                self.set_mark(head, done);
            }
        }
    }

    /// The window as a term graph with the inputs of `original`.
    pub(in crate::optimise) fn export<L: Label>(
        &mut self,
        alphabet: &Alphabet<L>,
        original: &TermGraph<L>,
    ) -> Result<Export<L>, GraphError> {
        let (shapes, mut order) = (&alphabet.shapes, Vec::new());
        self.sort(shapes, &mut order);
        let mut builder: Builder<L> = Builder::new();
        let mut images: Vec<usize> = vec![usize::MAX; self.ports.len()];
        for (port, sort) in self.inputs().zip(original.input_sorts()) {
            images[port as usize] = builder.input(sort).index();
        }
        let read =
            |images: &[usize], port: u32| NodeId::new(images[self.port(port).source as usize]);
        let mut arguments: Vec<NodeId> = Vec::new();
        for (edge, &head) in order.iter().enumerate() {
            arguments.clear();
            arguments.extend(self.arguments(shapes, head).map(|port| read(&images, port)));
            let results =
                builder.add_edge(alphabet.label(self.port(head).kind).clone(), &arguments)?;
            for (port, node) in self.results(shapes, head).zip(results) {
                images[port as usize] = node.index();
            }
            images[head as usize] = edge;
        }
        let graph = builder.finish(self.outputs().map(|port| read(&images, port)))?;
        Ok(Export { graph, images })
    }
}

impl<L: Label> Export<L> {
    /// Where a match in the exported window lies in the graph.
    pub(in crate::optimise) fn site(
        &self,
        window: &Window,
        shapes: &[Shape],
        found: &Found,
    ) -> Site {
        let node = |port: u32| NodeId::new(self.images[port as usize]);
        let edge = |head: u32| EdgeId::new(self.images[head as usize]);
        let mut site = Site {
            deleted: found.deleted.iter().map(|&head| edge(head)).collect(),
            inputs: found.inputs.iter().map(|&port| node(port)).collect(),
            ..Site::default()
        };
        for (position, &taken) in found.outputs.iter().enumerate() {
            match taken {
                Taken::All(port) => site.outputs.push((node(port), position)),
                Taken::One(port) => {
                    let head = window.head(shapes, port);
                    let it = match window.port(head).kind {
                        OUTPUT => Use::Output((head / 2 - window.inputs) as usize),
                        _ => Use::Argument(edge(head), (port - head - 1) as usize),
                    };
                    site.exceptions.insert(it, Some(position));
                }
                Taken::Nothing => {}
            }
        }
        site
    }
}
