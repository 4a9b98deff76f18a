//! The probes with a fault on one GMS.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::gateway::{Gateway, OFTEN};
use super::probe::{Held, Probe};
use super::reading::Reading;
use super::running::{alone, run_all, start};
use super::shortfall::Shortfall;
use crate::catalogue::{Case, Catalogue, form};
use crate::engine::{PlannedCase, Schedule};
use crate::forms::Kind;
use crate::results::{CaseResult, Severity, Verdict};

/// How often a fault's case runs behind the gateway.
const TRIES_BEHIND_GATEWAY: usize = 3;

pub fn shows(result: &CaseResult, requirement: &str) -> bool {
    result.findings.iter().any(|finding| finding.requirement == requirement)
}

/// Whether a case checks the requirement, or sends the form of that id.
fn may_show(case: &Case, requirement: &str, probe: &Probe) -> bool {
    let Some(form) = form(requirement) else { return case.proves.contains(requirement) };
    let sends = |kind: &Kind| match kind {
        Kind::Request => true,
        Kind::Answer => case.calls_partners,
        Kind::SipRequest | Kind::SipAnswer => case.uses_sip(),
    };
    !case.slow
        && (form.of.is_empty() || form.of.iter().any(sends))
        && case.forms(probe.vary, probe.edition).iter().any(|one| one.id == form.id)
}

/// The first case that reports the fault under its own requirement.
pub async fn catcher(probe: &Probe, catalogue: &Arc<Catalogue>) -> Result<PlannedCase, Shortfall> {
    let (requirement, rigged) = (probe.requirement()?, alone(probe).await?);
    let system = start(catalogue, probe.vary, vec![rigged.target]).await?;
    let mut jobs = PlannedCase::all(catalogue, false);
    jobs.retain(|planned| may_show(&planned.case, requirement, probe) && system.fits(planned));
    // A case that holds a partner's answer back catches a fault of order every time, not by luck.
    jobs.sort_by_key(|planned| !planned.case.holds_back);
    let (schedule, mut instead) = (Schedule::default(), None);
    for batch in jobs.chunks(schedule.jobs) {
        for (result, planned) in system.run(batch, schedule, |_| {}).await.iter().zip(batch) {
            if shows(result, requirement) {
                return Ok(planned.clone());
            } else if result.verdict != Verdict::Pass || !result.findings.is_empty() {
                instead = Some(result.into());
            }
        }
    }
    // That a GMS sends a partner nothing is a breach only once another case has shown the route.
    let rigged = alone(probe).await?;
    let results = run_all(catalogue, probe.vary, vec![rigged.target]).await?;
    let showing = results.cases.iter().find(|case| shows(case, requirement));
    let mut all = PlannedCase::all(catalogue, false).into_iter();
    all.find(|planned| showing.is_some_and(|case| case.id == planned.id))
        .ok_or(Shortfall::NotCaught(requirement, instead))
}

pub async fn is_caught(probe: &Probe, catalogue: &Arc<Catalogue>) -> Result<Held, Shortfall> {
    let planned = catcher(probe, catalogue).await?;
    Ok(Held::Because(format!("{} in {}", probe.requirement()?, planned.id)))
}

pub async fn is_read(probe: &Probe, catalogue: &Arc<Catalogue>) -> Result<Held, Shortfall> {
    let (requirement, rigged) = (probe.requirement()?, alone(probe).await?);
    let results = run_all(catalogue, probe.vary, vec![rigged.target]).await?;
    if !results.cases.iter().any(|case| shows(case, requirement)) {
        let mut checking = results.cases.iter().filter(|case| case.covers.contains(requirement));
        let instead = checking.find(|case| case.verdict > Verdict::Pass);
        return Err(Shortfall::NotCaught(requirement, instead.map(Into::into)));
    }
    Ok(Held::Read(Reading::of(requirement, &results)))
}

pub async fn reads_apart(probe: &Probe, catalogue: &Arc<Catalogue>) -> Result<Held, Shortfall> {
    let rigged = alone(probe).await?;
    let results = run_all(catalogue, probe.vary, vec![rigged.target]).await?;
    let both: BTreeSet<_> = probe.mutations().filter_map(|fault| fault.requirement).collect();
    let failing = results.problems.iter().filter(|problem| problem.severity == Severity::Fail);
    let found: BTreeSet<_> = failing.map(|problem| &*problem.requirement).collect();
    let names: Vec<_> = found.iter().map(ToString::to_string).collect();
    match found.is_superset(&both) && both.len() == 2 {
        true => Ok(Held::Because(names.join(", "))),
        false => Err(Shortfall::WrongProblems(names)),
    }
}

pub async fn never_passes(probe: &Probe, catalogue: &Arc<Catalogue>) -> Result<Held, Shortfall> {
    let (requirement, planned) = (probe.requirement()?, catcher(probe, catalogue).await?);
    let mut rigged = alone(probe).await?;
    let seed =
        probe.name().bytes().fold(0, |seed: u64, byte| seed.rotate_left(5) ^ u64::from(byte));
    let _gateway = Gateway::before(&mut rigged.target, seed, OFTEN).await?;
    let system = start(catalogue, probe.vary, vec![rigged.target]).await?;
    let mut verdicts = Vec::new();
    for _ in 0..TRIES_BEHIND_GATEWAY {
        let case = std::slice::from_ref(&planned);
        let result = system.run(case, Schedule::with_jobs(1), |_| {}).await.remove(0);
        if result.verdict == Verdict::Pass && !shows(&result, requirement) {
            return Err(Shortfall::WrongResult((&result).into()));
        }
        verdicts.push(result.verdict.to_string());
    }
    Ok(Held::Because(format!("{} is {}", planned.id, verdicts.join(", "))))
}
