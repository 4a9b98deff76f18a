//! Answers the SIP requests that come to one partner.
//!
//! A GMS may subscribe after any regroup notification. So every subscription for a case's group is
//! accepted and notified, with no keys unless the case asks for them.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use tokio::sync::mpsc::Receiver;
use tokio::task::JoinSet;
use tokio::time::{Instant, timeout};

use super::partner::{Manner, Notice, SipPartner};
use super::proxies;
use crate::learnt::Route;
use crate::partner::error::PartnerError;
use crate::partner::mailbox::Mailbox;
use crate::partner::registry::Addressee;
use crate::partner::sip_log::{LOST_COPIES, Logged, SipLog, Subscription, Traffic, protected};
use crate::protocol::gktp::{self, Wish};
use crate::protocol::sip::{self, Dialog, Flaw, Message, Start};
use crate::protocol::xcap;
use crate::results::Failure;
use crate::transport::NoAnswer;
use crate::transport::sip::{Arrival, Incoming, Transport};

/// A flood must not fill the memory.
const MOST_PER_CASE: usize = 500;
/// How long a 200 is held back for the NOTIFY that is to overtake it. A GMS may keep its answer to
/// that NOTIFY until the 200 has come.
const HEAD_START: Duration = Duration::from_millis(100);

/// A NOTIFY right behind the response can overtake it inside the GMS, which is a case of its own.
const AFTER_THE_RESPONSE: Duration = Duration::from_millis(20);
/// How long the refusal of a quick refresh waits for the first NOTIFY, which must find the dialog alive.
const BEFORE_A_REFUSAL: Duration = Duration::from_secs(1);

impl SipPartner {
    pub(super) async fn serve(self: Arc<Self>, mut arrivals: Receiver<Arrival>) {
        let mut tasks = JoinSet::new();
        while let Some(arrival) = arrivals.recv().await {
            match arrival {
                Arrival::Request(incoming) => drop(tasks.spawn(self.clone().answer(incoming))),
                Arrival::Flawed(flaw) => self.report(flaw),
            }
            while tasks.try_join_next().is_some() {}
        }
    }

    async fn answer(self: Arc<Self>, incoming: Incoming) {
        self.reached.store(true, Ordering::Relaxed);
        let request = &incoming.request;
        // A refresh with a wrong Call-ID or without a tag finds its case too, and is judged there.
        let tag = request.tag("To").filter(|_| request.method() == "SUBSCRIBE");
        let mut names = [request.call_id()].into_iter().chain(tag);
        let call = names.find_map(|name| self.calls.lock().get(name).cloned());
        let live = call.as_ref().and_then(|(mailbox, index)| Some((mailbox.upgrade()?, *index)));
        let continues = live.as_ref().is_some_and(|(mailbox, index)| {
            mailbox.sip.read(|traffic| {
                let subscription = &traffic.subscriptions[*index];
                let first = &traffic.log[subscription.opening].request;
                !subscription.ended && request.sequence() != first.sequence()
            })
        });
        let is_flooded =
            |mailbox: &Mailbox| mailbox.sip.read(|traffic| traffic.log.len() >= MOST_PER_CASE);
        let (status, is_stray) = match (request.method(), live) {
            ("OPTIONS", _) => (200, false),
            (_, Some((mailbox, _))) if is_flooded(&mailbox) => (503, false),
            ("SUBSCRIBE", _) if request.tag("To").is_none() && !continues => {
                match self.addressee(request) {
                    Addressee::Case(mailbox, _) if is_flooded(&mailbox) => (503, false),
                    Addressee::Case(mailbox, _) => return self.accept(&mailbox, &incoming).await,
                    Addressee::EndedCase => (404, false),
                    Addressee::Nobody => {
                        // Its group is hidden, so it may be the one that any case waits for.
                        if let Some(words) = protected(request) {
                            self.unreadable.get_or_init(|| words);
                        }
                        (404, true)
                    }
                }
            }
            ("SUBSCRIBE" | "NOTIFY", Some((mailbox, index))) => {
                return self.in_dialog(&mailbox.sip, index, &incoming).await;
            }
            ("NOTIFY", None) if call.is_some() && request.has_state("terminated") => (200, false),
            ("SUBSCRIBE" | "NOTIFY" | "CANCEL", _) => (481, call.is_none()),
            _ => (405, true),
        };
        let mut response = request.response(status, &sip::token());
        response.set("Allow", "SUBSCRIBE, NOTIFY, OPTIONS");
        let mut logged = self.logged(request, None, None, "other request");
        logged.finish(Ok(incoming.respond(response).await), self.clock.now_us());
        if is_stray {
            self.registry.add_stray(logged.exchange);
        }
    }

