//! Gives the verdict of one try from its record.

use std::collections::BTreeSet;

use super::doubt::{Doubt, Halt, SecondTry, Suspicion, refuses_kind_as_such};
use super::flukes::Fluke;
use super::record::{MadeCheck, Record, Request};
use crate::checks::Ground;
use crate::engine::reason::Reason;
use crate::partner::sip::StandIn;
use crate::results::{Condition, Exchange, Finding, Severity, Verdict};

/// What is known beside the record.
pub struct Circumstances<'a> {
    pub ending: Result<(), Halt>,
    /// Why one of the needed routes is not known to be there.
    pub no_route: Option<Doubt>,
    /// The exchanges before clean-up.
    pub exchanges: Vec<&'a Exchange>,
    /// On a second try, what the first has seen.
    pub hindsight: Option<&'a Hindsight>,
    /// Whether a gateway has erred by itself. The same error twice then proves nothing of the GMS.
    pub gateway_errs: bool,
    /// Whether a front end has given 403 or 404 to everything for a while.
    pub had_outage: bool,
    pub takes_placeholders: bool,
    /// A user's own case may have a control of another kind.
    pub is_own_case: bool,
}

/// What a second try must know of the first.
#[derive(Debug, Default)]
pub struct Hindsight {
    pub suspicions: Vec<Suspicion>,
    /// Whether the try would have failed, had a request to a partner, or a group, not possibly been lost.
    pub fails_unless_lost: bool,
    pub has_flukes: bool,
}

impl Hindsight {
    pub fn has_waited_in_vain(&self) -> bool {
        self.suspicions.contains(&Suspicion::Overdue)
    }
}

pub struct Decision {
    pub verdict: Verdict,
    /// Why the case did not come to its end, or to a result.
    pub reason: Option<Reason>,
    /// For an inconclusive verdict, the condition that does not hold.
    pub doubt: Option<Doubt>,
    pub findings: Vec<Finding>,
    /// The findings that count only if they come again.
    pub flukes: Vec<Fluke>,
    pub checked: BTreeSet<String>,
    /// If the case went all its way with no breach, the requirements whose checks saw nothing. Any
    /// other that it has not checked did not arise.
    pub blind: Option<BTreeSet<String>>,
    pub second_try: SecondTry,
    pub hindsight: Hindsight,
}

impl Decision {
    /// For a case that has sent nothing.
    pub fn not_begun(halt: Halt) -> Self {
        Self { doubt: None, ..Self::of(Some(halt), Vec::new()) }
    }

    /// A failure that stands outweighs whatever ended the case.
    fn of(halt: Option<Halt>, checks: Vec<MadeCheck>) -> Self {
        let checked = checks.iter().map(|check| check.requirement.clone()).collect();
        let mut findings = Vec::<Finding>::new();
        for (finding, _) in checks.into_iter().filter_map(|check| check.breach) {
            if !findings.iter().any(|earlier| earlier.repeats(&finding)) {
                findings.push(finding);
            }
        }
        let (verdict, reason, doubt) = match halt {
            None | Some(Halt::Settled) => (Verdict::Pass, None, None),
            Some(Halt::Skipped(reason)) => (Verdict::Skipped, Some(reason), None),
            Some(Halt::NotApplicable(reason)) => (Verdict::NotApplicable, Some(reason), None),
            Some(Halt::Inconclusive(doubt)) => {
                (Verdict::Inconclusive, Some(*doubt.reason.clone()), Some(doubt))
            }
        };
        let fails = findings.iter().any(|finding| finding.severity == Severity::Fail);
        let (verdict, doubt) = if fails { (Verdict::Fail, None) } else { (verdict, doubt) };
        let second_try = doubt.as_ref().map_or(SecondTry::Useless, |doubt| doubt.second_try);
        Self {
            verdict,
            reason,
            doubt,
            findings,
            flukes: Vec::new(),
            checked,
            blind: None,
            second_try,
            hindsight: Hindsight::default(),
        }
    }
}

