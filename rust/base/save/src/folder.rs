//! The files of a save folder.

use std::fs::{self, File, Metadata};
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::error::{Error, ErrorKind, Result};
use crate::{limits, windows};

pub const WORLD_FILE: &str = "world.json";
pub const STORE_FILE: &str = "edits.sqlite";
/// End the names of the store and of SQLite's logs beside it.
pub const STORE_SUFFIXES: [&str; 4] = ["", "-wal", "-shm", "-journal"];

/// Whether a file of this name in a save folder is ours.
pub fn is_part_of_save(name: &str) -> bool {
    let is_hex = |text: &str| text.chars().all(|digit| digit.is_ascii_hexdigit());
    let (file, stamp) = match name.rsplit_once('.') {
        Some((rest, "kept" | "new")) => rest.rsplit_once('.').unwrap_or_default(),
        _ => (name, ""),
    };
    let suffix = file.strip_prefix(STORE_FILE);
    is_hex(stamp) && (file == WORLD_FILE || suffix.is_some_and(|it| STORE_SUFFIXES.contains(&it)))
}

pub struct Folder {
    pub path: PathBuf,
}

/// Changes when the store is another one, or was changed by a tool that knows no revisions.
#[derive(PartialEq)]
pub struct Fingerprint {
    pub folder: PathBuf,
    store: Option<(u64, Option<SystemTime>)>,
}

impl Folder {
    pub fn new(path: &Path) -> Result<Self> {
        windows::check_names(path).map_err(|cause| Error::invalid(cause).at(path))?;
        // SQLite would take a relative path that starts with `file:` for a URI.
        let path = std::path::absolute(path)?;
        Ok(Self { path })
    }

    pub fn create(&self) -> Result<()> {
        let missing = self.path.ancestors().take_while(|path| !path.exists());
        let parents: Vec<_> = missing.filter_map(Path::parent).collect();
        fs::create_dir_all(&self.path)?;
        parents.into_iter().for_each(sync_folder);
        Ok(())
    }

    pub fn fingerprint(&self) -> Option<Fingerprint> {
        let store = fs::metadata(self.path.join(STORE_FILE)).ok();
        Some(Fingerprint {
            folder: self.path.canonicalize().ok()?,
            store: store.map(|store| (store.len(), store.modified().ok())),
        })
    }

    /// `None` for a missing file. A link is refused: in a shared save it could lead anywhere.
    pub fn inspect(&self, name: &str) -> Result<Option<Metadata>> {
        let path = self.path.join(name);
        match fs::symlink_metadata(&path) {
            Ok(metadata) if metadata.is_file() => Ok(Some(metadata)),
            Ok(_) => Err(Error::new(ErrorKind::Occupied, "not a plain file").at(&path)),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            Err(error) => Err(Error::from(error).at(&path)),
        }
    }

    pub fn read(&self, name: &str, limit: u64) -> Result<Option<Vec<u8>>> {
        let Some(metadata) = self.inspect(name)? else {
            return Ok(None);
        };
        let path = self.path.join(name);
        limits::check_size("the file", metadata.len(), limit).map_err(|error| error.at(&path))?;
        match windows::patiently(|| fs::read(&path)) {
            Ok(bytes) => Ok(Some(bytes)),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            Err(error) => Err(Error::from(error).at(&path)),
        }
    }

    /// Durably writes a file that does not exist yet, or else leaves none.
    pub fn write_new(&self, name: &str, mut contents: impl Read) -> Result<()> {
        let path = self.path.join(name);
        let mut file = File::create_new(&path)?;
        let written = io::copy(&mut contents, &mut file).and_then(|_| file.sync_all());
        drop(file);
        if written.is_err() {
            let _ = fs::remove_file(&path);
        }
        sync_folder(&self.path);
        Ok(written?)
    }

    /// Durably renames a file, replacing `to` in one step.
    pub fn rename(&self, from: &str, to: &str) -> io::Result<()> {
        windows::patiently(|| fs::rename(self.path.join(from), self.path.join(to)))?;
        sync_folder(&self.path);
        Ok(())
    }

    /// Copies a file and returns the copy's name. That depends on the contents, so that a save
    /// which fails over and over does not pile up copies.
    pub fn keep_copy(&self, name: &str) -> Result<String> {
        let open = || File::open(self.path.join(name));
        let checksum = checksum(open()?)?;
        let copy = format!("{name}.{checksum:08x}.kept");
        // One that exists may have been cut short by a crash.
        let _ = fs::remove_file(self.path.join(&copy));
        self.write_new(&copy, open()?)?;
        Ok(copy)
    }
}

fn checksum(file: File) -> io::Result<u32> {
    let mut reader = BufReader::new(file);
    let mut hasher = crc32fast::Hasher::new();
    loop {
        let bytes = reader.fill_buf()?;
        let count = bytes.len();
        if count == 0 {
            return Ok(hasher.finalize());
        }
        hasher.update(bytes);
        reader.consume(count);
    }
}

/// Makes a folder's entries durable. Windows and some file systems offer no way to ask for that.
fn sync_folder(path: &Path) {
    if cfg!(unix) {
        let _ = File::open(path).and_then(|folder| folder.sync_all());
    }
}
