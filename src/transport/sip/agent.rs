//! Sends a request, and waits for its final response (RFC 3261 17.1.2).

use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;

use tokio::sync::mpsc;
use tokio::time::timeout;
use tokio_util::sync::DropGuard;

use super::hop::{Hop, Transport};
use super::incoming::Arrival;
use super::network::Network;
use super::sockets::Sockets;
use crate::protocol::sip::{self, Message};
use crate::results::Failure;
use crate::transport::failure::NoAnswer;

/// The first and the longest pause before a datagram is sent again.
const T1: Duration = Duration::from_millis(500);
const T2: Duration = Duration::from_secs(4);
/// A larger request goes over TCP (RFC 3261 18.1.1).
const MOST_UDP_BYTES: usize = 1300;

/// How a request is put on its way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dispatch {
    #[default]
    Usual,
    /// To a UDP hop it goes as a datagram, however large it is.
    Datagram,
    /// A datagram that has been answered goes once more, as if that answer had been lost.
    Again,
}

/// Dropping it closes its sockets.
#[derive(Debug)]
pub struct Agent {
    network: Arc<Network>,
    /// The host and port for Via and Contact, where they are not the socket's.
    advertised: Option<String>,
    _running: DropGuard,
}

impl Agent {
    /// Must be called inside a runtime. Each request comes out of the receiver once, however often
    /// it is sent.
    pub fn start(sockets: Sockets, advertised: Option<String>) -> (Self, mpsc::Receiver<Arrival>) {
        let (network, arrivals) = Network::start(sockets);
        (Self { _running: network.stop.clone().drop_guard(), network, advertised }, arrivals)
    }

    pub fn address(&self) -> SocketAddr {
        self.network.address
    }

    /// The value of Contact for a dialog with this hop.
    pub fn contact(&self, hop: Hop) -> String {
        format!("<sip:{}>", self.place(hop))
    }

    /// What follows the user in a SIP URI that leads from this hop to this agent.
    pub fn place(&self, hop: Hop) -> String {
        let transport = if hop.transport == Transport::Tcp { ";transport=tcp" } else { "" };
        format!("{}{transport}", self.seen_from(hop.address))
    }

    /// The host and port at which a peer finds this agent.
    pub fn seen_from(&self, peer: SocketAddr) -> String {
        // Connecting a UDP socket sends nothing; it only asks the routing table.
        let routed = || {
            let socket = std::net::UdpSocket::bind((self.address().ip(), 0)).ok()?;
            socket.connect(peer).ok()?;
            Some(SocketAddr::new(
                socket.local_addr().ok()?.ip().to_canonical(),
                self.address().port(),
            ))
        };
        let routed = || self.address().ip().is_unspecified().then(routed).flatten();
        self.advertised.clone().unwrap_or_else(|| routed().unwrap_or(self.address()).to_string())
    }

    /// Leaves the request as it was sent, with Via and Content-Length.
    pub async fn send(
        &self,
        request: &mut Message,
        hop: Hop,
        patience: Duration,
    ) -> Result<Message, NoAnswer> {
        self.dispatch(request, hop, patience, Dispatch::Usual, &mut Vec::new()).await
    }

    /// `interim` gets the statuses of the provisional responses.
    pub async fn dispatch(
        &self,
        request: &mut Message,
        hop: Hop,
        patience: Duration,
        dispatch: Dispatch,
        interim: &mut Vec<u16>,
    ) -> Result<Message, NoAnswer> {
        let earlier = request.branch().filter(|_| dispatch == Dispatch::Again);
        let branch = earlier.map_or_else(sip::branch, str::to_owned);
        let mut waiting = self.network.transactions.wait_for_response(branch.clone());
        let address = self.seen_from(hop.address);
        let via = |transport| format!("SIP/2.0/{transport} {address};branch={branch};rport");
        if dispatch != Dispatch::Again {
            request.fields.insert(0, ("Via".into(), via(hop.transport)));
        }
        request.measure();
        let within = humantime::format_duration(patience);
        let mut silence = NoAnswer::new(
            Failure::TimedOut,
            format!("no answer from {} within {within}", hop.address),
        );
        let sending = async {
            if hop.transport == Transport::Tcp {
                return self.send_over_tcp(request.to_bytes(), hop, &mut silence).await;
            }
            if dispatch == Dispatch::Usual
                && request.to_bytes().len() > MOST_UDP_BYTES
                && let Ok(Ok(connection)) =
                    timeout(patience.min(T2) / 2, self.network.connect(hop.address)).await
            {
                // A port may take connections and close them, as a forwarded one does where
                // nothing listens behind it.
                request.set("Via", via(Transport::Tcp));
                connection.send_until_closed(request.to_bytes()).await;
                request.set("Via", via(Transport::Udp));
            }
            self.send_over_udp(&request.to_bytes(), hop).await
        };
        let answer = async {
            tokio::select! {
                biased;
                Some(response) = waiting.responses.recv() => response,
                cause = sending => Err(cause),
            }
        };
        let answer = timeout(patience, answer).await.unwrap_or(Err(silence));
        *interim = waiting.interim();
        answer
    }

    /// Returns only if the request cannot be sent, with the cause. `silence` is kept up as the
    /// cause to give after a time-out.
    async fn send_over_tcp(&self, bytes: Vec<u8>, hop: Hop, silence: &mut NoAnswer) -> NoAnswer {
        let unconnected = |how: &str| {
            NoAnswer::new(Failure::NoConnection, format!("no connection to {hop} {how}"))
        };
        // The first connection may be an idle one that the peer is just closing.
        for _ in 0..2 {
            let connected = std::mem::replace(silence, unconnected("in time"));
            let connection = match self.network.connect(hop.address).await {
                Ok(connection) => connection,
                Err(error) => return unconnected(&format!("({error})")),
            };
            *silence = connected;
            connection.send_until_closed(bytes.clone()).await;
        }
        let words = format!("no answer, since {} closes each TCP connection", hop.address);
        *silence = NoAnswer::new(Failure::Closed, words);
        // The response may yet come on a connection of the peer's own (RFC 3261 18.2.2).
        tokio::time::sleep(T2).await;
        silence.clone()
    }

    /// Returns only if the request cannot be sent, with the cause.
    async fn send_over_udp(&self, bytes: &[u8], hop: Hop) -> NoAnswer {
        let mut pause = T1;
        loop {
            if let Err(error) = self.network.udp.send_to(bytes, hop.address).await {
                let words = format!("no way to send {} bytes to {hop} ({error})", bytes.len());
                return NoAnswer::new(Failure::NoConnection, words);
            }
            tokio::time::sleep(pause).await;
            pause = T2.min(2 * pause);
        }
    }
}
