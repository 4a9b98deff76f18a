//! Sorts what comes in: responses go to their requests, and each request is passed on once
//! (RFC 3261 17.1.3 and 17.2.2).

use std::collections::HashMap;
use std::net::SocketAddr;
use std::sync::Arc;

use tokio::net::UdpSocket;
use tokio::sync::{mpsc, watch};

use super::connection::Connection;
use super::hop::{Hop, Transport};
use super::incoming::{Answer, Answers, Arrival, Incoming};
use crate::guarded::Guarded;
use crate::protocol::sip::{self, Flaw, Message};
use crate::results::Failure;
use crate::transport::failure::NoAnswer;

/// How many requests are remembered, to tell one that is sent again.
const MOST_ANSWERS: usize = 4096;

/// How many provisional responses to one request are kept on record.
const MOST_INTERIM: usize = 16;

/// A final response, or why what came in its place cannot be read.
type Response = Result<Message, NoAnswer>;

#[derive(Debug)]
pub struct Transactions {
    udp: Arc<UdpSocket>,
    /// The requests that wait for a response, by their branch.
    waiting: Guarded<HashMap<String, Awaited>>,
    answers: Arc<Guarded<Answers>>,
    arrivals: mpsc::Sender<Arrival>,
}

#[derive(Debug)]
struct Awaited {
    sender: mpsc::Sender<Response>,
    /// The provisional statuses so far. One that is only repeated is here once.
    interim: Vec<u16>,
}

/// A request's place on the waiting list, which it leaves however its wait ends.
pub struct Waiting<'a> {
    branch: String,
    pub responses: mpsc::Receiver<Response>,
    transactions: &'a Transactions,
}

impl Waiting<'_> {
    pub fn interim(&self) -> Vec<u16> {
        let waiting = self.transactions.waiting.lock();
        waiting.get(&self.branch).map(|awaited| awaited.interim.clone()).unwrap_or_default()
    }
}

impl Drop for Waiting<'_> {
    fn drop(&mut self) {
        self.transactions.waiting.lock().remove(&self.branch);
    }
}

impl Transactions {
    pub fn new(udp: Arc<UdpSocket>, arrivals: mpsc::Sender<Arrival>) -> Self {
        Self { udp, waiting: Guarded::default(), answers: Arc::default(), arrivals }
    }

    pub fn wait_for_response(&self, branch: String) -> Waiting<'_> {
        let (sender, responses) = mpsc::channel(4);
        self.waiting.lock().insert(branch.clone(), Awaited { sender, interim: Vec::new() });
        Waiting { branch, responses, transactions: self }
    }

    pub async fn receive(
        &self,
        read: Result<Message, Flaw>,
        address: SocketAddr,
        connection: Option<Connection>,
    ) {
        let (message, flaw) = match read {
            Ok(mut message) => {
                let flaw = message.unpack().err().map(|error| error.to_string());
                (message, flaw)
            }
            Err(Flaw { what, part: Some(part) }) => (*part, Some(what)),
            Err(flaw) => return drop(self.arrivals.try_send(Arrival::Flawed(flaw))),
        };
        match message.status() {
            Some(status @ ..200) => {
                let mut waiting = self.waiting.lock();
                if let Some(Awaited { interim, .. }) =
                    waiting.get_mut(message.branch().unwrap_or_default())
                    && interim.last() != Some(&status)
                    && interim.len() < MOST_INTERIM
                {
                    interim.push(status);
                }
            }
            Some(_) => {
                let branch = message.branch().unwrap_or_default();
                let waiting = self.waiting.lock().get(branch).map(|one| one.sender.clone());
                let unreadable = flaw.map(|what| NoAnswer::new(Failure::Unreadable, what));
                waiting.map(|sender| sender.try_send(unreadable.map_or(Ok(message), Err)));
            }
            None if message.method() == "ACK" => {}
            None => {
                let transport = if connection.is_some() { Transport::Tcp } else { Transport::Udp };
                let source = Hop { address, transport };
                let (udp, answers) = (self.udp.clone(), self.answers.clone());
                let (counter, copies) = watch::channel(0);
                let incoming =
                    Incoming { request: message, source, copies, connection, udp, answers };
                self.admit(incoming, counter, flaw).await;
            }
        }
    }

    async fn admit(&self, incoming: Incoming, counter: watch::Sender<usize>, flaw: Option<String>) {
        let key = incoming.key();
        let earlier = {
            let mut answers = self.answers.lock();
            if answers.len() >= MOST_ANSWERS {
                answers.drain(..MOST_ANSWERS / 2);
            }
            let earlier = answers.get(&key).cloned();
            answers.entry(key.clone()).or_insert(Answer::Due(counter));
            earlier
        };
        let arrival = match (earlier, flaw) {
            (Some(Answer::Sent(answer)), _) => return incoming.send_back(answer).await,
            (Some(Answer::Due(counter)), _) => return counter.send_modify(|copies| *copies += 1),
            (None, None) => Arrival::Request(incoming),
            (None, Some(what)) => {
                incoming.respond(incoming.request.response(400, &sip::token())).await;
                Arrival::Flawed(Flaw { what, part: Some(Box::new(incoming.request)) })
            }
        };
        // A request that finds no room is taken when it comes again.
        if self.arrivals.try_send(arrival).is_err() {
            self.answers.lock().shift_remove(&key);
        }
    }
}
