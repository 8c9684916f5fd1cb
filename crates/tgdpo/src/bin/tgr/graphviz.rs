//! Laying DOT out with Graphviz.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::process::Command;
use std::time::{Duration, Instant};

use tgdpo::termgraph::Dhg;

use crate::failure::Failure;
use crate::output::warning;

/// Graphviz takes minutes on more boxes and wires than this, and nobody could read the result.
const MOST_PARTS: usize = 5_000;
const MOST_TIME: Duration = Duration::from_secs(20);
const INSTEAD: &str = "draw a smaller graph, or write DOT with `-o FILE.dot`";

/// The boxes and wires of a graph.
pub(crate) fn parts(graph: &Dhg) -> usize {
    let ports: usize = graph.edges().map(|edge| 1 + edge.nodes().count()).sum();
    ports + graph.inputs().len() + graph.outputs().len()
}

pub(crate) fn check_size(parts: usize) -> Result<(), Failure> {
    if parts <= MOST_PARTS {
        return Ok(());
    }
    Err(Failure::Graphviz(format!(
        "the picture is too large to lay out: it has {parts} boxes and wires, and the limit is {MOST_PARTS}; {INSTEAD}"
    )))
}

pub(crate) fn lay_out(dot: &str, format: &str) -> Result<Vec<u8>, Failure> {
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
    let errors = String::from_utf8_lossy(&contents(errors)?).trim().to_owned();
    if !status.success() {
        return Err(io::Error::other(format!("{status}: {errors}")));
    }
    for line in errors.lines() {
        warning(format_args!("Graphviz: {}", line.trim_start_matches("Warning: ")));
    }
    contents(picture)
}
