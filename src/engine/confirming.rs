//! Runs a case once more, alone, to see whether a breach was a fluke.

use tokio_util::sync::CancellationToken;

use super::attempt::{Attempt, attempt};
use super::context::Context;
use super::reason::Chance;
use super::standing::{Fluke, Likeness, withhold};
use crate::results::{CaseResult, Severity, Verdict};

/// The first fluke of a try that has not come again in this run, in any case.
pub fn open_fluke<'t>(context: Context<'_>, tried: &'t Attempt) -> Option<&'t Fluke> {
    let confirmed = context.system.second_tries.confirmed.lock();
    tried.flukes.iter().find(|fluke| !confirmed.contains(&likeness(fluke, &tried.result)))
}

fn likeness(fluke: &Fluke, result: &CaseResult) -> Likeness {
    Likeness::of(&result.findings[fluke.finding], result)
}

/// Takes note of the flukes of one try that another try of that case shows too. If the cases
/// `had_company`, their load may have been the same in both.
pub fn compare(context: Context<'_>, one: &Attempt, other: &CaseResult, had_company: bool) {
    let again: Vec<_> = other.findings.iter().map(|it| Likeness::of(it, other)).collect();
    let is_of_load = |fluke: &Fluke| matches!(fluke.chance, Chance::Refusal | Chance::Load);
    let flukes = one.flukes.iter().filter(|fluke| !(had_company && is_of_load(fluke)));
    let flukes = flukes.map(|fluke| likeness(fluke, &one.result));
    context.system.second_tries.confirmed.lock().extend(flukes.filter(|it| again.contains(it)));
}

pub async fn confirm(context: Context<'_>, mut first: Attempt, had_company: bool) -> Attempt {
    if open_fluke(context, &first).is_none() {
        return first;
    }
    let mut second = attempt(context, Some(&first.hindsight), CancellationToken::new()).await;
    compare(context, &first, &second.result, false);
    let is_grave = |fluke: &Fluke| {
        first.result.findings[fluke.finding..].iter().any(|it| it.severity == Severity::Fail)
    };
    let only_warned = open_fluke(context, &first).is_some_and(|fluke| !is_grave(fluke));
    let checked = [&second, &first].map(|tried| tried.result.checked.clone());
    let tries = [(&mut first, had_company), (&mut second, false)];
    for ((tried, had_company), other) in tries.into_iter().zip(&checked) {
        if let Some(fluke) = open_fluke(context, tried).cloned() {
            withhold(&mut tried.result, &fluke, other, had_company);
        }
    }
    // A second try cannot clear a GMS that may have failed the first.
    let second_counts = first.result.verdict == Verdict::Inconclusive
        && (second.result.verdict == Verdict::Fail || only_warned);
    if second_counts {
        second.result.first_try = first.result.reason.take();
        std::mem::swap(&mut first, &mut second);
    }
    first.result.left_behind.append(&mut second.result.left_behind);
    first
}
