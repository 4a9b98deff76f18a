//! Gets each user's bearer token.

mod answer;
mod discovery;
mod error;
mod grant;
mod jwt;
mod login;
mod oauth;
mod owners;
mod redirect;
mod refresh_token;
mod renewal;
mod rotation;
mod scopes;
mod server;

pub use error::TokenError;
pub use jwt::expiry_of;
pub use login::{Login, LoginError};
pub use renewal::Tokens;
pub use rotation::end_renewals;
