//! Plain groups that a case does not ask for: one as a witness, and one to see whether any set-up works.

use super::given;
use crate::catalogue::{Given, GroupKind, SideName};
use crate::engine::reason::Reason;
use crate::engine::standing::{Doubt, Halt, SecondTry};
use crate::engine::trial::Trial;
use crate::engine::witness::{self, READING_SERVERS};
use crate::protocol::procedure::Procedure;
use crate::protocol::role::Role;
use crate::results::{Answerer, Condition};

/// After so many cases without one group that could be set up, a plain one is tried. If that
/// fails too, as many cases are held back before the next is tried.
const MOST_IN_VAIN: usize = 24;

/// Sets up the groups under `given`, and sees to it that a refusal will have a witness.
pub async fn set_up(trial: &mut Trial<'_>) -> Result<(), Halt> {
    let case = trial.context.case();
    let needs_group = case.file.given.values().any(|given| given.kind == GroupKind::Local);
    if needs_group {
        Box::pin(ensure_hope(trial)).await?;
    }
    Box::pin(given::set_up(trial)).await?;
    let deletes = case.intents.iter().any(|intent| intent.procedure == Procedure::Deletion);
    let sides =
        [SideName::Home, SideName::Other].into_iter().take(trial.context.system.sides.len());
    for side in sides {
        let gms = trial.context.side(side);
        let has_own =
            case.file.given.values().any(|it| it.kind == GroupKind::Local && it.side == side);
        let may_lack_one = trial.is_second_try || deletes || !has_own;
        let is_due = {
            let facts = gms.client.learnt.facts();
            let has_litter = facts.litter.values().any(|failures| failures.last_straw.is_some());
            let can_do_without = facts.serves_capabilities && gms.profile.gms.peers.is_none();
            may_lack_one && !can_do_without && !has_litter && facts.hopeless_set_up.is_none()
        };
        if is_due && !gms.pool.is_used() {
            // Without it, a refusal cannot be judged, but all else can.
            let _ = Box::pin(add(trial, side)).await;
        }
        Box::pin(find_reading_server(trial, side)).await?;
    }
    Ok(())
}

async fn add(trial: &mut Trial<'_>, side: SideName) -> Result<(), Halt> {
    let (name, mix) =
        (format!("spare {}", trial.groups.len()), std::mem::take(&mut trial.courier.mix));
    let scope = trial.scope.clone();
    let added = given::add(trial, &name, &Given { side, ..Given::default() }).await;
    (trial.courier.mix, trial.scope) = (mix, scope);
    added
}

/// Holds a case back once it is plain that no group can be set up.
async fn ensure_hope(trial: &mut Trial<'_>) -> Result<(), Halt> {
    let gms = trial.context.home();
    let (count, mut cause) = {
        let mut facts = gms.client.learnt.facts();
        if facts.has_set_up_a_group || facts.detour_on_trial.is_some() || gms.pool.is_used() {
            return Ok(());
        }
        facts.set_ups_in_vain += 1;
        (facts.set_ups_in_vain, facts.hopeless_set_up.clone())
    };
    if count % MOST_IN_VAIN == 0 {
        cause = match add(trial, SideName::Home).await {
            Err(Halt::Inconclusive(doubt)) if doubt.condition == Condition::Premise => {
                Some(doubt.reason.to_string())
            }
            _ => None,
        };
        gms.client.learnt.facts().hopeless_set_up.clone_from(&cause);
    }
    let Some(cause) = cause else { return Ok(()) };
    let doubt = Doubt::new(Condition::Premise, Reason::NoSetUpWorks(cause));
    Err(Doubt { second_try: SecondTry::IfSetUpWorks, ..doubt }.into())
}

/// Where servers have a way of their own, finds out once whether one of them may read a group.
async fn find_reading_server(trial: &mut Trial<'_>, side: SideName) -> Result<(), Halt> {
    let gms = trial.context.side(side);
    let is_due =
        gms.profile.gms.peers.is_some() && gms.client.learnt.facts().reading_server.is_none();
    let mut groups = trial.groups.iter().filter(|group| is_due && group.side == side && group.made);
    let Some(uri) = groups.find(|group| group.kind == GroupKind::Local).map(|it| it.by_id().uri())
    else {
        return Ok(());
    };
    let mut reader = Some(Role::Nobody);
    for server in READING_SERVERS.into_iter().filter(|it| it.identity(&gms.profile).is_some()) {
        let answer =
            trial.courier.send_plainly(side, witness::reading(server, uri.clone())).await?;
        if witness::has_held(&answer) {
            reader = Some(server.role());
            break;
        } else if answer.answerer() != Answerer::Gms || answer.status() == Some(404) {
            // The way may be broken for now, so the next case asks again.
            reader = None;
        }
    }
    gms.client.learnt.facts().reading_server = reader;
    Ok(())
}
