//! Checks the time that an answer took.

use std::time::Duration;

use super::outcome::Mismatch;
use crate::results::{Exchange, Symptom};

/// Each copy of a request must have had its whole answer within the limit.
pub fn check(limit: Duration, copies: &[Exchange]) -> Option<Mismatch> {
    let expected = format!("an answer within {}", humantime::format_duration(limit));
    if copies.iter().any(|copy| copy.response.is_none()) {
        return Some(Mismatch::missing(expected));
    }
    let slowest = copies.iter().map(|copy| Duration::from_micros(copy.duration_us)).max()?;
    (slowest > limit)
        .then(|| Mismatch::new(expected, format!("one after {slowest:.1?}"), Symptom::Late))
}
