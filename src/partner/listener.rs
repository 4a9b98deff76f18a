//! Handles the requests that come to one partner.

use std::sync::Arc;

use bytes::Bytes;
use http::{HeaderValue, StatusCode, header};

use super::mailbox::{Mailbox, Received, Reply};
use super::registry::{Addressee, Registry};
use super::setting::Setting;
use crate::client::{Client, Clock};
use crate::forms::{Draft, Mix};
use crate::learnt::{Learnt, Route};
use crate::profile::{HttpUrl, fresh_token};
use crate::protocol::names::media;
use crate::protocol::partner_request::Kind;
use crate::protocol::procedure::Procedure;
use crate::protocol::xcap::{self, DocumentSelector, Target};
use crate::results::{Exchange, Failure, Message, Phase, Request, Response, Role};
use crate::transport::interim::Interim;
use crate::transport::{self, NoAnswer, server::Handler};

/// Where a scripted 3xx points. A GMS that wrongly follows it is accepted there.
const MOVED: &str = "/moved";

/// How often one case's partners may put the client's time-out off.
const MOST_HOLDS: usize = 4;

#[derive(Debug)]
pub struct Listener {
    index: usize,
    party: String,
    gms: String,
    root: HttpUrl,
    peer_timeout: std::time::Duration,
    relay: Option<Arc<Client>>,
    registry: Arc<Registry>,
    clock: Arc<Clock>,
    learnt: Arc<Learnt>,
}

impl Listener {
    pub fn new(index: usize, setting: &Setting, registry: Arc<Registry>) -> Self {
        let relay = setting
            .relay
            .as_ref()
            .filter(|relay| relay.partner == index)
            .map(|relay| relay.to.clone());
        Self {
            index,
            party: relay
                .as_ref()
                .map_or_else(|| setting.profile.partner_party(index), |gms| gms.party.clone()),
            gms: setting.party.clone(),
            root: setting.profile.partners[index].xcap_root.clone(),
            peer_timeout: setting.profile.gms.peer_timeout.0,
            relay,
            registry,
            clock: setting.clock.clone(),
            learnt: setting.learnt.clone(),
        }
    }

    fn exchange(&self, label: &str, procedure: Procedure, request: Request) -> Exchange {
        Exchange {
            phase: Phase::Test,
            from: self.gms.clone(),
            to: self.party.clone(),
            role: Role::Gms,
            ours: false,
            label: label.to_owned(),
            procedure,
            started_us: self.clock.now_us(),
            request,
            ..Exchange::default()
        }
    }

    /// Records a request, and finds the case that it belongs to.
    fn read(&self, request: &http::Request<Bytes>) -> (Received, Addressee) {
        let path = request.uri().path_and_query().map_or("", |path| path.as_str());
        let relative = xcap::below_root(path, self.root.0.path());
        let message = Message::of_http(request.headers(), request.body());
        let named = match relative.and_then(Target::parse) {
            Some(Target { document: DocumentSelector::ByGroupId(id), .. }) => Some(id),
            _ => None,
        };
        let addressee =
            self.registry.addressee(named.as_deref(), &xcap::decode(path), &message.body);
        let kind = Kind::of(request.method(), &message.body).filter(|_| !path.starts_with(MOVED));
        let procedure = kind.map_or(Procedure::Other, |kind| kind.procedure(request.method()));
        let recorded = Request {
            method: request.method().to_string(),
            uri: request.uri().to_string(),
            message,
        };
        let mut exchange =
            self.exchange(kind.map_or("other request", Kind::noun), procedure, recorded);
        exchange.interim.extend(transport::interim::has_got_continue(request).then_some(100));
        let received = Received {
            exchange,
            kind,
            group: if let Addressee::Case(_, group) = &addressee { group.clone() } else { None },
            partner: self.index,
            relative: relative.map(str::to_owned),
            scripted: false,
            ignored: false,
            silent: false,
            relayed: false,
            lacks_interim: false,
        };
        (received, addressee)
    }

    async fn answer_for_case(
        &self,
        mailbox: &Mailbox,
        received: Received,
        request: &http::Request<Bytes>,
    ) -> Option<http::Response<Bytes>> {
        let (kind, relative) = (received.kind, received.relative.clone());
        let procedure = received.exchange.procedure;
        let document = received.group.as_deref().and_then(|group| mailbox.document(group));
        let (place, script, release) = mailbox.receive(received);
        if let Some(hold) = script.hold {
            let pending_read = mailbox.pending_read();
            self.hold(mailbox, hold.at_most(pending_read.as_ref()));
            hold.wait(pending_read.as_ref()).await;
        }
        let answer = match script.reply {
            Reply::Usual => {
                mailbox.update(place, |received| {
                    received.relayed = self.relay.is_some() && relative.is_some()
                });
                match self.usual(request, kind, relative.as_deref(), document).await {
                    Ok(response) => Ok(in_its_forms(response, procedure, &mailbox.sip.mix).await),
                    unanswered => unanswered,
                }
            }
            Reply::Response(mut response) => {
                if request.version() != http::Version::HTTP_11
                    && response.extensions_mut().remove::<Interim>().is_some()
                {
                    mailbox.update(place, |received| received.lacks_interim = true);
                }
                // An answer that the case has spelt out stays as it is.
                let is_bare = response.headers().is_empty()
                    && response.body().is_empty()
                    && ![204, 205, 304].contains(&response.status().as_u16());
                let response = self.with_location(response, request);
                Ok(if is_bare {
                    in_its_forms(response, procedure, &mailbox.sip.mix).await
                } else {
                    response
                })
            }
            Reply::Close => {
                Err(NoAnswer::new(Failure::Scripted, "connection closed, as the case asks"))
            }
            Reply::Silence => {
                mailbox.update(place, |received| {
                    received.exchange.fail(Failure::Scripted, "silence, as the case asks".into())
                });
                self.hold(mailbox, self.peer_timeout);
                release.cancelled().await;
                return None;
            }
        };
        mailbox.update(place, |received| self.finish(&mut received.exchange, &answer));
        answer.ok()
    }

