//! A small graph that changes in place, and is cheap to copy.
//!
//! An edge is a *block* of consecutive ports: a head, its arguments and its results. A node is the
//! port that produces it, and its uses form a ring with that port. Each input and output of the
//! window is a block of its own, so the interface needs no special case.

mod convert;
mod matching;
mod step;

use std::ops::Range;

pub(super) use matching::{Found, Taken};
pub(super) use step::Chores;

use super::alphabet::{Kind, NONE, Shape};

/// A head keeps its place among the live edges in `source`, a mark in `next`, and the next free
/// block in `previous`. A result is its own `source`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Port {
    pub(super) kind: Kind,
    pub(super) source: u32,
    next: u32,
    previous: u32,
}

/// The place of an edge that no step may delete: the rest of the graph uses it too.
const FROZEN: u32 = NONE - 1;

#[derive(Debug, Default)]
pub(super) struct Window {
    ports: Vec<Port>,
    /// The heads of the edges that may be rewritten.
    live: Vec<u32>,
    /// For each size, a block that is free.
    free: Vec<u32>,
    inputs: u32,
    outputs: u32,
    /// The constants that follow the outputs.
    frozen: u32,
    last_mark: u32,
    pub(super) weight: u64,
    /// How many edges are [clutter](Shape::is_clutter).
    pub(super) clutter: u32,
}

impl Clone for Window {
    fn clone(&self) -> Self {
        let mut copy = Self::default();
        copy.clone_from(self);
        copy
    }

    /// This is how a step is undone, so it must not allocate.
    fn clone_from(&mut self, other: &Self) {
        self.ports.clone_from(&other.ports);
        self.live.clone_from(&other.live);
        self.free.clone_from(&other.free);
        (self.inputs, self.outputs, self.last_mark) =
            (other.inputs, other.outputs, other.last_mark);
        (self.frozen, self.weight, self.clutter) = (other.frozen, other.weight, other.clutter);
    }
}

impl Window {
    #[inline(always)]
    pub(super) fn port(&self, port: u32) -> &Port {
        &self.ports[port as usize]
    }

    #[inline(always)]
    fn port_mut(&mut self, port: u32) -> &mut Port {
        &mut self.ports[port as usize]
    }

    pub(super) fn port_count(&self) -> usize {
        self.ports.len()
    }

    #[inline(always)]
    pub(super) fn shape<'a>(&self, shapes: &'a [Shape], port: u32) -> &'a Shape {
        &shapes[self.port(port).kind as usize]
    }

    /// The head of the block that holds `port`.
    #[inline(always)]
    pub(super) fn head(&self, shapes: &[Shape], port: u32) -> u32 {
        port - self.shape(shapes, port).offset
    }

    #[inline(always)]
    pub(super) fn arguments(&self, shapes: &[Shape], head: u32) -> Range<u32> {
        head + 1..head + 1 + self.shape(shapes, head).arity
    }

    #[inline(always)]
    pub(super) fn results(&self, shapes: &[Shape], head: u32) -> Range<u32> {
        let shape = self.shape(shapes, head);
        head + 1 + shape.arity..head + shape.size
    }

    #[inline(always)]
    pub(super) fn live(&self) -> &[u32] {
        &self.live
    }

    #[inline(always)]
    pub(super) fn is_live(&self, head: u32) -> bool {
        self.port(head).source < FROZEN
    }

    /// The nodes that are the inputs.
    pub(super) fn inputs(&self) -> impl Iterator<Item = u32> + use<> {
        (0..self.inputs).map(|input| 2 * input + 1)
    }

    /// The uses that are the outputs.
    pub(super) fn outputs(&self) -> impl Iterator<Item = u32> + use<> {
        (self.inputs..self.inputs + self.outputs).map(|output| 2 * output + 1)
    }

    /// The heads of the constants that no step may delete.
    fn frozen(&self) -> impl DoubleEndedIterator<Item = u32> + use<> {
        let first = self.inputs + self.outputs;
        (first..first + self.frozen).map(|block| 2 * block)
    }

    /// The ports that read `node`.
    #[inline(always)]
    pub(super) fn uses(&self, node: u32) -> impl Iterator<Item = u32> + Clone {
        let mut port = node;
        std::iter::from_fn(move || {
            port = self.port(port).next;
            (port != node).then_some(port)
        })
    }

    /// The first of `count` marks that no head has.
    #[inline(always)]
    fn fresh_marks(&mut self, count: u32) -> u32 {
        self.last_mark += count;
        self.last_mark + 1 - count
    }

    #[inline(always)]
    fn mark(&self, head: u32) -> u32 {
        self.port(head).next
    }

    #[inline(always)]
    fn set_mark(&mut self, head: u32, mark: u32) {
        self.port_mut(head).next = mark;
    }

    #[inline(always)]
    fn link(&mut self, port: u32, node: u32) {
        let next = std::mem::replace(&mut self.port_mut(node).next, port);
        self.port_mut(next).previous = port;
        let port = self.port_mut(port);
        (port.source, port.next, port.previous) = (node, next, node);
    }

    #[inline(always)]
    fn unlink(&mut self, port: u32) {
        let Port { next, previous, .. } = *self.port(port);
        self.port_mut(previous).next = next;
        self.port_mut(next).previous = previous;
    }

    /// A block whose arguments are yet to be linked.
    #[inline(always)]
    fn allocate(&mut self, kind: Kind, size: u32) -> u32 {
        let head = match self.free.get(size as usize) {
            Some(&head) if head != NONE => {
                self.free[size as usize] = self.port(head).previous;
                head
            }
            _ => self.grow(size),
        };
        let block = &mut self.ports[head as usize..(head + size) as usize];
        for (offset, port) in (0..).zip(block) {
            let itself = head + offset;
            *port = Port { kind: kind + offset, source: itself, next: itself, previous: itself };
        }
        *self.port_mut(head) = Port { kind, source: FROZEN, next: 0, previous: NONE };
        head
    }

    #[cold]
    fn grow(&mut self, size: u32) -> u32 {
        let head = self.ports.len();
        self.ports.resize(head + size as usize, Port { kind: 0, source: 0, next: 0, previous: 0 });
        self.free.resize(self.free.len().max(size as usize + 1), NONE);
        head as u32
    }

    /// A live edge whose arguments are yet to be linked.
    #[inline(always)]
    fn add(&mut self, shapes: &[Shape], kind: Kind) -> u32 {
        let shape = &shapes[kind as usize];
        let head = self.allocate(kind, shape.size);
        self.port_mut(head).source = self.live.len() as u32;
        self.live.push(head);
        self.weight += u64::from(shape.weight);
        self.clutter += u32::from(shape.is_clutter());
        head
    }

    /// Frees a live edge whose arguments are unlinked and whose results are unused.
    #[inline(always)]
    fn remove(&mut self, shapes: &[Shape], head: u32) {
        let (shape, place) = (self.shape(shapes, head), self.port(head).source);
        self.live.swap_remove(place as usize);
        if let Some(&moved) = self.live.get(place as usize) {
            self.port_mut(moved).source = place;
        }
        let next_free = std::mem::replace(&mut self.free[shape.size as usize], head);
        let port = self.port_mut(head);
        (port.source, port.previous) = (NONE, next_free);
        self.weight -= u64::from(shape.weight);
        self.clutter -= u32::from(shape.is_clutter());
    }
}
