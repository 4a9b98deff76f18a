//! What `run` and `interop` have in common: from a selection of cases to the reports.

use std::path::PathBuf;
use std::sync::Arc;

use super::Failure;
use super::arguments::{self, DEFAULT_OUT, OwnCases};
use super::earlier::Earlier;
use super::progress::ProgressDisplay;
use super::started::{self, Started};
use crate::catalogue::Catalogue;
use crate::engine::{Options, PlannedCase, Progress, Run, Schedule, Target, catalogue_for};
use crate::forms::Vary;
use crate::protocol::edition::Edition;
use crate::protocol::scope::Scope;
use crate::report::{self, Baseline, Detail, EntryPer, KnownFailures, console};
use crate::results::{Call, CaseResult, Results, Severity};
use crate::terminal::{eprintln, println};

const MOST_JOBS: usize = 1024;
const MOST_ROUNDS: usize = 10_000;

#[derive(Debug, clap::Args)]
pub struct SessionArgs {
    /// Case ids, globs such as 'formation/*', or subclauses such as 6.3.16 [default: all]
    #[arg(value_name = "FILTER")]
    filters: Vec<String>,
    /// Leave out the cases that this filter matches; the run is then partial at best
    #[arg(long, value_name = "FILTER")]
    skip: Vec<String>,
    /// The folder for the reports
    #[arg(long, value_name = "DIR", default_value = DEFAULT_OUT)]
    out: PathBuf,
    /// How many cases run at once [default: 8, beside those that only wait for a time-out]
    #[arg(long, short, value_name = "N", value_parser = arguments::up_to::<MOST_JOBS>)]
    jobs: Option<usize>,
    /// The most requests per second
    #[arg(long, value_name = "N", value_parser = arguments::rate)]
    rate: Option<f64>,
    /// Let warnings fail their case
    #[arg(long)]
    strict: bool,
    /// Which lawful forms the cases are sent in: a seed, `random`, or `off` for the plain form
    /// [default: 1]
    #[arg(long, value_name = "SEED")]
    vary: Option<Vary>,
    #[command(flatten)]
    own: OwnCases,
    /// Run only the cases that failed or were inconclusive in these results, as they ran there
    #[arg(long, value_name = "RESULTS.json")]
    failed: Option<PathBuf>,
    /// Run each case N times; the worst verdict counts [default: 1]
    #[arg(long, value_name = "N", value_parser = arguments::up_to::<MOST_ROUNDS>)]
    repeat: Option<usize>,
    /// Begin no more cases after a failure that is not known
    #[arg(long)]
    fail_fast: bool,
    /// Exit with 3 if the run has not checked all that conformance takes
    #[arg(long, value_name = "OUTCOME")]
    require: Option<Required>,
    /// Fail the job only on what is new since these results
    #[arg(long, value_name = "RESULTS.json")]
    baseline: Option<PathBuf>,
    /// Failures that do not fail the job
    #[arg(long, value_name = "FILE")]
    known_failures: Option<PathBuf>,
    /// Write this run's failures as a file for --known-failures
    #[arg(long, value_name = "FILE")]
    write_known_failures: Option<PathBuf>,
    /// The same, with one entry for each problem rather than for each case
    #[arg(long, value_name = "FILE", conflicts_with = "write_known_failures")]
    write_known_problems: Option<PathBuf>,
    /// Show only failures and the overall result
    #[arg(long, short, conflicts_with = "verbose")]
    quiet: bool,
    /// Also show every case, and the exchanges of those that fail
    #[arg(long, short)]
    verbose: bool,
    /// What the command's own `--edition` says.
    #[arg(skip)]
    edition: Option<Edition>,
}

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
enum Required {
    Conformant,
}

/// A run whose files have been read.
pub struct Session {
    args: SessionArgs,
    catalogue: Arc<Catalogue>,
    jobs: Vec<PlannedCase>,
    /// The ids that a run without filters would have.
    all_ids: Vec<String>,
    earlier: Option<Earlier>,
    known: Option<KnownFailures>,
    baseline: Option<Baseline>,
}

