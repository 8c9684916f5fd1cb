//! What the questions of confluence and termination share: the two kinds of rewriting, a search
//! through either, and the checked reductions that come out of it.

mod analyser;
mod bank;
mod budget;
mod classes;
mod graphs;
mod reach;
mod reduction;
mod terms;
mod undecided;

pub use analyser::{Analyser, Subject};
pub(crate) use bank::{Bank, Head, Term};
pub(crate) use budget::Budget;
pub(crate) use classes::{Class, has_laws, is_left_connected, is_plain, is_term_rule};
pub(crate) use graphs::{Graphs, Replica, successor};
pub(crate) use reach::{OVERHEAD, Reach, System, descend};
pub use reduction::Reduction;
pub(crate) use terms::Terms;
pub use undecided::Undecided;
pub(crate) use undecided::names;
