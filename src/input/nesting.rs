//! Finds lists and maps that are nested too deeply, before serde_yaml sees them.
//!
//! serde_yaml scans a whole document before it looks at the depth, and each token costs as much as
//! there are open brackets. This scan follows its rules only so far as to tell which signs are
//! text. It finds no other mistake.

/// The line and column of the first list or map past this depth. Both count from 1. Those that
/// have no sign or indentation of their own are not counted.
pub fn deeper_than(text: &str, most: usize) -> Option<(usize, usize)> {
    let mut scan = Scan { rest: text, line: 0, column: 0, depth: 0, indents: Vec::new() };
    // Where the node began that a `:` would make a key.
    let mut key = None;
    loop {
        scan.skip_while(is_space);
        let (first, line, column) = (scan.rest.chars().next()?, scan.line, scan.column);
        if scan.is_at_marker() {
            scan.indents.clear();
            scan.skip_while(|letter| !is_space(letter));
            continue;
        }
        let (in_block, stands_alone) = (scan.depth == 0, scan.stands_alone());
        if in_block && first != '#' {
            scan.indents.truncate(scan.indents.partition_point(|indent| *indent <= column));
            key = key.filter(|(of_line, _)| *of_line == line).or(Some((line, column)));
        }
        scan.take();
        match first {
            '#' => scan.skip_while(|letter| !is_break(letter)),
            '[' | '{' => scan.depth += 1,
            ']' | '}' => scan.depth = scan.depth.saturating_sub(1),
            '-' | '?' | ':' if in_block && stands_alone => {
                let start = key.take().filter(|_| first == ':').map_or(column, |(_, start)| start);
                if scan.indents.last() < Some(&start) {
                    scan.indents.push(start);
                }
            }
            ',' | '?' | ':' if !in_block => {}
            '&' | '*' => {
                scan.skip_while(|letter| letter.is_ascii_alphanumeric() || "-_".contains(letter))
            }
            '!' if scan.rest.starts_with('<') => {
                scan.skip_while(|letter| letter != '>');
                scan.take();
            }
            '!' => scan.skip_while(|letter| !is_space(letter) && !",[]".contains(letter)),
            '|' | '>' if in_block => scan.skip_block_text(),
            '"' | '\'' => scan.skip_quoted_text(first),
            _ => scan.skip_plain_text(),
        }
        if scan.depth + scan.indents.len() > most {
            return Some((line + 1, column + 1));
        }
    }
}

struct Scan<'a> {
    rest: &'a str,
    line: usize,
    column: usize,
    /// How many brackets are open.
    depth: usize,
    /// The columns of the open lists and maps that have no brackets.
    indents: Vec<usize>,
}

impl Scan<'_> {
    fn take(&mut self) -> Option<char> {
        let letter = self.rest.chars().next()?;
        self.rest = &self.rest[letter.len_utf8()..];
        (self.line, self.column) =
            if is_break(letter) { (self.line + 1, 0) } else { (self.line, self.column + 1) };
        Some(letter)
    }

    fn skip_while(&mut self, belongs: impl Fn(char) -> bool) {
        while self.rest.starts_with(&belongs) {
            self.take();
        }
    }

    /// Whether white space follows the next character.
    fn stands_alone(&self) -> bool {
        self.rest.chars().nth(1).is_none_or(is_space)
    }

    /// Whether a document starts or ends here.
    fn is_at_marker(&self) -> bool {
        self.column == 0
            && (self.rest.starts_with("---") || self.rest.starts_with("..."))
            && self.rest.chars().nth(3).is_none_or(is_space)
    }

    /// Whether text of several lines may go on in this column.
    fn is_indented(&self) -> bool {
        self.indents.last() < Some(&self.column)
    }

    /// A doubled `'` reads as the end of one text and the start of the next.
    fn skip_quoted_text(&mut self, quote: char) {
        while let Some(letter) = self.take().filter(|letter| *letter != quote) {
            if (quote, letter) == ('"', '\\') {
                self.take();
            }
        }
    }

    fn skip_block_text(&mut self) {
        loop {
            self.skip_while(|letter| !is_break(letter));
            self.skip_while(|letter| letter == ' ' || is_break(letter));
            if self.rest.is_empty() || self.column == 0 || !self.is_indented() {
                return;
            }
        }
    }

    fn skip_plain_text(&mut self) {
        while let Some(letter) = self.rest.chars().next() {
            if is_space(letter) {
                self.skip_while(is_space);
                let has_ended = self.rest.starts_with('#') || self.is_at_marker();
                if has_ended || self.depth == 0 && !self.is_indented() {
                    return;
                }
            } else if letter == ':' && self.stands_alone()
                || self.depth > 0 && matches!(letter, ',' | '[' | ']' | '{' | '}')
            {
                return;
            } else {
                self.take();
            }
        }
    }
}

fn is_break(letter: char) -> bool {
    matches!(letter, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

fn is_space(letter: char) -> bool {
    matches!(letter, ' ' | '\t') || is_break(letter)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};
    use serde::Deserialize;

    use super::*;

    #[test]
    fn only_the_brackets_of_lists_and_maps_count() {
        for text in [
            "a: '[[[''[[['",
            "a:\n  b:\n    c: d\ne:\n f:\n      g: h - - -",
            "a: \"\\\" [[[\"",
            "a: b [[[\n  [[[",
            "a: [b] # [[[",
            "a: |\n  [[[\n\n  [[[\nb: [[c]]",
            "- a: >\n   [[[",
        ] {
            assert_eq!(deeper_than(text, 3), None, "{text}");
        }
        for (text, place) in [
            ("a: [{b: [", (1, 9)),
            ("a: [']', [\"]\", # ]\n [", (2, 2)),
            ("a: it's\nb: [[[", (2, 6)),
            ("- a: |\n   '\n  b: &x [[[", (3, 10)),
            ("a: b\n--- [[[[", (2, 8)),
            ("- - ? - a", (1, 7)),
        ] {
            assert_eq!(deeper_than(text, 3), Some(place), "{text}");
        }
    }

    proptest! {
        #![proptest_config(Config {
            rng_seed: RngSeed::Fixed(12), failure_persistence: None, cases: 1000, ..Config::default()
        })]

        #[test]
        fn serde_yaml_takes_the_same_brackets_for_text(pieces in prop::collection::vec(prop::sample::select(vec![
            "a: ", "b", "- ", "? ", "\n", "\n  ", " ", "[", "]", ", ", "'", "\"", "\\", " #", "|", "&x ", "é",
        ]), 0..8), end in "['\"]?") {
            let text = format!("{}{}{}{end}", pieces.concat(), "[".repeat(140), "]".repeat(140));
            let is_too_deep = deeper_than(&text, 100).is_some();
            match serde_yaml::Value::deserialize(serde_yaml::Deserializer::from_str(&text)) {
                Ok(_) => prop_assert!(!is_too_deep),
                Err(error) => prop_assert!(is_too_deep || !error.to_string().contains("recursion")),
            }
        }
    }
}
