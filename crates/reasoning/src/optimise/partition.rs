//! Cuts a graph into windows that can all be replaced at once.
//!
//! That takes more than each being convex: the graph must stay acyclic when each window is shrunk
//! to one edge. So a window grows an edge at a time, and knows what lies above and below it, also
//! by way of the earlier windows. Finding that out takes a pass over the neighbourhood, which is
//! why a large graph is first cut into slabs that no window crosses.

use std::ops::Range;

use termgraph::{Edge, EdgeId, Incidence, Label, NodeId, TermGraph};

use super::alphabet::NONE;
use super::random::Random;

const SLAB: usize = 4096;

/// Of the users of a node that has many, so many are offered to a window.
const MOST_USERS: usize = 4;

/// The edges in a dependency order, in which those of each window are consecutive.
pub(super) struct Partition {
    pub(super) order: Vec<EdgeId>,
    pub(super) windows: Vec<Range<usize>>,
}

/// What the windows should be like.
#[derive(Clone, Debug)]
pub(super) struct Sizes {
    pub(super) edges: Range<usize>,
    /// A window that runs out of neighbours goes on somewhere else.
    pub(super) may_jump: bool,
}

/// A constant would tie together edges that have nothing else in common, so it joins no window
/// but that of its only user.
pub(super) fn is_constant<L: Label>(edge: Edge<'_, L>) -> bool {
    edge.arguments().is_empty() && edge.results().len() == 1 && edge.label().is_copyable()
}

/// For each edge, a list of edges.
#[derive(Default)]
struct Lists {
    ends: Vec<u32>,
    items: Vec<u32>,
}

impl Lists {
    fn push(&mut self, items: impl Iterator<Item = u32>) {
        self.items.extend(items);
        self.ends.push(self.items.len() as u32);
    }

    fn of(&self, edge: u32) -> &[u32] {
        let start = edge.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.items[start as usize..self.ends[edge as usize] as usize]
    }
}

const ABOVE: usize = 0;
const BELOW: usize = 1;

/// Consecutive edges of a dependency order, numbered from 0.
#[derive(Default)]
struct Slab {
    /// The producers and the users of each edge.
    next: [Lists; 2],
    /// Some of those, and some edges that read the same node.
    near: Lists,
    owners: Vec<u32>,
    windows: Vec<Vec<u32>>,
    /// The last window that each edge lay above, and below.
    sides: [Vec<u32>; 2],
    stack: Vec<u32>,
}

impl Slab {
    /// Whether the window stays convex with `edge` in it.
    fn admits(&self, window: u32, edge: u32) -> bool {
        let is_outside = |side: usize, other: u32| {
            self.sides[side][other as usize] == window && self.owners[other as usize] != window
        };
        self.owners[edge as usize] == NONE
            && !self.next[ABOVE].of(edge).iter().any(|&producer| is_outside(BELOW, producer))
            && !self.next[BELOW].of(edge).iter().any(|&user| is_outside(ABOVE, user))
    }

    fn join(&mut self, window: u32, edge: u32) {
        self.owners[edge as usize] = window;
        self.windows[window as usize].push(edge);
        for (marks, next) in self.sides.iter_mut().zip(&self.next) {
            self.stack.push(edge);
            while let Some(reached) = self.stack.pop() {
                if marks[reached as usize] == window {
                    continue;
                }
                let owner = self.owners[reached as usize];
                let together = self.windows.get(owner as usize).filter(|_| owner != window);
                for &member in together.map_or(&[reached][..], Vec::as_slice) {
                    marks[member as usize] = window;
                    self.stack
                        .extend(next.of(member).iter().filter(|&&it| marks[it as usize] != window));
                }
            }
        }
    }

    /// The neighbours of `edge` outside the window, less those inside.
    fn loose_ends(&self, window: u32, edge: u32) -> i32 {
        self.near
            .of(edge)
            .iter()
            .map(|&it| if self.owners[it as usize] == window { -1 } else { 1 })
            .sum()
    }

