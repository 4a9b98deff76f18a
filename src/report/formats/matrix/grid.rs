//! Products against requirements, from the results of `run`.

use indexmap::IndexMap;
use serde::Serialize;

use super::names::Names;
use super::scope;
use crate::protocol::edition::Edition;
use crate::protocol::scope::Scope;
use crate::report::derived::coverage::{self, Standing};
use crate::report::derived::overview;
use crate::results::{Outcome, Results};

#[derive(Serialize)]
pub struct Grid<'a> {
    pub columns: Vec<Column>,
    pub rows: Vec<Row<'a>>,
}

#[derive(Serialize)]
pub struct Column {
    pub product: String,
    pub edition: Edition,
    /// Its version and the start of its catalogue's digest: like should be compared with like.
    pub suite: String,
    pub outcome: Outcome,
    pub scope_name: Option<Scope>,
    pub scope: String,
    pub counts: String,
}

#[derive(Serialize)]
pub struct Row<'a> {
    pub id: &'a str,
    pub clause: &'a str,
    pub source: &'a str,
    pub text: &'a str,
    pub standings: Vec<Standing>,
}

/// Rows that need the same attention.
#[derive(Serialize)]
pub struct Part {
    title: &'static str,
    /// Their places in the grid.
    rows: Vec<usize>,
}

impl<'a> Grid<'a> {
    pub fn of(runs: &'a [Results], names: &Names) -> Self {
        let runs: Vec<_> = runs.iter().filter(|run| run.subjects.len() == 1).collect();
        let (mut columns, mut rows) = (Vec::new(), IndexMap::new());
        for (index, run) in runs.iter().enumerate() {
            let name = names.shown(&run.subjects[0]);
            let earlier = runs[..index].iter().filter(|it| names.shown(&it.subjects[0]) == name);
            columns.push(Column {
                product: match earlier.count() {
                    0 => name,
                    earlier => format!("{name}, run {}", earlier + 1),
                },
                edition: run.edition,
                suite: format!("{} ({:.8})", run.suite_version, run.catalogue_digest),
                outcome: run.outcome,
                scope_name: run.scope.as_ref().map(|scope| scope.name),
                scope: scope::of(run),
                counts: overview::counts(run),
            });
            for coverage in coverage::of(run) {
                let it = coverage.requirement;
                let absent = |run: &&Results| match it.editions.contains(&run.edition) {
                    true => Standing::NotTested,
                    false => Standing::NotApplicable,
                };
                let row = rows.entry(&it.id).or_insert_with(|| Row {
                    id: &it.id,
                    clause: &it.clause,
                    source: &it.source,
                    text: &it.text,
                    standings: runs.iter().map(absent).collect(),
                });
                row.standings[index] = coverage.standing;
            }
        }
        let mut rows: Vec<_> = rows.into_values().collect();
        rows.sort_by_cached_key(|row| crate::results::clause_order(row.clause));
        Self { columns, rows }
    }

    /// Failures come first.
    pub fn parts(&self) -> Vec<Part> {
        let titles = [
            "Failed by a product",
            "With a warning, inconclusive or skipped",
            "Passed wherever they were checked",
            "Checked in no run",
        ];
        let mut parts = titles.map(|title| Part { title, rows: Vec::new() });
        for (index, row) in self.rows.iter().enumerate() {
            let urgencies = row.standings.iter().map(|standing| match standing {
                Standing::Fail => 0,
                Standing::Warning | Standing::Inconclusive => 1,
                Standing::Partial | Standing::Skipped => 1,
                Standing::Pass => 2,
                Standing::NotTested | Standing::NotApplicable => 3,
            });
            parts[urgencies.min().unwrap_or(3)].rows.push(index);
        }
        parts.into_iter().filter(|part| !part.rows.is_empty()).collect()
    }
}
