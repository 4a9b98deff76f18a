//! Examines name, connection and TLS for each way to the GMS.

use std::net::SocketAddr;
use std::time::Duration;

use tokio::net::TcpStream;
use tokio::time::timeout;
use url::Host;

use super::diagnosis::Diagnoses;
use crate::client::{Obstacle, Way};
use crate::engine::TestSystem;
use crate::profile::Route;

pub async fn check(system: &TestSystem, found: &mut Diagnoses<'_>) -> bool {
    let gms = &system.sides[0].profile.gms;
    let mut is_good = check_way(system, found, Way::Users, &gms.users_route()).await;
    if let Some(route) = &gms.peers {
        is_good &= check_way(system, found, Way::Peers, route).await;
    }
    is_good
}

async fn check_way(
    system: &TestSystem,
    found: &mut Diagnoses<'_>,
    way: Way,
    route: &Route,
) -> bool {
    let (key, patience) = (way.key(), system.sides[0].profile.timeout.0);
    let suffix = if way == Way::Users { "" } else { " for peers" };
    let place = format!("{key}.{}", if route.proxy.is_some() { "proxy" } else { "xcap_root" });
    let host = route.first_hop().host_str().unwrap_or_default();
    let addresses = match addresses(route, patience).await {
        Ok(addresses) => addresses,
        Err(cause) => {
            let remedy = format!(
                "In the profile, correct {place}, or give its address under {key}.resolve."
            );
            let obstacle = Obstacle::new(format!("{host} has no address ({cause})"), remedy);
            return found.note(format!("name{suffix}"), Err(obstacle));
        }
    };
    let shown: Vec<_> = addresses.iter().map(|address| address.ip().to_string()).collect();
    found.note(format!("name{suffix}"), Ok(format!("{host} is {}", shown.join(", "))));

    let connection = timeout(patience, TcpStream::connect(&addresses[..]))
        .await
        .unwrap_or_else(|late| Err(late.into()));
    let outcome = connection.and_then(|stream| stream.peer_addr()).map(|peer| format!("{peer} accepts connections")).map_err(|error| {
        let remedy = format!("Start the server or open the firewall, or correct the port of {place} in the profile.");
        Obstacle::new(format!("cannot connect to {}: {error}", addresses[0]), remedy)
    });
    if !found.note(format!("connection{suffix}"), outcome) {
        return false;
    }
    let (subject, protection) = match (route.uses_tls(), route.tls.skip_verification) {
        (true, true) => ("TLS", "over TLS, with the certificate NOT verified"),
        (true, false) => ("TLS", "over TLS, with a trusted certificate"),
        (false, _) => ("HTTP", "without TLS"),
    };
    let outcome = system.sides[0].client.try_way(way).await;
    found.note(
        format!("{subject}{suffix}"),
        outcome.map(|version| format!("{version:?} {protection}")),
    )
}

async fn addresses(route: &Route, patience: Duration) -> std::io::Result<Vec<SocketAddr>> {
    let url = route.first_hop();
    let port = url.port_or_known_default().unwrap_or(80);
    let found: Vec<_> = match url.host() {
        Some(Host::Ipv4(address)) => vec![(address, port).into()],
        Some(Host::Ipv6(address)) => vec![(address, port).into()],
        Some(Host::Domain(name)) => match route.resolved() {
            Some((_, address)) => vec![(address, port).into()],
            None => timeout(patience, tokio::net::lookup_host((name, port))).await??.collect(),
        },
        None => Vec::new(),
    };
    if found.is_empty() { Err(std::io::ErrorKind::NotFound.into()) } else { Ok(found) }
}
