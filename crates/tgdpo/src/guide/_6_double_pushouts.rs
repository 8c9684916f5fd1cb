//! Rules and the double pushout: Figure 1, and the matchings that fail.
//!
//! A [`Rule`] is two term graphs with the same interface. This one is `(x1 + x2) - x2 ⇒ x1`:
//!
#![doc = pictures!("cancel")]
//!
//! The interface alone is the graph `G = ⊥(2,1)`, and it maps into both sides. To apply the rule to
//! a graph `A`, take a matching `M1 : L → A`. A pushout complement deletes `L` but for its
//! interface, which leaves `H`. A pushout glues `R` in, which gives `B`.
//!
#![doc = pictures!("double_pushout")]
//!
//! ```
//! use tgdpo::prelude::*;
//!
//! let theory = Theory::parse("
//!     op add, sub, mul : 2 -> 1;
//!     rule cancel(x1, x2) { (x1 + x2) - x2 } => { x1 }
//!     graph a(y1, y2, y3, y4) { y1 + ((y2 + y3) - y3) * y4 }
//!     graph b(y1, y2, y3, y4) { y1 + y2 * y4 }
//! ")?;
//! let [a, b] = [0, 1].map(|i| theory.graphs()[i].graph());
//! let step = theory.rules()[0].redexes(a).next().ok_or("no redex")?.step()?;
//! assert!(step.host().to_string().contains("hole"));
//! assert_eq!(step.result(), b);
//! let picture = step.to_dot(); // The picture above.
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Matchings that fail
//!
//! [`Rule::matches`] gives every matching, as a [`Redex`] or as a [`Rejection`](dpo::Rejection)
//! with its reason. Two reasons matter most.
//!
#![doc = pictures!("dangling", "not_convex")]
//!
//! On the left, the step would delete the sum, which the product still reads. The node would
//! *dangle*.
//!
//! On the right, `(f(x), g(y))` is matched into `g(h(f(a)))`. The edge `h` lies below one part of
//! the match and above another, so the match is not *convex*. If the right side's first output
//! read `y`, the result would have a cycle.
//!
//! ```
//! use tgdpo::dpo::Reason;
//! use tgdpo::prelude::*;
//!
//! let theory = Theory::parse("
//!     op add, sub, mul : 2 -> 1;
//!     op f, g, h : 1 -> 1;
//!     rule cancel(x, y) { (x + y) - y } => { x }
//!     rule mix(x, y) { (f(x), g(y)) } => { (f(x) + y - y, g(y)) }
//!     graph dangling(x, y) { let s = x + y; (s - y) * s }
//!     graph not_convex(a) { g(h(f(a))) }
//! ")?;
//! let [first, second] = [0, 1].map(|i| {
//!     theory.rules()[i].matches(theory.graphs()[i].graph()).find_map(Result::err).unwrap()
//! });
//! assert_eq!(first.to_string(), "dangling: n2 would be deleted, but e2 reads it");
//! assert!(matches!(second.reason(), Reason::NotConvex { path, .. } if path.len() == 2));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Declared laws let more through
//!
//! If `add` is declared [copyable](Signature::copyable), the first match applies after all: it gets
//! a copy of the sum to delete, and the original stays for the product. After a step, unused edges
//! that are declared [discardable](Signature::discardable) are removed. Nothing else is ever copied
//! or dropped. [`Redex`] has the exact conditions.
//!
//! ```
//! use tgdpo::prelude::*;
//!
//! let theory = Theory::parse("
//!     pure op add, sub, mul : 2 -> 1;
//!     rule cancel(x, y) { (x + y) - y } => { x }
//!     graph before(x, y) { let s = x + y; (s - y) * s }
//!     graph after(x, y) { x * (x + y) }
//! ")?;
//! let [before, after] = [0, 1].map(|i| theory.graphs()[i].graph());
//! let step = theory.rules()[0].redexes(before).next().ok_or("no redex")?.step()?;
//! assert_eq!(step.successor(), *after);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Next: [why meaning is preserved](super::_7_image_contexts).

#[cfg(doc)]
use crate::prelude::*;
