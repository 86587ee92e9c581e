//! The tables that hold one JSON text each. They are apart so that damage takes only one.

use std::hash::{BuildHasher, RandomState};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use serde::{Deserialize, Serialize};
use worldloom_settings::json::MAX_FILE_BYTES;

use super::Store;
use crate::error::{Error, Result};

#[derive(Clone, Copy)]
pub enum Text {
    Head,
    /// A spare copy of `world.json`.
    World,
    GameData,
}

impl Text {
    fn table_and_limit(self) -> (&'static str, u64) {
        match self {
            Self::Head => ("head", 1024),
            Self::World => ("world", MAX_FILE_BYTES),
            Self::GameData => ("game_data", crate::MAX_GAME_DATA_BYTES),
        }
    }
}

/// Says which save the store holds.
#[derive(PartialEq)]
pub struct Head {
    /// Random, so that no two saves share one, even of different worlds.
    pub revision: u64,
    pub saved_at: SystemTime,
    /// The digest of the `world.json` that this save found in the folder.
    pub replaced_world: Option<u32>,
}

/// A [`Head`] as its table holds it.
#[derive(Deserialize, Serialize)]
struct StoredHead {
    /// In hex, since many readers of JSON would round it.
    revision: String,
    /// Microseconds since 1970.
    saved_at: u64,
    replaced_world: Option<u32>,
}

impl Head {
    pub fn new(replaced_world: Option<u32>) -> Self {
        let saved_at = SystemTime::now();
        Self {
            revision: RandomState::new().hash_one(saved_at),
            saved_at,
            replaced_world,
        }
    }

    fn from_text(text: &str) -> Option<Self> {
        let stored: StoredHead = serde_json::from_str(text).ok()?;
        Some(Self {
            revision: u64::from_str_radix(&stored.revision, 16).ok()?,
            saved_at: UNIX_EPOCH.checked_add(Duration::from_micros(stored.saved_at))?,
            replaced_world: stored.replaced_world,
        })
    }

    fn to_text(&self) -> String {
        let since_epoch = self.saved_at.duration_since(UNIX_EPOCH).unwrap_or_default();
        let stored = StoredHead {
            revision: format!("{:016x}", self.revision),
            saved_at: since_epoch.as_micros() as u64,
            replaced_world: self.replaced_world,
        };
        serde_json::json!(stored).to_string()
    }
}

impl Store {
    pub fn head(&self) -> Result<Head> {
        Head::from_text(&self.text(Text::Head)?).ok_or_else(|| Error::damaged("a wrong head"))
    }

    pub fn set_head(&self, head: &Head) -> Result<()> {
        self.set_text(Text::Head, &head.to_text())
    }

    pub fn text(&self, which: Text) -> Result<String> {
        let (table, limit) = which.table_and_limit();
        // SQLite knows a value's length without reading it.
        let sql = format!(
            "SELECT checksum, json FROM {table} NOT INDEXED WHERE octet_length(json) <= {limit}"
        );
        let (checksum, text): (u32, String) =
            (self.connection).query_row(&sql, [], |row| Ok((row.get(0)?, row.get(1)?)))?;
        if checksum != crc32fast::hash(text.as_bytes()) {
            return Err(Error::damaged(format!("a wrong checksum in {table}")));
        }
        Ok(text)
    }

    pub fn set_text(&self, which: Text, text: &str) -> Result<()> {
        let (table, _) = which.table_and_limit();
        self.connection
            .execute(&format!("DELETE FROM {table}"), [])?;
        let sql = format!("INSERT INTO {table} VALUES (?, ?)");
        let checksum = crc32fast::hash(text.as_bytes());
        self.connection.execute(&sql, (checksum, text))?;
        Ok(())
    }
}
