//! What the SIP steps share: waiting for the GMS, judging what it sent, and the end of a case.

use std::sync::Arc;
use std::time::Duration;

use tokio::time::Instant;

use crate::catalogue::{
    Check, Escape, GroupKind, Notified, SideName, SipFields, StatusPattern, Test,
};
use crate::checks::{Mismatch, Seen, SipSeen};
use crate::engine::groups::Group;
use crate::engine::reason::{Reason, SipRequest};
use crate::engine::standing::{Doubt, Halt, Request, Suspicion};
use crate::engine::trial::Trial;
use crate::learnt::Route;
use crate::partner::sip::{self, Logged, Manner, SipPartner, Traffic};
use crate::profile::GmsSip;
use crate::results::{Answerer, Condition, Exchange, Symptom};
use crate::transport::sip::Dispatch;

/// The time that a GMS gets to act on a message, before the next one relies on that.
pub const SETTLING: Duration = Duration::from_millis(250);
/// A subscription lasts until its last NOTIFY (RFC 6665 4.4.1), and no text says how soon that must
/// come. So it gets the time that a subscriber gives any NOTIFY (Timer N, 4.1.2.4).
const LATEST_END: Duration = Duration::from_secs(32);

/// The most bytes of a datagram that Ethernet carries in one IPv4 packet.
const UNFRAGMENTED: usize = 1472;

/// The SIP side of the partner that owns a group.
pub fn partner_owning(trial: &Trial<'_>, reference: &str) -> Result<Arc<SipPartner>, Reason> {
    let index = trial.groups[trial.groups.one(reference)?].partner.unwrap_or(0);
    Ok(trial.context.home().partners.sip.partner(index)?)
}

/// The index of the subscription that a step is about, and the partner at our end of it.
pub fn current(
    trial: &Trial<'_>,
    subscription: Option<usize>,
) -> Result<(usize, Arc<SipPartner>), Reason> {
    let index = subscription.ok_or(Reason::StepOutOfPlace)?;
    let partner = trial.mailbox.sip.read(|traffic| traffic.subscriptions[index].partner);
    Ok((index, trial.context.home().partners.sip.partner(partner)?))
}

/// The same for the subscription that a `notified` is about.
pub fn notified_in(trial: &Trial<'_>, step: &Notified) -> Result<(usize, Arc<SipPartner>), Reason> {
    let saved = |name| trial.subscriptions.saved.get(name).copied();
    current(trial, step.of.as_ref().map_or(trial.subscriptions.ours, saved))
}

/// How a step's request is sent. One that is to be `repeated` has to go as a datagram.
pub fn manner(
    trial: &Trial<'_>,
    headers: &SipFields,
    repeated: Option<&String>,
) -> Result<Manner, Reason> {
    let mut fields = Vec::new();
    for (name, template) in headers {
        let value = template.as_ref().map(|text| trial.render(text, Escape::Text)).transpose()?;
        if value.as_ref().is_some_and(|value| value.contains(['\r', '\n'])) {
            return Err(Reason::BadField(name.clone()));
        }
        fields.push((name.clone(), value));
    }
    let dispatch = repeated.map_or(Dispatch::Usual, |_| Dispatch::Datagram);
    Ok(Manner { fields, dispatch, even_if_ended: false })
}

/// If a subscription has ended, this gives the GMS time to learn that.
pub async fn let_end_settle(trial: &Trial<'_>, index: usize) {
    if trial.mailbox.sip.read(|traffic| traffic.subscriptions[index].ended) {
        trial.mailbox.begin_waiting();
        tokio::time::sleep(SETTLING).await;
    }
}

pub fn settings<'a>(trial: &Trial<'a>) -> Result<&'a GmsSip, Reason> {
    trial
        .context
        .home()
        .profile
        .gms
        .sip
        .as_deref()
        .ok_or_else(|| Reason::ProfileLacks("`gms.sip`".into()))
}

/// How long a request from the GMS may take to come.
pub fn wait(trial: &Trial<'_>) -> Result<Duration, Reason> {
    Ok(settings(trial)?.wait.unwrap_or(trial.context.home().profile.gms.peer_timeout).0)
}

/// The same for a NOTIFY that the GMS may put off, to keep its rate low.
pub fn wait_for_later_notify(trial: &Trial<'_>) -> Result<Duration, Reason> {
    Ok(wait(trial)? + settings(trial)?.notify_pause.0)
}

/// The same for a NOTIFY that ends a subscription.
pub fn wait_for_end(trial: &Trial<'_>) -> Result<Duration, Reason> {
    Ok(wait_for_later_notify(trial)?.max(LATEST_END.min(settings(trial)?.longest_wait.0)))
}

