//! Holds a scene against its rules, with the checks and the verdict function of a run.

use std::collections::BTreeSet;

use minijinja::value::Serde;
use serde_json::Value;
use url::Url;

use super::calls;
use super::rules::{Came, Rule, Rules, Saw};
use super::scene::{Lack, Scene, Sight};
use crate::catalogue::{
    Check, Count, EditionData, GroupLabel, Order, Premises, Schemas, Templates,
};
use crate::checks::partners::{self, Sequence};
use crate::checks::{
    self, Delivery, Ground, Mismatch, NamedGroup, Names, Outcome, Scope, Seen, SipSeen, references,
};
use crate::engine::{Recorded, RecordedDoubt};
use crate::partner::sip::Logged;
use crate::profile::HttpUrl;
use crate::protocol::gktp::Wish;
use crate::protocol::mikey::Time;
use crate::results::{CaseResult, Condition, Exchange, Purpose, Secrets, Severity};

/// A header field or a query parameter whose name has one of these holds a secret.
const SECRET_WORDS: [&str; 5] = ["token", "secret", "api-key", "apikey", "password"];

/// Without a profile, a GMS is held only to what binds every release.
const FIRST_RELEASE: u8 = 13;

pub struct Judge<'a> {
    pub rules: &'a Rules,
    pub templates: &'a Templates,
    pub schemas: Schemas,
    pub edition: &'a EditionData,
    pub strict: bool,
}

struct Hearing<'h, 'a> {
    judge: &'h Judge<'h>,
    scene: &'h Scene<'a>,
    secrets: Secrets,
    /// The names of the scene, and what the rules have captured.
    scope: Scope,
    record: Recorded,
    /// The parties that have failed so far.
    at_fault: BTreeSet<String>,
}

impl Judge<'_> {
    /// The times of its exchanges count from `start_us`.
    pub fn case(&self, scene: &Scene<'_>, start_us: u64) -> CaseResult {
        let chapter = self.rules.of(scene.topic);
        let Hearing { mut record, secrets, at_fault, .. } = self.hear(scene, &scene.values);
        let lack =
            scene.lack.or_else(|| self.hides_breach(scene, &at_fault).then_some(Lack::Messages));
        lack.into_iter().for_each(|lack| record.doubt(doubt(lack, scene)));
        let frames = scene.exchanges.iter().filter_map(|exchange| exchange.frames);
        let frames: BTreeSet<_> =
            frames.flat_map(|one| [Some(one.request), one.response]).flatten().collect();
        let listed: Vec<_> = frames.iter().map(u64::to_string).collect();
        let group = scene.group.as_deref().unwrap_or("a group whose ID is not known");
        let (first, exchanges) = (&scene.exchanges[0], scene.exchanges.iter());
        let purpose = Purpose {
            with: format!("{group}, in the frames {}", listed.join(", ")),
            when: chapter.when.clone(),
            then: chapter.then.clone(),
        };
        let id =
            format!("{}/frame-{}", scene.topic.name(), first.frames.map_or(0, |one| one.request));
        let ended_us = exchanges.clone().map(Exchange::ended_us).max().unwrap_or_default();
        let mut case = record.into_case(id, chapter.clause.clone(), purpose);
        case.duration_ms = ended_us.saturating_sub(first.started_us) / 1000;
        case.covers = case.checked.clone();
        case.exchanges = exchanges.cloned().collect();
        for exchange in &mut case.exchanges {
            exchange.set_time(std::time::UNIX_EPOCH);
            exchange.started_us = exchange.started_us.saturating_sub(start_us);
        }
        secrets.case(&mut case);
        secrets.sentence(&mut case.purpose.with);
        case
    }

    fn hear<'h, 'a>(&'h self, scene: &'h Scene<'a>, values: &Value) -> Hearing<'h, 'a> {
        let rules = &self.rules.of(scene.topic).rules;
        let (record, at_fault) = Default::default();
        let (secrets, mut scope) = (secrets_in(scene), Scope::default());
        set_all(&mut scope, values);
        rules.iter().flat_map(|rule| rule.capture.keys()).for_each(|name| scope.set(name, false));
        let mut hearing = Hearing { judge: self, scene, secrets, scope, record, at_fault };
        rules.iter().for_each(|rule| hearing.apply(rule));
        hearing
    }

    /// Whether one more party would be at fault, if it were sure that the capture has lost nothing.
    fn hides_breach(&self, scene: &Scene<'_>, at_fault: &BTreeSet<String>) -> bool {
        scene.values["whole"] == false && {
            let mut values = scene.values.clone();
            values["whole"] = true.into();
            !self.hear(scene, &values).at_fault.is_subset(at_fault)
        }
    }
}

