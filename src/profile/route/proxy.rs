//! The URL of an HTTP proxy, which may hold a password.

use schemars::JsonSchema;
use serde::Deserialize;
use url::Url;

use crate::input::Text;
use crate::results::{REDACTED, Secrets};

/// An http:// or https:// URL, perhaps with a user and a password.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(try_from = "Text")]
#[schemars(inline)]
pub struct ProxyUrl(#[schemars(with = "String")] pub Url);

impl TryFrom<Text> for ProxyUrl {
    type Error = &'static str;

    fn try_from(text: Text) -> Result<Self, Self::Error> {
        let url =
            Url::parse(text.trim()).ok().filter(|url| matches!(url.scheme(), "http" | "https"));
        let url = url.ok_or("is not an HTTP URL; write it as in https://proxy:3128")?;
        Secrets::of_process().add_url(&url);
        Ok(Self(url))
    }
}

impl ProxyUrl {
    /// A user without a password is the credential itself, and goes too.
    pub(in crate::profile) fn without_password(text: &str) -> String {
        let parts = text
            .split_once("://")
            .and_then(|(scheme, rest)| Some((scheme, rest.rsplit_once('@')?)));
        let Some((scheme, (credentials, address))) = parts else { return text.to_owned() };
        match credentials.split_once(':') {
            Some((user, _)) => format!("{scheme}://{user}:{REDACTED}@{address}"),
            None => format!("{scheme}://{REDACTED}@{address}"),
        }
    }
}