impl Record {
    pub fn decide(mut self, given: Circumstances<'_>) -> Decision {
        let suspicions: Vec<_> = self.suspected.iter().map(|one| one.suspicion.clone()).collect();
        let fails_unless_lost =
            suspicions.iter().any(|one| matches!(one, Suspicion::Lost(_) | Suspicion::Vanished))
                && self.findings().any(|finding| finding.severity == Severity::Fail);
        let is_complete = given.ending.is_ok();
        let unconfirmed = self.drop_unconfirmed(&given);
        let uncontrolled = self.drop_uncontrolled(&given);
        let refused_stand_in = self.drop_refused_stand_ins(&given);
        let halt = match (unconfirmed, refused_stand_in, given.ending) {
            (Some(doubt), ..) if doubt.reason.is_limit_of_lab() => {
                Some(Halt::Skipped(*doubt.reason))
            }
            (Some(doubt), ..) => Some(doubt.into()),
            (_, Some((stand_in, status)), _) => {
                Some(Halt::Skipped(Reason::StandInRefused(stand_in, status)))
            }
            (_, _, Ok(()) | Err(Halt::Settled)) => {
                uncontrolled.map(Halt::from).or_else(|| self.lack_of_checks())
            }
            (_, _, Err(halt)) => Some(halt),
        };
        // A second try cannot clear a GMS that may have failed the first.
        let is_unsteady = given.hindsight.is_some_and(|first| first.fails_unless_lost)
            && self.findings().all(|finding| finding.severity != Severity::Fail);
        let lost_once = || {
            let vanished = |first: &Hindsight| first.suspicions.contains(&Suspicion::Vanished);
            let reason = if given.hindsight.is_some_and(vanished) {
                Reason::Vanished
            } else {
                Reason::LostOnce
            };
            Doubt::new(Condition::Premise, reason).passing().into()
        };
        let breaches = self.checks.iter().filter_map(|check| check.breach.as_ref());
        let chances: Vec<_> = breaches
            .filter_map(|breach| {
                Some((
                    breach.0.clone(),
                    self.chance_of(breach, &given.exchanges, given.had_outage)?,
                ))
            })
            .collect();
        let mut decision = Decision::of(halt.or_else(|| is_unsteady.then(lost_once)), self.checks);
        for (finding, found) in decision.findings.iter().enumerate() {
            let chance = chances.iter().find(|(breach, _)| breach == found);
            decision.flukes.extend(chance.map(|&(_, chance)| Fluke { finding, chance }));
        }
        if decision.verdict == Verdict::Skipped
            && matches!(refused_stand_in, Some((StandIn::Placeholder, _)))
        {
            decision.second_try = SecondTry::IfPlaceholdersAreTaken;
        }
        if decision.verdict == Verdict::Pass {
            decision.checked.extend(self.held_in_set_up);
        }
        let is_clean = decision.verdict == Verdict::Pass && decision.findings.is_empty();
        decision.blind = (is_complete && is_clean).then_some(self.blind);
        let has_flukes = !decision.flukes.is_empty();
        Decision { hindsight: Hindsight { suspicions, fails_unless_lost, has_flukes }, ..decision }
    }

    /// A case that has checked nothing does not pass. It is not applicable if its own conditions led
    /// it past every check, and inconclusive if a check saw nothing.
    fn lack_of_checks(&self) -> Option<Halt> {
        self.checks.is_empty().then(|| match self.last_branch.clone() {
            Some((condition, holds)) if self.blind.is_empty() => {
                Halt::NotApplicable(Reason::ConditionLeavesNoCheck { condition, holds })
            }
            _ => Doubt::new(Condition::Observation, Reason::NoCheck).into(),
        })
    }

