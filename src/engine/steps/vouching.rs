//! Finds out whether a 403 or 404 is the GMS's own. A front end gives these to everything for a
//! while, when it has lost its route or has banned us.
//!
//! Such a refusal counts if a witness succeeds directly after it, and it then comes again.

use std::time::Duration;

use http::Method;

use super::tokens;
use crate::catalogue::{GroupKind, SideName};
use crate::checks::state::Reading;
use crate::client::Call;
use crate::engine::groups::Group;
use crate::engine::reason::Reason;
use crate::engine::standing::{Doubt, Halt, Suspicion};
use crate::engine::stock;
use crate::engine::trial::Trial;
use crate::engine::witness::{self, Shows, Witness};
use crate::profile::Sender;
use crate::protocol::procedure::Procedure;
use crate::protocol::xcap::{Target, Tree};
use crate::results::{Answerer, Condition, Exchange, Phase};

/// The pauses in which an outage may end.
const PAUSES_MS: [u64; 4] = [20, 200, 600, 1200];

/// How often a request may get a refusal other than the one before.
const MOST_CHANGES: usize = 3;

/// A request, with what is needed to send it again.
pub struct Asked<'c> {
    pub side: SideName,
    pub call: &'c Call,
    /// How many requests the partners had received before it.
    pub received_before: usize,
    /// Whether a refusal would be a breach.
    pub must_succeed: bool,
    /// The indexes of the groups that its body lists as constituents.
    pub constituents: Vec<usize>,
}

impl<'c> Asked<'c> {
    /// For a request that is yet to be sent.
    pub fn new(trial: &Trial<'_>, side: SideName, call: &'c Call) -> Self {
        let received_before = trial.mailbox.count();
        Self { side, call, received_before, must_succeed: false, constituents: Vec::new() }
    }
}

pub struct Vouched {
    /// The answer that the case goes by.
    pub judged: Exchange,
    /// If the GMS refused what it must not, and then did it after all, the second answer.
    pub later: Option<Exchange>,
}

/// Sends a GET. The answer is returned as it came, so that a finding about a stored group says
/// what was seen.
pub async fn ask(
    trial: &mut Trial<'_>,
    side: SideName,
    call: Call,
    must_succeed: bool,
) -> Result<Exchange, Halt> {
    let asked = Asked { must_succeed, ..Asked::new(trial, side, &call) };
    let first = trial.courier.ask(side, call.clone()).await?;
    let answer = vouch(trial, &asked, first).await?.judged;
    Doubt::of_answer(&answer).map_or(Ok(answer), |doubt| Err(doubt.into()))
}

/// Before a write that may be refused, sees to it that the state of its groups is known.
pub async fn prepare(trial: &mut Trial<'_>, asked: &Asked<'_>) -> Result<(), Halt> {
    if asked.call.phase != Phase::Test || asked.must_succeed || !is_write(asked.call) {
        return Ok(());
    }
    for index in concerned(trial, asked) {
        let (reading, group) = (state_of(&trial.groups[index]), &trial.groups[index]);
        if group.made && known_state(trial, &reading, usize::MAX).is_none() {
            Box::pin(ask(trial, asked.side, reading, false)).await?;
        }
    }
    Ok(())
}

pub async fn vouch(
    trial: &mut Trial<'_>,
    asked: &Asked<'_>,
    first: Exchange,
) -> Result<Vouched, Halt> {
    match trial.courier.as_it_came(&first).may_be_blanket() {
        true => Box::pin(vouch_for_refusal(trial, asked, first)).await,
        false => Ok(Vouched { judged: first, later: None }),
    }
}

async fn vouch_for_refusal(
    trial: &mut Trial<'_>,
    asked: &Asked<'_>,
    mut refused: Exchange,
) -> Result<Vouched, Halt> {
    let stands = |judged| Ok(Vouched { judged, later: None });
    // A GMS that has waited out its partners in vain would only do so again. No pass rests on this.
    let patience = trial.context.side(asked.side).profile.gms.peer_timeout.0 / 10 * 9;
    let is_wanted = asked.must_succeed || asked.call.phase != Phase::Test;
    if is_wanted
        && refused.procedure == Procedure::Formation
        && Duration::from_micros(refused.duration_us) >= patience
    {
        return stands(refused);
    }
    for round in 1..=MOST_CHANGES {
        // No front end calls a partner.
        if !refused.may_be_blanket() || trial.mailbox.count() > asked.received_before {
            return stands(refused);
        }
        let Some(witness) = hear_witnesses(trial, asked, &refused).await? else {
            return stands(refused);
        };
        if !is_write(asked.call) || had_no_effect(trial, asked, &refused, &witness).await? {
            let again = trial.courier.send(asked.side, asked.call.clone()).await?;
            // The GMS may have stumbled over what the first has left. The case must meet that too.
            if again.status() == Some(500) && round < MOST_CHANGES {
                trial.courier.set_aside(&again);
                continue;
            } else if again.status() == Some(500) && !asked.must_succeed {
                return stands(again);
            } else if (again.status(), again.server()) != (refused.status(), refused.server()) {
                // Unless an outage has been seen, the GMS itself may refuse at times.
                let is_own = again.answerer() == Answerer::Gms && !again.may_be_blanket();
                if asked.must_succeed && is_own && !has_had_outage(trial, asked) {
                    trial.record.note_fickle(refused.number);
                    return Ok(Vouched { judged: refused, later: Some(again) });
                }
                refused = again;
                continue;
            }
            trial.courier.set_aside(&again);
        }
        ensure_own(trial, asked, &refused, &witness).await?;
        return stands(refused);
    }
    Err(Doubt::about(&refused, Condition::OwnAnswer, Reason::Wavering).passing().into())
}

