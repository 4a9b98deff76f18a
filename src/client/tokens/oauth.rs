//! Asks a token endpoint for tokens (RFC 6749 4.1.3 and 6), and bears with its lapses.

use std::fs::File;
use std::time::Duration;

use http::Method;
use http::header::ACCEPT;
use url::form_urlencoded::byte_serialize;

use super::answer::{self, Issued, Refusal, RefusalKind};
use super::error::TokenError;
use super::grant::Grant;
use super::rotation::{self, UnderWay};
use super::server::IdentityServer;
use super::{refresh_token, scopes};
use crate::profile::{ClientAuth, OAuth, TokenSource};
use crate::results::Secrets;
use crate::transport::LONGEST_WAIT;

/// The pause before each further try, where the endpoint names none.
const PAUSES_MS: [u64; 4] = [100, 400, 1000, 2500];

const SECRET_FIELDS: [&str; 3] = ["refresh_token", "code", "code_verifier"];

/// What is shown in exchange for tokens.
pub enum Proof<'a> {
    RefreshToken { token: &'a str, scope: Option<&'a str> },
    Code { code: &'a str, verifier: &'a str, redirect_uri: &'a str },
}

#[derive(Debug)]
pub struct TokenEndpoint {
    settings: OAuth,
    pub server: IdentityServer,
    /// The user's key in the profile.
    user: String,
    /// The scopes that a refresh names. Without any, it gets all that were granted (RFC 6749 6).
    scope: Option<String>,
}

impl TokenEndpoint {
    pub fn new(settings: &OAuth, user: &str, timeout: Duration) -> Result<Self, TokenError> {
        let server = IdentityServer::new(settings, user, timeout)?;
        Ok(Self { settings: settings.clone(), server, user: user.to_owned(), scope: None })
    }

    /// A new refresh token from the server replaces the old one.
    pub async fn refresh(&mut self) -> Result<Grant, TokenError> {
        let mut answer = self.spend(self.scope.clone()).await;
        let other_scope = match &answer {
            _ if self.scope.is_some() => None,
            Ok(issued) => {
                issued.scope.as_ref().and_then(|granted| scopes::narrowed(&self.settings, granted))
            }
            // Some servers want to be told the scopes.
            Err(TokenError::Refused(Refusal { kind: RefusalKind::Client, .. })) => {
                self.settings.scope.as_deref().map(str::to_owned)
            }
            Err(_) => None,
        };
        if other_scope.is_some()
            && let Ok(issued) = self.spend(other_scope.clone()).await
        {
            (answer, self.scope) = (Ok(issued), other_scope);
        }
        let answer = answer?;
        let token = TokenSource::tidy(&answer.access_token).map_err(|cause| {
            TokenError::Unusable { url: self.settings.token_url.to_string(), cause }
        })?;
        Ok(Grant { token, lifetime: answer.lifetime })
    }

    /// Exchanges the current refresh token, and stores its successor.
    async fn spend(&mut self, scope: Option<String>) -> Result<Issued, TokenError> {
        let (has_file, user) = (self.settings.refresh_token_file.is_some(), self.user.clone());
        let void = |cause| match has_file {
            true => TokenError::NeedsLogin { user: user.clone(), cause: Box::new(cause) },
            false => TokenError::NeedsRefreshToken(Box::new(cause)),
        };
        let _lock = self.lock_file().await?;
        let current = refresh_token::current(&self.settings).map_err(void)?;
        let answer =
            self.exchange(&Proof::RefreshToken { token: &current, scope: scope.as_deref() }).await;
        let (answer, _under_way) = answer.map_err(|refusal| match refusal.kind {
            RefusalKind::Grant => void(TokenError::Refused(refusal)),
            _ => TokenError::Refused(refusal),
        })?;
        if let Some(successor) = &answer.refresh_token {
            refresh_token::replace(&self.settings, successor);
        }
        Ok(answer)
    }

