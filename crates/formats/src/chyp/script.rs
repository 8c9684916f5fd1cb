//! Running the tactics of a theorem. They only propose steps: the checker builds the proof.

use std::fmt;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use reasoning::{Equation, Proof, ProofError};
use termgraph::TermGraph;

use super::print::print;

/// How often `simp` rewrites one side, unless it has `+nobound`.
const MOST_REWRITES: usize = 1000;
/// What one tactic may hold in the contexts of its steps, even with `+nobound`.
const MOST_EDGES: usize = 20_000_000;

/// The proof that a Chyp file gives for a theorem. Its goal has two sides, 0 and 1.
#[derive(Debug)]
pub(crate) struct Script {
    /// The first is the left side.
    pub(super) terms: Vec<TermGraph>,
    /// Which of them is the right side.
    pub(super) right: usize,
    pub(super) moves: Vec<Move>,
    /// Where the two sides must have met.
    pub(super) last_line: usize,
    /// What the names of its file have before them.
    pub(super) prefix: String,
    pub(super) definitions: Arc<OnceLock<Vec<Equation>>>,
}

#[derive(Debug)]
pub(super) struct Move {
    pub(super) action: Action,
    pub(super) tactic: Tactic,
    pub(super) line: usize,
}

#[derive(Debug)]
pub(super) enum Action {
    /// Works on the whole goal.
    Apply,
    /// Replaces one side.
    Link { side: usize, target: Target },
}

#[derive(Debug)]
pub(super) enum Target {
    Term(usize),
    Side(usize),
    Hole,
}

#[derive(Debug)]
pub(super) enum Tactic {
    Refl,
    Rule(Cited),
    Simp(Simp),
}

#[derive(Debug)]
pub(super) struct Cited {
    pub(super) name: String,
    pub(super) is_reversed: bool,
}

#[derive(Debug)]
pub(super) struct Simp {
    pub(super) rules: Vec<Cited>,
    /// It unfolds this many of the first definitions.
    pub(super) definitions: usize,
    pub(super) is_bounded: bool,
}

impl Tactic {
    pub(super) fn names(&self) -> Vec<String> {
        match self {
            Self::Refl => Vec::new(),
            Self::Rule(rule) => vec![rule.name.clone()],
            Self::Simp(simp) => simp.rules.iter().map(|rule| rule.name.clone()).collect(),
        }
    }
}

/// Why a move fails.
struct Stuck(String);

impl From<ProofError> for Stuck {
    fn from(error: ProofError) -> Self {
        Self(error.to_string())
    }
}

impl Script {
    /// The proof, or the line at which it fails and why. `known` gives the rules and the theorems
    /// that are proved, and `time` holds for each move.
    pub(crate) fn prove(
        &self,
        known: &dyn Fn(&str) -> Option<Equation>,
        time: Option<Duration>,
    ) -> Result<Proof, (usize, String)> {
        let run = || {
            let deadline = time.and_then(|time| Instant::now().checked_add(time));
            Run { script: self, known, deadline, edges: 0 }
        };
        let mut goal = [0, self.right].map(|term| Proof::new(self.terms[term].clone()));
        for next in &self.moves {
            goal = run().perform(next, goal).map_err(|Stuck(why)| (next.line, why))?;
        }
        let joined = run().join(goal, "the proof ends before the two sides are the same");
        joined.map_err(|Stuck(why)| (self.last_line, why))
    }
}

/// One move, as it runs.
struct Run<'a> {
    script: &'a Script,
    known: &'a dyn Fn(&str) -> Option<Equation>,
    deadline: Option<Instant>,
    edges: usize,
}

/// A rule as `simp` uses it. If definitions were unfolded in it, it has a proof, whose steps stand
/// in for its own, so that a proof cites only what the files declare.
type Lemma = (Equation, Option<Proof>);

