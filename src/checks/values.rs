//! Checks on the values of header fields and of XPath expressions.

use super::names::Names;
use super::outcome::Mismatch;
use super::unjudgeable::Unjudgeable;
use crate::catalogue::{ValueKind, ValueTest, XPathValue};
use crate::protocol::{header, identity, xml};
use crate::results::Symptom;

/// How many values a finding shows.
const MOST_SHOWN: usize = 6;

/// Checks the values of a header field, or of the nodes that a path selects. `subject` names them.
pub fn check(
    subject: &dyn Fn() -> String,
    values: &[&str],
    test: &ValueTest,
    kind: ValueKind,
    names: &Names<'_>,
) -> Result<Option<Mismatch>, Unjudgeable> {
    let all =
        |holds: &dyn Fn(&str) -> bool| !values.is_empty() && values.iter().copied().all(holds);
    let (holds, before_subject) = match test {
        ValueTest::Present(true) => (!values.is_empty(), String::new()),
        ValueTest::Present(false) => (values.is_empty(), "no ".into()),
        ValueTest::Count(count) => (values.len() == *count, format!("exactly {count} ")),
        ValueTest::Equals(wanted) => {
            let wanted = names.text(wanted)?;
            let holds = match kind {
                ValueKind::Identity => values.iter().any(|value| same(kind, value, &wanted)),
                // An exchange without an entity tag has the empty one.
                ValueKind::Etag if values.is_empty() => wanted.is_empty(),
                _ => all(&|value| same(kind, value, &wanted)),
            };
            (holds, format!("`{wanted}` in "))
        }
        ValueTest::DiffersFrom(other) => {
            let other = names.text(other)?;
            (
                all(&|value| !same(kind, value, &other)),
                format!("something other than `{other}` in "),
            )
        }
        ValueTest::Contains(part) => {
            let part = names.text(part)?;
            (values.iter().any(|value| value.contains(&part)), format!("`{part}` within "))
        }
        ValueTest::Matches(template) => {
            let (pattern, shown) = names.pattern(template)?;
            (all(&|value| pattern.is_found_in(value.trim())), shown)
        }
        ValueTest::Groups(references) => {
            let groups = references.iter().flat_map(|reference| names.groups_named(reference));
            let ids: Vec<_> = groups.map(|group| group.id).collect();
            (sorted(&ids) == sorted(values), format!("{} in ", shown(&ids)))
        }
    };
    Ok((!holds).then(|| match (before_subject + &subject(), test, values.len()) {
        (expected, _, 0) => Mismatch::missing(expected),
        (expected, ValueTest::Count(_) | ValueTest::Present(_), count) => {
            Mismatch::new(expected, count.to_string(), Symptom::Count(count))
        }
        (expected, ..) => Mismatch::value(expected, shown(values)),
    }))
}

/// Looks for a pattern in a body.
pub fn in_body(
    template: &str,
    body: &str,
    names: &Names<'_>,
) -> Result<Option<Mismatch>, Unjudgeable> {
    let (pattern, shown) = names.pattern(template)?;
    // The body is shortened later, after its secrets are redacted.
    let found = || if body.is_empty() { "an empty body".into() } else { format!("`{body}`") };
    Ok((!pattern.is_found_in(body))
        .then(|| Mismatch::new(shown + "the body", found(), Symptom::Missing)))
}

/// Checks a boolean, a number or a string that an XPath expression has computed.
///
/// It is `present` if XPath takes it for true, so `false`, `0` and the empty string are not. A number
/// is its own `count`. Without `as`, it is compared as a value of its own type.
pub fn check_scalar(
    subject: &dyn Fn() -> String,
    value: &XPathValue,
    test: &ValueTest,
    kind: ValueKind,
    names: &Names<'_>,
) -> Result<Option<Mismatch>, Unjudgeable> {
    let (holds, wanted) = match (test, value) {
        (ValueTest::Present(wanted), _) => (value.is_true() == *wanted, wanted.to_string()),
        (ValueTest::Count(wanted), XPathValue::Number(number)) => {
            (number.parse() == Ok(*wanted), wanted.to_string())
        }
        (ValueTest::Count(wanted), _) => {
            (usize::from(value.is_true()) == *wanted, wanted.to_string())
        }
        _ => {
            let kind = match (kind, value) {
                (ValueKind::Text, XPathValue::Boolean(_)) => ValueKind::Boolean,
                (ValueKind::Text, XPathValue::Number(_)) => ValueKind::Number,
                (stated, _) => stated,
            };
            return check(subject, &value.texts(), test, kind, names);
        }
    };
    Ok((!holds)
        .then(|| Mismatch::value(format!("{wanted} from {}", subject()), shown(&value.texts()))))
}

fn same(kind: ValueKind, found: &str, wanted: &str) -> bool {
    let (found, wanted) = (found.trim(), wanted.trim());
    match kind {
        ValueKind::Text if identity::is_uri(wanted) => identity::same(found, wanted),
        ValueKind::Text => found == wanted,
        ValueKind::Boolean => {
            xml::boolean(found).is_some_and(|flag| Some(flag) == xml::boolean(wanted))
        }
        ValueKind::Integer => {
            found.parse::<i128>().is_ok_and(|number| Ok(number) == wanted.parse())
        }
        ValueKind::Number => {
            found == wanted || found.parse::<f64>().is_ok_and(|number| Ok(number) == wanted.parse())
        }
        ValueKind::Uri => identity::same(found, wanted),
        ValueKind::Identity => {
            identity::asserted(found).iter().any(|uri| identity::same(uri, wanted))
        }
        ValueKind::Etag => header::opaque_tag(found) == header::opaque_tag(wanted),
    }
}

fn sorted(ids: &[&str]) -> Vec<String> {
    let mut ids: Vec<_> = ids.iter().map(|id| identity::canonical(id)).collect();
    ids.sort();
    ids
}

fn shown(values: &[&str]) -> String {
    let first: Vec<_> =
        values.iter().take(MOST_SHOWN).map(|value| format!("`{}`", value.trim())).collect();
    match values.len().saturating_sub(MOST_SHOWN) {
        0 => first.join(", "),
        more => format!("{} and {more} more", first.join(", ")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_compare_by_meaning() {
        assert!(same(ValueKind::Boolean, " 1 ", "true"));
        assert!(!same(ValueKind::Boolean, "yes", "yes"));
        assert!(same(ValueKind::Integer, "+007", "7"));
        assert!(same(ValueKind::Identity, "\"sip:x\", \"sip:GMS.a\"", "sip:gms.a"));
        assert!(!same(ValueKind::Identity, "gms.a", "sip:gms.a"));
        assert!(same(ValueKind::Etag, "a1", "W/\"a1\""));
    }
}
