//! One way to reach a GMS or an identity server.

use std::net::IpAddr;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;
use url::{Host, Url};

use super::proxy::ProxyUrl;
use super::tls::{ClientTls, HttpVersion, Objection};
use crate::profile::values::HttpUrl;
use crate::protocol::head_style::HeadStyle;
use crate::results::Failure;
use crate::transport::{self, RouteSettings, RoutedClient};

/// One way to reach a GMS.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Route {
    /// The XCAP root to which they send their requests.
    pub xcap_root: HttpUrl,
    /// TLS on this way.
    #[serde(default)]
    pub tls: ClientTls,
    /// Addresses to use for host names, in place of DNS.
    #[serde(default)]
    pub resolve: IndexMap<String, IpAddr>,
    /// An HTTP proxy, as an http:// or https:// URL.
    pub proxy: Option<ProxyUrl>,
    /// The version of HTTP. `auto` takes 2 where TLS offers it, and else 1.1. Default: `auto`.
    #[serde(default)]
    pub http: HttpVersion,
    /// Whether connections are used again. Default: `true`, but `false` through a proxy.
    pub keep_alive: Option<bool>,
}

impl Route {
    pub fn proxy_url(&self) -> Option<&Url> {
        self.proxy.as_ref().map(|proxy| &proxy.0)
    }

    pub fn uses_tls(&self) -> bool {
        self.proxy_url().into_iter().chain([&self.xcap_root.0]).any(|url| url.scheme() == "https")
    }

    /// Whether connections are to be used again. Some proxies close each without saying so.
    pub fn keeps_alive(&self) -> bool {
        self.keep_alive.unwrap_or(self.proxy.is_none())
    }

    /// Where connections go: to the proxy, or else to the server.
    pub fn first_hop(&self) -> &Url {
        self.proxy_url().unwrap_or(&self.xcap_root.0)
    }

    /// The name of the first hop and its address, if `resolve` has one.
    pub fn resolved(&self) -> Option<(&str, IpAddr)> {
        let name = self.first_hop().domain()?;
        let is_it =
            |listed: &str| Host::parse(listed.trim()).is_ok_and(|host| host == Host::Domain(name));
        self.resolve.iter().rfind(|(listed, _)| is_it(listed)).map(|(_, address)| (name, *address))
    }

    /// A client that goes this way. Without `keep_alive`, each request has a new connection.
    pub fn client(&self, keep_alive: bool, style: HeadStyle) -> Result<RoutedClient, Objection> {
        let client = RoutedClient::new(RouteSettings {
            tls: self.tls.config(self.http)?,
            http2_only: self.http == HttpVersion::Two,
            keep_alive,
            title_case: style == HeadStyle::Usual,
            proxy: self.proxy_url(),
            first_hop: self.resolved(),
        });
        client.map_err(|error| ("tls", transport::cause_of(&error)))
    }

    /// What to change after a request has got no answer. `key` is that of these settings in the
    /// profile, and `url_key` that of the URL among them.
    pub fn remedy_for(&self, failure: Failure, key: &str, url_key: &str) -> String {
        let (root, tls) = (&format!("{key}.{url_key}"), format!("{key}.tls"));
        if let Some(remedy) =
            failure.of_tls().and_then(|cause| self.tls.remedy_for(cause, root, &tls))
        {
            return remedy;
        }
        let place = if self.proxy.is_some() { &format!("{key}.proxy") } else { root };
        match failure {
        Failure::UnknownHost => {
            format!("In the profile, correct {place}, or give its address under {key}.resolve.")
        }
        Failure::ProxyWantsCredentials => {
            format!("In the profile, give the proxy's user and password in the URL of {key}.proxy.")
        }
        Failure::ProxyRefusesTunnel => format!(
            "On the proxy, allow CONNECT to the host and port of {root}, and check the way there."
        ),
        Failure::Refused => format!(
            "Start the server or open the firewall, or correct the port of {place} in the profile."
        ),
        Failure::TimedOut => {
            "See the server's log, and any firewall on the way; or in the profile, raise `timeout`."
                .into()
        }
        Failure::BrokenOff | Failure::Unreadable => {
            "See the logs of the server and of its front end.".into()
        }
        _ if !self.uses_tls() => format!(
            "If the server speaks TLS on this port, write https:// in {place}. Otherwise see its log."
        ),
        _ if self.tls.certificate.is_none() => format!(
            "If the server wants a client certificate, give one as {tls}.certificate. Otherwise see its log."
        ),
        _ => {
            format!("See the server's log: it may not trust the certificate of {tls}.certificate.")
        }
    }
    }
}
