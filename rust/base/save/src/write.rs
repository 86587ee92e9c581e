//! Writes a save.

use std::collections::HashSet;
use std::path::Path;

use worldloom_settings::json::MAX_FILE_BYTES;

use crate::error::{Error, ErrorKind, Result, unless_damaged};
use crate::folder::{Folder, STORE_FILE, WORLD_FILE};
use crate::origin::{Identity, Origin};
use crate::snapshot::{Overwrite, Saved, Snapshot};
use crate::store::{Head, Layout, Store, Table, Text};
use crate::world::{World, digest};
use crate::world_file::{self, State};

pub fn save<T: Send + Sync + ?Sized + 'static>(
    path: &Path,
    snapshot: &Snapshot<T>,
    origin: &mut Origin,
) -> Result<Saved> {
    snapshot.check()?;
    let text = snapshot.world.to_text()?;
    let folder = Folder::new(path)?;
    folder.create()?;
    let mut writer = Writer {
        folder: &folder,
        snapshot,
        origin,
        world_digest: digest(text.as_bytes()),
        world_text: text,
        is_displaced: displaced(snapshot, origin),
        saved: Saved::default(),
    };
    let revision = writer.commit().map_err(|error| explain(&folder, error))?;
    let Writer {
        world_digest,
        is_displaced,
        mut saved,
        ..
    } = writer;
    if let Err(error) = world_file::publish(&folder, revision) {
        (saved.warnings).push(format!(
            "the save is whole, but {WORLD_FILE} still shows the earlier settings: {error}"
        ));
    }

    for (blob, is_displaced) in std::mem::take(&mut origin.unread)
        .into_iter()
        .zip(is_displaced)
    {
        match is_displaced {
            true => origin.kept.push(blob),
            false => origin.unread.push(blob),
        }
    }
    let blobs = snapshot.blobs.iter();
    origin.saved = (blobs.map(|(key, value)| (key.clone(), Identity::of(value)))).collect();
    origin.fingerprint = folder.fingerprint();
    origin.revision = Some(revision);
    origin.world = Some(world_digest);
    origin.is_store_damaged = false;
    Ok(saved)
}

/// For each unread blob, whether another blob needs its key.
fn displaced<T: ?Sized>(snapshot: &Snapshot<T>, origin: &Origin) -> Vec<bool> {
    let mut taken = HashSet::new();
    let keys = origin.unread.iter().map(|blob| &blob.key);
    keys.map(|key| snapshot.blobs.contains_key(key) || !taken.insert(key))
        .collect()
}

/// SQLite often says only that it cannot open or write a file. Trying to write one tells why.
fn explain(folder: &Folder, error: Error) -> Error {
    let mut error = error.at(&folder.path.join(STORE_FILE));
    if error.kind == ErrorKind::Other {
        error = world_file::try_writing(folder).map_or_else(|why| why.at(&folder.path), |()| error);
    }
    error
}

struct Writer<'a, T: ?Sized> {
    folder: &'a Folder,
    snapshot: &'a Snapshot<T>,
    origin: &'a Origin,
    world_text: String,
    world_digest: u32,
    is_displaced: Vec<bool>,
    saved: Saved,
}

