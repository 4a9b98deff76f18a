//! Sockets, HTTP, SIP and TLS, for the client, the mock partners and the reference GMS.

mod body;
mod client;
mod failure;
mod folding;
mod hops;
pub mod interim;
mod retry_after;
mod routed;
pub mod server;
pub mod sip;
pub mod tls;
mod tunnel;

pub use body::read_response;
pub use client::{exchange, plain_client};
pub use failure::{NoAnswer, Wait, cause_of};
pub use hops::end_to_end;
pub use retry_after::{LONGEST_WAIT, retry_after};
pub use routed::{RouteSettings, RoutedClient};
