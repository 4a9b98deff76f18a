//! Sample values for the names that only a run would know.

use std::collections::BTreeMap;
use std::sync::Arc;

use minijinja::value::{Object, Serde};
use minijinja::{Value, context};

use super::case::{CaseFile, Given, GroupKind};
use super::contents::Catalogue;
use super::group_label::GroupLabel;
use super::side::SideName;
use super::templates::{Escape, Templates};
use crate::protocol::xcap::DocumentSelector;

const DOMAIN: &str = "sp1.example.com";

/// Sample values for the names in a case's templates, in its first edition.
pub struct Sample<'a> {
    templates: &'a Templates,
    names: Arc<BTreeMap<String, Value>>,
    /// The kind and the two URIs of each group.
    groups: Vec<(GroupKind, [DocumentSelector; 2])>,
}

impl<'a> Sample<'a> {
    pub fn of(file: &CaseFile, catalogue: &'a Catalogue) -> Self {
        let server = |host: &str| context! { identity => format!("sip:{host}.example.com") };
        let edition = file.editions.first().and_then(|it| catalogue.editions.get(it));
        let gms = context! {
            identity => format!("sip:gms.{DOMAIN}"),
            rejected_group_id => "sip:rejected@elsewhere.example.org",
        };
        let fixed = [
            ("gms", gms),
            ("mcs_server", server("mcptt.sp1")),
            ("partner", server("gms.sp2")),
            ("partner2", server("gms.sp3")),
            ("edition", Value::from(Serde(edition))),
            ("variables", Value::from_object(Variables)),
            ("unique", "k3x9q".into()),
            ("group", group_value(&selectors("EACH", "sip:EACH-GROUP".into(), "owner"))),
        ];
        let users = ["owner", "member", "outsider"].map(|name| (name, user(name)));
        let names = fixed.into_iter().chain(users).map(|(name, value)| (name.to_owned(), value));
        let (templates, names) = (&catalogue.templates, Arc::new(names.collect()));
        let mut sample = Self { templates, names, groups: Vec::new() };
        for (name, given) in &file.given {
            let mut values =
                GroupLabel::all(name, given.count).map(|label| sample.add(&label, given));
            let value = if given.count.is_some() { values.collect() } else { values.next().into() };
            sample.set::<Value>(name, value);
        }
        sample
    }

    fn add(&mut self, label: &GroupLabel, given: &Given) -> Value {
        let name = label.to_string().replace('.', "-");
        let other_side = usize::from(given.side == SideName::Other);
        let provider = 1 + given.partner_index().map_or(other_side, |index| index + 1);
        let id = given.id.as_ref().and_then(|template| self.render(template, Escape::Text));
        let id = id.unwrap_or_else(|| format!("sip:{name}@sp{provider}.example.com"));
        let selectors = selectors(&name, id, &given.tree.unwrap_or_default().to_string());
        let value = group_value(&selectors);
        self.groups.push((given.kind, selectors));
        value
    }

    pub fn set<V: Into<Value>>(&mut self, name: &str, value: V) {
        Arc::make_mut(&mut self.names).insert(name.to_owned(), value.into());
    }

    /// `None` if the template needs something that has no sample, such as an earlier answer.
    pub fn render(&self, template: &str, escape: Escape) -> Option<String> {
        self.templates.render(template, escape, &Value::from_dyn_object(self.names.clone())).ok()
    }

    /// The index and the kind of the first group that has this URI.
    pub fn group_at(&self, document: &DocumentSelector) -> Option<(usize, GroupKind)> {
        let index = self.groups.iter().position(|(_, both)| both.contains(document))?;
        Some((index, self.groups[index].0))
    }
}

/// Stands for the profile's variables. Each is its own name in capitals.
#[derive(Debug)]
struct Variables;

impl Object for Variables {
    fn get_value(self: &Arc<Self>, name: &Value) -> Option<Value> {
        Some(name.as_str()?.to_uppercase().into())
    }
}

fn user(name: &str) -> Value {
    let id = format!("sip:{name}@{DOMAIN}");
    context! { id => id.clone(), xui => id }
}

fn selectors(name: &str, id: String, keeper: &str) -> [DocumentSelector; 2] {
    let (xui, name) = (format!("sip:{keeper}@{DOMAIN}"), format!("{name}.xml"));
    [DocumentSelector::User { xui, name }, DocumentSelector::ByGroupId(id)]
}

fn group_value([in_tree, by_id]: &[DocumentSelector; 2]) -> Value {
    context! {
        id => by_id.last_segment(),
        name => in_tree.last_segment(),
        document => Value::from_safe_string(in_tree.uri()),
        by_id => Value::from_safe_string(by_id.uri()),
    }
}