impl Session {
    /// `earlier` is what [`SessionArgs::begin`] gave.
    pub fn prepare(
        args: SessionArgs,
        earlier: Option<Earlier>,
        scope: Scope,
        interop: bool,
    ) -> Result<Self, Failure> {
        let baseline = args.baseline.as_deref().map(report::read).transpose()?;
        let baseline = baseline.map(|results| Baseline::of(&results));
        let catalogue = match interop {
            true => args.own.catalogue(scope)?,
            false => Arc::new(catalogue_for(&args.own.cases, scope, &args.filters, &args.skip)?),
        };
        super::lint::warn_of(&catalogue);
        let all = PlannedCase::all(&catalogue, interop);
        let unread = catalogue.unread.iter().map(|case| case.id.clone());
        let all_ids: Vec<_> = all.iter().map(|planned| planned.id.clone()).chain(unread).collect();
        let mut jobs = crate::engine::select(&catalogue, all, &args.filters, &args.skip)
            .map_err(Failure::Input)?;
        if let Some(earlier) = &earlier {
            earlier.choose(&mut jobs, &all_ids, !args.filters.is_empty())?;
        }
        let known = args.known_failures.as_deref().map(KnownFailures::load).transpose()?;
        Ok(Self { args, catalogue, jobs, all_ids, earlier, known, baseline })
    }

    /// Whether any of its cases speaks SIP, or judges key payloads.
    pub fn has_keys_at_stake(&self) -> bool {
        let mut cases = self.jobs.iter().map(|it| &it.case);
        cases.any(|it| it.uses_sip() || it.wants.iter().any(|want| want.is_key_material()))
    }

    /// `again` is the command line so far. Returns the exit code.
    pub async fn run(
        self,
        targets: Vec<Target>,
        is_reference: bool,
        again: Vec<String>,
        mut notes: Vec<String>,
    ) -> Result<u8, Failure> {
        let args = &self.args;
        let options = Options {
            strict: args.strict,
            rate: args.rate,
            vary: args.vary(),
            ..Options::default()
        };
        let started =
            Started::new(self.catalogue.clone(), targets, is_reference, options, &args.out).await?;
        let system = &started.system;
        if !args.quiet {
            println!(
                "{}",
                console::heading(&started.subjects(), system.edition, self.jobs.len()).trim_end()
            );
        }
        let mut display = ProgressDisplay::new(self.jobs.len(), args.detail());
        let schedule = args.jobs.map_or_else(Schedule::default, Schedule::with_jobs);
        let schedule = Schedule { repeat: args.repeat.unwrap_or(1), ..schedule };
        let is_new = |case: &CaseResult| self.fails_anew(case);
        let is_last = args.fail_fast.then_some(&is_new as _);
        let show = |progress: Progress<'_>| display.show(progress);
        let cases = system.run_until(is_last, &self.jobs, schedule, show).await;
        drop(display);
        notes.extend(self.earlier.as_ref().and_then(|earlier| earlier.note_on(system.edition)));
        let mut results = system.results(self.describe(schedule, again, notes), cases).await;
        started.close(&mut results);
        self.finish(results)
    }

    /// Whether a case has a failure that neither the known failures nor the baseline may excuse.
    fn fails_anew(&self, case: &CaseResult) -> bool {
        let of_baseline = self.baseline.iter().map(|baseline| &baseline.failures);
        let excused: Vec<_> =
            self.known.iter().chain(of_baseline).map(|known| known.may_excuse(case)).collect();
        case.findings.iter().enumerate().any(|(index, finding)| {
            finding.severity == Severity::Fail && excused.iter().all(|by_one| !by_one[index])
        })
    }

    fn describe(&self, schedule: Schedule, mut again: Vec<String>, mut notes: Vec<String>) -> Run {
        let args = &self.args;
        again.extend(arguments::out_of_again(&args.out, self.jobs.len()));
        again.extend(args.own.words());
        again.extend(args.rate.iter().flat_map(|rate| ["--rate".to_owned(), rate.to_string()]));
        again.extend(args.strict.then(|| "--strict".to_owned()));
        if args.vary() != Vary::USUAL {
            again.extend(["--vary".to_owned(), args.vary().to_string()]);
            notes.push(match args.vary() {
                Vary::Off => "Messages were sent in the plain form (--vary off). The GMS may not read others.".into(),
                Vary::Seed(seed) => format!("The lawful forms were chosen by the seed {seed} (--vary)."),
            });
        }
        match self.jobs.iter().filter(|planned| planned.case.own).count() {
            0 => {}
            1 => notes.push("1 of the cases is the user's own, and not part of the suite.".into()),
            count => notes.push(format!(
                "{count} of the cases are the user's own, and not part of the suite."
            )),
        }
        let (chosen, all) = (self.jobs.len(), self.all_ids.len());
        let ways = [
            args.failed.as_ref().map(|_| "--failed".to_owned()),
            args.filters.first().map(|_| format!("the filter {}", args.filters.join(" "))),
            args.skip.first().map(|_| format!("--skip {}", args.skip.join(" --skip "))),
        ];
        let why = ways.into_iter().flatten().collect::<Vec<_>>().join(" with ");
        Run {
            planned: self.jobs.clone(),
            call: Call {
                again: arguments::command_line(&again),
                filters: args.filters.clone(),
                strict: args.strict,
                jobs: schedule.jobs,
                repeat: schedule.repeat,
                vary: args.vary().seed(),
                skip: args.skip.clone(),
                own_cases: args.own.cases.iter().map(|path| path.display().to_string()).collect(),
                rate: args.rate,
                edition: args.edition,
                requires_conformant: args.require == Some(Required::Conformant),
            },
            selection: (chosen < all).then(|| format!("{why} chose {chosen} of {all} cases")),
            notes,
        }
    }

