//! Tells the GMS's own answers from those that a gateway or the network may have given. This is the
//! only list of such statuses.

use super::exchange::{Exchange, Phase, Protocol, Response};
use crate::protocol::names::ASSERTED_IDENTITY;

/// Whose answer a request to the GMS got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answerer {
    Gms,
    /// There is no response. [`Exchange::failure`] says why.
    Nobody,
    MaybeGateway(Sign),
}

/// Why an answer may be a gateway's. It is then neither a refusal nor a breach.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    Redirect,
    WantsCredentials,
    WrongHost,
    Throttled,
    Unreachable,
    SipRedirect,
    SipTooLarge,
    SipWantsExtension,
    SipWantsCredentials,
    SipOverloaded,
    SipAsksForLater,
    /// A status that a SIP proxy gives when it cannot route a request.
    SipProxyMayAnswer,
}

impl Answerer {
    /// Whether the GMS may be down or overloaded, as opposed to the way to it being set up wrongly.
    pub fn may_be_down(self) -> bool {
        matches!(self, Self::Nobody | Self::MaybeGateway(Sign::Throttled | Sign::Unreachable))
    }
}

impl Sign {
    pub fn of_http(response: &Response) -> Option<Self> {
        Some(match response.status {
            300..=303 | 305..=399 => Self::Redirect,
            407 | 511 => Self::WantsCredentials,
            421 => Self::WrongHost,
            429 => Self::Throttled,
            503 if response.message.header("retry-after").is_some() => Self::Throttled,
            // From 520 on are the errors of content delivery networks.
            408 | 502..=504 | 520..=530 => Self::Unreachable,
            _ => return None,
        })
    }

    fn of_sip(exchange: &Exchange, response: &Response) -> Option<Self> {
        Some(match response.status {
            300..=399 => Self::SipRedirect,
            413 | 513 if exchange.request.method == "SUBSCRIBE" => Self::SipTooLarge,
            421 | 494 => Self::SipWantsExtension,
            401 | 407 => Self::SipWantsCredentials,
            408 | 429 | 502..=504 => Self::SipOverloaded,
            500 if response.message.header("retry-after").is_some() => Self::SipAsksForLater,
            404 | 480 | 482 | 483 | 500 | 501 if exchange.through_proxy => Self::SipProxyMayAnswer,
            _ => return None,
        })
    }

    /// Whether a second try may get another answer, with no change to any setting.
    pub fn may_pass(self) -> bool {
        use Sign::*;
        matches!(self, Redirect | WrongHost | Throttled | Unreachable)
            || matches!(self, SipOverloaded | SipAsksForLater | SipProxyMayAnswer)
    }
}

impl Exchange {
    pub fn answerer(&self) -> Answerer {
        let Some(response) = &self.response else { return Answerer::Nobody };
        let sign = match self.protocol {
            Protocol::Http => Sign::of_http(response),
            Protocol::Sip => Sign::of_sip(self, response),
        };
        sign.map_or(Answerer::Gms, Answerer::MaybeGateway)
    }

    /// Whether it got a status that a front end gives to everything when it has lost its route, or
    /// has banned us. A GMS gives these too, so they need a witness.
    pub fn may_be_blanket(&self) -> bool {
        self.protocol == Protocol::Http && matches!(self.status(), Some(403 | 404))
    }

    /// Whether it is an HTTP request of the suite's that asserts a server's identity.
    pub fn is_from_server(&self) -> bool {
        self.ours
            && self.protocol == Protocol::Http
            && self.request.message.header(ASSERTED_IDENTITY).is_some()
    }

    /// Whether the suite sent it to set up or carry out a case.
    pub fn is_of_a_step(&self) -> bool {
        self.ours && !matches!(self.phase, Phase::Vouching | Phase::CleanUp)
    }

    /// Whether the client waits after this answer and asks again. A 503 that names no time may be a
    /// rate limit too.
    pub fn asks_to_wait(&self) -> bool {
        self.answerer() == Answerer::MaybeGateway(Sign::Throttled) || self.status() == Some(503)
    }

