//! Signs access tokens with the claims of TS 33.180 B.2.2, and reads the claims of others.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use serde_json::{Value, json};

use super::error::TokenError;
use super::grant::{GROUP_MANAGEMENT_SCOPES, Grant};
use crate::profile::Jwt;

pub fn sign(settings: &Jwt, user: &str) -> Result<Grant, TokenError> {
    let lifetime = settings.lifetime.map_or(Duration::from_secs(600), |period| period.0);
    let skew = settings.clock_skew.map_or(Duration::from_secs(300), |period| period.0);
    let mut claims = json!({
        "sub": settings.sub.as_deref().unwrap_or(user),
        "mcptt_id": user,
        "mcvideo_id": user,
        "mcdata_id": user,
        "scope": GROUP_MANAGEMENT_SCOPES,
        "client_id": "gms-conformance",
        "iat": now().saturating_sub(skew).as_secs(),
        "exp": (now() + lifetime + skew).as_secs() + 1,
    });
    if let Some(issuer) = &settings.iss {
        claims["iss"] = json!(issuer);
    }
    match settings.aud.as_deref() {
        Some([only]) => claims["aud"] = json!(only),
        Some(several) => claims["aud"] = json!(several),
        None => {}
    }
    for (name, value) in &settings.claims {
        claims[name] = value.clone();
    }
    let mut header = jsonwebtoken::Header::new(settings.algorithm);
    header.kid = settings.key_id.as_deref().map(str::to_owned);
    let token = jsonwebtoken::encode(
        &header,
        &claims,
        &settings.encoding_key().map_err(TokenError::Source)?,
    );
    Ok(Grant {
        token: token.map_err(|error| TokenError::Signing(error.to_string()))?,
        lifetime: Some(lifetime),
    })
}

/// The claims of a token, unverified, if it is a JWT.
pub fn claims(token: &str) -> Option<Value> {
    serde_json::from_slice(&URL_SAFE_NO_PAD.decode(token.split('.').nth(1)?).ok()?).ok()
}

/// When a token runs out, if it is a JWT that says so.
pub fn expiry_of(token: &str) -> Option<SystemTime> {
    UNIX_EPOCH.checked_add(Duration::try_from_secs_f64(claims(token)?["exp"].as_f64()?).ok()?)
}

/// How long a token has left, if it is a JWT that has not yet expired.
pub fn time_left(token: &str) -> Option<Duration> {
    expiry_of(token)?.duration_since(SystemTime::now()).ok()
}

fn now() -> Duration {
    SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default()
}
