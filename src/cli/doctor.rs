//! `doctor`: checks the set-up, and says what to change on which side.

use std::path::PathBuf;
use std::sync::Arc;

use anstyle::AnsiColor;

use super::arguments::{DEFAULT_OUT, ProfileFile};
use super::custody::Custody;
use super::failure::Failure;
use super::interop;
use crate::catalogue::Catalogue;
use crate::doctor::{self, Diagnosis};
use crate::profile::Profile;
use crate::report;
use crate::terminal::println;

#[derive(Debug, clap::Args)]
#[command(after_help = "\
It creates some groups and deletes them again. Exit code 3 means that something needs mending.

Examples:
  gms-conformance doctor --profile staging.yaml
  gms-conformance doctor a.yaml b.yaml            before `interop`: also the routes between the two")]
pub struct Args {
    #[command(flatten)]
    profile: ProfileFile,
    /// One profile, or the two of an interop run
    #[arg(value_name = "PROFILE", num_args = 0..=2, conflicts_with = "profile")]
    paths: Vec<PathBuf>,
    /// The folder for the journal, which stays only if a group is left
    #[arg(long, value_name = "DIR", default_value = DEFAULT_OUT)]
    out: PathBuf,
}

pub async fn run(args: Args) -> Result<u8, Failure> {
    let profiles = match &args.paths[..] {
        [a, b] => {
            let both = interop::profiles(a, b, None)?;
            interop::warn_of_media_types(&both)?;
            both.into()
        }
        [only] => vec![Profile::load(only)?],
        _ => vec![args.profile.load()?],
    };
    let custody = Custody::begin(&args.out);
    if profiles.len() > 1 {
        let checking = crate::client::ensure_own_tokens_in(&profiles);
        custody.options.interruption.stop.run_until_cancelled(checking).await.transpose()?;
    }
    let examined = examine_each(&profiles, &custody).await;
    custody.end(profiles.iter()).into_iter().for_each(|advice| println!("{advice}"));
    let (last_words, code) = match examined? {
        _ if custody.is_interrupted() => ("Interrupted: not everything was checked.", 3),
        true => ("All is well.", 0),
        false => ("Mend what is marked FAIL, and run `doctor` again.", 3),
    };
    println!("{last_words}");
    Ok(code)
}

/// Returns whether all is well.
async fn examine_each(profiles: &[Profile], custody: &Custody) -> Result<bool, Failure> {
    let mut is_healthy = true;
    for profile in profiles.iter().take_while(|_| !custody.is_interrupted()) {
        println!("{} at {}\n", report::line(&profile.product.to_string()), profile.gms.xcap_root);
        let catalogue = Arc::new(Catalogue::without_cases(profile.scope)?);
        let needs = doctor::needs_of(profile);
        let examination =
            doctor::examine(catalogue, profile.clone(), custody.options.clone(), &mut show).await?;
        is_healthy &= examination.is_healthy;
        for (advice, line) in examination.suggestions {
            match line {
                Some(line) => println!("\n{advice}:\n{line}"),
                None => println!("\n{advice}."),
            }
        }
        println!("\nThis GMS must be configured with:\n  {}\n", needs.join("\n  "));
    }
    Ok(is_healthy)
}

fn show(Diagnosis { subject, outcome }: Diagnosis) {
    let (green, red) = (AnsiColor::Green.on_default(), AnsiColor::Red.on_default().bold());
    match outcome {
        Ok(seen) => println!("{green}ok{green:#}    {subject:22}  {seen}"),
        Err(obstacle) => println!(
            "{red}FAIL{red:#}  {subject:22}  {}\n{:30}{}",
            obstacle.symptom, "", obstacle.remedy
        ),
    }
}
