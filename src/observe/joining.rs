//! Sorts calls into formations and tear downs, by their group IDs.

use std::collections::HashMap;

use super::calls::{self, Call, Content, Intent};
use super::capture::Traffic;
use super::rules::Topic;
use crate::protocol::partner_request::Kind;
use crate::protocol::xcap::DocumentSelector;

/// A GMS that answers its client too early may go on for this long.
pub const LATE_US: u64 = 2_000_000;

/// Without the client's request, calls that lie further apart are of two procedures.
const APART_US: u64 = 10_000_000;

/// A formation or a tear down. Calls are given by their index.
pub struct Regroup {
    pub topic: Topic,
    /// The client's request, if the capture has it.
    pub request: Option<usize>,
    pub temporary: Option<String>,
    pub constituents: Vec<String>,
    pub peers: Vec<usize>,
    /// Whether the calls to peers are surely those that this request caused.
    pub is_sure: bool,
    pub since_us: u64,
    pub until_us: u64,
    /// Whether it may be the deletion of an ordinary group.
    is_guess: bool,
}

struct Joiner<'a, 'c> {
    calls: &'a mut [Call<'c>],
    traffic: &'a Traffic,
    all: Vec<Regroup>,
    /// Those that a call may still belong to.
    recent: Vec<usize>,
    /// The ID of the document at a URI in the users tree.
    ids: HashMap<(String, DocumentSelector), String>,
    /// The constituents of each temporary group that is known to exist.
    temporaries: HashMap<String, Vec<String>>,
}

