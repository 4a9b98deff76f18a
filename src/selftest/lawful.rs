//! The probes without a fault.

use std::sync::Arc;

use super::gateway::{Gateway, SELDOM};
use super::probe::{Held, Probe};
use super::running::{all_is_removed_or_reported, alone, none_is, run_all};
use super::shortfall::Shortfall;
use crate::catalogue::Catalogue;
use crate::results::Verdict;

pub async fn passes(probe: &Probe, catalogue: &Arc<Catalogue>) -> Result<Held, Shortfall> {
    let rigged = alone(probe).await?;
    let results = run_all(catalogue, probe.vary, vec![rigged.target]).await?;
    // The plain GMS must not even get a warning or a skip.
    none_is(&results, |case| match probe.mutation {
        Some(_) => case.verdict >= Verdict::Inconclusive,
        None => case.verdict > Verdict::Pass || !case.findings.is_empty(),
    })?;
    let warned = results.cases.iter().filter(|case| !case.findings.is_empty()).count();
    match rigged.gms.document_count() {
        0 => Ok(Held::Because(format!(
            "{} cases pass, {warned} with warnings",
            results.count(Verdict::Pass)
        ))),
        count => Err(Shortfall::LeftBehind(count)),
    }
}

pub async fn passes_nothing(probe: &Probe, catalogue: &Arc<Catalogue>) -> Result<Held, Shortfall> {
    let rigged = alone(probe).await?;
    let results = run_all(catalogue, probe.vary, vec![rigged.target]).await?;
    none_is(&results, |case| case.verdict == Verdict::Pass)?;
    Ok(Held::Because(format!("passes none of {} cases", results.cases.len())))
}

pub async fn never_fails(
    probe: &Probe,
    catalogue: &Arc<Catalogue>,
    seed: u64,
) -> Result<Held, Shortfall> {
    let mut rigged = alone(probe).await?;
    let _gateway = Gateway::before(&mut rigged.target, seed, SELDOM).await?;
    let results = run_all(catalogue, probe.vary, vec![rigged.target]).await?;
    none_is(&results, |case| !case.findings.is_empty())?;
    all_is_removed_or_reported(&rigged.gms, &results.cases)?;
    let twice = results.cases.iter().filter(|case| case.first_try.is_some()).count();
    match (results.stopped.clone(), twice) {
        (Some(stop), _) => Err(Shortfall::Stopped(stop)),
        (None, 0) => Err(Shortfall::Undisturbed),
        (None, _) => Ok(Held::Because(format!(
            "{} cases pass and {} are inconclusive; {twice} ran twice",
            results.count(Verdict::Pass),
            results.count(Verdict::Inconclusive)
        ))),
    }
}
