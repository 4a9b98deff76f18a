//! What a GMS's local policy accepts, where TS 24.481 sets no bound.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The most that the GMS's policy accepts. Cases and forms stay inside. Every key is optional.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Limits {
    /// The most characters in a group ID.
    pub id_length: Option<usize>,
    /// The most characters in a text, such as a display name. They are counted as UTF-8 bytes.
    pub text_length: Option<usize>,
    /// The most bytes in a request's body.
    pub document_size: Option<usize>,
    /// The most members of a group.
    pub members: Option<usize>,
    /// The most constituents of a temporary group.
    pub constituents: Option<usize>,
}

/// A key of `gms.limits`.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize, JsonSchema,
)]
#[serde(rename_all = "snake_case")]
pub enum Limit {
    IdLength,
    TextLength,
    DocumentSize,
    Members,
    Constituents,
}

impl Limit {
    pub const ALL: [Self; 5] =
        [Self::Constituents, Self::Members, Self::TextLength, Self::IdLength, Self::DocumentSize];

    /// What it counts, in the plural.
    pub fn unit(self) -> &'static str {
        match self {
            Self::IdLength => "characters in a group ID",
            Self::TextLength => "characters in a text",
            Self::DocumentSize => "bytes in a body",
            Self::Members => "members",
            Self::Constituents => "constituents",
        }
    }

    pub fn key(self) -> &'static str {
        match self {
            Self::IdLength => "gms.limits.id_length",
            Self::TextLength => "gms.limits.text_length",
            Self::DocumentSize => "gms.limits.document_size",
            Self::Members => "gms.limits.members",
            Self::Constituents => "gms.limits.constituents",
        }
    }
}

impl Limits {
    /// The most that the profile declares.
    pub fn of(&self, limit: Limit) -> Option<usize> {
        match limit {
            Limit::IdLength => self.id_length,
            Limit::TextLength => self.text_length,
            Limit::DocumentSize => self.document_size,
            Limit::Members => self.members,
            Limit::Constituents => self.constituents,
        }
    }

    pub fn declared(&self) -> impl Iterator<Item = (Limit, usize)> {
        Limit::ALL.into_iter().filter_map(|limit| Some((limit, self.of(limit)?)))
    }
}
