//! `tgr prove`.

use std::collections::BTreeSet;
use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

use tgdpo::formats::{NamedGraph, NotProved, TgWriter, Theorem};
use tgdpo::reasoning::{Proof, Prover};
use tgdpo::termgraph::TermGraph;

use crate::failure::Failure;
use crate::output::{Output, count, note};
use crate::{Answer, input};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The files, or - for standard input; a proof may use the theorems of those before it
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    output: Output,
    /// Show the steps of each proof
    #[arg(long)]
    explain: bool,
    /// Print the graphs of each proof instead, with the top and bottom part of each step's context
    #[arg(long)]
    context: bool,
    #[command(flatten)]
    limits: Limits,
}

/// The limits of the search for each link of a theorem.
#[derive(clap::Args)]
pub(crate) struct Limits {
    /// Try at most N steps for each link [default: 200000, or no limit with --max-seconds]
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
    /// Build at most N edges in all the graphs tried for each link [default: 10000000]
    #[arg(long, value_name = "N")]
    max_edges: Option<usize>,
    /// Search this long for each link
    #[arg(long, value_name = "SECONDS", value_parser = input::seconds)]
    max_seconds: Option<Duration>,
}

impl Limits {
    pub(crate) fn apply(&self, prover: Prover) -> Prover {
        let steps = self.max_steps.or(self.max_seconds.map(|_| u64::MAX));
        let prover = steps.into_iter().fold(prover, Prover::steps);
        let prover = self.max_edges.into_iter().fold(prover, Prover::edges);
        self.max_seconds.into_iter().fold(prover, Prover::time)
    }
}

/// A graph with more edges than this is no help in a message.
const SHOWN_EDGES: usize = 200;

pub(crate) fn run(arguments: &Arguments) -> Answer {
    arguments.output.format(&[if arguments.context { "tg" } else { "txt" }])?;
    let theory = input::read(&arguments.files)?;
    if theory.theorems().is_empty() {
        note("there is no theorem; in a .tg file, write one as `theorem name(x) { … } = { … }`");
    }
    let mut all_are_proved = true;
    let mut results = theory
        .prove(|prover| arguments.limits.apply(prover))
        .inspect(|(_, result)| all_are_proved &= result.is_ok());
    arguments.output.write(|out| {
        let mut graphs: Vec<NamedGraph> = Vec::new();
        for (theorem, result) in results.by_ref() {
            match arguments.context {
                true => note(verdict(theorem, &result)),
                false => {
                    writeln!(out, "{}", verdict(theorem, &result)).and_then(|()| out.flush())?
                }
            }
            match &result {
                Ok(proof) if arguments.explain => note(steps(theorem.first(), proof)),
                Ok(_) => {}
                Err(why) => closest(theorem.first(), why).into_iter().for_each(note),
            }
            if let (true, Ok(proof)) = (arguments.context, &result) {
                graphs.extend(contexts(theorem.first(), proof));
            }
        }
        write_graphs(out, &graphs)
    })?;
    // A closed pipe ends the writing, but the status is about every theorem.
    results.for_each(drop);
    Ok(all_are_proved)
}

pub(crate) fn verdict(theorem: &Theorem, result: &Result<Proof, NotProved>) -> String {
    let outcome = match result {
        Ok(proof) => format!("proved in {}", count(proof.steps().len() as u64, "step")),
        Err(why) => format!("not proved: {}:{}: {}", theorem.file(), why.line(), why.message()),
    };
    format!("theorem {}: {outcome}", theorem.name().replace(char::is_control, "\u{fffd}"))
}

fn block(names: &NamedGraph, graph: &TermGraph) -> String {
    names.with_graph("", graph.clone()).to_block()
}

/// The proof as a chain, in the notation.
fn steps(names: &NamedGraph, proof: &Proof) -> String {
    let mut text = format!("    {}", block(names, proof.left()));
    for (graph, step) in proof.graphs().skip(1).zip(proof.steps()) {
        let direction = if step.equation().is_reversed() { "  // right to left" } else { "" };
        text += &format!("\n  = {} by {}{direction}", block(names, &graph), step.equation().name());
    }
    if proof.steps().is_empty() {
        text += &format!("\n  = {}  // by the declared laws alone", block(names, proof.right()));
    }
    text
}

fn closest(names: &NamedGraph, why: &NotProved) -> Option<String> {
    let [left, right] = why.search()?.closest().map(|graph| match graph.edge_count() {
        ..=SHOWN_EDGES => block(names, graph),
        edges => format!("a graph of {edges} edges"),
    });
    Some(format!("  closest from the left   {left}\n  closest from the right  {right}"))
}

/// `NAME_0`, and then `NAME_top_k`, `NAME_bottom_k` and `NAME_k` for each step.
fn contexts(names: &NamedGraph, proof: &Proof) -> Vec<NamedGraph> {
    let name = names.name();
    let mut graphs = vec![names.with_graph(format!("{name}_0"), proof.left().clone())];
    for ((k, graph), step) in proof.graphs().enumerate().skip(1).zip(proof.steps()) {
        graphs.extend([
            names.with_graph(format!("{name}_top_{k}"), step.context().top().clone()),
            NamedGraph::new(format!("{name}_bottom_{k}"), step.context().bottom().clone()),
            names.with_graph(format!("{name}_{k}"), graph),
        ]);
    }
    graphs
}

fn write_graphs(out: &mut dyn Write, graphs: &[NamedGraph]) -> Result<(), Failure> {
    let mut names: BTreeSet<&str> = BTreeSet::new();
    if let Some(twice) = graphs.iter().map(NamedGraph::name).find(|name| !names.insert(name)) {
        return Err(Failure::Usage(format!(
            "two theorems would each give a graph `{twice}`; rename one of them"
        )));
    }
    let mut writer = TgWriter::new(out);
    graphs.iter().try_for_each(|named| writer.declare(named.graph()))?;
    Ok(graphs.iter().try_for_each(|named| writer.graph(named))?)
}
