//! Finds out whether a case went wrong only because of a policy that the profile does not declare: a
//! limit, or that every temporary group is protected.
//!
//! A trait of a request is to blame if a plain request with it is refused too, and one without it is not.

use std::collections::btree_map::Entry;

use super::limits::{self, SHORT_TEXT};
use super::perform::perform;
use super::{given, reading};
use crate::catalogue::{Body, Given, GroupKind, Premises, RequestStep, SideName};
use crate::checks::Mismatch;
use crate::engine::reason::Reason;
use crate::engine::standing::Halt;
use crate::engine::trial::Trial;
use crate::input::{ShortOr, Text};
use crate::profile::{Limit, Pattern, Sender, fresh_token};
use crate::protocol::names::ns;
use crate::protocol::procedure::Procedure;
use crate::protocol::{group_document, identity, xml};
use crate::results::{Condition, Exchange, Phase, Symptom};

/// The members of a plain group, and the constituents of a plain temporary group.
const FEW: usize = 2;

/// No plain request has a larger body.
const SMALL_BODY: usize = 4096;

const CONTENT_TOO_LARGE: u16 = 413;

const FORBIDDEN: u16 = 403;

/// The elements that turn protection off, each with its name in the `settings` of a fixture.
const PROTECTION: [(&str, &str); 2] =
    [("protect-media", "protect_media"), ("protect-floor-control-signalling", "protect_floor")];

