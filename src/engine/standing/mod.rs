//! When a result stands. A pass and a fail both rest on four conditions: the answer is the GMS's
//! own, the premise held, a control of the same kind held, and the check saw something.
//!
//! Steps only enter what happened in a [`Record`], and [`Record::decide`] gives the verdict. So no
//! case can leave a condition out. Nothing here sends a request.

mod decision;
mod doubt;
mod flukes;
mod partners;
mod record;
#[cfg(test)]
mod tests;

pub use decision::{Circumstances, Decision, Hindsight};
pub use doubt::{Doubt, Halt, SecondTry, Suspicion, refuses_kind_as_such};
pub use flukes::{Fluke, Likeness, withhold};
pub use partners::PartnerRound;
pub use record::{Record, Request};
