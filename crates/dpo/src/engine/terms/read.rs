//! Reading the graph out of the heap and the stack.

use termgraph::{Builder, Label, NodeId, TermGraph};

use super::Terms;
use super::code::{END, HEAD};
use crate::engine::catalogue::Catalogue;
use crate::engine::sieve::Subject;
use crate::engine::store::{NONE, WELL_FORMED};

impl Terms {
    /// The graph, in the order in which its edges are examined. Also gives the serial numbers of
    /// its last edges, which are yet to be examined. No other edge can become the root of a redex.
    pub(in crate::engine) fn graph<L: Label>(
        &self,
        catalogue: &Catalogue<L>,
        inputs: &[L::Sort],
    ) -> (TermGraph<L>, Vec<u64>) {
        let mut builder: Builder<L> = Builder::new();
        let mut nodes: Vec<u32> = vec![NONE; self.heap.size()];
        for (&cell, sort) in self.values.iter().zip(inputs) {
            nodes[cell as usize] = builder.input(sort.clone()).index() as u32;
        }
        let mut buffer: Vec<NodeId> = Vec::new();
        let mut add = |kind: u32, arguments: &mut dyn Iterator<Item = u32>| {
            buffer.clear();
            buffer.extend(arguments.map(|node| NodeId::new(node as usize)));
            let label = catalogue.label_of_kind(kind).expect(WELL_FORMED).clone();
            builder.add_edge(label, &buffer).expect(WELL_FORMED)[0].index() as u32
        };

        let mut path: Vec<(u32, u32)> = Vec::new();
        for cell in self.heap.cells() {
            path.extend((nodes[cell as usize] == NONE).then_some((cell, 0)));
            while let Some((cell, port)) = path.pop() {
                let (kind, arguments) = (self.heap.kind_number(cell), self.heap.arguments(cell));
                if let Some(&above) = arguments.get(port as usize) {
                    path.push((cell, port + 1));
                    path.extend((nodes[above as usize] == NONE).then_some((above, 0)));
                } else {
                    let node = add(kind, &mut arguments.iter().map(|&cell| nodes[cell as usize]));
                    nodes[cell as usize] = node;
                }
            }
        }

        let (mut serials, mut own): (Vec<u64>, Vec<u32>) = (Vec::new(), Vec::new());
        let mut top = self.values.len();
        for (height, frame) in
            [&self.current].into_iter().chain(self.waiting.iter().rev()).enumerate()
        {
            // A value that nothing reads any more may name any cell, or a free one.
            let awaited = own.last().copied().filter(|_| height > 0);
            own.clear();
            own.extend(
                self.values[frame.base as usize..top].iter().map(|&cell| nodes[cell as usize]),
            );
            own.extend(awaited);
            top = frame.base as usize;
            let mut code = &self.code.words[frame.position as usize + usize::from(height > 0)..];
            while code[0] != END {
                let (instruction, rest) = code.split_at(HEAD + code[1] as usize);
                serials.push(frame.serial.wrapping_add((top + own.len()) as u64));
                let node =
                    add(code[0], &mut instruction[HEAD..].iter().map(|&at| own[at as usize]));
                own.push(node);
                code = &rest[1..];
            }
        }
        let outputs = self.outputs.iter().map(|&value| NodeId::new(own[value as usize] as usize));
        (builder.finish(outputs).expect(WELL_FORMED), serials)
    }
}
