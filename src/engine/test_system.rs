//! What the cases of one run share: the GMSs, their partners, the clock and the journal.

use std::sync::Arc;
use std::time::SystemTime;

use tokio::net::TcpListener;
use tokio::sync::OnceCell;
use tokio_util::sync::CancellationToken;

use super::claims::Claims;
use super::cleanup::{Cleaner, Journal};
use super::globals;
use super::pool::Pool;
use super::second_tries::SecondTries;
use super::stock::Stock;
use crate::catalogue::{Catalogue, EditionData, Schemas, Templates};
use crate::checks::Scope;
use crate::client::{BadSetting, Client, Clock, ensure_own_tokens};
use crate::forms::Vary;
use crate::partner::{Partners, Relay, Setting};
use crate::profile::{Capability, Profile};
use crate::protocol::edition::Edition;
use crate::results::{Secrets, Stop, Subject};
use crate::transport::sip::Sockets;

/// A GMS to be tested.
pub struct Target {
    pub profile: Profile,
    /// Sockets that are bound already, for the first partners of the profile.
    pub bound: Vec<TcpListener>,
    pub bound_sip: Vec<Sockets>,
}

impl Target {
    pub fn of(profile: Profile) -> Self {
        Self { profile, bound: Vec::new(), bound_sip: Vec::new() }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Whether warnings fail a case.
    pub strict: bool,
    /// The most requests per second.
    pub rate: Option<f64>,
    /// Which lawful forms the cases run in.
    pub vary: Vary,
    pub journal: Arc<Journal>,
    pub interruption: Interruption,
}

/// The user's wish to end a run early.
#[derive(Clone, Debug, Default)]
pub struct Interruption {
    /// Start no more steps, but clean up.
    pub stop: CancellationToken,
    /// Do not even clean up.
    pub abandon: CancellationToken,
}

pub struct TestSystem {
    pub catalogue: Arc<Catalogue>,
    pub edition: Edition,
    /// What the GMS is held to. Two GMSs are held to what binds the older.
    pub requirements: indexmap::IndexMap<String, crate::results::Requirement>,
    /// One, or two that are each other's partner.
    pub sides: Vec<Side>,
    pub secrets: Arc<Secrets>,
    pub(super) schemas: Schemas,
    pub(super) clock: Arc<Clock>,
    pub(super) claims: Claims,
    pub(super) second_tries: SecondTries,
    pub(super) started: SystemTime,
    greeted: OnceCell<()>,
    /// Why the run has interrupted itself, if it has.
    pub(super) own_stop: std::sync::OnceLock<String>,
    /// Set once the cases that probe for the test KMS have run.
    pub(super) kms_probed: OnceCell<()>,
    pub(super) options: Options,
}

/// One GMS, and what stands around it.
pub struct Side {
    pub profile: Arc<Profile>,
    pub client: Arc<Client>,
    pub partners: Partners,
    pub(super) edition: EditionData,
    pub(super) templates: Templates,
    /// The names that every template can use.
    pub(super) globals: Scope,
    pub(super) pool: Pool,
    pub(super) stock: Stock,
    pub cleaner: Cleaner,
}

impl TestSystem {
    /// Gets the tokens and starts the partners, and sends nothing to a GMS.
    /// The edition is that of the first profile. Of two
    /// targets, each must have the other as its first partner.
    pub async fn start(
        catalogue: Arc<Catalogue>,
        targets: Vec<Target>,
        options: Options,
    ) -> Result<Self, BadSetting> {
        let edition = targets.first().map(|target| target.profile.edition).unwrap_or_default();
        let release = targets.iter().map(|target| target.profile.release).min().unwrap_or(u8::MAX);
        let requirements = catalogue.binding(edition, release);
        let (started, clock) = (SystemTime::now(), Arc::new(Clock::new(options.rate)));
        let secrets = Secrets::of_process().clone();
        let parties: &[&str] = if targets.len() == 1 { &["GMS"] } else { &["GMS A", "GMS B"] };
        let mut clients = Vec::new();
        for (target, party) in targets.iter().zip(parties) {
            let profile = Arc::new(target.profile.clone());
            clients.push(Arc::new(Client::new(party, profile, clock.clone(), Arc::default())?));
        }
        let checking = options.interruption.stop.run_until_cancelled(ensure_own_tokens(&clients));
        checking.await.transpose()?;
        let mut sides = Vec::new();
        for (target, client) in targets.into_iter().zip(&clients) {
            let other = clients.iter().find(|other| other.party != client.party);
            let partners = Partners::start(Setting {
                profile: Arc::new(target.profile.clone()),
                party: client.party.clone(),
                learnt: client.learnt.clone(),
                clock: clock.clone(),
                relay: other.map(|to| Relay { partner: 0, to: to.clone() }),
                bound: target.bound,
                bound_sip: target.bound_sip,
            });
            sides.push(Side::new(&catalogue, target.profile, client.clone(), partners.await)?);
        }
        let schemas = Schemas::new(edition);
        Ok(Self {
            catalogue,
            edition,
            requirements,
            sides,
            secrets,
            schemas,
            clock,
            claims: Claims::default(),
            second_tries: SecondTries::default(),
            started,
            greeted: OnceCell::new(),
            own_stop: Default::default(),
            kms_probed: OnceCell::new(),
            options,
        })
    }

