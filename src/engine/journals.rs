//! Works off the journal of an earlier run.

use std::sync::Arc;

use super::cleanup::{Journal, Left, Leftover, Presence};
use super::planned::PlannedCase;
use super::test_system::TestSystem;
use super::tries::Schedule;
use crate::catalogue::{CaseFile, DocumentStep, Given, GroupKind, Step};

impl TestSystem {
    /// Returns how many entries are settled. The others stay in the journal, each with its cause.
    pub async fn work_off(self: &Arc<Self>, journal: &Journal) -> usize {
        let mut entries = journal.open_entries();
        let count = entries.len();
        for (home, side) in self.sides.iter().enumerate() {
            let root = side.profile.gms.xcap_root.to_string();
            let own = entries.extract_if(.., |leftover| leftover.root == root).collect();
            self.work_off_side(home, own, journal).await;
        }
        for leftover in entries {
            journal.keep(&leftover, &Left::OtherGms);
        }
        count - journal.open_entries().len()
    }

    async fn work_off_side(self: &Arc<Self>, home: usize, own: Vec<Leftover>, journal: &Journal) {
        let (mut unvouched, mut survivor) = (Vec::new(), None);
        for mut leftover in own {
            match self.settle(home, &mut leftover, journal).await {
                Err(Left::NoWitness(refusals)) => unvouched.push((leftover, refusals)),
                Err(Left::StillThere { .. }) => survivor = Some(leftover.uri),
                _ => {}
            }
        }
        // The GMS has no lasting document to show that it is reached. A group that has stayed can
        // show that, or else a new one. No group is added to those that cannot be removed.
        if unvouched.is_empty() || survivor.is_none() && !self.takes_a_group(home).await {
            return;
        }
        for (leftover, refusals) in unvouched {
            let vouched = Some(refusals).filter(|_| survivor.is_none());
            let mut leftover = Leftover { vouched, spare_witness: survivor.clone(), ..leftover };
            let _ = self.settle(home, &mut leftover, journal).await;
        }
    }

    async fn settle(
        &self,
        home: usize,
        leftover: &mut Leftover,
        journal: &Journal,
    ) -> Result<(), Left> {
        let sent = &mut Vec::new();
        let removal = self.sides[home].cleaner.remove(leftover, Presence::Noted, "cleanup", sent);
        let outcome = self.options.interruption.stop.run_until_cancelled(removal).await;
        let outcome = outcome.unwrap_or(Err(Left::Interrupted));
        match &outcome {
            Ok(()) => journal.remove(leftover),
            Err(left) => journal.keep(leftover, left),
        }
        outcome
    }

    /// Makes, reads and removes a group. Returns whether any of its requests succeeded.
    async fn takes_a_group(self: &Arc<Self>, home: usize) -> bool {
        let given = vec![("ours", Given::of(GroupKind::Local))];
        let steps = vec![Step::Document(DocumentStep::new(&["ours"], "creation.stored", vec![]))];
        let case = self.catalogue.case_of(CaseFile::new("cleanup", self.edition, given, steps));
        let Some(planned) = case.ok().and_then(|case| PlannedCase::of(&case).pop()) else {
            return false;
        };
        let planned = [PlannedCase { home, ..planned }];
        let results = self.run_on(&planned, Schedule::default(), |_| {}).await;
        results
            .iter()
            .flat_map(|result| &result.exchanges)
            .any(|sent| sent.ours && sent.succeeded())
    }
}
