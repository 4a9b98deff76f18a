//! Compares the results of one case in several forms, and writes the finding about a form.

use super::test_system::TestSystem;
use super::tries::Tried;
use crate::catalogue::Case;
use crate::forms::{Form, Witness};
use crate::protocol::procedure::Procedure;
use crate::results::{
    CaseResult, Documents, Exchange, Finding, Hop, Phase, Severity, Symptom, Verdict,
};

/// A form in which a case goes wrong, with the try that shows it.
pub struct Blame {
    pub form: &'static Form,
    finding: Finding,
    exchanges: Vec<Exchange>,
}

/// Whether a form may be the cause of what a case found. A race is a cause of its own, and so is a
/// network that is seen to err. A mere warning is not worth waiting out the GMS's time-out once more.
pub fn is_in_question(result: &CaseResult, case: &Case, system: &TestSystem) -> bool {
    let is_amiss = result.verdict >= Verdict::Inconclusive
        || !case.slow && (result.verdict == Verdict::Skipped || !result.findings.is_empty());
    let came_twice =
        result.first_try.is_some() && !system.sides[0].client.learnt.facts().gateway_errs;
    is_amiss
        && !result.forms.is_empty()
        && !result.stopped
        && !result.is_unsteady()
        && (is_solid(result) || came_twice)
}

/// Whether the GMS itself has answered, as far as is known.
pub fn is_solid(result: &CaseResult) -> bool {
    !result.stopped && !result.doubt.as_ref().is_some_and(|doubt| doubt.network)
}

/// Whether the plain form has a verdict to compare with, and lacks something that went wrong.
pub fn may_be_of_a_form(varied: &CaseResult, plain: &CaseResult) -> bool {
    match plain.verdict {
        Verdict::Fail => {
            new_findings(varied, plain).any(|finding| finding.severity == Severity::Fail)
        }
        verdict => verdict <= Verdict::Pass && is_worse(varied, plain),
    }
}

/// Whether a try fails each requirement that the first one failed.
pub fn repeats(again: &CaseResult, first: &CaseResult) -> bool {
    new_findings(first, again).all(|finding| finding.severity != Severity::Fail)
}

pub fn is_worse(result: &CaseResult, plain: &CaseResult) -> bool {
    result.verdict > plain.verdict.max(Verdict::Pass)
        || new_findings(result, plain).next().is_some()
}

fn new_findings<'a>(
    result: &'a CaseResult,
    plain: &CaseResult,
) -> impl Iterator<Item = &'a Finding> {
    let is_old =
        |finding: &Finding| plain.findings.iter().any(|old| old.requirement == finding.requirement);
    result.findings.iter().filter(move |finding| !is_old(finding))
}

/// Where the plain form does no better, it is the one to show. But it never takes a failure back.
pub fn to_show(varied: CaseResult, plain: CaseResult) -> CaseResult {
    let is_shown = match plain.verdict {
        Verdict::Fail => true,
        _ if !is_solid(&plain) => false,
        Verdict::Skipped => varied.verdict != Verdict::Fail,
        verdict => verdict >= varied.verdict && !is_worse(&varied, &plain),
    };
    if is_shown { plain } else { varied }
}

fn requests(result: &CaseResult) -> impl Iterator<Item = &Exchange> {
    result.exchanges.iter().filter(|exchange| exchange.is_of_a_step())
}

/// The requests that got an error which the plain form did not get.
fn new_errors<'a>(varied: &'a CaseResult, plain: &CaseResult) -> Vec<&'a Exchange> {
    let same = |one: &Exchange| (one.procedure, one.phase, one.status());
    let is_new = |error: &&Exchange| requests(plain).all(|old| same(old) != same(error));
    requests(varied).filter(|exchange| exchange.status() >= Some(400)).filter(is_new).collect()
}

/// How grave it is that a case goes wrong in one form.
fn severity(form: &Form, varied: &CaseResult, plain: &CaseResult) -> Severity {
    let errors = new_errors(varied, plain);
    let is_policy = |exchange: &Exchange| {
        let is_refused_write =
            exchange.request.method != "GET" && matches!(exchange.status(), Some(400..=499));
        form.may_be_refused() && is_refused_write
            || matches!(exchange.status(), Some(413 | 414 | 431 | 513))
    };
    // Where the case expects a refusal anyway, one for the form's sake looks the same.
    let is_orderly =
        errors.first().map_or_else(|| requests(varied).any(is_policy), |first| is_policy(first))
            && errors.iter().all(|error| error.status() < Some(500) || is_policy(error));
    let is_misread = |stumbled: &Exchange| {
        stumbled.phase == Phase::SetUp && stumbled.procedure == Procedure::Reading
    };
    let is_broken = match varied.verdict {
        Verdict::Inconclusive => {
            is_solid(varied) && (!errors.is_empty() || stumbling(varied).is_some_and(is_misread))
        }
        verdict => verdict == Verdict::Fail,
    };
    if is_broken && !is_orderly { Severity::Fail } else { Severity::Warning }
}