/// Requests that were under way together cannot be sent again, since the state has moved on. So
/// after an outage, their refusals must come again in a second try.
pub async fn vouch_in_race(
    trial: &mut Trial<'_>,
    asked: &Asked<'_>,
    answer: &Exchange,
) -> Result<(), Halt> {
    if !trial.courier.as_it_came(answer).may_be_blanket() {
        return Ok(());
    }
    let Some(witness) = Box::pin(hear_witnesses(trial, asked, answer)).await? else {
        return Ok(());
    };
    if has_had_outage(trial, asked) {
        let doubt = Doubt::about(answer, Condition::OwnAnswer, Reason::Unrepeatable);
        trial.record.suspect(Suspicion::Unrepeated, doubt);
    }
    Box::pin(ensure_own(trial, asked, answer, &witness)).await
}

/// What else may be behind the refusal of a request under test: another server, or a bad token.
async fn ensure_own(
    trial: &mut Trial<'_>,
    asked: &Asked<'_>,
    refused: &Exchange,
    witness: &Exchange,
) -> Result<(), Halt> {
    if asked.call.phase != Phase::Test {
        return Ok(());
    }
    let profile = &trial.context.side(asked.side).profile;
    let doubt = |reason| Doubt::about(refused, Condition::OwnAnswer, reason);
    if profile.gms.peers.is_some() && refused.is_from_server() && !witness.is_from_server() {
        trial.record.suspect(Suspicion::OtherWay, doubt(Reason::OtherWay));
    } else if refused.is_from_other_server_than(witness) {
        return Err(doubt(Reason::OtherServer).into());
    } else if refused.has_page() && refused.status() == Some(403) {
        let absent = witness::absent_document(Sender::Owner, &profile.users.owner);
        let own = trial.courier.send_plainly(asked.side, absent).await?;
        if own.status() == Some(404) && !own.has_page() {
            return Err(doubt(Reason::OtherPage).into());
        }
    }
    match refused.role == witness.role {
        true => Ok(()),
        false => tokens::ensure_good_over_http(trial, asked.side, asked.call, refused).await,
    }
}

pub fn witnesses(trial: &Trial<'_>, side: SideName, call: &Call, by_server: bool) -> Vec<Witness> {
    let gms = trial.context.side(side);
    let target = Target::parse(&call.uri);
    let addressed = target.and_then(|target| trial.groups.at(&target.document, side));
    let is_there = |index: &usize| {
        let group = &trial.groups[*index];
        group.made && group.side == side && group.kind != GroupKind::Partner
    };
    let others = (0..trial.groups.len()).filter(|index| Some(*index) != addressed);
    let mut chosen = witness::choose(
        addressed.filter(is_there).map(|index| &trial.groups[index]),
        others.filter(is_there).map(|index| &trial.groups[index]),
        by_server,
        (&gms.profile, &gms.client.learnt.facts()),
    );
    chosen.retain(|one| {
        (&one.call.uri, one.call.sender) != (&call.uri, call.sender) || is_write(call)
    });
    chosen
}

