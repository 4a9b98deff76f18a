//! What differs between the rules of the releases. Those of a past release must never change.

use crate::protocol::scope::Scope;
use crate::results::{Outcome, Results, Severity, SiteRules, Verdict};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Release {
    /// Commit 0fa5d86. It calls itself 0.1.0, and its results name no scope.
    First,
    /// Commit 18e6b2f, which also calls itself 0.1.0.
    Second,
    /// 0.2.0. Results of a version that we do not know are held to its rules too.
    This,
}

impl Release {
    pub fn of(results: &Results) -> Self {
        match &results.scope {
            _ if results.suite_version != "0.1.0" || results.catalogue.is_some() => Self::This,
            Some(_) => Self::Second,
            None => Self::First,
        }
    }

    /// Before 0.2.0, a site's own requirements counted for the outcome as any other.
    pub fn site_rules(self, results: &Results) -> SiteRules<'_> {
        SiteRules::among(results.requirements.iter().filter(|_| self == Self::This))
    }

    pub fn outcome(self, results: &Results, is_partial: bool) -> Outcome {
        let (cases, is_stopped) = (&results.cases, results.stopped.is_some());
        if self == Self::This {
            let outcome = Outcome::of(cases, &self.site_rules(results), is_partial, is_stopped);
            return outcome.within(&results.gaps);
        }
        let any = |verdict| cases.iter().any(|case| case.verdict == verdict);
        if cases.iter().any(|case| case.findings_of(Severity::Fail).next().is_some()) {
            Outcome::NotConformant
        } else if is_stopped || any(Verdict::Inconclusive) || !any(Verdict::Pass) {
            Outcome::Inconclusive
        } else if is_partial {
            Outcome::Partial
        } else {
            Outcome::Conformant
        }
    }

    /// How many built-in cases a run without a filter had. Later results say that themselves.
    pub fn built_in_cases(self, scope: Scope, is_interop: bool) -> Option<usize> {
        match (self, scope) {
            (Self::This, _) => None,
            _ if is_interop => Some(42),
            (Self::First, _) => Some(321),
            (Self::Second, Scope::Regroup) => Some(491),
            (Self::Second, Scope::All) => Some(735),
        }
    }
}
