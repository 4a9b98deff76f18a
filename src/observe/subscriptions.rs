//! What a capture shows of the subscriptions of GMSs to the keys of temporary groups.

use serde_json::json;

use super::calls::{self, Call, Intent};
use super::capture::{Dialog, Transaction};
use super::joining::Regroup;
use super::parties::Party;
use super::rules::{Slot, Topic};
use super::scene::{self, Awaited, Lack, NO_ANSWER, Scene, Unseen};
use super::world::World;
use crate::checks::original_uri;
use crate::partner::sip::{Logged, shown};
use crate::protocol::gktp::Wish;
use crate::protocol::identity;
use crate::protocol::partner_request::Kind;
use crate::protocol::procedure::Procedure;
use crate::protocol::sip::{self, field, protection_of};
use crate::results::{Exchange, Protocol, Request, Response};

/// How long the capture must go on before a SUBSCRIBE or a NOTIFY counts as missing.
const WAIT_US: u64 = 5_000_000;

pub struct Subscription<'a> {
    dialog: &'a Dialog,
    /// The place of the SUBSCRIBE that began it. Earlier ones were challenged.
    opening: usize,
    wish: Wish,
    temporary: Option<String>,
    group: Option<String>,
    subscriber: Party<'a>,
    notifier: Party<'a>,
    /// The formation that called for it.
    formation: Option<&'a Regroup>,
}

/// A notification that a GMS has taken.
struct Mark<'a> {
    formation: &'a Regroup,
    call: &'a Call<'a>,
}

pub struct Subscriptions<'w, 'a> {
    world: &'w World<'a>,
    marks: Vec<Mark<'a>>,
    all: Vec<Subscription<'a>>,
}

fn is_opening(transaction: &Transaction) -> bool {
    transaction.request.method() == "SUBSCRIBE" && transaction.request.tag("To").is_none()
}

fn is_direct(message: &sip::Message) -> bool {
    message.items("Via").len() <= 1
}

/// How many subscriptions to keys began before the capture, or in a gap.
pub fn count_without_start(dialogs: &indexmap::IndexMap<String, Dialog>) -> usize {
    dialogs.values().filter(|dialog| !dialog.transactions.iter().any(is_opening)).count()
}

impl<'w, 'a> Subscriptions<'w, 'a> {
    pub fn of(world: &'w World<'a>) -> Self {
        let marks = world.regroups.iter().flat_map(|formation| {
            let calls = formation.peers.iter().map(|index| &world.calls[*index]);
            let taken = calls.filter(|call| {
                call.intent == Intent::Peer(Kind::Notification) && call.inner().succeeded()
            });
            taken.map(move |call| Mark { formation, call })
        });
        let mut found = Self { world, marks: marks.collect(), all: Vec::new() };
        found.all = world.traffic.dialogs.values().filter_map(|one| found.recognise(one)).collect();
        found
    }

