//! Derives stored results again: each verdict from its findings, and the outcome from the verdicts,
//! the catalogue's list of cases and the kind of run.
//!
//! This finds an edit. It cannot find a forgery that is consistent in itself; a signature does.

mod completeness;
mod release;
mod summaries;
mod verdicts;

use crate::results::{Mismatch, Outcome, Results};
use release::Release;

/// How many differences are kept. One edit can cause hundreds.
const MOST_DIFFERENCES: usize = 20;

/// Takes results with their stored problems. If they do not add up, their outcome says so from now on.
pub fn mark(results: &mut Results) {
    if results.mismatch.is_none() {
        results.mismatch = mismatch(results);
    }
    if results.mismatch.is_some() {
        results.outcome = Outcome::Mismatch;
    }
}

fn mismatch(results: &Results) -> Option<Mismatch> {
    let release = Release::of(results);
    let mut differences = verdicts::differences(results);
    let shortfalls = completeness::shortfalls(results, release);
    let derived = release.outcome(results, !results.gaps.is_empty() || !shortfalls.is_empty());
    differences.extend(shortfalls);
    differences.extend(summaries::differences(results, release));
    let stored = results.outcome;
    if derived != stored {
        differences.insert(0, format!("the outcome is {stored}, but the cases give {derived}"));
    }
    if let more @ 1.. = differences.len().saturating_sub(MOST_DIFFERENCES) {
        differences.truncate(MOST_DIFFERENCES);
        differences.push(format!("there are {more} more differences"));
    }
    (!differences.is_empty()).then_some(Mismatch { stored, derived, differences })
}
