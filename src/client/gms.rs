//! The suite's client for one GMS.

use std::sync::Arc;
use std::time::Duration;

use http::Method;

use super::advice::{self, Obstacle};
use super::caches::{self, Caches};
use super::call::{Call, Sent};
use super::clock::Clock;
use super::endpoint::Endpoint;
use super::error::{BadSetting, SendError};
use super::probe::{probe, sign_of_absence};
use super::retry::{Attempts, Retrier};
use super::throttle::Throttle;
use super::tokens::Tokens;
use super::wire::{Attempt, Reuse, Wire};
use crate::learnt::{Learnt, Way};
use crate::profile::{Profile, Sender};
use crate::protocol::names::ASSERTED_IDENTITY;
use crate::protocol::xcap;
use crate::results::{Answerer, Exchange, Failure, Phase, Sign, Stop};
use crate::transport::NoAnswer;

/// How often a request that no case judges is sent again after a gateway's error.
const MOST_REPEATS: usize = 2;

#[derive(Debug)]
pub struct Client {
    /// What exchanges call the GMS.
    pub party: String,
    pub learnt: Arc<Learnt>,
    retrier: Retrier,
    caches: Caches,
}

impl Client {
    pub fn new(
        party: &str,
        profile: Arc<Profile>,
        clock: Arc<Clock>,
        learnt: Arc<Learnt>,
    ) -> Result<Self, BadSetting> {
        let wire = Wire::new(party, profile, clock, learnt.clone())?;
        let tokens = Tokens::new(&wire.profile);
        let retrier = Retrier { wire, tokens, throttle: Throttle::new(learnt.clone()) };
        Ok(Self { party: party.to_owned(), learnt, retrier, caches: Caches::default() })
    }

    pub(super) fn tokens(&self) -> &Tokens {
        &self.retrier.tokens
    }

    /// A user's access token, for a request that does not go over HTTP.
    pub async fn token_of(&self, sender: Sender) -> Result<Option<String>, SendError> {
        self.retrier.token_of(sender.role()).await
    }

    /// Why nothing more is sent to this GMS, once that is so.
    pub fn given_up(&self) -> Option<Stop> {
        self.retrier.wire.health.given_up()
    }

    /// Sends the methods that were held back again, now that the load is gone. One more time-out is
    /// enough to hold a method back again.
    pub fn try_again(&self) {
        self.learnt.facts().hanging_methods.clear();
    }

    /// How long the GMS takes over a request of itself, as far as is known.
    pub fn pace(&self) -> Duration {
        let facts = self.learnt.facts();
        Duration::from_micros(facts.quickest_write_us.or(facts.quickest_answer_us).unwrap_or(0))
    }

    /// Finds out whether the GMS answers at all, and gives it up if it does not.
    pub async fn greet(&self) {
        let Wire { profile, health, .. } = &self.retrier.wire;
        let cause = match self.retrier.open_way(&probe(profile, Sender::Owner)).await {
            Err(cause) => cause.to_string(),
            Ok(last) => match self.obstacle_for_owner(&last.exchange).await {
                Some(Obstacle { symptom, remedy }) => format!("{symptom}. {remedy}"),
                None => return,
            },
        };
        let (root, cause) = (&profile.gms.xcap_root, cause.trim_end_matches('.'));
        health.give_up(format!("cannot use the GMS at {root}: {cause}"), Vec::new());
    }

    /// Finds out whether a way leads to the GMS, and in which version of HTTP. It needs no token.
    pub async fn try_way(&self, way: Way) -> Result<http::Version, Obstacle> {
        let profile = &self.retrier.wire.profile;
        let server = [Sender::Partner, Sender::McsServer]
            .into_iter()
            .find_map(|server| server.identity(profile));
        let asserting =
            (way == Way::Peers).then(|| server.unwrap_or(&profile.gms.identity).to_owned());
        let call = Call { asserting, ..probe(profile, Sender::Nobody) };
        let last = self.retrier.open_way(&call).await;
        let last = last.map_err(|cause| {
            Obstacle::new(cause.to_string(), format!("In the profile, correct {}.", way.key()))
        })?;
        // A front end may send only those without a token to its page for logging in.
        let is_redirect = last.exchange.answerer() == Answerer::MaybeGateway(Sign::Redirect);
        match self.obstacle_to(&last.exchange) {
            Some(obstacle) if !is_redirect => Err(obstacle),
            _ => Ok(last.version),
        }
    }

