//! A GMS as it is deployed: behind front ends, with the credentials that sites hand out.

mod caches;
mod certificates;
mod codings;
mod connections;
mod cookies;
mod doctor;
pub mod front_end;
mod gateways;
mod headers;
mod limits;
mod oauth;
mod odd_encodings;
mod own_tokens;
mod proxies;
mod secrets;
