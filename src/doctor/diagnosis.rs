//! The outcome of each of doctor's checks, told as soon as it is known.

use std::sync::Arc;

use tokio_util::sync::CancellationToken;

use crate::client::Obstacle;
use crate::report::redacted_line;
use crate::results::Secrets;

pub struct Diagnosis {
    pub subject: String,
    /// What was seen, or what is wrong.
    pub outcome: Result<String, Obstacle>,
}

pub struct Diagnoses<'a> {
    tell: &'a mut dyn FnMut(Diagnosis),
    secrets: Arc<Secrets>,
    stop: CancellationToken,
    pub are_all_good: bool,
}

impl<'a> Diagnoses<'a> {
    pub fn new(
        tell: &'a mut dyn FnMut(Diagnosis),
        secrets: Arc<Secrets>,
        stop: CancellationToken,
    ) -> Self {
        Self { tell, secrets, stop, are_all_good: true }
    }

    /// Returns whether the outcome is good. A check that a signal has cut short says nothing.
    pub fn note(&mut self, subject: impl Into<String>, outcome: Result<String, Obstacle>) -> bool {
        !self.stop.is_cancelled() && self.tell(subject, outcome)
    }

    /// The same, also after a signal.
    pub fn tell(&mut self, subject: impl Into<String>, outcome: Result<String, Obstacle>) -> bool {
        let shown = |text: &str| redacted_line(text, &self.secrets);
        let outcome = outcome
            .map(|seen| shown(&seen))
            .map_err(|obstacle| Obstacle::new(shown(&obstacle.symptom), shown(&obstacle.remedy)));
        let is_good = outcome.is_ok();
        self.are_all_good &= is_good;
        (self.tell)(Diagnosis { subject: subject.into(), outcome });
        is_good
    }
}
