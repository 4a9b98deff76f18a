//! The values that a profile gives to a site's own cases.

use std::borrow::Cow;

use indexmap::IndexMap;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::Deserialize;
use serde_json::Value;

use super::route::Secret;

pub type Variables = IndexMap<String, Variable>;

/// Text, a number or a truth value. A secret is always text.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "Value")]
pub struct Variable(pub Value);

impl TryFrom<Value> for Variable {
    type Error = String;

    fn try_from(written: Value) -> Result<Self, String> {
        match written {
            Value::Object(_) | Value::Array(_) => {
                // serde's own message might quote the secret.
                let source = Secret::deserialize(written).map_err(|_| {
                    "give text, a number, true or false; or for a secret `{ env: NAME }`, \
                     `{ file: NAME }` or `{ literal: TEXT }`"
                })?;
                Ok(Self(source.read()?.into()))
            }
            plain => Ok(Self(plain)),
        }
    }
}

impl JsonSchema for Variable {
    fn schema_name() -> Cow<'static, str> {
        "Variable".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let plain = json_schema!({ "type": ["string", "number", "boolean"] });
        json_schema!({ "anyOf": [plain, generator.subschema_for::<Secret>()] })
    }
}

/// Whether a template can name it as `variables.NAME`.
pub fn is_name(name: &str) -> bool {
    name.starts_with(|letter: char| letter.is_ascii_alphabetic() || letter == '_')
        && name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
}

/// Turns each variable that took a part from the environment into a secret. `filled_in` is the
/// profile `written` with each `${NAME}` replaced.
pub fn mark_secrets(filled_in: &mut Value, written: &Value) {
    for (name, value) in entries(filled_in) {
        let text = written["variables"][name].as_str().unwrap_or_default();
        if text.replace("$${", "").contains("${") {
            *value = serde_json::json!({ "literal": value.take() });
        }
    }
}

/// The variables in a profile's tree.
pub fn entries(profile: &mut Value) -> impl Iterator<Item = (&String, &mut Value)> {
    profile.get_mut("variables").and_then(Value::as_object_mut).into_iter().flatten()
}
