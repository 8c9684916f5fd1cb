//! The files of Chyp, a proof assistant for symmetric monoidal categories.
//!
//! A generator is an operation without laws, and a rule is an equation. Each `rewrite` and
//! `theorem` is a theorem with a [`Script`], which gives its steps to the checker.

mod lexer;
mod print;
mod read;
mod script;
mod statements;
mod term;
mod theorems;
mod wiring;

pub(crate) use read::{is_chyp, read};
pub(crate) use script::Script;
