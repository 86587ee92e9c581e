//! Zip files.

use std::fs::File;
use std::io::{Cursor, Write};
use std::path::Path;

use anyhow::{Context, Result};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use crate::files::{self, Layout};

pub fn pack(layout: &Layout, archive: &Path) -> Result<()> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default().compression_method(CompressionMethod::Deflated);
    for (name, source) in layout {
        writer.start_file(name, options)?;
        writer.write_all(&files::read(source)?)?;
    }
    files::write(archive, writer.finish()?.into_inner())
}

pub fn unpack(archive: &Path, folder: &Path) -> Result<()> {
    let extract = || -> Result<()> { Ok(ZipArchive::new(File::open(archive)?)?.extract(folder)?) };
    extract().with_context(|| format!("cannot unpack {}", archive.display()))
}
