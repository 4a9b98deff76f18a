//! `package`: writes the evidence of a run as one archive.

use std::path::PathBuf;

use super::{Failure, stored};
use crate::package::{self, PackError, SignatureError, Stored};
use crate::report::{self, console, line};
use crate::terminal::{eprintln, println};

#[derive(Debug, clap::Args)]
#[command(after_help = "\
The archive holds the four reports, the profile without secrets, the catalogue that the run used,
and SHA256SUMS. Only a signature proves who made it.

Examples:
  gms-conformance package reports --out evidence.zip
  gms-conformance package reports --out evidence.zip --sign ~/.ssh/lab

The exit code is 0 once the archive is written, whatever the verdicts.")]
pub struct Args {
    /// A results.json, or the folder that holds it
    results: PathBuf,
    /// The archive to write
    #[arg(long, value_name = "FILE.zip")]
    out: PathBuf,
    /// Sign with this SSH key: a private key, or the public key of one in ssh-agent
    #[arg(long, value_name = "KEY")]
    sign: Option<PathBuf>,
}

pub fn run(args: &Args) -> Result<u8, Failure> {
    let path = report::results_at(&args.results);
    stored::ensure_apart(&args.out, [&path].into_iter().chain(&args.sign))?;
    let wrong = |cause: String| Failure::Input(format!("{}: {}", path.display(), line(&cause)));
    let stored = Stored::parse(stored::read_bytes(&path)?).map_err(wrong)?;
    if let Some(mismatch) = &stored.results.mismatch {
        let cause = format!("does not add up: {}", report::listed(&mismatch.differences, 1));
        if args.sign.is_some() {
            return Err(wrong(format!("{cause}; such results are not signed")));
        }
        eprintln!("warning: {}; `verify` will refuse the package", wrong(cause));
    }
    let package = package::pack(&stored, args.sign.as_deref()).map_err(|error| match error {
        PackError::Reports(_) | PackError::Signature(SignatureError::NoProgram(_)) => {
            Failure::Surroundings(error.to_string())
        }
        _ => Failure::Input(line(&error.to_string())),
    })?;
    stored::write(&args.out, |out| out.write_all(&package.archive))?;
    println!("{}", console::in_brief(&stored.results));
    package.omissions.iter().for_each(|omission| println!("{omission}"));
    let signed = if args.sign.is_some() { "signed" } else { "not signed" };
    println!("Package: {} ({signed})", args.out.display());
    Ok(0)
}
