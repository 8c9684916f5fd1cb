//! Matching one side at one edge. Where there is a choice it is made at random, and never taken back.

use super::Window;
use crate::optimise::alphabet::{NONE, Shape};
use crate::optimise::pattern::{At, Hop, Input, Output, Pattern, Way};
use crate::optimise::random::Random;

/// The uses that read an output of the side after the step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::optimise) enum Taken {
    /// Those of this node that no other output takes.
    All(u32),
    One(u32),
    Nothing,
}

/// A match. One value serves all tries, so that none allocates.
#[derive(Clone, Debug, Default)]
pub(in crate::optimise) struct Found {
    /// The heads, in the order of the pattern's hops.
    pub(in crate::optimise) edges: Vec<u32>,
    pub(super) deleted: Vec<u32>,
    pub(super) inputs: Vec<u32>,
    pub(super) outputs: Vec<Taken>,
    stack: Vec<u32>,
}

/// The marks of one match.
#[derive(Clone, Copy)]
struct Marks {
    /// An edge that no input may depend on: it is deleted, or reads a bare wire of the side.
    deleted: u32,
    below: u32,
    seen: u32,
}

fn choose(random: &mut Random, mut items: impl Iterator<Item = u32> + Clone) -> Option<u32> {
    let first = items.next()?;
    match items.clone().count() {
        0 => Some(first),
        others => items.nth(random.below(others + 1)).or(Some(first)),
    }
}

impl Window {
    #[inline(always)]
    fn node(&self, edges: &[u32], at: At) -> u32 {
        self.port(edges[at.edge as usize] + at.offset).source
    }

    /// Whether the edges of `pattern` lie around `head`, which is live. For a side with no edge,
    /// `head` only says where to look for wires.
    #[inline(always)]
    pub(in crate::optimise) fn finds(
        &self,
        shapes: &[Shape],
        pattern: &Pattern,
        head: u32,
        found: &mut Found,
        random: &mut Random,
    ) -> bool {
        let fits = |port: u32, kind: u32| {
            let actual = self.port(port).kind;
            actual == kind
                || pattern.is_wild && shapes[actual as usize].is_like(&shapes[kind as usize])
        };
        let edges = &mut found.edges;
        edges.clear();
        if let Some(anchor) = pattern.anchor {
            if !fits(head, anchor) {
                return false;
            }
            edges.push(head);
        }
        for &Hop { way, kind, offset } in &pattern.hops {
            let port = match way {
                Way::Up(at) => Some(self.node(edges, at)).filter(|&port| fits(port, kind)),
                Way::Down(at) => {
                    let from = edges[at.edge as usize] + at.offset;
                    let others = self.uses(self.port(from).source);
                    let is_new = |port: u32| port != from || pattern.may_copy;
                    choose(random, others.filter(|&port| fits(port, kind) && is_new(port)))
                }
                Way::Anywhere => {
                    choose(random, self.live.iter().copied().filter(|&e| fits(e, kind)))
                }
            };
            let Some(port) = port else { return false };
            edges.push(port - offset);
        }
        pattern.equal.iter().all(|&[one, other]| self.node(edges, one) == self.node(edges, other))
    }

    /// Whether the edges that were found can be replaced: the gluing conditions and convexity.
    /// It also chooses the nodes and uses that the edges leave open.
    #[inline(always)]
    pub(in crate::optimise) fn admits(
        &mut self,
        shapes: &[Shape],
        pattern: &Pattern,
        head: u32,
        found: &mut Found,
        random: &mut Random,
    ) -> bool {
        let first = self.fresh_marks(3);
        let marks = Marks { deleted: first, below: first + 1, seen: first + 2 };
        found.inputs.clear();
        found.inputs.extend(pattern.inputs.iter().map(|input| match *input {
            Input::Read(at) => self.node(&found.edges, at),
            Input::Loose(_) => NONE,
        }));
        // Before gluing, since a copyable edge stays if an input lands on its result.
        if !pattern.is_tight && self.land_inputs(shapes, pattern, head, found, random).is_none() {
            return false;
        }
        found.deleted.clear();
        let glues = match pattern.may_copy {
            false => self.glues_exactly(pattern, found, marks),
            true => self.glues_with_copies(shapes, pattern, found, marks),
        };
        if !glues {
            return false;
        }
        found.outputs.clear();
        found.outputs.extend(pattern.outputs.iter().map(|output| match *output {
            Output::Result(at) => Taken::All(self.node(&found.edges, at)),
            _ => Taken::Nothing,
        }));
        (pattern.is_tight || self.deal_uses(shapes, pattern, found, marks, random))
            && (!pattern.is_injective || self.is_injective(shapes, found))
            && (pattern.watched.is_empty() || self.is_convex(shapes, pattern, found, marks))
    }

