//! The HTTP client that all others are built from.

use std::time::Duration;

use bytes::Bytes;

use super::body::{BodyError, read_response};
use super::failure::NoAnswer;
use crate::protocol::limits;
use crate::results::Failure;

/// Shorter than servers' usual idle limits, so that no request meets a closing connection.
pub(super) const LONGEST_IDLE: Duration = Duration::from_secs(1);

/// A `reqwest` client that does only what it is told: no redirects, no retries, and no proxy from
/// the environment.
///
/// reqwest's own policy is kept for one thing: a request that an HTTP/2 server declares unprocessed
/// (RFC 9113 8.7) moves to a new connection. nginx ends each one so after 1000 requests.
pub fn plain_client() -> reqwest::ClientBuilder {
    reqwest::Client::builder()
        .redirect(reqwest::redirect::Policy::none())
        .no_proxy()
        // A user agent must unfold a header field (RFC 9112 5.2).
        .http1_allow_obsolete_multiline_headers_in_responses(true)
        .http1_max_headers(limits::HTTP_FIELDS)
        .pool_idle_timeout(LONGEST_IDLE)
}

/// Sends a request, and reads the whole answer.
pub async fn exchange(request: reqwest::RequestBuilder) -> Result<http::Response<Bytes>, NoAnswer> {
    read_answer(request.send().await?).await
}

pub(super) async fn read_answer(
    response: reqwest::Response,
) -> Result<http::Response<Bytes>, NoAnswer> {
    read_response(response).await.map_err(|error| {
        let is_cut = matches!(error, BodyError::Broken(_));
        let failure = if is_cut { Failure::BrokenOff } else { Failure::Unreadable };
        NoAnswer::new(failure, error.to_string())
    })
}
