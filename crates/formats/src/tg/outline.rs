//! The first pass: the items of a file, with each block passed over.

use std::ops::Range;

use super::lexer::{Lexer, Name, Token};
use super::vocabulary::suggest;
use crate::error::Fault;
use crate::limits;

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

/// A graph, or a rule if it has a right side.
pub(crate) struct Definition<'a> {
    pub(crate) name: Name<'a>,
    pub(super) parameters: Vec<(Name<'a>, Option<Name<'a>>)>,
    /// Where its blocks start.
    pub(super) left: usize,
    pub(super) right: Option<usize>,
}

/// What the first pass has counted in all files, to refuse too much before any of it is built.
#[derive(Default)]
pub(crate) struct Tally {
    /// A lower bound.
    edges: usize,
    declared: usize,
    defined: usize,
}

pub(crate) fn outline<'a>(text: &'a [u8], tally: &mut Tally) -> Result<Outline<'a>, Fault> {
    let (mut lexer, mut outline) = (Lexer::new(text, 0)?, Outline::default());
    while lexer.token != Token::End {
        let span = lexer.span();
        if lexer.is_word("sort") {
            lexer.advance()?;
            let names = lexer.list(b';', |lexer| lexer.name("the name of a sort"))?;
            tally.declared += names.len();
            outline.sorts.extend(names);
        } else if lexer.is_word("graph") || lexer.is_word("rule") {
            tally.defined += 1;
            outline.definitions.push(definition(&mut lexer, &mut tally.edges)?);
        } else {
            let item = operations(&mut lexer)?;
            tally.declared += item.names.len();
            outline.operations.push(item);
        }
        limits::check(tally.declared, limits::DECLARED, "sorts and operations", span.clone())?;
        limits::check(tally.defined, limits::DEFINED, "graphs and rules", span)?;
    }
    Ok(outline)
}

fn operations<'a>(lexer: &mut Lexer<'a>) -> Result<Operations<'a>, Fault> {
    const KEYWORDS: [&str; 7] = ["op", "pure", "copyable", "discardable", "sort", "graph", "rule"];
    let (mut copyable, mut discardable) = (false, false);
    while !lexer.is_word("op") {
        if !KEYWORDS[1..4].iter().any(|law| lexer.is_word(law)) {
            let what = if copyable || discardable {
                "`op`"
            } else {
                "`sort`, `op`, a law, `graph` or `rule`"
            };
            let fault = lexer.expected(what);
            let word = lexer.name("").ok();
            return Err(
                fault.help(word.and_then(|word| suggest(&word, KEYWORDS.map(str::as_bytes))))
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

fn definition<'a>(lexer: &mut Lexer<'a>, edges: &mut usize) -> Result<Definition<'a>, Fault> {
    let is_rule = lexer.is_word("rule");
    lexer.advance()?;
    let name = lexer.name("a name")?;
    lexer.expect(Token::Sign(b'('), "`(` and the parameters")?;
    let parameters = lexer.list(b')', |lexer| {
        let name = lexer.name("a parameter")?;
        Ok((name, lexer.accept(b':')?.then(|| lexer.name("a sort")).transpose()?))
    })?;
    let left = lexer.skip_block(edges)?;
    let right = is_rule.then(|| {
        lexer.expect(Token::DoubleArrow, "`=>`")?;
        lexer.skip_block(edges)
    });
    Ok(Definition { name, parameters, left, right: right.transpose()? })
}
