//! Reading `rewrite` and `theorem`, with their tactics.

use termgraph::TermGraph;

use super::read::File;
use super::script::{Action, Cited, Move, Script, Simp, Tactic, Target};
use super::statements::Declared;
use super::term::finish;
use super::wiring::{Part, Wiring};
use crate::error::{Fault, ReadErrorKind, quote};
use crate::items::Defined;
use crate::named::NamedGraph;
use crate::theorem::{Link, Theorem};

/// A theorem that is being read. Any term may yet fix a sort in all, so none is a graph so far.
struct Draft {
    wiring: Wiring,
    /// The first is the left side.
    terms: Vec<Part>,
    moves: Vec<Move>,
}

impl File<'_, '_> {
    /// What follows `rewrite`.
    pub(super) fn rewrite(&mut self) -> Result<(), Fault> {
        if self.lexer.peek().text == "-" {
            let message =
                "`rewrite -r`, which proves the converse of a one-way rule, is not supported";
            return Err(Fault::new(ReadErrorKind::Unsupported, self.lexer.take()?.span, message));
        }
        let (name, line) = (self.declared(":")?, self.line());
        let mut draft = self.draft()?;
        self.links(&mut draft, 0, false)?;
        let stated = draft.moves.iter().filter_map(|it| match &it.action {
            Action::Link { target: Target::Term(term), .. } => {
                Some((*term, it.tactic.names(), it.line))
            }
            _ => None,
        });
        let stated: Vec<(usize, Vec<String>, usize)> = stated.collect();
        let line = draft.moves.last().map_or(line, |last| last.line);
        self.add_theorem(&name, draft, stated, line)
    }

    /// What follows `theorem`, with the proof if there is one.
    pub(super) fn theorem(&mut self) -> Result<(), Fault> {
        let name = self.declared(":")?;
        let mut draft = self.draft()?;
        self.lexer.expect_equals()?;
        let mut line = self.line();
        let stated = vec![(self.next_term(&mut draft)?, Vec::new(), line)];
        let mut is_open = self.lexer.eat("proof")?;
        while is_open {
            line = self.line();
            if self.lexer.eat("apply")? {
                draft.moves.push(Move { action: Action::Apply, tactic: self.tactic()?, line });
            } else if self.lexer.eat("rewrite")? {
                let side = self.side()?.ok_or_else(|| self.lexer.expected("`LHS` or `RHS`"))?;
                self.links(&mut draft, side, true)?;
            } else if self.lexer.eat("qed")? {
                is_open = false;
            } else {
                return Err(self.lexer.expected("`apply`, `rewrite` or `qed`"));
            }
        }
        self.add_theorem(&name, draft, stated, line)
    }

    fn line(&mut self) -> usize {
        self.lines.number(self.lexer.peek().span.start)
    }

    fn draft(&mut self) -> Result<Draft, Fault> {
        let mut wiring = Wiring::default();
        Ok(Draft { terms: vec![self.term(&mut wiring)?], wiring, moves: Vec::new() })
    }

    /// Reads a term of the theorem's type, and gives its position.
    fn next_term(&mut self, draft: &mut Draft) -> Result<usize, Fault> {
        let term = self.term_like(&draft.terms[0], &mut draft.wiring)?;
        draft.terms.push(term);
        Ok(draft.terms.len() - 1)
    }

    fn side(&mut self) -> Result<Option<usize>, Fault> {
        let side = ["LHS", "RHS"].iter().position(|&name| name == self.lexer.peek().text);
        side.map(|side| self.lexer.take().map(|_| side)).transpose()
    }

