//! One case's share of the SIP traffic.

use std::sync::Arc;
use std::time::Duration;

use tokio::sync::{Mutex, watch};
use tokio::time::Instant;

use super::error::PartnerError;
use super::key_log::{KeyLog, StandIn};
use crate::forms::{Draft, Mix};
use crate::protocol::gktp::{KeyForm, USUAL_SECONDS, Wish};
use crate::protocol::sip::{self, Dialog, Routing, field};
use crate::protocol::xml;
use crate::results::{Exchange, Message, Response, Role};
use crate::transport::NoAnswer;
use crate::transport::sip::Hop;

/// Until their case ends, SIP exchanges are numbered from here, apart from those of HTTP.
const FIRST_NUMBER: usize = 1 << 30;

/// How often a request that a partner takes as lost must come again before it is answered.
pub const LOST_COPIES: usize = 2;

#[derive(Debug, Default)]
pub struct SipLog {
    traffic: watch::Sender<Traffic>,
    pub keys: KeyLog,
    /// The forms of all that the partners send for the case, by HTTP too.
    pub mix: Arc<Mix>,
}

/// Both lists only grow, so an index stays valid.
#[derive(Debug, Default)]
pub struct Traffic {
    pub log: Vec<Logged>,
    pub subscriptions: Vec<Subscription>,
    pub script: SipScript,
    /// How often the partners have reported a change to their documents.
    pub version: usize,
    /// Why the case's SIP traffic cannot be judged.
    pub trouble: Option<PartnerError>,
    /// Why a body from the GMS cannot be judged, even where it looks like what is awaited.
    pub protected: Option<String>,
    /// Whether the case's steps are over.
    pub closed: bool,
}

/// How the partners answer the GMS's requests.
#[derive(Clone, Copy, Debug, Default)]
pub struct SipScript {
    pub keys: bool,
    pub notify_first: bool,
    /// The kind of proxies that they pretend to stand behind in a new subscription.
    pub routing: Option<Routing>,
    /// The seconds that they grant to a new subscription, and to its first refresh.
    pub brief_seconds: Option<u32>,
    /// A 1xx or 2xx is for each SUBSCRIBE, and a refusal for each request in a dialog.
    pub status: Option<u16>,
    /// Whether they give a new dialog no tag.
    pub untagged: bool,
    /// Whether they answer a datagram only when it has come [`LOST_COPIES`] more times.
    pub loses: bool,
    /// Whether they answer nothing until the script changes.
    pub holds: bool,
}

#[derive(Clone, Debug)]
pub struct Logged {
    pub exchange: Exchange,
    pub request: sip::Message,
    pub response: Option<sip::Message>,
    pub subscription: Option<usize>,
    /// What the request carries in place of real keys.
    pub stand_in: Option<StandIn>,
    /// Where the request came from or went to.
    pub hop: Option<Hop>,
    /// How often the GMS has sent it again while the partner kept silent.
    pub copies: usize,
    /// Whether it is a refresh that no step has sent, and that only keeps the subscription alive.
    pub is_upkeep: bool,
}

#[derive(Clone, Debug)]
pub struct Subscription {
    /// The index of the mock partner.
    pub partner: usize,
    /// Whether the partner is the subscriber.
    pub ours: bool,
    /// The place in the log of the latest SUBSCRIBE, not counting upkeep, and of the first.
    pub latest: usize,
    pub opening: usize,
    pub wish: Wish,
    /// What exchanges call our end, if it is a user or the MCS server at the partner's port.
    pub(super) party: Option<String>,
    pub role: Role,
    pub ended: bool,
    /// Whether we refresh it before it runs out.
    pub is_kept: bool,
    /// The form of the keys in our last NOTIFY, if it had any.
    pub(super) given_keys: Option<KeyForm>,
    pub(super) dialog: Dialog,
    /// The Record-Route values of the proxies that our end pretends to stand behind.
    pub(super) routes: Vec<String>,
    /// How many SUBSCRIBEs it has had.
    pub(super) rounds: usize,
    /// Where the GMS's requests come from.
    pub(super) source: Option<Hop>,
    pub(super) expiry: Instant,
    /// Held while our NOTIFY (RFC 5875 4.7) or refresh waits for its answer.
    pub(super) turn: Arc<Mutex<()>>,
}

impl SipLog {
    /// Puts a message into the case's forms, but for the header fields that the case has set.
    pub fn vary<'a>(&self, message: &mut sip::Message, fixed: impl Iterator<Item = &'a String>) {
        let mut draft = Draft::of_sip(message);
        draft.fixed.extend(fixed.cloned());
        self.mix.apply(&mut draft);
        draft.into_sip(message);
    }

    pub fn read<T>(&self, look: impl FnOnce(&Traffic) -> T) -> T {
        look(&self.traffic.borrow())
    }

    pub fn edit<T: Default>(&self, change: impl FnOnce(&mut Traffic) -> T) -> T {
        let mut outcome = T::default();
        self.traffic.send_modify(|traffic| outcome = change(traffic));
        outcome
    }

    /// Waits until something is found.
    pub async fn until<T>(&self, find: impl Fn(&Traffic) -> Option<T>) -> T {
        let mut changes = self.traffic.subscribe();
        loop {
            if let Some(found) = self.read(&find) {
                return found;
            }
            changes.changed().await.ok();
        }
    }
}

