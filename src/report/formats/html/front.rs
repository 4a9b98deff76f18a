//! What the page shows before its cases: the title page, the result, the problems and the method.

use serde_json::{Value, json};

use super::case::FindingView;
use crate::report::derived::bulk::Bulk;
use crate::report::derived::coverage::Coverage;
use crate::report::derived::excuses::{self, Excuses};
use crate::report::derived::{ics, overview, particulars, problems, procedures, timings, untested};
use crate::results::{CaseResult, Results, Severity, Verdict};

pub fn view(results: &Results, coverage: &[Coverage<'_>], script_hash: &str) -> Value {
    let subjects = results.subjects.iter().map(|subject| {
        json!({
            "party": subject.party,
            "product": overview::product(subject),
            "item": subject.product,
            "address": subject.profile["gms"]["xcap_root"].as_str(),
        })
    });
    let known = results.known_failures.iter().map(|entry| {
        json!({ "entry": entry, "fate": excuses::fate(entry), "stale": excuses::is_stale(entry) })
    });
    let warned = |case: &&CaseResult| case.findings_of(Severity::Warning).next().is_some();
    let (started, ended) = particulars::dates(results);
    let method = json!({
        "suite": results.suite(),
        "digest": results.catalogue_digest,
        "edition": results.edition,
        "scope": results.scope,
        "seed": results.call.vary,
        "filters": results.call.filters,
        "strict": results.call.strict,
        "departures": particulars::departures(results),
    });
    json!({
        "script_hash": script_hash,
        "identifier": particulars::identifier(results),
        "people": particulars::of(results),
        "method": method,
        "ics": ics::of(results),
        "untested": untested::of(results, coverage),
        "is_packed": Bulk::of(results).is_large,
        "title": overview::title(&results.subjects),
        "outcome": results.outcome,
        "scope": overview::scope(results).trim_start_matches([',', ' ']),
        "problems": [
            problems_of(results, Severity::Fail, "problems", problems::headline(results)),
            problems_of(results, Severity::Warning, "warnings", Some("Warnings".into())),
        ],
        "procedures": procedures::of(results),
        "counts": overview::counts(results),
        "tally": Verdict::ALL.map(|verdict| (verdict, results.count(verdict))),
        "warned": results.cases.iter().filter(warned).count(),
        "remarks": overview::remarks(results),
        "stopped": results.stopped,
        "started": started,
        "ended": ended,
        "duration_ms": results.duration_ms,
        "subjects": subjects.collect::<Vec<_>>(),
        "known": known.collect::<Vec<_>>(),
        "left_behind": overview::left_behind(results).len(),
        "has_statements": !results.statements.is_empty(),
        "has_timings": !timings::of(results).is_empty(),
    })
}

fn problems_of(
    results: &Results,
    severity: Severity,
    anchor: &str,
    title: Option<String>,
) -> Value {
    let all = problems::of(results, &Excuses::of(results), severity).into_iter().map(|described| {
        let finding = FindingView::new(described.example);
        json!({ "problem": described.problem, "finding": finding, "purpose": described.purpose.to_string(), "again": described.again, "known": described.known })
    });
    json!({ "anchor": anchor, "title": title, "all": all.collect::<Vec<_>>() })
}
