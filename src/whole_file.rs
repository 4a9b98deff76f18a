//! Writes a file where its path leads, so that a reader finds either all of it or what was there
//! before.

use std::collections::BTreeMap;
use std::fs::{self, File, Metadata, Permissions};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::guarded::Guarded;
use crate::terminal;

/// As many symbolic links as Linux follows in one path.
const MOST_LINKS: usize = 40;

/// The permissions of the files that [`remove`] took away, for those that take their place.
static REMOVED: Guarded<BTreeMap<PathBuf, Permissions>> = Guarded::new(BTreeMap::new());

/// Where a path leads.
enum Place {
    /// A file, which need not exist, with all links followed.
    File(PathBuf),
    /// A device, a pipe, or an open file of this process such as `/dev/stdout`.
    Stream,
}

#[derive(Clone, Copy, PartialEq)]
enum Content {
    Ordinary,
    Secret,
}

/// Links to the file stay, and so do its owner and its permissions.
pub fn write_whole(
    path: &Path,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    write(path, Content::Ordinary, content)
}

/// The same, but a new file is for its owner alone, and is on the disk when this returns.
pub fn write_secret(path: &Path, text: &str) -> io::Result<()> {
    write(path, Content::Secret, |out| out.write_all(text.as_bytes()))
}

/// Whether the path leads to a file that holds what was last written to it.
pub fn is_stored(path: &Path) -> bool {
    matches!(place_of(path), Ok(Place::File(file)) if file.exists())
}

/// Removes the file that a path leads to, if there is one. Links to it stay.
pub fn remove(path: &Path) -> io::Result<()> {
    let Place::File(file) = place_of(path)? else { return Ok(()) };
    let Ok(old) = file.metadata() else { return Ok(()) };
    fs::remove_file(&file)?;
    REMOVED.lock().insert(file, old.permissions());
    Ok(())
}

/// A temporary file with the permissions of an ordinary one.
pub fn draft_in(dir: &Path) -> io::Result<NamedTempFile> {
    tempfile::Builder::new().prefix(".draft-").make_in(dir, |path| File::create_new(path))
}

fn place_of(path: &Path) -> io::Result<Place> {
    if path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir()) {
        return Ok(Place::Stream);
    }
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let folder = folder_of(&path).canonicalize().unwrap_or_default();
        if folder.starts_with("/proc") || folder == Path::new("/dev/fd") {
            return Ok(Place::Stream);
        }
        match path.read_link() {
            Ok(target) => path = folder.join(target),
            Err(_) => return Ok(Place::File(path)),
        }
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn write(
    path: &Path,
    kind: Content,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let Place::File(path) = place_of(path)? else {
        terminal::flush();
        return fill(&open_stream(path)?, content);
    };
    let (folder, old) = (folder_of(&path), path.metadata().ok().filter(Metadata::is_file));
    let draft = match kind {
        Content::Ordinary => draft_in(folder),
        Content::Secret => NamedTempFile::new_in(folder),
    };
    let draft = match draft {
        Err(error) if old.is_some() && bars_replacing(&error) => {
            let mut bytes = Vec::new();
            content(&mut bytes)?;
            return write_over(&path, &bytes[..]);
        }
        draft => draft?,
    };
    let may_replace = old.as_ref().is_none_or(|old| take_place_of(old, draft.as_file()));
    let removed = REMOVED.lock().remove(&path);
    if let Some(permissions) = old.as_ref().map(Metadata::permissions).or(removed) {
        // Some file systems have no permissions to set.
        let _ = draft.as_file().set_permissions(permissions);
    }
    fill(draft.as_file(), content)?;
    if kind == Content::Secret {
        draft.as_file().sync_all()?;
    }
    if !may_replace {
        return write_over(&path, File::open(draft.path())?);
    }
    match draft.persist(&path) {
        Ok(_) => Ok(()),
        Err(failed) if old.is_some() && bars_replacing(&failed.error) => {
            write_over(&path, File::open(failed.file.path())?)
        }
        Err(failed) => Err(failed.error),
    }
}

fn fill(file: &File, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(64 * 1024, file);
    content(&mut out)?;
    out.flush()
}

/// A file that is mounted by itself, or lies in a closed folder, can only be written over.
fn bars_replacing(error: &io::Error) -> bool {
    use ErrorKind::{PermissionDenied, ReadOnlyFilesystem, ResourceBusy};
    matches!(error.kind(), PermissionDenied | ReadOnlyFilesystem | ResourceBusy)
}

fn write_over(path: &Path, mut content: impl io::Read) -> io::Result<()> {
    let mut file = File::options().write(true).open(path)?;
    let length = io::copy(&mut content, &mut file)?;
    file.set_len(length)?;
    file.sync_all()
}

/// Gives the draft the owner of the old file. Returns whether it can then stand for that file, which
/// it cannot if the file has a second name.
#[cfg(unix)]
fn take_place_of(old: &Metadata, draft: &File) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    let owner = |file: &Metadata| (file.uid(), file.gid());
    let is_owned = draft.metadata().is_ok_and(|new| owner(&new) == owner(old))
        || fchown(draft, Some(old.uid()), Some(old.gid())).is_ok();
    // Another user's file that we may not write to can still be replaced.
    let is_shared = old.mode() & 0o022 != 0;
    old.nlink() == 1 && (is_owned || !is_shared)
}

#[cfg(not(unix))]
fn take_place_of(_: &Metadata, _: &File) -> bool {
    true
}

/// Our own output is not opened again: in a file, the two would write over each other.
fn open_stream(path: &Path) -> io::Result<File> {
    #[cfg(unix)]
    {
        use std::os::fd::AsFd;
        use std::os::unix::fs::MetadataExt;
        let identity = |file: Metadata| (file.dev(), file.ino());
        let wanted = identity(path.metadata()?);
        for own in [io::stdout().as_fd(), io::stderr().as_fd()] {
            let own = File::from(own.try_clone_to_owned()?);
            if identity(own.metadata()?) == wanted {
                return Ok(own);
            }
        }
    }
    File::options().append(true).open(path)
}
