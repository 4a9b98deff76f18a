//! `lint`: checks a user's cases without sending anything.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::Failure;
use super::arguments::ScopeFlag;
use crate::catalogue::Catalogue;
use crate::input::{InputError, did_you_mean};
use crate::problems::Relations;
use crate::profile::Profile;
use crate::terminal::{eprintln, println};

#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  gms-conformance lint my-cases")]
pub struct Args {
    /// Folders or files with your own cases [default: only the built-in cases]
    #[arg(value_name = "DIR")]
    paths: Vec<PathBuf>,
    /// The same as DIR, as `run` takes it
    #[arg(long, value_name = "DIR")]
    cases: Vec<PathBuf>,
    /// Also check that this profile has every variable that the cases use
    #[arg(long, value_name = "FILE")]
    profile: Option<PathBuf>,
    #[command(flatten)]
    scope: ScopeFlag,
}

pub fn run(args: &Args) -> Result<u8, Failure> {
    let paths = [&args.paths[..], &args.cases].concat();
    let catalogue = Catalogue::load(&paths, args.scope.in_edition(None)?)?;
    Relations::read()?;
    let used: BTreeSet<_> =
        catalogue.cases.iter().flat_map(|case| case.variables.keys()).cloned().collect();
    match &args.profile {
        Some(path) => check_variables(&catalogue, &Profile::load(path)?)?,
        None if used.is_empty() => {}
        None => println!(
            "The cases use these variables, which --profile would check: {}.",
            Vec::from_iter(used).join(", ")
        ),
    }
    let cases = match catalogue.cases.iter().filter(|case| case.own || paths.is_empty()).count() {
        1 => "1 case".to_owned(),
        count => format!("{count} cases"),
    };
    match warn_of(&catalogue) {
        0 => println!("{cases}, no mistakes."),
        count => println!("{cases}, no mistakes; {count} with a warning."),
    }
    Ok(0)
}

/// One mistake for each variable that the profile lacks.
fn check_variables(catalogue: &Catalogue, profile: &Profile) -> Result<(), Vec<InputError>> {
    let mut named = BTreeSet::new();
    let missing = catalogue.cases.iter().flat_map(|case| case.variables_missing_from(profile));
    let with_hint = |(name, mistake): (&String, &InputError)| {
        let hint = did_you_mean(name, profile.variables.keys().map(String::as_str));
        InputError { message: format!("{}{hint}", mistake.message), ..mistake.clone() }
    };
    let mistakes: Vec<_> = missing.filter(|(name, _)| named.insert(*name)).map(with_hint).collect();
    if mistakes.is_empty() { Ok(()) } else { Err(mistakes) }
}

/// Prints the warnings about a user's own cases, and returns their number.
pub fn warn_of(catalogue: &Catalogue) -> usize {
    let warnings = catalogue.cases.iter().filter_map(|case| case.warning.as_ref());
    warnings.inspect(|warning| eprintln!("warning: {warning}")).count()
}
