//! The way to a user's identity server.

use std::time::Duration;

use super::answer::{Refusal, RefusalKind};
use super::error::TokenError;
use crate::profile::{OAuth, Route};
use crate::protocol::head_style::HeadStyle;
use crate::results::{Failure, Response, Secrets, Sign};
use crate::transport::{NoAnswer, RoutedClient};

#[derive(Debug)]
pub struct IdentityServer {
    pub http: RoutedClient,
    pub timeout: Duration,
    route: Route,
    /// The key of its settings in the profile.
    key: String,
}

impl IdentityServer {
    /// `user` is the user's key in the profile.
    pub fn new(settings: &OAuth, user: &str, timeout: Duration) -> Result<Self, TokenError> {
        let route = settings.route();
        let http = route.client(route.keeps_alive(), HeadStyle::Usual);
        let http = http.map_err(|(_, cause)| TokenError::Source(cause))?;
        Ok(Self { http, timeout, route, key: format!("users.{user}.token.oauth") })
    }

    /// Sends a request once. The error says why it did not come to the server, and what to change.
    pub async fn send(&self, request: reqwest::RequestBuilder) -> Result<Response, Refusal> {
        let answer = tokio::time::timeout(self.timeout, self.http.exchange(request)).await;
        let answer = answer.unwrap_or(Err(NoAnswer::after(self.timeout)));
        let response = Response::of_http(&answer.map_err(|cause| self.refusal(cause))?);
        Secrets::of_process().add_from(&response.message);
        if Sign::of_http(&response) == Some(Sign::WantsCredentials) {
            let text = format!("status {}", response.status);
            return Err(self.refusal(NoAnswer::new(Failure::ProxyWantsCredentials, text)));
        }
        Ok(response)
    }

    fn refusal(&self, NoAnswer { failure, text, wait }: NoAnswer) -> Refusal {
        let kind = match failure {
            Failure::TimedOut => RefusalKind::TimedOut,
            _ if failure.may_pass() => RefusalKind::Passing(wait.and_then(|wait| wait.asked)),
            _ => RefusalKind::Final,
        };
        let remedy = self.route.remedy_for(failure, &self.key, "token_url");
        Refusal { text: format!("{}: {text}. {remedy}", self.route.xcap_root), kind }
    }
}
