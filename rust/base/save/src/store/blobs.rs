//! The tables of blobs, and reading past their damaged pages.

use std::collections::HashSet;

use rusqlite::{Row, Statement};

use super::Store;
use crate::blob::{Blob, Key};
use crate::error::{Error, Result, unless_damaged};
use crate::limits;
use crate::{MAX_BLOB_BYTES, MAX_BLOB_COUNT, MAX_KIND_BYTES};

/// How many unreadable rows a scan steps over before it gives up.
const MAX_FAILURES: usize = 100_000;

#[derive(Clone, Copy)]
pub enum Table {
    Blobs,
    /// Unreadable blobs whose keys have been used again.
    Kept,
}

impl Table {
    fn name(self) -> &'static str {
        match self {
            Self::Blobs => "blobs",
            Self::Kept => "kept_blobs",
        }
    }
}

/// What a scan could not read.
#[derive(Default)]
pub struct Losses {
    pub has_any: bool,
    /// As far as the index still names them.
    pub keys: Vec<Key>,
}

impl Store {
    /// Replaces any blob with the same key, except among the kept ones.
    pub fn put<B: std::borrow::Borrow<Blob>>(
        &self,
        table: Table,
        blobs: impl IntoIterator<Item = Result<B>>,
    ) -> Result<()> {
        let table = table.name();
        let mut statement = self.connection.prepare(&format!(
            "INSERT INTO {table} VALUES (?, ?, ?, ?, ?, ?)
             ON CONFLICT DO UPDATE SET checksum = excluded.checksum, data = excluded.data"
        ))?;
        for blob in blobs {
            let blob = blob?;
            let Blob {
                key,
                checksum,
                data,
            } = blob.borrow();
            let [x, y, z] = key.cell;
            statement.execute((&*key.kind, x, y, z, checksum, data))?;
        }
        Ok(())
    }

    pub fn remove<'a>(&self, keys: impl Iterator<Item = &'a Key>) -> Result<()> {
        let sql = "DELETE FROM blobs WHERE kind = ? AND x = ? AND y = ? AND z = ?";
        let mut statement = self.connection.prepare(sql)?;
        for key in keys {
            let [x, y, z] = key.cell;
            statement.execute((&*key.kind, x, y, z))?;
        }
        Ok(())
    }

    pub fn remove_all_blobs(&self) -> Result<()> {
        let sql = "DELETE FROM blobs; DELETE FROM kept_blobs";
        Ok(self.connection.execute_batch(sql)?)
    }

    /// Hands every readable row to `visit`, once.
    pub fn scan(&self, table: Table, visit: impl FnMut(Blob)) -> Result<Losses> {
        // SQLite knows a value's length without reading it.
        let statement = self.connection.prepare(&format!(
            "SELECT rowid, iif(octet_length(kind) <= {MAX_KIND_BYTES}, kind, NULL), x, y, z,
                    checksum, iif(octet_length(data) <= {MAX_BLOB_BYTES}, data, NULL)
             FROM {} NOT INDEXED WHERE rowid BETWEEN ? AND ?",
            table.name()
        ))?;
        let mut scan = Scan {
            statement,
            visit,
            next_row: i64::MIN,
            rows: HashSet::new(),
            keys: HashSet::new(),
            bytes_left: self.size()?,
        };
        let mut losses = Losses::default();
        for _ in 0..MAX_FAILURES {
            if unless_damaged(scan.read_up_to(i64::MAX))?.is_some() {
                break;
            }
            losses.has_any = true;
            scan.next_row = scan.next_row.saturating_add(1).max(1);
        }
        if let Table::Blobs = table {
            unless_damaged(self.follow_index(&mut scan, &mut losses))?;
        }
        Ok(losses)
    }

    /// The index leads to rows that a damaged page hid from the scan, and names those that are gone.
    fn follow_index(&self, scan: &mut Scan<impl FnMut(Blob)>, losses: &mut Losses) -> Result<()> {
        let mut statement = self.connection.prepare(&format!(
            "SELECT rowid, iif(octet_length(kind) <= {MAX_KIND_BYTES}, kind, NULL), x, y, z
             FROM blobs INDEXED BY blob_keys LIMIT {MAX_BLOB_COUNT}"
        ))?;
        let mut rows = statement.query([])?;
        while let Some(row) = rows.next()? {
            let (id, Ok(key)) = (row.get(0)?, read_key(row)) else {
                continue;
            };
            if !scan.rows.contains(&id) {
                scan.next_row = id;
                unless_damaged(scan.read_up_to(id))?;
            }
            if !scan.keys.contains(&key) {
                losses.has_any = true;
                losses.keys.push(key);
            }
        }
        Ok(())
    }
}

struct Scan<'a, Visit> {
    statement: Statement<'a>,
    visit: Visit,
    next_row: i64,
    rows: HashSet<i64>,
    keys: HashSet<Key>,
    /// Rows that share pages could otherwise make a small file fill the memory.
    bytes_left: u64,
}

impl<Visit: FnMut(Blob)> Scan<'_, Visit> {
    fn read_up_to(&mut self, last_row: i64) -> Result<()> {
        let mut rows = self.statement.query([self.next_row, last_row])?;
        while let Some(row) = rows.next()? {
            let id = row.get(0)?;
            if id < self.next_row || !self.rows.insert(id) {
                return Err(Error::damaged("rows out of order"));
            }
            self.next_row = id;
            if self.rows.len() > MAX_BLOB_COUNT {
                return Err(limits::too_many_blobs());
            }
            let blob = Blob {
                key: read_key(row)?,
                checksum: row.get(5)?,
                data: row.get(6)?,
            };
            self.bytes_left = (self.bytes_left.checked_sub(blob.data.len() as u64))
                .ok_or_else(|| Error::invalid("the blobs are larger than their file"))?;
            self.keys.insert(blob.key.clone());
            (self.visit)(blob);
        }
        Ok(())
    }
}

fn read_key(row: &Row) -> rusqlite::Result<Key> {
    let cell = [row.get(2)?, row.get(3)?, row.get(4)?];
    Ok(Key::new(row.get::<_, String>(1)?, cell))
}
