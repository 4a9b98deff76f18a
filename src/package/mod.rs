//! The certification package: one archive with the evidence of a run, and the check of it.

mod archive;
mod check;
mod contents;
mod manifest;
mod pack;
mod signature;

pub use archive::MOST_BYTES;
pub use check::{Checked, check};
pub use contents::Stored;
pub use pack::{PackError, pack};
pub use signature::{SignatureError, Trust};
