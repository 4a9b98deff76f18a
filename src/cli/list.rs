//! `list`: shows the cases.

use super::Failure;
use super::arguments::{OwnCases, ScopeFlag};
use crate::engine::{self, PlannedCase};
use crate::protocol::edition::Edition;
use crate::terminal::println;

#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  gms-conformance list 6.3.15                     the cases of tear down
  gms-conformance list --scope all 6.3.6
  gms-conformance list --edition draft-put
  gms-conformance list --interop")]
pub struct Args {
    /// Case ids, globs or subclauses [default: all]
    #[arg(value_name = "FILTER")]
    filters: Vec<String>,
    /// Only the cases of this edition
    #[arg(long, value_name = "E")]
    edition: Option<Edition>,
    #[command(flatten)]
    scope: ScopeFlag,
    /// Show the scenarios of `interop` instead
    #[arg(long)]
    interop: bool,
    #[command(flatten)]
    own: OwnCases,
}

pub fn run(args: &Args) -> Result<u8, Failure> {
    let catalogue = args.own.catalogue(args.scope.in_edition(args.edition)?)?;
    let mut jobs =
        engine::select(&catalogue, PlannedCase::all(&catalogue, args.interop), &args.filters, &[])
            .map_err(Failure::Input)?;
    jobs.retain(|planned| {
        args.edition.is_none_or(|edition| planned.case.file.editions.contains(&edition))
    });
    let width = jobs.iter().map(|planned| planned.id.len()).max().unwrap_or(0);
    for PlannedCase { id, case, .. } in &jobs {
        println!("{id:width$}  {:10}  when {}", case.file.clause, case.file.purpose.when);
    }
    Ok(0)
}
