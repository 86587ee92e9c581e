//! Sends each client the settings, the answers, and the cells in which it is behind.

use std::collections::BTreeMap;
use std::sync::Arc;

use worldloom_edits::{Edits, Shared};

use super::peer::{Offer, Session};
use super::{Server, ServerEvent, ServerOptions, post};
use crate::batch::{Batch, Channels, Id};
use crate::limits::{SERVER_MESSAGE_BYTES, UPDATE, WINDOW_BYTES};
use crate::message::{FromServer, Versions, Welcome};
use crate::{Fingerprint, Moment, PeerId, World};

/// How often a client may ask to be welcomed, which makes the server send it everything.
const WELCOMES: [f64; 2] = [0.5, 4.0];

impl<E: Edits> Server<E> {
    pub fn send(
        &mut self,
        world: &mut impl World<Edits = E>,
        options: &ServerOptions,
        moment: Moment,
    ) {
        let (print, epoch, unit) = (world.fingerprint(), world.epoch(), world.unit());
        let edits = world.edits();
        self.follow(&edits);
        let mut stream = Stream {
            now: Channels::of(&edits),
            diffs: BTreeMap::new(),
            moment,
            unit,
            has_sent_old: false,
        };
        for id in self.in_turn() {
            if let Err(reason) = self.greet(id, world, (&print, epoch), options, moment) {
                self.end_session(id, reason.clone());
                self.tell_of_refusal(id, reason);
            }
            let Some(session) = self.peers.get_mut(&id).and_then(|it| it.session.as_mut()) else {
                continue;
            };
            let (is_current, had_sent_old) = (session.epoch == Some(epoch), stream.has_sent_old);
            let mut send = |message: &FromServer| post(&mut self.outbox, id, message);
            stream.send(session, is_current, &mut send);
            if stream.has_sent_old && !had_sent_old {
                self.turn = id;
            }
            if is_current && report_progress(session, options.near_distance, &mut send) {
                self.events.push(ServerEvent::Synchronized(id));
            }
        }
    }

    /// Tells the backlogs what has changed.
    fn follow(&mut self, edits: &E) {
        let now = Channels::of(edits);
        let changed = self.last.take().map_or(Vec::new(), |last| {
            let (ids, before) = (now.changed_since(&last), Channels::of(&last));
            Vec::from_iter(ids.into_iter().map(|id| (id, before.cell(id))))
        });
        let sessions = self.peers.values_mut().filter_map(|it| it.session.as_mut());
        for session in sessions.filter(|it| it.epoch.is_some()) {
            if std::mem::replace(&mut session.is_followed, true) {
                (changed.iter()).for_each(|(id, old)| session.backlog.note(*id, old));
            } else {
                let all = now.changed_since(&E::default()).into_iter();
                all.for_each(|id| session.backlog.note(id, &None));
            }
            self.last.get_or_insert_with(|| edits.clone());
        }
    }

    /// Sends a `Welcome` if the client wants one, or has an old one.
    fn greet(
        &mut self,
        id: PeerId,
        world: &mut impl World<Edits = E>,
        (print, epoch): (&Fingerprint, u64),
        options: &ServerOptions,
        moment: Moment,
    ) -> Result<(), String> {
        let peer = self.peers.entry(id).or_default();
        let Some(session) = &mut peer.session else {
            return Ok(());
        };
        if let Some(versions) = session.versions.take() {
            let own = Versions::new(&options.game_version, Channels::of(&E::default()).names());
            own.difference(&versions).map_or(Ok(()), Err)?;
        }
        // One at a time, so that it is clear which one a client answers.
        let has_settings = match (session.wish, &session.offered) {
            (_, Some(offer)) if !offer.is_answered => return Ok(()),
            (Some(wish), _) if wish.is_free => wish.has_settings,
            (Some(wish), _) if peer.welcomes.has_room(moment.now, WELCOMES[0], WELCOMES[1]) => {
                peer.welcomes.spend(1);
                wish.has_settings
            }
            (None, Some(offer)) if (&offer.print, offer.epoch) != (print, epoch) => false,
            _ => return Ok(()),
        };
        let settings = has_settings.then(|| world.write_settings()).transpose()?;
        if settings.as_ref().map_or(0, String::len) > SERVER_MESSAGE_BYTES - (4 << 20) {
            return Err(
                "the server's settings are too large to send; ship them with the game".into(),
            );
        }
        let is_new = session.epoch.is_none();
        let welcome = Welcome {
            session: session.number,
            epoch,
            print: print.clone(),
            marks: if is_new { world.marks() } else { Vec::new() },
            settings: settings.as_deref(),
        };
        post(&mut self.outbox, id, &FromServer::Welcome(welcome));
        session.wish = None;
        session.offered = Some(Offer {
            epoch,
            print: print.clone(),
            has_settings,
            is_answered: false,
        });
        Ok(())
    }
}

