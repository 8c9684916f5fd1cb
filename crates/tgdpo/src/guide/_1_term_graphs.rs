//! Term graphs: building, sharing and garbage.
//!
//! This is the term `y1 + ((y2 + y3) - y3) * y4`, as a term graph:
//!
#![doc = pictures!("figure_1")]
//!
//! Values flow down. A bullet is a *node*, which stands for a value. A box is an *edge*: one use
//! of an operation, with numbered arguments. Triangles mark the inputs and the outputs. Each node
//! is an input or the result of exactly one edge, and there are no cycles.
//!
//! # Building
//!
//! Operations are values of your own type, which implements [`Label`]. [`TermGraph::build`] hands
//! you the inputs, and takes the outputs.
//!
//! ```
//! use tgdpo::prelude::*;
//!
//! #[derive(Clone, Debug, PartialEq, Eq, Hash)]
//! enum Op { Add, Sub, Mul }
//!
//! impl Label for Op {
//!     type Sort = (); // All nodes are of one sort.
//!     fn signature(&self) -> Signature { Signature::new(2, 1) }
//! }
//!
//! let graph = TermGraph::build(4, |g, [y1, y2, y3, y4]| {
//!     let sum = g.apply(Op::Add, [y2, y3])?;
//!     let difference = g.apply(Op::Sub, [sum, y3])?;
//!     let product = g.apply(Op::Mul, [difference, y4])?;
//!     Ok([g.apply(Op::Add, [y1, product])?])
//! })?;
//! assert_eq!((graph.node_count(), graph.edge_count()), (8, 4));
//! println!("{graph:#}");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! For experiments, [`Theory::parse`] reads graphs from text. Their labels are [`Symbol`]s.
//!
//! # Sharing and garbage
//!
//! A node may be read many times: that is *sharing*. It may be read by nothing: that is *garbage*.
//! As terms, the first two of these graphs are the same, and so are the last two. As term graphs
//! all four differ.
//!
#![doc = pictures!("shared", "unshared", "garbage", "no_garbage")]
//!
//! They must, since `f` may flip a coin, fail, or cost something. `==` ignores how nodes and edges
//! are numbered, and nothing else. To forget sharing or garbage, say so:
//!
//! ```
//! use tgdpo::prelude::*;
//!
//! let theory = Theory::parse("
//!     op f : 1 -> 1;
//!     graph shared(x) { let y = f(x); (y, y) }
//!     graph unshared(x) { (f(x), f(x)) }
//!     graph garbage(x) { f(x); }
//!     graph no_garbage(x) { }
//! ")?;
//! let [shared, unshared, garbage, no_garbage] = [0, 1, 2, 3].map(|i| theory.graphs()[i].graph());
//! assert!(shared != unshared && garbage != no_garbage);
//! assert_eq!(unshared.with_sharing(|_| true), *shared);
//! assert_eq!(garbage.without_garbage(|_| true), *no_garbage);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Sorts, and any number of results
//!
//! With an enum for `Sort`, an interface is a list of sorts in place of a number.
//!
//! ```
//! use tgdpo::prelude::*;
//! use Type::{Bool, Int};
//!
//! #[derive(Clone, Debug, PartialEq, Eq, Hash)]
//! enum Type { Int, Bool }
//!
//! #[derive(Clone, Debug, PartialEq, Eq, Hash)]
//! enum Op { DivMod, IsZero, Assert }
//!
//! impl Label for Op {
//!     type Sort = Type;
//!     fn signature(&self) -> Signature<Type> {
//!         match self {
//!             Op::DivMod => Signature::new([Int, Int], [Int, Int]),
//!             Op::IsZero => Signature::new([Int], [Bool]),
//!             Op::Assert => Signature::new([Bool], []),
//!         }
//!     }
//! }
//!
//! let exact_quotient = TermGraph::build([Int, Int], |g, [x, y]| {
//!     let [quotient, remainder] = g.apply_many(Op::DivMod, [x, y])?;
//!     let is_exact = g.apply(Op::IsZero, [remainder])?;
//!     let [] = g.apply_many(Op::Assert, [is_exact])?;
//!     Ok([quotient])
//! })?;
//! assert_eq!(exact_quotient.output_sorts(), [Int]);
//!
//! let wrong = TermGraph::build([Bool], |g, [b]| Ok([g.apply(Op::IsZero, [b])?]));
//! assert_eq!(wrong.unwrap_err().to_string(), "the arguments of `IsZero`: expected (Int), found (Bool)");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Next: [gs-monoidal categories](super::_2_gs_monoidal_categories).

#[cfg(doc)]
use crate::prelude::*;