    /// Gives the GMS more time to answer, but not for ever if it tries again without end.
    fn hold(&self, mailbox: &Mailbox, length: std::time::Duration) {
        if mailbox.count_hold() <= MOST_HOLDS {
            self.clock.hold(length);
        }
    }

    async fn usual(
        &self,
        request: &http::Request<Bytes>,
        kind: Option<Kind>,
        relative: Option<&str>,
        document: Option<Bytes>,
    ) -> Result<http::Response<Bytes>, NoAnswer> {
        if let Some(gms) = &self.relay {
            let Some(relative) = relative else { return Ok(status(StatusCode::NOT_FOUND)) };
            let mut response = gms.relay(request, relative).await?;
            *response.headers_mut() = transport::end_to_end(response.headers());
            *response.version_mut() = request.version();
            return Ok(response);
        }
        let mut response = status(StatusCode::OK);
        match (kind, document) {
            (Some(Kind::Read), Some(document)) => {
                response
                    .headers_mut()
                    .insert(header::CONTENT_TYPE, HeaderValue::from_static(media::GROUP));
                *response.body_mut() = document;
            }
            (Some(Kind::Read), None) => return Ok(status(StatusCode::NOT_FOUND)),
            (Some(Kind::Check) | None, _) => return Ok(response),
            (Some(Kind::Notification | Kind::Delete | Kind::Write), _) => {}
        }
        let etag = HeaderValue::from_str(&format!("\"{}\"", fresh_token()));
        response.headers_mut().extend(etag.ok().map(|etag| (header::ETAG, etag)));
        Ok(response)
    }

    fn with_location(
        &self,
        mut response: http::Response<Bytes>,
        request: &http::Request<Bytes>,
    ) -> http::Response<Bytes> {
        let path = request.uri().path_and_query().map_or("", |path| path.as_str());
        let location = format!("{}{MOVED}{path}", self.root.0.origin().ascii_serialization());
        if let (true, Ok(location)) =
            (response.status().is_redirection(), HeaderValue::from_str(&location))
        {
            response.headers_mut().entry(header::LOCATION).or_insert(location);
        }
        response
    }

    fn finish(&self, exchange: &mut Exchange, answer: &Result<http::Response<Bytes>, NoAnswer>) {
        exchange.duration_us = self.clock.now_us() - exchange.started_us;
        match answer {
            Ok(response) => {
                let interim = response.extensions().get().map(|Interim(status)| status.as_u16());
                exchange.interim.extend(interim);
                exchange.response = Some(Response::of_http(response));
            }
            Err(cause) => exchange.fail(cause.failure, cause.text.clone()),
        }
    }
}

async fn in_its_forms(
    response: http::Response<Bytes>,
    procedure: Procedure,
    mix: &Mix,
) -> http::Response<Bytes> {
    let (mut head, body) = response.into_parts();
    let status = head.status.to_string();
    let mut draft = Draft::of_http(procedure, status, None, &head.headers, body.into());
    mix.apply(&mut draft);
    draft.update(&mut head.headers);
    if !draft.delay.is_zero() {
        tokio::time::sleep(draft.delay).await;
    }
    http::Response::from_parts(head, draft.body.into())
}

fn status(code: StatusCode) -> http::Response<Bytes> {
    let mut response = http::Response::default();
    *response.status_mut() = code;
    response
}

impl Handler for Listener {
    async fn handle(
        self: Arc<Self>,
        request: http::Request<Bytes>,
    ) -> Option<http::Response<Bytes>> {
        let (mut received, addressee) = self.read(&request);
        if !matches!(addressee, Addressee::Nobody) {
            self.learnt.facts().routes.insert(Route::Http(self.index));
        }
        let answer = match &addressee {
            Addressee::Case(mailbox, _) => {
                return self.answer_for_case(mailbox, received, &request).await;
            }
            // A DELETE that belongs to no case is most likely the clean-up of a killed run.
            Addressee::Nobody if self.relay.is_none() && received.kind != Some(Kind::Delete) => {
                Ok(status(StatusCode::NOT_FOUND))
            }
            _ => self.usual(&request, received.kind, received.relative.as_deref(), None).await,
        };
        if matches!(addressee, Addressee::EndedCase) {
            received.exchange.label += ", after its case had ended";
        }
        self.finish(&mut received.exchange, &answer);
        self.registry.add_stray(received.exchange);
        answer.ok()
    }

    fn unreadable(&self, what: NoAnswer) {
        let mut exchange = self.exchange("unreadable input", Procedure::Other, Request::default());
        exchange.fail(what.failure, what.text);
        self.registry.add_stray(exchange);
    }
}
