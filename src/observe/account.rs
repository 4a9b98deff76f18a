//! Says in words what a capture shows, and what it does not.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use indexmap::IndexMap;

use super::capture::{Blindness, Traffic};
use super::scene::Unseen;
use super::subscriptions;
use crate::report::{counted, listed};
use crate::results::{CaseResult, Requirement};

const MOST_NAMED: usize = 5;

/// What is wrong with the capture itself.
pub fn of_capture(traffic: &Traffic, has_keylog: bool, has_cases: bool) -> Vec<String> {
    let transactions = traffic.dialogs.values().flat_map(|dialog| &dialog.transactions);
    let sip = transactions.map(|transaction| transaction.to);
    let servers: HashSet<_> = traffic.hops.iter().map(|hop| hop.to).chain(sip).collect();
    let frames = |cause| {
        let spots = traffic.blind_spots.iter().filter(|spot| spot.cause == cause);
        // Other traffic is of no interest, unless the procedures may be hidden in it.
        let telling = spots.filter(|spot| {
            !has_cases
                || cause == Blindness::Encrypted
                || spot.ends.iter().any(|end| servers.contains(end))
        });
        let frames: Vec<_> =
            telling.map(|spot| spot.frame).collect::<BTreeSet<_>>().into_iter().collect();
        (!frames.is_empty()).then(|| (frames.len(), listed(&frames, MOST_NAMED)))
    };
    let keys = match has_keylog {
        true => "The key log lacks their keys, or the capture lacks their handshakes",
        false => "Give their TLS keys with --keylog FILE",
    };
    let notes = [
        (!has_cases).then(|| {
            "No procedure was found: the capture shows no formation, tear down, reading without \
             members or key subscription."
                .into()
        }),
        traffic.breaks_off.as_ref().map(|words| {
            format!("The file is cut short or damaged, and was read up to that point. tshark says: {words}")
        }),
        frames(Blindness::Encrypted).map(|(count, frames)| {
            format!("{} could not be read, being encrypted (from frame {frames}). {keys}.", counted(count, "connection"))
        }),
        frames(Blindness::Gap).map(|(count, frames)| {
            format!(
                "The capture has {}, where packets are missing or cut (at frame {frames}). No message \
                 counts as missing there.",
                counted(count, "gap")
            )
        }),
        (traffic.dropped > 0).then(|| {
            format!(
                "The file records that packets were dropped while capturing ({} in all). They may be \
                 anywhere, so no message counts as missing, and no stored document is judged.",
                traffic.dropped
            )
        }),
        frames(Blindness::Midway).map(|(_, frames)| {
            format!("The capture begins in the middle of a connection (at frame {frames}), and may lack the start of a procedure.")
        }),
        frames(Blindness::Unread).map(|(count, frames)| {
            format!(
                "{} failed, or carried no whole message of HTTP or SIP that could be read (from frame {frames}).",
                counted(count, "connection")
            )
        }),
        traffic.has_copies.then(|| "The capture holds packets twice. Each duplicate was counted once.".into()),
        Some(subscriptions::count_without_start(&traffic.dialogs)).filter(|count| *count > 0).map(|count| {
            format!("The capture lacks the start of {}, which could not be judged.", counted(count, "subscription"))
        }),
    ];
    notes.into_iter().flatten().collect()
}

/// What the capture does not show of these cases, which are given by their ids.
pub fn of_unseen(unseen: &BTreeMap<Unseen, Vec<String>>) -> impl Iterator<Item = String> {
    unseen.iter().map(|(what, ids)| {
        let what = match what {
            Unseen::Request => "the client's request, which came before the capture began or by another way",
            Unseen::Overlap => "which of the client's requests caused which request to a partner",
            Unseen::Constituents => "the requests for constituents that are the GMS's own, or lie on a way that the capture lacks",
            Unseen::Owner => "the answer of the GMS that owns the group",
            Unseen::Pairing => "which client's request was passed on in which, so identities and answers were not compared",
            Unseen::Forwarder => "whether the server that passed the request on is a GMS or a proxy, so its forwarding was not judged; a profile would tell",
            Unseen::Conflict => "whether the group ID was free, so the body of the 409 was not judged",
            Unseen::Notify => "whether a NOTIFY followed",
        };
        format!("Not observable in {}: {what}.", listed(ids, MOST_NAMED))
    })
}

/// What was checked, and what no capture shows. `unsubscribed` marks have no subscription in sight.
pub fn of_reach(
    cases: &[CaseResult],
    requirements: &IndexMap<String, Requirement>,
    unsubscribed: usize,
) -> Vec<String> {
    let checked: BTreeSet<_> = cases.iter().flat_map(|case| &case.checked).collect();
    let mut notes = vec![format!(
        "Observed: {} of the {} requirements that a capture can show; report.html lists the others. \
         Never observable: rights, whether a refusal was due, what a GMS does for its own \
         constituents, and stored state that nobody read.",
        checked.len(),
        requirements.len()
    )];
    notes.extend((unsubscribed > 0).then(|| {
        format!(
            "Not observable: the key subscription after {}. The capture may lack that way, or end too early.",
            counted(unsubscribed, "regroup notification")
        )
    }));
    notes
}
