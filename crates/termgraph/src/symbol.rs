//! Labels and sorts that are known by name.

use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

use rustc_hash::FxBuildHasher;

use crate::{Label, Signature};

/// The sort of a [`Symbol`]'s wire: a name, or the default sort, which prints as `_`.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
// A thin pointer, because every node holds one.
pub struct Sort(Option<Arc<String>>);

impl Sort {
    /// The sort with this name.
    pub fn new(name: impl Into<String>) -> Self {
        Self(Some(Arc::new(name.into())))
    }

    /// Its name, unless it is the default sort.
    pub fn name(&self) -> Option<&str> {
        self.0.as_deref().map(String::as_str)
    }
}

impl fmt::Display for Sort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name().unwrap_or("_"))
    }
}

impl fmt::Debug for Sort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A ready-made [`Label`]: a name with a signature. Files are read into these.
///
/// It is one pointer wide, and cloning or hashing it takes constant time.
///
/// ```
/// use termgraph::{Label, Signature, Sort, Symbol};
///
/// let add = Symbol::new("add", (2, 1));
/// let is_zero = Symbol::new("is_zero", Signature::new(1, [Sort::new("Bool")]).pure());
/// assert!(is_zero.is_copyable() && !add.is_copyable());
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Symbol(Arc<Declaration>);

#[derive(PartialEq, Eq)]
struct Declaration {
    // First, so that different symbols compare quickly.
    hash: u64,
    name: String,
    signature: Signature<Sort>,
}

impl Symbol {
    /// The operation with this name and signature. Two symbols are equal if both of these are.
    pub fn new(name: impl Into<String>, signature: impl Into<Signature<Sort>>) -> Self {
        let (name, signature) = (name.into(), signature.into());
        let hash = FxBuildHasher.hash_one((&name, &signature));
        Self(Arc::new(Declaration { hash, name, signature }))
    }

    /// Its name, borrowed.
    pub fn as_str(&self) -> &str {
        &self.0.name
    }
}

impl Label for Symbol {
    type Sort = Sort;

    #[inline]
    fn signature(&self) -> Signature<Sort> {
        self.0.signature.clone()
    }

    fn name(&self) -> String {
        self.0.name.clone()
    }

    fn sort_name(sort: &Sort) -> Option<String> {
        sort.name().map(str::to_owned)
    }

    #[inline]
    fn is_copyable(&self) -> bool {
        self.0.signature.is_copyable()
    }

    #[inline]
    fn is_discardable(&self) -> bool {
        self.0.signature.is_discardable()
    }
}

impl Hash for Symbol {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
