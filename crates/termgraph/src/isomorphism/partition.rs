//! The garbage in cells of edges that look alike, which are split as choices tell them apart.
//!
//! A cell holds equally many edges of each graph, and one with a single edge of each is a pair.
//! After a split only the neighbours of the smaller half are looked at, as in Hopcroft's
//! minimisation of automata, so a choice costs about as much as it changes.

use std::ops::Range;

use super::garbage::{Garbage, Ports, Vertex};

pub(super) struct Partition<'a> {
    garbage: &'a Garbage,
    /// The vertices of each graph, cell by cell. A cell has the same range in both.
    members: [Vec<Vertex>; 2],
    places: Vec<u32>,
    cell_of: Vec<u32>,
    cells: Vec<Cell>,
    /// The cells whose neighbours may not look alike any more.
    waiting: Vec<u32>,
    /// The swaps in `members`, oldest first: a vertex, and the place that it left.
    swaps: Vec<(Vertex, u32)>,
    /// The first graph's half of each new pair, for the search to take away.
    pub(super) paired: Vec<Vertex>,
    /// How many vertices and arcs have been looked at.
    pub(super) work: usize,
}

struct Cell {
    places: Range<usize>,
    /// The cell that it was split from.
    parent: u32,
    is_waiting: bool,
}

/// A state to come back to.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Mark {
    cells: usize,
    swaps: usize,
}

impl<'a> Partition<'a> {
    /// One cell, which holds everything.
    pub(super) fn new(garbage: &'a Garbage) -> Self {
        let half = (garbage.edges.len() / 2) as u32;
        Self {
            garbage,
            members: [(0..half).collect(), (half..2 * half).collect()],
            places: (0..half).chain(0..half).collect(),
            cell_of: vec![0; garbage.edges.len()],
            cells: vec![Cell { places: 0..half as usize, parent: 0, is_waiting: true }],
            waiting: vec![0],
            swaps: Vec::new(),
            paired: Vec::new(),
            work: 0,
        }
    }

    /// The vertices of the second graph in the cell of `vertex`. An undo restores their order.
    pub(super) fn candidates(&self, vertex: Vertex) -> &[Vertex] {
        &self.members[1][self.cells[self.cell_of[vertex as usize] as usize].places.clone()]
    }

    /// Whether the vertex has no partner yet.
    pub(super) fn is_open(&self, vertex: Vertex) -> bool {
        self.candidates(vertex).len() > 1
    }

    /// Splits the cells by the numbers that these vertices have, and then until any two vertices of
    /// a cell have like neighbours in every cell. It fails if the two graphs turn out to differ.
    pub(super) fn refine(&mut self, mut numbered: Vec<(u32, Vertex)>) -> bool {
        let mut holds = self.split_by(&mut numbered);
        let mut arcs: Vec<(Ports, Vertex)> = Vec::new();
        while let Some(cell) = self.waiting.pop() {
            let cell = &mut self.cells[cell as usize];
            cell.is_waiting = false;
            if !holds {
                continue;
            }
            arcs.clear();
            for &vertex in self.members.iter().flat_map(|side| &side[cell.places.clone()]) {
                arcs.extend(self.garbage.arcs(vertex));
            }
            self.work += 1 + arcs.len();
            arcs.sort_unstable();
            holds = arcs.chunk_by(|a, b| a.0 == b.0).all(|alike| {
                numbered.clear();
                numbered.extend(alike.chunk_by(|a, b| a == b).map(|to| (to.len() as u32, to[0].1)));
                self.split_by(&mut numbered)
            });
        }
        holds
    }

    fn split_by(&mut self, numbered: &mut [(u32, Vertex)]) -> bool {
        numbered.sort_unstable_by_key(|&(number, v)| (self.cell_of[v as usize], number));
        let mut rest: &[(u32, Vertex)] = numbered;
        while let Some(&(number, first)) = rest.first() {
            let cell = self.cell_of[first as usize];
            let is_alike =
                |&&(n, v): &&(u32, Vertex)| (n, self.cell_of[v as usize]) == (number, cell);
            let group;
            (group, rest) = rest.split_at(rest.iter().take_while(is_alike).count());
            if 2 * group.iter().filter(|&&(_, v)| self.side(v) == 0).count() != group.len() {
                return false;
            }
            if group.len() < 2 * self.cells[cell as usize].places.len() {
                self.split_off(cell, group);
            }
        }
        true
    }

    /// Makes a new cell of `group`, at the end of its old one.
    fn split_off(&mut self, parent: u32, group: &[(u32, Vertex)]) {
        let (Range { start, end }, new) =
            (self.cells[parent as usize].places.clone(), self.cells.len() as u32);
        let mut ends: [usize; 2] = [end; 2];
        for &(_, vertex) in group {
            let end = &mut ends[self.side(vertex)];
            *end -= 1;
            self.swaps.push((vertex, self.places[vertex as usize]));
            self.put(vertex, *end as u32);
            self.cell_of[vertex as usize] = new;
        }
        let middle = ends[0];
        self.cells[parent as usize].places.end = middle;
        self.cells.push(Cell { places: middle..end, parent, is_waiting: false });
        let takes_new = self.cells[parent as usize].is_waiting || end - middle <= middle - start;
        let next = if takes_new { new } else { parent };
        self.cells[next as usize].is_waiting = true;
        self.waiting.push(next);
        for half in [start..middle, middle..end].into_iter().filter(|half| half.len() == 1) {
            self.paired.push(self.members[0][half.start]);
        }
    }

    fn side(&self, vertex: Vertex) -> usize {
        usize::from(vertex as usize >= self.members[0].len())
    }

    /// Swaps `vertex` with the one at `place`.
    fn put(&mut self, vertex: Vertex, place: u32) {
        let side = self.side(vertex);
        let other = self.members[side][place as usize];
        self.members[side].swap(self.places[vertex as usize] as usize, place as usize);
        self.places.swap(vertex as usize, other as usize);
    }

    pub(super) fn mark(&self) -> Mark {
        Mark { cells: self.cells.len(), swaps: self.swaps.len() }
    }

    pub(super) fn undo(&mut self, mark: Mark) {
        while self.cells.len() > mark.cells
            && let Some(Cell { places, parent, .. }) = self.cells.pop()
        {
            self.cells[parent as usize].places.end = places.end;
            let members = self.members.iter().flat_map(|side| &side[places.clone()]);
            members.for_each(|&vertex| self.cell_of[vertex as usize] = parent);
        }
        while self.swaps.len() > mark.swaps
            && let Some((vertex, place)) = self.swaps.pop()
        {
            self.put(vertex, place);
        }
        self.paired.clear();
    }
}
