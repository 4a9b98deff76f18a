//! What goes before and after the sending of a step's request.

use http::Method;

use super::{body, limits, relocation, rerouting, validity};
use crate::catalogue::{Escape, GroupKind, RequestStep, SideName};
use crate::client::Call;
use crate::engine::cleanup::{Leftover, Presence, WriteUnderWay};
use crate::engine::reason::Reason;
use crate::engine::standing::Halt;
use crate::engine::trial::Trial;
use crate::learnt::Detour;
use crate::partner::sip::{self, StandIn};
use crate::profile::Sender;
use crate::protocol::names::media;
use crate::protocol::procedure::Procedure;
use crate::protocol::selector::Terminal;
use crate::protocol::xcap::{DocumentSelector, Target, Tree};
use crate::results::{Exchange, Phase};

/// What a request is about, as it was known before it was sent.
pub struct Outgoing {
    /// The index of the group that its URI names.
    addressed: Option<usize>,
    /// The document that it writes as a whole.
    written: Option<DocumentSelector>,
    /// An entry for clean-up whose name could be somebody else's. It is withdrawn if the GMS refuses.
    precaution: Option<Leftover>,
    _under_way: Option<WriteUnderWay>,
}

/// Fills the request in, and registers the clean-up of what it may create.
pub async fn prepare(
    trial: &mut Trial<'_>,
    step: &RequestStep,
    phase: Phase,
) -> Result<(Call, Outgoing), Halt> {
    if let Some(index) = body::subject_of(trial, step.body.as_deref()) {
        trial.focus_on(index);
    }
    let (_, method, uri) = step.targets().next().ok_or(Reason::StepOutOfPlace)?;
    let mut call =
        Call::new(step.sender.unwrap_or_default(), method, trial.render(uri, Escape::Uri)?);
    call.phase = phase;
    rerouting::reroute(trial, step.side, &mut call).await?;
    let target = Target::parse(&call.uri);
    provide_key_payload(trial, step, target.as_ref()).await?;
    fill_in(trial, step, target.as_ref(), &mut call)?;
    if let Some(excess) =
        call.body.as_ref().and_then(|text| limits::excess_of(trial, text, step.side))
    {
        return Err(excess.into());
    }
    (call.held_up, call.provoked) = (trial.mailbox.holds_up(), trial.mailbox.fails());

    let addressed = target.as_ref().and_then(|target| trial.groups.at(&target.document, step.side));
    let is_document = target.as_ref().is_some_and(|target| target.node.is_none());
    let group = addressed.filter(|_| is_document).map(|index| &trial.groups[index]);
    call.procedure = match step.stated_procedure(&call.uri, call.body.as_deref()) {
        Procedure::Creation if group.is_some_and(|group| group.made) => Procedure::Replacement,
        Procedure::Deletion if group.is_some_and(|group| group.is_temporary()) => {
            Procedure::TearDown
        }
        stated => stated,
    };
    let is_provisioned = trial.context.side(step.side).profile.gms.provisioning.is_some();
    let is_local = |to: &Target| addressed.is_some() || to.document.tree() == Tree::Users;
    if is_provisioned && call.procedure == Procedure::Creation && target.iter().any(is_local) {
        return Err(Halt::Skipped(Reason::OperatorCreates));
    }
    let pool = &trial.context.side(step.side).pool;
    if let Some(target) = target.as_ref().filter(|to| call.procedure.alters(&call.method, to)) {
        let is_unknown = matches!(target.document, DocumentSelector::User { .. })
            && matches!(call.method, Method::PUT | Method::DELETE)
            && !trial.groups.iter().any(|group| group.is_at(&target.document));
        if pool.holds(&target.document) {
            return Err(Halt::Skipped(Reason::PoolIsFixed));
        } else if is_unknown && !pool.has_names() {
            return Err(Halt::Skipped(Reason::PoolLacksNames));
        }
    }
    let written = target.filter(|_| matches!(call.method, Method::PUT | Method::POST));
    let written = written.map(|target| target.document).filter(|document| !pool.holds(document));
    // A name may be used again for another group. Clean-up reads the new ID there, if it can.
    let is_unreadable = trial.courier.detours.has(Detour::ReadById, Phase::SetUp);
    let successor = body::subject_of(trial, step.body.as_deref()).filter(|index| {
        is_unreadable && group.is_some_and(|group| !group.made) && !trial.groups[*index].made
    });
    let precaution = successor.or(addressed).zip(written.as_ref());
    let precaution = precaution.and_then(|(index, document)| register(trial, index, document));
    let may_make = written.is_some() && call.procedure != Procedure::ExcludingMembers
        || call.procedure == Procedure::RegroupNotification;
    let _under_way = may_make.then(|| trial.leftovers.begin_write());
    let written = written.filter(|_| is_document);
    // A user's own case may write a document that is not under `given`. With the case's token in
    // its name, it can be nobody else's.
    let is_unlisted = addressed.is_none() && may_make && trial.context.case().own;
    if let Some(document) =
        written.as_ref().filter(|to| is_unlisted && to.uri().contains(&trial.token))
    {
        let leftover = leftover(trial, step.side, document, call.sender);
        trial.leftovers.register(step.side, &leftover);
    }
    Ok((call, Outgoing { addressed, written, precaution, _under_way }))
}

