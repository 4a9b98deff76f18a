//! Gathers the results of the cases into the results of a run.

use super::planned::PlannedCase;
use super::test_system::{Side, TestSystem};
use super::{cleanup, gaps, key_notes, procedures};
use crate::catalogue::forms;
use crate::learnt::Placement;
use crate::profile::{LATEST_RELEASE, TokenSource};
use crate::protocol::edition::Edition;
use crate::protocol::scope::Scope;
use crate::results::{
    self, Call, CaseResult, Extent, Gap, Outcome, Requirement, Results, SiteRules, Statement,
};
use crate::version;

/// How a run was asked for.
#[derive(Default)]
pub struct Run {
    /// The cases that were chosen from the catalogue.
    pub planned: Vec<PlannedCase>,
    pub call: Call,
    /// Why this is not the whole catalogue, if it is not.
    pub selection: Option<String>,
    pub notes: Vec<String>,
}

impl TestSystem {
    /// Waits for the SIP transactions that the last cases have begun, and ends the run.
    pub async fn results(&self, run: Run, mut cases: Vec<CaseResult>) -> Results {
        for side in &self.sides {
            side.partners.sip.settle().await;
            let comparison = side.stock.compare(&side.profile, &side.client);
            self.options.interruption.abandon.run_until_cancelled(comparison).await;
        }
        let mut stopped = self.stopped();
        for stop in stopped.iter_mut() {
            let texts = stop.last_requests.iter_mut().chain([&mut stop.cause]);
            texts.for_each(|text| self.secrets.sentence(text));
        }
        let mut strays: Vec<_> =
            self.sides.iter().flat_map(|side| side.partners.registry.strays()).collect();
        for (number, stray) in (1..).zip(&mut strays) {
            stray.number = number;
            self.secrets.exchange(stray);
        }
        let exchanges = cases.iter_mut().flat_map(|case| &mut case.exchanges).chain(&mut strays);
        exchanges.for_each(|exchange| exchange.set_time(self.started));
        let gaps = gaps::find(self, run.selection, &run.planned, &cases);
        let mut notes = run.notes;
        notes.extend(self.sides.first().and_then(|side| side.edition.note.clone()));
        if self.second_tries.is_spent() {
            notes.push("Many second tries in a row changed nothing, so no more were made.".into());
        }
        notes.extend(self.sides.iter().flat_map(notes_on));
        notes.extend(self.suggestions(&run.planned, &cases).iter().map(ToString::to_string));
        notes.extend(key_notes::what_is_unverified(&self.sides, &cases, &gaps));
        notes.iter_mut().for_each(|note| self.secrets.redact(note));
        let requirements = self.requirements_for(&cases);
        let problems = crate::problems::derive(&mut cases, &requirements);
        let site = SiteRules::among(self.requirements.values());
        Results {
            format: results::FORMAT,
            suite_version: version::VERSION.into(),
            suite_commit: version::commit(),
            catalogue_digest: self.catalogue.digest.clone(),
            catalogue: Some(self.used_catalogue(&cases)),
            edition: self.edition,
            started: humantime::format_rfc3339_seconds(self.started).to_string(),
            duration_ms: self.clock.now_us() / 1000,
            outcome: Outcome::of(&cases, &site, !gaps.is_empty(), stopped.is_some()),
            mismatch: None,
            scope: self.extent(),
            problems,
            procedures: procedures::results(self, &run.planned, &cases),
            partial_because: gaps.iter().map(Gap::to_string).collect(),
            gaps,
            notes,
            stopped,
            subjects: self.subjects(),
            call: run.call,
            requirements,
            statements: self.statements(),
            cases,
            strays,
            known_failures: Vec::new(),
            baseline: None,
        }
    }

