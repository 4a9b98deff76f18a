//! Sends a request once, and records the exchange.

use std::sync::Arc;

use bytes::Bytes;
use http::HeaderMap;

use super::call::Call;
use super::clock::Clock;
use super::cookies::Party;
use super::endpoint::Endpoint;
use super::entity_tags::EntityTags;
use super::error::{BadSetting, SendError};
use super::fields;
use super::health::Health;
use crate::forms::Draft;
use crate::learnt::{Learnt, Way};
use crate::profile::Profile;
use crate::protocol::head_style::HeadStyle;
use crate::results::{Answerer, Exchange, Failure, Message, Request, Response, Secrets};
use crate::transport::{self, NoAnswer, RoutedClient, Wait};

/// What a request takes over from earlier ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reuse {
    ConnectionAndCookies,
    Cookies,
    Nothing,
}

/// One sending of a request, and what came of it.
#[derive(Debug)]
pub struct Attempt {
    pub exchange: Exchange,
    pub version: http::Version,
    /// Whether its connection may have carried an earlier request.
    pub was_reused: bool,
    /// Whether the answer gave the sender other cookies than it had.
    pub got_cookies: bool,
    /// Set if the proxy opened no tunnel, and asked to try again later.
    pub wait: Option<Wait>,
}

impl Attempt {
    /// Whether it got no answer, and a new connection may get one at once.
    pub fn failure_may_pass(&self) -> bool {
        self.wait.is_none() && self.exchange.failure.is_some_and(Failure::may_pass)
    }
}

#[derive(Debug)]
pub struct Wire {
    /// What exchanges call the GMS.
    party: String,
    pub profile: Arc<Profile>,
    pub clock: Arc<Clock>,
    pub users: Endpoint,
    peers: Option<Endpoint>,
    /// Those of `gms.headers`.
    fields: HeaderMap,
    entity_tags: EntityTags,
    pub health: Health,
    learnt: Arc<Learnt>,
}

impl Wire {
    pub fn new(
        party: &str,
        profile: Arc<Profile>,
        clock: Arc<Clock>,
        learnt: Arc<Learnt>,
    ) -> Result<Self, BadSetting> {
        let endpoint = |way, route| Endpoint::new(way, route, &profile, &learnt);
        Ok(Self {
            party: party.to_owned(),
            users: endpoint(Way::Users, profile.gms.users_route())?,
            peers: profile
                .gms
                .peers
                .clone()
                .map(|route| endpoint(Way::Peers, route))
                .transpose()?,
            fields: fields::of_profile(&profile)?,
            entity_tags: EntityTags::default(),
            health: Health::new(learnt.clone()),
            learnt,
            profile,
            clock,
        })
    }

    pub fn endpoint(&self, way: Way) -> &Endpoint {
        self.peers.as_ref().filter(|_| way == Way::Peers).unwrap_or(&self.users)
    }

    pub fn endpoint_for(&self, call: &Call) -> &Endpoint {
        self.endpoint(if call.asserted(&self.profile).is_some() { Way::Peers } else { Way::Users })
    }

