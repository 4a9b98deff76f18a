//! Checks on the key transport payloads in a body.

use std::collections::HashSet;

use roxmltree::Node;

use super::keys::{Assessment, Inspector};
use super::names::Names;
use super::outcome::{Mismatch, Outcome};
use super::seen::Seen;
use super::unjudgeable::Unjudgeable;
use crate::catalogue::PayloadTest;
use crate::input::Text;
use crate::payload::{self, Payload, flaws};
use crate::protocol::mikey::MikeyError;
use crate::protocol::{gktp, xml};
use crate::results::Symptom;

/// Only the check `mikey` reports a payload that cannot be read. The others pass over it, and are
/// moot if no payload is left.
pub fn check(
    test: &PayloadTest,
    seen: &Seen<'_>,
    names: &mut Names<'_>,
) -> Result<Outcome, Unjudgeable> {
    let Ok(document) = seen.document()? else { return Ok(Outcome::Moot) };
    let group = test.group().map(|reference| names.group(reference)).transpose()?;
    let test = match test {
        PayloadTest::ForUser(user) => PayloadTest::ForUser(Text(names.text(user)?)),
        other => other.clone(),
    };
    let broken = |flaw| Ok(Outcome::Broken(Mismatch::new(test.in_words(), flaw, Symptom::Flawed)));
    let keys_group = group.filter(|_| test.needs_secrets());
    let mut payloads = Vec::new();
    for node in payload::in_document(document).filter(|node| !gktp::is_in_extension(*node)) {
        match Payload::of_element(node) {
            Err(error @ MikeyError::TooLarge(_)) => {
                return Err(Unjudgeable::PayloadPastLimit(error));
            }
            Err(error) if matches!(test, PayloadTest::Mikey) => {
                return broken(format!("{error} ({})", place(node)));
            }
            Ok(_) if keys_group.is_some_and(|group| !gktp::is_gmk_of(node, group.id)) => {}
            Ok(payload) => payloads.push((node, payload)),
            Err(_) => {}
        }
    }
    let (groups, now) = (&names.groups, names.now);
    let inspector = names.profile.map(|profile| Inspector { profile, groups, now });
    if let (Some(group), Some(inspector)) = (keys_group, &inspector) {
        let payloads: Vec<_> = payloads.into_iter().map(|(_, payload)| payload).collect();
        return match inspector.compare_keys(&test, group.id, &payloads, &mut names.group_keys)? {
            Assessment::Flaw(flaw) => broken(flaw),
            Assessment::Sound => Ok(Outcome::Held),
            Assessment::Moot => Ok(Outcome::Moot),
        };
    }
    let (mut outcome, mut activations) = (Outcome::Moot, HashSet::new());
    for (node, payload) in &payloads {
        let is_gmk = !node.ancestors().any(|holder| holder.tag_name().name() == "MKFC-GKTPs");
        let message = &payload.message;
        let assessment = match (&test, group, &inspector) {
            (PayloadTest::Fields, ..) => flaws::of_fields(payload).into(),
            (PayloadTest::Profile, ..) => flaws::of_profile(payload, is_gmk).into(),
            (PayloadTest::Fresh, ..) => flaws::of_freshness(message, names.now).into(),
            (PayloadTest::Parameters, ..) => flaws::lack_of_parameters(message).into(),
            (PayloadTest::SealedParameters, ..) => flaws::of_sealed_parameters(message).into(),
            (PayloadTest::Sender, _, Some(inspector)) => inspector.form_of_sender(payload),
            (PayloadTest::FromGms, _, Some(inspector)) => inspector.other_sender(payload),
            (PayloadTest::ForGroup(_), Some(group), Some(inspector)) => {
                inspector.not_for_group(payload, group)
            }
            (PayloadTest::ForUser(user), _, Some(inspector)) => {
                inspector.not_for_user(payload, user)
            }
            (PayloadTest::Signed, _, Some(inspector)) => inspector.signature(payload)?,
            (PayloadTest::Period, _, Some(inspector)) => inspector.period(payload),
            (PayloadTest::Opens, _, Some(inspector)) => inspector.opening(payload)?,
            (PayloadTest::ParametersOpen, _, Some(inspector)) if is_gmk => {
                inspector.parameters(payload)?
            }
            (PayloadTest::Activation, _, Some(inspector)) => match inspector.activation(payload)? {
                Some(time) if activations.insert((node.parent(), time)) => Assessment::Sound,
                Some(_) => Assessment::Flaw("that of an earlier one".into()),
                None => Assessment::Moot,
            },
            (PayloadTest::Mikey, ..) | (.., Some(_)) => Assessment::Sound,
            (.., None) => Assessment::Moot,
        };
        match assessment {
            Assessment::Flaw(flaw) => return broken(format!("{flaw} ({})", place(*node))),
            Assessment::Sound => outcome = Outcome::Held,
            Assessment::Moot => {}
        }
    }
    Ok(outcome)
}

fn place(node: Node<'_, '_>) -> String {
    let holder = node.parent_element().map_or("", |parent| parent.tag_name().name());
    let id = xml::attribute(node, "id").map(|id| format!(" id=\"{id}\"")).unwrap_or_default();
    format!("<{}{id}> in <{holder}>", node.tag_name().name())
}
