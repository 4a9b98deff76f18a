//! An HTTP request on its way through proxies, and what it is for.

use std::net::SocketAddr;

use super::capture::{Hop, Moment};
use crate::protocol::gmop::Operation;
use crate::protocol::names::{ASSERTED_IDENTITY, GROUPS_AUID, TEMPORARY};
use crate::protocol::partner_request::Kind;
use crate::protocol::xcap::{self, DocumentSelector, Target};
use crate::protocol::{identity, xml};
use crate::results::Request;

/// A request whose end the capture lacks counts as open for this long.
const LONGEST_US: u64 = 30_000_000;

/// One request, on each hop that the capture has of it.
pub struct Call<'a> {
    /// From the sender on. There is at least one.
    pub hops: Vec<&'a Hop>,
    pub target: Option<Target>,
    pub intent: Intent,
    /// The canonical ID of the group that it addresses or creates, as far as it is known.
    pub group: Option<String>,
    /// Whether its hops surely belong together, and none is of a like request.
    pub is_sure: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Intent {
    Formation,
    /// A request from one GMS to another about a mark.
    Peer(Kind),
    Excluding,
    /// A DELETE of a document, or of what makes it a temporary group.
    Deletion,
    /// A GET of a whole document, and a PUT of one.
    Reading,
    Storing,
    OtherWrite,
    Other,
}

/// What a group document or a mark says, in whatever namespaces.
#[derive(Clone, Default)]
pub struct Content {
    /// The ID in `<list-service>`.
    pub id: Option<String>,
    /// The ID in the first mark.
    pub marked_for: Option<String>,
    pub is_temporary: bool,
    pub constituents: Vec<String>,
}

impl Content {
    pub fn of(body: &str) -> Self {
        let Ok(document) = xml::parse(body) else { return Self::default() };
        let named = |name| document.descendants().find(|node| node.tag_name().name() == name);
        let temporary = TEMPORARY.into_iter().find_map(named);
        let listed = temporary.unwrap_or(document.root()).descendants();
        let listed = listed.filter(|node| node.tag_name().name() == "constituent-MCPTT-group-ID");
        let marked_for =
            document.descendants().find_map(|node| node.attribute("temporary-MCPTT-group-ID"));
        Self {
            id: named("list-service")
                .and_then(|node| node.attribute("uri"))
                .map(identity::canonical),
            marked_for: marked_for.map(identity::canonical),
            is_temporary: temporary.is_some(),
            constituents: listed.map(|node| identity::canonical(&xml::own_text(node))).collect(),
        }
    }
}

impl<'a> Call<'a> {
    pub fn of(hop: &'a Hop) -> Self {
        let target = relative(&hop.request.uri).and_then(Target::parse);
        let group = match target.as_ref().map(|target| &target.document) {
            Some(DocumentSelector::ByGroupId(id)) => Some(identity::canonical(id)),
            _ => None,
        };
        let intent = intent_of(&hop.request, target.as_ref());
        Self { hops: vec![hop], intent, target, group, is_sure: true }
    }

    /// The hop nearest to the sender.
    pub fn outer(&self) -> &'a Hop {
        self.hops[0]
    }

    /// The hop nearest to the server that answers.
    pub fn inner(&self) -> &'a Hop {
        self.hops[self.hops.len() - 1]
    }

    pub fn asked(&self) -> Moment {
        self.outer().asked
    }

    /// When its sender stopped waiting, at the latest.
    pub fn until_us(&self) -> u64 {
        self.outer().ended().map_or(self.asked().us + LONGEST_US, |end| end.us)
    }

    pub fn body(&self) -> &'a str {
        &self.outer().request.message.body
    }

    pub fn servers(&self) -> impl Iterator<Item = SocketAddr> {
        self.hops.iter().map(|hop| hop.to)
    }

    pub fn document(&self) -> Option<&DocumentSelector> {
        self.target.as_ref().map(|target| &target.document)
    }

    /// The identities that it asserts, on the first hop that has any.
    pub fn asserted(&self) -> Vec<String> {
        self.hops.iter().map(|hop| asserted(hop)).find(|all| !all.is_empty()).unwrap_or_default()
    }

    /// The temporary group that its node selector names, even if that cannot be parsed.
    pub fn selected_temporary(&self) -> Option<String> {
        let uri = xcap::decode(&self.outer().request.uri);
        let (_, rest) = uri.split_once("temporary-MCPTT-group-ID=")?;
        let quote = rest.chars().next().filter(|quote| "\"'".contains(*quote))?;
        let literal = &rest[..rest[1..].find(quote)? + 2];
        let value = xml::attribute_value(literal);
        Some(identity::canonical(value.as_deref().unwrap_or(literal.trim_matches(quote))))
    }
}

pub fn asserted(hop: &Hop) -> Vec<String> {
    hop.request.message.headers_named(ASSERTED_IDENTITY).flat_map(identity::asserted).collect()
}

pub fn bearer_token(hop: &Hop) -> Option<&str> {
    let (scheme, token) = hop.request.message.header("authorization")?.split_once(' ')?;
    scheme.eq_ignore_ascii_case("bearer").then(|| token.trim())
}

/// The part of a URI below the XCAP root.
pub fn relative(uri: &str) -> Option<&str> {
    Some(&uri[uri.find(&format!("/{GROUPS_AUID}/"))? + 1..])
}

/// The XCAP root of a URI, or all of it.
pub fn root(uri: &str) -> &str {
    &uri[..uri.len() - relative(uri).map_or(0, |below| below.len() + 1)]
}

/// What follows the `@` of an ID.
pub fn domain(id: &str) -> &str {
    id.rsplit_once('@').map_or("", |(_, host)| host.split(';').next().unwrap_or(host))
}

/// The host of a SIP URI, which may have no user.
pub fn host(id: &str) -> &str {
    let rest = id.rsplit_once('@').or(id.split_once(':')).map_or(id, |(_, rest)| rest);
    rest.split([';', ':']).next().unwrap_or(rest)
}

/// Sorts generously, so that a faulty request is judged as what it was meant to be.
fn intent_of(request: &Request, target: Option<&Target>) -> Intent {
    let (uri, body) = (xcap::decode(&request.uri), &request.message.body);
    let node = uri.split_once("/~~/").map(|(_, node)| node.split('?').next().unwrap_or(node));
    let last_step = node.map(|node| node.split('[').next().unwrap_or(node));
    let is_mark = node.is_some_and(|node| node.contains("regrouped"));
    let ends_group = |step: &str| {
        node.is_some_and(|node| !node.contains("]/"))
            && ["group", "list-service", "temporary"].iter().any(|name| step.ends_with(name))
    };
    match (&*request.method, Operation::intended_by(body)) {
        ("DELETE", _) if is_mark => Intent::Peer(Kind::Delete),
        ("DELETE", _) if target.is_some() && last_step.is_none_or(ends_group) => Intent::Deletion,
        (_, Some(Operation::Creation)) => Intent::Formation,
        (_, Some(Operation::Check)) => Intent::Peer(Kind::Check),
        (_, Some(Operation::Notification)) => Intent::Peer(Kind::Notification),
        (_, Some(Operation::ExcludingMembers)) => Intent::Excluding,
        ("POST", _) if node.is_none() && Content::of(body).is_temporary => Intent::Formation,
        ("GET", _) if node.is_none() && target.is_some() => Intent::Reading,
        ("PUT", _) if node.is_none() && target.is_some() => Intent::Storing,
        ("GET" | "HEAD" | "OPTIONS", _) => Intent::Other,
        _ => Intent::OtherWrite,
    }
}
