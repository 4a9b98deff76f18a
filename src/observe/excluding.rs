//! What a capture shows of the reading of a group without its members.

use serde_json::json;

use super::calls::{self, Call, Intent};
use super::documents::{Span, have_one_sender};
use super::rules::{Slot, Topic};
use super::scene::{Lack, Scene, Unseen, recalled};
use super::users;
use super::world::World;
use crate::protocol::identity;
use crate::protocol::procedure::Procedure;
use crate::protocol::xcap::DocumentSelector;

pub fn scene<'a>(world: &World<'a>, index: usize) -> Scene<'a> {
    let call = &world.calls[index];
    // The first GMS on the way forwards the request, unless it is the last.
    let parties: Vec<_> = call.hops.iter().map(|hop| world.parties.at(hop)).collect();
    let first_gms = parties.iter().find(|party| party.is_gms);
    // Several hops may lead to it, as behind a transparent proxy.
    let last_near = first_gms.and_then(|gms| parties.iter().rposition(|one| one.name == gms.name));
    let (near, far) = call.hops.split_at(last_near.map_or(call.hops.len(), |place| place + 1));
    let (home, owner) = (world.parties.at(near[near.len() - 1]), world.parties.at(call.inner()));
    let group = call.group.as_deref().unwrap_or("GROUP-ID");
    let client = world.client(call);
    let mut scene = Scene::new(Topic::ExcludingMembers, call.group.clone(), home.clone());
    let asked = scene.add(near, Procedure::ExcludingMembers, [&client, home]);
    scene.note_user(call);
    scene.need_answer(asked);
    scene.show_request(Slot::Request, asked, &client, json!({}));
    scene.show_answer(Slot::Response, asked, home, json!({}));
    scene.unseen.extend((!call.is_sure).then_some(Unseen::Pairing));
    if far.is_empty() && parties.iter().any(|party| party.name != owner.name) {
        scene.unseen.push(Unseen::Forwarder);
        if let (Some(got), Some(given)) = (call.outer().status(), call.inner().status())
            && got != given
        {
            scene.lack.get_or_insert(Lack::Forwarder { got, given });
        }
    }
    if let Some(first) = far.first() {
        let forwarded = scene.add(far, Procedure::ExcludingMembers, [home, owner]);
        let (asserted, own) = (calls::asserted(first), near[near.len() - 1]);
        let only_near = Call { hops: near.to_vec(), target: None, group: None, ..*call };
        let senders =
            [calls::asserted(own), users::identities(&only_near, world.profiles)].concat();
        let is_asserted = |id: &&String| asserted.iter().any(|one| identity::same(one, id));
        let sender = senders.iter().find(is_asserted).or(senders.first()).filter(|_| call.is_sure);
        let is_gms = |id: &String| home.identity().is_some_and(|own| identity::same(own, id));
        let values = json!({
            "asserted": asserted.first().map_or("", |id| id),
            "asserts_gms": !asserted.is_empty() && asserted.iter().all(is_gms),
            "sender": { "id": sender.map_or("", |id| id) },
        });
        scene.show_request(Slot::Forwarded, forwarded, home, values);
        scene.show_answer(Slot::Document, forwarded, owner, json!({}));
    } else if world.may_be_foreign(&home.name, group) {
        scene.unseen.push(Unseen::Owner);
    } else {
        scene.show_answer(Slot::Document, asked, owner, json!({}));
    }
    let span = Span { own: &[index], since_us: call.asked().us, until_us: call.until_us() };
    let is_alike = |other: &Call<'_>| {
        call.is_sure
            && world.parties.at(other.inner()).name == owner.name
            && have_one_sender(other, call)
    };
    let created = world.documents.last_write(group, &span).filter(|write| {
        write.intent == Intent::Storing
            && write.inner().succeeded()
            && write.group == call.group
            && is_alike(write)
            && world.documents.is_still(group, write, &span)
    });
    scene.values = json!({
        "group": { "id": group, "by_id": DocumentSelector::ByGroupId(group.into()).uri() },
        "request": recalled(Some(call.outer())),
        "forwarded": recalled(far.first().copied().filter(|_| call.is_sure)),
        "before": recalled(world.documents.before(group, &span, is_alike).map(Call::inner)),
        "created": recalled(created.map(Call::outer)),
    });
    scene
}
