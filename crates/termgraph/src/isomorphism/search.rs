//! The search for an isomorphism of the garbage.
//!
//! The unpaired edges fall into *pieces* that share no unpaired node. Isomorphism of pieces is an
//! equivalence, so a piece may keep the first partner that fits. Within a piece one edge is paired
//! by trial, and the rest falls into pieces again.

use itertools::Itertools;

use super::colours::{Colours, mix};
use super::pairing::{Pairing, Side};
use crate::{EdgeId, Incidence, Label, NodeId};

/// Connected unpaired edges with their colours, in dependency order, and a hash of the colours.
#[derive(Default)]
struct Piece {
    hash: u64,
    edges: Vec<(EdgeId, u64)>,
}

/// Two lists of pieces to pair off. The last of the first list is being tried.
struct Frame {
    pieces: [Vec<Piece>; 2],
    /// The edge of our piece that is paired by trial.
    pivot: (EdgeId, u64),
    /// Their piece on trial, counted from the end, and the next edge in it to try.
    partner: usize,
    next: usize,
    /// The length of the trail before the trial.
    mark: usize,
}

struct Search<'p, 'a, L: Label> {
    pairing: &'p mut Pairing<'a, L>,
    incidence: [Incidence; 2],
    colours: [Colours; 2],
    /// The latest colour of each edge.
    latest: [Vec<u64>; 2],
    /// The piece of each edge, while pieces are being found.
    places: Vec<u32>,
}

/// Extends `pairing` to all edges, if that can be done.
pub(super) fn pair_garbage<L: Label>(pairing: &mut Pairing<'_, L>) -> bool {
    let graphs = [pairing.sides[0].graph, pairing.sides[1].graph];
    let count = graphs[0].edge_count();
    if pairing.trail.len() == count {
        return true;
    }
    let mut search = Search {
        pairing,
        incidence: graphs.map(Incidence::new),
        colours: graphs.map(Colours::new),
        latest: [vec![0; count], vec![0; count]],
        places: vec![0; count],
    };
    let all = || (0..count).map(EdgeId::new);
    let mut stack: Vec<Frame> = search.split([all(), all()]).into_iter().collect();
    while let Some(frame) = stack.last_mut() {
        if frame.pieces[0].is_empty() {
            stack.pop();
            let Some(parent) = stack.last_mut() else { return true };
            parent.accept(search.pairing.trail.len());
        } else if let Some(inner) = search.next_trial(frame) {
            stack.push(inner);
        } else {
            stack.pop();
        }
    }
    false
}

impl Frame {
    /// Starts on the last piece, at the last edge of its rarest colour.
    fn start(&mut self, mark: usize) {
        (self.partner, self.next, self.mark) = (0, 0, mark);
        let Some(piece) = self.pieces[0].last() else { return };
        let counts = piece.edges.iter().map(|&(_, colour)| colour).counts();
        let rarest = piece.edges.iter().rev().min_by_key(|(_, colour)| counts[colour]);
        self.pivot = rarest.copied().unwrap_or(self.pivot);
    }

    /// The trial worked: its two pieces are done.
    fn accept(&mut self, mark: usize) {
        self.pieces[0].pop();
        self.pieces[1].swap_remove(self.pieces[1].len() - 1 - self.partner);
        self.start(mark);
    }
}

impl<L: Label> Search<'_, '_, L> {
    /// Undoes the frame's last trial and makes its next, if it has one left.
    fn next_trial(&mut self, frame: &mut Frame) -> Option<Frame> {
        let ours = frame.pieces[0].last()?;
        loop {
            self.pairing.undo(frame.mark);
            let theirs = frame.pieces[1].iter().nth_back(frame.partner);
            let theirs = theirs.filter(|piece| piece.hash == ours.hash)?;
            let Some(&(edge, colour)) = theirs.edges.get(frame.next) else {
                (frame.partner, frame.next) = (frame.partner + 1, 0);
                continue;
            };
            frame.next += 1;
            if colour != frame.pivot.1 {
                continue;
            }
            for (latest, piece) in self.latest.iter_mut().zip([ours, theirs]) {
                piece.edges.iter().for_each(|&(edge, colour)| latest[edge.index()] = colour);
            }
            let rest = [ours, theirs].map(|piece| piece.edges.iter().map(|&(edge, _)| edge));
            if self.pairing.pair([frame.pivot.0, edge])
                && self.pair_only_users(frame.mark)
                && let Some(inner) = self.split(rest)
            {
                return Some(inner);
            }
        }
    }

    /// Pairs each edge that is alone in reading a newly paired node as it does, and so on from
    /// there. This walks round a ring of garbage in one pass, where colours would take many.
    fn pair_only_users(&mut self, mut done: usize) -> bool {
        while let Some(&edge) = self.pairing.trail.get(done) {
            done += 1;
            for &node in self.pairing.sides[0].graph.body.edge(edge.index()).results() {
                let nodes = [node, self.pairing.sides[0].nodes[node.index()]];
                let users = [0, 1].map(|side| self.users_by_role(side, nodes[side]));
                if !self.pair_unique(users) {
                    return false;
                }
            }
        }
        true
    }

