//! What a run keeps of its catalogue, so that its results can be checked and packaged later.

use serde::{Deserialize, Serialize};

use super::secrets::Secrets;
use crate::input::{Source, is_default};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct UsedCatalogue {
    /// The digest of the built-in files alone.
    pub built_in_digest: String,
    /// How many cases a run without a filter would have. It is 0 where the cases are not those of
    /// the catalogue, as in `explore`.
    pub size: usize,
    /// The ids of the cases of this run.
    pub chosen: Vec<String>,
    /// The files of `--cases`, which may have changed by the time that a package is made.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub own_files: Vec<OwnFile>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct OwnFile {
    pub path: String,
    pub text: String,
    /// Whether a secret was taken out of the text.
    #[serde(default, skip_serializing_if = "is_default")]
    pub redacted: bool,
}

impl OwnFile {
    pub fn of(source: &Source, secrets: &Secrets) -> Self {
        let mut text = without_credentials(&source.text, &secrets.field_names());
        secrets.redact(&mut text);
        Self { path: source.name.clone(), redacted: text != source.text, text }
    }
}

/// Hides the value of each header field that exchanges hide too: the rest of its line, and the lines
/// that are indented further. `fields` are those of the profile, in lower case.
fn without_credentials(text: &str, fields: &[String]) -> String {
    let indent_of = |line: &str| line.len() - line.trim_start().len();
    let (mut kept, mut hidden_below) = (String::new(), None);
    for line in text.split_inclusive('\n') {
        if hidden_below.is_some_and(|indent| indent_of(line) > indent) {
            continue;
        }
        let start = start_of_credential(line, fields);
        hidden_below = start.map(|_| indent_of(line));
        kept += &start.map_or(line.to_owned(), |at| format!("{} [redacted]\n", &line[..at]));
    }
    kept
}

/// A value that comes from a template alone is no secret itself.
fn start_of_credential(line: &str, fields: &[String]) -> Option<usize> {
    let lower = line.to_ascii_lowercase();
    let names = ["authorization", "cookie"].into_iter().chain(fields.iter().map(String::as_str));
    let values = names.flat_map(|name| lower.match_indices(name)).filter_map(|(place, name)| {
        let value =
            line[place + name.len()..].trim_start_matches(['"', '\'', ' ']).strip_prefix(':')?;
        let first = value.split(',').next().unwrap_or_default().trim();
        let is_template = first.contains("{{") && !first.contains(';');
        (!first.starts_with("null") && !is_template).then_some(line.len() - value.len())
    });
    values.min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn credentials_that_a_case_spells_out_are_not_kept() {
        let shown = |text| without_credentials(text, &["x-key".into()]);
        for kept in ["Cookie: '{{ mine }}'\n", "{ authorization: null }\n", "header: Cookie\n"] {
            assert_eq!(shown(kept), kept);
        }
        for (text, expected) in [
            ("  Authorization: Bearer é\n", "  Authorization: [redacted]\n"),
            ("{ \"Cookie\": a=b, X: '{{ y }}' }", "{ \"Cookie\": [redacted]\n"),
            ("Cookie: 'a=b; c={{ d }}'\n", "Cookie: [redacted]\n"),
            (" X-Key: >-\n   abc\n Y: 1\n", " X-Key: [redacted]\n Y: 1\n"),
        ] {
            assert_eq!(shown(text), expected);
        }
    }
}