    fn finish(&self, mut results: Results) -> Result<u8, Failure> {
        let args = &self.args;
        if let Some(known) = &self.known {
            known.apply(&mut results, &self.all_ids);
        }
        if let Some(baseline) = &self.baseline {
            baseline.apply(&mut results);
        }
        let written = report::write_all(&results, &args.out)
            .map_err(|error| started::unwritable(&args.out, &error).to_string());
        let of_cases = args.write_known_failures.iter().map(|path| (path, EntryPer::Case));
        let of_problems = args.write_known_problems.iter().map(|path| (path, EntryPer::Problem));
        let listed = of_cases.chain(of_problems).try_for_each(|(path, per)| {
            KnownFailures::write(&results, path, per)
                .map_err(|error| format!("cannot write {}: {error}", path.display()))
        });
        println!("{}", console::ending(&results, args.detail()).trim_end());
        if written.is_ok() && !args.quiet {
            println!("{}", started::reports_in(&args.out));
        }
        match (written.and(listed), report::exit_code(&results)) {
            (Err(cause), 1) => {
                eprintln!("error: {cause}");
                Ok(1)
            }
            (Err(cause), _) => Err(Failure::Surroundings(cause)),
            (Ok(()), code) => Ok(code),
        }
    }
}

impl SessionArgs {
    /// Removes the old reports: a run that cannot start must not leave them to pass for its own. Those
    /// of the run that `--failed` names, and the results of the baseline, stay until it does start.
    ///
    /// Returns the run that `--failed` names, which sets the `edition` and each flag that is not given.
    pub fn begin(&mut self, edition: &mut Option<Edition>) -> Result<Option<Earlier>, Failure> {
        let is_in_out = |path: &PathBuf| report::is_in(&self.out, path);
        let cleared = if self.failed.iter().any(is_in_out) {
            Ok(())
        } else if self.baseline.iter().any(is_in_out) {
            report::clear_but_results(&self.out)
        } else {
            report::clear(&self.out)
        };
        cleared.map_err(|error| started::unwritable(&self.out, &error))?;
        let earlier = self.failed.as_deref().map(Earlier::read).transpose()?;
        if let Some(earlier) = &earlier {
            self.take_over(earlier);
            *edition = edition.or(earlier.call.edition);
        }
        self.edition = *edition;
        Ok(earlier)
    }

    /// Stored values must be within the limits of their flags.
    fn take_over(&mut self, earlier: &Earlier) {
        let call = &earlier.call;
        if self.own.cases.is_empty() {
            self.own.cases = earlier.own_cases();
        }
        self.strict |= call.strict;
        self.vary = self.vary.or(Some(call.vary.map_or(Vary::Off, Vary::Seed)));
        self.repeat = self.repeat.or(Some(call.repeat.clamp(1, MOST_ROUNDS)));
        self.rate =
            self.rate.or(call.rate.and_then(|rate| arguments::rate(&rate.to_string()).ok()));
        let jobs = Some(call.jobs.clamp(1, MOST_JOBS));
        self.jobs = self.jobs.or(jobs.filter(|jobs| *jobs != Schedule::default().jobs));
    }

    fn vary(&self) -> Vary {
        self.vary.unwrap_or(Vary::USUAL)
    }

    /// Takes up to `count` words that stand before the filters.
    pub fn take_words(&mut self, count: usize) -> impl Iterator<Item = String> {
        self.filters.drain(..count.min(self.filters.len()))
    }

    fn detail(&self) -> Detail {
        Detail::of(self.quiet, self.verbose)
    }
}
