//! The result of one case.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::exchange::Exchange;
use super::hop::Hop;
use super::shared::TextPool;
use super::symptom::{Lack, Symptom};
use crate::protocol::procedure::Procedure;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct CaseResult {
    pub id: String,
    pub clause: String,
    pub verdict: Verdict,
    pub purpose: Purpose,
    /// Whether it is one of the user's own cases.
    pub own: bool,
    /// Why the case did not run, or did not run to its end.
    pub reason: Option<String>,
    /// For an inconclusive case, what does not hold.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub doubt: Option<Doubted>,
    /// Whether the case has no result because the run was stopped.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub stopped: bool,
    /// For a case that ran twice, why its first try was inconclusive. The rest is from the second.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub first_try: Option<String>,
    /// The lawful forms that changed one of its messages, each with the procedures of those.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub forms: BTreeMap<String, BTreeSet<Procedure>>,
    pub duration_ms: u64,
    /// The requirements that the case has checks for.
    pub covers: BTreeSet<String>,
    /// The requirements for which at least one check was made, whatever it found.
    pub checked: BTreeSet<String>,
    /// The requirements whose condition the GMS lawfully did not meet in this case.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub not_arisen: BTreeSet<String>,
    pub findings: Vec<Finding>,
    pub exchanges: Vec<Exchange>,
    /// What clean-up could not undo. This has no bearing on the verdict.
    pub left_behind: Vec<String>,
    /// With `--repeat`, the verdict of each round. The rest is from the worst round.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub rounds: Vec<Verdict>,
}

/// Verdicts are ordered from harmless to grave.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    NotApplicable,
    Pass,
    Skipped,
    Inconclusive,
    Fail,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Doubted {
    pub condition: Condition,
    /// The number of the exchange that shows it.
    pub exchange: Option<usize>,
    /// Whether the network or the load may be the cause.
    pub network: bool,
    /// What a precondition found, if that has stopped the case.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lack: Option<Lack>,
}

/// What a pass and a fail both rest on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Condition {
    /// The answer is the GMS's own.
    OwnAnswer,
    /// The groups, the routes and the mocks were as the case says.
    Premise,
    /// A request of the same kind as the refused one succeeded.
    Control,
    /// A check saw something.
    Observation,
}

/// A test purpose, in the manner of the 3GPP test specifications.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Purpose {
    pub with: String,
    pub when: String,
    pub then: String,
}

/// A check that did not hold.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Finding {
    pub requirement: String,
    pub severity: Severity,
    /// The GMS that broke the requirement: the `party` of one of the subjects.
    pub party: String,
    pub expected: String,
    pub found: String,
    #[serde(default)]
    pub symptom: Symptom,
    /// The number of the exchange that shows it.
    pub exchange: Option<usize>,
    /// For a comparison of documents, both in one layout, so that they can be compared by line.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub documents: Option<Documents>,
    /// The lawful form that is to blame: the case passes without it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub form: Option<String>,
    /// Something on the way that may be to blame, if the record shows it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub hop: Option<Hop>,
    /// The number of the problem that it is part of.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub problem: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Documents {
    pub expected: String,
    pub found: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Severity {
    Warning,
    Fail,
}

impl Finding {
    /// Whether a reader would learn nothing new from the other one, as at a group's second URI.
    pub fn repeats(&self, other: &Self) -> bool {
        (&self.requirement, &self.expected, &self.found)
            == (&other.requirement, &other.expected, &other.found)
    }
}

impl CaseResult {
    pub fn findings_of(&self, severity: Severity) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(move |finding| finding.severity == severity)
    }

    /// Makes it take less memory, and changes nothing else.
    pub fn compact(&mut self, pool: &mut TextPool) {
        self.exchanges.shrink_to_fit();
        for exchange in &mut self.exchanges {
            let response = exchange.response.as_mut().map(|response| &mut response.message);
            for message in [&mut exchange.request.message].into_iter().chain(response) {
                message.headers.shrink_to_fit();
                let fields = message.headers.iter_mut().flat_map(|(name, value)| [name, value]);
                fields.chain([&mut message.body]).for_each(|text| pool.share(text));
            }
        }
    }

    pub fn bears_on(&self, requirement: &str) -> bool {
        self.covers.contains(requirement)
            || self.checked.contains(requirement)
            || self.findings.iter().any(|finding| finding.requirement == requirement)
    }

    pub fn exchange(&self, number: usize) -> Option<&Exchange> {
        self.exchanges.iter().find(|exchange| exchange.number == number)
    }

    /// For an inconclusive case, the exchange that shows why, or else the last before clean-up.
    pub fn stumbling_exchange(&self) -> Option<usize> {
        let last = || self.exchanges.iter().rfind(|it| it.is_of_a_step());
        let named = self.doubt.as_ref().and_then(|it| it.exchange);
        named.or_else(|| Some(last()?.number)).filter(|_| self.verdict == Verdict::Inconclusive)
    }

    /// The exchanges that explain the verdict.
    pub fn telling_exchanges(&self) -> Vec<usize> {
        self.findings.iter().filter_map(|it| it.exchange).chain(self.stumbling_exchange()).collect()
    }

    /// Whether the rounds of `--repeat` disagreed.
    pub fn is_unsteady(&self) -> bool {
        self.rounds.iter().any(|verdict| *verdict != self.verdict)
    }
}

impl Verdict {
    pub const ALL: [Self; 5] =
        [Self::Pass, Self::Fail, Self::Inconclusive, Self::Skipped, Self::NotApplicable];
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// Says that the condition does not hold.
impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::OwnAnswer => "the answer may not be the GMS's own",
            Self::Premise => "a premise did not hold",
            Self::Control => "the control did not hold",
            Self::Observation => "a check saw nothing",
        })
    }
}

impl fmt::Display for Purpose {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "With {}, when {}, then {}.", self.with, self.when, self.then)
    }
}
