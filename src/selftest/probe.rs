//! The reference GMSs that are tried, and what the suite must make of each.

use super::expected::{Expected, is_in};
use super::lot;
use super::reading::Reading;
use super::shortfall::Shortfall;
use crate::catalogue::{Catalogue, form};
use crate::forms::Vary;
use crate::protocol::edition::Edition;
use crate::protocol::scope::Scope;
use crate::reference::{self, Mutation, Settings};

const GATEWAY_SEEDS: std::ops::Range<u64> = 0..4;
const SET_SEEDS: std::ops::Range<u64> = 0..30;

/// Under how many seeds of the lawful forms the plain GMS is tried, and each variation.
const SEEDS_OF_PLAIN: u64 = 100;
const SEEDS_OF_VARIATION: u64 = 3;

#[derive(Clone, Copy)]
pub struct Probe {
    pub kind: Kind,
    /// `None` is the plain GMS.
    pub mutation: Option<&'static Mutation>,
    pub edition: Edition,
    pub vary: Vary,
    pub(super) needs_keys: bool,
}

#[derive(Clone, Copy)]
pub enum Kind {
    /// No case fails or is inconclusive, and no document is left.
    Lawful,
    /// Behind a gateway that errs by this seed, no case fails.
    LawfulBehindGateway(u64),
    /// On either of two GMSs, no scenario fails or is inconclusive.
    LawfulBetweenTwo,
    /// A server that gives one answer to everything passes no case.
    Uniform,
    /// A check of the fault's own requirement reports it.
    Fault,
    /// The same in a whole run, whose problems are then counted.
    Problem,
    /// With this other fault, each heads a problem.
    Pair(&'static Mutation),
    /// With all the faults that this seed has drawn, none is hidden.
    Set(u64, &'static [&'static Mutation]),
    /// Behind a gateway that errs, a case that catches the fault does not pass.
    FaultBehindGateway,
    /// Between two GMSs, a fault on either side shows, and is blamed on that side alone.
    Blame,
    /// The same for a fault that need not show.
    NoFalseBlame,
}

/// What became of a probe that held.
pub enum Held {
    Because(String),
    Read(Reading),
    /// So many faults of a set head a problem, among so many problems.
    Apart {
        shown: usize,
        problems: usize,
    },
    /// `explore` did not find the fault in time, which it may do for 1 in 10.
    Missed,
}

/// A fault is caught in each of its editions; all else is tried in the first.
pub fn probes(
    catalogue: &Catalogue,
    edition: Option<Edition>,
    interop: bool,
    expected: &Expected,
) -> Vec<Probe> {
    let mut probes = of_every_scope(edition, interop, expected);
    if !interop && edition.is_none_or(|edition| edition == Edition::Current) {
        let kinds = SET_SEEDS.map(|seed| Kind::Set(seed, lot::drawn(catalogue, seed)));
        probes.extend(kinds.map(|kind| Probe::new(kind, None, Edition::Current, expected)));
    }
    probes.retain(|probe| {
        let mut requirements = probe.mutations().filter_map(|fault| fault.requirement);
        catalogue.scope.check(probe.edition).is_ok()
            // With the whole catalogue, a fault that names an unknown requirement must fall short.
            && (catalogue.scope == Scope::All
                || requirements.all(|id| catalogue.requirements.contains_key(id) || form(id).is_some()))
    });
    probes
}

fn of_every_scope(only: Option<Edition>, interop: bool, expected: &Expected) -> Vec<Probe> {
    let chosen = move |all: &'static [Edition]| {
        all.iter().copied().filter(move |edition| only.is_none_or(|only| only == *edition))
    };
    let of = |kind, skipped, most| {
        move |mutation: &'static Mutation| {
            let editions = chosen(mutation.editions).skip(skipped).take(most);
            editions.map(move |edition| Probe::new(kind, Some(mutation), edition, expected))
        }
    };
    let plain = |kind, most| {
        chosen(&Edition::ALL)
            .take(most)
            .map(move |edition| Probe::new(kind, None, edition, expected))
    };
    if interop {
        let blame = |fault: &'static Mutation| {
            let edition = chosen(fault.editions).next()?;
            let is_listed =
                expected.between_two.get(&edition).is_some_and(|list| is_in(list, fault));
            let kind = if is_listed { Kind::Blame } else { Kind::NoFalseBlame };
            Some(Probe::new(kind, Some(fault), edition, expected))
        };
        return plain(Kind::LawfulBetweenTwo, usize::MAX)
            .chain(reference::variations().flat_map(of(Kind::LawfulBetweenTwo, 0, 1)))
            .chain(reference::faults().filter_map(blame))
            .filter(|probe| probe.edition != Edition::DraftPut)
            .collect();
    }
    let pairs = expected.pairs.iter().flat_map(|[one, other]| of(Kind::Pair(other.0), 0, 1)(one.0));
    let lawful =
        plain(Kind::Lawful, 1).chain(reference::variations().flat_map(of(Kind::Lawful, 0, 1)));
    let under_other_seeds = lawful.zip(1..).flat_map(|(probe, number)| {
        let count = if probe.mutation.is_some() { SEEDS_OF_VARIATION } else { SEEDS_OF_PLAIN };
        (1..count).map(move |seed| Probe { vary: Vary::Seed(1000 * number + seed), ..probe })
    });
    plain(Kind::Lawful, usize::MAX)
        .chain(under_other_seeds)
        .chain(GATEWAY_SEEDS.flat_map(|seed| plain(Kind::LawfulBehindGateway(seed), 1)))
        .chain(reference::variations().flat_map(of(Kind::Lawful, 0, 1)))
        .chain(reference::uniform_servers().flat_map(of(Kind::Uniform, 0, usize::MAX)))
        .chain(reference::faults().flat_map(of(Kind::Problem, 0, 1)))
        .chain(reference::faults().flat_map(of(Kind::Fault, 1, usize::MAX)))
        .chain(reference::faults().flat_map(of(Kind::FaultBehindGateway, 0, 1)))
        .chain(pairs.filter(|probe| probe.edition == Edition::Current))
        .collect()
}

