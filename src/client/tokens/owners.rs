//! Knows whose each token is. One user's token under another's name would make a lawful answer
//! look like a breach.

use std::collections::HashMap;

use super::error::TokenError;
use super::jwt;
use crate::guarded::Guarded;
use crate::profile::{Profile, User};
use crate::protocol::identity;

/// Users go by their keys in the profile.
#[derive(Debug)]
pub struct Owners {
    users: Vec<(&'static str, User)>,
    tokens: Guarded<HashMap<String, String>>,
}

impl Owners {
    pub fn new(profile: &Profile) -> Self {
        let users = profile.users.all().map(|(key, user)| (key, user.clone())).collect();
        Self { users, tokens: Guarded::default() }
    }

    /// Fails if another user has had this token, or if it is a JWT that names another user.
    pub fn claim(&self, token: &str, user: &str) -> Result<(), TokenError> {
        let claims = jwt::claims(token).unwrap_or_default();
        let named = claims["mcptt_id"].as_str().unwrap_or_default();
        let owner = match self.users.iter().find(|(_, user)| identity::same(&user.id, named)) {
            Some((other, _)) if *other != user => other.to_string(),
            _ => self.tokens.lock().entry(token.into()).or_insert_with(|| user.into()).clone(),
        };
        if owner == user { Ok(()) } else { Err(TokenError::Shared(format!("users.{owner}"))) }
    }

    /// A user here and a user of another profile who have different ids, and one source of tokens or
    /// one token so far.
    pub fn shared_with(&self, other: &Self) -> Option<(&'static str, &'static str)> {
        let (ours, theirs) = (self.tokens.lock(), other.tokens.lock());
        let pairs = self.users.iter().flat_map(|one| other.users.iter().map(move |its| (one, its)));
        let mut strangers = pairs.filter(|(one, its)| !identity::same(&one.1.id, &its.1.id));
        let shared = strangers.find(|((key, user), (other_key, other))| {
            let is_theirs = |token| theirs.get(token).is_some_and(|owner| owner == other_key);
            user.token.is_same_as(&other.token)
                || ours.iter().any(|(token, owner)| owner == key && is_theirs(token))
        });
        shared.map(|(one, its)| (one.0, its.0))
    }
}