    /// Waits for as long as another process may need for all its tries.
    pub async fn lock_file(&self) -> Result<Option<File>, TokenError> {
        let Some(path) = &self.settings.refresh_token_file else { return Ok(None) };
        rotation::lock(path, LONGEST_WAIT + self.server.timeout * (PAUSES_MS.len() as u32 + 2))
            .await
    }

    /// Tries again after a failure that may pass, for a bounded time.
    pub async fn exchange(&mut self, proof: &Proof<'_>) -> Result<(Issued, UnderWay), Refusal> {
        let mut pauses = PAUSES_MS.into_iter().map(Duration::from_millis);
        let (mut waited, mut has_timed_out) = (Duration::ZERO, false);
        loop {
            let refusal = match self.ask_either_way(proof).await {
                Ok(answer) => return Ok(answer),
                Err(refusal) => refusal,
            };
            let pause = match refusal.kind {
                RefusalKind::Passing(asked) => {
                    pauses.next().map(|pause| asked.unwrap_or_default().max(pause))
                }
                RefusalKind::TimedOut if !std::mem::replace(&mut has_timed_out, true) => {
                    pauses.next()
                }
                _ => None,
            };
            let Some(pause) = pause.filter(|pause| waited + *pause <= LONGEST_WAIT) else {
                return Err(refusal);
            };
            waited += pause;
            tokio::time::sleep(pause).await;
        }
    }

    /// Unless the profile says where the client's secret goes, both places are tried once.
    async fn ask_either_way(&mut self, proof: &Proof<'_>) -> Result<(Issued, UnderWay), Refusal> {
        let is_open = self.settings.client_secret.is_some() && self.settings.client_auth.is_none();
        match self.ask(proof, self.settings.client_auth.unwrap_or(ClientAuth::Basic)).await {
            Err(first) if is_open && first.kind == RefusalKind::Client => {
                match self.ask(proof, ClientAuth::Post).await {
                    Err(second) if second.kind == RefusalKind::Client => Err(first),
                    second => {
                        second.inspect(|_| self.settings.client_auth = Some(ClientAuth::Post))
                    }
                }
            }
            first => first,
        }
    }

    async fn ask(
        &self,
        proof: &Proof<'_>,
        auth: ClientAuth,
    ) -> Result<(Issued, UnderWay), Refusal> {
        let OAuth { client_id, client_secret, token_url, .. } = &self.settings;
        let mut form = match *proof {
            Proof::RefreshToken { token, scope } => {
                let mut form = vec![("grant_type", "refresh_token"), ("refresh_token", token)];
                form.extend(scope.map(|scope| ("scope", scope)));
                form
            }
            Proof::Code { code, verifier, redirect_uri } => vec![
                ("grant_type", "authorization_code"),
                ("code", code),
                ("code_verifier", verifier),
                ("redirect_uri", redirect_uri),
            ],
        };
        for (_, proof) in form.iter().filter(|(name, _)| SECRET_FIELDS.contains(name)) {
            Secrets::of_process().add(proof);
        }
        let mut request = self
            .server
            .http
            .request(Method::POST, token_url.0.clone())
            .header(ACCEPT, "application/json");
        match client_secret.as_deref() {
            Some(secret) if auth == ClientAuth::Basic => {
                // RFC 6749 2.3.1 encodes both parts first, unlike other uses of Basic.
                let encoded = |text: &str| byte_serialize(text.as_bytes()).collect::<String>();
                let (user, password) = (encoded(client_id), encoded(secret));
                Secrets::of_process().add_basic(&user, &password);
                request = request.basic_auth(user, Some(password));
                if matches!(proof, Proof::Code { .. }) {
                    // TS 33.180 B.4.2.4 wants the ID in the body too.
                    form.push(("client_id", client_id));
                }
            }
            secret => {
                form.push(("client_id", client_id));
                form.extend(secret.map(|secret| ("client_secret", secret)));
            }
        }
        let under_way = UnderWay::begin().await;
        Ok((answer::read(token_url, self.server.send(request.form(&form)).await?)?, under_way))
    }
}
