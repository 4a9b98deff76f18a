//! The description of a GMS under test.

mod capability;
mod check;
mod description;
mod group_fixture;
mod kms;
mod limits;
mod load;
mod pattern;
mod provisioning;
mod report;
mod route;
mod sender;
mod shown;
mod signing;
mod sip;
mod token;
mod values;
mod variables;

pub use capability::Capability;
pub use description::{LATEST_RELEASE, PooledGroup, Profile, User};
pub use kms::Keys;
pub use limits::{Limit, Limits};
pub use pattern::{Pattern, fresh_token};
pub use report::Particulars;
pub use route::{HttpVersion, Route};
pub use sender::Sender;
pub use sip::{GmsSip, KeySource};
pub use token::{ClientAuth, Jwt, OAuth, TokenSource};
pub use values::{Address, HttpUrl};
