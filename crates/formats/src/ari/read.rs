//! Reading the items. A first pass finds the symbols, since every other name is a variable.

use dpo::Rule;
use rustc_hash::FxHashMap;
use termgraph::{Builder, NodeId, Signature, Sort, Symbol, TermGraph};

use super::lexer::{Kind, Lexer, Token};
use crate::error::{Fault, ReadErrorKind};
use crate::items::{Defined, Items};
use crate::limits::{self, Size};
use crate::suggest::suggest;

/// The symbols as pure operations, and the rules as `rule_1`, `rule_2` and so on. `numbered` counts
/// them on from one file to the next.
pub(crate) fn read(text: &[u8], numbered: &mut usize, size: &mut Size) -> Result<Items, Fault> {
    let mut lexer = Lexer::new(text);
    read_format(&mut lexer)?;
    let mut symbols =
        Symbols { wires_left: limits::CLAIMED_WIRES + text.len(), ..Symbols::default() };
    let mut rules: Vec<Lexer<'_>> = Vec::new();
    loop {
        let open = lexer.next()?;
        match open.kind {
            Kind::End => break,
            Kind::Open => {}
            _ => return Err(open.unexpected("`(fun` or `(rule`")),
        }
        let keyword = lexer.next()?;
        if keyword.is("fun") {
            symbols.declare(&mut lexer)?;
        } else if keyword.is("rule") {
            limits::check(*numbered + rules.len() + 1, limits::DEFINED, "rules", keyword.span)?;
            rules.push(lexer.clone());
            skip_rule(&mut lexer, &open, size)?;
        } else {
            let known = [&b"fun"[..], b"rule"];
            let help = keyword.name().and_then(|name| suggest(name.as_bytes(), known));
            return Err(keyword.unexpected("`fun` or `rule`").help(help));
        }
    }
    let definitions = rules.into_iter().map(|mut lexer| {
        *numbered += 1;
        symbols.rule(&mut lexer, &format!("rule_{numbered}"), size).map(Defined::Rule)
    });
    Ok(Items { definitions: definitions.collect::<Result<_, _>>()?, operations: symbols.declared })
}

fn read_format(lexer: &mut Lexer<'_>) -> Result<(), Fault> {
    let open = lexer.next()?;
    let keyword = if open.kind == Kind::Open { lexer.next()? } else { open };
    if !keyword.is("format") {
        let is_older = ["VAR", "SIG", "RULES"].iter().any(|word| keyword.is(word));
        let help = "this looks like the older COPS or TPDB format; convert it to ARI".to_owned();
        return Err(keyword.unexpected("`(format TRS)` first").help(is_older.then_some(help)));
    }
    let format = lexer.expect_name("the name of a format")?;
    if !format.is("TRS") {
        let message = format!("the ARI format {} is not supported", format.shown());
        let fault = format.fault(ReadErrorKind::Unsupported, message);
        return Err(fault.help("only `(format TRS)` is read".to_owned()));
    }
    lexer.close("format")
}

/// Passes the rest of the rule that starts at `open`, and counts it before anything is built.
fn skip_rule(lexer: &mut Lexer<'_>, open: &Token<'_>, size: &mut Size) -> Result<(), Fault> {
    let (mut depth, mut is_head): (usize, bool) = (1, false);
    while depth > 0 {
        let token = lexer.next()?;
        match token.kind {
            Kind::Open => depth += 1,
            Kind::Close => depth -= 1,
            Kind::Name(_) => {
                size.grow(usize::from(is_head), usize::from(is_head), 1, token.span.clone())?
            }
            Kind::End => return Err(open.fault(ReadErrorKind::Syntax, "this `(` is never closed")),
        }
        is_head = token.kind == Kind::Open;
        limits::check(depth, limits::NESTING, "levels of parentheses", token.span)?;
    }
    Ok(())
}

#[derive(Default)]
struct Symbols {
    declared: Vec<Symbol>,
    /// Each symbol with its arity.
    by_name: FxHashMap<String, (Symbol, usize)>,
    wires_left: usize,
}

/// One side of a rule, as far as it has been read.
#[derive(Default)]
struct Side {
    builder: Builder,
    variables: FxHashMap<String, NodeId>,
    /// Only the left side may bring in variables.
    is_right: bool,
}

impl Symbols {
    fn declare(&mut self, lexer: &mut Lexer<'_>) -> Result<(), Fault> {
        let name = lexer.expect_name("the name of a symbol")?;
        let number = lexer.next()?;
        let digits =
            number.name().filter(|n| !n.is_empty() && n.bytes().all(|b| b.is_ascii_digit()));
        let digits = digits.ok_or_else(|| number.unexpected("the number of its arguments"))?;
        let arity: usize = digits.parse().unwrap_or(usize::MAX);
        limits::check(arity, self.wires_left.min(limits::LIST), "arguments", number.span.clone())?;
        self.wires_left -= arity;
        let text = name.name().unwrap_or_default();
        match self.by_name.get(text) {
            Some(&(_, earlier)) if earlier == arity => {}
            Some((_, earlier)) => {
                let message = format!("{} is already declared with arity {earlier}", name.shown());
                return Err(name.fault(ReadErrorKind::Conflict, message));
            }
            None => {
                let symbol = Symbol::new(text, Signature::new(arity, 1).pure());
                self.by_name.insert(text.to_owned(), (symbol.clone(), arity));
                self.declared.push(symbol);
                limits::check(self.declared.len(), limits::DECLARED, "symbols", name.span.clone())?;
            }
        }
        lexer.close("fun")
    }

