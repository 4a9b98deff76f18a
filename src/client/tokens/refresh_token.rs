//! Keeps a user's refresh token, which the identity server may replace at each use.

use std::collections::BTreeMap;
use std::io;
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
    path.parent().into_iter().try_for_each(std::fs::create_dir_all)?;
    crate::whole_file::write_secret(path, &format!("{token}\n"))
}
