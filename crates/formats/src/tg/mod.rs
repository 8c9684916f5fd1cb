//! The `.tg` notation. Reading takes three passes, so that items may stand in any order and a file
//! that is too large is refused before it is built: [`outline`](mod@outline) finds the items,
//! [`calls`] reads their blocks into drafts, and [`define`] builds those.

mod block;
mod calls;
mod define;
mod draft;
mod habits;
mod inline;
mod lexer;
mod outline;
mod vocabulary;
mod write;

pub(crate) use calls::{Item, define_all};
pub(crate) use lexer::composed;
pub(crate) use outline::{Outline, Tally, outline};
pub(crate) use vocabulary::Vocabulary;
pub use write::TgWriter;
