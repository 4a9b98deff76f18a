//! The kind of thing that a check found. Two findings with one symptom may have one cause.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", rename_all_fields = "snake_case")]
pub enum Symptom {
    /// The answer has this wrong status. `lacks_success` says that it had to be a 2xx.
    Status {
        status: Option<u16>,
        lacks_success: bool,
    },
    /// This wrong value came, with `#` for each part that differs from case to case.
    Value(String),
    /// This wrong number of things came.
    Count(usize),
    Missing,
    /// Something is there that must not be.
    Surplus,
    /// Something happened before its time.
    Early,
    /// An answer took longer than its case allows.
    Late,
    /// A group was read back wrong, and had changed by itself a moment later.
    Lagging,
    OtherNamespace,
    /// An element is under the wrong parent.
    Misplaced,
    Unreadable,
    /// A body breaks its schema, or a patch cannot be applied.
    Invalid,
    OtherHost,
    OtherRoot,
    OtherDocument,
    OtherNode,
    /// A flaw that only its own check can see, such as a wrong signature. It is like no other.
    Flawed,
    /// Stored results of earlier releases have no symptoms until they are migrated.
    #[default]
    Unrecorded,
}

/// What a check wanted and found, without what differs from case to case. It is only ever compared.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Lack {
    symptom: Symptom,
    wanted: String,
}

impl Lack {
    pub fn of(symptom: &Symptom, expected: &str) -> Self {
        Self { symptom: symptom.clone(), wanted: masked(expected, &['@', '`']) }
    }

    /// The same symptom, whatever was wanted.
    pub fn of_anything(&self) -> Self {
        Self::of(&self.symptom, "")
    }
}

/// Leaves out each word that holds one of these marks, or a random token.
fn masked(text: &str, marks: &[char]) -> String {
    let is_id = |word: &str| {
        word.contains(marks)
            || word.len() > 8 && word.contains(|letter: char| letter.is_ascii_digit())
    };
    let mut words: Vec<_> =
        text.split(' ').map(|word| if is_id(word) { "#" } else { word }).collect();
    words.dedup();
    words.join(" ")
}

impl Symptom {
    /// Its name in `results.json`, without its value.
    pub fn kind(&self) -> String {
        match serde_json::to_value(self).unwrap_or_default() {
            serde_json::Value::Object(tagged) => tagged.into_iter().map(|(name, _)| name).collect(),
            name => name.as_str().unwrap_or_default().to_owned(),
        }
    }

    /// Leaves out each word that holds a URI, the name of an element, or a random token.
    pub fn of_value(value: &str) -> Self {
        Self::Value(masked(value, &['@', '/', '<']))
    }
}
