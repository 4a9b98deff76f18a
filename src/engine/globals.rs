//! The names that templates get from a profile.

use std::collections::BTreeMap;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use minijinja::{context, value::Serde};
use serde_json::json;

use crate::catalogue::EditionData;
use crate::checks::Scope;
use crate::profile::Profile;

/// The names that all cases share.
pub fn of_profile(profile: &Profile, edition: &EditionData) -> Scope {
    let server = |identity: &str| context! { identity };
    let users = profile.users.all().map(|(name, user)| {
        let forged_token = invalid_token(&user.id, "RS256", &[0x5a; 256]);
        let unsigned_token = invalid_token(&user.id, "none", &[]);
        (name, context! { id => &*user.id, xui => user.xui(), forged_token, unsigned_token })
    });
    let partners = ["partner", "partner2"]
        .into_iter()
        .zip(profile.partners.iter().map(|partner| server(&partner.identity)));
    let mut scope = Scope::default();
    users.chain(partners).for_each(|(name, value)| scope.set(name, value));
    if let Some(mcs_server) = &profile.mcs_server {
        scope.set("mcs_server", server(&mcs_server.identity));
    }
    let variables = profile.variables.iter().map(|(name, variable)| (name, &variable.0));
    scope.set("variables", Serde(BTreeMap::from_iter(variables)));
    scope.set("edition", Serde(edition));
    scope
}

/// The shared names, and those that differ from case to case. `token` is the case's own.
pub fn of_case(shared: &Scope, profile: &Profile, token: &str) -> Scope {
    let rejected_group_id = profile.gms.rejected_group_id.as_ref().map(|pattern| pattern.fresh());
    let mut scope = shared.clone();
    scope.set("gms", context! { identity => &*profile.gms.identity, rejected_group_id });
    scope.set("unique", token);
    scope
}

/// An access token with a user's claims (TS 33.180 B.2.2), which no identity server has signed.
fn invalid_token(user: &str, algorithm: &str, signature: &[u8]) -> String {
    let expiry = std::time::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs() + 24 * 3600;
    let header = json!({ "alg": algorithm, "typ": "JWT" }).to_string();
    let scope = "openid 3gpp:mc:ptt_service 3gpp:mc:ptt_group_management_service";
    let claims = json!({
        "mcptt_id": user, "sub": user, "scope": scope, "client_id": "gms-conformance", "exp": expiry,
    });
    [header.as_bytes(), claims.to_string().as_bytes(), signature]
        .map(|part| URL_SAFE_NO_PAD.encode(part))
        .join(".")
}
