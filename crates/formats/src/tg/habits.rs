//! What to write instead, where a file has the habits of another notation.
//!
//! All of this runs only once a file is refused, so none of it changes what a file means.

use std::ops::Range;

use itertools::Itertools;

use super::lexer::{Lexer, Name, Token};
use crate::error::{Fault, ReadErrorKind, quote};

const POWER: &str =
    "there are no powers: write `x * x`, or declare `op pow : 2 -> 1;` and write `pow(x, 2)`";
const COMPOSITION: &str = "compose by nesting calls: `g(f(x))` is f and then g";
const TENSOR: &str = "put graphs side by side in a tuple: `(f(x), g(y))`";
const BOTH_WAYS: &str =
    "what holds both ways is an equation: `equation name(x) { left } = { right }`";
const BINDING: &str = "name a result with `let y = f(x);`";
const COMMENT: &str =
    "a comment starts with `//` or `#`, or stands between `/*` and `*/`, which do not nest";
const OPERATOR: &str = "the operators are `+`, `-`, `*` and `/`; declare any other with `op`, and call it by name, as in `and(x, y)`";
const DECLARATION: &str = "write `op f : (A, B) -> C;` with several sorts in parentheses, or `op f : 2 -> 1;` for wires of the default sort";

/// The advice for a fault at each of these signs. The first that fits counts.
const SIGNS: [(&[&str], &str); 7] = [
    (&["<=>", "<->", "⇔", "⟺", "↔", "⟷", "≡", "≅", "≈"], BOTH_WAYS),
    (&["<-", "←", ":=", "≔"], BINDING),
    (&["^"], POWER),
    (&["⊗", "@"], TENSOR),
    (&[">>", "|>", "∘", "⨾", "⨟", "."], COMPOSITION),
    (&["--", "*/", "(*"], COMMENT),
    (&["&", "|", "!", "~", "%", "<", ">", "¬", "∧", "∨", "⊕", "≤", "≥", "≠", "√"], OPERATOR),
];

/// The tokens from `at` on, as far as they can be read.
fn tokens(text: &[u8], at: usize) -> impl Iterator<Item = (Token, Range<usize>)> {
    let next = |lexer: &Lexer<'_>| Lexer::new(text, lexer.span().end).ok();
    std::iter::successors(Lexer::new(text, at).ok(), next)
        .map(|lexer| (lexer.token, lexer.span()))
        .take_while(|(token, _)| *token != Token::End)
}

/// The advice for the sign at `at`, if it is one that other notations use.
fn for_sign(text: &[u8], at: usize) -> Option<String> {
    let (before, rest) = text.split_at(at);
    let digits = |byte: &&u8| byte.is_ascii_digit();
    if let [b'.', b'0'..=b'9', ..] = rest {
        let start = at - before.iter().rev().take_while(digits).count();
        let end = at + 1 + rest[1..].iter().take_while(digits).count();
        let number = String::from_utf8_lossy(&text[start..end.min(start + 30)]);
        return Some(format!(
            "a numeral is a whole number: write a fraction with `/`, or declare \
             `pure op \"{number}\" : 0 -> 1;` and write `\"{number}\"`"
        ));
    }
    let touches_name = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_alphanumeric);
    let help = match rest {
        [b'*', ..] if before.ends_with(b"*") => POWER,
        [b'.', ..] if touches_name(before.last()) && touches_name(rest.get(1)) => {
            "a name with a `.` goes in double quotes; to compose, nest calls: `g(f(x))`"
        }
        _ => {
            let fits = |signs: &[&str]| signs.iter().any(|sign| rest.starts_with(sign.as_bytes()));
            SIGNS.iter().find(|(signs, _)| fits(signs))?.1
        }
    };
    Some(help.to_owned())
}

fn arrow_in_block(text: &[u8], span: Range<usize>) -> Fault {
    let message = format!("{} cannot stand inside a block", quote(&text[span.clone()]));
    let help = "each side of a rule has its own braces: `rule name(x) { left } => { right }`";
    Fault::new(ReadErrorKind::Syntax, span, message).help(help.to_owned())
}

