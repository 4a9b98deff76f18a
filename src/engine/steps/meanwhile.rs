//! A request's `meanwhile`: reads a group while a partner holds its answer back.

use super::{reading, review, vouching};
use crate::catalogue::{Meanwhile, SideName};
use crate::checks::state;
use crate::client::{Call, Sent};
use crate::engine::reason::Reason;
use crate::engine::standing::{Doubt, Halt, Suspicion};
use crate::engine::trial::Trial;
use crate::engine::witness;
use crate::partner::PendingRead;
use crate::results::{Condition, Exchange, Phase};

/// The reading and, if it got 403 or 404, the witnesses and the same reading again.
pub struct Read {
    side: SideName,
    first: Sent,
    witnesses: Vec<Sent>,
    again: Option<Sent>,
}

/// The reading to judge, and whether it is known to be the GMS's answer.
pub fn keep(trial: &mut Trial<'_>, read: Read) -> (Exchange, bool) {
    let first = trial.courier.keep(read.side, read.first);
    read.witnesses.into_iter().for_each(|sent| drop(trial.courier.keep(read.side, sent)));
    let Some(again) = read.again.map(|sent| trial.courier.keep(read.side, sent)) else {
        let is_own = !first.may_be_blanket();
        return (first, is_own);
    };
    if again.status() == first.status() {
        trial.courier.set_aside(&again);
        return (first, true);
    }
    // A slow GMS may have finished by the second reading. Its first answer is then all there is.
    let is_late = !trial.received(0).iter().any(|came| {
        came.exchange.response.is_none() || again.ended_us() < came.exchange.ended_us()
    });
    let had_outage = trial.context.side(read.side).client.learnt.facts().had_outage;
    match is_late && trial.is_second_try && !had_outage {
        true => (first, true),
        false => (again.clone(), !again.may_be_blanket()),
    }
}

/// The future reads the group once a partner holds its answer back. It reads nothing if the pending
/// read is marked as done before that.
pub fn prepare<'a>(
    trial: &Trial<'a>,
    wanted: Option<&Meanwhile>,
) -> (Option<PendingRead>, impl Future<Output = Option<Read>> + use<'a>) {
    let context = trial.context;
    let prepared = wanted.and_then(|wanted| watched(trial, wanted)).map(|index| {
        let call = reading::call(trial, index, &trial.groups[index].readable());
        let case = context.planned.id.clone();
        let call = Call { phase: Phase::Observation, held_up: true, case, ..call };
        let side = trial.groups[index].side;
        (side, vouching::witnesses(trial, side, &call, false), call, PendingRead::default())
    });
    let pending_read = prepared.as_ref().map(|(.., pending_read)| pending_read.clone());
    trial.mailbox.set_pending_read(pending_read.clone());
    let reading = async move {
        let (side, witnesses, call, pending_read) = prepared?;
        pending_read.done.run_until_cancelled(pending_read.due.cancelled()).await?;
        let _done = pending_read.done.drop_guard();
        let client = &context.side(side).client;
        let first = client.send(&call).await.ok()?;
        let mut read = Read { side, first, witnesses: Vec::new(), again: None };
        for witness in witnesses.into_iter().filter(|_| read.first.exchange.may_be_blanket()) {
            let (case, held_up) = (call.case.clone(), true);
            let Ok(sent) = client.send(&Call { case, held_up, ..witness.call }).await else {
                break;
            };
            let has_held = witness::has_held(&sent.exchange);
            read.witnesses.push(sent);
            if has_held {
                read.again = client.send(&call).await.ok();
                break;
            }
        }
        Some(read)
    };
    (pending_read, reading)
}

fn watched(trial: &Trial<'_>, wanted: &Meanwhile) -> Option<usize> {
    trial.groups.named(&wanted.group).next().filter(|_| trial.context.applies(Some(&wanted.proves)))
}

/// A GMS may refuse to show a document that it is working on, or put the reading off. The check is
/// then not made.
pub fn judge(
    trial: &mut Trial<'_>,
    wanted: &Meanwhile,
    read: Option<&(Exchange, bool)>,
) -> Result<(), Halt> {
    let Some(index) = watched(trial, wanted) else { return Ok(()) };
    let Some((read, is_own)) = read else {
        trial.record.note_blind(Some(&wanted.proves));
        return Ok(());
    };
    let (group, received) = (&trial.groups[index], trial.received_lately());
    let to_partners = received.iter().map(|came| &came.exchange);
    let seen = state::meanwhile(wanted.exists, read, group.named(), to_partners);
    let Some(mismatch) = seen.filter(|_| *is_own) else {
        let doubt = Doubt::about(read, Condition::Observation, Reason::MeanwhileUnseen);
        trial.record.suspect(Suspicion::Unseen, doubt);
        trial.record.note_blind(Some(&wanted.proves));
        return Ok(());
    };
    if mismatch.is_some() {
        review::ensure_in_time(trial, read.ended_us())?;
    }
    trial.note(Some(&wanted.proves), group.side, Some(read.number), mismatch)
}
