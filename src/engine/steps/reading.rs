//! Reads the groups of a case back.

use http::Method;

use super::{validity, vouching};
use crate::catalogue::At;
use crate::checks::state::Reading;
use crate::client::Call;
use crate::engine::groups::Snapshot;
use crate::engine::reason::Reason;
use crate::engine::standing::Halt;
use crate::engine::trial::Trial;
use crate::protocol::xcap::DocumentSelector;
use crate::protocol::{group_document, identity};
use crate::results::{Exchange, Phase};

pub fn call(trial: &Trial<'_>, index: usize, document: &DocumentSelector) -> Call {
    let reader = trial.groups[index].keeper_in(document.tree());
    let phase = if trial.last.is_some() { Phase::Observation } else { Phase::SetUp };
    Call { phase, ..Call::new(reader, Method::GET, document.uri()).uncached() }
}

/// `must_be_there` says that a refusal would be a breach.
pub async fn read(
    trial: &mut Trial<'_>,
    index: usize,
    document: &DocumentSelector,
    must_be_there: bool,
) -> Result<(Exchange, Reading), Halt> {
    let (call, side) = (call(trial, index, document), trial.groups[index].side);
    let exchange = Box::pin(vouching::ask(trial, side, call, must_be_there)).await?;
    let reading = Reading::of(&exchange, &trial.groups[index].id);
    validity::check(trial, index, &exchange)?;
    if reading == Reading::TheGroup {
        adopt_spelling(trial, index, &exchange);
    }
    Ok((exchange, reading))
}

/// A node selector compares text, so later requests spell the ID as the GMS has stored it.
fn adopt_spelling(trial: &mut Trial<'_>, index: usize, reading: &Exchange) {
    let id = &mut trial.groups[index].id;
    let body = reading.response.as_ref().map(|response| &response.message.body);
    let stored =
        body.filter(|body| !body.contains(&*id)).and_then(|body| group_document::group_id(body));
    if let Some(stored) = stored.filter(|stored| identity::same(stored, id)) {
        *id = stored.trim().to_owned();
        trial.publish(index);
    }
}

/// The exchange, if it shows the group.
pub async fn read_if_there(
    trial: &mut Trial<'_>,
    index: usize,
    document: &DocumentSelector,
) -> Result<Option<Exchange>, Halt> {
    let (exchange, reading) = read(trial, index, document, false).await?;
    Ok((reading == Reading::TheGroup).then_some(exchange))
}

/// Reads groups at both their URIs, for later comparison, and shows them to the templates.
pub async fn remember(trial: &mut Trial<'_>, indexes: &[usize]) -> Result<(), Halt> {
    for index in indexes {
        trial.groups[*index].remembered = snapshot(trial, *index).await?;
    }
    let mut one_of_each_list = indexes.to_vec();
    one_of_each_list.dedup_by_key(|index| trial.groups[*index].label.name.clone());
    one_of_each_list.into_iter().for_each(|index| trial.publish(index));
    Ok(())
}

/// A group's first URI must show it. If the second does not, other cases report that.
pub async fn snapshot(trial: &mut Trial<'_>, index: usize) -> Result<Snapshot, Halt> {
    let mut snapshot = Snapshot::new();
    for document in trial.groups[index].documents(At::Both) {
        match read(trial, index, &document, false).await? {
            (exchange, Reading::TheGroup) => drop(snapshot.insert(document.tree(), exchange)),
            (_, other) if snapshot.is_empty() => {
                return Err(Reason::Unreadable(document.tree(), other).into());
            }
            _ => {}
        }
    }
    Ok(snapshot)
}
