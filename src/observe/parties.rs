//! Tells the GMSs of a capture apart, by address, port, `Host` and asserted identity.

use std::collections::{BTreeSet, HashMap};
use std::net::SocketAddr;

use indexmap::IndexMap;
use url::Url;

use super::calls::{self, Call, Intent};
use super::capture::Hop;
use super::joining::Regroup;
use crate::profile::Profile;
use crate::protocol::identity;
use crate::protocol::partner_request::Kind;
use crate::protocol::xcap::DocumentSelector;

#[derive(Clone, Default)]
pub struct Party<'a> {
    /// Its name in exchanges and findings.
    pub name: String,
    /// What it asserts to its peers, where one of them has taken that.
    pub identities: BTreeSet<String>,
    pub profile: Option<&'a Profile>,
    /// The host names at which it is asked.
    pub hosts: BTreeSet<String>,
    /// Whether it is seen to be no mere proxy: it holds groups, or takes part in a regroup.
    pub is_gms: bool,
    pub is_client: bool,
}

/// An address, and the XCAP root that is asked for there.
type Door = (SocketAddr, String);

pub struct Parties<'a> {
    /// A party that is merged into another stays, unused.
    all: Vec<Party<'a>>,
    doors: IndexMap<Door, usize>,
    owners: HashMap<String, usize>,
    profiles: &'a [Profile],
}

fn door(hop: &Hop) -> Door {
    let root = calls::root(&hop.request.uri);
    (hop.to, Url::parse(root).map_or_else(|_| root.to_owned(), String::from))
}

/// The group that a call shows its server to hold. A GMS forwards other calls by group ID.
fn held_group<'c>(call: &'c Call<'_>) -> Option<&'c String> {
    let is_own = matches!(call.document(), Some(DocumentSelector::User { .. }))
        || call.intent == Intent::Peer(Kind::Notification);
    call.group.as_ref().filter(|_| is_own && call.inner().succeeded())
}

impl<'a> Parties<'a> {
    pub fn of(calls: &[Call<'_>], regroups: &[Regroup], profiles: &'a [Profile]) -> Self {
        let (all, doors, owners) = Default::default();
        let mut parties = Self { all, doors, owners, profiles };
        calls.iter().flat_map(|call| &call.hops).for_each(|hop| parties.add_door(hop));
        // The doors of one GMS lead to one group, or at one address to the groups of one domain.
        let mut domains = HashMap::new();
        for call in calls {
            let (hop, held) = (call.inner(), held_group(call));
            let is_direct = held.is_some() || matches!(call.intent, Intent::Peer(_));
            if let Some(group) = call.group.as_ref().filter(|_| is_direct) {
                let first = *domains.entry((hop.to, calls::domain(group))).or_insert(hop);
                parties.merge(parties.index_at(first), parties.index_at(hop));
            }
            if matches!(call.intent, Intent::Peer(_)) && hop.succeeded() {
                let index = parties.index_at(hop);
                parties.all[index].is_gms = true;
            }
            if let Some(group) = held {
                let index = parties.index_at(hop);
                parties.all[index].is_gms = true;
                let first = *parties.owners.entry(group.clone()).or_insert(index);
                parties.merge(first, index);
            }
        }
        for regroup in regroups.iter().filter(|regroup| regroup.is_sure) {
            let Some(request) = regroup.request else { continue };
            let home = parties.index_at(calls[request].inner());
            parties.all[home].is_gms |= !regroup.peers.is_empty();
            let taken = regroup.peers.iter().map(|index| &calls[*index]);
            let asserted = taken.filter(|call| call.inner().succeeded()).flat_map(Call::asserted);
            parties.all[home].identities.extend(asserted.map(|id| identity::canonical(&id)));
        }
        for party in &mut parties.all {
            let by_identity = || party.identities.iter().find_map(|id| profile_of(profiles, id));
            party.profile = party.profile.or_else(by_identity);
            if let Some(profile) = party.profile {
                party.name = format!("{}, {}", party.name, profile.product);
                party.is_gms = true;
            }
        }
        parties
    }

    fn add_door(&mut self, hop: &Hop) {
        let door = door(hop);
        if self.doors.contains_key(&door) {
            return;
        }
        let root = Url::parse(&door.1).ok();
        let is_named = |own: &Url| {
            let key = |url: &Url| {
                (
                    url.host_str().map(str::to_owned),
                    url.port(),
                    url.path().trim_end_matches('/').to_owned(),
                )
            };
            root.as_ref().is_some_and(|root| key(root) == key(own))
        };
        let profile = self.profiles.iter().find(|profile| {
            let gms = &profile.gms;
            is_named(&gms.xcap_root.0) || gms.peers.iter().any(|way| is_named(&way.xcap_root.0))
        });
        let mut name = match root.as_ref().and_then(Url::domain) {
            Some(host) => format!("GMS {host} at {}", hop.to),
            None => format!("GMS at {}", hop.to),
        };
        if self.all.iter().any(|other| other.name == name) {
            name += root.as_ref().map_or("", Url::path);
        }
        self.doors.insert(door, self.all.len());
        let hosts = root.iter().filter_map(Url::domain).map(str::to_owned).collect();
        self.all.push(Party { name, profile, hosts, ..Party::default() });
    }

    fn merge(&mut self, one: usize, other: usize) {
        let (kept, gone) = (one.min(other), one.max(other));
        if kept != gone {
            let Party { profile, is_gms, .. } = self.all[gone];
            self.all[kept].profile = self.all[kept].profile.or(profile);
            self.all[kept].is_gms |= is_gms;
            let hosts = std::mem::take(&mut self.all[gone].hosts);
            self.all[kept].hosts.extend(hosts);
            let indexes = self.doors.values_mut().chain(self.owners.values_mut());
            indexes.filter(|index| **index == gone).for_each(|index| *index = kept);
        }
    }

    fn index_at(&self, hop: &Hop) -> usize {
        self.doors[&door(hop)]
    }

    /// The server that a hop goes to.
    pub fn at(&self, hop: &Hop) -> &Party<'a> {
        &self.all[self.index_at(hop)]
    }

