//! The steps about what partners answer and receive over HTTP.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize, Serializer};

use super::{Body, Check};
use crate::input::{OneOrMany, Period, Short, ShortOr, Text, is_default};
use crate::protocol::partner_request::Kind;

/// How the partner answers each kind of request. The answers in a list are given in turn, for each
/// group apart, and the last one stays.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct PartnerStep {
    pub group: OneOrMany<String>,
    pub check: Option<OneOrMany<ShortOr<Answer>>>,
    pub notification: Option<OneOrMany<ShortOr<Answer>>>,
    pub delete: Option<OneOrMany<ShortOr<Answer>>>,
    pub read: Option<OneOrMany<ShortOr<Answer>>>,
    pub write: Option<OneOrMany<ShortOr<Answer>>>,
}

impl PartnerStep {
    pub fn answers(&self) -> impl Iterator<Item = (Kind, &[ShortOr<Answer>])> {
        [
            (Kind::Check, &self.check),
            (Kind::Notification, &self.notification),
            (Kind::Delete, &self.delete),
            (Kind::Read, &self.read),
            (Kind::Write, &self.write),
        ]
        .into_iter()
        .filter_map(|(kind, turns)| Some((kind, turns.as_deref()?)))
    }
}

/// How a partner answers. The short form is the value of `status`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Answer {
    #[serde(default)]
    pub status: AnswerStatus,
    /// More is used for a slow GMS, but at most half of its peer_timeout.
    pub delay: Option<Period>,
    /// A 1xx that goes ahead of the answer, over HTTP/1.1.
    pub interim: Option<InterimStatus>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub headers: IndexMap<String, Text>,
    pub body: Option<ShortOr<Body>>,
    pub media_type: Option<Text>,
}

impl Short for Answer {
    const KEY: Option<&str> = Some("status");

    fn from_short(text: &str) -> Result<Self, String> {
        Ok(Self { status: Text(text.to_owned()).try_into()?, ..Self::default() })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(try_from = "Text")]
pub struct InterimStatus(#[schemars(with = "u16")] pub http::StatusCode);

impl TryFrom<Text> for InterimStatus {
    type Error = String;

    fn try_from(text: Text) -> Result<Self, String> {
        let status = text.parse::<http::StatusCode>().ok();
        let status = status.filter(|code| code.is_informational() && code.as_u16() != 101);
        status.map(Self).ok_or_else(|| {
            format!("`{}` is no interim answer; write 100, or a status from 102 to 199", &*text)
        })
    }
}

impl Serialize for InterimStatus {
    fn serialize<S: Serializer>(&self, target: S) -> Result<S::Ok, S::Error> {
        target.serialize_u16(self.0.as_u16())
    }
}

/// A status code, `silence`, `close`, or `usual`: accept, or in an interop scenario pass on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(try_from = "Text")]
pub enum AnswerStatus {
    #[default]
    Usual,
    Code(#[schemars(with = "u16")] http::StatusCode),
    Silence,
    Close,
}

impl TryFrom<Text> for AnswerStatus {
    type Error = String;

    fn try_from(text: Text) -> Result<Self, String> {
        match &*text {
            "usual" => Ok(Self::Usual),
            "silence" => Ok(Self::Silence),
            "close" => Ok(Self::Close),
            code => (code.parse::<http::StatusCode>().ok())
                .filter(|code| (200..600).contains(&code.as_u16()))
                .map(Self::Code)
                .ok_or_else(|| format!("`{code}` is no answer; write a status from 200 to 599, silence, close or usual")),
        }
    }
}

impl Serialize for AnswerStatus {
    fn serialize<S: Serializer>(&self, target: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Usual => target.serialize_str("usual"),
            Self::Silence => target.serialize_str("silence"),
            Self::Close => target.serialize_str("close"),
            Self::Code(code) => target.serialize_u16(code.as_u16()),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct PartnerSaw {
    /// The counts hold for each of these groups.
    pub group: OneOrMany<String>,
    pub checks: Option<Count>,
    pub notifications: Option<Count>,
    pub deletes: Option<Count>,
    pub reads: Option<Count>,
    pub writes: Option<Count>,
    /// Without a requirement, a wrong count makes the case inconclusive.
    pub proves: Option<String>,
}

impl PartnerSaw {
    pub fn counts(&self) -> impl Iterator<Item = (Kind, Count)> {
        [
            (Kind::Check, self.checks),
            (Kind::Notification, self.notifications),
            (Kind::Delete, self.deletes),
            (Kind::Read, self.reads),
            (Kind::Write, self.writes),
        ]
        .into_iter()
        .filter_map(|(kind, count)| Some((kind, count?)))
    }
}

/// A number, or `some` for at least one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(try_from = "Text")]
pub enum Count {
    Exactly(usize),
    Some,
}

impl TryFrom<Text> for Count {
    type Error = String;

    fn try_from(text: Text) -> Result<Self, String> {
        match &*text {
            "some" => Ok(Self::Some),
            number => number
                .parse()
                .map(Self::Exactly)
                .map_err(|_| format!("`{number}` is no count; write a number or some")),
        }
    }
}

impl Serialize for Count {
    fn serialize<S: Serializer>(&self, target: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Some => target.serialize_str("some"),
            Self::Exactly(count) => count.serialize(target),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct PartnerGot {
    /// While each request is judged, `group` is the one that it is for.
    pub group: OneOrMany<String>,
    pub request: Kind,
    /// Checks on the request.
    #[serde(default, skip_serializing_if = "is_default")]
    pub expect: Vec<Check>,
    /// In an interop scenario, checks on the other GMS's answer.
    #[serde(default, skip_serializing_if = "is_default")]
    pub answered: Vec<Check>,
    /// A name under which later steps see the last of these exchanges.
    pub save: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Order {
    /// Every request of this kind was answered...
    pub first: Kind,
    /// ...before any of these began.
    pub then: Event,
    pub proves: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Event {
    Check,
    Notification,
    Delete,
    /// The GMS's response to the last request.
    Response,
}
