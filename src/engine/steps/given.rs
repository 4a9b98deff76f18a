//! Sets up the groups under a case's `given`.

use super::perform::perform;
use super::{body, limits, premises, provision, reading, sending};
use crate::catalogue::{Body, Given, GroupKind, GroupLabel, Premises, RequestStep, SideName};
use crate::checks::{Ground, Mismatch};
use crate::engine::cleanup::{self, Leftover, brake};
use crate::engine::groups::{Group, Snapshot};
use crate::engine::reason::Reason;
use crate::engine::standing::{Doubt, Halt};
use crate::engine::trial::Trial;
use crate::input::{ShortOr, Text};
use crate::profile::{Profile, Sender};
use crate::results::{Condition, Exchange, Phase, Symptom};

pub async fn set_up(trial: &mut Trial<'_>) -> Result<(), Halt> {
    let (context, case) = (trial.context, trial.context.case());
    for given in case.file.given.values() {
        let side = context.side(given.side);
        let is_borrowed = given.kind == GroupKind::Local && side.pool.is_used();
        if given.kind != GroupKind::Partner && !is_borrowed && !trial.is_confirming {
            let litter = &mut side.client.learnt.facts().litter;
            brake::objection_to(litter, case, &side.client.party).map_or(Ok(()), Err)?;
        }
    }
    // All cases borrow in the same order of GMSs, so that two cannot wait for each other.
    let mut sides = [SideName::Home, SideName::Other];
    sides.rotate_left(context.planned.home);
    for side in sides {
        trial.loans.push((side, context.side(side).pool.lend(case, side).await?));
    }
    for (name, given) in &case.file.given {
        add(trial, name, given).await?;
    }
    Ok(())
}

/// Sets up the groups of one name.
pub async fn add(trial: &mut Trial<'_>, name: &str, given: &Given) -> Result<(), Halt> {
    for label in GroupLabel::all(name, limits::count_of(trial, name, given)) {
        let index = add_group(trial, label, given)?;
        match given.kind {
            GroupKind::Local if trial.context.side(given.side).pool.is_used() => {
                borrow(trial, index).await?
            }
            GroupKind::Local => create(trial, index, given).await?,
            GroupKind::Temporary => form(trial, index, given).await?,
            GroupKind::Partner => {
                let document = fixture(trial, "partner-group", index, given);
                let document = body::text_of(trial, &document, given.side)?;
                trial.mailbox.set_document(&trial.groups[index].id, document);
            }
            GroupKind::Unused => {}
        }
    }
    trial.scope.set(name, trial.groups.value_of(name));
    Ok(())
}

fn add_group(trial: &mut Trial<'_>, label: GroupLabel, given: &Given) -> Result<usize, Halt> {
    let (profile, partner) = (&trial.context.side(given.side).profile, given.partner_index());
    let owner = partner.and_then(|index| profile.partners.get(index));
    let pattern = owner.map_or(&profile.gms.group_id, |owner| &owner.group_id);
    let unique = trial.text(given.unique.as_deref())?;
    let id = match (trial.text(given.id.as_deref())?, &unique) {
        (Some(id), _) => id,
        (None, Some(unique)) => pattern
            .with_unique(unique)
            .ok_or_else(|| Halt::NotApplicable(Reason::NoSuchId(pattern.to_string())))?,
        (None, None) => trial.courier.mix.group_id(pattern),
    };
    let is_own = |unique: String| unique.to_lowercase().contains(&trial.token);
    let id_is_random = given.id.is_none() && unique.is_none_or(is_own);
    let keeper = given.tree.unwrap_or_default();
    trial.announce(&id);
    trial.groups.push(Group {
        label,
        kind: given.kind,
        side: given.side,
        name: Some(profile.gms.document_name.fresh_with(&id)),
        id,
        id_is_random,
        keeper,
        xui: keeper.user(profile).unwrap_or(&profile.users.owner).xui().to_owned(),
        partner,
        made: false,
        constituents: None,
        at_creation: Snapshot::new(),
        remembered: Snapshot::new(),
        detours: trial.courier.detours.clone(),
    });
    Ok(trial.groups.len() - 1)
}

