//! Why a case does not run, or does not come to a result.
//!
//! The engine decides on these types. They become sentences only when the result of a case is written.

use std::fmt;
use std::time::Duration;

use humantime::format_duration;

use crate::catalogue::Renewal;
use crate::checks::state::Reading;
use crate::checks::{Mismatch, Unjudgeable};
use crate::client::SendError;
use crate::partner::PartnerError;
use crate::partner::sip::StandIn;
use crate::profile::{Capability, Limit, Sender};
use crate::protocol::edition::Edition;
use crate::protocol::partner_request::Kind;
use crate::protocol::procedure::RequestKind;
use crate::protocol::xcap::Tree;
use crate::results::Exchange;

#[derive(Clone, Debug, thiserror::Error)]
pub enum Reason {
    // The case does not fit the profile.
    #[error("it is not part of the edition {0}")]
    OtherEdition(Edition),
    #[error("its rules bind a GMS only from Release {0} on")]
    LaterRelease(u8),
    #[error("the profile of the {gms} does not claim `{capability}`")]
    NotClaimed { gms: String, capability: Capability },
    #[error("the profile has no {0}")]
    ProfileLacks(String),
    #[error("`gms.group_fixture` does not use the value `{0}`")]
    FixtureIgnores(String),
    #[error("it makes, replaces or deletes a group, and the profile has `gms.pool` instead")]
    PoolIsFixed,
    #[error("it needs a `document_name` for each group under `gms.pool`")]
    PoolLacksNames,
    #[error("it needs {0} groups under `gms.pool`")]
    PoolTooSmall(usize),
    #[error(
        "it tests the creation of a group over XCAP, and the profile has `gms.provisioning` instead"
    )]
    OperatorCreates,
    #[error("the mock partners send a 1xx only over HTTP/1.1; let the GMS use that towards them")]
    NoInterim,
    #[error(
        "it needs payloads that the suite signs itself; give `kms` in place of `partners[].keys`"
    )]
    PayloadsAreFixed,
    #[error("it needs a group ID of a certain shape, and the pattern {0} leaves no room for one")]
    NoSuchId(String),
    #[error("it needs a group ID of a certain shape, and the GMS offers its own in place of that")]
    IdIsChosen,
    #[error("it sends {size} {}, and `{}` is {most}", .limit.unit(), .limit.key())]
    OverLimit { limit: Limit, size: usize, most: usize },
    #[error(
        "the GMS refuses {size} {} with {}, and takes fewer; declare its limit as `{}`",
        .limit.unit(), .refused.outcome(), .limit.key()
    )]
    HiddenLimit { limit: Limit, size: usize, refused: Box<Exchange> },
    #[error("the GMS refuses a regroup without protection, as its policy may")]
    DemandsProtection,

    // The run cannot go on, or must not.
    #[error("{0}")]
    Stopped(String),
    #[error(
        "the suite stopped creating groups, since those of earlier cases cannot be removed from \
         the {gms} ({cause})"
    )]
    TooMuchLitter { gms: String, cause: String },
    #[error(transparent)]
    Send(#[from] SendError),
    #[error(transparent)]
    Partner(#[from] PartnerError),
    #[error("the {gms} does not accept users.{user}.token (401)")]
    TokenRejected { gms: String, user: Sender },

    // The case cannot be carried out as it is written.
    #[error(transparent)]
    Check(#[from] Unjudgeable),
    #[error("the body has no `{0}` to replace")]
    NothingToReplace(String),
    #[error("HTTP does not allow the value of {0}")]
    BadField(String),
    #[error("this step does not fit the steps before it")]
    StepOutOfPlace,
    #[error("`{0}` has no earlier state; `remember` it first")]
    NoEarlierState(String),

    // The answer may not be the GMS's own.
    #[error("{}", .0.doubt_in_words())]
    UnsureAnswer(Box<Exchange>),
    #[error("behind the relay, {}", .0.doubt_in_words())]
    UnsureBehindRelay(Box<Exchange>),
    #[error("the {} passed on to {} got {}", .0.label, .0.to, .0.outcome())]
    RelayUnanswered(Box<Exchange>),
    #[error("nothing came by SIP, and an OPTIONS got {}; is `gms.sip` right?", .0.outcome())]
    SipUnreachable(Box<Exchange>),

    #[error(
        "a {} request got {}, and so did requests that must succeed: a front end may be answering \
         for the GMS, or the owner's token has run out",
        .0.request.method, .0.outcome()
    )]
    Outage(Box<Exchange>),
    #[error(
        "a {} request got {}, and no request succeeded that would show this to be the GMS's answer",
        .0.request.method, .0.outcome()
    )]
    NoWitness(Box<Exchange>),
    #[error("a {} request got another refusal each time that it was sent", .0.request.method)]
    Wavering(Box<Exchange>),
    #[error(
        "a {} request got {} and cannot be sent again, in a run in which a front end has given \
         that to everything",
        .0.request.method, .0.outcome()
    )]
    Unrepeatable(Box<Exchange>),
    #[error(
        "a {} request got {} from `{}`, which is not the server that answers the others: a front \
         end, firewall or SIP proxy may have refused it; have that pass all on, or test without it",
        .0.request.method, .0.outcome(), .0.server().unwrap_or_default()
    )]
    OtherServer(Box<Exchange>),
    #[error(
        "a {} request got {} with a web page, unlike the GMS's other refusals: a front end or \
         firewall may have refused it; have that pass all on, or test without it",
        .0.request.method, .0.outcome()
    )]
    OtherPage(Box<Exchange>),
    #[error(
        "a {} request got {}, and no request by `gms.peers` succeeded in this case: a front end \
         there may be answering for the GMS",
        .0.request.method, .0.outcome()
    )]
    OtherWay(Box<Exchange>),
    #[error("a breach of {0} counts only if it comes again, and the second try did not get so far")]
    Unconfirmed(String),
    #[error(
        "a breach of {requirement} did not come again{}: {chance}, or the GMS is unsteady{}",
        if *.had_company { " when the case ran alone" } else { "" },
        if *.had_company { "; if it has a quota, lower --jobs" } else { "" }
    )]
    Fluke { requirement: String, chance: Chance, had_company: bool },
    #[error(
        "a small SIP datagram gets its answer and a large one does not, so large requests may be \
         lost on their way; let IP fragments pass, or use TCP (`gms.sip.transport`)"
    )]
    LargeDatagramsLost,
    #[error(
        "a SUBSCRIBE with a false or missing identity or service was taken, but the SIP proxy may \
         have put the right one in (RFC 3325 5); run this case without `gms.sip.proxy`"
    )]
    ProxyMayAssert,

    // A premise does not hold.
    #[error("the token of users.{0} had run out, so a refusal proves nothing")]
    TokenExpired(Sender),
    #[error("the token of users.{0} gets {1} like a forged one, so a refusal proves nothing")]
    TokenUnproven(Sender, u16),
    #[error("no group has been set up in this run, not even a plain one ({0})")]
    NoSetUpWorks(String),
    #[error("set-up failed: the PUT of a group got {}", .0.outcome())]
    GroupRefused(Box<Exchange>),
    #[error("the GMS refuses this case's group with {}", .0.outcome())]
    SpecialGroupRefused(Box<Exchange>),
    #[error("set-up failed: forming a temporary group got {}", .0.outcome())]
    FormationRefused(Box<Exchange>),
    #[error("set-up failed: a proper request ({}) got {}", .0.label, .0.outcome())]
    SetUpRefused(Box<Exchange>),
    #[error("set-up failed: the first NOTIFY got {}", .0.outcome())]
    FirstNotifyRefused(Box<Exchange>),
    /// The case foresees the refusal, and gives this advice.
    #[error("{0}; {1}")]
    Foreseen(Box<Reason>, String),
    #[error("every group ID on offer is in use by another case; lower --jobs")]
    OffersTaken,
    #[error("the pooled group {0} is part of a temporary group; run `cleanup`, or restore it")]
    PooledGroupMarked(String),
    #[error("it needs {needed} pooled groups, and the GMS does not have {}", .missing.join(", "))]
    PoolDepleted { needed: usize, missing: Vec<String> },
    #[error("the pooled group {0} does not have `users.member` in it")]
    PoolLacksMember(String),
    #[error("the pooled group {0} has `users.outsider` in it")]
    PoolHasOutsider(String),
    #[error("set-up failed in `gms.provisioning.create`: {0}")]
    NotProvisioned(String),
    #[error("reading a group back {0} gave {1}")]
    Unreadable(Tree, Reading),
    #[error("reading a subscribed group by its group ID gave {0}")]
    SubscribedUnreadable(Reading),
    #[error("reading a subscribed group by its group ID gave no entity tag")]
    NoEntityTag,
    #[error("the {gms} answers 200 for any document, so it cannot show that a group is gone")]
    AnswersAnyDocument { gms: String },
    #[error("the group is not as the case needs it: {0}")]
    UnmetPremise(String),
    #[error("a precondition does not hold: {0}")]
    UnmetPrecondition(Box<Mismatch>),
    #[error("an earlier request had changed what it must not")]
    ChangedEarlier,
    #[error("the GMS refuses {0} with {1}; `kms.test` in the profile gives it real ones")]
    StandInRefused(StandIn, u16),
    #[error(
        "the profiles declare different GMOP media types, and {} refused that of {} with {}",
        .0.to, .0.from, .0.outcome()
    )]
    OtherMediaType(Box<Exchange>),

    // The partners did not get their turn.
    #[error("no {} came for the partner to answer as the case says", .0.noun())]
    ScriptUnused(Kind),
    #[error(
        "the partners' answers were not through within `gms.peer_timeout` ({}), so the GMS may \
         lawfully have stopped waiting",
        format_duration(*.0)
    )]
    PartnersLate(Duration),
    /// A set-up or control was refused, and the partners were late too.
    #[error("{0}; {1}")]
    RefusedLate(Box<Reason>, Box<Reason>),
    #[error("a request to a partner did not come, and may have been lost on its way")]
    MayBeLost,
    #[error(
        "a request to a partner came in only one of two tries: the network lost it, or the GMS \
         does not always send it"
    )]
    LostOnce,
    #[error(
        "a group that nobody had deleted was gone, in one try: the GMS loses groups, or its reads lag"
    )]
    Vanished,
    #[error("{0}")]
    NoRoute(Box<MissingRoute>),
    #[error(
        "no SIP request from the GMS has come to a partner; does it route the partner's identity \
         to `partners[].sip`? (`doctor` helps)"
    )]
    NoSipRoute,
    #[error(
        "no key has passed between the GMS and a partner under `kms.test`; has the GMS been given \
         its certificate? (`doctor` helps)"
    )]
    TestKmsUnknown,

    // A subscription did not go as the case needs.
    #[error("{0} did not come in time")]
    Overdue(SipRequest),
    #[error("{0} did not come, unless it was this: {1}")]
    MayBeGarbled(SipRequest, String),
    #[error("the GMS sent {0}")]
    Protected(String),
    #[error(
        "the GMS grants no subscription of less than {0} s; raise `gms.sip.longest_wait` to wait for one"
    )]
    LongGrantsOnly(u32),
    #[error("the GMS grants a refresh too little time to tell it from the time before")]
    ShortGrantsOnly,
    #[error("the subscription may have run out before its refresh came")]
    RanOutEarly,
    #[error("the GMS does not send {}, and need not", Renewal::noun(*.0))]
    NoRenewal(Option<Renewal>),
    #[error("the request goes over TCP, where nothing is sent twice")]
    NotOverUdp,
    #[error(
        "a SIP proxy hides what the GMS does with a lost datagram; run this case without the proxy"
    )]
    ProxyHidesCopies,
    #[error("the GMS grants a subscription of no length, as RFC 6665 3.1.1 allows")]
    EmptyGrant,
    #[error("the GMS has ended the subscription by itself")]
    SubscriptionEnded,
    #[error("the GMS has ended the subscription for the time being ({0})")]
    SubscriptionPaused(String),
    #[error("the GMS leaves the element's content out, as RFC 5875 4.7 allows")]
    ContentLeftOut,
    #[error(
        "a proxy may have retargeted the SUBSCRIBE to {0}, and no header field tells where it went \
         first"
    )]
    Retargeted(String),

    // The control does not hold.
    #[error("the control failed: a proper request ({}) got {}", .0.label, .0.outcome())]
    ControlRefused(Box<Exchange>),
    #[error("the refusal ({0}) proves nothing, since no {1} succeeded in this case")]
    Uncontrolled(u16, RequestKind),

    // No check saw anything.
    /// What a recording lacks, in words.
    #[error("{0}")]
    Recording(String),
    #[error("no check could be made")]
    NoCheck,
    #[error("its condition `{condition}` is {holds}, and that leaves nothing to check")]
    ConditionLeavesNoCheck { condition: String, holds: bool },
    #[error("no {} came for `{group}`", .kind.noun())]
    NeverCame { kind: Kind, group: String },
    #[error("no {} came, so its order cannot be told", .0.noun())]
    NoOrder(Kind),
    #[error("the reading during the procedure got {}, or came too late", .0.outcome())]
    MeanwhileUnseen(Box<Exchange>),
}