fn stumbling(result: &CaseResult) -> Option<&Exchange> {
    result.exchange(result.stumbling_exchange()?)
}

impl Blame {
    /// If the case fares worse in this one form than in the plain form. Where the GMS's own answer
    /// is missing, it must be missing just as in the whole `mix`.
    pub fn of(
        form: &'static Form,
        tried: Tried,
        mix: &CaseResult,
        plain: &CaseResult,
        system: &TestSystem,
    ) -> Option<Self> {
        let Tried { result, witnesses } = tried;
        let place =
            |result| stumbling(result).map(|one| (one.procedure, one.status(), one.failure));
        let is_evidence =
            is_solid(&result) || place(&result).is_some() && place(&result) == place(mix);
        if !(is_evidence && result.forms.contains_key(&form.id) && may_be_of_a_form(&result, plain))
        {
            return None;
        }
        let severity = if system.options.strict && is_solid(&result) {
            Severity::Fail
        } else {
            severity(form, &result, plain)
        };
        let (error, first) =
            (new_errors(&result, plain).first().copied(), new_findings(&result, plain).next());
        let named =
            || result.exchange(first.and_then(|one| one.exchange).or(result.stumbling_exchange())?);
        let exchange = error.or_else(named);
        let (mut found, symptom) = match (error, first) {
            (Some(error), _) => (
                format!("{} to the {}", error.outcome(), error.label),
                Symptom::Status { status: error.status(), lacks_success: true },
            ),
            (_, Some(first)) => (
                format!("{}, where {} asks for {}", first.found, first.requirement, first.expected),
                first.symptom.clone(),
            ),
            _ => (result.reason.clone().unwrap_or_default(), Symptom::Flawed),
        };
        if let (Severity::Warning, Some(limit), true) = (severity, form.limit, is_solid(&result)) {
            found += &format!("; if that is the GMS's policy, declare `{}`", limit.key());
        }
        // The last message in this form before the GMS went wrong.
        let end_us = exchange.map_or(u64::MAX, Exchange::ended_us);
        let is_before = |witness: &&Witness| system.clock.us_at(witness.at) <= end_us;
        let witness = witnesses.iter().rfind(is_before).or(witnesses.first()).cloned();
        let hop = exchange.and_then(|shown| Hop::behind(&symptom, false, shown, &result.exchanges));
        let mut finding = Finding {
            requirement: form.id.clone(),
            severity,
            party: system.sides[0].client.party.clone(),
            expected: "the same result as in the plain form".into(),
            found,
            symptom,
            exchange: exchange.map(|exchange| exchange.number),
            documents: witness.map(|one| Documents { expected: one.plain, found: one.varied }),
            form: Some(form.id.clone()),
            hop,
            problem: None,
        };
        system.secrets.finding(&mut finding);
        Some(Self { form, finding, exchanges: result.exchanges })
    }

    pub fn severity(&self) -> Severity {
        self.finding.severity
    }

    /// Says that what a case found, which is pinned to this form, is due to the form.
    pub fn claim(&self, result: &mut CaseResult) {
        result.findings.iter_mut().for_each(|finding| finding.form = Some(self.form.id.clone()));
    }

    /// Puts its finding into a result, and its exchanges after those of that.
    pub fn add_to(mut self, result: &mut CaseResult) {
        let before = result.exchanges.len();
        self.exchanges.iter_mut().for_each(|exchange| exchange.number += before);
        self.finding.exchange.iter_mut().for_each(|number| *number += before);
        if self.severity() == Severity::Fail {
            (result.verdict, result.doubt) = (Verdict::Fail, None);
        }
        result.checked.insert(self.form.id.clone());
        result.forms.entry(self.form.id.clone()).or_default();
        result.exchanges.append(&mut self.exchanges);
        result.findings.insert(0, self.finding);
    }
}
