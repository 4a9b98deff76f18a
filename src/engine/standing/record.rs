//! What one try of a case has seen, before anything is made of it.

use std::collections::BTreeSet;

use super::doubt::{Doubt, Suspicion};
use super::partners::Excuse;
use crate::checks::Ground;
use crate::engine::reason::Reason;
use crate::learnt::Route;
use crate::partner::sip::StandIn;
use crate::protocol::procedure::RequestKind;
use crate::results::{Condition, Exchange, Finding, Symptom};

/// A request that a step sent.
#[derive(Debug)]
pub struct Request {
    /// Whether it is under test, and no set-up or control.
    pub is_tested: bool,
    pub exchange: usize,
    /// The party that it went to.
    pub to: String,
    pub kind: RequestKind,
    /// Its status, if it was refused.
    pub refusal: Option<u16>,
    pub excuse: Option<Excuse>,
    /// The routes that the GMS needs for it.
    pub routes: Vec<Route>,
    /// Whether the GMS called a partner for it.
    pub called_partners: bool,
    /// What it carries in place of real keys.
    pub stand_in: Option<StandIn>,
    /// How many checks had been made before. The record fills this in.
    pub checks_before: usize,
}

#[derive(Debug)]
pub(super) struct MadeCheck {
    pub requirement: String,
    /// The index of the last request under test before it.
    pub request: Option<usize>,
    pub breach: Option<(Finding, Ground)>,
}

#[derive(Debug)]
pub(super) struct Suspected {
    pub suspicion: Suspicion,
    pub doubt: Doubt,
    /// How many checks had been made before.
    pub checks_before: usize,
}

#[derive(Debug, Default)]
pub struct Record {
    pub(super) requests: Vec<Request>,
    pub(super) checks: Vec<MadeCheck>,
    pub(super) suspected: Vec<Suspected>,
    /// Routes without which later checks mean nothing, and how many checks were made before.
    pub(super) needed_routes: Option<(usize, Vec<Route>)>,
    /// The requests that a control in the other tree vouches for, since the tree is the point under test.
    pub vouched_across: Vec<RequestKind>,
    /// The condition of the last `if`, and whether it held.
    pub last_branch: Option<(String, bool)>,
    /// The requirements for which a check was due, but had nothing to look at.
    pub(super) blind: BTreeSet<String>,
    /// The numbers of the exchanges whose refusal did not come when the request was sent again.
    pub(super) fickle: BTreeSet<usize>,
    /// The requirements that held because the GMS took a group of `given`. They make no case pass.
    pub held_in_set_up: BTreeSet<String>,
}

impl MadeCheck {
    /// What its finding rests on, if it has one and was made after the request of this index.
    pub fn ground_after(&self, request: usize) -> Option<Ground> {
        self.breach.as_ref().filter(|_| self.request == Some(request)).map(|(_, ground)| *ground)
    }
}

impl Request {
    pub fn of(exchange: &Exchange) -> Self {
        Self {
            is_tested: true,
            exchange: exchange.number,
            to: exchange.to.clone(),
            kind: exchange.kind(),
            refusal: exchange.status().filter(|_| !exchange.succeeded()),
            excuse: None,
            routes: Vec::new(),
            called_partners: false,
            stand_in: None,
            checks_before: 0,
        }
    }
}

impl Record {
    pub fn add_request(&mut self, request: Request) {
        self.requests.push(Request { checks_before: self.checks.len(), ..request });
    }

    /// The numbers of the exchanges in which a step's request got 4xx.
    pub fn refusals(&self) -> Vec<usize> {
        let is_refused = |request: &&Request| matches!(request.refusal, Some(400..=499));
        self.requests.iter().filter(is_refused).map(|request| request.exchange).collect()
    }

    fn checks_before(&self, exchange: usize) -> usize {
        let request = self.requests.iter().find(|request| request.exchange == exchange);
        request.map_or(self.checks.len(), |request| request.checks_before)
    }

    pub fn has_breach_since(&self, exchange: usize) -> bool {
        self.checks[self.checks_before(exchange)..].iter().any(|check| check.breach.is_some())
    }

    /// Whether one of these exchanges has a flaw, other than that it was refused.
    pub fn has_seen_flaw_in(&self, exchanges: &[usize]) -> bool {
        self.checks.iter().filter_map(|check| check.breach.as_ref()).any(|(finding, ground)| {
            *ground == Ground::Seen && finding.exchange.is_some_and(|one| exchanges.contains(&one))
        })
    }

    /// Drops what was made of a request that the GMS was free to refuse, and of all that came after.
    /// A change to a group that had to stay as it was still counts.
    pub fn drop_since(&mut self, exchange: usize) {
        let kept = self.checks_before(exchange);
        let later = self.checks.split_off(kept).into_iter();
        self.checks
            .extend(later.filter(|check| matches!(check.breach, Some((_, Ground::Changed)))));
        self.suspected.retain(|one| one.checks_before < kept);
        self.needed_routes.take_if(|(checks_before, _)| *checks_before >= kept);
    }