/// Returns the first witness that succeeds, and waits for that a little. A set-up decides no
/// verdict, so it may go without one.
async fn hear_witnesses(
    trial: &mut Trial<'_>,
    asked: &Asked<'_>,
    refused: &Exchange,
) -> Result<Option<Exchange>, Halt> {
    let learnt = &trial.context.side(asked.side).client.learnt;
    let witnesses = witnesses(trial, asked.side, asked.call, refused.is_from_server());
    let is_sure = witnesses.iter().any(|witness| witness.shows != Shows::AddressedGroup);
    let mut pauses = PAUSES_MS.into_iter();
    loop {
        let (mut is_group_lost, mut all_alike) = (false, true);
        for Witness { call, shows } in &witnesses {
            let answer = trial.courier.send_plainly(asked.side, call.clone()).await?;
            if witness::has_held(&answer) {
                learnt.facts().is_outage_long = false;
                if is_group_lost && *shows == Shows::Capabilities {
                    let doubt = Doubt::new(Condition::Premise, Reason::Vanished);
                    trial.record.suspect(Suspicion::Vanished, doubt.at(refused.number));
                }
                return Ok(Some(answer));
            }
            is_group_lost |= *shows == Shows::OtherGroup;
            all_alike &= answer.may_be_blanket();
        }
        let reason = match is_sure {
            true => Reason::Outage,
            false if refused.phase == Phase::SetUp => return Ok(None),
            false => Reason::NoWitness,
        };
        let pause = {
            let mut facts = learnt.facts();
            facts.had_outage |= is_sure && all_alike;
            let pause = pauses.next().filter(|_| is_sure && !facts.is_outage_long);
            facts.is_outage_long |= is_sure && pause.is_none();
            pause
        };
        match pause {
            Some(pause) => tokio::time::sleep(Duration::from_millis(pause)).await,
            None => {
                return Err(Doubt::about(refused, Condition::OwnAnswer, reason).passing().into());
            }
        }
    }
}

/// Whether the groups that a refused write is about are seen to be as they were.
async fn had_no_effect(
    trial: &mut Trial<'_>,
    asked: &Asked<'_>,
    refused: &Exchange,
    witness: &Exchange,
) -> Result<bool, Halt> {
    let read = async |trial: &mut Trial<'_>, reading: Call| {
        let is_at_hand =
            witness.relative_uri() == Some(&reading.uri) && witness.role == reading.sender.role();
        let now = match is_at_hand {
            true => witness.clone(),
            false => trial.courier.send_plainly(asked.side, reading).await?,
        };
        Doubt::of_answer(&now).map_or(Ok(now), |doubt| Err(Halt::from(doubt)))
    };
    // A reading by an ID that is not the GMS's own would go to a partner.
    let is_unknown = |to: &Target| {
        to.document.tree() == Tree::Users && trial.groups.at(&to.document, asked.side).is_none()
    };
    if let Some(target) = Target::parse(&asked.call.uri).filter(is_unknown) {
        let reading = witness::reading(Sender::Owner, target.document.uri());
        return Ok(!read(trial, reading).await?.succeeded());
    }
    for index in concerned(trial, asked) {
        let group = &trial.groups[index];
        let (reading, id) = (state_of(group), group.id.clone());
        let is_as_before = match known_state(trial, &reading, refused.number).map(content) {
            Some(before) if group.made => before == content(&read(trial, reading).await?),
            None if group.made => false,
            _ if asked.call.method == Method::DELETE => true,
            _ => Reading::of(&read(trial, reading).await?, &id) != Reading::TheGroup,
        };
        if !is_as_before {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The group at a request's URI and, for a formation, the GMS's own constituents.
fn concerned(trial: &Trial<'_>, asked: &Asked<'_>) -> Vec<usize> {
    let target = Target::parse(&asked.call.uri);
    let addressed = target.and_then(|target| trial.groups.at(&target.document, asked.side));
    let is_own = |index: &usize| {
        let group = &trial.groups[*index];
        asked.call.procedure == Procedure::Formation && group.made && group.side == asked.side
    };
    addressed.into_iter().chain(asked.constituents.iter().copied().filter(is_own)).collect()
}

fn state_of(group: &Group) -> Call {
    let document = group.readable();
    witness::reading(group.keeper_in(document.tree()), document.uri())
}

/// The last such reading before the exchange of this number, unless a step has written since.
fn known_state<'t>(trial: &'t Trial<'_>, reading: &Call, before: usize) -> Option<&'t Exchange> {
    let document = Target::parse(&reading.uri)?.document;
    let is_such = |sent: &&Exchange| {
        sent.request.method == "GET"
            && sent.role == reading.sender.role()
            && matches!(sent.phase, Phase::SetUp | Phase::Observation | Phase::Vouching)
            && matches!(sent.status(), Some(200 | 403 | 404))
            && sent.target().is_some_and(|to| to.node.is_none() && to.document == document)
    };
    let earlier = trial.courier.exchanges.iter().rev().skip_while(|sent| sent.number >= before);
    let written = trial.premises.last_write;
    earlier.take_while(|sent| Some(sent.number) > written).find(is_such)
}

fn content(reading: &Exchange) -> Option<Vec<String>> {
    let shown = reading.response.as_ref().filter(|_| reading.succeeded())?;
    Some(stock::content_of(&shown.message.body))
}

fn is_write(call: &Call) -> bool {
    !call.method.is_safe()
        && !matches!(call.procedure, Procedure::ExcludingMembers | Procedure::RegroupCheck)
}

fn has_had_outage(trial: &Trial<'_>, asked: &Asked<'_>) -> bool {
    trial.context.side(asked.side).client.learnt.facts().had_outage
}
