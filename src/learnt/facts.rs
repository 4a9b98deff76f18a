//! The facts themselves, as `results.json` stores them. Every field has a default.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::detour::Detour;
use super::placement::Placement;
use crate::protocol::procedure::Procedure;
use crate::protocol::role::Role;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Facts {
    /// Only the quickest answers tell how long the GMS takes. Others may have stood in a queue.
    pub quickest_answer_us: Option<u64>,
    /// The same, without the answers that may be a gateway's.
    pub quickest_own_answer_us: Option<u64>,
    /// The quickest PUT that succeeded.
    pub quickest_write_us: Option<u64>,
    /// Whether a cache serves stored answers although each read says `no-cache`.
    pub has_cache: Option<bool>,
    /// Whether the GMS ignores a query that it does not know. Reads pass a cache with one.
    pub ignores_query: Option<bool>,
    /// The ways on which a connection was lost. Each request there gets a new one from then on.
    pub drops_connections: BTreeSet<Way>,
    /// The methods that the GMS has stopped answering. They are not sent for now.
    pub hanging_methods: BTreeSet<String>,
    /// The requests for which waiting was in vain. They wait no more until one gets through.
    pub hopeless_throttles: BTreeSet<Throttled>,
    /// The names of the cookies that choose a server behind a load balancer.
    pub shared_cookies: BTreeSet<String>,
    /// The routes by which a request about one of the run's groups has come to a partner.
    pub routes: BTreeSet<Route>,
    /// What became of the calls that the GMS should have made to a partner, by that partner's index.
    /// An entry means nothing once `routes` has that partner.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub missed_calls: BTreeMap<usize, MissedCalls>,
    /// For each undeclared limit, by its key, the most that the GMS was seen to take.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub limits: BTreeMap<String, Option<usize>>,
    /// Whether the GMS takes a group only in a document that is named after the group's ID.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub demands_id_as_name: Option<bool>,
    /// An ID that the GMS offered in place of one from the profile's pattern.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub offered_id: Option<String>,
    /// The pooled groups that were not there at the start.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub missing_from_pool: BTreeSet<String>,
    /// The pooled groups that were changed or gone at the end.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub changed_in_pool: BTreeSet<String>,
    /// Whether a gateway gave an error to a request that no partner had a part in.
    pub gateway_errs: bool,
    /// Whether, for a while, requests that must succeed got 403 or 404.
    pub had_outage: bool,
    /// Whether that outlasted a case's wait for its end. Others then do not wait.
    #[serde(skip)]
    pub is_outage_long: bool,
    /// Whether the owner can read the XCAP capabilities.
    pub serves_capabilities: bool,
    /// With `gms.peers`, the server that may read a group by its ID, which may be nobody.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reading_server: Option<Role>,
    /// What a reading with a forged token gets, if that tells it from a good one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub status_for_bad_token: Option<u16>,
    /// The procedures of which a request has succeeded.
    #[serde(skip)]
    pub served: BTreeSet<Procedure>,
    #[serde(skip)]
    pub has_set_up_a_group: bool,
    /// How many cases have wanted a group until then.
    #[serde(skip)]
    pub set_ups_in_vain: usize,
    /// Why not even a plain group can be set up, while that is so.
    #[serde(skip)]
    pub hopeless_set_up: Option<String>,
    /// Whether large SIP datagrams were seen to pass.
    #[serde(skip)]
    pub passes_large_datagrams: bool,
    /// Whether the GMS accepted a request with a placeholder for its key.
    pub takes_placeholders: bool,
    pub placement: Option<Placement>,
    /// Whether the GMS answers 200 for a document that was never made.
    pub answers_any_document: bool,
    /// How it answers for such a document: in the users tree of each XUI, and by group ID.
    #[serde(skip)]
    pub default_answers: BTreeMap<Option<String>, Outline>,
    pub litter: Litter,
    /// The defects that the run goes round, each with the id of the case that reports it.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub detours: BTreeMap<Detour, String>,
    /// The detour that a witness is trying out.
    #[serde(skip)]
    pub detour_on_trial: Option<Detour>,
}

impl Facts {
    /// What became of the calls to this partner, if none has come.
    pub fn missed_calls_to(&self, partner: usize) -> Option<MissedCalls> {
        let missed = self.missed_calls.get(&partner).copied();
        missed.filter(|_| !self.routes.contains(&Route::Http(partner)))
    }
}

/// Ordered by how sure it is that the calls hang on their way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum MissedCalls {
    /// The GMS answered its client without waiting.
    FailedAtOnce,
    HungOnce,
    /// Cases that need the partner are held back.
    Hang,
    /// They still hung when all other cases were over.
    HungToTheEnd,
}

/// The parts of an answer. A part that differs from document to document is `None`.
pub type Outline = Vec<Option<String>>;

/// For each procedure that removes something, how it has failed clean-up.
pub type Litter = BTreeMap<Procedure, FailedRemovals>;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct FailedRemovals {
    /// How many cases have left a group for lack of this procedure.
    pub in_all: usize,
    pub in_a_row: usize,
    /// How many of the cases that test this procedure have left a group.
    pub witnesses: usize,
    /// Why a group was left, once too many cases have left one.
    pub last_straw: Option<String>,
    /// How many cases were then kept from making groups.
    pub stopped_cases: usize,
}

/// A way from the suite to the GMS, named after who takes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Way {
    Users,
    /// Servers that assert their identity.
    Peers,
}

impl Way {
    /// Its key in the profile.
    pub fn key(self) -> &'static str {
        match self {
            Self::Users => "gms",
            Self::Peers => "gms.peers",
        }
    }
}

/// A way from the GMS to a mock partner.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Route {
    /// To the partner of this index.
    Http(usize),
    Sip,
    /// Keys pass under the partners' test KMS, so the GMS has its certificate.
    TestKms,
}

/// The requests that a rate limit is taken to treat alike.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Throttled {
    pub role: Role,
    pub method: String,
}