/// Notes what the request has made.
pub async fn conclude(
    trial: &mut Trial<'_>,
    step: &RequestStep,
    outgoing: Outgoing,
    exchange: &Exchange,
) -> Result<(), Halt> {
    match (outgoing.written, outgoing.precaution, exchange.status()) {
        (Some(_), Some(leftover), Some(400..=499)) if !is_unclear(exchange) => {
            trial.leftovers.withdraw(&leftover)
        }
        // A user's own case has created a document that is not under `given`.
        (Some(document), _, Some(201)) if outgoing.addressed.is_none() => {
            let leftover = leftover(trial, step.side, &document, step.sender.unwrap_or_default());
            trial.leftovers.register(step.side, &Leftover { at_first: Presence::Made, ..leftover });
        }
        _ => {}
    }
    let procedure = exchange.procedure;
    trial.premises.has_doubtful_write |= validity::is_doubtful_write(step, exchange);
    // A reading under test has its own checks, and another sender may be shown only a part.
    let is_reading_back = exchange.request.method == "GET"
        && !exchange.kind().selects_node()
        && exchange.phase != Phase::Test
        && step.sender.unwrap_or_default() == Sender::Owner;
    if let Some(index) = outgoing.addressed.filter(|_| is_reading_back) {
        validity::check(trial, index, exchange)?;
    }
    if !exchange.succeeded()
        || matches!(procedure, Procedure::Reading | Procedure::ExcludingMembers)
    {
        return Ok(());
    }
    trial.premises.last_write = Some(exchange.number);
    // If the case makes the group again, the GMS may offer another ID for it.
    if let (Some(index), Procedure::Deletion | Procedure::TearDown) =
        (outgoing.addressed, procedure)
    {
        trial.groups[index].made = false;
    }
    if let (Some(index), Procedure::Creation | Procedure::Formation) =
        (outgoing.addressed, procedure)
    {
        let constituents = body::constituents_in(trial, step.body.as_deref());
        trial.groups[index].constituents =
            (procedure == Procedure::Formation).then_some(constituents);
        trial.groups[index].made = true;
        relocation::follow(trial, index, exchange).await?;
    }
    Ok(())
}

/// A gateway's time-out does not show that the GMS has refused a request.
fn is_unclear(exchange: &Exchange) -> bool {
    exchange.answerer() == crate::results::Answerer::MaybeGateway(crate::results::Sign::Unreachable)
}

/// An entry for clean-up, of a document that the next request may make.
pub fn leftover(
    trial: &Trial<'_>,
    side: SideName,
    document: &DocumentSelector,
    keeper: Sender,
) -> Leftover {
    let root = trial.context.side(side).profile.gms.xcap_root.to_string();
    let since = trial.courier.exchanges.len();
    Leftover { root, uri: document.uri(), keeper, since, ..Leftover::default() }
}

