//! What one case may have made. Each entry is in the journal before the request that may make it.

use tokio::sync::watch;

use super::history::History;
use super::journal::Journal;
use super::left::Left;
use super::leftover::{Leftover, Presence};
use crate::catalogue::SideName;
use crate::engine::groups::Groups;
use crate::protocol::xcap::DocumentSelector;
use crate::results::Exchange;

pub struct Leftovers<'a> {
    journal: &'a Journal,
    /// In the order of their making.
    entries: Vec<(SideName, Leftover)>,
    /// It has a receiver for each write under way.
    writes: watch::Sender<()>,
}

/// While this lasts, a first signal does not cut the case off.
pub type WriteUnderWay = watch::Receiver<()>;

impl<'a> Leftovers<'a> {
    pub fn new(journal: &'a Journal) -> Self {
        Self { journal, entries: Vec::new(), writes: watch::Sender::new(()) }
    }

    pub fn begin_write(&self) -> WriteUnderWay {
        self.writes.subscribe()
    }

    /// Ends at a moment when no write is under way.
    pub fn end_of_writes(&self) -> impl Future<Output = ()> + use<> {
        let writes = self.writes.clone();
        async move { writes.closed().await }
    }

    /// Returns whether the document is new. One that is known takes the new group ID.
    pub fn register(&mut self, side: SideName, leftover: &Leftover) -> bool {
        let known = self.entries.iter_mut().find(|(_, known)| known.is_same_document(leftover));
        let Some((_, known)) = known else {
            self.journal.add(leftover);
            self.entries.push((side, leftover.clone()));
            return true;
        };
        if known.group_id != leftover.group_id && leftover.group_id.is_some() {
            *known = Leftover { since: known.since, ..leftover.clone() };
            self.journal.add(known);
        }
        false
    }

    /// Registers a document, and forgets what was known of it.
    pub fn replace(&mut self, side: SideName, leftover: &Leftover) {
        self.entries.retain(|(_, known)| !known.is_same_document(leftover));
        self.register(side, leftover);
    }

    pub fn withdraw(&mut self, leftover: &Leftover) {
        self.entries.retain(|(_, known)| !known.is_same_document(leftover));
        self.journal.remove(leftover);
    }

    fn at(&self, side: SideName, document: &DocumentSelector) -> Option<Leftover> {
        let found =
            self.entries.iter().find(|(at, known)| *at == side && known.uri == document.uri());
        found.map(|(_, known)| known.clone())
    }

    /// The GMS keeps a document at another URI than it was created at.
    pub fn note_move(&mut self, side: SideName, from: &DocumentSelector, to: &DocumentSelector) {
        let Some(old) = self.at(side, from).filter(|_| from != to) else { return };
        self.register(side, &Leftover { uri: to.uri(), at_first: Presence::Made, ..old.clone() });
        self.withdraw(&old);
    }

    /// The GMS has given a group an ID of its own choice.
    pub fn note_chosen_id(&mut self, side: SideName, document: &DocumentSelector, id: &str) {
        let Some(old) = self.at(side, document) else { return };
        self.register(side, &Leftover { group_id: Some(id.into()), id_is_random: false, ..old });
    }

    /// What has to be removed, in the right order: temporary groups first, and then the newest.
    /// Entries that cannot have been made, or were refused and not found, leave the journal.
    pub fn take_due<'g>(
        &mut self,
        (exchanges, received): (&[Exchange], &[Exchange]),
        groups: &Groups,
        gms_of: impl Fn(SideName) -> &'g str,
        is_cut: bool,
    ) -> Vec<(SideName, Leftover, Presence)> {
        let temporary: Vec<_> =
            groups.iter().filter(|group| group.is_temporary()).map(|group| &group.id).collect();
        let mut due = Vec::new();
        for (side, mut leftover) in std::mem::take(&mut self.entries).into_iter().rev() {
            let history = History { exchanges, received, gms: gms_of(side), is_cut };
            // The marks of a temporary group of our own go with its tear down.
            if let Some(id) = leftover.group_id.as_ref().filter(|_| temporary.is_empty()) {
                leftover.marks = history.marks_of(id);
            }
            match history.presence_of(&mut leftover) {
                Presence::Absent => self.journal.remove(&leftover),
                presence => due.push((side, leftover, presence)),
            }
        }
        due.sort_by_key(|(_, leftover, _)| {
            !leftover.group_id.as_ref().is_some_and(|id| temporary.contains(&id))
        });
        for place in 0..due.len() {
            let (side, leftover, presence) = &due[place];
            let history = History { exchanges, received, gms: gms_of(*side), is_cut };
            let is_twin = |other: &Leftover| {
                other.uri == leftover.uri
                    || other.group_id.is_some() && other.group_id == leftover.group_id
            };
            let mut later = due[place + 1..].iter().filter(|(at, other, presence)| {
                at == side && *presence == Presence::Made && !is_twin(other)
            });
            let spare_witness = later.find_map(|(_, other, _)| history.readable_uri(other));
            // Two entries may be of one group, which then goes with the first.
            let has_twin = due[..place].iter().any(|(at, other, _)| at == side && is_twin(other));
            if has_twin && *presence == Presence::Made {
                due[place].2 = Presence::Unclear;
            }
            due[place].1.spare_witness = spare_witness;
        }
        due
    }

    /// What is not gone stays in the journal, with all that clean-up has learnt of it.
    pub fn settle(&self, leftover: &Leftover, left: Option<&Left>) {
        match left {
            Some(left) => self.journal.keep(leftover, left),
            None => self.journal.remove(leftover),
        }
    }
}
