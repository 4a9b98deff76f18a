//! Tells from the mock partners' record of one request whether they got their turn, and acted in time.

use std::time::Duration;

use super::doubt::{Doubt, refuses_kind_as_such};
use crate::engine::reason::Reason;
use crate::partner::Received;
use crate::protocol::partner_request::Kind;
use crate::results::{Condition, Exchange};

/// How a GMS tells its client that a partner failed.
const PARTNER_FAILED: u16 = 403;

/// A request for which the GMS has to call partners, and what came to them.
pub struct PartnerRound<'a> {
    pub exchange: &'a Exchange,
    pub received: &'a [Received],
    /// The partners' groups that it is about: their indexes in the case, and their canonical IDs.
    pub groups: &'a [(usize, String)],
    /// The last request that each of them is due, if its kind is known.
    pub due: Option<Kind>,
    pub peer_timeout: Duration,
    /// The time that any request to this GMS takes.
    pub baseline_us: u64,
}

/// Why the GMS may not be to blame for a refusal, or for a request that did not come.
#[derive(Clone, Debug)]
pub enum Excuse {
    /// It took long enough to have lawfully given up on a partner.
    Late(Doubt),
    /// These requests may have been lost on their way.
    Lost(Vec<(usize, usize)>),
    /// It called nobody, and does not say that a partner failed. Only a lack of routes excuses that.
    Unrouted,
}

impl PartnerRound<'_> {
    /// From when on the GMS may have given up on a partner. It cannot begin to wait before it is
    /// asked, and a tenth is left for timers that fire early.
    pub fn deadline_us(&self) -> u64 {
        let patience = u64::try_from(self.peer_timeout.as_micros()).unwrap_or(u64::MAX) / 10 * 9;
        self.exchange.started_us.saturating_add(self.baseline_us).saturating_add(patience)
    }

    pub fn lateness(&self) -> Doubt {
        let reason = Reason::PartnersLate(self.peer_timeout);
        Doubt::new(Condition::Premise, reason).at(self.exchange.number).passing()
    }

    /// Whether the GMS answered after that deadline, though no partner was scripted to keep silent.
    fn is_slow(&self) -> bool {
        self.exchange.ended_us() >= self.deadline_us()
            && !self.received.iter().any(|request| request.silent)
    }

    /// Whether a partner had done with a request by the time that the client was answered.
    fn is_done(&self, received: &Received) -> bool {
        let exchange = &received.exchange;
        let done_us = match exchange.response {
            Some(_) => exchange.ended_us(),
            None if received.ignored => exchange.started_us,
            None => u64::MAX,
        };
        done_us <= self.exchange.ended_us()
    }

    fn due_for<'a>(&'a self, id: &'a str) -> impl Iterator<Item = &'a Received> {
        let is_due = move |request: &&Received| {
            request.group.as_deref() == Some(id)
                && self.due.is_none_or(|kind| request.kind == Some(kind))
        };
        self.received.iter().filter(is_due)
    }

    pub fn all_came(&self) -> bool {
        self.groups.iter().all(|(_, id)| self.due_for(id).next().is_some())
    }

    /// Whether a partner failed the GMS: as scripted, or as a real GMS behind the relay.
    pub fn partner_failed(&self) -> bool {
        let failed = |request: &Received| {
            (request.scripted || request.relayed) && !request.exchange.succeeded()
        };
        self.received.iter().any(|request| failed(request) && self.is_done(request))
    }

    /// Whether the GMS waited out its time-out, though no partner gave it cause.
    pub fn has_hung(&self) -> bool {
        !self.groups.is_empty() && self.is_slow() && !self.partner_failed()
    }

    /// Whether the GMS went on without its partners, at a time when it was free to. What they
    /// receive afterwards cannot be assigned to a step.
    pub fn has_given_up(&self) -> bool {
        let is_answered = |id| self.due_for(id).any(|request| self.is_done(request));
        self.exchange.succeeded()
            && self.is_slow()
            && !self.groups.iter().all(|(_, id)| is_answered(id))
    }

    pub fn excuse(&self) -> Option<Excuse> {
        let status = self.exchange.status().unwrap_or_default();
        let lost = || (!self.all_came()).then(|| Excuse::Lost(self.absentees()));
        if self.exchange.succeeded() {
            // Only a tear down goes on when a request to a partner is lost.
            lost().filter(|_| self.due == Some(Kind::Delete))
        } else if refuses_kind_as_such(status) || self.partner_failed() {
            None
        } else if self.is_slow() {
            Some(Excuse::Late(self.lateness()))
        } else if self.received.is_empty() && status != PARTNER_FAILED {
            Some(Excuse::Unrouted)
        } else {
            lost()
        }
    }

    /// Each group that lacks its last request, with the number of those that it did get.
    fn absentees(&self) -> Vec<(usize, usize)> {
        let lacking = self.groups.iter().filter(|(_, id)| self.due_for(id).next().is_none());
        let got = |id: &str| {
            self.received.iter().filter(|request| request.group.as_deref() == Some(id)).count()
        };
        lacking.map(|(index, id)| (*index, got(id))).collect()
    }
}