    fn rule(&self, lexer: &mut Lexer<'_>, name: &str, size: &mut Size) -> Result<Rule, Fault> {
        let first = lexer.clone().next()?;
        let mut left = Side::default();
        let output = self.term(lexer, &mut left, size)?;
        if left.variables.values().any(|&variable| variable == output) {
            let message =
                format!("the left side of a rule cannot be the variable {}", first.shown());
            return Err(first.fault(ReadErrorKind::Rule, message).help(self.help(&first)));
        }

        let mut variables: Vec<(String, NodeId)> = left.variables.drain().collect();
        variables.sort_unstable_by_key(|(_, node)| *node);
        let mut right = Side { is_right: true, ..Side::default() };
        for (variable, _) in variables {
            right.variables.insert(variable, right.builder.input(Sort::default()));
        }
        let result = self.term(lexer, &mut right, size)?;
        lexer.close("rule")?;
        let refuse = |error: &dyn ToString| first.fault(ReadErrorKind::Rule, error.to_string());
        let finish = |side: Side, output: NodeId| -> Result<TermGraph, Fault> {
            side.builder.finish([output]).map_err(|error| refuse(&error))
        };
        Rule::new(name, finish(left, output)?, finish(right, result)?).map_err(|e| refuse(&e))
    }

    /// Reads one term. Its depth costs no stack.
    fn term(
        &self,
        lexer: &mut Lexer<'_>,
        side: &mut Side,
        size: &mut Size,
    ) -> Result<NodeId, Fault> {
        // The symbol of each open parenthesis, and where its arguments start in `values`.
        let mut open: Vec<(Token<'_>, usize)> = Vec::new();
        let mut values: Vec<NodeId> = Vec::new();
        loop {
            let token = lexer.next()?;
            let value = match &token.kind {
                Kind::Open => {
                    let head = lexer.expect_name("a symbol")?;
                    self.symbol(&head)?;
                    open.push((head, values.len()));
                    continue;
                }
                Kind::Name(name) if self.by_name.contains_key(&**name) => {
                    size.grow(1, 1, 0, token.span.clone())?;
                    self.apply(&token, &[], side)?
                }
                Kind::Name(name) => self.variable(&token, name, side, size)?,
                Kind::Close | Kind::End => {
                    let (head, start) = open.pop().ok_or_else(|| token.unexpected("a term"))?;
                    self.apply(&head, &values.split_off(start), side)?
                }
            };
            if open.is_empty() {
                return Ok(value);
            }
            values.push(value);
        }
    }

    fn symbol(&self, token: &Token<'_>) -> Result<&(Symbol, usize), Fault> {
        token.name().and_then(|name| self.by_name.get(name)).ok_or_else(|| {
            let message = format!("there is no symbol {}", token.shown());
            let help = match token.is("rule") || token.is("fun") {
                true => "the rule before it may lack a `)`".to_owned(),
                false => self.help(token),
            };
            token.fault(ReadErrorKind::Undefined, message).help(help)
        })
    }

    fn apply(
        &self,
        head: &Token<'_>,
        arguments: &[NodeId],
        side: &mut Side,
    ) -> Result<NodeId, Fault> {
        let (symbol, arity) = self.symbol(head)?;
        side.builder.apply(symbol.clone(), arguments).map_err(|_| {
            let (name, given) = (head.shown(), arguments.len());
            let plural = if *arity == 1 { "" } else { "s" };
            head.fault(
                ReadErrorKind::Sorts,
                format!("{name} takes {arity} argument{plural}, but gets {given}"),
            )
        })
    }

    fn variable(
        &self,
        token: &Token<'_>,
        name: &str,
        side: &mut Side,
        size: &mut Size,
    ) -> Result<NodeId, Fault> {
        if let Some(&node) = side.variables.get(name) {
            return Ok(node);
        } else if side.is_right {
            let message = format!("the variable {} is not on the left side", token.shown());
            return Err(token.fault(ReadErrorKind::Rule, message).help(self.help(token)));
        }
        size.grow(0, 2, 0, token.span.clone())?;
        limits::check(side.variables.len() + 1, limits::LIST, "variables", token.span.clone())?;
        let node = side.builder.input(Sort::default());
        side.variables.insert(name.to_owned(), node);
        Ok(node)
    }

    /// For a name that may have been meant as a symbol.
    fn help(&self, token: &Token<'_>) -> String {
        let known = self.declared.iter().map(|symbol| symbol.as_str().as_bytes());
        suggest(token.name().unwrap_or_default().as_bytes(), known).unwrap_or_else(|| {
            "a name is a variable unless `(fun NAME ARITY)` declares it".to_owned()
        })
    }
}
