//! Instruction counts.

use std::convert::Infallible;

use category::{
    Category, GsMonoidal, MorphismEq, MorphismResult, Program, StrictMonoidal, Symmetric, Verdict,
};

/// The paper's example of a semantics that is not cartesian: what a graph costs to run.
///
/// There is one object, and a morphism is a count. Both `;` and `⊗` add, stopping at `u64::MAX`,
/// and wiring is free. So a shared edge counts once, and garbage counts.
///
/// ```
/// use semantics::InstructionCounts;
/// use termgraph::{Interpretation, Symbol, TermGraph};
///
/// let f = || TermGraph::generator(Symbol::new("f", (1, 1)));
/// let cost = Interpretation::new(InstructionCounts, |_| (), |_| Some(1));
/// assert_eq!(cost.interpret(&(f() >> TermGraph::duplicator(1))), Ok(1));
/// assert_eq!(cost.interpret(&(TermGraph::duplicator(1) >> f() * f())), Ok(2));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[doc(alias = "cost")]
pub struct InstructionCounts;

impl Category for InstructionCounts {
    type Object = ();
    type Morphism = u64;
    type Error = Infallible;

    fn source(&self, _: &u64) {}

    fn target(&self, _: &u64) {}

    fn identity(&self, (): &()) -> MorphismResult<Self> {
        Ok(0)
    }

    fn compose(&self, f: u64, g: u64) -> MorphismResult<Self> {
        Ok(f.saturating_add(g))
    }
}

impl StrictMonoidal for InstructionCounts {
    fn unit(&self) {}

    fn tensor_objects(&self, (): &(), (): &()) {}

    fn tensor(&self, f: u64, g: u64) -> MorphismResult<Self> {
        Ok(f.saturating_add(g))
    }
}

impl Symmetric for InstructionCounts {
    fn exchange(&self, (): &(), (): &()) -> MorphismResult<Self> {
        Ok(0)
    }
}

impl GsMonoidal for InstructionCounts {
    fn duplicator(&self, (): &()) -> MorphismResult<Self> {
        Ok(0)
    }

    fn terminator(&self, (): &()) -> MorphismResult<Self> {
        Ok(0)
    }

    fn run(&self, program: &Program<Self>) -> MorphismResult<Self> {
        Ok(program.layers().map(|layer| *layer.morphism()).fold(0, u64::saturating_add))
    }
}

impl MorphismEq for InstructionCounts {
    fn compare(&self, f: &u64, g: &u64) -> Verdict {
        Verdict::exact(f, g)
    }
}
