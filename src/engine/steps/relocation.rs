//! Follows a group that the GMS creates at one URI and keeps at another, or whose ID it chooses.

use http::Method;

use crate::client::Call;
use crate::engine::cleanup::{group_in, shows_group, tells_nothing};
use crate::engine::standing::Halt;
use crate::engine::trial::Trial;
use crate::learnt::{Detour, Placement};
use crate::protocol::group_document;
use crate::protocol::names::GROUPS_AUID;
use crate::protocol::xcap::{DocumentSelector, Target, Tree};
use crate::results::{Exchange, Phase};

/// Finds the document that a request has just created.
///
/// The first ordinary group shows where the GMS keeps all of them. A temporary group is looked for
/// elsewhere only if the GMS is known to move ordinary ones.
pub async fn follow(trial: &mut Trial<'_>, index: usize, creation: &Exchange) -> Result<(), Halt> {
    adopt_chosen_id(trial, index, creation).await?;
    locate(trial, index, Some(creation)).await
}

/// The same for a group whose ID is known. One that a command has made has no `creation`.
pub async fn locate(
    trial: &mut Trial<'_>,
    index: usize,
    creation: Option<&Exchange>,
) -> Result<(), Halt> {
    let group = &trial.groups[index];
    let side = trial.context.side(group.side);
    let known = side.client.learnt.facts().placement;
    let (Some(created), Some(user)) = (group.in_users_tree(), group.keeper.user(&side.profile))
    else {
        return Ok(());
    };
    let is_elsewhere =
        creation.is_some_and(|sent| sent.target().is_none_or(|target| target.document != created));
    if known == Some(Placement::AsCreated)
        || known.is_none() && group.is_temporary()
        || is_elsewhere
        || trial.courier.detours.has(Detour::ReadById, Phase::SetUp)
    {
        return Ok(());
    }
    let answered =
        creation.and_then(answered_location).filter(|document| document.tree() == Tree::Users);
    let mut places = vec![(Placement::AsCreated, created.clone())];
    places.extend(answered.map(|document| (Placement::AsAnswered, document)));
    places.extend(Placement::others(&created, &user.id, &group.id));
    if let Some((_, document)) = places.iter().find(|(placement, _)| Some(*placement) == known)
        && !group.is_temporary()
    {
        move_document(trial, index, &created, document.clone());
        return Ok(());
    }
    for (placement, document) in places {
        let reading = look_for(trial, index, &document, creation).await?;
        if shows_group(&reading, &trial.groups[index].id) {
            side.client.learnt.facts().placement.get_or_insert(placement);
            move_document(trial, index, &created, document);
            break;
        }
        if tells_nothing(&reading) || reading.status() >= Some(500) {
            break;
        }
    }
    Ok(())
}

/// Gives a group an ID that the GMS has chosen for it.
pub fn change_id(trial: &mut Trial<'_>, index: usize, id: String) {
    trial.announce(&id);
    (trial.groups[index].id, trial.groups[index].id_is_random) = (id, false);
    trial.publish(index);
}

/// A GMS may take a document with an empty ID, and fill one in. Only a document that has the case's
/// own token is believed, or clean-up might remove somebody else's group.
async fn adopt_chosen_id(
    trial: &mut Trial<'_>,
    index: usize,
    creation: &Exchange,
) -> Result<(), Halt> {
    let body = &creation.request.message.body;
    // Most bodies have no empty attribute, and need no parsing.
    let proposes_no_id = (body.contains("\"\"") || body.contains("''"))
        && group_document::group_id(body).is_some_and(|id| id.is_empty());
    let Some(created) = trial.groups[index].in_users_tree().filter(|_| proposes_no_id) else {
        return Ok(());
    };
    let by_id = group_in(creation).filter(|id| !id.is_empty()).map(DocumentSelector::ByGroupId);
    for document in
        [Some(created.clone()), answered_location(creation), by_id].into_iter().flatten()
    {
        let reading = look_for(trial, index, &document, Some(creation)).await?;
        let is_ours =
            reading.response.as_ref().is_some_and(|read| read.message.body.contains(&trial.token));
        if let Some(id) = group_in(&reading).filter(|id| is_ours && !id.is_empty()) {
            trial.leftovers.note_chosen_id(trial.groups[index].side, &created, &id);
            change_id(trial, index, id);
            break;
        }
    }
    Ok(())
}

async fn look_for(
    trial: &mut Trial<'_>,
    index: usize,
    document: &DocumentSelector,
    creation: Option<&Exchange>,
) -> Result<Exchange, Halt> {
    let group = &trial.groups[index];
    let is_set_up = creation.is_none_or(|sent| sent.phase == Phase::SetUp);
    let phase = if is_set_up { Phase::SetUp } else { Phase::Observation };
    let call = Call { phase, ..Call::new(group.keeper, Method::GET, document.uri()).uncached() };
    trial.courier.ask(group.side, call).await
}

fn move_document(
    trial: &mut Trial<'_>,
    index: usize,
    from: &DocumentSelector,
    to: DocumentSelector,
) {
    let group = &mut trial.groups[index];
    trial.leftovers.note_move(group.side, from, &to);
    if let DocumentSelector::User { xui, name } = to {
        (group.xui, group.name) = (xui, Some(name));
        trial.publish(index);
    }
}

/// Only the path counts: requests never leave the XCAP root of the profile.
fn answered_location(creation: &Exchange) -> Option<DocumentSelector> {
    let message = &creation.response.as_ref()?.message;
    let location = message.header("location").or(message.header("content-location"))?;
    let url = url::Url::parse(&creation.request.uri).ok()?.join(location).ok()?;
    Some(Target::parse(&url.path()[url.path().find(GROUPS_AUID)?..])?.document)
}
