//! Keeps each user's bearer token fresh.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use futures_util::future::join_all;
use tokio::sync::Mutex;
use tokio::time::Instant;

use super::error::TokenError;
use super::grant::Grant;
use super::jwt;
use super::oauth::TokenEndpoint;
use super::owners::Owners;
use crate::input::output_of;
use crate::profile::{Profile, TokenSource, User};
use crate::results::{Role, Secrets};

/// More than any server takes in a header field.
const MOST_OUTPUT: u64 = 1024 * 1024;

/// How long a source is left alone after it has failed, so that not every case waits for it.
const REST: Duration = Duration::from_secs(10);

#[derive(Debug)]
pub struct Tokens {
    holders: BTreeMap<Role, Arc<Mutex<Holder>>>,
    owners: Arc<Owners>,
    /// What errors call the profile.
    profile_name: String,
}

#[derive(Debug)]
struct Holder {
    role: Role,
    user: User,
    owners: Arc<Owners>,
    timeout: Duration,
    endpoint: Option<TokenEndpoint>,
    token: Option<String>,
    renew_at: Option<Instant>,
    expires_at: Option<Instant>,
    /// Why the source last failed, and when.
    failure: Option<(TokenError, Instant)>,
}

impl Tokens {
    pub fn new(profile: &Profile) -> Self {
        let owners = Arc::new(Owners::new(profile));
        let holder = |(role, user): (Role, Option<&User>)| {
            let user = user?.clone();
            let holder = Holder {
                role,
                user,
                owners: owners.clone(),
                timeout: profile.timeout.0,
                endpoint: None,
                token: None,
                renew_at: Some(Instant::now()),
                expires_at: None,
                failure: None,
            };
            Some((role, Arc::new(Mutex::new(holder))))
        };
        let users = [
            (Role::Owner, Some(&profile.users.owner)),
            (Role::Member, profile.users.member.as_ref()),
            (Role::Outsider, profile.users.outsider.as_ref()),
            (Role::Administrator, profile.users.administrator.as_ref()),
        ];
        let holders = users.into_iter().filter_map(holder).collect();
        let file = profile.file.as_ref().map(|file| file.display().to_string());
        Self { holders, owners, profile_name: file.unwrap_or_else(|| profile.product.to_string()) }
    }

    /// Gets the token of every user of these profiles, and fails if two users have one. The error
    /// has the key of one of them. A source that fails is left to the requests that need it.
    pub async fn ensure_distinct(all: &[&Self]) -> Result<(), (String, TokenError)> {
        // Fetching may already hand one vendor's refresh token to the other.
        Self::ensure_unshared(all)?;
        let users =
            all.iter().flat_map(|tokens| tokens.holders.keys().map(move |role| (*tokens, *role)));
        let fetching =
            users.map(|(tokens, role)| async move { (tokens, role, tokens.of(role).await) });
        for (tokens, role, fetched) in join_all(fetching).await {
            if let Err(cause @ TokenError::Shared(_)) = fetched {
                return Err((format!("{}: users.{role}.token", tokens.profile_name), cause));
            }
        }
        Self::ensure_unshared(all)
    }

    fn ensure_unshared(all: &[&Self]) -> Result<(), (String, TokenError)> {
        for (index, tokens) in all.iter().enumerate() {
            for earlier in &all[..index] {
                if let Some((user, other)) = tokens.owners.shared_with(&earlier.owners) {
                    let cause =
                        TokenError::Shared(format!("users.{other} of {}", earlier.profile_name));
                    return Err((format!("{}: users.{user}.token", tokens.profile_name), cause));
                }
            }
        }
        Ok(())
    }

    /// The token of a role; none for one that is no user.
    pub async fn of(&self, role: Role) -> Result<Option<String>, TokenError> {
        self.after_renewal(role, None).await
    }

    /// Another token in place of one that the GMS refused, if the source has one.
    pub async fn renewed(&self, role: Role, stale: &str) -> Result<Option<String>, TokenError> {
        Ok(self.after_renewal(role, Some(stale)).await?.filter(|token| token != stale))
    }

    async fn after_renewal(
        &self,
        role: Role,
        refused: Option<&str>,
    ) -> Result<Option<String>, TokenError> {
        let Some(holder) = self.holders.get(&role) else { return Ok(None) };
        let mut holder = holder.clone().lock_owned().await;
        let is_refused = refused.is_some() && holder.token.as_deref() == refused;
        let is_due = is_refused || holder.renew_at.is_some_and(|at| at <= Instant::now());
        if is_due && holder.failure.as_ref().is_none_or(|(_, at)| at.elapsed() >= REST) {
            // A task of its own is not cut short with the case, which could lose a new refresh token.
            let task = tokio::spawn(async move {
                holder.renew().await;
                holder
            });
            holder = task.await.map_err(|error| TokenError::Source(error.to_string()))?;
        }
        // While the source is down, the old token serves for as long as it is good.
        let has_expired = holder.expires_at.is_some_and(|at| at <= Instant::now());
        match &holder.failure {
            Some((cause, _)) if is_refused || has_expired || holder.token.is_none() => {
                Err(cause.clone())
            }
            _ => Ok(holder.token.clone()),
        }
    }
}

impl Holder {
    async fn renew(&mut self) {
        let asked_at = Instant::now();
        let grant = self.fetch().await;
        let claim =
            |grant: Grant| self.owners.claim(&grant.token, &self.role.to_string()).map(|()| grant);
        match grant.and_then(claim) {
            Ok(Grant { token, lifetime }) => {
                Secrets::of_process().add_token(&token);
                let lifetime = lifetime.or_else(|| jwt::time_left(&token));
                self.renew_at = lifetime.and_then(|life| Instant::now().checked_add(life / 4 * 3));
                self.expires_at = lifetime.and_then(|life| asked_at.checked_add(life));
                (self.token, self.failure) = (Some(token), None);
            }
            Err(cause) => {
                self.renew_at = Some(asked_at);
                self.failure = Some((cause, Instant::now()));
            }
        }
    }

    async fn fetch(&mut self) -> Result<Grant, TokenError> {
        let token = match &self.user.token.0 {
            TokenSource::Oauth(settings) => {
                let endpoint = match self.endpoint.take() {
                    Some(endpoint) => endpoint,
                    None => TokenEndpoint::new(settings, &self.role.to_string(), self.timeout)?,
                };
                return self.endpoint.insert(endpoint).refresh().await;
            }
            TokenSource::Jwt(settings) => return jwt::sign(settings, &self.user.id),
            TokenSource::Command(words) => {
                let output = tokio::time::timeout(self.timeout, output_of(words, &[], MOST_OUTPUT));
                output
                    .await
                    .map_err(|_| TokenError::TooSlow)?
                    .and_then(|text| TokenSource::tidy(&text))
            }
            local => local.read().transpose().map(Option::unwrap_or_default),
        };
        Ok(Grant { token: token.map_err(TokenError::Source)?, lifetime: None })
    }
}
