//! Finds the ids of the cases in a built-in file without parsing it. Parsing all of them is most of
//! the work of a run of a few cases.

use crate::input::Source;

/// What a filter can name of a case.
#[derive(Clone, Debug)]
pub struct Outline {
    pub id: String,
    pub clause: String,
    /// The name of its file.
    pub source: String,
}

/// The outline of each case, if the file has the layout of the built-in ones: `id`, `clause` and
/// `examples` each begin a line, and the name of each example begins a line after two spaces.
pub fn of(source: &Source) -> Option<Vec<Outline>> {
    let mut outlines = Vec::new();
    for document in source.text.split("\n---\n") {
        let (mut id, mut clause, mut examples) = (None, None, Vec::new());
        let mut key = "";
        for line in document.lines().filter(|line| !line.trim_start().starts_with('#')) {
            if line.starts_with(|first: char| first != ' ') {
                let value;
                (key, value) = line.split_once(':')?;
                match key {
                    "id" => id = Some(word(value)?),
                    "clause" => clause = Some(word(value)?),
                    "examples" if !value.is_empty() => return None,
                    _ => {}
                }
            } else if let ("examples", Some(entry)) = (key, line.strip_prefix("  "))
                && !entry.starts_with(' ')
            {
                examples.push(word(entry.split_once(':')?.0)?);
            }
        }
        let (id, clause) = (id?, clause?);
        let ids = match examples.is_empty() {
            true => vec![id.to_owned()],
            false => examples.iter().map(|name| format!("{id}/{name}")).collect(),
        };
        let outline = |id| Outline { id, clause: clause.to_owned(), source: source.name.clone() };
        outlines.extend(ids.into_iter().map(outline));
    }
    Some(outlines)
}

/// A scalar that YAML reads just as it is written.
fn word(text: &str) -> Option<&str> {
    let word = text.trim().trim_matches('"');
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"-./".contains(&byte);
    (!word.is_empty() && word.bytes().all(is_plain)).then_some(word)
}
