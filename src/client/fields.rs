//! The header fields of a request.

use http::{HeaderMap, HeaderName, HeaderValue, Method, header};

use super::call::Call;
use super::error::{BadSetting, SendError};
use crate::profile::Profile;
use crate::protocol::identity;
use crate::protocol::names::{ASSERTED_IDENTITY, media};
use crate::results::Secrets;

/// The header field that tells a vendor which case a request in their log belongs to.
const CASE_HEADER: &str = "x-gms-conformance-case";

/// The fields of `gms.headers`, whose values become secrets.
pub fn of_profile(profile: &Profile) -> Result<HeaderMap, BadSetting> {
    let mut fields = HeaderMap::new();
    for (name, source) in &profile.gms.headers {
        let blame = |cause| BadSetting { key: format!("gms.headers.{}", name.0), cause };
        let text = source.read().map_err(blame)?;
        let value = HeaderValue::from_bytes(text.trim().as_bytes()).map_err(|_| {
            blame("holds a line break or a control character; give the value alone".into())
        })?;
        Secrets::of_process().add_field(name.0.as_str(), text.trim());
        if name.0 == header::HOST {
            Secrets::of_process().add_public(text.trim());
        }
        fields.insert(name.0.clone(), value);
    }
    Ok(fields)
}

/// The case's own fields replace those of the profile, and these replace the usual ones.
pub fn of_call(
    call: &Call,
    profile: &Profile,
    of_profile: &HeaderMap,
    token: Option<&str>,
) -> Result<HeaderMap, SendError> {
    let mut fields = HeaderMap::new();
    set(&mut fields, "user-agent", concat!("gms-conformance/", env!("CARGO_PKG_VERSION")))?;
    set(&mut fields, "accept", &format!("{}, {}, */*", media::GROUP, media::XCAP_ERROR))?;
    // A front end that compresses also changes or weakens the entity tag.
    set(&mut fields, "accept-encoding", "identity")?;
    let is_conditional =
        call.headers.iter().any(|(name, _)| name.eq_ignore_ascii_case("if-none-match"));
    if call.is_safe() && is_conditional {
        // A server may take `no-cache` for a reload, and answer in full. This gets past a cache too.
        set(&mut fields, "cache-control", "max-age=0")?;
    } else if call.is_safe() {
        set(&mut fields, "cache-control", "no-cache")?;
        set(&mut fields, "pragma", "no-cache")?;
    }
    if !call.case.is_empty() {
        set(&mut fields, CASE_HEADER, &call.case)?;
    }
    if let Some(token) = token {
        set(&mut fields, "authorization", &format!("Bearer {token}"))?;
    }
    match call.asserted(profile) {
        Some(asserted) if profile.gms.quote_asserted_identity => {
            set(&mut fields, ASSERTED_IDENTITY, &identity::quoted(asserted))?
        }
        Some(asserted) => set(&mut fields, ASSERTED_IDENTITY, asserted)?,
        None => {}
    }
    fields.extend(of_profile.clone());
    for (name, value) in &call.headers {
        set(&mut fields, name, value)?;
    }
    if matches!(call.method, Method::PUT | Method::POST) {
        fields.insert(header::CONTENT_LENGTH, call.bytes().len().into());
    }
    Ok(fields)
}

/// Adds `name=value` pairs to the one Cookie field that a request may have (RFC 6265 5.4).
pub fn add_cookies(fields: &mut HeaderMap, pairs: &[String]) {
    if pairs.is_empty() {
        return;
    }
    let given = fields.get_all(header::COOKIE).iter().map(HeaderValue::as_bytes);
    let all: Vec<_> = given.chain(pairs.iter().map(String::as_bytes)).collect();
    if let Ok(value) = HeaderValue::from_bytes(&all.join(&b"; "[..])) {
        fields.insert(header::COOKIE, value);
    }
}

fn set(fields: &mut HeaderMap, name: &str, value: &str) -> Result<(), SendError> {
    let bad = || SendError::BadField(name.to_owned());
    let name = HeaderName::from_bytes(name.as_bytes()).map_err(|_| bad())?;
    fields.insert(name, HeaderValue::from_bytes(value.as_bytes()).map_err(|_| bad())?);
    Ok(())
}
