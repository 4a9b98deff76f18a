//! Looks at what became of a request before any check does: whose answer it is, and whether the
//! partners had their turn.

use std::time::Duration;

use super::reading::read_if_there;
use super::{body, sending};
use crate::catalogue::{GroupKind, RequestStep, SideName, StatusPattern, Test};
use crate::checks::partners::addressed_to;
use crate::engine::reason::Reason;
use crate::engine::standing::{
    Doubt, Halt, PartnerRound, Request, Suspicion, refuses_kind_as_such,
};
use crate::engine::trial::{Performed, Trial};
use crate::learnt::Route;
use crate::partner::Received;
use crate::partner::sip::StandIn;
use crate::protocol::identity;
use crate::protocol::partner_request::Kind;
use crate::protocol::procedure::Procedure;
use crate::protocol::xcap::DocumentSelector;
use crate::results::{Answerer, Exchange, Phase, Sign};

/// Requests to partners may trail behind the answer to the client by this much, plus three of the
/// GMS's own answering times. A GMS that sends them late is then not blamed for sending none.
const TRAILING: Duration = Duration::from_millis(100);

/// Enters a request in the record. An answer that may not be the GMS's own ends the case.
pub async fn review(trial: &mut Trial<'_>, sent: &Performed) -> Result<(), Halt> {
    let (exchange, home) = (&sent.exchanges[0], trial.context.home());
    let foreign = foreign_groups(trial, &sent.step, exchange);
    let routes: Vec<_> = foreign
        .iter()
        .map(|index| Route::Http(trial.groups[*index].partner.unwrap_or(0)))
        .collect();
    let groups: Vec<_> = foreign
        .iter()
        .map(|index| (*index, identity::canonical(&trial.groups[*index].id)))
        .collect();
    let nothing_yet = PartnerRound {
        exchange,
        received: &[],
        groups: &groups,
        due: match exchange.procedure {
            Procedure::Formation => Some(Kind::Notification),
            Procedure::TearDown => Some(Kind::Delete),
            _ => None,
        },
        peer_timeout: home.profile.gms.peer_timeout.0,
        baseline_us: home.client.learnt.facts().quickest_own_answer_us.unwrap_or(0),
    };
    if exchange.succeeded() && !groups.is_empty() {
        let all_came = |received: &[Received]| PartnerRound { received, ..nothing_yet }.all_came();
        let waiting = trial.mailbox.until(sent.received_before, all_came);
        let _ = tokio::time::timeout(TRAILING + 3 * home.client.pace(), waiting).await;
    }
    let received = trial.received(sent.received_before);
    let round = PartnerRound { received: &received, ..nothing_yet };
    // The GMS may stop after the first failure, so one script of a `partner` step is enough.
    let is_used = |(id, kind): &(String, Kind)| {
        addressed_to(&received, id, *kind).iter().any(|came| came.scripted)
    };
    trial.unused_scripts.retain(|scripts| !scripts.iter().any(is_used));
    trial.deadline = Some((round.deadline_us(), round.lateness()));
    // Two GMSs may still route straight to each other. What the relay has missed then proves nothing.
    let is_unrelayed = trial.context.case().interop && !routes.is_empty() && received.is_empty();
    if is_unrelayed && !exchange.status().is_some_and(refuses_kind_as_such) {
        trial.record.need_routes(routes.clone());
    }
    if round.has_hung() {
        let known = home.client.learnt.facts().routes.clone();
        let unknown: Vec<_> =
            routes.iter().filter(|route| !known.contains(route)).copied().collect();
        if !unknown.is_empty() {
            trial.has_hung = true;
            trial.record.need_routes(unknown);
        }
    }

    for relayed in received.iter().filter(|came| came.relayed).map(|came| &came.exchange) {
        let is_over = relayed.response.is_some() || relayed.failure.is_some();
        if let Some(doubt) = Doubt::of_answer(relayed).filter(|_| is_over) {
            let reason = Reason::UnsureBehindRelay(relayed.clone().into()).into();
            return Err(Doubt { reason, ..doubt }.into());
        }
    }
    for exchange in sent.exchanges.iter().filter(|copy| !is_asked_for(copy, &sent.step)) {
        match Doubt::of_answer(exchange) {
            Some(doubt) if round.partner_failed() => {
                trial.record.suspect(Suspicion::Provoked(exchange.status()), doubt)
            }
            Some(doubt) if !was_acted_on(trial, exchange, sent.step.side).await => {
                return Err(doubt.into());
            }
            _ => {}
        }
    }
    if round.has_given_up() {
        return Err(round.lateness().into());
    }
    let excuse = round.excuse().filter(|_| !groups.is_empty());
    let stand_in = sending::stand_in_of(trial, &sent.step);
    if stand_in == Some(StandIn::Placeholder) && exchange.succeeded() {
        trial.context.side(sent.step.side).client.learnt.facts().takes_placeholders = true;
    }
    let is_tested = exchange.phase == Phase::Test;
    trial.record.add_request(Request {
        is_tested,
        excuse,
        routes,
        stand_in,
        called_partners: !received.is_empty(),
        ..Request::of(exchange)
    });
    Ok(())
}

/// What happened at this time was too early only if the GMS still had to wait for its partners then.
pub fn ensure_in_time(trial: &Trial<'_>, happened_us: u64) -> Result<(), Halt> {
    match &trial.deadline {
        Some((deadline_us, doubt)) if happened_us >= *deadline_us => Err(doubt.clone().into()),
        _ => Ok(()),
    }
}

/// A front end that redirects a request does not pass it on. So if the group is there after all, the
/// redirect is the GMS's own.
async fn was_acted_on(trial: &mut Trial<'_>, exchange: &Exchange, side: SideName) -> bool {
    let is_redirected_creation = exchange.procedure == Procedure::Creation
        && exchange.answerer() == Answerer::MaybeGateway(Sign::Redirect);
    let index = exchange.target().and_then(|target| trial.groups.at(&target.document, side));
    let Some(index) =
        index.filter(|index| is_redirected_creation && trial.groups[*index].id_is_random)
    else {
        return false;
    };
    matches!(read_if_there(trial, index, &trial.groups[index].readable()).await, Ok(Some(_)))
}

/// The partners' groups that the GMS has to call their owners about.
fn foreign_groups(trial: &Trial<'_>, step: &RequestStep, exchange: &Exchange) -> Vec<usize> {
    let (groups, document) = (&trial.groups, exchange.target().map(|target| target.document));
    let mut involved = match (exchange.procedure, &document) {
        _ if step.side != SideName::Home => Vec::new(),
        (Procedure::Formation, _) => body::constituents_in(trial, step.body.as_deref()),
        (Procedure::TearDown, Some(document)) => {
            let temporary = groups.at(document, step.side);
            temporary.and_then(|index| groups[index].constituents.clone()).unwrap_or_default()
        }
        (_, Some(DocumentSelector::ByGroupId(id))) => {
            groups.iter().position(|group| identity::same(&group.id, id)).into_iter().collect()
        }
        _ => Vec::new(),
    };
    involved.retain(|index| {
        groups[*index].kind == GroupKind::Partner || groups[*index].side == SideName::Other
    });
    involved
}

/// Whether a check names this very status. A site may test its own gateway that way.
fn is_asked_for(exchange: &Exchange, step: &RequestStep) -> bool {
    let Some(status) = exchange.status().map(StatusPattern::Code) else { return false };
    step.expect
        .iter()
        .any(|check| matches!(&check.test, Test::Status(wanted) if wanted.contains(&status)))
}
