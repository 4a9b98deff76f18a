//! `doctor`: checks the set-up, and says what to change on which side.

use std::path::PathBuf;
use std::sync::Arc;

use anstyle::AnsiColor;

use super::arguments::ProfileFile;
use super::failure::Failure;
use super::interop;
use crate::catalogue::Catalogue;
use crate::doctor::{self, Diagnosis};
use crate::profile::Profile;
use crate::report;
use crate::terminal::{self, println};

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
}

pub async fn run(args: Args) -> Result<u8, Failure> {
    terminal::output_is_secondary();
    let profiles = match &args.paths[..] {
        [a, b] => interop::profiles(a, b, None)?.into(),
        [only] => vec![Profile::load(only)?],
        _ => vec![args.profile.load()?],
    };
    if profiles.len() > 1 {
        crate::client::ensure_own_tokens_in(&profiles).await?;
    }
    let mut is_healthy = true;
    for profile in profiles {
        println!("{} at {}\n", report::line(&profile.product.to_string()), profile.gms.xcap_root);
        let catalogue = Arc::new(Catalogue::without_cases(profile.scope)?);
        let needs = doctor::needs_of(&profile);
        let examination = doctor::examine(catalogue, profile, &mut show).await?;
        is_healthy &= examination.is_healthy;
        for (advice, line) in examination.suggestions {
            match line {
                Some(line) => println!("\n{advice}:\n{line}"),
                None => println!("\n{advice}."),
            }
        }
        println!("\nThis GMS must be configured with:\n  {}\n", needs.join("\n  "));
    }
    println!(
        "{}",
        if is_healthy {
            "All is well."
        } else {
            "Mend what is marked FAIL, and run `doctor` again."
        }
    );
    Ok(if is_healthy { 0 } else { 3 })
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
