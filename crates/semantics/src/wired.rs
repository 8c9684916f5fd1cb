//! A gs-monoidal category from `;`, `⊗` and one function for all wiring.

use std::fmt::{self, Debug};
use std::hash::Hash;
use std::ops::Deref;

use category::{
    Category, Fingerprint, GsMonoidal, Mismatch, MorphismEq, MorphismOrder, MorphismResult,
    StrictMonoidal, Symmetric, Verdict,
};

use crate::SemanticsError;

/// What [`Wired`] needs to make a gs-monoidal category whose objects are numbers of wires.
///
/// You describe only the *body* of a morphism. A [`Block`] keeps its numbers of inputs and outputs,
/// and `Wired` checks them before it calls you.
///
/// ```
/// use category::{GsMonoidal, Verdict};
/// use semantics::{Block, Wired, Wiring};
///
/// /// For each output, the input that it copies, if any.
/// struct Origins;
/// type Body = Vec<Option<usize>>;
///
/// impl Wiring for Origins {
///     type Body = Body;
///     fn wires(&self, _inputs: usize, outputs: &[usize]) -> Body {
///         outputs.iter().copied().map(Some).collect()
///     }
///     fn compose(&self, f: Block<Body>, g: Block<Body>) -> Body {
///         g.iter().map(|origin| f[(*origin)?]).collect()
///     }
///     fn tensor(&self, f: Block<Body>, g: Block<Body>) -> Body {
///         f.iter().copied().chain(g.iter().map(|origin| Some((*origin)? + f.inputs()))).collect()
///     }
///     fn compare(&self, f: &Block<Body>, g: &Block<Body>) -> Verdict {
///         Verdict::exact(f, g)
///     }
/// }
/// assert_eq!(Wired::new(Origins).duplicator(&1)?, Block::new(1, 2, vec![Some(0), Some(0)]));
/// # Ok::<(), semantics::SemanticsError>(())
/// ```
#[doc(alias("PROP", "gather", "permutation"))]
pub trait Wiring {
    /// A morphism without its ends. If it is a function, hold it in a [`Closure`](crate::Closure).
    type Body: Clone + Debug;

    /// The morphism that only routes: output `j` is the input at position `outputs[j]`. An input
    /// may be used any number of times.
    fn wires(&self, inputs: usize, outputs: &[usize]) -> Self::Body;

    /// `f ; g`: first `f`, then `g`, which has as many inputs as `f` has outputs.
    fn compose(&self, f: Block<Self::Body>, g: Block<Self::Body>) -> Self::Body;

    /// `f ⊗ g`: the inputs and outputs of `f` come first.
    fn tensor(&self, f: Block<Self::Body>, g: Block<Self::Body>) -> Self::Body;

    /// Whether `f = g`, for morphisms with the same ends.
    fn compare(&self, f: &Block<Self::Body>, g: &Block<Self::Body>) -> Verdict;

    /// Whether [`f ⊑ g`](MorphismOrder), for morphisms with the same ends. The default is `f = g`.
    fn refined_by(&self, f: &Block<Self::Body>, g: &Block<Self::Body>) -> Verdict {
        self.compare(f, g)
    }

    /// A [`Fingerprint`], which equal morphisms share: just `f`, if `compare` is exact. The default
    /// tells none apart, so a search for equations compares all pairs.
    fn fingerprint(&self, _f: &Block<Self::Body>) -> impl Hash {}
}

/// A morphism of [`Wired`]: a body with its numbers of inputs and outputs. It dereferences to the
/// body.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Block<B> {
    inputs: usize,
    outputs: usize,
    body: B,
}

impl<B> Block<B> {
    /// The morphism `inputs → outputs`. It is for you to see that the body has those ends.
    pub const fn new(inputs: usize, outputs: usize, body: B) -> Self {
        Self { inputs, outputs, body }
    }

    /// How many inputs it has.
    pub fn inputs(&self) -> usize {
        self.inputs
    }