    /// Without copyable edges: no edge is matched twice, and no private node has another use.
    #[inline(always)]
    fn glues_exactly(&mut self, pattern: &Pattern, found: &mut Found, marks: Marks) -> bool {
        for &head in &found.edges {
            if self.mark(head) == marks.deleted {
                return false;
            }
            self.set_mark(head, marks.deleted);
            found.deleted.push(head);
        }
        let is_private =
            |&(at, uses): &(At, usize)| self.uses(self.node(&found.edges, at)).count() == uses;
        pattern.private.iter().all(is_private)
    }

    /// An edge that is matched twice, or is still needed, must be copyable and no root's image.
    fn glues_with_copies(
        &mut self,
        shapes: &[Shape],
        pattern: &Pattern,
        found: &mut Found,
        marks: Marks,
    ) -> bool {
        let Found { edges, deleted, inputs, .. } = found;
        let may_copy = |window: &Self, head: u32| {
            window.shape(shapes, head).is_copyable
                && edges
                    .iter()
                    .zip(&pattern.is_root)
                    .all(|(&edge, &is_root)| edge != head || !is_root)
        };
        for &head in edges.iter() {
            if self.mark(head) != marks.deleted && self.is_live(head) {
                self.set_mark(head, marks.deleted);
                deleted.push(head);
            } else if !may_copy(self, head) {
                return false;
            }
        }
        loop {
            let is_needed = |&(at, _): &(At, usize)| {
                let node = self.node(edges, at);
                let is_kept = |port: u32| self.mark(self.head(shapes, port)) != marks.deleted;
                let staying =
                    !is_kept(node) && (self.uses(node).any(is_kept) || inputs.contains(&node));
                staying.then_some(edges[at.edge as usize])
            };
            let Some(head) = pattern.private.iter().rev().find_map(is_needed) else { return true };
            if !may_copy(self, head) {
                return false;
            }
            self.set_mark(head, 0);
            deleted.retain(|&edge| edge != head);
        }
    }

    /// Lands the inputs that no edge reads.
    fn land_inputs(
        &self,
        shapes: &[Shape],
        pattern: &Pattern,
        head: u32,
        found: &mut Found,
        random: &mut Random,
    ) -> Option<()> {
        let mut is_first: bool = found.edges.is_empty();
        for (position, input) in pattern.inputs.iter().enumerate() {
            let Input::Loose(sort) = *input else { continue };
            let steps = if std::mem::take(&mut is_first) { 0 } else { random.below(3) };
            let near = self.node_near(shapes, head, steps, sort, random);
            // A match of edges is too rare to give up for want of a wire close by.
            let may_be_far = !found.edges.is_empty() && (near.is_none() || random.one_in(4));
            let node = if may_be_far { self.any_node(shapes, sort, random) } else { near };
            found.inputs[position] = node?;
        }
        Some(())
    }

