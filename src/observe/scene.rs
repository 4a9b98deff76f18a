//! What a capture shows of one procedure, in the terms of the rules.

use serde_json::{Value, json};

use super::calls::{self, Call};
use super::capture::{Answer, Hop, Moment};
use super::parties::Party;
use super::rules::{Slot, Topic};
use crate::partner::Received;
use crate::partner::sip::Logged;
use crate::protocol::names::ASSERTED_IDENTITY;
use crate::protocol::procedure::Procedure;
use crate::results::{Exchange, Failure, Frames, Phase, Role, SharedText};

pub struct Scene<'a> {
    pub topic: Topic,
    /// The group that it is about.
    pub group: Option<String>,
    /// Each has its index plus one as its number, and its time since 1970.
    pub exchanges: Vec<Exchange>,
    pub sights: Vec<Sight<'a>>,
    /// The names that all its rules see.
    pub values: Value,
    /// The groups that checks can name, with their IDs.
    pub constituents: Vec<String>,
    /// The GMS that has to call the others.
    pub home: Party<'a>,
    /// The exchange of the client's request.
    pub request: Option<usize>,
    pub peers: Vec<Peer>,
    pub awaited: Vec<Awaited<'a>>,
    /// The SIP transactions, in the order of the exchanges.
    pub log: Vec<Logged>,
    pub user_tokens: Vec<String>,
    /// Why nothing can be said of how it ended.
    pub lack: Option<Lack>,
    pub unseen: Vec<Unseen>,
}

/// A message that rules can look at.
pub struct Sight<'a> {
    pub slot: Slot,
    pub exchange: usize,
    pub is_request: bool,
    pub sender: Party<'a>,
    /// Names of its own, beside those of the scene.
    pub values: Value,
    /// For SIP, the transaction that it follows from.
    pub cause: Option<usize>,
}

/// A constituent of another GMS, with the requests that went out for it.
pub struct Peer {
    pub group: String,
    pub received: Vec<Received>,
    /// Whether the capture would show one more.
    pub is_covered: bool,
}

/// A SIP request that had to come.
pub struct Awaited<'a> {
    pub slot: Slot,
    pub from: Party<'a>,
    /// The exchange that called for it.
    pub exchange: usize,
    pub has_come: bool,
    pub what: String,
}

#[derive(Clone, Copy)]
pub enum Lack {
    /// The capture has no answer to this exchange.
    Answer(usize),
    /// Its answer may be a gateway's.
    OwnAnswer(usize),
    /// Messages may be lost in a blind spot.
    Messages,
    /// The client got another status than the owning GMS gave, from a server that may be a proxy.
    Forwarder { got: u16, given: u16 },
}

/// What the capture does not show of a procedure. That leaves the rest to be judged.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unseen {
    Request,
    Overlap,
    Constituents,
    Owner,
    Pairing,
    Forwarder,
    Conflict,
    Notify,
}

impl<'a> Scene<'a> {
    pub fn new(topic: Topic, group: Option<String>, home: Party<'a>) -> Self {
        Self {
            topic,
            group,
            home,
            exchanges: Vec::new(),
            sights: Vec::new(),
            values: json!({}),
            constituents: Vec::new(),
            request: None,
            peers: Vec::new(),
            awaited: Vec::new(),
            log: Vec::new(),
            user_tokens: Vec::new(),
            lack: None,
            unseen: Vec::new(),
        }
    }

