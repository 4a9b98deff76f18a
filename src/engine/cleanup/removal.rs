//! Removes one group, or the marks in one, and checks that it is gone.

use std::time::Duration;

use http::Method;

use super::left::{Attempt, Attempts, Left};
use super::leftover::{Leftover, Presence};
use super::reading::{is_ordinary, marks_in};
use super::search::{Found, Search};
use super::witness::Testimony;
use crate::client::{Call, SendError};
use crate::learnt::Placement;
use crate::profile::Sender;
use crate::protocol::procedure::Procedure;
use crate::protocol::xcap::{DocumentSelector, Tree};

/// The pauses before looking again, while a replica may lag or a short outage may last.
const CATCHING_UP: [Duration; 2] = [Duration::from_millis(200), Duration::from_millis(800)];

pub struct Removal<'a> {
    search: Search<'a>,
    leftover: &'a mut Leftover,
    document: DocumentSelector,
    presence: Presence,
    /// Whether the operator's command has said that it removed the group.
    is_deprovisioned: bool,
    attempts: Attempts,
}

impl<'a> Removal<'a> {
    pub fn new(
        search: Search<'a>,
        leftover: &'a mut Leftover,
        presence: Presence,
    ) -> Result<Self, Left> {
        let document = leftover.document().ok_or(Left::NoDocument)?;
        let attempts = Attempts::default();
        Ok(Self { search, leftover, document, presence, is_deprovisioned: false, attempts })
    }

    pub async fn run(mut self) -> Result<(), Left> {
        let mut outcome = self.settle().await;
        for pause in CATCHING_UP {
            if outcome.as_ref().is_err_and(Left::may_pass) {
                tokio::time::sleep(pause).await;
                outcome = self.settle().await;
            }
        }
        outcome
    }

    /// A 403 or 404 counts only if a request then succeeds, and the same refusal comes again. One
    /// outage cannot explain both refusals.
    async fn settle(&mut self) -> Result<(), Left> {
        self.begin().await;
        self.clear().await?;
        let refusals = self.search.refusals.clone();
        if refusals.is_empty()
            || self.presence == Presence::Refused
            || self.leftover.vouched.take().is_some_and(|vouched| vouched == refusals)
        {
            return Ok(());
        }
        match self.search.probe_way(self.leftover.spare_witness.as_deref()).await {
            Testimony::Reached => {}
            Testimony::NotReached(attempt) => return Err(Left::Unvouched(attempt)),
            // A command takes another way, so its success says nothing of this one.
            Testimony::NoWitness
                if self.presence == Presence::Noted && self.search.deletion.is_none()
                    || self.leftover.marks_only =>
            {
                return Err(Left::NoWitness(refusals));
            }
            // The last group has taken the last witness with it. The GMS's own answer to the last
            // write has to do.
            Testimony::NoWitness => return Ok(()),
        }
        self.clear().await?;
        match self.search.refusals == refusals {
            true => Ok(()),
            false => Err(Left::Unvouched(Attempt::Unsteady)),
        }
    }

    fn is_deleted(&self) -> bool {
        self.presence == Presence::Deleted
            || self.search.deletion.is_some()
            || self.is_deprovisioned
    }

    /// Removes the group in the usual way, unless that is done.
    async fn begin(&mut self) {
        if self.leftover.marks_only || self.is_deleted() {
            return;
        }
        let marks = std::mem::take(&mut self.leftover.marks);
        self.remove_marks(&marks).await;
        // An ID that the GMS chose needs a fingerprint, which can be taken only while the group lasts.
        // A doubt ends only when the group is seen: a DELETE of nothing may succeed too.
        let is_ours = self.leftover.id_is_random && self.presence != Presence::InDoubt
            || self.presence != Presence::Refused
                && self.look().await.is_ok_and(|found| !found.is_nothing());
        if !(is_ours && self.deprovision().await) {
            self.delete(Some(self.leftover.keeper), &self.document.clone()).await;
        }
    }

    /// Succeeds if the last readings show nothing, and the record explains that.
    async fn clear(&mut self) -> Result<(), Left> {
        if self.leftover.marks_only {
            return self.unmark_borrowed().await;
        }
        match self.look().await {
            // The GMS has refused to make the group, and does not show it.
            Err(_) if self.presence == Presence::Refused => return Ok(()),
            Ok(found) if !found.is_nothing() => self.insist(found).await?,
            looked => drop(looked?),
        }
        match self.presence {
            Presence::InDoubt => Err(Left::MayAppear),
            _ if self.leftover.may_come_back => Err(Left::MayAppear),
            Presence::Made if !self.is_deleted() && !self.search.refusals.is_empty() => {
                Err(Left::NotSeenDeleted(self.attempts.clone()))
            }
            _ => Ok(()),
        }
    }

    /// The group, or the mark, has been seen.
    fn note_sighting(&mut self) {
        if matches!(self.presence, Presence::Refused | Presence::InDoubt) {
            self.presence = Presence::Made;
        }
    }

