//! The settings of TLS, and the version of HTTP that it negotiates.

use std::path::PathBuf;

use schemars::JsonSchema;
use serde::Deserialize;
use tokio_rustls::TlsAcceptor;
use tokio_rustls::rustls::ClientConfig;

use super::secret::Secret;
use crate::input::{ShortOr, Text};
use crate::results::TlsFailure;
use crate::transport::tls::{self, Identity, Trust};

/// TLS for the suite as a client. It holds for an https:// proxy too.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct ClientTls {
    /// A file with the only authorities to trust, or the server's own certificate. Default: the
    /// authorities of the system.
    pub ca: Option<PathBuf>,
    /// A file with the client certificate, in PEM, DER or PKCS#12.
    pub certificate: Option<PathBuf>,
    /// A file with its key. Default: the file of the certificate.
    pub key: Option<PathBuf>,
    /// The password of a PKCS#12 file or an encrypted key.
    pub password: Option<ShortOr<Secret>>,
    /// Whether to accept any server certificate. Every report then says so.
    #[serde(default)]
    pub skip_verification: bool,
}

/// TLS for a mock partner.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct ServerTls {
    /// A file with the mock's certificate, in PEM, DER or PKCS#12.
    pub certificate: PathBuf,
    /// A file with its key. Default: the file of the certificate.
    pub key: Option<PathBuf>,
    /// The password of a PKCS#12 file or an encrypted key.
    pub password: Option<ShortOr<Secret>>,
    /// A file with the authority that must have issued the GMS's client certificate. Without it,
    /// none is asked for.
    pub client_ca: Option<PathBuf>,
}

/// The version of HTTP: auto (2 where TLS offers it, else 1.1), 1.1 or 2.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(try_from = "Text")]
pub enum HttpVersion {
    #[default]
    Auto,
    One,
    Two,
}

impl TryFrom<Text> for HttpVersion {
    type Error = String;

    fn try_from(text: Text) -> Result<Self, String> {
        match text.trim().to_ascii_lowercase().as_str() {
            "auto" => Ok(Self::Auto),
            "1.1" => Ok(Self::One),
            "2" | "2.0" => Ok(Self::Two),
            other => Err(format!("`{other}` is no version of HTTP; write auto, 1.1 or 2")),
        }
    }
}

/// A key below the one at hand, and what is wrong with it.
pub type Objection = (&'static str, String);

impl ClientTls {
    /// Reads the files that these settings name.
    pub fn config(&self, version: HttpVersion) -> Result<ClientConfig, Objection> {
        let password = Secret::read_any(&self.password).map_err(|it| ("tls.password", it))?;
        let password = password.as_deref();
        let authorities = self.ca.as_deref().map(|ca| Trust::only(ca, password));
        let authorities = authorities.transpose().map_err(|error| ("tls.ca", error.to_string()))?;
        let identity = match (&self.certificate, self.key.as_deref()) {
            (Some(certificate), key) => Some(
                Identity::load(certificate, key, password)
                    .map_err(|error| ("tls.certificate", error.to_string()))?,
            ),
            (None, Some(_)) => return Err(("tls.key", "needs `certificate` beside it".into())),
            (None, None) => None,
        };
        let trust =
            if self.skip_verification { Trust::Anyone } else { authorities.unwrap_or_default() };
        let protocols: &[_] = match version {
            HttpVersion::Auto => &["h2", "http/1.1"],
            HttpVersion::One => &["http/1.1"],
            HttpVersion::Two => &["h2"],
        };
        tls::client_config(trust, identity, protocols).map_err(|error| ("tls", error.to_string()))
    }

    /// What to change after TLS has failed.
    /// `url_key` and `key` are the profile's keys for the URL and for these settings.
    pub fn remedy_for(&self, failure: TlsFailure, url_key: &str, key: &str) -> Option<String> {
        tls::remedy_for_client(failure, url_key, key, self.certificate.is_some())
    }
}

impl ServerTls {
    pub fn acceptor(&self) -> Result<TlsAcceptor, String> {
        let password = Secret::read_any(&self.password)?;
        let password = password.as_deref();
        let load = || {
            let identity = Identity::load(&self.certificate, self.key.as_deref(), password)?;
            let client_ca = self.client_ca.as_deref().map(|ca| Trust::only(ca, password));
            tls::server_side(identity, client_ca.transpose()?)
        };
        load().map_err(|error| error.to_string())
    }
}
