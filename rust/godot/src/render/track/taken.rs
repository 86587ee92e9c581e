//! Remembers which placed scenes a game has taken.

use std::cell::RefCell;
use std::rc::Rc;

use godot::prelude::*;
use rustc_hash::FxHashMap;
use worldloom_track::TakenIds;

/// Shared by the node and its view. No method runs a script, so no borrow can clash.
#[derive(Clone, Default)]
pub struct Taken(Rc<RefCell<Ledger>>);

#[derive(Default)]
struct Ledger {
    taken: TakenIds,
    /// The copies in loaded chunks, by their ids.
    standing: FxHashMap<i64, Standing>,
}

#[derive(Clone, Copy)]
pub struct Standing {
    node: InstanceId,
    parent: InstanceId,
}

impl Standing {
    /// One that went with its whole layer was not taken.
    fn is_taken(self) -> bool {
        self.parent.lookup_validity() && self.node().is_none()
    }

    /// `None` once the game has freed it, or moved it to another parent.
    pub fn node(self) -> Option<Gd<Node>> {
        let node = Gd::<Node>::try_from_instance_id(self.node).ok()?;
        let is_in_place = node.get_parent()?.instance_id() == self.parent;
        (is_in_place && !node.is_queued_for_deletion()).then_some(node)
    }
}

impl Taken {
    /// Whether the copy may be placed: it is neither taken nor already there.
    pub fn is_due(&self, id: i64) -> bool {
        let ledger = self.0.borrow();
        !ledger.taken.contains(id) && !ledger.standing.contains_key(&id)
    }

    pub fn note_placed(&self, id: i64, node: InstanceId, parent: InstanceId) {
        let standing = Standing { node, parent };
        self.0.borrow_mut().standing.insert(id, standing);
    }

    /// Forgets a copy whose chunk is going, and returns its node unless the game has taken that.
    pub fn withdraw(&self, id: i64) -> Option<Gd<Node>> {
        let mut ledger = self.0.borrow_mut();
        let standing = ledger.standing.remove(&id)?;
        if standing.is_taken() {
            ledger.taken.insert(id);
        }
        standing.node()
    }

    pub fn has_lost_its_layer(&self, id: i64) -> bool {
        let standing = self.0.borrow().standing.get(&id).copied();
        standing.is_some_and(|it| !it.parent.lookup_validity())
    }

    /// Returns whether `node` is a placed copy.
    pub fn mark(&self, node: InstanceId) -> bool {
        let ledger = &mut *self.0.borrow_mut();
        let found = ledger.standing.iter().find(|(_, it)| it.node == node);
        if let Some((id, _)) = found {
            ledger.taken.insert(*id);
        }
        found.is_some()
    }

    pub fn ids(&self) -> TakenIds {
        let ledger = self.0.borrow();
        let gone = ledger.standing.iter().filter(|(_, it)| it.is_taken());
        gone.map(|(id, _)| *id).chain(ledger.taken.iter()).collect()
    }

    pub fn set_ids(&self, ids: TakenIds) {
        let mut ledger = self.0.borrow_mut();
        ledger.standing.retain(|_, it| it.node().is_some());
        ledger.taken = ids;
    }
}