    /// Clients and MCS servers subscribe to keys too, by other rules.
    fn recognise(&self, dialog: &'a Dialog) -> Option<Subscription<'a>> {
        let opening = dialog.transactions.iter().rposition(is_opening)?;
        let first = &dialog.transactions[opening];
        let (wish, parties) = (Wish::of(&first.request), &self.world.parties);
        let asserted =
            first.request.items("P-Asserted-Identity").first().map(|one| field::uri(one));
        let keys: Vec<_> = wish.keys().map(|(_, id)| identity::canonical(&id)).collect();
        let group = wish.calling_group.as_deref().map(identity::canonical);
        let earlier = || self.marks.iter().rev().filter(|mark| mark.call.asked() < first.asked);
        let is_wished =
            |mark: &&Mark<'_>| mark.formation.temporary.iter().any(|id| keys.contains(id));
        let is_its_own = |mark: &&Mark<'_>| group.is_some() && mark.call.group == group;
        let exact = earlier().find(|mark| is_wished(mark) && is_its_own(mark));
        let is_of_gms = match &group {
            Some(_) => true,
            None => asserted.is_some_and(|id| parties.known_as(id).is_some()),
        };
        let is_for_document = keys.is_empty() && wish.documents().next().is_some();
        if !is_of_gms
            || is_for_document
            || wish.calling_user.is_some()
            || wish.access_token.is_some()
        {
            return None;
        }
        // A faulty SUBSCRIBE asks for nothing that can be read, or for the constituent's own keys.
        let is_astray = keys.iter().all(|id| Some(id) == group.as_ref());
        let mark = exact.or_else(|| earlier().find(is_its_own).filter(|_| is_astray));
        let formation = mark.or_else(|| earlier().find(is_wished)).map(|mark| mark.formation);
        let temporary = formation.and_then(|one| one.temporary.clone()).or(keys.first().cloned());
        let subscriber = mark.map(|mark| parties.at(mark.call.inner()).clone());
        let owner = || temporary.as_ref().and_then(|id| parties.owner_of(id)).cloned();
        let notifier = formation.map(|formation| self.world.home(formation)).or_else(owner);
        Some(Subscription {
            subscriber: subscriber.unwrap_or_else(|| parties.by_identity(asserted, first.from)),
            notifier: notifier
                .unwrap_or_else(|| parties.by_identity(first.request.uri(), first.to)),
            dialog,
            opening,
            wish,
            temporary,
            group,
            formation,
        })
    }

    /// One scene for each subscription, and one for each that is seen to be missing. Also returns
    /// how many marks have none, where the capture might not show it.
    pub fn scenes(&self) -> (Vec<Scene<'a>>, usize) {
        let mut scenes: Vec<_> = self.all.iter().map(|one| self.scene(one)).collect();
        let mut unseen = 0;
        for mark in &self.marks {
            let is_for_it = |one: &Subscription<'_>| {
                one.temporary == mark.formation.temporary
                    && (one.group == mark.call.group
                        || one
                            .group
                            .as_ref()
                            .is_none_or(|id| !mark.formation.constituents.contains(id)))
            };
            if self.all.iter().any(is_for_it) {
            } else if self.would_show_subscription(mark) {
                scenes.push(self.scene_without(mark));
            } else {
                unseen += 1;
            }
        }
        (scenes, unseen)
    }