/// Waits for a NOTIFY. A GMS may have several to send, with a pause before each. So the wait begins
/// anew with each other NOTIFY of the case.
///
/// One that `may_be_last` gets more time, unless the first try has spent that time in vain.
pub async fn wait_for_notify<T>(
    trial: &Trial<'_>,
    partner: &SipPartner,
    mut longest: Duration,
    may_be_last: bool,
    find: impl Fn(&Traffic) -> Option<T>,
) -> Result<Option<T>, Halt> {
    let count = |traffic: &Traffic| {
        let from_gms = traffic.log.iter().filter(|logged| !logged.exchange.ours);
        from_gms.filter(|logged| logged.request.method() == "NOTIFY").count()
    };
    let (requests, first_end) = (trial.courier.exchanges.iter(), Instant::now() + longest);
    let changes = requests.filter(|exchange| exchange.request.method != "GET").count();
    let subscriptions = trial.mailbox.sip.read(|traffic| traffic.subscriptions.len());
    // Each change may have a NOTIFY in each subscription, with one for a refresh in between.
    for _ in 0..2 * (changes + 1) * subscriptions {
        let seen = trial.mailbox.sip.read(count);
        let news = |traffic: &Traffic| {
            find(traffic).map(Some).or_else(|| (count(traffic) > seen).then_some(None))
        };
        match wait_for(trial, partner, longest, news).await? {
            Some(Some(found)) => return Ok(Some(found)),
            Some(None) => {
                let left = first_end.saturating_duration_since(Instant::now());
                longest = left.max(wait_for_later_notify(trial)?);
            }
            None => {
                longest = Duration::ZERO;
                break;
            }
        }
    }
    if may_be_last && !trial.subscriptions.was_overdue {
        trial.mailbox.begin_waiting();
        longest += wait_for_end(trial)? - wait_for_later_notify(trial)?;
    }
    if longest.is_zero() { Ok(None) } else { wait_for(trial, partner, longest, find).await }
}

/// Waits for something from the GMS. Its absence counts only if the GMS can be reached by SIP.
pub async fn wait_for<T>(
    trial: &Trial<'_>,
    partner: &SipPartner,
    longest: Duration,
    find: impl Fn(&Traffic) -> Option<T>,
) -> Result<Option<T>, Halt> {
    let log = &trial.mailbox.sip;
    let find = |traffic: &Traffic| match &traffic.protected {
        Some(request) => Some(Err(Reason::Protected(request.clone()))),
        None => find(traffic).map(Ok).or_else(|| Some(Err(traffic.trouble.clone()?.into()))),
    };
    if let Ok(found) = trial.context.system.clock.within(longest, log.until(find)).await {
        return Ok(Some(found?));
    }
    let was_heard = log.read(|traffic| traffic.log.iter().any(|logged| logged.response.is_some()));
    let probe = partner.probe(log, wait(trial)?, &Manner::default()).await.exchange;
    let found = log.read(find).transpose()?;
    let is_unreachable =
        probe.response.is_none() || probe.through_proxy && probe.answerer() != Answerer::Gms;
    if found.is_none() && !was_heard && is_unreachable {
        return Err(Doubt::new(Condition::OwnAnswer, Reason::SipUnreachable(probe.into())).into());
    }
    if found.is_none() && probe.response.is_some() {
        Box::pin(ensure_large_datagrams_pass(trial, partner)).await?;
    }
    Ok(found)
}

/// A path that drops IP fragments loses just the requests with keys or documents. An answer repeats
/// the Via of its request, so a long Via tries both directions.
async fn ensure_large_datagrams_pass(trial: &Trial<'_>, partner: &SipPartner) -> Result<(), Halt> {
    let (log, learnt) = (&trial.mailbox.sip, &trial.context.home().client.learnt);
    let is_no_matter = |logged: &Logged| {
        let is_tcp = logged.request.field("Via").is_some_and(|via| via.contains("/TCP"));
        !logged.exchange.ours && (is_tcp || logged.request.to_bytes().len() > UNFRAGMENTED)
    };
    learnt.facts().passes_large_datagrams |=
        log.read(|traffic| traffic.log.iter().any(is_no_matter));
    if learnt.facts().passes_large_datagrams {
        return Ok(());
    }
    let via =
        |hop| format!("SIP/2.0/UDP hop-{hop}.invalid;branch={}", crate::protocol::sip::branch());
    let vias: Vec<_> = (0..UNFRAGMENTED / via(0).len() + 1).map(via).collect();
    let fields = vec![("Via".into(), Some(vias.join(", ")))];
    let large = Manner { fields, dispatch: Dispatch::Datagram, even_if_ended: false };
    let is_answered = async |manner: &Manner| {
        Ok::<_, Reason>(partner.probe(log, wait(trial)?, manner).await.response.is_some())
    };
    if is_answered(&large).await? {
        learnt.facts().passes_large_datagrams = true;
    } else if is_answered(&Manner::default()).await? && !is_answered(&large).await? {
        return Err(Doubt::new(Condition::OwnAnswer, Reason::LargeDatagramsLost).into());
    }
    Ok(())
}

