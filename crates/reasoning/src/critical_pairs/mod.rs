//! Critical pairs: the smallest graphs in which two steps get in each other's way.

mod gluing;
mod unifying;

use std::fmt;

use dpo::{Redex, Rule};
use itertools::Either;
use termgraph::{Label, Symbol, TermGraph};

pub(crate) use gluing::{Gluings, Side, glued_pairs};
pub(crate) use unifying::Unifications;

use crate::Undecided;
use crate::analysis::{Class, Terms, successor};

/// Two redexes that overlap in a graph with nothing else in it, and the result of each.
///
/// [`critical_pairs`] lists them.
#[derive(Clone, Debug)]
#[doc(alias("overlap", "superposition", "conflict"))]
pub struct CriticalPair<L: Label = Symbol> {
    redexes: [Redex<L>; 2],
    results: [TermGraph<L>; 2],
}

impl<L: Label> CriticalPair<L> {
    fn new(redexes: [Redex<L>; 2]) -> Option<Self> {
        Some(Self { results: [successor(&redexes[0])?, successor(&redexes[1])?], redexes })
    }

    /// The two left sides, glued.
    #[doc(alias = "peak")]
    pub fn overlap(&self) -> &TermGraph<L> {
        self.redexes[0].graph()
    }

    /// The two redexes in the overlap. For terms, the first is the outer one, and its rule has
    /// trees for its sides if sharing would keep it from matching.
    pub fn redexes(&self) -> &[Redex<L>; 2] {
        &self.redexes
    }

    /// What each redex rewrites the overlap to.
    pub fn results(&self) -> &[TermGraph<L>; 2] {
        &self.results
    }
}

/// The overlap, and below it each result with its rule and the edges that the rule matched.
impl<L: Label> fmt::Display for CriticalPair<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "   {}", self.overlap())?;
        self.redexes.iter().zip(&self.results).try_for_each(|(redex, result)| {
            let edges = itertools::join(redex.matching().edges(), ", ");
            write!(f, "\n=> {result}  by {} at {edges}", redex.rule().name())
        })
    }
}

/// The critical pairs of `rules`, lazily, each once and in a fixed order.
///
/// **Without declared laws**, a pair glues two left sides along at least one edge, so that the
/// result is a term graph in which both matches are redexes. The two rules may be the same. The
/// glued edges may lie in several pieces, and gluing may identify inputs. The outputs are all inner
/// nodes that are private to neither match.
///
/// **For [terms](crate::Subject::Terms)**, a pair unifies one left side with a subterm of another
/// that is no variable.
///
/// ```
/// use dpo::Rule;
/// use termgraph::{Symbol, TermGraph};
///
/// let [f, g] = ["f", "g"].map(|name| TermGraph::generator(Symbol::new(name, (1, 1))));
/// let rules = [Rule::new("twice", f.clone() >> f.clone(), g.clone())?];
/// let pairs: Vec<_> = reasoning::critical_pairs(&rules).collect::<Result<_, _>>()?;
///
/// assert_eq!(pairs.len(), 1);
/// assert_eq!(*pairs[0].overlap(), f.clone() >> f.clone() >> f.clone());
/// assert!(pairs[0].results().contains(&(f.clone() >> g.clone())));
/// assert!(pairs[0].results().contains(&(g >> f)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// Other rules have no critical pairs here, and the only item says which rule is in the way. An
/// overlap that is too large as a term is an error too.
pub fn critical_pairs<L: Label>(
    rules: &[Rule<L>],
) -> impl Iterator<Item = Result<CriticalPair<L>, Undecided<L>>> + use<L> {
    let pairs = Class::of(rules).and_then(|class| {
        Ok(match class {
            Class::WithoutLaws => Either::Left(glued_pairs(rules).flatten().map(Ok)),
            Class::Terms => {
                let (mut terms, mut overlaps) = (Terms::new(rules)?, Unifications::default());
                Either::Right(
                    std::iter::from_fn(move || {
                        let found = overlaps.next(&mut terms)?;
                        Some(found.map(|pair| pair?.to_graphs(&terms)))
                    })
                    .flatten(),
                )
            }
        })
    });
    pairs.map_or_else(|obstacle| Either::Left(std::iter::once(Err(obstacle))), Either::Right)
}
