//! Reading `gen`, `let`, `def`, `rule` and `show`.

use std::ops::Range;

use reasoning::Equation;
use termgraph::{Signature, Sort, Symbol, TermGraph};

use super::lexer::{Kind, Token};
use super::read::{File, already};
use super::term::finish;
use super::wiring::{Term, Wiring};
use crate::error::{Fault, ReadErrorKind, quote};
use crate::items::Defined;
use crate::limits;
use crate::named::NamedGraph;
use crate::suggest::suggest;

/// A name that is being declared.
pub(super) struct Declared {
    pub(super) full: String,
    pub(super) span: Range<usize>,
}

impl File<'_, '_> {
    /// Any statement but an `import`.
    pub(super) fn statement(&mut self) -> Result<(), Fault> {
        let items = &self.reader.items;
        let count = items.definitions.len() + items.operations.len();
        limits::check(count + 1, limits::DEFINED, "statements", self.lexer.peek().span.clone())?;
        let rest: fn(&mut Self) -> Result<(), Fault> = match self.lexer.peek().text {
            "gen" => Self::generator,
            "let" => Self::abbreviation,
            "def" => Self::definition,
            "rule" => Self::rule,
            "rewrite" => Self::rewrite,
            "theorem" | "lemma" | "proposition" => Self::theorem,
            "show" => Self::show,
            _ => {
                let all = "`gen`, `let`, `def`, `rule`, `rewrite`, `theorem`, `import` or `show`";
                return Err(self.lexer.expected(all));
            }
        };
        self.lexer.take()?;
        rest(self)
    }

    /// Reads a new name, and the `sign` after it.
    pub(super) fn declared(&mut self, sign: &str) -> Result<Declared, Fault> {
        let Token { text, span, .. } = self.lexer.name("a name")?;
        let full = self.full_name(text);
        self.reader.spend(full.len() / 16, span.clone())?;
        self.lexer.expect(sign)?;
        Ok(Declared { full, span })
    }

    /// The same for a term, which a use of the name must be able to reach.
    fn declared_term(&mut self, sign: &str) -> Result<Declared, Fault> {
        let Token { text, span, .. } = self.lexer.peek();
        if matches!(*text, "id" | "id0" | "sw") {
            return Err(already("built-in term", text, span.clone()));
        }
        self.declared(sign)
    }

    fn skip_colours(&mut self) -> Result<(), Fault> {
        for _ in 0..2 {
            if self.lexer.peek().kind == Kind::Colour {
                self.lexer.take()?;
            }
        }
        Ok(())
    }

    fn generator(&mut self) -> Result<(), Fault> {
        let name = self.declared_term(":")?;
        let arguments = self.wire_types()?;
        self.lexer.expect("->")?;
        let signature = Signature::new(arguments, self.wire_types()?);
        self.declare(&name, signature)?;
        self.skip_colours()
    }

    /// What the name stands for from now on: a new generator, or else the term that it already
    /// stands for, as when an import replaces it.
    fn declare(&mut self, name: &Declared, signature: Signature<Sort>) -> Result<TermGraph, Fault> {
        let symbol = Symbol::new(name.full.clone(), signature);
        let mut term = Term::from(TermGraph::generator(symbol.clone()));
        self.reader.unreplaced.remove(&name.full);
        if let Some(known) = self.reader.terms.get(&name.full).cloned() {
            let mut wiring = Wiring::default();
            let (model, part) =
                (wiring.paste(&term), self.paste(&known, name.span.clone(), &mut wiring)?);
            wiring.liken(&model, &part).map_err(|why| {
                let message =
                    format!("{} already stands for a term: {why}", quote(name.full.as_bytes()));
                Fault::new(ReadErrorKind::Conflict, name.span.clone(), message)
            })?;
            term = finish(&mut wiring, &part)?;
        } else {
            self.reader.items.operations.push(symbol);
        }
        self.reader.terms.insert(name.full.clone(), term.clone());
        Ok(term.graph)
    }

    fn abbreviation(&mut self) -> Result<(), Fault> {
        let Declared { full, span } = self.declared_term("=")?;
        let term = self.whole_term()?;
        if self.reader.terms.insert(full.clone(), term.clone()).is_some() {
            return Err(already("term", &full, span));
        }
        self.reader.items.definitions.push(Defined::Graph(NamedGraph::new(full, term.graph)));
        Ok(())
    }

    fn definition(&mut self) -> Result<(), Fault> {
        let name = self.declared_term("=")?;
        let body = self.whole_term()?.graph;
        let is_new = !self.reader.terms.contains_key(&name.full);
        let defined =
            self.declare(&name, Signature::new(body.input_sorts(), body.output_sorts()))?;
        let rule = Declared { full: format!("{}_def", name.full), span: name.span };
        let equation = self.assume(&rule, defined, body.clone())?;
        self.reader.definitions.push(equation);
        let graph = is_new.then(|| Defined::Graph(NamedGraph::new(name.full, body)));
        self.reader.items.definitions.extend(graph);
        self.skip_colours()
    }

    fn rule(&mut self) -> Result<(), Fault> {
        let (name, mut wiring) = (self.declared(":")?, Wiring::default());
        let left = self.term(&mut wiring)?;
        self.lexer.expect_equals()?;
        let right = self.term_like(&left, &mut wiring)?;
        let (left, right) = (finish(&mut wiring, &left)?, finish(&mut wiring, &right)?);
        self.assume(&name, left.graph, right.graph).map(drop)
    }

    fn assume(
        &mut self,
        name: &Declared,
        left: TermGraph,
        right: TermGraph,
    ) -> Result<Equation, Fault> {
        self.claim_rule(name)?;
        let equation = Equation::new(&name.full, left, right).map_err(|error| {
            Fault::new(ReadErrorKind::Sorts, name.span.clone(), error.to_string())
        })?;
        self.reader.items.definitions.push(Defined::Equation(equation.clone()));
        Ok(equation)
    }

    pub(super) fn claim_rule(&mut self, name: &Declared) -> Result<(), Fault> {
        let is_new = self.reader.rules.insert(name.full.clone());
        if is_new { Ok(()) } else { Err(already("rule", &name.full, name.span.clone())) }
    }

    fn show(&mut self) -> Result<(), Fault> {
        self.lexer.eat("-")?;
        let name = self.lexer.name("the name of a rule")?;
        if self.reader.terms.contains_key(&self.full_name(name.text)) {
            return Ok(());
        }
        self.known_rule(&name).map(drop)
    }

    /// The full name of a rule or theorem that stands before this place.
    pub(super) fn known_rule(&mut self, name: &Token<'_>) -> Result<String, Fault> {
        let full = self.full_name(name.text);
        self.reader.spend(1 + full.len() / 16, name.span.clone())?;
        if self.reader.rules.contains(&full) {
            return Ok(full);
        }
        let known = self.reader.rules.iter().filter_map(|known| known.strip_prefix(&self.prefix));
        let message = format!("there is no rule {} before this point", quote(name.text.as_bytes()));
        Err(Fault::new(ReadErrorKind::Undefined, name.span.clone(), message)
            .help(suggest(name.text.as_bytes(), known.map(str::as_bytes))))
    }
}
