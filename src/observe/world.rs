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

    /// The calls that show a group to be another GMS's, and the way there to be in the capture. Two
    /// providers may share a domain, so in `own_domain` only calls for that very group count.
    pub fn routes_to(&self, home: &str, group: &str, own_domain: &str) -> Vec<&'a Call<'a>> {
        let domain = calls::domain(group);
        let is_own = self.parties.owner_of(group).is_some_and(|owner| owner.name == home);
        let routes: &HashMap<(String, &str), _> = &self.routes;
        let all = routes.get(&(home.to_owned(), domain)).filter(|_| !is_own).into_iter().flatten();
        let tells = |call: &&Call<'_>| {
            call.group.as_deref() == Some(group) || !domain.is_empty() && domain != own_domain
        };
        all.copied().filter(tells).collect()
    }

    pub fn regroups_of(&self, temporary: &str) -> &[&'a Regroup] {
        self.by_temporary.get(temporary).map_or(&[], Vec::as_slice)
    }
}
