//! Makes the manual's table of the profile's keys from the profile's JSON Schema.

use std::collections::HashMap;

use serde_json::Value;

use crate::support::Folder;
use crate::support::generated::assert_up_to_date;

const HEAD: &str = "\
# The profile's keys

<!-- Made from the schema. To change it, edit the comments in src/profile. -->

These are all the keys of a [profile](profile.md). `gms-conformance schema profile` prints the same as a JSON Schema for
your editor. A key that is *required* must be there if the key above it is. `[]` stands for each item of a list.
";

const COLUMNS: &str = "| Key | Type | Default | Meaning |\n|---|---|---|---|\n";

/// What the page calls the types that the schema knows only as text, and how to write them.
const TYPES: [(&str, &str, &str); 7] = [
    ("HttpVersion", "HTTP version", "`auto`, `\"1.1\"` or `2`"),
    ("Period", "time", "a number with its unit: `500ms`, `5s`, `2m`"),
    ("HttpUrl", "URL", "`http://` or `https://`, without a password or a query"),
    ("Identity", "URI", "a SIP or tel URI: `sip:name@example.com`"),
    ("Address", "address", "an address of this machine, with a port: `127.0.0.1:9102`"),
    ("HostPort", "host:port", "a name or an address, with a port: `gms.example.com:5060`"),
    (
        "Pattern",
        "ID pattern",
        "text in which `{unique}`, `{hex:8}` or `{digits:8}` stands for a fresh part",
    ),
];

struct Page<'a> {
    definitions: &'a Value,
    /// The key under which the keys of each kind of map are listed.
    listed: HashMap<&'a str, String>,
}

/// The keys that may stand in a value.
struct Keys<'a> {
    /// The name of their definition in the schema.
    name: &'a str,
    /// What comes between the value's own key and theirs.
    infix: String,
    /// Each has `properties`. If there are several, only one of them may be given.
    maps: Vec<&'a Value>,
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice)
}

impl<'a> Page<'a> {
    /// The ways to write a value, in words. Its keys are added to `keys`.
    fn forms(&self, schema: &'a Value, name: &'a str, keys: &mut Vec<Keys<'a>>) -> Vec<String> {
        let choices = ["anyOf", "oneOf", "allOf"].iter().find_map(|word| schema[word].as_array());
        if let Some(name) = schema["$ref"].as_str().and_then(|path| path.rsplit('/').next()) {
            match TYPES.iter().find(|known| known.0 == name) {
                Some((_, words, _)) => vec![(*words).into()],
                None => self.forms(&self.definitions[name], name, keys),
            }
        } else if let Some(choices) = choices {
            // Every value may be a `${VARIABLE}`.
            let real = choices.iter().filter(|choice| choice["pattern"].is_null());
            let mut forms: Vec<_> =
                real.flat_map(|choice| self.forms(choice, name, keys)).collect();
            forms.dedup();
            forms
        } else if let Some(words) = schema.get("enum").or(schema.get("const")) {
            list(words).iter().map(literal).collect()
        } else if schema["properties"].is_object() {
            match keys.last_mut() {
                Some(known) => known.maps.push(schema),
                None => keys.push(Keys { name, infix: String::new(), maps: vec![schema] }),
            }
            vec![if self.definitions[name]["oneOf"].is_array() { "one key" } else { "keys" }.into()]
        } else if let Some(item) = schema.get("items") {
            vec![format!("list of {}", self.inner(item, "[]", keys))]
        } else if let Some(entry) = schema.get("additionalProperties") {
            vec![format!("names, each with {}", self.inner(entry, ".NAME", keys))]
        } else {
            scalar(schema).into_iter().map(Into::into).collect()
        }
    }

    fn inner(&self, schema: &'a Value, infix: &str, keys: &mut Vec<Keys<'a>>) -> String {
        let forms = self.forms(schema, "", keys);
        keys.iter_mut().for_each(|keys| keys.infix.insert_str(0, infix));
        either(&forms)
    }

    /// The row of a key, and the rows of the keys in its value.
    fn rows(
        &mut self,
        key: &str,
        schema: &'a Value,
        comment: Option<&str>,
        is_required: bool,
    ) -> Vec<String> {
        let mut keys = Vec::new();
        let mut kind = either(&self.forms(schema, "", &mut keys));
        let description = schema["description"].as_str().or(comment);
        let description =
            description.unwrap_or_else(|| panic!("{key} needs a comment")).replace('\n', " ");
        let (meaning, stated) = description.split_once(" Default: ").unwrap_or((&description, ""));
        let default = match (stated.trim_end_matches('.'), &schema["anyOf"][0]["default"]) {
            _ if is_required => "*required*".into(),
            ("", value @ (Value::Bool(_) | Value::Number(_))) => literal(value),
            ("", value @ Value::String(text)) if !text.is_empty() => literal(value),
            (stated, _) => stated.to_owned(),
        };
        let mut below = Vec::new();
        for Keys { name, infix, maps } in keys {
            if let Some(first) = self.listed.get(name) {
                kind += &format!(", as in `{first}`");
                continue;
            }
            self.listed.insert(name, format!("{key}{infix}"));
            for map in &maps {
                for (name, schema) in map["properties"].as_object().unwrap() {
                    let is_required = maps.len() == 1 && requires(map, name);
                    // The comment of a choice stands beside its only key.
                    let comment = map["description"].as_str().filter(|_| maps.len() > 1);
                    below.extend(self.rows(
                        &format!("{key}{infix}.{name}"),
                        schema,
                        comment,
                        is_required,
                    ));
                }
            }
        }
        let cells =
            [&format!("`{key}`"), &kind, &default, meaning].map(|cell| cell.replace('|', "\\|"));
        [vec![format!("| {} |\n", cells.join(" | "))], below].concat()
    }
}

fn requires(map: &Value, key: &str) -> bool {
    list(&map["required"]).contains(&key.into())
}

fn literal(value: &Value) -> String {
    format!("`{}`", value.to_string().trim_matches('"'))
}

fn scalar(schema: &Value) -> Option<&'static str> {
    Some(match list(&schema["type"])[0].as_str() {
        _ if schema["format"] == "ip" => "IP address",
        Some("null") => return None,
        Some("string") => "text",
        Some("integer" | "number") => "number",
        Some("boolean") => "`true` or `false`",
        _ => "any value",
    })
}

fn either(forms: &[String]) -> String {
    match forms {
        [most @ .., last] if !most.is_empty() => format!("{} or {last}", most.join(", ")),
        _ => forms.concat(),
    }
}

#[test]
fn the_generated_table_of_keys_is_up_to_date() {
    let schema: Value =
        serde_json::from_str(&Folder::new().run("schema profile").exits(0).stdout).unwrap();
    let mut page = Page { definitions: &schema["definitions"], listed: HashMap::new() };
    let (mut general, mut sections) = (String::new(), String::new());
    for (key, value) in schema["properties"].as_object().unwrap() {
        match &page.rows(key, value, None, requires(&schema, key))[..] {
            [only] => general += only,
            rows => sections += &format!("\n## `{key}`\n\n{COLUMNS}{}", rows.concat()),
        }
    }
    let types = TYPES.map(|(_, name, form)| format!("| {name} | {form} |\n")).concat();
    let text = format!(
        "{HEAD}\n| Type | Is written as |\n|---|---|\n{types}\
         | keys | a map of the keys in the rows below it |\n\
         | one key | a map with just one of those keys |\n\
         \n## General\n\n{COLUMNS}{general}{sections}"
    );
    assert_up_to_date("docs/profile-keys.md", &text);
}
