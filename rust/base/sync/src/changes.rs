//! Edits as bytes, for a game that carries them itself.
//!
//! They are a sealed batch, whose head is the protocol's version and the short form of
//! the world's [`Fingerprint`].

use worldloom_edits::{Description, Edits, Swap};

use crate::batch::{Batch, Channels};
use crate::error::{Error, at_most};
use crate::limits::{CHANGES, CHANGES_BYTES, PROTOCOL, UPDATE};
use crate::{Fingerprint, wire};

/// Remembers the edits as they were last taken.
pub struct Recorder<E>(E);

impl<E: Edits> Recorder<E> {
    pub fn new(edits: &E) -> Self {
        Self(edits.clone())
    }

    /// No bytes if nothing has changed. What does not fit into one batch is left for the next call.
    pub fn take(&mut self, edits: &E, print: impl FnOnce() -> Fingerprint) -> Vec<u8> {
        let (now, before) = (Channels::of(edits), Channels::of(&self.0));
        let (mut batch, mut left) = (Batch::new(CHANGES), Vec::new());
        for id in now.changed_since(&self.0) {
            match batch.is_full() {
                true => left.push((now.key(id), before.cell(id))),
                false => batch.add_from(id, &before.cell(id), &now),
            }
        }
        self.0 = edits.clone();
        self.0.replace(left);
        match batch.is_empty() {
            true => Vec::new(),
            false => seal(&now, &print(), &batch.take()),
        }
    }

    /// Leaves `changes` out of what is taken next. `before` and `after` are the edits around them.
    pub fn pass_over(&mut self, changes: &Changes, before: &E, after: &E) {
        let (recorded, own) = (Channels::of(&self.0), Channels::of(before));
        let cells = recorded.read(&changes.0, CHANGES).unwrap_or_default();
        let diffs = std::collections::BTreeMap::from_iter(cells);
        let untaken = own.changed_since(&self.0).into_iter().map(|id| {
            let (cell, diff) = (recorded.cell(id), diffs.get(&id).copied());
            let patched = own.at(id).patch(id.place, &cell, diff.unwrap_or_default());
            (own.key(id), patched.unwrap_or(cell))
        });
        let untaken = Vec::from_iter(untaken);
        self.0 = after.clone();
        self.0.replace(untaken);
    }

    /// Lets go of cells that have left memory since, if no edit is waiting.
    pub fn catch_up(&mut self, edits: &E) {
        if !edits.has_changed_since(&self.0) {
            self.0 = edits.clone();
        }
    }
}

/// All of `edits` in small pieces, the nearest to `focus` first.
pub fn everything<E: Edits>(
    edits: &E,
    print: &Fingerprint,
    focus: [f64; 2],
    unit: f64,
) -> Vec<Vec<u8>> {
    let (now, mut batch, mut pieces) = (Channels::of(edits), Batch::new(UPDATE), Vec::new());
    let mut left = now.by_distance(now.changed_since(&E::default()), &[focus], unit);
    while let Some((_, id)) = left.pop() {
        batch.add_from(id, &None, &now);
        if batch.is_full() || (left.is_empty() && !batch.is_empty()) {
            pieces.push(seal(&now, print, &batch.take()));
        }
    }
    pieces
}

/// A batch that is whole, and is for this world.
pub struct Changes(Vec<u8>);

impl Changes {
    pub fn open<E: Edits>(bytes: &[u8], print: &Fingerprint) -> Result<Self, Error> {
        if bytes.is_empty() {
            return Ok(Self(Vec::new()));
        }
        at_most(bytes.len(), CHANGES_BYTES, "bytes")?;
        let mut rest = wire::checked(bytes)?;
        let version = rest.byte()?;
        if version != PROTOCOL {
            return Err(Error::Different(format!(
                "the changes have format version {version}, and this release of Worldloom reads \
                 version {PROTOCOL}"
            )));
        }
        let short = [rest.raw()?, rest.raw()?, rest.raw()?].map(u16::from_le_bytes);
        let kinds = Channels::of(&E::default()).names();
        if let Some(names) = print.short_differences(&kinds, short) {
            let cause =
                format!("the changes are for a world that differs from this one in {names}");
            return Err(Error::Different(cause));
        }
        Ok(Self(wire::unpack(rest, CHANGES_BYTES)?.into()))
    }

    /// What they would do to `edits`.
    pub fn stage<E: Edits>(&self, edits: &E) -> Result<Vec<Swap>, Error> {
        let now = Channels::of(edits);
        now.stage(&now.read(&self.0, CHANGES)?, CHANGES, |id| now.cell(id))
    }

    /// What they would do to `edits`, as a game's check is told of it. A few bytes can fill many cells,
    /// so it stops at lists of `limit` items.
    pub fn describe<E: Edits>(
        &self,
        edits: &E,
        unit: f64,
        limit: usize,
    ) -> Result<Vec<Description>, Error> {
        let (now, mut all, mut size) = (Channels::of(edits), Vec::new(), 0);
        for swap in self.stage(edits)? {
            let more = now.describe(&[swap], unit);
            size += more.iter().map(Description::size).sum::<usize>();
            at_most(size, limit, "changed things to describe")?;
            all.extend(more);
        }
        Ok(Description::join(all))
    }
}

fn seal<E: Edits>(channels: &Channels<E>, print: &Fingerprint, batch: &[u8]) -> Vec<u8> {
    let short = print.short(&channels.names()).map(u16::to_le_bytes);
    wire::seal(&[&[PROTOCOL], short.as_flattened()].concat(), batch)
}
