//! The one way to a verdict.

use std::sync::{Arc, OnceLock};

use super::planned::PlannedCase;
use super::test_system::TestSystem;
use super::tries::{Progress, Schedule, Tried, Try};
use super::{blame, narrowing, scouting};
use crate::guarded::Guarded;
use crate::results::{CaseResult, LargeBodies, TextPool, Verdict};

/// Says whether a result ends the run.
pub type IsLast<'a> = &'a (dyn Fn(&CaseResult) -> bool + Sync);

impl TestSystem {
    /// Returns a result for each case, in their order and without secrets.
    ///
    /// The witnesses of the detours run first. Each case runs in its mix of lawful forms. If it does
    /// not pass, it runs in others, to find out whether a form is the cause.
    pub async fn run(
        self: &Arc<Self>,
        cases: &[PlannedCase],
        schedule: Schedule,
        progress: impl FnMut(Progress<'_>),
    ) -> Vec<CaseResult> {
        self.run_until(None, cases, schedule, progress).await
    }

    /// The same, but no further case begins after a result that `is_last`.
    pub async fn run_until(
        self: &Arc<Self>,
        is_last: Option<IsLast<'_>>,
        cases: &[PlannedCase],
        schedule: Schedule,
        progress: impl FnMut(Progress<'_>),
    ) -> Vec<CaseResult> {
        self.sides[0].client.learnt.facts().detours.clear();
        self.run_in_batches(is_last, cases, schedule, progress).await
    }

    /// The same, with the detours that earlier cases have found.
    pub async fn run_on(
        self: &Arc<Self>,
        cases: &[PlannedCase],
        schedule: Schedule,
        progress: impl FnMut(Progress<'_>),
    ) -> Vec<CaseResult> {
        self.run_in_batches(None, cases, schedule, progress).await
    }

    async fn run_in_batches(
        self: &Arc<Self>,
        is_last: Option<IsLast<'_>>,
        cases: &[PlannedCase],
        schedule: Schedule,
        progress: impl FnMut(Progress<'_>),
    ) -> Vec<CaseResult> {
        if cases.iter().any(|planned| self.fits(planned)) {
            self.greet().await;
        }
        let in_its_mix = |planned: &PlannedCase| Try {
            planned: planned.clone(),
            forms: planned.case.forms(self.options.vary, self.edition),
        };
        let tries: Vec<_> = cases.iter().map(in_its_mix).collect();
        let (mut open, mut done, mut bodies) = (Vec::new(), Vec::new(), LargeBodies::default());
        let mut texts = TextPool::default();
        let (progress, last) = (Guarded::new(progress), OnceLock::new());
        let mut end = |(index, mut result): (usize, CaseResult)| {
            if is_last.is_some_and(|is_last| is_last(&result)) {
                last.get_or_init(|| result.id.clone());
            }
            bodies.shorten(&mut result);
            result.compact(&mut texts);
            progress.lock()(Progress::Ended(&result));
            done.push((index, result));
        };
        let mut on_second_tries = |count| progress.lock()(Progress::SecondTries(count));
        let mut scouted = Box::pin(scouting::scout(self, &tries, schedule)).await;
        let rest = (0..tries.len()).filter(|index| !scouted.contains_key(index)).collect();
        let batches = match is_last {
            Some(_) => small_batches(rest, cases, schedule),
            None => vec![rest],
        };
        for (number, batch) in (1..).zip(&batches) {
            if let Some(id) = last.get().filter(|_| self.stopped().is_none()) {
                self.own_stop.get_or_init(|| format!("{id} failed, and --fail-fast was given"));
                self.interrupt();
            }
            let mut on_end = |index: usize, result: CaseResult| match blame::is_in_question(
                &result,
                &cases[index].case,
                self,
            ) {
                true => open.push((index, result)),
                false => end((index, result)),
            };
            std::mem::take(&mut scouted).into_iter().for_each(|(at, result)| on_end(at, result));
            let chosen: Vec<_> = batch.iter().map(|index| tries[*index].clone()).collect();
            let mut on_tried = |place: usize, tried: Tried| on_end(batch[place], tried.result);
            self.try_each(&chosen, schedule, &mut on_second_tries, &mut on_tried).await;
            // A failure is not final before its case has run in other forms.
            let may_end = last.get().is_some()
                || number == batches.len()
                || open.iter().any(|(_, result)| result.verdict == Verdict::Fail);
            if may_end && !open.is_empty() {
                progress.lock()(Progress::OtherForms(open.len()));
                let open = std::mem::take(&mut open);
                Box::pin(narrowing::settle(self, &tries, open, schedule, &mut end)).await;
            }
        }
        done.sort_by_key(|(index, _)| *index);
        done.into_iter().map(|(_, result)| result).collect()
    }
}

/// For a run that may end early: first no case, so that the witnesses are settled, then as many at a
/// time as may run at once. Those that wait for a time-out come last, and wait together.
fn small_batches(
    indexes: Vec<usize>,
    cases: &[PlannedCase],
    schedule: Schedule,
) -> Vec<Vec<usize>> {
    let (slow, quick): (Vec<_>, Vec<_>) =
        indexes.into_iter().partition(|index| cases[*index].case.slow && schedule.fills_waits);
    let mut batches = vec![Vec::new()];
    batches.extend(quick.chunks(schedule.jobs.max(1)).map(<[_]>::to_vec));
    batches.extend(Some(slow).filter(|slow| !slow.is_empty()));
    batches
}