type Send<'a> = dyn FnMut(&FromServer) -> usize + 'a;

/// What the clients share in one call.
struct Stream<'a, E: Edits> {
    now: Channels<'a, E>,
    /// The last difference made of each cell, with the cell that it starts from and its weight.
    diffs: BTreeMap<Id, (Shared, Vec<u8>, usize)>,
    moment: Moment,
    unit: f64,
    has_sent_old: bool,
}

impl<E: Edits> Stream<'_, E> {
    /// Cells wait unless the client `is_current`, that is, knows which world they are of.
    fn send(&mut self, session: &mut Session, is_current: bool, send: &mut Send) {
        let mut batch = Batch::new(UPDATE);
        let mut flush = |session: &mut Session, batch: &mut Batch, answers: Vec<_>| {
            if !batch.is_empty() || !answers.is_empty() {
                let batch = &batch.take();
                session.unconfirmed_bytes += send(&FromServer::Update { answers, batch });
            }
        };
        let mut answered = std::mem::take(&mut session.answered_cells);
        // New edits have room beside a full window of old ones.
        while is_current
            && let Some(cell) = std::iter::from_fn(|| answered.pop())
                .find_map(|id| session.backlog.take(id))
                .or_else(|| {
                    let has_room = session.unconfirmed_bytes < 2 * WINDOW_BYTES;
                    has_room.then(|| session.backlog.take_fresh())?
                })
        {
            if batch.is_full() {
                flush(session, &mut batch, Vec::new());
            }
            self.add(cell, &mut batch);
        }
        let answers = std::mem::take(&mut session.answers);
        flush(session, &mut batch, answers);

        while is_current
            && session.unconfirmed_bytes < WINDOW_BYTES
            && (self.moment.has_time() || !self.has_sent_old)
        {
            session.backlog.sort(&self.now, self.unit, self.moment.now);
            while !batch.is_full()
                && let Some((id, old)) = session.backlog.take_nearest()
            {
                batch.add_from(id, &old, &self.now);
            }
            if batch.is_empty() {
                break;
            }
            flush(session, &mut batch, Vec::new());
            self.has_sent_old = true;
        }
    }

    /// Most clients need the same difference of a new edit, so it is made once.
    fn add(&mut self, (id, old): (Id, Shared), batch: &mut Batch) {
        let address = |cell: &Shared| cell.as_ref().map(|it| Arc::as_ptr(it).addr());
        if (self.diffs.get(&id)).is_none_or(|made| address(&made.0) != address(&old)) {
            let (channel, new) = (self.now.at(id), self.now.loaded(id));
            let diff = channel.diff(id.place, &old, &new);
            (self.diffs).insert(id, (old, diff, channel.weight(id.place, &new)));
        }
        let (_, diff, weight) = &self.diffs[&id];
        batch.add(id, diff, *weight);
    }
}

/// Returns whether the client has just been sent the last cell of a world.
fn report_progress(session: &mut Session, near_distance: f64, send: &mut Send) -> bool {
    // A client that is deciding on a new `Welcome` would take this for the progress of that one.
    let is_settled = session.wish.is_none() && session.offered.iter().all(|it| it.is_answered);
    let Some(told) = session.joining.as_mut().filter(|_| is_settled) else {
        return false;
    };
    let backlog = &session.backlog;
    let (left, is_near_left) = (backlog.len(), backlog.has_any_within(near_distance));
    if told.replace((left, is_near_left)) != *told {
        send(&FromServer::Progress { left, is_near_left });
    }
    session.joining.take_if(|_| left == 0).is_some()
}