/// A fault in the statement that starts at `start`, with the best advice.
#[cold]
pub(super) fn in_block(fault: Fault, text: &[u8], start: usize) -> Fault {
    let Some(at) = fault.start().filter(|_| fault.kind() != ReadErrorKind::Limit) else {
        return fault;
    };
    let word = |span: &Range<usize>| &text[span.clone()];
    let is_let = tokens(text, start).next().is_some_and(|(_, span)| word(&span) == b"let");
    let (mut previous, mut is_pattern): (Option<Token>, bool) = (None, true);
    for (token, span) in tokens(text, start) {
        match token {
            Token::Sign(b';' | b'}') => break,
            Token::Arrow | Token::DoubleArrow => return arrow_in_block(text, span),
            Token::Sign(b'=') if !is_let => {
                let names = text[start..span.start].trim_ascii();
                let help = match is_pattern && !text[span.end..].starts_with(b"=") {
                    false => BOTH_WAYS.to_owned(),
                    true if names.starts_with(b"(") || tokens(names, 0).count() == 1 => {
                        format!(
                            "write {}",
                            quote(&[b"let ", names, b" = ", "…;".as_bytes()].concat())
                        )
                    }
                    true => BINDING.to_owned(),
                };
                let message = "inside a block, `=` stands only in a `let`";
                return Fault::new(ReadErrorKind::Syntax, span, message).help(help);
            }
            Token::Sign(b'(') => is_pattern &= previous.is_none(),
            Token::Sign(sign) => is_pattern &= b"),:".contains(&sign),
            _ => {}
        }
        previous = Some(token);
    }
    if fault.kind() == ReadErrorKind::Sorts
        && let Some([(Token::Word, name), (Token::Sign(b'('), _)]) = tokens(text, at).next_array()
        && word(&name).iter().all(u8::is_ascii_digit)
    {
        return fault.help("to multiply, write `2 * (x + y)`".to_owned());
    }
    let in_let = match text[at..] {
        [b':', ..] => Some("a `let` takes no sort: write `let y = f(x);`"),
        [b',', ..] => Some("several names go in parentheses: `let (q, r) = f(x);`"),
        _ => None,
    };
    let in_let = in_let.filter(|_| is_let && !text[start..at].contains(&b'=')).map(str::to_owned);
    match for_sign(text, at).or(in_let) {
        Some(help) if fault.kind() == ReadErrorKind::Syntax => fault.help(help),
        _ => fault,
    }
}

/// The advice where an expression is followed by the start of another.
#[cold]
pub(super) fn after_expression(lexer: &Lexer<'_>) -> Option<String> {
    let help = match lexer.token {
        _ if lexer.is_word("in") => "a `let` ends in `;`, as in `let y = f(x); g(y)`",
        _ if lexer.is_word("let") => "the statement before this one lacks its `;`",
        Token::Word | Token::Quoted | Token::Sign(b'(') => {
            "write a product as `2 * x`, a call as `f(x, y)`, and `;` between statements"
        }
        _ => return None,
    };
    Some(help.to_owned())
}

/// An operation or graph that takes arguments stands without any, and `lexer` is just past it.
#[cold]
pub(super) fn unapplied(name: &Name<'_>, lexer: &Lexer<'_>, follows_statement: bool) -> Fault {
    let call =
        |argument: &[u8]| quote(&[&lexer.text[name.span.clone()], b"(", argument, b")"].concat());
    let help = match lexer.token {
        Token::Word | Token::Quoted => {
            format!("arguments go in parentheses, with commas: {}", call(&lexer.text[lexer.span()]))
        }
        Token::Sign(b'*') => TENSOR.to_owned(),
        token if token == Token::Sign(b';') || follows_statement => {
            format!("`;` only ends a statement; {COMPOSITION}")
        }
        _ => format!("give them in parentheses, as in {}", call(b"x")),
    };
    let message = format!("{} stands without its arguments", quote(&name.text));
    Fault::new(ReadErrorKind::Sorts, name.span.clone(), message).help(help)
}

