//! From the traffic of a capture to its results.

use std::collections::{BTreeMap, BTreeSet};
use std::time::{Duration, UNIX_EPOCH};

use indexmap::IndexMap;

use super::calls::Intent;
use super::capture::Traffic;
use super::judging::Judge;
use super::parties::Party;
use super::rules::Rules;
use super::scene::Scene;
use super::subscriptions::Subscriptions;
use super::world::World;
use super::{account, excluding, following, joining, regroup};
use crate::catalogue::{Catalogue, Premises, Schemas};
use crate::input::{InputError, Text};
use crate::profile::Profile;
use crate::protocol::edition::Edition;
use crate::protocol::scope::Scope;
use crate::results::{self, Call, Extent, Gap, Outcome, Product, Results, SiteRules, Subject};
use crate::version;

pub struct Observer {
    catalogue: Catalogue,
    rules: Rules,
    edition: Edition,
    profiles: Vec<Profile>,
}

impl Observer {
    pub fn new(edition: Edition, profiles: Vec<Profile>) -> Result<Self, InputError> {
        let catalogue = Catalogue::without_cases(Scope::Regroup)?;
        let rules = Rules::load(&catalogue, edition, &Premises::get().selector_reference)?;
        Ok(Self { catalogue, rules, edition, profiles })
    }

    /// Keeps the cases that `call.filters` choose. `duration_ms` is left to the caller.
    pub fn judge(&self, traffic: &Traffic, call: Call, has_keylog: bool) -> Results {
        let mut calls = following::follow(&traffic.hops, &self.profiles);
        let regroups = joining::join(&mut calls, traffic);
        let world = World::new(traffic, &calls, &regroups, &self.profiles);
        let (subscriptions, unsubscribed) = match self.edition {
            Edition::Current => Subscriptions::of(&world).scenes(),
            _ => Default::default(),
        };
        let readings = (0..calls.len()).filter(|index| calls[*index].intent == Intent::Excluding);
        let scenes = (regroups.iter().map(|one| regroup::scene(&world, one)))
            .chain(readings.map(|index| excluding::scene(&world, index)))
            .chain(subscriptions);
        let edition = &self.catalogue.editions[&self.edition];
        let (rules, templates) = (&self.rules, &self.catalogue.templates);
        let schemas = Schemas::new(self.edition);
        let judge = Judge { rules, templates, schemas, edition, strict: call.strict };
        let (mut cases, mut ids, mut subjects) = (Vec::new(), BTreeSet::new(), IndexMap::new());
        let mut unseen = BTreeMap::<_, Vec<_>>::new();
        for scene in scenes {
            let mut case = judge.case(&scene, traffic.first_us);
            // One frame may end several requests.
            let stem = case.id.clone();
            for number in (2..).take_while(|number| *number <= calls.len() + 2) {
                if ids.insert(case.id.clone()) {
                    break;
                }
                case.id = format!("{stem}-{number}");
            }
            if is_chosen(&case, &call.filters) {
                for what in BTreeSet::from_iter(&scene.unseen) {
                    unseen.entry(*what).or_default().push(case.id.clone());
                }
                for party in parties_in(&scene, &case) {
                    subjects.entry(party.name.clone()).or_insert_with(|| subject(party));
                }
                cases.push(case);
            }
        }
        cases.sort_by_key(|case| case.exchanges.first().map(|first| first.started_us));
        let mut notes = account::of_capture(traffic, has_keylog, !ids.is_empty());
        if !cases.is_empty() {
            notes.extend(account::of_unseen(&unseen));
            notes.extend(account::of_reach(&cases, &rules.requirements, unsubscribed));
        }
        notes.extend(edition.note.clone());
        let requirements: Vec<_> = rules.requirements.values().cloned().collect();
        let mut gaps = vec![Gap::Capture];
        if cases.len() < ids.len() {
            let (filters, chosen) = (call.filters.join(" "), cases.len());
            let how = format!("the filter {filters} chose {chosen} of {} cases", ids.len());
            gaps.push(Gap::Selection { how });
        }
        let started = UNIX_EPOCH + Duration::from_micros(traffic.first_us);
        Results {
            format: results::FORMAT,
            suite_version: version::VERSION.into(),
            suite_commit: version::commit(),
            catalogue_digest: self.catalogue.digest.clone(),
            catalogue: Some(results::UsedCatalogue {
                built_in_digest: self.catalogue.built_in_digest.clone(),
                size: 0,
                chosen: cases.iter().map(|case| case.id.clone()).collect(),
                own_files: Vec::new(),
            }),
            mismatch: None,
            baseline: None,
            edition: self.edition,
            started: humantime::format_rfc3339_seconds(started).to_string(),
            duration_ms: 0,
            outcome: Outcome::of(&cases, &SiteRules::among([]), true, false).within(&gaps),
            scope: Some(Extent {
                name: Scope::Regroup,
                text: edition.text.clone(),
                subclauses: edition.scope.clone(),
                release: None,
            }),
            problems: crate::problems::derive(&mut cases, &requirements),
            procedures: Vec::new(),
            partial_because: gaps.iter().map(Gap::to_string).collect(),
            gaps,
            notes,
            stopped: None,
            subjects: subjects.into_values().collect(),
            call,
            requirements,
            statements: Vec::new(),
            cases,
            strays: Vec::new(),
            known_failures: Vec::new(),
        }
    }
}

fn is_chosen(case: &results::CaseResult, filters: &[String]) -> bool {
    let chooses = |filter: &String| {
        wildmatch::WildMatch::new(filter).matches(&case.id)
            || case.id.strip_prefix(filter).is_some_and(|rest| rest.starts_with('/'))
            || results::is_within(&case.clause, filter)
    };
    filters.is_empty() || filters.iter().any(chooses)
}

/// Its GMSs, and a client that has a finding.
fn parties_in<'s, 'a>(scene: &'s Scene<'a>, case: &results::CaseResult) -> Vec<&'s Party<'a>> {
    let senders = scene.sights.iter().map(|sight| &sight.sender);
    let all =
        [&scene.home].into_iter().chain(senders).chain(scene.awaited.iter().map(|one| &one.from));
    let is_blamed = |party: &Party<'_>| case.findings.iter().any(|one| one.party == party.name);
    all.filter(|party| !party.is_client || is_blamed(party)).collect()
}

fn subject(party: &Party<'_>) -> Subject {
    let name = party.identity().unwrap_or("unknown product");
    let unnamed =
        Product { vendor: Text::default(), name: Text(name.into()), version: Text::default() };
    Subject {
        party: party.name.clone(),
        product: party
            .profile
            .filter(|_| !party.is_client)
            .map_or(unnamed, |own| own.product.clone()),
        reference: false,
        ics: BTreeMap::new(),
        profile: serde_json::json!({}),
        learnt: Default::default(),
    }
}
