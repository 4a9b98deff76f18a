//! Takes one case from its set-up to its clean-up, once, and writes its result.

use std::collections::{BTreeSet, HashMap};
use std::time::Duration;

use tokio_util::sync::CancellationToken;

use super::context::Context;
use super::key_notes::describe_payloads;
use super::reason::Reason;
use super::standing::{Circumstances, Decision, Fluke, Hindsight, SecondTry};
use super::trial::Trial;
use super::{cleanup, plan, routes, steps};
use crate::catalogue::SideName;
use crate::forms::Witness;
use crate::learnt::Facts;
use crate::results::{CaseResult, Doubted, Exchange, Hop, Lack, Phase, Symptom};

/// How long a request in flight may take after an interruption. One that may make something is
/// waited for to its end, so that clean-up comes after it.
const LAST_ANSWER: Duration = Duration::from_secs(1);

/// The result of one try, and what a second try must know of it.
pub struct Attempt {
    /// It holds no secrets.
    pub result: CaseResult,
    pub second_try: SecondTry,
    pub hindsight: Hindsight,
    pub flukes: Vec<Fluke>,
    pub witnesses: Vec<Witness>,
}

/// A second try is given the `hindsight` of the first. `waiting` is cancelled when the case begins to
/// wait out the GMS's time-out.
pub async fn attempt(
    context: Context<'_>,
    hindsight: Option<&Hindsight>,
    waiting: CancellationToken,
) -> Attempt {
    let system = context.system;
    let may_begin = plan::ensure_fit(context)
        .and_then(|()| Ok(plan::ensure_ready(context)?))
        .and_then(|()| if hindsight.is_some() { Ok(()) } else { routes::ensure_open(context) });
    let mut attempt = match may_begin {
        Err(halt) => write_result(context, Decision::not_begun(halt)),
        Ok(()) => conduct(Trial::new(context, waiting), hindsight).await,
    };
    system.secrets.case(&mut attempt.result);
    attempt
}

async fn conduct(mut trial: Trial<'_>, hindsight: Option<&Hindsight>) -> Attempt {
    let (context, system) = (trial.context, trial.context.system);
    trial.is_confirming = hindsight.is_some_and(|first| first.has_flukes);
    trial.is_second_try = hindsight.is_some();
    trial.subscriptions.was_overdue = hindsight.is_some_and(Hindsight::has_waited_in_vain);
    let (began_us, mailbox) = (system.clock.now_us(), trial.mailbox.clone());
    let end_of_writes = trial.leftovers.end_of_writes();
    let interrupted = async {
        system.options.interruption.stop.cancelled().await;
        mailbox.end_silences();
        tokio::time::sleep(LAST_ANSWER).await;
        system.options.interruption.abandon.run_until_cancelled(end_of_writes).await;
        context.ensure_running()
    };
    let playing = async {
        steps::play(&mut trial).await?;
        Box::pin(steps::make_up_control(&mut trial)).await
    };
    let ending = tokio::select! {
        ending = playing => ending,
        Err(stopped) = interrupted => Err(stopped.into()),
    };
    let sip_so_far = steps::sip_exchanges(&trial);
    let no_route = routes::missing(&mut trial, hindsight.is_some()).await;
    let on_any_side = |fact: fn(&Facts) -> bool| {
        system.sides.iter().any(|side| fact(&side.client.learnt.facts()))
    };
    let decision = std::mem::take(&mut trial.record).decide(Circumstances {
        ending,
        no_route,
        exchanges: trial.courier.exchanges.iter().chain(&sip_so_far).collect(),
        hindsight,
        gateway_errs: on_any_side(|facts| facts.gateway_errs),
        had_outage: on_any_side(|facts| facts.had_outage),
        takes_placeholders: on_any_side(|facts| facts.takes_placeholders),
        is_own_case: context.case().own,
    });
    let mut attempt = write_result(context, decision);

    (attempt.result.forms, attempt.witnesses) =
        (trial.courier.mix.uses(), trial.courier.mix.witnesses());

    let sip = steps::end_subscriptions(&trial).await;
    attempt.result.left_behind = clean_up(&mut trial).await;
    system.claims.release(&trial.token);
    attempt.result.duration_ms = (system.clock.now_us() - began_us) / 1000;
    let received = trial.received(0).into_iter().map(|received| received.exchange);
    let mut exchanges: Vec<_> = received.chain(sip).collect();
    exchanges.splice(..0, trial.courier.exchanges);
    describe_payloads(&mut exchanges, &context.home().profile);
    for finding in &mut attempt.result.findings {
        let shown = exchanges.iter().find(|one| Some(one.number) == finding.exchange);
        let is_of_field = trial.broken_by_fields.contains(&finding.requirement);
        finding.hop =
            shown.and_then(|it| Hop::behind(&finding.symptom, is_of_field, it, &exchanges));
    }
    put_in_order(exchanges, &mut attempt.result);
    attempt
}

