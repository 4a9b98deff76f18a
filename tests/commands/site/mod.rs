//! The suite at a user's site: clean-up, their own groups, their SIP network and their CI runner.

mod cleanup;
mod groups;
mod locked_down;
mod outages;
mod pool;
mod released;
mod runner;
mod selection;
mod sip;

use std::net::TcpStream;

use crate::support::front::front;
use crate::support::{Folder, Gms};

const ONE_GROUP: &str = "excluding-members/plain/owner";

/// A reference GMS behind a front, which gets each request and the GMS's port, and returns whether
/// it has answered. The GMS's profile names the front.
fn behind(
    intercept: impl Fn(&str, &mut TcpStream, u16) -> bool + Send + Sync + 'static,
) -> (Folder, Gms) {
    let folder = Folder::new();
    let mut gms = folder.serve("");
    let port = gms.port;
    gms.profile = front(&folder, &gms, move |request, stream| intercept(request, stream, port));
    (folder, gms)
}

/// Answers with a status alone, if the condition holds.
fn answer_if(condition: bool, stream: &mut TcpStream, status: u16) -> bool {
    condition.then(|| crate::support::front::respond(stream, status, "text/plain", "")).is_some()
}

fn target(request: &str) -> &str {
    request.split(' ').nth(1).unwrap()
}

fn left_behind(folder: &Folder) -> Vec<String> {
    let lists = folder.cases().into_iter().map(|case| case["left_behind"].clone());
    lists.flat_map(|it| serde_json::from_value::<Vec<String>>(it).unwrap()).collect()
}
