//! Logs a user in by the authorization code flow with PKCE (TS 33.180 B.4.2), and stores the
//! refresh token.

use std::path::{Path, PathBuf};

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use sha2::{Digest, Sha256};
use tokio::sync::mpsc;
use url::Url;

use super::discovery::discover;
use super::oauth::{Proof, TokenEndpoint};
use super::redirect::{self, NoWayBack, Outcome};
use super::scopes::{self, OFFLINE_ACCESS};
use super::server::IdentityServer;
use super::{jwt, refresh_token};
use crate::crypto::random;
use crate::input::did_you_mean;
use crate::profile::{HttpUrl, OAuth, Profile, TokenSource};
use crate::protocol::identity;
use crate::transport::server::Server;

/// Port 0 stands for a free one.
const USUAL_REDIRECT: &str = "http://127.0.0.1:0/callback";

#[derive(Debug)]
pub enum LoginError {
    Profile(String),
    Failed(String),
}

/// A login that waits for the user.
pub struct Login<'a> {
    profile: &'a Profile,
    /// The user's key in the profile.
    user: &'a str,
    pub id: &'a str,
    /// The page for the user's browser.
    pub url: Url,
    pub redirect_uri: String,
    pub file: PathBuf,
    state: String,
    verifier: String,
    endpoint: TokenEndpoint,
    /// Where the browser comes back, or why it cannot.
    server: Result<Server, NoWayBack>,
    outcomes: mpsc::Receiver<Outcome>,
}

impl<'a> Login<'a> {
    pub async fn begin(profile: &'a Profile, name: &str) -> Result<Self, LoginError> {
        let (user, id, settings, file) = settings_of(profile, name)?;
        let key = format!("users.{user}.token.oauth");
        let endpoint = TokenEndpoint::new(settings, user, profile.timeout.0)
            .map_err(|error| LoginError::Profile(error.to_string()))?;
        let (mut url, supported) = find_page(settings, &endpoint.server, &key).await?;
        // The identity server compares the text, so it stays as it was written.
        let mut redirect_uri =
            settings.redirect_uri.as_deref().unwrap_or(USUAL_REDIRECT).trim().to_owned();
        let mut parsed = Url::parse(&redirect_uri).map_err(|error| {
            LoginError::Profile(format!("{key}.redirect_uri is no URI ({error}); write it as in http://127.0.0.1:8400/callback"))
        })?;
        let listener = match redirect::bind(&parsed).await {
            Some(bound) => {
                bound.map_err(|error| NoWayBack::CannotListen(redirect_uri.clone(), error))
            }
            None => Err(NoWayBack::Elsewhere(redirect_uri.clone())),
        };
        if let (Some(0), Ok(Ok(address))) =
            (parsed.port(), listener.as_ref().map(|socket| socket.local_addr()))
        {
            let _ = parsed.set_port(Some(address.port()));
            redirect_uri = parsed.into();
        }

        // RFC 7636 4.1 and 4.2.
        let verifier = URL_SAFE_NO_PAD.encode(random::bytes::<32>());
        let challenge = URL_SAFE_NO_PAD.encode(Sha256::digest(&verifier));
        let state = URL_SAFE_NO_PAD.encode(random::bytes::<16>());
        let scopes = scopes::for_login(settings, &supported);
        // The browser may still be logged in as the profile's previous user. Offline access needs
        // consent (OpenID Connect Core 1.0, 11).
        let prompt = if scopes.contains(&OFFLINE_ACCESS) { "login consent" } else { "login" };
        url.query_pairs_mut().extend_pairs([
            ("response_type", "code"),
            ("client_id", &settings.client_id),
            ("state", &state),
            ("code_challenge", &challenge),
            ("code_challenge_method", "S256"),
            ("scope", &scopes.join(" ")),
            ("redirect_uri", &redirect_uri),
            ("acr_values", settings.acr_values.as_deref().unwrap_or("3gpp:acr:password")),
            ("prompt", prompt),
        ]);
        let (sender, outcomes) = mpsc::channel(1);
        let server = listener.map(|listener| redirect::listen(listener, state.clone(), sender));
        let file = file.to_owned();
        Ok(Self {
            profile,
            user,
            id,
            url,
            redirect_uri,
            file,
            state,
            verifier,
            endpoint,
            server,
            outcomes,
        })
    }

