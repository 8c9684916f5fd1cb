//! `tgr rewrite`.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use tgdpo::dpo::{Engine, Limits, Rule, Stop};
use tgdpo::formats::NamedGraph;
use tgdpo::termgraph::TermGraph;

use crate::explain::Rules;
use crate::failure::Failure;
use crate::input::{Rewriting, seconds};
use crate::output::{GRAPH_FORMATS, Output, count, note};
use crate::progress::Progress;
use crate::{Answer, explain};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    input: Rewriting,
    #[command(flatten)]
    output: Output,
    /// Merge equal copyable edges, before the first step and after each
    #[arg(long)]
    share: bool,
    /// Show each step, with its match and its context
    #[arg(long)]
    explain: bool,
    /// Redo each step through the diagram-level pushout, which copies the graph each time
    #[arg(long)]
    verify: bool,
    /// Stop after N steps
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_steps())]
    max_steps: u64,
    /// Stop once the graph has more than N edges
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_edges())]
    max_edges: usize,
    /// Stop rewriting after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    max_seconds: Option<Duration>,
}

/// With `--explain` or `--verify`, this many steps are taken before they are replayed. So the first
/// are shown at once, and the limit on time covers the replay.
const BATCH: u64 = 16;

pub(crate) fn run(arguments: &Arguments) -> Answer {
    let format = arguments.output.format(GRAPH_FORMATS)?;
    let (loaded, rules) = arguments.input.load()?;
    // Only the names are kept, so that the engine can free the graph.
    let names: NamedGraph = loaded.with_graph(loaded.name(), TermGraph::identity(0));
    let graph = loaded.graph().clone();
    drop(loaded);

    let edges = graph.edge_count();
    let mut engine = if arguments.share {
        Engine::with_sharing(graph, &rules.all)?
    } else {
        Engine::new(graph, &rules.all)?
    };
    let stop = rewrite(&mut engine, &rules, &names, arguments)?;

    let (summary, result) =
        (summary(&engine, &rules.all, stop, edges), names.with_graph(names.name(), engine.graph()));
    drop(engine);
    arguments.output.graph(format, &result)?;
    note(summary);
    if arguments.verify {
        note("verified: each step was redone through the diagram-level pushout");
    }
    Ok(stop == Stop::NormalForm)
}

fn rewrite(
    engine: &mut Engine,
    rules: &Rules,
    names: &NamedGraph,
    arguments: &Arguments,
) -> Result<Stop, Failure> {
    let (replays, started, mut progress) =
        (arguments.explain || arguments.verify, Instant::now(), Progress::new());
    let mut show = |engine: &Engine| {
        if !arguments.explain {
            progress.show(|| {
                format!(
                    "{}, {}",
                    count(engine.steps(), "step"),
                    count(engine.edge_count() as u64, "edge")
                )
            });
        }
        ControlFlow::Continue(())
    };
    loop {
        let (done, time_left) = (
            engine.steps(),
            arguments.max_seconds.map(|most| most.saturating_sub(started.elapsed())),
        );
        if time_left == Some(Duration::ZERO) {
            return Ok(Stop::TimeLimit);
        }
        let limits = Limits::default().steps((arguments.max_steps - done).min(if replays {
            BATCH
        } else {
            u64::MAX
        }));
        let limits = limits.edges(arguments.max_edges);
        if replays {
            engine.record();
        }
        let stop = engine
            .run_with_progress(time_left.into_iter().fold(limits, Limits::time), &mut show)?;
        for (number, step) in
            (done + 1..).zip(engine.derivation().iter().flat_map(|steps| steps.replay(&rules.all)))
        {
            let step = step?;
            if arguments.explain {
                note(explain::step(number, &step, rules, names));
            }
            _ = show(engine);
        }
        if stop != Stop::StepLimit || engine.steps() == arguments.max_steps {
            return Ok(stop);
        }
    }
}

fn summary(engine: &Engine, rules: &[Rule], stop: Stop, edges_before: usize) -> String {
    let flag = match stop {
        Stop::StepLimit => " (--max-steps)",
        Stop::EdgeLimit => " (--max-edges)",
        Stop::TimeLimit => " (--max-seconds)",
        _ => "",
    };
    let (steps, edges) = (count(engine.steps(), "step"), count(engine.edge_count() as u64, "edge"));
    let width = engine.steps().to_string().len();
    let by_rule = rules.iter().zip(engine.steps_by_rule()).filter(|(_, steps)| **steps > 0);
    let lines: String =
        by_rule.map(|(rule, steps)| format!("\n  {steps:>width$} {}", rule.name())).collect();
    let help = "\nhelp: `tgr termination` on these files may tell whether the rules ever stop";
    let help = if flag.is_empty() { "" } else { help };
    format!("{stop}{flag} after {steps}, from {edges_before} to {edges}{lines}{help}")
}
