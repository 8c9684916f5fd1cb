//! Chyp's tokens.

use std::ops::Range;

use crate::error::{Fault, ReadErrorKind, quote};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    Number,
    Colour,
    Sign,
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    pub(super) span: Range<usize>,
}

/// Longer signs come before their prefixes.
const SIGNS: [&str; 17] =
    ["->", "==", "<=", "~>", "=", ":", ";", "*", "^", ",", "(", ")", "[", "]", "-", "+", "?"];

/// Reads one token ahead.
#[derive(Clone)]
pub(super) struct Lexer<'a> {
    bytes: &'a [u8],
    next: Token<'a>,
    /// Where the token before `next` ends.
    end: usize,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Result<Self, Fault> {
        Ok(Self { bytes, next: token(bytes, 0)?, end: 0 })
    }

    pub(super) fn peek(&self) -> &Token<'a> {
        &self.next
    }

    pub(super) fn take(&mut self) -> Result<Token<'a>, Fault> {
        self.end = self.next.span.end;
        Ok(std::mem::replace(&mut self.next, token(self.bytes, self.end)?))
    }

    /// From `start` to the end of the last token that was taken.
    pub(super) fn since(&self, start: usize) -> Range<usize> {
        start..self.end
    }

    /// Takes this sign or word, if it is next.
    pub(super) fn eat(&mut self, text: &str) -> Result<bool, Fault> {
        let is_next = self.next.text == text;
        is_next.then(|| self.take()).transpose().map(|taken| taken.is_some())
    }

    pub(super) fn expect(&mut self, text: &str) -> Result<(), Fault> {
        if self.eat(text)? { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    pub(super) fn name(&mut self, what: &str) -> Result<Token<'a>, Fault> {
        if self.next.kind == Kind::Name { self.take() } else { Err(self.expected(what)) }
    }

    pub(super) fn number(&mut self) -> Result<usize, Fault> {
        if self.next.kind != Kind::Number {
            return Err(self.expected("a number"));
        }
        let Token { text, span, .. } = self.take()?;
        text.parse().map_err(|_| Fault::new(ReadErrorKind::Limit, span, "the number is too large"))
    }

    /// Takes an `=`, if one is next.
    pub(super) fn eat_equals(&mut self) -> Result<bool, Fault> {
        if matches!(self.next.text, "<=" | "~>") {
            let message = format!("one-way rules (`{}`) are not supported", self.next.text);
            let help = "a proof may use an equation either way; write `=` if it holds both ways";
            let fault = Fault::new(ReadErrorKind::Unsupported, self.next.span.clone(), message);
            return Err(fault.help(help.to_owned()));
        }
        self.eat("=")
    }

    pub(super) fn expect_equals(&mut self) -> Result<(), Fault> {
        if self.eat_equals()? { Ok(()) } else { Err(self.expected("`=`")) }
    }

    pub(super) fn expected(&self, what: &str) -> Fault {
        let (found, span) = match self.next.kind {
            Kind::End => ("the end of the file".to_owned(), self.end..self.end),
            _ => (quote(self.next.text.as_bytes()), self.next.span.clone()),
        };
        Fault::new(ReadErrorKind::Syntax, span, format!("expected {what}, found {found}"))
    }
}

fn character(bytes: &[u8], at: usize) -> Option<char> {
    let window = &bytes[at..bytes.len().min(at + 4)];
    window.utf8_chunks().next()?.valid().chars().next()
}

/// Where the characters from `at` on that are `wanted` end.
fn skip(bytes: &[u8], mut at: usize, wanted: impl Fn(char) -> bool) -> usize {
    while let Some(next) = character(bytes, at).filter(|&next| wanted(next)) {
        at += next.len_utf8();
    }
    at
}

fn token(bytes: &[u8], from: usize) -> Result<Token<'_>, Fault> {
    let is_blank = |c: char| c.is_whitespace() || c == '\u{feff}';
    let mut start = skip(bytes, from, is_blank);
    while bytes.get(start) == Some(&b'#') {
        let comment = bytes[start..].iter().take_while(|byte| !matches!(byte, b'\n' | b'\r'));
        start = skip(bytes, start + comment.count(), is_blank);
    }
    let refuse = |kind: ReadErrorKind, length: usize, message: &str| {
        Err(Fault::new(kind, start..start + length, message))
    };
    let (kind, end) = match character(bytes, start) {
        None if start == bytes.len() => (Kind::End, start),
        None => return refuse(ReadErrorKind::Encoding, 1, "this is not UTF-8"),
        Some('0'..='9') => (Kind::Number, skip(bytes, start, |c| c.is_ascii_digit())),
        Some(first) if first.is_alphabetic() || first == '_' => {
            (Kind::Name, skip(bytes, start, |c| c.is_alphanumeric() || matches!(c, '_' | '.')))
        }
        Some('"') => {
            let end = skip(bytes, start + 1, |c| c.is_alphanumeric() || c == '#');
            if bytes.get(end) != Some(&b'"') {
                return refuse(
                    ReadErrorKind::Syntax,
                    end - start,
                    "expected a colour, such as \"ffdddd\"",
                );
            }
            (Kind::Colour, end + 1)
        }
        Some(other) => {
            match SIGNS.iter().find(|sign| bytes[start..].starts_with(sign.as_bytes())) {
                Some(sign) => (Kind::Sign, start + sign.len()),
                None => {
                    let message = format!("{other:?} has no meaning in Chyp's language");
                    return refuse(ReadErrorKind::Syntax, other.len_utf8(), &message);
                }
            }
        }
    };
    let text = str::from_utf8(&bytes[start..end]).unwrap_or_default();
    Ok(Token { kind, text: if text == "==" { "=" } else { text }, span: start..end })
}