/// Notes that a request did not come, and gives the reason to end the case. `cause` is the exchange
/// that should have brought it about.
pub fn miss(
    trial: &mut Trial<'_>,
    proves: Option<&str>,
    partner: &SipPartner,
    request: SipRequest,
    waited: Duration,
    cause: Option<usize>,
) -> Halt {
    if let Some(input) = partner.unreadable() {
        return Reason::MayBeGarbled(request, input.to_owned()).into();
    }
    let mut found = format!("none within {} (`gms.sip.wait`)", humantime::format_duration(waited));
    if !partner.was_reached() {
        let address = partner.address();
        found +=
            &format!("; no SIP request at all has come to {address}, so check the route to it");
    }
    let mismatch = Mismatch::new(request.to_string(), found, Symptom::Missing);
    trial.record.need_routes(vec![Route::Sip]);
    if proves.is_some() {
        let doubt = Doubt::new(Condition::Premise, Reason::Overdue(request));
        trial.record.suspect(Suspicion::Overdue, Doubt { exchange: cause, ..doubt });
    }
    trial.note(proves, SideName::Home, cause, Some(mismatch)).err().unwrap_or(Halt::Settled)
}

/// Enters a partner's request in the record. An answer that may not be the GMS's own ends the case,
/// unless one of the checks names that very status.
pub fn review(
    trial: &mut Trial<'_>,
    logged: &Logged,
    checks: &[Check],
    is_tested: bool,
) -> Result<(), Halt> {
    let status = logged.exchange.status().map(StatusPattern::Code);
    let names_it = |check: &Check| matches!(&check.test, Test::Status(named) if status.is_some_and(|status| named.contains(&status)));
    // After a tear down, 404 is what a GMS may well say, so it is not laid to a proxy.
    let is_torn_down = |group: &Group| group.kind == GroupKind::Temporary && !group.made;
    let is_foreseen = checks.iter().any(names_it)
        || logged.exchange.status() == Some(404) && trial.groups.iter().any(is_torn_down);
    Doubt::of_answer(&logged.exchange).filter(|_| !is_foreseen).map_or(Ok(()), Err)?;
    let refused = &logged.exchange;
    let served: Vec<_> =
        sip_exchanges(trial).into_iter().filter(|it| it.ours && it.succeeded()).collect();
    let is_of_proxy = refused.through_proxy
        && !refused.succeeded()
        && !served.is_empty()
        && served.iter().all(|own| refused.is_from_other_server_than(own));
    if is_of_proxy {
        return Err(Doubt::about(refused, Condition::OwnAnswer, Reason::OtherServer).into());
    }
    trial.record.add_request(Request { is_tested, ..Request::of(&logged.exchange) });
    Ok(())
}

/// Whether no check rules a 2xx out.
pub fn may_succeed(checks: &[Check]) -> bool {
    checks.iter().all(|check| match &check.test {
        Test::Status(patterns) => patterns.iter().any(|wanted| wanted.is_success()),
        _ => true,
    })
}

pub fn judge(trial: &mut Trial<'_>, checks: &[Check], seen: SipSeen<'_>) -> Result<(), Halt> {
    let log = trial.mailbox.sip.read(|traffic| traffic.log.clone());
    trial.judge(checks, &Seen::sip(&SipSeen { log: &log, ..seen }), SideName::Home)
}

pub fn sip_exchanges(trial: &Trial<'_>) -> Vec<Exchange> {
    trial
        .mailbox
        .sip
        .read(|traffic| traffic.log.iter().map(|logged| logged.exchange.clone()).collect())
}

/// Ends the case's subscriptions, and returns its SIP exchanges. The GMS may also subscribe in a case
/// without SIP steps, but those exchanges are no part of the result.
pub async fn end_subscriptions(trial: &Trial<'_>) -> Vec<Exchange> {
    let ending = trial.context.home().partners.sip.close(&trial.mailbox);
    if !trial.context.case().uses_sip() {
        return Vec::new();
    }
    let ending = tokio::time::timeout(sip::ENDING_TIME, ending);
    trial.context.system.options.interruption.abandon.run_until_cancelled(ending).await;
    sip_exchanges(trial)
}
