//! What a capture shows of a formation or a tear down.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::calls::{Call, Intent};
use super::capture::{Answer, Hop};
use super::documents::{Span, have_one_sender};
use super::joining::{LATE_US, Regroup};
use super::rules::{Slot, Topic};
use super::scene::{Lack, Peer, Scene, Unseen, recalled};
use super::users;
use super::world::World;
use crate::partner::Received;
use crate::protocol::identity;
use crate::protocol::partner_request::Kind;
use crate::protocol::procedure::Procedure;
use crate::protocol::xcap::DocumentSelector;

/// After this long, a GMS may have stopped waiting for a partner. No time-out is specified.
const PATIENCE_US: u64 = 450_000;

struct Reading<'w, 'a> {
    world: &'w World<'a>,
    regroup: &'a Regroup,
    request: Option<&'a Call<'a>>,
    peers: Vec<&'a Call<'a>>,
    /// The indexes of all its calls.
    own: Vec<usize>,
    scene: Scene<'a>,
}

pub fn scene<'a>(world: &World<'a>, regroup: &'a Regroup) -> Scene<'a> {
    let mut reading = Reading {
        world,
        regroup,
        request: regroup.request.map(|index| &world.calls[index]),
        peers: regroup.peers.iter().map(|index| &world.calls[*index]).collect(),
        own: regroup.request.iter().chain(&regroup.peers).copied().collect(),
        scene: Scene::new(regroup.topic, regroup.temporary.clone(), world.home(regroup)),
    };
    reading.scene.constituents = regroup.constituents.clone();
    reading.add_request();
    let received = reading.add_peers();
    reading.add_cover(received);
    reading.scene.values = reading.values();
    if reading.is_conflict() && reading.id_existed().is_none() {
        reading.scene.unseen.push(Unseen::Conflict);
    }
    reading.add_readings();
    reading.scene
}

