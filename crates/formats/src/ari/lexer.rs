//! The tokens of an S-expression.

use std::borrow::Cow;
use std::ops::Range;

use crate::error::{Fault, ReadErrorKind, quote};
use crate::tg::composed;

#[derive(PartialEq, Eq)]
pub(super) enum Kind<'a> {
    Open,
    Close,
    /// `name` and `|name|` are the same.
    Name(Cow<'a, str>),
    End,
}

pub(super) struct Token<'a> {
    pub(super) kind: Kind<'a>,
    pub(super) span: Range<usize>,
}

impl Token<'_> {
    pub(super) fn name(&self) -> Option<&str> {
        if let Kind::Name(name) = &self.kind { Some(name) } else { None }
    }

    pub(super) fn is(&self, word: &str) -> bool {
        self.name() == Some(word)
    }

    pub(super) fn fault(&self, kind: ReadErrorKind, message: impl Into<String>) -> Fault {
        Fault::new(kind, self.span.clone(), message)
    }

    pub(super) fn unexpected(&self, wanted: &str) -> Fault {
        self.fault(ReadErrorKind::Syntax, format!("expected {wanted}, but found {}", self.shown()))
    }

    pub(super) fn shown(&self) -> String {
        match &self.kind {
            Kind::Open => "`(`".to_owned(),
            Kind::Close => "`)`".to_owned(),
            Kind::Name(name) => quote(name.as_bytes()),
            Kind::End => "the end of the file".to_owned(),
        }
    }
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    text: &'a [u8],
    position: usize,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a [u8]) -> Self {
        Self { text, position: 0 }
    }

    /// The next character, or an error if the bytes here are not UTF-8.
    fn peek(&self) -> Result<Option<char>, Fault> {
        let rest = &self.text[self.position..];
        let Some(chunk) = rest[..rest.len().min(4)].utf8_chunks().next() else { return Ok(None) };
        let span = self.position..self.position + 1;
        let fault =
            || Fault::new(ReadErrorKind::Encoding, span, "this is not UTF-8 or UTF-16 text");
        chunk.valid().chars().next().map(Some).ok_or_else(fault)
    }

    fn skip_while(&mut self, goes_on: impl Fn(char) -> bool) -> Result<Option<char>, Fault> {
        loop {
            match self.peek()? {
                Some(c) if goes_on(c) => self.position += c.len_utf8(),
                other => return Ok(other),
            }
        }
    }

    pub(super) fn next(&mut self) -> Result<Token<'a>, Fault> {
        let is_blank = |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}');
        while self.skip_while(is_blank)? == Some(';') {
            let comment = self.text[self.position..].iter().take_while(|b| !b"\n\r".contains(b));
            self.position += comment.count();
        }
        let start = self.position;
        let syntax = |span: Range<usize>, message| Fault::new(ReadErrorKind::Syntax, span, message);
        let kind = match self.peek()? {
            None => Kind::End,
            Some(bracket @ ('(' | ')')) => {
                self.position += 1;
                if bracket == '(' { Kind::Open } else { Kind::Close }
            }
            Some('|') => {
                self.position += 1;
                if self.skip_while(|c| c != '|' && !c.is_control())? != Some('|') {
                    return Err(syntax(start..self.position, "this `|` is not closed on its line"));
                }
                self.position += 1;
                self.name(start + 1..self.position - 1)
            }
            Some(c) if c.is_control() => {
                return Err(syntax(start..start + c.len_utf8(), "this is a control character"));
            }
            Some(_) => {
                self.skip_while(|c| !(is_blank(c) || c.is_control() || "();|".contains(c)))?;
                self.name(start..self.position)
            }
        };
        Ok(Token { kind, span: start..self.position })
    }

    /// The name in these bytes, which `peek` has passed.
    fn name(&self, span: Range<usize>) -> Kind<'a> {
        Kind::Name(composed(str::from_utf8(&self.text[span]).unwrap_or_default()))
    }

    /// Takes a name, which a message calls `wanted`.
    pub(super) fn expect_name(&mut self, wanted: &str) -> Result<Token<'a>, Fault> {
        let token = self.next()?;
        if token.name().is_some() { Ok(token) } else { Err(token.unexpected(wanted)) }
    }

    /// Takes the `)` of an item. What stands in its place may be an option such as `:cost`.
    pub(super) fn close(&mut self, item: &str) -> Result<(), Fault> {
        let token = self.next()?;
        match &token.kind {
            Kind::Close => Ok(()),
            Kind::Name(name) if name.starts_with(':') => Err(token.fault(
                ReadErrorKind::Unsupported,
                format!("the option {} of `{item}` is not supported", token.shown()),
            )),
            _ => Err(token.unexpected(&format!("`)` to end this `{item}`"))),
        }
    }
}
