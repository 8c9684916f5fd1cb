//! The evidence for a no, its checker, and the search for it.

use std::fmt;

use dpo::{Context, Redex, Rule};
use itertools::Itertools;
use termgraph::{Label, Symbol, TermGraph};

use crate::analysis::{
    Budget, Graphs, Head, Reach, System, Term, Terms, has_laws, is_plain, successor,
};
use crate::critical_pairs::{Gluings, Side};
use crate::{Reduction, Subject};

/// One or more steps that can be repeated for ever.
///
/// They lead from a graph `A` back to `A`, or to `top ; (A ⊗ id) ; bottom`. On graphs the second is
/// enough only if the steps are plain and no operation in them has a declared law: a context can
/// turn a discardable edge into garbage. On terms it says that the result holds an instance of `A`.
#[derive(Clone, Debug)]
#[doc(alias("cycle", "non-termination"))]
pub struct Loop<L: Label = Symbol> {
    subject: Subject,
    reduction: Reduction<L>,
    context: Option<Box<Context<L>>>,
}

impl<L: Label> Loop<L> {
    /// The checker: `None` unless `reduction` is a loop.
    fn new(subject: Subject, reduction: Reduction<L>) -> Option<Self> {
        let (start, end) = (reduction.start(), reduction.end());
        reduction.steps().first()?;
        if subject.identifies(start, end) {
            return Some(Self { subject, reduction, context: None });
        }
        let ignores_context = |step: &Redex<L>| {
            is_plain(step.rule())
                && !has_laws(step.graph())
                && !step.rule().right().is_some_and(has_laws)
        };
        (subject == Subject::Terms || reduction.steps().iter().all(ignores_context))
            .then_some(())?;
        let again = Rule::new("", start.clone(), start.clone()).ok()?.redexes(end).next()?;
        let context = Context::clone(&*again.largest_context().ok()?);
        Some(Self { subject, reduction, context: Some(Box::new(context)) })
    }

    /// What it is about. A loop of terms need not be one of graphs.
    pub fn subject(&self) -> Subject {
        self.subject
    }

    /// The steps.
    pub fn reduction(&self) -> &Reduction<L> {
        &self.reduction
    }

    /// The context in which the end holds the start, unless the two are the same.
    pub fn context(&self) -> Option<&Context<L>> {
        self.context.as_deref()
    }
}

impl<L: Label> fmt::Display for Loop<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let relation = if self.context.is_some() { "holds" } else { "is" };
        write!(f, "{}\nThe last {relation} the first again.", self.reduction)
    }
}

pub(super) fn find<L: Label>(
    rules: &[Rule<L>],
    subject: Subject,
    budget: &mut Budget,
) -> Option<Loop<L>> {
    let share = budget.work() / 10;
    match subject {
        Subject::Graphs => {
            let starts = budget.within(share, |part| graph_starts(rules, part));
            search(&mut Graphs::new(rules), &starts, budget)
        }
        Subject::Terms => {
            let mut terms = Terms::new(rules).ok()?;
            let starts = budget.within(share, |part| term_starts(&mut terms, part));
            search(&mut terms, &starts, budget)
        }
    }
}

/// Looks a little from each start, and then further.
fn search<L: Label, S: System<L>>(
    system: &mut S,
    starts: &[S::State],
    budget: &mut Budget,
) -> Option<Loop<L>> {
    let mut from = |start: &S::State, budget: &mut Budget| {
        let mut reach = Reach::new(start);
        loop {
            let (state, successors) = reach.expand(system, budget)?;
            let path = reach.path(&state);
            for (next, earlier) in successors.iter().cartesian_product(0..path.len()) {
                budget.spend(1)?;
                if system.recurs(&path[earlier], next, budget) {
                    let cycle = [&path[earlier..], std::slice::from_ref(next)].concat();
                    return Loop::new(S::SUBJECT, system.reduction(&cycle[0], &cycle)?);
                }
            }
        }
    };
    // A large start needs more to take even one step.
    let tries = [60, 600, 6_000, 60_000].into_iter().cartesian_product(starts);
    tries.into_iter().find_map(|(work, start)| budget.within(work, |part| from(start, part)))
}

