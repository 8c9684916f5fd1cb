//! Searching what a graph or a term rewrites to.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::Hash;

use dpo::Redex;
use rustc_hash::{FxHashMap, FxHashSet};
use termgraph::{Label, TermGraph};

use super::Budget;
use crate::{Reduction, Subject};

/// The memory that a graph takes beside its edges, in edges.
pub(crate) const OVERHEAD: usize = 16;

/// Rewriting, as a search sees it. Nothing that it says is trusted: what a search finds becomes a
/// [`Reduction`], which is checked.
pub(crate) trait System<L: Label> {
    /// A graph or a term.
    type State: Clone + Eq + Hash;

    const SUBJECT: Subject;

    /// The results of the first `most` steps from `state`. `None` if the budget ends first, or if
    /// there are steps but all lead to something too large.
    fn successors(
        &mut self,
        state: &Self::State,
        most: usize,
        budget: &mut Budget,
    ) -> Option<Vec<Self::State>>;

    fn size(&self, state: &Self::State) -> usize;

    /// The graph for `state`, with the interface of `origin`, which rewrites to it.
    fn graph(&self, origin: &Self::State, state: &Self::State) -> Option<TermGraph<L>>;

    /// A step between these two, with the interface of `origin`.
    fn redex(
        &mut self,
        origin: &Self::State,
        from: &Self::State,
        to: &Self::State,
    ) -> Option<Redex<L>>;

    /// Whether a reduction from `earlier` to `later` can be repeated for ever.
    fn recurs(&mut self, earlier: &Self::State, later: &Self::State, budget: &mut Budget) -> bool;

    /// The checked reduction along `path`, with the interface of `origin`.
    fn reduction(&mut self, origin: &Self::State, path: &[Self::State]) -> Option<Reduction<L>> {
        let steps = path.windows(2).map(|pair| self.redex(origin, &pair[0], &pair[1]));
        let steps: Vec<Redex<L>> = steps.collect::<Option<_>>()?;
        Reduction::new(Self::SUBJECT, self.graph(origin, path.first()?)?, steps)
    }
}

/// The path from `start` to a normal form that always takes the first step. `None` if it runs in a
/// circle, or if its states take more than `room`.
pub(crate) fn descend<L: Label, S: System<L>>(
    system: &mut S,
    start: &S::State,
    mut room: usize,
    budget: &mut Budget,
) -> Option<Vec<S::State>> {
    let mut path: Vec<S::State> = vec![start.clone()];
    let mut seen: FxHashSet<S::State> = FxHashSet::default();
    while let Some(next) = system.successors(path.last()?, 1, budget)?.pop() {
        room = room.checked_sub(system.size(&next) + OVERHEAD)?;
        seen.insert(next.clone()).then_some(())?;
        path.push(next);
    }
    Some(path)
}

/// The states that one state has been seen to reach. Small and near ones are expanded first.
pub(crate) struct Reach<T> {
    /// Each state, with the position of the one that it was first reached from, and its distance.
    states: Vec<(T, usize, usize)>,
    positions: FxHashMap<T, usize>,
    waiting: BinaryHeap<Reverse<(usize, usize)>>,
    normal_forms: Vec<T>,
}

impl<T: Clone + Eq + Hash> Reach<T> {
    pub(crate) fn new(start: &T) -> Self {
        Self {
            states: vec![(start.clone(), 0, 0)],
            positions: FxHashMap::from_iter([(start.clone(), 0)]),
            waiting: BinaryHeap::from([Reverse((0, 0))]),
            normal_forms: Vec::new(),
        }
    }

    /// Expands one state, and gives it with its successors. `None` if no state or budget is left.
    pub(crate) fn expand<L: Label, S: System<L, State = T>>(
        &mut self,
        system: &mut S,
        budget: &mut Budget,
    ) -> Option<(T, Vec<T>)> {
        budget.spend(1)?;
        let Reverse((_, position)) = self.waiting.pop()?;
        let (state, _, distance) = self.states[position].clone();
        let Some(successors) = system.successors(&state, usize::MAX, budget) else {
            return Some((state, Vec::new()));
        };
        if successors.is_empty() {
            self.normal_forms.push(state.clone());
        }
        for next in &successors {
            self.positions.entry(next.clone()).or_insert_with(|| {
                self.waiting.push(Reverse((system.size(next) + distance, self.states.len())));
                self.states.push((next.clone(), position, distance + 1));
                self.states.len() - 1
            });
        }
        Some((state, successors))
    }

    pub(crate) fn contains(&self, state: &T) -> bool {
        self.positions.contains_key(state)
    }

    pub(crate) fn normal_forms(&self) -> &[T] {
        &self.normal_forms
    }

    /// The states from the start to `state`, or none if that was not reached.
    pub(crate) fn path(&self, state: &T) -> Vec<T> {
        let before = |&position: &usize| (position > 0).then(|| self.states[position].1);
        let positions = std::iter::successors(self.positions.get(state).copied(), before);
        let mut path: Vec<T> = positions.map(|position| self.states[position].0.clone()).collect();
        path.reverse();
        path
    }
}
