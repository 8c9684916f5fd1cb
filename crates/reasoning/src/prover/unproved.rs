//! What a search says when it gives up.

use std::fmt;

use itertools::{EitherOrBoth, Itertools};
use termgraph::{Label, Symbol, TermGraph};

use super::digest::{Terms, hash};

/// Why a [`Prover`](crate::Prover) gave up. None of these says that the graphs differ in meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Obstacle {
    /// It has tried [as many steps](crate::Prover::steps) as it may.
    StepLimit,
    /// It has built [as many edges](crate::Prover::edges) as it may.
    EdgeLimit,
    /// The [time](crate::Prover::time) is up.
    TimeLimit,
    /// It has tried every step that it can find. A proof may still pass through a value that
    /// neither graph holds.
    Exhausted,
    /// The two graphs have different inputs or outputs, so there is no equation to prove.
    Interfaces,
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::StepLimit => "the search stopped at the limit on steps",
            Self::EdgeLimit => "the search stopped at the limit on size",
            Self::TimeLimit => "the search stopped at the limit on time",
            Self::Exhausted => "the search ran out of steps to try",
            Self::Interfaces => "the graphs have different interfaces",
        })
    }
}

/// A link for which no proof was found. That does not make it false: only a
/// [semantics](crate::Equation::check) can show that.
#[derive(Clone)]
pub struct Unproved<L: Label = Symbol> {
    pub(super) link: usize,
    pub(super) obstacle: Obstacle,
    /// Some graphs that each end reached, its own first.
    pub(super) reached: [Vec<TermGraph<L>>; 2],
}

impl<L: Label> Unproved<L> {
    /// Which link of the chain, counted from 0, and from 1 in the message.
    pub fn link(&self) -> usize {
        self.link
    }

    /// What stopped the search.
    pub fn obstacle(&self) -> Obstacle {
        self.obstacle
    }

    /// A graph that equals the link's left end and one that equals its right end: of the smallest
    /// that the search reached, the two that differ in the fewest edges. What is missing is a proof
    /// between these, so they are the place to look for a waypoint or a lemma.
    pub fn closest(&self) -> [&TermGraph<L>; 2] {
        let features = |graph: &TermGraph<L>| -> Vec<u64> {
            let labels = graph.edges().map(|edge| hash(edge.label()));
            labels.chain(Terms::of(graph).edges).sorted_unstable().collect()
        };
        let [lefts, rights] =
            self.reached.each_ref().map(|graphs| graphs.iter().map(features).collect_vec());
        let distance = |&(left, right): &(usize, usize)| {
            let merged = lefts[left].iter().merge_join_by(&rights[right], Ord::cmp);
            let differences = merged.filter(|it| !matches!(it, EitherOrBoth::Both(..))).count();
            (differences, lefts[left].len() + rights[right].len())
        };
        let pairs = (0..lefts.len()).cartesian_product(0..rights.len());
        let (left, right) = pairs.min_by_key(distance).unwrap_or_default();
        [&self.reached[0][left], &self.reached[1][right]]
    }
}

impl<L: Label> fmt::Display for Unproved<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (link, [left, right]) = (self.link + 1, self.closest());
        write!(f, "link {link} is not proved: {}; ", self.obstacle)?;
        write!(f, "the closest graphs were {left} and {right}")
    }
}

impl<L: Label> fmt::Debug for Unproved<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl<L: Label> std::error::Error for Unproved<L> {}
