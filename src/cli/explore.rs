//! `explore`: searches for faults with generated sequences of operations.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::arguments::{self, DEFAULT_OUT};
use super::failure::Failure;
use super::run::GmsArgs;
use super::started::{self, Started};
use crate::catalogue::Catalogue;
use crate::engine::{Options, Run, TestSystem};
use crate::explore::{self, Event, Explorer, Features, Findings, Limits};
use crate::report::{self, Detail, console};
use crate::results::Call;
use crate::terminal::{eprintln, println};

const LONGEST: Duration = Duration::from_secs(30 * 24 * 3600);

/// A line of progress comes after each tenth of the time, within these bounds.
const PROGRESS: [Duration; 2] = [Duration::from_secs(2), Duration::from_secs(60)];

/// With `--rate`, each sequence under way gets about this many requests per second, so that it ends.
const RATE_OF_ONE: f64 = 20.0;

#[derive(Debug, clap::Args)]
#[command(after_help = "\
Each breach is cut down to a short case in DIR/cases, which `run --cases` replays. Shrinking runs
over by at most 15 seconds, and clean-up follows.

Examples:
  gms-conformance explore --profile staging.yaml --for 10m
  gms-conformance explore --reference --fault excluding-from-stale-cache --for 5s

Exit codes:
  0  no breach was found
  1  a breach was found
  2  the call or the profile is wrong; nothing was sent
  3  no breach was found, but too little could be judged")]
pub struct Args {
    /// Decides which sequences are tried [default: a random one]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// How long to search, such as 10s or 5m
    #[arg(long = "for", value_name = "TIME", default_value = "1m", value_parser = time)]
    time: Duration,
    /// The folder for the reports and the cases
    #[arg(long, value_name = "DIR", default_value = DEFAULT_OUT)]
    out: PathBuf,
    /// How many sequences run at once [default: 8, or fewer with --rate]
    #[arg(long, short, value_name = "N", value_parser = arguments::up_to::<64>)]
    jobs: Option<usize>,
    /// The most requests per second
    #[arg(long, value_name = "N", value_parser = arguments::rate)]
    rate: Option<f64>,
    /// Let warnings count as breaches
    #[arg(long)]
    strict: bool,
    /// Show only the seed, the breaches and the overall result
    #[arg(long, short, conflicts_with = "verbose")]
    quiet: bool,
    /// Also show the exchanges of each breach
    #[arg(long, short)]
    verbose: bool,
    #[command(flatten)]
    gms: GmsArgs,
}

/// A bare number counts seconds.
fn time(text: &str) -> Result<Duration, String> {
    let time = text.parse().map(Duration::from_secs).or_else(|_| humantime::parse_duration(text));
    let time = time.ok().filter(|time| !time.is_zero() && *time <= LONGEST);
    time.ok_or_else(|| "give a time such as 10s, 5m or 2h, of at most 30 days".to_owned())
}

pub async fn run(args: Args) -> Result<u8, Failure> {
    started::clear_reports(&args.out)?;
    let mut chosen = args.gms.choose(None, true).await?;
    let catalogue = Arc::new(Catalogue::without_cases(chosen.target.profile.scope)?);
    let features = Features::of(&chosen.target.profile, &catalogue).map_err(Failure::Input)?;
    let options = Options { strict: args.strict, rate: args.rate, ..Options::default() };
    let started =
        Started::new(catalogue, vec![chosen.target], args.gms.reference, options, &args.out)
            .await?;
    let (system, limits) = (&started.system, args.limits());
    let heading = console::testing(&started.subjects(), system.edition);
    println!(
        "{heading}: exploring for {} with --seed {}",
        humantime::format_duration(args.time),
        limits.seed
    );

    let explorer = Arc::new(Explorer::new(system.clone(), features));
    let findings = explore::search(explorer, limits, args.progress()).await;
    let written = args.write_cases(system, &findings, limits.seed);

    chosen.again.extend(["--cases".to_owned(), arguments::path_word(&args.out.join("cases"))]);
    chosen.again.extend(args.strict.then(|| "--strict".to_owned()));
    chosen.again.extend(arguments::out_of_again(&args.out, usize::MAX));
    let again = arguments::command_line(&chosen.again);
    let call = Call { again, strict: args.strict, jobs: limits.jobs, repeat: 1, ..Call::default() };
    let own_cases = vec![args.out.join("cases").display().to_string()];
    let call = Call { own_cases, rate: args.rate, ..call };
    let run = Run { call, notes: chosen.notes, ..Run::default() };
    let mut results = findings.results(system, run, limits.seed).await;
    started.close(&mut results);
    let reported = report::write_all(&results, &args.out);
    if !args.quiet {
        let (checked, reached) = (findings.tally.checked.len(), findings.tally.reached_in_words());
        println!("\nREACHED  {checked} requirements, by these operations in these states");
        reached.iter().for_each(|line| println!("  {line}"));
    }
    println!("{}", console::ending(&results, Detail::of(args.quiet, args.verbose)).trim_end());
    written.iter().flatten().for_each(|line| println!("{line}"));
    if reported.is_ok() && !args.quiet {
        println!("{}", started::reports_in(&args.out));
    }
    let failure =
        written.and(reported).map_err(|error| started::unwritable(&args.out, &error).to_string());
    match (failure, report::exit_code(&results)) {
        (Err(cause), 1) => {
            eprintln!("error: {cause}");
            Ok(1)
        }
        (Err(cause), _) => Err(Failure::Surroundings(cause)),
        (Ok(()), code) => Ok(code),
    }
}

impl Args {
    fn limits(&self) -> Limits {
        let usual = self
            .rate
            .map_or(usize::MAX, |rate| (rate / RATE_OF_ONE) as usize)
            .clamp(1, explore::JOBS);
        Limits {
            seed: self.seed.unwrap_or_else(|| fastrand::u64(..1_000_000)),
            time: self.time,
            jobs: self.jobs.unwrap_or(usual),
            stops_at_failure: false,
        }
    }

    fn progress(&self) -> impl FnMut(Event<'_>) {
        let (began, gap) = (Instant::now(), (self.time / 10).clamp(PROGRESS[0], PROGRESS[1]));
        let mut last_line = began;
        move |event| {
            let seconds = began.elapsed().as_secs();
            match event {
                _ if self.quiet => {}
                Event::Found(breach) => {
                    println!("[{seconds} s] {} is not met; shrinking", breach.requirement)
                }
                Event::Ended(tally) if last_line.elapsed() >= gap => {
                    println!("[{seconds} s] {}", tally.summary());
                    last_line = Instant::now();
                }
                Event::Ended(_) => {}
            }
        }
    }

    /// Returns a line for each. The cases of other seeds stay.
    fn write_cases(
        &self,
        system: &TestSystem,
        findings: &Findings,
        seed: u64,
    ) -> std::io::Result<Vec<String>> {
        let (folder, mut lines) = (self.out.join("cases"), Vec::new());
        for breach in &findings.breaches {
            let case = breach.case(system, seed);
            let path = folder.join(&case.file_name);
            std::fs::create_dir_all(&folder).and_then(|()| std::fs::write(&path, case.text))?;
            lines.push(format!("Case: {} ({})", path.display(), breach.size_in_words()));
        }
        Ok(lines)
    }
}