/// Registers the clean-up of a group that is not made yet. Returns the entry if it is a precaution.
fn register(trial: &mut Trial<'_>, index: usize, document: &DocumentSelector) -> Option<Leftover> {
    let group = Some(&trial.groups[index]).filter(|group| !group.made)?;
    let side = trial.context.side(group.side);
    let is_local = |other: &crate::engine::groups::Group| {
        other.kind == GroupKind::Local && other.is_at(document)
    };
    if side.pool.is_used() && trial.groups.iter().any(is_local) {
        return None;
    }
    let has_random_name =
        document.tree() == Tree::Users && side.profile.gms.document_name.is_random();
    let leftover = Leftover {
        group_id: Some(group.id.clone()),
        id_is_random: group.id_is_random,
        ..leftover(trial, group.side, document, group.keeper_in(document.tree()))
    };
    let is_new = trial.leftovers.register(group.side, &leftover);
    (is_new && !group.id_is_random && !has_random_name).then_some(leftover)
}

fn fill_in(
    trial: &Trial<'_>,
    step: &RequestStep,
    target: Option<&Target>,
    call: &mut Call,
) -> Result<(), Reason> {
    call.asserting = trial.text(step.asserting.as_deref())?;
    call.body = step.body.as_ref().map(|body| body::text_of(trial, body, step.side)).transpose()?;
    call.latin_1 = step.latin_1;
    let terminal = target.and_then(|target| target.node.as_ref()?.as_ref().ok()?.terminal.as_ref());
    let usual_type = call.body.as_ref().map(|text| match terminal {
        Some(Terminal::Attribute(_)) => media::XCAP_ATTRIBUTE.into(),
        _ => body::media_type_of(text, trial.context.side(step.side)),
    });
    let media_type = trial.text(step.media_type.as_deref())?.or(usual_type);
    call.headers.extend(media_type.map(|media_type| ("content-type".to_owned(), media_type)));
    for (name, value) in &step.headers {
        call.headers.push((name.clone(), trial.render(value, Escape::Text)?));
    }
    Ok(())
}

/// Some editions put a key into a regroup notification (TS 24.381 6.3.14.3.1). For such a request,
/// this gives the partner that has formed the temporary group, and that group's ID.
fn key_sender<'t>(trial: &'t Trial<'_>, step: &RequestStep) -> Option<(usize, &'t str)> {
    let (side, body) = (trial.context.side(step.side), step.body.as_deref()?);
    let has_key = side.edition.xml.get("key_payload") == Some(&true.into())
        && side.templates.fixture_variables(body.fixture.as_ref()?)?.contains("key_payload");
    let group = body::subject_of(trial, Some(body)).map(|index| &trial.groups[index]);
    has_key.then(|| group.map_or((0, ""), |group| (group.partner.unwrap_or(0), &group.id)))
}

/// What the request carries in place of a real key.
pub fn stand_in_of(trial: &Trial<'_>, step: &RequestStep) -> Option<StandIn> {
    let (partner, _) = key_sender(trial, step)?;
    sip::stand_in(&trial.context.side(step.side).profile, partner)
}

async fn provide_key_payload(
    trial: &mut Trial<'_>,
    step: &RequestStep,
    target: Option<&Target>,
) -> Result<(), Halt> {
    let Some((partner, group)) = key_sender(trial, step) else { return Ok(()) };
    let profile = &trial.context.side(step.side).profile;
    let receiver = match target {
        Some(Target { document: DocumentSelector::ByGroupId(id), .. }) => id,
        _ => &*profile.gms.identity,
    };
    let payloads = sip::payloads(
        profile,
        partner,
        &trial.mailbox.sip.keys,
        group,
        receiver,
        Default::default(),
    )
    .await?;
    trial.scope.set("key_payload", payloads.into_iter().next());
    Ok(())
}
