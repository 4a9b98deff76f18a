//! Sends a request again where the answer says that it was not taken: an expired token, a rate
//! limit, a cookie to fetch first, or a connection that was closed.

use super::call::{Call, Sent};
use super::error::SendError;
use super::throttle::{Throttle, Waits};
use super::tokens::Tokens;
use super::wire::{Attempt, Reuse, Wire};
use crate::results::{Exchange, Failure, Role};
use crate::transport::{Wait, retry_after};

#[derive(Debug)]
pub struct Retrier {
    pub wire: Wire,
    pub tokens: Tokens,
    pub throttle: Throttle,
}

/// All attempts at one request.
#[derive(Debug)]
pub struct Attempts {
    /// The one that counts.
    pub last: Attempt,
    expired: Option<Box<Exchange>>,
    pub earlier: Vec<Exchange>,
}

impl Attempts {
    /// Lets later attempts count in place of these.
    pub fn followed_by(mut self, later: Self) -> Self {
        self.earlier.push(self.last.exchange);
        self.earlier.extend(later.earlier);
        Self { last: later.last, expired: later.expired.or(self.expired), earlier: self.earlier }
    }
}

impl From<Attempts> for Sent {
    fn from(Attempts { last, expired, earlier }: Attempts) -> Self {
        Self { exchange: last.exchange, expired, earlier }
    }
}

impl Retrier {
    pub async fn token_of(&self, role: Role) -> Result<Option<String>, SendError> {
        self.tokens.of(role).await.map_err(|cause| SendError::NoToken(role, cause))
    }

    pub async fn send(&self, call: &Call, reuse: Reuse) -> Result<Attempts, SendError> {
        let role = call.role();
        let no_token = |cause| SendError::NoToken(role, cause);
        let (mut expired, mut earlier) = (None, Vec::new());
        let (mut waits, mut was_redirected) = (Waits::default(), false);
        // An attempt that the GMS may have acted on.
        let mut doubtful: Option<Attempt> = None;
        let last = loop {
            self.throttle.end_of_pause().await;
            let token = match self.token_of(role).await {
                // Clean-up must know of what was sent.
                Err(_) if let Some(first) = doubtful.take() => break first,
                token => token?,
            };
            let attempt = self.wire.send(call, token.as_deref(), reuse).await?;
            let response = attempt.exchange.response.as_ref();
            let asked = response.and_then(|answer| retry_after(|name| answer.message.header(name)));
            let is_doubtful = match (attempt.exchange.status(), &token) {
                (Some(401), Some(stale))
                    if expired.is_none()
                        && self.tokens.renewed(role, stale).await.map_err(no_token)?.is_some() =>
                {
                    expired = Some(Box::new(attempt.exchange));
                    continue;
                }
                (Some(status), _) if attempt.exchange.asks_to_wait() => {
                    if call.provoked || !self.throttle.pause(call, status, asked, &mut waits) {
                        break attempt;
                    }
                    status == 503 && asked.is_none()
                }
                (Some(302 | 307), _) if !was_redirected && hands_out_cookie(&attempt) => {
                    was_redirected = true;
                    false
                }
                // Nothing was sent, so no case has provoked this.
                (None, _) if let Some(Wait { status, asked }) = attempt.wait => {
                    if !self.throttle.pause(call, status, asked, &mut waits) {
                        break attempt;
                    }
                    false
                }
                // The next attempt has a new connection, so this happens once.
                (None, _) if met_closed_connection(call, &attempt) => true,
                (Some(_), _) => {
                    self.throttle.note_passed(call);
                    break attempt;
                }
                (None, _) => break attempt,
            };
            match is_doubtful && doubtful.is_none() {
                true => doubtful = Some(attempt),
                false => earlier.push(attempt.exchange),
            }
        };
        let (last, other) = match doubtful {
            Some(first) if !call.second_answer_stands(last.exchange.status()) => {
                (first, Some(last))
            }
            first => (last, first),
        };
        earlier.extend(other.map(|attempt| attempt.exchange));
        Ok(Attempts { last, expired, earlier })
    }
}

/// Whether a front end sends the client back to the same URI, now that it has a cookie.
fn hands_out_cookie(attempt: &Attempt) -> bool {
    let Attempt { exchange, got_cookies, .. } = attempt;
    *got_cookies
        && exchange.location().is_some_and(|target| target.as_str() == exchange.request.uri)
}

/// A change that a case judges is not sent twice, since its partners would see it twice.
fn met_closed_connection(call: &Call, attempt: &Attempt) -> bool {
    let may_repeat = call.is_safe() || !call.is_judged();
    let was_lost = attempt.exchange.failure.is_some_and(Failure::is_lost_connection);
    attempt.was_reused && was_lost && may_repeat && !call.provoked
}
