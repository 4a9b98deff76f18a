//! Tells a case's steps in words.

use super::{
    Answer, AnswerStatus, Body, Case, Check, Comparison, Count, Event, Given, GroupKind, NodeForm,
    Renewal, RequestStep, SideName, Silence, SipFields, Step, Test, ValueTest,
};
use crate::input::ShortOr;
use crate::protocol::partner_request::Kind;

impl Case {
    /// One line for each group that it is given.
    pub fn given_in_words(&self) -> Vec<String> {
        self.file.given.iter().map(|(name, given)| format!("{name}: {}", group(given))).collect()
    }

    /// One line for each step and check, indented by depth.
    pub fn steps_in_words(&self) -> Vec<String> {
        self.file.steps.iter().flat_map(step).collect()
    }
}

fn group(given: &Given) -> String {
    let owner = if given.side == SideName::Other { "the other GMS" } else { "the GMS" };
    let kind = match given.kind {
        GroupKind::Local => format!("a group on {owner}"),
        GroupKind::Partner => format!("a group of mock partner {}", given.partner.unwrap_or(1)),
        GroupKind::Unused => format!("an ID and a name that are not in use on {owner}"),
        GroupKind::Temporary => {
            format!("a temporary group of {} on {owner}", given.constituents.join(", "))
        }
    };
    let fixture = given.fixture.iter().map(|it| format!(", from the fixture `{it}`"));
    let values = given.with.iter().map(|(name, value)| format!(", {name} = {value}"));
    let further = (given.further_members > 0)
        .then(|| format!(", with {} further members", given.further_members));
    let kind = kind + &fixture.chain(values).chain(further).collect::<String>();
    match (given.count, &given.id) {
        (Some(count), _) => format!("{count} times {kind}"),
        (None, Some(id)) => format!("an unused name, with the ID {id}"),
        (None, None) => kind,
    }
}