fn fixture(trial: &Trial<'_>, name: &str, index: usize, given: &Given) -> Body {
    let (fixture, group) = (Some(name.to_owned()), Some(trial.groups[index].label.to_string()));
    Body { fixture, group, values: given.with.clone(), ..Body::default() }
}

async fn create(trial: &mut Trial<'_>, index: usize, given: &Given) -> Result<(), Halt> {
    let mut body = fixture(trial, given.fixture.as_deref().unwrap_or("group"), index, given);
    let mut further = given.further_members;
    while further > 0 {
        let ids = further_members(&trial.context.side(given.side).profile, further);
        body.values.insert("further_members".into(), ids.into());
        match limits::excess_of(trial, &body::text_of(trial, &body, given.side)?, given.side) {
            Some(excess) => further = further * excess.most / excess.size,
            None => break,
        }
    }
    let step = RequestStep {
        save: given.save.clone(),
        if_refused: given.if_refused.clone(),
        ..creation("PUT", body.clone(), given.side)
    };
    if Box::pin(provision::instead_of(trial, &step)).await? {
        return read_new_group(trial, index).await;
    }
    let learnt = &trial.context.side(given.side).client.learnt;
    let proposed = trial.groups[index].id.clone();
    let answer = send_creation(trial, "PUT", body, given.side).await?;
    trial.save(given.save.as_deref(), &answer);
    if given.is_plain() && trial.groups[index].id != proposed && trial.context.forms.is_empty() {
        learnt.facts().offered_id.get_or_insert_with(|| trial.groups[index].id.clone());
    }
    if answer.succeeded() {
        let proves = given.proves.clone().filter(|id| trial.context.applies(Some(id)));
        trial.record.held_in_set_up.extend(proves);
        return read_new_group(trial, index).await;
    }
    if given.is_plain() && matches!(answer.status(), Some(400..=499)) {
        // Whatever becomes of this, the refusal is the reason that the case ends for.
        let _ = Box::pin(try_id_as_name(trial, given.side)).await;
    }
    let refused = Doubt::of_refusal(&answer, Condition::Premise, Reason::GroupRefused);
    if given.is_plain() || !takes_plain_group(trial, given.side, false).await? {
        return Err(refused.into());
    }
    // The GMS refuses this case's kind of group, and that is a finding. But if the site has its own
    // fixture, another one may just lack something that this GMS needs.
    let has_site_fixture = trial.context.side(given.side).profile.group_fixture.is_some();
    let proves = given.proves.as_deref().filter(|_| given.fixture.is_none() || !has_site_fixture);
    let breaks_down = given.further_members > 0 && answer.status() >= Some(500);
    let proves = match proves.filter(|id| trial.context.applies(Some(id))) {
        _ if breaks_down => &Premises::get().failed_group,
        Some(stated) => stated,
        None => &Premises::get().refused_group,
    };
    let symptom = Symptom::Status { status: answer.status(), lacks_success: true };
    let mismatch = Mismatch::new("status 2xx, as for a plain group", answer.outcome(), symptom)
        .resting_on(Ground::WronglyRefused);
    trial.note(Some(proves), given.side, Some(answer.number), Some(mismatch))?;
    Err(given.if_refused.clone().map_or(refused.into(), |advice| {
        Halt::Skipped(Reason::Foreseen(Reason::SpecialGroupRefused(answer.into()).into(), advice))
    }))
}

/// Finds out, once in a run, whether the GMS wants a document to be named after its group.
async fn try_id_as_name(trial: &mut Trial<'_>, side: SideName) -> Result<(), Halt> {
    let gms = trial.context.side(side);
    {
        let mut facts = gms.client.learnt.facts();
        let has_made_one = facts.quickest_write_us.is_some();
        let is_known = facts.demands_id_as_name.is_some();
        if has_made_one || is_known || !gms.profile.gms.document_name.is_random() {
            return Ok(());
        }
        facts.demands_id_as_name = Some(false);
    }
    if takes_plain_group(trial, side, true).await? && !takes_plain_group(trial, side, false).await?
    {
        gms.client.learnt.facts().demands_id_as_name = Some(true);
    }
    Ok(())
}

