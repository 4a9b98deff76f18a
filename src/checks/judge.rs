//! Makes a list of checks on one message.

use super::compare::Extras;
use super::names::Names;
use super::outcome::{Ground, Mismatch, Outcome};
use super::seen::Seen;
use super::unjudgeable::Unjudgeable;
use super::{conceals, content, nodes, payloads, sip, speed, statuses, target, values};
use crate::catalogue::{Check, Test, ValueTest};
use crate::payload::GroupKey;
use crate::protocol::header;
use crate::results::Symptom;

#[derive(Default)]
pub struct Judgement<'c> {
    /// The checks that were made, in their order.
    pub outcomes: Vec<(&'c Check, Outcome)>,
    /// Why the next check could not be made.
    pub unjudgeable: Option<Unjudgeable>,
    /// Whether a success came in place of a refusal, or the reverse. Later steps of the case would
    /// then meet a state that they do not expect.
    pub ends_case: bool,
    /// The group keys that the message held, and that were not known before.
    pub new_keys: Vec<(String, GroupKey)>,
}

/// One mistake gives one finding. So after a wrong status, further status checks are left out, and
/// after a body that is no XML, further checks on its XML. A status of an unexpected class ends
/// the list, since the rest was written for another kind of answer.
pub fn judge<'c>(
    checks: impl IntoIterator<Item = &'c Check>,
    seen: &Seen<'_>,
    mut names: Names<'_>,
) -> Judgement<'c> {
    let (mut judgement, known_keys) = (Judgement::default(), names.group_keys.len());
    let (mut status_is_wrong, mut body_is_unreadable) = (false, false);
    for check in checks {
        let reads_xml = matches!(
            check.test,
            Test::XPath(..) | Test::SameAs(_) | Test::Includes(_) | Test::Schema(_)
        );
        if matches!(check.test, Test::Status(_)) && status_is_wrong
            || reads_xml && body_is_unreadable
        {
            continue;
        }
        let mismatch = match make(&check.test, seen, &mut names) {
            Ok(Outcome::Broken(mismatch)) => mismatch.resting_on(ground_of(&check.test, seen)),
            Ok(outcome) => {
                judgement.outcomes.push((check, outcome));
                continue;
            }
            Err(unjudgeable) => {
                judgement.unjudgeable = Some(unjudgeable);
                break;
            }
        };
        judgement.outcomes.push((check, Outcome::Broken(mismatch)));
        body_is_unreadable |= reads_xml && !seen.is_xml();
        if let Test::Status(patterns) = &check.test {
            let (status, succeeded) = (seen.exchange.status(), seen.exchange.succeeded());
            judgement.ends_case =
                status.is_none() || patterns.iter().all(|wanted| wanted.is_success() != succeeded);
            if patterns.iter().all(|wanted| Some(wanted.class()) != status.map(|code| code / 100)) {
                break;
            }
            status_is_wrong = true;
        }
    }
    judgement.new_keys = names.group_keys.split_off(known_keys);
    judgement
}

fn make(test: &Test, seen: &Seen<'_>, names: &mut Names<'_>) -> Result<Outcome, Unjudgeable> {
    let message = seen.message;
    let mismatch = match test {
        Test::Payload(test) => return payloads::check(test, seen, names),
        Test::Sip(test) => return sip::check(test, seen, names),
        Test::Status(patterns) => statuses::one_of(patterns, seen.exchange),
        Test::Statuses(patterns) => statuses::one_each(patterns, seen.copies),
        Test::Method(wanted) => {
            let (wanted, found) = (names.text(wanted)?, &seen.exchange.request.method);
            (!found.eq_ignore_ascii_case(&wanted))
                .then(|| Mismatch::value(format!("method {wanted}"), found))
        }
        Test::MediaType(wanted) => {
            let wanted = names.text(wanted)?;
            let expected = format!("media type {wanted}");
            match message.header("content-type") {
                Some(found) if header::is_media_type(found, &wanted) => None,
                Some(found) => Some(Mismatch::value(expected, found)),
                None => Some(Mismatch::new(expected, "no Content-Type", Symptom::Missing)),
            }
        }
        Test::UserToken(wanted) => conceals::user_token(*wanted, seen, names.secrets),
        Test::Conceals(secret) => conceals::text(&names.text(secret)?, message),
        Test::Target(uri) => target::check(uri, seen, names)?,
        Test::Header(name, test, kind) => {
            let found: Vec<_> = message.headers_named(name).collect();
            values::check(&|| format!("the header field {name}"), &found, test, *kind, names)?
        }
        Test::XPath(path, test, kind) => content::xpath(path, test, *kind, seen, names)?,
        Test::SameAs(comparison) => content::document(comparison, Extras::Forbidden, seen, names)?,
        Test::Includes(comparison) => content::document(comparison, Extras::Allowed, seen, names)?,
        Test::Node(test) => nodes::check(test, seen, names)?,
        Test::Empty(wanted) => (message.body.is_empty() != *wanted).then(|| {
            let expected = if *wanted { "no body" } else { "a body" };
            Mismatch::value(expected, nodes::excerpt(&message.body))
        }),
        Test::BodyMatches(pattern) => values::in_body(pattern, &message.body, names)?,
        Test::Within(_) if !seen.is_response => return Err(Unjudgeable::WrongMessage),
        Test::Within(limit) => speed::check(limit.0, seen.copies),
        Test::Schema(name) => content::schema(name, seen, names)?,
    };
    Ok(mismatch.into())
}

fn ground_of(test: &Test, seen: &Seen<'_>) -> Ground {
    match test {
        _ if !seen.is_response || seen.exchange.succeeded() => Ground::Seen,
        Test::Status(patterns) | Test::Statuses(patterns)
            if patterns.iter().any(|wanted| wanted.is_success()) =>
        {
            Ground::WronglyRefused
        }
        // A refusal that gives something away is a breach, whatever the reason for the refusal.
        Test::XPath(_, ValueTest::Present(false) | ValueTest::Count(0), _) if seen.is_xml() => {
            Ground::Seen
        }
        Test::Header(_, ValueTest::Present(false), _) | Test::UserToken(_) | Test::Conceals(_) => {
            Ground::Seen
        }
        _ => Ground::FormOfRefusal,
    }
}
