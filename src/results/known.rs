//! Failures that a team knows of, and what became of each in a run.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::case::{CaseResult, Finding};

/// One entry of a known-failures file, or one problem of a baseline.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct KnownFailure {
    /// Empty for a whole problem.
    pub case: String,
    pub requirement: String,
    /// Whether it covers the problem whose cause is that requirement, with all its cases.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub whole_problem: bool,
    pub reason: String,
    pub state: KnownState,
    /// Whether the failure comes and goes, so that a run without it shows nothing.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub unsteady: bool,
    /// What was seen of the problem. An entry that has this excuses nothing else.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub seen: BTreeSet<Sighting>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum KnownState {
    /// The case broke the requirement, as the entry says.
    Seen,
    /// The requirement is broken, but in none of the ways that the entry records.
    Changed,
    /// The case checked the requirement, and it held.
    Passes,
    /// There is no such case, or it has no check for the requirement.
    MatchesNothing,
    /// The case was filtered out, or ended before it came to the check.
    NotJudged,
}

/// A finding, without what differs from run to run. A part that is absent matches anything.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sighting {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub case: Option<String>,
    pub requirement: String,
    /// The message that showed it, and the kind of symptom, as in `partner GET 200, surplus`. It is
    /// only ever compared. Stored files hold it, so its form must not change.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sign: Option<String>,
}

/// How a run compares with its baseline in the cases that were not judged. The failures of the
/// baseline are among the known failures.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Baseline {
    /// When that run began.
    pub started: String,
    /// The cases that are inconclusive in both runs.
    pub still_inconclusive: BTreeSet<String>,
    /// The cases that passed or failed there, and are skipped or not applicable here.
    pub no_longer_run: Vec<String>,
}

impl Sighting {
    /// One for each finding of the case, in their order.
    pub fn all_of(case: &CaseResult) -> Vec<Self> {
        let signs: Vec<_> = case.findings.iter().map(|found| sign_of(found, case)).collect();
        let sighting = |(index, finding): (usize, &Finding)| {
            let requirement = finding.requirement.clone();
            // Which case carries the finding about a form depends on the filter and the seed.
            if finding.form.as_ref() == Some(&requirement) {
                return Self { case: None, requirement, sign: None };
            }
            let is_alike = |earlier: &usize| {
                case.findings[*earlier].requirement == requirement
                    && signs[*earlier] == signs[index]
            };
            let sign = match (0..index).filter(is_alike).count() {
                0 => signs[index].clone(),
                earlier => format!("{} ({})", signs[index], earlier + 1),
            };
            Self { case: Some(case.id.clone()), requirement, sign: Some(sign) }
        };
        case.findings.iter().enumerate().map(sighting).collect()
    }

    /// Every sighting that matches this one: itself, and itself with parts left out.
    pub fn matched_by(&self) -> [Self; 4] {
        [(true, true), (true, false), (false, true), (false, false)].map(|(case, sign)| Self {
            case: self.case.clone().filter(|_| case),
            requirement: self.requirement.clone(),
            sign: self.sign.clone().filter(|_| sign),
        })
    }
}

fn sign_of(finding: &Finding, case: &CaseResult) -> String {
    let mut words = Vec::new();
    // Only between two GMSs is the party more than `GMS`.
    words.extend((finding.party != "GMS").then(|| format!("{}:", finding.party)));
    if let Some(exchange) = finding.exchange.and_then(|number| case.exchange(number)) {
        let status = exchange.status().filter(|_| exchange.ours);
        let status = status.map(|status| format!(" {status}")).unwrap_or_default();
        words.push(format!("{} {}{status},", exchange.role, exchange.request.method));
    }
    words.push(finding.symptom.kind());
    words.join(" ")
}
