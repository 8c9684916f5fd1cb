//! Confluence: whether the order of the steps can change a normal form.

mod closings;
mod divergence;
mod report;
mod survey;

use dpo::Rule;
use itertools::Itertools;
use termgraph::{Incidence, Label, NodeId, TermGraph};

pub use divergence::Divergence;
pub use report::{Confluence, ConfluenceReport, Criterion};

use crate::analysis::{Budget, Class, Graphs, Replica, System, Term, Terms, is_left_connected};
use crate::critical_pairs::{Unifications, glued_pairs};
use crate::{Measure, Termination, Undecided};
use survey::Survey;

pub(crate) fn decide<L: Label>(
    rules: &[Rule<L>],
    measures: &[Measure<L>],
    room: usize,
    budget: &mut Budget,
) -> ConfluenceReport<L> {
    match Class::of(rules) {
        Ok(Class::Terms) => match Terms::new(rules) {
            Ok(terms) => of_terms(Survey::new(terms, rules, room), measures, budget),
            Err(obstacle) => ConfluenceReport::of_large_terms(obstacle),
        },
        class => {
            let mut survey = Survey::new(Graphs::new(rules), rules, room);
            survey.gap = class.err();
            of_graphs(survey, measures, budget)
        }
    }
}

fn of_graphs<L: Label>(
    mut survey: Survey<'_, L, Graphs<L>>,
    measures: &[Measure<L>],
    budget: &mut Budget,
) -> ConfluenceReport<L> {
    let rules = survey.rules;
    let mut pairs = glued_pairs(rules);
    survey.list(budget, |_| {
        let with_states = |pair: crate::CriticalPair<L>| {
            Ok((pair.overlap().clone(), pair.results().clone(), pair))
        };
        Some(pairs.next()?.map(with_states))
    });
    let loose = || rules.iter().filter(|rule| !is_left_connected(rule));
    let obstacle = survey.gap.clone().or(loose().next().cloned().map(Undecided::NotLeftConnected));
    let outcome = obstacle.map_or_else(|| by_termination(&mut survey, measures, budget), Err);

    // Steps that share no edge can clash too, as when one deletes the node under an unused input.
    let beside = loose().flat_map(|one| {
        rules.iter().filter_map(|other| one.left().clone().tensor(other.left().clone()).ok())
    });
    let lefts = rules.iter().map(|rule| rule.left().clone()).chain(beside.take(1000));
    let starts: Vec<TermGraph<L>> = lefts
        .flat_map(|left| [without_unused_inputs(&left), Some(left)])
        .flatten()
        .map(|g| g.without_garbage(L::is_discardable))
        .unique()
        .collect();
    survey.conclude(outcome, &starts, budget)
}

/// Then an unused input of a rule has only the other nodes to land on.
fn without_unused_inputs<L: Label>(left: &TermGraph<L>) -> Option<TermGraph<L>> {
    let mut copy: Replica<L> = Replica::new(left.node_count());
    let incidence = Incidence::new(left);
    for input in left.inputs().iter().filter(|&&input| !incidence.users(input).is_empty()) {
        copy.input(input.index(), &left.sorts()[input.index()]);
    }
    left.edges().try_for_each(|edge| copy.edge(edge, NodeId::index))?;
    copy.finish(left.outputs())
}

fn of_terms<L: Label>(
    mut survey: Survey<'_, L, Terms<L>>,
    measures: &[Measure<L>],
    budget: &mut Budget,
) -> ConfluenceReport<L> {
    let (mut overlaps, mut at_root) = (Unifications::default(), Vec::new());
    survey.list(budget, |terms| {
        Some(overlaps.next(terms)?.map(|pair| {
            let pair = pair?;
            let graphs = pair.to_graphs(terms)?;
            at_root.push(pair.place == 0);
            Ok((pair.overlap, pair.results, graphs))
        }))
    });
    let outcome = match survey.gap.clone() {
        Some(gap) => Err(gap),
        None => closings::criterion(&mut survey, &at_root, budget)
            .map_or_else(|| by_termination(&mut survey, measures, budget), Ok),
    };
    // A rule that is not left-linear can diverge with no critical pair.
    let repeated = budget.within(10_000, |part| survey.system.with_repeated_redexes(part));
    let terms = &survey.system;
    let sides =
        terms.sides.iter().chain(&repeated).flatten().flat_map(|&side| terms.bank.subterms(side));
    let starts = sides.filter(|&term| !terms.rules_for(term).is_empty());
    let starts: Vec<Term> = starts.unique().collect();
    survey.conclude(outcome, &starts, budget)
}

/// Newman's lemma, for rules whose critical pairs are all listed and decide local confluence.
fn by_termination<L: Label, S: System<L>>(
    survey: &mut Survey<'_, L, S>,
    measures: &[Measure<L>],
    budget: &mut Budget,
) -> Result<Criterion<L>, Undecided<L>> {
    if survey.has_diverged() {
        return Err(Undecided::Limit);
    }
    let decide = |budget: &mut Budget| {
        crate::termination::decide(survey.rules, S::SUBJECT, measures, budget)
    };
    match budget.in_half_the_time(decide) {
        Termination::Yes(descent) => {
            survey.normalise_all(budget);
            survey.unjoined().map_or(Ok(Criterion::Terminating(descent)), Err)
        }
        Termination::No(found) => Err(Undecided::Loop(Box::new(found))),
        Termination::Unknown(obstacle) => Err(obstacle),
    }
}
