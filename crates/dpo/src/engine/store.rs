//! The mutable graph: slots that are reused, and a linked list of uses for each node.
//!
//! Each input is the result of a pseudo-edge, and the outputs are the arguments of one, so every
//! node has a producer and every use is a port.

use rustc_hash::FxHashMap;
use termgraph::NodeId;

/// No slot.
pub(super) const NONE: u32 = u32::MAX;

/// The kind of a free edge slot.
pub(super) const FREE: u32 = 0;

/// The edge's slot is on the agenda. The mark belongs to the slot, and outlives the edge.
pub(super) const PENDING: u32 = 1;
/// The edge's slot waits for a path to be cut. This mark too belongs to the slot.
pub(super) const PARKED: u32 = 2;
/// Set only during a check of the gluing condition.
pub(super) const MATCHED: u32 = 4;
/// Set only during a check of the gluing condition.
pub(super) const MATCHED_TWICE: u32 = 8;
/// The bits from here up count the edges that the slot has held.
const GENERATION: u32 = 16;

pub(super) const WELL_FORMED: &str = "steps keep the graph well sorted, and its size within bounds";

/// An edge with more results than this is never searched for one of them.
const WIDE: u32 = 8;

pub(super) fn numbers(nodes: &[NodeId]) -> Vec<u32> {
    nodes.iter().map(|node| node.index() as u32).collect()
}

/// What the engine needs to know of a label.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Kind {
    pub(super) arity: u32,
    pub(super) results: u32,
    /// Labels with the same sorts have the same shape. Pseudo-edges and free slots have shape 0.
    pub(super) shape: u32,
    pub(super) copyable: bool,
    pub(super) discardable: bool,
    /// How far above a root it can stand in a left side.
    pub(super) depth: u32,
    /// A result with fewer uses than this may have stopped dangling when it lost one.
    pub(super) watch: u32,
    /// Where the parts that it can anchor lie in the catalogue.
    pub(super) anchors: (u32, u32),
    /// The first state of the sieve for those parts.
    pub(super) sieve: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub(super) kind: u32,
    /// Its block of ports: the arguments, and then the results but the first.
    ports: u32,
    /// Most edges have just this result, and so need no port for it.
    result: u32,
    pub(super) marks: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    /// `NONE` if the slot is free.
    pub(super) producer: u32,
    /// The first port that reads it. If the slot is free, the node that it was joined to, if any.
    first_use: u32,
    pub(super) uses: u32,
}

#[derive(Clone, Copy, Debug)]
struct Port {
    node: u32,
    edge: u32,
    next: u32,
    previous: u32,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Store {
    pub(super) kinds: Vec<Kind>,
    pub(super) edges: Vec<Edge>,
    pub(super) nodes: Vec<Node>,
    ports: Vec<Port>,
    /// Free edge slots, by the size of their block of ports.
    free_edges: Vec<Vec<u32>>,
    free_nodes: Vec<u32>,
    /// Which result of its producer a node is, if that edge is wide.
    result_ports: FxHashMap<u32, u32>,
    /// For a wide edge, a result that was last seen to be used.
    used_results: FxHashMap<u32, u32>,
    /// Live edges and ports, with those of the pseudo-edges.
    pub(super) live_edges: usize,
    pub(super) live_ports: usize,
}

impl Kind {
    #[inline]
    fn ports(&self) -> usize {
        (self.arity + self.results.saturating_sub(1)) as usize
    }
}

/// Grows by a quarter, not by doubling, since these vectors are nearly all of the memory.
fn make_room<T>(slots: &mut Vec<T>, more: usize) {
    if slots.capacity() - slots.len() < more {
        slots.reserve_exact(more + slots.len() / 4);
    }
}

// These two take slices, so that a loop over ports keeps the bounds in registers.
#[inline(always)]
fn link(nodes: &mut [Node], ports: &mut [Port], port: u32, node: u32) {
    let read = &mut nodes[node as usize];
    let next = std::mem::replace(&mut read.first_use, port);
    read.uses += 1;
    let slot = &mut ports[port as usize];
    (slot.node, slot.next, slot.previous) = (node, next, NONE);
    if let Some(next) = ports.get_mut(next as usize) {
        next.previous = port;
    }
}

#[inline(always)]
fn unlink(nodes: &mut [Node], ports: &mut [Port], port: u32) {
    let Port { node, next, previous, .. } = ports[port as usize];
    let read = &mut nodes[node as usize];
    read.uses -= 1;
    match ports.get_mut(previous as usize) {
        Some(previous) => previous.next = next,
        None => read.first_use = next,
    }
    if let Some(next) = ports.get_mut(next as usize) {
        next.previous = previous;
    }
}

impl Store {
    /// Makes room for exactly this much, and creates the nodes.
    pub(super) fn reserve(&mut self, nodes: usize, edges: usize, ports: usize) {
        // The slack spares a graph that hardly grows a doubling of its address space.
        let with_slack = |count: usize| count + count / 16;
        self.nodes.reserve_exact(with_slack(nodes));
        self.nodes.resize(nodes, Node { producer: NONE, first_use: NONE, uses: 0 });
        self.edges.reserve_exact(with_slack(edges));
        self.ports.reserve_exact(with_slack(ports));
    }

