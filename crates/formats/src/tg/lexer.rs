//! Bytes to tokens.

use std::borrow::Cow;
use std::ops::Range;

use unicode_normalization::char::is_combining_mark;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::error::{Fault, ReadErrorKind, quote};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    /// A name without quotes, which may be a keyword, a number or `_`.
    Word,
    Quoted,
    /// Punctuation or an operator, in its ASCII form.
    Sign(u8),
    Arrow,
    DoubleArrow,
    End,
}

/// A name as it stands in a file. The text is UTF-8, composed, and without quotes or escapes.
#[derive(Clone, Debug)]
pub(crate) struct Name<'a> {
    pub(super) text: Cow<'a, [u8]>,
    pub(crate) span: Range<usize>,
    pub(super) is_quoted: bool,
}

impl Name<'_> {
    /// Whether it is `_`, which stands for no variable, or for the default sort.
    pub(super) fn is_blank(&self) -> bool {
        !self.is_quoted && *self.text == *b"_"
    }

    pub(super) fn is_numeral(&self) -> bool {
        !self.text.is_empty() && self.text.iter().all(u8::is_ascii_digit)
    }

    pub(super) fn to_text(&self) -> String {
        String::from_utf8_lossy(&self.text).into_owned()
    }
}

/// `name` in Unicode's normal form C, in which an accent has one spelling.
pub(crate) fn composed(name: &str) -> Cow<'_, str> {
    if is_nfc(name) { name.into() } else { name.nfc().collect::<String>().into() }
}

/// Word processors and papers write these for `'`.
fn is_prime(c: char) -> bool {
    matches!(c, '\'' | '′' | '’')
}

fn starts_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{2060}')
}

