//! The result of each procedure, as a row of a table.

use serde::Serialize;

use super::{coverage, untested};
use crate::report::text::{counted, listed};
use crate::results::{ProcedureResult, ProcedureStanding, Results, Severity};

#[derive(Serialize)]
pub struct Row<'a> {
    pub subclause: &'a str,
    pub title: &'a str,
    pub standing: ProcedureStanding,
    pub cases: usize,
    /// As in `10 of 12`.
    pub passed: String,
    /// The numbers of the problems that fail it.
    pub problems: Vec<usize>,
    pub warnings: usize,
    /// Why it is not conformant, though nothing failed.
    pub why: String,
}

pub fn of(results: &Results) -> Vec<Row<'_>> {
    let coverage = coverage::of(results);
    let rows = results.procedures.iter().map(|procedure| {
        let ProcedureResult { subclause, title, standing, passed, cases, problems } = procedure;
        let own = results.problems.iter().filter(|it| problems.contains(&it.number));
        let (failing, warning): (Vec<_>, Vec<_>) =
            own.partition(|it| it.severity == Severity::Fail);
        Row {
            subclause,
            title,
            standing: *standing,
            cases: *cases,
            passed: format!("{passed} of {cases}"),
            problems: failing.iter().map(|it| it.number).collect(),
            warnings: warning.len(),
            why: untested::of_procedure(procedure, results, &coverage).join("; "),
        }
    });
    rows.collect()
}

impl Row<'_> {
    /// As in `problems 1, 3; 1 warning`.
    pub fn remark(&self) -> String {
        let numbers: Vec<_> = self.problems.iter().map(ToString::to_string).collect();
        let problems = match &numbers[..] {
            [] => None,
            [only] => Some(format!("problem {only}")),
            several => Some(format!("problems {}", listed(several, 5))),
        };
        let warnings = (self.warnings > 0).then(|| counted(self.warnings, "warning"));
        problems.into_iter().chain(warnings).collect::<Vec<_>>().join("; ")
    }
}
