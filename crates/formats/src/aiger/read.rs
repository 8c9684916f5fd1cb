//! The sections of an AIGER file.

use std::ops::Range;

use super::circuit::{Circuit, Gate, Literal};
use crate::error::{Fault, quote};
use crate::limits::{self, Size};
use crate::{NamedGraph, ReadErrorKind};

struct Cursor<'a> {
    bytes: &'a [u8],
    at: usize,
    is_binary: bool,
    /// The largest literal that the header allows.
    largest: usize,
}

/// The counts after `M`, `I`, `L`, `O` and `A` in version 1.9.
const PROPERTIES: [&str; 4] =
    ["bad-state properties", "invariant constraints", "justice properties", "fairness constraints"];

pub(crate) fn read(bytes: &[u8], size: &mut Size) -> Result<NamedGraph, Fault> {
    let at = bytes.len() - bytes.trim_ascii_start().len();
    let mut cursor = Cursor { bytes, at, is_binary: bytes[at..].starts_with(b"aig"), largest: 0 };
    let [inputs, outputs, gates] = cursor.header(size)?;
    let mut circuit = Circuit::new(cursor.is_binary.then_some(inputs), bytes.len());
    for _ in 0..if cursor.is_binary { 0 } else { inputs } {
        circuit.add_input(cursor.definition("an input")?)?;
        cursor.line_end()?;
    }
    for _ in 0..outputs {
        circuit.outputs.push(cursor.literal("an output")?);
        cursor.line_end()?;
    }
    for number in 0..gates {
        let gate = if cursor.is_binary {
            cursor.binary_gate(2 * (inputs + number + 1))?
        } else {
            cursor.ascii_gate()?
        };
        circuit.add_gate(gate)?;
    }
    let [input_names, output_names] = cursor.symbols([inputs, outputs])?;
    let graph = circuit.build(bytes, size)?;
    Ok(NamedGraph::new("main", graph).with_input_names(input_names).with_output_names(output_names))
}

