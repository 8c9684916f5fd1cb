//! Where results and notes go.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use tgdpo::formats::{Aiger, NamedGraph, TgWriter, WriteError, write_aiger};

use crate::failure::Failure;
use crate::replace::replace;

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic on a closed pipe.
pub(crate) fn note(text: impl Display) {
    _ = io::stderr().write_all(format!("{text}\n").as_bytes());
}

/// Writes an error to standard error.
pub(crate) fn error(text: impl Display) {
    note(format_args!("{}: {text}", coloured("error", 31)));
}

/// Writes a warning to standard error.
pub(crate) fn warning(text: impl Display) {
    note(format_args!("{}: {text}", coloured("warning", 33)));
}

fn coloured(label: &str, colour: u8) -> String {
    let is_plain = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
        || std::env::var_os("TERM").is_some_and(|terminal| terminal == "dumb");
    match io::stderr().is_terminal() && !is_plain {
        true => format!("\x1b[1;{colour}m{label}\x1b[0m"),
        false => label.to_owned(),
    }
}

/// `1 step`, `2 steps`.
pub(crate) fn count(number: u64, thing: &str) -> String {
    format!("{number} {thing}{}", if number == 1 { "" } else { "s" })
}

/// Where a plain file is or would be, whatever links and `..` lead there.
fn location(path: &Path) -> Option<PathBuf> {
    if path.exists() {
        return path.canonicalize().ok().filter(|path| path.is_file());
    }
    let path: PathBuf = std::path::absolute(path).ok()?;
    Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?))
}

/// The formats that hold one graph.
pub(crate) const GRAPH_FORMATS: &[&str] = &["tg", "aig", "aag"];

#[derive(clap::Args, Default)]
pub(crate) struct Output {
    /// Write to this file, in the format of its extension
    #[arg(short, long = "output", value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Output {
    pub(crate) fn file(path: PathBuf) -> Self {
        Self { output: Some(path) }
    }

    /// A `.tg` file for evidence beside the result, which must not take the place of `others`.
    pub(crate) fn evidence<'a>(
        flag: &str,
        path: &Path,
        others: impl IntoIterator<Item = &'a Path>,
    ) -> Result<Self, Failure> {
        let file = Self::file(path.to_owned());
        file.format(&["tg"])?;
        let ours: Option<PathBuf> = file.path().and_then(location);
        match others.into_iter().find(|other| ours.is_some() && location(other) == ours) {
            Some(other) => Err(Failure::Usage(format!(
                "{flag} would overwrite {}; give it a file of its own",
                other.display()
            ))),
            None => Ok(file),
        }
    }

    pub(crate) fn path(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| *path != Path::new("-"))
    }

    /// The extension of the file, if it is one of `formats`; the first if there is none. Call it
    /// before the work, which a file that cannot be written would waste.
    pub(crate) fn format(&self, formats: &[&'static str]) -> Result<&'static str, Failure> {
        let folder = self.path().and_then(Path::parent).filter(|folder| *folder != Path::new(""));
        if let Some(folder) = folder.filter(|folder| !folder.is_dir()) {
            return Err(Failure::Usage(format!(
                "cannot write there: there is no folder {}",
                folder.display()
            )));
        }
        let Some(extension) = self.path().and_then(Path::extension) else { return Ok(formats[0]) };
        formats.iter().copied().find(|format| extension.eq_ignore_ascii_case(format)).ok_or_else(
            || {
                let known = formats.join(", .");
                Failure::Usage(format!(
                    "cannot write .{} here; the formats are .{known}",
                    extension.display()
                ))
            },
        )
    }

    /// Runs `write` on the output. A file is replaced only by a complete one, and a closed pipe
    /// ends the writing quietly.
    pub(crate) fn write(
        &self,
        write: impl FnOnce(&mut dyn Write) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let buffered = |out: &mut dyn Write| -> Result<(), Failure> {
            let mut out = BufWriter::new(out);
            write(&mut out)?;
            Ok(out.flush()?)
        };
        let done = match self.path() {
            None => buffered(&mut io::stdout().lock()),
            Some(path) => replace(path, buffered),
        };
        match done {
            Err(Failure::Write(WriteError::Io(error)))
                if error.kind() == io::ErrorKind::BrokenPipe =>
            {
                Ok(())
            }
            Err(Failure::Write(WriteError::Io(error))) => {
                let name = self
                    .path()
                    .map_or("to standard output".to_owned(), |path| path.display().to_string());
                Err(Failure::Output(name, error))
            }
            done => done,
        }
    }

    /// Writes `graph` in one of [`GRAPH_FORMATS`].
    pub(crate) fn graph(&self, format: &str, graph: &NamedGraph) -> Result<(), Failure> {
        self.write(|out| {
            Ok(match format {
                "aig" => write_aiger(out, graph, Aiger::Binary),
                "aag" => write_aiger(out, graph, Aiger::Ascii),
                _ => TgWriter::new(out).graph(graph),
            }?)
        })
    }

    pub(crate) fn line(&self, text: impl Display) -> Result<(), Failure> {
        self.write(|out| Ok(writeln!(out, "{text}")?))
    }
}
