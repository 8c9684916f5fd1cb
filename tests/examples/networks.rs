//! Answers the questions in files of Bayesian networks, checks the answers, and prints the seconds
//! that each file took. `docs/performance.md` describes the files.

use std::error::Error;
use std::path::PathBuf;
use std::time::Instant;

use tgdpo::prelude::*;

type Outcome<T> = Result<T, Box<dyn Error>>;

/// A wire's sort is its number of states.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Op {
    Draw { variable: usize, parents: Vec<usize>, states: usize },
    Observe { state: usize, states: usize },
}

impl Label for Op {
    type Sort = usize;

    fn signature(&self) -> Signature<usize> {
        match self {
            Op::Draw { parents, states, .. } => Signature::new(&parents[..], [*states]),
            Op::Observe { states, .. } => Signature::new([*states], []),
        }
    }
}

/// The whole numbers before the colon, and the probabilities after it.
fn parse(line: &str) -> Outcome<(usize, Vec<usize>, Vec<f64>)> {
    let (head, tail) = line.split_once(':').ok_or("a line has no colon")?;
    let mut head = head.split_whitespace().map(str::parse::<usize>);
    let first = head.next().ok_or("a line starts with its colon")??;
    let tail = tail.split_whitespace().map(str::parse).collect::<Result<_, _>>()?;
    Ok((first, head.collect::<Result<_, _>>()?, tail))
}

/// The number of questions, and the seconds from the tables to the answers.
fn answer(text: &str) -> Outcome<(usize, f64)> {
    let mut lines = text.lines().map(str::trim);
    let (mut network, mut tables) = (Builder::<Op>::new(), Vec::<Matrix<f64>>::new());
    for (variable, line) in lines.by_ref().take_while(|line| !line.is_empty()).enumerate() {
        let (states, parents, table) = parse(line)?;
        let nodes: Vec<NodeId> = parents.iter().map(|&parent| NodeId::new(parent)).collect();
        let parents = parents.iter().filter_map(|&p| network.sorts().get(p).copied()).collect();
        network.apply(Op::Draw { variable, parents, states }, nodes)?;
        tables.push(Matrix::from_rows(table.chunks(states.max(1)).map(<[f64]>::to_vec))?);
    }
    let meaning = move |op: &Op| match *op {
        Op::Draw { variable, .. } => tables.get(variable).cloned(),
        Op::Observe { state, states } => {
            Matrix::from_fn(states, 1, |row, _| f64::from(row == state)).ok()
        }
    };
    let chance = Interpretation::new(Matrices::within(1e-9), |&states| states, meaning);

    let (mut questions, mut seconds) = (0, 0.0);
    for line in lines.filter(|line| !line.is_empty()) {
        let (asked, observed, known) = parse(line)?;
        let start = Instant::now();
        let mut graph = network.clone();
        for &[variable, state] in observed.as_chunks().0 {
            let states = *graph.sorts().get(variable).ok_or("no such variable")?;
            graph.add_edge(Op::Observe { state, states }, &[NodeId::new(variable)])?;
        }
        let weights = chance.interpret(&graph.finish([NodeId::new(asked)])?)?;
        let sum: f64 = weights.entries().map(|(_, _, weight)| weight).sum();
        let ours: Vec<f64> =
            (0..weights.columns()).filter_map(|state| Some(weights.get(0, state)? / sum)).collect();
        (questions, seconds) = (questions + 1, seconds + start.elapsed().as_secs_f64());
        if ours.len() != known.len() || !ours.iter().zip(&known).all(|(a, b)| (a - b).abs() <= 1e-6)
        {
            return Err(format!("question {questions} gives {ours:?}, not {known:?}").into());
        }
    }
    Ok((questions, seconds))
}

fn main() -> Outcome<()> {
    let mut all: usize = 0;
    for path in std::env::args_os().skip(1).map(PathBuf::from) {
        let (questions, seconds) = answer(&std::fs::read_to_string(&path)?)
            .map_err(|error| format!("{}: {error}", path.display()))?;
        println!("{} {seconds:.6}", path.file_stem().unwrap_or_default().display());
        all += questions;
    }
    println!("{all} answers are right");
    Ok(())
}
