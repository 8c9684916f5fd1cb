//! The lexicographic path order: its definition, and the search for a precedence.

use std::cmp::Reverse;
use std::fmt;

use batsat::Lit;
use dpo::Rule;
use itertools::Itertools;
use rustc_hash::FxHashMap;
use termgraph::{Label, Symbol};

use super::circuit::{Circuit, Number};
use crate::analysis::{Bank, Budget, Head, Term, Terms};

/// A lexicographic path order on terms.
///
/// `f(s…) > t` holds if some `sᵢ ≥ t`. It also holds if `t = g(t…)`, `f(s…)` is above each `tⱼ`, and
/// either `f` precedes `g`, or they are the same and at the first arguments that differ `sᵢ > tᵢ`.
/// Rules whose left sides are above their right sides terminate, on terms and so on graphs.
#[derive(Clone, Debug)]
#[doc(alias = "LPO")]
pub struct PathOrder<L: Label = Symbol> {
    precedence: Vec<L>,
    /// The position of each operation there, and whether its last argument is compared first.
    ranks: FxHashMap<L, (usize, bool)>,
}

impl<L: Label> PathOrder<L> {
    /// The operations, from the greatest down.
    pub fn precedence(&self) -> &[L] {
        &self.precedence
    }

    /// Whether the arguments of this operation are compared from the last to the first.
    pub fn is_right_to_left(&self, label: &L) -> bool {
        self.ranks.get(label).is_some_and(|&(_, is_reversed)| is_reversed)
    }

    /// The checker: whether `rule` is one on terms, with its left side above its right side.
    pub(super) fn orients(&self, rule: &Rule<L>) -> bool {
        let Ok(terms) = Terms::new(std::slice::from_ref(rule)) else { return false };
        let ranks = terms.labels.iter().map(|label| self.ranks.get(label).copied());
        let [left, right] = terms.sides[0];
        ranks.collect::<Option<_>>().is_some_and(|ranks| {
            Comparison { bank: &terms.bank, ranks, known: FxHashMap::default() }
                .is_above(left, right)
        })
    }

    /// An order that orients all `rules`, if they are terms and the solver finds one.
    pub(super) fn find(rules: &[Rule<L>], budget: &mut Budget) -> Option<Self> {
        let terms = Terms::new(rules).ok()?;
        let mut circuit = Circuit::new(budget);
        let bits = terms.labels.len().next_power_of_two().ilog2() as usize;
        let ranks = terms.labels.iter().map(|_| (circuit.unknown(bits), circuit.flag())).collect();
        let mut search =
            Encoding { bank: &terms.bank, circuit, ranks, known: FxHashMap::default() };
        for &[left, right] in &terms.sides {
            let is_above = search.is_above(left, right, budget)?;
            search.circuit.require(&[is_above]);
        }
        let Encoding { mut circuit, ranks, .. } = search;
        circuit.solve(&[], 20_000, budget).then_some(())?;

        // Breaking a tie only makes the order larger.
        let sorted = terms.labels.iter().zip(&ranks);
        let sorted = sorted.sorted_by_key(|(_, (height, _))| Reverse(circuit.value(height)));
        let (precedence, ranks) = sorted
            .enumerate()
            .map(|(rank, (label, &(_, is_reversed)))| {
                let is_reversed =
                    circuit.holds(is_reversed) && label.signature().arguments().len() > 1;
                (label.clone(), (label.clone(), (rank, is_reversed)))
            })
            .unzip();
        Some(Self { precedence, ranks })
    }
}

/// The precedence.
impl<L: Label> fmt::Display for PathOrder<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let named = self.precedence.iter().map(|label| {
            label.name() + if self.is_right_to_left(label) { " (from the right)" } else { "" }
        });
        write!(f, "{}", named.format(" > "))
    }
}

/// The first and the last arguments in which two terms with one head differ.
fn differences(bank: &Bank, s: Term, t: Term) -> Option<[(Term, Term); 2]> {
    let pairs = bank.arguments(s).iter().copied().zip(bank.arguments(t).iter().copied());
    let mut different = pairs.filter(|(s, t)| s != t);
    let first = different.next()?;
    Some([first, different.next_back().unwrap_or(first)])
}

