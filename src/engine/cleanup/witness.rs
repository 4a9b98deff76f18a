//! Finds out whether requests come to the GMS just now.
//!
//! A front end that has lost its route answers 404 to everything, and a firewall 403. Only a request
//! that must succeed tells such an answer from the GMS's own.

use http::Method;

use super::left::Attempt;
use super::reading::is_page;
use crate::client::{Call, Client, Sent};
use crate::engine::witness::{CAPABILITIES, place_of};
use crate::guarded::Guarded;
use crate::profile::{Profile, Sender};
use crate::results::{Answerer, Failure, Phase};

const MOST_POOLED: usize = 3;
/// After so many searches in vain, the GMS is taken to have no lasting document.
const MOST_SEARCHES: usize = 3;

/// What a request that must succeed has shown.
#[derive(Debug)]
pub enum Testimony {
    Reached,
    NotReached(Attempt),
    /// No request is known that must succeed on this GMS.
    NoWitness,
}

#[derive(Debug, Default)]
pub struct Witness(Guarded<State>);

#[derive(Debug, Default)]
struct State {
    /// A document that the owner has read, and that no case removes.
    lasting: Option<String>,
    searches: usize,
}

impl Witness {
    /// Reads a lasting document as the owner. If the GMS has none, it reads `spare`: the URI of a
    /// group that is still there. `pattern` gives the case and the phase.
    pub async fn ask(
        &self,
        (profile, client): (&Profile, &Client),
        spare: Option<&str>,
        pattern: (&str, Phase),
        sent: &mut Vec<Sent>,
    ) -> Testimony {
        // The start of the run has looked for the capabilities, before any outage.
        if client.learnt.facts().serves_capabilities {
            self.0.lock().lasting = Some(CAPABILITIES.into());
        }
        if self.0.lock().lasting.is_none() {
            for uri in self.candidates(profile) {
                match read(client, &uri, pattern, sent).await {
                    Ok(()) => {
                        self.0.lock().lasting = Some(uri);
                        return Testimony::Reached;
                    }
                    Err(attempt) if is_final(&attempt) => self.0.lock().searches = MOST_SEARCHES,
                    Err(_) => {}
                }
            }
        }
        let lasting = self.0.lock().lasting.clone();
        let Some(uri) = lasting.as_deref().or(spare) else { return Testimony::NoWitness };
        let reading = read(client, uri, pattern, sent).await;
        reading.map_or_else(Testimony::NotReached, |()| Testimony::Reached)
    }

    /// Lets the next call search again, for an outage may have ended.
    pub fn search_again(&self) {
        self.0.lock().searches = 0;
    }

    fn candidates(&self, profile: &Profile) -> Vec<String> {
        let mut state = self.0.lock();
        state.searches += 1;
        if state.searches > MOST_SEARCHES {
            return Vec::new();
        }
        let pooled = profile.gms.pool.iter().take(MOST_POOLED);
        let pooled = pooled.map(|group| place_of(group, profile).uri());
        [CAPABILITIES.to_owned()].into_iter().chain(pooled).collect()
    }
}

async fn read(
    client: &Client,
    uri: &str,
    (case, phase): (&str, Phase),
    sent: &mut Vec<Sent>,
) -> Result<(), Attempt> {
    let call = Call::new(Sender::Owner, Method::GET, uri).uncached();
    let call = Call { phase, case: case.to_owned(), label: Some("probe of the way"), ..call };
    let answer = client.send(&call).await?;
    let reading = answer.exchange.clone();
    sent.push(answer);
    match reading.succeeded() && !is_page(&reading) {
        true => Ok(()),
        false => Err(Attempt::Witness(reading.into())),
    }
}

/// Whether asking again would only cost time.
fn is_final(attempt: &Attempt) -> bool {
    let Attempt::Witness(reading) = attempt else { return false };
    reading.failure == Some(Failure::TimedOut)
        || reading.answerer() == Answerer::Gms && !matches!(reading.status(), Some(403 | 404))
}
