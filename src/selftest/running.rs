//! Starts the servers of a probe, and runs cases against them.

use std::sync::Arc;

use super::probe::Probe;
use super::shortfall::{Shortfall, Shown};
use crate::catalogue::Catalogue;
use crate::engine::{Options, PlannedCase, Run, Schedule, Target, TestSystem};
use crate::forms::Vary;
use crate::reference::Gms;
use crate::results::{CaseResult, Results};
use crate::rig::{self, Rigged};

pub async fn alone(probe: &Probe) -> Result<Rigged, Shortfall> {
    rig::alone(probe.settings(1)).await.map_err(Shortfall::not_run)
}

pub async fn start(
    catalogue: &Arc<Catalogue>,
    vary: Vary,
    targets: Vec<Target>,
) -> Result<Arc<TestSystem>, Shortfall> {
    let system =
        TestSystem::start(catalogue.clone(), targets, Options { vary, ..Options::default() }).await;
    system.map(Arc::new).map_err(Shortfall::not_run)
}

/// Every case, or between two GMSs every scenario, as `run` and `interop` go about it.
pub async fn run_all(
    catalogue: &Arc<Catalogue>,
    vary: Vary,
    targets: Vec<Target>,
) -> Result<Results, Shortfall> {
    let planned = PlannedCase::all(catalogue, targets.len() > 1);
    let system = start(catalogue, vary, targets).await?;
    let cases = system.run(&planned, Schedule::default(), |_| {}).await;
    Ok(system.results(Run { planned, ..Run::default() }, cases).await)
}

/// The error counts the documents that the GMS still has, and that no case names as left behind.
pub fn all_is_removed_or_reported(gms: &Gms, cases: &[CaseResult]) -> Result<(), Shortfall> {
    let lines: Vec<_> = cases.iter().flat_map(|case| &case.left_behind).collect();
    let is_named = |uri: &String| lines.iter().any(|line| line.contains(uri));
    match gms.document_uris().iter().filter(|uris| !uris.iter().any(is_named)).count() {
        0 => Ok(()),
        count => Err(Shortfall::LeftBehind(count)),
    }
}

/// The error is the first case of which this is true.
pub fn none_is(results: &Results, is_wrong: impl Fn(&CaseResult) -> bool) -> Result<(), Shown> {
    results.cases.iter().find(|case| is_wrong(case)).map_or(Ok(()), |case| Err(case.into()))
}
