//! `run`: judges one GMS.

use super::Failure;
use super::arguments::ProfileFile;
use super::mutations::MutationFlags;
use super::session::{Session, SessionArgs};
use crate::engine::Target;
use crate::protocol::edition::Edition;
use crate::protocol::scope::Scope;
use crate::reference::{Gms, Settings};
use crate::rig;

#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  gms-conformance run --reference                 try the suite on the built-in GMS
  gms-conformance run --profile staging.yaml      judge your GMS
  gms-conformance run --scope all                 every procedure, with ./gms.yaml
  gms-conformance run 6.3.16 'tear-down/*'        some cases, with ./gms.yaml
  gms-conformance run --failed reports --out new  again what did not pass
  gms-conformance run --baseline last-night       fail only on what is new

Exit codes:
  0  at least one case ran; none was inconclusive, and none failed but in known ways
  1  a case failed, or a known failure is out of date
  2  the call, the profile or a case is wrong, or the filter matches nothing; nothing was sent
  3  no case failed, but something could not be judged: the GMS was away, or a set-up failed;
     or the run tested less than --require or --baseline asks for")]
pub struct Args {
    #[command(flatten)]
    session: SessionArgs,
    #[command(flatten)]
    gms: GmsArgs,
}

/// The flags that say which GMS is tested.
#[derive(Debug, clap::Args)]
pub struct GmsArgs {
    #[command(flatten)]
    profile: ProfileFile,
    /// Test the built-in reference GMS
    #[arg(long, conflicts_with = "profile")]
    pub reference: bool,
    /// The edition of the specification [default: the profile's, or current]
    #[arg(long, value_name = "E", ignore_case = true)]
    edition: Option<Edition>,
    /// Which procedures are judged [default: the profile's, or regroup]
    #[arg(long, value_name = "S", ignore_case = true)]
    scope: Option<Scope>,
    #[command(flatten, next_help_heading = "With --reference")]
    mutations: MutationFlags,
}

pub struct ChosenGms {
    pub target: Target,
    /// The `run` command for this GMS.
    pub again: Vec<String>,
    pub notes: Vec<String>,
    /// The reference GMS stops when this is dropped.
    _reference: Option<Gms>,
}

pub async fn run(mut args: Args) -> Result<u8, Failure> {
    let earlier = args.session.begin(&mut args.gms.edition)?;
    let earlier_scope = earlier.as_ref().and_then(|earlier| earlier.scope);
    let (session, chosen);
    if args.gms.reference {
        // Making its keys would be half the cost of a short run, so the cases are chosen first.
        let scope = args.gms.scope(earlier_scope).unwrap_or_default();
        session = Session::prepare(args.session, earlier, scope, false)?;
        chosen = args.gms.choose(earlier_scope, session.has_keys_at_stake()).await?;
    } else {
        chosen = args.gms.choose(earlier_scope, true).await?;
        session = Session::prepare(args.session, earlier, chosen.target.profile.scope, false)?;
    }
    session.run(vec![chosen.target], args.gms.reference, chosen.again, chosen.notes).await
}

impl GmsArgs {
    /// Without `--scope`, a run that repeats the failures of an `earlier` one has all the cases that
    /// that one had.
    fn scope(&self, earlier: Option<Scope>) -> Option<Scope> {
        self.scope.or(earlier.filter(|it| *it == Scope::All))
    }

    /// Loads the profile, or starts the reference GMS. In the edition `current`, that has keys only
    /// if they are `at_stake`.
    pub async fn choose(
        &self,
        earlier: Option<Scope>,
        at_stake: bool,
    ) -> Result<ChosenGms, Failure> {
        let mut again = vec!["gms-conformance".to_owned(), "run".to_owned()];
        let mut notes = mutation_notes(&self.mutations, self.reference, "The reference GMS")?;
        let (_reference, mut target) = if self.reference {
            let edition = self.edition.unwrap_or_default();
            let has_keys = at_stake || edition != Edition::Current;
            let mut settings = if has_keys { Settings::new(1) } else { Settings::without_keys(1) };
            settings.edition = edition;
            self.mutations.apply(&mut settings)?;
            let rigged = rig::alone(settings).await.map_err(Failure::Surroundings)?;
            again.push("--reference".into());
            again.extend(self.mutations.words());
            (Some(rigged.gms), rigged.target)
        } else {
            again.extend(["--profile".into(), super::arguments::path_word(self.profile.path())]);
            (None, Target::of(self.profile.load()?))
        };
        if let Some(edition) = self.edition {
            target.profile.edition = edition;
            again.extend(["--edition".into(), edition.to_string()]);
        }
        if let Some(scope) = self.scope(earlier) {
            target.profile.scope = scope;
            again.extend(["--scope".into(), scope.to_string()]);
        }
        target.profile.scope.check(target.profile.edition).map_err(Failure::Input)?;
        notes.extend(self.mutations.beyond(target.profile.scope)?);
        Ok(ChosenGms { target, again, notes, _reference })
    }
}

/// What the reports must say of faults and variations, which only the reference GMS can have.
pub fn mutation_notes(
    mutations: &MutationFlags,
    reference: bool,
    who: &str,
) -> Result<Vec<String>, Failure> {
    match (&*mutations.words().join(" "), reference) {
        ("", _) => Ok(Vec::new()),
        (words, true) => Ok(vec![format!("{who} ran with {words}.")]),
        (_, false) => Err(Failure::Input("--fault and --variation go with --reference".into())),
    }
}
