//! Gathers the SIP transactions of the event package xcap-diff.

use std::net::SocketAddr;

use super::http::Lost;
use super::traffic::{Moment, Traffic, Transaction};
use crate::protocol::gktp;
use crate::protocol::sip::{Message, field};

/// A message comes again when it is resent, and on each hop between proxies.
pub fn add(bytes: &[u8], ends: [SocketAddr; 2], at: Moment, to: &mut Traffic) -> Result<(), Lost> {
    let mut message = Message::from_datagram(bytes).map_err(|_| Lost)?;
    message.unpack().map_err(|_| Lost)?;
    let is_of_package = message.event().is_some_and(|(package, _)| package == gktp::EVENT)
        || String::from_utf8_lossy(&message.body).contains(gktp::AUID);
    if is_of_package && !to.dialogs.contains_key(message.call_id()) {
        to.dialogs.entry(message.call_id().to_owned()).or_default();
    }
    let dialog = to.dialogs.get_mut(message.call_id());
    let Some(dialog) = dialog.filter(|_| ["SUBSCRIBE", "NOTIFY"].contains(&message.method()))
    else {
        return Ok(());
    };
    let hops = |message: &Message| message.items("Via").len();
    let known = dialog.transactions.iter_mut().rfind(|one| key(&one.request) == key(&message));
    match (known, message.status()) {
        (None, None) => {
            let [from, to] = ends;
            let new = Transaction { from, to, asked: at, request: message, response: None };
            dialog.transactions.push(new);
        }
        (None, Some(_)) => dialog.lacks_request = true,
        (Some(known), None) if hops(&message) < hops(&known.request) => {
            (known.from, known.request) = (ends[0], message);
        }
        (Some(known), Some(200..)) => {
            if known.response.as_ref().is_none_or(|(first, _)| hops(first) < hops(&message)) {
                (known.to, known.response) = (ends[0], Some((message, at)));
            }
        }
        (Some(_), _) => {}
    }
    Ok(())
}

/// What no proxy changes: CSeq, and the branch of the first sender.
fn key(message: &Message) -> (Option<u64>, &str, Option<&str>) {
    let branch = message.items("Via").pop().and_then(|via| field::parameter(via, "branch"));
    (message.sequence(), message.method(), branch)
}
