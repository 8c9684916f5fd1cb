//! Where results and notes go.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tgdpo::formats::WriteError;

use crate::failure::Failure;

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic on a closed pipe.
pub(crate) fn note(text: impl Display) {
    _ = io::stderr().write_all(format!("{text}\n").as_bytes());
}

/// `1 step`, `2 steps`.
pub(crate) fn count(number: u64, thing: &str) -> String {
    format!("{number} {thing}{}", if number == 1 { "" } else { "s" })
}

#[derive(clap::Args, Default)]
pub(crate) struct Output {
    /// Write to this file, in the format of its extension
    #[arg(short, long = "output", value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Output {
    fn path(&self) -> Option<&Path> {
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

    pub(crate) fn line(&self, text: impl Display) -> Result<(), Failure> {
        self.write(|out| Ok(writeln!(out, "{text}")?))
    }
}

fn replace(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let old = fs::metadata(path).ok();
    let is_stream =
        ["/dev/stdout", "/dev/stderr", "/dev/fd"].iter().any(|stream| path.starts_with(stream));
    if is_stream || old.as_ref().is_some_and(|old| !old.is_file()) {
        // A device or a pipe has no contents to lose, and must not be renamed over.
        return write(&mut File::options().append(true).open(path)?);
    }
    if old.is_some() {
        // Renaming would get round a file's write protection.
        File::options().append(true).open(path)?;
    }
    // Through a link, the file that it points to is replaced, and the link stays.
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    let path =
        std::iter::successors(Some(path.to_owned()), follow).take(40).last().unwrap_or_default();
    if path.is_symlink() {
        return Err(io::Error::other("the links form a loop").into());
    }
    let folder = path.parent().unwrap_or(Path::new("."));
    let create = |path: &Path| File::options().write(true).create_new(true).open(path);
    let mut new = tempfile::Builder::new().prefix(".tgr-").make_in(folder, create)?;
    if let Some(old) = old {
        new.as_file().set_permissions(old.permissions())?;
    }
    write(new.as_file_mut())?;
    new.as_file().sync_all()?;
    new.persist(&path).map_err(|error| error.error)?;
    Ok(())
}
