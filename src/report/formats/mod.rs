//! One writer for each format.

pub mod case_text;
pub mod console;
pub mod diff;
pub mod exchanges;
pub mod har;
pub mod html;
pub mod json;
pub mod junit;
mod layout;
pub mod markdown;
pub mod matrix;
