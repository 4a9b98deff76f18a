//! Reads the pooled groups at the start and at the end of a run.

use http::Method;
use roxmltree::Node;

use super::cleanup::{shows_group, tells_nothing};
use super::witness;
use crate::client::{Call, Client};
use crate::guarded::Guarded;
use crate::profile::{PooledGroup, Profile, Sender};
use crate::protocol::xml;
use crate::results::Phase;

/// The groups that were there at the start, each with its content.
#[derive(Debug, Default)]
pub struct Stock(Guarded<Vec<(PooledGroup, Content)>>);

/// Each element's depth, name, attributes and text. Prefixes and layout do not count.
type Content = Vec<String>;

enum Sighting {
    There(Content),
    Missing,
    Unclear,
}

impl Stock {
    /// Notes the groups that are missing.
    pub async fn take(&self, profile: &Profile, client: &Client) {
        for group in &profile.gms.pool {
            match look(group, profile, client).await {
                Sighting::There(content) => self.0.lock().push((group.clone(), content)),
                Sighting::Missing => {
                    client.learnt.facts().missing_from_pool.insert(group.id.to_string());
                }
                Sighting::Unclear => {}
            }
        }
    }

    /// Notes the groups that are no longer as they were.
    pub async fn compare(&self, profile: &Profile, client: &Client) {
        let at_start = self.0.lock().clone();
        for (group, before) in at_start {
            match look(&group, profile, client).await {
                Sighting::There(content) if content == before => {}
                Sighting::Unclear => {}
                _ => drop(client.learnt.facts().changed_in_pool.insert(group.id.to_string())),
            }
        }
    }
}

/// A group is missing only if it still is after a witness has succeeded.
async fn look(group: &PooledGroup, profile: &Profile, client: &Client) -> Sighting {
    let first = look_once(group, profile, client).await;
    if !matches!(first, Sighting::Missing) {
        return first;
    }
    let witnesses = witness::choose(None, [].iter(), false, (profile, &client.learnt.facts()));
    for witness in &witnesses {
        if client.send(&witness.call).await.is_ok_and(|sent| witness::has_held(&sent.exchange)) {
            return look_once(group, profile, client).await;
        }
    }
    Sighting::Unclear
}

async fn look_once(group: &PooledGroup, profile: &Profile, client: &Client) -> Sighting {
    let document = witness::place_of(group, profile);
    let call = Call::new(Sender::Owner, Method::GET, document.uri()).uncached();
    let Ok(sent) = client.send(&Call { phase: Phase::SetUp, ..call }).await else {
        return Sighting::Unclear;
    };
    let reading = sent.exchange;
    match &reading.response {
        _ if tells_nothing(&reading) => Sighting::Unclear,
        Some(shown) if shows_group(&reading, &group.id) => {
            Sighting::There(content_of(&shown.message.body))
        }
        _ if matches!(reading.status(), Some(200 | 404 | 410)) => Sighting::Missing,
        _ => Sighting::Unclear,
    }
}

pub fn content_of(text: &str) -> Content {
    let Ok(document) = xml::parse(text) else { return Content::new() };
    let describe = |element: Node<'_, '_>| {
        let all = element.attributes().map(|one| (one.namespace(), one.name(), one.value()));
        let mut attributes: Vec<_> = all.collect();
        attributes.sort_unstable();
        let (depth, name) = (element.ancestors().count(), element.tag_name());
        format!("{depth} {name:?} {attributes:?} {}", xml::own_text(element).trim())
    };
    document.descendants().filter(Node::is_element).map(describe).collect()
}
