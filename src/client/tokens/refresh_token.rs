//! Keeps a user's refresh token, which the identity server may replace at each use.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::Path;

use super::error::TokenError;
use crate::guarded::Guarded;
use crate::input::read_text;
use crate::profile::OAuth;
use crate::terminal::eprintln;

/// The successors of tokens that cannot be replaced where they are written down. All clients of
/// the process must know them, since the old token may be void.
static UNSTORED: Guarded<BTreeMap<String, String>> = Guarded::new(BTreeMap::new());

fn written(settings: &OAuth) -> Result<String, TokenError> {
    let text = match &settings.refresh_token_file {
        Some(path) if !path.exists() => return Err(TokenError::NoFile(path.clone())),
        Some(path) => read_text(path).map_err(|error| TokenError::Source(error.to_string()))?,
        None => settings.refresh_token.as_deref().unwrap_or_default().to_owned(),
    };
    Some(text.trim().to_owned())
        .filter(|token| !token.is_empty())
        .ok_or(TokenError::EmptyRefreshToken)
}

pub fn current(settings: &OAuth) -> Result<String, TokenError> {
    let written = written(settings)?;
    Ok(UNSTORED.lock().get(&written).cloned().unwrap_or(written))
}

/// Takes a token from the identity server in place of the current one.
pub fn replace(settings: &OAuth, successor: &str) {
    let written = written(settings).unwrap_or_default();
    UNSTORED.lock().remove(&written);
    match &settings.refresh_token_file {
        _ if written == successor => return,
        Some(path) => match store(path, successor) {
            Ok(()) => return,
            Err(error) => eprintln!(
                "note: cannot store the new refresh token in {}: {error}; the next run may need `login`",
                path.display()
            ),
        },
        None => {}
    }
    UNSTORED.lock().insert(written, successor.to_owned());
}

/// Replaces a file in one step. Its permissions and any link to it stay, and a new one is readable
/// by its owner alone.
pub fn store(path: &Path, token: &str) -> io::Result<()> {
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let line = format!("{token}\n");
    let in_one_step = || {
        let folder = path.parent().unwrap_or(&path);
        std::fs::create_dir_all(folder)?;
        let mut file = tempfile::NamedTempFile::new_in(folder)?;
        file.write_all(line.as_bytes())?;
        if let Ok(old) = path.metadata() {
            file.as_file().set_permissions(old.permissions())?;
        }
        file.as_file().sync_all()?;
        file.persist(&path)?;
        io::Result::Ok(())
    };
    in_one_step().or_else(|error| match error.kind() {
        // A file that is mounted by itself, or lies in a closed folder, can only be written over.
        io::ErrorKind::ResourceBusy
        | io::ErrorKind::PermissionDenied
        | io::ErrorKind::ReadOnlyFilesystem => {
            let mut file = std::fs::File::options().write(true).open(&path).map_err(|_| error)?;
            file.write_all(line.as_bytes())?;
            file.set_len(line.len() as u64)?;
            file.sync_all()
        }
        _ => Err(error),
    })
}
