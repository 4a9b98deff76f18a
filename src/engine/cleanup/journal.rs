//! What a run may have made and has not yet removed, so that `cleanup` can follow it.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};

use super::journal_file::{JournalFile, Line};
use super::left::Left;
use super::leftover::Leftover;
use crate::guarded::Guarded;
use crate::input::InputError;
use crate::profile::Sender;

/// After so many lines, the file is written anew with only what is not yet removed.
const MOST_LINES: usize = 10_000;

/// The default journal keeps no file.
#[derive(Debug, Default)]
pub struct Journal {
    state: Guarded<State>,
}

#[derive(Debug, Default)]
struct State {
    /// Where the file is, or is to be made.
    folder: Option<PathBuf>,
    file: Option<JournalFile>,
    /// Each entry by its document, with its place in the order of making.
    open: HashMap<(String, Sender, bool), (usize, Leftover)>,
    /// The numbers of the lines that could not be read. A file that has any is only added to.
    damaged: Vec<usize>,
    lines: usize,
    compacted_at: usize,
    /// The first write that failed.
    failure: Option<io::Error>,
}

impl Journal {
    pub fn create(folder: &Path) -> io::Result<Self> {
        let journal = Self::on_demand(folder);
        journal.state.lock().file = Some(JournalFile::create(folder)?);
        Ok(journal)
    }

    /// A journal whose file, and folder, are made with its first entry.
    pub fn on_demand(folder: &Path) -> Self {
        Self { state: Guarded::new(State { folder: Some(folder.to_owned()), ..State::default() }) }
    }

    /// The journals in a folder.
    pub fn files_in(folder: &Path) -> io::Result<Vec<PathBuf>> {
        let is_journal = |path: &PathBuf| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            name.starts_with("journal-") && name.ends_with(".jsonl")
        };
        let all: io::Result<Vec<_>> = folder.read_dir()?.map(|entry| Ok(entry?.path())).collect();
        let mut journals: Vec<_> = all?.into_iter().filter(is_journal).collect();
        journals.sort();
        Ok(journals)
    }

    /// Takes a journal over. `None` means that its run is still under way.
    pub fn resume(path: &Path) -> Result<Option<Self>, InputError> {
        let Some((file, content)) = JournalFile::open(path)? else { return Ok(None) };
        let mut state = State { file: Some(file), damaged: content.damaged, ..State::default() };
        content.lines.into_iter().for_each(|line| state.apply(line));
        Ok(Some(Self { state: Guarded::new(state) }))
    }

    /// The caller must not make the document if there is a [`Self::failure`] afterwards.
    pub fn add(&self, leftover: &Leftover) {
        self.state.lock().write(Line::Made(leftover.clone()));
    }

    /// Notes why an entry stays, and all that clean-up has learnt of it.
    pub fn keep(&self, leftover: &Leftover, left: &Left) {
        self.add(&Leftover { cause: Some(left.to_string()), ..leftover.clone() });
    }

    pub fn remove(&self, leftover: &Leftover) {
        let mut state = self.state.lock();
        state.write(Line::Gone(leftover.clone()));
        if state.lines - state.compacted_at >= MOST_LINES {
            state.compacted_at = state.lines;
            let _ = state.compact();
        }
    }

    /// Why nothing more may be made, once a line could not be written.
    pub fn failure(&self) -> Option<String> {
        let state = self.state.lock();
        let (error, folder) = (state.failure.as_ref()?, state.folder.as_ref()?.display());
        Some(format!(
            "cannot write the journal in {folder}: {error}; no group is made without it, so make \
             room there or choose another folder"
        ))
    }

    pub fn damaged_lines(&self) -> Vec<usize> {
        self.state.lock().damaged.clone()
    }

    /// What is not yet removed, newest first.
    pub fn open_entries(&self) -> Vec<Leftover> {
        self.state.lock().oldest_first().into_iter().rev().collect()
    }

    /// Deletes the file if nothing is left. Otherwise returns its path. After an error, the file may
    /// lack some of what is left.
    pub fn close(&self) -> io::Result<Option<PathBuf>> {
        let mut state = self.state.lock();
        let is_done = state.open.is_empty() && state.damaged.is_empty();
        if state.failure.is_some() && !is_done {
            state.compact()?;
        }
        match state.file.take() {
            Some(file) if is_done => file.delete().map(|()| None),
            file => Ok(file.map(|file| file.path)),
        }
    }
}

