//! Checks each kind of step.

use super::linter::{Linter, Meaning, Mistake, Subject};
use crate::catalogue::{
    AnswerStatus, AtOnce, Body, Check, GroupKind, PartnerStep, RequestStep, Schemas, SideName,
    Step, Test, TextPattern, ValueTest, Want,
};
use crate::input::KeyPath;

const MOST_COPIES: usize = 16;
const MOST_APART: std::time::Duration = std::time::Duration::from_secs(60);

impl Linter<'_> {
    pub(super) fn steps(&mut self, steps: &[Step], path: &KeyPath) -> Result<(), Mistake> {
        steps.iter().enumerate().try_for_each(|(index, step)| self.step(step, &path.join(index)))
    }

    fn step(&mut self, step: &Step, path: &KeyPath) -> Result<(), Mistake> {
        let looks_back = matches!(step, Step::Response(_) | Step::Order(_));
        if looks_back && !self.has_sent {
            return Err((path.clone(), "this step needs a request before it".into()));
        }
        match step {
            Step::Request(request) => {
                self.request(request, Subject::Response, false, &path.join("request"))?;
                self.has_sent = true;
                Ok(())
            }
            Step::AtOnce(together) => self.at_once(together, &path.join("at-once")),
            Step::SetUp(request) => {
                self.request(request, Subject::Precondition, false, &path.join("set-up"))
            }
            Step::Control(request) => {
                self.has_control = true;
                self.request(request, Subject::Precondition, self.has_sent, &path.join("control"))
            }
            Step::Response(checks) => {
                self.checks(checks, Subject::Response, &path.join("response"))
            }
            Step::Partner(script) => self.partner(script, &path.join("partner")),
            Step::PartnerSaw(saw) => {
                let path = path.join("partner-saw");
                self.facts.calls_partners = true;
                if saw.counts().next().is_none() {
                    return Err((
                        path,
                        "give a count of checks, notifications, deletes, reads or writes".into(),
                    ));
                }
                self.groups(&saw.group, &path.join("group"))?;
                saw.proves.iter().try_for_each(|it| self.proves(it, &path))
            }
            Step::PartnerGot(got) => {
                let path = path.join("partner-got");
                self.foreign_groups(&got.group, &path)?;
                self.checks(&got.expect, Subject::Request, &path.join("expect"))?;
                if !got.answered.is_empty() && !self.facts.interop {
                    return Err((
                        path.join("answered"),
                        "goes with groups on `side: other`".into(),
                    ));
                }
                self.checks(&got.answered, Subject::Response, &path.join("answered"))?;
                self.save(got.save.as_deref(), &path)
            }
            Step::Order(order) => self.proves(&order.proves, &path.join("order")),
            Step::Document(document) => {
                let path = path.join("document");
                self.stored_groups(&document.group, &path)?;
                document.proves.iter().try_for_each(|it| self.proves(it, &path))?;
                self.checks(&document.expect, Subject::Response, &path.join("expect"))?;
                self.save(document.save.as_deref(), &path)
            }
            Step::Absent(absent) => {
                self.stored_groups(&absent.group, &path.join("absent"))?;
                self.proves(&absent.proves, &path.join("absent"))
            }
            Step::Unchanged(unchanged) => {
                let path = path.join("unchanged");
                self.stored_groups(&unchanged.group, &path)?;
                unchanged.except.iter().try_for_each(|it| self.xpath(it, &path.join("except")))?;
                self.proves(&unchanged.proves, &path)
            }
            Step::Remember(groups) => self.stored_groups(groups, &path.join("remember")),
            Step::SipPartner(script) => self.sip_partner(script, &path.join("sip-partner")),
            Step::Resubscribed(step) => self.resubscribed(step, &path.join("resubscribed")),
            Step::Outlast(step) => self.outlast(step, &path.join("outlast")),
            Step::Subscribed(it) => self.subscribed(it, &path.join("subscribed")),
            Step::Notify(it) => self.notify(it, &path.join("notify")),
            Step::Subscribe(it) => self.subscribe(it, &path.join("subscribe")),
            Step::Resubscribe(it) => self.resubscribe(it, &path.join("resubscribe")),
            Step::Notified(it) => self.notified(it, &path.join("notified")),
            Step::If(branch) => {
                let path = path.join("if");
                self.template(&format!("{{{{ {} }}}}", branch.that), &path.join("that"))?;
                self.steps(&branch.then, &path.join("then"))?;
                self.steps(&branch.otherwise, &path.join("else"))
            }
        }
    }

    fn at_once(&mut self, step: &AtOnce, path: &KeyPath) -> Result<(), Mistake> {
        if !(2..=MOST_COPIES).contains(&step.requests.len()) {
            return Err((path.join("requests"), format!("give from 2 to {MOST_COPIES}")));
        }
        if step.apart.is_some_and(|it| it.0 > MOST_APART) {
            return Err((path.join("apart"), format!("must be at most {MOST_APART:?}")));
        }
        for (index, request) in step.requests.iter().enumerate() {
            let path = path.join("requests").join(index);
            if request.copies.is_some() || request.meanwhile.is_some() {
                return Err((path, "`copies` and `meanwhile` do not go with `at-once`".into()));
            }
            self.request(request, Subject::Response, false, &path)?;
        }
        self.has_sent = true;
        if let Some(index) = step.outcomes.iter().position(|it| it.len() != step.requests.len()) {
            let path = path.join("outcomes").join(index);
            return Err((path, "give one status for each request".into()));
        }
        if step.outcomes.is_empty() == step.proves.is_some() {
            return Err((path.clone(), "`outcomes` and `proves` go together".into()));
        }
        step.proves.iter().try_for_each(|it| self.proves(it, path))
    }

    fn request(
        &mut self,
        request: &RequestStep,
        subject: Subject,
        repeats: bool,
        path: &KeyPath,
    ) -> Result<(), Mistake> {
        match (request.targets().count(), repeats) {
            (1, _) | (0, true) => {}
            _ => return Err((path.clone(), "give one of get, put, post and delete".into())),
        }
        for (key, _, uri) in request.targets() {
            if uri.starts_with('/') || uri.starts_with("http://") || uri.starts_with("https://") {
                return Err((path.join(key), "write the URI relative to the XCAP root".into()));
            }
            self.template(uri, &path.join(key))?;
        }
        if request.copies.is_some_and(|it| !(2..=MOST_COPIES).contains(&it)) {
            return Err((path.join("copies"), format!("must be from 2 to {MOST_COPIES}")));
        }
        if request.if_refused.is_some() && subject == Subject::Response {
            return Err((path.join("if-refused"), "goes with `set-up` and `control`".into()));
        }
        let is_spelt = |body: &Body| body.text.is_some() || !body.replace.is_empty();
        self.facts.spells_bodies |= request.body.as_deref().is_some_and(is_spelt)
            || request.media_type.is_some()
            || request.headers.keys().any(|name| name.to_ascii_lowercase().starts_with("content-"))
            || request.latin_1;
        self.side(request.side);
        if request.side == SideName::Home {
            self.facts.wants.extend(request.sender.and_then(Want::of));
        }
        request.asserting.iter().try_for_each(|it| self.template(it, &path.join("asserting")))?;
        request.media_type.iter().try_for_each(|it| self.template(it, &path.join("media-type")))?;
        self.headers(&request.headers, path)?;
        request.body.iter().try_for_each(|body| self.body(body, &path.join("body")))?;
        self.checks(&request.expect, subject, &path.join("expect"))?;
        if let Some(meanwhile) = &request.meanwhile {
            let path = path.join("meanwhile");
            if subject != Subject::Response || !self.facts.holds_back {
                return Err((path, "goes with a `request` after a partner's `delay`".into()));
            }
            self.stored_groups(std::slice::from_ref(&meanwhile.group), &path)?;
            self.proves(&meanwhile.proves, &path)?;
        }
        for (name, xpath) in &request.capture {
            let path = path.join("capture").join(name);
            self.xpath(xpath, &path)?;
            self.define(name, Meaning::Value, &path)?;
        }
        self.save(request.save.as_deref(), path)
    }

    pub(super) fn headers(
        &mut self,
        headers: &indexmap::IndexMap<String, crate::input::Text>,
        path: &KeyPath,
    ) -> Result<(), Mistake> {
        for (name, value) in headers {
            let path = path.join("headers").join(name);
            if http::HeaderName::from_bytes(name.as_bytes()).is_err() {
                return Err((path, format!("`{name}` is no name of a header field")));
            }
            self.template(value, &path)?;
        }
        Ok(())
    }

    pub(super) fn save(&mut self, name: Option<&str>, path: &KeyPath) -> Result<(), Mistake> {
        name.iter().try_for_each(|name| self.define(name, Meaning::Exchange, &path.join("save")))
    }

    fn body(&mut self, body: &Body, path: &KeyPath) -> Result<(), Mistake> {
        match (&body.fixture, &body.text, body.values.keys().next()) {
            (Some(fixture), None, _) => self.fixture(fixture, &body.values, path, path)?,
            (None, Some(text), None) => self.template(text, path)?,
            (None, Some(_), Some(key)) => {
                return Err((path.join(key), format!("unknown key `{key}`")));
            }
            _ => return Err((path.clone(), "give either `fixture` or `text`".into())),
        }
        body.group.iter().try_for_each(|it| self.group(it, &path.join("group")).map(drop))?;
        for constituent in body.constituents.iter().flatten() {
            let path = path.join("constituents");
            if constituent.contains([':', '{']) {
                self.template(constituent, &path)?
            } else {
                self.group(constituent, &path).map(drop)?
            }
        }
        body.replace.values().try_for_each(|it| self.template(it, &path.join("replace")))
    }

    fn partner(&mut self, script: &PartnerStep, path: &KeyPath) -> Result<(), Mistake> {
        self.foreign_groups(&script.group, path)?;
        self.facts.has_scripts = true;
        if script.answers().next().is_none() {
            return Err((
                path.clone(),
                "give an answer to check, notification, delete, read or write".into(),
            ));
        }
        let turns = script.answers().flat_map(|(kind, turns)| {
            let path = path.join(kind);
            turns.iter().enumerate().map(move |(index, answer)| {
                (if turns.len() > 1 { path.join(index) } else { path.clone() }, answer)
            })
        });
        for (path, answer) in turns {
            self.facts.holds_back |= answer.delay.is_some();
            self.facts.slow |= answer.status == AnswerStatus::Silence || answer.delay.is_some();
            self.headers(&answer.headers, &path)?;
            answer.body.iter().try_for_each(|body| self.body(body, &path.join("body")))?;
            answer
                .media_type
                .iter()
                .try_for_each(|it| self.template(it, &path.join("media-type")))?;
        }
        Ok(())
    }

    fn foreign_groups(&mut self, references: &[String], path: &KeyPath) -> Result<(), Mistake> {
        self.facts.calls_partners = true;
        self.groups(references, &path.join("group"))?;
        match references.iter().find(|it| !self.is_foreign(it)) {
            Some(local) => Err((path.join("group"), format!("`{local}` is not a partner's group"))),
            None => Ok(()),
        }
    }

    /// Groups whose documents a real GMS holds, or might.
    fn stored_groups(&self, references: &[String], path: &KeyPath) -> Result<(), Mistake> {
        for reference in references {
            if let Meaning::Group { kind: GroupKind::Partner, .. } =
                self.group(reference, &path.join("group"))?
            {
                return Err((
                    path.join("group"),
                    format!("`{reference}` is a mock's group; use partner-saw"),
                ));
            }
        }
        Ok(())
    }

    pub(super) fn checks(
        &mut self,
        checks: &[Check],
        subject: Subject,
        path: &KeyPath,
    ) -> Result<(), Mistake> {
        checks
            .iter()
            .enumerate()
            .try_for_each(|(index, check)| self.check(check, subject, &path.join(index)))
    }

    fn check(&mut self, check: &Check, subject: Subject, path: &KeyPath) -> Result<(), Mistake> {
        match (&check.proves, subject) {
            (None, Subject::Precondition) => {}
            // Between two GMSs, some scenarios rest on what another one judges.
            (None, Subject::Response) if self.facts.interop => {}
            (Some(_), Subject::Precondition) => {
                return Err((
                    path.join("proves"),
                    "a set-up or control proves nothing; use a `request` step".into(),
                ));
            }
            (Some(requirement), _) => self.proves(requirement, path)?,
            (None, _) => {
                return Err((path.clone(), "every check names a requirement; add `proves`".into()));
            }
        }
        if matches!(check.test, Test::Within(_)) && subject == Subject::Request {
            return Err((path.join("within"), "goes with an answer, not with a request".into()));
        }
        let of_request =
            matches!(check.test, Test::Method(_) | Test::Target(_) | Test::UserToken(_));
        let of_response = matches!(check.test, Test::Status(_) | Test::Statuses(_));
        if if subject == Subject::Request { of_response } else { of_request } {
            return Err((path.clone(), "this check is for the other direction: status for responses, method, target and user-token for partner-got".into()));
        }
        match &check.test {
            Test::Status(patterns) if subject == Subject::Response => {
                if patterns.iter().all(|it| it.is_success()) {
                    self.has_control = true;
                } else if !patterns.iter().any(|it| it.is_success()) {
                    self.refusal.get_or_insert_with(|| path.join("status"));
                }
                Ok(())
            }
            Test::Status(_)
            | Test::Statuses(_)
            | Test::UserToken(_)
            | Test::Empty(_)
            | Test::Within(_) => Ok(()),
            Test::BodyMatches(pattern) => self.pattern(pattern, &path.join("body-matches")),
            Test::Node(test) => {
                self.xpath(&test.path, path)?;
                self.template(&test.of, &path.join("of"))
            }
            Test::Method(text)
            | Test::Target(text)
            | Test::MediaType(text)
            | Test::Conceals(text) => self.template(text, path),
            Test::Header(_, value, _) => self.value_test(value, path),
            Test::XPath(xpath, value, _) => {
                self.xpath(xpath, &path.join("xpath"))?;
                self.value_test(value, path)
            }
            Test::SameAs(comparison) | Test::Includes(comparison) => {
                self.template(&comparison.document, path)?;
                comparison.part.iter().try_for_each(|it| self.xpath(it, &path.join("part")))?;
                comparison.parts.iter().try_for_each(|it| self.xpath(it, &path.join("parts")))?;
                comparison.except.iter().try_for_each(|it| self.xpath(it, &path.join("except")))
            }
            Test::Payload(test) => self.payload_test(test, &path.join("payload")),
            Test::Sip(test) => self.sip_test(test, &path.join("sip")),
            Test::Schema(name) if Schemas::names().any(|it| it == name) => Ok(()),
            Test::Schema(name) => {
                let known = Schemas::names().collect::<Vec<_>>().join(", ");
                Err((path.join("schema"), format!("unknown schema `{name}`; there are {known}")))
            }
        }
    }

    fn pattern(&mut self, template: &str, path: &KeyPath) -> Result<(), Mistake> {
        self.template(template, path)?;
        TextPattern::check_template(template).map_err(|cause| (path.clone(), cause.to_string()))
    }

    fn value_test(&mut self, test: &ValueTest, path: &KeyPath) -> Result<(), Mistake> {
        match test {
            ValueTest::Equals(text) | ValueTest::DiffersFrom(text) | ValueTest::Contains(text) => {
                self.template(text, path)
            }
            ValueTest::Matches(pattern) => self.pattern(pattern, &path.join("matches")),
            ValueTest::Groups(groups) => self.groups(groups, &path.join("groups")),
            ValueTest::Present(_) | ValueTest::Count(_) => Ok(()),
        }
    }
}
