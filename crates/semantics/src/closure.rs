//! A closure that can be part of a morphism.

use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

/// A function from `A` to `B` that is `Clone` and `Debug`, as morphisms and effects must be.
///
/// ```
/// let double = semantics::Closure::new(|x: i32| 2 * x);
/// assert_eq!(double.clone()(4), 8);
/// ```
pub struct Closure<A, B>(Arc<dyn Fn(A) -> B + Send + Sync>);

impl<A, B> Closure<A, B> {
    /// Wraps `f`. Call the result as you would call `f`.
    pub fn new(f: impl Fn(A) -> B + Send + Sync + 'static) -> Self {
        Self(Arc::new(f))
    }
}

impl<A, B> Deref for Closure<A, B> {
    type Target = dyn Fn(A) -> B + Send + Sync;

    fn deref(&self) -> &Self::Target {
        &*self.0
    }
}

impl<A, B> Clone for Closure<A, B> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<A, B> fmt::Debug for Closure<A, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("closure")
    }
}
