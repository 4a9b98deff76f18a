//! Sends a step's request, and again with each group ID that the GMS offers in place of ours.

use std::time::Duration;

use tokio::time::Instant;

use super::vouching::{self, Asked};
use super::{body, meanwhile, relocation, review, sending, validity};
use crate::catalogue::{AltValue, GroupKind, RequestStep};
use crate::engine::claims;
use crate::engine::reason::Reason;
use crate::engine::standing::Halt;
use crate::engine::trial::{Performed, Trial};
use crate::results::{Exchange, Phase};

/// How many offered IDs are tried before a 409 is taken as the answer.
const MOST_OFFERS: usize = 8;

/// The pause before asking again, while another case holds the only ID on offer.
const ASK_AGAIN: Duration = Duration::from_millis(25);

/// Also enters the request in the record. An answer that may not be the GMS's own ends the case.
pub async fn perform(
    trial: &mut Trial<'_>,
    step: &RequestStep,
    phase: Phase,
) -> Result<Performed, Halt> {
    let profile = &trial.context.side(step.side).profile;
    let deadline = Instant::now() + 10 * (profile.timeout.0 + profile.gms.peer_timeout.0);
    let mut taken = 0;
    let sent = loop {
        let sent = Box::pin(send_once(trial, step, phase)).await?;
        let Some((index, offers)) =
            offers_in(trial, step, &sent.exchanges[0]).filter(|_| taken < MOST_OFFERS)
        else {
            break sent;
        };
        let given = trial.context.case().file.given.get(&trial.groups[index].label.name);
        if step.alt_value == AltValue::Follow && given.is_some_and(|given| given.unique.is_some()) {
            return Err(Halt::NotApplicable(Reason::IdIsChosen));
        }
        match trial.context.system.claims.take(offers, &trial.token) {
            Some(id) => {
                rename(trial, index, id);
                taken += 1;
                if step.alt_value != AltValue::Follow {
                    break sent;
                }
            }
            None if Instant::now() < deadline => tokio::time::sleep(ASK_AGAIN).await,
            None => return Err(Reason::OffersTaken.into()),
        }
    };
    review::review(trial, &sent).await?;
    Ok(sent)
}

/// The group that a request was to create, and the IDs that the GMS offers for it. The one that the
/// step prefers comes first.
pub fn offers_in(
    trial: &Trial<'_>,
    step: &RequestStep,
    answer: &Exchange,
) -> Option<(usize, Vec<String>)> {
    let index = body::subject_of(trial, step.body.as_deref())?;
    let (group, mut offers) = (&trial.groups[index], claims::offers(answer));
    if step.alt_value == AltValue::TakeLast {
        offers.reverse();
    }
    let is_open = !group.made && group.kind != GroupKind::Partner;
    (is_open && step.alt_value != AltValue::Ignore && !offers.is_empty()).then_some((index, offers))
}

async fn send_once(
    trial: &mut Trial<'_>,
    step: &RequestStep,
    phase: Phase,
) -> Result<Performed, Halt> {
    let (call, outgoing) = sending::prepare(trial, step, phase).await?;
    let must_succeed = phase == Phase::Test && validity::demands_success(step);
    let constituents = body::constituents_in(trial, step.body.as_deref());
    let asked = Asked { must_succeed, constituents, ..Asked::new(trial, step.side, &call) };
    let received_before = asked.received_before;
    vouching::prepare(trial, &asked).await?;
    let (pending_read, reading) = meanwhile::prepare(trial, step.meanwhile.as_ref());
    let sending = async {
        let _done = pending_read.map(|read| read.done.drop_guard());
        let copies = vec![(step.side, call.clone()); step.copies.unwrap_or(1)];
        trial.courier.send_together(copies, Duration::ZERO).await
    };
    let (exchanges, read) = tokio::join!(sending, reading);
    let meanwhile = read.map(|read| meanwhile::keep(trial, read));
    let mut exchanges = exchanges?;
    exchanges.sort_by_key(|copy| (!copy.succeeded(), !claims::offers(copy).is_empty()));
    let (mut later, mut unvouched) = (None, None);
    if exchanges.len() == 1 {
        match vouching::vouch(trial, &asked, exchanges[0].clone()).await {
            Ok(vouched) => (exchanges[0], later) = (vouched.judged, vouched.later),
            Err(halt) => unvouched = Some(halt),
        }
    }
    // Clean-up must learn what became of the request, whoever has answered it.
    let last_sent = unvouched.as_ref().and_then(|_| trial.courier.last_copy_of(&exchanges[0]));
    let last_sent = later.or(last_sent);
    sending::conclude(trial, step, outgoing, last_sent.as_ref().unwrap_or(&exchanges[0])).await?;
    unvouched.map_or(Ok(()), Err)?;
    if let Some(refused) = exchanges.iter().find(|it| exchanges.len() > 1 && it.may_be_blanket()) {
        vouching::vouch_in_race(trial, &asked, refused).await?;
    }
    Ok(Performed { step: step.clone(), exchanges, meanwhile, received_before })
}

/// A document's name may be made from its group's ID, and then changes with it.
fn rename(trial: &mut Trial<'_>, index: usize, id: String) {
    let group = &mut trial.groups[index];
    let pattern = &trial.context.side(group.side).profile.gms.document_name;
    group.name = group.name.take().map(|name| {
        if pattern.is_random() { name.replace(&group.id, &id) } else { pattern.fresh_with(&id) }
    });
    relocation::change_id(trial, index, id);
}