    /// Notes that a request about one of the run's groups has come by SIP.
    fn note_route(&self) {
        self.learnt.facts().routes.insert(Route::Sip);
    }

    fn addressee(&self, request: &Message) -> Addressee {
        let wish = Wish::of(request);
        let named = wish.keys().chain(wish.documents()).next().map(|(_, group)| group);
        let body = xcap::decode(&String::from_utf8_lossy(&request.body));
        self.registry.addressee(named.as_deref(), &xcap::decode(&wish.entries.join(" ")), &body)
    }

    async fn accept(&self, mailbox: &Arc<Mailbox>, incoming: &Incoming) {
        let request = &incoming.request;
        self.note_route();
        let dialog = Dialog::accept(request);
        let names = [dialog.call_id.clone(), dialog.tag.clone()];
        let (index, place) = mailbox.sip.edit(|traffic| {
            let index = traffic.subscriptions.len();
            let place = traffic.log.len();
            let mut subscription =
                Subscription::new(self.index, false, dialog, Wish::of(request), place);
            subscription.source = Some(incoming.source);
            if traffic.script.untagged {
                subscription.dialog.drop_tag();
            }
            if let Some(routing) = traffic.script.routing {
                subscription.routes = proxies::routes(routing, &self.agent.place(incoming.source));
            }
            let label = subscription.label("subscription");
            traffic.subscriptions.push(subscription);
            traffic.add(self.arrived(incoming, index, &label));
            (index, place)
        });
        self.calls.lock().extend(names.map(|name| (name, (Arc::downgrade(mailbox), index))));
        keep_silent(&mailbox.sip, place, incoming).await;
        self.grant(&mailbox.sip, index, place, incoming).await;
    }

    fn arrived(&self, incoming: &Incoming, index: usize, label: &str) -> Logged {
        let logged = self.logged(&incoming.request, None, Some(index), label);
        Logged { hop: Some(incoming.source), ..logged }
    }

    /// Answers a SUBSCRIBE with 200 and a NOTIFY (RFC 6665 4.2.1).
    async fn grant(&self, log: &SipLog, index: usize, place: usize, incoming: &Incoming) {
        let (subscription, script, closed) = log
            .read(|traffic| (traffic.subscriptions[index].clone(), traffic.script, traffic.closed));
        let most = script.brief_seconds.filter(|_| subscription.rounds <= 2);
        let seconds =
            incoming.request.expires().unwrap_or(u32::MAX).min(most.unwrap_or(gktp::USUAL_SECONDS));
        let expiry = Instant::now() + Duration::from_secs(seconds.into());
        log.edit(|traffic| traffic.subscriptions[index].expiry = expiry);
        if let Some(status @ ..200) = script.status {
            incoming.respond(incoming.request.response(status, &subscription.dialog.tag)).await;
            log.edit(|traffic| traffic.log[place].exchange.interim.push(status));
            tokio::time::sleep(AFTER_THE_RESPONSE).await;
        }
        let status = script.status.filter(|status| status / 100 == 2).unwrap_or(200);
        let mut response = incoming.request.response(status, &subscription.dialog.tag);
        response.set("Contact", self.contact(incoming.source, Some(&subscription)));
        response.set("Expires", seconds.to_string());
        if place == subscription.opening {
            response.set("To", subscription.dialog.local());
        }
        proxies::record(&mut response, &subscription.routes, place != subscription.opening);
        let ends = if closed { Some("noresource") } else { (seconds == 0).then_some("timeout") };
        let notifying = async {
            // The NOTIFY after a refresh has the whole state, so it must not take a key back.
            let given = log.read(|traffic| traffic.subscriptions[index].given_keys);
            let keys = (script.keys || given.is_some()) && !closed;
            let notice =
                Notice { keys, form: given.unwrap_or_default(), ends, ..Notice::default() };
            if let Err(cause) = self.notify(log, index, notice, &Manner::default()).await {
                log.edit(|traffic| traffic.trouble = Some(cause));
            }
        };
        let mut notifying = std::pin::pin!(notifying);
        let is_notified = script.notify_first && timeout(HEAD_START, &mut notifying).await.is_ok();
        self.respond(log, place, incoming, response).await;
        if !is_notified {
            if !closed && !script.notify_first {
                tokio::time::sleep(AFTER_THE_RESPONSE).await;
            }
            notifying.await;
        }
    }

