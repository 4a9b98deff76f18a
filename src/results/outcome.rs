//! The result of a run as a whole. It speaks of the specification alone: a site's own requirements
//! have a result of their own.

use std::collections::BTreeSet;
use std::fmt;

use serde::{Deserialize, Serialize};

use super::case::{CaseResult, Severity, Verdict};
use super::gap::Gap;
use super::requirement::Requirement;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Outcome {
    Conformant,
    Partial,
    /// In place of `Partial`, for a packet capture.
    NoBreachSeen,
    NotConformant,
    Inconclusive,
    /// No run gives this. Stored results get it if they do not add up.
    Mismatch,
}

/// How stored results differ from what follows from their cases.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Mismatch {
    pub stored: Outcome,
    pub derived: Outcome,
    pub differences: Vec<String>,
}

/// The ids of a site's own requirements.
pub struct SiteRules<'a>(BTreeSet<&'a str>);

impl<'a> SiteRules<'a> {
    pub fn among(requirements: impl IntoIterator<Item = &'a Requirement>) -> Self {
        let own = requirements.into_iter().filter(|requirement| requirement.own);
        Self(own.map(|requirement| &*requirement.id).collect())
    }

    pub fn contains(&self, id: &str) -> bool {
        self.0.contains(id)
    }

    /// What a case says of the specification: nothing, if it checks a site's rules alone.
    pub fn verdict_without(&self, case: &CaseResult) -> Option<Verdict> {
        let mut failures = case.findings_of(Severity::Fail).peekable();
        let has_failed = failures.peek().is_some();
        if failures.any(|finding| !self.contains(&finding.requirement)) {
            Some(Verdict::Fail)
        } else if !case.covers.is_empty() && case.covers.iter().all(|id| self.contains(id)) {
            None
        } else if has_failed {
            // It has a reason only if something else has ended it too.
            Some(if case.reason.is_some() { Verdict::Inconclusive } else { Verdict::Pass })
        } else {
            Some(case.verdict)
        }
    }
}

impl Outcome {
    pub fn of(cases: &[CaseResult], site: &SiteRules<'_>, partial: bool, stopped: bool) -> Self {
        let any = |verdict| cases.iter().any(|case| site.verdict_without(case) == Some(verdict));
        let is_judged = |case: &CaseResult| matches!(case.verdict, Verdict::Pass | Verdict::Fail);
        if any(Verdict::Fail) {
            Self::NotConformant
        } else if stopped || any(Verdict::Inconclusive) || !cases.iter().any(is_judged) {
            Self::Inconclusive
        } else if partial {
            Self::Partial
        } else {
            Self::Conformant
        }
    }

    /// A capture is no test, so it claims nothing but that it shows no breach.
    pub fn within(self, gaps: &[Gap]) -> Self {
        let is_clean = matches!(self, Self::Conformant | Self::Partial);
        if is_clean && gaps.contains(&Gap::Capture) { Self::NoBreachSeen } else { self }
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Conformant => "conformant",
            Self::Partial => "partial",
            Self::NoBreachSeen => "no breach seen",
            Self::NotConformant => "not conformant",
            Self::Inconclusive => "inconclusive",
            Self::Mismatch => "mismatch",
        })
    }
}
