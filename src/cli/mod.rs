//! The command line: one file per subcommand.

mod arguments;
mod cleanup;
mod completions;
mod coverage;
mod custody;
mod diff;
mod doctor;
mod earlier;
mod explain;
mod explore;
mod failure;
mod init;
mod interop;
mod keys;
mod lint;
mod list;
mod login;
mod matrix;
mod mutations;
mod observe;
mod package;
mod progress;
mod report;
mod run;
mod schema;
mod selftest;
mod selftest_explore;
mod serve;
mod session;
mod show;
mod signals;
mod started;
mod statements;
mod stored;
mod verify;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

pub use arguments::DEFAULT_OUT;
pub use custody::Custody;
pub use failure::Failure;

use crate::terminal::println;
use crate::version;

#[derive(Parser)]
#[command(
    name = "gms-conformance",
    version,
    about,
    after_help = "\
Examples:
  gms-conformance run --reference     try the suite on the built-in GMS
  gms-conformance init                write ./gms.yaml, to be filled in
  gms-conformance doctor              check that profile against your GMS
  gms-conformance run                 judge your GMS"
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Judge a GMS, and write the reports
    Run(run::Args),
    /// Search for faults with generated sequences of operations
    Explore(explore::Args),
    /// Write a commented profile to fill in
    Init(init::Args),
    /// Log a user in through the browser, and store their refresh token
    Login(login::Args),
    /// Check the set-up, and say what to change on which side
    Doctor(doctor::Args),
    /// Remove what a killed run left on the GMS
    Cleanup(cleanup::Args),
    /// Judge two GMSs against each other
    Interop(interop::Args),
    /// Judge the procedures in a packet capture
    Observe(observe::Args),
    /// Write every report again from stored results
    Report(report::Args),
    /// Print the exchanges of a stored case, or export them as HAR
    Show(show::Args),
    /// Write the evidence of a run as one archive, and sign it
    Package(package::Args),
    /// Check a package, and derive its verdicts again
    Verify(verify::Args),
    /// Show what broke, was mended, is new or got slower between two runs
    Diff(diff::Args),
    /// Make one page, in HTML and CSV, from the results of many products
    Matrix(matrix::Args),
    /// Show the cases
    List(list::Args),
    /// Show a case or a requirement in words
    Explain(explain::Args),
    /// Show each requirement with its cases and faults
    Coverage(coverage::Args),
    /// Check your own cases without sending anything
    Lint(lint::Args),
    /// Make a test KMS, or read a key transport payload
    #[command(subcommand)]
    Keys(keys::Command),
    /// Run the reference GMS alone, and print a profile that fits it
    Serve(Box<serve::Serve>),
    /// Show that every fault is caught and every lawful variation passes
    Selftest(selftest::Args),
    /// Print the JSON Schema of profiles or cases, for editors
    Schema(schema::Args),
    /// Print a completion script for a shell
    Completions(completions::Args),
}

impl Command {
    /// Returns the exit code.
    async fn run(self) -> Result<u8, Failure> {
        match self {
            Self::Run(args) => run::run(args).await,
            Self::Explore(args) => explore::run(args).await,
            Self::Init(args) => init::run(&args),
            Self::Login(args) => login::run(args).await,
            Self::Doctor(args) => doctor::run(args).await,
            Self::Cleanup(args) => cleanup::run(args).await,
            Self::Interop(args) => interop::run(args).await,
            Self::Observe(args) => observe::run(&args),
            Self::List(args) => list::run(&args),
            Self::Explain(args) => explain::run(&args),
            Self::Coverage(args) => coverage::run(&args),
            Self::Lint(args) => lint::run(&args),
            Self::Keys(command) => command.run(),
            Self::Serve(args) => args.run().await,
            Self::Selftest(args) => selftest::run(args).await,
            Self::Schema(args) => Ok(schema::run(&args)),
            Self::Report(args) => report::run(args),
            Self::Show(args) => show::run(&args),
            Self::Package(args) => package::run(&args),
            Self::Verify(args) => verify::run(&args),
            Self::Diff(args) => diff::run(args),
            Self::Matrix(args) => matrix::run(args),
            Self::Completions(args) => {
                completions::run(args, <Cli as clap::CommandFactory>::command())
            }
        }
    }
}

/// Runs the program with the arguments of this process.
pub fn main() -> ExitCode {
    let command = match Cli::try_parse() {
        Ok(cli) => cli.command,
        // The commit is looked up only now, since a dev build starts git for it.
        Err(error) if error.kind() == clap::error::ErrorKind::DisplayVersion => {
            let build = version::in_words(version::VERSION, version::commit().as_deref());
            println!("gms-conformance {build}");
            return ExitCode::SUCCESS;
        }
        Err(error) => error.exit(),
    };
    let outcome = runtime().and_then(|runtime| {
        let outcome = runtime.block_on(command.run());
        let _renewals = runtime.block_on(crate::client::end_renewals());
        // A name look-up that hangs must not keep the process alive.
        runtime.shutdown_background();
        outcome
    });
    ExitCode::from(outcome.unwrap_or_else(|failure| failure.report()))
}

pub fn runtime() -> Result<tokio::runtime::Runtime, Failure> {
    // Unoptimised, the futures of `selftest --explore` do not fit into the usual 2 MiB.
    tokio::runtime::Builder::new_multi_thread()
        .thread_stack_size(16 << 20)
        .enable_all()
        .build()
        .map_err(|error| Failure::Surroundings(format!("cannot start threads: {error}")))
}
