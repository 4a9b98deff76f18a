//! Checks on XML bodies: XPath, schemas, and comparison with another document.

use roxmltree::{Document, Node};

use super::compare::{self, Extras};
use super::names::Names;
use super::outcome::Mismatch;
use super::seen::Seen;
use super::tree::Element;
use super::unjudgeable::Unjudgeable;
use super::values;
use crate::catalogue::{
    Comparison, Ending, Selected, Step, ValueKind, ValueTest, XPath, XPathValue,
};
use crate::protocol::xml;
use crate::results::Symptom;

/// The value that a step's `capture` gives to a name. A boolean stays one, and all else is text.
pub fn captured(
    name: &str,
    path: &str,
    seen: &Seen<'_>,
    names: &Names<'_>,
) -> Result<minijinja::Value, Unjudgeable> {
    let unreadable = |body| Unjudgeable::CaptureUnreadable { name: name.into(), body };
    let nothing = || Unjudgeable::NothingToCapture { name: name.into(), path: path.into() };
    Ok(match names.evaluate(path, seen.document()?.map_err(unreadable)?)? {
        XPathValue::Boolean(true) if names.case.file.steps.iter().any(Step::quotes_true) => {
            "true".into()
        }
        XPathValue::Boolean(flag) => flag.into(),
        other => other.texts().first().ok_or_else(nothing)?.trim().into(),
    })
}

pub fn xpath(
    path: &str,
    test: &ValueTest,
    kind: ValueKind,
    seen: &Seen<'_>,
    names: &Names<'_>,
) -> Result<Option<Mismatch>, Unjudgeable> {
    let document = match seen.document()? {
        Ok(document) => document,
        Err(found) => return Ok(Some(Mismatch::new("an XML body", found, Symptom::Unreadable))),
    };
    let (xpath, value) = (names.xpath(path)?, names.evaluate(path, document)?);
    let subject = || in_words(xpath, path, names);
    let XPathValue::Nodes(selected) = &value else {
        return values::check_scalar(&subject, &value, test, kind, names);
    };
    let Some(mut mismatch) = values::check(&subject, &value.texts(), test, kind, names)? else {
        return Ok(None);
    };
    let first = selected.first().filter(|first| first.attribute.is_none());
    let first = first.and_then(|first| first.node_in(document)).filter(Node::is_element);
    if let (ValueTest::Present(_) | ValueTest::Count(_), Some(first)) = (test, first) {
        let name = first.tag_name().name();
        mismatch.found = match selected.len() {
            1 => format!("one <{name}>"),
            count => format!("{count} elements, the first a <{name}>"),
        };
    }
    if let (true, Some(miss)) = (selected.is_empty(), near_miss(document, xpath, names)) {
        (mismatch.found, mismatch.symptom) = miss;
    }
    Ok(Some(mismatch))
}

/// What a path selects, for a reader who knows neither our prefixes nor the case's variables.
fn in_words(xpath: &XPath, path: &str, names: &Names<'_>) -> String {
    let path = xpath.variables().iter().fold(path.to_owned(), |path, name| {
        let value = names.scope.get(name).unwrap_or_default();
        path.replace(&format!("${name}"), &format!("\"{value}\""))
    });
    match xpath.ending() {
        Some(Ending::Attribute(name)) => format!("the attribute {name} ({path})"),
        Some(Ending::Element { prefix, name, .. }) => {
            format!("<{name}> of {} ({path})", names.case.namespace_of(prefix))
        }
        None => path,
    }
}

pub fn schema(
    name: &str,
    seen: &Seen<'_>,
    names: &Names<'_>,
) -> Result<Option<Mismatch>, Unjudgeable> {
    let expected = format!("a body that is valid against the schema `{name}`");
    if let Err(found) = seen.document()? {
        return Ok(Some(Mismatch::new(expected, found, Symptom::Unreadable)));
    }
    let errors =
        names.schemas.validate(name, &seen.message.body).map_err(Unjudgeable::Evaluation)?;
    Ok(errors.into_iter().next().map(|first| Mismatch::new(expected, first, Symptom::Invalid)))
}

pub fn document(
    comparison: &Comparison,
    extras: Extras,
    seen: &Seen<'_>,
    names: &Names<'_>,
) -> Result<Option<Mismatch>, Unjudgeable> {
    let text = names.text(&comparison.document)?;
    if text == *seen.message.body && comparison.part.is_none() && seen.document()?.is_ok() {
        return Ok(None);
    }
    let wanted = xml::parse(&text).map_err(Unjudgeable::ExpectedUnreadable)?;
    let part = comparison.part.as_deref().unwrap_or("a document");
    let wanted = compared_part(&wanted, comparison, names)?;
    let wanted = wanted.ok_or_else(|| Unjudgeable::ExpectedLacks(part.into()))?;
    let found = match seen.document()? {
        Ok(document) => compared_part(document, comparison, names)?,
        Err(found) => return Ok(Some(Mismatch::new(part, found, Symptom::Unreadable))),
    };
    Ok(match found {
        Some(found) => compare::mismatch(&wanted, &found, extras),
        None => Some(Mismatch::missing(part)),
    })
}

/// What `part`, `parts` and `except` leave of a document. `None` if it lacks the `part`.
fn compared_part(
    document: &Document<'_>,
    comparison: &Comparison,
    names: &Names<'_>,
) -> Result<Option<Element>, Unjudgeable> {
    let select = |path: &Option<String>| {
        path.as_ref().map(|path| Ok(names.evaluate(path, document)?.into_nodes())).transpose()
    };
    let left_out = select(&comparison.except)?.into_iter().flatten();
    let left_out = left_out.map(|selected| (selected.node, selected.attribute)).collect();
    let vocabulary = names.vocabulary();
    let element = |node: Node<'_, '_>| Element::of(node, &vocabulary, &left_out);
    let elements = |all: Vec<Selected>| all.into_iter().filter_map(|one| one.node_in(document));
    Ok(match (select(&comparison.part)?, select(&comparison.parts)?) {
        (Some(part), _) => elements(part).next().map(element),
        (_, Some(parts)) => Some(Element::holding(elements(parts).map(element).collect())),
        (None, None) => Some(element(document.root_element())),
    })
}

/// A path has selected nothing. This says where an element of the wanted name is instead.
fn near_miss(
    document: &Document<'_>,
    xpath: &XPath,
    names: &Names<'_>,
) -> Option<(String, Symptom)> {
    let (prefix, name) = xpath.last_element()?;
    let namespace = names.case.namespace_of(prefix);
    let namespace_of = |node: Node<'_, '_>| {
        let namespace = node.tag_name().namespace().filter(|uri| !uri.is_empty());
        namespace.unwrap_or("no namespace").to_owned()
    };
    let namesake = document.descendants().find(|node| node.tag_name().name() == name)?;
    if !xml::is(namesake, namespace, name) {
        let found = format!("<{name}> in {}, not in {namespace}", namespace_of(namesake));
        return Some((found, Symptom::OtherNamespace));
    }
    // With a predicate, the namesake may be in the right place and have other content.
    let is_plain = matches!(xpath.ending(), Some(Ending::Element { has_predicate: false, .. }));
    let parent = namesake.parent_element().filter(|_| is_plain)?;
    let (tag, namespace) = (parent.tag_name().name(), namespace_of(parent));
    Some((format!("none there, but one under <{tag}> of {namespace}"), Symptom::Misplaced))
}
