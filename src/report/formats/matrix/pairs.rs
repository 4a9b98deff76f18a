//! Product against product, from the results of `interop`.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use serde::Serialize;

use super::names::Names;
use super::scope;
use crate::report::text::listed;
use crate::results::{CaseResult, Outcome, Results, Severity, Subject, Verdict};

#[derive(Serialize)]
pub struct Pairs {
    pub products: Vec<String>,
    /// By the product that takes the client's requests, then by its partner.
    pub cells: Vec<Vec<Vec<Meeting>>>,
}

/// One direction of one run.
#[derive(Serialize)]
pub struct Meeting {
    /// A verdict, or `partial`.
    pub verdict: String,
    pub summary: String,
    pub scope: String,
    pub blame: Vec<String>,
}

impl Pairs {
    pub fn of(runs: &[Results], names: &Names) -> Self {
        let (mut products, mut meetings) = (IndexSet::new(), Vec::new());
        for run in runs {
            let [a, b] = &run.subjects[..] else { continue };
            let [first, second] = [a, b].map(|it| products.insert_full(names.shown(it)).0);
            for (direction, row, column) in [("/a-to-b", first, second), ("/b-to-a", second, first)]
            {
                let cases: Vec<_> =
                    run.cases.iter().filter(|it| it.id.ends_with(direction)).collect();
                if !cases.is_empty() {
                    meetings.push((row, column, Meeting::of(&cases, run, names, first == second)));
                }
            }
        }
        let empty_row = |_| products.iter().map(|_| Vec::new()).collect::<Vec<_>>();
        let mut cells: Vec<_> = products.iter().map(empty_row).collect();
        for (row, column, meeting) in meetings {
            cells[row][column].push(meeting);
        }
        Self { products: products.into_iter().collect(), cells }
    }
}

impl Meeting {
    fn of(cases: &[&CaseResult], run: &Results, names: &Names, with_itself: bool) -> Self {
        let count = |verdict| cases.iter().filter(|case| case.verdict == verdict).count();
        let verdict = if count(Verdict::Fail) > 0 {
            Verdict::Fail.to_string()
        } else if count(Verdict::Inconclusive) > 0 || count(Verdict::Pass) == 0 {
            Verdict::Inconclusive.to_string()
        } else if !run.gaps.is_empty() {
            Outcome::Partial.to_string()
        } else {
            Verdict::Pass.to_string()
        };
        let blame = |subject: &Subject| {
            let failures = cases.iter().flat_map(|case| case.findings_of(Severity::Fail));
            let sources: BTreeSet<_> = failures
                .filter(|finding| finding.party == subject.party)
                .map(|it| run.requirement(&it.requirement).map_or(&it.requirement, |it| &it.source))
                .collect();
            let side = if with_itself { format!(" as {}", subject.party) } else { String::new() };
            let broken = listed(&Vec::from_iter(&sources), 3);
            (!sources.is_empty())
                .then(|| format!("{}{side} is at fault: {broken}", names.shown(subject)))
        };
        let applicable = cases.len() - count(Verdict::NotApplicable);
        Self {
            verdict,
            summary: format!("{} of {applicable} passed", count(Verdict::Pass)),
            scope: format!("edition {}, {}", run.edition, scope::of(run)),
            blame: run.subjects.iter().filter_map(blame).collect(),
        }
    }
}
