//! The file of a journal.
//!
//! Each line is JSON: first `{"format":1}`, then `{"made":…}` before a request that may create
//! something, and `{"gone":…}` once that is removed. A later `made` of the same document replaces
//! the earlier. A run holds a lock on its file.

use std::fs::{File, OpenOptions, TryLockError};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::leftover::Leftover;
use crate::input::InputError;
use crate::profile::fresh_token;

const FORMAT: u32 = 1;
const STARTS: [&[u8]; 2] = [br#"{"made":"#, br#"{"gone":"#];

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Line {
    Format(u32),
    Made(Leftover),
    Gone(Leftover),
}

#[derive(Debug)]
pub struct JournalFile {
    pub path: PathBuf,
    file: File,
    /// Whether the last line lacks its end.
    is_ragged: bool,
}

/// What can be read of a file.
#[derive(Default)]
pub struct Content {
    pub lines: Vec<Line>,
    /// The numbers of the lines that are no entries.
    pub damaged: Vec<usize>,
    /// The length without half a last line.
    length: usize,
}

impl JournalFile {
    pub fn create(folder: &Path) -> io::Result<Self> {
        std::fs::create_dir_all(folder)?;
        let path = folder.join(format!("journal-{}.jsonl", fresh_token()));
        let file = OpenOptions::new().append(true).create_new(true).open(&path)?;
        // Some network file systems have no locks. The journal is of use all the same.
        let _ = file.try_lock();
        let mut new = Self { path, file, is_ragged: false };
        if let Err(error) = new.append(&Line::Format(FORMAT)) {
            let _ = new.delete();
            return Err(error);
        }
        Ok(new)
    }

    /// `None` means that its run is still under way.
    pub fn open(path: &Path) -> Result<Option<(Self, Content)>, InputError> {
        let fail = |cause: String| InputError::new(path.display(), cause);
        let unusable = |error: io::Error| fail(format!("cannot be opened: {error}"));
        let mut file = OpenOptions::new().read(true).append(true).open(path).map_err(unusable)?;
        if matches!(file.try_lock(), Err(TryLockError::WouldBlock)) {
            return Ok(None);
        }
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes).map_err(unusable)?;
        let content = Content::of(&bytes);
        for line in &content.lines {
            if let Line::Format(format @ 2..) = line {
                return Err(fail(format!("has format {format}; a newer gms-conformance wrote it")));
            }
        }
        file.set_len(content.length as u64).map_err(unusable)?;
        let is_ragged = !bytes[..content.length].ends_with(b"\n");
        Ok(Some((Self { path: path.to_owned(), file, is_ragged }, content)))
    }

    /// Writes the whole line, or nothing.
    pub fn append(&mut self, line: &Line) -> io::Result<()> {
        let text = if self.is_ragged { "\n" } else { "" }.to_owned() + &text_of(line)?;
        let length = self.file.metadata()?.len();
        let written = self.file.write_all(text.as_bytes());
        self.is_ragged = written.is_err() && (self.file.set_len(length).is_err() || self.is_ragged);
        written
    }

    /// Writes the file anew with only these entries. If that fails, the old file is still whole.
    pub fn replace(&mut self, entries: impl Iterator<Item = Leftover>) -> io::Result<()> {
        let folder = self.path.parent().unwrap_or(Path::new("."));
        let mut new = tempfile::Builder::new().append(true).tempfile_in(folder)?;
        for line in [Line::Format(FORMAT)].into_iter().chain(entries.map(Line::Made)) {
            new.write_all(text_of(&line)?.as_bytes())?;
        }
        new.as_file().set_permissions(self.file.metadata()?.permissions())?;
        new.as_file().sync_data()?;
        let _ = new.as_file().try_lock();
        (self.file, self.is_ragged) = (new.persist(&self.path)?, false);
        Ok(())
    }

    pub fn delete(self) -> io::Result<()> {
        drop(self.file);
        std::fs::remove_file(self.path)
    }
}

fn text_of(line: &Line) -> io::Result<String> {
    Ok(serde_json::to_string(line)? + "\n")
}

impl Content {
    fn of(bytes: &[u8]) -> Self {
        let mut content = Self { length: bytes.len(), ..Self::default() };
        // Every journal begins with its format, so an empty one has lost its content.
        content.damaged.extend(bytes.is_empty().then_some(1));
        for (number, text) in (1..).zip(bytes.split_inclusive(|byte| *byte == b'\n')) {
            match serde_json::from_slice(text) {
                Ok(line) => content.lines.push(line),
                // A killed run may have left half a line. Its request was not yet sent.
                Err(error) if number > 1 && error.is_eof() && is_half_a_line(text) => {
                    content.length -= text.len()
                }
                Err(_) if number > 1 && text.trim_ascii().is_empty() => {}
                Err(_) => {
                    content.damaged.push(number);
                    content.lines.extend(entry_at_end(text));
                }
            }
        }
        content
    }
}

fn is_half_a_line(text: &[u8]) -> bool {
    !text.ends_with(b"\n")
        && STARTS.iter().any(|start| text.starts_with(start) || start.starts_with(text))
}

/// Damage that takes the end of a line joins the next line to it.
fn entry_at_end(text: &[u8]) -> Option<Line> {
    let start = text.windows(STARTS[0].len()).rposition(|part| STARTS.contains(&part))?;
    serde_json::from_slice(&text[start..]).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn damage_is_named_and_costs_no_other_line() {
        let made =
            |uri: usize| Line::Made(Leftover { uri: uri.to_string(), ..Leftover::default() });
        let lines = [Line::Format(FORMAT)].into_iter().chain((1..=6).map(made));
        let lines: Vec<_> = lines.map(|line| text_of(&line).unwrap()).collect();
        let mut dice = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let mut lines: Vec<_> = lines.iter().map(|line| line.clone().into_bytes()).collect();
            let hit = dice.usize(..lines.len());
            let from = dice.usize(..lines[hit].len());
            let to = dice.usize(from..lines[hit].len());
            lines[hit][from..=to].fill(0);
            let content = Content::of(&lines.concat());
            assert_eq!((content.damaged, content.length), (vec![hit + 1], lines.concat().len()));
            for other in (1..=6).filter(|other| *other != hit) {
                let is_it =
                    |line: &Line| matches!(line, Line::Made(made) if made.uri == other.to_string());
                assert!(content.lines.iter().any(is_it), "line {hit}, {from} to {to}");
            }
        }
        assert_eq!(Content::of(b"").damaged, [1]);
    }
}
