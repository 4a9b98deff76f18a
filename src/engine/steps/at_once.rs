//! The step `at-once`: different requests that are under way together.

use super::vouching::{self, Asked};
use super::{perform, premises, request, review, sending};
use crate::catalogue::AtOnce;
use crate::checks::statuses;
use crate::engine::standing::Halt;
use crate::engine::trial::{Performed, Trial};
use crate::results::Phase;

/// Each request is then judged in turn, as if it had been the last one.
pub async fn send(trial: &mut Trial<'_>, step: &AtOnce) -> Result<(), Halt> {
    let (mut calls, mut outgoing, mut unmet) = (Vec::new(), Vec::new(), Vec::new());
    for request in &step.requests {
        premises::examine(trial, request, false).await?;
        unmet.push(std::mem::take(&mut trial.premises.unmet));
        let (call, about) = sending::prepare(trial, request, Phase::Test).await?;
        calls.push((request.side, call));
        outgoing.push(about);
    }
    let received_before = trial.mailbox.count();
    let apart = step.apart.map(|period| period.0).unwrap_or_default();
    let mut exchanges = trial.courier.send_together(calls.clone(), apart).await?;
    for ((request, about), exchange) in step.requests.iter().zip(outgoing).zip(&exchanges) {
        sending::conclude(trial, request, about, exchange).await?;
    }
    for ((side, call), exchange) in calls.iter().zip(&exchanges) {
        let asked = Asked::new(trial, *side, call);
        vouching::vouch_in_race(trial, &asked, exchange).await?;
    }
    for ((request, unmet), exchange) in step.requests.iter().zip(unmet).zip(&mut exchanges) {
        // A request that is offered another ID has done nothing yet. It is sent again alone, which is
        // one of the possible orders.
        let sent = if perform::offers_in(trial, request, exchange).is_some() {
            Performed { received_before, ..perform::perform(trial, request, Phase::Test).await? }
        } else {
            let (step, exchanges) = (request.clone(), vec![exchange.clone()]);
            let sent = Performed { step, exchanges, meanwhile: None, received_before };
            review::review(trial, &sent).await?;
            sent
        };
        (*exchange, trial.premises.unmet) = (sent.exchanges[0].clone(), unmet);
        request::judge_as_last(trial, request, sent)?;
    }
    trial.mailbox.end_silences();
    let (Some(proves), Some((request, last))) =
        (&step.proves, step.requests.last().zip(exchanges.last()))
    else {
        return Ok(());
    };
    let mismatch = statuses::together(step, &exchanges);
    let holds = mismatch.is_none();
    trial.note(Some(proves), request.side, Some(last.number), mismatch)?;
    if holds { Ok(()) } else { Err(Halt::Settled) }
}
