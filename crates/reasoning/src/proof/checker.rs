//! The checker: the only code that can build or change a [`Proof`].
//!
//! It relies on two things. [`Context::plug`] is the composite `top ; (S ⊗ id) ; bottom`, and
//! [`TermGraph::is_equal_by_laws`] is `≈`. It knows nothing of matching, the engine or any search.

use dpo::Context;
use termgraph::{Label, Symbol, TermGraph};

use crate::{Equation, ProofError};

/// A checked proof that two graphs are equal, given some equations and the declared laws.
///
/// It is a list of steps. A step from `A` to `B` is an equation `S = T` and a context, with
///
/// ```text
/// A ≈ top ; (S ⊗ id) ; bottom        B ≈ top ; (T ⊗ id) ; bottom
/// ```
///
/// where `≈` is [equality by the declared laws](TermGraph::is_equal_by_laws). By Theorems 4.4 and
/// 4.5, its two ends have the same meaning in every semantics in which those laws and its
/// [assumptions](Self::assumptions) hold. Each method checks what it adds, so there is no such
/// thing as a wrong `Proof`. A [`Prover`](crate::Prover) finds the steps for you.
///
/// ```
/// use dpo::Context;
/// use reasoning::{Equation, Proof};
/// use termgraph::{Symbol, TermGraph};
///
/// let [f, g] = ["f", "g"].map(|name| move || TermGraph::generator(Symbol::new(name, (1, 1))));
/// let twice = Equation::new("twice", f() >> f(), TermGraph::identity(1))?;
///
/// let mut proof = Proof::new(g() >> f() >> f() >> g());
/// assert!(proof.apply(&twice, Context::new(0, f(), g())?).is_err());
/// proof.apply(&twice, Context::new(0, g(), g())?)?;
/// assert_eq!(*proof.right(), g() >> g());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[doc(alias("certificate", "kernel", "checker"))]
pub struct Proof<L: Label = Symbol> {
    left: TermGraph<L>,
    steps: Vec<ProofStep<L>>,
    right: TermGraph<L>,
}

/// One step of a [`Proof`]: an equation, from left to right, in a context that it fits.
#[derive(Clone, Debug)]
pub struct ProofStep<L: Label = Symbol> {
    equation: Equation<L>,
    context: Context<L>,
}

impl<L: Label> Proof<L> {
    /// `graph = graph`, in no steps.
    #[doc(alias("reflexivity", "refl"))]
    pub fn new(graph: TermGraph<L>) -> Self {
        Self { left: graph.clone(), steps: Vec::new(), right: graph }
    }

    /// Adds a step at the right end, which becomes `top ; (T ⊗ id) ; bottom`.
    ///
    /// # Errors
    /// If the right end is not `≈ top ; (S ⊗ id) ; bottom`. The proof is then as it was.
    pub fn apply(&mut self, equation: &Equation<L>, context: Context<L>) -> Result<(), ProofError> {
        let (before, after) = (context.plug(equation.left())?, context.plug(equation.right())?);
        if !self.right.is_equal_by_laws(&before) {
            return Err(ProofError::WrongStep(equation.name().to_owned()));
        }
        self.steps.push(ProofStep { equation: equation.clone(), context });
        self.right = after;
        Ok(())
    }

    /// From `A = B` and `C = D`, where `B ≈ C`, the proof of `A = D`.
    ///
    /// So `proof.then(Proof::new(graph))` restates the right end by the laws alone.
    ///
    /// # Errors
    /// If `B` and `C` are not equal by the declared laws.
    #[doc(alias("transitivity", "chain"))]
    pub fn then(mut self, next: Self) -> Result<Self, ProofError> {
        if !self.right.is_equal_by_laws(&next.left) {
            return Err(ProofError::Gap);
        }
        self.steps.extend(next.steps);
        Ok(Self { right: next.right, ..self })
    }

    /// From `A = B`, the proof of `B = A`.
    #[must_use]
    #[doc(alias = "symmetry")]
    pub fn reversed(mut self) -> Self {
        self.steps.reverse();
        self.steps.iter_mut().for_each(|step| step.equation = step.equation.reversed());
        Self { left: self.right, steps: self.steps, right: self.left }
    }

    /// The graph that it starts from.
    pub fn left(&self) -> &TermGraph<L> {
        &self.left
    }

    /// The graph that it ends in.
    pub fn right(&self) -> &TermGraph<L> {
        &self.right
    }

    /// Its steps, from left to right.
    pub fn steps(&self) -> &[ProofStep<L>] {
        &self.steps
    }
}

impl<L: Label> ProofStep<L> {
    /// The equation, which [is reversed](Equation::is_reversed) if the step uses it backwards.
    pub fn equation(&self) -> &Equation<L> {
        &self.equation
    }

    /// The context: the step's certificate.
    pub fn context(&self) -> &Context<L> {
        &self.context
    }
}
