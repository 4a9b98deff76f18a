//! Gathers the files of a catalogue.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};

use super::embedded::{PROBLEMS, built_in_files, embedded, files_in};
use super::schemas;
use crate::input::{InputError, Source};
use crate::protocol::scope::Scope;

/// Files of this name hold requirements, not cases.
const REQUIREMENTS: &str = "requirements.yaml";

/// The folders in this one hold what only the scope `all` has.
pub const SCOPE_ALL: &str = "testcases/all/";

/// The files of a catalogue, by their job.
#[derive(Default)]
pub struct Files {
    /// Each with whether it is a user's own, as are the cases.
    pub requirements: Vec<(Source, bool)>,
    pub cases: Vec<(Source, bool)>,
    pub fixtures: Vec<(String, Source, bool)>,
}

impl Files {
    /// The built-in files of a scope, and the user's own files and folders.
    pub fn gather(own: &[PathBuf], scope: Scope) -> Result<Self, InputError> {
        let mut files = Self::default();
        let in_areas = built_in_files()?.iter().filter(|file| {
            let within = file.name.strip_prefix("testcases/");
            within.is_some_and(|path| path.contains('/') && !Path::new(path).ends_with(PROBLEMS))
        });
        let (added, usual): (Vec<_>, Vec<_>) =
            in_areas.partition(|file| file.name.starts_with(SCOPE_ALL));
        files.requirements.push((embedded(REQUIREMENTS), false));
        let added = added.into_iter().filter(|_| scope == Scope::All);
        for file in usual.into_iter().chain(files_in("fixtures/bodies")).chain(added) {
            files.add(Path::new(&file.name), Source::new(&file.name, &file.text), false);
        }
        for path in own {
            let before = files.cases.len();
            files.add_own(path, 0)?;
            if files.cases.len() == before {
                return Err(InputError::new(path.display(), "holds no .yaml file with cases"));
            }
        }
        Ok(files)
    }

    fn add(&mut self, path: &Path, source: Source, own: bool) {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        match name.strip_suffix(".xml") {
            Some(fixture) => self.fixtures.push((fixture.to_owned(), source, own)),
            None if name == REQUIREMENTS => self.requirements.push((source, own)),
            None => self.cases.push((source, own)),
        }
    }

    fn add_own(&mut self, path: &Path, depth: usize) -> Result<(), InputError> {
        let unreadable =
            |error| InputError::new(path.display(), format!("cannot be read: {error}"));
        if !path.is_dir() {
            let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
            if depth == 0 || ["yaml", "yml", "xml"].iter().any(|known| extension == *known) {
                self.add(path, Source::read(path)?, true);
            }
            return Ok(());
        }
        if depth > 16 {
            return Err(InputError::new(
                path.display(),
                "lies more than 16 folders deep; is there a loop of links?",
            ));
        }
        let entries = path.read_dir().and_then(|all| all.map(|entry| Ok(entry?.path())).collect());
        let entries: BTreeSet<_> = entries.map_err(unreadable)?;
        let hidden = |path: &Path| {
            path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
        };
        entries
            .iter()
            .filter(|entry| !hidden(entry))
            .try_for_each(|entry| self.add_own(entry, depth + 1))
    }

    /// Each file, with whether it is a user's own, in the order of the digest.
    fn sources(&self) -> impl Iterator<Item = (&Source, bool)> {
        let listed =
            self.requirements.iter().chain(&self.cases).map(|(source, own)| (source, *own));
        let data = files_in("testcases").chain(schemas::files());
        listed
            .chain(self.fixtures.iter().map(|(_, source, own)| (source, *own)))
            .chain(Vec::<&Source>::from_iter(data).into_iter().map(|source| (source, false)))
    }

    pub fn own(&self) -> Vec<Source> {
        let own = self.sources().filter(|(_, own)| *own);
        own.map(|(source, _)| Source::new(&source.name, &source.text)).collect()
    }

    /// The digest of all files, and that of the built-in ones.
    pub fn digests(&self) -> (String, String) {
        let built_in = self.sources().filter(|(_, own)| !own);
        let of_built_in = digest_of(built_in.map(|(source, _)| &source.text));
        match self.sources().any(|(_, own)| own) {
            true => (digest_of(self.sources().map(|(source, _)| &source.text)), of_built_in),
            false => (of_built_in.clone(), of_built_in),
        }
    }
}

/// The built-in files of a scope, unparsed.
pub struct BuiltIn(Files);

impl BuiltIn {
    pub fn of(scope: Scope) -> Result<Self, InputError> {
        Files::gather(&[], scope).map(Self)
    }

    /// In the order of the digest. A file may come twice.
    pub fn sources(&self) -> impl Iterator<Item = &Source> {
        self.0.sources().map(|(source, _)| source)
    }

    pub fn digest(&self) -> String {
        digest_of(self.sources().map(|source| &source.text))
    }
}

pub fn digest_of(texts: impl IntoIterator<Item: AsRef<[u8]>>) -> String {
    let mut hash = Sha256::new();
    for text in texts {
        hash.update(text);
        hash.update([0]);
    }
    hex::encode(hash.finalize())
}
