//! `observe`: judges the procedures in a packet capture.

use std::path::PathBuf;
use std::time::Instant;

use super::arguments::{self, DEFAULT_OUT, path_word};
use super::{Failure, started};
use crate::observe::{self, CaptureError, Observer};
use crate::profile::Profile;
use crate::protocol::edition::Edition;
use crate::report::{self, Detail, console, counted};
use crate::results::Call;
use crate::terminal::println;

#[derive(Debug, clap::Args)]
#[command(after_help = "\
It needs the program tshark, and no profile.

Examples:
  gms-conformance observe event.pcapng
  gms-conformance observe event.pcapng --keylog keys.log       read TLS too
  gms-conformance observe event.pcapng --profile a.yaml --profile b.yaml

Exit codes: 0 no breach seen, 1 a breach, 2 no capture or a wrong call, 3 no procedure, or one that
the capture shows too little of.")]
pub struct Args {
    /// A pcap or pcapng file
    capture: PathBuf,
    /// Case ids, globs such as 'formation/*', or subclauses such as 6.3.16 [default: all]
    #[arg(value_name = "FILTER")]
    filters: Vec<String>,
    /// The TLS secrets, in the format of SSLKEYLOGFILE
    #[arg(long, value_name = "FILE")]
    keylog: Option<PathBuf>,
    /// The profile of a GMS in the capture, for its names and keys; may be repeated
    #[arg(long = "profile", short, value_name = "FILE")]
    profiles: Vec<PathBuf>,
    /// The edition of the specification [default: the profiles', or current]
    #[arg(long, value_name = "E", ignore_case = true)]
    edition: Option<Edition>,
    /// The folder for the reports
    #[arg(long, value_name = "DIR", default_value = DEFAULT_OUT)]
    out: PathBuf,
    /// Let warnings fail their case
    #[arg(long)]
    strict: bool,
    /// Show only failures and the overall result
    #[arg(long, short, conflicts_with = "verbose")]
    quiet: bool,
    /// Also show every case, with its exchanges
    #[arg(long, short)]
    verbose: bool,
}

pub fn run(args: &Args) -> Result<u8, Failure> {
    let began = Instant::now();
    started::clear_reports(&args.out)?;
    let profiles = args.profiles.iter().map(|path| Profile::load(path));
    let profiles = profiles.collect::<Result<Vec<_>, _>>()?;
    let observer = Observer::new(args.edition(&profiles)?, profiles)?;
    let traffic = observe::read(&args.capture, args.keylog.as_deref()).map_err(|error| {
        let words = report::line(&error.to_string());
        match error {
            CaptureError::Tshark(_) => Failure::Surroundings(words),
            _ => Failure::Input(words),
        }
    })?;
    let mut results = observer.judge(&traffic, args.call(), args.keylog.is_some());
    if results.cases.is_empty() && !results.is_whole() {
        let filters = args.filters.join(" ");
        return Err(Failure::Input(format!("no procedure in the capture matches {filters}")));
    }
    results.duration_ms = u64::try_from(began.elapsed().as_millis()).unwrap_or(u64::MAX);
    let written = report::write_all(&results, &args.out);
    if !args.quiet {
        let name = report::line(&args.capture.display().to_string());
        let count = counted(results.cases.len(), "procedure");
        println!("Observing {name}, edition {}: {count}", results.edition);
    }
    println!("{}", console::ending(&results, Detail::of(args.quiet, args.verbose)).trim_end());
    if let Err(error) = written {
        let failure = Failure::Surroundings(started::unwritable(&args.out, &error).to_string());
        return if results.exit_code() == 1 { Ok(failure.report().min(1)) } else { Err(failure) };
    } else if !args.quiet {
        println!("{}", started::reports_in(&args.out));
    }
    Ok(results.exit_code())
}

impl Args {
    fn edition(&self, profiles: &[Profile]) -> Result<Edition, Failure> {
        let mut declared = profiles.iter().map(|profile| profile.edition);
        let edition = self.edition.or(declared.next()).unwrap_or_default();
        match declared.find(|other| *other != edition && self.edition.is_none()) {
            Some(other) => Err(Failure::Input(format!(
                "the profiles have the editions {edition} and {other}; choose one with --edition"
            ))),
            None if edition == Edition::DraftPut => Err(Failure::Input(format!(
                "`observe` has no rules for the edition {edition}; choose another with --edition"
            ))),
            None => Ok(edition),
        }
    }

    fn call(&self) -> Call {
        let mut again = vec!["gms-conformance".into(), "observe".into(), path_word(&self.capture)];
        let keylog = self.keylog.iter().map(|path| ("--keylog", path));
        let files = keylog.chain(self.profiles.iter().map(|path| ("--profile", path)));
        again.extend(files.flat_map(|(flag, path)| [flag.into(), path_word(path)]));
        again.extend(self.edition.iter().flat_map(|one| ["--edition".into(), one.to_string()]));
        again.extend(arguments::out_of_again(&self.out, self.filters.len()));
        again.extend(self.strict.then(|| "--strict".into()));
        let (filters, strict) = (self.filters.clone(), self.strict);
        Call {
            again: arguments::command_line(&again),
            filters,
            strict,
            jobs: 1,
            repeat: 1,
            ..Call::default()
        }
    }
}