/// The left sides, the graphs in which a right side overlaps a left side, and what rewrites to those.
fn graph_starts<L: Label>(rules: &[Rule<L>], budget: &mut Budget) -> Vec<TermGraph<L>> {
    let mut starts: Vec<TermGraph<L>> = rules.iter().map(|rule| rule.left().clone()).collect();
    let lefts = starts.iter().map(Side::new).collect_vec();
    for (rule, right) in rules.iter().filter_map(|rule| Some((rule, rule.right()?))) {
        let (side, back) = (Side::new(right), Rule::new("", right.clone(), rule.left().clone()));
        let overlaps = lefts.iter().flat_map(|left| Gluings::new(&side, left));
        let work = 2 + right.edge_count() + rule.left().edge_count();
        for overlap in overlaps.take_while(|_| budget.spend(work).is_some()).flatten() {
            let [matching, _] = overlap.matchings;
            let redex = back
                .iter()
                .find_map(|back| Redex::new(back, &overlap.graph, matching.clone()).ok());
            starts.extend(redex.as_ref().and_then(successor));
            starts.push(overlap.graph);
        }
    }
    starts.iter().map(|start| start.without_garbage(L::is_discardable)).unique().collect()
}

/// The left sides, made more and more specific so that further steps can follow.
fn term_starts<L: Label>(terms: &mut Terms<L>, budget: &mut Budget) -> Vec<Term> {
    // In each, the first term rewrites to the second.
    let mut chains: Vec<[Term; 2]> = terms.sides.clone();
    chains.extend(budget.within(budget.work() / 4, |part| terms.with_repeated_redexes(part)));
    let mut next: usize = 0;
    while let Some(&chain) = chains.get(next).filter(|_| !budget.is_spent()) {
        next += 1;
        for sides in terms.sides.clone() {
            extend(terms, chain, sides, &mut chains, budget);
        }
    }
    chains.into_iter().map(|[start, _]| start).unique().collect()
}

/// Adds the chains in which a step by `sides` overlaps the end of this one.
fn extend<L: Label>(
    terms: &mut Terms<L>,
    [start, end]: [Term; 2],
    sides: [Term; 2],
    chains: &mut Vec<[Term; 2]>,
    budget: &mut Budget,
) -> Option<()> {
    let bank = &mut terms.bank;
    let work = 4 + (bank.size(end) + bank.size(sides[0])) / 4;
    budget.spend(work)?;
    let offset = bank.variables(start).max().map_or(0, |last| last + 1);
    let (left, right) = (bank.shift(sides[0], offset)?, bank.shift(sides[1], offset)?);
    for (is_inside, whole, other) in [(true, end, left), (false, left, end)] {
        let parts = bank.subterms(whole).enumerate().skip(usize::from(!is_inside));
        let parts = parts.filter(|&(_, part)| bank.head(part) == bank.head(other));
        for (place, part) in parts.collect_vec() {
            budget.spend(work)?;
            let (Head::Operation(_), Some(values)) = (bank.head(part), bank.unify(part, other)?)
            else {
                continue;
            };
            let [from, to] = match is_inside {
                true => [start, bank.replace(end, place, right)?],
                false => [bank.replace(left, place, start)?, right],
            };
            chains.push([bank.substitute(from, &values)?, bank.substitute(to, &values)?]);
        }
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use termgraph::Signature;

    use super::*;

    /// `f => let (p, q) = f; (k, p)`, once.
    fn is_loop(signature: Signature<termgraph::Sort>) -> bool {
        let (f, k) = (Symbol::new("f", signature), Symbol::new("k", (0, 1)));
        let right = TermGraph::build(0, |g, []| {
            let [p, _] = g.apply_many(f.clone(), [])?;
            Ok([g.apply(k, [])?, p])
        });
        let rule = Rule::new("r", TermGraph::generator(f), right.unwrap()).unwrap();
        let steps = rule.redexes(rule.left()).collect();
        let reduction = Reduction::new(Subject::Graphs, rule.left().clone(), steps).unwrap();
        Loop::new(Subject::Graphs, reduction).is_some()
    }

    #[test]
    fn a_loop_in_a_context_needs_operations_without_laws() {
        assert!(is_loop(Signature::new(0, 2)));
        assert!(!is_loop(Signature::new(0, 2).discardable()));
    }
}