fn step(step: &Step) -> Vec<String> {
    let with = |head: String, checks: &[Check]| {
        [head].into_iter().chain(indented(checks.iter().map(check))).collect()
    };
    match step {
        Step::Request(it) => {
            let mut lines: Vec<_> = with(request(it), &it.expect);
            lines.extend(it.meanwhile.iter().map(|it| {
                let article = if it.exists { "a" } else { "no" };
                let line =
                    format!("  while it is held up, there is {article} document of {}", it.group);
                proving(line, Some(&it.proves))
            }));
            lines
        }
        Step::AtOnce(it) => {
            let apart = it.apart.map(|it| format!(", {} apart", humantime::format_duration(it.0)));
            let mut lines = vec![format!("At once{}:", apart.unwrap_or_default())];
            let each = |it: &RequestStep| -> Vec<_> { with(request(it), &it.expect) };
            lines.extend(indented(it.requests.iter().flat_map(each)));
            let outcomes = || format!("  the statuses are {}", it.outcomes_in_words());
            lines.extend(it.proves.iter().map(|proves| proving(outcomes(), Some(proves))));
            lines
        }
        Step::SetUp(it) => with(format!("Set-up, which must succeed: {}", request(it)), &it.expect),
        Step::Control(it) => {
            with(format!("Control, which must succeed: {}", request(it)), &it.expect)
        }
        Step::Response(checks) => with("In the response to that request:".into(), checks),
        Step::Partner(script) => {
            let groups = script.group.join(", ");
            let line = |(kind, turns): (Kind, &[ShortOr<Answer>])| {
                let turns: Vec<_> = turns.iter().map(|turn| answer(turn)).collect();
                let end = if turns.len() > 1 { " from then on" } else { "" };
                let (noun, turns) = (kind.noun(), turns.join(", then "));
                format!("The partner will answer a {noun} for {groups} {turns}{end}.")
            };
            script.answers().map(line).collect()
        }
        Step::PartnerSaw(saw) => {
            let count = |(kind, count): (Kind, Count)| match count {
                Count::Some => format!("at least one {}", kind.noun()),
                Count::Exactly(0) => format!("no {}", kind.noun()),
                Count::Exactly(count) => format!("exactly {count} {}", kind.noun()),
            };
            let counts: Vec<_> = saw.counts().map(count).collect();
            let line = format!(
                "For each of {}, the partner has received {}",
                saw.group.join(", "),
                counts.join(" and ")
            );
            vec![proving(line, saw.proves.as_ref())]
        }
        Step::PartnerGot(got) => {
            let mut lines: Vec<_> = with(
                format!("In each {} for {}:", got.request.noun(), got.group.join(", ")),
                &got.expect,
            );
            if !got.answered.is_empty() {
                lines.extend(with("In the other GMS's answer to it:".into(), &got.answered));
            }
            lines
        }
        Step::Order(order) => {
            let then = match order.then {
                Event::Check => "any regroup check",
                Event::Notification => "any regroup notification",
                Event::Delete => "any DELETE",
                Event::Response => "the response to the client",
            };
            vec![proving(
                format!("Every {} is answered before {then}", order.first.noun()),
                Some(&order.proves),
            )]
        }
        Step::Document(it) => with(
            proving(
                format!("The document of {} can be read", it.group.join(", ")),
                it.proves.as_ref(),
            ),
            &it.expect,
        ),
        Step::Absent(it) => vec![proving(
            format!("There is no document of {}", it.group.join(", ")),
            Some(&it.proves),
        )],
        Step::Unchanged(it) => {
            let line = format!(
                "The document of {} is as before{}",
                it.group.join(", "),
                but_for(it.except.as_ref())
            );
            vec![proving(line, Some(&it.proves))]
        }
        Step::Remember(groups) => {
            vec![format!("Remember the document of {} as it is now.", groups.join(", "))]
        }
        Step::SipPartner(it) => {
            let keys = if it.keys { "with" } else { "without" };
            let when = if it.notify_first { "before" } else { "after" };
            let details = [
                it.routed.map(|_| format!(" It stands {BEHIND_PROXIES}.")),
                it.untagged.then(|| " It gives no tag.".to_owned()),
                it.brief.then(|| " It grants only a short time.".to_owned()),
                it.status.map(|status| format!(" It answers with {status}.")),
                it.silent.map(|silence| match silence {
                    Silence::UntilResent => " It answers a datagram only at its third copy.".into(),
                    Silence::FromNowOn => " It holds its answers back.".into(),
                }),
            ];
            let details: String = details.into_iter().flatten().collect();
            vec![format!(
                "The partner will send a NOTIFY {keys} keys {when} its 200 to a SUBSCRIBE.{details}"
            )]
        }
        Step::Resubscribed(step) => {
            let head = format!("The GMS {} {}", sends(step.never), Renewal::noun(step.by));
            with(proving(head, step.proves.as_ref()), &step.expect)
        }
        Step::Outlast(step) => {
            vec![proving(
                "Wait until the time that was first granted is over".into(),
                step.proves.as_ref(),
            )]
        }
        Step::Subscribed(it) => {
            let behalf = it
                .constituent
                .as_deref()
                .or(it.user.as_deref())
                .map(|it| format!(" for {it}"))
                .unwrap_or_default();
            let what = if it.document { "document" } else { "keys" };
            let head = format!("The GMS subscribes to the {what} of {}{behalf}", it.to);
            let mut lines: Vec<_> = with(proving(head, it.proves.as_ref()), &it.expect);
            lines.extend(resent(it.resent.as_ref()));
            for (media_type, checks) in &it.parts {
                lines.extend(with(format!("In its body part {media_type}:"), checks));
            }
            if !it.answered.is_empty() {
                lines.extend(with("In the answer to the first NOTIFY:".into(), &it.answered));
            }
            lines
        }
        Step::Notify(it) => {
            let details = [
                it.keys.then(|| ", with keys".to_owned()),
                it.changed.then(|| ", with a new version of the document".to_owned()),
                (it.padding > 0).then(|| format!(", with {} bytes of white space", it.padding)),
                it.terminated.then(|| ", which ends the subscription".to_owned()),
                it.unknown_dialog.then(|| ", in a dialog that does not exist".to_owned()),
            ];
            let head =
                format!("Send a NOTIFY{}.", details.into_iter().flatten().collect::<String>());
            [with(head, &it.expect), manner(&it.headers, it.repeated.as_ref())].concat()
        }
        Step::Subscribe(it) => {
            let details = [
                it.user.as_ref().map(|it| format!(", in the name of the user {it}")),
                it.asserting.as_ref().map(|it| format!(", asserting {it}")),
                it.token.as_ref().map(|it| format!(", with the token {it}")),
                it.mode.map(|it| format!(", in the mode {it}")),
                it.expires.map(|it| format!(", for {it} s")),
                it.entry.as_ref().map(|it| format!(", as {it}")),
                it.routed.map(|_| format!(", from {BEHIND_PROXIES}")),
                it.extended.then(|| ", with unknown content in the list".to_owned()),
                it.save.as_ref().map(|name| format!(", to be called {name}")),
                it.control.then(|| ", which must succeed".to_owned()),
            ];
            let details: String = details.into_iter().flatten().collect();
            let who = match (&it.constituent, it.sender) {
                (Some(group), _) => format!("for {group}"),
                (None, sender) => format!("as the {}", sender.unwrap_or_default()),
            };
            let head =
                format!("Subscribe to {} {who}{details}.", listed(&it.documents, it.to.as_ref()));
            let nothing = if it.to.is_some() { "no key comes" } else { NOT_REPORTED };
            let mut lines: Vec<_> = with(head, &it.expect);
            lines.extend(it.withheld.iter().map(|it| proving(format!("  {nothing}"), Some(it))));
            lines.extend(
                it.cancelled.iter().map(|id| proving("  its CANCEL is answered".into(), Some(id))),
            );
            lines.extend(manner(&it.headers, it.repeated.as_ref()));
            lines
        }
        Step::Resubscribe(it) => {
            let keys = it.to.iter().map(|group| format!("the keys of {group}"));
            let wanted: Vec<_> = it.documents.iter().cloned().chain(keys).collect();
            let list = (!wanted.is_empty()).then(|| format!(" to {}", listed(&wanted, None)));
            let head =
                format!("Subscribe again{}, for {} seconds.", list.unwrap_or_default(), it.expires);
            let mut lines: Vec<_> = with(head, &it.expect);
            let nothing = if it.documents.is_empty() || it.to.is_some() {
                "no key comes"
            } else {
                NOT_REPORTED
            };
            lines.extend(it.withheld.iter().map(|id| proving(format!("  {nothing}"), Some(id))));
            lines.extend(manner(&it.headers, it.repeated.as_ref()));
            lines
        }
        Step::Notified(it) => {
            let report = it.document.as_ref().map(|it| format!("a NOTIFY on the document of {it}"));
            let of = it.of.as_ref().map(|name| format!(" to {name}")).unwrap_or_default();
            let head = format!(
                "The GMS {} {}{of}",
                sends(it.never),
                report.as_deref().unwrap_or(it.with.noun())
            );
            let mut lines = with(proving(head, it.proves.as_ref()), &it.expect);
            lines.extend(resent(it.resent.as_ref()));
            lines
        }
        Step::If(branch) => {
            let mut lines = vec![format!("If {}:", branch.that)];
            lines.extend(indented(branch.then.iter().flat_map(self::step)));
            lines.extend((!branch.otherwise.is_empty()).then(|| "Otherwise:".to_owned()));
            lines.extend(indented(branch.otherwise.iter().flat_map(self::step)));
            lines
        }
    }
}

