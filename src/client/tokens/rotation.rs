//! Sees to it that a refresh token which is good for one use is neither spent twice nor lost.
//! A server takes a second use for theft, and ends the session (RFC 9700 4.14.2).

use std::fs::{File, TryLockError};
use std::path::Path;
use std::time::Duration;

use tokio::sync::{RwLock, RwLockReadGuard};
use tokio::time::Instant;

use super::error::TokenError;

const TRY_AGAIN: Duration = Duration::from_millis(25);

static UNDER_WAY: RwLock<()> = RwLock::const_new(());

/// Held from before a request for tokens until its refresh token is stored.
pub struct UnderWay {
    _held: RwLockReadGuard<'static, ()>,
}

impl UnderWay {
    pub async fn begin() -> Self {
        Self { _held: UNDER_WAY.read().await }
    }
}

/// Waits for the requests for tokens that are under way, so that the process may end. No other
/// begins while the result is held.
pub async fn end_renewals() -> impl Sized {
    UNDER_WAY.write().await
}

/// Waits until no other process uses the token in a file, and keeps them out while the result is
/// held. There is nothing if the file is missing, or if its file system has no locks.
pub async fn lock(path: &Path, patience: Duration) -> Result<Option<File>, TokenError> {
    let began = Instant::now();
    while began.elapsed() < patience {
        let Some(file) = open_for_locking(path) else { return Ok(None) };
        match file.try_lock() {
            Ok(()) if is_still_at(path, &file) => return Ok(Some(file)),
            Ok(()) | Err(TryLockError::WouldBlock) => drop(file),
            Err(TryLockError::Error(_)) => return Ok(None),
        }
        tokio::time::sleep(TRY_AGAIN).await;
    }
    Err(TokenError::Locked(path.to_owned()))
}

/// The file itself, since it may be all that two containers share. NFS locks only for a writer.
#[cfg(unix)]
fn open_for_locking(path: &Path) -> Option<File> {
    path.is_file()
        .then(|| File::options().write(true).open(path).or_else(|_| File::open(path)).ok())?
}

/// Whether the last holder of the lock has not replaced the file since it was opened.
#[cfg(unix)]
fn is_still_at(path: &Path, file: &File) -> bool {
    use std::os::unix::fs::MetadataExt;
    path.metadata().ok().map(|now| now.ino()) == file.metadata().ok().map(|held| held.ino())
}

/// A file beside it, since a lock on Windows also keeps its holder from reading by name.
#[cfg(not(unix))]
fn open_for_locking(path: &Path) -> Option<File> {
    let beside = path.canonicalize().ok()?.with_added_extension("lock");
    File::options().write(true).create(true).truncate(false).open(beside).ok()
}

#[cfg(not(unix))]
fn is_still_at(_: &Path, _: &File) -> bool {
    true
}
