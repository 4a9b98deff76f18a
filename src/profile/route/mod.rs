//! How connections are made: addresses, proxies, TLS and header fields.

mod headers;
mod proxy;
mod secret;
mod tls;
mod way;

pub use headers::Headers;
pub use proxy::ProxyUrl;
pub use secret::{Credential, Secret, variable};
pub use tls::{ClientTls, HttpVersion, ServerTls};
pub use way::Route;
