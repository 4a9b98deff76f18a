//! A message to be judged.

use std::cell::OnceCell;

use roxmltree::Document;

use super::following::Update;
use super::unjudgeable::Unjudgeable;
use crate::partner::sip::{Logged, shown};
use crate::profile::HttpUrl;
use crate::protocol::sip;
use crate::protocol::xml::{self, XmlError};
use crate::results::{Exchange, Message};

pub struct Seen<'a> {
    pub exchange: &'a Exchange,
    /// If the request was sent several times at once, all its exchanges.
    pub(super) copies: &'a [Exchange],
    pub(super) message: &'a Message,
    pub(super) is_response: bool,
    pub(super) delivery: Option<Delivery<'a>>,
    pub(super) sip: Option<&'a SipSeen<'a>>,
    document: OnceCell<Result<Document<'a>, XmlError>>,
}

/// Where a request to a partner arrived, and where it had to.
pub struct Delivery<'a> {
    /// The XCAP root of the partner that owns the group.
    pub due_at: &'a HttpUrl,
    /// The root of another partner, if the request came there instead.
    pub astray_at: Option<&'a HttpUrl>,
    /// The request's URI below the root of the partner that got it, if it is below that root.
    pub relative: Option<&'a str>,
    /// Whether a proxy before the partner changes the `Host` field.
    pub host_rewritten: bool,
}

/// A SIP message from the GMS.
pub struct SipSeen<'a> {
    pub exchange: &'a Exchange,
    pub message: &'a sip::Message,
    /// The partner's request that the message follows from.
    pub cause: Option<&'a sip::Message>,
    /// What checks that know nothing of SIP look at: the message, or one part of its body.
    pub shown: Message,
    /// The SIP exchanges of the case so far.
    pub log: &'a [Logged],
    /// For a NOTIFY on a group document, all that has been reported of that document.
    pub update: Option<&'a Update>,
}

impl<'a> SipSeen<'a> {
    /// What the GMS sent in an exchange: its own request, or its response to a partner's.
    pub fn of(logged: &'a Logged, cause: Option<&'a sip::Message>) -> Self {
        let (message, cause) = match &logged.response {
            Some(response) if logged.exchange.ours => (response, Some(&logged.request)),
            _ => (&logged.request, cause),
        };
        Self {
            exchange: &logged.exchange,
            message,
            cause,
            shown: shown(message),
            log: &[],
            update: None,
        }
    }

    /// The exchanges that began before this one.
    pub(super) fn log_before(&self) -> &'a [Logged] {
        let is_earlier = |logged: &&Logged| logged.exchange.number != self.exchange.number;
        &self.log[..self.log.iter().take_while(is_earlier).count()]
    }
}

static NO_MESSAGE: Message = Message {
    headers: Vec::new(),
    body: crate::results::SharedText::EMPTY,
    omitted_bytes: 0,
    undecodable: None,
    payloads: Vec::new(),
};

impl<'a> Seen<'a> {
    pub fn response(exchange: &'a Exchange) -> Self {
        Self {
            exchange,
            copies: std::slice::from_ref(exchange),
            message: exchange.response.as_ref().map_or(&NO_MESSAGE, |response| &response.message),
            is_response: true,
            delivery: None,
            sip: None,
            document: OnceCell::new(),
        }
    }

    pub fn among(self, copies: &'a [Exchange]) -> Self {
        Self { copies, ..self }
    }

    pub fn request(exchange: &'a Exchange, delivery: Delivery<'a>) -> Self {
        let (message, delivery) = (&exchange.request.message, Some(delivery));
        Self { message, is_response: false, delivery, ..Self::response(exchange) }
    }

    pub fn sip(sip: &'a SipSeen<'a>) -> Self {
        let is_response = sip.message.status().is_some();
        Self { message: &sip.shown, is_response, sip: Some(sip), ..Self::response(sip.exchange) }
    }

    /// The body as XML, or in words what it is instead. The outer error is for XML that may be
    /// lawful, but is past the suite's own limits.
    pub(super) fn document(&self) -> Result<Result<&Document<'a>, String>, Unjudgeable> {
        let message = self.message;
        Ok(match (&message.undecodable, self.document.get_or_init(|| xml::parse(&message.body))) {
            (Some(problem), _) => Err(problem.clone()),
            (None, Ok(document)) => Ok(document),
            (None, Err(_)) if message.body.trim().is_empty() => Err("an empty body".into()),
            (None, Err(error)) if error.is_our_limit() => {
                return Err(Unjudgeable::XmlPastLimit(error.clone()));
            }
            (None, Err(error)) => Err(error.to_string()),
        })
    }

    pub(super) fn is_xml(&self) -> bool {
        matches!(self.document(), Ok(Ok(_)))
    }
}
