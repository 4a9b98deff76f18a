//! What a run did not test, and why (ITU-T X.294 8.3).

use indexmap::IndexMap;
use serde::Serialize;

use super::coverage::{Coverage, Standing};
use super::overview;
use crate::protocol::edition::Edition;
use crate::protocol::scope::Scope;
use crate::report::text::{counted, listed};
use crate::results::{
    Gap, ProcedureResult, ProcedureStanding, Results, Severity, Treatment, Verdict, is_within,
};

/// With more reasons than this for one kind of thing, the rarest share a row.
const MOST_REASONS: usize = 6;

const FILTERED: &str = "the run had only some of the cases";

/// Some things that were not tested, for one reason.
#[derive(Serialize)]
pub struct Omission<'a> {
    /// As in `13 cases, not applicable`.
    what: String,
    why: String,
    cases: Vec<&'a str>,
    requirements: Vec<&'a str>,
}

impl Omission<'_> {
    fn new(what: impl Into<String>, why: impl Into<String>) -> Self {
        Self { what: what.into(), why: why.into(), cases: Vec::new(), requirements: Vec::new() }
    }
}

pub fn of<'a>(results: &'a Results, coverage: &[Coverage<'a>]) -> Vec<Omission<'a>> {
    let mut all = Vec::new();
    let is_narrow = results.scope.as_ref().is_some_and(|scope| scope.name == Scope::Regroup);
    if is_narrow && !results.procedures.is_empty() {
        all.push(Omission::new("The other procedures", outside_the_scope(results)));
    }
    for gap in &results.gaps {
        match gap {
            Gap::Selection { how } => all.push(Omission::new("Cases that were not chosen", how)),
            Gap::Unclaimed { .. } => all.push(Omission::new("Capabilities", gap.to_string())),
            Gap::NoKeys { .. } => all.push(Omission::new("Keys", gap.to_string())),
            _ => {}
        }
    }
    for verdict in [Verdict::Inconclusive, Verdict::Skipped, Verdict::NotApplicable] {
        let cases = results.cases.iter().filter(|case| case.verdict == verdict).map(|case| {
            let blocked =
                results.blocker_of(case).map(|by| format!("problem {} blocks it", by.number));
            (blocked.or(case.reason.clone()).unwrap_or("no reason was recorded".into()), &*case.id)
        });
        for (why, cases) in by_reason(cases) {
            let what = format!("{}, {verdict}", counted(cases.len(), "case")).replace('-', " ");
            all.push(Omission { cases, ..Omission::new(what, why) });
        }
    }
    let unchecked = coverage.iter().filter(|row| row.standing <= Standing::Skipped);
    let unchecked = unchecked.map(|row| {
        let why = match row.requirement.unobservable {
            Some(_) => "no test from outside can observe it".into(),
            None => of_requirement(row, results).unwrap_or_default(),
        };
        (why, &*row.requirement.id)
    });
    for (why, requirements) in by_reason(unchecked) {
        let what = counted(requirements.len(), "requirement");
        all.push(Omission { requirements, ..Omission::new(what, why) });
    }
    all.extend(statements(results));
    all
}

/// The most common reason comes first.
fn by_reason<'a>(items: impl Iterator<Item = (String, &'a str)>) -> Vec<(String, Vec<&'a str>)> {
    let mut groups = IndexMap::<_, Vec<_>>::new();
    items.for_each(|(reason, id)| groups.entry(reason).or_default().push(id));
    let mut groups = Vec::from_iter(groups);
    groups.sort_by_key(|(_, ids)| std::cmp::Reverse(ids.len()));
    if groups.len() > MOST_REASONS {
        let rest = groups.drain(MOST_REASONS - 1..).flat_map(|(_, ids)| ids).collect();
        groups.push(("other reasons, which are given with each".into(), rest));
    }
    groups
}

fn statements(results: &Results) -> Vec<Omission<'_>> {
    let (mut hidden, mut open) = (Vec::new(), Vec::new());
    for statement in &results.statements {
        let place = format!("{} {} {}", statement.text(), statement.clause, statement.step);
        match statement.treatment {
            Treatment::Unobservable(_) => hidden.push(place.trim_end().to_owned()),
            Treatment::Open(_) => open.push(place.trim_end().to_owned()),
            Treatment::CheckedBy(_) | Treatment::Binds(_) => {}
        }
    }
    let kinds = [(hidden, "no test from outside can observe"), (open, "the suite has no case for")];
    let kinds = kinds.into_iter().filter(|(places, _)| !places.is_empty());
    let omissions = kinds.map(|(places, why)| {
        Omission::new(counted(places.len(), "statement"), format!("{why} {}", listed(&places, 5)))
    });
    omissions.collect()
}

