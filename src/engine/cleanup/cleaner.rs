//! Removes what a run has made on one GMS.

use std::sync::Arc;

use super::left::Left;
use super::leftover::{Leftover, Presence};
use super::removal::Removal;
use super::search::Search;
use super::witness::{Testimony, Witness};
use crate::client::{Client, Sent};
use crate::profile::{Profile, Sender};
use crate::protocol::xcap::DocumentSelector;
use crate::results::{Exchange, Phase};

#[derive(Debug)]
pub struct Cleaner {
    profile: Arc<Profile>,
    client: Arc<Client>,
    witness: Witness,
}

impl Cleaner {
    pub fn new(profile: Arc<Profile>, client: Arc<Client>) -> Self {
        Self { profile, client, witness: Witness::default() }
    }

    /// Removes a group, and checks that it is gone. Every request goes into `sent`.
    pub async fn remove(
        &self,
        leftover: &mut Leftover,
        presence: Presence,
        case: &str,
        sent: &mut Vec<Sent>,
    ) -> Result<(), Left> {
        Box::pin(Removal::new(self.search(case, sent), leftover, presence)?.run()).await
    }

    /// Sends a request that must succeed, outside any case.
    pub async fn probe_way(&self) -> Testimony {
        self.witness.search_again();
        let gms = (&*self.profile, &*self.client);
        self.witness.ask(gms, None, ("", Phase::Control), &mut Vec::new()).await
    }

    /// Whether a reading is what the GMS also gives for a document that was never made.
    pub async fn is_default_answer(
        &self,
        reading: &Exchange,
        reader: Sender,
        document: &DocumentSelector,
        case: &str,
    ) -> bool {
        self.search(case, &mut Vec::new()).is_default_answer(reading, reader, document).await
    }

    fn search<'a>(&'a self, case: &'a str, sent: &'a mut Vec<Sent>) -> Search<'a> {
        let (profile, client, witness) = (&*self.profile, &*self.client, &self.witness);
        Search { profile, client, witness, case, sent, deletion: None, refusals: Vec::new() }
    }
}