impl State {
    fn oldest_first(&self) -> Vec<Leftover> {
        let mut entries: Vec<_> = self.open.values().collect();
        entries.sort_by_key(|(place, _)| *place);
        entries.into_iter().map(|(_, leftover)| leftover.clone()).collect()
    }

    fn compact(&mut self) -> io::Result<()> {
        let entries = self.oldest_first().into_iter();
        match &mut self.file {
            Some(file) if self.damaged.is_empty() => file.replace(entries),
            _ => Ok(()),
        }
    }

    fn write(&mut self, line: Line) {
        // A lost `made` may have moved a group to another URI. Then the old entry has to stay.
        let is_held_back = self.failure.is_some() && matches!(line, Line::Gone(_));
        if !is_held_back && let Err(error) = self.append(&line) {
            self.failure.get_or_insert(error);
        }
        self.apply(line);
    }

    fn append(&mut self, line: &Line) -> io::Result<()> {
        if let (None, Some(folder)) = (&self.file, &self.folder) {
            self.file = Some(JournalFile::create(folder)?);
        }
        self.file.as_mut().map_or(Ok(()), |file| file.append(line))
    }

    fn apply(&mut self, line: Line) {
        self.lines += 1;
        match line {
            Line::Made(leftover) => {
                let place = self.open.get(&leftover.key()).map_or(self.lines, |known| known.0);
                self.open.insert(leftover.key(), (place, leftover));
            }
            Line::Gone(leftover) => drop(self.open.remove(&leftover.key())),
            Line::Format(_) => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_journal_of_format_1_opens_even_with_half_a_last_line() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("journal-x.jsonl");
        let entry = |uri| {
            format!(r#"{{"root":"http://a/r","uri":"{uri}","keeper":"owner","marks_only":false}}"#)
        };
        let (a, b, c) = (entry("a"), entry("b"), entry("c"));
        let text = format!(
            "{{\"format\":1}}\n{{\"made\":{a}}}\n{{\"made\":{b}}}\n{{\"made\":{c}}}\n{{\"gone\":{a}}}\n{{\"ma"
        );
        std::fs::write(&path, text).unwrap();
        let journal = Journal::resume(&path).unwrap().unwrap();
        let open = journal.open_entries();
        assert_eq!(open.iter().map(|entry| &*entry.uri).collect::<Vec<_>>(), ["c", "b"]);
        open.iter().for_each(|leftover| journal.remove(leftover));
        assert_eq!(journal.close().unwrap(), None);
        assert!(!path.exists());
    }

    #[test]
    fn a_long_run_keeps_its_journal_short_locked_and_whole() {
        let folder = tempfile::tempdir().unwrap();
        let journal = Journal::create(folder.path()).unwrap();
        let leftover = |uri: &str| Leftover { uri: uri.into(), ..Leftover::default() };
        journal.add(&leftover("early"));
        for _ in 0..MOST_LINES / 2 + 10 {
            journal.add(&leftover("passing"));
            journal.remove(&leftover("passing"));
        }
        journal.add(&leftover("late"));
        let path = &Journal::files_in(folder.path()).unwrap()[0];
        assert!(std::fs::read_to_string(path).unwrap().lines().count() < 50);
        assert!(Journal::resume(path).unwrap().is_none());
        drop(journal);
        let open = Journal::resume(path).unwrap().unwrap().open_entries();
        assert_eq!(open.iter().map(|entry| &*entry.uri).collect::<Vec<_>>(), ["late", "early"]);
    }

    #[test]
    fn the_journal_of_a_live_run_is_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let _live = Journal::create(folder.path()).unwrap();
        assert!(Journal::resume(&Journal::files_in(folder.path()).unwrap()[0]).unwrap().is_none());
    }
}