fn doubt(lack: Lack, scene: &Scene<'_>) -> RecordedDoubt {
    let noun = |index: usize| {
        let exchange = &scene.exchanges[index];
        exchange.procedure.label(&exchange.request.method)
    };
    let (condition, exchange, words) = match lack {
        Lack::Answer(index) => (
            Condition::Observation,
            Some(index + 1),
            format!(
                "the capture has no answer to the {}: it ends too early, has a gap, or none was given",
                noun(index)
            ),
        ),
        Lack::OwnAnswer(index) => (
            Condition::OwnAnswer,
            Some(index + 1),
            format!(
                "the {} got {}, which may be a proxy's answer",
                noun(index),
                scene.exchanges[index].outcome()
            ),
        ),
        Lack::Forwarder { got, given } => (
            Condition::OwnAnswer,
            Some(1),
            format!(
                "the last server answered {given}, but the client got {got}; the capture does not \
                 show whether the server between them is a GMS or a proxy"
            ),
        ),
        Lack::Messages => (
            Condition::Observation,
            None,
            "a message is missing where the capture has a gap, or cannot be read, so a breach can be neither shown nor ruled out".into(),
        ),
    };
    RecordedDoubt { condition, exchange, words }
}

/// The users' tokens, and all other credentials in the messages of a scene.
fn secrets_in(scene: &Scene<'_>) -> Secrets {
    let secrets = Secrets::default();
    let is_secret = |name: &str| {
        let name = name.to_ascii_lowercase();
        name.ends_with("authorization") || SECRET_WORDS.iter().any(|word| name.contains(word))
    };
    scene.user_tokens.iter().for_each(|token| secrets.add_token(token));
    scene
        .log
        .iter()
        .filter_map(|one| Wish::of(&one.request).access_token)
        .for_each(|token| secrets.add(&token));
    for exchange in &scene.exchanges {
        secrets.add_from(&exchange.request.message);
        let answer = exchange.response.iter().flat_map(|response| &response.message.headers);
        let fields = exchange.request.message.headers.iter().chain(answer);
        let fields = fields.map(|(name, value)| (name.as_str(), value.as_str()));
        let query =
            exchange.request.uri.split(['?', '&']).skip(1).filter_map(|pair| pair.split_once('='));
        for (name, value) in fields.chain(query).filter(|(name, _)| is_secret(name)) {
            secrets.add_field(name, value);
        }
    }
    secrets
}

fn set_all(scope: &mut Scope, values: &Value) {
    for (name, value) in values.as_object().into_iter().flatten() {
        scope.set(name, Serde(value));
    }
    // A URI is put into a template as it is.
    for (name, key) in [("temp", "document"), ("group", "by_id")] {
        if let (Some(all), Some(uri)) = (values[name].as_object(), values[name][key].as_str()) {
            let plain = all.iter().map(|(key, value)| (key.as_str(), Serde(value).into()));
            let safe = (key, minijinja::Value::from_safe_string(uri.into()));
            let all: std::collections::BTreeMap<_, minijinja::Value> =
                plain.chain([safe]).collect();
            scope.set(name, minijinja::Value::from_pairs(all));
        }
    }
}

impl<'h, 'a> Hearing<'h, 'a> {
    fn apply(&mut self, rule: &Rule) {
        let scene = self.scene;
        for sight in scene.sights.iter().filter(|sight| Some(sight.slot) == rule.message) {
            self.look_at(sight, rule);
        }
        if rule.message.is_none() && self.holds(rule, &self.scope_for(&scene.home.name)) {
            rule.saw.iter().for_each(|saw| self.count(saw));
            rule.order.iter().for_each(|order| self.order(order));
            rule.came.iter().for_each(|came| self.came(came));
        }
    }

    /// `sound` says that no other party has failed, so what this one does follows from no fault.
    fn scope_for(&self, party: &str) -> Scope {
        let mut scope = self.scope.clone();
        scope.set("sound", self.at_fault.iter().all(|other| other == party));
        scope.set("faultless", self.at_fault.is_empty());
        scope
    }

