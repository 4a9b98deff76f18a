//! Runs cases side by side, each in given forms, and once more where the network may have erred.

use std::sync::Arc;

use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tokio::task::JoinSet;
use tokio_util::sync::CancellationToken;

use super::attempt::{Attempt, attempt};
use super::confirming;
use super::context::Context;
use super::planned::PlannedCase;
use super::standing::SecondTry;
use super::test_system::TestSystem;
use crate::catalogue::Case;
use crate::forms::{Form, Witness};
use crate::learnt::{MissedCalls, Route};
use crate::results::{CaseResult, Verdict};

#[derive(Clone, Copy, Debug)]
pub struct Schedule {
    /// How many cases run at once.
    pub jobs: usize,
    /// How often each case runs.
    pub repeat: usize,
    /// Whether a case that only waits out the GMS's time-out leaves its place to another.
    pub fills_waits: bool,
}

impl Default for Schedule {
    fn default() -> Self {
        Self { jobs: 8, repeat: 1, fills_waits: true }
    }
}

impl Schedule {
    /// A user who sets the number of jobs gets no more than that, even while cases wait.
    pub fn with_jobs(jobs: usize) -> Self {
        Self { jobs, fills_waits: false, ..Self::default() }
    }
}

/// What a run tells while it is under way.
pub enum Progress<'a> {
    Ended(&'a CaseResult),
    /// All first tries are over, and this many cases may get a second.
    SecondTries(usize),
    /// This many cases did not pass in their lawful forms, and run in others.
    OtherForms(usize),
}

/// A case, and the forms that it is to run in.
#[derive(Clone)]
pub struct Try {
    pub planned: PlannedCase,
    pub forms: Vec<&'static Form>,
}

impl Try {
    fn on<'a>(&'a self, system: &'a TestSystem) -> Context<'a> {
        Context { system, planned: &self.planned, forms: &self.forms }
    }
}

pub struct Tried {
    pub result: CaseResult,
    pub witnesses: Vec<Witness>,
}

/// The rounds of one case. The worst counts: a repetition never turns a failure into a pass.
#[derive(Default)]
struct Rounds {
    worst: Option<Tried>,
    verdicts: Vec<Verdict>,
    /// First tries that wait for their second.
    open: Vec<Attempt>,
}

impl Rounds {
    fn add(&mut self, Attempt { result, witnesses, .. }: Attempt) {
        let mut next = Tried { result, witnesses };
        self.verdicts.push(next.result.verdict);
        let Some(worst) = &mut self.worst else { return self.worst = Some(next) };
        let gravity = |tried: &Tried| (tried.result.verdict, tried.result.findings.len());
        if gravity(&next) > gravity(worst) {
            std::mem::swap(&mut next, worst);
        }
        worst.result.left_behind.append(&mut next.result.left_behind);
        worst.result.first_try = worst.result.first_try.take().or(next.result.first_try);
    }
}

impl TestSystem {
    /// The results in the order of the tries.
    pub(super) async fn tried(self: &Arc<Self>, tries: Vec<Try>, schedule: Schedule) -> Vec<Tried> {
        let mut done = Vec::new();
        self.try_each(&tries, schedule, &mut |_| {}, &mut |index, tried| done.push((index, tried)))
            .await;
        done.sort_by_key(|(index, _)| *index);
        done.into_iter().map(|(_, tried)| tried).collect()
    }

    /// A case that the network or the load may have spoilt gets a second try. Second tries come after
    /// all first ones, and one at a time.
    pub(super) async fn try_each(
        self: &Arc<Self>,
        tries: &[Try],
        schedule: Schedule,
        on_second_tries: &mut (impl FnMut(usize) + ?Sized),
        on_end: &mut (impl FnMut(usize, Tried) + ?Sized),
    ) {
        // Cases that make the GMS wait go first, so that the others fill their waiting time.
        let mut queue: Vec<_> = tries.iter().cloned().enumerate().collect();
        queue.sort_by_key(|(_, one)| !one.planned.case.slow);
        let mut queue = queue.into_iter().peekable();
        let places = Arc::new(Semaphore::new(schedule.jobs.max(1)));
        let (mut running, mut open) = (JoinSet::new(), Vec::new());
        let mut end = |index: usize, rounds: Rounds| {
            let Some(mut worst) = rounds.worst else { return };
            if schedule.repeat > 1 {
                worst.result.rounds = rounds.verdicts;
            }
            on_end(index, worst);
        };
        loop {
            tokio::select! {
                biased;
                Some(joined) = running.join_next() => {
                    let (index, rounds): (usize, Rounds) =
                        joined.unwrap_or_else(|error| std::panic::resume_unwind(error.into_panic()));
                    match rounds.open.is_empty() {
                        true => end(index, rounds),
                        false => open.push((index, rounds)),
                    }
                }
                Ok(place) = places.clone().acquire_owned(), if queue.peek().is_some() => {
                    let Some((index, one)) = queue.next() else { continue };
                    let system = self.clone();
                    running.spawn(async move {
                        (index, first_tries(one.on(&system), schedule, place).await)
                    });
                }
                else => break,
            }
        }
        if !open.is_empty() {
            on_second_tries(open.len());
        }
        let had_company = schedule.jobs > 1 && tries.len() > 1;
        for (index, mut rounds) in open {
            let (context, firsts) = (tries[index].on(self), std::mem::take(&mut rounds.open));
            for pair in firsts.windows(2) {
                confirming::compare(context, &pair[0], &pair[1].result, had_company);
            }
            for first in firsts {
                let tried = Box::pin(second_try(context, first)).await;
                let had_company = had_company && tried.result.first_try.is_none();
                rounds.add(Box::pin(confirming::confirm(context, tried, had_company)).await);
            }
            end(index, rounds);
        }
    }
}