    pub fn owner_of(&self, group: &str) -> Option<&Party<'a>> {
        self.owners.get(group).map(|index| &self.all[*index])
    }

    /// The one GMS that is known by an identity.
    pub fn known_as(&self, id: &str) -> Option<&Party<'a>> {
        let has_it = |party: &Party<'_>| {
            party.identities.contains(&identity::canonical(id))
                || party.profile.is_some_and(|profile| identity::same(&profile.gms.identity, id))
        };
        let found: BTreeSet<_> =
            self.doors.values().filter(|one| has_it(&self.all[**one])).collect();
        found.first().filter(|_| found.len() == 1).map(|index| &self.all[**index])
    }

    /// A GMS that is seen only as a sender, or only over SIP.
    pub fn by_identity(&self, id: Option<&str>, address: SocketAddr) -> Party<'a> {
        id.and_then(|id| self.known_as(id)).cloned().unwrap_or_else(|| {
            let profile = id.and_then(|id| profile_of(self.profiles, id));
            let name = match id {
                Some(id) => format!("GMS {id} at {}", address.ip()),
                None => format!("GMS at {}", address.ip()),
            };
            let product = profile.map(|profile| format!(", {}", profile.product));
            Party { name: name + &product.unwrap_or_default(), profile, ..Party::default() }
        })
    }
}

fn profile_of<'a>(profiles: &'a [Profile], id: &str) -> Option<&'a Profile> {
    profiles.iter().find(|profile| identity::same(&profile.gms.identity, id))
}

impl Party<'_> {
    /// The hosts in its addresses, its identities and its profile.
    pub fn host_names(&self) -> impl Iterator<Item = &str> {
        let identities = self.identities.iter().map(String::as_str).chain(self.declared_identity());
        let root = self.profile.and_then(|profile| profile.gms.xcap_root.0.domain());
        self.hosts.iter().map(String::as_str).chain(root).chain(identities.map(calls::host))
    }

    /// The identity that its profile declares.
    pub fn declared_identity(&self) -> Option<&str> {
        self.profile.map(|profile| &*profile.gms.identity)
    }

    /// That, or the only one that it has asserted with success.
    pub fn identity(&self) -> Option<&str> {
        let only = self.identities.first().filter(|_| self.identities.len() == 1);
        self.declared_identity().or(only.map(String::as_str))
    }
}
