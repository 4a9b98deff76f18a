//! Finds signs that something between the suite and the GMS is behind a finding. Without a sign in
//! the record, the GMS gets no excuse.

use serde::{Deserialize, Serialize};

use super::exchange::{Exchange, Message, Protocol};
use super::symptom::Symptom;

/// What proxies and web servers call themselves in `Server`, in small letters.
const FRONT_ENDS: [&str; 14] = [
    "nginx",
    "openresty",
    "apache",
    "envoy",
    "istio-envoy",
    "haproxy",
    "varnish",
    "squid",
    "caddy",
    "kong",
    "cloudflare",
    "awselb",
    "bigip",
    "microsoft-iis",
];

/// Header fields that only a proxy adds to an HTTP message.
const OF_PROXIES: [&str; 4] = ["via", "forwarded", "x-forwarded-for", "x-envoy-attempt-count"];

/// Header fields of a request whose loss changes its answer.
const CONDITIONS: [&str; 2] = ["if-match", "if-none-match"];

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Hop {
    pub deed: Deed,
    /// The name of the header field that shows the hop, in the message of the finding.
    pub sign: Option<String>,
}

/// What it may have done.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Deed {
    Answered,
    ChangedFields,
    Repeated,
    RefusedSip,
}

impl Exchange {
    /// The product that the answer names in `Server`, without its version.
    pub fn server(&self) -> Option<String> {
        let field = self.response.as_ref()?.message.header("server")?;
        field.split(['/', ' ']).next().map(str::to_ascii_lowercase)
    }

    /// Whether the answer names a server that this answer of the GMS does not.
    pub fn is_from_other_server_than(&self, own: &Self) -> bool {
        self.server().is_some_and(|server| Some(server) != own.server())
    }

    /// The message of this exchange that came from the GMS.
    fn incoming(&self) -> Option<&Message> {
        match self.ours {
            true => Some(&self.response.as_ref()?.message),
            false => Some(&self.request.message),
        }
    }

    /// The header field that shows a proxy on the way from the GMS.
    fn sign_of_proxy(&self) -> Option<&'static str> {
        let message = self.incoming()?;
        if self.protocol == Protocol::Sip {
            let vias = message.headers_named("via").flat_map(|field| field.split(',')).count();
            return (self.through_proxy || !self.ours && vias > 1).then_some("via");
        }
        let is_front_end = |server: String| self.ours && FRONT_ENDS.contains(&server.as_str());
        let added = OF_PROXIES.into_iter().find(|name| message.header(name).is_some());
        added.or(self.server().is_some_and(is_front_end).then_some("server"))
    }

    pub fn has_page(&self) -> bool {
        let media_type = self.incoming().and_then(|message| message.header("content-type"));
        media_type.is_some_and(|media_type| media_type.to_ascii_lowercase().contains("html"))
    }
}

impl Hop {
    /// `shown` is the exchange of a finding, among `all` of its case. `is_of_field` says that the
    /// finding is about a header field that a proxy may drop or set.
    pub fn behind(
        symptom: &Symptom,
        is_of_field: bool,
        shown: &Exchange,
        all: &[Exchange],
    ) -> Option<Self> {
        let hop = |deed, sign: Option<&str>| Some(Self { deed, sign: sign.map(str::to_owned) });
        let (proxy, is_of_status) =
            (shown.sign_of_proxy(), matches!(symptom, Symptom::Status { .. }));
        let answers = || {
            all.iter()
                .filter(|one| one.ours && (one.protocol, &one.to) == (shown.protocol, &shown.to))
        };
        let is_refusal = shown.ours && shown.status() >= Some(400);
        let mut served = answers().filter(|one| one.succeeded()).peekable();
        let is_any_served = served.peek().is_some();
        let is_of_other_server =
            is_any_served && served.all(|own| shown.is_from_other_server_than(own));
        if shown.protocol == Protocol::Sip {
            // A refusal that names the same server as a success is the GMS's.
            let may_be_proxys = !is_any_served || is_of_other_server;
            return match proxy? {
                _ if is_refusal && may_be_proxys => hop(Deed::RefusedSip, Some("server")),
                sign if is_of_field => hop(Deed::ChangedFields, Some(sign)),
                _ => None,
            };
        }
        let is_client_error = matches!(shown.status(), Some(400..=499)) && shown.ours;
        let has_xml = shown.incoming().is_some_and(|it| it.body.trim_start().starts_with('<'));
        let is_plain_refusal = |one: &Exchange| one.status() >= Some(400) && !one.has_page();
        let has_condition =
            CONDITIONS.iter().any(|name| shown.request.message.header(name).is_some());
        // A GMS that does not get the asserted identity refuses every server.
        let lacks_identity = shown.is_from_server()
            && matches!(shown.status(), Some(401 | 403))
            && !answers().any(|one| one.is_from_server() && one.succeeded());
        if is_refusal && is_of_other_server {
            hop(Deed::Answered, Some("server"))
        } else if is_client_error
            && proxy.is_some()
            && (shown.has_page() || !is_of_status && !is_of_field && !has_xml)
        {
            hop(Deed::Answered, proxy)
        } else if matches!(shown.status(), Some(403 | 406))
            && shown.has_page()
            && answers().any(is_plain_refusal)
        {
            hop(Deed::Answered, Some("content-type"))
        } else if matches!(symptom, Symptom::Count(2..)) && !shown.ours {
            proxy.and_then(|sign| hop(Deed::Repeated, Some(sign)))
        } else if is_of_field
            || is_of_status && (has_condition && shown.succeeded() || lacks_identity)
        {
            proxy.and_then(|sign| hop(Deed::ChangedFields, Some(sign)))
        } else {
            None
        }
    }

