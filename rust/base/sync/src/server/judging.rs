//! Accepts or refuses the clients' requests, as fast as each is allowed.

use worldloom_edits::{Description, Edits};

use super::{Server, ServerEvent, ServerOptions};
use crate::batch::{Channels, Id};
use crate::limits::{REQUEST, WINDOW_BYTES};
use crate::{Error, Moment, PeerId, Sender, World};

/// The game's rules. They see the world as it is before the edit, and may change it.
pub type Check<'a> = dyn FnMut(PeerId, &[Description]) -> Result<(), String> + 'a;

/// This many bytes of new memory count as one byte received.
const MEMORY_PER_BYTE: usize = 16;

/// What a request has cost, in bytes or their like, and its cells unless it was refused.
type Verdict = (usize, Result<Vec<Id>, String>);

impl<E: Edits> Server<E> {
    /// The answers go out with the next [`send`](Self::send).
    pub fn judge(
        &mut self,
        world: &mut impl World<Edits = E>,
        options: &ServerOptions,
        moment: Moment,
        mut check: Option<&mut Check>,
    ) {
        let mut waiting = std::collections::VecDeque::from(self.in_turn());
        while let Some(id) = waiting.pop_front() {
            let Some((epoch, batch)) = self.next_request(id, options, moment) else {
                continue;
            };
            match self.decide(world, (id, epoch, &batch), options, check.as_deref_mut()) {
                Ok(verdict) => self.answer(id, verdict),
                Err(error) => self.shut_out(id, &error),
            }
            waiting.push_back(id);
            if !moment.has_time() {
                self.turn = id;
                return;
            }
        }
    }

    fn next_request(
        &mut self,
        id: PeerId,
        options: &ServerOptions,
        Moment { now, .. }: Moment,
    ) -> Option<(u64, Vec<u8>)> {
        let peer = self.peers.get_mut(&id)?;
        let session = peer.session.as_mut()?;
        let (cells, bytes) = (options.cells_per_second, options.bytes_per_second);
        // Answers do not wait for the window, so a client that confirms nothing gets no more of them.
        let is_allowed = session.unconfirmed_bytes < 4 * WINDOW_BYTES
            && peer.cells.has_room(now, cells, cells)
            && peer.bytes.has_room(now, bytes, bytes);
        is_allowed.then(|| session.requests.pop_front())?
    }

    /// Fails only for what an honest client never sends. A difference that does not fit the cell may
    /// have fitted the client's, so that is only refused.
    fn decide(
        &mut self,
        world: &mut impl World<Edits = E>,
        (id, epoch, batch): (PeerId, u64, &[u8]),
        options: &ServerOptions,
        check: Option<&mut Check>,
    ) -> Result<Verdict, Error> {
        let cells = Channels::of(&E::default()).read(batch, REQUEST)?;
        if let Some(peer) = self.peers.get_mut(&id) {
            peer.cells.spend(cells.len().max(1));
        }
        let mut cost = batch.len();
        let stage = |edits: &E| {
            let now = Channels::of(edits);
            (now.stage(&cells, REQUEST, |id| now.cell(id))).map_err(|error| error.to_string())
        };
        let attempt = || {
            if !options.clients_may_edit {
                return Err("the server takes no edits from clients".into());
            }
            if epoch != world.epoch() {
                return Err("the server has changed to another world".into());
            }
            let edits = world.edits();
            let (now, mut swaps) = (Channels::of(&edits), stage(&edits)?);
            for ((id, _), swap) in cells.iter().zip(&swaps) {
                cost += now.growth(*id, &swap.old, &swap.new) / MEMORY_PER_BYTE;
            }
            world.admit(&mut swaps, Sender::Client(id))?;
            let mut told = Vec::new();
            if let Some(check) = check {
                told = now.describe(&swaps, world.unit());
                cost += told.iter().map(Description::size).sum::<usize>();
                check(id, &told)?;
                let checked = world.edits();
                if checked.has_changed_since(&edits) {
                    swaps = stage(&checked)?;
                    world.admit(&mut swaps, Sender::Client(id))?;
                }
            }
            world.commit(&swaps);
            (self.events).extend((!told.is_empty()).then_some(ServerEvent::Accepted(id, told)));
            Ok(cells.iter().map(|(id, _)| *id).collect())
        };
        let result = attempt();
        Ok((cost, result))
    }

    fn answer(&mut self, id: PeerId, (cost, result): Verdict) {
        let Some(peer) = self.peers.get_mut(&id) else {
            return;
        };
        peer.bytes.spend(cost);
        if let Some(session) = &mut peer.session {
            session.answers.push(result.as_ref().err().cloned());
            session.answered_cells.extend(result.unwrap_or_default());
        }
    }
}