    /// Finds out, once, whether each GMS answers at all, and which of its pooled groups are there.
    pub async fn greet(&self) {
        let greetings = futures_util::future::join_all(self.sides.iter().map(|side| async {
            side.client.greet().await;
            super::witness::look_for_capabilities(&side.client).await;
            side.stock.take(&side.profile, &side.client).await;
            side.pool.leave_out(&side.client.learnt.facts().missing_from_pool);
        }));
        let once = self.greeted.get_or_init(async || drop(greetings.await));
        self.options.interruption.stop.run_until_cancelled(once).await;
    }

    /// Ends the cases that are under way, as Ctrl-C does. They still clean up.
    pub fn interrupt(&self) {
        self.options.interruption.stop.cancel();
    }

    /// Why no further case can run.
    pub fn stopped(&self) -> Option<Stop> {
        self.sides.iter().find_map(|side| side.client.given_up()).or_else(|| {
            let cause = self.own_stop.get().map_or("the run was interrupted", String::as_str);
            let is_interrupted = self.options.interruption.stop.is_cancelled();
            let interrupted = || is_interrupted.then(|| cause.into());
            let cause = self.options.journal.failure().or_else(interrupted)?;
            Some(Stop { cause, last_requests: Vec::new() })
        })
    }

    pub fn subjects(&self) -> Vec<Subject> {
        let subject = |side: &Side| {
            let mut profile = side.profile.shown.clone();
            self.secrets.value(&mut profile);
            let mut learnt = side.client.learnt.facts().clone();
            let causes = learnt.litter.values_mut().flat_map(|failures| &mut failures.last_straw);
            causes.chain(&mut learnt.offered_id).for_each(|cause| self.secrets.sentence(cause));
            Subject {
                party: side.client.party.clone(),
                product: side.profile.product.clone(),
                reference: false,
                ics: Capability::ALL
                    .iter()
                    .map(|capability| (capability.to_string(), side.profile.claims(*capability)))
                    .collect(),
                profile,
                learnt,
            }
        };
        self.sides.iter().map(subject).collect()
    }
}

impl Side {
    fn new(
        catalogue: &Catalogue,
        profile: Profile,
        client: Arc<Client>,
        partners: Partners,
    ) -> Result<Self, BadSetting> {
        let bad = |key: &str, cause| BadSetting { key: key.into(), cause };
        let edition = catalogue.editions.get(&profile.edition).cloned();
        let mut edition =
            edition.ok_or_else(|| bad("edition", format!("{} is unknown", profile.edition)))?;
        if let Some(media_type) = &profile.gms.gmop_media_type {
            edition.gmop_type = media_type.trim().to_owned();
        }
        let mut templates = catalogue.templates.clone();
        if let Some(text) = &profile.group_fixture {
            templates
                .replace_fixture("group", text)
                .map_err(|cause| bad("gms.group_fixture", cause))?;
        }
        let profile = Arc::new(profile);
        Ok(Self {
            globals: globals::of_profile(&profile, &edition),
            pool: Pool::new(&profile.gms.pool),
            stock: Stock::default(),
            cleaner: Cleaner::new(profile.clone(), client.clone()),
            profile,
            client,
            partners,
            edition,
            templates,
        })
    }
}
