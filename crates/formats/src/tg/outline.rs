//! The first pass: the items of a file, with each block passed over.

use std::ops::Range;

use super::habits;
use super::lexer::{Lexer, Name, Token};
use crate::error::Fault;
use crate::limits;
use crate::suggest::suggest;

#[derive(Default)]
pub(crate) struct Outline<'a> {
    pub(super) sorts: Vec<Name<'a>>,
    pub(super) operations: Vec<Operations<'a>>,
    pub(crate) definitions: Vec<Definition<'a>>,
}

/// One `op` item.
pub(super) struct Operations<'a> {
    pub(super) names: Vec<Name<'a>>,
    pub(super) interfaces: [Wires<'a>; 2],
    pub(super) copyable: bool,
    pub(super) discardable: bool,
}

pub(super) enum Wires<'a> {
    Count(usize, Range<usize>),
    Sorts(Vec<Name<'a>>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Graph,
    Rule,
    Equation,
    Theorem,
}

impl Kind {
    const ALL: [Self; 4] = [Self::Graph, Self::Rule, Self::Equation, Self::Theorem];

    pub(super) fn keyword(self) -> &'static str {
        ["graph", "rule", "equation", "theorem"][self as usize]
    }
}

pub(crate) struct Definition<'a> {
    pub(super) kind: Kind,
    pub(super) name: Name<'a>,
    pub(super) parameters: Vec<(Name<'a>, Option<Name<'a>>)>,
    /// One for a graph, two for a rule or an equation, and two or more for a theorem.
    pub(super) blocks: Vec<Block<'a>>,
}

impl Definition<'_> {
    pub(super) fn parameter_names(&self) -> impl Iterator<Item = Option<String>> {
        self.parameters.iter().map(|(name, _)| (!name.is_blank()).then(|| name.to_text()))
    }
}

pub(super) struct Block<'a> {
    /// Where its `{` stands.
    pub(super) at: usize,
    /// The names after its `by`.
    pub(super) by: Vec<Name<'a>>,
}

/// What the first pass has counted in all files, to refuse too much before any of it is built.
#[derive(Default)]
pub(crate) struct Tally {
    /// A lower bound.
    edges: usize,
    declared: usize,
    defined: usize,
    cited: usize,
}

pub(crate) fn outline<'a>(text: &'a [u8], tally: &mut Tally) -> Result<Outline<'a>, Fault> {
    let mut lexer = Lexer::new(text, 0).map_err(|fault| habits::in_item(fault, text, 0))?;
    let mut outline = Outline::default();
    while lexer.token != Token::End {
        let span = lexer.span();
        item(&mut lexer, &mut outline, tally)
            .map_err(|fault| habits::in_item(fault, text, span.start))?;
        limits::check(tally.declared, limits::DECLARED, "sorts and operations", span)?;
    }
    Ok(outline)
}

fn item<'a>(
    lexer: &mut Lexer<'a>,
    outline: &mut Outline<'a>,
    tally: &mut Tally,
) -> Result<(), Fault> {
    if lexer.is_word("sort") {
        lexer.advance()?;
        let names = lexer.list(b';', |lexer| lexer.name("the name of a sort"))?;
        tally.declared += names.len();
        outline.sorts.extend(names);
    } else if let Some(kind) = Kind::ALL.into_iter().find(|kind| lexer.is_word(kind.keyword())) {
        outline.definitions.push(definition(kind, lexer, tally)?);
    } else {
        let item = operations(lexer)?;
        tally.declared += item.names.len();
        outline.operations.push(item);
    }
    Ok(())
}

