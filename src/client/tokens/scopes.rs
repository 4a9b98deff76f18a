//! The scopes that a login and a refresh ask for.

use super::grant::GROUP_MANAGEMENT_SCOPES;
use crate::profile::OAuth;

/// Asks for a refresh token that outlives the browser's session (OpenID Connect Core 1.0, 11).
pub const OFFLINE_ACCESS: &str = "offline_access";

/// The scopes of OpenID Connect itself. They give no access to a GMS.
const OPENID_SCOPES: [&str; 6] = ["openid", OFFLINE_ACCESS, "profile", "email", "address", "phone"];

/// Those of the profile. If it names none that could be for a GMS, those of 3GPP are added.
fn wanted(settings: &OAuth) -> Vec<&str> {
    let named = settings.scope.as_deref().unwrap_or_default().split_whitespace();
    let mut scopes = vec!["openid"];
    scopes.extend(named.filter(|scope| *scope != "openid"));
    if scopes.iter().all(|scope| OPENID_SCOPES.contains(scope)) {
        scopes.extend(GROUP_MANAGEMENT_SCOPES.split_whitespace());
    }
    scopes
}

/// `supported` are those that the server says it knows. A strict one refuses others.
pub fn for_login<'a>(settings: &'a OAuth, supported: &[String]) -> Vec<&'a str> {
    let mut scopes = wanted(settings);
    if settings.scope.is_none() && supported.iter().any(|scope| scope == OFFLINE_ACCESS) {
        scopes.push(OFFLINE_ACCESS);
    }
    scopes
}

/// What a refresh is to ask for, if the profile wants a part of what was granted (RFC 6749 6).
pub fn narrowed(settings: &OAuth, granted: &str) -> Option<String> {
    let (wanted, is_openid) = (wanted(settings), |scope: &&str| OPENID_SCOPES.contains(scope));
    let (kept, surplus): (Vec<_>, Vec<_>) =
        granted.split_whitespace().partition(|scope| is_openid(scope) || wanted.contains(scope));
    (settings.scope.is_some() && !surplus.is_empty() && !kept.iter().all(is_openid))
        .then(|| kept.join(" "))
}
