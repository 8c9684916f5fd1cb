//! The `.tg` notation. Reading takes two passes, so that items may stand in any order.

mod block;
mod define;
mod lexer;
mod outline;
mod vocabulary;
mod write;

pub(crate) use define::{Defined, define};
pub(crate) use lexer::composed;
pub(crate) use outline::{Outline, Tally, outline};
pub(crate) use vocabulary::Vocabulary;
pub use write::TgWriter;