/// The advice for a name that nothing defines, or for a variable that is called.
#[cold]
pub(super) fn undefined(name: &Name<'_>, is_variable: bool) -> Option<String> {
    let text = name.to_text();
    let factor = text.trim_start_matches(|c: char| c.is_ascii_digit());
    let number = &text[..text.len() - factor.len()];
    let is_one_number = factor.starts_with(['e', 'E', 'x', 'b', '_'])
        && factor[1..].starts_with(|c: char| c.is_ascii_digit());
    if is_variable && !name.is_blank() {
        Some(format!(
            "it is a variable; to multiply, write {}",
            quote(format!("{text} * (…)").as_bytes())
        ))
    } else if name.is_quoted {
        None
    } else if text.ends_with(|c: char| "⁰¹²³⁴⁵⁶⁷⁸⁹ⁿ".contains(c)) {
        Some(POWER.to_owned())
    } else if text == "return" {
        Some("a block's last expression gives its outputs, with no `return` and no `;`".to_owned())
    } else if number.is_empty() {
        None
    } else if is_one_number {
        Some("a numeral is decimal digits alone, such as `1000`".to_owned())
    } else {
        Some(format!("to multiply, write {}", quote(format!("{number} * {factor}").as_bytes())))
    }
}

/// A fault in the item that starts at `start`, with the best advice.
#[cold]
pub(super) fn in_item(fault: Fault, text: &[u8], start: usize) -> Fault {
    let Some(at) = fault.start().filter(|_| fault.kind() == ReadErrorKind::Syntax) else {
        return fault;
    };
    let first = tokens(text, start).next().map_or(start..start, |(_, span)| span);
    let (keyword, rest) = (&text[first.clone()], &text[at..]);
    let mut is_inside = false;
    for (token, span) in tokens(text, start).take_while(|(_, span)| span.start < at) {
        match token {
            Token::Sign(sign @ (b'{' | b'}')) => is_inside = sign == b'{',
            Token::Arrow | Token::DoubleArrow if is_inside => return arrow_in_block(text, span),
            _ => {}
        }
    }
    let is_declaration = matches!(keyword, b"op" | b"pure" | b"copyable" | b"discardable");
    let is_interface = is_declaration && text[start..at].contains(&b':');
    let form = match keyword {
        _ if is_declaration => DECLARATION,
        b"sort" | b"type" => "write `sort A, B;`",
        b"gen" | b"fun" | b"const" => DECLARATION,
        b"graph" | b"def" | b"fn" | b"let" => "write `graph name(x, y) { body }`",
        b"rule" if rest.starts_with(b"=") && text[..at].trim_ascii_end().ends_with(b"}") => {
            "a rule has `=>`; what holds both ways is an `equation`, with `=`"
        }
        b"rule" | b"rewrite" => {
            "write `rule name(x, y) { left } => { right }`, with its variables in the parentheses"
        }
        b"equation" | b"axiom" | b"law" | b"eq" => {
            "write `equation name(x, y) { left } = { right }`"
        }
        b"theorem" | b"lemma" => {
            "write `theorem name(x, y) { first } = { next } by one, other = { last }`; `by` may be left out"
        }
        b";" => "no `;` follows a block",
        _ => "",
    };
    // In a header, any other sign is part of a name, and the lexer has said how to write that.
    let sign = for_sign(text, at).filter(|help| ![OPERATOR, COMPOSITION].contains(&help.as_str()));
    match sign {
        Some(help) if !is_interface || help == COMMENT => fault.help(help),
        Some(_) => fault.help(form.to_owned()),
        None if form.is_empty() || fault.has_help() && at != first.start => fault,
        None => fault.help(form.to_owned()),
    }
}
