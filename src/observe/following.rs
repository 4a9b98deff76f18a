//! Follows each HTTP request through the proxies and the GMSs that pass it on.

use super::calls::{self, Call, Intent};
use super::capture::Hop;
use super::users;
use crate::profile::Profile;
use crate::protocol::identity;

/// How many later hops are searched for one that fits a call better.
const LOOK_AHEAD: usize = 256;

/// How well a hop fits as the next one of a call. A greater value is better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    sender: Sender,
    has_same_content: bool,
    /// Otherwise it takes the place of the last hop, which has failed.
    goes_further: bool,
}

/// For whom a hop is sent, compared with a call.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Sender {
    Other,
    Unknown,
    Same,
}

/// `hops` are in the order of their requests.
pub fn follow<'a>(hops: &'a [Hop], profiles: &[Profile]) -> Vec<Call<'a>> {
    let (mut calls, mut open) = (Vec::<Call<'_>>::new(), Vec::<usize>::new());
    for (place, hop) in hops.iter().enumerate() {
        open.retain(|index| calls[*index].until_us() >= hop.asked.us);
        let new = Call::of(hop);
        let fits = open.iter().filter_map(|index| {
            let call = &calls[*index];
            let fit = Fit::of(call, &new, profiles)?;
            (!fit.is_bettered(call, &hops[place + 1..], profiles)).then_some((*index, fit))
        });
        let mut fits: Vec<_> = fits.collect();
        let best = fits.iter().map(|(_, fit)| *fit).max();
        fits.retain(|(_, fit)| Some(*fit) == best);
        let Some((index, fit)) = fits.first().copied() else {
            open.push(calls.len());
            calls.push(new);
            continue;
        };
        let call = &mut calls[index];
        if !fit.goes_further {
            call.hops.pop();
        }
        call.is_sure &= fit.sender != Sender::Other || hop.from.ip() == call.inner().to.ip();
        call.hops.push(hop);
        if fits.len() > 1 {
            fits.iter().for_each(|(index, _)| calls[*index].is_sure = false);
        }
    }
    calls
}

impl Fit {
    fn of(call: &Call<'_>, new: &Call<'_>, profiles: &[Profile]) -> Option<Self> {
        if call.target != new.target {
            return None;
        }
        let has_same_content =
            call.outer().request.method == new.outer().request.method && call.body() == new.body();
        let sender = Sender::of(call, new, profiles);
        // A GMS that forwards a reading may spoil it.
        let is_spoilt = call.intent == Intent::Excluding
            && matches!(new.intent, Intent::Excluding | Intent::Reading)
            && call.asserted().is_empty()
            && !new.asserted().is_empty()
            && sender != Sender::Other;
        let goes_further = is_passed_on(call.inner(), new, sender);
        // A proxy may try again, at the same server or at another.
        let is_tried_again = matches!(call.hops[..], [.., outer, inner]
            if is_passed_on(outer, new, sender)
                && !inner.succeeded()
                && inner.ended() < Some(new.asked()));
        ((has_same_content || is_spoilt) && (goes_further || is_tried_again)).then_some(Self {
            sender,
            has_same_content,
            goes_further,
        })
    }

    /// Whether a hop that seems to be another user's can leave the call to a later one.
    fn is_bettered(self, call: &Call<'_>, later: &[Hop], profiles: &[Profile]) -> bool {
        let later = later.iter().take(LOOK_AHEAD).take_while(|hop| hop.asked.us <= call.until_us());
        self.sender == Sender::Other
            && later
                .filter_map(|hop| Self::of(call, &Call::of(hop), profiles))
                .any(|fit| fit.sender > self.sender)
    }
}

impl Sender {
    fn of(call: &Call<'_>, new: &Call<'_>, profiles: &[Profile]) -> Self {
        let (known, asserted) =
            ([users::identities(call, profiles), call.asserted()].concat(), new.asserted());
        let tokens = [call.inner(), new.outer()].map(calls::bearer_token);
        if asserted.iter().any(|id| known.iter().any(|one| identity::same(one, id))) {
            return Self::Same;
        }
        match tokens {
            _ if !asserted.is_empty() && !known.is_empty() => Self::Other,
            [Some(one), Some(other)] if one == other => Self::Same,
            [Some(_), Some(_)] if asserted.is_empty() => Self::Other,
            _ => Self::Unknown,
        }
    }
}

/// Whether `new`, which is much like `earlier`, is its next hop rather than another request.
fn is_passed_on(earlier: &Hop, new: &Call<'_>, sender: Sender) -> bool {
    let later = new.outer();
    if earlier.ended().is_some_and(|end| later.asked >= end) {
        return false;
    } else if earlier.to != later.to && later.from.ip() == earlier.to.ip() {
        return true;
    }
    // The other signs are too weak to join the requests of two holders of tokens.
    let tokens = [earlier, later].map(calls::bearer_token);
    if sender != Sender::Same && matches!(tokens, [Some(one), Some(other)] if one != other) {
        return false;
    }
    let has_other_source = earlier.from.ip() != later.from.ip();
    let is_translated = has_other_source && earlier.from.port() == later.from.port();
    if earlier.to == later.to {
        // A transparent proxy or a NAT keeps the destination.
        let is_of_one_gms = matches!(new.intent, Intent::Peer(_)) && sender == Sender::Same;
        let has_passed_proxy = count_of_proxies(later) > count_of_proxies(earlier);
        return sender != Sender::Other
            && (is_translated || has_passed_proxy || has_other_source && is_of_one_gms);
    }
    // A proxy may send from another address than it listens on. It then shows by passing the answer back.
    let is_passed_back = later.status() == earlier.status() && later.ended() <= earlier.ended();
    let is_failure = !later.succeeded() || !earlier.succeeded();
    is_translated || is_passed_back || is_failure && has_other_source
}

fn count_of_proxies(hop: &Hop) -> usize {
    hop.request.message.headers_named("via").flat_map(|field| field.split(',')).count()
}
