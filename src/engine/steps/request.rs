//! The steps that send a request: `request`, `set-up` and `control`.

use super::perform::perform;
use super::{meanwhile, premises};
use crate::catalogue::{Check, RequestStep, Test};
use crate::checks::{self, Seen};
use crate::engine::reason::Reason;
use crate::engine::standing::{Doubt, Halt};
use crate::engine::trial::{Performed, Trial};
use crate::results::{Condition, Exchange, Phase};

pub async fn tested(trial: &mut Trial<'_>, step: &RequestStep) -> Result<(), Halt> {
    premises::examine(trial, step, step.copies.is_none()).await?;
    let sent = perform(trial, step, Phase::Test).await?;
    trial.mailbox.end_silences();
    judge_as_last(trial, step, sent)
}

/// Makes a request the one that later steps look back at, and makes its own checks.
pub fn judge_as_last(
    trial: &mut Trial<'_>,
    step: &RequestStep,
    sent: Performed,
) -> Result<(), Halt> {
    let (exchange, read) = (sent.exchanges[0].clone(), sent.meanwhile.clone());
    trial.last = Some(sent);
    trial.scope.set_exchange("last", &exchange);
    trial.save(step.save.as_deref(), &exchange);
    if let Some(wanted) = &step.meanwhile {
        meanwhile::judge(trial, wanted, read.as_ref())?;
    }
    judge_last(trial, &step.expect)?;
    capture(trial, step, &exchange)
}

pub fn judge_last(trial: &mut Trial<'_>, checks: &[Check]) -> Result<(), Halt> {
    let Some(last) = trial.last.take() else { return Ok(()) };
    let seen = Seen::response(&last.exchanges[0]).among(&last.exchanges);
    let judged = trial.judge(checks, &seen, last.step.side);
    trial.last = Some(last);
    judged
}

/// Sends a set-up or a control. If it fails, the case has no meaning.
pub async fn precondition(
    trial: &mut Trial<'_>,
    step: &RequestStep,
    phase: Phase,
) -> Result<(), Halt> {
    if phase == Phase::SetUp && Box::pin(super::provision::instead_of(trial, step)).await? {
        return Ok(());
    }
    let exchanges = perform(trial, step, phase).await?.exchanges;
    let exchange = &exchanges[0];
    let condition = if phase == Phase::Control { Condition::Control } else { Condition::Premise };
    let names_a_status = step.expect.iter().any(|check| matches!(check.test, Test::Status(_)));
    if exchange.response.is_none() || !names_a_status && !exchange.succeeded() {
        let refused =
            if phase == Phase::Control { Reason::ControlRefused } else { Reason::SetUpRefused };
        let doubt = Doubt::of_refusal(exchange, condition, refused);
        return Err(match &step.if_refused {
            Some(advice) => Halt::Skipped(Reason::Foreseen(doubt.reason, advice.clone())),
            None => trial.record.failed(doubt).into(),
        });
    }
    trial.record.vouched_across.extend(step.other_tree.then(|| exchange.kind().in_other_tree()));
    trial.save(step.save.as_deref(), exchange);
    match trial.judge(&step.expect, &Seen::response(exchange).among(&exchanges), step.side) {
        Err(Halt::Inconclusive(doubt)) => Err(Doubt { condition, ..doubt }.into()),
        judged => judged.and_then(|()| capture(trial, step, exchange)),
    }
}

fn capture(trial: &mut Trial<'_>, step: &RequestStep, exchange: &Exchange) -> Result<(), Halt> {
    let seen = Seen::response(exchange);
    for (name, path) in &step.capture {
        let value = checks::captured(name, path, &seen, &trial.names())?;
        trial.scope.set(name, value);
    }
    Ok(())
}
