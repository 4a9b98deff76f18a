//! Whether a run fails its job, and why. The flags that decide this never change a verdict.

use super::excuses::{Excuses, is_stale};
use crate::report::text::{counted, listed};
use crate::results::{CaseResult, Results, Severity, Verdict};

const MOST_NAMED: usize = 5;

/// The exit code of a run, with its known failures, its baseline and `--require` allowed for.
pub fn exit_code(results: &Results) -> u8 {
    let has_excuses = !results.known_failures.is_empty() || results.baseline.is_some();
    match if has_excuses { exit_code_with_excuses(results) } else { results.exit_code() } {
        0 if !shortfalls(results).is_empty() => 3,
        code => code,
    }
}

fn exit_code_with_excuses(results: &Results) -> u8 {
    let excuses = Excuses::of(results);
    let any = |test: &dyn Fn(&CaseResult) -> bool| results.cases.iter().any(test);
    let is_unjudged = |case: &CaseResult| {
        case.rounds.iter().chain([&case.verdict]).any(|verdict| *verdict == Verdict::Inconclusive)
            && excuses.for_blocked(case).is_none()
    };
    if results.known_failures.iter().any(is_stale)
        || any(&|case| case.verdict == Verdict::Fail && !excuses.cover(case))
    {
        1
    } else if results.stopped.is_some()
        || any(&is_unjudged)
        || !any(&|case| matches!(case.verdict, Verdict::Pass | Verdict::Fail))
    {
        3
    } else {
        0
    }
}

/// How the run has tested less than its job asks for, each as a flag and a sentence.
pub fn shortfalls(results: &Results) -> Vec<(&'static str, String)> {
    let mut shortfalls = Vec::new();
    let is_unjudged =
        results.baseline.iter().any(|baseline| !baseline.still_inconclusive.is_empty());
    if results.call.requires_conformant && (is_unjudged || !results.gaps.is_empty()) {
        let words = "The run has not checked all that conformance takes";
        shortfalls.push(("--require conformant", words.to_owned()));
    }
    let lost = results.baseline.iter().map(|baseline| &baseline.no_longer_run);
    for lost in lost.filter(|lost| !lost.is_empty()) {
        let (count, names) = (counted(lost.len(), "case"), listed(lost, MOST_NAMED));
        shortfalls.push(("--baseline", format!("{count} of the baseline did not run: {names}")));
    }
    shortfalls
}

/// What the reports say beside the result about the exit code.
pub fn remarks(results: &Results) -> Vec<String> {
    let excuses = Excuses::of(results);
    let mut remarks = Vec::new();
    if let Some(baseline) = &results.baseline {
        remarks.push(format!(
            "Only what is new since the baseline of {} fails the job.",
            baseline.started
        ));
        if let count @ 1.. = baseline.still_inconclusive.len() {
            remarks.push(format!("{} could not be judged there either.", counted(count, "case")));
        }
    }
    if let count @ 1.. = results.cases.iter().filter(|case| excuses.cover(case)).count() {
        remarks.push(format!(
            "{} failed only in known ways. That does not fail the job, but counts against \
             conformance.",
            counted(count, "case")
        ));
    }
    if !results.known_failures.is_empty() {
        remarks.extend(new_failures(results, &excuses));
    }
    if let count @ 1.. = results.known_failures.iter().filter(|entry| is_stale(entry)).count() {
        remarks.push(format!(
            "The known-failures file is out of date in {}. That fails the job.",
            counted(count, "place")
        ));
    }
    let failing = |(flag, words)| format!("{words}. That fails the job ({flag}).");
    remarks.extend(shortfalls(results).into_iter().map(failing));
    remarks
}

/// A problem that is known in part does not show by itself which of its cases are new.
fn new_failures(results: &Results, excuses: &Excuses<'_>) -> Option<String> {
    let new = results.cases.iter().filter_map(|case| {
        let mut failures = case.findings_of(Severity::Fail);
        let first = failures.find(|finding| excuses.reason(case, finding).is_none())?;
        Some(format!("{} ({})", case.id, first.requirement))
    });
    let new: Vec<_> = new.collect();
    let (count, names) = (counted(new.len(), "case"), listed(&new, MOST_NAMED));
    (!new.is_empty()).then(|| format!("{count} failed in a way that is not known: {names}."))
}
