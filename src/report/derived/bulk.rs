//! Which cases the reports of a large run keep short. `results.json` has all of every case.

use crate::results::{CaseResult, Results, Verdict};

/// Up to this many exchanges, every report is small with all of them spelt out.
const MOST_EXCHANGES: usize = 1000;

pub struct Bulk {
    pub is_large: bool,
}

impl Bulk {
    pub fn of(results: &Results) -> Self {
        let exchanges: usize = results.cases.iter().map(|case| case.exchanges.len()).sum();
        Self { is_large: exchanges > MOST_EXCHANGES }
    }

    /// Whether the run is large, and the case passed at once, with no warning.
    pub fn has(&self, case: &CaseResult) -> bool {
        self.is_large
            && case.verdict == Verdict::Pass
            && case.findings.is_empty()
            && case.first_try.is_none()
            && !case.is_unsteady()
    }
}