    fn holds(&mut self, rule: &Rule, scope: &Scope) -> bool {
        let Some(condition) = &rule.when else { return true };
        let holds = self.judge.templates.holds(condition, &scope.value());
        holds.unwrap_or_else(|cause| {
            self.cannot_judge(None, format!("`{condition}`: {cause}"));
            false
        })
    }

    fn cannot_judge(&mut self, exchange: Option<usize>, words: String) {
        self.record.doubt(RecordedDoubt { condition: Condition::Premise, exchange, words });
    }

    fn look_at(&mut self, sight: &Sight<'a>, rule: &Rule) {
        let (scene, exchange) = (self.scene, &self.scene.exchanges[sight.exchange]);
        if scene.log.is_empty() {
            let uri = &exchange.request.uri;
            let root =
                Url::parse(calls::root(uri)).or_else(|_| Url::parse("http://unknown.invalid"));
            let Ok(root) = root.map(HttpUrl) else { return };
            // Nobody knows which root and host the routing database of a GMS has.
            let relative = calls::relative(uri).or(Some(""));
            let delivery =
                Delivery { due_at: &root, astray_at: None, relative, host_rewritten: true };
            let seen = match sight.is_request {
                true => Seen::request(exchange, delivery),
                false => Seen::response(exchange),
            };
            return self.check(sight, rule, Ok(&seen));
        }
        // To the checks, the party under test is the one that sent the message, and the other is ours.
        let is_notifier = (exchange.request.method == "NOTIFY") == sight.is_request;
        let from_other = |logged: &Logged| {
            let ours = (logged.request.method() == "NOTIFY") != is_notifier;
            Logged { exchange: Exchange { ours, ..logged.exchange.clone() }, ..logged.clone() }
        };
        let log: Vec<_> = scene.log.iter().map(from_other).collect();
        let mut sip =
            SipSeen::of(&log[sight.exchange], sight.cause.map(|place| &log[place].request));
        sip.log = &log;
        match rule.part.as_ref().map(|part| checks::body_part(sip.message, part)) {
            Some(Err(mismatch)) => return self.check(sight, rule, Err(*mismatch)),
            Some(Ok(part)) => sip.shown = part,
            None => {}
        }
        self.check(sight, rule, Ok(&Seen::sip(&sip)));
    }

    /// The error says that the message lacks the part that the rule is about.
    fn check(&mut self, sight: &Sight<'a>, rule: &Rule, seen: Result<&Seen<'_>, Mismatch>) {
        let (party, exchange) = (&sight.sender, &self.scene.exchanges[sight.exchange]);
        let mut scope = self.scope_for(&party.name);
        set_all(&mut scope, &sight.values);
        scope.set("status", exchange.status().unwrap_or(0));
        scope.set("succeeded", exchange.succeeded());
        let mut edition = self.judge.edition.clone();
        if let Some(declared) = party.profile.and_then(|own| own.gms.gmop_media_type.as_ref()) {
            edition.gmop_type = declared.trim().to_owned();
        }
        scope.set("edition", Serde(&edition));
        let groups = self.groups(&scope);
        for (name, path) in &rule.capture {
            let names = self.names(sight, &scope, &groups);
            let value =
                seen.as_ref().ok().and_then(|seen| checks::captured(name, path, seen, &names).ok());
            let value = value.unwrap_or(false.into());
            scope.set(name, value.clone());
            self.scope.set(name, value);
        }
        if !self.holds(rule, &scope) {
            return;
        }
        let release = party.profile.map_or(FIRST_RELEASE, |profile| profile.release);
        let requirements = &self.judge.rules.requirements;
        let binds = |check: &&Check| {
            check
                .proves
                .as_ref()
                .and_then(|id| requirements.get(id))
                .is_some_and(|one| one.binds(release))
        };
        let seen = match seen {
            Ok(seen) => seen,
            Err(mismatch) => {
                let id = rule.proves().next().unwrap_or_default();
                return self.note(id, &party.name, exchange.number, Some(mismatch));
            }
        };
        let judgement = checks::judge(
            rule.expect.iter().filter(binds),
            seen,
            self.names(sight, &scope, &groups),
        );
        for (check, outcome) in judgement.outcomes {
            let id = check.proves.as_deref().unwrap_or_default();
            match outcome {
                Outcome::Held => self.note(id, &party.name, exchange.number, None),
                Outcome::Broken(mismatch) => {
                    let is_disputed = references::may_explain(&check.test, &mismatch, exchange);
                    let id = if is_disputed { &Premises::get().selector_reference } else { id };
                    self.note(id, &party.name, exchange.number, Some(mismatch));
                }
                Outcome::Moot | Outcome::NotArisen => {}
            }
        }
        // After a breach, a message may lack what a later check compares with.
        if let Some(cause) = judgement.unjudgeable.filter(|_| self.at_fault.is_empty()) {
            self.cannot_judge(Some(exchange.number), cause.to_string());
        }
    }

