//! The SQLite file. It may come from a stranger, so nothing in it is trusted.

mod blobs;
mod open;
mod schema;
mod texts;

use rusqlite::Connection;
use rusqlite::backup::{Backup, StepResult};

use crate::error::{Error, ErrorKind, Result, unless_damaged};
use crate::limits;
pub use blobs::Table;
pub use schema::Layout;
pub use texts::{Head, Text};

/// An open store. Dropping it rolls back what was not committed and releases every lock.
pub struct Store {
    connection: Connection,
}

impl Store {
    /// From here on, reads see one state, whatever other writers do.
    pub fn begin_reading(&self) -> Result<()> {
        Ok(self.connection.execute_batch("BEGIN")?)
    }

    pub fn begin_writing(&self) -> Result<()> {
        // With a write-ahead log, no reader can hold up a save.
        Ok(self.connection.execute_batch(
            "PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; PRAGMA journal_mode = WAL;
             BEGIN IMMEDIATE",
        )?)
    }

    pub fn commit(&self) -> Result<()> {
        limits::check_size("the store", self.size()?, crate::MAX_STORE_BYTES)?;
        Ok(self.connection.execute_batch("COMMIT")?)
    }

    /// Whether every page and text is whole. Blobs' checksums are left to those who read them.
    pub fn is_sound(&self) -> Result<bool> {
        let check = || -> Result<bool> {
            // First, since checking a stranger's index or constraint would evaluate it.
            if self.layout()? != Layout::Ours {
                return Ok(false);
            }
            self.head()?;
            self.text(Text::World)?;
            self.text(Text::GameData)?;
            let sql = "PRAGMA integrity_check(1)";
            let verdict: String = self.connection.query_row(sql, [], |row| row.get(0))?;
            Ok(verdict == "ok")
        };
        Ok(unless_damaged(check())? == Some(true))
    }

    /// Replaces every page, in one transaction that reads none of the damaged ones. `fill` is
    /// given an empty store, and runs while this one is locked.
    pub fn rebuild<T>(&mut self, fill: impl FnOnce(&Store) -> Result<T>) -> Result<T> {
        // This sets the journal and its durability; the copy has a transaction of its own.
        self.begin_writing()?;
        self.connection.execute_batch("ROLLBACK")?;
        let connection = Connection::open_in_memory()?;
        connection.pragma_update(None, "page_size", self.pragma("page_size")?)?;
        let fresh = Self { connection };
        fresh.create_tables()?;

        let copy = Backup::new(&fresh.connection, &mut self.connection)?;
        // Copying no page takes the lock.
        if copy.step(0)? != StepResult::More {
            return Err(Error::busy());
        }
        let filled = fill(&fresh)?;
        limits::check_size("the store", fresh.size()?, crate::MAX_STORE_BYTES)?;
        match copy.step(-1)? {
            StepResult::Done => Ok(filled),
            _ => Err(Error::new(ErrorKind::Other, "the store was not rebuilt")),
        }
    }

    fn size(&self) -> Result<u64> {
        Ok((self.pragma("page_count")? * self.pragma("page_size")?) as u64)
    }

    fn pragma(&self, name: &str) -> Result<i64> {
        let connection = &self.connection;
        Ok(connection.pragma_query_value(None, name, |row| row.get(0))?)
    }
}
