//! Shows each case as a test of `cargo test --test conformance`.

use std::path::Path;
use std::process::ExitCode;
use std::sync::{Arc, OnceLock};

use libtest_mimic::{Arguments, Completion, Trial};

use crate::catalogue::Catalogue;
use crate::cli::{Custody, DEFAULT_OUT, Failure};
use crate::engine::{Options, PlannedCase, Schedule, Target, TestSystem};
use crate::forms::Vary;
use crate::profile::Profile;
use crate::protocol::scope::Scope;
use crate::reference::{Gms, Settings};
use crate::report::{console, redacted_line};
use crate::results::{CaseResult, Verdict};
use crate::rig;
use crate::terminal::{self, eprintln};

pub fn conformance_tests() -> ExitCode {
    let mut arguments = Arguments::from_args();
    // libtest-mimic would hang on 0.
    arguments.test_threads = arguments.test_threads.map(|threads| threads.max(1));
    run(&arguments).unwrap_or_else(|failure| failure.report().into())
}

/// The chosen cases run together, as in `run`. Each test then reports the result of its case.
fn run(arguments: &Arguments) -> Result<ExitCode, Failure> {
    let runtime = crate::cli::runtime()?;
    let folder = std::env::var_os("GMS_OUT").filter(|folder| !folder.is_empty());
    let folder = folder.unwrap_or(DEFAULT_OUT.into());
    let custody = runtime.block_on(async { Custody::begin(Path::new(&folder)) });
    let (_gms, system, again) = runtime.block_on(start(custody.options.clone()))?;
    let all = PlannedCase::all(&system.catalogue, false);
    let results = Arc::new(OnceLock::<Vec<CaseResult>>::new());
    let test = |planned: &PlannedCase| {
        let (id, system_of_test, results, again) =
            (planned.id.clone(), system.clone(), results.clone(), again.clone());
        let runner = move || {
            let result = results.wait().iter().find(|result| result.id == id);
            completion(result.ok_or("the case was not run")?, &system_of_test, &again)
        };
        Trial::ignorable_test(&planned.id, runner).with_ignored_flag(!system.fits(planned))
    };
    let tests: Vec<_> = all.iter().map(test).collect();
    let is_chosen = |test: &Trial| {
        !(arguments.list || arguments.is_filtered_out(test) || arguments.is_ignored(test))
    };
    let chosen = all.into_iter().zip(&tests).filter(|(_, test)| is_chosen(test));
    let chosen: Vec<_> = chosen.map(|(planned, _)| planned).collect();
    let schedule = arguments.test_threads.map_or_else(Schedule::default, Schedule::with_jobs);
    results.get_or_init(|| runtime.block_on(system.run(&chosen, schedule, |_| {})));
    let _renewals = runtime.block_on(crate::client::end_renewals());
    let advice = custody.end(system.sides.iter().map(|side| &*side.profile));
    let conclusion = libtest_mimic::run(arguments, tests);
    for left in results.wait().iter().flat_map(|result| &result.left_behind) {
        eprintln!("left behind: {}", redacted_line(left, &system.secrets));
    }
    advice.into_iter().for_each(|advice| eprintln!("{advice}"));
    terminal::flush();
    Ok(conclusion.exit_code())
}

async fn start(mut options: Options) -> Result<(Option<Gms>, Arc<TestSystem>, String), Failure> {
    let (gms, target, flag) = match std::env::var("GMS_PROFILE").ok().filter(|it| !it.is_empty()) {
        Some(path) => (
            None,
            Target::of(Profile::load(Path::new(&path))?),
            format!("--profile {}", shlex::try_quote(&path).unwrap_or_default()),
        ),
        None => {
            let mut rigged = rig::alone(Settings::new(1)).await.map_err(Failure::Surroundings)?;
            rigged.target.profile.scope = Scope::All;
            // The groups of a built-in GMS end with this process.
            options.journal = Arc::default();
            (Some(rigged.gms), rigged.target, "--reference --scope all".to_owned())
        }
    };
    let catalogue = Arc::new(Catalogue::load(&[], target.profile.scope)?);
    let system =
        TestSystem::start(catalogue, vec![target], Options { vary: Vary::USUAL, ..options }).await;
    Ok((gms, Arc::new(system?), format!("gms-conformance run {flag}")))
}

fn completion(
    result: &CaseResult,
    system: &TestSystem,
    again: &str,
) -> Result<Completion, libtest_mimic::Failed> {
    let reason = result.reason.clone().unwrap_or_default();
    match result.verdict {
        Verdict::Pass => Ok(Completion::Completed),
        Verdict::Skipped | Verdict::NotApplicable => Ok(Completion::ignored_with(reason)),
        Verdict::Inconclusive => {
            Err(format!("inconclusive: {}", redacted_line(&reason, &system.secrets)).into())
        }
        Verdict::Fail => {
            let requirements = system.requirements_for(std::slice::from_ref(result));
            Err(anstream::adapter::strip_str(&console::failure(&requirements, result, again))
                .into())
        }
    }
}
