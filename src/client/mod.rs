//! Sends requests to a GMS as any party, and records them.

mod advice;
mod caches;
mod call;
mod clock;
mod cookies;
mod endpoint;
mod entity_tags;
mod error;
mod fields;
mod gms;
mod health;
mod own_tokens;
mod probe;
mod retry;
mod throttle;
mod tokens;
mod wire;

pub use advice::Obstacle;
pub use call::{Call, Sent};
pub use clock::Clock;
pub use error::{BadSetting, SendError};
pub use gms::Client;
pub use own_tokens::{ensure_own_tokens, ensure_own_tokens_in};
pub use tokens::{Login, LoginError, end_renewals, expiry_of};

pub use crate::learnt::Way;
