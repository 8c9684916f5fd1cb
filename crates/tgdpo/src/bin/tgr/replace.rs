//! Writing a file so that it stays the same file, and its old content lasts until the new is whole.

use std::fs::{self, File, Metadata};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::failure::Failure;
use crate::interrupt;

/// Gives the file at `path` what `write` writes, or leaves it as it was.
pub(crate) fn replace(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> Result<(), Failure>,
) -> Result<(), Failure> {
    // Through a link, the file that it points to is replaced, and the link stays.
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    let links: Vec<PathBuf> =
        std::iter::successors(Some(path.to_owned()), follow).take(40).collect();
    if let Some(stream) = links.iter().find_map(|link| system::open_stream(link)) {
        return write(&mut stream?);
    }
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A device or a pipe has no contents to lose, and must not be renamed over.
        return write(&mut File::options().append(true).open(path)?);
    }
    let path = links.last().map_or(path, PathBuf::as_path);
    if path.is_symlink() {
        return Err(io::Error::other("the links form a loop").into());
    }
    // Renaming would get round a file's write protection, so it is opened in any case.
    let target = old.as_ref().map(|_| File::options().write(true).open(path)).transpose()?;

    let mut unfinished = interrupt::unfinished();
    let (mut new, can_rename) = scratch_file(path, old.as_ref())?;
    *unfinished = Some(new.path().to_owned());
    drop(unfinished);
    write(new.as_file_mut())?;
    new.as_file().sync_all()?;

    let mut unfinished = interrupt::unfinished();
    *unfinished = None;
    let new = match (can_rename, &target) {
        (_, None) => return Ok(new.persist(path).map(drop).map_err(|error| error.error)?),
        (false, _) => new,
        // A file that is mounted on its own cannot be renamed over.
        (true, _) => match new.persist(path) {
            Ok(_) => return Ok(()),
            Err(error) => error.file,
        },
    };
    Ok(target.map_or(Ok(()), |target| overwrite(target, new))?)
}

/// A new file, and whether nobody could tell it from the `old` one once it has its name.
fn scratch_file(path: &Path, old: Option<&Metadata>) -> io::Result<(NamedTempFile, bool)> {
    let folder = path.parent().unwrap_or(Path::new("."));
    let mut builder = tempfile::Builder::new();
    builder.prefix(".tgr-");
    let Some(old) = old else {
        let create = |path: &Path| File::options().write(true).create_new(true).open(path);
        return Ok((builder.make_in(folder, create)?, true));
    };
    match builder.tempfile_in(folder) {
        Ok(new) => {
            let is_alike = system::can_stand_in(new.as_file(), old)
                && new.as_file().set_permissions(old.permissions()).is_ok();
            Ok((new, is_alike))
        }
        // A file may be writable in a folder that is not.
        Err(_) => Ok((builder.tempfile()?, false)),
    }
}

/// Copies `new` into `target`. The part beyond the old end goes first, so that a full disk shows
/// before any old byte is touched.
fn overwrite(mut target: File, mut new: NamedTempFile) -> io::Result<()> {
    let (old_length, length) = (target.metadata()?.len(), new.as_file().metadata()?.len());
    let mut copy = |target: &mut File, start: u64, count: u64| {
        new.seek(SeekFrom::Start(start))?;
        target.seek(SeekFrom::Start(start))?;
        io::copy(&mut new.as_file().take(count), target).and_then(|_| target.sync_all())
    };
    if let Err(error) = copy(&mut target, old_length, length.saturating_sub(old_length)) {
        target.set_len(old_length)?;
        return Err(error);
    }
    let copied = copy(&mut target, 0, length.min(old_length)).and_then(|()| target.set_len(length));
    copied.or_else(|error| {
        let (_, kept) = new.keep()?;
        Err(io::Error::other(format!("{error}; the whole result is in {}", kept.display())))
    })
}

#[cfg(unix)]
mod system {
    use std::fs::{File, Metadata};
    use std::io;
    use std::os::fd::RawFd;
    use std::os::unix::fs::{MetadataExt, fchown};
    use std::path::Path;

    use filedescriptor::FileDescriptor;

    /// The open stream that a path such as `/dev/fd/1` names. To open the path would give a second
    /// position in the file, and what the shell writes next would overwrite ours.
    pub(super) fn open_stream(path: &Path) -> Option<io::Result<FileDescriptor>> {
        let number: RawFd = path.file_name()?.to_str()?.parse().ok()?;
        let folder = std::path::absolute(path).ok()?.parent()?.canonicalize().ok()?;
        let is_ours = |name: &str| Path::new(name).canonicalize().is_ok_and(|ours| ours == folder);
        let is_stream =
            ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"].into_iter().any(is_ours);
        is_stream.then(|| FileDescriptor::dup(&number).map_err(io::Error::other))
    }

    /// Whether `old` has one name only, and `new` could be given its owner and group.
    pub(super) fn can_stand_in(new: &File, old: &Metadata) -> bool {
        old.nlink() == 1 && fchown(new, Some(old.uid()), Some(old.gid())).is_ok()
    }
}

#[cfg(not(unix))]
mod system {
    use std::fs::{File, Metadata};
    use std::io;
    use std::path::Path;

    pub(super) fn open_stream(_: &Path) -> Option<io::Result<File>> {
        None
    }

    /// The standard library shows neither links nor owners here.
    pub(super) fn can_stand_in(_: &File, _: &Metadata) -> bool {
        false
    }
}