/// This is where the engine's reasons become sentences.
fn write_result(context: Context<'_>, decision: Decision) -> Attempt {
    let case = context.case();
    let covers: BTreeSet<_> =
        case.proves.iter().filter(|id| context.applies(Some(id))).cloned().collect();
    let unchecked = &covers - &decision.checked;
    let result = CaseResult {
        id: context.planned.id.clone(),
        clause: case.file.clause.to_string(),
        verdict: decision.verdict,
        purpose: case.file.purpose.clone(),
        own: case.own,
        stopped: matches!(decision.reason, Some(Reason::Stopped(_))),
        reason: decision.reason.map(|reason| reason.to_string()),
        doubt: decision.doubt.map(|doubt| Doubted {
            condition: doubt.condition,
            exchange: doubt.exchange,
            lack: match &*doubt.reason {
                Reason::UnmetPrecondition(unmet) => Some(Lack::of(&unmet.symptom, &unmet.expected)),
                Reason::Unreadable(..) => Some(Lack::of(&Symptom::Unreadable, "")),
                _ => None,
            },
            network: doubt.may_be_of_network(),
        }),
        first_try: None,
        forms: Default::default(),
        duration_ms: 0,
        covers,
        checked: decision.checked,
        not_arisen: decision.blind.map(|blind| &unchecked - &blind).unwrap_or_default(),
        findings: decision.findings,
        exchanges: Vec::new(),
        left_behind: Vec::new(),
        rounds: Vec::new(),
    };
    Attempt {
        result,
        second_try: decision.second_try,
        hindsight: decision.hindsight,
        flukes: decision.flukes,
        witnesses: Vec::new(),
    }
}

/// Removes all that the case has made. Returns what is left, or may be, and why.
async fn clean_up(trial: &mut Trial<'_>) -> Vec<String> {
    let (context, interruption) = (trial.context, &trial.context.system.options.interruption);
    trial.mailbox.clear_scripts();
    let mut lines = Vec::new();
    // For each side on which the case has made something, what is left there.
    let mut left_on = [None, None];
    let is_cut = interruption.abandon.is_cancelled();
    let gms_of = |side| &*context.side(side).client.party;
    let received = Vec::from_iter(trial.received(0).into_iter().map(|call| call.exchange));
    let record = (&trial.courier.exchanges[..], &received[..]);
    let due = trial.leftovers.take_due(record, &trial.groups, gms_of, is_cut);
    for (side, mut leftover, presence) in due {
        let mut sent = Vec::new();
        let cleaner = &context.side(side).cleaner;
        let removal = cleaner.remove(&mut leftover, presence, &context.planned.id, &mut sent);
        let outcome = interruption.abandon.run_until_cancelled(removal).await;
        let left = outcome.unwrap_or(Err(cleanup::Left::Interrupted)).err();
        trial.leftovers.settle(&leftover, left.as_ref());
        lines.extend(left.iter().map(|left| format!("{}: {left}", leftover.url())));
        if presence > cleanup::Presence::Refused && !leftover.marks_only {
            let left = left.filter(|left| !left.is_only_unsettled());
            left_on[side as usize].get_or_insert_with(Vec::new).extend(left);
        }
        sent.into_iter().for_each(|sent| drop(trial.courier.keep(side, sent)));
    }
    let has_formed = trial.groups.iter().any(|group| group.is_temporary());
    for (side, left) in [SideName::Home, SideName::Other].into_iter().zip(left_on) {
        let Some(left) = left else { continue };
        let mut facts = context.side(side).client.learnt.facts();
        cleanup::brake::note_case(&mut facts.litter, context.case(), has_formed, &left);
    }
    trial.loans.clear();
    lines
}

/// Sorts all exchanges by their start, and numbers them from 1. A request to a partner takes the phase
/// of the request that caused it.
fn put_in_order(mut all: Vec<Exchange>, result: &mut CaseResult) {
    all.sort_by_key(|exchange| (exchange.started_us, !exchange.ours));
    let mut numbers = HashMap::new();
    let mut phase = Phase::SetUp;
    for (number, exchange) in (1..).zip(&mut all) {
        numbers.insert(std::mem::replace(&mut exchange.number, number), number);
        match (exchange.ours, exchange.phase) {
            (true, Phase::Observation | Phase::Vouching) => {}
            (true, own) => phase = own,
            (false, _) => exchange.phase = phase,
        }
    }
    let of_findings = result.findings.iter_mut().map(|finding| &mut finding.exchange);
    for exchange in of_findings.chain(result.doubt.iter_mut().map(|doubt| &mut doubt.exchange)) {
        *exchange = exchange.and_then(|number| numbers.get(&number).copied());
    }
    result.exchanges = all;
}
