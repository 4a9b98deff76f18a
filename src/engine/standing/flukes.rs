//! Breaches that one mishap on the way, or the suite's own load, would explain. They count only if
//! they come again when the case runs alone.

use std::collections::BTreeSet;

use super::doubt::may_be_for_load;
use super::record::Record;
use crate::checks::Ground;
use crate::engine::claims;
use crate::engine::reason::{Chance, Reason};
use crate::protocol::procedure::Procedure;
use crate::protocol::xml;
use crate::results::{
    CaseResult, Condition, Doubted, Exchange, Finding, Phase, Protocol, Severity, Symptom, Verdict,
};

#[derive(Clone, Debug)]
pub struct Fluke {
    /// The index of its finding in the result.
    pub finding: usize,
    pub chance: Chance,
}

/// What two findings share if one is the other come again: party, requirement and status.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Likeness(String, String, Option<u16>);

impl Likeness {
    pub fn of(finding: &Finding, result: &CaseResult) -> Self {
        let status = finding.exchange.and_then(|number| result.exchange(number)?.status());
        Self(finding.party.clone(), finding.requirement.clone(), status)
    }
}

impl Record {
    /// `exchanges` are those of the suite's own requests, and all of SIP.
    pub(super) fn chance_of(
        &self,
        (finding, ground): &(Finding, Ground),
        exchanges: &[&Exchange],
        had_outage: bool,
    ) -> Option<Chance> {
        if finding.symptom == Symptom::Late {
            return Some(Chance::Load);
        }
        let shown = exchanges.iter().find(|one| Some(one.number) == finding.exchange);
        let is_answer = shown.is_some_and(|one| one.ours && one.phase == Phase::Test);
        if matches!(finding.symptom, Symptom::Count(2..)) && !is_answer {
            return Some(Chance::Repetition);
        }
        let until_us = shown.map_or(u64::MAX, |shown| shown.started_us);
        let mut so_far = exchanges.iter().filter(|one| one.started_us <= until_us);
        // The second copy of a formation is offered another ID, and the first has marked the groups.
        let is_offered_an_id = |one: &&Exchange| {
            one.procedure == Procedure::Formation && !claims::offers(one).is_empty()
        };
        if so_far.clone().any(|one| may_have_broken_off(one)) {
            return Some(Chance::BrokenBody);
        } else if so_far.any(is_offered_an_id) {
            return Some(Chance::Repetition);
        }
        let (shown, status) =
            shown.filter(|one| one.ours).and_then(|one| Some((one, one.status()?)))?;
        let request = self.requests.iter().find(|request| request.exchange == shown.number);
        let is_of_status = matches!(finding.symptom, Symptom::Status { .. });
        if self.fickle.contains(&shown.number) || had_outage && shown.may_be_blanket() {
            Some(Chance::Outage)
        } else if status >= 400 && is_of_status && request.is_some_and(|it| it.called_partners) {
            Some(Chance::LostAnswer)
        } else if *ground == Ground::WronglyRefused && may_be_for_load(status) {
            Some(Chance::Refusal)
        } else {
            let is_replacement = shown.request.method == "PUT" && matches!(status, 200 | 204);
            (is_of_status && is_replacement).then_some(Chance::Repetition)
        }
    }
}

/// A body that ends with its connection may be cut anywhere (RFC 9112 6.3), and a proxy may then
/// give it a length.
fn may_have_broken_off(exchange: &Exchange) -> bool {
    let response = exchange.response.as_ref().filter(|_| exchange.protocol == Protocol::Http);
    let Some(message) = response.map(|response| &response.message) else { return false };
    let is_xml = message.header("content-type").is_some_and(|it| it.contains("xml"));
    let body = message.body.trim_end();
    if body.is_empty() {
        return is_xml
            && message.header("content-length").is_none()
            && exchange.status() != Some(304);
    }
    let is_closed = || {
        let name = xml::root_name(body)?;
        let last_tag = body.rsplit('<').next()?;
        let name_in_tag = last_tag.strip_prefix('/')?.strip_suffix('>')?.rsplit(':').next()?;
        Some(name_in_tag.trim() == name)
    };
    is_xml
        && body.trim_start().starts_with('<')
        && is_closed() != Some(true)
        && xml::parse(body).is_err()
}

/// Takes a finding that did not come again out of a result, with all that were made after it.
/// `other` has the requirements that the other try has checked.
pub fn withhold(
    result: &mut CaseResult,
    fluke: &Fluke,
    other: &BTreeSet<String>,
    had_company: bool,
) {
    let dropped = result.findings.split_off(fluke.finding);
    for finding in &dropped {
        if result.findings.iter().all(|kept| kept.requirement != finding.requirement) {
            result.checked.remove(&finding.requirement);
        }
    }
    if result.findings_of(Severity::Fail).next().is_some() {
        return;
    }
    let requirement = dropped[0].requirement.clone();
    let reason = match other.contains(&requirement) {
        true => Reason::Fluke { requirement, chance: fluke.chance, had_company },
        false => Reason::Unconfirmed(requirement),
    };
    result.reason = Some(reason.to_string());
    result.verdict = Verdict::Inconclusive;
    let (condition, exchange) = (Condition::OwnAnswer, dropped[0].exchange);
    result.doubt = Some(Doubted { condition, exchange, network: true, lack: None });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_xml_without_its_end_may_have_broken_off() {
        for (body, expected) in [
            ("<?xml version='1.0'?><a:g xmlns:a='u'><b>te", true),
            ("<g><b></b>", true),
            ("<?xml ver", true),
            ("", true),
            ("<a:g xmlns:a='u'><b/></a:g >\n", false),
            ("<g/><!-- end -->", false),
            ("<g><b></g>", false),
        ] {
            let mut exchange = Exchange::example("GET", "http://gms.test/a", 200);
            let message = &mut exchange.response.as_mut().unwrap().message;
            message.headers.push(("content-type".into(), "application/xml".into()));
            message.body = body.into();
            assert_eq!(may_have_broken_off(&exchange), expected, "{body}");
        }
    }
}
