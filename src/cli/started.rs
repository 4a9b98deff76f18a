//! A system with its journal, which heeds Ctrl-C.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use tokio::task::JoinSet;

use super::failure::Failure;
use super::{arguments, custody, signals};
use crate::catalogue::Catalogue;
use crate::engine::{Journal, Options, Target, TestSystem};
use crate::report;
use crate::results::{Results, Subject};

pub struct Started {
    pub system: Arc<TestSystem>,
    journal: Arc<Journal>,
    out: PathBuf,
    rate: Option<f64>,
    is_reference: bool,
    _watching: JoinSet<()>,
}

impl Started {
    /// Also removes the old reports in `out`. Nothing is sent yet.
    pub async fn new(
        catalogue: Arc<Catalogue>,
        targets: Vec<Target>,
        is_reference: bool,
        mut options: Options,
        out: &Path,
    ) -> Result<Self, Failure> {
        // The groups of a built-in GMS end with this process, so it needs no journal.
        if !is_reference {
            let journal = Journal::create(out);
            options.journal = Arc::new(journal.map_err(|error| unwritable(out, &error))?);
        }
        let (journal, rate) = (options.journal.clone(), options.rate);
        let _watching = signals::watch(options.interruption.clone());
        let started = TestSystem::start(catalogue, targets, options).await.map_err(Failure::from);
        match started.and_then(|system| clear_reports(out).map(|()| system)) {
            Ok(system) => {
                let (system, out) = (Arc::new(system), out.to_owned());
                Ok(Self { system, journal, out, rate, is_reference, _watching })
            }
            Err(failure) => {
                let _ = journal.close();
                Err(failure)
            }
        }
    }

    /// The engine does not know whether it tests a built-in GMS, but the reports have to say so.
    pub fn subjects(&self) -> Vec<Subject> {
        let marked = |subject| Subject { reference: self.is_reference, ..subject };
        self.system.subjects().into_iter().map(marked).collect()
    }

    /// Closes the journal, and notes in the results if something may be left.
    pub fn close(&self, results: &mut Results) {
        results.subjects = self.subjects();
        let profiles = self.system.sides.iter().map(|it| &*it.profile);
        let closed = self.journal.close();
        if !self.is_reference && !self.journal.open_entries().is_empty() {
            results.notes.push(arguments::cleanup_advice(profiles, &self.out, self.rate));
        }
        results.notes.extend(closed.err().map(|error| custody::incomplete(&self.out, &error)));
    }
}

pub fn clear_reports(out: &Path) -> Result<(), Failure> {
    report::clear(out).map_err(|error| unwritable(out, &error))
}

pub fn unwritable(out: &Path, error: &std::io::Error) -> Failure {
    let out = out.display();
    Failure::Input(format!("cannot write to {out}: {error}; give another folder with --out"))
}

/// Says where the reports are.
pub fn reports_in(out: &Path) -> String {
    format!("Reports: {}, junit.xml, results.json, summary.md", out.join("report.html").display())
}
