//! Where a user's bearer token comes from.

use std::net::IpAddr;
use std::path::PathBuf;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::route::{ClientTls, Credential, HttpVersion, ProxyUrl, Route, Secret, variable};
use super::values::HttpUrl;
use crate::input::{OneOrMany, Period, Short, ShortOr, Text};
use crate::results::Secrets;
use crate::transport::tls::{self, KeyKind};

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum TokenSource {
    /// The token itself.
    Literal(Text),
    /// The name of an environment variable that holds it.
    Env(String),
    /// A file that holds it. It is read again when the token expires.
    File(PathBuf),
    /// A program and its arguments, run without a shell. Its output, of less than 1 MiB, is the token.
    Command(Vec<Text>),
    /// An OAuth 2 refresh token to exchange (RFC 6749 6).
    Oauth(Box<OAuth>),
    /// A JWT that the suite signs with a key that the GMS trusts.
    Jwt(Box<Jwt>),
}

impl Short for TokenSource {
    fn from_short(text: &str) -> Result<Self, String> {
        Ok(Self::Literal(Text(text.to_owned())))
    }
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct OAuth {
    /// The token endpoint of the identity server.
    pub token_url: HttpUrl,
    /// The client that is registered there for the suite.
    pub client_id: Text,
    /// The secret of a confidential client.
    pub client_secret: Option<Credential>,
    /// Whether the secret goes in a header field or in the body. Default: whichever the endpoint
    /// takes.
    pub client_auth: Option<ClientAuth>,
    /// The refresh token itself. A new one from the server lasts until the command ends.
    pub refresh_token: Option<Credential>,
    /// A file with the refresh token. A new one from the server is written back to it.
    pub refresh_token_file: Option<PathBuf>,
    /// Scopes, with spaces between. `login` adds openid, and the three of group management unless
    /// others are named. Without this key, it also asks for offline_access if the server offers it.
    pub scope: Option<Text>,
    /// TLS towards the identity server.
    #[serde(default)]
    pub tls: ClientTls,
    /// Addresses to use for host names, in place of DNS. `gms.resolve` does not hold here.
    #[serde(default)]
    pub resolve: IndexMap<String, IpAddr>,
    /// An HTTP proxy on the way to the identity server, as an http:// or https:// URL.
    pub proxy: Option<ProxyUrl>,
    /// For `login`: the authorization endpoint. Default: that of the OpenID configuration.
    pub authorize_url: Option<HttpUrl>,
    /// For `login`: the redirect URI that is registered for the client. Default:
    /// http://127.0.0.1:0/callback, where port 0 stands for a free one.
    pub redirect_uri: Option<Text>,
    /// For `login`: how the user is to be authenticated. Default: 3gpp:acr:password.
    pub acr_values: Option<Text>,
}

impl OAuth {
    /// The way to the token endpoint. A refresh token may be good for one request, so none is risked
    /// on an old connection.
    pub fn route(&self) -> Route {
        Route {
            xcap_root: self.token_url.clone(),
            tls: self.tls.clone(),
            resolve: self.resolve.clone(),
            proxy: self.proxy.clone(),
            http: HttpVersion::Auto,
            keep_alive: Some(false),
        }
    }
}

/// The ways of RFC 6749 2.3.1, by their names in OpenID Connect.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, JsonSchema)]
pub enum ClientAuth {
    #[serde(rename = "client_secret_basic", alias = "basic")]
    Basic,
    #[serde(rename = "client_secret_post", alias = "post")]
    Post,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Jwt {
    /// How the token is signed: RS256 to RS512, PS256 to PS512, ES256, ES384, EdDSA, or HS256 to
    /// HS512.
    #[schemars(with = "String")]
    pub algorithm: jsonwebtoken::Algorithm,
    /// A file with the private key, in PEM, DER or PKCS#12.
    pub key: Option<PathBuf>,
    /// The password of a PKCS#12 file or an encrypted key.
    pub password: Option<ShortOr<Secret>>,
    /// The shared secret of an HS algorithm.
    pub secret: Option<Credential>,
    /// The `kid` in the token's header.
    pub key_id: Option<Text>,
    /// How long a token lasts. Default: `10m`.
    pub lifetime: Option<Period>,
    /// How far the GMS's clock may be off, either way. Default: `5m`.
    pub clock_skew: Option<Period>,
    /// The issuer.
    #[serde(alias = "issuer")]
    pub iss: Option<Text>,
    /// The audience, or several.
    #[serde(alias = "audience")]
    pub aud: Option<OneOrMany<Text>>,
    /// The subject. Default: the user's `id`.
    #[serde(alias = "subject")]
    pub sub: Option<Text>,
    /// Claims to add to those of TS 33.180 B.2.2, or to replace them.
    #[serde(default)]
    pub claims: IndexMap<String, serde_json::Value>,
}

impl Jwt {
    pub fn encoding_key(&self) -> Result<jsonwebtoken::EncodingKey, String> {
        use jsonwebtoken::{Algorithm, AlgorithmFamily, EncodingKey};
        let algorithm = self.algorithm;
        if algorithm.family() == AlgorithmFamily::Hmac {
            let secret = self.secret.as_ref().ok_or("this algorithm needs `secret`")?;
            return EncodingKey::from_secret(secret.as_bytes()).map_err(|error| error.to_string());
        }
        let path =
            self.key.as_ref().ok_or("this algorithm needs `key`, a file with a private key")?;
        let password = Secret::read_any(&self.password)?;
        let key = tls::read_key(path, password.as_deref()).map_err(|error| error.to_string())?;
        match (algorithm, key.kind) {
            (_, KeyKind::Rsa { bits: 2048..=8192 })
                if algorithm.family() == AlgorithmFamily::Rsa =>
            {
                Ok(EncodingKey::from_rsa_der(&key.bare))
            }
            (Algorithm::ES256, KeyKind::P256) | (Algorithm::ES384, KeyKind::P384) => {
                Ok(EncodingKey::from_ec_der(&key.pkcs8))
            }
            (Algorithm::EdDSA, KeyKind::Ed25519) => Ok(EncodingKey::from_ed_der(&key.pkcs8)),
            (_, kind) => Err(format!(
                "{} is no key for {algorithm:?}: it holds {kind}; RS and PS algorithms take RSA of 2048 bits or more, \
                 ES256 takes P-256, ES384 P-384, and EdDSA Ed25519",
                path.display()
            )),
        }
    }
}

impl TokenSource {
    /// A token as it goes after `Bearer`, from text as people paste or save it. It is registered
    /// for redaction.
    pub fn tidy(text: &str) -> Result<String, String> {
        let text = text.trim();
        let token = text.strip_prefix("Bearer ").unwrap_or(text).trim();
        if token.is_empty() {
            Err("the token is empty".into())
        } else if token.contains(|it: char| !it.is_ascii_graphic()) {
            Err("the token holds a space, a line break or a character outside ASCII; give the token alone".into())
        } else {
            Secrets::of_process().add_token(token);
            Ok(token.to_owned())
        }
    }

