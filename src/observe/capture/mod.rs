//! Reads a capture through tshark, and keeps only the messages about groups and their keys.
//!
//! tshark puts TCP, TLS and the header compression of HTTP/2 together. This folder pairs requests
//! with responses, and notes where the capture is blind.

mod connection;
mod drops;
mod http;
mod pdml;
mod reader;
mod sip;
mod traffic;
mod tshark;

pub use traffic::{Answer, Blindness, Dialog, Hop, Moment, Traffic, Transaction};
pub use tshark::{CaptureError, read};
