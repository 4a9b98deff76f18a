//! Takes the steps of a case in their order.

use super::{
    at_once, hidden_policy, lag, partner, reading, request, sip_documents, sip_notifier,
    sip_subscriber, sip_timers, spare, state, tokens,
};
use crate::catalogue::{Branch, Step};
use crate::checks::Unjudgeable;
use crate::engine::standing::Halt;
use crate::engine::trial::Trial;
use crate::results::{Phase, Severity};

pub async fn play(trial: &mut Trial<'_>) -> Result<(), Halt> {
    let ending = play_as_written(trial).await;
    Box::pin(tokens::ensure_good_over_sip(trial)).await?;
    Box::pin(hidden_policy::explain(trial, ending)).await
}

async fn play_as_written(trial: &mut Trial<'_>) -> Result<(), Halt> {
    spare::set_up(trial).await?;
    trial.premises.last_write = None;
    take_all(trial, &trial.context.case().file.steps).await?;
    partner::ensure_scripts_used(trial)
}

async fn take_all(trial: &mut Trial<'_>, steps: &[Step]) -> Result<(), Halt> {
    for step in steps {
        let (first_check, taken) = (trial.record.check_count(), take(trial, step).await);
        if matches!(step, Step::Absent(_) | Step::Unchanged(_)) {
            trial.record.note_changes_since(first_check);
        }
        if matches!(step, Step::Absent(_) | Step::Unchanged(_) | Step::Document(_)) {
            Box::pin(lag::look_again(trial, first_check)).await;
        }
        taken?;
        // Between two GMSs, what follows one side's breach cannot be held against the other.
        let requirements = &trial.context.system.requirements;
        let mut broken = trial.record.findings().map(|finding| &requirements[&finding.requirement]);
        if trial.context.case().interop && broken.any(|broken| broken.severity() == Severity::Fail)
        {
            return Err(Halt::Settled);
        }
    }
    Ok(())
}

async fn take(trial: &mut Trial<'_>, step: &Step) -> Result<(), Halt> {
    match step {
        Step::Request(step) => request::tested(trial, step).await,
        Step::AtOnce(step) => Box::pin(at_once::send(trial, step)).await,
        Step::SetUp(step) => request::precondition(trial, step, Phase::SetUp).await,
        Step::Control(control) => {
            let repeated = trial.last.as_ref().map(|last| control.repeating(&last.step));
            request::precondition(trial, repeated.as_ref().unwrap_or(control), Phase::Control).await
        }
        Step::Response(checks) => request::judge_last(trial, checks),
        Step::Partner(step) => partner::script(trial, step),
        Step::PartnerSaw(step) => partner::saw(trial, step),
        Step::PartnerGot(step) => partner::got(trial, step),
        Step::Order(step) => partner::order(trial, step),
        Step::Document(step) => state::document(trial, step).await,
        Step::Absent(step) => state::absent(trial, step).await,
        Step::Unchanged(step) => state::unchanged(trial, step).await,
        Step::Remember(groups) => reading::remember(trial, &trial.groups.resolve(groups)).await,
        Step::SipPartner(step) => sip_subscriber::script(trial, step),
        Step::Subscribed(step) => sip_subscriber::subscribed(trial, step).await,
        Step::Notify(step) => sip_subscriber::notify(trial, step).await,
        Step::Resubscribed(step) => Box::pin(sip_timers::resubscribed(trial, step)).await,
        Step::Outlast(step) => sip_timers::outlast(trial, step).await,
        Step::Subscribe(step) => sip_notifier::subscribe(trial, step).await,
        Step::Resubscribe(step) => sip_notifier::resubscribe(trial, step).await,
        Step::Notified(step) => match &step.document {
            Some(group) => Box::pin(sip_documents::notified(trial, step, group)).await,
            None => sip_notifier::notified(trial, step).await,
        },
        Step::If(Branch { that, then, otherwise }) => {
            let holds = trial.context.home().templates.holds(that, &trial.scope.value());
            let holds = holds.map_err(Unjudgeable::Evaluation)?;
            trial.record.last_branch = Some((that.trim().to_owned(), holds));
            Box::pin(take_all(trial, if holds { then } else { otherwise })).await
        }
    }
}
