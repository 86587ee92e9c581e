//! A client's own edits, which show before the server has decided on them.
//!
//! ```text
//! what the server has sent  +  unanswered requests  +  edits not yet asked for  =  what shows
//! └──── `confirmed` ─────┘
//! └──────────────────── `asked` ──────────────────┘
//! ```
//!
//! Nothing is ever undone. A cell is made again from what the server has sent, so a refused request
//! is simply not laid over it any more.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use worldloom_edits::{Edits, Shared, Swap};

use super::ClientEvent;
use crate::batch::{Batch, Channels, Id};
use crate::limits::{REQUEST, REQUEST_BYTES, UNANSWERED_BYTES, UNANSWERED_REQUESTS, UPDATE};
use crate::{Error, Sender, World};

pub struct Prediction<E> {
    asked: E,
    /// Only the cells that unanswered requests touch.
    confirmed: BTreeMap<Id, Shared>,
    requests: VecDeque<Request>,
}

struct Request {
    diffs: BTreeMap<Id, Vec<u8>>,
    /// What it did when it was made.
    swaps: Vec<Swap>,
    bytes: usize,
}

impl<E: Edits> Prediction<E> {
    /// The server has sent all of `edits`.
    pub fn new(edits: E) -> Self {
        Self {
            asked: edits,
            confirmed: BTreeMap::new(),
            requests: VecDeque::new(),
        }
    }

    /// Whether the server has decided on all of `edits`.
    pub fn is_settled(&self, edits: &E) -> bool {
        self.requests.is_empty() && !edits.has_changed_since(&self.asked)
    }

    /// Makes requests of what `edits` has gained, for as long as the server takes more. What is left
    /// waits, and grows together with later edits. Gives the cells that are too large to ask for.
    pub fn ask(&mut self, edits: &E, batches: &mut Vec<Vec<u8>>) -> Vec<Swap> {
        if !self.has_room() {
            return Vec::new();
        }
        let (now, before) = (Channels::of(edits), self.asked.clone());
        let mut left = VecDeque::from(now.changed_since(&before));
        let (before, mut done, mut too_large) = (Channels::of(&before), Vec::new(), Vec::new());
        while !left.is_empty() && self.has_room() {
            let (mut batch, mut diffs, mut swaps) = (Batch::new(REQUEST), BTreeMap::new(), vec![]);
            while !batch.is_full()
                && let Some(id) = left.pop_front()
            {
                let (key, old, new) = (now.key(id), before.loaded(id), now.loaded(id));
                let diff = now.at(id).request(id.place, &old, &new);
                if diff.len() > REQUEST_BYTES / 2 {
                    too_large.push(Swap { key, old, new });
                    continue;
                }
                done.push((key.clone(), new.clone()));
                if !diff.is_empty() {
                    batch.add(id, &diff, now.at(id).weight(id.place, &new));
                    self.confirmed.entry(id).or_insert_with(|| old.clone());
                    diffs.insert(id, diff);
                    swaps.push(Swap { key, old, new });
                }
            }
            if !batch.is_empty() {
                let batch = batch.take();
                let bytes = batch.len();
                batches.push(batch);
                (self.requests).push_back(Request {
                    diffs,
                    swaps,
                    bytes,
                });
            }
        }
        if left.is_empty() && too_large.is_empty() {
            self.asked = edits.clone();
        } else {
            self.asked.replace(done);
        }
        too_large
    }