    /// What may have happened, and how to go round it. `shown` is the exchange of the finding.
    pub fn in_words(&self, shown: &Exchange) -> String {
        let field =
            self.sign.as_deref().and_then(|name| Some((name, shown.incoming()?.header(name)?)));
        let sign = field.map(|(name, value)| format!(" ({name}: {value})")).unwrap_or_default();
        match self.deed {
            Deed::Answered => format!(
                "a front end or firewall{sign} may have given or replaced this answer; have it pass \
                 all on unchanged, or point `gms.xcap_root` past it"
            ),
            Deed::ChangedFields => format!(
                "a proxy{sign} may have dropped or set a header field; have it pass all on \
                 unchanged, or test without it"
            ),
            Deed::Repeated => format!(
                "a sidecar or proxy{sign} may have repeated the request; turn its retries off"
            ),
            Deed::RefusedSip => format!(
                "the SIP proxy{sign} may have refused this itself; have it relay the partners' \
                 requests, or test without `gms.sip.proxy`"
            ),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::protocol::names::ASSERTED_IDENTITY;

    fn answer(status: u16, fields: &[(&str, &str)]) -> Exchange {
        let mut exchange = Exchange::example("PUT", "http://gms.test/a", status);
        let fields = fields.iter().map(|(name, value)| ((*name).into(), (*value).into()));
        exchange.response.as_mut().unwrap().message.headers.extend(fields);
        exchange
    }

    #[test]
    fn a_proxy_may_have_dropped_an_identity_unless_one_has_passed() {
        let of_partner = |status| {
            let mut exchange = answer(status, &[("Via", "1.1 edge")]);
            exchange.request.message.headers.push((ASSERTED_IDENTITY.into(), "sip:a@b".into()));
            exchange
        };
        let wrong = Symptom::Status { status: Some(403), lacks_success: true };
        let hop = |other| Hop::behind(&wrong, false, &of_partner(403), &[other]);
        assert_eq!(hop(answer(200, &[])).unwrap().deed, Deed::ChangedFields);
        assert_eq!(hop(of_partner(200)), None);
    }

    #[test]
    fn a_hop_is_named_only_on_evidence() {
        let wrong = Symptom::Status { status: None, lacks_success: true };
        let (page, via) = (("Content-Type", "text/html"), ("Via", "1.1 edge"));
        let own = [answer(200, &[("Server", "gms/1")]), answer(404, &[])];
        for (symptom, is_of_field, shown, expected) in [
            (&wrong, false, answer(403, &[]), None),
            (&wrong, false, answer(403, &[via]), None),
            (&wrong, false, answer(403, &[("Server", "gms/2")]), None),
            (&wrong, false, answer(500, &[page, via]), None),
            (&wrong, false, answer(409, &[page]), None),
            (&wrong, false, answer(403, &[page]), Some(Deed::Answered)),
            (&wrong, false, answer(400, &[page, via]), Some(Deed::Answered)),
            (&wrong, false, answer(500, &[("Server", "edge")]), Some(Deed::Answered)),
            (&Symptom::Unreadable, false, answer(409, &[via]), Some(Deed::Answered)),
            (&Symptom::Missing, true, answer(200, &[]), None),
            (&Symptom::Missing, false, answer(200, &[via]), None),
            (&Symptom::Missing, true, answer(200, &[via]), Some(Deed::ChangedFields)),
        ] {
            let hop = Hop::behind(symptom, is_of_field, &shown, &own);
            assert_eq!(hop.map(|hop| hop.deed), expected, "{shown:?}");
        }
    }
}
