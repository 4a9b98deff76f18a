//! The steps about partners: their scripts, and what they received.

use bytes::Bytes;
use http::{HeaderName, HeaderValue};

use super::{body, review};
use crate::catalogue::{
    Answer, AnswerStatus, Count, Escape, Order, PartnerGot, PartnerSaw, PartnerStep, SideName,
};
use crate::checks::partners::{self, Sequence, addressed_to};
use crate::checks::{Delivery, Seen};
use crate::engine::reason::Reason;
use crate::engine::standing::{Doubt, Halt};
use crate::engine::trial::Trial;
use crate::partner::{Hold, Reply, Script};
use crate::protocol::identity;
use crate::results::{Condition, Exchange};
use crate::transport::interim::Interim;

pub fn script(trial: &mut Trial<'_>, step: &PartnerStep) -> Result<(), Halt> {
    let home = trial.context.home();
    let (pace, peer_timeout) = (home.client.pace(), home.profile.gms.peer_timeout.0);
    let mut unusual = Vec::new();
    for index in trial.groups.resolve(&step.group) {
        trial.focus_on(index);
        for (kind, answers) in step.answers() {
            let (id, mut turns) = (&trial.groups[index].id, Vec::new());
            for answer in answers {
                let hold = answer.delay.map(|delay| Hold::new(delay.0, pace, peer_timeout));
                turns.push(Script { hold, reply: reply(trial, answer)? });
            }
            unusual.extend(
                turns.iter().any(Script::is_unusual).then(|| (identity::canonical(id), kind)),
            );
            trial.mailbox.set_scripts(id, kind, turns);
        }
    }
    trial.unused_scripts.extend((!unusual.is_empty()).then_some(unusual));
    Ok(())
}

/// A case about a partner's answer shows nothing if the partner never gave it.
pub fn ensure_scripts_used(trial: &Trial<'_>) -> Result<(), Halt> {
    if trial.received(0).iter().any(|received| received.lacks_interim) {
        return Err(Halt::Skipped(Reason::NoInterim));
    }
    let unused = trial.unused_scripts.iter().flatten().next();
    unused.map_or(Ok(()), |(_, kind)| Err(Reason::ScriptUnused(*kind).into()))
}

fn reply(trial: &Trial<'_>, answer: &Answer) -> Result<Reply, Reason> {
    let is_bare = answer.body.is_none() && answer.headers.is_empty() && answer.interim.is_none();
    let status = match answer.status {
        AnswerStatus::Silence => return Ok(Reply::Silence),
        AnswerStatus::Close => return Ok(Reply::Close),
        AnswerStatus::Usual if is_bare => return Ok(Reply::Usual),
        AnswerStatus::Usual => http::StatusCode::OK,
        AnswerStatus::Code(status) => status,
    };
    let text =
        answer.body.as_ref().map(|body| body::text_of(trial, body, SideName::Home)).transpose()?;
    let usual_type = text.as_ref().map(|text| body::media_type_of(text, trial.context.home()));
    let media_type = trial.text(answer.media_type.as_deref())?.or(usual_type);
    let mut fields = Vec::from_iter(media_type.map(|media_type| ("content-type", media_type)));
    for (name, value) in &answer.headers {
        fields.push((name, trial.render(value, Escape::Text)?));
    }
    let mut response = http::Response::new(Bytes::from(text.unwrap_or_default()));
    *response.status_mut() = status;
    if let Some(interim) = answer.interim {
        response.extensions_mut().insert(Interim(interim.0));
    }
    for (name, value) in fields {
        let field = HeaderName::try_from(name).ok().zip(HeaderValue::try_from(value).ok());
        let (name, value) = field.ok_or_else(|| Reason::BadField(name.to_owned()))?;
        response.headers_mut().insert(name, value);
    }
    Ok(Reply::Response(response))
}

pub fn saw(trial: &mut Trial<'_>, step: &PartnerSaw) -> Result<(), Halt> {
    if !trial.context.applies(step.proves.as_deref()) {
        return Ok(());
    }
    let received = trial.received_lately();
    let cause = trial.last.as_ref().map(|last| last.exchanges[0].number);
    for index in trial.groups.resolve(&step.group) {
        for (kind, wanted) in step.counts() {
            let group = trial.groups[index].named();
            let came = addressed_to(&received, group.id, kind);
            if wanted == Count::Exactly(0) {
                // The case means a script for this request to stay unused.
                let script = (identity::canonical(group.id), kind);
                trial.unused_scripts.retain(|scripts| !scripts.contains(&script));
            }
            let exchange = came.last().map(|last| last.exchange.number).or(cause);
            let mismatch = partners::count(wanted, &came, kind, group);
            trial.note(step.proves.as_deref(), SideName::Home, exchange, mismatch)?;
        }
    }
    Ok(())
}

