//! One block, read with a stack of its own. So depth costs no call stack, and the reading can pause
//! at the call of a graph that has not been read yet.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::draft::{Context, Draft, Target, UNKNOWN_SORT};
use super::habits;
use super::lexer::{Lexer, Name, Token};
use crate::error::{Fault, ReadErrorKind, quote};
use crate::limits::{self, Size};
use crate::suggest::suggest;

pub(super) type Scope<'a> = FxHashMap<Cow<'a, [u8]>, u32>;

/// Why a block is not read to its end.
pub(super) enum Halt {
    Fault(Fault),
    /// It calls the graph of this item, which must be read first.
    Waits(usize),
}

impl From<Fault> for Halt {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

/// Something that waits for the end of an operand.
struct Open {
    /// 0 for a parenthesis; otherwise how tightly the operator binds.
    precedence: u8,
    target: Option<Target>,
    /// Where its wires start on the stack.
    first: u32,
    span: Range<u32>,
}

const UNARY: u8 = 3;

/// What `+`, `-`, `*`, `/` and unary `-` call, and how tightly they bind.
const OPERATORS: [(&str, u8); 5] = [("add", 1), ("sub", 1), ("mul", 2), ("div", 2), ("neg", UNARY)];

pub(super) struct Reader<'a> {
    lexer: Lexer<'a>,
    scope: Scope<'a>,
    draft: Draft,
    wires: Vec<u32>,
    open: Vec<Open>,
    /// The operation of each operator that has been met.
    operators: [Option<u32>; 5],
    /// Where the current statement starts.
    statement: usize,
    /// Where its names start, if it is a `let` and they have been read; and the names.
    binding: Option<Range<usize>>,
    names: Vec<Name<'a>>,
    is_in_expression: bool,
}