    pub fn note_fickle(&mut self, exchange: usize) {
        self.fickle.insert(exchange);
    }

    pub fn note_blind(&mut self, requirement: Option<&str>) {
        self.blind.extend(requirement.map(str::to_owned));
    }

    /// Enters a check. The error is for a finding that the GMS has an excuse for.
    pub fn add_check(
        &mut self,
        requirement: &str,
        breach: Option<(Finding, Ground)>,
    ) -> Result<(), Doubt> {
        let request = self.requests.iter().rposition(|request| request.is_tested);
        if let Some((_, Ground::WronglyRefused | Ground::NeverCame)) = breach {
            let changed = |check: &MadeCheck| {
                check.request < request && matches!(check.breach, Some((_, Ground::Changed)))
            };
            if self.checks.iter().any(changed) {
                return Err(Doubt::new(Condition::Premise, Reason::ChangedEarlier));
            }
            self.weigh_excuse()?;
        }
        self.checks.push(MadeCheck { requirement: requirement.to_owned(), request, breach });
        Ok(())
    }

    /// Something that the last request should have brought about is missing. The error says that
    /// the GMS has an excuse for that.
    pub fn weigh_excuse(&mut self) -> Result<(), Doubt> {
        let Some(last) = self.requests.iter_mut().rfind(|request| request.is_tested) else {
            return Ok(());
        };
        let (exchange, routes) = (last.exchange, last.routes.clone());
        match last.excuse.take() {
            None => return Ok(()),
            Some(Excuse::Late(doubt)) => return Err(doubt),
            Some(Excuse::Unrouted) => {}
            Some(Excuse::Lost(requests)) => {
                let doubt = Doubt::new(Condition::Premise, Reason::MayBeLost).at(exchange);
                self.suspect(Suspicion::Lost(requests), doubt);
            }
        }
        self.need_routes(routes);
        Ok(())
    }

    /// The last request, a set-up or a control, was refused. The GMS may have an excuse for that too.
    pub fn failed(&mut self, doubt: Doubt) -> Doubt {
        let Some(last) = self.requests.last_mut() else { return doubt };
        let (excuse, routes) = (last.excuse.take(), last.routes.clone());
        if excuse.is_some() {
            self.need_routes(routes);
        }
        match excuse {
            Some(Excuse::Late(late)) => {
                let reason = Reason::RefusedLate(doubt.reason, late.reason).into();
                Doubt { reason, ..doubt }.passing()
            }
            Some(Excuse::Lost(_)) => doubt.passing(),
            Some(Excuse::Unrouted) | None => doubt,
        }
    }

    /// Says that the findings from the `first` check on are changes to a group that had to stay as it was.
    pub fn note_changes_since(&mut self, first: usize) {
        let breaches = self.checks.iter_mut().skip(first).filter_map(|check| check.breach.as_mut());
        breaches.for_each(|(_, ground)| *ground = Ground::Changed);
    }

    /// The exchange of the first finding from the `first` check on.
    pub fn breached_since(&self, first: usize) -> Option<usize> {
        self.checks.iter().skip(first).find_map(|check| check.breach.as_ref())?.0.exchange
    }

    /// Says that the findings from the `first` check on are about a state that did not last.
    pub fn note_lag_since(&mut self, first: usize) {
        let breaches = self.checks.iter_mut().skip(first).filter_map(|check| check.breach.as_mut());
        breaches.for_each(|(finding, _)| finding.symptom = Symptom::Lagging);
    }

    /// Whether the last request took so long that the GMS may have given up on a partner.
    pub fn was_late(&self) -> bool {
        self.requests.last().is_some_and(|last| matches!(last.excuse, Some(Excuse::Late(_))))
    }

    /// Whether the last request under test was refused.
    pub fn was_refused(&self) -> bool {
        self.requests
            .iter()
            .rfind(|request| request.is_tested)
            .is_some_and(|last| last.refusal.is_some())
    }

    pub fn check_count(&self) -> usize {
        self.checks.len()
    }

    pub fn suspect(&mut self, suspicion: Suspicion, doubt: Doubt) {
        let checks_before = self.checks.len();
        self.suspected.push(Suspected { suspicion, doubt: doubt.passing(), checks_before });
    }

    /// The checks from here on count only if the GMS turns out to have these routes.
    pub fn need_routes(&mut self, routes: Vec<Route>) {
        self.needed_routes.get_or_insert((self.checks.len(), Vec::new())).1.extend(routes);
    }

    pub fn needed_routes(&self) -> Vec<Route> {
        self.needed_routes.iter().flat_map(|(_, routes)| routes).copied().collect()
    }

    /// The findings so far, whether or not they will stand.
    pub fn findings(&self) -> impl Iterator<Item = &Finding> {
        self.checks.iter().filter_map(|check| check.breach.as_ref()).map(|(finding, _)| finding)
    }
}
