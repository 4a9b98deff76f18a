//! Sends the HTTP requests of one case, and keeps their exchanges.

use std::sync::Arc;

use futures_util::future::join_all;

use super::context::Context;
use super::detours::{Detours, dialect};
use super::reason::Reason;
use super::standing::{Doubt, Halt};
use crate::catalogue::SideName;
use crate::client::{Call, SendError, Sent};
use crate::forms::Mix;
use crate::protocol::procedure::Procedure;
use crate::results::{Answerer, Condition, Exchange, Phase};

pub struct Courier<'a> {
    context: Context<'a>,
    pub mix: Arc<Mix>,
    pub detours: Detours,
    /// Until the case ends, these have even numbers, and the requests to partners odd ones.
    pub exchanges: Vec<Exchange>,
}

impl<'a> Courier<'a> {
    pub fn new(context: Context<'a>, mix: Arc<Mix>) -> Self {
        let detours = Detours::of(context.case(), &context.home().client.learnt.facts());
        Self { context, mix, detours, exchanges: Vec::new() }
    }

    /// Sends the requests so that they are under way together. Each begins `apart` after the one
    /// before it. The answers are read in the GMS's dialect. The caller has to ask whose they are.
    pub async fn send_together(
        &mut self,
        mut calls: Vec<(SideName, Call)>,
        apart: std::time::Duration,
    ) -> Result<Vec<Exchange>, Halt> {
        let mut exchanges = self.deliver(&mut calls, apart).await?;
        for ((side, call), exchange) in calls.iter().zip(&mut exchanges) {
            let cleaner = &self.context.side(*side).cleaner;
            Box::pin(dialect::translate(exchange, call, &self.detours, cleaner)).await;
        }
        Ok(exchanges)
    }

    async fn deliver(
        &mut self,
        calls: &mut [(SideName, Call)],
        apart: std::time::Duration,
    ) -> Result<Vec<Exchange>, Halt> {
        let context = self.context;
        context.ensure_running()?;
        for (_, call) in &mut *calls {
            (call.case, call.mix) = (context.planned.id.clone(), Some(self.mix.clone()));
        }
        let sending = (0..).zip(&*calls).map(|(place, (side, call))| async move {
            if !(apart * place).is_zero() {
                tokio::time::sleep(apart * place).await;
            }
            context.side(*side).client.send(call).await
        });
        let sent = join_all(sending.collect::<Vec<_>>()).await;
        // All are kept before any can end the case, so that clean-up knows of them.
        let kept = calls.iter().zip(sent).map(|((side, _), sent)| Ok(self.keep(*side, sent?)));
        let kept: Vec<Result<_, SendError>> = kept.collect();
        let mut exchanges = Vec::new();
        for ((side, call), exchange) in calls.iter().zip(kept) {
            let exchange = exchange.map_err(not_sent)?;
            ensure_admitted(context, *side, call, &exchange).await?;
            exchanges.push(exchange);
        }
        Ok(exchanges)
    }

    pub async fn send(&mut self, side: SideName, call: Call) -> Result<Exchange, Halt> {
        Ok(self.send_together(vec![(side, call)], Default::default()).await?.remove(0))
    }

    /// Sends a request that no partner has a part in, and that the GMS itself must answer. The
    /// answer is returned as it came, so that a finding about a stored group says what was seen.
    pub async fn ask(&mut self, side: SideName, call: Call) -> Result<Exchange, Halt> {
        let exchange = self.deliver(&mut [(side, call)], Default::default()).await?.remove(0);
        Doubt::of_answer(&exchange).map_or(Ok(exchange), |doubt| Err(doubt.into()))
    }

    /// Sends a request of the engine's own, in the plain form. The answer is returned as it came.
    pub async fn send_plainly(&mut self, side: SideName, call: Call) -> Result<Exchange, Halt> {
        let mix = std::mem::take(&mut self.mix);
        let sent = self.deliver(&mut [(side, call)], Default::default()).await;
        self.mix = mix;
        Ok(sent?.remove(0))
    }

    /// An exchange as it is kept, whatever the GMS's dialect has made of it.
    pub fn as_it_came(&self, exchange: &Exchange) -> &Exchange {
        &self.exchanges[exchange.number / 2]
    }

    pub fn last_copy_of(&self, sent: &Exchange) -> Option<Exchange> {
        let is_copy = |one: &&Exchange| {
            (&one.request.method, one.target()) == (&sent.request.method, sent.target())
        };
        self.exchanges.iter().rfind(is_copy).cloned()
    }

    /// Says that a request only repeated the one that is judged.
    pub fn set_aside(&mut self, repeated: &Exchange) {
        self.exchanges[repeated.number / 2].phase = Phase::Vouching;
    }

    /// Keeps all tries of a request, and returns the one that counts.
    pub fn keep(&mut self, side: SideName, sent: Sent) -> Exchange {
        let earlier = sent.expired.map(|expired| *expired).into_iter().chain(sent.earlier);
        for mut exchange in earlier.chain([sent.exchange]) {
            let is_plain = exchange.phase == Phase::SetUp
                && matches!(exchange.procedure, Procedure::Creation | Procedure::Reading);
            if is_plain && exchange.answerer() != Answerer::Gms && exchange.status() >= Some(500) {
                self.context.side(side).client.learnt.facts().gateway_errs = true;
            }
            if exchange.succeeded() {
                self.context.side(side).client.learnt.facts().served.insert(exchange.procedure);
            }
            exchange.number = 2 * self.exchanges.len();
            self.exchanges.push(exchange);
        }
        self.exchanges[self.exchanges.len() - 1].clone()
    }
}

fn not_sent(error: SendError) -> Halt {
    match error {
        SendError::HeldBack(_) => Doubt::new(Condition::OwnAnswer, error.into()).passing().into(),
        SendError::GivenUp(cause) => Reason::Stopped(cause).into(),
        _ => Reason::Send(error).into(),
    }
}

/// Ends the case if the GMS has gone, or does not know the sender.
async fn ensure_admitted(
    context: Context<'_>,
    side: SideName,
    call: &Call,
    exchange: &Exchange,
) -> Result<(), Reason> {
    if exchange.answerer().may_be_down() {
        context.ensure_running()?;
    }
    let client = &context.side(side).client;
    let has_own_token =
        call.headers.iter().all(|(name, _)| !name.eq_ignore_ascii_case("authorization"));
    if exchange.status() == Some(401) && has_own_token && client.rejects_token_of(call.sender).await
    {
        return Err(Reason::TokenRejected { gms: client.party.clone(), user: call.sender });
    }
    Ok(())
}
