//! Proving the theorems of a theory, in their order.

use std::fmt;

use reasoning::{Equation, Proof, Prover, Unproved};
use rustc_hash::FxHashMap;

use crate::error::quote;
use crate::theorem::{Link, Theorem};
use crate::theory::Theory;

impl Theory {
    /// Searches for a proof of each theorem in turn, as you ask for it.
    ///
    /// A link may use the rules, the equations, and the earlier theorems that were proved, each
    /// either way; `by` narrows that. `limits` sets the limits of the prover of each link. A
    /// theorem of a Chyp file follows its own tactics instead, and heeds only the limit on time.
    ///
    /// ```
    /// let theory = formats::Theory::parse("
    ///     op mul : 2 -> 1;
    ///     op l, r : 0 -> 1;
    ///     equation left(x) { l * x } = { x }
    ///     equation right(x) { x * r } = { x }
    ///     theorem same() { l } = { r }
    ///     theorem commutes(x, y) { x * y } = { y * x }
    /// ")?;
    /// let results: Vec<_> = theory.prove(|prover| prover.steps(1_000)).collect();
    /// assert!(matches!(&results[0], (_, Ok(proof)) if proof.steps().len() == 2));
    /// assert!(matches!(&results[1], (_, Err(why)) if why.line() == 7));
    /// # Ok::<(), formats::ReadError>(())
    /// ```
    pub fn prove(
        &self,
        limits: impl Fn(Prover) -> Prover,
    ) -> impl Iterator<Item = (&Theorem, Result<Proof, NotProved>)> {
        let mut known = Known::default();
        // A rule of a file is never computed, so each is an equation.
        let rules = self.rules().iter().filter_map(|rule| Equation::try_from(rule).ok());
        rules.chain(self.equations().iter().cloned()).for_each(|equation| known.add(equation));
        self.theorems().iter().map(move |theorem| {
            let result = known.prove(theorem, &limits);
            result.iter().for_each(|proof| known.add(proof.theorem(theorem.name())));
            (theorem, result)
        })
    }
}

/// What the next proof may use.
#[derive(Default)]
struct Known {
    equations: Vec<Equation>,
    positions: FxHashMap<String, usize>,
    /// The prover with all of them, once a link without `by` has needed it.
    all: Option<Prover>,
}

impl Known {
    fn add(&mut self, equation: Equation) {
        self.all.iter_mut().for_each(|prover| prover.add(equation.clone()));
        self.positions.insert(equation.name().to_owned(), self.equations.len());
        self.equations.push(equation);
    }

    fn get(&self, name: &str) -> Option<&Equation> {
        self.positions.get(name).map(|&position| &self.equations[position])
    }

    fn prove(
        &mut self,
        theorem: &Theorem,
        limits: &impl Fn(Prover) -> Prover,
    ) -> Result<Proof, NotProved> {
        if let Some(script) = theorem.script() {
            let time = limits(Prover::new([])).max_time();
            let proof = script.prove(&|name| self.get(name).cloned(), time);
            return proof.map_err(|(line, message)| NotProved::new(line, message));
        }
        let mut proof = Proof::new(theorem.first().graph().clone());
        for (number, link) in (1..).zip(theorem.links()) {
            let found = match link.by() {
                None => {
                    let all = || limits(Prover::new(self.equations.iter().cloned()));
                    self.all.get_or_insert_with(all).prove(proof.right(), link.graph())
                }
                Some(names) => {
                    let listed = names.iter().filter_map(|name| self.get(name).cloned());
                    limits(Prover::new(listed)).prove(proof.right(), link.graph())
                }
            };
            let more = found.map_err(|unproved| self.explain(number, link, unproved))?;
            proof =
                proof.then(more).map_err(|error| NotProved::new(link.line(), error.to_string()))?;
        }
        Ok(proof)
    }

    fn explain(&self, number: usize, link: &Link, unproved: Unproved) -> NotProved {
        let mut message = format!("in link {number}, {}", unproved.obstacle());
        let missing = link.by().into_iter().flatten().filter(|name| self.get(name).is_none());
        for name in missing {
            message +=
                &format!("; it could not use {}, which is not proved", quote(name.as_bytes()));
        }
        NotProved { search: Some(unproved), ..NotProved::new(link.line(), message) }
    }
}

/// Why a [`Theorem`] of a file has no proof. That does not make it false.
#[derive(Clone, Debug)]
pub struct NotProved {
    line: usize,
    message: String,
    search: Option<Unproved>,
}

impl NotProved {
    pub(crate) fn new(line: usize, message: String) -> Self {
        Self { line, message, search: None }
    }

    /// The line of the theorem's [file](Theorem::file) where the proof stops.
    pub fn line(&self) -> usize {
        self.line
    }

    /// What stopped it, in one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The search for that one link, with the closest graphs that it reached, if there was one.
    pub fn search(&self) -> Option<&Unproved> {
        self.search.as_ref()
    }
}

impl fmt::Display for NotProved {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.message)
    }
}

impl std::error::Error for NotProved {}
