//! HTTP exchanges in HAR 1.2, which browsers and proxies import. Each case is a page.

use std::io::{self, Write};
use std::time::SystemTime;

use serde_json::{Value, json};
use url::Url;

use crate::report::text::counted;
use crate::results::{CaseResult, Exchange, Message, Protocol, Results};

/// The results have neither the version of HTTP nor the sizes on the wire.
const UNKNOWN_VERSION: &str = "unknown";
const UNKNOWN_SIZE: i8 = -1;

pub struct Archive<'a> {
    results: &'a Results,
    cases: &'a [&'a CaseResult],
    /// In the order of their start, each with the id of its case.
    http: Vec<(Option<&'a str>, &'a Exchange)>,
    /// How many exchanges are left out, since HAR cannot hold SIP.
    sip: usize,
}

impl<'a> Archive<'a> {
    pub fn of(results: &'a Results, cases: &'a [&'a CaseResult], with_strays: bool) -> Self {
        let of_cases = cases
            .iter()
            .flat_map(|case| case.exchanges.iter().map(|exchange| (Some(&*case.id), exchange)));
        let strays = results.strays.iter().filter(|_| with_strays).map(|stray| (None, stray));
        let (mut http, sip): (Vec<_>, Vec<_>) =
            of_cases.chain(strays).partition(|(_, exchange)| exchange.protocol == Protocol::Http);
        http.sort_by_key(|(_, exchange)| exchange.started_us);
        Self { results, cases, http, sip: sip.len() }
    }

    pub fn summary(&self) -> String {
        let (http, cases) =
            (counted(self.http.len(), "HTTP exchange"), counted(self.cases.len(), "case"));
        match self.sip {
            0 => format!("{http} of {cases}"),
            sip => {
                format!("{http} of {cases}; HAR has no place for {}", counted(sip, "SIP exchange"))
            }
        }
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let pages = self.cases.iter().filter_map(|case| {
            Some(json!({
                "startedDateTime": self.time_of(case.exchanges.first()?),
                "id": case.id,
                "title": format!("{}: {}", case.id, case.verdict),
                "pageTimings": {},
            }))
        });
        let entries = self.http.iter().map(|(case, exchange)| self.entry(*case, exchange));
        let log = json!({
            "version": "1.2",
            "creator": { "name": "gms-conformance", "version": self.results.suite_version },
            "comment": format!("{}. Secrets are redacted, and bodies are decoded.", self.summary()),
            "pages": pages.collect::<Value>(),
            "entries": entries.collect::<Value>(),
        });
        writeln!(out, "{{\"log\":{log}}}")
    }

    /// An earlier release has no clock times, but the start of the run to the second.
    fn time_of(&self, exchange: &Exchange) -> Option<String> {
        exchange.time.clone().or_else(|| {
            let start = humantime::parse_rfc3339(&self.results.started);
            let mut timed = Exchange { started_us: exchange.started_us, ..Exchange::default() };
            timed.set_time(start.unwrap_or(SystemTime::UNIX_EPOCH));
            timed.time
        })
    }

    fn entry(&self, case: Option<&str>, exchange: &Exchange) -> Value {
        let Exchange { number, phase, from, to, label, .. } = exchange;
        let milliseconds = exchange.duration_us as f64 / 1000.0;
        let mut entry = json!({
            "startedDateTime": self.time_of(exchange),
            "time": milliseconds,
            "request": self.request(exchange),
            "response": response(exchange),
            "cache": {},
            "timings": { "send": 0, "wait": milliseconds, "receive": 0 },
            "comment": format!("{number}. {phase}, {from} -> {to}: {label}"),
        });
        if let Some(case) = case {
            entry["pageref"] = case.into();
        }
        entry
    }

    fn request(&self, exchange: &Exchange) -> Value {
        let (url, message) = (self.url_of(exchange), &exchange.request.message);
        let parsed = Url::parse(&url).ok();
        let mut request = json!({
            "method": exchange.request.method,
            "url": url,
            "httpVersion": UNKNOWN_VERSION,
            "cookies": [],
            "headers": pairs(message.headers.iter().cloned()),
            "queryString": pairs(parsed.iter().flat_map(|url| url.query_pairs().into_owned())),
            "headersSize": UNKNOWN_SIZE,
            "bodySize": UNKNOWN_SIZE,
        });
        if !message.body.is_empty() {
            request["postData"] = body(message);
        }
        request
    }

    /// A mock partner has recorded only the path. The profile has its scheme.
    fn url_of(&self, exchange: &Exchange) -> String {
        let request = &exchange.request;
        if !request.uri.starts_with('/') {
            return request.uri.clone();
        }
        let host = request.message.header("host").unwrap_or("unknown.invalid");
        let subjects = self.results.subjects.iter();
        let partners =
            subjects.filter_map(|subject| subject.profile["partners"].as_array()).flatten();
        let mut roots =
            partners.filter_map(|partner| Url::parse(partner["xcap_root"].as_str()?).ok());
        let root = roots.find(|root| root.authority().eq_ignore_ascii_case(host));
        format!("{}://{host}{}", root.as_ref().map_or("http", Url::scheme), request.uri)
    }
}

/// As in browsers, a request without an answer has the status 0.
fn response(exchange: &Exchange) -> Value {
    let (nothing, status) = (Message::default(), exchange.status().unwrap_or(0));
    let message = exchange.response.as_ref().map_or(&nothing, |response| &response.message);
    let phrase = http::StatusCode::from_u16(status).ok().and_then(|code| code.canonical_reason());
    let interim = exchange.interim.iter().map(|status| format!("{status} came first"));
    let mut content = body(message);
    content["size"] = message.body.len().saturating_add(message.omitted_bytes).into();
    json!({
        "status": status,
        "statusText": phrase.unwrap_or_default(),
        "httpVersion": UNKNOWN_VERSION,
        "cookies": [],
        "headers": pairs(message.headers.iter().cloned()),
        "content": content,
        "redirectURL": message.header("location").filter(|_| status / 100 == 3).unwrap_or_default(),
        "headersSize": UNKNOWN_SIZE,
        "bodySize": UNKNOWN_SIZE,
        "comment": interim.chain(exchange.error.clone()).collect::<Vec<_>>().join("; "),
    })
}

fn body(message: &Message) -> Value {
    let media_type = message.header("content-type").unwrap_or_default();
    let mut body = json!({ "mimeType": media_type, "text": message.body });
    if message.omitted_bytes > 0 {
        body["comment"] = format!("{} more bytes were not kept", message.omitted_bytes).into();
    }
    body
}

fn pairs<T: serde::Serialize>(pairs: impl Iterator<Item = (T, T)>) -> Value {
    pairs.map(|(name, value)| json!({ "name": name, "value": value })).collect()
}
