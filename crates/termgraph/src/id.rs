//! The names of nodes and edges.

use std::fmt;

macro_rules! id {
    ($(#[$doc:meta])* $name:ident, $prefix:literal) => {
        $(#[$doc])*
        ///
        /// It is a position, and means nothing in another graph.
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            /// No graph has it, so tables use it to mean "none".
            pub(crate) const NONE: Self = Self(u32::MAX);

            /// The id at this position. One past 2³² − 2 belongs to no graph.
            #[inline]
            pub fn new(index: usize) -> Self {
                Self(u32::try_from(index).unwrap_or(u32::MAX))
            }

            /// The position, counted from 0.
            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, concat!($prefix, "{}"), self.0)
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(self, f)
            }
        }
    };
}

id!(
    /// A node of a graph: a wire, or the value on it. It prints as `n0`, `n1`, ….
    #[doc(alias("wire", "vertex"))]
    NodeId,
    "n"
);
id!(
    /// An edge of a graph: one use of an operation. It prints as `e0`, `e1`, ….
    EdgeId,
    "e"
);
