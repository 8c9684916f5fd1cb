//! Two semantics at once.

use category::{
    Category, GsMonoidal, MorphismEq, MorphismResult, Program, ProgramError, StrictMonoidal,
    Symmetric, Verdict,
};

/// The product of two categories, in which objects and morphisms are pairs.
///
/// A rule is sound in it exactly if it is sound in both: for example, if it keeps both the function
/// and the depth of a circuit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Product<C, D>(C, D);

/// Which half of a [`Product`] failed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ProductError<E, F> {
    /// The first category.
    #[error(transparent)]
    First(E),
    /// The second category.
    #[error(transparent)]
    Second(F),
    /// A program does not project to one half, which means that the half breaks its laws.
    #[error(transparent)]
    Program(#[from] ProgramError),
}

impl<C, D> Product<C, D> {
    /// `first × second`.
    pub const fn new(first: C, second: D) -> Self {
        Self(first, second)
    }

    /// The two categories.
    pub fn factors(&self) -> (&C, &D) {
        (&self.0, &self.1)
    }
}

fn both<A, B, E, F>(a: Result<A, E>, b: Result<B, F>) -> Result<(A, B), ProductError<E, F>> {
    Ok((a.map_err(ProductError::First)?, b.map_err(ProductError::Second)?))
}

impl<C: Category, D: Category> Category for Product<C, D> {
    type Object = (C::Object, D::Object);
    type Morphism = (C::Morphism, D::Morphism);
    type Error = ProductError<C::Error, D::Error>;

    fn source(&self, f: &Self::Morphism) -> Self::Object {
        (self.0.source(&f.0), self.1.source(&f.1))
    }

    fn target(&self, f: &Self::Morphism) -> Self::Object {
        (self.0.target(&f.0), self.1.target(&f.1))
    }

    fn identity(&self, a: &Self::Object) -> MorphismResult<Self> {
        both(self.0.identity(&a.0), self.1.identity(&a.1))
    }

    fn compose(&self, f: Self::Morphism, g: Self::Morphism) -> MorphismResult<Self> {
        both(self.0.compose(f.0, g.0), self.1.compose(f.1, g.1))
    }
}

impl<C: StrictMonoidal, D: StrictMonoidal> StrictMonoidal for Product<C, D> {
    fn unit(&self) -> Self::Object {
        (self.0.unit(), self.1.unit())
    }

    fn tensor_objects(&self, a: &Self::Object, b: &Self::Object) -> Self::Object {
        (self.0.tensor_objects(&a.0, &b.0), self.1.tensor_objects(&a.1, &b.1))
    }

    fn tensor(&self, f: Self::Morphism, g: Self::Morphism) -> MorphismResult<Self> {
        both(self.0.tensor(f.0, g.0), self.1.tensor(f.1, g.1))
    }
}

impl<C: Symmetric, D: Symmetric> Symmetric for Product<C, D> {
    fn exchange(&self, a: &Self::Object, b: &Self::Object) -> MorphismResult<Self> {
        both(self.0.exchange(&a.0, &b.0), self.1.exchange(&a.1, &b.1))
    }
}

impl<C: GsMonoidal, D: GsMonoidal> GsMonoidal for Product<C, D> {
    fn duplicator(&self, a: &Self::Object) -> MorphismResult<Self> {
        both(self.0.duplicator(&a.0), self.1.duplicator(&a.1))
    }

    fn terminator(&self, a: &Self::Object) -> MorphismResult<Self> {
        both(self.0.terminator(&a.0), self.1.terminator(&a.1))
    }

    fn run(&self, program: &Program<Self>) -> MorphismResult<Self> {
        let first = program.map(&self.0, |a| a.0.clone(), |f| f.0.clone())?;
        let second = program.map(&self.1, |a| a.1.clone(), |f| f.1.clone())?;
        both(self.0.run(&first), self.1.run(&second))
    }
}

impl<C: MorphismEq, D: MorphismEq> MorphismEq for Product<C, D> {
    fn compare(&self, f: &Self::Morphism, g: &Self::Morphism) -> Verdict {
        self.0.compare(&f.0, &g.0).and(self.1.compare(&f.1, &g.1))
    }
}