    /// The live ports and nodes, which are what a wide edge costs.
    #[inline]
    pub(super) fn live_wiring(&self) -> usize {
        self.live_ports + self.nodes.len() - self.free_nodes.len()
    }

    #[inline]
    pub(super) fn kind(&self, edge: u32) -> &Kind {
        &self.kinds[self.edges[edge as usize].kind as usize]
    }

    #[inline]
    pub(super) fn is_live(&self, edge: u32) -> bool {
        self.edges[edge as usize].kind != FREE
    }

    /// Differs between the edges that a slot holds, until it wraps after 2²⁸ of them.
    #[inline]
    pub(super) fn generation(&self, edge: u32) -> u32 {
        self.edges[edge as usize].marks / GENERATION
    }

    /// Sets a mark, and says whether it is new.
    #[inline]
    pub(super) fn mark(&mut self, edge: u32, mark: u32) -> bool {
        let marks = &mut self.edges[edge as usize].marks;
        let is_new = *marks & mark == 0;
        *marks |= mark;
        is_new
    }

    /// Clears marks, and says whether one was set.
    #[inline]
    pub(super) fn unmark(&mut self, edge: u32, marks: u32) -> bool {
        let ours = &mut self.edges[edge as usize].marks;
        let was_set = *ours & marks != 0;
        *ours &= !marks;
        was_set
    }

    #[inline]
    pub(super) fn producer(&self, node: u32) -> u32 {
        self.nodes[node as usize].producer
    }

    #[inline]
    pub(super) fn uses(&self, node: u32) -> u32 {
        self.nodes[node as usize].uses
    }

    #[inline]
    pub(super) fn argument(&self, edge: u32, port: u32) -> u32 {
        self.ports[(self.edges[edge as usize].ports + port) as usize].node
    }

    #[inline]
    pub(super) fn result(&self, edge: u32, port: u32) -> u32 {
        match port {
            0 => self.edges[edge as usize].result,
            _ => self.argument(edge, self.kind(edge).arity + port - 1),
        }
    }

    #[inline]
    pub(super) fn arguments(&self, edge: u32) -> impl Iterator<Item = u32> {
        (0..self.kind(edge).arity).map(move |port| self.argument(edge, port))
    }

    #[inline]
    pub(super) fn results(&self, edge: u32) -> impl Iterator<Item = u32> {
        (0..self.kind(edge).results).map(move |port| self.result(edge, port))
    }

    #[inline]
    pub(super) fn is_unused(&mut self, edge: u32) -> bool {
        match self.kind(edge).results {
            1 => self.uses(self.result(edge, 0)) == 0,
            0..=WIDE => self.results(edge).all(|node| self.uses(node) == 0),
            results => self.is_wide_edge_unused(edge, results),
        }
    }

    /// It goes on where it stopped, so an edge that loses its uses one by one is read once in all.
    fn is_wide_edge_unused(&mut self, edge: u32, results: u32) -> bool {
        let start = self.used_results.get(&edge).map_or(0, |&port| port % results);
        let mut ports = (start..results).chain(0..start);
        let used = ports.find(|&port| self.uses(self.result(edge, port)) > 0);
        self.used_results.extend(used.map(|port| (edge, port)));
        used.is_none()
    }

    /// The first port that reads `node`, or `NONE`.
    #[inline]
    pub(super) fn first_use(&self, node: u32) -> u32 {
        self.nodes[node as usize].first_use
    }

    /// The edge that has this port, and the next port that reads the same node.
    #[inline]
    pub(super) fn user(&self, port: u32) -> (u32, u32) {
        let port = &self.ports[port as usize];
        (port.edge, port.next)
    }

    /// The edge that has this port, and which of its arguments that is.
    #[inline]
    pub(super) fn owner(&self, port: u32) -> (u32, u32) {
        let edge = self.ports[port as usize].edge;
        (edge, port - self.edges[edge as usize].ports)
    }

    /// A node with no uses, whose producer the caller must add.
    #[inline]
    pub(super) fn add_node(&mut self) -> u32 {
        let fresh = Node { producer: NONE, first_use: NONE, uses: 0 };
        if let Some(node) = self.free_nodes.pop() {
            self.nodes[node as usize] = fresh;
            return node;
        }
        make_room(&mut self.nodes, 1);
        self.nodes.push(fresh);
        self.nodes.len() as u32 - 1
    }

    #[inline]
    pub(super) fn remove_node(&mut self, node: u32) {
        self.nodes[node as usize].producer = NONE;
        self.free_nodes.push(node);
    }