    /// The groups that checks can name.
    fn groups(&self, scope: &Scope) -> Vec<(GroupLabel, String)> {
        let listed = &self.scene.constituents;
        let single = ["temp", "group"].into_iter().filter_map(|name| {
            Some((
                GroupLabel::all(name, None).next()?,
                scope.get(&format!("{name}.id"))?.to_string(),
            ))
        });
        GroupLabel::all("constituents", Some(listed.len()))
            .zip(listed.iter().cloned())
            .chain(single)
            .collect()
    }

    fn names<'n>(
        &'n self,
        sight: &'n Sight<'a>,
        scope: &'n Scope,
        groups: &'n [(GroupLabel, String)],
    ) -> Names<'n> {
        Names {
            case: &self.judge.rules.case,
            templates: self.judge.templates,
            schemas: &self.judge.schemas,
            scope,
            groups: groups
                .iter()
                .map(|(label, id)| NamedGroup { label, id, partner: None })
                .collect(),
            secrets: &self.secrets,
            profile: sight.sender.profile,
            group_keys: Vec::new(),
            now: Time::of_unix(self.scene.exchanges[sight.exchange].started_us / 1_000_000),
        }
    }

    fn count(&mut self, saw: &Saw) {
        let scene = self.scene;
        let label = GroupLabel { name: "constituent".into(), position: None };
        for peer in &scene.peers {
            let came = partners::addressed_to(&peer.received, &peer.group, saw.request);
            // One too many is seen anywhere, and one too few only where the capture covers the way.
            if !peer.is_covered && (came.len() < saw.count || peer.received.is_empty()) {
                continue;
            }
            let group = NamedGroup { label: &label, id: &peer.group, partner: None };
            let mismatch = partners::count(Count::Exactly(saw.count), &came, saw.request, group);
            let shown = came.last().map_or(1, |last| last.exchange.number);
            self.note(&saw.proves, &scene.home.name, shown, mismatch);
        }
    }

    fn order(&mut self, order: &Order) {
        let scene = self.scene;
        // An answer that the capture lacks may have come in time.
        let all = scene.peers.iter().flat_map(|peer| &peer.received);
        let told =
            all.filter(|one| one.kind != Some(order.first) || one.exchange.response.is_some());
        let cause = &scene.exchanges[scene.request.unwrap_or_default()];
        match partners::order(order, &told.cloned().collect::<Vec<_>>(), cause) {
            Sequence::NoFirst | Sequence::NoSecond => {}
            Sequence::Kept => self.note(&order.proves, &scene.home.name, cause.number, None),
            Sequence::Early { exchange, mismatch, .. } => {
                self.note(&order.proves, &scene.home.name, exchange, Some(mismatch))
            }
        }
    }

    fn came(&mut self, came: &Came) {
        for awaited in self.scene.awaited.iter().filter(|awaited| awaited.slot == came.message) {
            let missing = || Mismatch::missing(&awaited.what).resting_on(Ground::NeverCame);
            let mismatch = (!awaited.has_come).then(missing);
            self.note(&came.proves, &awaited.from.name, awaited.exchange + 1, mismatch);
        }
    }

    fn note(&mut self, id: &str, party: &str, exchange: usize, mismatch: Option<Mismatch>) {
        let Some(requirement) = self.judge.rules.requirements.get(id) else { return };
        if mismatch.is_some() && requirement.severity() == Severity::Fail {
            self.at_fault.insert(party.to_owned());
        }
        let severity = if self.judge.strict { Severity::Fail } else { requirement.severity() };
        self.record
            .add(id, mismatch.map(|found| found.into_finding(id, severity, party, Some(exchange))));
    }
}
