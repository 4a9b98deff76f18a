//! Bounds on a user's YAML file. They hold for what it says once its aliases and examples are
//! filled in.

use std::cell::Cell;

use serde_json::Value;

/// The deepest nesting of lists and maps.
pub const MOST_LEVELS: usize = 100;

const MOST_VALUES: usize = 500_000;
const MOST_TEXT_BYTES: usize = 16 * 1024 * 1024;

#[derive(Debug, thiserror::Error)]
#[error("lists and maps are nested deeper than the limit of {MOST_LEVELS} levels")]
pub struct TooDeep;

#[derive(Debug, thiserror::Error)]
pub enum TooLarge {
    #[error("more than the limit of {MOST_VALUES} values")]
    Values,
    #[error("more than the limit of {} MiB of text", MOST_TEXT_BYTES >> 20)]
    Text,
}

/// How much one file has come to so far.
#[derive(Default)]
pub struct Size {
    values: Cell<usize>,
    text_bytes: Cell<usize>,
}

impl Size {
    pub(super) fn add_value(&self) -> Result<(), TooLarge> {
        self.values.update(|count| count + 1);
        if self.values.get() > MOST_VALUES { Err(TooLarge::Values) } else { Ok(()) }
    }

    pub(super) fn add_text(&self, text: &str) -> Result<(), TooLarge> {
        self.text_bytes.update(|count| count + text.len());
        if self.text_bytes.get() > MOST_TEXT_BYTES { Err(TooLarge::Text) } else { Ok(()) }
    }

    /// Counts one more copy of a tree.
    pub fn add(&self, tree: &Value) -> Result<(), TooLarge> {
        self.add_value()?;
        match tree {
            Value::String(text) => self.add_text(text),
            Value::Array(items) => items.iter().try_for_each(|item| self.add(item)),
            Value::Object(entries) => {
                entries.iter().try_for_each(|(key, entry)| self.add_text(key).and(self.add(entry)))
            }
            _ => Ok(()),
        }
    }
}
