//! `tgr optimise`.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::time::Duration;

use tgdpo::formats::{NamedGraph, TgWriter, Theory};
use tgdpo::reasoning::{Cost, Ending, Optimised, Optimiser};
use tgdpo::termgraph::Symbol;

use crate::failure::Failure;
use crate::input::{Input, seconds};
use crate::output::{GRAPH_FORMATS, Output, count, note, warning};
use crate::progress::Progress;
use crate::{Answer, interrupt};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,
    /// edges, depth, or weights such as mul=3,add=1, where other operations are free
    #[arg(long, value_name = "COST", default_value = "edges", value_parser = objective)]
    cost: Objective,
    /// Keep equal copyable edges merged
    #[arg(long)]
    share: bool,
    /// Save a theorem with a link for each step. The search is then weaker, and slow on large graphs
    #[arg(long, value_name = "FILE")]
    proof: Option<PathBuf>,
    /// The seed of the random choices
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Stop after trying N steps, of which there are millions in a second
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
    /// Stop searching after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    max_seconds: Option<Duration>,
    /// Use at most N threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    threads: Option<u16>,
}

#[derive(Clone)]
enum Objective {
    Edges,
    Depth,
    Weights(BTreeMap<String, u32>),
}

fn objective(text: &str) -> Result<Objective, String> {
    match text {
        "edges" => return Ok(Objective::Edges),
        "depth" => return Ok(Objective::Depth),
        _ => {}
    }
    let mut weights: BTreeMap<String, u32> = BTreeMap::new();
    for item in text.strip_suffix(',').unwrap_or(text).split(',') {
        let (name, weight) =
            item.rsplit_once('=').ok_or("expected edges, depth, or weights such as mul=3,add=1")?;
        let (name, weight) = (name.trim(), weight.trim());
        let weight: u32 = weight.parse().map_err(|_| {
            format!("the weight of `{name}` must be a whole number from 0 to {}", u32::MAX)
        })?;
        if weights.insert(name.to_owned(), weight).is_some() {
            return Err(format!("`{name}` has two weights"));
        }
    }
    Ok(Objective::Weights(weights))
}

impl Objective {
    /// A weight for an operation that does not exist is a slip, and would make the real one free.
    fn cost(&self, theory: &Theory) -> Result<Cost, Failure> {
        let weights = match self {
            Self::Edges => return Ok(Cost::edges()),
            Self::Depth => return Ok(Cost::depth()),
            Self::Weights(weights) => weights.clone(),
        };
        let known: BTreeSet<&str> = theory.operations().iter().map(Symbol::as_str).collect();
        let is_numeral =
            |name: &str| !name.is_empty() && name.bytes().all(|it| it.is_ascii_digit());
        if let Some(name) =
            weights.keys().find(|it| !known.contains(it.as_str()) && !is_numeral(it))
        {
            let known: Vec<String> = known.iter().take(20).map(|it| format!("`{it}`")).collect();
            return Err(Failure::Usage(match known.is_empty() {
                true => format!("--cost names `{name}`, but the files declare no operation"),
                false => format!(
                    "--cost names `{name}`, which is no operation; the files declare {}",
                    known.join(", ")
                ),
            }));
        }
        Ok(Cost::weights(move |label: &Symbol| weights.get(label.as_str()).copied().unwrap_or(0)))
    }
}

impl Arguments {
    fn optimiser(&self, theory: &Theory, cost: Cost) -> Optimiser {
        let optimiser = Optimiser::new(theory.equations().to_vec(), cost);
        let optimiser = optimiser.rules(theory.rules().to_vec()).seed(self.seed);
        let optimiser = if self.share { optimiser.with_sharing() } else { optimiser };
        let optimiser = if self.proof.is_some() { optimiser.with_proof() } else { optimiser };
        let optimiser = self.max_steps.into_iter().fold(optimiser, Optimiser::steps);
        let optimiser = self.max_seconds.into_iter().fold(optimiser, Optimiser::time);
        self.threads.map(usize::from).into_iter().fold(optimiser, Optimiser::threads)
    }
}

pub(crate) fn run(arguments: &Arguments) -> Answer {
    let format = arguments.output.format(GRAPH_FORMATS)?;
    let taken = arguments.input.files().chain(arguments.output.path());
    let proof_file = arguments.proof.as_ref().map(|path| Output::evidence("--proof", path, taken));
    let proof_file: Option<Output> = proof_file.transpose()?;
    let (theory, given) = arguments.input.load()?;
    let cost = arguments.cost.cost(&theory)?;
    if theory.equations().is_empty() && theory.rules().is_empty() {
        warning("there is no equation and no rule to optimise with");
    }
    let before = cost.of(given.graph());

    interrupt::defer();
    let mut line = Progress::new();
    let best = arguments.optimiser(&theory, cost).run_with_progress(given.graph(), |now| {
        line.show(|| {
            format!("cost {}, from {before}; {} tried", now.cost(), count(now.steps(), "step"))
        });
        if interrupt::requested() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })?;
    drop(line);

    let result = given.with_graph(given.name(), best.graph().clone());
    let saved: Result<(), Failure> = arguments.output.graph(format, &result);
    if saved.is_err() && arguments.output.path().is_some() {
        // A search is not quick to repeat, and one that ended by time cannot be repeated at all.
        note("the result could not be saved, so it goes to standard output");
        Output::default().graph("tg", &result)?;
    }
    saved?;
    note(summary(&best, before));
    if let (Some(file), Some(proof)) = (proof_file, best.proof()) {
        let names = theorem_names(&theory, &given);
        file.write(|out| Ok(TgWriter::new(out).theorem(&names, proof)?))?;
        note(format!(
            "theorem {}: proved in {}",
            names.name(),
            count(proof.steps().len() as u64, "step")
        ));
    }
    Ok(true)
}

/// The theorem is read beside the inputs, so its name must be new to them.
fn theorem_names(theory: &Theory, graph: &NamedGraph) -> NamedGraph {
    let mut name = format!("{}_optimised", graph.name());
    while theory.rule(&name).is_some()
        || theory.equation(&name).is_some()
        || theory.theorem(&name).is_some()
    {
        name.push('\'');
    }
    graph.with_graph(&name, graph.graph().clone())
}

fn summary(best: &Optimised, before: u64) -> String {
    let flag = match best.ending() {
        Ending::StepLimit => " (--max-steps)",
        Ending::TimeLimit => " (--max-seconds)",
        _ => "",
    };
    let steps = count(best.steps(), "step");
    format!("cost {}, from {before}; {}{flag} after trying {steps}", best.cost(), best.ending())
}
