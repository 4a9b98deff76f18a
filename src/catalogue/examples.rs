//! Turns each document of a case file into one case per example.

use std::collections::HashMap;

use serde_json::{Map, Value};

use super::case::{Case, CaseFile};
use super::contents::Catalogue;
use super::lint;
use crate::input::{Document, InputError, KeyPath, Size, Source, TooLarge};

/// `places` has the file of every case id seen so far.
pub fn cases_in(
    source: &Source,
    own: bool,
    catalogue: &Catalogue,
    places: &mut HashMap<String, String>,
) -> Result<Vec<Case>, InputError> {
    let (mut cases, size) = (Vec::new(), Size::default());
    for mut document in source.documents()? {
        let examples = take_examples(&mut document)?;
        let too_large = |excess| {
            let message = format!("the cases of the file come to {excess}; split it");
            document.error(&KeyPath::of("examples"), message)
        };
        examples.iter().try_for_each(|_| size.add(&document.value)).map_err(too_large)?;
        for (name, values) in &examples {
            let in_example = |mut error: InputError| {
                error.message.extend(name.iter().map(|name| format!(" (in the example `{name}`)")));
                error
            };
            let mut yaml = document.value.clone();
            let mut unused: Vec<&String> = values.keys().collect();
            substitute(&mut yaml, values, &mut unused, &size).map_err(too_large)?;
            if own {
                catalogue.hiding.in_case(&mut yaml);
            }
            if let (Some(name), Some(key)) = (name, unused.first()) {
                let path = KeyPath::of("examples").join(name).join(key);
                return Err(
                    document.error(&path, format!("nothing in the case uses `{{{{ {key} }}}}`"))
                );
            }
            let file: CaseFile = document.parse_as(&yaml).map_err(in_example)?;
            let id =
                name.as_ref().map_or_else(|| file.id.clone(), |name| format!("{}/{name}", file.id));
            if let Some(place) = places.insert(id.clone(), source.name.clone()) {
                return Err(document.error(
                    &KeyPath::of("id"),
                    format!("the id `{id}` is already used in {place}"),
                ));
            }
            let blame = |(path, message)| in_example(document.error(&path, message));
            cases.push(linted(id, file, &source.name, own, catalogue, blame)?);
        }
    }
    Ok(cases)
}

/// `blame` says where the linter's mistake is.
pub fn linted(
    id: String,
    file: CaseFile,
    source: &str,
    own: bool,
    catalogue: &Catalogue,
    blame: impl Fn((KeyPath, String)) -> InputError,
) -> Result<Case, InputError> {
    let facts = lint::lint(&id, &file, catalogue).map_err(&blame)?;
    let unlike_control = facts.unlike_control.map(&blame);
    if let (Some(mistake), false) = (&unlike_control, own) {
        return Err(mistake.clone());
    }
    let variables = facts.variables.into_iter().map(|(name, path)| {
        let mistake = blame((path, format!("the profile has no `variables.{name}`")));
        (name, mistake)
    });
    Ok(Case {
        warning: unlike_control,
        id,
        file,
        source: source.to_owned(),
        own,
        proves: facts.proves,
        wants: facts.wants,
        variables: variables.collect(),
        calls_partners: facts.calls_partners,
        slow: facts.slow,
        intents: facts.intents,
        namespaces: facts.namespaces,
        holds_back: facts.holds_back,
        spells_bodies: facts.spells_bodies,
        has_scripts: facts.has_scripts,
        interop: facts.interop,
        xpaths: facts.xpaths,
    })
}

type Example = (Option<String>, Map<String, Value>);

/// A case without examples has one, without a name.
fn take_examples(document: &mut Document<'_>) -> Result<Vec<Example>, InputError> {
    let path = KeyPath::of("examples");
    let examples = match document.value.as_object_mut().and_then(|it| it.shift_remove("examples")) {
        None => return Ok(vec![(None, Map::new())]),
        Some(Value::Object(examples)) if !examples.is_empty() => examples,
        Some(_) => return Err(document.error(&path, "expected a map from names to values")),
    };
    let named =
        |(name, values): (String, Value)| match values {
            Value::Object(values) => Ok((Some(name), values)),
            _ => Err(document
                .error(&path.join(name), "expected a map of values, such as { answer: 500 }")),
        };
    examples.into_iter().map(named).collect()
}

/// A string that is just `{{ name }}` becomes the value, whatever its type. Within other text,
/// only scalars are put in. Other names are left for the run.
fn substitute(
    tree: &mut Value,
    values: &Map<String, Value>,
    unused: &mut Vec<&String>,
    size: &Size,
) -> Result<(), TooLarge> {
    match tree {
        Value::Array(items) => {
            items.iter_mut().try_for_each(|item| substitute(item, values, unused, size))?
        }
        Value::Object(entries) => {
            entries.values_mut().try_for_each(|entry| substitute(entry, values, unused, size))?
        }
        Value::String(text) => {
            let (mut done, mut rest) = (String::new(), text.as_str());
            while let Some((head, tail)) = rest.split_once("}}")
                && let Some((before, name)) = head.rsplit_once("{{")
            {
                let value = values.get(name.trim());
                if let Some(value) = value {
                    size.add(value)?;
                    unused.retain(|key| *key != name.trim());
                }
                match value {
                    Some(value) if done.is_empty() && before.is_empty() && tail.is_empty() => {
                        *tree = value.clone();
                        return Ok(());
                    }
                    Some(Value::String(value)) => done.extend([before, value]),
                    Some(value @ (Value::Number(_) | Value::Bool(_))) => {
                        done.extend([before, &value.to_string()])
                    }
                    _ => done.extend([head, "}}"]),
                }
                rest = tail;
            }
            if !done.is_empty() {
                *text = done + rest;
            }
        }
        _ => {}
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn values_keep_their_type_and_other_names_stay() {
        let values = json!({"n": 5, "list": [1], "spare": 0});
        let values = values.as_object().unwrap();
        let mut unused = values.keys().collect();
        let mut tree = json!(["{{n}}", "{{ list }}", "{{ temp.id }} and {{ n }}!"]);
        substitute(&mut tree, values, &mut unused, &Size::default()).unwrap();
        assert_eq!(tree, json!([5, [1], "{{ temp.id }} and 5!"]));
        assert_eq!(unused, ["spare"]);
    }
}
