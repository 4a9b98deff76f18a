//! The steps in which the GMS is the notifier: `subscribe`, `resubscribe` and `notified`.

use std::time::Duration;

use super::{sip, sip_copies, sip_timers};
use crate::catalogue::{Awaited, Escape, Notified, Resubscribe, SideName, SubscribeStep};
use crate::checks::{SipSeen, Unjudgeable, notifies};
use crate::engine::reason::{Reason, SipRequest};
use crate::engine::standing::{Doubt, Halt};
use crate::engine::trial::Trial;
use crate::partner::sip::{Caller, Logged, Manner, Opening, Traffic};
use crate::protocol::gktp;
use crate::protocol::xcap_diff::Mode;
use crate::results::{Condition, Phase, Role};

pub async fn subscribe(trial: &mut Trial<'_>, step: &SubscribeStep) -> Result<(), Halt> {
    let mut entries = entries_of(trial, &step.documents, step.to.as_deref())?;
    if let Some((template, last)) = step.entry.as_ref().zip(entries.last_mut()) {
        *last = trial.render(template, Escape::Uri)?;
    }
    let mut logged =
        open(trial, step, &entries, step.expires.unwrap_or(gktp::USUAL_SECONDS)).await?;
    if let Some(least) =
        least_seconds(&logged).filter(|_| step.expires.is_some_and(|asked| asked > 0))
    {
        sip_timers::ensure_bearable(trial, least)?;
        logged = open(trial, step, &entries, least).await?;
    }
    let (index, partner) = sip::current(trial, trial.subscriptions.ours)?;
    sip_timers::keep_unless_brief(trial, index, step.expires.unwrap_or(gktp::USUAL_SECONDS))?;
    tokio::spawn(partner.clone().keep_up(trial.mailbox.clone(), index));
    trial.subscriptions.saved.extend(step.save.clone().map(|name| (name, index)));
    trial.save(step.save.as_deref(), &logged.exchange);
    sip::review(trial, &logged, &step.expect, !step.control)?;
    let judged = judge_opening(trial, step, &logged).await;
    let sets_field = step.headers.keys().any(|name| name.to_ascii_lowercase().starts_with("p-"));
    let is_false = step.asserting.is_some() || step.unasserted || sets_field;
    let (exchange, number) = (&logged.exchange, logged.exchange.number);
    let must_be_kept_out = step.withheld.is_some() || !sip::may_succeed(&step.expect);
    if is_false
        && must_be_kept_out
        && exchange.through_proxy
        && exchange.succeeded()
        && trial.record.has_breach_since(number)
    {
        trial.record.drop_since(number);
        return Err(Doubt::new(Condition::Premise, Reason::ProxyMayAssert).at(number).into());
    }
    judged?;
    sip_copies::repeat(trial, step.repeated.as_deref(), &partner, &logged).await?;
    sip_copies::cancel(trial, step.cancelled.as_deref(), &partner, &logged).await
}

async fn judge_opening(
    trial: &mut Trial<'_>,
    step: &SubscribeStep,
    logged: &Logged,
) -> Result<(), Halt> {
    if let Some(requirement) = &step.withheld {
        withheld(trial, requirement, step.documents.last().filter(|_| step.to.is_none()), logged)
            .await?;
    }
    if step.control && !logged.exchange.succeeded() {
        return Err(Doubt::of_refusal(
            &logged.exchange,
            Condition::Control,
            Reason::ControlRefused,
        )
        .into());
    }
    sip::judge(trial, &step.expect, SipSeen::of(logged, None))
}

/// The resource list for the documents of some groups, and the keys of one.
fn entries_of(
    trial: &Trial<'_>,
    documents: &[String],
    keys: Option<&str>,
) -> Result<Vec<String>, Unjudgeable> {
    let group = |name: &str| trial.groups.one(name).map(|index| &trial.groups[index]);
    let documents = documents.iter().map(|name| Ok(group(name)?.by_id().uri()));
    documents.chain(keys.map(|name| Ok(gktp::keys_uri(&group(name)?.id)))).collect()
}

