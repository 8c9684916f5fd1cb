//! Reading types and terms.

use std::ops::Range;

use itertools::Itertools;
use termgraph::Sort;

use super::lexer::{Kind, Token};
use super::read::File;
use super::wiring::{Part, Term, Wiring};
use crate::error::{Fault, ReadErrorKind, quote};
use crate::suggest::suggest;

/// What has been read inside one pair of parentheses.
#[derive(Default)]
struct Level {
    /// The term before the last `;`, and where that stands.
    composed: Option<(Part, Range<usize>)>,
    /// The factors since then.
    row: Option<Part>,
}

impl Level {
    /// All of it, with `last` as its last factor.
    fn close(self, last: Part, wiring: &mut Wiring) -> Result<Part, Fault> {
        let row = extended(self.row, last);
        let Some((before, span)) = self.composed else { return Ok(row) };
        wiring.compose(before, row).map_err(|why| Fault::new(ReadErrorKind::Sorts, span, why))
    }
}

fn extended(row: Option<Part>, factor: Part) -> Part {
    match row {
        Some(row) => row.beside(factor),
        None => factor,
    }
}

impl File<'_, '_> {
    /// A number of wires, `None`, or wires joined by `*`.
    pub(super) fn wire_types(&mut self) -> Result<Vec<Sort>, Fault> {
        let span = self.lexer.peek().span.clone();
        if self.lexer.peek().kind == Kind::Number {
            let count = self.lexer.number()?;
            self.reader.spend(count, span)?;
            return Ok(vec![Sort::default(); count]);
        }
        let mut sorts: Vec<Sort> = Vec::new();
        loop {
            let name = self.lexer.name("a type, such as `2` or `A * B`")?;
            let size = if self.lexer.eat("^")? { self.lexer.number()? } else { 1 };
            self.reader.spend(1, name.span)?;
            sorts.extend(match (name.text, size) {
                ("None", _) => None,
                ("u", 1) => Some(Sort::default()),
                (name, 1) => Some(Sort::new(name)),
                (name, size) => Some(Sort::new(format!("{name}^{size}"))),
            });
            if !self.lexer.eat("*")? {
                return Ok(sorts);
            }
        }
    }

    /// Reads a term into `wiring`, with a stack of its own for the parentheses.
    pub(super) fn term(&mut self, wiring: &mut Wiring) -> Result<Part, Fault> {
        let (mut outer, mut level) = (Vec::<Level>::new(), Level::default());
        loop {
            while self.lexer.peek().text == "(" {
                self.reader.spend(2, self.lexer.take()?.span)?;
                outer.push(std::mem::take(&mut level));
            }
            let mut factor = self.atom(wiring)?;
            while !matches!(self.lexer.peek().text, "*" | ";") {
                factor = level.close(factor, wiring)?;
                let Some(around) = outer.pop() else { return Ok(factor) };
                self.lexer.expect(")")?;
                level = around;
            }
            let sign = self.lexer.take()?;
            level = match sign.text {
                "*" => Level { row: Some(extended(level.row, factor)), ..level },
                _ => Level { composed: Some((level.close(factor, wiring)?, sign.span)), row: None },
            };
        }
    }

    /// Reads a term that must have the type of `model`.
    pub(super) fn term_like(&mut self, model: &Part, wiring: &mut Wiring) -> Result<Part, Fault> {
        let start = self.lexer.peek().span.start;
        let part = self.term(wiring)?;
        let liked = wiring.liken(model, &part);
        liked.map_err(|why| Fault::new(ReadErrorKind::Sorts, self.lexer.since(start), why))?;
        Ok(part)
    }

    /// Reads a term that stands alone.
    pub(super) fn whole_term(&mut self) -> Result<Term, Fault> {
        let mut wiring = Wiring::default();
        let part = self.term(&mut wiring)?;
        finish(&mut wiring, &part)
    }

    fn atom(&mut self, wiring: &mut Wiring) -> Result<Part, Fault> {
        let name = self.lexer.name("a term")?;
        match name.text {
            "id0" => Ok(wiring.wires(Vec::new(), 0..0)),
            "id" => {
                let sorts = if self.lexer.eat("[")? { self.bracketed_types()? } else { vec![None] };
                self.reader.spend(1, name.span)?;
                let all = 0..sorts.len();
                Ok(wiring.wires(sorts, all))
            }
            "sw" => self.permutation(name.span.start, wiring),
            _ => {
                let term = self.reader.terms.get(&self.full_name(name.text)).cloned();
                let term = term.ok_or_else(|| self.unknown_term(&name))?;
                self.paste(&term, name.span, wiring)
            }
        }
    }

    pub(super) fn paste(
        &mut self,
        term: &Term,
        span: Range<usize>,
        wiring: &mut Wiring,
    ) -> Result<Part, Fault> {
        let (edges, nodes) = (term.graph.edge_count(), term.graph.node_count());
        self.reader.spend(edges + nodes, span.clone())?;
        self.reader.size.grow(edges, nodes, 2 * nodes, span)?;
        Ok(wiring.paste(term))
    }

    fn unknown_term(&self, name: &Token<'_>) -> Fault {
        if name.text == "rd" {
            let message = "`rd`, which splits and merges sized wires, is not supported";
            return Fault::new(ReadErrorKind::Unsupported, name.span.clone(), message);
        }
        let known = self.reader.terms.keys().filter_map(|known| known.strip_prefix(&self.prefix));
        let message = format!("there is no generator or term {}", quote(name.text.as_bytes()));
        Fault::new(ReadErrorKind::Undefined, name.span.clone(), message)
            .help(suggest(name.text.as_bytes(), known.map(str::as_bytes)))
    }

    /// What follows a `[`.
    fn bracketed_types(&mut self) -> Result<Vec<Option<Sort>>, Fault> {
        let sorts = self.wire_types()?;
        self.lexer.expect("]")?;
        Ok(sorts.into_iter().map(Some).collect())
    }

    /// What follows `sw`: perhaps its wires, and perhaps their order.
    fn permutation(&mut self, start: usize, wiring: &mut Wiring) -> Result<Part, Fault> {
        let mut ahead = self.lexer.clone();
        let has_types = ahead.eat("[")?
            && (ahead.take()?.kind == Kind::Name || ahead.eat("]")? && ahead.eat("[")?);
        let sorts = has_types.then(|| self.lexer.take().and_then(|_| self.bracketed_types()));
        let sorts = sorts.transpose()?;
        let mut order: Vec<usize> = vec![1, 0];
        if self.lexer.eat("[")? {
            order = vec![self.lexer.number()?];
            while self.lexer.eat(",")? {
                self.reader.spend(1, self.lexer.since(start))?;
                order.push(self.lexer.number()?);
            }
            self.lexer.expect("]")?;
        }
        let (span, count) = (self.lexer.since(start), order.len());
        self.reader.spend(2, span.clone())?;
        let sorts = sorts.unwrap_or_else(|| vec![None; count]);
        let message = if sorts.len() != count {
            format!("this permutes {count} wires, but its type has {}", sorts.len())
        } else if !order.iter().copied().sorted_unstable().eq(0..count) {
            format!("a permutation must list each of 0 to {} once", count - 1)
        } else {
            return Ok(wiring.wires(sorts, order.into_iter()));
        };
        Err(Fault::new(ReadErrorKind::Sorts, span, message))
    }
}

pub(super) fn finish(wiring: &mut Wiring, part: &Part) -> Result<Term, Fault> {
    wiring.finish(part).map_err(|error| Fault::new(ReadErrorKind::Limit, None, error.to_string()))
}
