//! Leaves the GMS as it was: keeps a journal of what a run may have made, and removes it.

pub mod brake;
mod cleaner;
mod history;
mod journal;
mod journal_file;
mod left;
mod leftover;
mod leftovers;
mod reading;
mod removal;
mod search;
mod witness;

pub use cleaner::Cleaner;
pub use journal::Journal;
pub use left::Left;
pub use leftover::{Leftover, Presence};
pub use leftovers::{Leftovers, WriteUnderWay};
pub use reading::{group_in, marks_in, shows_group, tells_nothing};
pub use witness::Testimony;
