//! The tables, and how to tell a store from any other database.

use super::Store;
use crate::FORMAT_VERSION;
use crate::error::{Error, ErrorKind, Result};

const APPLICATION_ID: i64 = i32::from_be_bytes(*b"WLOM") as i64;

/// Stores are compared with these to the letter, so any change is a new format version.
const SCHEMA: [&str; 6] = [
    "CREATE TABLE head (checksum INTEGER, json TEXT) STRICT",
    "CREATE TABLE world (checksum INTEGER, json TEXT) STRICT",
    "CREATE TABLE game_data (checksum INTEGER, json TEXT) STRICT",
    "CREATE TABLE blobs (kind TEXT, x INTEGER, y INTEGER, z INTEGER, checksum INTEGER, data BLOB) STRICT",
    "CREATE TABLE kept_blobs (kind TEXT, x INTEGER, y INTEGER, z INTEGER, checksum INTEGER, data BLOB) STRICT",
    "CREATE UNIQUE INDEX blob_keys ON blobs (kind, x, y, z)",
];

#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    /// No save has been committed yet.
    Blank,
    Ours,
    /// Someone added a table, an index, a view or a trigger.
    Extended,
}

impl Store {
    /// Fails for a database that must be neither read nor written.
    pub fn layout(&self) -> Result<Layout> {
        let application = self.pragma("application_id")?;
        let version = self.pragma("user_version")?;
        if application == APPLICATION_ID && version > FORMAT_VERSION {
            return Err(Error::newer_format(version));
        }
        let sql = "SELECT sql FROM sqlite_schema LIMIT 1000";
        let mut statement = self.connection.prepare(sql)?;
        let objects = statement.query_map([], |row| row.get::<_, Option<String>>(0))?;
        let objects = objects.collect::<Result<Vec<_>, _>>()?;
        let exists = |wanted: &&str| objects.iter().any(|sql| sql.as_deref() == Some(wanted));

        if application == 0 && version == 0 && objects.is_empty() {
            Ok(Layout::Blank)
        } else if application != APPLICATION_ID {
            Err(Error::new(ErrorKind::Occupied, "not a Worldloom store"))
        } else if version < 1 || !SCHEMA.iter().all(exists) {
            Err(Error::damaged("its tables are not those of a save"))
        } else if objects.len() > SCHEMA.len() {
            Ok(Layout::Extended)
        } else {
            Ok(Layout::Ours)
        }
    }

    /// The same outside a transaction, where another writer may be creating the tables.
    pub fn check_layout(&self) -> Result<()> {
        let _snapshot = self.connection.unchecked_transaction()?;
        self.layout().map(drop)
    }

    /// Has releases that could not read all of the store refuse it.
    pub fn set_current_version(&self) -> Result<()> {
        Ok((self.connection).pragma_update(None, "user_version", FORMAT_VERSION)?)
    }

    pub fn create_tables(&self) -> Result<()> {
        let connection = &self.connection;
        connection.pragma_update(None, "application_id", APPLICATION_ID)?;
        self.set_current_version()?;
        for sql in SCHEMA {
            connection.execute_batch(sql)?;
        }
        Ok(())
    }
}
