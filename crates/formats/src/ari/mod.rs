//! Term rewriting systems in ARI's format `TRS`, as the confluence and termination competitions
//! write them: `(format TRS) (fun f 2) (rule (f x y) x)`.

mod lexer;
mod read;

use std::path::Path;

pub(crate) use read::read;

use crate::source::Source;
use lexer::{Kind, Lexer};

/// Whether the file is named or starts like ARI. No file in another format starts with `(`.
pub(crate) fn is_ari(source: &Source) -> bool {
    let extension = Path::new(source.name()).extension().unwrap_or_default();
    let mut lexer = Lexer::new(source.bytes());
    extension.eq_ignore_ascii_case("ari")
        || source.bytes().trim_ascii_start().first().is_some_and(|start| b"(;".contains(start))
            && lexer.next().is_ok_and(|token| token.kind == Kind::Open)
            && lexer.next().is_ok_and(|token| token.is("format"))
}
