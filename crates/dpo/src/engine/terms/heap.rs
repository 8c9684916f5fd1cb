//! The edges that are in normal form, with a count of their uses.
//!
//! A *cell* is an edge and its one result: the kind, the count, and the cell of each argument.

use crate::engine::sieve::Subject;
use crate::engine::store::{Kind, NONE};

/// The cell in which an edge is matched before it is stored.
pub(super) const CANDIDATE: u32 = 0;

/// The words of a cell before its arguments.
const HEAD: usize = 2;

#[derive(Clone, Debug)]
pub(super) struct Heap {
    words: Vec<u32>,
    /// The arity of each kind.
    arities: Vec<u32>,
    /// The first free cell of each arity. Its count is the next.
    free: Vec<u32>,
    /// The first cell after the candidate.
    first: usize,
    dying: Vec<u32>,
}

/// What a release has freed.
#[derive(Clone, Copy, Default)]
pub(super) struct Freed {
    pub(super) edges: usize,
    pub(super) ports: usize,
}

impl Heap {
    pub(super) fn new(kinds: &[Kind]) -> Self {
        let arities: Vec<u32> = kinds.iter().map(|kind| kind.arity).collect();
        let widest = arities.iter().max().map_or(0, |&arity| arity as usize);
        let (first, free) = (HEAD + widest, vec![NONE; widest + 1]);
        Self { words: vec![0; first], arities, free, first, dying: Vec::new() }
    }

    /// Its size in words, which bounds the cells' numbers.
    pub(super) fn size(&self) -> usize {
        self.words.len()
    }

    /// A cell that outlives its `uses`.
    pub(super) fn add_input(&mut self, kind: u32, uses: u32) -> u32 {
        let cell = self.add(kind, &[], &[]);
        self.hold(cell, uses);
        cell
    }

    /// A cell with one use, which takes over one use of each argument. Those are among `values`.
    #[inline(always)]
    pub(super) fn add(&mut self, kind: u32, arguments: &[u32], values: &[u32]) -> u32 {
        let arity = arguments.len();
        let mut cell = self.free[arity] as usize;
        if cell == NONE as usize {
            cell = self.grow(arity);
        }
        let words = &mut self.words[cell..cell + HEAD + arity];
        self.free[arity] = words[1];
        (words[0], words[1]) = (kind, 1);
        write(&mut words[HEAD..], arguments, values);
        cell as u32
    }

    #[inline(never)]
    fn grow(&mut self, arity: usize) -> usize {
        let cell = self.words.len();
        self.words.resize(cell + HEAD + arity, NONE);
        cell
    }

    #[inline(always)]
    pub(super) fn propose(&mut self, arguments: &[u32], values: &[u32]) {
        write(&mut self.words[HEAD..HEAD + arguments.len()], arguments, values);
    }

    #[inline(always)]
    pub(super) fn hold(&mut self, cell: u32, uses: u32) {
        self.words[cell as usize + 1] += uses;
    }

    /// Gives up one use of `cell`, and frees all that has none left.
    #[inline(always)]
    pub(super) fn release(&mut self, mut cell: u32, freed: &mut Freed) {
        let words = &mut self.words[..];
        loop {
            let at = cell as usize;
            words[at + 1] -= 1;
            if words[at + 1] == 0 {
                let arity = self.arities[words[at] as usize] as usize;
                words[at + 1] = std::mem::replace(&mut self.free[arity], cell);
                (freed.edges, freed.ports) = (freed.edges + 1, freed.ports + arity);
                if arity > 0 {
                    (1..arity).for_each(|port| self.dying.push(words[at + HEAD + port]));
                    cell = words[at + HEAD];
                    continue;
                }
            }
            let Some(next) = self.dying.pop() else { return };
            cell = next;
        }
    }

    pub(super) fn arguments(&self, cell: u32) -> &[u32] {
        let arity = self.arities[self.kind_number(cell) as usize] as usize;
        &self.words[cell as usize + HEAD..][..arity]
    }

    /// The cells that are in use, in the order of their numbers.
    pub(super) fn cells(&self) -> impl Iterator<Item = u32> {
        let mut is_free: Vec<bool> = vec![false; self.words.len()];
        for mut cell in self.free.iter().copied() {
            while cell != NONE {
                is_free[cell as usize] = true;
                cell = self.words[cell as usize + 1];
            }
        }
        let within = |cell: usize| (cell < self.words.len()).then_some(cell as u32);
        let next = move |&cell: &u32| within(cell as usize + HEAD + self.arguments(cell).len());
        std::iter::successors(within(self.first), next).filter(move |&cell| !is_free[cell as usize])
    }
}

/// Most edges have an argument or two, for which a loop costs more than the copying.
#[inline(always)]
fn write(words: &mut [u32], arguments: &[u32], values: &[u32]) {
    let value = |at: u32| values[at as usize];
    match (words, arguments) {
        ([only], &[at]) => *only = value(at),
        ([first, second], &[left, right]) => (*first, *second) = (value(left), value(right)),
        (words, _) => words.iter_mut().zip(arguments).for_each(|(word, &at)| *word = value(at)),
    }
}

impl Subject for Heap {
    #[inline(always)]
    fn argument(&self, cell: u32, port: u32) -> u32 {
        self.words[cell as usize + HEAD + port as usize]
    }

    #[inline(always)]
    fn producer(&self, cell: u32) -> u32 {
        cell
    }

    #[inline(always)]
    fn kind_number(&self, cell: u32) -> u32 {
        self.words[cell as usize]
    }

    /// Only computed rules ask, and they are not for terms.
    fn shape(&self, _: u32) -> u32 {
        NONE
    }
}
