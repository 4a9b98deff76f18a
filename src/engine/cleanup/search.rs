//! Finds out whether a group can still be read at either of its URIs.

use http::Method;

use super::left::Attempt;
use super::leftover::Leftover;
use super::reading::{self, fingerprint, group_in, is_page, marks_in, shows_group, tells_nothing};
use super::witness::{Testimony, Witness};
use crate::client::{Call, Client, SendError, Sent};
use crate::profile::{Profile, Sender};
use crate::protocol::xcap::{DocumentSelector, Tree};
use crate::results::{Exchange, Phase};

/// The readings that show a group.
#[derive(Debug, Default)]
pub struct Found {
    /// At the URI of the leftover.
    pub at_uri: Option<Exchange>,
    pub by_id: Option<Exchange>,
}

impl Found {
    pub fn readings(&self) -> impl Iterator<Item = &Exchange> {
        self.at_uri.iter().chain(&self.by_id)
    }

    pub fn is_nothing(&self) -> bool {
        self.readings().next().is_none()
    }
}

pub struct Search<'a> {
    pub profile: &'a Profile,
    pub client: &'a Client,
    pub witness: &'a Witness,
    pub case: &'a str,
    pub sent: &'a mut Vec<Sent>,
    /// The last answer in which the GMS said that it deleted the group.
    pub deletion: Option<Exchange>,
    /// Each 403 and 404 that the last search got. A front end may have given them.
    pub refusals: Vec<u16>,
}

impl Search<'_> {
    /// Sends a request of clean-up. The client sends it again if it is throttled or lost.
    pub async fn send(&mut self, call: Call) -> Result<Exchange, SendError> {
        let call = Call { phase: Phase::CleanUp, case: self.case.to_owned(), ..call.uncached() };
        let sent = self.client.send(&call).await?;
        let exchange = sent.exchange.clone();
        self.sent.push(sent);
        Ok(exchange)
    }

    /// Sends a request that must succeed.
    pub async fn probe_way(&mut self, spare: Option<&str>) -> Testimony {
        let gms = (self.profile, self.client);
        self.witness.ask(gms, spare, (self.case, Phase::CleanUp), self.sent).await
    }

    pub async fn get(
        &mut self,
        reader: Sender,
        document: &DocumentSelector,
    ) -> Result<Exchange, SendError> {
        let reading = self.send(Call::new(reader, Method::GET, document.uri())).await?;
        self.refusals.extend(reading.status().filter(|status| matches!(status, 403 | 404)));
        Ok(reading)
    }

    /// Also notes in the leftover what it learns of the group's ID. The error is a reading that does
    /// not tell whether the group is there.
    pub async fn find(
        &mut self,
        leftover: &mut Leftover,
        document: &DocumentSelector,
    ) -> Result<Found, Attempt> {
        self.refusals.clear();
        let at_uri = self.read(leftover.keeper, document).await;
        let is_at_uri = matches!(at_uri, Ok(Some(_)));
        if let Ok(Some(reading)) = &at_uri {
            if !leftover.group_id.as_ref().is_some_and(|id| shows_group(reading, id)) {
                leftover.group_id = group_in(reading).filter(|id| !id.is_empty());
                leftover.id_is_random = false;
            }
            // The marks explain why the group stays, and have to be removed first in any case.
            if leftover.id_is_random && !marks_in(reading).is_empty() {
                return Ok(Found { at_uri: Some(reading.clone()), by_id: None });
            }
        }
        let may_be_ours = is_at_uri || leftover.id_is_random || leftover.fingerprint.is_some();
        let mut by_id = match leftover.second_uri().filter(|_| may_be_ours) {
            Some(document) => self.read(Sender::Owner, &document).await,
            None => Ok(None),
        };
        // An ID that the GMS chose may have gone to another group. Only the fingerprint tells.
        if let (Ok(Some(reading)), false) = (&by_id, leftover.id_is_random) {
            if is_at_uri {
                leftover.fingerprint = fingerprint(reading);
            } else if leftover.fingerprint != fingerprint(reading) {
                by_id = Ok(None);
            }
        }
        match (at_uri, by_id) {
            (Err(unclear), Ok(None) | Err(_)) | (Ok(None), Err(unclear)) => Err(unclear),
            (at_uri, by_id) => {
                Ok(Found { at_uri: at_uri.unwrap_or(None), by_id: by_id.unwrap_or(None) })
            }
        }
    }

    /// The reading, if it shows a group.
    async fn read(
        &mut self,
        reader: Sender,
        document: &DocumentSelector,
    ) -> Result<Option<Exchange>, Attempt> {
        let reading = self.get(reader, document).await?;
        let is_group = match document {
            DocumentSelector::ByGroupId(id) => shows_group(&reading, id),
            DocumentSelector::User { .. } => group_in(&reading).is_some(),
        };
        // The owner must be told the truth about an existing document in their own tree. Elsewhere, a
        // GMS may refuse, or fail, rather than say that nothing is there.
        let tree = document.tree();
        let may_hide = tree == Tree::ById || self.deletion.is_some();
        match reading.status() {
            _ if tells_nothing(&reading) => return Err(Attempt::Read(tree, reading.into())),
            Some(404 | 410) => return Ok(None),
            Some(400..=499) if may_hide || reader != Sender::Owner => return Ok(None),
            Some(400..) if !may_hide => return Err(Attempt::Read(tree, reading.into())),
            _ if !is_group && group_in(&reading).is_some() => return Ok(None),
            _ if !is_group && is_page(&reading) && self.deletion.as_ref().is_none_or(is_page) => {
                return Err(Attempt::SamePage);
            }
            _ => {}
        }
        match self.is_default_answer(&reading, reader, document).await {
            true => Ok(None),
            false if is_group => Ok(Some(reading)),
            false => Err(Attempt::ReadNoGroup(tree, reading.into())),
        }
    }

    /// Whether a reading is what the GMS also gives for a document that was never made. The first
    /// call for each tree asks the GMS for such documents.
    pub async fn is_default_answer(
        &mut self,
        reading: &Exchange,
        reader: Sender,
        document: &DocumentSelector,
    ) -> bool {
        let (gms, learnt) = (&self.profile.gms, &self.client.learnt);
        let xui = match document {
            DocumentSelector::User { xui, .. } => Some(xui.clone()),
            DocumentSelector::ByGroupId(_) => None,
        };
        if let Some(known) = learnt.facts().default_answers.get(&xui) {
            return reading::fits(known, reading);
        }
        let mut answers: Vec<Exchange> = Vec::new();
        // Only a 2xx has content that may differ from one document to the next.
        while answers.len() < 2 && answers.iter().all(Exchange::succeeded) {
            let id = gms.group_id.fresh();
            let unused = match xui.clone() {
                Some(xui) => {
                    DocumentSelector::User { xui, name: gms.document_name.fresh_with(&id) }
                }
                None => DocumentSelector::ByGroupId(id),
            };
            match self.send(Call::new(reader, Method::GET, unused.uri())).await {
                Ok(answer) if !tells_nothing(&answer) => answers.push(answer),
                _ => return false,
            }
        }
        let default = reading::common_outline(&answers[0], &answers[answers.len() - 1]);
        let mut facts = learnt.facts();
        facts.answers_any_document |= answers.iter().all(Exchange::succeeded);
        reading::fits(facts.default_answers.entry(xui).or_insert(default), reading)
    }
}