    /// Takes an update from the server. If it fails, nothing has changed.
    pub fn update(
        &mut self,
        world: &mut impl World<Edits = E>,
        answers: Vec<Option<String>>,
        batch: &[u8],
        mut tell: impl FnMut(ClientEvent),
    ) -> Result<(), Error> {
        if answers.len() > self.requests.len() {
            return Err(Error::damaged("it answers a request that was not made"));
        }
        let edits = world.edits();
        let (now, asked) = (Channels::of(&edits), Channels::of(&self.asked));
        let base = |id| (self.confirmed.get(&id).cloned()).unwrap_or_else(|| asked.cell(id));
        let cells = now.read(batch, UPDATE)?;
        let mut sent = now.stage(&cells, UPDATE, base)?;
        (world.admit(&mut sent, Sender::Server)).map_err(Error::Different)?;

        let sent = cells.iter().zip(sent).map(|(cell, it)| (cell.0, it.new));
        let mut confirmed = BTreeMap::from_iter(sent);
        let answered = self.requests.iter().take(answers.len());
        for &id in answered.flat_map(|request| request.diffs.keys()) {
            confirmed.entry(id).or_insert_with(|| base(id));
        }
        for (request, answer) in self.requests.drain(..answers.len()).zip(answers) {
            tell(ClientEvent::Answered(request.swaps, answer));
        }
        self.show(world, &edits, confirmed);
        Ok(())
    }

    /// Takes back the edits that have not been asked for, and gives them in groups.
    pub fn drop_unasked(&self, world: &mut impl World<Edits = E>) -> Vec<Vec<Swap>> {
        let edits = world.edits();
        let (now, asked) = (Channels::of(&edits), Channels::of(&self.asked));
        let made = now.changed_since(&self.asked).into_iter().map(|id| Swap {
            key: now.key(id),
            old: asked.loaded(id),
            new: now.loaded(id),
        });
        let made = Vec::from_iter(made);
        take_back(world, made.clone());
        made.chunks(REQUEST.cells).map(Vec::from).collect()
    }

    /// Takes back all that the server has not accepted, and gives it.
    pub fn abandon(mut self, world: &mut impl World<Edits = E>) -> Vec<Vec<Swap>> {
        let unasked = self.drop_unasked(world);
        let asked = Vec::from_iter(self.requests.drain(..).map(|request| request.swaps));
        let (edits, confirmed) = (world.edits(), self.confirmed.clone());
        self.asked = edits.clone();
        self.show(world, &edits, confirmed);
        [asked, unasked].concat()
    }

    /// Makes again each cell that the server has spoken of.
    fn show(
        &mut self,
        world: &mut impl World<Edits = E>,
        edits: &E,
        confirmed: BTreeMap<Id, Shared>,
    ) {
        let (now, asked) = (Channels::of(edits), Channels::of(&self.asked));
        let unasked = BTreeSet::from_iter(now.changed_since(&self.asked));
        let mut still_asked = BTreeMap::from_iter(unasked.iter().map(|id| (*id, asked.cell(*id))));
        let mut swaps = Vec::new();
        for (id, base) in confirmed {
            let (channel, old) = (now.at(id), now.loaded(id));
            // The server will refuse a request that no longer fits.
            let lay =
                |cell: Shared, diff: &Vec<u8>| channel.patch(id.place, &cell, diff).unwrap_or(cell);
            let mut new = base.clone();
            let mut is_own = self.confirmed.remove(&id).is_some();
            for diff in self.requests.iter().filter_map(|it| it.diffs.get(&id)) {
                self.confirmed.insert(id, base.clone());
                new = lay(new, diff);
            }
            if let Some(before) = still_asked.get_mut(&id) {
                let diff = channel.request(id.place, before, &old);
                (*before, is_own) = (new.clone(), true);
                new = lay(new, &diff);
            }
            // An accepted edit already shows.
            if !is_own || !channel.diff(id.place, &old, &new).is_empty() {
                let key = now.key(id);
                swaps.push(Swap { key, old, new });
            }
        }
        self.asked = world.commit(&swaps);
        (self.asked).replace(
            still_asked
                .into_iter()
                .map(|(id, cell)| (now.key(id), cell)),
        );
    }

    fn has_room(&self) -> bool {
        self.requests.len() < UNANSWERED_REQUESTS
            && self.requests.iter().map(|it| it.bytes).sum::<usize>() < UNANSWERED_BYTES
    }
}

/// Puts back the old cells of edits that have been made.
pub fn take_back(world: &mut impl World, mut made: Vec<Swap>) {
    for swap in &mut made {
        std::mem::swap(&mut swap.old, &mut swap.new);
    }
    world.commit(&made);
}