/// Leaves a seeded sample of the faults their whole run, which is most of the cost. The others must
/// still be caught. The probes that only repeat another in a new setting are thinned too.
pub fn keep_whole_runs(probes: &mut Vec<Probe>, count: usize, seed: u64) {
    let mut thin = |most: usize, is_meant: fn(&mut Probe) -> bool| {
        let mut meant: Vec<_> = probes.extract_if(.., is_meant).collect();
        fastrand::Rng::with_seed(seed).shuffle(&mut meant);
        probes.extend(meant.into_iter().take(most));
    };
    thin(count, |probe| probe.vary != Vary::USUAL);
    thin(2 * count, |probe| matches!(probe.kind, Kind::Pair(_)));
    thin(count.div_ceil(3), |probe| matches!(probe.kind, Kind::Set(..)));
    thin(4 * count, |probe| {
        let is_lawful = matches!(probe.kind, Kind::Lawful | Kind::LawfulBetweenTwo);
        is_lawful && probe.mutation.is_some() && probe.vary == Vary::USUAL
    });
    thin(10 * count, |probe| matches!(probe.kind, Kind::FaultBehindGateway | Kind::NoFalseBlame));
    let mut whole: Vec<_> =
        probes.iter_mut().filter(|probe| matches!(probe.kind, Kind::Problem)).collect();
    fastrand::Rng::with_seed(seed).shuffle(&mut whole);
    for probe in whole.into_iter().skip(count) {
        probe.kind = Kind::Fault;
    }
}

impl Probe {
    pub(super) fn new(
        kind: Kind,
        mutation: Option<&'static Mutation>,
        edition: Edition,
        expected: &Expected,
    ) -> Self {
        let probe = Self { kind, mutation, edition, vary: Vary::USUAL, needs_keys: false };
        let needs_keys = probe.mutations().any(|mutation| is_in(&expected.with_keys, mutation));
        Self { needs_keys, ..probe }
    }

    /// None for the plain GMS, two for a pair, and more for a set.
    pub fn mutations(&self) -> impl Iterator<Item = &'static Mutation> + use<> {
        let (other, set) = match self.kind {
            Kind::Pair(other) => (Some(other), &[][..]),
            Kind::Set(_, set) => (None, set),
            _ => (None, &[][..]),
        };
        self.mutation.into_iter().chain(other).chain(set.iter().copied())
    }

    pub fn name(&self) -> &'static str {
        let without = if matches!(self.kind, Kind::Set(..)) { "sets" } else { "plain" };
        self.mutation.map_or(without, |mutation| mutation.name)
    }

    /// Its name, with all that tells it from other probes of that name.
    pub fn title(&self) -> String {
        let (name, edition) = (self.name(), self.edition);
        match self.kind {
            Kind::Pair(other) => format!("{name} with {} ({edition})", other.name),
            Kind::Set(seed, set) => {
                let names: Vec<_> = set.iter().map(|fault| fault.name).collect();
                format!("set {seed} ({})", names.join(", "))
            }
            Kind::LawfulBehindGateway(seed) => format!("{name} ({edition}) behind gateway {seed}"),
            Kind::FaultBehindGateway => format!("{name} ({edition}) behind a gateway"),
            _ if self.vary != Vary::USUAL => {
                format!("{name} ({edition}) with --vary {}", self.vary)
            }
            _ => format!("{name} ({edition})"),
        }
    }

    pub(super) fn requirement(&self) -> Result<&'static str, Shortfall> {
        let requirement = self.mutation.and_then(|fault| fault.requirement);
        requirement.ok_or_else(|| Shortfall::not_run("the fault names no requirement"))
    }

    pub(super) fn settings(&self, provider: u8) -> Settings {
        let mut settings = Settings { edition: self.edition, ..Settings::new(provider) };
        let names = self.mutations().map(|mutation| mutation.name);
        match self.kind {
            Kind::Lawful | Kind::LawfulBetweenTwo => settings.variations.extend(names),
            _ => settings.faults.extend(names),
        }
        // Keys cost more than all the rest of a run, so a whole run has them only where they matter.
        if self.mutations().next().is_some()
            && !self.needs_keys
            && !matches!(self.kind, Kind::Fault)
        {
            settings.kms = None;
        }
        settings
    }
}
