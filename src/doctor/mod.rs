//! Finds out, step by step, why a GMS and the suite do not yet work together.

mod attempt;
mod diagnosis;
mod edition;
mod keys;
mod needs;
mod network;
mod servers;
mod sip;
mod steps;
mod survey;
mod users;

use std::sync::Arc;

pub use diagnosis::Diagnosis;
pub use needs::needs_of;

use crate::catalogue::Catalogue;
use crate::client::{BadSetting, Obstacle};
use crate::engine::{Options, Suggestion, Target, TestSystem};
use crate::profile::Profile;
use crate::report::redacted_line;
use diagnosis::Diagnoses;
use edition::Spoken;
use survey::Surveyed;

pub struct Examination {
    pub is_healthy: bool,
    /// Each change to the profile: the advice, and any line to paste.
    pub suggestions: Vec<(String, Option<String>)>,
}

/// Tells each diagnosis as it is made, and stops where the rest would only repeat one cause.
/// The error says what is wrong with the profile.
pub async fn examine(
    catalogue: Arc<Catalogue>,
    profile: Profile,
    options: Options,
    tell: &mut dyn FnMut(Diagnosis),
) -> Result<Examination, BadSetting> {
    let (journal, stop) = (options.journal.clone(), options.interruption.stop.clone());
    let system = &Arc::new(TestSystem::start(catalogue, vec![Target::of(profile)], options).await?);
    let found = &mut Diagnoses::new(tell, system.secrets.clone(), stop.clone());
    keys::check_material(&system.sides[0].profile, found);
    let surveyed = &mut Surveyed::default();
    let unsure = &mut Vec::new();
    let basics = async {
        network::check(system, found).await && users::check_tokens(system, found, unsure).await
    };
    if stop.run_until_cancelled(basics).await == Some(true)
        && users::check_groups(system, found, surveyed, unsure).await
    {
        let spoken = edition::check(system, found).await;
        servers::check(system, found, spoken == Spoken::AsStated).await;
        if spoken == Spoken::AsStated {
            keys::check_exchange(system, found).await;
        }
        if spoken != Spoken::Other {
            surveyed.try_capabilities_and_sizes(system).await;
        }
    }
    let root = system.sides[0].profile.gms.xcap_root.to_string();
    for group in journal.open_entries().iter().filter(|group| group.root == root) {
        let remedy = "Run `cleanup`. If it stays: on the GMS, remove it; or in the profile, give users.administrator.";
        found.tell(
            "clean-up",
            Err(Obstacle::new(format!("left behind: {}", group.in_words()), remedy)),
        );
    }
    if let Some(cause) = journal.failure() {
        found.tell("journal", Err(Obstacle::new(cause, "Give another folder with --out.")));
    }
    let in_words = |one: &Suggestion| (redacted_line(&one.advice(), &system.secrets), one.line());
    let suggestions = surveyed.suggestions(system).iter().map(in_words).collect();
    Ok(Examination { is_healthy: found.are_all_good, suggestions })
}
