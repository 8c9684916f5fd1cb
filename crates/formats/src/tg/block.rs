//! The second pass: one block, read with a stack of its own, so that depth costs no call stack.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::FxHashMap;
use termgraph::{Builder, GraphError, NodeId, TermGraph};

use super::lexer::{Lexer, Name, Token};
use super::vocabulary::{DEFAULT_SORT, Vocabulary, suggest};
use crate::ReadErrorKind;
use crate::error::{Fault, quote};
use crate::limits::{self, Size};

/// The sort of a parameter that nothing has demanded yet.
pub(super) const UNKNOWN_SORT: u32 = u32::MAX;

pub(super) type Scope<'a> = FxHashMap<Cow<'a, [u8]>, u32>;

/// A block, read but not built: the sorts of its parameters may still be open.
#[derive(Default)]
pub(super) struct Draft {
    /// The sort of each node: the parameters, and then the results of each edge.
    pub(super) sorts: Vec<u32>,
    operations: Vec<u32>,
    arguments: Vec<u32>,
    pub(super) outputs: Vec<u32>,
    /// Where the outputs stand, or else the closing brace.
    pub(super) outputs_span: Range<usize>,
}

impl Draft {
    /// The graph, with these sorts for its parameters.
    pub(super) fn build(
        self,
        parameters: &[u32],
        vocabulary: &Vocabulary,
    ) -> Result<TermGraph, GraphError> {
        drop(self.sorts);
        let mut builder: Builder = Builder::new();
        for &sort in parameters {
            let sort = if sort == UNKNOWN_SORT { DEFAULT_SORT } else { sort };
            builder.input(vocabulary.sorts[sort as usize].clone());
        }
        let node = |&number: &u32| NodeId::new(number as usize);
        let (mut all, mut arguments) = (self.arguments.iter().map(node), Vec::new());
        for operation in
            self.operations.iter().map(|&number| &vocabulary.operations[number as usize])
        {
            arguments.clear();
            arguments.extend(all.by_ref().take(operation.arguments.len()));
            builder.add_edge(operation.symbol.clone(), &arguments)?;
        }
        builder.finish(self.outputs.iter().map(node))
    }
}

/// Something that waits for the end of an operand.
struct Open {
    /// 0 for a parenthesis; otherwise how tightly the operator binds.
    precedence: u8,
    operation: Option<u32>,
    /// Where its wires start on the stack.
    first: u32,
    span: Range<u32>,
}

const UNARY: u8 = 3;

/// What `+`, `-`, `*`, `/` and unary `-` call, and how tightly they bind.
const OPERATORS: [(&str, u8); 5] = [("add", 1), ("sub", 1), ("mul", 2), ("div", 2), ("neg", UNARY)];

struct Reader<'a, 'v> {
    lexer: Lexer<'a>,
    vocabulary: &'v mut Vocabulary,
    size: &'v mut Size,
    scope: Scope<'a>,
    draft: Draft,
    wires: Vec<u32>,
    open: Vec<Open>,
    /// The operation of each operator that has been met.
    operators: [Option<u32>; 5],
}

