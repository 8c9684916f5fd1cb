//! Graphs in a row with a sign between each two: how rules, proofs and derivations are drawn.

use dpo::{Derivation, Rule};
use reasoning::{Equation, Proof};
use termgraph::{Label, TermGraph};

pub(crate) struct Chain<L: Label> {
    pub(crate) first: TermGraph<L>,
    /// The text over each sign, and the graph after it.
    pub(crate) links: Vec<(String, TermGraph<L>)>,
}

impl<L: Label> Chain<L> {
    /// `None` if the rule is computed.
    pub(crate) fn of_rule(rule: &Rule<L>) -> Option<Self> {
        Equation::try_from(rule).ok().as_ref().map(Self::of_equation)
    }

    pub(crate) fn of_equation(equation: &Equation<L>) -> Self {
        let links = vec![(equation.name().to_owned(), equation.right().clone())];
        Self { first: equation.left().clone(), links }
    }

    /// The steps as far as they replay, and then the error and the recorded result.
    pub(crate) fn of_derivation(derivation: &Derivation<L>, rules: &[Rule<L>]) -> Self {
        let mut steps = derivation.replay(rules).peekable();
        let mut links: Vec<(String, TermGraph<L>)> = Vec::new();
        while let Some(step) = steps.next() {
            // The next step starts from this one's result as the engine left it, shared or not.
            let next = steps.peek().and_then(|next| next.as_ref().ok());
            let next = next.map(|next| next.application().clone());
            links.push(match step {
                Ok(step) if steps.peek().is_some() => {
                    (step.rule().name().to_owned(), next.unwrap_or_else(|| step.successor()))
                }
                Ok(step) => (step.rule().name().to_owned(), derivation.end().clone()),
                Err(error) => (format!("error: {error}"), derivation.end().clone()),
            });
        }
        Self { first: derivation.start().clone(), links }
    }

    pub(crate) fn of_proof(proof: &Proof<L>) -> Self {
        let names = proof.steps().iter().map(|step| step.equation().name().to_owned());
        let mut links: Vec<(String, TermGraph<L>)> = names.zip(proof.graphs().skip(1)).collect();
        if links.is_empty() {
            links.push(("declared laws".to_owned(), proof.right().clone()));
        }
        Self { first: proof.left().clone(), links }
    }
}