fn answer(answer: &Answer) -> String {
    let what = match answer.status {
        AnswerStatus::Usual => "as usual".into(),
        AnswerStatus::Code(code) => format!("with {}", code.as_u16()),
        AnswerStatus::Silence => "with silence".into(),
        AnswerStatus::Close => "by closing the connection".into(),
    };
    let when = answer.delay.map(|delay| format!(", after {}", humantime::format_duration(delay.0)));
    what + &when.unwrap_or_default()
}

fn request(request: &RequestStep) -> String {
    let what = match request.targets().next() {
        Some((_, method, uri)) => format!("{method} {uri}"),
        None => "the last request again".into(),
    };
    let sender = request.sender.map(|it| format!(" as {it}"));
    let asserting = request.asserting.as_ref().map(|it| format!(", asserting {it}"));
    let body = request.body.as_ref().map(|it| format!(", with {}", body(it)));
    let media_type = request.media_type.as_ref().map(|it| format!(", as {it}"));
    let encoding = request.latin_1.then(|| ", in ISO 8859-1".to_owned());
    let headers = request.headers.iter().map(|(name, value)| format!(", with {name}: {value}"));
    let headers = Some(headers.collect());
    let copies = request.copies.map(|it| format!(", {it} times at once"));
    format!(
        "Send {what}{}.",
        [sender, asserting, headers, body, encoding, media_type, copies]
            .into_iter()
            .flatten()
            .collect::<String>()
    )
}

fn body(body: &Body) -> String {
    let Some(fixture) = &body.fixture else { return "a body of its own".into() };
    let about = body.group.as_ref().map(|it| format!(" for {it}"));
    let of = body.constituents.as_ref().map(|it| format!(" of [{}]", it.join(", ")));
    let values = body.values.iter().map(|(name, value)| Some(format!(", {name} = {value}")));
    let replaced =
        body.replace.iter().map(|(old, new)| Some(format!(", {:?} in place of {old:?}", new.0)));
    let details: String = [about, of].into_iter().chain(values).chain(replaced).flatten().collect();
    format!("the body `{fixture}`{details}")
}

