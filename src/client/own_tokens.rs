//! Makes sure that no two users have one token, before anything is sent to a GMS.

use std::sync::Arc;

use super::error::BadSetting;
use super::gms::Client;
use super::tokens::Tokens;
use crate::profile::Profile;

/// For the users of clients that are to work together. They keep the tokens that this gets.
pub async fn ensure_own_tokens(clients: &[Arc<Client>]) -> Result<(), BadSetting> {
    ensure_distinct(clients.iter().map(|client| client.tokens()).collect()).await
}

/// The same for profiles that are used one after the other.
pub async fn ensure_own_tokens_in(profiles: &[Profile]) -> Result<(), BadSetting> {
    let tokens: Vec<_> = profiles.iter().map(Tokens::new).collect();
    ensure_distinct(tokens.iter().collect()).await
}

async fn ensure_distinct(tokens: Vec<&Tokens>) -> Result<(), BadSetting> {
    let outcome = Tokens::ensure_distinct(&tokens).await;
    outcome.map_err(|(key, cause)| BadSetting { key, cause: cause.to_string() })
}
