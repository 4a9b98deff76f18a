//! What one check has found.

use std::fmt;

use crate::results::{Documents, Finding, Severity, Symptom};

#[derive(Debug)]
pub enum Outcome {
    Held,
    Broken(Mismatch),
    /// The check cannot see what it is about, such as for lack of a readable payload.
    Moot,
    /// The GMS lawfully did not do what the check is about, such as sending patches.
    NotArisen,
}

/// How a message differs from what a check expects. `expected` and `found` are only for people.
#[derive(Clone, Debug)]
pub struct Mismatch {
    pub expected: String,
    pub found: String,
    pub symptom: Symptom,
    pub documents: Option<Box<Documents>>,
    pub ground: Ground,
}

/// What a finding rests on. This decides whether it needs a control, and what can excuse it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ground {
    /// Something is there that must not be, or is wrong. This needs no control.
    Seen,
    /// A group that had to stay as it was has changed. Later requests then meet an unknown state.
    Changed,
    /// A request that had to succeed was refused.
    WronglyRefused,
    /// A refusal has the wrong status or form.
    FormOfRefusal,
    /// A request to a partner did not come.
    NeverCame,
}

impl From<Option<Mismatch>> for Outcome {
    fn from(mismatch: Option<Mismatch>) -> Self {
        mismatch.map_or(Self::Held, Self::Broken)
    }
}

impl Mismatch {
    pub fn new(expected: impl Into<String>, found: impl Into<String>, symptom: Symptom) -> Self {
        let (expected, found) = (expected.into(), found.into());
        Self { expected, found, symptom, documents: None, ground: Ground::Seen }
    }

    pub fn missing(expected: impl Into<String>) -> Self {
        Self::new(expected, "none", Symptom::Missing)
    }

    /// The GMS sent `value` in place of what was expected.
    pub fn value(expected: impl Into<String>, value: impl Into<String>) -> Self {
        let value = value.into();
        let symptom = Symptom::of_value(&value);
        Self::new(expected, value, symptom)
    }

    pub fn resting_on(self, ground: Ground) -> Self {
        Self { ground, ..self }
    }

    /// `party` is the GMS that has broken the requirement, and `exchange` the one that shows it.
    pub fn into_finding(
        self,
        requirement: &str,
        severity: Severity,
        party: &str,
        exchange: Option<usize>,
    ) -> (Finding, Ground) {
        let finding = Finding {
            requirement: requirement.to_owned(),
            severity,
            party: party.to_owned(),
            expected: self.expected,
            found: self.found,
            symptom: self.symptom,
            exchange,
            documents: self.documents.map(|documents| *documents),
            form: None,
            hop: None,
            problem: None,
        };
        (finding, self.ground)
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "expected {}, found {}", self.expected, self.found)
    }
}