    /// Whether the same GMS is seen to subscribe at the same other GMS, and the mark lasted.
    fn would_show_subscription(&self, mark: &Mark<'_>) -> bool {
        let (world, since_us) = (self.world, mark.call.asked().us);
        let until_us = mark.call.until_us() + WAIT_US;
        let (owner, home) = (world.parties.at(mark.call.inner()), world.home(mark.formation));
        let is_on_way = |one: &&Subscription<'_>| {
            (&one.subscriber.name, &one.notifier.name) == (&owner.name, &home.name)
                && one.dialog.transactions[one.opening].asked.us <= until_us
        };
        let Some(other) = self.all.iter().find(is_on_way) else { return false };
        let first = &other.dialog.transactions[other.opening];
        let temporary = mark.formation.temporary.as_deref().unwrap_or_default();
        let is_undone = world.regroups_of(temporary).iter().any(|regroup| {
            regroup.topic == Topic::TearDown && (since_us..until_us).contains(&regroup.since_us)
        });
        let has_lost_one = world.traffic.dialogs.values().any(|dialog| {
            let is_then = |one: &Transaction| (since_us..until_us).contains(&one.asked.us);
            !dialog.transactions.iter().any(is_opening) && dialog.transactions.iter().any(is_then)
        });
        mark.formation.request.is_some_and(|index| world.calls[index].inner().succeeded())
            && owner.name != home.name
            && world.traffic.last_us >= until_us
            && !is_undone
            && !has_lost_one
            && !world.traffic.is_blind(&[first.from, first.to], since_us, until_us)
    }

    fn scene_without(&self, mark: &Mark<'a>) -> Scene<'a> {
        let (home, temporary) = (self.world.home(mark.formation), mark.formation.temporary.clone());
        let from = self.world.parties.at(mark.call.inner()).clone();
        let mut scene = Scene::new(Topic::KeySubscription, temporary, home.clone());
        let exchange = scene.add(&mark.call.hops, Procedure::RegroupNotification, [&home, &from]);
        let what = format!("a SUBSCRIBE for {}", mark.call.group.as_deref().unwrap_or("the group"));
        scene.awaited.push(Awaited {
            slot: Slot::Subscribe,
            from,
            exchange,
            has_come: false,
            what,
        });
        scene
    }

    fn scene(&self, subscription: &Subscription<'a>) -> Scene<'a> {
        let Subscription { dialog, opening, subscriber, notifier, wish, .. } = subscription;
        let temporary = subscription.temporary.clone();
        let mut scene = Scene::new(Topic::KeySubscription, temporary, notifier.clone());
        let (mut cause, mut notifies) = (*opening, 0);
        for (place, transaction) in dialog.transactions.iter().enumerate() {
            let is_notify = transaction.request.method() == "NOTIFY";
            let ends = if is_notify { [notifier, subscriber] } else { [subscriber, notifier] };
            scene.push(exchange(transaction, ends));
            scene.log.push(Logged {
                exchange: scene.exchanges[place].clone(),
                request: transaction.request.clone(),
                response: transaction.response.as_ref().map(|(response, _)| response.clone()),
                subscription: Some(0),
                stand_in: None,
                hop: None,
                copies: 0,
                is_upkeep: false,
            });
            let slots = match place.cmp(opening) {
                _ if is_notify => (Slot::Notify, Slot::NotifyAnswer),
                std::cmp::Ordering::Less => continue,
                std::cmp::Ordering::Equal => (Slot::Subscribe, Slot::SubscribeAnswer),
                std::cmp::Ordering::Greater => (Slot::Refresh, Slot::RefreshAnswer),
            };
            notifies += usize::from(is_notify);
            let (request, response) = (&transaction.request, &transaction.response);
            let values = json!({
                "direct": is_direct(request),
                "first": notifies == 1,
                "has_body": !request.body.trim_ascii().is_empty(),
                "protected": protection_of(request).is_some(),
            });
            scene.show_request(slots.0, place, ends[0], values);
            scene
                .sights
                .last_mut()
                .into_iter()
                .for_each(|one| one.cause = is_notify.then_some(cause));
            let direct = response.as_ref().is_some_and(|(response, _)| is_direct(response));
            scene.show_answer(
                slots.1,
                place,
                ends[1],
                json!({ "direct": direct && is_direct(request) }),
            );
            cause = if is_notify || request.body.is_empty() { cause } else { place };
        }
        scene.need_answer(*opening);
        let first = &dialog.transactions[*opening];
        self.add_awaited(subscription, notifies > 0, &mut scene);
        let formation = subscription.formation.filter(|one| one.request.is_some() && one.is_sure);
        let listed = formation.map_or(&[][..], |formation| &formation.constituents);
        let group = subscription.group.as_ref();
        // A GMS may have several identities, so the one from HTTP is demanded only after a refusal.
        let is_refused = first.response.as_ref().is_some_and(|(got, _)| !got.is_success());
        let [own, partner] = [subscriber, notifier]
            .map(|gms| gms.declared_identity().or(gms.identity().filter(|_| is_refused)));
        let partner = partner.filter(|id| {
            original_uri(&first.request, &[id], &[])
                .is_some_and(|uri| Some(uri) == first.request.uri())
        });
        scene.values = json!({
            "temp": { "id": subscription.temporary.as_deref().unwrap_or("the temporary group") },
            "group": { "id": self.due_group(subscription).or(group).map_or("a constituent", |id| id) },
            "gms": { "identity": own.unwrap_or_default() },
            "partner": { "identity": partner.unwrap_or_default() },
            "stranger": formation.is_some() && group.is_some_and(|id| !listed.contains(id)),
            "only_keys": wish.keys().count() == wish.entries.len(),
            "has_kms": notifier.profile.is_some_and(|profile| profile.keys.is_some()),
            "whole": !dialog.lacks_request && dialog.transactions.iter().all(|one| one.response.is_some()),
        });
        scene
    }

    /// The constituent that a SUBSCRIBE should name, if it names none.
    fn due_group(&self, subscription: &Subscription<'a>) -> Option<&'a String> {
        let formation =
            subscription.formation.filter(|one| one.request.is_some() && one.is_sure)?;
        let is_listed =
            subscription.group.as_ref().is_some_and(|id| formation.constituents.contains(id));
        let own_domain = calls::domain(formation.temporary.as_deref()?);
        let foreign = formation.constituents.iter().find(|id| calls::domain(id) != own_domain);
        foreign.or(formation.constituents.first()).filter(|_| !is_listed)
    }

    fn add_awaited(&self, subscription: &Subscription<'a>, has_come: bool, scene: &mut Scene<'a>) {
        let (exchange, traffic) = (subscription.opening, self.world.traffic);
        let first = &subscription.dialog.transactions[exchange];
        let awaited = |slot, from: &Party<'a>, has_come, what: &str| Awaited {
            slot,
            from: from.clone(),
            exchange,
            has_come,
            what: what.into(),
        };
        scene.awaited.push(awaited(Slot::Subscribe, &subscription.subscriber, true, "a SUBSCRIBE"));
        let Some((_, at)) = first.response.as_ref().filter(|(got, _)| got.is_success()) else {
            return;
        };
        // The NOTIFY goes to the Contact, which may be on another way than the SUBSCRIBE.
        let contact = first.request.field("Contact").map(field::uri).and_then(field::destination);
        let back = contact.and_then(|to| Some((to.ip?, to.port.unwrap_or(5060)).into()));
        let is_on_way = |back: &std::net::SocketAddr| {
            *back == first.from
                || traffic
                    .dialogs
                    .values()
                    .flat_map(|one| &one.transactions)
                    .any(|one| one.to == *back)
        };
        let until_us = at.us + WAIT_US;
        let is_blind = traffic.is_blind(
            &[first.from, first.to, back.unwrap_or(first.to)],
            first.asked.us,
            until_us,
        );
        let would_show = back.as_ref().is_some_and(is_on_way) && is_direct(&first.request);
        if has_come
            || would_show
                && traffic.last_us >= until_us
                && !is_blind
                && !subscription.dialog.lacks_request
        {
            scene.awaited.push(awaited(Slot::Notify, &subscription.notifier, has_come, "a NOTIFY"));
        } else if subscription.dialog.lacks_request {
            scene.lack.get_or_insert(Lack::Messages);
        } else {
            scene.unseen.push(Unseen::Notify);
        }
    }
}

fn exchange(transaction: &Transaction, [from, to]: [&Party<'_>; 2]) -> Exchange {
    let Transaction { request, response, asked, .. } = transaction;
    let (method, uri) = (request.method().to_owned(), request.uri().unwrap_or_default().to_owned());
    let answer = response.as_ref().map(|(message, _)| message);
    Exchange {
        protocol: Protocol::Sip,
        procedure: Procedure::of_method(&method),
        // Even the first hop may end at a proxy.
        through_proxy: true,
        request: Request { method, uri, message: shown(request) },
        response: answer
            .and_then(|one| Some(Response { status: one.status()?, message: shown(one) })),
        error: answer.is_none().then(|| NO_ANSWER.into()),
        ..scene::exchange(from, to, *asked, response.as_ref().map(|(_, at)| *at))
    }
}