impl<'a> Reading<'_, 'a> {
    fn span(&self) -> Span<'_> {
        let until_us = self.peers.iter().map(|call| call.until_us());
        let until_us = until_us.fold(self.regroup.until_us, u64::max);
        Span { own: &self.own, since_us: self.regroup.since_us, until_us }
    }

    fn temporary(&self) -> &'a str {
        self.regroup.temporary.as_deref().unwrap_or_default()
    }

    fn of_kind(&self, kind: Kind) -> impl Iterator<Item = &'a Call<'a>> {
        self.peers.iter().copied().filter(move |call| call.intent == Intent::Peer(kind))
    }

    /// Whether the capture is blind to none of its servers, nor to these others, in its time.
    fn is_whole(&self, others: &[&Call<'_>]) -> bool {
        let calls = self.request.iter().chain(&self.peers).chain(others);
        let servers: Vec<_> = calls.flat_map(|call| call.servers()).collect();
        let span = self.span();
        !self.world.traffic.is_blind(&servers, span.since_us, span.until_us)
    }

    /// Whether the home GMS may have given up on a partner before it answered its client.
    fn has_waited(&self) -> bool {
        let answered = self.request.and_then(|call| call.inner().ended());
        let patience_us = self.scene.home.profile.map_or(PATIENCE_US, |profile| {
            u64::try_from(profile.gms.peer_timeout.0.as_micros() * 9 / 10).unwrap_or(u64::MAX)
        });
        answered.is_none_or(|end| end.us.saturating_sub(self.regroup.since_us) >= patience_us)
    }

    fn add_request(&mut self) {
        let Some(call) = self.request else { return self.scene.unseen.push(Unseen::Request) };
        let (client, home) = (self.world.client(call), self.scene.home.clone());
        let is_formation = self.regroup.topic == Topic::Formation;
        let procedure = if is_formation { Procedure::Formation } else { Procedure::TearDown };
        let exchange = self.scene.add(&call.hops, procedure, [&client, &home]);
        self.scene.request = Some(exchange);
        self.scene.note_user(call);
        self.scene.show_request(Slot::Request, exchange, &client, json!({}));
        self.scene.show_answer(Slot::Response, exchange, &home, json!({}));
        self.scene.need_answer(exchange);
        self.scene.unseen.extend((!self.regroup.is_sure).then_some(Unseen::Overlap));
    }

    /// The identities that are known to be a user's: the sender's, and the XUI.
    fn users(&self) -> (Vec<String>, Option<&'a str>) {
        let sender = self.request.map(|call| users::identities(call, self.world.profiles));
        let xui = match self.request.and_then(Call::document) {
            Some(DocumentSelector::User { xui, .. }) => Some(xui.as_str()),
            _ => None,
        };
        (sender.unwrap_or_default(), xui)
    }

    fn add_peers(&mut self) -> Vec<Received> {
        let (home, (sender, xui)) = (self.scene.home.clone(), self.users());
        let mut received = Vec::new();
        for (place, call) in self.peers.clone().into_iter().enumerate() {
            let Intent::Peer(kind) = call.intent else { continue };
            let (slot, answer_slot, procedure) = match kind {
                Kind::Check => (Slot::Check, Slot::CheckAnswer, Procedure::RegroupCheck),
                Kind::Delete => (Slot::Delete, Slot::DeleteAnswer, Procedure::MarkRemoval),
                _ => (Slot::Notification, Slot::NotificationAnswer, Procedure::RegroupNotification),
            };
            let server = self.world.parties.at(call.inner());
            let exchange = self.scene.add(&call.hops, procedure, [&home, server]);
            let asserted = call.asserted();
            let is_user = |id: &String| {
                sender.iter().map(String::as_str).chain(xui).any(|user| identity::same(user, id))
            };
            // A user has an ID for each service, and any of them will do.
            let sender = sender.iter().find(|id| call.body().contains(*id)).or(sender.first());
            let values = json!({
                "group": self.group_of(call),
                "sender": { "id": sender.map_or("", |id| id) },
                "asserted": asserted.first().map_or("", |id| id),
                "asserts_uri": asserted.iter().any(|id| id.contains(':')),
                "asserts_user": !asserted.is_empty() && asserted.iter().all(is_user),
            });
            self.scene.show_request(slot, exchange, &home, values.clone());
            self.scene.show_answer(answer_slot, exchange, server, values);
            if matches!(call.inner().answer, Answer::Unknown) && !self.is_refused() {
                self.scene.lack.get_or_insert(Lack::Answer(exchange));
            }
            received.push(self.received(place, kind, exchange));
        }
        received
    }

    /// Whether the client was refused. Calls that were still open then need no answer.
    fn is_refused(&self) -> bool {
        self.request.and_then(|call| call.inner().status()).is_some_and(|status| status >= 300)
    }

    fn is_conflict(&self) -> bool {
        self.regroup.topic == Topic::Formation
            && self.request.is_some_and(|call| call.inner().status() == Some(409))
    }

    /// The constituent that a call is for. If it addresses none, one of them stands in.
    fn group_of(&self, call: &Call<'_>) -> Value {
        let all = &self.regroup.constituents;
        let is_known = self.request.is_some() && self.regroup.is_sure && !all.is_empty();
        let addressed =
            call.group.as_deref().filter(|id| !is_known || all.iter().any(|one| one == id));
        let named = call.document().map_or("", DocumentSelector::last_segment);
        let id = addressed.or(all.first().map(String::as_str)).unwrap_or(named);
        let span = Span { own: &self.own, since_us: call.asked().us, until_us: call.until_us() };
        let last = self.world.documents.last_write(id, &span).filter(|last| {
            let span = Span { own: &[], ..span };
            let servers: Vec<_> = last.servers().chain(call.servers()).collect();
            last.inner().succeeded()
                && !self.world.traffic.is_blind(&servers, last.asked().us, span.until_us)
        });
        let is_temporary = last.is_some_and(|last| {
            last.intent == Intent::Formation && last.group.as_deref() == Some(id)
        });
        json!({ "id": id, "is_temporary": is_temporary, "is_marked": self.is_marked(call, id) })
    }

    /// Whether the same GMS has taken this mark before, and nothing can have removed it.
    fn is_marked(&self, call: &Call<'_>, group: &str) -> bool {
        let mut last = None;
        for regroup in self.world.regroups_of(self.temporary()) {
            let earlier = regroup.request.iter().chain(&regroup.peers);
            for earlier in earlier.map(|index| &self.world.calls[*index]) {
                let is_for_it = earlier.group.as_deref() == Some(group);
                match earlier.intent {
                    _ if earlier.asked() >= call.asked() => {}
                    Intent::Peer(Kind::Notification)
                        if is_for_it && earlier.inner().succeeded() =>
                    {
                        // A GMS may drop the mark of a group that never came to be.
                        let is_formed = regroup
                            .request
                            .is_some_and(|index| self.world.calls[index].inner().succeeded());
                        last = Some(earlier)
                            .filter(|_| is_formed || std::ptr::eq(*regroup, self.regroup))
                    }
                    Intent::Deletion | Intent::Peer(Kind::Delete) => last = None,
                    _ => {}
                }
            }
        }
        last.is_some_and(|last: &Call<'_>| {
            let span =
                Span { own: &self.own, since_us: call.asked().us, until_us: call.until_us() };
            let write = self.world.documents.last_write(group, &span);
            let servers: Vec<_> = last.servers().chain(call.servers()).collect();
            last.until_us() < call.asked().us
                && write.is_some_and(|write| write.asked() <= last.asked())
                && last.selected_temporary() == call.selected_temporary()
                && call.selected_temporary().as_deref() == Some(self.temporary())
                && !self.world.traffic.is_blind(&servers, last.asked().us, call.asked().us)
        })
    }

    /// A call as the checks on counts and order take it.
    fn received(&self, place: usize, kind: Kind, exchange: usize) -> Received {
        let call = self.peers[place];
        let is_same =
            |other: &&&Call<'_>| (other.intent, &other.group) == (call.intent, &call.group);
        // A GMS may try again after a failure, or after it has waited in vain.
        let is_replaced = self.peers[place + 1..].iter().find(is_same).is_some_and(|next| {
            !call.outer().succeeded() || next.asked().us - call.asked().us >= PATIENCE_US
        });
        let mut exchange = self.scene.exchanges[exchange].clone();
        if let Answer::Given { began_us, .. } = call.inner().answer {
            exchange.duration_us = began_us.saturating_sub(exchange.started_us);
        }
        Received {
            exchange,
            kind: Some(kind),
            group: call.group.clone(),
            ignored: is_replaced,
            ..Received::default()
        }
    }

    /// Says for which constituents the capture would show a request.
    fn add_cover(&mut self, received: Vec<Received>) {
        let listed = &self.regroup.constituents;
        let called = self.peers.iter().filter_map(|call| call.group.as_ref());
        let is_astray =
            |call: &&Call<'_>| call.group.as_ref().is_none_or(|id| !listed.contains(id));
        let until_us = self.regroup.until_us + LATE_US;
        for group in listed.iter().chain(called).collect::<BTreeSet<_>>() {
            let mut routes = self.world.routes_to(&self.scene.home, group, self.temporary());
            // A GMS that took long may have tried in vain to reach the other, out of sight. It had no
            // need to, if its connection stayed open.
            let stays_open = |hop: &Hop| {
                hop.response().is_some()
                    && hop.closed_us.is_none_or(|us| us > self.regroup.until_us)
            };
            routes.retain(|route| match route.asked().us {
                earlier if earlier < self.regroup.since_us => {
                    !self.has_waited() || stays_open(route.outer())
                }
                during => during <= until_us,
            });
            let received: Vec<_> =
                received.iter().filter(|one| one.group.as_ref() == Some(group)).cloned().collect();
            let is_whole = self.is_whole(&routes);
            let is_own = self
                .world
                .parties
                .owner_of(group)
                .is_some_and(|owner| owner.name == self.scene.home.name);
            if routes.is_empty() && received.is_empty() && !is_own {
                self.scene.unseen.push(Unseen::Constituents);
            } else if !is_whole && self.lacks_one(&received) && !is_own {
                self.scene.lack.get_or_insert(Lack::Messages);
            }
            let is_covered = is_whole && !routes.is_empty() && !self.peers.iter().any(is_astray);
            self.scene.peers.push(Peer { group: group.clone(), received, is_covered });
        }
    }

    /// Whether a procedure that succeeded lacks one of its requests for a group.
    fn lacks_one(&self, received: &[Received]) -> bool {
        let lacks = |kind| received.iter().all(|one| one.kind != Some(kind));
        self.request.is_some_and(|call| call.inner().succeeded())
            && match self.regroup.topic {
                Topic::Formation => lacks(Kind::Check) || lacks(Kind::Notification),
                _ => lacks(Kind::Delete),
            }
    }

    /// Whether the home GMS has seen the requests of a kind fail for some group.
    fn has_failed(&self, kind: Kind) -> bool {
        self.of_kind(kind).any(|call| {
            let tries =
                || self.of_kind(kind).filter(|other| other.group == call.group).map(Call::outer);
            let is_failure = |hop: &Hop| hop.ended().is_some() && !hop.succeeded();
            let is_firm = |hop: &Hop| matches!(hop.status(), Some(300..=399 | 403));
            tries().all(is_failure) || kind == Kind::Check && tries().next().is_some_and(is_firm)
        })
    }

    /// Whether a call was answered before the client was, and in time.
    fn is_in_time(&self, call: &Call<'_>) -> bool {
        let answered = self.request.and_then(|request| request.inner().ended());
        call.outer().response().is_some()
            && call.outer().ended() < answered
            && call.until_us().saturating_sub(call.asked().us) < PATIENCE_US
    }

    /// Whether the capture shows that the temporary group's document was there before, or was not.
    fn existed(&self) -> Option<bool> {
        let (span, documents) = (self.span(), &self.world.documents);
        let read = documents.before(self.temporary(), &span, |_| true);
        let is_deletion = |call: &Call<'_>| call.intent == Intent::Deletion;
        let others = self.world.calls.iter().filter(|call| {
            self.request.is_some_and(|own| {
                !std::ptr::eq(*call, own) && (call.group == own.group || call.target == own.target)
            }) && matches!(call.intent, Intent::Formation | Intent::Storing | Intent::Deletion)
                && !matches!(call.inner().status(), Some(400..=499))
        });
        let (earlier, later): (Vec<_>, Vec<_>) =
            others.partition(|call| call.asked().us <= span.until_us);
        let is_created = |call: &&&Call<'_>| {
            call.intent == Intent::Formation
                && call.inner().succeeded()
                && self.request.is_some_and(|own| own.target == call.target)
        };
        (read.map(|call| call.inner().succeeded()))
            .or(earlier.last().map(|call| !is_deletion(call)))
            .or(later.first().filter(is_created).map(|_| false))
    }

    /// The same of its ID, which a document at another URI may have.
    fn id_existed(&self) -> Option<bool> {
        let (span, own) = (self.span(), self.request?);
        let is_by_id =
            |call: &Call<'_>| matches!(call.document(), Some(DocumentSelector::ByGroupId(_)));
        let read = self.world.documents.before(self.temporary(), &span, is_by_id);
        let writes = self.world.calls.iter().filter(|call| {
            call.group.as_deref() == Some(self.temporary())
                && matches!(call.intent, Intent::Formation | Intent::Storing | Intent::Deletion)
                && call.inner().succeeded()
        });
        let (earlier, later): (Vec<_>, Vec<_>) =
            writes.partition(|call| call.asked().us <= own.until_us());
        (read.map(|call| call.inner().succeeded()))
            .or(earlier.last().map(|call| call.intent != Intent::Deletion))
            .or(later.first().filter(|call| call.intent == Intent::Formation).map(|_| false))
    }

    fn values(&self) -> Value {
        let (regroup, listed) = (self.regroup, &self.regroup.constituents);
        let status = self.request.and_then(|call| call.inner().status());
        let is_formation = regroup.topic == Topic::Formation;
        let document = match self.request.and_then(Call::document) {
            Some(DocumentSelector::ByGroupId(_)) | None if is_formation => {
                DocumentSelector::User { xui: "XUI".into(), name: "DOCUMENT".into() }.uri()
            }
            document => document.map(DocumentSelector::uri).unwrap_or_default(),
        };
        let is_notified = |id: &String| {
            self.of_kind(Kind::Notification).any(|call| call.group.as_ref() == Some(id))
        };
        let is_in_time = self.peers.iter().all(|call| self.is_in_time(call)) && !self.has_waited();
        // A GMS calls its partners only for a document that does not exist.
        let existed = match is_formation && self.is_refused() {
            true => self.existed().or((!self.peers.is_empty()).then_some(false)),
            false => None,
        };
        json!({
            "asked": self.request.is_some(),
            "known": self.request.is_some() && regroup.is_sure,
            "whole": self.is_whole(&[]),
            "distinct": listed.iter().collect::<BTreeSet<_>>().len() == listed.len(),
            "request": recalled(self.request.map(Call::outer)),
            "granted": matches!(status, Some(200..=299)),
            "conflicts": status == Some(409),
            "called": !self.peers.is_empty(),
            "notified": self.of_kind(Kind::Notification).next().is_some(),
            "waited": self.has_waited(),
            "check_failed": self.has_failed(Kind::Check),
            "check_refused": self.has_failed(Kind::Check) && self.of_kind(Kind::Check).any(|call| call.outer().status() == Some(403)),
            "notification_failed": self.has_failed(Kind::Notification),
            "delete_failed": self.has_failed(Kind::Delete),
            "all_answered": is_in_time && !self.peers.is_empty(),
            "all_notified": is_in_time
                && !listed.is_empty()
                && listed.iter().all(is_notified)
                && self.peers.iter().all(|call| call.outer().succeeded()),
            "temp": {
                "id": self.temporary(),
                "document": document,
                "is_taken": existed == Some(true),
                "was_free": existed == Some(false),
                "id_was_free": self.is_conflict() && self.id_existed() == Some(false),
            },
            "gms": { "identity": self.scene.home.declared_identity().unwrap_or_default() },
            "formed": recalled(None),
        })
    }

    /// Adds the later readings of the temporary group and of its constituents.
    fn add_readings(&mut self) {
        let (world, home) = (self.world, self.scene.home.name.clone());
        let mut found = Vec::new();
        let groups = self.scene.peers.iter().map(|peer| &*peer.group).chain([self.temporary()]);
        for group in groups.filter(|_| self.regroup.is_sure && self.regroup.temporary.is_some()) {
            for reading in world.documents.after(group, &self.span()) {
                let server = world.parties.at(reading.inner());
                let slot = self.slot_of(group, reading, server.name == home);
                found.extend(slot.map(|slot| (slot, reading, self.values_at(group, reading))));
            }
        }
        for (slot, reading, values) in found {
            let server = world.parties.at(reading.inner());
            let ends = [&world.client(reading), server];
            let exchange = self.scene.add(&reading.hops, Procedure::Reading, ends);
            self.scene.note_user(reading);
            self.scene.show_answer(slot, exchange, server, values);
            if slot == Slot::Temporary
                && self.request.is_some_and(|own| own.target == reading.target)
            {
                self.scene.values["formed"] = recalled(Some(reading.inner()));
            }
        }
    }

    /// A reading counts only at the GMS that holds the group. Of the temporary group it counts only
    /// for its owner, since others may be told that there is none.
    fn slot_of(&self, group: &str, reading: &Call<'_>, is_at_home: bool) -> Option<Slot> {
        let server = &self.world.parties.at(reading.inner()).name;
        let is_called = |call: &&Call<'_>| {
            call.group.as_deref() == Some(group)
                && self.world.parties.at(call.inner()).name == *server
        };
        let is_own = self.world.parties.owner_of(group).is_some_and(|owner| owner.name == *server);
        if group == self.temporary() {
            let is_owner = self.request.is_some_and(|own| have_one_sender(own, reading));
            (is_at_home && is_owner).then_some(Slot::Temporary)
        } else if is_at_home {
            (is_own && self.request.is_some()).then_some(Slot::OwnConstituent)
        } else {
            self.peers.iter().any(is_called).then_some(Slot::Constituent)
        }
    }

    fn values_at(&self, group: &str, reading: &Call<'_>) -> Value {
        let is_alike = |other: &Call<'_>| {
            other.target == reading.target
                && other.inner().to == reading.inner().to
                && have_one_sender(other, reading)
        };
        let before = self.world.documents.before(group, &self.span(), is_alike);
        let taken = |kind| {
            let mut all = self.of_kind(kind);
            all.find(|call| call.group.as_deref() == Some(group) && call.inner().succeeded())
        };
        // After a failure, the marks may have been taken back.
        let notification = taken(Kind::Notification).filter(|_| !self.is_refused());
        let is_marked = notification.is_some_and(|call| self.is_marked(call, group));
        json!({
            "group": { "id": group, "is_marked": is_marked },
            "before": recalled(before.map(Call::inner)),
            "notification": recalled(notification.map(Call::outer)),
            "unmarked": taken(Kind::Delete).is_some(),
        })
    }
}
