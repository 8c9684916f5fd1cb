//! Replacing a match, and tidying up after it by the declared laws.

use super::{Found, Taken, Window};
use crate::optimise::alphabet::Shape;
use crate::optimise::pattern::Template;

/// What a step leaves to look at, and room to work in.
#[derive(Clone, Debug, Default)]
pub(in crate::optimise) struct Chores {
    /// Edges that may have lost their last use.
    unused: Vec<u32>,
    /// Edges that are new or read a new node, and so may have a twin.
    changed: Vec<u32>,
    /// Those of them that are still there after tidying.
    pub(in crate::optimise) settled: Vec<u32>,
    wires: Vec<u32>,
    /// Uses, and the output that each reads.
    moved: Vec<(u32, u32)>,
}

impl Window {
    /// Takes the step. With `NOTE`, it notes what [`tidy`](Self::tidy) must look at.
    #[inline(always)]
    pub(in crate::optimise) fn replace<const NOTE: bool>(
        &mut self,
        shapes: &[Shape],
        found: &Found,
        right: &Template,
        chores: &mut Chores,
    ) {
        let Chores { unused, changed, wires, moved, .. } = chores;
        for &head in &found.deleted {
            for port in self.arguments(shapes, head) {
                self.unlink(port);
                if NOTE {
                    unused.push(self.head(shapes, self.port(port).source));
                }
            }
        }
        moved.clear();
        for (taken, &wire) in found.outputs.iter().zip(&right.outputs) {
            if let Taken::One(port) = *taken {
                self.unlink(port);
                moved.push((port, wire));
            }
        }
        for (taken, &wire) in found.outputs.iter().zip(&right.outputs) {
            if let Taken::All(node) = *taken {
                self.uses(node).for_each(|port| moved.push((port, wire)));
                let port = self.port_mut(node);
                (port.next, port.previous) = (node, node);
            }
        }
        found.deleted.iter().for_each(|&head| self.remove(shapes, head));

        wires.clear();
        found.inputs.iter().for_each(|&node| wires.push(node));
        let mut arguments = right.arguments.iter();
        let new = self.live.len();
        for &kind in &right.heads {
            let head = self.add(shapes, kind);
            for (port, &wire) in self.arguments(shapes, head).zip(&mut arguments) {
                self.link(port, wires[wire as usize]);
            }
            self.results(shapes, head).for_each(|node| wires.push(node));
        }
        moved.iter().for_each(|&(port, wire)| self.link(port, wires[wire as usize]));
        if NOTE {
            unused.extend(found.inputs.iter().map(|&node| self.head(shapes, node)));
            unused.extend(&self.live[new..]);
            changed.extend(moved.iter().map(|&(port, _)| self.head(shapes, port)));
            changed.extend(self.live[new..].iter().rev());
        }
    }

    /// Removes the garbage that the last steps left, and with `shares` merges the twins.
    ///
    /// A noted block may since have been freed, or used for another edge. That does no harm, as
    /// a block of one size always has its head in the same place.
    pub(in crate::optimise) fn tidy(
        &mut self,
        shapes: &[Shape],
        shares: bool,
        chores: &mut Chores,
    ) {
        while let Some(head) = chores.changed.pop() {
            if !self.is_live(head) {
                continue;
            }
            let may_merge = shares && self.shape(shapes, head).is_copyable;
            match may_merge.then(|| self.twin(shapes, head)).flatten() {
                Some(twin) => self.merge(shapes, head, twin, chores),
                None => chores.settled.push(head),
            }
        }
        while let Some(head) = chores.unused.pop() {
            let is_garbage = self.is_live(head)
                && self.shape(shapes, head).is_discardable
                && self.results(shapes, head).all(|node| self.port(node).next == node);
            if is_garbage {
                for port in self.arguments(shapes, head) {
                    self.unlink(port);
                    chores.unused.push(self.head(shapes, self.port(port).source));
                }
                self.remove(shapes, head);
            }
        }
    }

    /// Another edge with the label and the arguments of this one.
    fn twin(&self, shapes: &[Shape], head: u32) -> Option<u32> {
        let (kind, arity) = (self.port(head).kind, self.shape(shapes, head).arity);
        let node = |port: u32| self.port(port).source;
        let is_twin = |&other: &u32| {
            other != head
                && self.port(other).kind == kind
                && (1..=arity).all(|offset| node(head + offset) == node(other + offset))
        };
        if arity == 0 {
            return self.frozen().chain(self.live.iter().copied()).find(is_twin);
        }
        let readers = self.uses(node(head + 1)).filter(|&port| self.port(port).kind == kind + 1);
        readers.map(|port| port - 1).find(is_twin)
    }

    fn merge(&mut self, shapes: &[Shape], head: u32, twin: u32, chores: &mut Chores) {
        for (node, other) in self.results(shapes, head).zip(self.results(shapes, twin)) {
            while self.port(node).next != node {
                let port = self.port(node).next;
                self.unlink(port);
                self.link(port, other);
                chores.changed.push(self.head(shapes, port));
            }
        }
        self.arguments(shapes, head).for_each(|port| self.unlink(port));
        self.remove(shapes, head);
        chores.unused.push(twin);
    }
}