    /// Tries every other way: without the marks, at each URI, and as the administrator.
    async fn insist(&mut self, found: Found) -> Result<(), Left> {
        let marks = found.readings().map(marks_in).find(|marks| !marks.is_empty());
        self.remove_marks(&marks.unwrap_or_default()).await;
        let is_deprovisioned = self.deprovision().await;
        if is_deprovisioned && self.look().await?.is_nothing() {
            return Ok(());
        }
        let (keeper, by_id) = (self.leftover.keeper, self.leftover.second_uri());
        let mut ways = vec![(Some(keeper), self.document.clone())];
        ways.extend(by_id.clone().map(|by_id| (Some(Sender::Owner), by_id)));
        if let (Some(by_id), Some(user), None) =
            (&by_id, keeper.user(self.search.profile), &found.at_uri)
        {
            let moved = Placement::others(&self.document, &user.id, by_id.last_segment());
            ways.extend(moved.into_iter().map(|(_, document)| (Some(keeper), document)));
        }
        ways.extend(
            by_id.into_iter().chain([self.document.clone()]).map(|document| (None, document)),
        );
        for (sender, document) in ways {
            if self.delete(sender, &document).await && self.look().await?.is_nothing() {
                return Ok(());
            }
        }
        let mut found = self.look().await?;
        for pause in CATCHING_UP {
            if !found.is_nothing() && (self.search.deletion.is_some() || is_deprovisioned) {
                tokio::time::sleep(pause).await;
                found = self.look().await?;
            }
        }
        let only_in = match (&found.at_uri, &found.by_id) {
            (None, None) => return Ok(()),
            (Some(_), Some(_)) => None,
            (Some(_), None) => Some(self.document.tree()),
            (None, Some(_)) => Some(Tree::ById),
        };
        let is_ordinary = found.readings().all(is_ordinary);
        Err(Left::StillThere { only_in, is_ordinary, attempts: self.attempts.clone() })
    }

    async fn unmark_borrowed(&mut self) -> Result<(), Left> {
        let marks = self.read_marks().await.map_err(Left::MarkMayStay)?;
        if marks.is_empty() {
            return if self.presence == Presence::InDoubt {
                Err(Left::MarkMayAppear)
            } else {
                Ok(())
            };
        }
        self.note_sighting();
        self.remove_marks(&marks).await;
        if self.read_marks().await.map_err(Left::MarkMayStay)?.is_empty() {
            return Ok(());
        }
        Err(Left::StillMarked(self.attempts.clone()))
    }

    async fn read_marks(&mut self) -> Result<Vec<String>, Attempt> {
        self.search.refusals.clear();
        let reading = self.search.get(self.leftover.keeper, &self.document).await?;
        match reading.status() {
            Some(200..=299 | 404 | 410) => Ok(marks_in(&reading)),
            _ => Err(Attempt::Read(self.document.tree(), reading.into())),
        }
    }

    /// A group cannot be deleted while it is part of a temporary group. A GMS may let only a partner
    /// remove the mark, so a partner asks first.
    async fn remove_marks(&mut self, marks: &[String]) {
        let partner = (!self.search.profile.partners.is_empty()).then_some(Sender::Partner);
        for mark in marks {
            let mut last = None;
            for sender in partner.into_iter().chain([self.leftover.keeper]).map(Some).chain([None])
            {
                let call =
                    Call { procedure: Procedure::MarkRemoval, ..deletion(sender, mark.clone()) };
                let answer = match self.search.send(call).await {
                    Err(SendError::NoAdministrator) => continue,
                    answer => last.insert(answer),
                };
                if answer.as_ref().is_ok_and(|answer| answer.succeeded()) {
                    break;
                }
            }
            let attempt =
                last.map(|answer| answer.map(|answer| Attempt::DeleteMark(answer.into())));
            self.attempts.0.extend(attempt.map(|attempt| attempt.unwrap_or_else(Attempt::NotSent)));
        }
    }

    async fn look(&mut self) -> Result<Found, Left> {
        let found = self.search.find(self.leftover, &self.document).await.map_err(|unclear| {
            Left::MayStay(Attempts(self.attempts.0.iter().cloned().chain([unclear]).collect()))
        })?;
        if !found.is_nothing() {
            self.note_sighting();
        }
        Ok(found)
    }

    /// Returns whether the operator's command says that it has removed the group.
    async fn deprovision(&mut self) -> bool {
        let profile = self.search.profile;
        let commands = profile.gms.provisioning.as_ref();
        let Some((commands, id)) = commands.zip(self.leftover.provisioned.as_ref()) else {
            return false;
        };
        let outcome = commands.remove(id, &self.document, profile.timeout.0).await;
        let is_done = outcome.is_ok();
        self.is_deprovisioned |= is_done;
        self.attempts.0.push(outcome.map_or_else(Attempt::CommandFailed, |()| Attempt::Command));
        is_done
    }

    /// Returns whether the GMS says that it has deleted the document.
    async fn delete(&mut self, sender: Option<Sender>, document: &DocumentSelector) -> bool {
        let answer = match self.search.send(deletion(sender, document.uri())).await {
            Ok(answer) => answer,
            Err(SendError::NoAdministrator) => return false,
            Err(error) => {
                self.attempts.0.push(error.into());
                return false;
            }
        };
        let succeeded = answer.succeeded();
        if succeeded {
            self.search.deletion = Some(answer.clone());
        }
        let attempt =
            if sender.is_some() { Attempt::Delete } else { Attempt::DeleteByAdministrator };
        self.attempts.0.push(attempt(document.tree(), answer.into()));
        succeeded
    }
}

/// A DELETE from this sender, or else from the administrator.
fn deletion(sender: Option<Sender>, uri: String) -> Call {
    Call {
        as_administrator: sender.is_none(),
        ..Call::new(sender.unwrap_or_default(), Method::DELETE, uri)
    }
}
