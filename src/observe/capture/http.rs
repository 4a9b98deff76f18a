//! Makes requests and responses of what tshark has read, and pairs them on one connection.

use std::collections::{HashMap, VecDeque};
use std::net::SocketAddr;

use super::pdml::{Frame, Parts};
use super::traffic::{Answer, Hop, Moment};
use crate::protocol::gmop::Operation;
use crate::protocol::limits::BODY_BYTES;
use crate::protocol::names::GROUPS_AUID;
use crate::protocol::{coding, xml};
use crate::results::{Message, Request, Response};

// RFC 9113 6.
const DATA: u64 = 0;
const HEADERS: u64 = 1;
const RST_STREAM: u64 = 3;
const CONTINUATION: u64 = 9;
const END_STREAM: u64 = 1;
const END_HEADERS: u64 = 4;

/// Where and when a message was seen.
#[derive(Clone, Copy)]
pub struct Place {
    pub ends: [SocketAddr; 2],
    pub is_tls: bool,
    pub at: Moment,
    pub began_us: u64,
    /// How many bytes its sender had got on this connection.
    pub acknowledged: u64,
}

/// A message that may be about a group is missing, or is not whole.
pub struct Lost;

/// The requests on one connection that wait for their responses.
#[derive(Default)]
pub struct Waiting {
    /// Those of HTTP/1.1, which are answered in order.
    queue: VecDeque<Asked>,
    streams: HashMap<u64, Stream>,
}

struct Asked {
    /// Its index, if it is about a group.
    hop: Option<usize>,
    acknowledged: u64,
}

#[derive(Default)]
struct Stream {
    client: Option<SocketAddr>,
    hop: Option<usize>,
    /// Whether it is known to be about something else.
    is_other: bool,
    request: Coming,
    response: Coming,
}

#[derive(Default)]
struct Coming {
    parts: Parts,
    began_us: Option<u64>,
    is_ending: bool,
}

impl Waiting {
    /// How many bytes the client had got when it sent the oldest open request of HTTP/1.1.
    pub fn acknowledged(&self) -> Option<u64> {
        self.queue.front().map(|asked| asked.acknowledged)
    }

    /// The next response may be to another request than the oldest. HTTP/2 numbers its streams.
    pub fn lose_order(&mut self) {
        self.queue.clear();
    }

    /// The connection has ended. `is_silent` if the server has sent nothing since the oldest request.
    pub fn end(&mut self, at: Moment, is_silent: bool, hops: &mut [Hop]) {
        let queued = self.queue.drain(..).filter(|_| is_silent).map(|asked| asked.hop);
        let unbegun = self.streams.drain().filter(|(_, one)| one.response.began_us.is_none());
        for hop in queued.chain(unbegun.map(|(_, stream)| stream.hop)).flatten() {
            hops[hop].answer = Answer::Never(at);
        }
    }

    pub fn add(&mut self, parts: Parts, place: Place, hops: &mut Vec<Hop>) -> Result<(), Lost> {
        match status_of(&parts) {
            None => {
                let hop = add_request(parts, place, hops);
                let (index, acknowledged) = (*hop.as_ref().unwrap_or(&None), place.acknowledged);
                self.queue.push_back(Asked { hop: index, acknowledged });
                hop.map(drop)
            }
            // After an upgrade, the response comes on stream 1 (RFC 7540 3.2).
            Some(101) => {
                let hop = self.queue.pop_front().ok_or(Lost)?.hop;
                let client = Some(place.ends[1]);
                let stream = Stream { client, hop, is_other: hop.is_none(), ..Stream::default() };
                self.streams.insert(1, stream);
                Ok(())
            }
            Some(100..=199) => Ok(()),
            Some(_) => match self.queue.pop_front().ok_or(Lost)?.hop {
                Some(_) if may_lack_body(&parts) => Err(Lost),
                Some(hop) => add_response(parts, place, &mut hops[hop]),
                None => Ok(()),
            },
        }
    }

    pub fn add_frame(
        &mut self,
        frame: Frame,
        place: Place,
        hops: &mut Vec<Hop>,
    ) -> Result<(), Lost> {
        if frame.kind == RST_STREAM {
            let stream = self.streams.remove(&frame.stream);
            let unbegun = stream.filter(|stream| stream.response.began_us.is_none());
            if let Some(hop) = unbegun.and_then(|stream| stream.hop) {
                hops[hop].answer = Answer::Never(place.at);
            }
            return Ok(());
        } else if ![DATA, HEADERS, CONTINUATION].contains(&frame.kind) {
            return Ok(());
        }
        let id = frame.stream;
        let stream = self.streams.entry(id).or_default();
        let is_request = *stream.client.get_or_insert(place.ends[0]) == place.ends[0];
        let coming = if is_request { &mut stream.request } else { &mut stream.response };
        let Some(parts) = coming.add(frame, place.began_us, stream.is_other) else { return Ok(()) };
        let place = Place { began_us: coming.began_us.unwrap_or(place.began_us), ..place };
        if is_request && parts.field(":method").is_some() {
            stream.hop = add_request(parts, place, hops)?;
            stream.is_other = stream.hop.is_none();
            return Ok(());
        }
        match self.streams.remove(&id) {
            Some(Stream { hop: Some(hop), .. }) => add_response(parts, place, &mut hops[hop]),
            Some(Stream { is_other: true, .. }) => Ok(()),
            _ => Err(Lost),
        }
    }
}

