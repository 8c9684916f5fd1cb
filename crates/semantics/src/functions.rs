//! Total and partial functions on tuples of values.

use std::fmt::{self, Debug};

use category::{
    Approximate, Category, GsMonoidal, Mismatch, MorphismEq, MorphismResult, Program,
    StrictMonoidal, Symmetric, Verdict,
};

use crate::SemanticsError;
use crate::code::{self, Code};
use crate::orders::if_parallel;
use crate::points::Points;

// The two categories differ only in which closures their morphisms are made from.
macro_rules! functions {
    ($(#[$category_doc:meta])* $Functions:ident, $(#[$morphism_doc:meta])* $Function:ident) => {
        $(#[$category_doc])*
        ///
        /// The object `n` is the set of `n`-tuples of `V`. For several sorts, make `V` an enum.
        /// The category carries the values on which it compares functions. A NaN counts as equal to
        /// itself.
        #[derive(Clone, Debug)]
        pub struct $Functions<V>(pub(crate) Points<V>);

        $(#[$morphism_doc])*
        ///
        /// It is held as straight-line code, so calling or dropping it never recurses, and cloning
        /// takes constant time.
        pub struct $Function<V>(pub(crate) Code<V>);

        impl<V> $Functions<V> {
            /// Functions that are compared on tuples of these values. A comparison is never a
            /// proof, except for functions without inputs.
            pub fn sampled(values: impl IntoIterator<Item = V>) -> Self {
                Self(Points::new(values, false))
            }

            /// Functions on a finite type, of which these are *all* the values. A comparison is a
            /// proof if it can try every tuple.
            pub fn exhaustive(values: impl IntoIterator<Item = V>) -> Self {
                Self(Points::new(values, true))
            }

            /// Sets how many tuples a comparison tries at most. The default is 65,536.
            #[must_use]
            pub fn with_limit(mut self, tuples: usize) -> Self {
                self.0.most = tuples;
                self
            }

            /// Counts results as equal if the floats in them differ by at most `tolerance`. Such a
            /// comparison is a test, never a proof.
            #[must_use]
            pub fn within(mut self, tolerance: f64) -> Self
            where
                V: Approximate,
            {
                self.0.tolerance = Some((tolerance, V::is_within));
                self
            }
        }

        impl<V> Clone for $Function<V> {
            fn clone(&self) -> Self {
                Self(self.0.clone())
            }
        }

        impl<V> Debug for $Function<V> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                if let Some(table) = code::table(&self.0) {
                    return f.write_str(&table);
                }
                let (inputs, outputs) = (self.0.inputs().len(), self.0.outputs().len());
                write!(f, "{}({inputs} → {outputs})", stringify!($Function))
            }
        }

        impl<V> Category for $Functions<V> {
            type Object = usize;
            type Morphism = $Function<V>;
            type Error = SemanticsError;

            fn source(&self, f: &$Function<V>) -> usize {
                f.0.inputs().len()
            }

            fn target(&self, f: &$Function<V>) -> usize {
                f.0.outputs().len()
            }

            fn identity(&self, &a: &usize) -> MorphismResult<Self> {
                Ok($Function(Code::identity(SemanticsError::check_width(a)?)))
            }

            fn compose(&self, f: $Function<V>, g: $Function<V>) -> MorphismResult<Self> {
                Mismatch::check(self, &f, &g)?;
                Ok($Function(f.0.compose(g.0)?))
            }
        }

        impl<V> StrictMonoidal for $Functions<V> {
            fn unit(&self) -> usize {
                0
            }

            fn tensor_objects(&self, a: &usize, b: &usize) -> usize {
                a.saturating_add(*b)
            }

            fn tensor(&self, f: $Function<V>, g: $Function<V>) -> MorphismResult<Self> {
                Ok($Function(f.0.tensor(g.0)?))
            }
        }

        impl<V> Symmetric for $Functions<V> {
            fn exchange(&self, &a: &usize, &b: &usize) -> MorphismResult<Self> {
                SemanticsError::check_width(a.saturating_add(b))?;
                Ok($Function(Code::exchange(a, b)))
            }
        }

        impl<V> GsMonoidal for $Functions<V> {
            fn duplicator(&self, &a: &usize) -> MorphismResult<Self> {
                Ok($Function(Code::duplicator(SemanticsError::check_width(a)?)))
            }

            fn terminator(&self, &a: &usize) -> MorphismResult<Self> {
                Ok($Function(Code::terminator(SemanticsError::check_width(a)?)))
            }

            fn run(&self, program: &Program<Self>) -> MorphismResult<Self> {
                code::link(program, |f| &f.0).map($Function)
            }
        }

        impl<V: Clone + PartialEq + Debug> MorphismEq for $Functions<V> {
            fn compare(&self, f: &$Function<V>, g: &$Function<V>) -> Verdict {
                if_parallel(self, f, g, || {
                    self.0.judge(self.source(f), |point| {
                        self.0.compare_answers(code::call(&f.0, point), code::call(&g.0, point))
                    })
                })
            }
        }
    };
}

functions!(
    /// Total functions: the cartesian semantics, in which sharing and garbage make no difference.
    #[doc(alias = "Set")]
    Functions,
    /// A total function on tuples of `V`: a morphism of [`Functions`].
    Function
);

functions!(
    /// Partial functions. Sharing makes no difference, but garbage does: a function is undefined
    /// wherever any of its parts is, used or not.
    PartialFunctions,
    /// A partial function on tuples of `V`: a morphism of [`PartialFunctions`].
    PartialFunction
);

impl<V: Clone> PartialFunction<V> {
    /// The function that a closure on arrays computes: `|[a, b]| Some([i64::checked_div(a, b)?])`.
    pub fn new<const INPUTS: usize, const OUTPUTS: usize>(
        f: impl Fn([V; INPUTS]) -> Option<[V; OUTPUTS]> + Send + Sync + 'static,
    ) -> Self {
        Self(code::primitive(INPUTS, OUTPUTS, move |arguments: &[V], results| {
            let arguments = std::array::from_fn(|position| arguments[position].clone());
            f(arguments).map(|values| results.extend(values)).is_some()
        }))
    }

    /// As [`new`](Self::new), for numbers of inputs and outputs that are known only at run time.
    ///
    /// # Errors
    /// If there are over 2²⁶ inputs and outputs.
    pub fn from_slices(
        inputs: usize,
        outputs: usize,
        f: impl Fn(&[V]) -> Option<Vec<V>> + Send + Sync + 'static,
    ) -> Result<Self, SemanticsError> {
        SemanticsError::check_width(inputs.saturating_add(outputs))?;
        Ok(Self(code::primitive(inputs, outputs, move |arguments, results| {
            f(arguments).map(|values| results.extend(values)).is_some()
        })))
    }

    /// The results at these arguments, or `None` where it is undefined. It takes linear time.
    ///
    /// # Errors
    /// If the number of arguments is wrong, or that of a closure's results.
    #[doc(alias("apply", "evaluate"))]
    pub fn call(&self, arguments: &[V]) -> Result<Option<Vec<V>>, SemanticsError> {
        code::call(&self.0, arguments)
    }
}

impl<V: Clone> Function<V> {
    /// The function that a closure on arrays computes: `|[a, b]| [a + b]`.
    pub fn new<const INPUTS: usize, const OUTPUTS: usize>(
        f: impl Fn([V; INPUTS]) -> [V; OUTPUTS] + Send + Sync + 'static,
    ) -> Self {
        Self(PartialFunction::new(move |arguments| Some(f(arguments))).0)
    }

    /// As [`new`](Self::new), for numbers of inputs and outputs that are known only at run time.
    ///
    /// # Errors
    /// If there are over 2²⁶ inputs and outputs.
    pub fn from_slices(
        inputs: usize,
        outputs: usize,
        f: impl Fn(&[V]) -> Vec<V> + Send + Sync + 'static,
    ) -> Result<Self, SemanticsError> {
        Ok(Self(PartialFunction::from_slices(inputs, outputs, move |values| Some(f(values)))?.0))
    }

    /// The results at these arguments. It takes linear time.
    ///
    /// # Errors
    /// If the number of arguments is wrong, or that of a closure's results.
    #[doc(alias("apply", "evaluate"))]
    pub fn call(&self, arguments: &[V]) -> Result<Vec<V>, SemanticsError> {
        // No closure of a total function is ever undefined.
        code::call(&self.0, arguments).map(Option::unwrap_or_default)
    }
}

impl<V> From<Function<V>> for PartialFunction<V> {
    fn from(total: Function<V>) -> Self {
        Self(total.0)
    }
}
