//! `show`: prints the exchanges of stored cases, or exports them as HAR.

use std::path::PathBuf;

use wildmatch::WildMatch;

use super::arguments::DEFAULT_OUT;
use super::{Failure, stored};
use crate::input::did_you_mean;
use crate::report::{self, har, line};
use crate::results::{CaseResult, Results};
use crate::terminal::{print, println};

#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  gms-conformance show formation/annex-flow
  gms-conformance show 'tear-down/*' --results nightly
  gms-conformance show --har run.har          the HTTP exchanges of all cases

The exit code is 0 once the cases are shown, whatever their verdicts.")]
pub struct Args {
    /// A case's id, the start of it up to a slash, or a glob
    #[arg(required_unless_present = "har")]
    case: Option<String>,
    /// A results.json, or the folder that holds it
    #[arg(long, visible_alias = "out", value_name = "RESULTS", default_value = DEFAULT_OUT)]
    results: PathBuf,
    /// Write the HTTP exchanges to this file in HAR 1.2, in place of printing them
    #[arg(long, value_name = "FILE")]
    har: Option<PathBuf>,
}

pub fn run(args: &Args) -> Result<u8, Failure> {
    let results = report::read(&args.results)?;
    let cases = match &args.case {
        Some(wanted) => matching(&results, wanted)?,
        None => results.cases.iter().collect(),
    };
    let Some(path) = &args.har else {
        cases.iter().for_each(|case| print!("{}", report::in_full(case)));
        return Ok(0);
    };
    stored::ensure_apart(path, [&report::results_at(&args.results)])?;
    let archive = har::Archive::of(&results, &cases, args.case.is_none());
    stored::write(path, |out| archive.write(out))?;
    println!("{}: {}", path.display(), archive.summary());
    Ok(0)
}

fn matching<'a>(results: &'a Results, wanted: &str) -> Result<Vec<&'a CaseResult>, Failure> {
    let (glob, start) = (WildMatch::new(wanted), format!("{}/", wanted.trim_end_matches('/')));
    let fits = |case: &&CaseResult| {
        case.id == wanted || case.id.starts_with(&start) || glob.matches(&case.id)
    };
    let cases: Vec<_> = results.cases.iter().filter(fits).collect();
    if cases.is_empty() {
        let hint = did_you_mean(wanted, results.cases.iter().map(|case| &*case.id));
        return Err(Failure::Input(line(&format!("these results have no case `{wanted}`{hint}"))));
    }
    Ok(cases)
}
