//! All that is known of a capture, once its messages are joined.

use std::collections::HashMap;

use super::calls::{self, Call};
use super::capture::Traffic;
use super::documents::Documents;
use super::joining::Regroup;
use super::parties::{Parties, Party};
use super::users;
use crate::profile::Profile;

pub struct World<'a> {
    pub traffic: &'a Traffic,
    pub calls: &'a [Call<'a>],
    pub regroups: &'a [Regroup],
    pub profiles: &'a [Profile],
    pub parties: Parties<'a>,
    pub documents: Documents<'a>,
    /// The calls of each GMS to other GMSs, by its name and the domain of their group.
    routes: HashMap<(String, &'a str), Vec<&'a Call<'a>>>,
    /// The procedures about each temporary group.
    by_temporary: HashMap<&'a str, Vec<&'a Regroup>>,
}

impl<'a> World<'a> {
    pub fn new(
        traffic: &'a Traffic,
        calls: &'a [Call<'a>],
        regroups: &'a [Regroup],
        profiles: &'a [Profile],
    ) -> Self {
        let parties = Parties::of(calls, regroups, profiles);
        let documents = Documents::of(calls, regroups, traffic);
        let (routes, by_temporary) = Default::default();
        let mut world =
            Self { traffic, calls, regroups, profiles, parties, documents, routes, by_temporary };
        for regroup in regroups {
            let home = world.home(regroup).name;
            for call in regroup.peers.iter().map(|index| &calls[*index]) {
                if let Some(group) = &call.group
                    && world.parties.at(call.inner()).name != home
                {
                    world
                        .routes
                        .entry((home.clone(), calls::domain(group)))
                        .or_default()
                        .push(call);
                }
            }
            if let Some(id) = &regroup.temporary {
                world.by_temporary.entry(id).or_default().push(regroup);
            }
        }
        world
    }

    /// The GMS that owns the temporary group.
    pub fn home(&self, regroup: &Regroup) -> Party<'a> {
        let asked = regroup.request.map(|index| self.parties.at(self.calls[index].inner()));
        let owner = || regroup.temporary.as_ref().and_then(|id| self.parties.owner_of(id));
        let first = regroup.peers.first().map(|index| &self.calls[*index]);
        match (asked.or_else(owner), first) {
            (None, Some(call)) => {
                let asserted = call.asserted();
                self.parties.by_identity(asserted.first().map(String::as_str), call.outer().from)
            }
            (party, _) => party.cloned().unwrap_or_default(),
        }
    }

    /// The sender of a client's request.
    pub fn client(&self, call: &Call<'_>) -> Party<'a> {
        let from = call.outer().from.ip();
        let name = match users::identities(call, self.profiles).first() {
            Some(id) => format!("client {id} at {from}"),
            None => format!("client at {from}"),
        };
        // A client keeps to the media type of its GMS.
        Party {
            name,
            profile: self.parties.at(call.outer()).profile,
            is_client: true,
            ..Party::default()
        }
    }

    /// The calls that show a group to be another GMS's, and the way there to be in the capture.
    ///
    /// A GMS routes by group ID (TS 24.481 6.2.5.2), and two providers may share a domain. So a call for
    /// another group counts only if its GMS holds this one too, or alone is named after the domain.
    pub fn routes_to(&self, home: &Party<'_>, group: &str, temporary: &str) -> Vec<&'a Call<'a>> {
        let (domain, owner) = (calls::host(group), self.parties.owner_of(group));
        let is_near = |host: &str| is_within(host, domain) || is_within(domain, host);
        let may_be_own = home.host_names().chain([calls::host(temporary)]).any(is_near);
        let tells = |call: &&Call<'_>| {
            let server = self.parties.at(call.inner());
            let is_named_after_it = || {
                !may_be_own
                    && !call.asserted().iter().any(|id| is_near(calls::host(id)))
                    && server.host_names().any(|host| is_within(host, domain))
            };
            call.group.as_deref() == Some(group)
                || owner.map_or_else(is_named_after_it, |owner| owner.name == server.name)
        };
        let is_own = owner.is_some_and(|owner| owner.name == home.name);
        let all = self.calls_into_domain(&home.name, group).into_iter();
        all.filter(|call| !is_own && tells(call)).collect()
    }

    /// Whether a GMS may have passed a request for this group on, by a way that the capture lacks.
    pub fn may_be_foreign(&self, home: &str, group: &str) -> bool {
        let is_called = || !self.calls_into_domain(home, group).is_empty();
        self.parties.owner_of(group).map_or_else(is_called, |owner| owner.name != home)
    }

    fn calls_into_domain(&self, home: &str, group: &str) -> Vec<&'a Call<'a>> {
        let routes: &HashMap<(String, &str), Vec<_>> = &self.routes;
        routes.get(&(home.to_owned(), calls::domain(group))).cloned().unwrap_or_default()
    }

    pub fn regroups_of(&self, temporary: &str) -> &[&'a Regroup] {
        self.by_temporary.get(temporary).map_or(&[], Vec::as_slice)
    }
}

/// Whether a host is this domain, or lies below it.
fn is_within(host: &str, domain: &str) -> bool {
    let [host, domain] = [host, domain].map(|name| format!(".{}", name.to_ascii_lowercase()));
    host.ends_with(&domain)
}
