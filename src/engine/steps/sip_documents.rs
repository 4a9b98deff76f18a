//! The step `notified` for a group document: it waits until the reports have caught up with a GET.

use super::{reading, sip, sip_notifier, sip_timers};
use crate::catalogue::{GroupKind, Notified, SideName};
use crate::checks::state::Reading;
use crate::checks::{LocalCopy, SipSeen, Update, Version, reported_etag};
use crate::client::Call;
use crate::engine::reason::{Reason, SipRequest};
use crate::engine::standing::Halt;
use crate::engine::trial::Trial;
use crate::partner::sip::{Logged, Traffic, etag_of};
use crate::profile::Sender;
use crate::protocol::header::opaque_tag;
use crate::protocol::identity;
use crate::results::Phase;

pub async fn notified(trial: &mut Trial<'_>, step: &Notified, reference: &str) -> Result<(), Halt> {
    let (index, partner) = sip::notified_in(trial, step)?;
    let group = trial.groups.one(reference)?;
    let (id, wait) = (trial.groups[group].id.clone(), sip::wait_for_later_notify(trial)?);
    let since = trial.mailbox.sip.read(|traffic| traffic.subscriptions[index].latest);
    let copy = trial.subscriptions.copies.get(&(index, group)).cloned().unwrap_or_default();

    let mut current = current_version(trial, group).await?;
    if step.never {
        let request = SipRequest::Report(trial.groups[group].named().to_string());
        let own = subscribers_version(trial, index, group).await?;
        let versions = own.map(Some).into_iter().chain([current]);
        let etags: Vec<_> = versions.map(|version| version.map(|version| version.etag)).collect();
        let fits =
            |notify: &Logged| reported_etag(notify, &id).is_some_and(|etag| etags.contains(&etag));
        return sip_timers::never_notified(trial, index, step.proves.as_deref(), request, fits)
            .await;
    }
    let news = |traffic: &Traffic| -> Vec<Logged> {
        let notifies = traffic.notifies(index, since);
        notifies.filter(|notify| notify.exchange.number > copy.since).cloned().collect()
    };
    let has_caught_up = |trial: &Trial<'_>, traffic: &Traffic, version: &Option<Version>| {
        news(traffic).iter().any(|notify| shows(trial, traffic, notify, &id, version))
    };
    let is_gone = current.is_none();
    let has_report = |traffic: &Traffic| {
        let is_report = |notify: &Logged| reported_etag(notify, &id).is_some();
        (news(traffic).iter().any(is_report) || has_caught_up(trial, traffic, &current))
            .then_some(())
    };
    if sip::wait_for_notify(trial, &partner, wait, is_gone, has_report).await?.is_some()
        && !trial.mailbox.sip.read(|traffic| has_caught_up(trial, traffic, &current))
    {
        let own = subscribers_version(trial, index, group).await?;
        let versions: Vec<_> = own.map(Some).into_iter().chain([current]).collect();
        let reported = |traffic: &Traffic| {
            versions.iter().find(|version| has_caught_up(trial, traffic, version)).cloned()
        };
        current = match sip::wait_for_notify(trial, &partner, wait, is_gone, reported).await? {
            Some(version) => version,
            // The GMS may have changed the document by itself meanwhile.
            None => current_version(trial, group).await?,
        };
    }
    let (mut notifies, caught_up) = trial.mailbox.sip.read(|traffic| {
        let notifies = news(traffic);
        let place = notifies.iter().position(|notify| shows(trial, traffic, notify, &id, &current));
        (notifies, place)
    });
    let last_report = || notifies.iter().rposition(|notify| reported_etag(notify, &id).is_some());
    let Some(last) = caught_up.or_else(last_report) else {
        sip_notifier::excuse_silence(trial, index, notifies.last())?;
        let request = SipRequest::Report(trial.groups[group].named().to_string());
        let cause =
            notifies.last().map(|notify| notify.exchange.number).or(trial.premises.last_write);
        return Err(sip::miss(trial, step.proves.as_deref(), &partner, request, wait, cause));
    };
    notifies.truncate(last + 1);
    trial.note(step.proves.as_deref(), SideName::Home, None, None)?;
    let notify = &notifies[last];
    let version = caught_up.and(current.clone());
    trial
        .subscriptions
        .copies
        .insert((index, group), LocalCopy { version, since: notify.exchange.number });
    let diffs =
        notifies.iter().map(|notify| notify.exchange.request.message.body.to_string()).collect();
    let shows_removal = caught_up.is_some() && current.is_none();
    let update = Update { group: id, before: copy.version, diffs, current, shows_removal };
    let subscribe = trial.mailbox.sip.read(|traffic| traffic.log[since].request.clone());
    let seen = SipSeen { update: Some(&update), ..SipSeen::of(notify, Some(&subscribe)) };
    sip::judge(trial, &step.expect, seen)
}

