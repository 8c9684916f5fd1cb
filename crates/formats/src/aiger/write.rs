//! Saving a term graph as a circuit.

use std::collections::BTreeSet;
use std::io::{BufWriter, Write};

use rustc_hash::FxHashMap;
use termgraph::Label;

use super::GATES;
use crate::{NamedGraph, WriteError};

/// The two forms of an AIGER file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Aiger {
    /// `.aig`, in which the larger argument of each gate comes first.
    Binary,
    /// `.aag`, which keeps the order of the arguments.
    Ascii,
}

/// Writes a graph over labels named `and`, `not` and `false` as a circuit, in linear time.
///
/// The names of inputs and outputs are kept. AIGER negates a wire without a gate, so the file has
/// the same function as the graph, but `not(not(x))` reads back as `x`.
///
/// # Errors
/// If the graph has other operations, a name has a line break, or the output fails.
pub fn write_aiger<L: Label>(
    out: impl Write,
    named: &NamedGraph<L>,
    form: Aiger,
) -> Result<(), WriteError> {
    let graph = named.graph();
    let (inputs, outputs) = (graph.inputs().len(), graph.outputs().len());
    let mut literals: Vec<usize> = vec![0; graph.node_count()];
    graph
        .inputs()
        .iter()
        .zip(1..)
        .for_each(|(node, variable)| literals[node.index()] = 2 * variable);
    let mut gates: Vec<[usize; 2]> = Vec::new();
    let mut is_gate: FxHashMap<&L, bool> = FxHashMap::default();
    for edge in graph.edges() {
        let fits = || {
            edge.results().len() == 1
                && GATES.contains(&(&edge.label().name(), edge.arguments().len()))
        };
        if *is_gate.entry(edge.label()).or_insert_with(fits) {
            literals[edge.results()[0].index()] = match edge.arguments() {
                [] => 0,
                [a] => literals[a.index()] ^ 1,
                [a, b, ..] => {
                    gates.push([literals[a.index()], literals[b.index()]]);
                    2 * (inputs + gates.len())
                }
            };
        }
    }
    let others: BTreeSet<String> =
        is_gate.iter().filter(|(_, fits)| !**fits).map(|(label, _)| label.name()).collect();
    if !others.is_empty() {
        return Err(WriteError::NotACircuit(others.into_iter().collect()));
    }
    let input_names = (0..inputs).filter_map(|at| Some(('i', at, named.input_name(at)?)));
    let names =
        input_names.chain((0..outputs).filter_map(|at| Some(('o', at, named.output_name(at)?))));
    if let Some((.., name)) = names.clone().find(|(.., name)| name.contains(['\n', '\r'])) {
        return Err(WriteError::LineBreak(name.to_owned()));
    }

    let (mut out, is_ascii) = (BufWriter::new(out), form == Aiger::Ascii);
    let format = if is_ascii { "aag" } else { "aig" };
    writeln!(out, "{format} {} {inputs} 0 {outputs} {}", inputs + gates.len(), gates.len())?;
    for node in graph.inputs().iter().filter(|_| is_ascii).chain(graph.outputs()) {
        writeln!(out, "{}", literals[node.index()])?;
    }
    for ([a, b], result) in gates.into_iter().zip((2 * (inputs + 1)..).step_by(2)) {
        if is_ascii {
            writeln!(out, "{result} {a} {b}")?;
            continue;
        }
        for mut distance in [result - a.max(b), a.abs_diff(b)] {
            while distance >= 0x80 {
                out.write_all(&[distance as u8 | 0x80])?;
                distance >>= 7;
            }
            out.write_all(&[distance as u8])?;
        }
    }
    for (side, position, name) in names {
        writeln!(out, "{side}{position} {name}")?;
    }
    Ok(out.flush()?)
}