/// What local policy may refuse in a request.
enum Trait {
    Size(Limit, usize),
    /// These settings are false.
    Unprotected(Vec<&'static str>),
}

/// Takes the ending of a case's steps. If a policy explains it, the case is skipped with a warning.
pub async fn explain(trial: &mut Trial<'_>, ending: Result<(), Halt>) -> Result<(), Halt> {
    let is_cut_short =
        matches!(ending, Err(Halt::Inconclusive(_) | Halt::Skipped(Reason::Foreseen(..))));
    let received: Vec<_> = trial.received(0).iter().map(|came| came.exchange.number).collect();
    if trial.record.has_seen_flaw_in(&received) {
        return ending;
    }
    for number in trial.record.refusals() {
        let refused = trial.courier.exchanges.iter().find(|exchange| exchange.number == number);
        let Some(refused) =
            refused.filter(|_| is_cut_short || trial.record.has_breach_since(number)).cloned()
        else {
            continue;
        };
        // A form could give the probes a trait of its own.
        let mix = std::mem::take(&mut trial.courier.mix);
        let cause = trait_behind(trial, &refused).await;
        trial.courier.mix = mix;
        let cause = match cause {
            Ok(Some(found)) => found,
            // Without the GMS's answer to a probe, the refusal may be lawful or not.
            Err(Halt::Inconclusive(doubt))
                if doubt.condition == Condition::OwnAnswer
                    || matches!(*doubt.reason, Reason::Stopped(_)) =>
            {
                trial.record.drop_since(number);
                return Err(doubt.into());
            }
            Ok(None) | Err(_) => continue,
        };
        if let Trait::Size(limit, size) = cause {
            Box::pin(measure(trial, &refused, limit, size)).await;
        }
        let premises = Premises::get();
        let proves = if writes_group(&refused) {
            &premises.refused_group
        } else {
            &premises.refused_regroup
        };
        let (expected, reason) = match cause {
            Trait::Size(limit, size) => (
                format!("status 2xx, as for a small request, or `{}`", limit.key()),
                Reason::HiddenLimit { limit, size, refused: refused.clone().into() },
            ),
            Trait::Unprotected(_) => {
                ("status 2xx, as for a protected regroup".into(), Reason::DemandsProtection)
            }
        };
        let symptom = Symptom::Status { status: refused.status(), lacks_success: true };
        let mismatch = Mismatch::new(expected, refused.outcome(), symptom);
        trial.record.drop_since(number);
        let is_passed_on =
            trial.received(0).iter().any(|came| came.relayed && !came.exchange.succeeded());
        // The other GMS may have refused a flaw that this one's request has only then, so nobody is blamed.
        if !is_passed_on {
            trial.note(Some(proves), side_of(trial, &refused), Some(number), Some(mismatch))?;
        }
        return Err(Halt::Skipped(match ending {
            Err(Halt::Skipped(Reason::Foreseen(_, advice))) => {
                Reason::Foreseen(reason.into(), format!("or else {advice}"))
            }
            _ => reason,
        }));
    }
    ending
}

async fn trait_behind(trial: &mut Trial<'_>, refused: &Exchange) -> Result<Option<Trait>, Halt> {
    for suspect in traits_of(trial, refused) {
        if !matches!(probe(trial, refused, Some(&suspect)).await?.status(), Some(400..=499))
            || trial.record.was_late()
        {
            continue;
        }
        let plain = probe(trial, refused, None).await?;
        let lacks_it = match suspect {
            Trait::Size(limit, size) => {
                limits::size_of(trial, &plain.request.message.body, limit) < size
            }
            Trait::Unprotected(_) => true,
        };
        let is_cause = plain.succeeded() && lacks_it && !was_carried_out(trial, refused).await?;
        return Ok(is_cause.then_some(suspect));
    }
    Ok(None)
}

/// Finds, once in a run, the most that the GMS takes, so that the user can declare it.
async fn measure(trial: &mut Trial<'_>, refused: &Exchange, limit: Limit, mut too_large: usize) {
    let learnt = &trial.context.side(side_of(trial, refused)).client.learnt;
    match learnt.facts().limits.entry(limit.key().into()) {
        Entry::Occupied(_) => return,
        Entry::Vacant(unknown) => unknown.insert(None),
    };
    let (mut taken, mut most) = (FEW, None);
    // Bytes need not be exact, and each probe costs a large request.
    let slack = |taken: usize| if limit == Limit::DocumentSize { taken / 64 } else { 0 };
    while too_large > taken + slack(taken) + 1 {
        let size = taken.midpoint(too_large);
        match probe(trial, refused, Some(&Trait::Size(limit, size))).await {
            Ok(answer) if answer.succeeded() => {
                taken = size;
                most = Some(limits::size_of(trial, &answer.request.message.body, limit));
            }
            Ok(answer) if matches!(answer.status(), Some(400..=499)) => too_large = size,
            _ => return,
        }
    }
    learnt.facts().limits.insert(limit.key().into(), most);
}

/// The ways in which a request is not plain, and of which the profile says nothing.
fn traits_of(trial: &Trial<'_>, refused: &Exchange) -> Vec<Trait> {
    let (side, body) = (side_of(trial, refused), &refused.request.message.body);
    let profile = &trial.context.side(side).profile;
    let patterns = profile.partners.iter().map(|partner| &partner.group_id);
    let usual_id = patterns.chain([&profile.gms.group_id]).map(length_of).max().unwrap_or(0);
    let is_large = |&(limit, size): &(Limit, usize)| match limit {
        _ if limits::declared(trial, side, limit).is_some() => false,
        Limit::DocumentSize => refused.status() == Some(CONTENT_TOO_LARGE) || size > SMALL_BODY,
        Limit::Constituents | Limit::Members => size > FEW,
        Limit::TextLength => size > SHORT_TEXT,
        Limit::IdLength => size > usual_id,
    };
    let mut sizes = Limit::ALL.map(|limit| (limit, limits::size_of(trial, body, limit)));
    // A body that is large in any way is large in bytes too, so that is ruled out first.
    sizes.sort_by_key(|(limit, _)| *limit != Limit::DocumentSize);
    let sizes = sizes.into_iter().filter(is_large).map(|(limit, size)| Trait::Size(limit, size));

    let is_regroup = refused.status() == Some(FORBIDDEN) && !writes_group(refused);
    let document = xml::parse(body).ok().filter(|_| is_regroup);
    let is_off = |name| {
        let all = document.iter().flat_map(|document| document.descendants());
        let mut named = all.filter(|node| xml::is(*node, ns::GROUP_INFO, name));
        named.any(|node| xml::boolean(&xml::own_text(node)) == Some(false))
    };
    let off = PROTECTION.into_iter().filter(|(name, _)| is_off(name)).map(|(_, setting)| setting);
    let off = Some(off.collect::<Vec<_>>()).filter(|off| !off.is_empty());
    sizes.chain(off.map(Trait::Unprotected)).collect()
}

/// Whether the group or the mark that a refused request was to make is there all the same.
async fn was_carried_out(trial: &mut Trial<'_>, refused: &Exchange) -> Result<bool, Halt> {
    let side = side_of(trial, refused);
    let index = refused.target().and_then(|target| trial.groups.at(&target.document, side));
    let Some(index) = index else { return Ok(false) };
    let reading = reading::read_if_there(trial, index, &trial.groups[index].readable()).await?;
    let Some(shown) = reading.and_then(|reading| reading.response) else { return Ok(false) };
    let sent = group_document::marked_for(&refused.request.message.body);
    Ok(match refused.procedure {
        Procedure::Creation | Procedure::Formation => !trial.groups[index].made,
        _ if refused.request.method == "POST" => group_document::marked_for(&shown.message.body)
            .iter()
            .any(|stored| sent.iter().any(|sent| identity::same(sent, stored))),
        _ => false,
    })
}

/// Sends a plain request of the same procedure as the refused one, about fresh groups. A creation stands
/// for any write to a group.
async fn probe(
    trial: &mut Trial<'_>,
    refused: &Exchange,
    with: Option<&Trait>,
) -> Result<Exchange, Halt> {
    let side = side_of(trial, refused);
    let (gms, is_pooled) = (trial.context.side(side), trial.context.side(side).pool.is_used());
    let size = |wanted| match with {
        Some(&Trait::Size(limit, size)) if limit == wanted => Some(size),
        _ => None,
    };
    let group = |kind| {
        let partner = gms.profile.partners.first().filter(|_| kind == GroupKind::Partner);
        let pattern = partner.map_or(&gms.profile.gms.group_id, |partner| &partner.group_id);
        let padding = size(Limit::IdLength).filter(|_| pattern.with_unique("").is_some());
        let padding = padding.map(|size| "x".repeat(size.saturating_sub(length_of(pattern))));
        Given { side, unique: padding.map(|more| Text(fresh_token() + &more)), ..Given::of(kind) }
    };
    let mut plain = Body::default();
    if let Some(Trait::Unprotected(settings)) = with {
        plain
            .values
            .insert("settings".into(), settings.iter().map(|name| (*name, false)).collect());
    }
    if let Some(length) = size(Limit::TextLength) {
        plain.values.insert("display_name".into(), "x".repeat(length).into());
    }
    if let Some(length) = size(Limit::DocumentSize) {
        let padding = format!("<!-- {} -->", "x".repeat(length));
        match writes_group(refused) {
            true => drop(plain.values.insert("further_xml".into(), padding.into())),
            false => drop(plain.replace.insert("?>".into(), Text(format!("?>{padding}")))),
        }
    }
    let count = size(Limit::Constituents).unwrap_or(FEW);
    let (fixture, subject, constituents) = match refused.procedure {
        _ if writes_group(refused) && !is_pooled => {
            let further = size(Limit::Members).map_or(0, |members| members - FEW);
            let ids = given::further_members(&gms.profile, further);
            plain.values.insert("further_members".into(), ids.into());
            ("group", GroupKind::Unused, None)
        }
        Procedure::Formation => {
            let has_foreign = trial.groups.iter().any(|one| one.partner.is_some());
            let kind = if has_foreign || is_pooled { GroupKind::Partner } else { GroupKind::Local };
            // Between two GMSs, the limit may be the other one's.
            let far = trial.groups.iter().map(|one| one.side).find(|other| *other != side);
            let one = || Given { side: far.unwrap_or(side), ..group(kind) };
            let listed = add_each(trial, count, one).await?;
            (&*gms.edition.formation.fixture, GroupKind::Unused, Some(listed))
        }
        Procedure::RegroupCheck | Procedure::RegroupNotification => {
            let marked =
                refused.target().and_then(|target| trial.groups.at(&target.document, side));
            let marked = &trial.groups[marked.ok_or(Reason::StepOutOfPlace)?];
            let own = marked.label.to_string();
            trial.scope.set("probed", marked.value());
            let mut listed = add_each(trial, count - 1, || group(GroupKind::Partner)).await?;
            listed.insert(0, own);
            let is_check = refused.procedure == Procedure::RegroupCheck;
            (if is_check { "check" } else { "notification" }, GroupKind::Partner, Some(listed))
        }
        _ => return Err(Reason::StepOutOfPlace.into()),
    };
    let group = add_each(trial, 1, || group(subject)).await?.pop();
    let body = Body { fixture: Some(fixture.into()), group, constituents, ..plain };
    let (uri, sender) = match subject {
        GroupKind::Partner => ("{{ mark(probed, group) }}", Sender::Partner),
        _ => ("{{ group.document }}", Sender::Owner),
    };
    let uri = Some(Text(uri.into()));
    let (put, post) = if refused.request.method == "PUT" { (uri, None) } else { (None, uri) };
    let (body, sender) = (Some(ShortOr(body)), Some(sender));
    let step = RequestStep { put, post, body, sender, side, ..RequestStep::default() };
    Ok(perform(trial, &step, Phase::Control).await?.exchanges.remove(0))
}

/// Sets up further groups, and returns their names.
async fn add_each(
    trial: &mut Trial<'_>,
    count: usize,
    group: impl Fn() -> Given,
) -> Result<Vec<String>, Halt> {
    let mut names = Vec::new();
    for _ in 0..count {
        let name = format!("probe {}", trial.groups.len());
        given::add(trial, &name, &group()).await?;
        names.push(name);
    }
    Ok(names)
}

/// Whether it is the PUT of an ordinary group, or of a part of one.
fn writes_group(exchange: &Exchange) -> bool {
    use Procedure::{Creation, Other, Replacement};
    exchange.request.method == "PUT" && matches!(exchange.procedure, Creation | Replacement | Other)
}

fn side_of(trial: &Trial<'_>, exchange: &Exchange) -> SideName {
    let is_home = *trial.context.home().client.party == exchange.to;
    if is_home { SideName::Home } else { SideName::Other }
}

fn length_of(pattern: &Pattern) -> usize {
    pattern.fresh().chars().count()
}