    /// Any number of `= TERM by TACTIC`.
    fn links(&mut self, draft: &mut Draft, side: usize, has_goal: bool) -> Result<(), Fault> {
        while self.lexer.eat_equals()? {
            self.reader.spend(8, self.lexer.peek().span.clone())?;
            let line = self.line();
            let target = if self.lexer.eat("?")? {
                Target::Hole
            } else if has_goal && let Some(side) = self.side()? {
                Target::Side(side)
            } else {
                Target::Term(self.next_term(draft)?)
            };
            let tactic = if self.lexer.eat("by")? { self.tactic()? } else { Tactic::Refl };
            draft.moves.push(Move { action: Action::Link { side, target }, tactic, line });
        }
        Ok(())
    }

    fn tactic(&mut self) -> Result<Tactic, Fault> {
        self.reader.spend(2, self.lexer.peek().span.clone())?;
        let mut ahead = self.lexer.clone();
        let word = ahead.take()?;
        let has_arguments = ahead.eat("(")?;
        let is_rule = self.reader.rules.contains(&self.full_name(word.text));
        if !has_arguments && (word.text != "simp" || is_rule) {
            return Ok(self.cited()?.map_or(Tactic::Refl, Tactic::Rule));
        }
        self.lexer = ahead;
        let tactic = match word.text {
            "refl" => Tactic::Refl,
            "rule" => self.cited()?.map_or(Tactic::Refl, Tactic::Rule),
            "simp" => Tactic::Simp(self.simp(has_arguments)?),
            _ => {
                let message = format!("there is no tactic {}", quote(word.text.as_bytes()));
                let help = "the tactics are `rule`, `refl` and `simp`".to_owned();
                return Err(Fault::new(ReadErrorKind::Undefined, word.span, message).help(help));
            }
        };
        has_arguments.then(|| self.lexer.expect(")")).transpose()?;
        Ok(tactic)
    }

    /// `r` or `-r`, or `None` for `refl`.
    fn cited(&mut self) -> Result<Option<Cited>, Fault> {
        let is_reversed = self.lexer.eat("-")?;
        let name = self.lexer.name("the name of a rule")?;
        (name.text != "refl")
            .then(|| Ok(Cited { name: self.known_rule(&name)?, is_reversed }))
            .transpose()
    }

    fn simp(&mut self, has_arguments: bool) -> Result<Simp, Fault> {
        let definitions = self.reader.definitions.len();
        let mut simp = Simp { rules: Vec::new(), definitions, is_bounded: true };
        let mut has_more = has_arguments && self.lexer.peek().text != ")";
        while has_more {
            if !self.lexer.eat("+")? {
                simp.rules.extend(self.cited()?);
            } else if self.lexer.eat("nodefs")? {
                simp.definitions = 0;
            } else if self.lexer.eat("nobound")? {
                simp.is_bounded = false;
            } else {
                return Err(self.lexer.expected("`nodefs` or `nobound`"));
            }
            has_more = self.lexer.eat(",")?;
        }
        Ok(simp)
    }

    /// `stated` has the term, the rules and the line of each link that the theorem shows.
    fn add_theorem(
        &mut self,
        name: &Declared,
        Draft { mut wiring, terms, moves }: Draft,
        stated: Vec<(usize, Vec<String>, usize)>,
        last_line: usize,
    ) -> Result<(), Fault> {
        self.claim_rule(name)?;
        let terms = terms.iter().map(|part| finish(&mut wiring, part).map(|term| term.graph));
        let terms: Vec<TermGraph> = terms.collect::<Result<_, _>>()?;
        let first = NamedGraph::new(name.full.clone(), terms[0].clone());
        let right = stated.last().map_or(0, |(term, ..)| *term);
        let links = stated.into_iter().map(|(at, by, line)| Link::new(terms[at].clone(), by, line));
        let theorem = Theorem::new(first, links.collect(), self.source.name());
        let (prefix, definitions) = (self.prefix.clone(), self.reader.all_definitions.clone());
        let script = Script { terms, right, moves, last_line, prefix, definitions };
        self.reader.items.definitions.push(Defined::Theorem(theorem.with_script(script)));
        Ok(())
    }
}