impl Run<'_> {
    /// Each side of the goal is a proof that leads from the theorem's side to where it is now.
    fn perform(&mut self, next: &Move, goal: [Proof; 2]) -> Result<[Proof; 2], Stuck> {
        let Action::Link { side, target } = &next.action else {
            return self.apply(&next.tactic, goal);
        };
        let from = goal[*side].right();
        let link = match *target {
            Target::Term(term) => self.link(&next.tactic, from, &self.script.terms[term])?,
            Target::Side(other) => self.link(&next.tactic, from, goal[other].right())?,
            Target::Hole => {
                let found = self.advance(&next.tactic, from)?;
                return Err(Stuck(format!("the `?` can be {}", self.show(found.right()))));
            }
        };
        let [left, right] = goal;
        Ok(if *side == 0 { [left.then(link)?, right] } else { [left, right.then(link)?] })
    }

    fn apply(&mut self, tactic: &Tactic, [left, right]: [Proof; 2]) -> Result<[Proof; 2], Stuck> {
        let step = match tactic {
            Tactic::Simp(simp) => return self.simplify(simp, [left, right]),
            Tactic::Refl => self.link(tactic, left.right(), right.right())?,
            // The step that closes the goal, if there is one, and otherwise the first.
            Tactic::Rule(rule) => Proof::by(&self.equation(rule)?, left.right(), right.right())
                .map_or_else(|| self.advance(tactic, left.right()), Ok)?,
        };
        Ok([left.then(step)?, right])
    }

    fn link(&mut self, tactic: &Tactic, from: &TermGraph, to: &TermGraph) -> Result<Proof, Stuck> {
        let ends = [from, to].map(|end| Proof::new(end.clone()));
        match tactic {
            Tactic::Refl => self.join(ends, "the two terms are different diagrams"),
            Tactic::Simp(simp) => {
                let simplified = self.simplify(simp, ends)?;
                self.join(simplified, "`simp` leads the two terms to different diagrams")
            }
            Tactic::Rule(rule) => {
                let equation = self.equation(rule)?;
                Proof::by(&equation, from, to).ok_or_else(|| {
                    let hint =
                        Proof::by(&equation, to, from).map_or("", |_| ", but one leads back");
                    let (from, to) = (self.show(from), self.show(to));
                    Stuck(format!("no step of {rule} was found from {from} to {to}{hint}"))
                })
            }
        }
    }

    /// Where the tactic leads when it has no term to aim at.
    fn advance(&mut self, tactic: &Tactic, from: &TermGraph) -> Result<Proof, Stuck> {
        let mut proof = Proof::new(from.clone());
        match tactic {
            Tactic::Refl => {}
            Tactic::Simp(simp) => [proof] = self.simplify(simp, [proof])?,
            Tactic::Rule(rule) => {
                let equation = self.equation(rule)?;
                let context = equation.contexts(from).next().ok_or_else(|| {
                    Stuck(format!("{rule} matches nowhere in {}", self.show(from)))
                })?;
                proof.apply(&equation, context)?;
            }
        }
        Ok(proof)
    }

    fn join(&self, [left, right]: [Proof; 2], otherwise: &str) -> Result<Proof, Stuck> {
        let ends = [left.right().clone(), right.right().clone()];
        left.then(right.reversed()).map_err(|_| {
            Stuck(format!("{otherwise}: {} and {}", self.show(&ends[0]), self.show(&ends[1])))
        })
    }

    fn simplify<const N: usize>(
        &mut self,
        simp: &Simp,
        mut sides: [Proof; N],
    ) -> Result<[Proof; N], Stuck> {
        let all = self.script.definitions.get().map_or(&[][..], Vec::as_slice);
        let mut lemmas: Vec<Lemma> =
            all.iter().take(simp.definitions).map(|rule| (rule.clone(), None)).collect();
        let most = if simp.is_bounded { MOST_REWRITES } else { usize::MAX };
        let mut rules: Vec<Equation> = Vec::new();
        for rule in &simp.rules {
            // A definition that is listed is unfolded in the other rules too.
            match self.equation(rule)? {
                rule if all.contains(&rule) => lemmas.push((rule, None)),
                rule => rules.push(rule),
            }
        }
        let definitions = lemmas.len();
        for rule in rules {
            let mut unfolded = Proof::new(rule.left().clone());
            self.normalise(&mut unfolded, &lemmas[..definitions], most)?;
            let whole = Proof::by(&rule, rule.left(), rule.right());
            lemmas.push(match whole.filter(|_| !unfolded.steps().is_empty()) {
                None => (rule, None),
                Some(whole) => {
                    let proof = unfolded.reversed().then(whole)?;
                    (proof.theorem(rule.name()), Some(proof))
                }
            });
        }
        sides.iter_mut().try_for_each(|side| self.normalise(side, &lemmas, most))?;
        Ok(sides)
    }

    /// Takes a step with each lemma in turn, until none applies or it has taken `most`.
    fn normalise(&mut self, proof: &mut Proof, lemmas: &[Lemma], most: usize) -> Result<(), Stuck> {
        let (mut taken, mut idle) = (0, 0);
        for (equation, steps) in lemmas.iter().cycle() {
            if taken == most || idle == lemmas.len() {
                break;
            } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
                return Err(Stuck("`simp` stopped at the limit on time".to_owned()));
            }
            let Some(context) = equation.contexts(proof.right()).next() else {
                idle += 1;
                continue;
            };
            (taken, idle) = (taken + 1, 0);
            let size =
                [proof.right(), equation.right()].map(|it| it.edge_count() + it.node_count());
            self.edges +=
                (64 + size[0] + size[1]) * steps.as_ref().map_or(1, |it| it.steps().len());
            if self.edges > MOST_EDGES {
                return Err(Stuck("`simp` stopped at the limit on size".to_owned()));
            }
            match steps {
                None => proof.apply(equation, context)?,
                Some(steps) => {
                    for step in steps.in_context(&context)?.steps() {
                        proof.apply(step.equation(), step.context().clone())?;
                    }
                }
            }
        }
        Ok(())
    }

    fn equation(&self, rule: &Cited) -> Result<Equation, Stuck> {
        let equation = (self.known)(&rule.name)
            .ok_or_else(|| Stuck(format!("it uses `{}`, which is not proved", rule.name)))?;
        Ok(if rule.is_reversed { equation.reversed() } else { equation })
    }

    fn show(&self, graph: &TermGraph) -> String {
        let too_large =
            || format!("a term of {} boxes, which is too long to print", graph.edge_count());
        print(graph, &self.script.prefix).map_or_else(too_large, |term| format!("`{term}`"))
    }
}

impl fmt::Display for Cited {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}{}`", if self.is_reversed { "-" } else { "" }, self.name)
    }
}