    /// What the request got and, if that may be a gateway's answer, why.
    pub fn doubt_in_words(&self) -> String {
        let got = format!("a {} request got {}", self.request.method, self.outcome());
        let Answerer::MaybeGateway(sign) = self.answerer() else { return got };
        let why = match (sign, self.location()) {
            // Only the origin is named, so that all cases give the same reason.
            (Sign::Redirect, Some(target)) => &format!(
                "a redirect to {}, which the suite does not follow; if the GMS is there, put that \
                 in `gms.xcap_root`",
                target.origin().ascii_serialization()
            ),
            (Sign::Redirect, None) => "a redirect, which the suite does not follow",
            (Sign::WantsCredentials, _) => "a proxy wants credentials; give them in `gms.proxy`",
            (Sign::WrongHost, _) => "a front end does not serve this host; check `gms.xcap_root`",
            (Sign::Throttled, _) => "it asks for fewer requests; lower --jobs or set --rate",
            (Sign::Unreachable, _) => "that may be a gateway's answer",
            (Sign::SipRedirect, _) => "the suite follows no redirect; put its target in `gms.sip`",
            (Sign::SipTooLarge, _) => "it is too large for the way to the GMS",
            (Sign::SipWantsExtension, _) => {
                "the suite has no SIP extensions; let the partner in without them"
            }
            (Sign::SipWantsCredentials, _) => {
                "the suite has no SIP credentials; let the partner in without them"
            }
            (Sign::SipOverloaded, _) => "the GMS or the way to it is overloaded",
            (Sign::SipAsksForLater, _) => "the GMS asks for it later",
            (Sign::SipProxyMayAnswer, _) => "that may be the proxy's answer",
        };
        format!("{got}: {why}")
    }
}

#[cfg(test)]
mod tests {
    use super::Sign::*;
    use super::*;

    fn sign(exchange: &Exchange) -> Option<Sign> {
        match exchange.answerer() {
            Answerer::MaybeGateway(sign) => Some(sign),
            _ => None,
        }
    }

    fn with_field(mut exchange: Exchange, name: &str, value: &str) -> Exchange {
        exchange.response.as_mut().unwrap().message.headers.push((name.into(), value.into()));
        exchange
    }

    #[test]
    fn each_http_status_has_its_answerer() {
        let get = |status| Exchange::example("GET", "http://gms.test/a", status);
        for (statuses, expected) in [
            (&[200, 304, 400, 401, 403, 404, 409, 500, 501, 505, 519, 531][..], None),
            (&[300, 301, 303, 307, 308], Some(Redirect)),
            (&[407, 511], Some(WantsCredentials)),
            (&[421], Some(WrongHost)),
            (&[429], Some(Throttled)),
            (&[408, 502, 503, 504, 520, 521, 530], Some(Unreachable)),
        ] {
            for status in statuses {
                assert_eq!(sign(&get(*status)), expected, "{status}");
            }
        }
        assert_eq!(sign(&with_field(get(503), "Retry-After", "1")), Some(Throttled));
        assert_eq!(Exchange { response: None, ..get(200) }.answerer(), Answerer::Nobody);
    }

    #[test]
    fn more_sip_statuses_are_in_doubt_through_a_proxy() {
        for (method, status, direct, proxied) in [
            ("SUBSCRIBE", 403, None, None),
            ("SUBSCRIBE", 404, None, Some(SipProxyMayAnswer)),
            ("SUBSCRIBE", 302, Some(SipRedirect), Some(SipRedirect)),
            ("SUBSCRIBE", 513, Some(SipTooLarge), Some(SipTooLarge)),
            ("NOTIFY", 513, None, None),
            ("NOTIFY", 401, Some(SipWantsCredentials), Some(SipWantsCredentials)),
            ("NOTIFY", 503, Some(SipOverloaded), Some(SipOverloaded)),
        ] {
            let exchange = Exchange::example(method, "sip:gms.test", status);
            assert_eq!(sign(&exchange), direct, "{status}");
            assert_eq!(sign(&Exchange { through_proxy: true, ..exchange }), proxied, "{status}");
        }
    }

    #[test]
    fn a_doubt_names_the_status_and_only_the_origin_of_a_redirect() {
        let get = |status| Exchange::example("GET", "http://gms.test/a", status);
        assert_eq!(
            get(502).doubt_in_words(),
            "a GET request got 502: that may be a gateway's answer"
        );
        let moved = with_field(get(302), "Location", "https://other.test/b").doubt_in_words();
        assert!(moved.contains("a redirect to https://other.test, which"), "{moved}");
    }
}