    async fn in_dialog(&self, log: &SipLog, index: usize, incoming: &Incoming) {
        let request = &incoming.request;
        let is_notify = request.method() == "NOTIFY";
        self.note_route();
        if !is_notify && log.read(|traffic| traffic.script.status >= Some(300)) {
            let is_notified =
                |traffic: &Traffic| traffic.notifies(index, 0).next()?.is_over().then_some(());
            let _ = timeout(BEFORE_A_REFUSAL, log.until(is_notified)).await;
        }
        let (place, refusal) = log.edit(|traffic| {
            let label = match request.expires() {
                _ if is_notify => &traffic.subscriptions[index].label_of_notify(request),
                Some(0) => "end of the subscription",
                _ => "refresh",
            };
            let place = traffic.add(self.arrived(incoming, index, label));
            let subscription = &mut traffic.subscriptions[index];
            let is_known = subscription.ours == is_notify && !subscription.ended;
            if !is_known {
                return (place, Some(481));
            } else if let Some(status @ 300..) = traffic.script.status {
                subscription.ended = sip::ends_subscription(status);
                return (place, Some(status));
            }
            subscription.dialog.learn(&proxies::left_out_of(request));
            subscription.source = Some(incoming.source);
            subscription.ended = is_notify && request.has_state("terminated");
            subscription.rounds += usize::from(!is_notify);
            if !is_notify && !request.body.is_empty() {
                subscription.wish = Wish::of(request);
            }
            (place, None)
        });
        keep_silent(log, place, incoming).await;
        if refusal.is_none() && !is_notify {
            return self.grant(log, index, place, incoming).await;
        }
        let mut response = request.response(refusal.unwrap_or(200), &sip::token());
        if refusal.is_none() {
            let contact =
                |traffic: &Traffic| self.contact(incoming.source, traffic.subscriptions.get(index));
            response.set("Contact", log.read(contact));
        }
        self.respond(log, place, incoming, response).await;
    }

    async fn respond(
        &self,
        log: &SipLog,
        place: usize,
        incoming: &Incoming,
        mut response: Message,
    ) {
        log.vary(&mut response, std::iter::empty());
        let response = incoming.respond(response).await;
        log.edit(|traffic| traffic.log[place].finish(Ok(response), self.clock.now_us()));
    }

    /// Tells the case of a message that is cut or unreadable, or else lists it as a stray.
    fn report(&self, flaw: Flaw) {
        let nothing = || Message::new(Start::Request { method: String::new(), uri: String::new() });
        let request = flaw.part.map_or_else(nothing, |part| *part);
        let mut logged = self.logged(&request, None, None, "unreadable input");
        logged.finish(Err(NoAnswer::new(Failure::Unreadable, &flaw.what)), self.clock.now_us());
        let call = self.calls.lock().get(request.call_id()).and_then(|call| call.0.upgrade());
        match call
            .map_or_else(|| self.addressee(&request), |mailbox| Addressee::Case(mailbox, None))
        {
            Addressee::Case(mailbox, _) => mailbox.sip.edit(|traffic| {
                if traffic.trouble.is_none() {
                    let party = logged.exchange.to.clone();
                    traffic.trouble = Some(PartnerError::Unreadable { party, what: flaw.what });
                    self.note_route();
                    traffic.add(logged);
                }
            }),
            _ => {
                self.unreadable.get_or_init(|| flaw.what);
                self.registry.add_stray(logged.exchange);
            }
        }
    }
}

/// Lets a request wait for as long as the script says, and counts the copies that come meanwhile.
async fn keep_silent(log: &SipLog, place: usize, incoming: &Incoming) {
    let may_answer = |traffic: &Traffic| {
        let (script, logged) = (traffic.script, &traffic.log[place]);
        let is_lost = script.loses
            && incoming.source.transport == Transport::Udp
            && !logged.has_passed_proxy()
            && logged.copies < LOST_COPIES;
        (traffic.closed || !script.holds && !is_lost).then_some(())
    };
    let mut copies = incoming.copies.clone();
    loop {
        tokio::select! {
            () = log.until(may_answer) => return,
            Ok(()) = copies.changed() => {
                log.edit(|traffic| traffic.log[place].copies = *copies.borrow());
            }
        }
    }
}