    /// Drops the checks from the first point on at which the network may have had a hand.
    fn drop_unconfirmed(&mut self, given: &Circumstances<'_>) -> Option<Doubt> {
        let is_confirmed = |suspicion: &Suspicion| match (suspicion, given.hindsight) {
            (Suspicion::OtherWay, _) => {
                given.exchanges.iter().any(|sent| sent.is_from_server() && sent.succeeded())
            }
            (_, None) => false,
            (Suspicion::Provoked(_) | Suspicion::Unseen, _) if given.gateway_errs => false,
            (Suspicion::Unseen, _) => true,
            (_, Some(first)) => first.suspicions.contains(suspicion),
        };
        let open = self.suspected.iter().filter(|one| !is_confirmed(&one.suspicion));
        // A reading that saw nothing does not spoil the checks after it.
        let open = open.map(|one| match one.suspicion {
            Suspicion::Unseen => (usize::MAX, &one.doubt),
            _ => (one.checks_before, &one.doubt),
        });
        let routed_checks = self.needed_routes.as_ref().map(|(checks_before, _)| *checks_before);
        let all = routed_checks.zip(given.no_route.as_ref()).into_iter().chain(open);
        let (sound_checks, doubt) = all.min_by_key(|(checks_before, _)| *checks_before)?;
        self.checks.truncate(sound_checks);
        Some(given.no_route.as_ref().unwrap_or(doubt).clone())
    }

    /// Drops the checks that rest on a refusal which no control vouches for.
    fn drop_uncontrolled(&mut self, given: &Circumstances<'_>) -> Option<Doubt> {
        let control_failed = matches!(
            &given.ending,
            Err(Halt::Inconclusive(doubt)) if doubt.condition == Condition::Control
        );
        let mut doubt = None;
        for (index, request) in self.requests.iter().enumerate() {
            let Some(status) = request.refusal.filter(|_| request.is_tested) else { continue };
            let is_a_breach = self
                .checks
                .iter()
                .any(|check| check.ground_after(index) == Some(Ground::WronglyRefused));
            if is_a_breach || !control_failed && self.is_vouched_for(request, status, given) {
                continue;
            }
            self.checks.retain(|check| {
                check.request != Some(index)
                    || matches!(check.ground_after(index), Some(Ground::Seen | Ground::Changed))
            });
            let reason = Reason::Uncontrolled(status, request.kind.clone());
            doubt.get_or_insert(Doubt::new(Condition::Control, reason).at(request.exchange));
        }
        doubt
    }

    /// A user's case may have a control of another kind, of which `lint` warns. That control counts
    /// if the GMS is seen to serve the tree, and does not refuse the method as such.
    fn is_vouched_for(&self, refused: &Request, status: u16, given: &Circumstances<'_>) -> bool {
        let tree_is_enough = given.is_own_case && !matches!(status, 405 | 501)
            || self.vouched_across.iter().any(|kind| kind.vouches_for(&refused.kind));
        let served = given
            .exchanges
            .iter()
            .filter(|exchange| exchange.is_of_a_step() && exchange.succeeded());
        served.filter(|exchange| exchange.to == refused.to).map(|exchange| exchange.kind()).any(
            |kind| {
                kind.vouches_for(&refused.kind)
                    || tree_is_enough && kind.shares_tree_with(&refused.kind)
            },
        )
    }

    /// A GMS that verifies keys must refuse a placeholder, and may refuse a replay. This drops the
    /// findings that rest on such a refusal, and returns its status. A GMS that has taken a
    /// placeholder elsewhere has no excuse in one.
    fn drop_refused_stand_ins(&mut self, given: &Circumstances<'_>) -> Option<(StandIn, u16)> {
        let stumbled_at = match &given.ending {
            Err(Halt::Inconclusive(doubt)) if doubt.condition != Condition::OwnAnswer => {
                doubt.exchange
            }
            _ => None,
        };
        let mut found = None;
        for (index, request) in self.requests.iter().enumerate() {
            let (Some(stand_in), Some(status @ 400..)) = (request.stand_in, request.refusal) else {
                continue;
            };
            if refuses_kind_as_such(status)
                || stand_in == StandIn::Placeholder && given.takes_placeholders
            {
                continue;
            }
            let rests_on_it = |check: &MadeCheck| {
                check.ground_after(index).is_some_and(|ground| ground != Ground::Seen)
            };
            if stumbled_at == Some(request.exchange) || self.checks.iter().any(rests_on_it) {
                self.checks.retain(|check| !rests_on_it(check));
                found.get_or_insert((stand_in, status));
            }
        }
        found
    }
}
