//! Opens the store with SQLite's guards up.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::Path;
use std::time::Duration;

use rusqlite::config::DbConfig;
use rusqlite::limits::Limit;
use rusqlite::{Connection, MAIN_DB, OpenFlags};
use worldloom_settings::json::MAX_FILE_BYTES;

use super::Store;
use crate::error::{Error, ErrorKind, Result};
use crate::folder::{Folder, STORE_FILE, STORE_SUFFIXES};
use crate::limits;

/// How long to wait for another writer.
const PATIENCE: Duration = Duration::from_secs(5);

impl Store {
    /// Creates the file if there is none.
    pub fn open_for_writing(folder: &Folder) -> Result<Self> {
        check_files(folder)?;
        let path = folder.path.join(STORE_FILE);
        let flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_CREATE;
        Self::open_writable(&path, flags)
    }

    pub fn open_for_reading(folder: &Folder) -> Result<Option<Self>> {
        if folder.inspect(STORE_FILE)?.is_none() {
            return Ok(None);
        }
        check_files(folder)?;
        let path = folder.path.join(STORE_FILE);
        // Writable if possible, so that SQLite can recover from a crash and remove its log.
        match Self::open_writable(&path, OpenFlags::SQLITE_OPEN_READ_WRITE) {
            Err(Error {
                kind: ErrorKind::ReadOnly | ErrorKind::DiskFull | ErrorKind::Other,
                ..
            }) => Self::open_without_writing(folder, &path).map(Some),
            other => other.map(Some),
        }
    }

    fn open_writable(path: &Path, flags: OpenFlags) -> Result<Self> {
        let store = Self::open(path, flags)?;
        // Before the first read, which would leave a read-only log beside a read-only store.
        if store.connection.is_readonly(MAIN_DB)? {
            return Err(std::io::Error::from(std::io::ErrorKind::PermissionDenied).into());
        }
        store.pragma("user_version")?;
        Ok(store)
    }

    /// Locking needs a file beside the store, which a read-only or full disk does not allow.
    fn open_without_writing(folder: &Folder, path: &Path) -> Result<Self> {
        let has_log = folder.inspect(&format!("{STORE_FILE}-wal"))?.is_some();
        let option = match has_log {
            false => "immutable=1",
            true if cfg!(windows) => "vfs=win32-none",
            true => "vfs=unix-none",
        };
        let bytes = path.as_os_str().as_encoded_bytes().iter();
        let escaped: String = bytes.map(|byte| format!("%{byte:02x}")).collect();
        let uri = format!("file:{escaped}?{option}");
        let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI;
        let store = Self::open(Path::new(&uri), flags)?;
        let connection = &store.connection;
        connection.set_db_config(DbConfig::SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, true)?;
        // This keeps the log's index in memory.
        connection.execute_batch("PRAGMA locking_mode = EXCLUSIVE")?;
        Ok(store)
    }

    fn open(path: &Path, flags: OpenFlags) -> Result<Self> {
        let connection = Connection::open_with_flags(path, flags)?;
        for (option, is_on) in [
            (DbConfig::SQLITE_DBCONFIG_DEFENSIVE, true),
            (DbConfig::SQLITE_DBCONFIG_TRUSTED_SCHEMA, false),
            (DbConfig::SQLITE_DBCONFIG_ENABLE_TRIGGER, false),
            (DbConfig::SQLITE_DBCONFIG_ENABLE_VIEW, false),
            (DbConfig::SQLITE_DBCONFIG_ENABLE_FKEY, false),
        ] {
            connection.set_db_config(option, is_on)?;
        }
        // The longest row holds the copy of world.json.
        connection.set_limit(Limit::SQLITE_LIMIT_LENGTH, MAX_FILE_BYTES as i32 + 1024)?;
        connection.set_limit(Limit::SQLITE_LIMIT_SQL_LENGTH, 10_000)?;
        connection.set_limit(Limit::SQLITE_LIMIT_ATTACHED, 0)?;
        connection.busy_timeout(PATIENCE)?;
        connection.execute_batch("PRAGMA cell_size_check = ON; PRAGMA temp_store = MEMORY")?;
        Ok(Self { connection })
    }
}

/// Checks each file that SQLite would open.
fn check_files(folder: &Folder) -> Result<()> {
    for suffix in STORE_SUFFIXES {
        let name = format!("{STORE_FILE}{suffix}");
        let Some(metadata) = folder.inspect(&name)? else {
            continue;
        };
        let path = folder.path.join(&name);
        limits::check_size("the file", metadata.len(), crate::MAX_STORE_BYTES)
            .map_err(|error| error.at(&path))?;
        if suffix == "-journal" && names_another_file(&path).unwrap_or(false) {
            return Err(Error::damaged("its journal refers to another file"));
        }
    }
    Ok(())
}

/// A journal that ends with this mark names a file, anywhere, that recovery may delete.
fn names_another_file(journal: &Path) -> std::io::Result<bool> {
    let mut file = File::open(journal)?;
    let mut end = [0; 8];
    file.seek(SeekFrom::End(-8))?;
    file.read_exact(&mut end)?;
    Ok(end == [0xd9, 0xd5, 0x05, 0xf9, 0x20, 0xa1, 0x63, 0xd7])
}