struct Comparison<'a> {
    bank: &'a Bank,
    ranks: Vec<(usize, bool)>,
    known: FxHashMap<(Term, Term), bool>,
}

impl Comparison<'_> {
    fn is_above(&mut self, s: Term, t: Term) -> bool {
        let bank = self.bank;
        let Head::Operation(f) = bank.head(s) else { return false };
        if let Some(&known) = self.known.get(&(s, t)) {
            return known;
        }
        let by_head = match bank.head(t) {
            Head::Operation(g) if f == g => differences(bank, s, t).is_some_and(|ends| {
                let (s, t) = ends[usize::from(self.ranks[f].1)];
                self.is_above(s, t)
            }),
            Head::Operation(g) => self.ranks[f].0 < self.ranks[g].0,
            Head::Variable(_) => false,
        };
        let is_above = by_head && bank.arguments(t).iter().all(|&part| self.is_above(s, part))
            || bank.arguments(s).iter().any(|&part| part == t || self.is_above(part, t));
        self.known.insert((s, t), is_above);
        is_above
    }
}

/// The same definition, for an unknown height and direction of each operation.
struct Encoding<'a> {
    bank: &'a Bank,
    circuit: Circuit,
    ranks: Vec<(Number, Lit)>,
    known: FxHashMap<(Term, Term), Lit>,
}

impl Encoding<'_> {
    fn is_above(&mut self, s: Term, t: Term, budget: &mut Budget) -> Option<Lit> {
        let (bank, never) = (self.bank, self.circuit.constant(false));
        let Head::Operation(f) = bank.head(s) else { return Some(never) };
        if let Some(&known) = self.known.get(&(s, t)) {
            return Some(known);
        }
        self.circuit.has_room(budget)?;
        let mut is_above = match (bank.head(t), differences(bank, s, t)) {
            (Head::Operation(g), Some([first, last])) if f == g => {
                let first = self.is_above(first.0, first.1, budget)?;
                let last = self.is_above(last.0, last.1, budget)?;
                let forwards = self.circuit.and(!self.ranks[f].1, first);
                let backwards = self.circuit.and(self.ranks[f].1, last);
                self.circuit.or(forwards, backwards)
            }
            (Head::Operation(g), _) if f != g => {
                self.circuit.exceeds(&self.ranks[f].0, &self.ranks[g].0)
            }
            _ => never,
        };
        for &part in &**bank.arguments(t) {
            let is_above_part = self.is_above(s, part, budget)?;
            is_above = self.circuit.and(is_above, is_above_part);
        }
        for &part in &**bank.arguments(s) {
            let by_part = if part == t { !never } else { self.is_above(part, t, budget)? };
            is_above = self.circuit.or(is_above, by_part);
        }
        self.known.insert((s, t), is_above);
        Some(is_above)
    }
}

#[cfg(test)]
mod tests {
    use termgraph::{Signature, TermGraph};

    use super::*;

    #[test]
    fn the_checker_refuses_the_wrong_direction_and_the_wrong_precedence() {
        let [m, n] = ["m", "n"].map(|name| Symbol::new(name, Signature::new(2, 1).pure()));
        let [mul, other] = [&m, &n].map(|label| TermGraph::generator(label.clone()));
        let id = || TermGraph::identity(1);
        let sides = [(mul.clone() * id()) >> mul.clone(), (id() * mul.clone()) >> mul.clone()];
        let [left, right] = sides;
        let rules =
            [Rule::new("assoc", left, right).unwrap(), Rule::new("mn", mul, other).unwrap()];
        let oriented = |of_m: (usize, bool)| {
            let ranks = FxHashMap::from_iter([(m.clone(), of_m), (n.clone(), (1, false))]);
            let order = PathOrder { precedence: Vec::new(), ranks };
            rules.each_ref().map(|rule| order.orients(rule))
        };
        assert_eq!(oriented((0, false)), [true, true]);
        assert_eq!(oriented((0, true)), [false, true]);
        assert_eq!(oriented((2, false)), [true, false]);
    }
}
