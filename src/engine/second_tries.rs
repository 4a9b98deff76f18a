//! The budget for the second tries and second readings of a run.

use std::collections::HashSet;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use tokio::sync::OnceCell;

use super::standing::Likeness;
use crate::guarded::Guarded;

/// Second tries end when those in a row that changed nothing have cost this much. One costs 1, or
/// `COST_OF_WAITING` if it took as long as the profile's `timeout`.
const MOST_WASTED: usize = 25;
const COST_OF_WAITING: usize = 8;

/// A GMS whose groups stayed as they were at so many second readings in a row does not lag.
const MOST_STEADY_READINGS: usize = 4;

/// If so many refused set-ups in a row are refused alone too, load is not the cause.
const MOST_REFUSED_ALONE: usize = 4;

#[derive(Debug, Default)]
pub struct SecondTries {
    wasted: AtomicUsize,
    steady_readings: AtomicUsize,
    refused_alone: AtomicUsize,
    /// The breaches that might have been flukes, and have come again.
    pub confirmed: Guarded<HashSet<Likeness>>,
    /// Set once the cases that probe for a SIP route have run.
    pub sip_probed: OnceCell<()>,
}

impl SecondTries {
    pub fn note(&self, was_in_vain: bool, has_waited: bool) {
        match (was_in_vain, has_waited) {
            (true, true) => self.wasted.fetch_add(COST_OF_WAITING, Relaxed),
            (true, false) => self.wasted.fetch_add(1, Relaxed),
            (false, _) => self.wasted.swap(0, Relaxed),
        };
    }

    pub fn may_look_for_lag(&self) -> bool {
        self.steady_readings.load(Relaxed) < MOST_STEADY_READINGS
    }

    pub fn note_lag(&self, lags: bool) {
        match lags {
            true => self.steady_readings.swap(0, Relaxed),
            false => self.steady_readings.fetch_add(1, Relaxed),
        };
    }

    pub fn may_look_for_load(&self) -> bool {
        self.refused_alone.load(Relaxed) < MOST_REFUSED_ALONE
    }

    pub fn note_load(&self, was_the_cause: bool) {
        match was_the_cause {
            true => self.refused_alone.swap(0, Relaxed),
            false => self.refused_alone.fetch_add(1, Relaxed),
        };
    }

    pub fn is_spent(&self) -> bool {
        self.wasted.load(Relaxed) >= MOST_WASTED
    }
}
