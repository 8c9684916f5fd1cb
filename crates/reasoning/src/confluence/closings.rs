//! Huet's two criteria for terms, which need no termination.

use itertools::Itertools;
use termgraph::Label;

use super::survey::Survey;
use crate::Criterion;
use crate::analysis::{Budget, Reach, System, Term, Terms};

/// The work for closing one pair in one direction.
const WORK: u64 = 1_000;

/// Paths from two terms to one.
type Closing = [Vec<Term>; 2];

/// The criterion that the pairs meet, if any. They must be all pairs, and get its joins.
pub(super) fn criterion<L: Label>(
    survey: &mut Survey<'_, L, Terms<L>>,
    at_root: &[bool],
    budget: &mut Budget,
) -> Option<Criterion<L>> {
    let terms = &survey.system;
    let [is_left_linear, is_right_linear] = [0, 1]
        .map(|side| terms.sides.iter().all(|sides| terms.bank.variables(sides[side]).all_unique()));
    if !is_left_linear || survey.has_diverged() {
        return None;
    }
    if close_all(survey, |pair| at_root[pair], budget, in_parallel).is_some() {
        return Some(Criterion::ParallelClosed);
    }
    is_right_linear.then_some(())?;
    close_all(survey, |_| true, budget, strongly).map(|()| Criterion::StronglyClosed)
}

/// Closes each pair from its inner result to its outer one, and those that count in `both_orders`
/// the other way too.
fn close_all<L: Label>(
    survey: &mut Survey<'_, L, Terms<L>>,
    both_orders: impl Fn(usize) -> bool,
    budget: &mut Budget,
    close: fn(&mut Terms<L>, Term, Term, &mut Budget) -> Option<Closing>,
) -> Option<()> {
    let mut closings: Vec<(usize, Closing)> = Vec::new();
    for (pair, &(_, [outer, inner])) in survey.peaks.iter().enumerate() {
        budget.spend(1)?;
        if both_orders(pair) {
            closings.push((pair, close(&mut survey.system, outer, inner, budget)?));
        }
        let [from_inner, from_outer] = close(&mut survey.system, inner, outer, budget)?;
        closings.push((pair, [from_outer, from_inner]));
    }
    closings.iter().try_for_each(|(pair, [outer, inner])| {
        budget.spend(1)?;
        survey.join(*pair, [outer, inner])
    })
}

/// `from` becomes `to` by rewriting disjoint redexes, possibly none.
fn in_parallel<L: Label>(
    terms: &mut Terms<L>,
    from: Term,
    to: Term,
    _: &mut Budget,
) -> Option<Closing> {
    let mut path: Vec<Term> = vec![from];
    // From right to left, so that a step moves no place that is still to come.
    let mut open: Vec<(usize, Term, Term)> = vec![(0, from, to)];
    while let Some((mut place, s, t)) = open.pop() {
        if s == t {
            continue;
        } else if terms.contractions(s).contains(&t) {
            path.push(terms.bank.replace(*path.last()?, place, t)?);
            continue;
        }
        let bank = &terms.bank;
        (bank.head(s) == bank.head(t)).then_some(())?;
        for (&s, &t) in bank.arguments(s).iter().zip(&**bank.arguments(t)) {
            open.push((place + 1, s, t));
            place += bank.size(s);
        }
    }
    Some([path, vec![to]])
}

/// Some reduct of `from` is at most one step from `to`.
fn strongly<L: Label>(
    terms: &mut Terms<L>,
    from: Term,
    to: Term,
    budget: &mut Budget,
) -> Option<Closing> {
    budget.within(WORK, |budget| {
        let near = terms.successors(&to, usize::MAX, budget).unwrap_or_default();
        let mut reach = Reach::new(&from);
        loop {
            if let Some(&common) = [to].iter().chain(&near).find(|term| reach.contains(term)) {
                return Some([reach.path(&common), [to, common].into_iter().dedup().collect()]);
            }
            reach.expand(terms, budget)?;
        }
    })
}
