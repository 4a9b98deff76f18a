//! What a capture shows of stored documents: the readings around a procedure that no write spoils.

use std::collections::HashMap;

use super::calls::{self, Call, Content, Intent};
use super::capture::Traffic;
use super::joining::Regroup;
use crate::protocol::partner_request::Kind;

/// An operator may change a group out of sight, so a reading says nothing of a time further away.
const LONGEST_US: u64 = 60_000_000;

pub struct Documents<'a> {
    calls: &'a [Call<'a>],
    traffic: &'a Traffic,
    readings: HashMap<&'a str, Vec<&'a Call<'a>>>,
    /// The calls that may change each group. Those under `None` may change any.
    writes: HashMap<Option<&'a str>, Vec<usize>>,
}

/// The calls of the procedure at hand, which do not count as writes, and its time.
pub struct Span<'s> {
    pub own: &'s [usize],
    pub since_us: u64,
    pub until_us: u64,
}

impl<'a> Documents<'a> {
    pub fn of(calls: &'a [Call<'a>], regroups: &'a [Regroup], traffic: &'a Traffic) -> Self {
        let (mut readings, mut writes) = (HashMap::<_, Vec<_>>::new(), HashMap::<_, Vec<_>>::new());
        for (index, call) in calls.iter().enumerate() {
            let (group, hop) = (call.group.as_deref(), call.inner());
            // A cache's answer may be old, and anyone may get a bare <group/> (TS 24.481 7.2.12.1).
            let tells = |got: &crate::results::Response| {
                got.message.header("age").is_none()
                    && (got.status != 200 || Content::of(&got.message.body).id.is_some())
            };
            match (call.intent, group) {
                (Intent::Reading, Some(group)) if matches!(hop.status(), Some(200 | 404 | 410)) => {
                    readings
                        .entry(group)
                        .or_default()
                        .extend(hop.response().filter(|got| tells(got)).map(|_| call))
                }
                (Intent::Reading | Intent::Excluding | Intent::Other, _) => {}
                (Intent::Peer(Kind::Check), _) => {}
                _ if matches!(hop.status(), Some(400..=499)) => {}
                _ => writes.entry(group).or_default().push(index),
            }
        }
        let is_refused = |index: usize| matches!(calls[index].inner().status(), Some(400..=499));
        for regroup in regroups {
            if regroup.peers.is_empty() && regroup.request.is_some_and(is_refused) {
                continue;
            }
            let first = regroup.request.iter().chain(&regroup.peers).take(1);
            let groups = regroup.constituents.iter().chain(&regroup.temporary);
            let unknown = regroup.constituents.is_empty().then_some(None);
            for group in groups.map(|id| Some(id.as_str())).chain(unknown) {
                writes.entry(group).or_default().extend(first.clone());
            }
        }
        Self { calls, traffic, readings, writes }
    }

    /// Whether nothing but the calls `own` can have changed a group, at the server of `seen`.
    pub fn is_still(&self, group: &str, seen: &Call<'_>, span: &Span<'_>) -> bool {
        let (since_us, until_us) =
            (span.since_us.min(seen.asked().us), span.until_us.max(seen.until_us()));
        let is_between = |index: &usize| {
            let call = &self.calls[*index];
            !span.own.contains(index)
                && !std::ptr::eq(call, seen)
                && call.asked().us <= until_us
                && call.until_us() >= since_us
        };
        let servers = span.own.iter().flat_map(|index| self.calls[*index].servers());
        let servers: Vec<_> = servers.chain(seen.servers()).collect();
        until_us - since_us <= LONGEST_US
            && !self.writes_to(group).any(is_between)
            && !self.traffic.is_blind(&servers, since_us, until_us)
    }

    fn writes_to<'s>(&'s self, group: &'s str) -> impl Iterator<Item = &'s usize> {
        let writes: &HashMap<Option<&'s str>, _> = &self.writes;
        [Some(group), None].into_iter().filter_map(move |key| writes.get(&key)).flatten()
    }

    fn readings_of(&self, group: &str) -> &[&'a Call<'a>] {
        self.readings.get(group).map_or(&[], Vec::as_slice)
    }

    /// The readings that show what a procedure has left.
    pub fn after(&self, group: &str, span: &Span<'_>) -> Vec<&'a Call<'a>> {
        let all = self.readings_of(group);
        let later = &all[all.partition_point(|call| call.asked().us <= span.until_us)..];
        later.iter().copied().take(2).filter(|call| self.is_still(group, call, span)).collect()
    }

    /// The last reading before a procedure that passes a test.
    pub fn before(
        &self,
        group: &str,
        span: &Span<'_>,
        test: impl Fn(&Call<'_>) -> bool,
    ) -> Option<&'a Call<'a>> {
        let all = self.readings_of(group);
        let earlier = &all[..all.partition_point(|call| call.asked().us < span.since_us)];
        let last =
            earlier.iter().copied().rfind(|call| call.until_us() < span.since_us && test(call));
        last.filter(|call| self.is_still(group, call, span))
    }

    /// The write that a group's state comes from at the start of a procedure.
    pub fn last_write(&self, group: &str, span: &Span<'_>) -> Option<&'a Call<'a>> {
        let earlier = self.writes_to(group).map(|index| &self.calls[*index]);
        let earlier = earlier.filter(|call| call.asked().us < span.since_us);
        earlier.max_by_key(|call| call.asked()).filter(|call| call.until_us() < span.since_us)
    }
}

/// Whether two calls come with the same credentials, and so with the same rights.
pub fn have_one_sender(one: &Call<'_>, other: &Call<'_>) -> bool {
    let sender = |call: &Call<'_>| {
        let hop = call.outer();
        (calls::bearer_token(hop).map(str::to_owned), calls::asserted(hop), hop.from.ip())
    };
    sender(one) == sender(other)
}
