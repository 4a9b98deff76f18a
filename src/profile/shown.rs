//! The profile as reports show it.

use serde_json::Value;

use super::route::ProxyUrl;
use super::variables;
use crate::results::{REDACTED, Secrets};

/// Keys whose values stand in the evidence as they are.
const PUBLIC_KEYS: [&str; 13] = [
    "id",
    "xui",
    "identity",
    "group_id",
    "rejected_group_id",
    "member_id",
    "document_name",
    "xcap_root",
    "signer",
    "receiver",
    "ca",
    "certificate",
    "key",
];

/// Of each token, only the kind of its source is left.
pub fn without_secrets(mut profile: Value) -> Value {
    let users = profile.get_mut("users").and_then(Value::as_object_mut);
    for token in users.into_iter().flatten().filter_map(|(_, user)| user.get_mut("token")) {
        match token {
            Value::Object(source) => source.values_mut().for_each(hide),
            literal => hide(literal),
        }
    }
    let partners = profile.get_mut("partners").and_then(Value::as_array_mut);
    let commands = partners.into_iter().flatten().filter_map(|it| it.pointer_mut("/keys/command"));
    commands.for_each(hide);
    for place in ["/gms/headers", "/gms/provisioning"] {
        let entries = profile.pointer_mut(place).and_then(Value::as_object_mut);
        entries.into_iter().flatten().for_each(|(_, value)| hide(value));
    }
    let sources = variables::entries(&mut profile).filter_map(|(_, value)| value.as_object_mut());
    sources.flatten().for_each(|(_, value)| hide(value));
    visit(&mut profile, &mut |key, value| match (key, &*value) {
        ("password" | "transport_key", _) => hide(value),
        ("proxy", Value::String(url)) => *value = ProxyUrl::without_password(url).into(),
        _ => {}
    });
    profile
}

/// Declares that no part of the profile's own IDs and names is a secret.
pub fn publish_ids(shown: &mut Value) {
    visit(shown, &mut |key, value| {
        if let Some(text) = value.as_str().filter(|_| PUBLIC_KEYS.contains(&key)) {
            Secrets::of_process().add_public(text);
        }
    });
}

/// Every list that is hidden is a command, whose arguments may hold credentials.
fn hide(value: &mut Value) {
    let text = |word: &Value| word.as_str().map_or_else(|| word.to_string(), str::to_owned);
    let words: Vec<_> = value.as_array().into_iter().flatten().map(text).collect();
    Secrets::of_process().add_arguments(&words);
    *value = REDACTED.into();
}

fn visit(value: &mut Value, act: &mut impl FnMut(&str, &mut Value)) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| visit(item, act)),
        Value::Object(entries) => {
            for (key, entry) in entries {
                act(key, entry);
                visit(entry, act);
            }
        }
        _ => {}
    }
}
