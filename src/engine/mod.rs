//! Runs cases against a GMS, gives verdicts and cleans up. It knows no subclause.
//!
//! A [`TestSystem`] holds what a run shares, and [`TestSystem::run`] is the one way to a verdict. Each
//! try of a case is a `Trial`. Its `steps` send requests, and enter the outcomes of the `checks` in a
//! record, from which `standing` decides the verdict.

mod attempt;
mod blame;
mod claims;
mod cleanup;
mod confirming;
mod context;
mod courier;
mod detours;
mod filter;
mod gaps;
mod globals;
mod groups;
mod journals;
mod key_notes;
mod narrowing;
mod plan;
mod planned;
mod pool;
mod procedures;
mod reason;
mod recorded;
mod routes;
mod run;
mod scouting;
mod second_tries;
mod standing;
mod steps;
mod stock;
mod suggestions;
mod summary;
mod test_system;
mod trial;
mod tries;
mod witness;

pub use claims::offers;
pub use cleanup::{Journal, Testimony};
pub use filter::{catalogue_for, select};
pub use gaps::{among as gaps_among, must_be_checked};
pub use planned::PlannedCase;
pub use recorded::{Recorded, RecordedDoubt};
pub use suggestions::Suggestion;
pub use summary::Run;
pub use test_system::{Interruption, Options, Target, TestSystem};
pub use tries::{Progress, Schedule};
