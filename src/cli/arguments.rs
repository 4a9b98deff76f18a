//! Flags that several subcommands share.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::failure::Failure;
use crate::catalogue::Catalogue;
use crate::profile::Profile;
use crate::protocol::edition::Edition;
use crate::protocol::scope::Scope;

pub const DEFAULT_PROFILE: &str = "gms.yaml";
pub const DEFAULT_OUT: &str = "reports";

#[derive(Debug, clap::Args)]
pub struct OwnCases {
    /// Add your own cases, requirements and fixtures from a folder or a file
    #[arg(long, value_name = "DIR")]
    pub cases: Vec<PathBuf>,
}

impl OwnCases {
    pub fn catalogue(&self, scope: Scope) -> Result<Arc<Catalogue>, Failure> {
        Ok(Arc::new(Catalogue::load(&self.cases, scope)?))
    }

    /// The flags, as they would be typed again.
    pub fn words(&self) -> Vec<String> {
        self.cases.iter().flat_map(|path| ["--cases".to_owned(), path_word(path)]).collect()
    }
}

/// For the subcommands that read no profile.
#[derive(Debug, clap::Args)]
pub struct ScopeFlag {
    /// Which procedures of a GMS
    #[arg(long, value_name = "S", ignore_case = true, default_value_t)]
    scope: Scope,
}

impl ScopeFlag {
    pub fn in_edition(&self, edition: Option<Edition>) -> Result<Scope, Failure> {
        self.scope.check(edition.unwrap_or_default()).map_err(Failure::Input)?;
        Ok(self.scope)
    }
}

#[derive(Debug, clap::Args)]
pub struct ProfileFile {
    /// The profile of the GMS [default: ./gms.yaml]
    #[arg(long, value_name = "FILE")]
    profile: Option<PathBuf>,
}

impl ProfileFile {
    pub fn named(profile: Option<PathBuf>) -> Self {
        Self { profile }
    }

    pub fn path(&self) -> &Path {
        self.profile.as_deref().unwrap_or(Path::new(DEFAULT_PROFILE))
    }

    pub fn load(&self) -> Result<Profile, Failure> {
        if self.profile.is_none() && !self.path().exists() {
            return Err(Failure::Input(format!(
                "there is no ./{DEFAULT_PROFILE}; name a profile with --profile FILE, write one with \
                 `gms-conformance init`, or try the built-in GMS with `gms-conformance run --reference`"
            )));
        }
        Ok(Profile::load(self.path())?)
    }
}

/// A number from 1 to `MOST`.
pub fn up_to<const MOST: usize>(text: &str) -> Result<usize, String> {
    let number = text.parse().ok().filter(|it| (1..=MOST).contains(it));
    number.ok_or_else(|| format!("give a whole number from 1 to {MOST}"))
}

pub fn rate(text: &str) -> Result<f64, String> {
    let rate = text.parse().ok().filter(|it| (0.01..=1e9).contains(it));
    rate.ok_or_else(|| "give a number of requests per second, 0.01 or more".to_owned())
}

/// A path as a word of a command, which cannot be taken for a flag.
pub fn path_word(path: &Path) -> String {
    let word = path.display().to_string();
    if word.starts_with('-') { format!("./{word}") } else { word }
}

/// The flag with which the command under `again` leaves the reports in `out` alone. A run of one
/// case that is such a repetition already has nothing to lose.
pub fn out_of_again(out: &Path, cases: usize) -> [String; 2] {
    const AGAIN: &str = "again";
    let is_repetition = cases == 1 && out.ends_with(AGAIN);
    ["--out".to_owned(), path_word(&if is_repetition { out.to_owned() } else { out.join(AGAIN) })]
}

/// What a run says if its journal is not empty at the end.
pub fn cleanup_advice<'a>(
    profiles: impl Iterator<Item = &'a Profile>,
    out: &Path,
    rate: Option<f64>,
) -> String {
    let mut words = vec!["gms-conformance".to_owned(), "cleanup".to_owned()];
    for file in profiles.filter_map(|it| it.file.as_deref()) {
        words.extend(["--profile".to_owned(), path_word(file)]);
    }
    words.extend(["--out".to_owned(), path_word(out)]);
    words.extend(rate.iter().flat_map(|rate| ["--rate".to_owned(), rate.to_string()]));
    let command = command_line(&words);
    format!("Some documents may be left on the GMS. `{command}` removes them.")
}

/// Words as one line for a shell.
pub fn command_line(words: &[String]) -> String {
    shlex::try_join(words.iter().map(String::as_str)).unwrap_or_default()
}
