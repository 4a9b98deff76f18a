//! Puts an identity and a trust together, for a client or a server.

use std::path::Path;
use std::sync::{Arc, LazyLock};

use rustls::pki_types::PrivatePkcs8KeyDer;
use rustls::sign::{CertifiedKey, SingleCertAndKey};
use rustls::{ClientConfig, KeyLogFile, ServerConfig};
use tokio_rustls::{TlsAcceptor, rustls};

use super::error::{Flaw, TlsError, shell_word};
use super::file::{read_certificates, read_key};
use super::key::KeyKind;
use super::trust::{PROVIDER, Trust};

/// Appends the keys of each session to the file that `SSLKEYLOGFILE` names, if it names one.
static KEY_LOG: LazyLock<Arc<KeyLogFile>> = LazyLock::new(|| Arc::new(KeyLogFile::new()));

/// A private key, with its certificate and the chain above that.
#[derive(Clone, Debug)]
pub struct Identity(Arc<SingleCertAndKey>);

impl Identity {
    /// Without `key`, the certificate's file holds it too. The chain may be in any order.
    pub fn load(
        certificate: &Path,
        key: Option<&Path>,
        password: Option<&str>,
    ) -> Result<Self, TlsError> {
        let mut chain = read_certificates(certificate, password)?;
        let key_file = key.unwrap_or(certificate);
        let key = read_key(key_file, password)?;
        let der = PrivatePkcs8KeyDer::from(key.pkcs8).into();
        let signer = PROVIDER.key_provider.load_private_key(der).map_err(|_| {
            let flaw = match key.kind {
                KeyKind::UnnamedCurve => Flaw::UnnamedCurve { file: shell_word(key_file) },
                kind => Flaw::UnsupportedKey(kind),
            };
            TlsError::File(key_file.into(), flaw)
        })?;
        let public = signer.public_key();
        let own = chain.iter().position(|link| public.as_ref().is_none_or(|key| *key == link.key));
        let misfit =
            TlsError::KeyDoesNotFit { key: key_file.into(), certificate: certificate.into() };
        chain[..=own.ok_or(misfit)?].rotate_right(1);
        let chain = chain.into_iter().map(|link| link.der).collect();
        Ok(Self(Arc::new(CertifiedKey::new(chain, signer).into())))
    }
}

/// `protocols` are those to offer by ALPN.
pub fn client_config(
    trust: Trust,
    identity: Option<Identity>,
    protocols: &[&str],
) -> Result<ClientConfig, TlsError> {
    let builder = ClientConfig::builder_with_provider(PROVIDER.clone())
        .with_safe_default_protocol_versions()?
        .dangerous()
        .with_custom_certificate_verifier(Arc::new(trust));
    let mut config = match identity {
        Some(Identity(own)) => builder.with_client_cert_resolver(own),
        None => builder.with_no_client_auth(),
    };
    config.alpn_protocols = protocols.iter().map(|name| name.as_bytes().to_vec()).collect();
    config.key_log = KEY_LOG.clone();
    Ok(config)
}

/// With `client_ca`, clients must show a certificate from that authority.
pub fn server_side(identity: Identity, client_ca: Option<Trust>) -> Result<TlsAcceptor, TlsError> {
    let mut config = ServerConfig::builder_with_provider(PROVIDER.clone())
        .with_safe_default_protocol_versions()?
        .with_client_cert_verifier(Arc::new(client_ca.unwrap_or(Trust::Anyone)))
        .with_cert_resolver(identity.0);
    config.alpn_protocols = vec![b"h2".to_vec(), b"http/1.1".to_vec()];
    config.key_log = KEY_LOG.clone();
    Ok(Arc::new(config).into())
}
