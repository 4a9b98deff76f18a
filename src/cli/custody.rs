//! The journal and the watch for signals of a command that makes groups but writes no reports.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use tokio::task::JoinSet;

use super::{arguments, signals};
use crate::engine::{Journal, Options};
use crate::profile::Profile;

pub struct Custody {
    /// They have the journal, and the tokens that the signals cancel.
    pub options: Options,
    folder: PathBuf,
    folder_is_new: bool,
    _watching: JoinSet<()>,
}

impl Custody {
    /// Nothing is written until a group is about to be made.
    pub fn begin(folder: &Path) -> Self {
        let options =
            Options { journal: Arc::new(Journal::on_demand(folder)), ..Options::default() };
        let _watching = signals::watch(options.interruption.clone());
        Self { options, folder: folder.to_owned(), folder_is_new: !folder.exists(), _watching }
    }

    pub fn is_interrupted(&self) -> bool {
        self.options.interruption.stop.is_cancelled()
    }

    /// Closes the journal. If something is left, this says how to remove it.
    pub fn end<'a>(&self, profiles: impl Iterator<Item = &'a Profile>) -> Option<String> {
        let closed = self.options.journal.close();
        if self.folder_is_new {
            // This fails unless the folder is empty.
            let _ = std::fs::remove_dir(&self.folder);
        }
        match closed {
            Ok(kept) => kept.map(|_| arguments::cleanup_advice(profiles, &self.folder, None)),
            Err(error) => Some(incomplete(&self.folder, &error)),
        }
    }
}

pub fn incomplete(folder: &Path, error: &std::io::Error) -> String {
    format!(
        "The journal in {} could not be brought up to date: {error}. `cleanup` may not know of all \
         that is named as left.",
        folder.display()
    )
}
