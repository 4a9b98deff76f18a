//! Knows whose each token is. One user's token under another's name would make a lawful answer
//! look like a breach.

use std::collections::HashMap;

use super::error::TokenError;
use super::jwt;
use crate::guarded::Guarded;
use crate::profile::Profile;
use crate::protocol::identity;

/// Users go by their keys in the profile.
#[derive(Debug)]
pub struct Owners {
    ids: Vec<(&'static str, String)>,
    tokens: Guarded<HashMap<String, String>>,
}

impl Owners {
    pub fn new(profile: &Profile) -> Self {
        let ids = profile.users.all().map(|(key, user)| (key, user.id.to_string())).collect();
        Self { ids, tokens: Guarded::default() }
    }

    /// Fails if another user has had this token, or if it is a JWT that names another user.
    pub fn claim(&self, token: &str, user: &str) -> Result<(), TokenError> {
        let claims = jwt::claims(token).unwrap_or_default();
        let named = claims["mcptt_id"].as_str().unwrap_or_default();
        let owner = match self.ids.iter().find(|(_, id)| identity::same(id, named)) {
            Some((other, _)) if *other != user => other.to_string(),
            _ => self.tokens.lock().entry(token.into()).or_insert_with(|| user.into()).clone(),
        };
        if owner == user { Ok(()) } else { Err(TokenError::Shared(format!("users.{owner}"))) }
    }

    /// A user here and a user of another profile who have one token.
    pub fn shared_with(&self, other: &Self) -> Option<(String, String)> {
        let (ours, theirs) = (self.tokens.lock(), other.tokens.lock());
        ours.iter()
            .filter_map(|(token, user)| Some((user.clone(), theirs.get(token)?.clone())))
            .min()
    }
}