async fn takes_plain_group(
    trial: &mut Trial<'_>,
    side: SideName,
    has_id_as_name: bool,
) -> Result<bool, Halt> {
    let plain = Given { side, ..Given::default() };
    let name = if has_id_as_name { "group named after its ID" } else { "plain group" };
    let index = add_group(trial, GroupLabel { name: name.into(), position: None }, &plain)?;
    if has_id_as_name {
        trial.groups[index].name = Some(trial.groups[index].id.clone());
    }
    Ok(send_creation(trial, "PUT", fixture(trial, "group", index, &plain), side).await?.succeeded())
}

async fn form(trial: &mut Trial<'_>, index: usize, given: &Given) -> Result<(), Halt> {
    let formation = &trial.context.side(given.side).edition.formation;
    let constituents = Some(given.constituents.clone());
    let body = Body { constituents, ..fixture(trial, &formation.fixture, index, given) };
    let answer = send_creation(trial, &formation.method, body, given.side).await?;
    if !answer.succeeded() {
        let refused = Doubt::of_refusal(&answer, Condition::Premise, Reason::FormationRefused);
        return Err(trial.record.failed(refused).into());
    }
    read_new_group(trial, index).await?;
    let mut marked = trial.groups.resolve(&given.constituents);
    marked.retain(|index| trial.groups[*index].kind != GroupKind::Partner);
    reading::remember(trial, &marked).await
}

async fn send_creation(
    trial: &mut Trial<'_>,
    method: &str,
    body: Body,
    side: SideName,
) -> Result<Exchange, Halt> {
    Ok(perform(trial, &creation(method, body, side), Phase::SetUp).await?.exchanges.remove(0))
}

fn creation(method: &str, body: Body, side: SideName) -> RequestStep {
    let uri = Some(Text("{{ group.document }}".into()));
    let (put, post) = if method == "PUT" { (uri, None) } else { (None, uri) };
    RequestStep { put, post, body: Some(ShortOr(body)), side, ..RequestStep::default() }
}

async fn borrow(trial: &mut Trial<'_>, index: usize) -> Result<(), Halt> {
    let side = trial.groups[index].side;
    let is_borrowed = |group: &&Group| group.side == side && group.kind == GroupKind::Local;
    let earlier = trial.groups[..index].iter().filter(is_borrowed).count();
    let loan = trial.loans.iter().find(|(lender, _)| *lender == side);
    let pooled = loan
        .and_then(|(_, loan)| loan.groups.get(earlier))
        .ok_or(Reason::PoolTooSmall(earlier + 1))?;
    let group = &mut trial.groups[index];
    (group.id, group.name) =
        (pooled.id.to_string(), pooled.document_name.as_deref().map(str::to_owned));
    (group.made, group.id_is_random) = (true, false);
    trial.announce(&trial.groups[index].id);
    read_new_group(trial, index).await?;
    let group = &trial.groups[index];
    if group.at_creation.values().any(|reading| !cleanup::marks_in(reading).is_empty()) {
        return Err(Reason::PooledGroupMarked(group.id.clone()).into());
    }
    premises::ensure_roles(trial, index)?;
    let leftover = sending::leftover(trial, side, &group.by_id(), Sender::Owner);
    trial.leftovers.register(side, &Leftover { marks_only: true, ..leftover });
    Ok(())
}

async fn read_new_group(trial: &mut Trial<'_>, index: usize) -> Result<(), Halt> {
    let snapshot = reading::snapshot(trial, index).await?;
    (trial.groups[index].at_creation, trial.groups[index].remembered) =
        (snapshot.clone(), snapshot);
    let mut facts = trial.context.side(trial.groups[index].side).client.learnt.facts();
    (facts.has_set_up_a_group, facts.hopeless_set_up) = (true, None);
    Ok(())
}

/// Without `gms.member_id`, the IDs are made from the owner's.
pub fn further_members(profile: &Profile, count: usize) -> Vec<String> {
    let domain =
        profile.users.owner.id.rsplit_once('@').map_or("example.com", |(_, domain)| domain);
    let id = |number: usize| match &profile.gms.member_id {
        Some(pattern) => pattern.fresh_with(&number.to_string()),
        None => format!("sip:m{number}@{domain}"),
    };
    (1..=count).map(id).collect()
}
