//! What the page shows of one case.

use serde::Serialize;

use super::diagram::{Diagram, Record};
use super::lines::Lines;
use crate::report::derived::excuses::Excuses;
use crate::report::derived::explanation::{self, DiffLine, Explanation};
use crate::report::text;
use crate::results::{CaseResult, Purpose, Results, Severity, Verdict};

const MOST_DIFF_LINES: usize = 200;

#[derive(Serialize)]
pub struct CaseView<'a> {
    id: &'a str,
    clause: &'a str,
    verdict: Verdict,
    purpose: &'a Purpose,
    open: bool,
    own: bool,
    known: bool,
    warnings: usize,
    at_fault: Vec<&'a str>,
    unsteady: Option<String>,
    reason: Option<&'a str>,
    says: Option<String>,
    blocker: Option<usize>,
    first_try: Option<&'a str>,
    findings: Vec<FindingView<'a>>,
    /// A packed case has none.
    record: Option<RecordView<'a>>,
}

/// What a case did.
#[derive(Serialize)]
pub struct RecordView<'a> {
    pub diagram: Diagram<'a>,
    pub facts: Facts<'a>,
}

#[derive(Serialize)]
pub struct Facts<'a> {
    checked: Vec<&'a str>,
    forms: Vec<&'a str>,
    left_behind: &'a [String],
    took: Option<String>,
    again: String,
}

#[derive(Serialize)]
pub struct FindingView<'a> {
    #[serde(flatten)]
    explanation: Explanation<'a>,
    diff: Vec<DiffLine<'a>>,
}

impl<'a> CaseView<'a> {
    pub fn new(
        case: &'a CaseResult,
        results: &'a Results,
        excuses: &Excuses<'a>,
        open: bool,
        record: Option<RecordView<'a>>,
    ) -> Self {
        let findings = explanation::of_case(case, &results.requirements, excuses);
        Self {
            id: &case.id,
            clause: &case.clause,
            verdict: case.verdict,
            purpose: &case.purpose,
            open,
            own: case.own,
            known: excuses.cover(case),
            warnings: case.findings_of(Severity::Warning).count(),
            at_fault: explanation::sides_at_fault(case),
            unsteady: explanation::unsteadiness(case),
            reason: case.reason.as_deref(),
            says: explanation::words_of_stumbling(case),
            blocker: results.blocker_of(case).map(|it| it.number),
            first_try: case.first_try.as_deref(),
            findings: findings.into_iter().map(FindingView::new).collect(),
            record,
        }
    }
}

impl<'a> RecordView<'a> {
    pub fn new(case: &'a CaseResult, results: &'a Results, lines: &mut Lines) -> Self {
        let record = Record {
            anchor: &case.id,
            exchanges: &case.exchanges,
            findings: &case.findings,
            telling: case.telling_exchanges(),
            subjects: &results.subjects,
        };
        let facts = Facts {
            checked: case.checked.iter().map(String::as_str).collect(),
            forms: case.forms.keys().map(String::as_str).collect(),
            left_behind: &case.left_behind,
            took: (!case.exchanges.is_empty()).then(|| text::millis(case.duration_ms)),
            again: explanation::command_for(case, &results.call.again),
        };
        Self { diagram: record.draw(lines), facts }
    }
}

impl<'a> FindingView<'a> {
    pub fn new(explanation: Explanation<'a>) -> Self {
        let mut diff = explanation.diff(2);
        if diff.len() > MOST_DIFF_LINES {
            diff.truncate(MOST_DIFF_LINES);
            diff.push(DiffLine::Gap);
        }
        Self { explanation, diff }
    }
}