impl<'a> Reader<'a> {
    /// For the block that starts at `at`, with the parameters in `scope` and these `sorts`.
    pub(super) fn new(
        (text, at): (&'a [u8], usize),
        (scope, sorts): (Scope<'a>, Vec<u32>),
        size: &mut Size,
    ) -> Result<Self, Fault> {
        size.grow(0, sorts.len(), 0, at..at + 1)?;
        Ok(Self {
            lexer: Lexer::new(text, at + 1)
                .map_err(|fault| habits::in_block(fault, text, at + 1))?,
            scope,
            draft: Draft { sorts, ..Draft::default() },
            wires: Vec::new(),
            open: Vec::new(),
            operators: [None; 5],
            statement: at + 1,
            binding: None,
            names: Vec::new(),
            is_in_expression: false,
        })
    }

    /// Where it has paused.
    pub(super) fn span(&self) -> Range<usize> {
        self.lexer.span()
    }

    /// Reads on, from the start or from a pause.
    pub(super) fn resume(&mut self, context: &mut Context<'_>) -> Result<Draft, Halt> {
        let text = self.lexer.text;
        self.statements(context).map_err(|halt| match halt {
            Halt::Fault(fault) => habits::in_block(fault, text, self.statement).into(),
            waits => waits,
        })?;
        let start = self.statement;
        let outputs_span = start..start + text[start..self.lexer.start].trim_ascii_end().len();
        context.size.grow(0, 0, self.wires.len(), outputs_span.clone())?;
        let outputs = std::mem::take(&mut self.wires);
        Ok(Draft { outputs, outputs_span, ..std::mem::take(&mut self.draft) })
    }

    fn statements(&mut self, context: &mut Context<'_>) -> Result<(), Halt> {
        loop {
            if !self.is_in_expression {
                self.statement = self.lexer.start;
                if self.lexer.token == Token::Sign(b'}') {
                    return Ok(());
                }
                self.binding = self.lexer.is_word("let").then(|| self.names()).transpose()?;
            }
            self.is_in_expression = true;
            self.expression(context)?;
            self.is_in_expression = false;
            if self.binding.is_none() && self.lexer.token == Token::Sign(b'}') {
                self.draft.dropped = None;
                return Ok(());
            }
            let end = self.lexer.start;
            let drops = match self.binding.take() {
                None => {
                    self.end_expression(b';', "`;`, `}` or an operator")?;
                    !self.wires.is_empty()
                }
                Some(span) => {
                    self.end_expression(b';', "`;` or an operator")?;
                    self.bind(span, context)?
                }
            };
            self.draft.dropped = drops.then_some(end);
            self.wires.clear();
        }
    }

    /// Reads a `let` up to its `=`, and gives where its names start.
    fn names(&mut self) -> Result<Range<usize>, Fault> {
        self.lexer.advance()?;
        let start = self.lexer.span();
        match self.lexer.accept(b'(')? {
            true => self.names = self.lexer.list(b')', |lexer| lexer.name("a name"))?,
            false => self.names.push(self.lexer.name("a name, or names in parentheses")?),
        }
        self.lexer.expect(Token::Sign(b'='), "`=`")?;
        Ok(start)
    }

    /// Gives the wires their names, and says whether any is more than `_`.
    fn bind(&mut self, span: Range<usize>, context: &Context<'_>) -> Result<bool, Fault> {
        let names = self.names.len();
        if names != self.wires.len() {
            let message = format!(
                "this `let` has {names} name{}, but its expression gives {}",
                if names == 1 { "" } else { "s" },
                self.describe(0, context)
            );
            let help = "give each wire a name, or `_`, as in `let (q, _) = …`";
            return Err(Fault::new(ReadErrorKind::Sorts, span, message).help(help.to_owned()));
        }
        let mut is_named = false;
        for (name, &wire) in self.names.drain(..).zip(&self.wires) {
            if !name.is_blank() {
                self.scope.insert(name.text, wire);
                is_named = true;
            }
        }
        Ok(is_named)
    }

    #[inline]
    fn end_expression(&mut self, sign: u8, what: &str) -> Result<(), Fault> {
        if self.lexer.accept(sign)? {
            return Ok(());
        }
        Err(self.lexer.expected(what).help(habits::after_expression(&self.lexer)))
    }

    /// Leaves the wires of one expression on the stack. It pauses only before an operand.
    fn expression(&mut self, context: &mut Context<'_>) -> Result<(), Halt> {
        loop {
            let mut first = self.operand(context)?;
            loop {
                let slot = b"+-*/".iter().position(|&sign| self.lexer.token == Token::Sign(sign));
                let precedence = slot.map_or(0, |slot| OPERATORS[slot].1);
                while let Some(operator) =
                    self.open.pop_if(|open| open.precedence >= precedence.max(1))
                {
                    first = self.close(&operator, context)?;
                }
                if let Some(slot) = slot {
                    self.operator(slot, first, context)?;
                    break;
                }
                let Some(parenthesis) = self.open.pop() else { return Ok(()) };
                if self.lexer.accept(b',')? && self.lexer.token != Token::Sign(b')') {
                    self.open.push(parenthesis);
                    break;
                }
                self.end_expression(b')', "`,`, `)` or an operator")?;
                first = self.close(&parenthesis, context)?;
            }
        }
    }

    /// Reads up to the end of the next innermost operand, and gives where its wires start.
    fn operand(&mut self, context: &mut Context<'_>) -> Result<u32, Halt> {
        loop {
            let (first, span) = (self.wires.len() as u32, self.lexer.span());
            limits::check(
                self.wires.len(),
                limits::NODES,
                "wires in one expression",
                span.clone(),
            )?;
            let target = match self.lexer.token {
                Token::Sign(b'-') => {
                    self.operator(OPERATORS.len() - 1, first, context)?;
                    continue;
                }
                Token::Sign(b'(') => None,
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
                    let target = self.target(&name, is_call, context)?;
                    if !is_call && !context.shape(target).0.is_empty() {
                        let follows_statement = self.statement == span.start
                            && self.binding.is_none()
                            && self.draft.dropped.is_some();
                        return Err(habits::unapplied(&name, &self.lexer, follows_statement).into());
                    }
                    Some(target)
                }
            };
            let known = context.vocabulary.operations.len();
            limits::check(known, limits::DECLARED, "operations and numerals", span.clone())?;
            let call =
                Open { precedence: 0, target, first, span: span.start as u32..span.end as u32 };
            if !self.lexer.accept(b'(')? || self.lexer.accept(b')')? {
                return Ok(self.close(&call, context)?);
            }
            self.push(call)?;
        }
    }

    #[inline]
    fn target(
        &mut self,
        name: &Name<'_>,
        is_call: bool,
        context: &mut Context<'_>,
    ) -> Result<Target, Halt> {
        if let Some(number) = context.vocabulary.operation(name) {
            return Ok(Target::operation(number));
        }
        match context.graphs.get(&*name.text) {
            None => Err(self.undefined(name, is_call, context).into()),
            Some(&item) if context.callees.contains_key(&item) => Ok(Target::graph(item)),
            Some(&item) => {
                self.lexer = Lexer::new(self.lexer.text, name.span.start)?;
                Err(Halt::Waits(item))
            }
        }
    }

    fn operator(
        &mut self,
        slot: usize,
        first: u32,
        context: &mut Context<'_>,
    ) -> Result<(), Fault> {
        let (span, (name, precedence)) = (self.lexer.span(), OPERATORS[slot]);
        let known = &mut self.operators[slot];
        let called = || Name { text: name.as_bytes().into(), span: span.clone(), is_quoted: false };
        *known = known.or_else(|| context.vocabulary.operation(&called()));
        let operation = known.ok_or_else(|| {
            let arity = if precedence == UNARY { 1 } else { 2 };
            let message = format!("this operator calls `{name}`, which is not declared");
            let help = match context.graphs.contains_key(name.as_bytes()) {
                true => format!("an operator calls operations only; call the graph as `{name}(…)`"),
                false => format!("declare it: `op {name} : {arity} -> 1;`"),
            };
            Fault::new(ReadErrorKind::Undefined, span.clone(), message).help(help)
        })?;
        self.push(Open {
            precedence,
            target: Some(Target::operation(operation)),
            first,
            span: span.start as u32..span.end as u32,
        })?;
        self.lexer.advance()
    }

    fn push(&mut self, open: Open) -> Result<(), Fault> {
        self.open.push(open);
        limits::check(self.open.len(), limits::NESTING, "levels of nesting", self.lexer.span())
    }

    /// Replaces the wires of `open` by the results of its call, if it is one.
    fn close(&mut self, open: &Open, context: &mut Context<'_>) -> Result<u32, Fault> {
        let Some(target) = open.target else { return Ok(open.first) };
        let (mut total, draft) = (*context.size, &mut self.draft);
        let (arguments, results, size) = context.shape(target);
        let (given, span) =
            (&self.wires[open.first as usize..], open.span.start as usize..open.span.end as usize);
        let fits = given.len() == arguments.len()
            && given.iter().zip(arguments).all(|(&wire, &wanted)| {
                let sort = &mut draft.sorts[wire as usize];
                *sort = if *sort == UNKNOWN_SORT { wanted } else { *sort };
                *sort == wanted
            });
        if !fits {
            let message = format!(
                "{} takes {}, but is given {}",
                quote(context.name(target).as_bytes()),
                context.vocabulary.describe(arguments.iter().copied()),
                self.describe(open.first, context)
            );
            return Err(Fault::new(ReadErrorKind::Sorts, span, message));
        }
        // The wires of a call count too, or calls of a wide graph without edges would be free.
        let wires = if target.is_graph() { arguments.len() + results.len() } else { 0 };
        total.add(size.with_ports(wires), span.clone()).map_err(|fault| {
            fault
                .help(target.is_graph().then(|| "each call of a graph counts as a copy".to_owned()))
        })?;
        draft.size.add(size, span)?;
        draft.calls.push(target);
        draft.arguments.extend(self.wires.drain(open.first as usize..));
        self.wires.extend((draft.sorts.len() as u32..).take(results.len()));
        draft.sorts.extend(results);
        *context.size = total;
        Ok(open.first)
    }

    fn describe(&self, first: u32, context: &Context<'_>) -> String {
        context.vocabulary.describe(
            self.wires[first as usize..].iter().map(|&wire| self.draft.sorts[wire as usize]),
        )
    }

    fn undefined(&self, name: &Name<'_>, is_call: bool, context: &Context<'_>) -> Fault {
        let (what, how) = match is_call {
            true => ("operation", "declare it with `op`, or define it with `graph`"),
            false => (
                "variable or operation",
                "make it a parameter, bind it with `let`, or declare it with `op`",
            ),
        };
        let variables = self.scope.keys().filter(|_| !is_call).map(|variable| &**variable);
        let known = context.vocabulary.operation_names().chain(context.graphs.keys().copied());
        let help = habits::undefined(name, self.scope.contains_key(&*name.text))
            .or_else(|| suggest(&name.text, known.chain(variables)));
        let message = format!("there is no {what} {}", quote(&name.text));
        Fault::new(ReadErrorKind::Undefined, name.span.clone(), message)
            .help(help.unwrap_or_else(|| how.to_owned()))
    }
}