    /// What kept one of this client's requests from the GMS, if anything, and how to mend that.
    pub fn obstacle_to(&self, exchange: &Exchange) -> Option<Obstacle> {
        let is_peer = exchange.request.message.header(ASSERTED_IDENTITY).is_some();
        let endpoint = self.retrier.wire.endpoint(if is_peer { Way::Peers } else { Way::Users });
        advice::obstacle_to(exchange, endpoint.way.key(), &endpoint.route)
    }

    /// The same for the owner's reading in their own tree.
    ///
    /// Without a tunnel, a proxy's 403 looks like the GMS's. It is suspected if the capabilities are
    /// refused too, which every user may read (RFC 4825 12). A GMS with a pool may refuse both.
    pub async fn obstacle_for_owner(&self, reading: &Exchange) -> Option<Obstacle> {
        let Wire { users: Endpoint { route, .. }, profile, .. } = &self.retrier.wire;
        let proxy_can_answer = route.proxy.is_some() && route.xcap_root.0.scheme() == "http";
        if reading.status() == Some(403) && proxy_can_answer && profile.gms.pool.is_empty() {
            let capabilities = Call::new(Sender::Owner, Method::GET, "xcap-caps/global/index");
            if self.send(&capabilities).await.is_ok_and(|sent| sent.exchange.status() == Some(403))
            {
                return Some(advice::refusal_of_everything());
            }
        }
        self.obstacle_to(reading)
    }

    /// Sends a request.
    pub async fn send(&self, call: &Call) -> Result<Sent, SendError> {
        if call.as_administrator && self.retrier.wire.profile.users.administrator.is_none() {
            return Err(SendError::NoAdministrator);
        }
        self.retrier.wire.health.admit(&call.method)?;
        self.retrier.fetch_cookies(call).await;
        let attempts = match call.method {
            Method::GET => self.read(call).await,
            _ => {
                self.caches.note_write(call);
                self.send_watchfully(call).await
            }
        };
        attempts.map(Sent::from)
    }

    /// Whether the GMS answers 401 to this user whatever they ask: then the token is at fault, and
    /// a 401 is no judgement of one request.
    pub async fn rejects_token_of(&self, sender: Sender) -> bool {
        let profile = &self.retrier.wire.profile;
        let Some(user) = sender.user(profile) else {
            return false;
        };
        let own =
            xcap::DocumentSelector::User { xui: user.xui().to_owned(), name: "none.xml".into() };
        for document in [own, xcap::DocumentSelector::ByGroupId(profile.gms.group_id.fresh())] {
            let sent = self.send(&Call::new(sender, Method::GET, document.uri())).await;
            let is_verdict = |exchange: &Exchange| sign_of_absence(exchange).is_none();
            if sent
                .is_ok_and(|sent| is_verdict(&sent.exchange) && sent.exchange.status() != Some(401))
            {
                return false;
            }
        }
        true
    }

    /// Passes on another GMS's request as it is.
    pub async fn relay(
        &self,
        request: &http::Request<bytes::Bytes>,
        uri: &str,
    ) -> Result<http::Response<bytes::Bytes>, NoAnswer> {
        self.retrier.wire.relay(request, uri).await
    }

