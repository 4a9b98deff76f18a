//! Writes the reports of a run to a folder, and reads stored results.

use std::fs::{self, File};
use std::io::{self, BufReader, Write};
use std::path::{Path, PathBuf};

use super::formats::{html, json, junit, markdown};
use super::{stored, text};
use crate::input::InputError;
use crate::results::Results;
use crate::whole_file::{self, draft_in, write_whole};

type Format = fn(&Results, &mut dyn Write) -> io::Result<()>;

pub const RESULTS: &str = "results.json";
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
pub fn results_at(path: &Path) -> PathBuf {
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

/// The name and content of each report but `results.json`.
pub fn views_of(results: &Results) -> io::Result<Vec<(String, Vec<u8>)>> {
    let views = REPORTS.iter().filter(|(name, _)| *name != RESULTS).map(|(name, format)| {
        let mut content = Vec::new();
        format(results, &mut content).map(|()| (name.to_string(), content))
    });
    views.collect()
}

/// Whether a report that another build has written has the overall result of these results.
pub fn shows_result(name: &str, content: &[u8], results: &Results) -> bool {
    let (text, outcome) = (String::from_utf8_lossy(content), results.outcome.to_string());
    let has_counts = || text.contains(&super::derived::overview::counts(results));
    let has_in_headline = |end: &str| {
        let headline = text.split(end).next().unwrap_or_default();
        headline.contains(&format!(": {outcome}"))
    };
    match name {
        "junit.xml" => text.contains(&format!(r#"name="outcome" value="{outcome}""#)),
        "report.html" => has_in_headline("</title>") && has_counts(),
        "summary.md" => has_in_headline("\n") && has_counts(),
        _ => false,
    }
}

/// Reads a `results.json`, given as the file or as its folder, and derives its problems anew.
pub fn read(path: &Path) -> Result<Results, InputError> {
    read_checked(path, |_| {})
}

/// The same, but `check` gets the results first, with the problems that are stored.
pub fn read_checked(path: &Path, check: fn(&mut Results)) -> Result<Results, InputError> {
    let path = results_at(path);
    let open = || File::open(&path).map(BufReader::new);
    stored::parse(open, path.is_file(), check)
        .map_err(|cause| InputError::new(path.display(), text::line(&cause)))
}
