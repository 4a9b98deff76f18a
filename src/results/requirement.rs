//! An obligation of the GMS, and how firmly it is known.

use std::collections::HashMap;
use std::fmt;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::case::Severity;
use crate::input::Text;
use crate::protocol::edition::Edition;

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Requirement {
    /// The name that checks give under `proves`.
    pub id: String,
    /// The subclause that the requirement is listed under.
    pub clause: Text,
    /// Where it is written, down to the step.
    pub source: String,
    /// What the GMS must do, in one sentence.
    pub text: String,
    /// A breach of a `should` is only a warning.
    pub level: Level,
    /// What it rests on. A breach fails only with `text`, `schema` or `access`.
    pub evidence: Evidence,
    /// The editions in which it holds.
    pub editions: Vec<Edition>,
    /// Where it is written in editions that `source` is not about.
    #[serde(default, skip_serializing_if = "HashMap::is_empty")]
    pub sources: HashMap<Edition, String>,
    /// The editions whose text, as far as it is known, does not say it. There it is second-hand.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub unconfirmed: Vec<Edition>,
    /// The first 3GPP release that it binds.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub since: Option<u8>,
    /// Where the text is open to several readings, the one that is taken.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reading: Option<String>,
    /// Why no case can observe it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unobservable: Option<String>,
    /// Whether it is a site's own, and no part of the specification. The loader sets it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    #[schemars(skip)]
    pub own: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Level {
    Shall,
    Should,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Evidence {
    /// The text of the specification.
    Text,
    /// An XML schema of the specification.
    Schema,
    /// A breach gives access to a party that the profile says has none.
    Access,
    /// Another version's text, or other people's notes or implementations.
    SecondHand,
    /// An informative annex or a NOTE.
    Informative,
    /// One normative text says it, and another says otherwise.
    Disputed,
    /// The text is silent; this is what a user would expect.
    Silence,
}

impl Requirement {
    /// The requirement with the source and the evidence that it has in an edition.
    pub fn in_edition(&self, edition: Edition) -> Option<Self> {
        let mut own = self.editions.contains(&edition).then(|| self.clone())?;
        if let Some(source) = std::mem::take(&mut own.sources).remove(&edition) {
            own.source = source;
        }
        if std::mem::take(&mut own.unconfirmed).contains(&edition) {
            own.evidence = Evidence::SecondHand;
        }
        Some(own)
    }

    pub fn binds(&self, release: u8) -> bool {
        self.since.is_none_or(|first| first <= release)
    }

    /// What a breach amounts to. Only solid ground fails a GMS.
    pub fn severity(&self) -> Severity {
        match (self.level, self.evidence) {
            (Level::Shall, Evidence::Text | Evidence::Schema | Evidence::Access) => Severity::Fail,
            _ => Severity::Warning,
        }
    }
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

impl fmt::Display for Evidence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}
