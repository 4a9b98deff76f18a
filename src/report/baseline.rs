//! An earlier run whose failures do not fail the job. They count as known problems.

use std::collections::HashSet;

use super::known::KnownFailures;
use crate::results::{self, CaseResult, KnownState, Results, Verdict};

pub struct Baseline {
    pub failures: KnownFailures,
    started: String,
    inconclusive: HashSet<String>,
    judged: HashSet<String>,
}

/// A case that a stop has cut off says nothing about the GMS.
fn is_inconclusive(case: &CaseResult) -> bool {
    !case.stopped
        && case.rounds.iter().chain([&case.verdict]).any(|it| *it == Verdict::Inconclusive)
}

impl Baseline {
    pub fn of(earlier: &Results) -> Self {
        let ids = |fits: fn(&CaseResult) -> bool| {
            earlier.cases.iter().filter(|case| fits(case)).map(|case| case.id.clone()).collect()
        };
        // Another release may describe the same failure by another symptom.
        let has_signs = earlier.suite_version == env!("CARGO_PKG_VERSION");
        let reason = format!("it is in the baseline of {}", earlier.started);
        Self {
            failures: KnownFailures::problems_of(earlier, &reason, has_signs),
            started: earlier.started.clone(),
            inconclusive: ids(is_inconclusive),
            judged: ids(|case| matches!(case.verdict, Verdict::Pass | Verdict::Fail)),
        }
    }

    /// Records in the results what they share with the baseline. What is mended needs no entry.
    pub fn apply(&self, results: &mut Results) {
        let mut entries = self.failures.judged(results, |_| true);
        entries.retain(|entry| entry.state == KnownState::Seen);
        results.known_failures.extend(entries);
        let ids = |fits: &dyn Fn(&CaseResult) -> bool| -> Vec<_> {
            results.cases.iter().filter(|case| fits(case)).map(|case| case.id.clone()).collect()
        };
        let still = ids(&|case| is_inconclusive(case) && self.inconclusive.contains(&case.id));
        let mut no_longer_run = ids(&|case| {
            matches!(case.verdict, Verdict::Skipped | Verdict::NotApplicable)
                && self.judged.contains(&case.id)
        });
        // Without a filter, a case can be missing only because the job has lost a flag.
        if results.is_whole() {
            let present: HashSet<_> = results.cases.iter().map(|case| &case.id).collect();
            no_longer_run.extend(self.judged.iter().filter(|id| !present.contains(id)).cloned());
            no_longer_run.sort_unstable();
        }
        results.baseline = Some(results::Baseline {
            started: self.started.clone(),
            still_inconclusive: still.into_iter().collect(),
            no_longer_run,
        });
    }
}
