//! The flags of a nightly job and of an engineer's day.

mod again;
#[cfg(unix)]
mod files;
mod known;
mod selection;

/// It fails with `--fault list-kept`.
const LIST: &str = "excluding-members/plain/owner";
/// It fails with `--fault mark-not-removed`.
const UNMARK: &str = "unmark/accepted";