    /// How many outputs it has.
    pub fn outputs(&self) -> usize {
        self.outputs
    }

    /// The body, by value.
    pub fn into_body(self) -> B {
        self.body
    }
}

impl<B> Deref for Block<B> {
    type Target = B;

    fn deref(&self) -> &B {
        &self.body
    }
}

impl<B: Debug> Debug for Block<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} : {} → {}", self.body, self.inputs, self.outputs)
    }
}

/// The gs-monoidal category of a [`Wiring`], in which `id`, `X`, `∇` and `!` are all
/// [`wires`](Wiring::wires).
///
/// To test its laws, implement `GenerateWiring` too, as `examples/custom_semantics.rs` does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Wired<W>(W);

impl<W: Wiring> Wired<W> {
    /// The category.
    pub const fn new(wiring: W) -> Self {
        Self(wiring)
    }

    /// The value that it was made from.
    pub fn wiring(&self) -> &W {
        &self.0
    }

    pub(crate) fn wires(
        &self,
        inputs: usize,
        outputs: impl Iterator<Item = usize>,
    ) -> MorphismResult<Self> {
        SemanticsError::check_width(inputs)?;
        let outputs: Vec<usize> = outputs.collect();
        Ok(Block::new(inputs, outputs.len(), self.0.wires(inputs, &outputs)))
    }
}

impl<W: Wiring> Category for Wired<W> {
    type Object = usize;
    type Morphism = Block<W::Body>;
    type Error = SemanticsError;

    fn source(&self, f: &Block<W::Body>) -> usize {
        f.inputs
    }

    fn target(&self, f: &Block<W::Body>) -> usize {
        f.outputs
    }

    fn identity(&self, &a: &usize) -> MorphismResult<Self> {
        self.wires(a, 0..a)
    }

    fn compose(&self, f: Block<W::Body>, g: Block<W::Body>) -> MorphismResult<Self> {
        Mismatch::check(self, &f, &g)?;
        Ok(Block::new(f.inputs, g.outputs, self.0.compose(f, g)))
    }
}

impl<W: Wiring> StrictMonoidal for Wired<W> {
    fn unit(&self) -> usize {
        0
    }

    fn tensor_objects(&self, a: &usize, b: &usize) -> usize {
        a.saturating_add(*b)
    }

    fn tensor(&self, f: Block<W::Body>, g: Block<W::Body>) -> MorphismResult<Self> {
        let inputs = SemanticsError::check_width(f.inputs.saturating_add(g.inputs))?;
        let outputs = SemanticsError::check_width(f.outputs.saturating_add(g.outputs))?;
        Ok(Block::new(inputs, outputs, self.0.tensor(f, g)))
    }
}

impl<W: Wiring> Symmetric for Wired<W> {
    fn exchange(&self, &a: &usize, &b: &usize) -> MorphismResult<Self> {
        let both = a.saturating_add(b);
        self.wires(both, (a..both).chain(0..a))
    }
}

impl<W: Wiring> GsMonoidal for Wired<W> {
    fn duplicator(&self, &a: &usize) -> MorphismResult<Self> {
        self.wires(a, (0..a).chain(0..a))
    }

    fn terminator(&self, &a: &usize) -> MorphismResult<Self> {
        self.wires(a, 0..0)
    }
}

impl<W: Wiring> MorphismEq for Wired<W> {
    fn compare(&self, f: &Block<W::Body>, g: &Block<W::Body>) -> Verdict {
        crate::orders::if_parallel(self, f, g, || self.0.compare(f, g))
    }
}

impl<W: Wiring> Fingerprint for Wired<W> {
    fn fingerprint(&self, f: &Block<W::Body>) -> impl Hash {
        self.0.fingerprint(f)
    }
}

impl<W: Wiring> MorphismOrder for Wired<W> {
    fn refined_by(&self, f: &Block<W::Body>, g: &Block<W::Body>) -> Verdict {
        crate::orders::if_parallel(self, f, g, || self.0.refined_by(f, g))
    }
}
