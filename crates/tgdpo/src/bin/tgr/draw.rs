//! `tgr draw`.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::process::Command;
use std::time::{Duration, Instant};

use tgdpo::formats::Draw;
use tgdpo::termgraph::{Dhg, Label};

use crate::Answer;
use crate::failure::Failure;
use crate::input::Rewriting;
use crate::output::{Output, count};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    input: Rewriting,
    #[command(flatten)]
    output: Output,
    /// Draw the six graphs of the step that `tgr steps` calls step_N
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    step: Option<u32>,
}

/// Graphviz takes minutes on more boxes and wires than this, and nobody could read the result.
const MOST_PARTS: usize = 5_000;
const MOST_TIME: Duration = Duration::from_secs(20);
const INSTEAD: &str = "draw a smaller graph, or write DOT with `-o FILE.dot`";

pub(crate) fn run(arguments: &Arguments) -> Answer {
    let format = arguments.output.format(&["dot", "gv", "svg", "png", "pdf"])?;
    let is_dot = matches!(format, "dot" | "gv");
    let check_size = |graphs: &[&Dhg]| {
        let parts = |graph: &&Dhg| {
            graph.edges().map(|edge| 1 + edge.nodes().count()).sum::<usize>()
                + graph.inputs().len()
                + graph.outputs().len()
        };
        match graphs.iter().map(parts).sum::<usize>() {
            parts if is_dot || parts <= MOST_PARTS => Ok(()),
            parts => Err(Failure::Graphviz(format!(
                "the picture is too large to lay out: it has {parts} boxes and wires, and the limit is {MOST_PARTS}; {INSTEAD}"
            ))),
        }
    };
    let (named, rules) = arguments.input.load()?;
    let dot = match arguments.step {
        None => check_size(&[named.graph()]).map(|()| named.to_dot())?,
        Some(number) => {
            let (graph, mut found) = (named.graph().without_garbage(Label::is_discardable), 0);
            let redex = rules
                .iter()
                .flat_map(|rule| rule.redexes(&graph))
                .inspect(|_| found += 1)
                .nth(number as usize - 1);
            let missing = || {
                Failure::Usage(format!(
                    "there is no step {number}: the graph has {}",
                    count(found, "step")
                ))
            };
            let step = redex.ok_or_else(missing)?.step()?;
            check_size(&[
                step.left(),
                step.right(),
                step.application(),
                step.host(),
                step.result(),
            ])?;
            step.to_dot()
        }
    };
    let picture = if is_dot { dot.into_bytes() } else { lay_out(&dot, format)? };
    arguments.output.write(|out| Ok(out.write_all(&picture)?))?;
    Ok(true)
}

fn lay_out(dot: &str, format: &str) -> Result<Vec<u8>, Failure> {
    graphviz(dot, format).map_err(|error| {
        Failure::Graphviz(match error.kind() {
            io::ErrorKind::NotFound => format!(
                ".{format} needs Graphviz, and its `dot` is not on the PATH; install the package \
                 `graphviz` (apt, brew or winget), or write DOT with `-o FILE.dot`"
            ),
            io::ErrorKind::TimedOut => {
                format!("the picture is too large to lay out: Graphviz took over {MOST_TIME:?}; {INSTEAD}")
            }
            _ => format!("Graphviz failed: {error}"),
        })
    })
}

/// Files stand in for pipes, so that neither process can block the other.
fn graphviz(dot: &str, format: &str) -> io::Result<Vec<u8>> {
    let scratch = || {
        tempfile::tempfile()
            .map_err(|error| io::Error::other(format!("no temporary file: {error}")))
    };
    let (mut input, picture, errors) = (scratch()?, scratch()?, scratch()?);
    input.write_all(dot.as_bytes())?;
    input.rewind()?;
    let mut command = Command::new("dot");
    command
        .arg(format!("-T{format}"))
        .stdin(input)
        .stdout(picture.try_clone()?)
        .stderr(errors.try_clone()?);
    let (mut child, started) = (command.spawn()?, Instant::now());
    let status = loop {
        if let Some(status) = child.try_wait()? {
            break status;
        }
        if started.elapsed() > MOST_TIME {
            child.kill()?;
            child.wait()?;
            return Err(io::ErrorKind::TimedOut.into());
        }
        std::thread::sleep(Duration::from_millis(10));
    };
    let contents = |mut file: File| {
        let mut bytes: Vec<u8> = Vec::new();
        file.rewind().and_then(|()| file.read_to_end(&mut bytes)).map(|_| bytes)
    };
    match status.success() {
        true => contents(picture),
        false => Err(io::Error::other(format!(
            "{status}: {}",
            String::from_utf8_lossy(&contents(errors)?).trim()
        ))),
    }
}
