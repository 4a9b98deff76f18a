//! One partner's user agent, and the requests that it sends.

use std::collections::HashMap;
use std::net::SocketAddr;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock, Weak};
use std::time::Duration;

use tokio::time::{Instant, timeout};

use super::keys::{payloads, stand_in};
use super::{bodies, proxies};
use crate::client::Clock;
use crate::guarded::Guarded;
use crate::learnt::Learnt;
use crate::partner::error::PartnerError;
use crate::partner::mailbox::Mailbox;
use crate::partner::registry::Registry;
use crate::partner::setting::Setting;
use crate::partner::sip_log::{Logged, SipLog, Subscription, shown};
use crate::profile::Profile;
use crate::protocol::gktp;
use crate::protocol::sip::{self, Dialog, Message, field};
use crate::results::{Exchange, Failure, Phase, Protocol, Request, Role};
use crate::transport::NoAnswer;
use crate::transport::sip::{Agent, Dispatch, Hop};

/// How long the end of a subscription may hold up a case or the run.
pub const ENDING_TIME: Duration = Duration::from_secs(1);

/// The mailbox and the index of each subscription, by its Call-ID. One that the GMS has opened is
/// also there by the partner's tag.
type Calls = HashMap<String, (Weak<Mailbox>, usize)>;

#[derive(Debug)]
pub struct SipPartner {
    pub index: usize,
    pub(super) agent: Agent,
    pub(super) profile: Arc<Profile>,
    pub(super) registry: Arc<Registry>,
    pub(super) clock: Arc<Clock>,
    pub(super) learnt: Arc<Learnt>,
    pub(super) reached: AtomicBool,
    /// The first input that could be neither read nor assigned to a case.
    pub(super) unreadable: OnceLock<String>,
    /// What exchanges call the GMS.
    gms: String,
    pub(super) calls: Guarded<Calls>,
}

/// A NOTIFY to send.
#[derive(Clone, Copy, Debug, Default)]
pub struct Notice {
    pub keys: bool,
    pub form: gktp::KeyForm,
    /// Whether it reports a new version of a subscribed document.
    pub changed: bool,
    pub padding: usize,
    /// The reason, if it ends the subscription.
    pub ends: Option<&'static str>,
    /// Whether it names a dialog that does not exist.
    pub astray: bool,
}

/// How a request differs from the usual one.
#[derive(Clone, Debug, Default)]
pub struct Manner {
    /// Header fields to set or, without a value, to leave out.
    pub fields: Vec<(String, Option<String>)>,
    pub dispatch: Dispatch,
    /// Whether it is sent in a subscription that has ended too.
    pub even_if_ended: bool,
}

impl SipPartner {
    pub(super) fn new(
        index: usize,
        agent: Agent,
        setting: &Setting,
        registry: &Arc<Registry>,
    ) -> Self {
        Self {
            index,
            agent,
            profile: setting.profile.clone(),
            registry: registry.clone(),
            clock: setting.clock.clone(),
            learnt: setting.learnt.clone(),
            reached: AtomicBool::new(false),
            unreadable: OnceLock::new(),
            gms: setting.party.clone(),
            calls: Guarded::default(),
        }
    }

    pub fn address(&self) -> SocketAddr {
        self.agent.address()
    }

    /// Whether any request has come.
    pub fn was_reached(&self) -> bool {
        self.reached.load(Ordering::Relaxed)
    }

    pub fn unreadable(&self) -> Option<&str> {
        self.unreadable.get().map(String::as_str)
    }

    pub fn identity(&self) -> &str {
        &self.profile.partners[self.index].identity
    }