pub fn got(trial: &mut Trial<'_>, step: &PartnerGot) -> Result<(), Halt> {
    let (received, findings_before) = (trial.received_lately(), trial.record.findings().count());
    let partners = &trial.context.home().profile.partners;
    let (mut firsts, mut missing) = (Vec::new(), None);
    for index in trial.groups.resolve(&step.group) {
        trial.focus_on(index);
        let came = addressed_to(&received, &trial.groups[index].id, step.request);
        match came.first() {
            Some(first) => firsts.push((index, *first)),
            None => missing = missing.or(Some(index)),
        }
        let owner = trial.groups[index].partner.unwrap_or(0);
        for request in came {
            let delivery = Delivery {
                due_at: &partners[owner].xcap_root,
                astray_at: (request.partner != owner).then(|| &partners[request.partner].xcap_root),
                relative: request.relative.as_deref(),
                host_rewritten: partners[owner].host_rewritten,
            };
            trial.judge(
                &step.expect,
                &Seen::request(&request.exchange, delivery),
                SideName::Home,
            )?;
            trial.save(step.save.as_deref(), &request.exchange);
        }
    }
    // The other GMS is not judged on its answer to a flawed request, or to a repeated one.
    if trial.context.case().interop && trial.record.findings().count() > findings_before {
        return Err(Halt::Settled);
    }
    for (index, first) in
        firsts.into_iter().filter(|(_, first)| first.relayed && !step.answered.is_empty())
    {
        if first.exchange.response.is_none() {
            trial.record.weigh_excuse()?;
            return Err(Doubt::about(
                &first.exchange,
                Condition::OwnAnswer,
                Reason::RelayUnanswered,
            )
            .passing()
            .into());
        }
        ensure_one_media_type(trial, &first.exchange)?;
        trial.focus_on(index);
        trial.judge(&step.answered, &Seen::response(&first.exchange), SideName::Other)?;
    }
    let Some(group) = missing.map(|index| trial.groups[index].label.to_string()) else {
        return Ok(());
    };
    nothing_to_judge(trial, Reason::NeverCame { kind: step.request, group })
}

/// A GMS that refuses the other's media type keeps to its own, whatever else the request holds.
fn ensure_one_media_type(trial: &Trial<'_>, relayed: &Exchange) -> Result<(), Halt> {
    let [sent, taken] =
        [SideName::Home, SideName::Other].map(|side| &trial.context.side(side).edition.gmop_type);
    if relayed.request.method != "POST" || relayed.succeeded() || sent.eq_ignore_ascii_case(taken) {
        return Ok(());
    }
    Err(Doubt::about(relayed, Condition::Premise, Reason::OtherMediaType).into())
}

/// A request to a partner has not come. That ends the case, unless a finding explains it.
fn nothing_to_judge(trial: &mut Trial<'_>, reason: Reason) -> Result<(), Halt> {
    if trial.record.findings().next().is_some() {
        return Ok(());
    }
    trial.record.weigh_excuse()?;
    Err(Doubt::new(Condition::Observation, reason).into())
}

pub fn order(trial: &mut Trial<'_>, step: &Order) -> Result<(), Halt> {
    let proves = Some(&*step.proves);
    let Some(last) = trial.last.as_ref().filter(|_| trial.context.applies(proves)) else {
        return Ok(());
    };
    match partners::order(step, &trial.received_lately(), &last.exchanges[0]) {
        Sequence::NoFirst => nothing_to_judge(trial, Reason::NoOrder(step.first)),
        Sequence::NoSecond => Ok(()),
        Sequence::Kept => trial.note(proves, SideName::Home, None, None),
        Sequence::Early { at_us, exchange, mismatch } => {
            review::ensure_in_time(trial, at_us)?;
            trial.note(proves, SideName::Home, Some(exchange), Some(mismatch))
        }
    }
}
