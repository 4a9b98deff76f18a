//! What the names in a case's checks stand for, at one point of the case.

use roxmltree::Document;

use super::scope::Scope;
use super::tree::Vocabulary;
use super::unjudgeable::Unjudgeable;
use crate::catalogue::{
    Case, Escape, GroupLabel, Schemas, Templates, TextPattern, XPath, XPathValue,
};
use crate::payload::GroupKey;
use crate::profile::Profile;
use crate::protocol::mikey::Time;
use crate::results::Secrets;

pub struct Names<'a> {
    pub case: &'a Case,
    pub templates: &'a Templates,
    pub schemas: &'a Schemas,
    pub scope: &'a Scope,
    pub groups: Vec<NamedGroup<'a>>,
    /// The users' tokens are among these.
    pub secrets: &'a Secrets,
    /// The parties and their keys. Without them, only the form of a key payload is checked.
    pub profile: Option<&'a Profile>,
    /// The group keys that the case has met so far, each with the ID of its group.
    pub group_keys: Vec<(String, GroupKey)>,
    pub now: Time,
}

#[derive(Clone, Copy)]
pub struct NamedGroup<'a> {
    pub label: &'a GroupLabel,
    pub id: &'a str,
    /// The index of the mock partner that owns it.
    pub partner: Option<usize>,
}

impl std::fmt::Display for NamedGroup<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "`{}` ({})", self.label, self.id)
    }
}

impl<'a> Names<'a> {
    pub(super) fn render(&self, template: &str, escape: Escape) -> Result<String, Unjudgeable> {
        self.templates
            .render(template, escape, &self.scope.value())
            .map_err(Unjudgeable::Evaluation)
    }

    pub(super) fn text(&self, template: &str) -> Result<String, Unjudgeable> {
        self.render(template, Escape::Text)
    }

    /// A pattern, and how a finding shows it. Its values are not escaped there, so that a secret
    /// among them is still found and redacted.
    pub(super) fn pattern(&self, template: &str) -> Result<(TextPattern, String), Unjudgeable> {
        let pattern = TextPattern::parse(&self.render(template, Escape::Pattern)?);
        let pattern = pattern.map_err(|cause| Unjudgeable::Evaluation(cause.to_string()))?;
        Ok((pattern, format!("a match of `{}` in ", self.text(template)?)))
    }

    pub(super) fn groups_named(&self, reference: &str) -> impl Iterator<Item = NamedGroup<'a>> {
        self.groups.iter().copied().filter(move |group| group.label.is_named_by(reference))
    }

    pub(super) fn group(&self, reference: &str) -> Result<NamedGroup<'a>, Unjudgeable> {
        self.groups_named(reference).next().ok_or_else(|| Unjudgeable::NoGroup(reference.into()))
    }

    pub(super) fn vocabulary(&self) -> Vocabulary<'a> {
        Vocabulary::new(self.case.namespaces.iter().map(|(prefix, uri)| (&**prefix, &**uri)))
    }

    pub(super) fn xpath(&self, path: &str) -> Result<&'a XPath, Unjudgeable> {
        let unknown = || Unjudgeable::Evaluation(format!("`{path}` is no XPath of this case"));
        self.case.xpaths.get(path).ok_or_else(unknown)
    }

    pub(super) fn evaluate(
        &self,
        path: &str,
        document: &Document<'_>,
    ) -> Result<XPathValue, Unjudgeable> {
        let variable = |name: &str| self.scope.get(name);
        let value = self.xpath(path)?.evaluate(document, &self.case.namespaces, &variable);
        value.map_err(|error| Unjudgeable::Evaluation(format!("XPath: {error}")))
    }
}
