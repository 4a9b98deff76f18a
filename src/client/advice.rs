//! Says what stands between the suite and a GMS, and how to mend it.

use super::probe::sign_of_absence;
use crate::profile::Route;
use crate::results::{Answerer, Exchange, Failure, Response, Sign, TlsFailure};

#[derive(Clone, Debug)]
pub struct Obstacle {
    pub symptom: String,
    /// What to change, and on which side.
    pub remedy: String,
}

impl Obstacle {
    pub fn new(symptom: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { symptom: symptom.into(), remedy: remedy.into() }
    }
}

/// What kept a request from the GMS, if anything. `key` is that of the route in the profile.
pub fn obstacle_to(exchange: &Exchange, key: &str, route: &Route) -> Option<Obstacle> {
    if let Some(obstacle) =
        exchange.response.as_ref().and_then(|answer| refusal_of_tls(answer, key, route))
    {
        return Some(obstacle);
    }
    let sign = match exchange.answerer() {
        Answerer::Gms => return None,
        Answerer::Nobody => {
            return Some(Obstacle::new(
                exchange.outcome(),
                route.remedy_for(exchange.failure?, key, "xcap_root"),
            ));
        }
        Answerer::MaybeGateway(sign) => sign,
    };
    let remedy = match sign {
        Sign::Redirect => return Some(redirection(exchange, key, route)),
        Sign::WantsCredentials => {
            route.remedy_for(Failure::ProxyWantsCredentials, key, "xcap_root")
        }
        Sign::WrongHost => {
            format!("In the profile, use a host name that the front end serves in {key}.xcap_root.")
        }
        _ if exchange.status() == Some(503) => {
            "Try again later; or on the front end, check that the GMS behind it runs.".into()
        }
        Sign::Throttled => {
            "Try again later; or on the front end, raise the rate limit for this client.".into()
        }
        _ if route.proxy.is_some() => format!(
            "On the proxy, check the way to the GMS; or in the profile, correct {key}.xcap_root."
        ),
        _ => "On the front end, check that the GMS behind it runs and can be reached.".into(),
    };
    Some(Obstacle { symptom: sign_of_absence(exchange)?, remedy })
}

pub fn refusal_of_everything() -> Obstacle {
    Obstacle::new(
        "status 403 to every request, as from a proxy that forbids them",
        "On the proxy, allow requests to gms.xcap_root. If they do come to the GMS, correct \
         users.owner.token in the profile.",
    )
}

/// Front ends such as nginx finish any handshake, and then refuse in HTTP. Only the words of their
/// error page tell such a 400 from the GMS's.
fn refusal_of_tls(response: &Response, key: &str, route: &Route) -> Option<Obstacle> {
    let body = response.message.body.get(..2000).unwrap_or(&response.message.body).to_lowercase();
    let says = |words: &[&str]| words.iter().any(|word| body.contains(word));
    let (what, remedy) = match response.status {
        400 | 497
            if !route.uses_tls()
                && says(&["https port", "https server", "ssl-enabled", "requires tls"]) =>
        {
            (
                "TLS is wanted on this port",
                format!("In the profile, write https:// in {key}.xcap_root."),
            )
        }
        400 | 495 | 496 if route.uses_tls() && says(&["ssl certificate"]) => {
            let failure = TlsFailure::OurCertificateRefused;
            let remedy = route.tls.remedy_for(failure, key, &format!("{key}.tls"))?;
            ("a trusted client certificate is wanted", remedy)
        }
        _ => return None,
    };
    Some(Obstacle::new(format!("status {}, since {what}", response.status), remedy))
}

fn redirection(exchange: &Exchange, key: &str, route: &Route) -> Obstacle {
    let (asked, status) = (&exchange.request.uri, exchange.outcome());
    let target = exchange.location();
    let below = asked.strip_prefix(&route.xcap_root.to_string());
    let root = target.as_ref().zip(below).and_then(|(to, below)| to.as_str().strip_suffix(below));
    let remedy = match root {
        Some(root) if root != route.xcap_root.to_string() => {
            format!("In the profile, set {key}.xcap_root to {root}")
        }
        _ => format!(
            "In the profile, correct {key}.xcap_root. If that is a page for logging in, \
             let bearer tokens through on the front end, or give what it asks for as gms.headers."
        ),
    };
    let place = target.map_or("no place that can be read".into(), String::from);
    Obstacle { symptom: format!("requests are redirected ({status}) to {place}"), remedy }
}