fn operations<'a>(lexer: &mut Lexer<'a>) -> Result<Operations<'a>, Fault> {
    const KEYWORDS: [&str; 9] =
        ["op", "pure", "copyable", "discardable", "sort", "graph", "rule", "equation", "theorem"];
    let (mut copyable, mut discardable) = (false, false);
    while !lexer.is_word("op") {
        if !KEYWORDS[1..4].iter().any(|law| lexer.is_word(law)) {
            let what = if copyable || discardable {
                "`op`"
            } else {
                "`sort`, `op`, a law, `graph`, `rule`, `equation` or `theorem`"
            };
            let fault = lexer.expected(what);
            let word = lexer.name("").ok();
            return Err(
                fault.help(word.and_then(|word| suggest(&word.text, KEYWORDS.map(str::as_bytes))))
            );
        }
        copyable |= !lexer.is_word("discardable");
        discardable |= !lexer.is_word("copyable");
        lexer.advance()?;
    }
    lexer.advance()?;
    if lexer.token == Token::Sign(b':') {
        return Err(lexer.expected("the name of an operation"));
    }
    let names = lexer.list(b':', |lexer| lexer.name("the name of an operation"))?;
    let arguments = wires(lexer)?;
    lexer.expect(Token::Arrow, "`->`")?;
    let results = wires(lexer)?;
    lexer.expect(Token::Sign(b';'), "`;`")?;
    Ok(Operations { names, interfaces: [arguments, results], copyable, discardable })
}

fn wires<'a>(lexer: &mut Lexer<'a>) -> Result<Wires<'a>, Fault> {
    if lexer.accept(b'(')? {
        return lexer.list(b')', |lexer| lexer.name("a sort")).map(Wires::Sorts);
    }
    let name = lexer.name("a number, a sort, or sorts in parentheses")?;
    Ok(if name.is_numeral() && !name.is_quoted {
        Wires::Count(name.to_text().parse().unwrap_or(usize::MAX), name.span)
    } else {
        Wires::Sorts(vec![name])
    })
}

fn definition<'a>(
    kind: Kind,
    lexer: &mut Lexer<'a>,
    tally: &mut Tally,
) -> Result<Definition<'a>, Fault> {
    let mut count = |span: Range<usize>| {
        tally.defined += 1;
        limits::check(tally.defined, limits::DEFINED, "graphs, rules, equations and links", span)
    };
    count(lexer.span())?;
    lexer.advance()?;
    let name = lexer.name("a name")?;
    lexer.expect(Token::Sign(b'('), "`(` and the parameters")?;
    let parameters = lexer.list(b')', |lexer| {
        let name = lexer.name("a parameter")?;
        Ok((name, lexer.accept(b':')?.then(|| lexer.name("a sort")).transpose()?))
    })?;
    let mut blocks = vec![Block { at: lexer.skip_block(&mut tally.edges)?, by: Vec::new() }];
    while kind != Kind::Graph && blocks.len() < 2
        || kind == Kind::Theorem && lexer.token == Token::Sign(b'=')
    {
        if blocks.len() > 1 {
            count(lexer.span())?;
        }
        match kind {
            Kind::Rule => lexer.expect(Token::DoubleArrow, "`=>`")?,
            _ => lexer.expect(Token::Sign(b'='), "`=`")?,
        }
        let at = lexer.skip_block(&mut tally.edges)?;
        let by = if kind == Kind::Theorem { by(lexer, &mut tally.cited)? } else { Vec::new() };
        blocks.push(Block { at, by });
    }
    Ok(Definition { kind, name, parameters, blocks })
}

/// The names after `by`, if that follows. Nothing closes the list, so it cannot end in a comma.
fn by<'a>(lexer: &mut Lexer<'a>, cited: &mut usize) -> Result<Vec<Name<'a>>, Fault> {
    let mut names: Vec<Name<'a>> = Vec::new();
    while if names.is_empty() { lexer.is_word("by") } else { lexer.token == Token::Sign(b',') } {
        lexer.advance()?;
        *cited += 1;
        limits::check(*cited, limits::LIST, "names after `by`", lexer.span())?;
        names.push(lexer.name("the name of a rule, an equation or a theorem")?);
    }
    Ok(names)
}
