//! Chooses witnesses: readings that must succeed, and so show that requests come to the GMS.

use http::Method;

use super::groups::Group;
use crate::checks::state;
use crate::client::{Call, Client};
use crate::learnt::Facts;
use crate::profile::{PooledGroup, Profile, Sender, User};
use crate::protocol::xcap::DocumentSelector;
use crate::results::{Exchange, Phase};

/// Every user may read this document (RFC 4825 12), but not every GMS has it.
pub const CAPABILITIES: &str = "xcap-caps/global/index";

/// The servers that a GMS may let read a group by its ID.
pub const READING_SERVERS: [Sender; 2] = [Sender::McsServer, Sender::Partner];

/// If so many groups of a case cannot be read, no more are tried.
const MOST_GROUPS: usize = 2;

pub struct Witness {
    pub call: Call,
    pub shows: Shows,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shows {
    /// The group that the refused request is about. That request may have done away with it.
    AddressedGroup,
    OtherGroup,
    /// A front end may route these apart from the groups, so they come last.
    Capabilities,
}

pub fn reading(sender: Sender, uri: String) -> Call {
    Call { phase: Phase::Vouching, ..Call::new(sender, Method::GET, uri).uncached() }
}

pub fn capabilities(sender: Sender) -> Call {
    reading(sender, CAPABILITIES.into())
}

/// A reading in a user's own tree, of a document that is not there.
pub fn absent_document(sender: Sender, user: &User) -> Call {
    reading(
        sender,
        DocumentSelector::User { xui: user.xui().into(), name: "none.xml".into() }.uri(),
    )
}

/// Where the owner reads a pooled group.
pub fn place_of(group: &PooledGroup, profile: &Profile) -> DocumentSelector {
    match &group.document_name {
        Some(name) => {
            DocumentSelector::User { xui: profile.users.owner.xui().into(), name: name.to_string() }
        }
        None => DocumentSelector::ByGroupId(group.id.to_string()),
    }
}

pub fn has_held(exchange: &Exchange) -> bool {
    state::shown_document(exchange).is_some()
}

pub async fn look_for_capabilities(client: &Client) {
    let sent = client.send(&capabilities(Sender::Owner)).await;
    client.learnt.facts().serves_capabilities = sent.is_ok_and(|sent| has_held(&sent.exchange));
}

/// The witnesses for a refusal, the best first. `others` are the case's further groups on that GMS.
///
/// The way for servers has its own only if the GMS lets one of them read a group.
pub fn choose<'g>(
    addressed: Option<&'g Group>,
    others: impl Iterator<Item = &'g Group>,
    is_from_server: bool,
    (profile, facts): (&Profile, &Facts),
) -> Vec<Witness> {
    let server = READING_SERVERS
        .into_iter()
        .find(|server| is_from_server && facts.reading_server == Some(server.role()));
    let of_group = |group: &Group, shows| {
        let document = if server.is_some() { group.by_id() } else { group.readable() };
        let reader = server.unwrap_or(group.keeper_in(document.tree()));
        Witness { call: reading(reader, document.uri()), shows }
    };
    let pooled = profile.gms.pool.iter();
    let pooled =
        pooled.filter(|group| !facts.missing_from_pool.contains(&*group.id)).map(|group| {
            let by_id = DocumentSelector::ByGroupId(group.id.to_string());
            let document = if server.is_some() { by_id } else { place_of(group, profile) };
            Witness {
                call: reading(server.unwrap_or_default(), document.uri()),
                shows: Shows::OtherGroup,
            }
        });
    let groups = addressed.map(|group| of_group(group, Shows::AddressedGroup)).into_iter();
    let groups = groups.chain(others.map(|group| of_group(group, Shows::OtherGroup))).chain(pooled);
    let mut chosen: Vec<_> = groups.take(MOST_GROUPS).collect();
    if facts.serves_capabilities && (server.is_none() || chosen.is_empty()) {
        chosen.push(Witness { call: capabilities(Sender::Owner), shows: Shows::Capabilities });
    }
    chosen
}
