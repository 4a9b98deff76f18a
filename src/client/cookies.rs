//! Keeps the cookies of one way to a GMS (RFC 6265 5).
//!
//! A cookie may stand for whoever got it, so each party has its own. Only those that choose a
//! server behind a load balancer are shared: all parties must see the same groups. Since every
//! request goes to one XCAP root, a cookie's domain and path do not count.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use cookie::Cookie;
use time::OffsetDateTime;
use tokio::sync::OnceCell;

use super::call::Call;
use crate::guarded::Guarded;
use crate::learnt::Learnt;
use crate::profile::Sender;
use crate::results::Message;

/// What common load balancers call their cookies, in lower case.
const STICKY_NAMES: [&str; 16] = [
    "applicationgatewayaffinity",
    "applicationgatewayaffinitycors",
    "arraffinity",
    "arraffinitysamesite",
    "awsalb",
    "awsalbcors",
    "awsalbtg",
    "awsalbtgcors",
    "awselb",
    "awselbcors",
    "gclb",
    "ingresscookie",
    "route",
    "routeid",
    "serverid",
    "srv_id",
];

/// RFC 6265 6.1
const MOST_COOKIES: usize = 50;
const LONGEST_COOKIE: usize = 4096;

/// Who a request is from, as far as the GMS can tell.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Party {
    sender: Sender,
    as_administrator: bool,
    asserting: Option<String>,
    credentials: Vec<(String, String)>,
}

impl Party {
    pub fn of(call: &Call) -> Self {
        let credentials = call.credentials().cloned().collect();
        let Call { sender, as_administrator, .. } = *call;
        Self { sender, as_administrator, asserting: call.asserting.clone(), credentials }
    }
}

type Jar = BTreeMap<String, String>;

#[derive(Debug, Default)]
pub struct Cookies {
    sticky_names: Vec<String>,
    learnt: Arc<Learnt>,
    state: Guarded<State>,
    /// Set once it has been tried which cookies can be shared.
    pub sorted: OnceCell<()>,
}

#[derive(Debug, Default)]
struct State {
    shared: Jar,
    own: HashMap<Party, Jar>,
    introduced: HashMap<Party, Arc<OnceCell<()>>>,
}

/// The name and value of each cookie that a response sets. One that it removes has no value.
pub fn set_by(response: &Message) -> impl Iterator<Item = (String, Option<String>)> {
    let lines = response.headers_named("set-cookie");
    lines.filter(|line| line.len() <= LONGEST_COOKIE).filter_map(|line| {
        let cookie = Cookie::parse(line).ok()?;
        let is_over = match cookie.max_age() {
            Some(age) => !age.is_positive(),
            None => cookie.expires_datetime().is_some_and(|end| end <= OffsetDateTime::now_utc()),
        };
        Some((cookie.name().to_owned(), (!is_over).then(|| cookie.value().to_owned())))
    })
}

impl Cookies {
    /// `sticky_names` are shared, beside the well-known ones.
    pub fn new(sticky_names: Vec<String>, learnt: Arc<Learnt>) -> Self {
        Self { sticky_names, learnt, ..Self::default() }
    }

    fn is_sticky(&self, name: &str) -> bool {
        self.sticky_names.iter().any(|sticky| sticky == name)
            || STICKY_NAMES.contains(&name.to_ascii_lowercase().as_str())
            || name.starts_with("BIGipServer")
    }

    pub fn store(&self, party: &Party, response: &Message) {
        for (name, value) in set_by(response) {
            let state = &mut *self.state.lock();
            let jar = match self.is_sticky(&name) {
                true => &mut state.shared,
                false => state.own.entry(party.clone()).or_default(),
            };
            jar.remove(&name);
            jar.extend(value.filter(|_| jar.len() < MOST_COOKIES).map(|value| (name, value)));
            self.note_shared(&state.shared);
        }
    }

    /// Gives every party a cookie that is known to stand for nobody.
    pub fn share(&self, name: String, value: String) {
        let mut state = self.state.lock();
        state.own.values_mut().for_each(|jar| drop(jar.remove(&name)));
        state.shared.insert(name, value);
        self.note_shared(&state.shared);
    }

    fn note_shared(&self, shared: &Jar) {
        self.learnt.facts().shared_cookies.extend(shared.keys().cloned());
    }

    /// The names of the cookies that are not shared.
    pub fn own_names(&self) -> Vec<String> {
        self.state.lock().own.values().flat_map(Jar::keys).cloned().collect()
    }

    /// Set once a party has fetched its own cookies.
    pub fn introduction_of(&self, party: &Party) -> Arc<OnceCell<()>> {
        self.state.lock().introduced.entry(party.clone()).or_default().clone()
    }

    /// Each `name=value` to send. Without a party, only those that are shared.
    pub fn pairs_for(&self, party: Option<&Party>) -> Vec<String> {
        let state = self.state.lock();
        let own = party.and_then(|party| state.own.get(party));
        let all: BTreeMap<_, _> = state.shared.iter().chain(own.into_iter().flatten()).collect();
        all.into_iter().map(|(name, value)| format!("{name}={value}")).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn setting(lines: &[&str]) -> Message {
        let headers = lines.iter().map(|line| ("set-cookie".into(), (*line).into()));
        Message { headers: headers.collect(), ..Message::default() }
    }

    #[test]
    fn only_a_load_balancers_cookies_are_shared() {
        let cookies = Cookies::new(vec!["pod".into()], Arc::default());
        let [owner, nobody] = [Sender::Owner, Sender::Nobody]
            .map(|sender| Party::of(&Call::new(sender, http::Method::GET, "")));
        cookies.store(
            &owner,
            &setting(&["SERVERID=a; Path=/", "pod=7", "id=\"x\"; HttpOnly", "junk"]),
        );
        assert_eq!(cookies.pairs_for(Some(&owner)), ["SERVERID=a", "id=\"x\"", "pod=7"]);
        assert_eq!(cookies.pairs_for(Some(&nobody)), ["SERVERID=a", "pod=7"]);
        assert_eq!(Vec::from_iter(&cookies.learnt.facts().shared_cookies), ["SERVERID", "pod"]);
        let removals = ["id=; Max-Age=0", "pod=7; Expires=Thu, 01 Jan 1970 00:00:01 GMT"];
        cookies.store(&owner, &setting(&removals));
        assert_eq!(cookies.pairs_for(Some(&owner)), ["SERVERID=a"]);
    }
}
