//! `schema`: prints the JSON Schema of profiles, cases or requirements, for editors.

use schemars::generate::SchemaSettings;
use schemars::transform::RecursiveTransform;
use schemars::{JsonSchema, Schema};
use serde_json::{Value, json};

use crate::catalogue::CaseFile;
use crate::profile::Profile;
use crate::results::Requirement;
use crate::terminal::println;

#[derive(Debug, clap::Args)]
#[command(after_help = "\
Example:
  gms-conformance schema profile > profile.schema.json
and then, on the first line of the profile:
  # yaml-language-server: $schema=profile.schema.json")]
pub struct Args {
    kind: Kind,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Kind {
    Profile,
    Case,
    Requirements,
}

pub fn run(args: &Args) -> u8 {
    let schema = match args.kind {
        Kind::Profile => schema_of::<Profile>(r"\$\{"),
        Kind::Case => schema_of::<CaseFile>(r"\{\{"),
        Kind::Requirements => plain_schema_of::<Vec<Requirement>>(),
    };
    println!("{:#}", schema.as_value());
    0
}

fn plain_schema_of<T: JsonSchema>() -> Schema {
    SchemaSettings::draft07().into_generator().into_root_schema_for::<T>()
}

/// Any value may also be text with a placeholder in it, which stands for a value of the right type.
fn schema_of<T: JsonSchema>(placeholder: &'static str) -> Schema {
    let or_placeholder = move |value: &mut Value| {
        let description = value.as_object_mut().and_then(|it| it.shift_remove("description"));
        *value = json!({ "anyOf": [value.take(), { "type": "string", "pattern": placeholder }] });
        description.into_iter().for_each(|it| value["description"] = it);
    };
    let mut schema = plain_schema_of::<T>();
    let mut widen = RecursiveTransform(move |schema: &mut Schema| {
        let properties = schema.get_mut("properties").and_then(Value::as_object_mut);
        properties.into_iter().flat_map(|it| it.values_mut()).for_each(or_placeholder);
        ["items", "additionalProperties"].into_iter().for_each(|key| {
            schema.get_mut(key).filter(|it| it.is_object()).into_iter().for_each(or_placeholder);
        });
    });
    schemars::transform::Transform::transform(&mut widen, &mut schema);
    schema
}
