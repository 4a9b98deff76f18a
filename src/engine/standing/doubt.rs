//! Why a case ends early, or ends without a result.

use crate::checks::Unjudgeable;
use crate::engine::reason::Reason;
use crate::learnt::Route;
use crate::partner::PartnerError;
use crate::protocol::procedure::Procedure;
use crate::results::{Answerer, Condition, Exchange};

/// Whether a status refuses the method or the media type. No partner and no key can cause that.
pub fn refuses_kind_as_such(status: u16) -> bool {
    matches!(status, 405 | 415 | 501)
}

/// Whether a quota, or the second copy of a request, can get this status.
pub fn may_be_for_load(status: u16) -> bool {
    matches!(status, 400..=499 | 507 | 509) && !refuses_kind_as_such(status)
}

/// Why a case ends before its last step.
#[derive(Debug)]
pub enum Halt {
    /// A finding has made the remaining steps meaningless.
    Settled,
    Inconclusive(Doubt),
    Skipped(Reason),
    NotApplicable(Reason),
}

/// A condition that does not hold.
#[derive(Clone, Debug)]
pub struct Doubt {
    pub condition: Condition,
    pub reason: Box<Reason>,
    /// The number of the exchange that shows it.
    pub exchange: Option<usize>,
    pub second_try: SecondTry,
}

/// Whether running the case once more can remove a doubt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SecondTry {
    Useless,
    MayHelp,
    /// Only if other cases show that the GMS has this route.
    IfRouted(Route),
    /// Only if other cases show that the GMS takes placeholders for keys.
    IfPlaceholdersAreTaken,
    /// Only if other cases show that the GMS serves this procedure. Their load may then be the cause.
    IfServed(Procedure),
    /// Only if another case has set up a group since.
    IfSetUpWorks,
}

/// Something that the GMS and the network can both cause. It is taken for the GMS's doing when a
/// second try shows it again.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Suspicion {
    /// A gateway's status, or no answer, after a partner failed as scripted.
    Provoked(Option<u16>),
    /// A request for each of these groups never came to its partner. Each group is given by its
    /// index, with the number of requests that did come for it.
    Lost(Vec<(usize, usize)>),
    /// A SIP request did not come in time.
    Overdue,
    /// A reading during a procedure was refused or put off.
    Unseen,
    /// A group was gone after a request that was refused.
    Vanished,
    /// A 403 or 404 in a race, which cannot be sent again, in a run that has had an outage.
    Unrepeated,
    /// A server's 403 or 404 has a witness only on the users' way. This needs no second try, but a
    /// server's request that succeeds in the same case.
    OtherWay,
}

impl Doubt {
    pub fn new(condition: Condition, reason: Reason) -> Self {
        Self { condition, reason: reason.into(), exchange: None, second_try: SecondTry::Useless }
    }

    /// The doubt about an exchange, for a reason that tells of it.
    pub fn about(
        exchange: &Exchange,
        condition: Condition,
        reason: fn(Box<Exchange>) -> Reason,
    ) -> Self {
        Self::new(condition, reason(exchange.clone().into())).at(exchange.number)
    }

    /// An answer that may not be the GMS's own is neither a refusal nor a breach.
    pub fn of_answer(exchange: &Exchange) -> Option<Self> {
        let may_pass = match exchange.answerer() {
            Answerer::Gms => return None,
            Answerer::Nobody => true,
            Answerer::MaybeGateway(sign) => sign.may_pass(),
        };
        let doubt = Self::about(exchange, Condition::OwnAnswer, Reason::UnsureAnswer);
        Some(if may_pass { doubt.passing() } else { doubt })
    }

    pub fn at(self, exchange: usize) -> Self {
        Self { exchange: Some(exchange), ..self }
    }

    /// The doubt about a set-up or control that was refused.
    pub fn of_refusal(
        exchange: &Exchange,
        condition: Condition,
        reason: fn(Box<Exchange>) -> Reason,
    ) -> Self {
        let doubt = Self::about(exchange, condition, reason);
        match exchange.status().is_some_and(may_be_for_load) {
            true => Self { second_try: SecondTry::IfServed(exchange.procedure), ..doubt },
            false => doubt,
        }
    }

    /// Whether the network may be the cause, as far as one try can tell.
    pub fn may_be_of_network(&self) -> bool {
        use SecondTry::{IfServed, IfSetUpWorks, Useless};
        self.condition == Condition::OwnAnswer
            || !matches!(self.second_try, Useless | IfServed(_) | IfSetUpWorks)
    }

    /// Says that the doubt may be gone at a second try.
    pub fn passing(self) -> Self {
        Self { second_try: SecondTry::MayHelp, ..self }
    }
}

impl From<Doubt> for Halt {
    fn from(doubt: Doubt) -> Self {
        Self::Inconclusive(doubt)
    }
}

/// Unless a step says otherwise, what keeps it from being carried out is a premise that does not hold.
impl From<Reason> for Halt {
    fn from(reason: Reason) -> Self {
        match reason.is_limit_of_lab() {
            true => Self::Skipped(reason),
            false => Doubt::new(Condition::Premise, reason).into(),
        }
    }
}

impl From<Unjudgeable> for Halt {
    fn from(unjudgeable: Unjudgeable) -> Self {
        Reason::Check(unjudgeable).into()
    }
}

impl From<PartnerError> for Halt {
    fn from(error: PartnerError) -> Self {
        Reason::Partner(error).into()
    }
}
