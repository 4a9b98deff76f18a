//! The self-contained pages: `report.html`, and the frame that it shares with the matrix.

mod case;
mod diagram;
mod front;
mod lines;
mod pack;
mod pages;
mod report;

pub use pages::Pages;
pub use report::write;