    /// Sends a GET, and sees to it that the answer is not one that a cache has stored.
    async fn read(&self, call: &Call) -> Result<Attempts, SendError> {
        let unseen = || Call { uri: caches::unseen(&call.uri), ..call.clone() };
        if self.learnt.facts().has_cache == Some(true) {
            return self.send_watchfully(&unseen()).await;
        }
        let plain = self.send_watchfully(call).await?;
        let may_be_stored = self.caches.may_be_stored(call, &plain.last.exchange, &self.learnt);
        let Some(answer) = &plain.last.exchange.response else { return Ok(plain) };
        let is_stored = caches::is_stored(&answer.message);
        // While a group is known to be there, learn whether a query hides it.
        let is_group = plain.last.exchange.relative_uri().is_some();
        let can_learn = is_group && answer.status == 200 && !call.is_judged() && !call.held_up;
        let ignores_query = || self.learnt.facts().ignores_query;
        if can_learn && !may_be_stored && ignores_query().is_none() {
            let _trying = self.caches.trying_query.lock().await;
            if ignores_query().is_none()
                && let Ok(control) = self.send_watchfully(&unseen()).await
                && sign_of_absence(&control.last.exchange).is_none()
            {
                self.learnt.facts().ignores_query = Some(control.last.exchange.succeeded());
            }
        }
        let ignores_query = ignores_query();
        if may_be_stored && ignores_query != Some(false) {
            let fresh = self.send_watchfully(&unseen()).await?;
            // A GMS that ignores a query on a document may still stumble over one on a node.
            let is_understood = !matches!(fresh.last.exchange.status(), Some(400 | 500..));
            let is_telling =
                ignores_query == Some(true) && is_understood || fresh.last.exchange.succeeded();
            if let Some(fresh_answer) = &fresh.last.exchange.response
                && is_telling
                && sign_of_absence(&fresh.last.exchange).is_none()
                && !caches::is_stored(&fresh_answer.message)
                && (is_stored || caches::digest(fresh_answer) != caches::digest(answer))
            {
                self.learnt.facts().has_cache = Some(true);
                return Ok(plain.followed_by(fresh));
            }
        }
        match is_stored {
            true => Err(SendError::Cached { party: self.party.clone() }),
            false => Ok(plain),
        }
    }

    /// Sends a request, and where the GMS does not answer it, finds out whether it is still there.
    async fn send_watchfully(&self, call: &Call) -> Result<Attempts, SendError> {
        let may_repeat = call.phase == Phase::CleanUp || call.is_safe() && !call.is_judged();
        let mut repeats = if may_repeat && !call.held_up { MOST_REPEATS } else { 0 };
        let mut attempts = self.retrier.send(call, Reuse::ConnectionAndCookies).await?;
        loop {
            let exchange = &attempts.last.exchange;
            let timed_out = exchange.failure == Some(Failure::TimedOut);
            // An answer that the case itself held up says nothing about the GMS's health.
            if !exchange.answerer().may_be_down() || call.held_up && timed_out {
                return Ok(attempts);
            }
            self.examine(call, &attempts.last).await;
            // A request that was asked to wait has been repeated already.
            let may_pass = exchange.response.is_some() && !exchange.asks_to_wait()
                || attempts.last.failure_may_pass()
                || timed_out && attempts.last.was_reused;
            if repeats == 0 || !may_pass || self.given_up().is_some() {
                return Ok(attempts);
            }
            repeats -= 1;
            attempts = attempts.followed_by(self.retrier.send(call, Reuse::Cookies).await?);
        }
    }

    /// A GMS is given up only when new connections fail to reach it, several times over.
    async fn examine(&self, call: &Call, failed: &Attempt) {
        let Wire { health, clock, users, profile, .. } = &self.retrier.wire;
        if failed.exchange.failure == Some(Failure::TimedOut) && !failed.was_reused {
            health.note_timeout(&call.method, &failed.exchange);
        }
        if let Some(_examining) = health.examination_for(&failed.exchange, clock).await {
            let last_requests = health.last_requests();
            let probed = self.retrier.reach(&probe(profile, Sender::Owner), Reuse::Cookies).await;
            if let Some(cause) = probed.ok().and_then(|last| sign_of_absence(&last.exchange)) {
                let root = &users.route.xcap_root;
                health.give_up(
                    format!("the GMS at {root} stopped answering: {cause}"),
                    last_requests,
                );
            }
        }
    }
}
