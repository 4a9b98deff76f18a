//! The reports, through the binary. Most tests start from a stored sample and change it.

mod console;
mod curl;
mod diff;
mod files;
mod filing;
mod harmless;
mod junit;
mod known;
mod matrix;
mod support;
mod tokens;
