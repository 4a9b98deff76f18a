//! Reads a profile: fills in variables, checks it, and says how to mend it.

use std::path::Path;

use serde_json::Value;

use super::description::Profile;
use super::{group_fixture, shown, variables};
use crate::input::{Document, InputError, KeyPath, ShortOr, Source, read_text};

/// Keys whose values are files, which are looked for beside the profile.
const FILE_KEYS: [&str; 7] =
    ["ca", "certificate", "key", "client_ca", "file", "refresh_token_file", "group_fixture"];

impl Profile {
    pub fn load(path: &Path) -> Result<Self, InputError> {
        let profile = Self::parse(&Source::read(path)?, path.parent().unwrap_or(Path::new("")))?;
        Ok(Self { file: Some(path.to_owned()), ..profile })
    }

    /// Parses a profile whose relative file names start from `folder`.
    pub fn parse(source: &Source, folder: &Path) -> Result<Self, InputError> {
        let document = source.document()?;
        let mut value = document.value.clone();
        fill_in(&mut value, &KeyPath::default(), &document)?;
        variables::mark_secrets(&mut value, &document.value);
        let shown = shown::without_secrets(value.clone());
        anchor_files(&mut value, folder);
        let mut profile: Self = document.parse_as(&value)?;
        profile.shown = shown;
        shown::publish_ids(&mut profile.shown);
        let blame = |(key, message): (String, String)| document.error(&KeyPath::of(&key), message);
        profile.check().map_err(blame)?;
        profile.keys = profile.kms.as_mut().map(|it| it.load(folder)).transpose().map_err(blame)?;
        let gms = &mut profile.gms;
        if let Some(ShortOr(sip)) = &mut gms.sip {
            let listed = gms.resolve.iter().chain(gms.peers.iter().flat_map(|it| &it.resolve));
            sip.resolve(listed).map_err(|it| blame(("gms.sip".into(), it)))?;
        }
        if let Some(path) = &profile.gms.group_fixture {
            let text = read_text(path)
                .map_err(|it| it.to_string())
                .and_then(|text| {
                    let users: Vec<_> = profile.users.all().map(|(_, user)| &*user.id).collect();
                    let template = group_fixture::template_of(text, &users);
                    template.map_err(|cause| format!("{}: {cause}", path.display()))
                })
                .map_err(|it| blame(("gms.group_fixture".into(), it)))?;
            profile.group_fixture = Some(text);
        }
        Ok(profile)
    }
}

/// Replaces each `${VARIABLE}`, and drops keys without a value so that they count as absent.
fn fill_in(value: &mut Value, path: &KeyPath, document: &Document<'_>) -> Result<(), InputError> {
    match value {
        Value::String(text) => {
            *text = expand(text, |name| std::env::var(name).ok())
                .map_err(|it| document.error(path, it))?;
        }
        Value::Array(items) => {
            for (index, item) in items.iter_mut().enumerate() {
                fill_in(item, &path.join(index), document)?;
            }
        }
        Value::Object(entries) => {
            entries.retain(|_, entry| !entry.is_null());
            for (key, entry) in entries {
                fill_in(entry, &path.join(key), document)?;
            }
        }
        _ => {}
    }
    Ok(())
}

fn expand(text: &str, variable: impl Fn(&str) -> Option<String>) -> Result<String, String> {
    let mut expanded = String::new();
    let mut rest = text;
    while let Some((before, tail)) = rest.split_once("${") {
        if let Some(before) = before.strip_suffix('$') {
            expanded.extend([before, "${"]);
            rest = tail;
            continue;
        }
        let (name, tail) =
            tail.split_once('}').ok_or("`${` lacks its `}`; write `$${` for the text itself")?;
        let value = variable(name)
            .ok_or_else(|| format!("the environment variable {name} is not set; set it"))?;
        expanded.extend([before, value.trim_end_matches(['\r', '\n'])]);
        rest = tail;
    }
    Ok(expanded + rest)
}

fn anchor_files(value: &mut Value, folder: &Path) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| anchor_files(item, folder)),
        Value::Object(entries) => {
            for (key, entry) in entries.iter_mut().filter(|(key, _)| *key != "claims") {
                match entry {
                    Value::String(name) if FILE_KEYS.contains(&key.as_str()) => {
                        *name = folder.join(&*name).display().to_string();
                    }
                    // A header field or a variable may be called `key` or `file`.
                    Value::Object(fields) if key == "headers" || key == "variables" => {
                        fields.values_mut().for_each(|field| anchor_files(field, folder));
                    }
                    _ => anchor_files(entry, folder),
                }
            }
        }
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn variables_are_filled_in_once() {
        let variable = |name: &str| (name == "A").then(|| "${A}\n".to_owned());
        assert_eq!(expand("x${A}y$${A}", variable).as_deref(), Ok("x${A}y${A}"));
        assert!(expand("${B}", variable).unwrap_err().contains("B is not set"));
    }
}
