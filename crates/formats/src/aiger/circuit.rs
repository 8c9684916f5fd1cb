//! From gates in any order to a term graph.

use std::num::NonZeroU32;
use std::ops::Range;

use rustc_hash::FxHashMap;
use termgraph::{Builder, NodeId, Sort, Symbol, TermGraph};

use crate::ReadErrorKind;
use crate::error::Fault;
use crate::limits::Size;

/// Twice a variable, plus 1 if it is negated; and where it stands in the file.
#[derive(Clone, Copy)]
pub(super) struct Literal {
    pub(super) value: u32,
    pub(super) at: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Gate {
    pub(super) result: Literal,
    pub(super) arguments: [u32; 2],
}

/// Each variable has a *place*: 0 for the constant, then the inputs, then the gates.
pub(super) struct Circuit {
    /// In a binary file each variable is its own place. An ASCII file may number as it likes.
    places: Option<Places>,
    inputs: usize,
    gates: Vec<Gate>,
    pub(super) outputs: Vec<Literal>,
}

/// A table for the variables that a file of its length could use without gaps, and a map beyond.
struct Places {
    low: Vec<Option<NonZeroU32>>,
    high: FxHashMap<u32, Option<NonZeroU32>>,
    bound: usize,
}

impl Places {
    /// The place of a variable other than the constant.
    fn of(&mut self, variable: u32) -> &mut Option<NonZeroU32> {
        let index = variable as usize;
        if index >= self.bound {
            return self.high.entry(variable).or_default();
        }
        self.low.resize(self.low.len().max(index + 1), None);
        &mut self.low[index]
    }
}

impl Circuit {
    /// A binary file does not list its inputs, so it gives their number.
    pub(super) fn new(binary_inputs: Option<usize>, bytes: usize) -> Self {
        let places = binary_inputs.is_none().then(|| Places {
            low: Vec::new(),
            high: FxHashMap::default(),
            bound: bytes / 2,
        });
        Self { places, inputs: binary_inputs.unwrap_or(0), gates: Vec::new(), outputs: Vec::new() }
    }

    fn define(&mut self, literal: Literal) -> Result<(), Fault> {
        let place = NonZeroU32::new((self.inputs + self.gates.len() + 1) as u32);
        if self
            .places
            .as_mut()
            .is_some_and(|places| std::mem::replace(places.of(literal.value / 2), place).is_some())
        {
            let message = format!("literal {} is already defined", literal.value);
            return Err(Fault::new(
                ReadErrorKind::Conflict,
                literal.at as usize..literal.at as usize + 1,
                message,
            ));
        }
        Ok(())
    }

    pub(super) fn add_input(&mut self, literal: Literal) -> Result<(), Fault> {
        self.define(literal)?;
        self.inputs += 1;
        Ok(())
    }

    pub(super) fn add_gate(&mut self, gate: Gate) -> Result<(), Fault> {
        self.define(gate.result)?;
        self.gates.push(gate);
        Ok(())
    }

    /// The graph, with one shared `not` for each negated variable.
    pub(super) fn build(mut self, text: &[u8], size: &mut Size) -> Result<TermGraph, Fault> {
        let line = |at: u32| -> Range<usize> {
            let rest = text[at as usize..].iter();
            at as usize
                ..at as usize + rest.take_while(|byte| !matches!(byte, b'\n' | b'\r')).count()
        };
        // From here on, a literal is twice a place, plus 1 if it is negated.
        let mut is_used: Vec<bool> = vec![false; 2 * (1 + self.inputs + self.gates.len())];
        let gates = self
            .gates
            .iter_mut()
            .flat_map(|gate| gate.arguments.each_mut().map(|value| (value, gate.result.at)));
        for (value, at) in
            gates.chain(self.outputs.iter_mut().map(|literal| (&mut literal.value, literal.at)))
        {
            if let Some(places) = self.places.as_mut().filter(|_| *value >= 2) {
                let undefined = || {
                    Fault::new(
                        ReadErrorKind::Undefined,
                        line(at),
                        format!("literal {value} is neither an input nor a gate"),
                    )
                };
                *value = 2 * places.of(*value / 2).ok_or_else(undefined)?.get() + *value % 2;
            }
            is_used[*value as usize] = true;
        }
        self.places = None;
        let nots = is_used.iter().skip(1).step_by(2).filter(|&&is_used| is_used).count();
        let edges = self.gates.len() + nots + usize::from(is_used[0] || is_used[1]);
        size.grow(
            edges,
            self.inputs + edges,
            edges + 2 * self.gates.len() + nots + self.outputs.len(),
            line(0),
        )?;

        let mut wiring = Wiring {
            builder: Builder::new(),
            nodes: vec![None; is_used.len()],
            symbols: super::gates(),
        };
        (1..=self.inputs).for_each(|place| {
            wiring.nodes[2 * place] = Some(wiring.builder.input(Sort::default()))
        });
        let first_gate = self.inputs + 1;
        let mut is_open: Vec<bool> = vec![false; self.gates.len()];
        let mut path: Vec<usize> = Vec::new();
        for start in 0..self.gates.len() {
            path.extend(wiring.nodes[2 * (first_gate + start)].is_none().then_some(start));
            while let Some(&number) = path.last() {
                is_open[number] = true;
                let gate = self.gates[number];
                let places = gate.arguments.into_iter().map(|literal| literal as usize / 2);
                match places
                    .filter(|&place| place >= first_gate)
                    .find(|place| wiring.nodes[2 * place].is_none())
                {
                    Some(place) if is_open[place - first_gate] => {
                        let message = format!(
                            "the gate for literal {} depends on itself, which is a cycle",
                            gate.result.value
                        );
                        return Err(Fault::new(
                            ReadErrorKind::Cycle,
                            line(gate.result.at),
                            message,
                        ));
                    }
                    Some(place) => path.push(place - first_gate),
                    None => {
                        let arguments =
                            [wiring.node(gate.arguments[0])?, wiring.node(gate.arguments[1])?];
                        wiring.add(2 * (first_gate + number), AND, &arguments)?;
                        path.pop();
                    }
                }
            }
        }
        let outputs: Vec<NodeId> = self
            .outputs
            .iter()
            .map(|output| wiring.node(output.value))
            .collect::<Result<_, _>>()?;
        wiring.builder.finish(outputs).map_err(too_large)
    }
}

const AND: usize = 0;
const NOT: usize = 1;
const FALSE: usize = 2;

struct Wiring {
    builder: Builder,
    /// The node of each literal, once it has one.
    nodes: Vec<Option<NodeId>>,
    symbols: [Symbol; 3],
}

fn too_large(error: termgraph::GraphError) -> Fault {
    Fault::new(ReadErrorKind::Limit, None, error.to_string())
}

impl Wiring {
    fn add(
        &mut self,
        literal: usize,
        symbol: usize,
        arguments: &[NodeId],
    ) -> Result<NodeId, Fault> {
        let node =
            self.builder.apply(self.symbols[symbol].clone(), arguments).map_err(too_large)?;
        Ok(*self.nodes[literal].insert(node))
    }

    /// The node of a literal whose variable is built, or is the constant.
    fn node(&mut self, literal: u32) -> Result<NodeId, Fault> {
        match self.nodes[literal as usize] {
            Some(node) => Ok(node),
            None if literal.is_multiple_of(2) => self.add(0, FALSE, &[]),
            None => {
                let plain = self.node(literal - 1)?;
                self.add(literal as usize, NOT, &[plain])
            }
        }
    }
}