    /// Notifies the GMS, unless the subscription has ended. The error says why there are no keys.
    pub async fn notify(
        &self,
        log: &SipLog,
        index: usize,
        notice: Notice,
        manner: &Manner,
    ) -> Result<Option<Logged>, PartnerError> {
        let turn = log.read(|traffic| traffic.subscriptions[index].turn.clone());
        let _turn = turn.lock().await;
        let (wish, id) = log.read(|traffic| {
            (traffic.subscriptions[index].wish.clone(), traffic.notifies(index, 0).count() + 1)
        });
        let mut elements = String::new();
        for (selector, group) in wish.keys().take(1) {
            let receiver = wish.calling_group.as_ref().or(wish.calling_user.as_ref());
            let receiver = receiver.map_or(&*self.profile.gms.identity, String::as_str);
            let keys = if notice.keys {
                payloads(&self.profile, self.index, &log.keys, &group, receiver, notice.form)
                    .await?
            } else {
                Vec::new()
            };
            elements += &bodies::element(selector, &keys, id, notice.form);
        }
        let version = log.edit(|traffic| {
            traffic.version += usize::from(notice.changed);
            traffic.version
        });
        // A temporary group's document does not exist yet when a constituent's GMS subscribes.
        for (selector, _) in wish.documents().take(1).filter(|_| wish.calling_group.is_none()) {
            elements += &bodies::document(selector, version, notice.changed);
        }
        let partner = &self.profile.partners[self.index];
        let place = log.edit(|traffic| {
            let subscription = Some(&mut traffic.subscriptions[index])
                .filter(|subscription| !subscription.ended || manner.even_if_ended)?;
            subscription.ended |= notice.ends.is_some();
            subscription.given_keys = notice.keys.then_some(notice.form);
            // The dialog's sequence numbers must have no gap (RFC 3261 12.2.1.1).
            let mut request = match notice.astray {
                true => subscription.dialog.clone().request("NOTIFY"),
                false => subscription.dialog.request("NOTIFY"),
            };
            let event =
                traffic.log[subscription.opening].request.field("Event").unwrap_or(gktp::EVENT);
            let id =
                field::parameter(event, "id").map(|id| format!(";id={id}")).unwrap_or_default();
            request.set("Event", format!("{}{id}", field::bare(event)));
            let left = subscription.expiry.saturating_duration_since(Instant::now());
            let left = left.as_secs_f32().round().max(1.0);
            let state = notice.ends.map(|reason| format!("terminated;reason={reason}"));
            request.set(
                "Subscription-State",
                state.unwrap_or_else(|| format!("active;expires={left}")),
            );
            request.set("P-Asserted-Identity", field::bracketed(self.identity()));
            if notice.ends != Some("noresource") {
                request.set_content(bodies::diff(
                    &partner.xcap_root.to_string(),
                    &elements,
                    notice.padding,
                ));
            }
            if notice.astray {
                let to = field::bracketed(field::uri(request.field("To").unwrap_or_default()));
                request.set("To", format!("{to};tag={}", sip::token()));
                request.set("Call-ID", sip::token());
            }
            let label = if notice.astray {
                subscription.label("notification outside any dialog")
            } else {
                subscription.label_of_notify(&request)
            };
            let mut logged =
                self.logged(&request, Some(phase(traffic.closed)), Some(index), &label);
            logged.stand_in = stand_in(&self.profile, self.index).filter(|_| notice.keys);
            Some(traffic.add(logged))
        });
        let Some(place) = place else { return Ok(None) };
        let logged = self.send(log, place, self.profile.timeout.0, manner).await;
        // With header fields of a case's own, the NOTIFY may belong to no subscription either.
        if !notice.astray
            && manner.fields.is_empty()
            && matches!(logged.exchange.status(), None | Some(481))
        {
            log.edit(|traffic| traffic.subscriptions[index].ended = true);
        }
        Ok(Some(logged))
    }

    /// Asks whether anything answers at the GMS's SIP address.
    pub async fn probe(&self, log: &SipLog, patience: Duration, manner: &Manner) -> Logged {
        let request = Dialog::open(self.identity(), &self.profile.gms.identity).request("OPTIONS");
        let logged = self.logged(&request, Some(Phase::Control), None, "probe of the SIP route");
        self.send(log, log.edit(|traffic| traffic.add(logged)), patience, manner).await
    }

    /// Sends a datagram in the transaction of an earlier one: a copy of that, or its CANCEL.
    pub async fn send_again(
        &self,
        log: &SipLog,
        first: &Logged,
        mut request: Message,
        patience: Duration,
    ) -> Logged {
        let how = if request == first.request { "sent again" } else { "cancelled" };
        let label = format!("{}, {how}", first.exchange.label);
        let mut again = self.logged(&request, Some(first.exchange.phase), None, &label);
        again.exchange.from.clone_from(&first.exchange.from);
        again.exchange.role = first.exchange.role;
        let place = log.edit(|traffic| traffic.add(again));
        let answer =
            self.transact(log, place, &mut request, first.hop, patience, Dispatch::Again).await;
        log.edit(|traffic| traffic.log[place].finish(answer, self.clock.now_us()));
        log.read(|traffic| traffic.log[place].clone())
    }

    /// Ends a subscription from this side.
    pub(super) async fn end(&self, log: &SipLog, index: usize) {
        let manner = Manner::default();
        if !log.read(|traffic| traffic.subscriptions[index].ours) {
            let last = Notice { ends: Some("noresource"), ..Notice::default() };
            drop(self.notify(log, index, last, &manner).await);
        } else if self.resubscribe(log, index, 0, &[], &manner).await.exchange.succeeded() {
            let last_notify = log.until(|traffic| traffic.subscriptions[index].ended.then_some(()));
            timeout(ENDING_TIME / 4, last_notify).await.ok();
        }
    }