    fn grow(&mut self, seed: u32, sizes: &Sizes, random: &mut Random) {
        let window = self.windows.len() as u32;
        let size = sizes.edges.start + random.below(sizes.edges.len());
        self.windows.push(Vec::new());
        let (mut offers, mut jumps) = (vec![seed], if sizes.may_jump { size } else { 0 });

        while self.windows[window as usize].len() < size {
            let is_started = !self.windows[window as usize].is_empty();
            if is_started && jumps > 0 && (offers.is_empty() || random.one_in(8)) {
                jumps -= 1;
                offers.push(random.below(self.owners.len()) as u32);
            } else if offers.is_empty() {
                break;
            }
            // Of three offers, the one with the fewest loose ends keeps the window compact.
            let some = [(); 3].map(|()| random.below(offers.len()));
            let at =
                some.into_iter().min_by_key(|&at| self.loose_ends(window, offers[at])).unwrap_or(0);
            let edge = offers.swap_remove(at);
            if self.admits(window, edge) {
                self.join(window, edge);
                offers.extend(
                    self.near.of(edge).iter().filter(|&&it| self.owners[it as usize] == NONE),
                );
            }
        }
    }

    /// The windows, each after those that it reads.
    fn sorted(&self) -> Vec<u32> {
        let owners = |side: usize, window: u32| {
            let edges = self.windows[window as usize]
                .iter()
                .flat_map(move |&edge| self.next[side].of(edge));
            edges.map(|&edge| self.owners[edge as usize]).filter(move |&owner| owner != window)
        };
        let all = 0..self.windows.len() as u32;
        let mut waits: Vec<usize> = vec![0; self.windows.len()];
        all.clone()
            .flat_map(|window| owners(BELOW, window))
            .for_each(|user| waits[user as usize] += 1);
        let mut order: Vec<u32> = all.filter(|&window| waits[window as usize] == 0).collect();
        for done in 0..self.windows.len() {
            for user in owners(BELOW, order[done]) {
                waits[user as usize] -= 1;
                order.extend((waits[user as usize] == 0).then_some(user));
            }
        }
        order
    }
}

struct Cutter<'a, L: Label> {
    graph: &'a TermGraph<L>,
    incidence: &'a Incidence,
    /// The place of each edge in the order that the slabs are cut from. A constant has none.
    places: Vec<u32>,
}

impl<'a, L: Label> Cutter<'a, L> {
    fn arguments(&self, edge: EdgeId) -> &'a [NodeId] {
        self.graph.edge(edge).map_or(&[], |edge| edge.arguments())
    }

    fn producers(&self, edge: EdgeId) -> impl Iterator<Item = EdgeId> + use<'a, L> {
        let incidence = self.incidence;
        self.arguments(edge).iter().filter_map(move |&node| incidence.producer(node))
    }

    /// A dependency order that keeps neighbours close, by a search from the outputs in a random
    /// order, and has its cuts elsewhere each time.
    fn search_order(&self, random: &mut Random) -> Vec<EdgeId> {
        let mut is_seen: Vec<bool> = self.graph.edges().map(is_constant).collect();
        let mut path: Vec<(EdgeId, bool)> =
            self.graph.edges().map(|edge| (edge.id(), false)).collect();
        let last = self.graph.outputs().iter().filter_map(|&node| self.incidence.producer(node));
        path.extend(last.map(|edge| (edge, false)));
        random.shuffle(&mut path[self.graph.edge_count()..]);
        let mut order: Vec<EdgeId> = Vec::with_capacity(self.graph.edge_count());
        while let Some((edge, is_ready)) = path.pop() {
            if is_ready {
                order.push(edge);
            } else if !std::mem::replace(&mut is_seen[edge.index()], true) {
                path.push((edge, true));
                let first = path.len();
                path.extend(self.producers(edge).map(|producer| (producer, false)));
                random.shuffle(&mut path[first..]);
            }
        }
        order
    }

    fn slab(&self, edges: &[EdgeId], first: usize, random: &mut Random) -> Slab {
        let local = |edge: EdgeId| {
            let place = (self.places[edge.index()] as usize).checked_sub(first)?;
            (place < edges.len()).then_some(place as u32)
        };
        let mut slab = Slab { owners: vec![NONE; edges.len()], ..Slab::default() };
        slab.sides = [slab.owners.clone(), slab.owners.clone()];
        for edge in edges.iter().filter_map(|&edge| self.graph.edge(edge)) {
            let users = edge.results().iter().flat_map(|&node| self.incidence.users(node));
            slab.next[ABOVE].push(self.producers(edge.id()).filter_map(local));
            slab.next[BELOW].push(users.copied().filter_map(local));
            let is_joint = |&node: &NodeId| {
                self.incidence.producer(node).is_none_or(|it| self.places[it.index()] != NONE)
            };
            let readers = edge.nodes().filter(is_joint).flat_map(|node| {
                let users = self.incidence.users(node);
                let skipped = if users.len() > MOST_USERS { random.below(users.len()) } else { 0 };
                users[skipped..].iter().chain(&users[..skipped]).take(MOST_USERS)
            });
            let others = readers.copied().filter(|&reader| reader != edge.id());
            slab.near.push(others.chain(self.producers(edge.id())).filter_map(local));
        }
        slab
    }
}

