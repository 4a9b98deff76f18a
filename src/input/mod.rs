//! Reads the files that users write, and says where they are wrong.

mod discretion;
mod error;
mod hints;
mod limits;
mod nesting;
mod program;
mod scalar;
mod text;
mod tree;
mod yaml;

pub use error::InputError;
pub use hints::did_you_mean;
pub use limits::{Size, TooLarge};
pub use program::{output_for, output_of};
pub use scalar::{OneOrMany, Period, Short, ShortOr, Text, is_default};
pub use text::{declaring_utf_8, read_text};
pub use yaml::{Document, KeyPath, Source};
