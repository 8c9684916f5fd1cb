//! Equations between term graphs.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use category::{GsMonoidal, MorphismEq, Verdict};
use dpo::{Rule, RuleError};
use termgraph::{Interpretation, InterpretationError, Label, Symbol, TermGraph};

/// `S = T`: any two term graphs with the same interface, under a name. Cloning takes constant time.
///
/// Unlike the left side of a [`Rule`], a side may pass an input straight through, or give one node
/// twice. A step uses an equation from left to right, so use its [reverse](Self::reversed) to go
/// the other way. `==` compares the names, the directions, and the sides up to isomorphism.
///
/// ```
/// use reasoning::Equation;
/// use termgraph::{Symbol, TermGraph};
///
/// let [e, mul] = [("e", 0), ("mul", 2)].map(|(f, n)| TermGraph::generator(Symbol::new(f, (n, 1))));
/// let unit = Equation::new("unit", e * TermGraph::identity(1) >> mul, TermGraph::identity(1))?;
/// assert!(unit.rule().is_ok());
/// assert!(unit.reversed().rule().is_err()); // A bare wire is not solid.
/// # Ok::<(), dpo::RuleError>(())
/// ```
#[derive(Clone)]
#[doc(alias("axiom", "theorem", "lemma", "identity"))]
pub struct Equation<L: Label = Symbol> {
    statement: Arc<Statement<L>>,
    is_reversed: bool,
}

struct Statement<L: Label> {
    name: String,
    sides: [TermGraph<L>; 2],
    /// What a theorem rests on. None of them is a theorem, so nothing nests.
    assumptions: Option<Vec<Equation<L>>>,
}

impl<L: Label> Equation<L> {
    /// The assumption `left = right`.
    ///
    /// # Errors
    /// If the interfaces differ.
    pub fn new(name: &str, left: TermGraph<L>, right: TermGraph<L>) -> Result<Self, RuleError> {
        match Rule::new(name, left.clone(), right.clone()) {
            Err(error @ RuleError::Interfaces { .. }) => Err(error),
            _ => Ok(Self::of(name, [left, right], None)),
        }
    }

    /// The caller has checked that the sides have one interface.
    pub(crate) fn of(name: &str, sides: [TermGraph<L>; 2], assumptions: Option<Vec<Self>>) -> Self {
        let statement = Arc::new(Statement { name: name.to_owned(), sides, assumptions });
        Self { statement, is_reversed: false }
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.statement.name
    }

    /// The side that a step replaces.
    pub fn left(&self) -> &TermGraph<L> {
        &self.statement.sides[usize::from(self.is_reversed)]
    }

    /// The side that a step puts in.
    pub fn right(&self) -> &TermGraph<L> {
        &self.statement.sides[usize::from(!self.is_reversed)]
    }

    /// `T = S`, under the same name.
    #[must_use]
    #[doc(alias("symmetry", "converse", "backwards"))]
    pub fn reversed(&self) -> Self {
        Self { statement: self.statement.clone(), is_reversed: !self.is_reversed }
    }

    /// Whether its sides are the other way round from how it was stated.
    pub fn is_reversed(&self) -> bool {
        self.is_reversed
    }

    /// The equation in the direction in which it was stated.
    pub(crate) fn as_stated(&self) -> Self {
        Self { statement: self.statement.clone(), is_reversed: false }
    }

    /// The assumptions that it was proved from, if it is a [theorem](crate::Proof::theorem).
    pub fn assumptions(&self) -> Option<&[Self]> {
        self.statement.assumptions.as_deref()
    }

    /// The rule from left to right.
    ///
    /// # Errors
    /// If the left side is not solid: an output is an input, or two outputs are one node.
    pub fn rule(&self) -> Result<Rule<L>, RuleError> {
        Rule::new(self.name(), self.left().clone(), self.right().clone())
    }

    /// Whether `⟦S⟧ = ⟦T⟧`. If not, the verdict holds a witness.
    ///
    /// # Errors
    /// If a side has no meaning.
    #[doc(alias("refute", "counterexample"))]
    pub fn check<C: GsMonoidal + MorphismEq>(
        &self,
        semantics: &Interpretation<L, C>,
    ) -> Result<Verdict, InterpretationError<C::Error>> {
        semantics.compare(self.left(), self.right())
    }

    /// The same equation over other sorts and labels, as [`TermGraph::relabel`] makes them. The
    /// new labels may have other laws, so a theorem becomes an assumption.
    ///
    /// # Errors
    /// If a side cannot be relabelled.
    pub fn relabel<M: Label>(
        &self,
        mut sorts: impl FnMut(&L::Sort) -> M::Sort,
        mut labels: impl FnMut(&L) -> Option<M>,
    ) -> Result<Equation<M>, RuleError> {
        let [left, right] =
            self.statement.sides.each_ref().map(|side| side.relabel(&mut sorts, &mut labels));
        Ok(Equation { is_reversed: self.is_reversed, ..Equation::new(self.name(), left?, right?)? })
    }
}

/// The equation between the sides of a rule. A computed or guarded rule has none, but each
/// [instance](Rule::instance) of it does.
impl<L: Label> TryFrom<&Rule<L>> for Equation<L> {
    type Error = RuleError;

    fn try_from(rule: &Rule<L>) -> Result<Self, RuleError> {
        let right = rule.right().ok_or(RuleError::Computed)?;
        Ok(Self::of(rule.name(), [rule.left().clone(), right.clone()], None))
    }
}

impl<L: Label> PartialEq for Equation<L> {
    fn eq(&self, other: &Self) -> bool {
        let (ours, theirs) = (&self.statement, &other.statement);
        self.is_reversed == other.is_reversed
            && (Arc::ptr_eq(ours, theirs) || ours.name == theirs.name && ours.sides == theirs.sides)
    }
}

impl<L: Label> Eq for Equation<L> {}

impl<L: Label> Hash for Equation<L> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.name(), self.left(), self.right()).hash(state);
    }
}

impl<L: Label> fmt::Display for Equation<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let direction = if self.is_reversed { ", reversed" } else { "" };
        write!(f, "{}{direction}: {} = {}", self.name(), self.left(), self.right())
    }
}

impl<L: Label> fmt::Debug for Equation<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
