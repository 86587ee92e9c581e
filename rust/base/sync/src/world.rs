//! What a server or a client needs of its world.

use std::time::{Duration, Instant};

use worldloom_edits::{Edits, Swap};

use crate::{Fingerprint, Mark};

pub type PeerId = i32;

/// Who wants cells replaced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sender {
    Server,
    Client(PeerId),
    /// Whoever made the bytes that the game has applied by itself.
    Unknown,
}

#[derive(Clone, Copy)]
pub struct Moment {
    /// The time since any fixed start.
    pub now: Duration,
    /// When to leave the rest of the work for the next call. Each call does some.
    pub deadline: Instant,
}

impl Moment {
    pub(crate) fn has_time(self) -> bool {
        Instant::now() < self.deadline
    }
}

pub trait World {
    type Edits: Edits;

    /// A snapshot of the players' edits.
    fn edits(&mut self) -> Self::Edits;
    /// Changes whenever the game loads or clears the edits.
    fn epoch(&mut self) -> u64;
    /// The side of a block, or 1.
    fn unit(&mut self) -> f64;
    fn fingerprint(&mut self) -> Fingerprint;
    /// What shapes the world and does not travel, so that every peer must have it already.
    fn marks(&mut self) -> Vec<Mark>;

    /// May refuse cells before they are put in, or [amend](Swap::amend) them.
    fn admit(&mut self, swaps: &mut [Swap], sender: Sender) -> Result<(), String>;
    /// Puts cells in, and gives the edits as they are just then.
    fn commit(&mut self, swaps: &[Swap]) -> Self::Edits;

    /// The settings as a text that holds no path.
    fn write_settings(&mut self) -> Result<String, String>;
    /// On a client, makes this the server's world. Without a `text`, only the seed may differ.
    /// `is_new` says that it is no longer the world that it was, and must leave that one's save alone.
    fn adopt(
        &mut self,
        print: &Fingerprint,
        text: Option<&str>,
        is_new: bool,
    ) -> Result<(), String>;
}
