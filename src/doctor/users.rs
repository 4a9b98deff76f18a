//! Checks what every case rests on: the users' tokens, and the owner's groups.

use std::sync::Arc;

use http::Method;

use super::attempt::{attempt, in_the_way, sent, trouble};
use super::diagnosis::Diagnoses;
use super::steps::read_ours;
use super::survey::Surveyed;
use crate::catalogue::{Given, GroupKind};
use crate::client::{Call, Obstacle};
use crate::engine::{TestSystem, Testimony};
use crate::profile::{Sender, TokenSource, User};
use crate::protocol::procedure::Procedure;
use crate::protocol::xcap::DocumentSelector;
use crate::results::{CaseResult, Exchange, Phase};

/// A user whose GET got this 403 or 404, while nothing showed that requests come to the GMS.
pub type Unsure = (Sender, u16);

/// Returns whether the owner's may be good.
pub async fn check_tokens(
    system: &Arc<TestSystem>,
    found: &mut Diagnoses<'_>,
    unsure: &mut Vec<Unsure>,
) -> bool {
    let mut owner_is_good = true;
    for sender in Sender::USERS {
        let Some(user) = sender.user(&system.sides[0].profile) else { continue };
        let answer = match vouched_status(system, sender, user, None).await {
            Ok((status, false)) => {
                unsure.push((sender, status));
                continue;
            }
            answer => answer.map(|(status, _)| status),
        };
        // A GMS that fails on a missing document may still serve those that are there.
        owner_is_good &= answer.is_ok() || sender != Sender::Owner;
        if !found.note(format!("{sender}'s token"), answer.and_then(judge_token))
            && system.stopped().is_some()
        {
            return false;
        }
    }
    owner_is_good
}

/// Asks again, now that the check of groups has shown whether the GMS `is_reached`.
async fn check_tokens_again(
    system: &Arc<TestSystem>,
    found: &mut Diagnoses<'_>,
    unsure: &[Unsure],
    is_reached: bool,
) {
    for (sender, first) in unsure {
        let Some(user) = sender.user(&system.sides[0].profile) else { continue };
        if system.stopped().is_some() {
            return;
        }
        let answer = vouched_status(system, *sender, user, is_reached.then_some(*first)).await;
        let outcome = answer.and_then(|(status, is_vouched)| match is_vouched {
            true => judge_token(status),
            false => Err(Obstacle::new(
                format!("not checked: a GET in their tree gets {status}, and no request succeeds"),
                FRONT_END,
            )),
        });
        found.note(format!("{sender}'s token"), outcome);
    }
}

const FRONT_END: &str =
    "A front end may answer for the GMS: check its route, and that no firewall bans this machine.";

/// The status of a GET in the user's tree, and whether it is known to be the GMS's own. A 403 or 404
/// is so if it comes before and after a success. `vouched` is one that came before.
async fn vouched_status(
    system: &Arc<TestSystem>,
    sender: Sender,
    user: &User,
    mut vouched: Option<u16>,
) -> Result<(u16, bool), Obstacle> {
    let mut probes_left = 2;
    loop {
        let status = status_for(system, sender, user).await?;
        if !matches!(status, 403 | 404) || vouched == Some(status) {
            return Ok((status, true));
        } else if probes_left == 0 || !is_reached(system).await {
            return Ok((status, false));
        }
        (vouched, probes_left) = (Some(status), probes_left - 1);
    }
}

async fn is_reached(system: &TestSystem) -> bool {
    matches!(system.sides[0].cleaner.probe_way().await, Testimony::Reached)
}

fn judge_token(status: u16) -> Result<String, Obstacle> {
    match status {
        500.. => Err(Obstacle::new(
            format!("not checked: a GET in their tree gets {status}"),
            "See the GMS's log. It fails on this token, or on a document that is not there.",
        )),
        // A GMS may keep a tree from being read. The check of groups shows whether that matters.
        _ => Ok(format!("not refused as invalid (a GET in their tree gets {status})")),
    }
}

async fn status_for(
    system: &Arc<TestSystem>,
    sender: Sender,
    user: &User,
) -> Result<u16, Obstacle> {
    let (client, gms) = (&system.sides[0].client, &system.sides[0].profile.gms);
    let name = gms.document_name.fresh_with(&gms.group_id.fresh());
    let uri = DocumentSelector::User { xui: user.xui().to_owned(), name }.uri();
    let key = format!("users.{sender}");
    let exchange = client.send(&Call::new(sender, Method::GET, uri)).await.map_err(|cause| {
        let remedy = match user.token.0 {
            TokenSource::Oauth(_) => {
                format!("See the identity server, and {key}.token.oauth in the profile.")
            }
            _ => format!("In the profile, correct {key}.token."),
        };
        Obstacle::new(cause.to_string(), remedy)
    });
    let exchange = exchange?.exchange;
    let obstacle = match sender {
        Sender::Owner => client.obstacle_for_owner(&exchange).await,
        _ => client.obstacle_to(&exchange),
    };
    if let Some(obstacle) = obstacle {
        return Err(obstacle);
    }
    // A gateway that wants a key refuses the owner, who is the first to ask.
    let gateway = match sender {
        Sender::Owner => " If a gateway wants a header field, give it under gms.headers.",
        _ => "",
    };
    match exchange.status() {
        Some(401) => Err(Obstacle::new(
            "the GMS answers 401",
            format!(
                "In the profile, give a valid token as {key}.token; or make the GMS trust its issuer.{gateway}"
            ),
        )),
        status => Ok(status.unwrap_or_default()),
    }
}