fn check(check: &Check) -> String {
    let statuses = |all: &[super::StatusPattern], word| {
        all.iter().map(ToString::to_string).collect::<Vec<_>>().join(word)
    };
    let line = match &check.test {
        Test::Status(patterns) => format!("the status is {}", statuses(patterns, " or ")),
        Test::Statuses(patterns) => format!("the statuses are {}", statuses(patterns, " and ")),
        Test::Method(method) => format!("the method is {method}"),
        Test::Target(uri) => format!("the URI means {uri}"),
        Test::MediaType(media_type) => format!("the media type is {media_type}"),
        Test::Header(subject, test, _) | Test::XPath(subject, test, _) => match test {
            ValueTest::Present(true) => format!("{subject} is there"),
            ValueTest::Present(false) => format!("{subject} is not there"),
            ValueTest::Count(count) => format!("there is exactly {count} of {subject}"),
            ValueTest::Equals(value) => format!("{subject} is {value}"),
            ValueTest::DiffersFrom(value) => format!("{subject} is not {value}"),
            ValueTest::Contains(value) => format!("{subject} contains {value}"),
            ValueTest::Matches(pattern) => format!("{subject} matches the pattern {pattern}"),
            ValueTest::Groups(groups) => format!("{subject} lists {}", groups.join(", ")),
        },
        Test::SameAs(Comparison { document, parts: Some(parts), .. }) => {
            format!("{parts} selects the same as in {document}")
        }
        Test::Includes(Comparison { document, parts: Some(parts), .. }) => {
            format!("{parts} selects all that it does in {document}")
        }
        Test::SameAs(it) => format!(
            "{} equals {}{}",
            it.part.as_deref().unwrap_or("the body"),
            it.document,
            but_for(it.except.as_ref())
        ),
        Test::Includes(it) => {
            let part = it.part.as_deref().unwrap_or("the body");
            format!("{part} has all that {} has{}", it.document, but_for(it.except.as_ref()))
        }
        Test::Node(it) => {
            let what = match it.form {
                NodeForm::Element => "is the element",
                NodeForm::Declarations => "has the namespace declarations of",
                NodeForm::Attribute => "is the quoted value of",
                NodeForm::Bindings => "gives the namespace bindings of",
            };
            format!("the body {what} {} in {}", it.path, it.of)
        }
        Test::Empty(empty) => format!("there is {} body", if *empty { "no" } else { "a" }),
        Test::BodyMatches(pattern) => format!("the body matches the pattern {pattern}"),
        Test::Within(limit) => {
            format!("the answer comes within {}", humantime::format_duration(limit.0))
        }
        Test::Payload(test) => format!("it has {}", test.in_words()),
        Test::Sip(test) => format!("it has {}", test.in_words()),
        Test::Conceals(text) => format!("neither a header field nor the body has {text}"),
        Test::Schema(name) => format!("the body is valid against the schema `{name}`"),
        Test::UserToken(there) => {
            format!("it carries {} token of a user", if *there { "a" } else { "no" })
        }
    };
    proving(line, check.proves.as_ref())
}

fn but_for(except: Option<&String>) -> String {
    except.map(|it| format!(", but for {it}")).unwrap_or_default()
}

fn sends(never: bool) -> &'static str {
    if never { "does not send" } else { "sends" }
}

fn resent(requirement: Option<&String>) -> Option<String> {
    requirement.map(|_| proving("  it comes again while it has no answer".into(), requirement))
}

/// How a SIP request differs from the usual one.
fn manner(fields: &SipFields, repeated: Option<&String>) -> Vec<String> {
    let fields = fields.iter().map(|(name, value)| match value {
        Some(value) => format!("  The request has {name}: {value}"),
        None => format!("  The request has no {name}."),
    });
    let again = repeated.map(|_| proving("  a copy of it gets the same answer".into(), repeated));
    fields.chain(again).collect()
}

const BEHIND_PROXIES: &str = "behind three proxies that record their route";
const NOT_REPORTED: &str = "the last of them is not reported";

/// What a subscription is to.
fn listed(documents: &[String], keys: Option<&String>) -> String {
    let documents = documents.iter().map(|it| format!("the document of {it}"));
    Vec::from_iter(documents.chain(keys.map(|it| format!("the keys of {it}")))).join(" and ")
}

fn proving(line: String, requirement: Option<&String>) -> String {
    requirement.map(|id| format!("{line}  [{id}]")).unwrap_or(line)
}

fn indented(lines: impl Iterator<Item = String>) -> impl Iterator<Item = String> {
    lines.map(|line| format!("  {line}"))
}
