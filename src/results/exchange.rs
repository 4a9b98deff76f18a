//! A recorded request and its response.

use std::fmt;
use std::time::{Duration, SystemTime};

use http::HeaderMap;
use serde::{Deserialize, Serialize};

use super::failure::Failure;
use super::shared::SharedText;
use crate::input::is_default;
use crate::protocol::names::GROUPS_AUID;
use crate::protocol::procedure::{Procedure, RequestKind};
use crate::protocol::role::Role;
use crate::protocol::{xcap, xml};

/// `from`, `to`, `label` and `error` are words for people. Code decides on the other fields.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Exchange {
    /// Counts from 1 within a case, in the order in which the requests began.
    pub number: usize,
    pub protocol: Protocol,
    pub phase: Phase,
    /// The party that sent the request, such as `owner`, `GMS` or `partner sp2`.
    pub from: String,
    pub to: String,
    /// Who sent the request.
    #[serde(default)]
    pub role: Role,
    /// Whether the suite sent the request.
    pub ours: bool,
    /// What the request is for, such as `regroup check`.
    pub label: String,
    #[serde(default)]
    pub procedure: Procedure,
    /// Whether a partner was scripted to keep the GMS waiting meanwhile.
    #[serde(default, skip_serializing_if = "is_default")]
    pub held_up: bool,
    /// Whether a SIP proxy stands between the partner and the GMS.
    #[serde(default, skip_serializing_if = "is_default")]
    pub through_proxy: bool,
    /// When the request began, by the clock of the suite's machine: RFC 3339, in UTC.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub time: Option<String>,
    /// Microseconds from the start of the run.
    pub started_us: u64,
    pub duration_us: u64,
    /// Where it is in a packet capture.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub frames: Option<Frames>,
    pub request: Request,
    /// The status of each 1xx that came ahead of the response. Those of a GMS over HTTP are
    /// missing, since reqwest does not tell of them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub interim: Vec<u16>,
    pub response: Option<Response>,
    /// Why there is no response.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub failure: Option<Failure>,
    /// The same in words.
    pub error: Option<String>,
}

/// The numbers of the frames in which Wireshark shows a request, and its end.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Frames {
    pub request: u64,
    pub response: Option<u64>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Protocol {
    #[default]
    Http,
    Sip,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Phase {
    #[default]
    SetUp,
    Test,
    /// Reading state back.
    Observation,
    Control,
    /// Finding out whether a refusal is the GMS's own, and was not for a bad token.
    Vouching,
    CleanUp,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Request {
    pub method: String,
    pub uri: String,
    #[serde(flatten)]
    pub message: Message,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Response {
    pub status: u16,
    #[serde(flatten)]
    pub message: Message,
}

/// The header fields and the body of a request or response.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Message {
    pub headers: Vec<(SharedText, SharedText)>,
    pub body: SharedText,
    /// How many bytes of a long body were left out of the results.
    #[serde(default, skip_serializing_if = "is_default")]
    pub omitted_bytes: usize,
    /// Why the body could not be decoded. It is then shown with replacement characters.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub undecodable: Option<String>,
    /// The names and values of the fields of each key transport payload in the body. No key is one.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub payloads: Vec<Vec<(String, String)>>,
}

impl Message {
    pub fn of_http(headers: &HeaderMap, body: &[u8]) -> Self {
        let text = |bytes: &[u8]| SharedText::from(String::from_utf8_lossy(bytes));
        let headers =
            headers.iter().map(|(name, value)| (name.as_str().into(), text(value.as_bytes())));
        let mut message = Self { headers: headers.collect(), ..Self::default() };
        match xml::decode(body, message.header("content-type")) {
            Ok(decoded) => message.body = decoded.into(),
            Err(error) => {
                (message.body, message.undecodable) = (text(body), Some(error.to_string()))
            }
        }
        message
    }

    /// The values of every header field of this name.
    pub fn headers_named<'a>(&'a self, name: &str) -> impl Iterator<Item = &'a str> {
        self.headers
            .iter()
            .filter(move |(key, _)| key.eq_ignore_ascii_case(name))
            .map(|(_, value)| value.as_str())
    }

    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers_named(name).next()
    }
}

impl Response {
    pub fn of_http(response: &http::Response<bytes::Bytes>) -> Self {
        let message = Message::of_http(response.headers(), response.body());
        Self { status: response.status().as_u16(), message }
    }
}

impl Exchange {
    /// Sets its clock time from the moment at which `started_us` was 0.
    pub fn set_time(&mut self, start_of_run: SystemTime) {
        // RFC 3339 ends with the year 9999.
        let end = SystemTime::UNIX_EPOCH + Duration::from_secs(253_402_300_800);
        let moment = start_of_run.checked_add(Duration::from_micros(self.started_us));
        let moment = moment.filter(|moment| (SystemTime::UNIX_EPOCH..end).contains(moment));
        self.time = moment.map(|moment| humantime::format_rfc3339_millis(moment).to_string());
    }

    /// Records why there is no response.
    pub fn fail(&mut self, failure: Failure, words: String) {
        (self.failure, self.error) = (Some(failure), Some(words));
    }

    pub fn status(&self) -> Option<u16> {
        self.response.as_ref().map(|response| response.status)
    }

    pub fn succeeded(&self) -> bool {
        matches!(self.status(), Some(200..=299))
    }

    pub fn kind(&self) -> RequestKind {
        RequestKind::new(&self.request.method, &self.request.uri, self.procedure)
    }

    /// The URI of the request below the XCAP root, if it is about group documents.
    pub fn relative_uri(&self) -> Option<&str> {
        let uri = &self.request.uri;
        Some(&uri[uri.find(&format!("{GROUPS_AUID}/"))?..])
    }

    /// The group document, and the node in it, that the request addresses.
    pub fn target(&self) -> Option<xcap::Target> {
        xcap::Target::parse(self.relative_uri()?)
    }

    /// Where the `Location` of the response points.
    pub fn location(&self) -> Option<url::Url> {
        let location = self.response.as_ref()?.message.header("location")?;
        url::Url::parse(&self.request.uri).ok()?.join(location).ok()
    }

    pub fn ended_us(&self) -> u64 {
        self.started_us.saturating_add(self.duration_us)
    }

    /// The status, or why there is none.
    pub fn outcome(&self) -> String {
        match self.status() {
            Some(status) => status.to_string(),
            None => self.error.clone().unwrap_or_else(|| "no answer".into()),
        }
    }
}

impl fmt::Display for Frames {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.response {
            Some(response) => write!(f, "frames {} and {response}", self.request),
            None => write!(f, "frame {}", self.request),
        }
    }
}

impl fmt::Display for Phase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

#[cfg(test)]
impl Exchange {
    /// A request under test from the owner, and its answer. With a `sip:` URI it is a partner's.
    pub fn example(method: &str, uri: &str, status: u16) -> Self {
        let (protocol, role) = match uri.starts_with("sip:") {
            true => (Protocol::Sip, Role::Partner),
            false => (Protocol::Http, Role::Owner),
        };
        Self {
            protocol,
            phase: Phase::Test,
            from: role.to_string(),
            to: "GMS".into(),
            role,
            ours: true,
            label: method.into(),
            procedure: Procedure::of_method(method),
            request: Request { method: method.into(), uri: uri.into(), ..Request::default() },
            response: Some(Response { status, message: Message::default() }),
            ..Self::default()
        }
    }
}
