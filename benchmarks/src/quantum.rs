//! The optimiser on OpenQASM circuits over `h`, `x`, `cx`, and `rz` by eighths of a turn.

use std::collections::HashMap;
use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_4};
use std::path::PathBuf;
use std::time::Duration;

use tgdpo::formats::Source;
use tgdpo::prelude::*;
use tgdpo::reasoning::Cost;

use crate::measure::{Measure, time};

const IDENTITIES: &str = include_str!("../../examples/gates.tg");

/// The circuit as the graph `main`, with the identities.
fn read(qasm: &str) -> Theory {
    let (mut qubits, mut body): (Vec<String>, String) = Default::default();
    for statement in qasm.split(';').map(str::trim) {
        let Some((gate, operands)) = statement.split_once(' ') else { continue };
        let wires = operands.replace(['[', ']'], "");
        match gate {
            "OPENQASM" | "include" => {}
            "qreg" => {
                let (name, size) = operands.trim_end_matches(']').split_once('[').expect("a size");
                qubits.extend(
                    (0..size.parse().expect("a size")).map(|i: usize| format!("{name}{i}")),
                );
            }
            "h" | "x" | "cx" => body += &format!("let ({wires}) = {gate}({wires});\n"),
            _ => {
                let angle =
                    gate.strip_prefix("rz(pi*").and_then(|it| it.strip_suffix(')')?.parse().ok());
                let eighths: Option<f64> = angle.map(|angle: f64| (4.0 * angle).rem_euclid(8.0));
                let eighths = eighths.filter(|it| it.fract() == 0.0);
                let eighths =
                    eighths.unwrap_or_else(|| panic!("`{gate}` is no gate of ours")).abs();
                body += &format!("let {wires} = rz({wires}, {eighths});\n");
            }
        }
    }
    let (inputs, outputs) = (qubits.join(": Qubit, "), qubits.join(", "));
    let graph = format!("graph main({inputs}: Qubit) {{ {body} ({outputs}) }}");
    Theory::read([Source::new("circuit", graph), Source::new("gates", IDENTITIES)])
        .expect("it reads")
}

fn gates() -> Cost {
    Cost::weights(|op: &Symbol| ["h", "x", "cx", "rz"].contains(&op.as_str()).into())
}

fn optimiser(theory: &Theory) -> Optimiser {
    Optimiser::new(theory.equations().to_vec(), gates()).rules(theory.rules().to_vec())
}

/// The amplitudes that are not zero, as real and imaginary parts.
type State = HashMap<u64, [f64; 2]>;

fn hadamard(state: &State, mask: u64) -> State {
    let mut next = State::new();
    for (&basis, amplitude) in state {
        for (to, sign) in
            [(basis & !mask, 1.0), (basis | mask, if basis & mask == 0 { 1.0 } else { -1.0 })]
        {
            let sum = next.entry(to).or_default();
            *sum = [0, 1].map(|part| sum[part] + sign * FRAC_1_SQRT_2 * amplitude[part]);
        }
    }
    next.retain(|_, [re, im]| re.hypot(*im) > 1e-9);
    next
}

