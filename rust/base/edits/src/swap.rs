//! A cell that is replaced because of a peer.

use std::any::Any;
use std::sync::Arc;

use crate::{Cell, Key, Shared};

/// Both cells are in memory.
#[derive(Clone)]
pub struct Swap {
    pub key: Key,
    pub old: Shared,
    pub new: Shared,
}

impl Swap {
    /// The old cell and the new one, if they are of this kind.
    pub fn cells<C: Cell>(&self) -> Option<[Option<&C>; 2]> {
        let both = [&self.old, &self.new].map(|cell| (cell.as_deref()? as &dyn Any).downcast_ref());
        (self.key.kind == C::CHANNEL).then_some(both)
    }

    /// Completes the new cell with what does not travel. Its difference from the old one must stay
    /// the same.
    pub fn amend<C: Cell>(&mut self, cell: C) {
        assert_eq!(self.key.kind, C::CHANNEL);
        self.new = Some(Arc::new(cell));
    }
}
