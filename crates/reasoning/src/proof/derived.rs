//! What can be done with proofs through the checker's own methods.

use std::fmt;

use category::{GsMonoidal, MorphismEq, Verdict};
use dpo::{Context, Derivation, Redex, Rule, StepError};
use itertools::Itertools;
use termgraph::{Interpretation, InterpretationError, Label, TermGraph};

use crate::{Equation, Proof, ProofError};

impl<L: Label> Proof<L> {
    /// The proof that a recorded derivation is, with `rules` in the order that the engine had
    /// them. A step of a computed or guarded rule assumes that [instance](Rule::instance) of it.
    ///
    /// Each step holds a context, so time and memory are the steps times the size of the graph.
    ///
    /// ```
    /// use dpo::{Engine, Limits, Rule};
    /// use reasoning::Proof;
    /// use termgraph::{Symbol, TermGraph};
    ///
    /// let neg = || TermGraph::generator(Symbol::new("neg", (1, 1)));
    /// let rules = [Rule::new("twice", neg() >> neg(), TermGraph::identity(1))?];
    /// let mut engine = Engine::new(neg() >> neg() >> neg(), &rules)?;
    /// engine.record();
    /// engine.run(Limits::default())?;
    ///
    /// let proof = Proof::from_derivation(&engine.derivation().ok_or("not recorded")?, &rules)?;
    /// assert_eq!((proof.steps().len(), proof.right()), (1, &neg()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the derivation does not replay with these rules.
    pub fn from_derivation(
        derivation: &Derivation<L>,
        rules: &[Rule<L>],
    ) -> Result<Self, ProofError> {
        let mut proof = Self::new(derivation.start().clone());
        for step in derivation.replay(rules) {
            let step = step?;
            proof.apply(&step.rule().try_into()?, Context::clone(step.context()))?;
        }
        proof.then(Self::new(derivation.end().clone()))
    }

    /// Adds the rewrite step at `redex`, with an image context as its certificate.
    ///
    /// # Errors
    /// If the graph of the redex is not the right end, even by the declared laws.
    pub fn rewrite(&mut self, redex: &Redex<L>) -> Result<(), ProofError> {
        self.apply(&redex.rule().try_into()?, Context::clone(&*redex.largest_context()?))
    }

    /// From `A = B`, the proof of `top ; (A ⊗ id) ; bottom = top ; (B ⊗ id) ; bottom`.
    ///
    /// # Errors
    /// If its ends do not fit the hole.
    #[doc(alias("congruence", "whisker"))]
    pub fn in_context(&self, outer: &Context<L>) -> Result<Self, ProofError> {
        let mut proof = Self::new(outer.plug(self.left())?);
        for step in self.steps() {
            proof.apply(step.equation(), nested(outer, step.context())?)?;
        }
        proof.then(Self::new(outer.plug(self.right())?))
    }

    /// What it proves, as an equation for later proofs. The equation remembers its
    /// [assumptions](Self::assumptions).
    #[doc(alias("lemma", "conclusion"))]
    pub fn theorem(&self, name: &str) -> Equation<L> {
        Equation::of(name, [self.left().clone(), self.right().clone()], Some(self.assumptions()))
    }

    /// The equations that it rests on, each once and as it was stated, in the order of their first
    /// use. For a theorem that it uses, these are that theorem's own assumptions.
    #[doc(alias("axioms", "premises"))]
    pub fn assumptions(&self) -> Vec<Equation<L>> {
        let used = self.steps().iter().map(|step| step.equation());
        let assumed =
            used.flat_map(|used| used.assumptions().unwrap_or(std::slice::from_ref(used)));
        assumed.map(Equation::as_stated).unique().collect()
    }

    /// Whether all that it relies on holds in a semantics: the equation of each step, and the
    /// [declared laws](Interpretation::check_laws) of each label in it. Then its ends mean the same
    /// there, however large they are. A refutation names the equation or law that fails, and says
    /// nothing about the ends.
    ///
    /// # Errors
    /// If a label has no meaning.
    #[doc(alias("sound", "valid"))]
    pub fn check<C: GsMonoidal + MorphismEq>(
        &self,
        semantics: &Interpretation<L, C>,
    ) -> Result<Verdict, InterpretationError<C::Error>> {
        let mut verdict: Verdict = Verdict::Proved;
        // A theorem is checked itself: its proof may have used laws of labels that it does not hold.
        for equation in self.steps().iter().map(|step| step.equation().as_stated()).unique() {
            let claim: String = format!("that `{}` holds", equation.name());
            verdict = verdict.and(equation.check(semantics)?.about(claim));
        }
        let parts = self.steps().iter().flat_map(|step| {
            let (equation, context) = (step.equation(), step.context());
            [equation.left(), equation.right(), context.top(), context.bottom()]
        });
        let edges = [self.left(), self.right()].into_iter().chain(parts).flat_map(|it| it.edges());
        for label in edges.map(|edge| edge.label()).unique() {
            verdict = verdict.and(semantics.check_laws(label)?);
        }
        Ok(verdict)
    }

    /// The left end, and then the graph after each step, the last of which is the right end.
    /// Those between the ends are [tidied](TermGraph::tidied), and are built as you ask for them.
    pub fn graphs(&self) -> impl Iterator<Item = TermGraph<L>> {
        let between = self.steps().iter().skip(1).filter_map(|step| {
            // The checker has plugged this very graph, so it fits.
            step.context().plug(step.equation().left()).ok().map(|graph| graph.tidied())
        });
        let last = self.steps().last().map(|_| self.right().clone());
        std::iter::once(self.left().clone()).chain(between).chain(last)
    }
}

/// The context that `inner` is, once it stands in the hole of `outer`.
fn nested<L: Label>(outer: &Context<L>, inner: &Context<L>) -> Result<Context<L>, StepError> {
    let beside = outer.internal_interface();
    let widened = |part: &TermGraph<L>| part.clone().tensor(TermGraph::identity(beside));
    let top = outer.top().clone().compose(widened(inner.top())?)?;
    let bottom = widened(inner.bottom())?.compose(outer.bottom().clone())?;
    Context::new(inner.internal_interface().len() + beside.len(), top, bottom)
}

/// A chain of graphs, one on each line, with the equation that leads to each.
impl<L: Label> fmt::Display for Proof<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "  {}", self.left())?;
        for (graph, step) in self.graphs().skip(1).zip(self.steps()) {
            let direction = if step.equation().is_reversed() { ", reversed" } else { "" };
            write!(f, "\n= {graph}  by {}{direction}", step.equation().name())?;
        }
        if self.steps().is_empty() {
            write!(f, "\n= {}  by the declared laws", self.right())?;
        }
        Ok(())
    }
}
