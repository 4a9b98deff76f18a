//! `--failed`: the cases that an earlier run did not pass, and how it ran them.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::failure::Failure;
use crate::engine::PlannedCase;
use crate::protocol::edition::Edition;
use crate::protocol::scope::Scope;
use crate::report::{self, line, listed};
use crate::results::{Call, Verdict};
use crate::terminal::eprintln;

pub struct Earlier {
    path: PathBuf,
    pub call: Call,
    pub scope: Option<Scope>,
    edition: Edition,
    /// The ids of the cases that failed or were inconclusive, each with whether it is the user's own.
    open: Vec<(String, bool)>,
}

impl Earlier {
    pub fn read(path: &Path) -> Result<Self, Failure> {
        let results = report::read(path)?;
        let open = results.cases.into_iter().filter(|case| case.verdict >= Verdict::Inconclusive);
        Ok(Self {
            path: path.to_owned(),
            call: results.call,
            scope: results.scope.map(|extent| extent.name),
            edition: results.edition,
            open: open.map(|case| (case.id, case.own)).collect(),
        })
    }

    /// Those of its paths of `--cases` that are still there.
    pub fn own_cases(&self) -> Vec<PathBuf> {
        self.call.own_cases.iter().map(PathBuf::from).filter(|path| path.exists()).collect()
    }

    /// Keeps the cases that are to run again. If some are not among `all_ids`, that is an error,
    /// unless the user has asked for only some with a filter.
    pub fn choose(
        &self,
        cases: &mut Vec<PlannedCase>,
        all_ids: &[String],
        has_filter: bool,
    ) -> Result<(), Failure> {
        let path = self.path.display();
        match self.lacking(all_ids) {
            Some(lack) if has_filter => eprintln!("warning: {path}: {lack}"),
            Some(lack) => {
                return Err(Failure::Input(format!(
                    "{path}: {lack}. To run only the others, add the filter '*'"
                )));
            }
            None => {}
        }
        let open: HashSet<_> = self.open.iter().map(|(id, _)| id).collect();
        cases.retain(|planned| open.contains(&planned.id));
        if cases.is_empty() {
            return Err(Failure::Input(format!(
                "{path}: none of the cases failed or was inconclusive"
            )));
        }
        Ok(())
    }

    fn lacking(&self, all_ids: &[String]) -> Option<String> {
        let all: HashSet<_> = all_ids.iter().collect();
        let lacking: Vec<_> = self.open.iter().filter(|(id, _)| !all.contains(id)).collect();
        let advice = match (lacking.iter().any(|(_, own)| *own), &self.call.own_cases[..]) {
            (false, _) => "That run had another command, scope or release".to_owned(),
            (true, []) => "Name your own cases with --cases".to_owned(),
            (true, paths) => {
                format!("Name your own cases with --cases; they were in {}", listed(paths, 5))
            }
        };
        let ids: Vec<_> = lacking.iter().map(|(id, _)| id).collect();
        let words =
            format!("this run lacks cases that did not pass: {}. {advice}", listed(&ids, 5));
        (!ids.is_empty()).then(|| line(&words))
    }

    /// What the reports must say if the profile has another edition by now.
    pub fn note_on(&self, edition: Edition) -> Option<String> {
        (edition != self.edition).then(|| {
            format!("The run that --failed names had the edition {}, not {edition}.", self.edition)
        })
    }
}
