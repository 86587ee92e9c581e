//! A private file for cells that have left memory.
//!
//! It has no name, so nothing can delete or overwrite it, and the system frees it when the game ends
//! in any way. A save would not do: players delete those, and other worlds replace them.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use crate::AnyCell;

/// The least room that a record takes. Rooms double from there, so that freed ones are used again.
const LEAST_ROOM: usize = 32;

#[derive(Debug)]
pub struct Spill {
    rooms: Mutex<Rooms>,
    failure: OnceLock<String>,
}

#[derive(Debug)]
struct Rooms {
    file: File,
    end: u64,
    reads: u64,
    /// The offsets of the free rooms of each size.
    free: BTreeMap<usize, Vec<u64>>,
}

/// One cell's stored form. Its room is freed with it.
#[derive(Debug)]
pub(crate) struct Record {
    spill: Arc<Spill>,
    offset: u64,
    length: usize,
    checksum: u32,
}

impl Spill {
    pub fn new_in(folder: &Path) -> io::Result<Arc<Self>> {
        tempfile::tempfile_in(folder).map(Self::in_file)
    }

    /// `file` is open for reading and writing.
    pub fn in_file(file: File) -> Arc<Self> {
        let (end, reads, free) = (0, 0, BTreeMap::new());
        Arc::new(Self {
            rooms: Mutex::new(Rooms {
                file,
                end,
                reads,
                free,
            }),
            failure: OnceLock::new(),
        })
    }

    /// Why a cell could not be read back, if that has ever happened. The world then lacks it, and
    /// must not be saved over a save that has it.
    pub fn failure(&self) -> Option<&str> {
        self.failure.get().map(String::as_str)
    }

    /// How often a cell has been read back.
    pub fn reads(&self) -> u64 {
        self.lock().reads
    }

    pub(crate) fn write(self: &Arc<Self>, bytes: &[u8]) -> io::Result<Record> {
        let (mut rooms, room) = (self.lock(), room_for(bytes.len()));
        let free = rooms.free.get_mut(&room).and_then(Vec::pop);
        let offset = free.unwrap_or(rooms.end);
        rooms.file.seek(SeekFrom::Start(offset))?;
        rooms.file.write_all(bytes)?;
        rooms.end = rooms.end.max(offset + room as u64);
        Ok(Record {
            spill: self.clone(),
            offset,
            length: bytes.len(),
            checksum: crc32fast::hash(bytes),
        })
    }

    fn lock(&self) -> MutexGuard<'_, Rooms> {
        self.rooms.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Record {
    /// Keeps the cause for [`Spill::failure`], and returns it.
    pub fn fail(&self, cause: &str) -> String {
        let message = format!("edits that had left memory could not be read back: {cause}");
        self.spill.failure.get_or_init(|| message).clone()
    }

    fn read(&self) -> io::Result<Vec<u8>> {
        let (mut rooms, mut bytes) = (self.spill.lock(), vec![0; self.length]);
        rooms.reads += 1;
        rooms.file.seek(SeekFrom::Start(self.offset))?;
        rooms.file.read_exact(&mut bytes)?;
        match crc32fast::hash(&bytes) == self.checksum {
            true => Ok(bytes),
            false => Err(io::Error::other("the checksum is wrong")),
        }
    }
}

impl AnyCell for Record {
    fn to_blob(&self) -> Result<Vec<u8>, String> {
        self.read().map_err(|error| self.fail(&error.to_string()))
    }
}

impl Drop for Record {
    fn drop(&mut self) {
        let free = &mut self.spill.lock().free;
        (free.entry(room_for(self.length)).or_default()).push(self.offset);
    }
}

fn room_for(length: usize) -> usize {
    length.next_power_of_two().max(LEAST_ROOM)
}