    /// Adds a call as one exchange: the request as it was sent, and the answer as it was given.
    pub fn add(
        &mut self,
        hops: &[&Hop],
        procedure: Procedure,
        [from, to]: [&Party<'a>; 2],
    ) -> usize {
        let (outer, inner) = (hops[0], hops[hops.len() - 1]);
        let mut request = outer.request.clone();
        // A proxy of the sender may assert the identity for it.
        let asserts = |hop: &&&Hop| hop.request.message.header(ASSERTED_IDENTITY).is_some();
        if let Some(hop) = hops.iter().find(asserts).filter(|hop| !std::ptr::eq(**hop, outer))
            && !from.is_client
        {
            let values = hop.request.message.headers_named(ASSERTED_IDENTITY);
            request.message.headers.extend(values.map(|id| (ASSERTED_IDENTITY.into(), id.into())));
        }
        let mut exchange = Exchange {
            phase: if procedure == Procedure::Reading { Phase::Observation } else { Phase::Test },
            role: if from.is_client { Role::Owner } else { Role::Gms },
            procedure,
            request,
            response: inner.response().cloned(),
            ..exchange(from, to, outer.asked, inner.ended())
        };
        match inner.answer {
            Answer::Given { .. } => {}
            Answer::Never(_) => exchange.fail(Failure::Closed, "no answer".into()),
            Answer::Unknown => exchange.error = Some(NO_ANSWER.into()),
        }
        self.push(exchange)
    }

    pub fn push(&mut self, mut exchange: Exchange) -> usize {
        let frames = exchange.frames.map(|frames| format!(", {frames}")).unwrap_or_default();
        exchange.label = format!("{}{frames}", exchange.procedure.label(&exchange.request.method));
        self.exchanges.push(Exchange { number: self.exchanges.len() + 1, ..exchange });
        self.exchanges.len() - 1
    }

    pub fn show_request(&mut self, slot: Slot, exchange: usize, sender: &Party<'a>, values: Value) {
        let sender = sender.clone();
        self.sights.push(Sight { slot, exchange, is_request: true, sender, values, cause: None });
    }

    /// An answer that may be a gateway's is not shown to the rules.
    pub fn show_answer(&mut self, slot: Slot, exchange: usize, sender: &Party<'a>, values: Value) {
        if self.exchanges[exchange].answerer() == crate::results::Answerer::Gms {
            let (sender, is_request, cause) = (sender.clone(), false, None);
            self.sights.push(Sight { slot, exchange, is_request, sender, values, cause });
        }
    }

    /// Notes what is lacking, if the answer to this exchange is not the GMS's own.
    pub fn need_answer(&mut self, exchange: usize) {
        self.lack = self.lack.or(match self.exchanges[exchange].answerer() {
            crate::results::Answerer::Gms => None,
            crate::results::Answerer::Nobody => Some(Lack::Answer(exchange)),
            crate::results::Answerer::MaybeGateway(_) => Some(Lack::OwnAnswer(exchange)),
        });
    }

    pub fn note_user(&mut self, call: &Call<'_>) {
        // A request that asserts an identity may come from a server, with a token of its own.
        if calls::asserted(call.outer()).is_empty() {
            self.user_tokens.extend(calls::bearer_token(call.outer()).map(str::to_owned));
        }
    }
}

pub const NO_ANSWER: &str = "no answer in the capture";

/// An exchange without its messages.
pub fn exchange(
    from: &Party<'_>,
    to: &Party<'_>,
    asked: Moment,
    ended: Option<Moment>,
) -> Exchange {
    Exchange {
        phase: Phase::Test,
        from: from.name.clone(),
        to: to.name.clone(),
        started_us: asked.us,
        duration_us: ended.map_or(0, |end| end.us.saturating_sub(asked.us)),
        frames: Some(Frames { request: asked.frame, response: ended.map(|end| end.frame) }),
        ..Exchange::default()
    }
}

/// The names of an earlier or later call. Each is empty if there is none.
pub fn recalled(hop: Option<&Hop>) -> Value {
    let answer = hop.filter(|hop| hop.succeeded()).and_then(Hop::response);
    let message = answer.map(|answer| &answer.message);
    let readable = |body: &&SharedText| crate::protocol::xml::parse(body).is_ok();
    json!({
        "succeeded": answer.is_some(),
        "sent": hop.map(|hop| &hop.request.message.body).filter(readable).map_or("", |body| body),
        "body": message.map(|message| &message.body).filter(readable).map_or("", |body| body),
        // A proxy that packs a body makes its tag weak, or changes it.
        "etag": message
            .filter(|message| message.header("content-encoding").is_none())
            .and_then(|message| message.header("etag"))
            .unwrap_or_default(),
    })
}
