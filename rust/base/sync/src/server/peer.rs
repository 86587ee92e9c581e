//! What a server knows of one client, and what it makes of that client's packets.

use std::collections::VecDeque;
use std::time::Duration;

use super::allowance::Allowance;
use super::backlog::Backlog;
use crate::Fingerprint;
use crate::batch::Id;
use crate::error::{Error, at_most};
use crate::limits::{self, ACK_BYTES, CLIENT_MESSAGE_BYTES};
use crate::message::{FromClient, Versions};
use crate::packet::{self, Joined, Joiner};

/// The rate and the burst of messages that nothing else limits. The burst covers a server that stalls.
const CHATTER: [f64; 2] = [20.0, 400.0];

#[derive(Default)]
pub struct Peer {
    pub session: Option<Session>,
    /// It has broken the rules, and is not listened to.
    pub is_shut_out: bool,
    /// The last reason that the game was told, so that it does not hear each attempt.
    pub refusal: Option<String>,
    /// These outlast a session, or starting a new one would fill them.
    pub welcomes: Allowance,
    pub cells: Allowance,
    pub bytes: Allowance,
    chatter: Allowance,
    joiner: Joiner,
}

#[derive(Default)]
pub struct Session {
    pub number: u64,
    /// Until they have been compared.
    pub versions: Option<Versions>,
    pub wish: Option<Wish>,
    /// The last `Welcome`.
    pub offered: Option<Offer>,
    /// The epoch of the last `Welcome` that the client has taken.
    pub epoch: Option<u64>,
    /// Whether the backlog is kept, which starts with every cell.
    pub is_followed: bool,
    pub backlog: Backlog,
    /// While it waits for a world, the last progress that it was told.
    pub joining: Option<Option<(usize, bool)>>,
    pub unconfirmed_bytes: usize,
    /// Each with the epoch of the world that it is meant for.
    pub requests: VecDeque<(u64, Vec<u8>)>,
    pub answers: Vec<Option<String>>,
    /// The cells of accepted requests, which must go out no later than the answers.
    pub answered_cells: Vec<Id>,
}

pub struct Offer {
    pub epoch: u64,
    pub print: Fingerprint,
    pub has_settings: bool,
    pub is_answered: bool,
}

/// A `Welcome` that the client has asked for.
#[derive(Clone, Copy)]
pub struct Wish {
    pub has_settings: bool,
    /// Whether it follows from one that the server has sent, and so is not rationed.
    pub is_free: bool,
}

impl Peer {
    /// Gives the reason if the client has refused this world.
    pub fn receive(&mut self, packet: &[u8], now: Duration) -> Result<Option<String>, Error> {
        let sealed = match self.joiner.add(packet, CLIENT_MESSAGE_BYTES)? {
            Joined::Whole(sealed) => sealed,
            Joined::Partial => return Ok(None),
            Joined::Stray => return self.count_chatter(now).map(|()| None),
        };
        let bytes = packet::open(&sealed, CLIENT_MESSAGE_BYTES)?;
        let (message, mut refusal) = (FromClient::read(&bytes)?, None);
        let is_expected = match (message, &mut self.session) {
            (FromClient::Hello { session, versions }, present) => {
                if present.as_ref().is_none_or(|it| it.number != session) {
                    *present = Some(Session::new(session, versions));
                }
                false
            }
            (FromClient::Bye(reason), present) => {
                refusal = present.take().and(Some(reason).filter(|it| !it.is_empty()));
                false
            }
            (message, Some(session)) => session.receive(message)?,
            // It was on its way when the session ended.
            (_, None) => false,
        };
        if !is_expected {
            self.count_chatter(now)?;
        }
        Ok(refusal)
    }

    fn count_chatter(&mut self, now: Duration) -> Result<(), Error> {
        let has_room = self.chatter.has_room(now, CHATTER[0], CHATTER[1]);
        self.chatter.spend(1);
        (has_room.then_some(())).ok_or_else(|| Error::TooLarge("it comes too often".into()))
    }
}

impl Session {
    fn new(number: u64, versions: Versions) -> Self {
        Self {
            number,
            versions: Some(versions),
            wish: Some(Wish {
                has_settings: false,
                is_free: false,
            }),
            ..Self::default()
        }
    }

    /// Returns whether the message is one that the server's own pace limits. One that comes out of turn
    /// is passed over, since it may have been meant for the server before this one.
    fn receive(&mut self, message: FromClient) -> Result<bool, Error> {
        match (message, &mut self.offered, self.epoch) {
            (FromClient::WantSettings, Some(offer), _) => {
                let is_free = !offer.is_answered && !offer.has_settings;
                offer.is_answered |= is_free;
                self.wish = Some(Wish {
                    has_settings: true,
                    is_free,
                });
                Ok(is_free)
            }
            (FromClient::Ready(focus), Some(offer), _) if !offer.is_answered => {
                (offer.is_answered, self.epoch) = (true, Some(offer.epoch));
                self.joining = Some(None);
                self.backlog.set_focus(focus);
                self.backlog.requeue();
                Ok(true)
            }
            (FromClient::Focus(focus), ..) => {
                self.backlog.set_focus(focus);
                Ok(false)
            }
            (FromClient::Ack(bytes), ..) if bytes <= self.unconfirmed_bytes => {
                self.unconfirmed_bytes -= bytes;
                Ok(bytes >= ACK_BYTES)
            }
            (FromClient::Requests(batches), _, Some(epoch)) => {
                (batches.iter()).try_for_each(|batch| self.add_request(epoch, batch))?;
                Ok(!batches.is_empty())
            }
            _ => Ok(false),
        }
    }

    fn add_request(&mut self, epoch: u64, batch: &[u8]) -> Result<(), Error> {
        let count = self.requests.len() + self.answers.len() + 1;
        let bytes = self.requests.iter().map(|it| it.1.len()).sum();
        at_most(count, limits::UNANSWERED_REQUESTS, "requests at once")?;
        at_most(bytes, limits::UNANSWERED_BYTES, "bytes of requests at once")?;
        at_most(batch.len(), limits::REQUEST_BYTES, "bytes in a request")?;
        self.requests.push_back((epoch, batch.into()));
        Ok(())
    }
}
