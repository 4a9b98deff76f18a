//! `verify`: checks a package.

use std::path::PathBuf;

use super::{Failure, stored};
use crate::package::{self, Checked, Trust};
use crate::report::{console, line};
use crate::terminal::println;

const MOST_FAULTS: usize = 30;

#[derive(Debug, clap::Args)]
#[command(after_help = "\
It checks the manifest and the signature, derives each verdict and the outcome again, and compares
the reports with results.json. Only a signature by a key that you trust proves who made a package.

Examples:
  gms-conformance verify evidence.zip
  gms-conformance verify evidence.zip --trust lab.pub

Exit codes:
  0  the package is whole and its outcome follows from its cases, whatever that outcome is
  1  it is not, or it is not signed with a key of --trust
  2  the call is wrong, or a file cannot be read
  3  the package is signed, and ssh-keygen cannot be run")]
pub struct Args {
    /// An archive that `package` has written
    #[arg(value_name = "FILE.zip")]
    package: PathBuf,
    /// Demand a signature by a key in this file: public SSH keys, or OpenSSH's allowed signers
    #[arg(long, value_name = "FILE")]
    trust: Option<PathBuf>,
}

pub fn run(args: &Args) -> Result<u8, Failure> {
    let trust = args.trust.as_deref().map(Trust::read).transpose()?;
    let checked = match stored::read_within_limit(&args.package)? {
        Some(bytes) => package::check(&bytes, trust.as_ref())
            .map_err(|error| Failure::Surroundings(error.to_string()))?,
        None => Checked { faults: vec!["it is larger than 1 GiB".into()], ..Checked::default() },
    };
    let name = line(&args.package.display().to_string());
    if !checked.faults.is_empty() {
        println!("NOT VERIFIED  {name}");
        checked
            .faults
            .iter()
            .take(MOST_FAULTS)
            .for_each(|fault| println!("  {:.500}", line(fault)));
        if let more @ 1.. = checked.faults.len().saturating_sub(MOST_FAULTS) {
            println!("  and {more} more");
        }
        return Ok(1);
    }
    println!("VERIFIED  {name} is whole, and its outcome follows from its cases.");
    checked.results.iter().for_each(|results| println!("{}", console::in_brief(results)));
    match (checked.signer.as_deref().map(line), trust) {
        (Some(signer), Some(_)) => println!("{signer}, which you trust."),
        (Some(signer), None) => println!(
            "{signer}. Anybody can sign: compare that with the lab's key, or give it with --trust."
        ),
        (None, _) => println!("It is not signed, so nothing proves who made it."),
    }
    checked.notes.iter().for_each(|note| println!("{}", line(note)));
    Ok(0)
}
