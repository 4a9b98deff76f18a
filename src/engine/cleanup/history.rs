//! Tells from a case's own exchanges what is known of a document when clean-up begins.

use super::leftover::{Leftover, Presence};
use super::reading::{self, group_in, shows_group};
use crate::protocol::procedure::Procedure;
use crate::protocol::xcap::{DocumentSelector, Target, Tree};
use crate::results::{Answerer, Exchange, Failure, Role, Sign};

/// What a case has sent to one GMS.
pub struct History<'a> {
    pub exchanges: &'a [Exchange],
    /// The requests that have come to its partners.
    pub received: &'a [Exchange],
    /// What exchanges call the GMS.
    pub gms: &'a str,
    /// Whether the case was cut off in the middle of a write, which then has no record.
    pub is_cut: bool,
}

impl History<'_> {
    /// Also gives the leftover its fingerprint, if the case has read the group by its ID.
    pub fn presence_of(&self, leftover: &mut Leftover) -> Presence {
        let sent = self.exchanges.iter().skip(leftover.since).filter(|sent| sent.to == self.gms);
        if leftover.marks_only {
            let effects = sent.map(|sent| self.effect_on_marks(sent));
            return effects
                .chain(self.is_cut.then_some(Presence::InDoubt))
                .max()
                .unwrap_or_default();
        }
        let (own, by_id) = (leftover.document(), leftover.second_uri());
        let mut presence = leftover.at_first;
        let mut was_made = presence == Presence::Made;
        // Whether somebody has stopped waiting for a write that could make the group.
        let mut is_overdue = false;
        // When the last DELETE that may have had an effect was answered.
        let mut deleted_us = None;
        // Whether each URI has been seen to find nothing, since the last write.
        let (mut own_is_gone, mut id_is_gone) = (false, by_id.is_none());
        for (exchange, target) in sent.filter_map(|sent| Some((sent, sent.target()?))) {
            let is_own = Some(&target.document) == own.as_ref();
            if !is_own && Some(&target.document) != by_id.as_ref() {
                continue;
            }
            let is_ours = || {
                (was_made || leftover.id_is_random)
                    && shows_group(exchange, target.document.last_segment())
            };
            // A GMS may go on showing a group for a while after it has accepted its DELETE.
            let shown = if deleted_us.is_some() { Presence::Unclear } else { Presence::Made };
            match (exchange.request.method.as_str(), exchange.status()) {
                ("PUT" | "POST", _) if is_own => {
                    let mut effect = self.effect_of_write(exchange, &target);
                    if effect == Presence::Made {
                        // Of two requests that were under way together, either may have been the last.
                        match deleted_us.is_some_and(|at| exchange.started_us < at) {
                            true => effect = Presence::Unclear,
                            false => deleted_us = None,
                        }
                    }
                    if effect != Presence::Absent {
                        (own_is_gone, id_is_gone) = (false, by_id.is_none());
                    }
                    is_overdue |= effect == Presence::InDoubt
                        && (exchange.failure == Some(Failure::TimedOut)
                            || exchange.status() == Some(504));
                    presence = presence.max(effect);
                    was_made |= effect == Presence::Made;
                }
                _ if target.node.is_some() => {}
                ("DELETE", _) if matches!(presence, Presence::Absent | Presence::InDoubt) => {}
                ("DELETE", Some(200 | 204)) => {
                    (presence, deleted_us) = (Presence::Deleted, Some(exchange.ended_us()))
                }
                ("DELETE", _) if presence == Presence::Made && self.has_acted_on(exchange) => {
                    (presence, deleted_us) = (Presence::Unclear, Some(exchange.ended_us()))
                }
                ("GET", Some(200)) if is_own && group_in(exchange).is_some() => {
                    (presence, own_is_gone) = (shown, false);
                }
                ("GET", Some(200)) if !is_own && is_ours() => {
                    (presence, id_is_gone) = (shown, false);
                    leftover.fingerprint = reading::fingerprint(exchange);
                }
                ("GET", Some(404 | 410)) if exchange.role == leftover.keeper.role() => {
                    *(if is_own { &mut own_is_gone } else { &mut id_is_gone }) = true;
                }
                _ => {}
            }
        }
        leftover.may_come_back = is_overdue && was_made;
        match presence {
            _ if self.is_cut => presence.max(Presence::InDoubt),
            Presence::Refused if own_is_gone && id_is_gone => Presence::Absent,
            _ => presence,
        }
    }

    /// The URI at which the owner has last read a group.
    pub fn readable_uri(&self, leftover: &Leftover) -> Option<String> {
        let documents = [leftover.document(), leftover.second_uri()];
        let readings = self.exchanges.iter().rev().filter(|sent| {
            (&*sent.to, &*sent.request.method, sent.role) == (self.gms, "GET", Role::Owner)
                && sent.succeeded()
        });
        let read = readings.filter_map(|sent| Some(sent.target()?.document));
        read.map(Some).find(|document| documents.contains(document))?.map(|found| found.uri())
    }

    /// The requests that came to partners while this one was under way.
    fn calls_during(&self, sent: &Exchange) -> impl Iterator<Item = &Exchange> {
        let span = sent.started_us..=sent.ended_us();
        self.received.iter().filter(move |call| span.contains(&call.started_us))
    }

    /// Whether the GMS has begun to carry a request out, whatever it has answered.
    fn has_acted_on(&self, sent: &Exchange) -> bool {
        sent.answerer() == Answerer::Gms && !matches!(sent.status(), Some(300..=499))
            || sent.response.is_some() && self.calls_during(sent).next().is_some()
    }

    /// Whether the GMS may still be at work on a request. A 502 or 504 is its own last word if a
    /// partner has failed it.
    fn is_pending(&self, sent: &Exchange) -> bool {
        match sent.answerer() {
            Answerer::Nobody => !sent.failure.is_some_and(Failure::nothing_was_sent),
            Answerer::MaybeGateway(Sign::Unreachable) => {
                !sent.held_up && self.calls_during(sent).all(Exchange::succeeded)
            }
            _ => false,
        }
    }

    fn effect_on_marks(&self, sent: &Exchange) -> Presence {
        let marks = matches!(sent.procedure, Procedure::Formation | Procedure::RegroupNotification);
        match sent.request.method.as_str() {
            "GET" => Presence::Absent,
            _ if sent.procedure == Procedure::ExcludingMembers => Presence::Absent,
            _ if sent.failure.is_some_and(Failure::nothing_was_sent) => Presence::Absent,
            _ if marks && self.is_pending(sent) => Presence::InDoubt,
            _ => Presence::Unclear,
        }
    }

    fn effect_of_write(&self, exchange: &Exchange, target: &Target) -> Presence {
        let is_put = exchange.request.method == "PUT";
        let could_create = target.node.is_none()
            && (is_put || target.document.tree() == Tree::Users)
            && exchange.procedure != Procedure::ExcludingMembers;
        let unclear = match could_create {
            true if self.is_pending(exchange) => Presence::InDoubt,
            true => Presence::Unclear,
            false => Presence::Refused,
        };
        match (exchange.answerer(), exchange.status().unwrap_or_default()) {
            (Answerer::Nobody, _) if exchange.failure.is_some_and(Failure::nothing_was_sent) => {
                Presence::Absent
            }
            (Answerer::Gms, 200..=299) if could_create => Presence::Made,
            (Answerer::Gms, 401 | 405) => Presence::Absent,
            (Answerer::Gms, 400..=499) if could_create => Presence::Refused,
            (Answerer::Gms, 400..=499) => Presence::Absent,
            // 303 may point to what the request has made (RFC 9110 15.4.4).
            (Answerer::MaybeGateway(Sign::Unreachable), _) | (_, 303 | 500..) => unclear,
            // A front end that redirects or throttles a request does not pass it on.
            (Answerer::MaybeGateway(_), _) => Presence::Absent,
            _ => unclear,
        }
    }

    /// The marks that the case has last seen in a group, or has put there since as a partner.
    pub fn marks_of(&self, id: &str) -> Vec<String> {
        let mut marks = Vec::new();
        let by_id = DocumentSelector::ByGroupId(id.to_owned());
        for exchange in self.exchanges.iter().filter(|sent| sent.to == self.gms && sent.succeeded())
        {
            let Some(target) = exchange.target() else { continue };
            match exchange.request.method.as_str() {
                "GET" if shows_group(exchange, id) => marks = reading::marks_in(exchange),
                _ if target.document != by_id => {}
                "DELETE" => marks.clear(),
                _ if exchange.procedure == Procedure::RegroupNotification => {
                    marks.extend(exchange.relative_uri().map(str::to_owned));
                }
                _ => {}
            }
        }
        marks.dedup();
        marks
    }
}
