//! Reading an environment.

use std::fmt::{self, Debug};
use std::sync::Arc;

use category::Verdict;

use super::{Effect, Next};
use crate::Closure;

type Read<V, R> = dyn Fn(&R) -> Vec<V> + Send + Sync;

/// Values that depend on an environment `R`, which no operation can change.
///
/// ```
/// use semantics::{Effectful, Kleisli, Reader};
///
/// let scale = Effectful::new(1, |[x]: [i64; 1]| Reader::new(move |factor: &i64| [factor * x]));
/// assert_eq!(scale.call(&[3])?.run(&10), [30]);
/// let ask = Reader::new(|&factor: &i64| [factor]);
/// let settings = Kleisli::sampled(0..3, Reader::compared_on([1, 2, 10])).drawing([ask]);
/// # Ok::<(), semantics::SemanticsError>(())
/// ```
pub struct Reader<V, R> {
    first: Arc<Read<V, R>>,
    /// A list, since nested closures would overflow the stack on a deep graph.
    rest: Vec<Closure<Vec<V>, Self>>,
}

impl<V, R> Reader<V, R> {
    /// Yields the values that `read` gives for the environment.
    pub fn new<T: Into<Vec<V>>>(read: impl Fn(&R) -> T + Send + Sync + 'static) -> Self {
        Self { first: Arc::new(move |environment| read(environment).into()), rest: Vec::new() }
    }

    /// What it yields in this environment.
    pub fn run(&self, environment: &R) -> Vec<V> {
        self.rest
            .iter()
            .fold((self.first)(environment), |values, next| next(values).run(environment))
    }

    /// The comparison for a [`Kleisli`](super::Kleisli) that tests readers in these environments.
    pub fn compared_on(
        environments: impl IntoIterator<Item = R>,
    ) -> impl Fn(&Self, &Self) -> Verdict + Send + Sync + 'static
    where
        V: PartialEq + Debug + 'static,
        R: Debug + Send + Sync + 'static,
    {
        let environments: Vec<R> = environments.into_iter().collect();
        move |f, g| Verdict::sampled(&environments, |&at| (f.run(at), g.run(at)))
    }
}

impl<V: Clone + PartialEq + Debug + Send + Sync + 'static, R: 'static> Effect for Reader<V, R> {
    type Value = V;

    fn pure(values: Vec<V>) -> Self {
        Self::new(move |_| values.clone())
    }

    fn bind(mut self, next: Next<Self>) -> Self {
        self.rest.push(next);
        self
    }
}

impl<V, R> Clone for Reader<V, R> {
    fn clone(&self) -> Self {
        Self { first: self.first.clone(), rest: self.rest.clone() }
    }
}

impl<V, R> Debug for Reader<V, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Reader")
    }
}