impl Traffic {
    /// Returns its place.
    pub(super) fn add(&mut self, mut logged: Logged) -> usize {
        if !logged.exchange.ours && self.protected.is_none() {
            self.protected = protected(&logged.request);
        }
        if let Some(subscription) =
            logged.subscription.and_then(|index| self.subscriptions.get(index))
        {
            subscription.describe(&mut logged.exchange);
        }
        logged.exchange.number = FIRST_NUMBER + self.log.len();
        self.log.push(logged);
        self.log.len() - 1
    }

    /// The SUBSCRIBEs of a subscription, each with its place in the log.
    pub fn subscribes(&self, subscription: usize) -> impl Iterator<Item = (usize, &Logged)> {
        self.log.iter().enumerate().filter(move |(_, logged)| {
            logged.subscription == Some(subscription) && logged.request.method() == "SUBSCRIBE"
        })
    }

    /// The last of them that got a 2xx.
    pub fn last_accepted(&self, subscription: usize) -> Option<(usize, &Logged)> {
        self.subscribes(subscription).filter(|(_, logged)| logged.exchange.succeeded()).last()
    }

    /// The NOTIFYs of a subscription, from a place in the log on.
    pub fn notifies(&self, subscription: usize, from: usize) -> impl Iterator<Item = &Logged> {
        let is_one = move |logged: &&Logged| {
            logged.subscription == Some(subscription) && logged.request.method() == "NOTIFY"
        };
        self.log.iter().skip(from).filter(is_one)
    }
}

impl Subscription {
    /// Names our end of this subscription in one of its exchanges.
    fn describe(&self, exchange: &mut Exchange) {
        if let Some(party) = &self.party {
            (if exchange.ours { &mut exchange.from } else { &mut exchange.to }).clone_from(party);
        }
        if exchange.ours {
            exchange.role = self.role;
        }
    }

    /// What the results call its SUBSCRIBE or a NOTIFY, given as `subscription` or `notification`.
    pub(super) fn label(&self, noun: &str) -> String {
        let is_for_documents =
            self.wish.keys().next().is_none() && self.wish.documents().next().is_some();
        if is_for_documents { noun.to_owned() } else { format!("key {noun}") }
    }

    pub(super) fn label_of_notify(&self, request: &sip::Message) -> String {
        let last = if request.has_state("terminated") { "last " } else { "" };
        format!("{last}{}", self.label("notification"))
    }

    pub(super) fn new(
        partner: usize,
        ours: bool,
        dialog: Dialog,
        wish: Wish,
        place: usize,
    ) -> Self {
        let (latest, opening, expiry, turn) = (place, place, Instant::now(), Arc::default());
        Self {
            partner,
            ours,
            latest,
            opening,
            wish,
            party: None,
            role: Role::Partner,
            ended: false,
            is_kept: false,
            given_keys: None,
            dialog,
            routes: Vec::new(),
            rounds: 1,
            source: None,
            expiry,
            turn,
        }
    }
}

impl Logged {
    pub fn is_over(&self) -> bool {
        self.exchange.response.is_some() || self.exchange.failure.is_some()
    }

    /// When it began, on the run's clock.
    pub fn began(&self) -> Duration {
        Duration::from_micros(self.exchange.started_us)
    }

    /// The time that a SUBSCRIBE was granted.
    pub fn granted(&self) -> Option<Duration> {
        let acceptance = self.response.as_ref().filter(|response| response.is_success())?;
        let seconds = acceptance.expires().or(self.request.expires());
        Some(Duration::from_secs(seconds.unwrap_or(USUAL_SECONDS).into()))
    }

    /// The time that a NOTIFY says is left, unless it ends the subscription.
    pub fn time_left(&self) -> Option<Duration> {
        let state = self.request.field("Subscription-State");
        let state = state.filter(|_| !self.request.has_state("terminated"))?;
        Some(Duration::from_secs(field::parameter(state, "expires")?.parse::<u32>().ok()?.into()))
    }

    pub fn ended_us(&self) -> u64 {
        self.exchange.started_us + self.exchange.duration_us
    }

    /// For a request from the GMS, whether a proxy may have had a hand in it.
    pub fn has_passed_proxy(&self) -> bool {
        self.exchange.through_proxy || self.request.items("Via").len() > 1
    }

    pub(super) fn finish(&mut self, answer: Result<sip::Message, NoAnswer>, now_us: u64) {
        self.exchange.duration_us = now_us.saturating_sub(self.exchange.started_us);
        if self.copies > 0 {
            self.exchange.label +=
                &format!(", answered when it had come {} times", self.copies + 1);
        }
        match answer {
            Ok(response) => {
                let status = response.status().unwrap_or_default();
                self.exchange.response = Some(Response { status, message: shown(&response) });
                self.response = Some(response);
            }
            Err(cause) => self.exchange.fail(cause.failure, cause.text),
        }
    }
}

/// A request with a protected body, in words.
pub(super) fn protected(request: &sip::Message) -> Option<String> {
    let (how, method) = (sip::protection_of(request)?, request.method());
    Some(format!(
        "a {method} whose body is protected: it is {how}, and the suite holds no keys; \
         on the GMS, turn protection off towards the partners"
    ))
}

/// A message as the results hold it.
pub fn shown(message: &sip::Message) -> Message {
    let (body, undecodable) = match xml::decode(&message.body, message.field("Content-Type")) {
        Ok(text) => (text.into_owned(), None),
        Err(error) => {
            (String::from_utf8_lossy(&message.body).into_owned(), Some(error.to_string()))
        }
    };
    let headers = message.fields.iter().map(|(name, value)| (name.into(), value.into())).collect();
    Message { headers, body: body.into(), undecodable, ..Message::default() }
}
