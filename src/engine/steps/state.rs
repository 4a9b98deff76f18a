//! The steps that judge what the GMS has stored: `document`, `unchanged` and `absent`.

use super::vouching::{self, Asked};
use super::{premises, reading};
use crate::catalogue::{Absent, At, Check, Comparison, DocumentStep, Since, Test, Unchanged};
use crate::checks::Seen;
use crate::checks::state::{self, Reading};
use crate::engine::reason::Reason;
use crate::engine::standing::{Doubt, Halt, Suspicion};
use crate::engine::trial::Trial;
use crate::input::Text;
use crate::profile::Sender;
use crate::protocol::xcap::{DocumentSelector, Tree};
use crate::results::{Condition, Exchange};

pub async fn document(trial: &mut Trial<'_>, step: &DocumentStep) -> Result<(), Halt> {
    let proves = step.proves.as_deref();
    if !trial.context.applies(proves) {
        return Ok(());
    }
    for index in trial.groups.resolve(&step.group) {
        let mut readings = Vec::new();
        for document in trial.groups[index].documents(step.at) {
            let remembered = &trial.groups[index].remembered;
            match remembered.get(&document.tree()) {
                Some(before) => trial.scope.set_exchange("before", before),
                // This URI did not show the group before either. Other cases report that.
                None if step.at == At::Both && !remembered.is_empty() => continue,
                None => {}
            }
            let exchange = existing(trial, index, &document, proves).await?.ok_or(Halt::Settled)?;
            trial.save(step.save.as_deref(), &exchange);
            judge_document(trial, index, &step.expect, &exchange)?;
            readings.push((document.tree(), exchange));
        }
        if step.remember {
            trial.groups[index].remembered.extend(readings);
            trial.publish(index);
        }
    }
    Ok(())
}

pub async fn unchanged(trial: &mut Trial<'_>, step: &Unchanged) -> Result<(), Halt> {
    if !trial.context.applies(Some(&step.proves)) {
        return Ok(());
    }
    let (document, except) = (Text("{{ before.body }}".into()), step.except.clone());
    let test = Test::SameAs(Comparison { document, part: None, parts: None, except });
    let check = [Check { test, proves: Some(step.proves.clone()) }];
    for index in trial.groups.resolve(&step.group) {
        let group = &trial.groups[index];
        let earlier =
            if step.since == Since::Creation { &group.at_creation } else { &group.remembered }
                .clone();
        if earlier.is_empty() {
            return Err(Reason::NoEarlierState(group.label.to_string()).into());
        }
        for document in group.documents(At::Both) {
            let Some(before) = earlier.get(&document.tree()) else { continue };
            let Some(now) = existing(trial, index, &document, Some(&step.proves)).await? else {
                break;
            };
            trial.scope.set_exchange("before", before);
            judge_document(trial, index, &check, &now)?;
        }
    }
    Ok(())
}

/// Reads a document that must be there. If it is not, that is a breach of `proves`.
async fn existing(
    trial: &mut Trial<'_>,
    index: usize,
    document: &DocumentSelector,
    proves: Option<&str>,
) -> Result<Option<Exchange>, Halt> {
    let (exchange, reading) = reading::read(trial, index, document, proves.is_some()).await?;
    let (group, tree) = (&trial.groups[index], document.tree());
    // A GMS that has lost its groups has not thereby served the request that it refused.
    if matches!(reading, Reading::NotFound(_))
        && group.remembered.contains_key(&tree)
        && trial.record.was_refused()
    {
        let doubt = Doubt::new(Condition::Premise, Reason::Vanished).at(exchange.number);
        trial.record.suspect(Suspicion::Vanished, doubt);
    }
    let mismatch = match proves.is_some() || reading == Reading::TheGroup {
        true => state::exists(reading, group.named(), tree),
        false => Err(reading),
    };
    let mismatch = mismatch.map_err(|reading| Reason::Unreadable(tree, reading))?;
    let is_there = mismatch.is_none();
    trial.note(proves, group.side, Some(exchange.number), mismatch)?;
    Ok(is_there.then_some(exchange))
}

fn judge_document(
    trial: &mut Trial<'_>,
    index: usize,
    checks: &[Check],
    read: &Exchange,
) -> Result<(), Halt> {
    trial.focus_on(index);
    let (of_request, of_group) = (trial.premises.unmet.len(), premises::unmet_by(trial, index));
    trial.premises.unmet.extend(of_group);
    let judged = trial.judge(checks, &Seen::response(read), trial.groups[index].side);
    trial.premises.unmet.truncate(of_request);
    judged
}

pub async fn absent(trial: &mut Trial<'_>, step: &Absent) -> Result<(), Halt> {
    if !trial.context.applies(Some(&step.proves)) {
        return Ok(());
    }
    for index in trial.groups.resolve(&step.group) {
        trial.groups[index].made = false;
        for document in trial.groups[index].documents(step.at) {
            let is_anothers = trial.groups.iter().any(|other| other.made && other.is_at(&document));
            if !is_anothers && is_shown_at(trial, index, &document, &step.proves).await? {
                break;
            }
        }
    }
    Ok(())
}

/// Checks that one URI does not show a group, and returns whether it does.
async fn is_shown_at(
    trial: &mut Trial<'_>,
    index: usize,
    document: &DocumentSelector,
    proves: &str,
) -> Result<bool, Halt> {
    let (call, side) = (reading::call(trial, index, document), trial.groups[index].side);
    let asked = Asked::new(trial, side, &call);
    let first = trial.courier.send(side, call.clone()).await?;
    let exchange = vouching::vouch(trial, &asked, first).await?.judged;
    let (group, tree) = (&trial.groups[index], document.tree());
    let (side, reader) = (trial.context.side(side), call.sender);
    // The GMS may pass a request for an ID that is not its own on to another, with any error.
    let may_be_foreign = tree == Tree::ById && !group.id_is_random && exchange.response.is_some();
    let reading = Reading::of(&exchange, &group.id);
    match Doubt::of_answer(&exchange) {
        Some(_) if may_be_foreign => return Ok(false),
        Some(doubt) => return Err(doubt.into()),
        None if may_be_foreign
            && !exchange.succeeded()
            && matches!(reading, Reading::Unknown(_)) =>
        {
            return Ok(false);
        }
        None => {}
    }
    let case = &trial.context.planned.id;
    if exchange.succeeded()
        && side.cleaner.is_default_answer(&exchange, reader, document, case).await
    {
        return Err(Reason::AnswersAnyDocument { gms: side.client.party.clone() }.into());
    }
    // Only in their own tree is the owner sure to be told the truth.
    let must_be_told = tree == Tree::Users && reader == Sender::Owner;
    let mismatch = state::absent(reading, group.named(), tree, must_be_told);
    let mismatch = mismatch.map_err(|reading| Reason::Unreadable(tree, reading))?;
    let is_shown = mismatch.is_some();
    trial.note(Some(proves), group.side, Some(exchange.number), mismatch)?;
    Ok(is_shown)
}