impl Reason {
    /// Whether the profile lacks something that it need not have. The case is then skipped.
    pub fn is_limit_of_lab(&self) -> bool {
        matches!(
            self,
            Self::Check(Unjudgeable::NoReceiversKeys { .. })
                | Self::Partner(PartnerError::OnlySends { .. })
        )
    }
}

/// What would explain a breach that comes only once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Chance {
    #[error("something on the way repeated a request")]
    Repetition,
    #[error("a body broke off")]
    BrokenBody,
    #[error("a partner's answer was lost")]
    LostAnswer,
    #[error("a front end answered for the GMS, a request to a partner was lost")]
    Outage,
    #[error("something on the way repeated the request, a quota was used up")]
    Refusal,
    #[error("the load of the run or the network held the answer up")]
    Load,
}

/// No request of the GMS has come to a mock partner.
#[derive(Clone, Debug)]
pub struct MissingRoute {
    pub gms: String,
    pub xcap_root: String,
    /// The pattern of the partner's group IDs.
    pub group_ids: String,
    /// Whether the GMS waits out its time-out for this partner.
    pub hangs: bool,
    /// Why a probe of the route may not have come to the GMS either.
    pub probe: Option<Reason>,
}

impl fmt::Display for MissingRoute {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { gms, xcap_root, group_ids, hangs, probe } = self;
        let hanging = if *hangs { ", and its calls hang, as behind a NAT or firewall" } else { "" };
        write!(f, "no request from the {gms} has come to {xcap_root}{hanging}; ")?;
        write!(f, "does it route {group_ids} there? (`doctor` helps)")?;
        probe.iter().try_for_each(|reason| write!(f, " A probe of the route failed too: {reason}"))
    }
}

