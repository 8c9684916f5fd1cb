//! Term graphs and rules in files: the `.tg` notation, other tools' formats, and pictures.
//!
//! It reads into the types of [`termgraph`], [`dpo`] and [`reasoning`], and the command `tgr` is a thin
//! layer over it. Files are read with [`Symbol`](termgraph::Symbol) labels, which
//! [`relabel`](termgraph::TermGraph::relabel) turns into your own; any labels can be written.
//! The grammar and the limits are in the repository's `docs/notation.md`.
//!
//! | to | use |
//! | --- | --- |
//! | read `.tg`, AIGER, Chyp and ARI | [`Theory::parse`], [`Theory::read`] |
//! | write `.tg` | [`NamedGraph::to_tg`], or [`TgWriter`] for large or several graphs |
//! | write AIGER | [`write_aiger`] |
//! | prove a file's theorems | [`Theory::prove`] |
//! | draw | [`Draw`] for Graphviz, [`Tikz`] for LaTeX |
//!
//! ```
//! let theory = formats::Theory::parse("op mul : 2 -> 1; graph square(x) { x * x }")?;
//! let text = theory.graphs()[0].to_tg()?;
//! assert_eq!(text, "op mul : 2 -> 1;\n\ngraph square(x) {\n    let v1 = mul(x, x);\n    v1\n}\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod aiger;
mod ari;
mod chain;
mod chyp;
mod dot;
mod error;
mod items;
mod limits;
mod named;
mod prove;
mod source;
mod suggest;
mod tg;
mod theorem;
mod theory;
mod tikz;

pub use aiger::{Aiger, write_aiger};
pub use dot::Draw;
pub use error::{ReadError, ReadErrorKind, ReadWarning, WriteError};
pub use named::NamedGraph;
pub use prove::NotProved;
pub use source::Source;
pub use tg::TgWriter;
pub use theorem::{Link, Theorem};
pub use theory::Theory;
pub use tikz::Tikz;
