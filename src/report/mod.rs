//! Turns results into reports, in two layers: `derived` works out what there is to say, and
//! `formats` has one writer for each way of saying it.

mod baseline;
mod derived;
mod files;
mod formats;
mod known;
mod migration;
mod text;

use crate::whole_file;

pub use baseline::Baseline;
pub use derived::job::exit_code;
pub use files::{clear, clear_but_results, is_in, read, write_all};
pub use formats::console::{self, Detail};
pub use formats::diff::Diff;
pub use formats::matrix::Matrix;
pub use known::{EntryPer, KnownFailures};
pub use text::{line, listed, redacted_line};
