//! What the known failures of a run excuse. They change its exit code, and never a verdict.

use std::collections::{HashMap, HashSet};

use crate::results::{
    CaseResult, Finding, KnownFailure, KnownState, Problem, Results, Severity, Sighting,
};

/// The reasons of the entries that the run confirmed.
#[derive(Default)]
pub struct Excuses<'a> {
    sightings: HashMap<Sighting, &'a str>,
    /// By the number of the problem, for entries that do not say what was seen.
    problems: HashMap<usize, &'a str>,
    /// By the inconclusive cases that are no news.
    blocked: HashMap<&'a str, &'a str>,
}

/// The findings that an entry names. An unsteady problem may show in another case each time.
pub fn sightings_of(entry: &KnownFailure) -> Vec<Sighting> {
    if !entry.whole_problem {
        let (case, requirement) = (Some(entry.case.clone()), entry.requirement.clone());
        return vec![Sighting { case, requirement, sign: None }];
    }
    let widened = |seen: &Sighting| Sighting {
        case: seen.case.clone().filter(|_| !entry.unsteady),
        ..seen.clone()
    };
    entry.seen.iter().map(widened).collect()
}

/// All the sightings that match a finding of these cases.
pub fn sightings_in<'a>(cases: impl IntoIterator<Item = &'a CaseResult>) -> HashSet<Sighting> {
    cases.into_iter().flat_map(Sighting::all_of).flat_map(|seen| seen.matched_by()).collect()
}

impl<'a> Excuses<'a> {
    pub fn of(results: &'a Results) -> Self {
        Self::by(&results.known_failures, results)
    }

    pub fn by(entries: &'a [KnownFailure], results: &'a Results) -> Self {
        let mut excuses = Self::default();
        let mut recorded = Self::default();
        // The first entry gives the reason.
        for entry in entries.iter().rev().filter(|entry| entry.state == KnownState::Seen) {
            let reason = &*entry.reason;
            let sightings = sightings_of(entry).into_iter().map(|seen| (seen, reason));
            if !entry.seen.is_empty() {
                recorded.sightings.extend(sightings.clone());
            } else if entry.whole_problem {
                let named = problems_named(&entry.requirement, results);
                excuses.problems.extend(named.iter().map(|problem| (problem.number, reason)));
            }
            excuses.sightings.extend(sightings);
        }
        // An entry for a case does not speak for the cases that its problem blocks.
        recorded.problems.clone_from(&excuses.problems);
        if let Some(baseline) = &results.baseline {
            let cases = baseline.still_inconclusive.iter();
            excuses.blocked.extend(cases.map(|case| (&**case, "inconclusive in the baseline too")));
        }
        if !recorded.sightings.is_empty() || !recorded.problems.is_empty() {
            let mut reasons = recorded.problems.clone();
            for case in &results.cases {
                let known = |found: &Finding| Some((found.problem?, recorded.reason(case, found)?));
                reasons.extend(case.findings.iter().filter_map(known));
            }
            for problem in &results.problems {
                let Some(reason) = reasons.get(&problem.number) else { continue };
                excuses.blocked.extend(problem.blocks.iter().map(|case| (&**case, *reason)));
            }
        }
        excuses
    }

    pub fn reason(&self, case: &CaseResult, finding: &Finding) -> Option<&'a str> {
        let seen = || {
            let index = case.findings.iter().position(|own| own == finding)?;
            let matching = Sighting::all_of(case).swap_remove(index).matched_by();
            matching.iter().find_map(|seen| self.sightings.get(seen))
        };
        let seen = if self.sightings.is_empty() { None } else { seen() };
        seen.or_else(|| self.problems.get(&finding.problem?)).copied()
    }

    /// Whether the case failed, and in known ways alone.
    pub fn cover(&self, case: &CaseResult) -> bool {
        let mut failures = case.findings_of(Severity::Fail).peekable();
        failures.peek().is_some() && failures.all(|it| self.reason(case, it).is_some())
    }

    /// Why it is no news that a case could not be judged.
    pub fn for_blocked(&self, case: &CaseResult) -> Option<&'a str> {
        self.blocked.get(&*case.id).copied()
    }

    /// By the number of each problem, a reason if every finding of it has one.
    pub fn for_problems(&self, results: &Results) -> HashMap<usize, Option<&'a str>> {
        let mut all = HashMap::new();
        for case in &results.cases {
            for finding in &case.findings {
                let problem = results.problem_of(finding);
                let Some(problem) = problem.filter(|it| it.severity == finding.severity) else {
                    continue;
                };
                let reason = self.reason(case, finding);
                let first = all.entry(problem.number).or_insert(reason);
                *first = first.filter(|_| reason.is_some());
            }
        }
        all
    }
}

/// The problems that an entry for the problem of this requirement stands for. A run that does not
/// check the requirement may still show what follows from it.
pub fn problems_named<'a>(requirement: &str, results: &'a Results) -> Vec<&'a Problem> {
    let is_checked = results.cases.iter().any(|it| it.checked.contains(requirement));
    let is_meant = |problem: &&Problem| {
        problem.requirement == requirement
            || !is_checked && crate::problems::may_follow(&problem.requirement, requirement)
    };
    results.problems.iter().filter(is_meant).collect()
}

/// Whether an entry has to be taken out of the file.
pub fn is_stale(entry: &KnownFailure) -> bool {
    entry.state == KnownState::MatchesNothing
        || entry.state == KnownState::Passes && !entry.unsteady
}

/// What an entry is about: a case, or a whole problem.
pub fn subject(entry: &KnownFailure) -> &str {
    if entry.whole_problem { "problem" } else { &entry.case }
}

/// What became of an entry, in words.
pub fn fate(entry: &KnownFailure) -> &'static str {
    match entry.state {
        KnownState::Seen => "still fails",
        KnownState::Changed => "fails, but in none of the ways that the entry records",
        KnownState::Passes if entry.unsteady => "is unsteady, and passed this time",
        KnownState::Passes => "now passes; remove the entry",
        KnownState::MatchesNothing => "matches no case or check; remove or correct the entry",
        KnownState::NotJudged => "was not judged in this run",
    }
}