async fn first_tries(
    context: Context<'_>,
    schedule: Schedule,
    place: OwnedSemaphorePermit,
) -> Rounds {
    let (waiting, mut rounds) = (CancellationToken::new(), Rounds::default());
    let trying = async {
        for _ in 0..schedule.repeat {
            let first = attempt(context, None, waiting.clone()).await;
            let is_final = first.second_try == SecondTry::Useless
                && confirming::open_fluke(context, &first).is_none();
            if is_final {
                rounds.add(first)
            } else {
                rounds.open.push(first)
            }
            if !context.system.fits(context.planned) || context.system.stopped().is_some() {
                break;
            }
        }
    };
    let keeping_place = async {
        waiting.cancelled().await;
        let _kept = Some(place).filter(|_| !schedule.fills_waits || schedule.repeat > 1);
        std::future::pending::<()>().await
    };
    tokio::select! {
        () = trying => {}
        () = keeping_place => {}
    }
    rounds
}

async fn second_try(context: Context<'_>, mut first: Attempt) -> Attempt {
    let (system, budget) = (context.system, &context.system.second_tries);
    let may_help = match first.second_try {
        SecondTry::IfRouted(route) => has_route(context, route).await,
        SecondTry::IfPlaceholdersAreTaken => {
            system.sides.iter().any(|side| side.client.learnt.facts().takes_placeholders)
        }
        SecondTry::IfServed(procedure) => {
            budget.may_look_for_load()
                && system
                    .sides
                    .iter()
                    .any(|side| side.client.learnt.facts().served.contains(&procedure))
        }
        SecondTry::IfSetUpWorks => context.home().client.learnt.facts().has_set_up_a_group,
        SecondTry::Useless => false,
        SecondTry::MayHelp => !first.hindsight.suspicions.is_empty() || !budget.is_spent(),
    };
    if !may_help || system.stopped().is_some() {
        return first;
    }
    if !budget.is_spent() {
        system.sides.iter().for_each(|side| side.client.try_again());
    }
    let mut second = attempt(context, Some(&first.hindsight), CancellationToken::new()).await;
    if matches!(first.second_try, SecondTry::IfServed(_)) {
        let is_refused_alone = second.second_try == first.second_try;
        budget.note_load(!is_refused_alone);
        if is_refused_alone {
            first.result.left_behind.append(&mut second.result.left_behind);
            return first;
        }
    }
    let result = &mut second.result;
    let has_waited = u128::from(result.duration_ms) >= context.home().profile.timeout.0.as_millis();
    // A case that passed, but for a request that was lost the first time, has not tried in vain.
    budget.note(
        result.verdict == Verdict::Inconclusive && !first.hindsight.fails_unless_lost,
        has_waited,
    );
    result.first_try = first.result.reason;
    result.left_behind.append(&mut first.result.left_behind);
    second
}

/// Whether the GMS has the route, or may have it by now. If no SIP request has come yet, or no key has
/// passed, the GMS is first given each reason that there is to send one.
async fn has_route(context: Context<'_>, route: Route) -> bool {
    let (system, learnt) = (context.system, &context.home().client.learnt);
    let is_there = || learnt.facts().routes.contains(&route);
    let probe = async |cases: Vec<Arc<Case>>| {
        for planned in cases.iter().flat_map(PlannedCase::of).collect::<Vec<_>>() {
            if is_there() {
                break;
            }
            let context = Context { system, planned: &planned, forms: &[] };
            let result = attempt(context, None, CancellationToken::new()).await.result;
            let is_met = |id: &String| {
                result.checked.contains(id)
                    && result.findings.iter().all(|finding| finding.requirement != *id)
            };
            if planned.case.proves.iter().any(is_met) {
                learnt.facts().routes.insert(route);
            }
        }
    };
    match route {
        // The calls may have hung only for a while, so one case tries again.
        Route::Http(index) if learnt.facts().missed_calls_to(index) == Some(MissedCalls::Hang) => {
            return true;
        }
        Route::Http(_) => &(),
        Route::Sip => {
            let once = &system.second_tries.sip_probed;
            once.get_or_init(|| probe(system.catalogue.sip_probes())).await
        }
        Route::TestKms => {
            system.kms_probed.get_or_init(|| probe(system.catalogue.kms_probes())).await
        }
    };
    is_there()
}
