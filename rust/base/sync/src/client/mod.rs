//! A peer that follows the server, and asks it for edits.

mod joining;
mod prediction;

use std::collections::VecDeque;
use std::time::Duration;

use worldloom_edits::{Description, Edits, Swap};

use crate::batch::Channels;
use crate::error::{Error, at_most};
use crate::limits::{ACK_BYTES, REQUEST_BYTES, SERVER_MESSAGE_BYTES};
use crate::message::{FromClient, FromServer};
use crate::packet::{self, Joined, Joiner};
use crate::{Fingerprint, Moment, World};
use prediction::Prediction;

/// The server hears of a move of this many metres, but no more often than this.
const FOCUS_STEP: f64 = 16.0;
const FOCUS_INTERVAL: Duration = Duration::from_millis(250);
/// What keeping a message costs besides its bytes.
const MESSAGE_OVERHEAD: usize = 64;

#[derive(Clone, Debug)]
pub struct ClientOptions {
    pub game_version: String,
    /// Otherwise a world with other settings is refused.
    pub takes_settings: bool,
    /// Whether a world with other [marks](World::marks) is refused.
    pub compares_marks: bool,
    /// Where along x and z cells are wanted first: one to [`FOCUS_POINTS`](crate::limits) places.
    pub focus: Vec<[f64; 2]>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    #[default]
    Waiting,
    /// It has the settings.
    Joining,
    /// It has the cells near its focus.
    Playable,
    Synchronized,
}

pub enum ClientEvent {
    /// Each of these three comes again when the server changes to other settings or another save.
    Joining,
    Playable,
    Synchronized,
    /// It no longer follows the server.
    Lost,
    Refused(String),
    /// One of its own edits, and the reason if it has been taken back.
    Answered(Vec<Swap>, Option<String>),
}

#[derive(Default)]
pub struct Client<E> {
    pub outbox: Vec<Vec<u8>>,
    pub events: Vec<ClientEvent>,
    stage: Stage,
    session: u64,
    is_welcomed: bool,
    member: Option<Member<E>>,
    next_knock: Duration,
    patience: u32,
    /// The last one that the game was told.
    refusal: Option<String>,
    joiner: Joiner,
    /// Sealed messages, or what was wrong in place of one.
    inbox: VecDeque<Result<Vec<u8>, Error>>,
    inbox_bytes: usize,
    used_bytes: usize,
    /// Now, and at the most.
    cells_left: Option<[usize; 2]>,
    focus: Vec<[f64; 2]>,
    focus_sent_at: Duration,
}

/// What a client has once it follows the server.
struct Member<E> {
    prediction: Prediction<E>,
    /// The agreed settings; `None` while it has asked for others.
    print: Option<Fingerprint>,
    server_epoch: u64,
    own_epoch: u64,
}

impl<E: Edits> Client<E> {
    /// `session` must differ from that of an earlier client with the same peer id.
    pub fn new(session: u64) -> Self {
        Self {
            session,
            patience: 1,
            ..Self::default()
        }
    }

    pub fn stage(&self) -> Stage {
        self.stage
    }

    /// The share of the world's cells that have arrived.
    pub fn progress(&self) -> f32 {
        match (self.stage, self.cells_left) {
            (Stage::Synchronized, _) => 1.0,
            (_, Some([left, most])) => 1.0 - left as f32 / most.max(1) as f32,
            (_, None) => 0.0,
        }
    }

    /// Whether the server has yet to decide on some of `edits`.
    pub fn is_predicting(&self, edits: &E) -> bool {
        (self.member.as_ref()).is_some_and(|it| !it.prediction.is_settled(edits))
    }

    /// What the game is told of an [answered](ClientEvent::Answered) edit.
    pub fn describe(swaps: &[Swap], unit: f64) -> Vec<Description> {
        Channels::of(&E::default()).describe(swaps, unit)
    }

    /// It only keeps the packet, so it may be called at any time.
    pub fn receive(&mut self, packet: &[u8]) {
        if self.inbox.back().is_some_and(Result::is_err) {
            return;
        }
        let message = match self.joiner.add(packet, SERVER_MESSAGE_BYTES) {
            Ok(Joined::Partial | Joined::Stray) => return,
            Ok(Joined::Whole(sealed)) => {
                let total = self.inbox_bytes + sealed.len() + MESSAGE_OVERHEAD;
                at_most(total, 2 * SERVER_MESSAGE_BYTES, "bytes waiting").map(|total| {
                    self.inbox_bytes = total;
                    sealed
                })
            }
            Err(error) => {
                self.joiner = Joiner::default();
                Err(error)
            }
        };
        self.inbox.push_back(message);
    }

