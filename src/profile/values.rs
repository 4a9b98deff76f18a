//! Values of a profile that are checked as they are read.

use std::fmt;
use std::net::{Ipv6Addr, SocketAddr, ToSocketAddrs};
use std::ops::Deref;
use std::time::Duration;

use schemars::JsonSchema;
use serde::Deserialize;
use url::Url;

use crate::input::{Period, Text};

pub fn seconds<const N: u64>() -> Period {
    Period(Duration::from_secs(N))
}

/// A SIP or tel URI.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(try_from = "Text")]
pub struct Identity(String);

impl TryFrom<Text> for Identity {
    type Error = String;

    fn try_from(text: Text) -> Result<Self, String> {
        let text = text.trim();
        let is_scheme = |it: &str| !it.is_empty() && it.chars().all(|it| it.is_ascii_alphabetic());
        if !text.split_once(':').is_some_and(|(scheme, rest)| is_scheme(scheme) && !rest.is_empty())
        {
            Err(format!(
                "`{text}` is not a URI; write it with its scheme, as in sip:name@example.com"
            ))
        } else if text.contains(|it: char| it.is_whitespace() || it.is_control()) {
            Err(format!("{text:?} holds a space or a control character; remove it"))
        } else {
            Ok(Self(text.to_owned()))
        }
    }
}

impl Deref for Identity {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

/// An http or https URL.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(try_from = "Text")]
pub struct HttpUrl(#[schemars(with = "String")] pub Url);

impl TryFrom<Text> for HttpUrl {
    type Error = String;

    fn try_from(text: Text) -> Result<Self, String> {
        let url = Url::parse(text.trim()).ok().filter(|it| matches!(it.scheme(), "http" | "https"));
        match url {
            // What stands before an `@` or after a `?` may be a credential, and is not repeated.
            None if text.contains(['@', '?']) => {
                Err("is not an HTTP URL; write it as in http://host:8080/xcap-root".into())
            }
            None => Err(format!(
                "`{text}` is not an HTTP URL; write it as in http://host:8080/xcap-root"
            )),
            Some(url) if !url.username().is_empty() || url.password().is_some() => {
                Err("holds a user name or password; remove it".into())
            }
            Some(url) if url.query().is_some() || url.fragment().is_some() => {
                Err("has a query or fragment; remove it".into())
            }
            Some(url) => Ok(Self(url)),
        }
    }
}

impl HttpUrl {
    /// The URL of something below this one.
    pub fn below(&self, relative: &str) -> String {
        format!("{self}/{relative}")
    }
}

impl fmt::Display for HttpUrl {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.as_str().trim_end_matches('/'))
    }
}

/// An address with a port.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(try_from = "Text")]
pub struct Address(#[schemars(with = "String")] pub SocketAddr);

impl TryFrom<Text> for Address {
    type Error = String;

    fn try_from(text: Text) -> Result<Self, String> {
        let named = HostPort::try_from(text)?;
        named.look_up().map(Self).ok_or_else(|| {
            format!("the name {} has no address on this machine; write the address", named.host)
        })
    }
}

/// A host name or an address, with a port.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(try_from = "Text")]
pub struct HostPort {
    /// In lower case. An IPv6 address has its brackets.
    pub host: String,
    pub port: u16,
}

impl TryFrom<Text> for HostPort {
    type Error = String;

    fn try_from(text: Text) -> Result<Self, String> {
        let text = text.trim();
        let is_name = |host: &str| {
            !host.is_empty()
                && host.chars().all(|it| it.is_ascii_alphanumeric() || "-._".contains(it))
        };
        let parts = text.rsplit_once(':').and_then(|(host, port)| Some((host, port.parse().ok()?)));
        match parts {
            Some((host, port)) if host.parse::<Ipv6Addr>().is_ok() => {
                Ok(Self { host: format!("[{host}]"), port })
            }
            Some((host, port)) if is_name(host) || text.parse::<SocketAddr>().is_ok() => {
                Ok(Self { host: host.to_ascii_lowercase(), port })
            }
            _ => Err(format!(
                "`{text}` is not an address with a port; write it as in 127.0.0.1:9102 or \"[::1]:9102\""
            )),
        }
    }
}

impl HostPort {
    /// Its address by this machine's resolver, IPv4 if there is a choice.
    pub(super) fn look_up(&self) -> Option<SocketAddr> {
        self.to_string().to_socket_addrs().ok()?.min_by_key(SocketAddr::is_ipv6)
    }
}

impl fmt::Display for HostPort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.host, self.port)
    }
}