    /// Gives uses to the outputs that are no fresh results. Two outputs never take the same use, so
    /// a linear graph stays linear.
    fn deal_uses(
        &mut self,
        shapes: &[Shape],
        pattern: &Pattern,
        found: &mut Found,
        marks: Marks,
        random: &mut Random,
    ) -> bool {
        for (position, output) in pattern.outputs.iter().enumerate() {
            let (node, is_bare) = match *output {
                Output::Result(_) => continue,
                Output::Again(at) => (self.node(&found.edges, at), false),
                Output::Bare(input) => (found.inputs[input], true),
            };
            let open = self.uses(node).filter(|&port| {
                self.mark(self.head(shapes, port)) != marks.deleted
                    && !found.outputs.contains(&Taken::One(port))
            });
            let may_take_all = is_bare && !found.outputs.contains(&Taken::All(node));
            let is_alone = found.inputs.iter().filter(|&&input| input == node).count() == 1;
            found.outputs[position] = match choose(random, open) {
                Some(_) if may_take_all && is_alone && random.one_in(2) => Taken::All(node),
                Some(port) if is_bare || !random.one_in(4) => Taken::One(port),
                None if is_bare => return false,
                _ => Taken::Nothing,
            };
        }
        for (taken, output) in found.outputs.iter().zip(&pattern.outputs) {
            found.stack.clear();
            match (*taken, output) {
                (Taken::All(node), Output::Bare(_)) => found.stack.extend(self.uses(node)),
                (Taken::One(port), _) => found.stack.push(port),
                _ => {}
            }
            found
                .stack
                .iter()
                .for_each(|&port| self.set_mark(self.head(shapes, port), marks.below));
        }
        true
    }

    /// A node of this sort at an edge that is `steps` away from `head`, or now and then anywhere.
    fn node_near(
        &self,
        shapes: &[Shape],
        mut head: u32,
        steps: usize,
        sort: u32,
        random: &mut Random,
    ) -> Option<u32> {
        let blocks = (self.inputs + self.outputs) as usize;
        if head == NONE || random.one_in(8) {
            let choice = random.below(blocks + self.live.len());
            head = match choice.checked_sub(blocks) {
                Some(place) => *self.live.get(place)?,
                None => 2 * choice as u32,
            };
        }
        let ports = |head: u32| head + 1..head + self.shape(shapes, head).size;
        for _ in 0..steps {
            let port = choose(random, ports(head))?;
            let node = self.port(port).source;
            let across = if node == port { choose(random, self.uses(node))? } else { node };
            head = self.head(shapes, across);
        }
        let nodes = ports(head).map(|port| self.port(port).source);
        choose(random, nodes.filter(|&node| self.shape(shapes, node).sort == sort))
    }

    #[cold]
    fn any_node(&self, shapes: &[Shape], sort: u32, random: &mut Random) -> Option<u32> {
        let heads = self.frozen().chain(self.live.iter().copied());
        let nodes = self.inputs().chain(heads.flat_map(|head| self.results(shapes, head)));
        random.pick(
            &nodes.filter(|&node| self.shape(shapes, node).sort == sort).collect::<Vec<u32>>(),
        )
    }

    #[cold]
    fn is_injective(&self, shapes: &[Shape], found: &Found) -> bool {
        let differ = |items: &[u32]| (0..items.len()).all(|at| !items[..at].contains(&items[at]));
        differ(&found.edges)
            && differ(&found.inputs)
            && found.inputs.iter().all(|&node| !found.edges.contains(&self.head(shapes, node)))
    }

    /// Searches upwards from the inputs for an edge that lies in or below the hole.
    #[inline(always)]
    fn is_convex(
        &mut self,
        shapes: &[Shape],
        pattern: &Pattern,
        found: &mut Found,
        marks: Marks,
    ) -> bool {
        let stack = &mut found.stack;
        stack.clear();
        stack.extend(pattern.watched.iter().map(|&input| found.inputs[input]));
        while let Some(node) = stack.pop() {
            let shape = self.shape(shapes, node);
            let head = node - shape.offset;
            let mark = self.mark(head);
            if mark < marks.deleted {
                self.set_mark(head, marks.seen);
                stack.extend((head + 1..head + 1 + shape.arity).map(|port| self.port(port).source));
            } else if mark != marks.seen {
                return false;
            }
        }
        true
    }
}
