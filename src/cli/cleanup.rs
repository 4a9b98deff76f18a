//! `cleanup`: removes what a killed run left on the GMS.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::arguments::{self, DEFAULT_OUT, ProfileFile};
use super::custody::Custody;
use super::failure::Failure;
use super::interop;
use crate::catalogue::Catalogue;
use crate::engine::{Journal, Options, Target, TestSystem};
use crate::protocol::edition::Edition;
use crate::protocol::scope::Scope;
use crate::report::redacted_line;
use crate::terminal::println;

#[derive(Debug, clap::Args)]
#[command(after_help = "\
It removes only what the journals in DIR name, and leaves those of runs under way alone.
After `interop`, name both profiles. Exit code 3 means that something is left, or may be.

Example:
  gms-conformance cleanup --profile staging.yaml --out reports")]
pub struct Args {
    /// The profile of the GMS [default: ./gms.yaml]
    #[arg(long, value_name = "FILE")]
    profile: Vec<PathBuf>,
    /// The --out folder of the run
    #[arg(long, value_name = "DIR", default_value = DEFAULT_OUT)]
    out: PathBuf,
    /// The most requests per second
    #[arg(long, value_name = "N", value_parser = arguments::rate)]
    rate: Option<f64>,
}

pub async fn run(args: Args) -> Result<u8, Failure> {
    let folder = args.out.display();
    let profiles = match &args.profile[..] {
        [] | [_] => vec![ProfileFile::named(args.profile.first().cloned()).load()?],
        // Clean-up is the same in every edition.
        [a, b] => interop::profiles(a, b, Some(Edition::Current))?.into(),
        _ => return Err(Failure::Input("name one profile, or the two of `interop`".into())),
    };
    let files = Journal::files_in(&args.out)
        .map_err(|error| Failure::Input(format!("cannot read {folder}: {error}")))?;
    let custody = Custody::begin(&args.out);
    // The mock partners run too: tearing a temporary group down makes the GMS call them.
    let options = Options { rate: args.rate, ..custody.options.clone() };
    let catalogue = Arc::new(Catalogue::without_cases(Scope::Regroup)?);
    let targets = profiles.into_iter().map(Target::of).collect();
    let system = Arc::new(TestSystem::start(catalogue, targets, options).await?);
    let mut tally = Tally::default();
    for path in files {
        match Journal::resume(&path) {
            Ok(Some(journal)) => {
                tally.removed += system.work_off(&journal).await;
                tally.note_damage(&journal, &path);
                tally.close(&journal, &system);
            }
            Ok(None) => println!("{} belongs to a run that is under way.", path.display()),
            Err(error) => {
                println!("not read: {error}");
                tally.unread += 1;
            }
        }
    }
    tally.close(&custody.options.journal, &system);
    let Tally { removed, left, unread } = tally;
    match unread {
        0 => println!("{removed} removed or already gone, {left} left."),
        _ => println!(
            "{removed} removed or already gone, {left} left. More may be left, since {unread} of \
             the journals could not be read in full."
        ),
    }
    Ok(if left + unread == 0 { 0 } else { 3 })
}

#[derive(Default)]
struct Tally {
    removed: usize,
    left: usize,
    /// How many journals may name more than was read.
    unread: usize,
}

impl Tally {
    fn note_damage(&mut self, journal: &Journal, path: &Path) {
        const MOST_NAMED: usize = 20;
        let (lines, path) = (journal.damaged_lines(), path.display());
        for number in lines.iter().take(MOST_NAMED) {
            println!("damaged: {path}: line {number} is no entry of a journal");
        }
        if lines.len() > MOST_NAMED {
            println!("damaged: {path}: {} more lines", lines.len() - MOST_NAMED);
        }
        if !lines.is_empty() {
            println!("The file is kept. Look for the run's groups on the GMS, and then delete it.");
            self.unread += 1;
        }
    }

    /// Names what is left.
    fn close(&mut self, journal: &Journal, system: &TestSystem) {
        for leftover in journal.open_entries() {
            println!("left: {}", redacted_line(&leftover.in_words(), &system.secrets));
            self.left += 1;
        }
        if let Err(error) = journal.close() {
            println!("A journal could not be brought up to date: {error}");
        }
    }
}