impl Partition {
    /// One window that holds every edge.
    pub(super) fn whole<L: Label>(graph: &TermGraph<L>) -> Self {
        let order: Vec<EdgeId> = graph.edges().map(|edge| edge.id()).collect();
        Self { windows: std::iter::once(0..order.len()).collect(), order }
    }

    /// It takes linear time.
    pub(super) fn new<L: Label>(
        graph: &TermGraph<L>,
        incidence: &Incidence,
        sizes: &Sizes,
        random: &mut Random,
    ) -> Self {
        let mut cutter = Cutter { graph, incidence, places: vec![NONE; graph.edge_count()] };
        let edges: Vec<EdgeId> = match graph.edge_count() > SLAB && !random.one_in(4) {
            true => cutter.search_order(random),
            false => {
                graph.edges().filter(|&edge| !is_constant(edge)).map(|edge| edge.id()).collect()
            }
        };
        (0..).zip(&edges).for_each(|(place, edge)| cutter.places[edge.index()] = place);

        let mut partition =
            Self { order: Vec::with_capacity(graph.edge_count()), windows: Vec::new() };
        let mut is_private: Vec<bool> = vec![false; graph.edge_count()];
        for edge in graph.edges().filter(|edge| cutter.places[edge.id().index()] == NONE) {
            is_private[edge.id().index()] = incidence.users(edge.results()[0]).len() == 1;
        }
        let exported = graph.outputs().iter().filter_map(|&node| incidence.producer(node));
        exported.for_each(|edge| is_private[edge.index()] = false);
        for edge in graph.edges().map(|edge| edge.id()) {
            if cutter.places[edge.index()] == NONE && !is_private[edge.index()] {
                partition.push(std::iter::once(edge));
            }
        }

        let length = SLAB.max(4 * sizes.edges.end);
        let mut first: usize = 0;
        while first < edges.len() {
            let wanted =
                if edges.len() > length { length / 2 + random.below(length / 2) } else { length };
            let edges = &edges[first..edges.len().min(first + wanted)];
            let mut slab = cutter.slab(edges, first, random);
            let mut seeds: Vec<u32> = (0..edges.len() as u32).collect();
            random.shuffle(&mut seeds);
            for seed in seeds {
                if slab.owners[seed as usize] == NONE {
                    slab.grow(seed, sizes, random);
                }
            }
            for window in slab.sorted() {
                let members = &mut slab.windows[window as usize];
                members.sort_unstable();
                partition.push(members.iter().map(|&member| edges[member as usize]).flat_map(
                    |edge| cutter.producers(edge).filter(|it| is_private[it.index()]).chain([edge]),
                ));
            }
            first += edges.len();
        }
        partition
    }

    fn push(&mut self, edges: impl Iterator<Item = EdgeId>) {
        let start = self.order.len();
        self.order.extend(edges);
        self.windows.push(start..self.order.len());
    }
}