/// Whether a NOTIFY shows that a group's document has this version, or else that it is gone.
fn shows(
    trial: &Trial<'_>,
    traffic: &Traffic,
    notify: &Logged,
    group: &str,
    version: &Option<Version>,
) -> bool {
    let reported = reported_etag(notify, group);
    match version {
        Some(version) => reported.flatten().is_some_and(|etag| etag == version.etag),
        // A subscription may end in place of a report that its document is gone (RFC 6665 4.1.3).
        None if notify.request.has_state("terminated") => true,
        None => match reported {
            Some(etag) => etag.is_none(),
            None => sip_timers::is_restatement(trial, traffic, notify),
        },
    }
}

/// The document under the URI by which it is subscribed to. That of a mock's group has no text.
async fn current_version(trial: &mut Trial<'_>, index: usize) -> Result<Option<Version>, Halt> {
    let group = &trial.groups[index];
    if group.kind == GroupKind::Partner {
        let etag = etag_of(trial.mailbox.sip.read(|traffic| traffic.version));
        return Ok(Some(Version { etag, text: String::new() }));
    }
    let call = Call { phase: Phase::Observation, ..reading::call(trial, index, &group.by_id()) };
    let read = super::vouching::ask(trial, SideName::Home, call, false).await?;
    let group = &trial.groups[index];
    match (Reading::of(&read, &group.id), read.response) {
        (Reading::TheGroup, Some(response)) => {
            let etag =
                opaque_tag(response.message.header("etag").ok_or(Reason::NoEntityTag)?).into();
            Ok(Some(Version { etag, text: response.message.body.to_string() }))
        }
        // The case has shown, by `absent`, that the group is gone.
        (Reading::NotFound(_) | Reading::Refused(_), _) if !group.made => Ok(None),
        (other, _) => Err(Reason::SubscribedUnreadable(other).into()),
    }
}

/// The document as a subscriber other than the owner gets it, if they can. A reader who sees only a
/// part may get another entity tag (RFC 9110 8.8.3).
async fn subscribers_version(
    trial: &mut Trial<'_>,
    subscription: usize,
    index: usize,
) -> Result<Option<Version>, Halt> {
    let (group, profile) = (&trial.groups[index], &trial.context.home().profile);
    let (role, calling_user) = trial.mailbox.sip.read(|traffic| {
        let subscription = &traffic.subscriptions[subscription];
        (subscription.role, subscription.wish.calling_user.clone())
    });
    let is_subscriber = |sender: &Sender| match sender.user(profile).zip(calling_user.as_ref()) {
        Some((user, calling)) => identity::same(&user.id, calling),
        None => sender.role() == role,
    };
    let subscriber = [Sender::Member, Sender::McsServer].into_iter().find(is_subscriber);
    let Some(sender) = subscriber.filter(|_| group.kind != GroupKind::Partner && group.made) else {
        return Ok(None);
    };
    let call = reading::call(trial, index, &group.by_id());
    let call = Call { sender, phase: Phase::Observation, ..call };
    let read = super::vouching::ask(trial, SideName::Home, call, false).await?;
    Ok(read.response.filter(|response| response.status == 200).and_then(|response| {
        let etag = opaque_tag(response.message.header("etag")?).into();
        Some(Version { etag, text: response.message.body.to_string() })
    }))
}
