//! Why a file cannot be read or written.
//!
//! The excerpt under a message is made here, not by a crate such as `annotate-snippets`. An error
//! must outlive its file, compare with `==`, and stay short and safe to print when the line is a
//! gigabyte of bytes that are not text. That is the work of `place` and `printable`, which would
//! stay, and such a crate would replace only the five lines that draw the margin and the carets.

use std::fmt;
use std::io;
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

/// What kind of thing is wrong with a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ReadErrorKind {
    /// It cannot be opened or read.
    Io(io::ErrorKind),
    /// It is not text in an encoding that is understood.
    Encoding,
    /// It does not follow the grammar, or ends too early.
    Syntax,
    /// It uses a name or a literal that is not defined.
    Undefined,
    /// Wires have the wrong number or sorts.
    Sorts,
    /// It defines a name or a literal twice, in different ways.
    Conflict,
    /// A rule is refused.
    Rule,
    /// The gates of a circuit, or calls of graphs, form a cycle.
    Cycle,
    /// It uses a feature that term graphs lack, such as latches.
    Unsupported,
    /// It is past a limit on size.
    Limit,
}

/// Why a file cannot be read. Printing it shows the line with the place marked.
///
/// ```
/// let error = formats::Theory::parse("op neg : 1 -> 1;\ngraph main(x) { nge(x) }").unwrap_err();
/// assert_eq!(error.position(), Some((2, 17)));
/// assert_eq!(error.to_string(), "\
/// <text>:2:17: there is no operation `nge`
///   2 | graph main(x) { nge(x) }
///     |                 ^^^
///   help: did you mean `neg`?");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ReadErrorKind,
    file: String,
    message: String,
    place: Option<Place>,
    help: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Place {
    line: usize,
    column: usize,
    /// The line before the place, the place, and the rest, cut to fit a screen.
    excerpt: [String; 3],
}

impl ReadError {
    /// What kind of thing is wrong.
    pub fn kind(&self) -> ReadErrorKind {
        self.0.kind
    }

    /// The name of the file.
    pub fn file(&self) -> &str {
        &self.0.file
    }

    /// The line and the column in characters, both from 1, unless the fault has no place in text.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.0.place.as_ref().map(|place| (place.line, place.column))
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// How to mend it, if there is a likely way.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }
}

impl std::error::Error for ReadError {}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { file, message, place, help, .. } = &*self.0;
        match place {
            None => write!(f, "{file}: {message}")?,
            Some(Place { line, column, excerpt: [before, marked, after] }) => {
                let margin = " ".repeat(line.to_string().len());
                let (gap, carets) = (" ".repeat(before.width()), "^".repeat(marked.width().max(1)));
                writeln!(f, "{file}:{line}:{column}: {message}")?;
                write!(f, "  {line} | {before}{marked}{after}\n  {margin} | {gap}{carets}")?;
            }
        }
        help.iter().try_for_each(|help| write!(f, "\n  help: {help}"))
    }
}

/// Something in a file that is legal, but is likely not what was meant. It prints as a
/// [`ReadError`] does.
///
/// ```
/// let theory = formats::Theory::parse("op neg : 1 -> 1; graph main(x) { neg(x); }")?;
/// assert_eq!(theory.warnings()[0].position(), Some((1, 40)));
/// # Ok::<(), formats::ReadError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadWarning(pub(crate) ReadError);

impl ReadWarning {
    /// The name of the file.
    pub fn file(&self) -> &str {
        self.0.file()
    }

    /// The line and the column in characters, both from 1, if it has a place.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.0.position()
    }

    /// What is doubtful, in one line.
    pub fn message(&self) -> &str {
        self.0.message()
    }
}

impl fmt::Display for ReadWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Text from a file, made safe to show on a terminal.
fn printable(text: impl Iterator<Item = char>) -> String {
    text.map(|c| {
        if c == '\t' {
            ' '
        } else if c.is_control() {
            '\u{fffd}'
        } else {
            c
        }
    })
    .collect()
}

/// A name as a message quotes it.
pub(crate) fn quote(name: &[u8]) -> String {
    let text = String::from_utf8_lossy(&name[..name.len().min(60)]);
    format!("`{}{}`", printable(text.chars()), if name.len() > 60 { "…" } else { "" })
}