/// Also gives each call the ID of its group, where the capture tells it.
pub fn join(calls: &mut [Call<'_>], traffic: &Traffic) -> Vec<Regroup> {
    let (ids, temporaries) = Default::default();
    let mut joiner = Joiner { calls, traffic, all: vec![], recent: vec![], ids, temporaries };
    (0..joiner.calls.len()).for_each(|index| joiner.add(index));
    joiner.all.retain(|regroup| !regroup.is_guess || !regroup.peers.is_empty());
    joiner.all
}

impl Joiner<'_, '_> {
    fn add(&mut self, index: usize) {
        let now_us = self.calls[index].asked().us;
        self.recent.retain(|one| self.all[*one].until_us + APART_US >= now_us);
        let content = self.identify(index);
        let call = &self.calls[index];
        let (group, succeeded) = (call.group.clone(), call.inner().succeeded());
        match call.intent {
            Intent::Formation => self.begin(Topic::Formation, index, content.constituents.clone()),
            Intent::Peer(kind) => return self.add_peer(index, kind, content),
            Intent::Deletion if self.is_for_a_mark(index) => {
                self.calls[index].intent = Intent::Peer(Kind::Delete);
                return self.add_peer(index, Kind::Delete, content);
            }
            Intent::Deletion => {
                let known = group.as_ref().and_then(|id| self.temporaries.get(id)).cloned();
                let is_guess = known.is_none();
                self.begin(Topic::TearDown, index, known.unwrap_or_default());
                self.all.last_mut().into_iter().for_each(|new| new.is_guess = is_guess);
            }
            _ => {}
        }
        let tells = content.id.is_some() || self.calls[index].intent == Intent::Deletion;
        match group.filter(|_| succeeded && tells) {
            Some(id) if content.is_temporary => self.temporaries.insert(id, content.constituents),
            Some(id) => self.temporaries.remove(&id),
            None => None,
        };
    }

    /// Finds the group of a call, and returns what the call says of it.
    fn identify(&mut self, index: usize) -> Content {
        let call = &mut self.calls[index];
        let content = match (call.intent, call.inner().response()) {
            (Intent::Formation | Intent::Storing | Intent::Peer(_), _) => Content::of(call.body()),
            (Intent::Reading | Intent::Excluding, Some(got)) => Content::of(&got.message.body),
            _ => Content::default(),
        };
        let root = calls::root(&call.outer().request.uri).to_owned();
        let place = call.document().map(|document| (root, document.clone()));
        if let Some(place) = place.filter(|_| call.group.is_none()) {
            if let Some(id) = &content.id
                && (call.inner().succeeded() || !self.ids.contains_key(&place))
            {
                self.ids.insert(place.clone(), id.clone());
            }
            call.group = self.ids.get(&place).cloned();
        }
        if call.intent == Intent::Formation {
            call.group = content.id.clone();
        }
        content
    }

    fn begin(&mut self, topic: Topic, index: usize, constituents: Vec<String>) {
        let call = &self.calls[index];
        let (since_us, until_us, temporary) =
            (call.asked().us, call.until_us(), call.group.clone());
        let servers: Vec<_> = call.servers().collect();
        let mut is_sure =
            call.outer().ended().is_some() || !self.traffic.is_blind(&servers, since_us, until_us);
        for other in &self.recent {
            let other = &mut self.all[*other];
            // A GMS may go on with a request that its client has given up.
            let is_given_up =
                other.request.is_some_and(|one| self.calls[one].inner().response().is_none());
            if other.temporary.is_some()
                && other.temporary == temporary
                && other.request.is_some()
                && (other.until_us > since_us || is_given_up)
            {
                (other.is_sure, is_sure) = (false, false);
            }
        }
        let (request, peers, is_guess) = (Some(index), Vec::new(), false);
        self.push(Regroup {
            topic,
            request,
            temporary,
            constituents,
            peers,
            is_sure,
            since_us,
            until_us,
            is_guess,
        });
    }

    fn push(&mut self, regroup: Regroup) {
        self.recent.push(self.all.len());
        self.all.push(regroup);
    }

    /// Whether a DELETE of a whole document is a GMS's faulty try to remove a mark.
    fn is_for_a_mark(&self, index: usize) -> bool {
        let call = &self.calls[index];
        let is_awaited = |regroup: &Regroup| {
            regroup.topic == Topic::TearDown
                && regroup.until_us >= call.asked().us
                && call.group.as_ref().is_some_and(|id| regroup.constituents.contains(id))
        };
        let is_of_gms = |other: &Call<'_>| {
            matches!(other.intent, Intent::Peer(_)) && other.asserted() == call.asserted()
        };
        self.recent.iter().any(|one| is_awaited(&self.all[*one]))
            && !call.asserted().is_empty()
            && self.calls[..index].iter().rev().any(is_of_gms)
    }

    fn add_peer(&mut self, index: usize, kind: Kind, content: Content) {
        let call = &self.calls[index];
        let named: Vec<_> =
            content.marked_for.iter().cloned().chain(call.selected_temporary()).collect();
        let found = self
            .cause_of(call, kind, &named)
            .or_else(|| self.sequel_of(call, kind, &named, &content));
        let is_of_user = calls::bearer_token(call.outer()).is_some() && call.asserted().is_empty();
        if let (Kind::Notification, true, Some(id)) =
            (kind, call.inner().succeeded(), named.first())
            && found.is_none_or(|found| self.all[found].request.is_none())
        {
            self.temporaries.entry(id.clone()).or_insert_with(|| content.constituents.clone());
        }
        let is_plain = found.is_some_and(|found| self.is_only_cause(found, call));
        match found.map(|found| &mut self.all[found]) {
            Some(regroup) => {
                if regroup.temporary.is_none() && regroup.is_guess {
                    regroup.temporary = named.first().cloned();
                    regroup.is_sure &= is_plain;
                }
                if regroup.request.is_none() {
                    regroup.until_us = regroup.until_us.max(call.until_us());
                }
                regroup.peers.push(index);
            }
            // An owner who deletes a mark is in no procedure.
            None if kind == Kind::Delete && is_of_user => {}
            None => self.push(Regroup {
                topic: if kind == Kind::Delete { Topic::TearDown } else { Topic::Formation },
                request: None,
                temporary: named.first().cloned(),
                constituents: content.constituents,
                peers: vec![index],
                is_sure: true,
                since_us: call.asked().us,
                until_us: call.until_us(),
                is_guess: false,
            }),
        }
    }

    /// Whether a call comes from the server of the only open deletion, and lies within that.
    fn is_only_cause(&self, found: usize, call: &Call<'_>) -> bool {
        let Some(request) = self.all[found].request.map(|index| self.calls[index].inner()) else {
            return false;
        };
        let is_rival = |index: &usize| {
            let other = &self.all[*index];
            *index != found
                && other.topic == Topic::TearDown
                && other.until_us >= call.asked().us
                && other
                    .request
                    .is_some_and(|one| self.calls[one].inner().to.ip() == request.to.ip())
        };
        call.outer().from.ip() == request.to.ip()
            && call.outer().ended().is_some_and(|end| Some(end) < request.ended())
            && !self.recent.iter().any(is_rival)
    }

    /// The procedure whose client's request has caused a call to a peer.
    fn cause_of(&self, call: &Call<'_>, kind: Kind, named: &[String]) -> Option<usize> {
        let latest_first = self.recent.iter().rev().map(|one| (*one, &self.all[*one]));
        let open: Vec<_> = latest_first.filter(|(_, one)| self.is_open(one, call, kind)).collect();
        let is_named = |one: &Regroup| one.temporary.as_ref().is_some_and(|id| named.contains(id));
        let lists =
            |one: &Regroup| call.group.as_ref().is_some_and(|id| one.constituents.contains(id));
        // A faulty call names no temporary group, or a constituent in its place.
        let is_misnamed = |one: &Regroup| {
            (one.topic == Topic::TearDown) == (kind == Kind::Delete)
                && lists(one)
                && named.iter().all(|id| one.constituents.contains(id))
        };
        let may_be_it = |one: &Regroup| {
            let is_known = named.iter().any(|id| self.ids.values().any(|known| known == id));
            one.is_guess && one.temporary.is_none() && one.until_us >= call.asked().us && !is_known
        };
        let first = |test: &dyn Fn(&Regroup) -> bool| open.iter().find(|(_, one)| test(one));
        let only = |test: &dyn Fn(&Regroup) -> bool| {
            first(test).filter(|_| open.iter().filter(|(_, one)| test(one)).count() == 1)
        };
        let found = first(&|one| is_named(one) && lists(one)).or_else(|| first(&is_named));
        found.or_else(|| only(&is_misnamed)).or_else(|| only(&may_be_it)).map(|(index, _)| *index)
    }

    fn is_open(&self, regroup: &Regroup, call: &Call<'_>, kind: Kind) -> bool {
        let Some(request) = regroup.request.map(|index| &self.calls[index]) else { return false };
        let (now_us, succeeded) = (call.asked().us, request.inner().succeeded());
        let fits = match (regroup.topic, kind) {
            (Topic::TearDown, _) => kind == Kind::Delete,
            // A GMS may take its marks back after a failure.
            (_, Kind::Delete) => !succeeded && !regroup.peers.is_empty(),
            _ => true,
        };
        let is_late = || {
            let mut earlier = regroup.peers.iter().map(|index| &self.calls[*index]);
            let is_given_up = request.inner().response().is_none();
            let goes_on = !regroup.peers.is_empty() && kind != Kind::Notification;
            now_us <= regroup.until_us + LATE_US
                && (succeeded || is_given_up || goes_on)
                && !earlier.any(|one| (one.intent, &one.group) == (call.intent, &call.group))
                && !self.traffic.is_blind(&[request.inner().to], regroup.until_us, now_us)
        };
        fits && (now_us <= regroup.until_us || is_late())
    }

    /// The procedure without a client's request that a call goes on with.
    fn sequel_of(
        &self,
        call: &Call<'_>,
        kind: Kind,
        named: &[String],
        content: &Content,
    ) -> Option<usize> {
        let is_named = |one: &Regroup| one.temporary.as_ref().is_some_and(|id| named.contains(id));
        let index = self.recent.iter().copied().rfind(|one| is_named(&self.all[*one]))?;
        let regroup = &self.all[index];
        let is_repeated = regroup.peers.iter().map(|one| &self.calls[*one]).any(|earlier| {
            earlier.group == call.group && (earlier.intent == call.intent || kind == Kind::Check)
        });
        let lists_the_same = content.constituents.len() == regroup.constituents.len()
            && content.constituents.iter().all(|id| regroup.constituents.contains(id));
        let fits = (regroup.topic == Topic::TearDown) == (kind == Kind::Delete);
        (regroup.request.is_none() && fits && lists_the_same && !is_repeated).then_some(index)
    }
}