    /// The token, for the sources that need no other program or server.
    pub fn read(&self) -> Option<Result<String, String>> {
        let text = match self {
            Self::Literal(text) => Ok(text.0.clone()),
            Self::Env(name) => variable(name),
            Self::File(path) => crate::input::read_text(path).map_err(|error| error.to_string()),
            Self::Command(_) | Self::Oauth(_) | Self::Jwt(_) => return None,
        };
        Some(text.and_then(|text| Self::tidy(&text)))
    }

    /// Whether two sources are sure to give tokens of one user, though each token may be a new one.
    pub fn is_same_as(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Oauth(one), Self::Oauth(other)) => {
                let file = |oauth: &OAuth| {
                    let path = oauth.refresh_token_file.clone()?;
                    Some(path.canonicalize().unwrap_or(path))
                };
                let token = |oauth: &OAuth| match &oauth.refresh_token_file {
                    Some(path) => crate::input::read_text(path).ok(),
                    None => oauth.refresh_token.as_deref().map(str::to_owned),
                };
                let is_same_token = token(one).zip(token(other)).is_some_and(|(one, other)| {
                    !one.trim().is_empty() && one.trim() == other.trim()
                });
                file(one).is_some() && file(one) == file(other)
                    || is_same_token
                        && (&one.token_url, &one.client_id) == (&other.token_url, &other.client_id)
            }
            (Self::Command(one), Self::Command(other)) => one == other,
            _ => {
                matches!((self.read(), other.read()), (Some(Ok(one)), Some(Ok(other))) if one == other)
            }
        }
    }

    pub(super) fn check(&self) -> Result<(), String> {
        match self {
            Self::Command(words) if words.is_empty() => {
                Err("name a program, as in [get-token, owner]".into())
            }
            Self::Oauth(oauth) => match (&oauth.refresh_token, &oauth.refresh_token_file) {
                (Some(_), None) | (None, Some(_)) => oauth
                    .tls
                    .config(HttpVersion::Auto)
                    .map(drop)
                    .map_err(|(key, cause)| format!("{key}: {cause}")),
                _ => Err("give either `refresh_token` or `refresh_token_file`".into()),
            },
            Self::Jwt(jwt) => jwt.encoding_key().map(drop),
            _ => self.read().transpose().map(drop),
        }
    }
}