fn outside_the_scope(results: &Results) -> String {
    let scope = results.scope.as_ref().map(overview::subclauses).unwrap_or_default();
    let advice =
        if results.edition == Edition::Current { "; the scope “all” tests more" } else { "" };
    format!("outside the scope, so tested only as far as {scope} need{advice}")
}

/// Why a requirement was not checked, or not by all of its cases.
pub fn of_requirement(row: &Coverage<'_>, results: &Results) -> Option<String> {
    let with = |wanted| row.cases.iter().find(|(_, standing)| *standing == wanted);
    let reason = |wanted| with(wanted).and_then(|(case, _)| case.reason.as_deref());
    let has_arisen =
        !row.cases.iter().any(|(case, _)| case.not_arisen.contains(&row.requirement.id));
    Some(match row.standing {
        Standing::Pass | Standing::Warning | Standing::Fail => return None,
        _ if row.requirement.unobservable.is_some() => return None,
        Standing::Partial | Standing::Skipped => {
            format!("a case was skipped: {}", reason(Standing::Skipped)?)
        }
        Standing::Inconclusive => {
            format!("a case was inconclusive: {}", reason(Standing::Inconclusive)?)
        }
        Standing::NotApplicable if has_arisen => {
            format!("no case of it applies: {}", reason(Standing::NotApplicable)?)
        }
        Standing::NotApplicable => "the GMS lawfully never met its condition".into(),
        Standing::NotTested => match with(Standing::NotTested) {
            Some((case, _)) if case.verdict == Verdict::Fail => {
                "its case failed before it came to this check".into()
            }
            Some(_) => "its case passed, but gave this check nothing to look at".into(),
            None if results.is_whole() => "no case of this edition and scope checks it".into(),
            None => FILTERED.into(),
        },
    })
}

/// Why a procedure in which nothing failed is not called conformant.
pub fn of_procedure(
    procedure: &ProcedureResult,
    results: &Results,
    coverage: &[Coverage<'_>],
) -> Vec<String> {
    use ProcedureStanding::{Conformant, NotConformant};
    if matches!(procedure.standing, Conformant | NotConformant) {
        return Vec::new();
    }
    let is_its = |clause: &str| {
        let around = results.procedures.iter().map(|other| &other.subclause);
        let around = around.filter(|subclause| is_within(clause, subclause));
        around.max_by_key(|subclause| subclause.len()) == Some(&procedure.subclause)
    };
    let count = |verdict| {
        results.cases.iter().filter(|case| case.verdict == verdict && is_its(&case.clause)).count()
    };
    let is_outside = results.scope.as_ref().is_some_and(|scope| {
        scope.name == Scope::Regroup && !scope.subclauses.contains(&procedure.subclause)
    });
    let mut reasons = Vec::from_iter(is_outside.then(|| match procedure.passed {
        0 => "outside the scope".to_owned(),
        _ => "outside the scope, which rests on a part of it".to_owned(),
    }));
    reasons.extend((!is_outside && !results.is_whole()).then(|| FILTERED.to_owned()));
    for verdict in [Verdict::Inconclusive, Verdict::Skipped] {
        let cases = Some(count(verdict)).filter(|cases| *cases > 0);
        reasons.extend(cases.map(|cases| format!("{} {verdict}", counted(cases, "case"))));
    }
    if count(Verdict::NotApplicable) > 0 {
        let unclaimed = results.gaps.iter().filter(|gap| matches!(gap, Gap::Unclaimed { .. }));
        reasons.extend(unclaimed.map(Gap::to_string));
    }
    let open = coverage.iter().filter(|Coverage { requirement, standing, cases }| {
        let is_open = match standing {
            Standing::NotTested => {
                (results.is_whole() || !cases.is_empty())
                    && requirement.unobservable.is_none()
                    && requirement.severity() == Severity::Fail
            }
            other => {
                matches!(other, Standing::Inconclusive | Standing::Partial | Standing::Skipped)
            }
        };
        is_open && !requirement.own && is_its(&requirement.clause)
    });
    let open: Vec<_> = open.map(|row| &row.requirement.id).collect();
    reasons.extend((!open.is_empty()).then(|| format!("not wholly checked: {}", listed(&open, 2))));
    if reasons.is_empty() {
        let why = match procedure.cases {
            0 => "none of its cases applies to this GMS",
            _ => "the suite tests only a part of it",
        };
        reasons.push(why.into());
    }
    reasons
}
