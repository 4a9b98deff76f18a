//! One case's share of the partners: its scripts, and what came for it.

use std::collections::{HashMap, VecDeque};
use std::sync::Arc;

use bytes::Bytes;
use tokio::sync::Notify;
use tokio_util::sync::CancellationToken;

use super::hold::{Hold, PendingRead};
use super::sip_log::SipLog;
use crate::forms::Mix;
use crate::guarded::Guarded;
use crate::protocol::identity;
use crate::protocol::partner_request::Kind;
use crate::results::Exchange;

#[derive(Clone, Debug, Default)]
pub struct Script {
    pub hold: Option<Hold>,
    pub reply: Reply,
}

#[derive(Clone, Debug, Default)]
pub enum Reply {
    /// Accept the request, or pass it on to the real GMS behind.
    #[default]
    Usual,
    Response(http::Response<Bytes>),
    Silence,
    Close,
}

impl Script {
    /// Whether it has the partner fail, or keep the GMS waiting.
    pub fn is_unusual(&self) -> bool {
        self.hold.is_some()
            || match &self.reply {
                Reply::Usual => false,
                Reply::Response(response) => !response.status().is_success(),
                Reply::Silence | Reply::Close => true,
            }
    }
}

/// A request that came to a partner.
#[derive(Clone, Debug, Default)]
pub struct Received {
    pub exchange: Exchange,
    pub kind: Option<Kind>,
    /// The canonical ID of the group that its URI names.
    pub group: Option<String>,
    /// The index of the partner that it came to.
    pub partner: usize,
    /// Its URI below that partner's XCAP root, if it is below it.
    pub relative: Option<String>,
    /// Whether it met a script that fails or holds back.
    pub scripted: bool,
    /// Whether the script left it without an answer, and whether its connection then stayed open.
    pub ignored: bool,
    pub silent: bool,
    /// Whether the answer came from a real GMS.
    pub relayed: bool,
    /// Whether the script asks for a 1xx, which the version of HTTP kept the partner from sending.
    pub lacks_interim: bool,
}

#[derive(Debug, Default)]
pub struct Mailbox {
    state: Guarded<State>,
    arrived: Notify,
    /// Cancelled when a partner begins to keep silent.
    waiting: CancellationToken,
    pub sip: SipLog,
}

#[derive(Debug, Default)]
struct State {
    /// The next one first.
    scripts: HashMap<(String, Kind), VecDeque<Script>>,
    /// What the mock's groups look like to a GMS that reads them.
    documents: HashMap<String, Bytes>,
    received: Vec<Received>,
    holds: usize,
    pending_read: Option<PendingRead>,
    /// Ends the silences that are under way.
    release: CancellationToken,
}

impl Mailbox {
    pub fn new(waiting: CancellationToken, mix: Arc<Mix>) -> Self {
        let mut mailbox = Self { waiting, ..Self::default() };
        mailbox.sip.mix = mix;
        mailbox
    }

    /// Each request takes the next script. The last one stays for all later requests.
    pub fn set_scripts(&self, group: &str, kind: Kind, turns: Vec<Script>) {
        self.state.lock().scripts.insert((identity::canonical(group), kind), turns.into());
    }

    pub fn set_document(&self, group: &str, document: String) {
        self.state.lock().documents.insert(identity::canonical(group), document.into());
    }

    pub fn set_pending_read(&self, pending_read: Option<PendingRead>) {
        self.state.lock().pending_read = pending_read;
    }

    pub(super) fn pending_read(&self) -> Option<PendingRead> {
        self.state.lock().pending_read.clone()
    }

    /// Closes the connections that are kept silent.
    pub fn end_silences(&self) {
        std::mem::take(&mut self.state.lock().release).cancel();
    }

    /// Goes back to the usual answers.
    pub fn clear_scripts(&self) {
        self.state.lock().scripts.clear();
        self.end_silences();
    }

    /// How many requests have come.
    pub fn count(&self) -> usize {
        self.state.lock().received.len()
    }

    /// The requests that have come, without the first `skipped`.
    pub fn since(&self, skipped: usize) -> Vec<Received> {
        self.state.lock().received.iter().skip(skipped).cloned().collect()
    }

    /// Waits until something holds of the requests that have come, without the first `skipped`.
    pub async fn until(&self, skipped: usize, holds: impl Fn(&[Received]) -> bool) {
        loop {
            let arrival = self.arrived.notified();
            if holds(self.state.lock().received.get(skipped..).unwrap_or_default()) {
                return;
            }
            arrival.await;
        }
    }

    /// Whether a script makes the GMS wait.
    pub fn holds_up(&self) -> bool {
        let is_slow =
            |script: &Script| script.hold.is_some() || matches!(script.reply, Reply::Silence);
        self.state.lock().scripts.values().flatten().any(is_slow)
    }

    /// Whether a script has a partner do anything but accept a request.
    pub fn fails(&self) -> bool {
        self.state
            .lock()
            .scripts
            .values()
            .flatten()
            .any(|script| !matches!(script.reply, Reply::Usual))
    }

    /// Counts one more wait, and returns how many there have been.
    pub(super) fn count_hold(&self) -> usize {
        let mut state = self.state.lock();
        state.holds += 1;
        state.holds
    }

    pub(super) fn document(&self, group: &str) -> Option<Bytes> {
        self.state.lock().documents.get(group).cloned()
    }

    /// Says that the case now only waits for a timer, so that another can have its place.
    pub fn begin_waiting(&self) {
        self.waiting.cancel();
    }

    /// Files a request. Returns its place, its script, and what will end a silence.
    pub(super) fn receive(&self, mut received: Received) -> (usize, Script, CancellationToken) {
        let mut state = self.state.lock();
        let key = received.group.clone().zip(received.kind);
        let turns = key.and_then(|key| state.scripts.get_mut(&key));
        let next = turns.and_then(|turns| {
            if turns.len() > 1 { turns.pop_front() } else { turns.front().cloned() }
        });
        let script = next.unwrap_or_default();
        received.ignored = matches!(script.reply, Reply::Silence | Reply::Close);
        (received.scripted, received.silent) =
            (script.is_unusual(), matches!(script.reply, Reply::Silence));
        if received.silent {
            self.waiting.cancel();
        }
        state.received.push(received);
        self.arrived.notify_waiters();
        (state.received.len() - 1, script, state.release.clone())
    }

    pub(super) fn update(&self, place: usize, change: impl FnOnce(&mut Received)) {
        if let Some(received) = self.state.lock().received.get_mut(place) {
            change(received);
        }
    }
}
