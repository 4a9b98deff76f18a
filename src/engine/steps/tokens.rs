//! Finds out whether a user's token was good. A GMS rightly refuses anything with a bad one, and
//! need not say so with 401.

use std::time::SystemTime;

use crate::catalogue::SideName;
use crate::client::{Call, expiry_of};
use crate::engine::reason::Reason;
use crate::engine::standing::{Doubt, Halt};
use crate::engine::trial::Trial;
use crate::engine::witness;
use crate::profile::{Sender, TokenSource, fresh_token};
use crate::results::{Condition, Exchange};

const UNAUTHORIZED: u16 = 401;

/// For a request that got 403 or 404. A case that gives its own `Authorization` is about that.
pub async fn ensure_good_over_http(
    trial: &mut Trial<'_>,
    side: SideName,
    call: &Call,
    refused: &Exchange,
) -> Result<(), Halt> {
    let is_stated = call.headers.iter().any(|(name, _)| name.eq_ignore_ascii_case("authorization"));
    let field = refused.request.message.header("authorization").filter(|_| !is_stated);
    let Some(token) = field.and_then(|field| field.split_whitespace().last()) else {
        return Ok(());
    };
    match objection_to(trial, side, call.sender, token, true).await? {
        Some(doubt) => Err(doubt.at(refused.number).into()),
        None => Ok(()),
    }
}

/// At the end of a case, drops what it has made of each SUBSCRIBE with a bad token.
pub async fn ensure_good_over_sip(trial: &mut Trial<'_>) -> Result<(), Halt> {
    for (exchange, user, token) in std::mem::take(&mut trial.subscriptions.tokens) {
        let halt = match objection_to(trial, SideName::Home, user, &token, false).await {
            Ok(None) => continue,
            Ok(Some(doubt)) => doubt.at(exchange).into(),
            Err(halt) => halt,
        };
        trial.record.drop_since(exchange);
        return Err(halt);
    }
    Ok(())
}

/// A token is good if the GMS tells it from a forged one. `has_passed_401` says that it has got
/// another status than 401 over HTTP.
async fn objection_to(
    trial: &mut Trial<'_>,
    side: SideName,
    sender: Sender,
    token: &str,
    has_passed_401: bool,
) -> Result<Option<Doubt>, Halt> {
    let gms = trial.context.side(side);
    let Some(user) = sender.user(&gms.profile) else { return Ok(None) };
    let doubt = |reason| Doubt::new(Condition::Premise, reason);
    let expiry = expiry_of(token);
    if expiry.is_some_and(|expiry| expiry <= SystemTime::now()) {
        return Ok(Some(doubt(Reason::TokenExpired(sender)).passing()));
    }
    let own_tree = witness::absent_document(sender, user);
    let known = gms.client.learnt.facts().status_for_bad_token;
    let of_forged = match known {
        Some(status) => status,
        None => status_of(trial, side, forged(&own_tree)).await?,
    };
    // An outage may have given another status than 401, so that must come twice.
    let is_steady = async |trial: &mut Trial<'_>| match known.is_some() || of_forged == UNAUTHORIZED
    {
        true => Ok::<_, Halt>(true),
        false => Ok(status_of(trial, side, forged(&own_tree)).await? == of_forged),
    };
    let tells_apart = of_forged == UNAUTHORIZED && has_passed_401
        || status_of(trial, side, own_tree.clone()).await? != of_forged && is_steady(trial).await?;
    if tells_apart {
        gms.client.learnt.facts().status_for_bad_token = Some(of_forged);
        // If the reading went with a new token, it says nothing of the old one.
        let now = gms.client.token_of(sender).await.map_err(Reason::from)?;
        let is_open = now.as_deref() != Some(token) && expiry.is_none() && !has_passed_401;
        return Ok(is_open.then(|| doubt(Reason::TokenExpired(sender)).passing()));
    }
    // A GMS may keep a user out of their own tree, and some answer all tokens alike there.
    let is_fresh = matches!(user.token.0, TokenSource::Jwt(_) | TokenSource::Oauth(_));
    let owners_tree = witness::absent_document(Sender::Owner, &gms.profile.users.owner);
    let is_good = is_fresh && expiry.is_some()
        || status_of(trial, side, witness::capabilities(sender)).await? == 200
            && status_of(trial, side, forged(&witness::capabilities(sender))).await? == of_forged
        || status_of(trial, side, owners_tree).await? == of_forged
            && !gms.client.learnt.facts().had_outage;
    Ok((!is_good).then(|| doubt(Reason::TokenUnproven(sender, of_forged)).passing()))
}

fn forged(call: &Call) -> Call {
    let mut forged = Call { sender: Sender::Nobody, label: Some("forged token"), ..call.clone() };
    forged.headers.push(("authorization".into(), format!("Bearer {}", fresh_token())));
    forged
}

async fn status_of(trial: &mut Trial<'_>, side: SideName, call: Call) -> Result<u16, Halt> {
    let answer = trial.courier.send_plainly(side, call).await?;
    Doubt::of_answer(&answer).map_or(Ok(answer.status().unwrap_or_default()), |it| Err(it.into()))
}
