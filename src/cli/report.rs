//! `report`: writes every report again from stored results.

use std::path::PathBuf;

use super::Failure;
use crate::report::{self, Detail, console};
use crate::terminal::println;

#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  gms-conformance report nightly/results.json --out nightly
  gms-conformance report reports --verbose

Each verdict and the outcome are derived again. If they are not the stored ones, the result is
`mismatch`. The exit code is 0 once the reports are written, whatever their verdicts.")]
pub struct Args {
    /// A results.json, or the folder that holds it
    results: PathBuf,
    /// The folder for the reports
    #[arg(long, value_name = "DIR", default_value = "reports")]
    out: PathBuf,
    /// Print only what needs attention, and the result
    #[arg(long, short, conflicts_with = "verbose")]
    quiet: bool,
    /// Print the exchanges too
    #[arg(long, short)]
    verbose: bool,
}

pub fn run(args: Args) -> Result<u8, Failure> {
    let results = report::read_checked(&args.results, crate::audit::mark)?;
    let out = args.out.display();
    report::write_all(&results, &args.out)
        .map_err(|error| Failure::Surroundings(format!("cannot write to {out}: {error}")))?;
    let detail = Detail::of(args.quiet, args.verbose);
    let heading = console::heading(&results.subjects, results.edition, results.cases.len());
    println!("{heading}\n{}Reports: {out}", console::ending(&results, detail));
    Ok(0)
}
