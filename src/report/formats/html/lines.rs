//! Keeps the page small: messages are mostly the same lines again, so each line is stored once.

use std::fmt::Write;

use indexmap::IndexSet;

#[derive(Default)]
pub struct Lines {
    known: IndexSet<Box<str>>,
    handed_out: usize,
}

impl Lines {
    /// The numbers of a text's lines, with runs shortened: `0-3 7`. `report.js` reads them.
    pub fn store(&mut self, text: &str) -> String {
        let mut next = 0;
        let numbered = text.split('\n').map(|line| {
            // A line mostly follows the one that it followed before, and comparing beats hashing.
            if self.known.get_index(next).is_none_or(|known| **known != *line) {
                next = self.number(line);
            }
            next += 1;
            next - 1
        });
        let numbers: Vec<_> = numbered.collect();
        let mut runs = String::new();
        for run in numbers.chunk_by(|a, b| a + 1 == *b) {
            // Writing to a string cannot fail.
            let _ = match run {
                [first, .., last] => write!(runs, "{first}-{last} "),
                _ => write!(runs, "{} ", run[0]),
            };
        }
        runs.pop();
        runs
    }

    fn number(&mut self, line: &str) -> usize {
        self.known.get_index_of(line).unwrap_or_else(|| self.known.insert_full(line.into()).0)
    }

    /// The lines that are new since the last call, each with its line end.
    pub fn take_new(&mut self) -> String {
        let start = std::mem::replace(&mut self.handed_out, self.known.len());
        self.known[start..].iter().flat_map(|line| [line, "\n"]).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_is_handed_out_once() {
        let mut lines = Lines::default();
        assert_eq!(lines.store("a\nb\nc\na"), "0-2 0");
        assert_eq!(lines.take_new(), "a\nb\nc\n");
        assert_eq!(lines.store("b\n\nc"), "1 3 2");
        assert_eq!(lines.take_new(), "\n");
    }
}
