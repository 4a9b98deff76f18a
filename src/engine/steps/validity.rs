//! Checks each document that a case reads back after a write, whatever the case is about.

use crate::catalogue::{Premises, RequestStep, Test};
use crate::checks::{Mismatch, state};
use crate::engine::standing::Halt;
use crate::engine::trial::Trial;
use crate::protocol::procedure::Procedure;
use crate::results::{Exchange, Phase};

/// Notes a breach if the answer shows the group's document ill-formed or invalid. A valid one is not
/// noted, so that this alone lets no case pass.
pub fn check(trial: &mut Trial<'_>, index: usize, reading: &Exchange) -> Result<(), Halt> {
    let (rule, group) = (&Premises::get().stored_documents, &trial.groups[index]);
    let earlier =
        || trial.courier.exchanges.iter().filter(|exchange| exchange.number < reading.number);
    let Some(shown) = state::shown_document(reading) else { return Ok(()) };
    let is_due = trial.context.applies(Some(&rule.proves))
        && group.made
        && !trial.premises.has_doubtful_write
        && earlier().any(is_accepted_write)
        && trial.premises.validated.insert(shown.body.to_string());
    if !is_due {
        return Ok(());
    }
    let schemas = &trial.context.system.schemas;
    let flaw_of = |reading: &Exchange| -> Option<Mismatch> {
        state::invalidity(state::shown_document(reading)?, &rule.schema, schemas)
    };
    let Some(flaw) = flaw_of(reading) else { return Ok(()) };
    let was_invalid = |write: &Exchange| {
        let schema = match write.request.method.as_str() {
            "POST" => &rule.post_schema,
            "PUT" if !write.kind().selects_node() => &rule.schema,
            _ => return false,
        };
        state::invalidity(&write.request.message, schema, schemas).is_some()
    };
    // A flaw that the group had at first has been reported already, or is not due to a write.
    let is_excused = group.at_creation.values().any(|first| flaw_of(first).is_some())
        || earlier().filter(|exchange| is_accepted_write(exchange)).any(was_invalid);
    match is_excused {
        true => Ok(()),
        false => trial.note(Some(&rule.proves), group.side, Some(reading.number), Some(flaw)),
    }
}

/// Whether a request changed a part of a document, though its step did not count on that. A part
/// cannot be validated by itself, and the case may have sent an invalid one on purpose.
pub fn is_doubtful_write(step: &RequestStep, exchange: &Exchange) -> bool {
    is_accepted_write(exchange)
        && exchange.phase == Phase::Test
        && exchange.request.method != "POST"
        && exchange.kind().selects_node()
        && !demands_success(step)
}

pub fn demands_success(step: &RequestStep) -> bool {
    step.expect.iter().any(|check| match &check.test {
        Test::Status(patterns) => patterns.iter().all(|wanted| wanted.is_success()),
        _ => false,
    })
}

fn is_accepted_write(exchange: &Exchange) -> bool {
    exchange.succeeded()
        && matches!(exchange.request.method.as_str(), "PUT" | "POST" | "DELETE")
        && !matches!(exchange.procedure, Procedure::ExcludingMembers | Procedure::RegroupCheck)
}