    pub async fn send(
        &self,
        call: &Call,
        token: Option<&str>,
        reuse: Reuse,
    ) -> Result<Attempt, SendError> {
        let (endpoint, party) = (self.endpoint_for(call), Party::of(call));
        let mut headers = fields::of_call(call, &self.profile, &self.fields, token)?;
        let Draft { uri, body, style, .. } = self.in_its_forms(call, &mut headers);
        let url = endpoint.route.xcap_root.below(&uri);
        let url = url::Url::parse(&url).map_err(|error| SendError::BadUrl(url, error))?;
        self.clock.pace().await;
        let cookies = endpoint.cookies.pairs_for(Some(&party));
        if reuse != Reuse::Nothing {
            fields::add_cookies(&mut headers, &cookies);
        }
        let request = Request {
            method: call.method.to_string(),
            uri: url.to_string(),
            message: Message::of_http(&headers, &body),
        };
        Secrets::of_process().add_from(&request.message);
        self.entity_tags.restore(&mut headers);
        let was_reused = reuse == Reuse::ConnectionAndCookies && endpoint.reuses();
        let http = endpoint.http(was_reused, style);
        let builder = http.request(call.method.clone(), url);

        self.health.note_request(call, &request);
        let started_us = self.clock.now_us();
        let mut answer = self.exchange(http, builder.headers(headers).body(body)).await;
        let duration_us = self.clock.now_us() - started_us;
        answer.iter_mut().for_each(|response| self.entity_tags.make_text(response.headers_mut()));
        let version = answer.as_ref().map(http::Response::version).unwrap_or_default();
        let wait = answer.as_ref().err().and_then(|no_answer| no_answer.wait);
        let mut exchange = Exchange {
            phase: call.phase,
            from: call.party(&self.profile),
            to: self.party.clone(),
            role: call.role(),
            ours: true,
            label: call.label_in_results(),
            procedure: call.procedure,
            held_up: call.held_up,
            started_us,
            duration_us,
            request,
            ..Exchange::default()
        };
        match answer {
            Ok(response) => {
                let response = exchange.response.insert(Response::of_http(&response));
                Secrets::of_process().add_from(&response.message);
                if reuse != Reuse::Nothing {
                    endpoint.cookies.store(&party, &response.message);
                }
                self.health.note_answer(&call.method);
                self.note_duration(&exchange);
            }
            Err(NoAnswer { failure, text, .. }) => {
                // After a time-out, a firewall may have forgotten the connection.
                if failure.is_lost_connection() || failure == Failure::TimedOut && !call.held_up {
                    endpoint.stop_reusing();
                }
                exchange.fail(failure, text);
            }
        }
        let got_cookies = endpoint.cookies.pairs_for(Some(&party)) != cookies;
        Ok(Attempt { exchange, version, was_reused, got_cookies, wait })
    }

    fn in_its_forms(&self, call: &Call, headers: &mut HeaderMap) -> Draft {
        let method = call.method.to_string();
        let mut draft =
            Draft::of_http(call.procedure, method, Some(&call.uri), headers, call.bytes());
        let Some(mix) = &call.mix else { return draft };
        // A case that states a media type runs in no form that changes it.
        let of_case = call.headers.iter().map(|(name, _)| name.to_ascii_lowercase());
        draft.fixed.extend(of_case.filter(|name| name != "content-type"));
        draft.fixed.extend(self.fields.keys().map(ToString::to_string));
        mix.apply(&mut draft);
        draft.update(headers);
        draft
    }

    fn note_duration(&self, answered: &Exchange) {
        let (mut facts, took) = (self.learnt.facts(), answered.duration_us);
        let lower = |so_far: &mut Option<u64>| *so_far = Some(so_far.unwrap_or(took).min(took));
        lower(&mut facts.quickest_answer_us);
        if answered.answerer() == Answerer::Gms {
            lower(&mut facts.quickest_own_answer_us);
        }
        if answered.request.method == "PUT" && answered.succeeded() {
            lower(&mut facts.quickest_write_us);
        }
    }

    /// Passes on another GMS's request. It cannot be sent twice, so it gets a new connection.
    pub async fn relay(
        &self,
        request: &http::Request<Bytes>,
        uri: &str,
    ) -> Result<http::Response<Bytes>, NoAnswer> {
        let endpoint = self.endpoint(Way::Peers);
        let mut headers = transport::end_to_end(request.headers());
        headers.extend(self.fields.clone());
        fields::add_cookies(&mut headers, &endpoint.cookies.pairs_for(None));
        let url = endpoint.route.xcap_root.below(uri);
        let http = endpoint.http(false, HeadStyle::Usual);
        let relayed = http.request(request.method().clone(), url);
        self.clock.pace().await;
        self.exchange(http, relayed.headers(headers).body(request.body().clone())).await
    }

    async fn exchange(
        &self,
        http: &RoutedClient,
        request: reqwest::RequestBuilder,
    ) -> Result<http::Response<Bytes>, NoAnswer> {
        let answer = self.clock.within(self.profile.timeout.0, http.exchange(request)).await;
        answer.unwrap_or_else(|waited| Err(NoAnswer::after(waited)))
    }
}
