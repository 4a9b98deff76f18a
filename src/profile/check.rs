//! Finds the mistakes in a profile that lie between its keys.

use super::description::Profile;
use super::pattern::Pattern;
use super::route::Route;
use super::sip::KeySource;
use super::values::Identity;
use super::variables;
use crate::input::{KeyPath, Text};
use crate::protocol::identity;

impl Profile {
    /// The error has the key and what is wrong there.
    pub(super) fn check(&self) -> Result<(), (String, String)> {
        let at = |key: &str, result: Result<(), String>| result.map_err(|it| (key.to_owned(), it));
        let gms = &self.gms;
        if self.release < 13 {
            at("release", Err("is before the first release with a GMS; give 13 or later".into()))?;
        }
        if let Some(name) = self.variables.keys().find(|name| !variables::is_name(name)) {
            let message =
                "is no name for a template; use letters, digits and _, and no digit first";
            at(&format!("variables.{name}"), Err(message.into()))?;
        }
        at("scope", self.scope.check(self.edition))?;
        at("gms.group_id", check_ids(&gms.group_id, None))?;
        at("gms.document_name", gms.document_name.check(Some("group_id")))?;
        at(
            "gms.rejected_group_id",
            gms.rejected_group_id.iter().try_for_each(|it| check_ids(it, None)),
        )?;
        at("gms.member_id", gms.member_id.iter().try_for_each(|it| check_ids(it, Some("n"))))?;
        if gms.rejected_group_id.as_ref() == Some(&gms.group_id) {
            at(
                "gms.rejected_group_id",
                Err("is the same as gms.group_id; give IDs that the GMS refuses".into()),
            )?;
        }
        if let Some(media_type) = &gms.gmop_media_type
            && (!media_type.contains('/') || http::HeaderValue::from_str(media_type).is_err())
        {
            at(
                "gms.gmop_media_type",
                Err("is no media type; write it as in application/g.3gpp.GMOP+xml".into()),
            )?;
        }
        if let Some(commands) = &gms.provisioning {
            for (name, words) in [("create", &commands.create), ("remove", &commands.remove)] {
                if words.is_empty() {
                    let message = format!("name a program, as in [groups, {name}]");
                    at(&format!("gms.provisioning.{name}"), Err(message))?;
                }
            }
            if !gms.pool.is_empty() {
                at("gms.provisioning", Err("does not go with gms.pool; keep one of them".into()))?;
            }
        }
        check_route("gms", &gms.users_route())?;
        gms.peers.iter().try_for_each(|route| check_route("gms.peers", route))?;

        let mut parties = vec![("gms.identity".to_owned(), &gms.identity)];
        for (name, user) in self.users.all() {
            at(&format!("users.{name}.token"), user.token.check())?;
            parties.push((format!("users.{name}.id"), &user.id));
        }
        parties.extend(
            self.mcs_server.iter().map(|it| ("mcs_server.identity".to_owned(), &it.identity)),
        );
        parties.extend(
            gms.pool.iter().enumerate().map(|(n, it)| (format!("gms.pool.{n}.id"), &it.id)),
        );
        for (index, partner) in self.partners.iter().enumerate() {
            let key = |name: &str| format!("partners.{index}.{name}");
            at(&key("group_id"), check_ids(&partner.group_id, None))?;
            at(&key("tls"), partner.tls.iter().try_for_each(|tls| tls.acceptor().map(drop)))?;
            let earlier = &self.partners[..index];
            if earlier
                .iter()
                .map(|it| &it.group_id)
                .chain([&gms.group_id])
                .any(|it| *it == partner.group_id)
            {
                at(
                    &key("group_id"),
                    Err("is another provider's pattern too; give each its own domain".into()),
                )?;
            }
            if partner.listen.is_some() && earlier.iter().any(|it| it.listen == partner.listen) {
                at(
                    &key("listen"),
                    Err("is another partner's address too; give each its own port".into()),
                )?;
            }
            parties.push((key("identity"), &partner.identity));
        }
        check_distinct(&parties, |a, b| identity::same(a, b), "each party needs its own identity")?;

        // One user's token under another's name would make refusals look like breaches.
        let tokens: Vec<_> = self
            .users
            .all()
            .map(|(name, user)| (format!("users.{name}.token"), &user.token))
            .collect();
        check_distinct(&tokens, |a, b| a.is_same_as(b), "each user needs a token of their own")?;
        self.check_sip()
    }

    fn check_sip(&self) -> Result<(), (String, String)> {
        let mut taken: Vec<_> = self.partners.iter().filter_map(|it| it.listen).collect();
        for (index, partner) in self.partners.iter().enumerate() {
            let checked = partner.keys.iter().try_for_each(KeySource::check);
            checked.map_err(|message| (format!("partners.{index}.keys"), message))?;
            let Some(sip) = partner.sip.as_ref().filter(|it| it.listen.0.port() != 0) else {
                continue;
            };
            if taken.contains(&sip.listen) {
                let message = "is another listener's address too; give each its own port";
                return Err((format!("partners.{index}.sip"), message.into()));
            }
            taken.push(sip.listen);
        }
        Ok(())
    }
}

fn check_distinct<T>(
    values: &[(String, T)],
    same: impl Fn(&T, &T) -> bool,
    mend: &str,
) -> Result<(), (String, String)> {
    for (index, (key, value)) in values.iter().enumerate() {
        if let Some((other, _)) = values[..index].iter().find(|(_, earlier)| same(earlier, value)) {
            return Err((key.clone(), format!("is the same as {}; {mend}", KeyPath::of(other))));
        }
    }
    Ok(())
}

fn check_ids(pattern: &Pattern, allowed: Option<&str>) -> Result<(), String> {
    pattern.check(allowed)?;
    Identity::try_from(Text(pattern.to_string())).map(drop)
}

fn check_route(key: &str, route: &Route) -> Result<(), (String, String)> {
    let checked = route.tls.config(route.http).map(drop);
    checked.map_err(|(below, message)| (format!("{key}.{below}"), message))
}
