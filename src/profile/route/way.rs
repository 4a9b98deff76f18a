//! One way to reach a GMS.

use std::net::{IpAddr, SocketAddr};

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;
use url::Url;

use super::proxy::ProxyUrl;
use super::tls::{ClientTls, HttpVersion, Objection};
use crate::profile::values::HttpUrl;
use crate::protocol::head_style::HeadStyle;
use crate::transport;

/// One way to reach a GMS.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Route {
    pub xcap_root: HttpUrl,
    #[serde(default)]
    pub tls: ClientTls,
    /// Addresses to use for host names, in place of DNS.
    #[serde(default)]
    pub resolve: IndexMap<String, IpAddr>,
    /// An HTTP proxy, as an http:// or https:// URL.
    pub proxy: Option<ProxyUrl>,
    #[serde(default)]
    pub http: HttpVersion,
    /// Whether connections are used again. Default: true, but false through a proxy.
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

    /// A client that goes this way. Without `keep_alive`, each request has a new connection.
    pub fn client(&self, keep_alive: bool, style: HeadStyle) -> Result<reqwest::Client, Objection> {
        let proxy = self.proxy_url().cloned();
        let mut builder = self.tls.client(self.http)?;
        if style == HeadStyle::Usual {
            builder = builder.http1_title_case_headers();
        }
        if !keep_alive {
            builder = builder.pool_max_idle_per_host(0);
        }
        if let Some(url) = proxy {
            builder = builder
                .proxy(reqwest::Proxy::all(url).map_err(|it| ("proxy", transport::cause_of(&it)))?);
        }
        for (name, address) in &self.resolve {
            builder = builder.resolve(name, SocketAddr::new(*address, 0));
        }
        builder.build().map_err(|error| ("tls", transport::cause_of(&error)))
    }
}