/// Sends the first SUBSCRIBE, and makes its subscription the one that the steps are about.
async fn open(
    trial: &mut Trial<'_>,
    step: &SubscribeStep,
    entries: &[String],
    seconds: u32,
) -> Result<Logged, Reason> {
    let (home, profile) = (trial.context.home(), &trial.context.home().profile);
    let (asserted, user) =
        (trial.text(step.asserting.as_deref())?, trial.text(step.user.as_deref())?);
    let partner = match &step.constituent {
        Some(group) => sip::partner_owning(trial, group)?,
        None => home.partners.sip.partner(0)?,
    };
    let stated = trial.text(step.token.as_deref())?;
    let user_with_token = step.sender.filter(|_| stated.is_none());
    let token = match user_with_token {
        Some(sender) => home.client.token_of(sender).await?,
        None => stated,
    };
    let (notifier, identity, caller) = match (&step.constituent, step.sender.unwrap_or_default()) {
        (Some(group), _) => {
            let group = Caller::Group(&trial.groups[trial.groups.one(group)?].id);
            (
                &*profile.gms.identity,
                partner.identity(),
                user.as_deref().map_or(group, Caller::User),
            )
        }
        (None, sender) => {
            let identity = sender.user(profile).map(|user| &*user.id).or(sender.identity(profile));
            let both = sip::settings(trial)?.subscription_proxy.as_deref().zip(identity);
            let (proxy, identity) =
                both.ok_or_else(|| Reason::ProfileLacks("subscriber or proxy".into()))?;
            (proxy, identity, token.as_deref().map_or(Caller::McsServer, Caller::Client))
        }
    };
    let opening = Opening {
        notifier,
        sender: asserted.as_deref().unwrap_or(identity),
        party: step.sender.map(|sender| sender.party(profile)),
        role: step.sender.map_or(Role::Partner, |sender| sender.role()),
        is_asserted: !step.unasserted,
        entries,
        caller,
        mode: step.mode.or(step.sender.is_none().then_some(Mode::NoPatching)),
        seconds,
        phase: if step.control { Phase::Control } else { Phase::Test },
        routing: step.routed,
        is_extended: step.extended,
        manner: sip::manner(
            trial,
            &step.headers,
            step.repeated.as_ref().or(step.cancelled.as_ref()),
        )?,
    };
    let index = partner.subscribe(&trial.mailbox, &opening).await;
    trial.subscriptions.ours = Some(index);
    let logged =
        trial.mailbox.sip.read(|traffic| traffic.log[traffic.subscriptions[index].opening].clone());
    let used =
        user_with_token.zip(token).map(|(user, token)| (logged.exchange.number, user, token));
    trial.subscriptions.tokens.extend(used);
    Ok(logged)
}

/// Checks that no report on a group's document comes, or else no key. A notifier may accept a
/// subscription and then reject it in a NOTIFY (RFC 6665 4.2.1.3).
async fn withheld(
    trial: &mut Trial<'_>,
    requirement: &str,
    document: Option<&String>,
    subscribe: &Logged,
) -> Result<(), Halt> {
    let (index, partner) = sip::current(trial, trial.subscriptions.ours)?;
    let group = document.map(|reference| trial.groups.one(reference)).transpose()?;
    let group = group.map(|index| trial.groups[index].named());
    let leak = |traffic: &Traffic| {
        let mut notifies =
            sip_timers::notifies_after(traffic, index, subscribe.began()).into_iter();
        let leak = notifies.find(|notify| notifies::is_leak(notify, group));
        leak.map(|notify| notify.exchange.number)
    };
    if subscribe.exchange.succeeded() {
        let is_decided = |traffic: &Traffic| {
            (leak(traffic).is_some() || traffic.subscriptions[index].ended).then_some(())
        };
        trial.mailbox.begin_waiting();
        sip::wait_for(trial, &partner, sip::wait_for_later_notify(trial)?, is_decided).await?;
    }
    let leak = trial.mailbox.sip.read(leak);
    if leak.is_some() {
        // A bad token would make that no better.
        trial.subscriptions.tokens.clear();
    }
    let mismatch = leak.map(|_| notifies::leak(group));
    trial.note(Some(requirement), SideName::Home, leak, mismatch)
}

pub async fn resubscribe(trial: &mut Trial<'_>, step: &Resubscribe) -> Result<(), Halt> {
    let (index, partner) = sip::current(trial, trial.subscriptions.ours)?;
    let (has_ended, expiry) = trial
        .mailbox
        .sip
        .read(|traffic| (traffic.subscriptions[index].ended, sip_timers::expiry(traffic, index)));
    // With a grant of seconds, a slow network can make the refresh come too late.
    let ensure_in_time =
        |trial: &Trial<'_>| match sip_timers::now(trial) + sip_timers::TICK > expiry {
            true => Err(Doubt::new(Condition::Premise, Reason::RanOutEarly).passing()),
            false => Ok(()),
        };
    if step.even_if_ended {
        sip::let_end_settle(trial, index).await;
    } else if has_ended {
        ensure_in_time(trial)?;
        return Err(Reason::SubscriptionEnded.into());
    }
    let entries = entries_of(trial, &step.documents, step.to.as_deref())?;
    let manner = sip::manner(trial, &step.headers, step.repeated.as_ref())?;
    let manner = Manner { even_if_ended: step.even_if_ended, ..manner };
    let logged =
        partner.resubscribe(&trial.mailbox.sip, index, step.expires, &entries, &manner).await;
    if logged.exchange.succeeded() {
        sip_timers::keep_unless_brief(trial, index, step.expires)?;
    }
    trial.save(step.save.as_deref(), &logged.exchange);
    sip::review(trial, &logged, &step.expect, true)?;
    if logged.exchange.status() == Some(481) && !step.even_if_ended {
        ensure_in_time(trial)?;
    }
    if let Some(requirement) = &step.withheld {
        withheld(trial, requirement, step.documents.last().filter(|_| step.to.is_none()), &logged)
            .await?;
    }
    sip::judge(trial, &step.expect, SipSeen::of(&logged, None))?;
    sip_copies::repeat(trial, step.repeated.as_deref(), &partner, &logged).await
}