/// A defect that a run goes round is no obstacle.
pub async fn check_groups(
    system: &Arc<TestSystem>,
    found: &mut Diagnoses<'_>,
    surveyed: &mut Surveyed,
    unsure: &[Unsure],
) -> bool {
    let mut outcome = groups(system).await;
    let is_hindered = |result: &CaseResult| {
        let is_unread = |sent: &Exchange| {
            sent.phase == Phase::SetUp && sent.procedure == Procedure::Reading && !sent.succeeded()
        };
        (trouble(result).is_some() || result.exchanges.iter().any(is_unread))
            && in_the_way(system, result).is_none()
    };
    if outcome.as_ref().is_ok_and(is_hindered) && surveyed.find_detours(system).await {
        outcome = groups(system).await;
    }
    let sent = || outcome.iter().flat_map(|result| &result.exchanges).filter(|sent| sent.ours);
    let has_succeeded = sent().any(Exchange::succeeded);
    let is_all_refused =
        sent().next().is_some() && sent().all(|sent| matches!(sent.status(), Some(403 | 404)));
    check_tokens_again(system, found, unsure, has_succeeded).await;
    let mut judgement = outcome.clone().and_then(|result| judge(system, &result));
    if let Err(obstacle) = &mut judgement
        && is_all_refused
        && !is_reached(system).await
    {
        obstacle.remedy =
            format!("{FRONT_END} If the answers are the GMS's own: {}", obstacle.remedy);
    }
    let is_good = found.note("groups", judgement);
    let detours = system.sides[0].client.learnt.facts().detours.clone();
    for (detour, witness) in detours {
        found.note("detour", Ok(format!("these checks {detour}; `run {witness}` shows why")));
    }
    surveyed.results.extend(outcome);
    is_good
}

async fn groups(system: &Arc<TestSystem>) -> Result<CaseResult, Obstacle> {
    let pool = system.sides[0].profile.gms.pool.len();
    let given = vec![("ours", Given::of(GroupKind::Local).times(pool.max(1)))];
    attempt(system, given, vec![read_ours()]).await
}

fn judge(system: &Arc<TestSystem>, result: &CaseResult) -> Result<String, Obstacle> {
    let gms = &system.sides[0].profile.gms;
    let pool = gms.pool.len();
    let Some(symptom) = trouble(result) else {
        return Ok(match pool {
            0 => "a group was created, read and deleted".into(),
            _ => format!("all {pool} pooled groups can be read"),
        });
    };
    let creation = sent(result, Procedure::Creation);
    let remedy = match creation.and_then(Exchange::status) {
        _ if pool > 0 => {
            "In the profile, correct gms.pool; or on the GMS, provision these groups for the owner."
        }
        _ if gms.provisioning.is_some() => {
            "In the profile, correct gms.provisioning. Its commands must make a group that the owner can read, and remove it."
        }
        Some(200..=299) => {
            "On the GMS, let the owner read and delete their groups, also by group ID."
        }
        Some(401 | 403) => {
            "On the GMS, let the owner create groups; or in the profile, correct users.owner.xui or users.owner.token. If a gateway wants a header field, give it under gms.headers."
        }
        Some(404) => "In the profile, correct the path of gms.xcap_root, or users.owner.xui.",
        Some(405 | 501) => {
            "If groups cannot be made over XCAP, give gms.provisioning or gms.pool in the profile."
        }
        Some(413) => "On the GMS or its front end, allow larger bodies.",
        Some(500) => {
            "See the GMS's log. If it fails on the document, give one that it takes as gms.group_fixture."
        }
        _ => {
            "In the profile, fit gms.group_id, gms.document_name and gms.group_fixture to the GMS's rules; or on the GMS, provision the users."
        }
    };
    let refusal = creation
        .filter(|exchange| !exchange.succeeded())
        .and_then(|exchange| exchange.response.as_ref());
    let said: Vec<_> =
        refusal.iter().flat_map(|response| response.message.body.split_whitespace()).collect();
    let of_the_gms = || Obstacle::new(format!("{symptom} {}", said.join(" ")).trim_end(), remedy);
    Err(in_the_way(system, result).unwrap_or_else(of_the_gms))
}
