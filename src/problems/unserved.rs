//! Finds whole classes of requests of which the GMS served none, such as every POST.

use std::collections::HashSet;
use std::fmt;

use crate::protocol::procedure::Procedure;
use crate::protocol::xcap::Tree;
use crate::results::{CaseResult, Exchange, Phase, Protocol, Role};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Class {
    Method(String),
    ById,
    Selector,
    Sender(String),
    Procedure(Procedure),
}

/// A class of which no request to one GMS succeeded, and the status that a request got.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Unserved {
    class: Class,
    status: u16,
}

/// For each GMS, the classes of which some request succeeded.
pub struct Served(HashSet<(String, Class)>);

/// The classes that a request belongs to, from the widest to the narrowest. Senders without rights
/// form no class, since they are meant to be refused everywhere.
fn classes_of(exchange: &Exchange) -> impl Iterator<Item = Class> {
    let (kind, is_http) = (exchange.kind(), exchange.protocol == Protocol::Http);
    let has_rights = is_http && !matches!(exchange.role, Role::Outsider | Role::Nobody);
    [
        Some(Class::Method(exchange.request.method.clone())),
        (kind.tree() == Some(Tree::ById)).then_some(Class::ById),
        kind.selects_node().then_some(Class::Selector),
        has_rights.then(|| Class::Sender(exchange.from.clone())),
        (exchange.procedure != Procedure::Other).then_some(Class::Procedure(exchange.procedure)),
    ]
    .into_iter()
    .flatten()
}

impl Served {
    pub fn of(cases: &[CaseResult]) -> Self {
        let served = cases
            .iter()
            .flat_map(|case| &case.exchanges)
            .filter(|exchange| exchange.succeeded() && exchange.phase != Phase::Vouching);
        Self(
            served
                .flat_map(|exchange| classes_of(exchange).map(|class| (exchange.to.clone(), class)))
                .collect(),
        )
    }

    /// For a refused request, the widest of its classes of which no request succeeded.
    pub fn unserved(&self, exchange: &Exchange) -> Option<Unserved> {
        let status = exchange.status().filter(|_| !exchange.succeeded())?;
        let class = classes_of(exchange)
            .find(|class| !self.0.contains(&(exchange.to.clone(), class.clone())));
        Some(Unserved { class: class?, status })
    }
}

impl Unserved {
    /// A method that is never served is a cause of its own, whatever else is wrong.
    pub fn is_whole_method(&self) -> bool {
        matches!(self.class, Class::Method(_))
    }
}

impl fmt::Display for Unserved {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let requests = match &self.class {
            Class::Method(method) => format!("{method} request"),
            Class::ById => "request by group ID".into(),
            Class::Selector => "request with a node selector".into(),
            Class::Sender(sender) => format!("request from the {sender}"),
            Class::Procedure(_) => "request of this procedure".into(),
        };
        write!(f, "No {requests} is served: they get {}.", self.status)
    }
}