impl Cursor<'_> {
    fn rest(&self) -> &[u8] {
        &self.bytes[self.at..]
    }

    fn skip(&mut self, wanted: impl Fn(u8) -> bool) -> Range<usize> {
        let start = self.at;
        self.at += self.rest().iter().take_while(|&&byte| wanted(byte)).count();
        start..self.at
    }

    fn skip_spaces(&mut self) {
        self.skip(|byte| byte == b' ' || byte == b'\t');
    }

    fn expected(&self, what: &str) -> Fault {
        let word = self.rest().split(u8::is_ascii_whitespace).next().unwrap_or_default();
        let found = match self.rest() {
            [] => "the end of the file: it is truncated, or its header counts too much".to_owned(),
            _ if word.is_empty() => "the end of the line".to_owned(),
            _ => quote(word),
        };
        Fault::new(
            ReadErrorKind::Syntax,
            self.at..self.at + word.len(),
            format!("expected {what}, found {found}"),
        )
    }

    /// A number, which is `usize::MAX` if it is larger.
    fn number(&mut self, what: &str) -> Result<(usize, Range<usize>), Fault> {
        self.skip_spaces();
        let span = self.skip(|byte| byte.is_ascii_digit());
        let digits = self.bytes[span.clone()].iter().map(|digit| usize::from(digit - b'0'));
        let value =
            digits.fold(0, |value: usize, digit| value.saturating_mul(10).saturating_add(digit));
        if span.is_empty() { Err(self.expected(what)) } else { Ok((value, span)) }
    }

    /// In a binary file the next byte may be data, so only there a line ends in exactly `\n`.
    fn line_end(&mut self) -> Result<(), Fault> {
        self.skip_spaces();
        match (self.rest(), self.is_binary) {
            ([b'\n', ..], true) => self.at += 1,
            ([b'\r', ..], true) => {
                let help = "a binary AIGER file is damaged when its line ends are converted; copy it again as binary";
                return Err(self.expected("a bare line feed").help(help.to_owned()));
            }
            ([] | [b'\n' | b'\r', ..], false) => _ = self.skip(|byte| byte.is_ascii_whitespace()),
            _ => return Err(self.expected("the end of the line")),
        }
        Ok(())
    }

    /// The numbers of inputs, outputs and gates. Nothing is allocated on their word.
    fn header(&mut self, size: &Size) -> Result<[usize; 3], Fault> {
        if !self.is_binary && !self.rest().starts_with(b"aag") {
            return Err(self.expected("`aig` or `aag`"));
        }
        let start = self.at;
        if !matches!(self.rest(), [_, _, _, b' ' | b'\t', ..]) {
            let help = "ABC's compact form, `aig2`, is not AIGER; write the file without `-c`";
            let is_compact = self.rest().starts_with(b"aig2");
            return Err(self
                .expected("`aig` or `aag` and a space")
                .help(is_compact.then(|| help.to_owned())));
        }
        self.at += 3;
        let mut counts: [usize; 5] = [0; 5];
        let names = [
            "the largest variable",
            "the number of inputs",
            "the number of latches",
            "the number of outputs",
            "the number of gates",
        ];
        for (count, name) in counts.iter_mut().zip(names) {
            *count = self.number(name)?.0;
        }
        let ([variables, inputs, latches, outputs, gates], span) = (counts, start..self.at);
        let unsupported = |what: &str, span: Range<usize>| {
            let message =
                format!("the circuit has {what}, but only combinational circuits are term graphs");
            Err(Fault::new(ReadErrorKind::Unsupported, span, message))
        };
        if latches > 0 {
            return unsupported("latches", span);
        }
        for name in PROPERTIES {
            if let Ok((1.., span)) = self.number(name) {
                return unsupported(name, span);
            }
        }
        self.line_end()?;
        size.clone().grow(gates, inputs.saturating_add(gates), outputs, span.clone())?;
        limits::check(
            inputs,
            limits::CLAIMED_WIRES + self.bytes.len(),
            "inputs for a file this short",
            span.clone(),
        )?;
        limits::check(variables, u32::MAX as usize / 2, "variables", span.clone())?;
        if variables < inputs + gates || self.is_binary && variables != inputs + gates {
            let message = format!(
                "the largest variable is {variables}, but the inputs and gates number {}",
                inputs + gates
            );
            return Err(Fault::new(ReadErrorKind::Syntax, span, message));
        }
        self.largest = 2 * variables + 1;
        Ok([inputs, outputs, gates])
    }

    fn literal(&mut self, what: &str) -> Result<Literal, Fault> {
        let (value, span) = self.number(what)?;
        if value > self.largest {
            let message =
                format!("this literal is too large: the header allows up to {}", self.largest);
            return Err(Fault::new(ReadErrorKind::Undefined, span, message));
        }
        Ok(Literal { value: value as u32, at: span.start as u32 })
    }

    fn definition(&mut self, what: &str) -> Result<Literal, Fault> {
        let literal = self.literal(what)?;
        if literal.value < 2 || literal.value % 2 == 1 {
            let message = format!("{what} must be an even literal from 2 up");
            return Err(Fault::new(ReadErrorKind::Syntax, literal.at as usize..self.at, message));
        }
        Ok(literal)
    }

    fn ascii_gate(&mut self) -> Result<Gate, Fault> {
        let result = self.definition("a gate")?;
        let arguments =
            [self.literal("an argument")?.value, self.literal("a second argument")?.value];
        self.line_end()?;
        Ok(Gate { result, arguments })
    }

    /// Each argument is stored as its distance from the literal before, seven bits to a byte.
    fn binary_gate(&mut self, result: usize) -> Result<Gate, Fault> {
        let at = self.at;
        let fault = |kind: ReadErrorKind, what: &str| {
            Fault::new(kind, None, format!("the gate for literal {result}, at byte {at}, {what}"))
        };
        let mut below = |literal: usize| {
            let length =
                self.rest().iter().take(5).position(|byte| byte & 0x80 == 0).ok_or_else(|| {
                    fault(
                        ReadErrorKind::Syntax,
                        if self.rest().len() < 5 {
                            "is cut off: the file is truncated"
                        } else {
                            "has a number that is too long"
                        },
                    )
                })?;
            let distance = self.rest()[..=length]
                .iter()
                .rev()
                .fold(0, |sum, byte| sum << 7 | u64::from(byte & 0x7f));
            self.at += length + 1;
            let literal = (literal as u64).checked_sub(distance);
            literal
                .map(|literal| literal as usize)
                .ok_or_else(|| fault(ReadErrorKind::Undefined, "reads a literal below 0"))
        };
        let first = below(result)?;
        let second = below(first)?;
        if first == result {
            return Err(fault(ReadErrorKind::Cycle, "reads itself, which is a cycle"));
        }
        Ok(Gate {
            result: Literal { value: result as u32, at: at as u32 },
            arguments: [first as u32, second as u32],
        })
    }

    /// The names of the inputs and of the outputs, up to the comment or the end.
    fn symbols(&mut self, counts: [usize; 2]) -> Result<[Vec<Option<String>>; 2], Fault> {
        let mut names: [Vec<Option<String>>; 2] = Default::default();
        loop {
            self.skip(|byte| byte.is_ascii_whitespace());
            let start = self.at;
            let (side, what) =
                match self.rest() {
                    [b'i', b'0'..=b'9', ..] => (0, "input"),
                    [b'o', b'0'..=b'9', ..] => (1, "output"),
                    // Some tools put data of their own right after the `c`.
                    [] | [b'c'] | [b'c', 0..b'0' | b':'..=255, ..] => return Ok(names),
                    _ => return Err(self.expected(
                        "the name of an input or output, `c` for a comment, or the end of the file",
                    )),
                };
            self.at += 1;
            let (position, _) = self.number("a position")?;
            let fault = |kind: ReadErrorKind, message: String| {
                Err(Fault::new(kind, start..self.at, message))
            };
            if position >= counts[side] {
                return fault(ReadErrorKind::Undefined, format!("there is no {what} {position}"));
            }
            if names[side].get(position).is_some_and(Option::is_some) {
                return fault(
                    ReadErrorKind::Conflict,
                    format!("{what} {position} already has a name"),
                );
            }
            if !matches!(self.rest(), [b' ' | b'\t', ..]) {
                return Err(self.expected("a space and a name"));
            }
            self.at += 1;
            let name = &self.bytes[self.skip(|byte| byte != b'\n' && byte != b'\r')];
            let name = str::from_utf8(name).map_or_else(
                |_| name.iter().map(|&byte| char::from(byte)).collect(),
                str::to_owned,
            );
            let length = names[side].len().max(position + 1);
            names[side].resize(length, None);
            names[side][position] = Some(name);
        }
    }
}
