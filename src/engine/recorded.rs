//! Gives the verdict on exchanges that the suite has not sent, such as those of a capture.

use std::collections::BTreeSet;

use super::reason::Reason;
use super::standing::{Circumstances, Doubt, Halt, Record};
use crate::checks::Ground;
use crate::results::{CaseResult, Condition, Doubted, Finding, Purpose};

/// The checks that were made. No request is under test, so none needs a control.
#[derive(Default)]
pub struct Recorded {
    record: Record,
    doubt: Option<Doubt>,
}

/// A condition that does not hold.
pub struct RecordedDoubt {
    pub condition: Condition,
    pub exchange: Option<usize>,
    pub words: String,
}

impl Recorded {
    pub fn add(&mut self, requirement: &str, breach: Option<(Finding, Ground)>) {
        if let Err(doubt) = self.record.add_check(requirement, breach) {
            self.doubt.get_or_insert(doubt);
        }
    }

    /// The first doubt counts.
    pub fn doubt(&mut self, RecordedDoubt { condition, exchange, words }: RecordedDoubt) {
        let doubt = Doubt::new(condition, Reason::Recording(words));
        self.doubt.get_or_insert(Doubt { exchange, ..doubt });
    }

    /// The result has no exchanges yet.
    pub fn into_case(self, id: String, clause: String, purpose: Purpose) -> CaseResult {
        let decision = self.record.decide(Circumstances {
            ending: self.doubt.map_or(Ok(()), |doubt| Err(Halt::from(doubt))),
            no_route: None,
            exchanges: Vec::new(),
            hindsight: None,
            gateway_errs: false,
            had_outage: false,
            takes_placeholders: false,
            is_own_case: false,
        });
        CaseResult {
            id,
            clause,
            purpose,
            verdict: decision.verdict,
            own: false,
            reason: decision.reason.map(|reason| reason.to_string()),
            doubt: decision.doubt.map(|doubt| Doubted {
                condition: doubt.condition,
                exchange: doubt.exchange,
                network: false,
                lack: None,
            }),
            stopped: false,
            first_try: None,
            forms: Default::default(),
            duration_ms: 0,
            covers: BTreeSet::new(),
            checked: decision.checked,
            not_arisen: BTreeSet::new(),
            findings: decision.findings,
            exchanges: Vec::new(),
            left_behind: Vec::new(),
            rounds: Vec::new(),
        }
    }
}
