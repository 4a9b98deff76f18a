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
        let mut text: String = source.text.split_inclusive('\n').map(without_credentials).collect();
        secrets.redact(&mut text);
        Self { path: source.name.clone(), redacted: text != source.text, text }
    }
}

/// Hides the rest of a line after the name of a header field whose value exchanges hide too. A value
/// that is made from a template is no secret itself.
fn without_credentials(line: &str) -> String {
    let lower = line.to_ascii_lowercase();
    let names = ["authorization", "cookie"].into_iter().flat_map(|name| lower.match_indices(name));
    let values = names.filter_map(|(place, name)| {
        let value = line[place + name.len()..].trim_start_matches(['"', '\'', ' ']);
        let value = value.strip_prefix(':')?.trim_start_matches(' ');
        let first = value.split(',').next().unwrap_or_default().trim();
        let is_none = first.trim_end_matches([' ', '}']).is_empty() || first.starts_with("null");
        (!is_none && !first.contains("{{")).then_some(line.len() - value.len())
    });
    match values.min() {
        Some(start) => format!("{}[redacted]\n", &line[..start]),
        None => line.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn credentials_that_a_case_spells_out_are_not_kept() {
        for kept in ["Cookie: '{{ mine }}'\n", "{ authorization: null }\n", "header: Cookie\n"] {
            assert_eq!(without_credentials(kept), kept);
        }
        for (line, shown) in [
            ("  Authorization: Bearer é\n", "  Authorization: [redacted]\n"),
            ("{ \"Cookie\": a=b, X: '{{ y }}' }", "{ \"Cookie\": [redacted]\n"),
        ] {
            assert_eq!(without_credentials(line), shown);
        }
    }
}
