//! `interop`: judges two GMSs against each other, from a relay between them.

use std::path::{Path, PathBuf};

use super::Failure;
use super::mutations::MutationFlags;
use super::run::mutation_notes;
use super::session::{Session, SessionArgs};
use crate::catalogue::Catalogue;
use crate::engine::Target;
use crate::profile::Profile;
use crate::protocol::edition::Edition;
use crate::protocol::identity;
use crate::protocol::scope::Scope;
use crate::reference::Settings;
use crate::terminal::eprintln;
use crate::{report, rig};

#[derive(Debug, clap::Args)]
#[command(
    override_usage = "gms-conformance interop [OPTIONS] (A.yaml B.yaml | --reference) [FILTER]...",
    after_help = "\
Each profile needs an entry under `partners` with the other GMS's identity. The relay listens there.

Examples:
  gms-conformance interop --reference             try it on two built-in GMSs
  gms-conformance doctor a.yaml b.yaml            print the routes that each side must set
  gms-conformance interop a.yaml b.yaml           judge both, in both directions

The exit codes are those of `run`."
)]
pub struct Args {
    /// Test two built-in reference GMSs
    #[arg(long)]
    reference: bool,
    /// The edition of the specification [default: the profiles', or current]
    #[arg(long, value_name = "E", ignore_case = true)]
    edition: Option<Edition>,
    #[command(flatten)]
    session: SessionArgs,
    /// The GMS that has the faults and variations
    #[arg(long, value_parser = ["a", "b"], default_value = "a", help_heading = "With --reference")]
    side: String,
    #[command(flatten, next_help_heading = "With --reference")]
    mutations: MutationFlags,
}

pub async fn run(mut args: Args) -> Result<u8, Failure> {
    let paths: Vec<PathBuf> =
        args.session.take_words(if args.reference { 0 } else { 2 }).map(PathBuf::from).collect();
    let earlier = args.session.begin(&mut args.edition)?;
    let session = Session::prepare(args.session, earlier, Scope::Regroup, true)?;
    let mut again = vec!["gms-conformance".to_owned(), "interop".to_owned()];
    let mut notes = mutation_notes(
        &args.mutations,
        args.reference,
        &format!("GMS {}", args.side.to_uppercase()),
    )?;
    notes.push("Key subscription goes directly between the two GMSs, and was not observed.".into());
    let (_servers, targets) = match &paths[..] {
        _ if args.reference => {
            let mut both = [Settings::new(1), Settings::new(2)];
            both.iter_mut()
                .for_each(|settings| settings.edition = args.edition.unwrap_or_default());
            args.mutations.apply(&mut both[usize::from(args.side == "b")])?;
            again.push("--reference".into());
            if !args.mutations.words().is_empty() {
                again
                    .extend(["--side".into(), args.side].into_iter().chain(args.mutations.words()));
            }
            let [a, b] = both;
            rig::pair(a, b).await.map_err(Failure::Surroundings)?
        }
        [a, b] => {
            again.extend(paths.iter().map(|path| super::arguments::path_word(path)));
            let both = profiles(a, b, args.edition)?;
            notes.extend(warn_of_media_types(&both)?);
            (Vec::new(), both.into_iter().map(Target::of).collect())
        }
        _ => {
            return Err(Failure::Input(
                "name two profiles, as in `interop a.yaml b.yaml`, or give --reference".into(),
            ));
        }
    };
    again.extend(
        args.edition.iter().flat_map(|edition| ["--edition".to_owned(), edition.to_string()]),
    );
    session.run(targets, args.reference, again, notes).await
}

/// Says so if the two GMSs declare different GMOP media types, and returns those words.
pub fn warn_of_media_types(both: &[Profile; 2]) -> Result<Option<String>, Failure> {
    let editions = Catalogue::without_cases(Scope::Regroup)?.editions;
    let [a, b] = both.each_ref().map(|profile| {
        let usual = editions.get(&profile.edition).map(|edition| &*edition.gmop_type);
        profile.gms.gmop_media_type.as_deref().or(usual).unwrap_or_default().trim()
    });
    if a.eq_ignore_ascii_case(b) {
        return Ok(None);
    }
    let warning = format!(
        "The profiles declare different GMOP media types: {a} for GMS A, and {b} for GMS B. A scenario \
         in which one refuses the other's is inconclusive. Agree on one, and set `gms.gmop_media_type`."
    );
    eprintln!("warning: {}", report::line(&warning));
    Ok(Some(warning))
}

/// Two profiles, each with the other GMS as its only partner.
pub fn profiles(a: &Path, b: &Path, edition: Option<Edition>) -> Result<[Profile; 2], Failure> {
    let mut both = [Profile::load(a)?, Profile::load(b)?];
    let identities = [both[1].gms.identity.clone(), both[0].gms.identity.clone()];
    if identity::same(&identities[0], &identities[1]) {
        return Err(Failure::Input(format!(
            "{}: gms.identity is that of {} too; name two different GMSs",
            b.display(),
            a.display()
        )));
    }
    for ((profile, other), path) in both.iter_mut().zip(identities).zip([a, b]) {
        profile.edition = edition.unwrap_or(profile.edition);
        profile.partners.retain(|partner| identity::same(&partner.identity, &other));
        if profile.partners.is_empty() {
            return Err(Failure::Input(format!(
                "{}: partners: no entry has the other GMS's identity; add one with `identity: {}` and the address for the relay",
                path.display(),
                &*other
            )));
        } else if profile.partners[0].listen.is_none() {
            return Err(Failure::Input(format!(
                "{}: partners: the entry of the other GMS has no `listen`; give the address for the relay",
                path.display()
            )));
        }
    }
    let [first, second] = &both;
    if first.edition != second.edition {
        let (one, other) = (first.edition, second.edition);
        return Err(Failure::Input(format!(
            "the profiles have the editions {one} and {other}; choose one with --edition"
        )));
    } else if first.partners[0].listen == second.partners[0].listen {
        return Err(Failure::Input(format!(
            "{}: partners: `listen` is that of {} too; give each direction its own port",
            b.display(),
            a.display()
        )));
    }
    Ok(both)
}
