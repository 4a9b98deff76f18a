//! Has the operator's command make a group, in place of a PUT that only sets a case up.

use minijinja::{Value, context};

use super::perform::perform;
use super::{body, limits, relocation, sending};
use crate::catalogue::{Body, Escape, GroupKind, RequestStep};
use crate::engine::cleanup::{Leftover, Presence};
use crate::engine::groups::Group;
use crate::engine::reason::Reason;
use crate::engine::standing::Halt;
use crate::engine::trial::Trial;
use crate::protocol::procedure::Procedure;
use crate::protocol::xcap::{Target, Tree};
use crate::results::{Exchange, Phase};

/// Returns whether it has made the step's group. There is no answer, so `save` keeps only `sent`.
pub async fn instead_of(trial: &mut Trial<'_>, step: &RequestStep) -> Result<bool, Halt> {
    let profile = &trial.context.side(step.side).profile;
    let (Some(commands), Some(uri), Some(body)) =
        (&profile.gms.provisioning, &step.put, &step.body)
    else {
        return Ok(false);
    };
    let subject = body::subject_of(trial, Some(body));
    subject.into_iter().for_each(|index| trial.focus_on(index));
    let (uri, text) = (trial.render(uri, Escape::Uri)?, body::text_of(trial, body, step.side)?);
    let addressed = Target::parse(&uri).and_then(|to| trial.groups.at(&to.document, step.side));
    let is_wanted =
        step.stated_procedure(&uri, Some(&text)) == Procedure::Creation && step.capture.is_empty();
    let Some(index) = addressed.filter(|index| is_wanted && !trial.groups[*index].made) else {
        return Ok(false);
    };
    limits::excess_of(trial, &text, step.side).map_or(Ok(()), Err)?;

    // A name may be used again for another group.
    let (place, group) = (trial.groups[index].document(), &trial.groups[subject.unwrap_or(index)]);
    let (id, id_is_random) = (group.id.clone(), group.id_is_random);
    let leftover = Leftover {
        group_id: Some(id.clone()),
        id_is_random,
        at_first: Presence::Made,
        provisioned: Some(id.clone()),
        ..sending::leftover(trial, step.side, &place, trial.groups[index].keeper)
    };
    trial.leftovers.replace(step.side, &leftover);
    if let Err(stopped) = trial.context.ensure_running() {
        trial.leftovers.withdraw(&leftover);
        return Err(stopped.into());
    }
    let _under_way = trial.leftovers.begin_write();
    let began = tokio::time::Instant::now();
    if let Err(cause) = commands.create(&id, &place, &text, profile.timeout.0).await {
        // The command may have failed because somebody else has this ID. One that was cut off may have made it.
        let was_cut_off =
            began.elapsed() >= profile.timeout.0 || trial.context.ensure_running().is_err();
        let at_first = if was_cut_off { Presence::InDoubt } else { Presence::Refused };
        match id_is_random || was_cut_off {
            true => trial.leftovers.replace(step.side, &Leftover { at_first, ..leftover }),
            false => trial.leftovers.withdraw(&leftover),
        }
        let reason = Reason::NotProvisioned(cause);
        return Err(match step.if_refused.clone() {
            Some(advice) => Halt::Skipped(Reason::Foreseen(reason.into(), advice)),
            None => reason.into(),
        });
    }
    trial.groups[index].made = true;
    if let Some(name) = &step.save {
        trial.scope.set(name, context! { sent => Value::from_safe_string(text) });
    }
    trial.premises.last_write = trial.courier.exchanges.last().map(|last| last.number);
    relocation::locate(trial, index, None).await?;
    Ok(true)
}

/// The PUT that creates a group is also the control for a refused PUT in the users tree. Where a command
/// has taken its place, the owner replaces a group at the end of the case.
pub async fn make_up_control(trial: &mut Trial<'_>) -> Result<(), Halt> {
    let is_provisioned = |group: &&Group| {
        let gms = &trial.context.side(group.side).profile.gms;
        gms.provisioning.is_some() && group.made && group.kind == GroupKind::Local
    };
    let Some(group) = trial.groups.iter().rfind(is_provisioned) else { return Ok(()) };
    let is_such_a_put = |sent: &&Exchange| {
        let is_in_tree = |to: Target| to.node.is_none() && to.document.tree() == Tree::Users;
        sent.request.method == "PUT" && sent.target().is_some_and(is_in_tree)
    };
    let puts: Vec<_> = trial.courier.exchanges.iter().filter(is_such_a_put).collect();
    if puts.is_empty() || puts.iter().any(|sent| sent.succeeded()) {
        return Ok(());
    }
    let body = Body::fixture("group").about(&group.label.to_string());
    let step = RequestStep { side: group.side, ..RequestStep::put("{{ group.document }}", body) };
    perform(trial, &step, Phase::Control).await.map(drop)
}
