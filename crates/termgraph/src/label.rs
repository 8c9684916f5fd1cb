//! What labels an edge: an operation, with its sorts and its declared laws.

use std::fmt::Debug;
use std::hash::Hash;

use smallvec::SmallVec;

/// An operation. Implement it for your own enum, or use [`Symbol`](crate::Symbol).
///
/// Equal labels must have equal signatures, every time that they are asked.
///
/// ```
/// use termgraph::{Label, Signature};
///
/// #[derive(Clone, Debug, PartialEq, Eq, Hash)]
/// enum Op { Const(i64), Add, Read }
///
/// impl Label for Op {
///     type Sort = (); // One sort, as in the paper.
///
///     fn signature(&self) -> Signature {
///         match self {
///             Op::Const(_) => Signature::new(0, 1).pure(),
///             Op::Add => Signature::new(2, 1).pure(),
///             Op::Read => Signature::new(0, 1),
///         }
///     }
/// }
/// assert!(Op::Add.is_copyable() && !Op::Read.is_copyable());
/// ```
#[doc(alias("operation", "generator", "box"))]
pub trait Label: Clone + Eq + Hash + Debug {
    /// The type of a node: `()` for one sort, or an enum for several.
    type Sort: Clone + Eq + Hash + Debug;

    /// The sorts of its arguments and results, and its declared laws.
    fn signature(&self) -> Signature<Self::Sort>;

    /// Its name in text, files and pictures. The default is its `Debug` form.
    fn name(&self) -> String {
        format!("{self:?}")
    }

    /// The name of a sort, or `None` for one that goes without saying. The default is its `Debug`
    /// form, or `None` if the type has only one value.
    fn sort_name(sort: &Self::Sort) -> Option<String> {
        (size_of::<Self::Sort>() > 0).then(|| format!("{sort:?}"))
    }

    /// Short for `self.signature().is_copyable()`. An override must agree with that.
    fn is_copyable(&self) -> bool {
        self.signature().is_copyable()
    }

    /// Short for `self.signature().is_discardable()`. An override must agree with that.
    fn is_discardable(&self) -> bool {
        self.signature().is_discardable()
    }
}

/// A list of sorts: an array, a slice, a vector, or a number of wires of the default sort.
///
/// The list is held in memory, so a number beyond that fails as it does for a `Vec`.
pub trait Interface<S> {
    /// The sorts, from left to right.
    fn into_sorts(self) -> impl Iterator<Item = S>;
}

impl<S: Default> Interface<S> for usize {
    fn into_sorts(self) -> impl Iterator<Item = S> {
        (0..self).map(|_| S::default())
    }
}

impl<S, const N: usize> Interface<S> for [S; N] {
    fn into_sorts(self) -> impl Iterator<Item = S> {
        self.into_iter()
    }
}

impl<S> Interface<S> for Vec<S> {
    fn into_sorts(self) -> impl Iterator<Item = S> {
        self.into_iter()
    }
}

impl<S: Clone> Interface<S> for &[S] {
    fn into_sorts(self) -> impl Iterator<Item = S> {
        self.iter().cloned()
    }
}

/// The type of an operation `f`, and the laws that rewriting may assume of it.
///
/// Only rewriting uses the laws. Composition, equality and builders never do.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[doc(alias = "arity")]
pub struct Signature<S = ()> {
    // Inline, because a label is asked for its signature once for each edge.
    sorts: SmallVec<[S; 4]>,
    arity: usize,
    copyable: bool,
    discardable: bool,
}

impl<S> Signature<S> {
    /// An operation with no declared law: `new(2, 1)`, or `new([Int, Int], [Bool])`.
    #[inline]
    pub fn new(arguments: impl Interface<S>, results: impl Interface<S>) -> Self {
        let mut sorts: SmallVec<[S; 4]> = SmallVec::new();
        arguments.into_sorts().for_each(|sort| sorts.push(sort));
        let arity = sorts.len();
        results.into_sorts().for_each(|sort| sorts.push(sort));
        Self { sorts, arity, copyable: false, discardable: false }
    }

    /// Declares `f ; ∇ = ∇ ; (f ⊗ f)`: running it twice is running it once. A partial function is
    /// copyable, and a coin flip is not.
    #[must_use]
    #[doc(alias = "deterministic")]
    pub fn copyable(self) -> Self {
        Self { copyable: true, ..self }
    }

    /// Declares `f ; ! = !`: if its results are unused, it need not run. A coin flip is
    /// discardable, and a partial function is not.
    #[must_use]
    #[doc(alias = "total")]
    pub fn discardable(self) -> Self {
        Self { discardable: true, ..self }
    }

    /// Declares both laws, as for a total function.
    #[must_use]
    pub fn pure(self) -> Self {
        self.copyable().discardable()
    }

    /// The sorts of the arguments.
    pub fn arguments(&self) -> &[S] {
        &self.sorts[..self.arity]
    }

    /// The sorts of the results.
    pub fn results(&self) -> &[S] {
        &self.sorts[self.arity..]
    }

    /// Whether it is declared [copyable](Self::copyable).
    pub fn is_copyable(&self) -> bool {
        self.copyable
    }

    /// Whether it is declared [discardable](Self::discardable).
    pub fn is_discardable(&self) -> bool {
        self.discardable
    }
}

/// `(arguments, results)`, with no declared law.
impl<S, A: Interface<S>, R: Interface<S>> From<(A, R)> for Signature<S> {
    fn from((arguments, results): (A, R)) -> Self {
        Self::new(arguments, results)
    }
}
