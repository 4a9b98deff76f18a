//! Requests of the client's own, by which it learns how the way to the GMS behaves.

use std::collections::HashSet;
use std::time::Duration;

use http::Method;

use super::call::Call;
use super::cookies::{self, Party};
use super::error::SendError;
use super::retry::Retrier;
use super::wire::{Attempt, Reuse};
use crate::profile::Sender;
use crate::profile::{HttpVersion, Profile, Route, fresh_token};
use crate::protocol::names::GROUPS_AUID;
use crate::protocol::xcap;
use crate::results::{Answerer, Exchange, Failure, Sign};
use crate::transport::{NoAnswer, retry_after};

/// The pause before each further probe of a GMS that does not answer.
const PAUSES_MS: [u64; 4] = [20, 200, 600, 1200];

/// Enough to meet one of a few servers behind a load balancer twice.
const MOST_SAMPLES: usize = 12;

/// Asks for a document that is not there.
pub fn probe(profile: &Profile, sender: Sender) -> Call {
    let xui = xcap::encode(sender.user(profile).unwrap_or(&profile.users.owner).xui());
    Call::new(sender, Method::GET, format!("{GROUPS_AUID}/users/{xui}/{}.xml", fresh_token()))
}

/// What shows that a request did not come to the GMS, in words. A redirect does not show that.
pub fn sign_of_absence(exchange: &Exchange) -> Option<String> {
    let (outcome, response) = (exchange.outcome(), exchange.response.as_ref());
    let asked = response.and_then(|answer| retry_after(|name| answer.message.header(name)));
    Some(match (exchange.answerer(), asked.map(humantime::format_duration)) {
        (Answerer::Gms | Answerer::MaybeGateway(Sign::Redirect), _) => return None,
        (Answerer::Nobody, _) => outcome,
        (Answerer::MaybeGateway(Sign::Throttled), Some(wait)) => {
            format!("status {outcome}, and it still asks for a wait of {wait}")
        }
        (Answerer::MaybeGateway(Sign::Throttled), None) => {
            format!("status {outcome}, however long the suite waits")
        }
        _ => format!("status {outcome}, as from a proxy that does not reach it"),
    })
}

impl Retrier {
    /// Probes until the GMS answers, or has failed to for some seconds. Returns the last attempt.
    pub async fn reach(&self, call: &Call, mut reuse: Reuse) -> Result<Attempt, SendError> {
        let mut pauses = PAUSES_MS.into_iter();
        loop {
            let last = self.send(call, reuse).await?.last;
            let may_pass = match last.exchange.answerer() {
                Answerer::MaybeGateway(sign) => matches!(sign, Sign::WrongHost | Sign::Unreachable),
                _ => last.failure_may_pass(),
            };
            match pauses.next().filter(|_| may_pass) {
                Some(pause) => tokio::time::sleep(Duration::from_millis(pause)).await,
                None => return Ok(last),
            }
            reuse = Reuse::Cookies;
        }
    }

    /// The first request on a way. If the GMS answers, its connection is used again at once:
    /// whether the server has closed it without saying so is then learnt now, and not from a change
    /// that may or may not have been made.
    pub async fn open_way(&self, call: &Call) -> Result<Attempt, SendError> {
        let mut last = self.reach(call, Reuse::ConnectionAndCookies).await?;
        let endpoint = self.wire.endpoint_for(call);
        if last.exchange.answerer() == Answerer::Gms && endpoint.reuses() {
            self.send(call, Reuse::ConnectionAndCookies).await?;
        }
        if last.exchange.failure.is_some_and(Failure::is_lost_connection)
            && endpoint.route.uses_tls()
            && let Some(alert) = self.alert_from(&endpoint.route).await
        {
            last.exchange.fail(alert.failure, alert.text);
        }
        Ok(last)
    }

    /// In TLS 1.3 a server refuses a client's certificate after the handshake. With HTTP/2 its
    /// alert is lost, and with HTTP/1.1 it may cross the request.
    async fn alert_from(&self, route: &Route) -> Option<NoAnswer> {
        let client = Route { http: HttpVersion::One, ..route.clone() }
            .client(false, Default::default())
            .ok()?;
        for _ in 0..3 {
            let exchange = client.exchange(client.request(Method::GET, route.xcap_root.below("")));
            let no_answer =
                tokio::time::timeout(self.wire.profile.timeout.0, exchange).await.ok()?.err()?;
            if no_answer.failure.of_tls().is_some() {
                return Some(no_answer);
            }
        }
        None
    }

    /// Where a front end hands out cookies, has the sender of a call fetch its own first.
    pub async fn fetch_cookies(&self, call: &Call) {
        let jars = &self.wire.endpoint_for(call).cookies;
        if jars.own_names().is_empty() {
            return;
        }
        let own = Call {
            as_administrator: call.as_administrator,
            asserting: call.asserting.clone(),
            headers: call.credentials().cloned().collect(),
            ..probe(&self.wire.profile, call.sender)
        };
        if call.asserted(&self.wire.profile).is_none() {
            jars.sorted.get_or_init(|| self.share_anonymous_cookies()).await;
        }
        let introduce = async || drop(self.send(&own, Reuse::ConnectionAndCookies).await);
        jars.introduction_of(&Party::of(call)).get_or_init(introduce).await;
    }

    /// A cookie that two requests get, both without credentials and cookies, stands for nobody.
    async fn share_anonymous_cookies(&self) {
        let jars = &self.wire.users.cookies;
        let mut seen = HashSet::new();
        for _ in 0..MOST_SAMPLES {
            let sent = self.send(&probe(&self.wire.profile, Sender::Nobody), Reuse::Nothing).await;
            let Some(response) = sent.ok().and_then(|sent| sent.last.exchange.response) else {
                break;
            };
            let open = jars.own_names();
            let set = cookies::set_by(&response.message).filter(|(name, _)| open.contains(name));
            let set: Vec<_> = set.filter_map(|(name, value)| Some((name, value?))).collect();
            if set.is_empty() {
                break;
            }
            for (name, value) in set.into_iter().filter(|cookie| !seen.insert(cookie.clone())) {
                jars.share(name, value);
            }
        }
    }
}
