//! Checks the names that a case uses: groups, variables, fixtures and prefixes.

use serde_json::{Map, Value};

use super::linter::{Linter, Meaning, Mistake};
use crate::catalogue::{Templates, Want, XPath};
use crate::input::{KeyPath, did_you_mean};

const GROUP: &[&str] = &["id", "name", "document", "by_id", "stored"];
const EXCHANGE: &[&str] = &["status", "succeeded", "headers", "etag", "body", "sent"];
const USER: &[&str] = &["id", "xui", "forged_token", "unsigned_token"];

/// The name of the profile's variables. A case may give it another meaning.
const VARIABLES: &str = "variables";

/// The names that every case has: their attributes (none listed means any), and what they need.
const BUILT_IN: [(&str, &[&str], Option<Want>); 12] = [
    ("owner", USER, None),
    ("member", USER, Some(Want::Member)),
    ("outsider", USER, Some(Want::Outsider)),
    ("gms", &["identity", "rejected_group_id"], None),
    ("mcs_server", &["identity"], Some(Want::McsServer)),
    ("partner", &["identity"], Some(Want::Partner(0))),
    ("partner2", &["identity"], Some(Want::Partner(1))),
    ("edition", &[], None),
    ("unique", &[], None),
    ("last", EXCHANGE, None),
    ("group", GROUP, None),
    ("before", EXCHANGE, None),
];