impl Coming {
    /// Returns the message when it is complete.
    fn add(&mut self, frame: Frame, now_us: u64, is_other: bool) -> Option<Parts> {
        if matches!(status_of(&frame.parts), Some(100..=199)) {
            return None;
        }
        self.began_us.get_or_insert(now_us);
        self.parts.fields.extend(frame.parts.fields);
        if frame.is_reassembled {
            self.parts.body.clear();
        }
        let is_other = is_other || self.parts.field(":path").is_some_and(|path| !is_xcap(path));
        if self.parts.body.len() <= if is_other { 1 << 16 } else { BODY_BYTES } {
            self.parts.body.extend(frame.parts.body);
        }
        self.is_ending |= frame.kind != CONTINUATION && frame.flags & END_STREAM != 0;
        let is_complete = self.is_ending && (frame.kind == DATA || frame.flags & END_HEADERS != 0);
        is_complete.then(|| std::mem::take(&mut self.parts))
    }
}

fn status_of(parts: &Parts) -> Option<u16> {
    parts.field(":status")?.parse().ok()
}

/// Whether a response of HTTP/1.1 has a body that tshark has not waited for, or has not given.
fn may_lack_body(parts: &Parts) -> bool {
    let has = |name| parts.field(name).is_some();
    let is_xml = parts.field("content-type").is_some_and(|name| name.contains("xml"));
    parts.body.is_empty()
        && !has("content-length")
        && !matches!(status_of(parts), Some(204 | 304))
        && (has("content-encoding") || is_xml && !has("transfer-encoding"))
}

fn is_xcap(path: &str) -> bool {
    path.contains(GROUPS_AUID)
}

/// Returns the index of the new hop, if the request is about a group.
fn add_request(parts: Parts, place: Place, hops: &mut Vec<Hop>) -> Result<Option<usize>, Lost> {
    let [method, path] = [":method", ":path"].map(|name| parts.field(name).unwrap_or_default());
    let operation = || Operation::intended_by(&String::from_utf8_lossy(&parts.body));
    if !is_xcap(path) && (!parts.body.starts_with(b"<") || operation().is_none()) {
        return Ok(None);
    }
    let [from, to] = place.ends;
    let host = parts.field(":authority").or(parts.field("host")).filter(|host| !host.is_empty());
    let uri = match (path.starts_with('/'), place.is_tls) {
        (true, true) => format!("https://{}{path}", host.unwrap_or(&to.to_string())),
        (true, false) => format!("http://{}{path}", host.unwrap_or(&to.to_string())),
        (false, _) => path.to_owned(),
    };
    let request = Request { method: method.to_owned(), uri, message: message(parts, true)? };
    hops.push(Hop { from, to, asked: place.at, request, answer: Answer::Unknown, closed_us: None });
    Ok(Some(hops.len() - 1))
}

fn add_response(parts: Parts, place: Place, hop: &mut Hop) -> Result<(), Lost> {
    let status = status_of(&parts).ok_or(Lost)?;
    let has_body = hop.request.method != "HEAD" && !matches!(status, 204 | 304);
    let response = Response { status, message: message(parts, has_body)? };
    let began_us = place.began_us.max(hop.asked.us);
    hop.answer = Answer::Given { response, began_us, at: place.at };
    Ok(())
}

/// A body that is not whole says nothing of its sender, so the message counts as lost.
fn message(mut parts: Parts, has_body: bool) -> Result<Message, Lost> {
    parts.fields.retain(|(name, _)| !name.starts_with(':'));
    let mut message = Message {
        headers: parts
            .fields
            .into_iter()
            .map(|(name, value)| (name.into(), value.into()))
            .collect(),
        ..Message::default()
    };
    let codings = ["content-encoding", "transfer-encoding"]
        .map(|name| message.headers_named(name).collect::<Vec<_>>().join(","))
        .join(",");
    let length = message.header("content-length").and_then(|length| length.parse().ok());
    let is_short = codings == "," && length.is_some_and(|length: usize| parts.body.len() < length);
    if has_body && (is_short || parts.body.is_empty() && length > Some(0)) {
        return Err(Lost);
    }
    // Over HTTP/2, tshark unpacks the codings that it knows.
    let looks_plain = parts.body.iter().take(8).any(|byte| *byte == b'<');
    let body = match coding::decode(&codings, parts.body.clone(), BODY_BYTES) {
        Ok(body) if body.len() <= BODY_BYTES => body,
        Err(_) if looks_plain => parts.body,
        _ => return Err(Lost),
    };
    match xml::decode(&body, message.header("content-type")) {
        Ok(text) => message.body = text.into(),
        Err(error) => {
            message.body = String::from_utf8_lossy(&body).into();
            message.undecodable = Some(error.to_string());
        }
    }
    Ok(message)
}
