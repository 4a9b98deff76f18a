//! Why something is left on a GMS, or may be.

use std::fmt;

use crate::client::SendError;
use crate::protocol::xcap::Tree;
use crate::results::Exchange;

#[derive(Debug, thiserror::Error)]
pub enum Left {
    #[error("it can still be read {}; {attempts}", only_in.map_or("at both its URIs".into(), |tree| tree.to_string()))]
    StillThere {
        only_in: Option<Tree>,
        /// Whether it is neither temporary nor marked.
        is_ordinary: bool,
        attempts: Attempts,
    },
    #[error("it still has a mark; {0}")]
    StillMarked(Attempts),
    /// The last of the attempts is the reading that did not tell.
    #[error("it may be left: {0}")]
    MayStay(Attempts),
    #[error("a mark may be left: {0}")]
    MarkMayStay(Attempt),
    #[error(
        "it may be left, or appear later: the request that would make it got no answer from the GMS"
    )]
    MayAppear,
    #[error(
        "a mark may be left, or appear later: the request that would make it got no answer from the GMS"
    )]
    MarkMayAppear,
    #[error(
        "it may be left: it is not found, but was never seen to be deleted, so a front end or a lagging replica may have answered; {0}"
    )]
    NotSeenDeleted(Attempts),
    #[error("it may be left: it is not found, but a front end may have answered, since {0}")]
    Unvouched(Attempt),
    /// It holds the statuses of the readings.
    #[error(
        "it may be left: it is not found, but no request succeeds, so a front end may answer for the GMS"
    )]
    NoWitness(Vec<u16>),
    #[error("it is on another GMS; name the profile of that one")]
    OtherGms,
    #[error("its URI is not that of a group document")]
    NoDocument,
    #[error("clean-up was interrupted")]
    Interrupted,
}

impl Left {
    /// Whether nothing shows that the GMS has failed to remove it.
    pub fn is_only_unsettled(&self) -> bool {
        matches!(
            self,
            Self::MayAppear | Self::MarkMayAppear | Self::NotSeenDeleted(_) | Self::Unvouched(_)
        )
    }

    /// Whether a short outage, or a lagging replica, would explain it.
    pub fn may_pass(&self) -> bool {
        let last = match self {
            Self::MayStay(attempts) => attempts.0.last(),
            Self::MarkMayStay(attempt) => Some(attempt),
            _ => None,
        };
        self.is_only_unsettled()
            || matches!(last, Some(Attempt::Read(_, reading)) if reading.status() == Some(403))
    }
}

/// A request of clean-up, and what became of it.
#[derive(Clone, Debug, thiserror::Error)]
pub enum Attempt {
    #[error(transparent)]
    NotSent(#[from] SendError),
    #[error("the DELETE {0} got {outcome}", outcome = .1.outcome())]
    Delete(Tree, Box<Exchange>),
    #[error("the administrator's DELETE {0} got {outcome}", outcome = .1.outcome())]
    DeleteByAdministrator(Tree, Box<Exchange>),
    #[error("`gms.provisioning.remove` ended well")]
    Command,
    #[error("`gms.provisioning.remove` failed: {0}")]
    CommandFailed(String),
    #[error("the DELETE of a mark got {}", .0.outcome())]
    DeleteMark(Box<Exchange>),
    #[error("a GET {0} got {outcome}", outcome = .1.outcome())]
    Read(Tree, Box<Exchange>),
    #[error("a GET {0} got {outcome}, but no group", outcome = .1.outcome())]
    ReadNoGroup(Tree, Box<Exchange>),
    #[error("a GET and a DELETE got the same page, as from a gateway")]
    SamePage,
    #[error("a GET that must succeed got {}", .0.outcome())]
    Witness(Box<Exchange>),
    #[error("the same GET got different refusals")]
    Unsteady,
}

#[derive(Clone, Debug, Default)]
pub struct Attempts(pub Vec<Attempt>);

/// Attempts that read alike are shown once.
impl fmt::Display for Attempts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: indexmap::IndexSet<_> = self.0.iter().map(Attempt::to_string).collect();
        f.write_str(&Vec::from_iter(lines).join(", "))
    }
}