    /// Why the user must paste the URL that the browser ends at, if that is so.
    pub fn needs_pasting(&self) -> Option<&NoWayBack> {
        self.server.as_ref().err()
    }

    /// Waits for the browser. There is nothing if it cannot come back.
    pub async fn redirected(&mut self) -> Option<Outcome> {
        self.outcomes.recv().await
    }

    /// There is nothing if the URL does not belong to this login.
    pub fn pasted(&self, url: &str) -> Option<Outcome> {
        redirect::outcome_in(url, &self.state)
    }

    /// Exchanges the code, and stores the refresh token. Returns the MC service ID that the access
    /// token names, if that is not the user's.
    pub async fn finish(&mut self, code: &str) -> Result<Option<String>, LoginError> {
        let fail = LoginError::Failed;
        let proof =
            Proof::Code { code, verifier: &self.verifier, redirect_uri: &self.redirect_uri };
        let _lock = self.endpoint.lock_file().await.map_err(|error| fail(error.to_string()))?;
        let (answer, _under_way) =
            self.endpoint.exchange(&proof).await.map_err(|refusal| fail(refusal.to_string()))?;
        let claims = jwt::claims(&answer.access_token).unwrap_or_default();
        let stranger = claims["mcptt_id"].as_str().filter(|named| !identity::same(named, self.id));
        let mut users = self.profile.users.all();
        if let Some((other, _)) =
            users.find(|entry| stranger.is_some_and(|named| identity::same(named, &entry.1.id)))
        {
            return Err(fail(format!(
                "that was the login of users.{other}, so nothing is stored; log in as {}, in a private window if need be",
                self.id
            )));
        }
        let token = answer.refresh_token.ok_or_else(|| {
            fail(format!(
                "the identity server gave no refresh token; allow them for this client, or add offline_access to users.{}.token.oauth.scope",
                self.user
            ))
        })?;
        refresh_token::store(&self.file, &token)
            .map_err(|error| fail(format!("cannot write {}: {error}", self.file.display())))?;
        Ok(stranger.map(str::to_owned))
    }
}

/// A user's key, ID, settings and file.
fn settings_of<'a>(
    profile: &'a Profile,
    name: &str,
) -> Result<(&'a str, &'a str, &'a OAuth, &'a Path), LoginError> {
    let found =
        profile.users.all().find(|(key, user)| key.eq_ignore_ascii_case(name) || *user.id == *name);
    let (key, user) = found.ok_or_else(|| {
        let keys: Vec<_> = profile.users.all().map(|entry| entry.0).collect();
        LoginError::Profile(format!(
            "the profile has no user `{name}`, only {}{}",
            keys.join(", "),
            did_you_mean(name, keys.clone())
        ))
    })?;
    match &user.token.0 {
        TokenSource::Oauth(settings) if let Some(file) = &settings.refresh_token_file => {
            Ok((key, &user.id, settings, file))
        }
        _ => Err(LoginError::Profile(format!(
            "users.{key}.token has no place for a refresh token; write it as in \
             {{ oauth: {{ token_url: \"https://idms.example.com/token\", client_id: lab, refresh_token_file: {key}.refresh }} }}"
        ))),
    }
}

/// The page for logging in, and the scopes that its server says it knows.
async fn find_page(
    settings: &OAuth,
    server: &IdentityServer,
    key: &str,
) -> Result<(Url, Vec<String>), LoginError> {
    let token_url = &settings.token_url.0;
    match &settings.authorize_url {
        // The configuration at the token endpoint does not speak for another server.
        Some(HttpUrl(page)) if page.origin() != token_url.origin() => {
            Ok((page.clone(), Vec::new()))
        }
        Some(HttpUrl(page)) => {
            let found = discover(server, token_url).await.ok().flatten();
            Ok((page.clone(), found.map(|found| found.scopes).unwrap_or_default()))
        }
        None => match discover(server, token_url).await {
            Ok(Some(found)) => Ok((found.authorize_url, found.scopes)),
            Ok(None) => Err(LoginError::Profile(format!(
                "found no OpenID configuration above {}; give the page for logging in as {key}.authorize_url",
                settings.token_url
            ))),
            Err(cause) => {
                Err(LoginError::Failed(format!("cannot read the OpenID configuration: {cause}")))
            }
        },
    }
}
