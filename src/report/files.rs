//! Writes the reports of a run to a folder, and reads stored results.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Write};
use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::formats::{html, json, junit, markdown};
use super::migration::migrate;
use super::text;
use crate::input::InputError;
use crate::results::{FORMAT, Results};
use crate::whole_file::{self, draft_in, write_whole};

type Format = fn(&Results, &mut dyn Write) -> io::Result<()>;

const RESULTS: &str = "results.json";
const REPORTS: [(&str, Format); 4] = [
    (RESULTS, json::write),
    ("junit.xml", junit::write),
    ("report.html", html::write),
    ("summary.md", markdown::write),
];

/// Makes sure that the folder can take reports, and that none from an earlier run is left in it.
pub fn clear(dir: &Path) -> io::Result<()> {
    remove(dir, &REPORTS)
}

/// The same, but `results.json` stays.
pub fn clear_but_results(dir: &Path) -> io::Result<()> {
    remove(dir, &REPORTS[1..])
}

fn remove(dir: &Path, reports: &[(&str, Format)]) -> io::Result<()> {
    fs::create_dir_all(dir)?;
    draft_in(dir)?;
    let remove = |name| whole_file::remove(&dir.join(name)).map_err(|error| naming(name, &error));
    let removed: Vec<_> = reports.iter().map(|(name, _)| remove(name)).collect();
    removed.into_iter().collect()
}

/// Whether these stored results are the ones among the reports in a folder.
pub fn is_in(dir: &Path, results: &Path) -> bool {
    let [own, given] =
        [dir.join(RESULTS), results_at(results)].map(|path| path.canonicalize().ok());
    own.is_some() && own == given
}

/// Users name a `results.json` by itself or by its folder.
fn results_at(path: &Path) -> PathBuf {
    if path.is_dir() { path.join(RESULTS) } else { path.to_owned() }
}

/// Writes every report. One that cannot be written does not hold back the others.
pub fn write_all(results: &Results, dir: &Path) -> io::Result<()> {
    fs::create_dir_all(dir)?;
    let written = REPORTS.map(|(name, format)| {
        write_whole(&dir.join(name), |out| format(results, out))
            .map_err(|error| naming(name, &error))
    });
    written.into_iter().collect()
}

fn naming(name: &str, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("{name}: {error}"))
}

/// Reads a `results.json`, given as the file or as its folder, and derives its problems anew.
pub fn read(path: &Path) -> Result<Results, InputError> {
    #[derive(Deserialize)]
    struct Versioned {
        format: u32,
    }

    let path = results_at(path);
    let fail = |message: String| InputError::new(path.display(), text::line(&message));
    let results = parse::<Results>(&path);
    let format = match &results {
        Ok(results) => Some(results.format),
        Err(error) if error.is_data() && path.is_file() => {
            parse::<Versioned>(&path).ok().map(|stored| stored.format)
        }
        Err(_) => None,
    };
    if let Some(newer) = format.filter(|format| *format > FORMAT) {
        return Err(fail(format!(
            "has results format {newer}, and this release reads up to format {FORMAT}; \
             use a newer gms-conformance"
        )));
    }
    results.map(completed).map_err(|error| {
        let cause = text::clipped(&error.to_string(), 300).into_owned();
        fail(if error.is_io() {
            format!("cannot be read: {cause}")
        } else if error.is_eof() {
            "is empty or cut short; give the whole results.json of a run".into()
        } else {
            format!("is not the results.json of a run: {cause}")
        })
    })
}

fn completed(mut results: Results) -> Results {
    migrate(&mut results);
    results.problems = crate::problems::derive(&mut results.cases, &results.requirements);
    results
}

fn parse<T: DeserializeOwned>(path: &Path) -> serde_json::Result<T> {
    const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";
    let mut file = BufReader::new(File::open(path).map_err(serde_json::Error::io)?);
    if file.fill_buf().map_err(serde_json::Error::io)?.starts_with(BYTE_ORDER_MARK) {
        file.consume(BYTE_ORDER_MARK.len());
    }
    serde_json::from_reader(file)
}
