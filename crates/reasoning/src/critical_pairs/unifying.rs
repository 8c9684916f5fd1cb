//! The overlaps of rules on terms.

use dpo::Redex;
use termgraph::Label;

use crate::analysis::{Term, Terms};
use crate::{CriticalPair, Undecided};

/// A critical pair of terms. In each array, the outer step comes first.
#[derive(Clone, Copy)]
pub(crate) struct TermPair {
    rules: [usize; 2],
    /// Where the inner step is, among the subterms of the overlap. The root is 0.
    pub(crate) place: usize,
    pub(crate) overlap: Term,
    pub(crate) results: [Term; 2],
}

/// How far the search for overlaps has come.
#[derive(Default)]
pub(crate) struct Unifications {
    outer: usize,
    /// The place in the outer left side, and the number of inner rules that were tried there.
    place: usize,
    tried: usize,
}

impl Unifications {
    /// Tries one more overlap, and gives `Some(None)` if it is none.
    pub(crate) fn next<L: Label>(
        &mut self,
        terms: &mut Terms<L>,
    ) -> Option<Option<Result<TermPair, Undecided<L>>>> {
        let [left, _] = *terms.sides.get(self.outer)?;
        let Some(part) = terms.bank.subterms(left).nth(self.place) else {
            *self = Self { outer: self.outer + 1, place: 0, tried: 0 };
            return Some(None);
        };
        let Some(&inner) = terms.rules_for(part).get(self.tried) else {
            (self.place, self.tried) = (self.place + 1, 0);
            return Some(None);
        };
        self.tried += 1;
        if self.place == 0 && inner <= self.outer {
            return Some(None);
        }
        let pair = self.unify(terms, part, inner);
        Some(pair.ok_or_else(|| Undecided::TooLarge(terms.rules[self.outer].clone())).transpose())
    }

    /// `None` if a term is too large.
    fn unify<L: Label>(
        &self,
        terms: &mut Terms<L>,
        part: Term,
        inner: usize,
    ) -> Option<Option<TermPair>> {
        let (bank, [left, right]) = (&mut terms.bank, terms.sides[self.outer]);
        let offset = terms.rules[self.outer].left().inputs().len();
        let [from, to] = terms.sides[inner].map(|side| bank.shift(side, offset));
        let Some(values) = bank.unify(part, from?)? else { return Some(None) };
        let rewritten = bank.replace(left, self.place, to?)?;
        let [overlap, outer_result, inner_result] =
            [left, right, rewritten].map(|term| bank.substitute(term, &values));

        // Substituting moves the places to the right of a variable, so follow the path again.
        let (mut place, mut at) = (0, (left, overlap?, self.place));
        while let Some((port, rest)) = bank.towards(at.0, at.2) {
            let arguments = bank.arguments(at.1);
            place += 1 + arguments[..port].iter().map(|&term| bank.size(term)).sum::<usize>();
            at = (bank.arguments(at.0)[port], arguments[port], rest);
        }
        let (rules, results) = ([self.outer, inner], [outer_result?, inner_result?]);
        Some(Some(TermPair { rules, place, overlap: overlap?, results }))
    }
}

impl TermPair {
    pub(crate) fn to_graphs<L: Label>(
        self,
        terms: &Terms<L>,
    ) -> Result<CriticalPair<L>, Undecided<L>> {
        let [outer, inner] = self.rules.map(|rule| &terms.rules[rule]);
        let redexes = || -> Option<[Redex<L>; 2]> {
            let (graph, node) = terms.fold(self.overlap, self.overlap, self.place)?;
            let root = *graph.outputs().first()?;
            let unfolded = || Terms::redex_at(&terms.unfolded(self.rules[0])?, &graph, root);
            let first = Terms::redex_at(outer, &graph, root).or_else(unfolded)?;
            Some([first, Terms::redex_at(inner, &graph, node)?])
        };
        redexes().and_then(CriticalPair::new).ok_or_else(|| Undecided::TooLarge(outer.clone()))
    }
}