/// A [`ReadError`] that knows its bytes, but not yet its file.
pub(crate) struct Fault(Box<(Details, Option<Range<usize>>)>);

impl Fault {
    #[cold]
    pub(crate) fn new(
        kind: ReadErrorKind,
        span: impl Into<Option<Range<usize>>>,
        message: impl Into<String>,
    ) -> Self {
        let details =
            Details { kind, file: String::new(), message: message.into(), place: None, help: None };
        Self(Box::new((details, span.into())))
    }

    pub(crate) fn help(mut self, help: impl Into<Option<String>>) -> Self {
        self.0.0.help = help.into();
        self
    }

    pub(crate) fn kind(&self) -> ReadErrorKind {
        self.0.0.kind
    }

    pub(crate) fn start(&self) -> Option<usize> {
        self.0.1.as_ref().map(|span| span.start)
    }

    pub(crate) fn has_help(&self) -> bool {
        self.0.0.help.is_some()
    }

    pub(crate) fn locate(self, file: &str, text: &[u8]) -> ReadError {
        let (details, span) = *self.0;
        ReadError(Box::new(Details {
            file: file.to_owned(),
            place: span.map(|span| place(text, span)),
            ..details
        }))
    }
}

/// The numbers of lines, for places that are asked for in order.
#[derive(Default)]
pub(crate) struct Lines<'a> {
    text: &'a [u8],
    at: usize,
    breaks: usize,
}

impl<'a> Lines<'a> {
    /// Starts again, unless this is the text that it is in.
    pub(crate) fn enter(&mut self, text: &'a [u8]) {
        if !std::ptr::eq(self.text, text) {
            *self = Self { text, at: 0, breaks: 0 };
        }
    }

    pub(crate) fn number(&mut self, at: usize) -> usize {
        self.breaks += line_breaks(&self.text[self.at..at]);
        self.at = at;
        1 + self.breaks
    }
}

fn is_break(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

fn line_breaks(text: &[u8]) -> usize {
    let breaks = text.iter().filter(|byte| is_break(byte)).count();
    breaks - text.windows(2).filter(|pair| pair == b"\r\n").count()
}

fn place(text: &[u8], span: Range<usize>) -> Place {
    /// How many bytes of the line to show on each side of the place.
    const WINDOW: usize = 60;
    let is_continuation = |byte: &&u8| **byte & 0xc0 == 0x80;
    let (before, rest) = text.split_at(span.start.min(text.len()));
    let line = 1 + line_breaks(before);
    let before = before.rsplit(is_break).next().unwrap_or_default();
    let column = 1 + before.len() - before.iter().filter(is_continuation).count();

    let rest = rest[..rest.len().min(2 * WINDOW)].split(is_break).next().unwrap_or_default();
    let (marked, after) = rest.split_at(span.len().min(rest.len()));
    let shown = &before[before.len().saturating_sub(WINDOW)..];
    let shown = &shown[shown.iter().take_while(is_continuation).count()..];
    let mut excerpt =
        [shown, marked, after].map(|part| printable(String::from_utf8_lossy(part).chars()));
    if before.len() > WINDOW {
        excerpt[0].insert(0, '…');
    }
    if rest.len() == 2 * WINDOW {
        excerpt[2].push('…');
    }
    Place { line, column, excerpt }
}

/// Why a graph cannot be written. All but `Io` are found before a byte of that graph is written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// The output failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// Two different operations, sorts or graphs have this name, so the file would not read back.
    #[error("two different things are named {}", quote(.0.as_bytes()))]
    SameName(String),
    /// AIGER has no gates for the operations with these names.
    #[error(
        "AIGER has only `and : 2 -> 1`, `not : 1 -> 1` and `false : 0 -> 1`, but the graph uses {}",
        .0.iter().map(|name| quote(name.as_bytes())).collect::<Vec<_>>().join(", ")
    )]
    NotACircuit(Vec<String>),
    /// An AIGER symbol ends at its line's end, so it cannot be this name.
    #[error("the name {} has a line break, which AIGER cannot hold", quote(.0.as_bytes()))]
    LineBreak(String),
    /// The picture would be larger than TeX can hold.
    #[error(
        "the picture is too large for TeX, which holds some metres or a few thousand boxes and wires"
    )]
    TooLargeToDraw,
}