    /// `steps` are snapshots taken after each of the game's edits since the last call. Each becomes a
    /// request of its own, so that refusing one leaves the others.
    pub fn update(
        &mut self,
        world: &mut impl World<Edits = E>,
        steps: Vec<E>,
        options: &ClientOptions,
        moment: Moment,
    ) {
        self.notice_own_changes(world, moment.now);
        self.ask(world, steps);
        while let Some(message) = self.inbox.pop_front() {
            let read = message.and_then(|sealed| self.read(&sealed, world, options, moment.now));
            if let Err(error) = read {
                self.refuse(world, error.to_string(), moment.now);
            }
            if !moment.has_time() {
                break;
            }
        }
        if self.used_bytes >= ACK_BYTES {
            let used = std::mem::take(&mut self.used_bytes);
            self.post(&FromClient::Ack(used));
        }
        self.send_focus(&options.focus, moment.now);
        self.knock(options, moment.now);
    }

    /// Tells the server, and takes back the edits that it has not answered.
    pub fn leave(&mut self, world: &mut impl World<Edits = E>) {
        self.start_again(world, "", Duration::ZERO);
    }

    fn ask(&mut self, world: &mut impl World<Edits = E>, steps: Vec<E>) {
        let Some(member) = &mut self.member else {
            return;
        };
        let mut batches = Vec::new();
        for step in &steps {
            member.prediction.ask(step, &mut batches);
        }
        let too_large = member.prediction.ask(&world.edits(), &mut batches);
        if !too_large.is_empty() {
            let limit = REQUEST_BYTES / 2;
            let reason = format!("an edit of more than {limit} bytes in one place cannot be sent");
            prediction::take_back(world, too_large.clone());
            (self.events).push(ClientEvent::Answered(too_large, Some(reason)));
        }
        if !batches.is_empty() {
            let batches = batches.iter().map(Vec::as_slice);
            self.post(&FromClient::Requests(batches.collect()));
        }
    }

    fn read(
        &mut self,
        sealed: &[u8],
        world: &mut impl World<Edits = E>,
        options: &ClientOptions,
        now: Duration,
    ) -> Result<(), Error> {
        self.inbox_bytes -= sealed.len() + MESSAGE_OVERHEAD;
        let bytes = packet::open(sealed, SERVER_MESSAGE_BYTES)?;
        match (FromServer::read(&bytes)?, &mut self.member) {
            (FromServer::Refusal { session, reason }, _) if session == self.session => {
                return Err(Error::Different(reason));
            }
            (FromServer::Welcome(welcome), _) if welcome.session == self.session => {
                self.consider(welcome, world, options)?;
            }
            (FromServer::Update { answers, batch }, Some(member)) => {
                self.used_bytes += sealed.len();
                let tell = |event| self.events.push(event);
                member.prediction.update(world, answers, batch, tell)?;
            }
            (FromServer::Progress { left, is_near_left }, Some(_)) => {
                self.advance(left, is_near_left);
            }
            (FromServer::Closed, _) => self.start_again(world, "", now + Duration::from_secs(1)),
            // It was meant for an earlier session.
            _ => {}
        }
        Ok(())
    }

    fn advance(&mut self, left: usize, is_near_left: bool) {
        let most = self.cells_left.map_or(0, |[_, most]| most);
        self.cells_left = Some([left, most.max(left)]);
        if self.stage == Stage::Joining && !is_near_left {
            self.stage = Stage::Playable;
            self.events.push(ClientEvent::Playable);
        }
        if self.stage == Stage::Playable && left == 0 {
            self.stage = Stage::Synchronized;
            self.events.push(ClientEvent::Synchronized);
        }
    }

    fn send_focus(&mut self, focus: &[[f64; 2]], now: Duration) {
        let is_near = |(a, b): (&[f64; 2], &[f64; 2])| {
            (a[0] - b[0]).abs().max((a[1] - b[1]).abs()) < FOCUS_STEP
        };
        let is_same = focus.len() == self.focus.len() && focus.iter().zip(&self.focus).all(is_near);
        if self.member.is_some() && !is_same && now >= self.focus_sent_at + FOCUS_INTERVAL {
            (self.focus, self.focus_sent_at) = (focus.into(), now);
            self.post(&FromClient::Focus(focus.into()));
        }
    }

    fn post(&mut self, message: &FromClient) {
        packet::split(&message.write(), |packet| self.outbox.push(packet));
    }
}
