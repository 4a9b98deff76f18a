//! Keeps secrets out of errors about a file. The file has a mistake, so what its values are for is
//! not known, and only their place can tell.

/// A line with one of these, or below a key with one, may hold a secret.
const SECRET_WORDS: [&str; 13] = [
    "token",
    "secret",
    "proxy",
    "password",
    "headers",
    "-key",
    "_key",
    "authorization",
    "cookie",
    "command",
    "provisioning",
    "jwt",
    "variables:",
];

/// `number` counts from 1.
pub fn may_hold_a_secret(text: &str, number: usize) -> bool {
    let lines: Vec<_> = text.lines().take(number).collect();
    let Some((line, above)) = lines.split_last() else { return false };
    // The dash of a list's item may stand right below its key.
    let depth = |line: &str| line.len() - line.trim_start_matches([' ', '\t', '-']).len();
    let mut least = depth(line);
    let mut parents = above.iter().rev().filter(|line| {
        let is_parent = depth(line) < least && line.contains(':') && !line.trim().starts_with('#');
        least = if is_parent { depth(line) } else { least };
        is_parent
    });
    has_secret_word(line) || has_risky_url(line) || parents.any(|line| has_secret_word(line))
}

/// A misspelt word counts, since it may be the mistake.
fn has_secret_word(line: &str) -> bool {
    let line: String = line.chars().take(1000).collect::<String>().to_ascii_lowercase();
    let mut keys: Vec<_> =
        line.split([' ', '{', ',']).filter_map(|word| word.strip_suffix(':')).collect();
    // In a case, `header` names the field that a check looks at.
    keys.retain(|key| *key != "header");
    SECRET_WORDS.iter().any(|word| {
        let is_near = |key: &&str| strsim::damerau_levenshtein(key, word) <= word.len() / 4;
        line.contains(word) || word.len() > 4 && keys.iter().any(is_near)
    })
}

/// Whether a URL may have a password or a query, with or without its scheme.
fn has_risky_url(line: &str) -> bool {
    let is_url = ["://", "root:", "url:"].iter().any(|sign| line.contains(sign));
    is_url && line.contains(['@', '?'])
}

/// One of serde's messages, without the value that it quotes.
pub fn without_value(message: &str) -> String {
    let parts = ["invalid type: ", "invalid value: "].into_iter().find_map(|start| {
        let (before, rest) = message.split_once(start)?;
        let (found, expected) = rest.rsplit_once(", expected ")?;
        let kind = found.split(['"', '`']).next()?.trim_end();
        Some(format!("{before}{start}{kind}, expected {expected}"))
    });
    parts.unwrap_or_else(|| message.to_owned())
}
