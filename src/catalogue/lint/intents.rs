//! Finds out what each request of a case is for, by filling its templates in with sample values.

use crate::catalogue::{
    CaseFile, Check, Escape, GroupKind, Intent, RequestStep, Sample, Step, Test,
};
use crate::input::KeyPath;
use crate::protocol::procedure::{Procedure, RequestKind};
use crate::protocol::xcap::Target;
use crate::results::Phase;

#[derive(Default)]
pub struct Intents {
    /// In the order of the steps, on both ways of each `if`.
    pub all: Vec<Intent>,
    /// Each status check that allows a refusal, with the index of its request.
    pub refusals: Vec<(usize, KeyPath)>,
}

struct Walk<'a> {
    sample: Sample<'a>,
    found: Intents,
    /// The last request under test, and its index.
    last: Option<(&'a RequestStep, usize)>,
    /// The indexes of the sample groups that a step has formed.
    formed: Vec<usize>,
}

pub fn of<'a>(file: &'a CaseFile, sample: Sample<'a>) -> Intents {
    let mut walk = Walk { sample, found: Intents::default(), last: None, formed: Vec::new() };
    walk.steps(&file.steps, &KeyPath::of("steps"));
    walk.found
}

impl<'a> Walk<'a> {
    fn steps(&mut self, steps: &'a [Step], path: &KeyPath) {
        for (index, step) in steps.iter().enumerate() {
            let path = path.join(index);
            match step {
                Step::Request(request) => self.tested(request, &path.join("request")),
                Step::AtOnce(together) => {
                    for (index, request) in together.requests.iter().enumerate() {
                        self.tested(request, &path.join("at-once").join("requests").join(index));
                    }
                }
                Step::Response(checks) => self.checks(checks, &path.join("response")),
                Step::SetUp(request) => self.add(request, Phase::SetUp),
                Step::Control(control) => {
                    let repeated = self.last.map(|(last, _)| control.repeating(last));
                    self.add(repeated.as_ref().unwrap_or(control), Phase::Control);
                }
                Step::If(branch) => {
                    self.steps(&branch.then, &path.join("if").join("then"));
                    self.steps(&branch.otherwise, &path.join("if").join("else"));
                }
                _ => {}
            }
        }
    }

    fn tested(&mut self, request: &'a RequestStep, path: &KeyPath) {
        self.last = Some((request, self.found.all.len()));
        self.add(request, Phase::Test);
        self.checks(&request.expect, &path.join("expect"));
    }

    fn checks(&mut self, checks: &[Check], path: &KeyPath) {
        let Some((_, request)) = self.last else { return };
        for (index, check) in checks.iter().enumerate() {
            let Test::Status(patterns) = &check.test else { continue };
            match patterns.iter().all(|wanted| wanted.is_success()) {
                true => self.found.all[request].must_succeed = true,
                false => self.found.refusals.push((request, path.join(index).join("status"))),
            }
        }
    }

    fn add(&mut self, request: &RequestStep, phase: Phase) {
        let Some((_, method, uri)) = request.targets().next() else { return };
        request.capture.keys().for_each(|name| self.sample.set(name, "captured"));
        // A URI that only a run can fill in addresses nothing, as far as is known here.
        let uri = self.sample.render(uri, Escape::Uri).unwrap_or_default();
        let body = request.body.as_ref().and_then(|body| body.text.as_ref());
        let body = body.and_then(|text| self.sample.render(text, Escape::Xml));
        let target = Target::parse(&uri);
        let group = target.as_ref().and_then(|target| self.sample.group_at(&target.document));
        let is_temporary = group.is_some_and(|(index, kind)| {
            kind == GroupKind::Temporary || self.formed.contains(&index)
        });
        let procedure = match request.stated_procedure(&uri, body.as_deref()) {
            Procedure::Deletion if is_temporary => Procedure::TearDown,
            stated => stated,
        };
        self.formed
            .extend(group.filter(|_| procedure == Procedure::Formation).map(|(index, _)| index));
        let kind = RequestKind::new(method.as_str(), &uri, procedure);
        self.found.all.push(Intent {
            side: request.side,
            phase,
            procedure,
            kind: if request.other_tree { kind.in_other_tree() } else { kind },
            group: group.map(|(_, kind)| kind),
            alters: target.is_some_and(|target| procedure.alters(&method, &target)),
            must_succeed: phase != Phase::Test,
        });
    }
}