/// Reads the block that starts at `at`, with the parameters in `scope` and these `sorts`.
pub(super) fn read<'a>(
    (text, at): (&'a [u8], usize),
    (scope, sorts): (Scope<'a>, Vec<u32>),
    vocabulary: &mut Vocabulary,
    size: &mut Size,
) -> Result<Draft, Fault> {
    size.grow(0, sorts.len(), 0, at..at + 1)?;
    let (lexer, draft) = (Lexer::new(text, at + 1)?, Draft { sorts, ..Draft::default() });
    let mut reader = Reader {
        lexer,
        vocabulary,
        size,
        scope,
        draft,
        wires: Vec::new(),
        open: Vec::new(),
        operators: [None; 5],
    };
    let mut start = reader.lexer.start;
    while reader.lexer.token != Token::Sign(b'}') {
        if reader.lexer.is_word("let") {
            reader.binding()?;
        } else {
            reader.expression()?;
            if reader.lexer.token == Token::Sign(b'}') {
                break;
            }
            reader.lexer.expect(Token::Sign(b';'), "`;`, `}` or an operator")?;
        }
        reader.wires.clear();
        start = reader.lexer.start;
    }
    let outputs_span = start..start + text[start..reader.lexer.start].trim_ascii_end().len();
    reader.size.grow(0, 0, reader.wires.len(), outputs_span.clone())?;
    Ok(Draft { outputs: reader.wires, outputs_span, ..reader.draft })
}

impl<'a> Reader<'a, '_> {
    fn binding(&mut self) -> Result<(), Fault> {
        self.lexer.advance()?;
        let start = self.lexer.span();
        // Most bindings have one name, which needs no vector.
        let (one, many) = match self.lexer.accept(b'(')? {
            true => (None, self.lexer.list(b')', |lexer| lexer.name("a name"))?),
            false => (Some(self.lexer.name("a name, or names in parentheses")?), Vec::new()),
        };
        self.lexer.expect(Token::Sign(b'='), "`=`")?;
        self.expression()?;
        self.lexer.expect(Token::Sign(b';'), "`;` or an operator")?;
        let names = many.len() + usize::from(one.is_some());
        if names != self.wires.len() {
            let message = format!(
                "this `let` has {names} name{}, but its expression gives {}",
                if names == 1 { "" } else { "s" },
                self.describe(0)
            );
            let help = "give each wire a name, or `_`, as in `let (q, _) = …`";
            return Err(Fault::new(ReadErrorKind::Sorts, start, message).help(help.to_owned()));
        }
        for (name, &wire) in one.into_iter().chain(many).zip(&self.wires) {
            if !name.is_blank() {
                self.scope.insert(name.text, wire);
            }
        }
        Ok(())
    }

    /// Leaves the wires of one expression on the stack.
    fn expression(&mut self) -> Result<(), Fault> {
        loop {
            let mut first = self.operand()?;
            loop {
                let slot = b"+-*/".iter().position(|&sign| self.lexer.token == Token::Sign(sign));
                let precedence = slot.map_or(0, |slot| OPERATORS[slot].1);
                while let Some(operator) =
                    self.open.pop_if(|open| open.precedence >= precedence.max(1))
                {
                    first = self.close(&operator)?;
                }
                if let Some(slot) = slot {
                    self.operator(slot, first)?;
                    break;
                }
                let Some(parenthesis) = self.open.pop() else { return Ok(()) };
                if self.lexer.accept(b',')? && self.lexer.token != Token::Sign(b')') {
                    self.open.push(parenthesis);
                    break;
                }
                self.lexer.expect(Token::Sign(b')'), "`,`, `)` or an operator")?;
                first = self.close(&parenthesis)?;
            }
        }
    }

    /// Reads up to the end of the next innermost operand, and gives where its wires start.
    fn operand(&mut self) -> Result<u32, Fault> {
        loop {
            let (first, span) = (self.wires.len() as u32, self.lexer.span());
            limits::check(
                self.wires.len(),
                limits::NODES,
                "wires in one expression",
                span.clone(),
            )?;
            let (operation, span) = match self.lexer.token {
                Token::Sign(b'-') => {
                    self.operator(OPERATORS.len() - 1, first)?;
                    continue;
                }
                Token::Sign(b'(') => (None, span),
                _ => {
                    let name = self.lexer.name("an expression")?;
                    let is_call = self.lexer.token == Token::Sign(b'(');
                    if !is_call
                        && !name.is_blank()
                        && let Some(&wire) = self.scope.get(&*name.text)
                    {
                        self.wires.push(wire);
                        return Ok(first);
                    }
                    (
                        Some(
                            self.vocabulary
                                .operation(&name)
                                .ok_or_else(|| self.undefined(&name, is_call))?,
                        ),
                        span,
                    )
                }
            };
            let known = self.vocabulary.operations.len();
            limits::check(known, limits::DECLARED, "operations and numerals", span.clone())?;
            let call =
                Open { precedence: 0, operation, first, span: span.start as u32..span.end as u32 };
            if !self.lexer.accept(b'(')? || self.lexer.accept(b')')? {
                return self.close(&call);
            }
            self.push(call)?;
        }
    }

    fn operator(&mut self, slot: usize, first: u32) -> Result<(), Fault> {
        let (span, (name, precedence)) = (self.lexer.span(), OPERATORS[slot]);
        let known = &mut self.operators[slot];
        let called = || Name { text: name.as_bytes().into(), span: span.clone(), is_quoted: false };
        *known = known.or_else(|| self.vocabulary.operation(&called()));
        let operation = known.ok_or_else(|| {
            let arity = if precedence == UNARY { 1 } else { 2 };
            Fault::new(
                ReadErrorKind::Undefined,
                span.clone(),
                format!("this operator calls `{name}`, which is not declared"),
            )
            .help(format!("declare it: `op {name} : {arity} -> 1;`"))
        })?;
        self.push(Open {
            precedence,
            operation: Some(operation),
            first,
            span: span.start as u32..span.end as u32,
        })?;
        self.lexer.advance()
    }

    fn push(&mut self, open: Open) -> Result<(), Fault> {
        self.open.push(open);
        limits::check(self.open.len(), limits::NESTING, "levels of nesting", self.lexer.span())
    }

    /// Replaces the wires of `open` by the results of its operation, if it has one.
    fn close(&mut self, open: &Open) -> Result<u32, Fault> {
        let Some(number) = open.operation else { return Ok(open.first) };
        let (operation, draft) = (&self.vocabulary.operations[number as usize], &mut self.draft);
        let (given, span) =
            (&self.wires[open.first as usize..], open.span.start as usize..open.span.end as usize);
        let fits = given.len() == operation.arguments.len()
            && given.iter().zip(&operation.arguments).all(|(&wire, &wanted)| {
                let sort = &mut draft.sorts[wire as usize];
                *sort = if *sort == UNKNOWN_SORT { wanted } else { *sort };
                *sort == wanted
            });
        if !fits {
            let name = quote(operation.symbol.as_str().as_bytes());
            let wanted = self.vocabulary.describe(operation.arguments.iter().copied());
            let message =
                format!("{name} takes {wanted}, but is given {}", self.describe(open.first));
            return Err(Fault::new(ReadErrorKind::Sorts, span, message));
        }
        let results = operation.results.len();
        self.size.grow(1, results, given.len() + results, span)?;
        draft.operations.push(number);
        draft.arguments.extend(self.wires.drain(open.first as usize..));
        self.wires.extend((draft.sorts.len() as u32..).take(results));
        draft.sorts.extend(&operation.results);
        Ok(open.first)
    }

    fn describe(&self, first: u32) -> String {
        self.vocabulary.describe(
            self.wires[first as usize..].iter().map(|&wire| self.draft.sorts[wire as usize]),
        )
    }

    fn undefined(&self, name: &Name<'_>, is_call: bool) -> Fault {
        let what = if is_call { "operation" } else { "variable or operation" };
        let variables = self.scope.keys().filter(|_| !is_call).map(|variable| &**variable);
        let help = suggest(name, self.vocabulary.operation_names().chain(variables))
            .unwrap_or_else(|| {
                let how = if is_call {
                    "declare it with `op`"
                } else {
                    "make it a parameter, bind it with `let`, or declare it with `op`"
                };
                how.to_owned()
            });
        Fault::new(
            ReadErrorKind::Undefined,
            name.span.clone(),
            format!("there is no {what} {}", quote(&name.text)),
        )
        .help(help)
    }
}
