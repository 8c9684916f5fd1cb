//! Logic and the arithmetic of small unknown numbers, as clauses for a SAT solver.

use std::time::Instant;

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, SolverOpts, lbool};
use rustc_hash::FxHashMap;

use crate::analysis::Budget;

/// A circuit with more gates than this is not worth solving.
const MOST_GATES: u32 = 300_000;

/// Sums and products are kept below two to this power.
const MOST_BITS: usize = 24;

/// A natural number, lowest bit first. With no bits it is 0.
pub(super) type Number = Vec<Lit>;

/// Stops the solver.
struct Patience {
    conflicts: u64,
    deadline: Option<Instant>,
}

impl Callbacks for Patience {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        self.conflicts = self.conflicts.saturating_sub(u64::from(kind == ClauseKind::Learnt));
    }

    fn stop(&self) -> bool {
        self.conflicts == 0 || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }
}

pub(super) struct Circuit {
    solver: Solver<Patience>,
    truth: Lit,
    conjunctions: FxHashMap<(Lit, Lit), Lit>,
    /// The value of each variable in the last solution.
    model: Vec<lbool>,
}

impl Circuit {
    pub(super) fn new(budget: &Budget) -> Self {
        let patience = Patience { conflicts: 0, deadline: budget.deadline() };
        let mut solver = Solver::new(SolverOpts::default(), patience);
        let truth = Lit::new(solver.new_var_default(), true);
        solver.add_clause_reuse(&mut vec![truth]);
        Self { solver, truth, conjunctions: FxHashMap::default(), model: Vec::new() }
    }

    /// `None` once it is too large, or the time is up.
    pub(super) fn has_room(&self, budget: &mut Budget) -> Option<()> {
        budget.spend(1).filter(|()| self.solver.num_vars() < MOST_GATES)
    }

    pub(super) fn constant(&self, value: bool) -> Lit {
        if value { self.truth } else { !self.truth }
    }

    pub(super) fn unknown(&mut self, bits: usize) -> Number {
        (0..bits).map(|_| self.flag()).collect()
    }

    pub(super) fn flag(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default(), true)
    }

    /// Demands that one of these holds.
    pub(super) fn require(&mut self, clause: &[Lit]) {
        self.solver.add_clause_reuse(&mut clause.to_vec());
    }

    pub(super) fn and(&mut self, a: Lit, b: Lit) -> Lit {
        let (a, b) = (a.min(b), a.max(b));
        // The constants have the lowest numbers.
        if a == self.truth || a == b {
            return b;
        } else if a == !self.truth || a == !b {
            return !self.truth;
        } else if let Some(&known) = self.conjunctions.get(&(a, b)) {
            return known;
        }
        let both = self.flag();
        [&[!both, a][..], &[!both, b], &[both, !a, !b]].into_iter().for_each(|c| self.require(c));
        self.conjunctions.insert((a, b), both);
        both
    }

    pub(super) fn or(&mut self, a: Lit, b: Lit) -> Lit {
        !self.and(!a, !b)
    }

    /// The sum of two bits, and the carry.
    fn half_adder(&mut self, a: Lit, b: Lit) -> (Lit, Lit) {
        let (either, both) = (self.or(a, b), self.and(a, b));
        (self.and(either, !both), both)
    }

    fn bits(&self, a: &[Lit], b: &[Lit]) -> Vec<(Lit, Lit)> {
        let bit = |number: &[Lit], at: usize| number.get(at).copied().unwrap_or(!self.truth);
        (0..a.len().max(b.len())).map(|at| (bit(a, at), bit(b, at))).collect()
    }

    pub(super) fn add(&mut self, a: &[Lit], b: &[Lit]) -> Number {
        let (mut sum, mut carry) = (Number::new(), !self.truth);
        for (a, b) in self.bits(a, b) {
            let (partial, first) = self.half_adder(a, b);
            let (bit, second) = self.half_adder(partial, carry);
            sum.push(bit);
            carry = self.or(first, second);
        }
        sum.push(carry);
        while let Some(top) =
            sum.last().copied().filter(|&b| b == !self.truth || sum.len() > MOST_BITS)
        {
            self.require(&[!top]);
            sum.pop();
        }
        sum
    }

    pub(super) fn multiply(&mut self, a: &[Lit], b: &[Lit]) -> Number {
        let mut product = Number::new();
        for (shift, &factor) in a.iter().enumerate() {
            let mut row: Number = vec![!self.truth; shift];
            row.extend(b.iter().map(|&bit| self.and(factor, bit)));
            product = self.add(&product, &row);
        }
        product
    }

    /// `a > b`.
    pub(super) fn exceeds(&mut self, a: &[Lit], b: &[Lit]) -> Lit {
        self.bits(a, b).into_iter().fold(!self.truth, |so_far, (a, b)| {
            let (above, not_below) = (self.and(a, !b), self.or(a, !b));
            let kept = self.and(not_below, so_far);
            self.or(above, kept)
        })
    }

    /// Whether it finds a solution in which all `assumed` hold, within so many conflicts.
    pub(super) fn solve(&mut self, assumed: &[Lit], conflicts: u64, budget: &mut Budget) -> bool {
        let gates = self.solver.num_vars() as usize;
        if budget.spend(gates / 64).is_none() {
            return false;
        }
        self.solver.cb_mut().conflicts = conflicts;
        let is_solved = self.solver.solve_limited(assumed) == lbool::TRUE;
        budget.spend((conflicts - self.solver.cb().conflicts) as usize * (8 + gates / 1024));
        if is_solved {
            self.model = self.solver.get_model().to_vec();
        }
        is_solved
    }

    /// Whether `bit` holds in the last solution.
    pub(super) fn holds(&self, bit: Lit) -> bool {
        self.model.get(bit.var().idx() as usize) == Some(&lbool::new(bit.sign()))
    }

    pub(super) fn value(&self, number: &[Lit]) -> u64 {
        number.iter().rev().fold(0, |value, &bit| 2 * value + u64::from(self.holds(bit)))
    }
}