pub(super) struct Lexer<'a> {
    pub(super) text: &'a [u8],
    pub(super) token: Token,
    pub(super) start: usize,
    end: usize,
    is_ascii: bool,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a [u8], at: usize) -> Result<Self, Fault> {
        let mut lexer = Self { text, token: Token::End, start: at, end: at, is_ascii: true };
        lexer.advance()?;
        Ok(lexer)
    }

    pub(super) fn span(&self) -> Range<usize> {
        self.start..self.end
    }

    pub(super) fn is_word(&self, word: &str) -> bool {
        self.token == Token::Word && self.text[self.span()] == *word.as_bytes()
    }

    fn character(&self, at: usize) -> Result<char, Fault> {
        let bytes = &self.text[at..self.text.len().min(at + 4)];
        bytes.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next()).ok_or_else(|| {
            Fault::new(ReadErrorKind::Encoding, at..at + 1, "this byte is not UTF-8")
                .help("save the file as UTF-8; only comments may be in another encoding".to_owned())
        })
    }

    fn line_end(&self, at: usize) -> usize {
        at + self.text[at..].iter().take_while(|byte| !matches!(byte, b'\n' | b'\r')).count()
    }

    fn comment_end(&self, start: usize) -> Result<usize, Fault> {
        let length = self.text[start + 2..].windows(2).position(|pair| pair == b"*/");
        length.map(|length| start + length + 4).ok_or_else(|| {
            Fault::new(ReadErrorKind::Syntax, start..start + 2, "this `/*` is never closed")
                .help("end the comment with `*/`".to_owned())
        })
    }

    #[inline]
    pub(super) fn advance(&mut self) -> Result<(), Fault> {
        let mut at = self.end;
        let (token, end) = loop {
            match self.text[at..] {
                // The end of the file is shown where its last token ends.
                [] => break (Token::End, self.end),
                [b' ' | b'\t' | b'\n' | b'\r', ..] => at += 1,
                [b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_', ..] => {
                    break (Token::Word, self.word_end(at)?);
                }
                [b'#', ..] | [b'/', b'/', ..] => at = self.line_end(at),
                [b'/', b'*', ..] => at = self.comment_end(at)?,
                [b'-', b'>', ..] => break (Token::Arrow, at + 2),
                [b'=', b'>', ..] => break (Token::DoubleArrow, at + 2),
                [
                    sign @ (b'(' | b')' | b'{' | b'}' | b',' | b';' | b':' | b'=' | b'+' | b'-'
                    | b'*' | b'/'),
                    ..,
                ] => {
                    break (Token::Sign(sign), at + 1);
                }
                [b'"', ..] => break (Token::Quoted, self.quoted_end(at)?),
                _ => match self.unusual(at)? {
                    (Some(token), end) => break (token, end),
                    (None, end) => at = end,
                },
            }
        };
        (self.token, self.start, self.end) = (token, at.min(end), end);
        Ok(())
    }

    /// The token that starts with a character beyond ASCII, or none for white space, and its end.
    fn unusual(&mut self, at: usize) -> Result<(Option<Token>, usize), Fault> {
        let c = self.character(at)?;
        let end = at + c.len_utf8();
        let token = match c {
            '→' | '⟶' => Token::Arrow,
            '⇒' | '⟹' => Token::DoubleArrow,
            '−' | '–' if self.text.get(end) == Some(&b'>') => {
                return Ok((Some(Token::Arrow), end + 1));
            }
            '−' | '–' => Token::Sign(b'-'),
            '×' | '·' | '⋅' | '∗' => Token::Sign(b'*'),
            '÷' => Token::Sign(b'/'),
            _ if is_blank(c) => return Ok((None, end)),
            _ if starts_word(c) => return Ok((Some(Token::Word), self.word_end(at)?)),
            _ => {
                let shown = quote(c.to_string().as_bytes());
                let message = format!("unexpected character {shown} (U+{:04X})", c as u32);
                let help =
                    "a name with such characters goes in straight double quotes, as in \"a[0]\"";
                return Err(
                    Fault::new(ReadErrorKind::Syntax, at..end, message).help(help.to_owned())
                );
            }
        };
        Ok((Some(token), end))
    }

    #[inline]
    fn word_end(&mut self, mut at: usize) -> Result<usize, Fault> {
        self.is_ascii = true;
        loop {
            match self.text.get(at) {
                Some(b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'\'') => at += 1,
                Some(0x80..) => {
                    let c = self.character(at)?;
                    if !(starts_word(c) || is_prime(c) || is_combining_mark(c)) {
                        return Ok(at);
                    }
                    self.is_ascii = false;
                    at += c.len_utf8();
                }
                _ => return Ok(at),
            }
        }
    }

    fn quoted_end(&self, start: usize) -> Result<usize, Fault> {
        let (mut at, mut is_escaped) = (start + 1, false);
        while at < self.text.len() {
            let c = self.character(at)?;
            at += c.len_utf8();
            if c == '"' && !is_escaped {
                return Ok(at);
            }
            is_escaped = c == '\\' && !is_escaped;
        }
        Err(Fault::new(ReadErrorKind::Syntax, start..start + 1, "this `\"` is never closed"))
    }

    /// Takes a name, or fails and says that `what` was expected.
    #[inline]
    pub(super) fn name(&mut self, what: &str) -> Result<Name<'a>, Fault> {
        let (span, bytes) = (self.span(), &self.text[self.span()]);
        let text: Cow<'a, [u8]> = match self.token {
            Token::Word if self.is_ascii => bytes.into(),
            Token::Word => {
                let word = String::from_utf8_lossy(bytes);
                word.nfc()
                    .map(|c| if is_prime(c) { '\'' } else { c })
                    .collect::<String>()
                    .into_bytes()
                    .into()
            }
            Token::Quoted => {
                unquote(&String::from_utf8_lossy(&bytes[1..bytes.len() - 1])).into_bytes().into()
            }
            _ => return Err(self.expected(what)),
        };
        let is_quoted = self.token == Token::Quoted;
        self.advance()?;
        Ok(Name { text, span, is_quoted })
    }

    #[inline]
    pub(super) fn accept(&mut self, sign: u8) -> Result<bool, Fault> {
        let is_there = self.token == Token::Sign(sign);
        if is_there {
            self.advance()?;
        }
        Ok(is_there)
    }

    #[inline]
    pub(super) fn expect(&mut self, token: Token, what: &str) -> Result<(), Fault> {
        if self.token == token { self.advance() } else { Err(self.expected(what)) }
    }

    pub(super) fn expected(&self, what: &str) -> Fault {
        let found = match self.token {
            Token::End => "the end of the file".to_owned(),
            _ => quote(&self.text[self.span()]),
        };
        Fault::new(ReadErrorKind::Syntax, self.span(), format!("expected {what}, found {found}"))
    }

    /// Items between commas, up to and with the sign `end`. The list may end in a comma.
    pub(super) fn list<T>(
        &mut self,
        end: u8,
        mut item: impl FnMut(&mut Self) -> Result<T, Fault>,
    ) -> Result<Vec<T>, Fault> {
        let mut items: Vec<T> = Vec::new();
        while !self.accept(end)? {
            items.push(item(self)?);
            crate::limits::check(
                items.len(),
                crate::limits::LIST,
                "names in one list",
                self.span(),
            )?;
            if !self.accept(b',')? && self.token != Token::Sign(end) {
                return Err(self.expected(&format!("`,` or `{}`", end as char)));
            }
        }
        Ok(items)
    }

    /// Passes over a block, and gives where it starts. It adds to `edges` the calls and operators
    /// that it sees, so that a file with too many is refused before anything is built.
    pub(super) fn skip_block(&mut self, edges: &mut usize) -> Result<usize, Fault> {
        if self.token != Token::Sign(b'{') {
            return Err(self.expected("`{`"));
        }
        let (start, mut at) = (self.start, self.end);
        loop {
            let is_plain = |byte: &&u8| {
                !matches!(byte, b'{' | b'}' | b'"' | b'#' | b'/' | b'(' | b'+' | b'-' | b'*')
            };
            at += self.text[at..].iter().take_while(is_plain).count();
            match self.text[at..] {
                [] | [b'{', ..] => {
                    return Err(Fault::new(
                        ReadErrorKind::Syntax,
                        start..start + 1,
                        "this `{` is never closed",
                    ));
                }
                [b'}', ..] => break,
                [b'"', ..] => at = self.quoted_end(at)?,
                [b'#', ..] | [b'/', b'/', ..] => at = self.line_end(at),
                [b'/', b'*', ..] => at = self.comment_end(at)?,
                [sign, ..] => {
                    let before = &self.text[..at];
                    let is_call =
                        || before[at - 1].is_ascii_alphanumeric() && !before.ends_with(b"let");
                    *edges += usize::from(sign != b'(' || is_call());
                    crate::limits::check(*edges, crate::limits::EDGES, "edges", at..at + 1)?;
                    at += 1;
                }
            }
        }
        self.end = at + 1;
        self.advance()?;
        Ok(start)
    }
}

/// An escaped character stands for itself, and is not composed with its neighbours. So every
/// string has a spelling.
fn unquote(quoted: &str) -> String {
    let (mut name, mut rest) = (String::new(), quoted);
    while let Some((plain, escaped)) = rest.split_once('\\') {
        let mut characters = escaped.chars();
        name.extend(plain.nfc().chain(characters.next()));
        rest = characters.as_str();
    }
    name.extend(rest.nfc());
    name
}

/// `name` as a file must spell it.
pub(super) fn spell(name: &str) -> Cow<'_, str> {
    const RESERVED: [&str; 9] =
        ["_", "let", "sort", "op", "graph", "rule", "pure", "copyable", "discardable"];
    let is_composed = is_nfc(name);
    let is_word =
        name.starts_with(starts_word) && name.chars().all(|c| starts_word(c) || c == '\'');
    if is_word && is_composed && !RESERVED.contains(&name) {
        return name.into();
    }
    let mut spelling = String::from('"');
    for c in name.chars() {
        spelling.extend((matches!(c, '"' | '\\') || !is_composed && !c.is_ascii()).then_some('\\'));
        spelling.push(c);
    }
    (spelling + "\"").into()
}