    fn used_catalogue(&self, cases: &[CaseResult]) -> results::UsedCatalogue {
        let own_files = self.catalogue.own_files.iter();
        results::UsedCatalogue {
            built_in_digest: self.catalogue.built_in_digest.clone(),
            size: PlannedCase::all(&self.catalogue, self.sides.len() > 1).len()
                + self.catalogue.unread.len(),
            chosen: cases.iter().map(|case| case.id.clone()).collect(),
            own_files: own_files.map(|file| results::OwnFile::of(file, &self.secrets)).collect(),
        }
    }

    /// What the GMS is held to, and each form that a case blames.
    pub fn requirements_for(&self, cases: &[CaseResult]) -> Vec<Requirement> {
        let blamed =
            forms().iter().filter_map(|form| {
                Some(form.requirement(
                    &cases.iter().find(|case| case.checked.contains(&form.id))?.clause,
                ))
            });
        blamed.chain(self.requirements.values().cloned()).collect()
    }

    /// The list is of one edition, and a run between two GMSs makes no claim about it.
    fn statements(&self) -> Vec<Statement> {
        let applies = self.edition == Edition::Current && self.sides.len() == 1;
        if applies { self.catalogue.statements.clone() } else { Vec::new() }
    }

    fn extent(&self) -> Option<Extent> {
        let edition = &self.sides.first()?.edition;
        let release = self.sides.iter().map(|side| side.profile.release).min()?;
        let is_older = self.edition == Edition::Current && release < LATEST_RELEASE;
        Some(Extent {
            name: self.catalogue.scope,
            text: edition.text.clone(),
            subclauses: match self.catalogue.scope {
                Scope::Regroup => edition.scope.clone(),
                Scope::All => edition.scope_all.clone(),
            },
            release: is_older.then_some(release),
        })
    }
}

/// What a reader of the results must know of one GMS.
fn notes_on(side: &Side) -> Vec<String> {
    let (gms, party, facts) = (&side.profile.gms, &side.client.party, side.client.learnt.facts());
    let mut notes = Vec::new();
    let limits = gms.limits.declared().map(|(limit, most)| format!("{most} {}", limit.unit()));
    if let limits @ [_, ..] = &limits.collect::<Vec<_>>()[..] {
        notes.push(format!(
            "The {party} was tested only within the limits that `gms.limits` declares: {}.",
            limits.join(", ")
        ));
    }
    notes.extend(
        facts.missing_from_pool.iter().map(|id| {
            format!("The {party} does not have the pooled group {id}, so it was left out.")
        }),
    );
    notes.extend(facts.changed_in_pool.iter().map(|id| {
        format!(
            "The pooled group {id} is not as it was at the start. Have the operator restore it."
        )
    }));
    if let Some(reason) = cleanup::brake::applied(&facts.litter, party) {
        notes.push(format!(
            "Some cases did not run: {reason}. Let the owner delete their groups, or name a user who \
             may as `users.administrator`."
        ));
    }
    if facts.had_outage {
        notes.push(format!(
            "For a while, requests that must succeed got 403 or 404. A front end may have answered \
             for the {party}. No verdict rests on those answers."
        ));
    }
    if facts.placement.is_some_and(|placement| placement != Placement::AsCreated) {
        notes.push(format!(
            "The {party} does not keep a group document at the URI at which it was created, as RFC 4825 \
             8.2 has it. The suite found each one in another tree or under another name, and used it there."
        ));
    }
    notes.extend(facts.detours.iter().map(|(detour, witness)| {
        format!("To go round the defect that {witness} reports, other cases {detour}.")
    }));
    if gms.peers.iter().map(|route| &route.tls).chain([&gms.tls]).any(|tls| tls.skip_verification) {
        notes.push(format!(
            "The TLS certificate of the {party} was not verified (skip_verification)."
        ));
    }
    for (key, user) in side.profile.users.all() {
        if matches!(&user.token.0, TokenSource::Oauth(oauth) if oauth.tls.skip_verification) {
            notes.push(format!(
                "The TLS certificate of the identity server that gave the {key}'s token for the \
                 {party} was not verified (skip_verification)."
            ));
        }
    }
    notes
}