/// What the circuit makes of one fixed state. To keep the state sparse, each `h` waits until no
/// other gate is ready, and then the one goes first that leaves the fewest amplitudes.
fn simulate(graph: &TermGraph) -> State {
    let qubits = graph.inputs().len();
    let basis = |n: u64| n.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - qubits);
    let mut state: State = (1..=24).map(|n| (basis(n), [1.0, (n as f64).sqrt()])).collect();
    // The mask of a qubit, or the eighths of an angle.
    let mut values: Vec<Option<u64>> = vec![None; graph.node_count()];
    graph.inputs().iter().enumerate().for_each(|(i, node)| values[node.index()] = Some(1 << i));
    let mut waiting: Vec<EdgeId> = graph.edges().map(|edge| edge.id()).collect();
    while !waiting.is_empty() {
        let ready = waiting.iter().enumerate().filter_map(|(place, &edge)| {
            let edge = graph.edge(edge)?;
            let arguments = edge.arguments().iter().map(|node| values[node.index()]);
            Some((place, edge, arguments.collect::<Option<Vec<u64>>>()?))
        });
        let (hadamards, others): (Vec<_>, Vec<_>) =
            ready.partition(|it| it.1.label().as_str() == "h");
        let best = || hadamards.into_iter().min_by_key(|it| hadamard(&state, it.2[0]).len());
        let (place, edge, mut wires) =
            others.into_iter().next().or_else(best).expect("it is acyclic");
        waiting.swap_remove(place);
        let flip = |state: &State, control: u64, target: u64| -> State {
            state
                .iter()
                .map(|(&b, &z)| (if b & control == control { b ^ target } else { b }, z))
                .collect()
        };
        match (edge.label().as_str(), &wires[..]) {
            ("h", &[mask]) => state = hadamard(&state, mask),
            ("x", &[mask]) => state = flip(&state, 0, mask),
            ("cx", &[control, target]) => state = flip(&state, control, target),
            ("rz", &[mask, eighths]) => {
                let (sin, cos) = (eighths as f64 * FRAC_PI_4).sin_cos();
                for (_, [re, im]) in state.iter_mut().filter(|(basis, _)| *basis & mask != 0) {
                    (*re, *im) = (*re * cos - *im * sin, *re * sin + *im * cos);
                }
            }
            ("add", &[a, b]) => wires = vec![(a + b) % 8],
            ("neg", &[a]) => wires = vec![(8 - a) % 8],
            (numeral, _) => wires = vec![numeral.parse().expect("it is an angle")],
        }
        edge.results()
            .iter()
            .zip(wires)
            .for_each(|(node, value)| values[node.index()] = Some(value));
    }
    let masks: Vec<u64> = graph.outputs().iter().filter_map(|node| values[node.index()]).collect();
    let reordered =
        |basis: u64| (0..).zip(&masks).map(|(i, mask)| u64::from(basis & mask != 0) << i).sum();
    state.into_iter().map(|(basis, amplitude)| (reordered(basis), amplitude)).collect()
}

/// Up to a global phase, which is when the inner product is as large as the norms allow.
fn is_same(a: &State, b: &State) -> bool {
    let inner = |a: &State, b: &State| {
        let products = a.iter().filter_map(|(basis, [p, q])| {
            b.get(basis).map(|[r, s]| [p * r + q * s, p * s - q * r])
        });
        let [re, im] = products.fold([0.0, 0.0], |sum, term| [sum[0] + term[0], sum[1] + term[1]]);
        f64::hypot(re, im)
    };
    (inner(a, b) / (inner(a, a) * inner(b, b)).sqrt() - 1.0).abs() < 1e-9
}

/// A file `published.tsv` beside the circuits may have a name, Quartz's count and the record in each line.
pub fn print_table(paths: &[PathBuf], time: Duration) {
    let mut logarithms: Vec<f64> = Vec::new();
    println!("\n| circuit | gates | tgdpo | Quartz | record |\n| --- | --- | --- | --- | --- |");
    for path in paths {
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        let theory = read(&std::fs::read_to_string(path).expect("the circuit opens"));
        let circuit = theory.graphs()[0].graph();
        let best = optimiser(&theory).time(time).run(circuit).expect("the rules are plain");
        assert!(is_same(&simulate(circuit), &simulate(best.graph())), "{name} has changed");

        let published =
            std::fs::read_to_string(path.with_file_name("published.tsv")).unwrap_or_default();
        let counts = published
            .lines()
            .find_map(|line| line.strip_prefix(&format!("{name}\t"))?.split_once('\t'));
        let (quartz, record) = counts.unwrap_or_default();
        logarithms.extend(record.parse().map(|record: f64| (best.cost() as f64 / record).ln()));
        println!("| `{name}` | {} | {} | {quartz} | {record} |", gates().of(circuit), best.cost());
    }
    if !logarithms.is_empty() {
        let mean = logarithms.iter().sum::<f64>() / logarithms.len() as f64;
        println!("\n{:.3} of the record, on the geometric mean", mean.exp());
    }
}

/// Ten million tries in a random circuit of about this many edges, on one core.
pub fn tries(edges: usize) -> Measure {
    const TRIES: u64 = 10_000_000;
    let gates = (1..=edges as u64 * 3 / 4).map(|n| {
        let dice = (n * n).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
        let (a, b) = (dice % 16, (dice + 1 + dice / 16 % 15) % 16);
        match dice / 256 % 6 {
            0 => format!("h q[{a}];"),
            1 | 2 => format!("rz(pi*0.25) q[{a}];"),
            _ => format!("cx q[{a}],q[{b}];"),
        }
    });
    let theory = read(&format!("qreg q[16]; {}", gates.collect::<String>()));
    let optimiser = optimiser(&theory).steps(TRIES).threads(1);
    let (best, measure) = time(|| optimiser.run(theory.graphs()[0].graph()));
    assert!(best.is_ok_and(|best| best.steps() == TRIES));
    measure
}