impl Linter<'_> {
    pub(super) fn define(
        &mut self,
        name: &str,
        meaning: Meaning,
        path: &KeyPath,
    ) -> Result<(), Mistake> {
        let well_formed = name.starts_with(|it: char| it.is_ascii_alphabetic())
            && name.chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
        let taken = BUILT_IN.iter().any(|it| it.0 == name)
            || Templates::FUNCTIONS.contains(&name)
            || Templates::KEYWORDS.contains(&name)
            || matches!(self.names.get(name), Some(Meaning::Group { .. }));
        if !well_formed {
            return Err((path.clone(), format!("`{name}` is no name; use letters, digits and _")));
        } else if taken {
            return Err((path.clone(), format!("the name `{name}` is taken; choose another")));
        }
        self.names.insert(name.to_owned(), meaning);
        Ok(())
    }

    /// A group's name, or one of a list as `theirs.2`.
    pub(super) fn group(&self, reference: &str, path: &KeyPath) -> Result<Meaning, Mistake> {
        let (name, index) =
            reference.split_once('.').map_or((reference, None), |(a, b)| (a, Some(b)));
        match (self.names.get(name), index) {
            (Some(group @ Meaning::Group { .. }), None) => Ok(*group),
            (Some(group @ Meaning::Group { count: Some(count), .. }), Some(index))
                if index.parse().is_ok_and(|it: usize| it < *count) =>
            {
                Ok(*group)
            }
            _ => {
                let hint = did_you_mean(reference, self.file.given.keys().map(String::as_str));
                Err((path.clone(), format!("`{reference}` is not a group under `given`{hint}")))
            }
        }
    }

    pub(super) fn groups(&self, references: &[String], path: &KeyPath) -> Result<(), Mistake> {
        references.iter().try_for_each(|reference| self.group(reference, path).map(drop))
    }

    pub(super) fn is_foreign(&self, reference: &str) -> bool {
        matches!(
            self.group(reference, &KeyPath::default()),
            Ok(Meaning::Group { foreign: true, .. })
        )
    }

    pub(super) fn template(&mut self, template: &str, path: &KeyPath) -> Result<(), Mistake> {
        if !template.contains('{') || !self.sound_templates.insert(template.to_owned()) {
            return Ok(());
        }
        let variables =
            self.catalogue.templates.variables(template).map_err(|it| (path.clone(), it))?;
        variables.iter().try_for_each(|variable| self.variable(variable, path))
    }

    fn variable(&mut self, dotted: &str, path: &KeyPath) -> Result<(), Mistake> {
        let mut parts = dotted.split('.');
        let name = parts.next().unwrap_or_default();
        let attributes = match (self.names.get(name), BUILT_IN.iter().find(|it| it.0 == name)) {
            (Some(Meaning::Group { count: None, .. }), _) => GROUP,
            (Some(Meaning::Exchange), _) => EXCHANGE,
            (Some(_), _) => &[],
            (None, Some((_, attributes, want))) => {
                self.facts.wants.extend(*want);
                attributes
            }
            (None, None) if Templates::FUNCTIONS.contains(&name) => &[],
            (None, None) if name == VARIABLES => {
                let unnamed =
                    || (path.clone(), format!("name one variable, as in `{VARIABLES}.tenant`"));
                let variable = parts.next().ok_or_else(unnamed)?;
                self.facts.variables.entry(variable.to_owned()).or_insert_with(|| path.clone());
                return Ok(());
            }
            (None, None) => {
                let built_in = BUILT_IN.iter().map(|it| it.0).chain([VARIABLES]);
                let known = self.names.keys().map(String::as_str).chain(built_in);
                return Err((
                    path.clone(),
                    format!("unknown name `{name}`{}", did_you_mean(name, known)),
                ));
            }
        };
        if dotted == "gms.rejected_group_id" {
            self.facts.wants.insert(Want::RejectedGroupId);
        }
        match parts.next() {
            Some(attribute) if !attributes.is_empty() && !attributes.contains(&attribute) => Err((
                path.clone(),
                format!("`{name}` has no `{attribute}`; it has {}", attributes.join(", ")),
            )),
            _ => Ok(()),
        }
    }

    pub(super) fn xpath(&mut self, text: &str, path: &KeyPath) -> Result<(), Mistake> {
        if self.facts.xpaths.contains_key(text) {
            return Ok(());
        }
        let namespace_of = |prefix: &str| self.facts.namespaces.get(prefix).cloned();
        let xpath = XPath::parse(text, &namespace_of).map_err(|it| (path.clone(), it))?;
        if let Some(name) = xpath.unprefixed_element() {
            let prefixes: Vec<_> = self.catalogue.namespaces.keys().map(String::as_str).collect();
            let message = format!(
                "`{name}` has no prefix, so it would match nothing; use one of {}",
                prefixes.join(", ")
            );
            return Err((path.clone(), message));
        }
        xpath.variables().iter().try_for_each(|variable| self.variable(variable, path))?;
        self.facts.xpaths.insert(text.to_owned(), xpath);
        Ok(())
    }

    /// The fixture must exist, and must use each of the values.
    pub(super) fn fixture(
        &mut self,
        name: &str,
        values: &Map<String, Value>,
        path: &KeyPath,
        values_path: &KeyPath,
    ) -> Result<(), Mistake> {
        let templates = &self.catalogue.templates;
        let Some(used) = templates.fixture_variables(name) else {
            let hint = did_you_mean(name, templates.fixture_names());
            return Err((path.join("fixture"), format!("unknown fixture `{name}`{hint}")));
        };
        for (key, value) in values {
            if !used.contains(key.as_str()) {
                let hint = did_you_mean(key, used.iter().copied());
                return Err((
                    values_path.join(key),
                    format!("unknown key `{key}`: the fixture `{name}` does not use it{hint}"),
                ));
            }
            self.templates_in(value, &values_path.join(key))?;
        }
        if used.contains(VARIABLES) && !values.contains_key(VARIABLES) {
            let dotted = templates.fixture_attributes(name).into_iter().flatten();
            for variable in dotted.filter(|dotted| dotted.starts_with(&format!("{VARIABLES}."))) {
                self.variable(variable, &path.join("fixture"))?;
            }
        }
        Ok(())
    }

    fn templates_in(&mut self, value: &Value, path: &KeyPath) -> Result<(), Mistake> {
        match value {
            Value::String(text) => self.template(text, path),
            Value::Array(items) => items.iter().try_for_each(|item| self.templates_in(item, path)),
            Value::Object(entries) => {
                entries.values().try_for_each(|entry| self.templates_in(entry, path))
            }
            _ => Ok(()),
        }
    }
}