    fn users_by_role(&self, side: usize, node: NodeId) -> Vec<(u64, EdgeId)> {
        let Side { graph, edges, .. } = &self.pairing.sides[side];
        let users = self.incidence[side].users(node).iter().dedup();
        let role = |&user: &EdgeId| {
            let port = graph.body.edge(user.index()).arguments().iter().position(|&n| n == node);
            (mix(self.latest[side][user.index()], port.unwrap_or(0) as u64), user)
        };
        users.filter(|user| edges[user.index()] == EdgeId::NONE).map(role).collect()
    }

    /// Checks that both sides have the same keys, and pairs the edges whose key is unique.
    fn pair_unique(&mut self, mut keyed: [Vec<(u64, EdgeId)>; 2]) -> bool {
        keyed.iter_mut().for_each(|side| side.sort_unstable());
        let [ours, theirs] = keyed.each_ref().map(|side| side.chunk_by(|a, b| a.0 == b.0));
        keyed[0].len() == keyed[1].len()
            && ours.zip(theirs).all(|groups| match groups {
                ([(key, e)], [(other, f)]) => key == other && self.pairing.pair([*e, *f]),
                (ours, theirs) => (ours[0].0, ours.len()) == (theirs[0].0, theirs.len()),
            })
    }

    /// Colours what is unpaired of these edges, pairs what that forces, and splits the rest.
    fn split(&mut self, edges: [impl Iterator<Item = EdgeId>; 2]) -> Option<Frame> {
        let mut edges: [Vec<EdgeId>; 2] = edges.map(Iterator::collect);
        let mut keyed: [Vec<(u64, EdgeId)>; 2] = Default::default();
        for (side, Side { graph, nodes, edges: partners, .. }) in
            self.pairing.sides.iter().enumerate()
        {
            edges[side].retain(|edge| partners[edge.index()] == EdgeId::NONE);
            // A paired node goes by its id in the first graph.
            let name = |node: NodeId| {
                let partner = nodes[node.index()];
                (partner != NodeId::NONE).then_some([node, partner][side])
            };
            let colours = self.colours[side].refine(graph, &edges[side], name);
            keyed[side] = colours.into_iter().zip(edges[side].iter().copied()).collect();
            keyed[side].iter().for_each(|&(colour, edge)| self.latest[side][edge.index()] = colour);
        }
        let mark = self.pairing.trail.len();
        if !(self.pair_unique(keyed) && self.pair_only_users(mark)) {
            return None;
        }
        let pieces = [0, 1].map(|side| self.pieces(side, &edges[side]));
        let [ours, theirs] = pieces.each_ref().map(|side| side.iter().map(|piece| piece.hash));
        if !ours.eq(theirs) {
            return None;
        }
        let mut frame = Frame { pieces, pivot: (EdgeId::NONE, 0), partner: 0, next: 0, mark };
        frame.start(self.pairing.trail.len());
        Some(frame)
    }

    /// The pieces that the unpaired ones among `edges` form, sorted by their hashes.
    fn pieces(&mut self, side: usize, edges: &[EdgeId]) -> Vec<Piece> {
        let Side { graph, nodes, edges: partners, producers } = &self.pairing.sides[side];
        let unpaired = || edges.iter().copied().filter(|e| partners[e.index()] == EdgeId::NONE);
        unpaired().for_each(|edge| self.places[edge.index()] = u32::MAX);
        let mut pieces: Vec<Piece> = Vec::new();
        let mut stack: Vec<EdgeId> = Vec::new();
        for start in unpaired() {
            if self.places[start.index()] == u32::MAX {
                stack.push(start);
                pieces.push(Piece::default());
            }
            while let Some(edge) = stack.pop() {
                if self.places[edge.index()] == u32::MAX {
                    self.places[edge.index()] = pieces.len() as u32 - 1;
                    let edge = graph.body.edge(edge.index());
                    let open = edge.arguments().iter().filter(|n| nodes[n.index()] == NodeId::NONE);
                    stack.extend(open.map(|node| producers[node.index()]));
                    stack
                        .extend(edge.results().iter().flat_map(|&n| self.incidence[side].users(n)));
                }
            }
            let (piece, colour) = (
                &mut pieces[self.places[start.index()] as usize],
                self.latest[side][start.index()],
            );
            piece.edges.push((start, colour));
            // Paired arguments count by name: they may have been paired since the colouring.
            let arguments = graph.body.edge(start.index()).arguments().iter();
            let names = arguments.map(|&node| match nodes[node.index()] {
                NodeId::NONE => u64::MAX,
                partner => [node, partner][side].index() as u64,
            });
            piece.hash = piece.hash.wrapping_add(names.fold(colour, mix));
        }
        pieces.sort_by_key(|piece| piece.hash);
        pieces
    }
}
