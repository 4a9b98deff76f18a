//! Says why a request got no answer. The libraries' errors are classified here, and nowhere else.

use std::error::Error;
use std::io::{self, ErrorKind};
use std::time::Duration;

use hyper_util::client::legacy;
use tokio_rustls::rustls::{self, AlertDescription as Alert, CertificateError};

use crate::results::{Failure, TlsFailure};

#[derive(Clone, Debug, thiserror::Error)]
#[error("{text}")]
pub struct NoAnswer {
    pub failure: Failure,
    pub text: String,
    pub wait: Option<Wait>,
}

/// A proxy's answer to CONNECT that asks to try again later.
#[derive(Clone, Copy, Debug)]
pub struct Wait {
    pub status: u16,
    /// The time of `Retry-After`.
    pub asked: Option<Duration>,
}

impl NoAnswer {
    pub fn new(failure: Failure, text: impl Into<String>) -> Self {
        Self { failure, text: text.into(), wait: None }
    }

    pub fn after(waited: Duration) -> Self {
        let waited = humantime::format_duration(waited);
        Self::new(Failure::TimedOut, format!("no complete answer within {waited}"))
    }

    pub(super) fn not_connected(error: &(dyn Error + 'static)) -> Self {
        use ErrorKind::{ConnectionRefused, HostUnreachable, NetworkUnreachable};
        let is_refused = among_causes(error)
            .map(io::Error::kind)
            .any(|kind| matches!(kind, ConnectionRefused | HostUnreachable | NetworkUnreachable));
        let failure = match tls_failure(error) {
            Some(tls) => Failure::Handshake(tls),
            None if is_refused => Failure::Refused,
            None => Failure::NoConnection,
        };
        Self::new(failure, format!("no connection ({})", cause_of(error)))
    }

    fn once_connected(error: &(dyn Error + 'static)) -> Self {
        let failure = match tls_failure(error) {
            Some(tls) => Failure::Tls(tls),
            None if among_causes(error).any(hyper::Error::is_parse) => Failure::NotHttp,
            None => Failure::Closed,
        };
        Self::new(failure, format!("no HTTP answer ({})", cause_of(error)))
    }
}

impl From<reqwest::Error> for NoAnswer {
    fn from(error: reqwest::Error) -> Self {
        match (error.is_connect(), error.is_dns()) {
            (true, true) => Self { failure: Failure::UnknownHost, ..Self::not_connected(&error) },
            (true, false) => Self::not_connected(&error),
            (false, _) => Self::once_connected(&error),
        }
    }
}

impl From<legacy::Error> for NoAnswer {
    fn from(error: legacy::Error) -> Self {
        let of_tunnel = among_causes::<Self>(&error).next().cloned();
        of_tunnel.unwrap_or_else(|| Self::once_connected(&error))
    }
}

/// What went wrong in TLS, if that caused an error.
pub(super) fn tls_failure(error: &(dyn Error + 'static)) -> Option<TlsFailure> {
    Some(match among_causes(error).next()? {
        rustls::Error::AlertReceived(alert) => of_alert(*alert),
        rustls::Error::InvalidCertificate(flaw) => of_certificate(flaw),
        rustls::Error::NoCertificatesPresented => TlsFailure::TheirCertificateMissing,
        rustls::Error::PeerIncompatible(_) => TlsFailure::NothingInCommon,
        rustls::Error::InvalidMessage(_) => TlsFailure::NotTls,
        // The platform's verifier has no type for a system without authorities.
        rustls::Error::General(text) if text.starts_with("No CA certificates") => {
            TlsFailure::TheirIssuerUnknown
        }
        _ => TlsFailure::Other,
    })
}

/// An alert comes from the other side, so the certificate that it speaks of is ours.
fn of_alert(alert: Alert) -> TlsFailure {
    match alert {
        Alert::CertificateRequired => TlsFailure::OurCertificateMissing,
        Alert::CertificateExpired => TlsFailure::OurCertificateExpired,
        Alert::AccessDenied
        | Alert::BadCertificate
        | Alert::CertificateRevoked
        | Alert::CertificateUnknown
        | Alert::DecryptError
        | Alert::UnknownCA
        | Alert::UnsupportedCertificate => TlsFailure::OurCertificateRefused,
        Alert::UnrecognisedName => TlsFailure::UnknownServerName,
        Alert::NoApplicationProtocol => TlsFailure::NoHttpVersion,
        Alert::HandshakeFailure => TlsFailure::HandshakeRefused,
        Alert::InsufficientSecurity | Alert::ProtocolVersion => TlsFailure::NothingInCommon,
        _ => TlsFailure::OtherAlert,
    }
}

fn of_certificate(flaw: &CertificateError) -> TlsFailure {
    use CertificateError::*;
    use webpki::Error::{CaUsedAsEndEntity, UnsupportedCertVersion};
    match flaw {
        NotValidForName | NotValidForNameContext { .. } => TlsFailure::TheirCertificateForOtherName,
        Expired | ExpiredContext { .. } | NotValidYet | NotValidYetContext { .. } => {
            TlsFailure::TheirCertificateExpired
        }
        UnknownIssuer | BadSignature => TlsFailure::TheirIssuerUnknown,
        // Such a certificate is accepted once the profile holds it or its issuer.
        Other(other)
            if matches!(
                other.0.downcast_ref(),
                Some(CaUsedAsEndEntity | UnsupportedCertVersion)
            ) =>
        {
            TlsFailure::TheirIssuerUnknown
        }
        UnsupportedSignatureAlgorithmContext { .. }
        | UnsupportedSignatureAlgorithmForPublicKeyContext { .. } => TlsFailure::TheirSignatureWeak,
        _ => TlsFailure::TheirCertificateUnfit,
    }
}

/// Those of an error's causes that are of one type.
fn among_causes<'a, E: Error + 'static>(
    error: &'a (dyn Error + 'static),
) -> impl Iterator<Item = &'a E> {
    causes(error).filter_map(|cause| cause.downcast_ref())
}

/// An error and all that caused it. `source` alone skips what an I/O error wraps.
fn causes<'a>(error: &'a (dyn Error + 'static)) -> impl Iterator<Item = &'a (dyn Error + 'static)> {
    std::iter::successors(Some(error), |&error| {
        match error.downcast_ref().and_then(io::Error::get_ref) {
            Some(wrapped) => Some(wrapped),
            None => error.source(),
        }
    })
}

/// The innermost cause of an error. The outer ones say only "error sending request".
pub fn cause_of(error: &(dyn Error + 'static)) -> String {
    causes(error).last().unwrap_or(error).to_string()
}
