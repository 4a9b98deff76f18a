//! What a run found out. This is `results.json`, and every report is made from it.
//!
//! Stored results must open in every later release: add only fields that have a default, and
//! raise [`FORMAT`] with a migration for anything else.

mod answerer;
mod bodies;
mod case;
mod catalogue;
mod clause;
mod echoes;
mod exchange;
mod failure;
mod gap;
mod hop;
mod known;
mod outcome;
mod problem;
mod procedure;
mod requirement;
mod secrets;
mod shared;
mod standing;
mod statement;
mod symptom;

use std::collections::BTreeMap;
use std::fmt;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub use answerer::{Answerer, Sign};
pub use bodies::LargeBodies;
pub use case::{CaseResult, Condition, Documents, Doubted, Finding, Purpose, Severity, Verdict};
pub use catalogue::{OwnFile, UsedCatalogue};
pub use clause::{clause_order, is_within};
pub use exchange::{Exchange, Frames, Message, Phase, Protocol, Request, Response};
pub use failure::{Failure, TlsFailure};
pub use gap::Gap;
pub use hop::Hop;
pub use known::{Baseline, KnownFailure, KnownState, Sighting};
pub use outcome::{Mismatch, Outcome, SiteRules};
pub use problem::Problem;
pub use procedure::{ProcedureResult, ProcedureStanding};
pub use requirement::{Evidence, Level, Requirement};
pub use secrets::{REDACTED, Secrets};
pub use shared::{SharedText, TextPool};
pub use standing::Standing;
pub use statement::{Statement, Treatment};
pub use symptom::{Lack, Symptom};

pub use crate::protocol::role::Role;

use crate::input::Text;
use crate::learnt::Facts;
use crate::protocol::edition::Edition;
use crate::protocol::scope::Scope;

pub const FORMAT: u32 = 1;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Results {
    pub format: u32,
    pub suite_version: String,
    /// The commit of the suite, with `-dirty` after it if the program differed from it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub suite_commit: Option<String>,
    /// SHA-256 of the requirements, cases and fixtures that the run used.
    pub catalogue_digest: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub catalogue: Option<UsedCatalogue>,
    pub edition: Edition,
    /// RFC 3339, in UTC.
    pub started: String,
    pub duration_ms: u64,
    pub outcome: Outcome,
    /// Why the outcome is `mismatch`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub mismatch: Option<Mismatch>,
    /// What the outcome is about.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub scope: Option<Extent>,
    #[serde(default)]
    pub problems: Vec<Problem>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub procedures: Vec<ProcedureResult>,
    /// Why the run cannot show full conformance, whatever its verdicts.
    #[serde(default)]
    pub gaps: Vec<Gap>,
    /// The same in words.
    pub partial_because: Vec<String>,
    /// What else a reader must know, such as that TLS verification was skipped.
    pub notes: Vec<String>,
    /// Why the run ended early.
    pub stopped: Option<Stop>,
    /// The GMS under test; for `interop`, the two of them.
    pub subjects: Vec<Subject>,
    pub call: Call,
    pub requirements: Vec<Requirement>,
    /// What binds a GMS in this scope. `results.json` has each with the result that follows from the cases.
    #[serde(default, skip_serializing)]
    pub statements: Vec<Statement>,
    pub cases: Vec<CaseResult>,
    /// What the mock partners received that belongs to no case.
    pub strays: Vec<Exchange>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub known_failures: Vec<KnownFailure>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub baseline: Option<Baseline>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Extent {
    #[serde(default)]
    pub name: Scope,
    /// The specification and its version.
    pub text: String,
    pub subclauses: Vec<String>,
    /// The GMS's release, if that is older than the text.
    pub release: Option<u8>,
}

/// One GMS under test.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Subject {
    /// Its name in exchanges and findings: `GMS`, or `GMS A` and `GMS B`.
    pub party: String,
    pub product: Product,
    /// Whether it is the built-in reference GMS rather than a vendor's.
    pub reference: bool,
    /// The implementation conformance statement: each capability, and whether it is claimed.
    pub ics: BTreeMap<String, bool>,
    /// Its profile, without secrets.
    pub profile: serde_json::Value,
    /// What the run learnt about it and the network around it.
    #[serde(default)]
    pub learnt: Facts,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Product {
    /// Who makes the GMS.
    #[serde(default)]
    pub vendor: Text,
    /// The product's name.
    pub name: Text,
    /// The version or build under test.
    #[serde(default)]
    pub version: Text,
}

/// How the run was asked for.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Call {
    /// The command line that, with a case id added, runs that case again.
    pub again: String,
    pub filters: Vec<String>,
    pub strict: bool,
    pub jobs: usize,
    pub repeat: usize,
    /// The seed of the lawful forms. Without one, all went out in the plain form.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub vary: Option<u64>,
    /// The filters of `--skip`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub skip: Vec<String>,
    /// The paths of `--cases`, as they were given.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub own_cases: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rate: Option<f64>,
    /// The edition, if `--edition` gave it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub edition: Option<Edition>,
    /// Whether the job fails if the run checks less than conformance takes.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub requires_conformant: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Stop {
    pub cause: String,
    /// The last requests that were sent before it, oldest first.
    pub last_requests: Vec<String>,
}

impl Results {
    /// The version and the commit of the suite, as in `0.2.0 (commit 0123456789ab)`.
    pub fn suite(&self) -> String {
        crate::version::in_words(&self.suite_version, self.suite_commit.as_deref())
    }

    pub fn count(&self, verdict: Verdict) -> usize {
        self.cases.iter().filter(|case| case.verdict == verdict).count()
    }

    pub fn requirement(&self, id: &str) -> Option<&Requirement> {
        self.requirements.iter().find(|requirement| requirement.id == id)
    }

    pub fn problem_of(&self, finding: &Finding) -> Option<&Problem> {
        self.problems.get(finding.problem?.checked_sub(1)?)
    }

    pub fn blocker_of(&self, case: &CaseResult) -> Option<&Problem> {
        let problems = if case.verdict == Verdict::Inconclusive { &self.problems[..] } else { &[] };
        problems.iter().find(|problem| problem.blocks.contains(&case.id))
    }

    /// Whether the run had every case of its scope, whatever became of them.
    pub fn is_whole(&self) -> bool {
        !self.gaps.iter().any(|gap| matches!(gap, Gap::Selection { .. }))
    }

    /// The exit code of the run. A site's own requirements count too.
    pub fn exit_code(&self) -> u8 {
        if self.count(Verdict::Fail) > 0 {
            1
        } else if self.outcome == Outcome::Inconclusive || self.count(Verdict::Inconclusive) > 0 {
            3
        } else {
            0
        }
    }
}

impl fmt::Display for Product {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = [&*self.vendor, &*self.name, &*self.version];
        f.write_str(
            &parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" "),
        )
    }
}