    /// Sends the request at this place in the log.
    pub(super) async fn send(
        &self,
        log: &SipLog,
        place: usize,
        patience: Duration,
        manner: &Manner,
    ) -> Logged {
        let Logged { mut request, subscription: index, .. } =
            log.read(|traffic| traffic.log[place].clone());
        let subscription =
            index.map(|index| log.read(|traffic| traffic.subscriptions[index].clone()));
        let hop = self.hop(subscription.as_ref());
        if let Some(hop) = hop {
            self.address_to(hop, &mut request, subscription.as_ref());
        }
        for (name, value) in &manner.fields {
            request.remove(name);
            value.iter().for_each(|value| request.set(name, value));
        }
        log.vary(&mut request, manner.fields.iter().map(|(name, _)| name));
        let answer = self.transact(log, place, &mut request, hop, patience, manner.dispatch).await;
        log.edit(|traffic| {
            if let (Some(index), "SUBSCRIBE") = (index, request.method()) {
                let subscription = &mut traffic.subscriptions[index];
                let status = answer.as_ref().ok().and_then(Message::status);
                match &answer {
                    Ok(response) if response.is_success() => {
                        subscription.dialog.learn(&proxies::left_out_of(response));
                    }
                    _ if status.is_some_and(sip::ends_subscription) => subscription.ended = true,
                    _ => subscription.ended |= place == subscription.opening,
                }
            }
            let logged = &mut traffic.log[place];
            (logged.exchange.request.message, logged.request) = (shown(&request), request);
            logged.hop = hop;
            logged.finish(answer, self.clock.now_us());
        });
        log.read(|traffic| traffic.log[place].clone())
    }

    /// Adds the header fields that depend on the way to the GMS.
    fn address_to(&self, hop: Hop, request: &mut Message, subscription: Option<&Subscription>) {
        let is_in_dialog = request.tag("To").is_some();
        if self.has_proxy() && !is_in_dialog {
            let route = format!("<sip:{};transport={};lr>", hop.address, hop.transport);
            request.fields.insert(0, ("Route".into(), route.to_ascii_lowercase()));
        }
        request.set("Contact", self.contact(hop, subscription));
        if let Some(routed) = subscription.filter(|subscription| !subscription.routes.is_empty()) {
            proxies::record(request, &routed.routes, routed.ours && is_in_dialog);
            let sender = self.agent.seen_from(hop.address);
            let via = format!("SIP/2.0/{} {sender};branch={}", hop.transport, sip::branch());
            request.fields.insert(0, ("Via".into(), via));
        }
    }

    async fn transact(
        &self,
        log: &SipLog,
        place: usize,
        request: &mut Message,
        hop: Option<Hop>,
        patience: Duration,
        dispatch: Dispatch,
    ) -> Result<Message, NoAnswer> {
        let nowhere =
            || NoAnswer::new(Failure::NoConnection, "no address to go to; give `gms.sip`");
        let (hop, mut interim) = (hop.ok_or_else(nowhere)?, Vec::new());
        let answer = self.agent.dispatch(request, hop, patience, dispatch, &mut interim).await;
        log.edit(|traffic| traffic.log[place].exchange.interim = interim);
        answer
    }

    fn has_proxy(&self) -> bool {
        self.profile.gms.sip.as_ref().is_some_and(|sip| sip.proxy.is_some())
    }

    pub(super) fn hop(&self, subscription: Option<&Subscription>) -> Option<Hop> {
        let first = self.profile.gms.sip.as_ref().and_then(|sip| sip.hop());
        let Some(subscription) = subscription.filter(|_| !self.has_proxy()) else {
            return first;
        };
        Some(
            first.or(subscription.source)?.within(
                &subscription.dialog,
                subscription.source.map(|source| source.address.ip()),
            ),
        )
    }

    /// Behind its pretended proxies, our end has another URI after each SUBSCRIBE. That shows
    /// whether the GMS keeps the remote target up (RFC 3261 12.2).
    pub(super) fn contact(&self, hop: Hop, subscription: Option<&Subscription>) -> String {
        let address = match subscription.filter(|subscription| !subscription.routes.is_empty()) {
            Some(routed) => {
                format!("<sip:target-{}@{};line=d4>", routed.rounds, self.agent.place(hop))
            }
            None => self.agent.contact(hop),
        };
        format!("{address};{}", gktp::FEATURE_TAG)
    }

    /// A request from the GMS has no phase of its own.
    pub(super) fn logged(
        &self,
        request: &Message,
        phase: Option<Phase>,
        subscription: Option<usize>,
        label: &str,
    ) -> Logged {
        let (partner, gms) = (self.profile.partner_party(self.index), self.gms.clone());
        let (from, to) = if phase.is_some() { (partner, gms) } else { (gms, partner) };
        let (method, uri) =
            (request.method().to_owned(), request.uri().unwrap_or_default().to_owned());
        let exchange = Exchange {
            protocol: Protocol::Sip,
            phase: phase.unwrap_or(Phase::Test),
            from,
            to,
            role: if phase.is_some() { Role::Partner } else { Role::Gms },
            through_proxy: self.has_proxy(),
            ours: phase.is_some(),
            label: label.to_owned(),
            procedure: crate::protocol::procedure::Procedure::of_method(&method),
            started_us: self.clock.now_us(),
            request: Request { method, uri, message: shown(request) },
            ..Exchange::default()
        };
        Logged {
            exchange,
            request: request.clone(),
            response: None,
            subscription,
            stand_in: None,
            hop: None,
            copies: 0,
            is_upkeep: false,
        }
    }
}

pub(super) fn phase(closed: bool) -> Phase {
    if closed { Phase::CleanUp } else { Phase::Test }
}
