//! The checks of a case, as pure functions of recorded messages and named values.
//!
//! Nothing here sends, waits or keeps state. So the same checks can judge a live GMS or a recording.

mod compare;
mod conceals;
mod content;
pub mod dialogs;
mod following;
mod judge;
mod keys;
mod names;
mod nodes;
pub mod notifies;
mod outcome;
pub mod partners;
mod payloads;
pub mod references;
mod routes;
mod scope;
mod seen;
mod sip;
mod speed;
pub mod state;
pub mod statuses;
mod target;
#[cfg(test)]
mod tests;
mod tree;
mod unjudgeable;
mod updates;
mod values;

pub use content::captured;
pub use following::{LocalCopy, Update, Version, reported_etag};
pub use judge::judge;
pub use names::{NamedGroup, Names};
pub use outcome::{Ground, Mismatch, Outcome};
pub use scope::Scope;
pub use seen::{Delivery, Seen, SipSeen};
pub use sip::{body_part, original_uri};
pub use unjudgeable::Unjudgeable;