impl<T: ?Sized> Writer<'_, T> {
    /// Returns the new revision.
    fn commit(&mut self) -> Result<u64> {
        let fingerprint = self.folder.fingerprint();
        let fingerprints = fingerprint.as_ref().zip(self.origin.fingerprint.as_ref());
        let is_same_folder = fingerprints.is_some_and(|(now, then)| now.folder == then.folder);
        let is_same_file = fingerprints.is_some_and(|(now, then)| now == then);
        let has_world_file = self.check_world_file(is_same_folder)?;

        let store = Store::open_for_writing(self.folder)?;
        // Beginning to write may change the header, so a stranger's file is refused before.
        store.check_layout()?;
        store.begin_writing()?;
        let is_blank = store.layout()? == Layout::Blank;
        let head = match is_blank {
            true => None,
            false => unless_damaged(store.head())?,
        };
        let revision = head.as_ref().map(|head| head.revision);
        let is_own = match revision {
            Some(_) => revision == self.origin.revision,
            None => is_same_folder || (is_blank && !has_world_file),
        };
        if self.snapshot.overwrite == Overwrite::OwnSave && !is_own {
            let cause = "it holds a save that this world was not loaded from or last saved to";
            return Err(Error::new(ErrorKind::Occupied, cause).at(&self.folder.path));
        }

        let is_incremental = is_own && is_same_file && head.is_some();
        let is_known_damaged = is_own && self.origin.is_store_damaged;
        if is_blank {
            store.create_tables()?;
        }
        if is_blank || (!is_known_damaged && (is_incremental || store.is_sound()?)) {
            let written = self.write(&store, head.as_ref(), is_incremental);
            let committed = written.and_then(|revision| store.commit().map(|()| revision));
            if let Some(revision) = unless_damaged(committed)? {
                return Ok(revision);
            }
        }
        // On Unix, opening the file to copy it would drop the connection's locks.
        drop(store);
        self.replace_damaged_store(head.as_ref())
    }

    /// Refuses a `world.json` that must not be replaced, and says whether there is one.
    fn check_world_file(&self, is_same_folder: bool) -> Result<bool> {
        let Some(bytes) = self.folder.read(WORLD_FILE, MAX_FILE_BYTES)? else {
            return Ok(false);
        };
        match World::from_bytes(&bytes) {
            // A slip in our own file must not stop the game from saving. A copy of it is kept.
            Err(error) if error.kind == ErrorKind::Invalid && is_same_folder => Ok(true),
            Err(error) => Err(error.at(&self.folder.path.join(WORLD_FILE))),
            Ok(_) => Ok(true),
        }
    }

    fn replace_damaged_store(&mut self, head: Option<&Head>) -> Result<u64> {
        for name in [STORE_FILE.into(), format!("{STORE_FILE}-wal")] {
            if self.folder.inspect(&name)?.is_some() {
                let copy = self.folder.keep_copy(&name)?;
                (self.saved.warnings).push(format!("the damaged {name} is kept as {copy}"));
            }
        }
        Store::open_for_writing(self.folder)?.rebuild(|store| self.write(store, head, false))
    }

    /// Does all that comes before the commit.
    fn write(&mut self, store: &Store, old: Option<&Head>, is_incremental: bool) -> Result<u64> {
        store.set_current_version()?;
        self.write_blobs(store, is_incremental)?;
        store.set_text(Text::GameData, &self.snapshot.game_data)?;
        let old_copy = unless_damaged(store.text(Text::World))?;
        if old_copy.as_ref() != Some(&self.world_text) {
            store.set_text(Text::World, &self.world_text)?;
        }

        let found = self.settle_world_file(old)?;
        let head = Head::new(found);
        store.set_head(&head)?;
        if found != Some(self.world_digest) {
            let known = [
                self.origin.world,
                old_copy.map(|text| digest(text.as_bytes())),
            ];
            if found.is_some() && !known.contains(&found) {
                let copy = self.folder.keep_copy(WORLD_FILE)?;
                (self.saved.warnings).push(format!("the edited {WORLD_FILE} is kept as {copy}"));
            }
            world_file::stage(self.folder, head.revision, &self.world_text)?;
        }
        Ok(head.revision)
    }

    /// Finishes what an interrupted save left, and returns the digest of `world.json`.
    fn settle_world_file(&self, old: Option<&Head>) -> Result<Option<u32>> {
        world_file::remove_abandoned(self.folder, old);
        let file = world_file::read(self.folder, old)?;
        if let (Some(old), Some(State::Staged)) = (old, file.map(|file| file.state)) {
            // If this fails, the staged file stays in force until the commit.
            let _ = world_file::publish(self.folder, old.revision);
        }
        let bytes = self.folder.read(WORLD_FILE, MAX_FILE_BYTES)?;
        Ok(bytes.map(|bytes| digest(&bytes)))
    }

    fn write_blobs(&mut self, store: &Store, is_incremental: bool) -> Result<()> {
        let (snapshot, origin) = (self.snapshot, self.origin);
        let unread = |are_displaced| {
            let blobs = origin.unread.iter().zip(&self.is_displaced);
            blobs.filter_map(move |(blob, &is)| (is == are_displaced).then_some(Ok(blob)))
        };
        if is_incremental {
            store.remove((origin.saved.keys()).filter(|key| !snapshot.blobs.contains_key(key)))?;
        } else {
            store.remove_all_blobs()?;
            store.put(Table::Kept, origin.kept.iter().map(Ok))?;
            store.put(Table::Blobs, unread(false))?;
        }
        store.put(Table::Kept, unread(true))?;

        let is_saved = |key, value| origin.saved.get(key).is_some_and(|saved| saved.is(value));
        let changed: Vec<_> = (snapshot.blobs.iter())
            .filter(|&(key, value)| !is_incremental || !is_saved(key, value))
            .collect();
        self.saved.written_blobs = changed.len();
        let encoded = (changed.into_iter()).map(|(key, value)| snapshot.encode(key, value));
        store.put(Table::Blobs, encoded)
    }
}
