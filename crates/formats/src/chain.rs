//! Graphs in a row with a sign between each two: what a rule, an equation and a proof look like.

use dpo::Rule;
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

    pub(crate) fn of_proof(proof: &Proof<L>) -> Self {
        let names = proof.steps().iter().map(|step| step.equation().name().to_owned());
        let mut links: Vec<(String, TermGraph<L>)> = names.zip(proof.graphs().skip(1)).collect();
        if links.is_empty() {
            links.push(("declared laws".to_owned(), proof.right().clone()));
        }
        Self { first: proof.left().clone(), links }
    }
}
