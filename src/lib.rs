//! A conformance test suite for the Group Management Server of 3GPP TS 24.481.
//!
//! The product is the `gms-conformance` command. This library is only its entry point.

// The futures of a run nest deeper than the compiler follows by default.
#![recursion_limit = "256"]
// All output goes through `terminal`.
#![warn(clippy::print_stdout, clippy::print_stderr)]

mod audit;
mod catalogue;
mod checks;
mod cli;
mod client;
mod crypto;
mod doctor;
mod engine;
mod explore;
mod forms;
mod guarded;
mod harness;
mod input;
mod kms;
mod learnt;
mod observe;
mod package;
mod partner;
mod payload;
mod problems;
mod profile;
mod protocol;
mod reference;
mod report;
mod results;
mod rig;
mod selftest;
mod terminal;
mod transport;
mod version;
mod whole_file;

use std::process::ExitCode;

/// Runs the program with the arguments of this process.
pub fn main() -> ExitCode {
    terminal::finish(cli::main())
}

/// Runs the cases as libtest would, against the GMS of the profile in the environment variable
/// `GMS_PROFILE`, or else against the reference GMS.
pub fn conformance_tests() -> ExitCode {
    terminal::finish(harness::conformance_tests())
}
