//! The peer that decides.

mod allowance;
mod backlog;
mod judging;
mod peer;
mod sending;

use std::collections::BTreeMap;
use std::time::Duration;

use worldloom_edits::{Description, Edits};

use crate::message::FromServer;
use crate::{Error, PeerId, packet};
pub use judging::Check;
use peer::Peer;

#[derive(Clone, Debug)]
pub struct ServerOptions {
    pub game_version: String,
    pub clients_may_edit: bool,
    /// A client can play once it has the cells within this distance.
    pub near_distance: f64,
    /// For each client. Requests beyond these wait their turn.
    pub cells_per_second: f64,
    pub bytes_per_second: f64,
}

#[derive(Debug, PartialEq)]
pub enum ServerEvent {
    /// It has been sent the whole world.
    Synchronized(PeerId),
    /// Its world or its version differs.
    Refused(PeerId, String),
    /// It has sent what no honest client does, and is ignored from now on.
    ShutOut(PeerId, String),
    /// Only if there is a [`Check`].
    Accepted(PeerId, Vec<Description>),
}

#[derive(Default)]
pub struct Server<E> {
    peers: BTreeMap<PeerId, Peer>,
    /// The edits as the backlogs last heard of them, while there are any.
    last: Option<E>,
    /// The peer that was last served, so that the next call starts after it.
    turn: PeerId,
    pub outbox: Vec<(PeerId, Vec<u8>)>,
    pub events: Vec<ServerEvent>,
}

impl<E: Edits> Server<E> {
    /// It only checks the packet and keeps it, so it may be called at any time.
    pub fn receive(&mut self, from: PeerId, packet: &[u8], now: Duration) {
        let peer = self.peers.entry(from).or_default();
        if !peer.is_shut_out {
            match peer.receive(packet, now) {
                Ok(None) => {}
                Ok(Some(reason)) => self.tell_of_refusal(from, reason),
                Err(error) => self.shut_out(from, &error),
            }
        }
    }

    /// Forgets the peers that have gone.
    pub fn retain(&mut self, is_connected: impl Fn(PeerId) -> bool) {
        self.peers.retain(|id, _| is_connected(*id));
    }

    pub fn is_alone(&self) -> bool {
        self.peers.is_empty() && self.last.is_none()
    }

    /// The clients that have been sent the whole world.
    pub fn synchronized_peers(&self) -> impl Iterator<Item = PeerId> {
        let sessions = (self.peers.iter()).filter_map(|(id, it)| Some((*id, it.session.as_ref()?)));
        sessions.filter_map(|(id, it)| (it.is_followed && it.joining.is_none()).then_some(id))
    }

    /// Tells the clients, which then wait for another server.
    pub fn close(&mut self) {
        for (id, peer) in std::mem::take(&mut self.peers) {
            if peer.session.is_some() {
                post(&mut self.outbox, id, &FromServer::Closed);
            }
        }
    }

    /// Every peer, starting after the one that was last served.
    fn in_turn(&self) -> Vec<PeerId> {
        let mut ids = Vec::from_iter(self.peers.keys().copied());
        let served = ids.partition_point(|id| *id <= self.turn);
        ids.rotate_left(served);
        ids
    }

    fn shut_out(&mut self, id: PeerId, error: &Error) {
        self.end_session(id, error.to_string());
        let peer = self.peers.entry(id).insert_entry(Peer::default());
        peer.into_mut().is_shut_out = true;
        (self.events).push(ServerEvent::ShutOut(id, error.to_string()));
    }

    fn end_session(&mut self, id: PeerId, reason: String) {
        if let Some(ended) = self.peers.get_mut(&id).and_then(|it| it.session.take()) {
            let session = ended.number;
            post(
                &mut self.outbox,
                id,
                &FromServer::Refusal { session, reason },
            );
        }
    }

    fn tell_of_refusal(&mut self, id: PeerId, reason: String) {
        let peer = self.peers.entry(id).or_default();
        if peer.refusal.replace(reason.clone()) != peer.refusal {
            self.events.push(ServerEvent::Refused(id, reason));
        }
    }
}

/// Returns the bytes that count against the client's window.
fn post(outbox: &mut Vec<(PeerId, Vec<u8>)>, to: PeerId, message: &FromServer) -> usize {
    packet::split(&message.write(), |packet| outbox.push((to, packet)))
}