/// Ends the case if the GMS was free to report nothing. `last` is its last NOTIFY.
pub fn excuse_silence(trial: &Trial<'_>, index: usize, last: Option<&Logged>) -> Result<(), Halt> {
    let Some(last) = last else { return Ok(()) };
    let (subscribe, has_lapsed) = trial.mailbox.sip.read(|traffic| {
        let subscription = &traffic.subscriptions[index];
        let is_over = sip_timers::expiry(traffic, index) < sip_timers::now(trial);
        (traffic.log[subscription.latest].clone(), subscription.is_kept && is_over)
    });
    if granted_seconds(&subscribe) == Some(0) && subscribe.request.expires() != Some(0) {
        return Err(Reason::EmptyGrant.into());
    }
    // With these reasons, a notifier tells the subscriber to subscribe again (RFC 6665 4.1.3).
    match last.request.reason() {
        Some(reason @ ("deactivated" | "probation")) => {
            Err(Reason::SubscriptionPaused(reason.into()).into())
        }
        None | Some("timeout") if has_lapsed => {
            Err(Doubt::new(Condition::Premise, Reason::RanOutEarly).passing().into())
        }
        _ => Ok(()),
    }
}

pub async fn notified(trial: &mut Trial<'_>, step: &Notified) -> Result<(), Halt> {
    let (index, partner) = sip::notified_in(trial, step)?;
    if step.never {
        let (request, fits) =
            (SipRequest::Notify(step.with), |notify: &Logged| notifies::tells(notify, step.with));
        return sip_timers::never_notified(trial, index, step.proves.as_deref(), request, fits)
            .await;
    }
    let subscription = trial.mailbox.sip.read(|traffic| traffic.subscriptions[index].clone());
    let (since, proves) = (subscription.latest, step.proves.as_deref());
    let subscribe = trial.mailbox.sip.read(|traffic| traffic.log[since].clone());
    let is_due_at_once = step.with == Awaited::Anything && since == subscription.opening;
    let mut wait =
        if is_due_at_once { sip::wait(trial)? } else { sip::wait_for_later_notify(trial)? };
    let will_run_out = |seconds: &u32| {
        step.with == Awaited::End && sip_timers::ensure_bearable(trial, *seconds).is_ok()
    };
    if let Some(seconds @ 1..) = granted_seconds(&subscribe).filter(will_run_out) {
        sip_timers::let_run_out(trial, index);
        wait += Duration::from_secs(seconds.into()) + sip_timers::TICK;
        trial.mailbox.begin_waiting();
    }
    let find = |traffic: &Traffic| {
        let leaves_it_out = |notify: &Logged| {
            step.with == Awaited::Removal
                && !notifies::tells(notify, Awaited::Content)
                && sip_timers::is_restatement(trial, traffic, notify)
        };
        let mut notifies = traffic.notifies(index, since);
        notifies.find(|notify| notifies::tells(notify, step.with) || leaves_it_out(notify)).cloned()
    };
    let may_be_last = matches!(step.with, Awaited::End | Awaited::Removal);
    let Some(notify) = sip::wait_for_notify(trial, &partner, wait, may_be_last, find).await? else {
        let last = trial.mailbox.sip.read(|traffic| traffic.notifies(index, since).last().cloned());
        let awaits_keys = matches!(step.with, Awaited::Keys | Awaited::RegroupedKeys);
        if awaits_keys && last.as_ref().is_some_and(notifies::leaves_content_out) {
            return Err(Reason::ContentLeftOut.into());
        }
        excuse_silence(trial, index, last.as_ref())?;
        let cause = Some(last.unwrap_or(subscribe).exchange.number);
        return Err(sip::miss(trial, proves, &partner, SipRequest::Notify(step.with), wait, cause));
    };
    trial.note(proves, SideName::Home, None, None)?;
    sip::judge(trial, &step.expect, SipSeen::of(&notify, Some(&subscribe.request)))?;
    sip_copies::resent(trial, step.resent.as_deref(), &partner, &notify).await
}

fn granted_seconds(subscribe: &Logged) -> Option<u32> {
    subscribe.response.as_ref()?.expires()
}

/// The shortest subscription that the GMS grants, if it has refused a shorter one (RFC 6665 4.2.1.1).
fn least_seconds(subscribe: &Logged) -> Option<u32> {
    let refusal = subscribe.response.as_ref().filter(|response| response.status() == Some(423))?;
    refusal.field("Min-Expires")?.trim().parse().ok()
}
