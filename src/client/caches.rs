//! Notices a cache that serves stored answers although each read says `no-cache`.
//!
//! Such a cache is passed with a query that no request had before. That is not done without need,
//! since the specification's URIs have none, and some servers refuse one.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use super::call::Call;
use super::cookies::Party;
use crate::guarded::Guarded;
use crate::learnt::Learnt;
use crate::profile::fresh_token;
use crate::results::{Exchange, Message, Response};

/// No cache keeps an answer for less than a second.
const SHORTEST_LIFE_US: u64 = 900_000;

/// By URI, and then by party and form: a cache may or may not keep those apart.
type LastReads = HashMap<String, HashMap<(Party, Vec<&'static str>), LastRead>>;

#[derive(Debug, Default)]
pub struct Caches {
    last_reads: Guarded<LastReads>,
    /// Locked while one read finds out whether the GMS ignores a query.
    pub trying_query: tokio::sync::Mutex<()>,
}

#[derive(Debug)]
struct LastRead {
    digest: u64,
    /// Until when any cache would keep the answer. One may keep only what was found.
    kept_until_us: Option<u64>,
}

/// A URI that means the same as this one, and that no cache has seen.
pub fn unseen(uri: &str) -> String {
    match uri.contains('?') {
        // The query of an XCAP URI binds prefixes (RFC 4825 6.4), so this binds one more.
        true => format!("{uri}xmlns(uncached=urn:uncached:{})", fresh_token()),
        false if uri.contains("/~~/") => unseen(&format!("{uri}?")),
        false => format!("{uri}?uncached={}", fresh_token()),
    }
}

/// Whether a response says that it was stored (RFC 9111 5.1, RFC 9211 2.1, and common fields).
pub fn is_stored(response: &Message) -> bool {
    response.headers.iter().any(|(name, value)| {
        let (name, value) = (name.to_ascii_lowercase(), value.to_ascii_lowercase());
        match name.as_str() {
            "age" => value.trim().parse::<u64>().is_ok_and(|age| age > 0),
            "cache-status" | "cf-cache-status" | "x-cache" | "x-cache-status" | "x-proxy-cache" => {
                let mut words = value.split(|letter: char| !letter.is_ascii_alphanumeric());
                words.any(|word| word == "hit") || ["stale", "updating"].contains(&value.trim())
            }
            _ => false,
        }
    })
}

/// Equal for answers that show the same state. The text of an error may name its URI.
pub fn digest(response: &Response) -> u64 {
    let mut hasher = DefaultHasher::new();
    let content = (response.message.header("etag"), response.message.body.as_str());
    (response.status, (response.status == 200).then_some(content)).hash(&mut hasher);
    hasher.finish()
}

impl Caches {
    /// A cache may drop what it has for this URI (RFC 9111 4.4), and still keep all else.
    pub fn note_write(&self, call: &Call) {
        let mut last_reads = self.last_reads.lock();
        let reads = last_reads.get_mut(&call.uri).into_iter().flat_map(HashMap::values_mut);
        reads.for_each(|read| read.kept_until_us = None);
    }

    /// Notes a read, and returns whether its answer may have been stored: it says so, or it is the
    /// same as an earlier one. An answer that changes at once shows that nothing is stored.
    pub fn may_be_stored(&self, call: &Call, read: &Exchange, learnt: &Learnt) -> bool {
        let Some(response) = &read.response else { return false };
        let mut last_reads = self.last_reads.lock();
        let has_cache = learnt.facts().has_cache;
        // Another case may have found the cache while this read was under way.
        if is_stored(&response.message) || has_cache == Some(true) {
            return true;
        } else if has_cache.is_some() || !matches!(response.status, 200 | 404 | 410) {
            return false;
        }
        let (digest, party) = (digest(response), Party::of(call));
        let reads = last_reads.entry(call.uri.clone()).or_default();
        if reads.values().any(|last| last.digest == digest) {
            return true;
        }
        let kept_until_us = (response.status == 200).then_some(read.started_us + SHORTEST_LIFE_US);
        let forms = call.mix.iter().flat_map(|mix| mix.ids()).collect();
        let last = reads.insert((party, forms), LastRead { digest, kept_until_us });
        if last.is_some_and(|last| Some(read.ended_us()) < last.kept_until_us) {
            learnt.facts().has_cache.get_or_insert(false);
            last_reads.clear();
        }
        false
    }
}
