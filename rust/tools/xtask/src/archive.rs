//! Zip files.

use std::fs::File;
use std::io::{Cursor, Read, Write};
use std::path::Path;

use anyhow::{Context, Result};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use crate::files::{self, Contents};

pub fn pack(contents: &Contents, archive: &Path) -> Result<()> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default().compression_method(CompressionMethod::Deflated);
    for (name, bytes) in contents {
        writer.start_file(name, options)?;
        writer.write_all(bytes)?;
    }
    files::write(archive, writer.finish()?.into_inner())
}

pub fn unpack(archive: &Path, folder: &Path) -> Result<()> {
    let extract = || -> Result<()> { Ok(ZipArchive::new(File::open(archive)?)?.extract(folder)?) };
    extract().with_context(|| format!("cannot unpack {}", archive.display()))
}

/// One file of an archive.
pub fn read(archive: &Path, name: &str) -> Result<Vec<u8>> {
    let extract = || -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let mut zip = ZipArchive::new(File::open(archive)?)?;
        zip.by_name(name)?.read_to_end(&mut bytes)?;
        Ok(bytes)
    };
    extract().with_context(|| format!("cannot read {name} from {}", archive.display()))
}