/// A request that a case waits for.
#[derive(Clone, Debug)]
pub enum SipRequest {
    Notify(crate::catalogue::Awaited),
    /// A NOTIFY on the document of this group.
    Report(String),
    Renewal(Option<Renewal>),
    /// A further copy of a request that has got no answer, after so many.
    Copy(usize),
    /// The answer to a request that was sent again, or to its CANCEL.
    SecondAnswer,
    Subscribe {
        to_document: bool,
        group: String,
        on_behalf_of: Option<String>,
    },
}

impl fmt::Display for SipRequest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Notify(awaited) => f.write_str(awaited.noun()),
            Self::Renewal(by) => f.write_str(Renewal::noun(*by)),
            Self::Copy(0) => f.write_str("a copy of the unanswered request"),
            Self::Copy(_) => f.write_str("a further copy of the unanswered request"),
            Self::SecondAnswer => f.write_str("an answer to the second request of the transaction"),
            Self::Report(group) => write!(f, "a NOTIFY on the document of {group}"),
            Self::Subscribe { to_document, group, on_behalf_of } => {
                let resource = if *to_document { "document" } else { "keys" };
                write!(f, "a SUBSCRIBE to the {resource} of {group}")?;
                on_behalf_of.iter().try_for_each(|caller| write!(f, " for {caller}"))
            }
        }
    }
}
