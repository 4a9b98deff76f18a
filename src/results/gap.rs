//! Why a run cannot show full conformance, whatever its verdicts.

use std::fmt;

use serde::{Deserialize, Serialize};

/// How many requirements a sentence names. The gap itself has all of them.
const MOST_NAMED: usize = 5;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Gap {
    /// The run had only some of the cases, or none of the catalogue's.
    Selection {
        how: String,
    },
    /// The GMS does not claim these mandatory capabilities.
    Unclaimed {
        party: String,
        capabilities: Vec<String>,
    },
    /// The profile declares a media type that the edition does not have.
    MediaType {
        party: String,
        declared: String,
    },
    Skipped {
        cases: usize,
    },
    /// These requirements apply and can fail, but no case has checked them.
    Unchecked {
        requirements: Vec<String>,
    },
    /// The profile lacks the keys with which payloads are verified, opened or signed.
    NoKeys {
        has_kms: bool,
    },
    /// The results are of a packet capture.
    Capture,
    /// An earlier release has stored only these words.
    Other {
        words: String,
    },
}

impl fmt::Display for Gap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Selection { how: words } | Self::Other { words } => f.write_str(words),
            Self::Unclaimed { party, capabilities } => {
                write!(f, "the {party} does not claim {}", capabilities.join(", "))
            }
            Self::MediaType { party, declared } => {
                write!(f, "the {party} uses {declared} in place of the GMOP media type")
            }
            Self::Capture => f.write_str("a capture shows only what was sent, and has no controls"),
            Self::Skipped { cases: 1 } => f.write_str("1 case was skipped"),
            Self::Skipped { cases } => write!(f, "{cases} cases were skipped"),
            Self::Unchecked { requirements } => {
                let (named, others) = requirements.split_at(requirements.len().min(MOST_NAMED));
                write!(f, "no case checked {}", named.join(", "))?;
                if others.is_empty() { Ok(()) } else { write!(f, " and {} more", others.len()) }
            }
            Self::NoKeys { has_kms: false } => f.write_str(
                "keys and signatures were not verified: add `kms` to the profile (`keys init` helps)",
            ),
            Self::NoKeys { has_kms: true } => {
                f.write_str("not all keys could be opened or signed: add `kms.test` to the profile")
            }
        }
    }
}
