//! Tells who has sent a client's request.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;

use super::calls::{self, Call};
use crate::profile::{Profile, TokenSource};

/// The claims of an access token that name its user (TS 33.180 B.2.2.3).
const ID_CLAIMS: [&str; 3] = ["mcptt_id", "mcvideo_id", "mcdata_id"];

/// The identities of the sender, or none if the capture does not tell them. A token decides over an
/// asserted identity (TS 24.482 A.2.3), so one that cannot be read leaves the sender unknown.
pub fn identities(call: &Call<'_>, profiles: &[Profile]) -> Vec<String> {
    let token = call.hops.iter().find_map(|hop| calls::bearer_token(hop));
    let known = token.map(|token| of_token(token, profiles)).unwrap_or_default();
    match call.hops.iter().find(|hop| calls::bearer_token(hop).is_none()) {
        Some(hop) if known.is_empty() => calls::asserted(hop),
        _ => known,
    }
}

fn of_token(token: &str, profiles: &[Profile]) -> Vec<String> {
    let users = profiles.iter().flat_map(|profile| profile.users.all());
    let is_theirs = |source: &TokenSource| {
        matches!(source, TokenSource::Literal(_) | TokenSource::Env(_) | TokenSource::File(_))
            && source.read().is_some_and(|own| own.is_ok_and(|own| own == token))
    };
    let holders = users.filter(|(_, user)| is_theirs(&user.token));
    holders.map(|(_, user)| user.id.to_string()).chain(claimed(token).unwrap_or_default()).collect()
}

fn claimed(token: &str) -> Option<Vec<String>> {
    let claims = URL_SAFE_NO_PAD.decode(token.split('.').nth(1)?.trim_end_matches('=')).ok()?;
    let claims: serde_json::Value = serde_json::from_slice(&claims).ok()?;
    Some(ID_CLAIMS.iter().filter_map(|name| Some(claims[name].as_str()?.to_owned())).collect())
}
