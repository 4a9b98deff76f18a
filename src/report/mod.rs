//! Turns results into reports, in two layers: `derived` works out what there is to say, and
//! `formats` has one writer for each way of saying it.

mod baseline;
mod derived;
mod files;
mod formats;
mod known;
mod migration;
mod stored;
mod text;

use crate::whole_file;

pub use baseline::Baseline;
pub use derived::job::exit_code;
pub use files::{
    RESULTS, clear, clear_but_results, is_in, read, read_checked, results_at, shows_result,
    views_of, write_all,
};
pub use formats::console::{self, Detail};
pub use formats::diff::Diff;
pub use formats::exchanges::in_full;
pub use formats::har;
pub use formats::json::write as write_json;
pub use formats::matrix::Matrix;
pub use known::{EntryPer, KnownFailures};
pub use migration::chosen_by_earlier_release;
pub use stored::parse_checked;
pub use text::{counted, line, listed, redacted_line};
