//! A working GMS that keeps its groups in memory, with switchable faults and variations.
//!
//! The plain GMS is all but `mutations`. Read it from `procedures`, which follows the order of
//! TS 24.481. The procedures work on the `model` and its `xml`, and the `server` starts them.
//!
//! A mutation is a named change to the steps of a procedure or to a policy: a fault breaks a
//! requirement, and a variation breaks none. Nothing but this file imports them.

mod model;
mod mutations;
mod procedures;
mod profile;
mod server;
mod xml;

use std::sync::Arc;

use tokio::net::TcpListener;
use tokio_util::sync::DropGuard;

pub use model::jwt::JwtKey;
pub use model::kms::SecurityDomains;
pub use model::settings::{Peer, Settings};
pub use mutations::{Mutation, apply, faults, imitations, uniform_servers, variations};

use crate::transport::server::Server;
use crate::transport::sip::{Agent, Sockets};
use model::state::State;
use mutations::Mutant;
use profile::{Declared, reachable};
use server::HttpServer;

/// A running GMS. Dropping it stops the server.
pub struct Gms {
    state: Arc<State>,
    declared: Declared,
    _server: Server,
    _sip: DropGuard,
}

impl Gms {
    /// Starts to serve. Must be called inside a runtime.
    pub fn start(listener: TcpListener, sip: Sockets, settings: Settings) -> Result<Self, String> {
        let address = listener.local_addr().map_err(|error| error.to_string())?;
        let tls = settings.tls.clone();
        let (agent, arrivals) = Agent::start(sip, None);
        let Mutant { policy, procedures, filters, declared, .. } = mutations::apply(&settings)?;
        let state = Arc::new(State::new(settings, policy, reachable(address), agent)?);
        let _sip = server::serve_sip(&state, arrivals);
        let http = Arc::new(HttpServer::new(state.clone(), procedures, filters));
        Ok(Self { _server: Server::start(listener, tls, http), _sip, state, declared })
    }

    pub fn xcap_root(&self) -> &str {
        &self.state.xcap_root
    }

    pub fn document_count(&self) -> usize {
        self.state.store.count()
    }

    /// The two URIs of each document, below the XCAP root.
    pub fn document_uris(&self) -> Vec<[String; 2]> {
        let all = self.state.store.all().into_iter();
        all.map(|document| [document.home.uri(), model::store::by_id(&document.id).uri()]).collect()
    }

    /// The YAML of a profile that fits this server.
    pub fn profile(&self) -> String {
        profile::write(&self.state, &self.declared)
    }
}