    /// Adds an edge that reads `arguments`. The caller must set each result.
    #[inline(always)]
    pub(super) fn add_edge(&mut self, kind: u32, arguments: impl Iterator<Item = u32>) -> u32 {
        let size = self.kinds[kind as usize].ports();
        let free = self.free_edges.get_mut(size).and_then(Vec::pop);
        let edge = free.unwrap_or_else(|| self.add_slot(size));
        let slot = &mut self.edges[edge as usize];
        slot.kind = kind;
        let (nodes, ports) = (&mut self.nodes[..], &mut self.ports[..]);
        for (port, node) in (slot.ports..).zip(arguments) {
            link(nodes, ports, port, node);
        }
        self.live_edges += 1;
        self.live_ports += size;
        edge
    }

    fn add_slot(&mut self, size: usize) -> u32 {
        make_room(&mut self.edges, 1);
        make_room(&mut self.ports, size);
        let edge = self.edges.len() as u32;
        self.edges.push(Edge {
            kind: FREE,
            ports: self.ports.len() as u32,
            result: NONE,
            marks: 0,
        });
        let blank = Port { node: NONE, edge, next: NONE, previous: NONE };
        self.ports.extend(std::iter::repeat_n(blank, size));
        if self.free_edges.len() <= size {
            self.free_edges.resize(size + 1, Vec::new());
        }
        edge
    }

    #[inline]
    pub(super) fn set_result(&mut self, edge: u32, port: u32, node: u32) {
        self.nodes[node as usize].producer = edge;
        if port == 0 {
            self.edges[edge as usize].result = node;
        } else {
            self.set_later_result(edge, port, node);
        }
    }

    fn set_later_result(&mut self, edge: u32, port: u32, node: u32) {
        let Kind { arity, results, .. } = *self.kind(edge);
        self.ports[(self.edges[edge as usize].ports + arity + port - 1) as usize].node = node;
        if results > WIDE {
            self.result_ports.insert(node, port);
        }
    }

    /// Which result of its producer `node` is.
    #[inline]
    fn result_port(&self, node: u32) -> u32 {
        let producer = self.producer(node);
        match self.kind(producer).results {
            _ if self.result(producer, 0) == node => 0,
            0..=WIDE => self.results(producer).take_while(|&result| result != node).count() as u32,
            _ => self.result_ports[&node],
        }
    }

    /// Removes an edge, and leaves its results to the caller.
    #[inline(always)]
    pub(super) fn remove_edge(&mut self, edge: u32) {
        let slot = &mut self.edges[edge as usize];
        let kind = &self.kinds[slot.kind as usize];
        (slot.kind, slot.marks) = (FREE, slot.marks.wrapping_add(GENERATION));
        let (nodes, ports, size) = (&mut self.nodes[..], &mut self.ports[..], kind.ports());
        for port in slot.ports..slot.ports + kind.arity {
            unlink(nodes, ports, port);
        }
        self.free_edges[size].push(edge);
        self.live_edges -= 1;
        self.live_ports -= size;
    }

    /// Makes one node of `orphan`, which has lost its producer, and `node`, and gives it.
    ///
    /// The one with more uses keeps its slot, so a port moves only when its node at least doubles.
    /// `moved` gets each port that does.
    #[inline]
    pub(super) fn join(&mut self, orphan: u32, node: u32, moved: &mut Vec<u32>) -> u32 {
        let (mut from, mut to) = (orphan, node);
        if self.uses(orphan) > self.uses(node) {
            (from, to) = (node, orphan);
            self.set_result(self.producer(node), self.result_port(node), orphan);
        }
        let mut port = self.first_use(from);
        while port != NONE {
            let (_, next) = self.user(port);
            link(&mut self.nodes, &mut self.ports, port, to);
            moved.push(port);
            port = next;
        }
        self.remove_node(from);
        self.nodes[from as usize].first_use = to;
        to
    }

    /// The node that `node` has been joined into, or `NONE` if it was removed. It is right until
    /// the next node is added.
    #[inline]
    pub(super) fn resolve(&self, mut node: u32) -> u32 {
        while self.nodes.get(node as usize).is_some_and(|slot| slot.producer == NONE) {
            node = self.first_use(node);
        }
        node
    }

    /// The live edges from slot `first` on, each after the producers of its arguments, and
    /// otherwise in the order of their slots.
    pub(super) fn dependency_order(&self, first: u32) -> Vec<u32> {
        let mut order: Vec<u32> = Vec::with_capacity(self.live_edges);
        let mut met: Vec<bool> = vec![false; self.edges.len()];
        met[..first as usize].fill(true);
        let mut path: Vec<(u32, u32)> = Vec::new();
        for start in (first..self.edges.len() as u32).filter(|&edge| self.is_live(edge)) {
            if !std::mem::replace(&mut met[start as usize], true) {
                path.push((start, 0));
            }
            while let Some((edge, port)) = path.last_mut() {
                if *port == self.kind(*edge).arity {
                    order.push(*edge);
                    path.pop();
                    continue;
                }
                let above = self.producer(self.argument(*edge, *port));
                *port += 1;
                if !std::mem::replace(&mut met[above as usize], true) {
                    path.push((above, 0));
                }
            }
        }
        order
    }
}
