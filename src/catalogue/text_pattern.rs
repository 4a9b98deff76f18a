//! The regular expressions of `matches` and `body-matches`.

use regex_lite::{Regex, RegexBuilder};

/// Matching takes time in proportion to this size and to the length of the text.
const MOST_COMPILED_BYTES: usize = 256 * 1024;

#[derive(Debug, thiserror::Error)]
#[error("the pattern is no regular expression that the suite reads: {0}")]
pub struct BadPattern(regex_lite::Error);

pub struct TextPattern(Regex);

impl TextPattern {
    pub fn parse(pattern: &str) -> Result<Self, BadPattern> {
        let built = RegexBuilder::new(pattern).size_limit(MOST_COMPILED_BYTES).build();
        built.map(Self).map_err(BadPattern)
    }

    /// Checks a template of a pattern, with a digit in place of each value. One with a block in it
    /// can only be checked once it is filled in.
    pub fn check_template(template: &str) -> Result<(), BadPattern> {
        if template.contains("{%") {
            return Ok(());
        }
        let mut pieces = template.split("{{");
        let mut sample = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            sample.extend(["9", piece.split_once("}}").map_or("", |(_, after)| after)]);
        }
        Self::parse(&sample).map(drop)
    }

    pub fn is_found_in(&self, text: &str) -> bool {
        self.0.is_match(text)
    }
}
