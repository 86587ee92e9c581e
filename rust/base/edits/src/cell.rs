//! What a kind of edit supplies.

use std::any::Any;
use std::sync::Arc;

use crate::{Bounds, Description};

/// The side of a cell, in blocks or metres, unless it says otherwise.
const SIDE: f64 = 32.0;

/// The edits of one channel within one cube of the world.
///
/// The methods with defaults are for games with several players. The defaults send a cell whole, so
/// of two edits made in it at the same moment only the later one lasts.
pub trait Cell: Clone + Send + Sync + 'static {
    /// Says where a world has changed.
    type Change: 'static;
    /// Saves and scenes know the channel by this, so it never changes.
    const CHANNEL: &str;
    /// Whether a saved cell far from every viewer may wait in a file, as what `encode` gives. A
    /// channel that is often read whole with [`Channel::iter`](crate::Channel::iter) should say no.
    const MAY_LEAVE_MEMORY: bool = true;

    fn is_empty(&self) -> bool;
    fn encode(&self) -> Vec<u8>;
    /// The bytes may come from a stranger.
    fn decode(place: [i32; 3], bytes: &[u8]) -> Result<Self, String>;
    /// What changes when the cell at `place` goes from `old` to `new`.
    fn change(place: [i32; 3], old: Option<&Self>, new: Option<&Self>) -> Option<Self::Change>;

    /// The parts of `new` that differ from `old`, as they now are. It has no bytes if peers could not
    /// tell the two apart, and equal cells give equal bytes however they came about.
    fn diff(old: Option<&Self>, new: Option<&Self>) -> Vec<u8> {
        let [old, new] = [old, new].map(|cell| cell.map(Self::encode));
        match new {
            new if new == old => Vec::new(),
            Some(bytes) => [vec![1], bytes].concat(),
            None => vec![0],
        }
    }

    /// As [`diff`](Self::diff), for a client's request. It may also hold what the client saw, so that
    /// [`patch`](Self::patch) can blend it with an edit that reached the same part first.
    fn request(old: Option<&Self>, new: Option<&Self>) -> Vec<u8> {
        Self::diff(old, new)
    }

    /// Lays a difference over `cell`, which need not be the one that it was taken from, and keeps
    /// the parts that it does not name. The bytes come from a stranger, and are never empty. An
    /// empty result counts as `None`.
    fn patch(place: [i32; 3], _cell: Option<&Self>, diff: &[u8]) -> Result<Option<Self>, String> {
        match diff {
            [0] => Ok(None),
            [1, bytes @ ..] => Self::decode(place, bytes).map(Some),
            _ => Err("it is neither a cell nor the removal of one".into()),
        }
    }

    /// What a game's check is told of a change: an entry for each kind of thing that differs.
    /// `unit` is the side of a block, or 1 in a world without blocks.
    fn describe(
        place: [i32; 3],
        _old: Option<&Self>,
        _new: Option<&Self>,
        unit: f64,
    ) -> Vec<Description> {
        vec![Description::new(Self::CHANNEL, Self::bounds(place, unit))]
    }

    /// Where the cell lies. Cells are sent, and kept in memory, by their distance along x and z.
    fn bounds(place: [i32; 3], unit: f64) -> Bounds {
        let corner = |more: f64| place.map(|part| (f64::from(part) + more) * SIDE * unit);
        Bounds::new(corner(0.0), corner(1.0))
    }

    /// Roughly the bytes of memory that it takes. This limits what a few bytes from a peer can ask for.
    fn weight(&self) -> usize {
        size_of::<Self>() + self.encode().len()
    }
}

/// A [`Cell`] of any channel, in memory or not.
pub trait AnyCell: Any + Send + Sync {
    /// Fails only for a cell that has left memory, and cannot be read back.
    fn to_blob(&self) -> Result<Vec<u8>, String>;
}

impl<C: Cell> AnyCell for C {
    fn to_blob(&self) -> Result<Vec<u8>, String> {
        Ok(self.encode())
    }
}

/// A cell of any channel, or `None` where there are no edits.
pub type Shared = Option<Arc<dyn AnyCell>>;
