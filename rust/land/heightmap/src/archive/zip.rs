//! The files of a zip archive.

use std::borrow::Cow;
use std::io::Read;

use flate2::bufread::DeflateDecoder;
use rawzip::{CompressionMethod, ZipArchive};

use super::{Member, check_member_count, inflate};
use crate::error::{ErrorKind, Problem};

pub(super) struct File<'a> {
    name: String,
    packed: &'a [u8],
    method: CompressionMethod,
    is_encrypted: bool,
    size: u64,
    checksum: u32,
}

pub(super) fn members(bytes: &[u8]) -> Result<Vec<File<'_>>, Problem> {
    let archive = ZipArchive::from_slice(bytes)?;
    let mut files = Vec::new();
    for entry in archive.entries() {
        let entry = entry?;
        if entry.is_dir() {
            continue;
        }
        let (start, end) = archive
            .get_entry(entry.wayfinder())?
            .compressed_data_range();
        files.push(File {
            name: String::from_utf8_lossy(entry.file_path().as_ref()).into_owned(),
            packed: &bytes[start as usize..end as usize],
            method: entry.compression_method(),
            is_encrypted: entry.flags().is_encrypted(),
            size: entry.uncompressed_size_hint(),
            checksum: entry.crc32(),
        });
        check_member_count(files.len())?;
    }
    Ok(files)
}

impl<'a> Member<'a> for File<'a> {
    fn name(&self) -> &str {
        &self.name
    }

    fn start(&self, count: u64) -> Option<Vec<u8>> {
        let reader: &mut dyn Read = match self.method {
            CompressionMethod::STORE => &mut { self.packed },
            CompressionMethod::DEFLATE => &mut DeflateDecoder::new(self.packed),
            _ => return None,
        };
        let mut start = Vec::new();
        reader.take(count).read_to_end(&mut start).ok()?;
        Some(start)
    }

    fn read(&self) -> Result<Cow<'a, [u8]>, Problem> {
        let unsupported = |cause: &str| {
            Err(ErrorKind::UnknownFormat.because(format!("{cause}; unpack the archive first")))
        };
        let bytes = match self.method {
            _ if self.is_encrypted => return unsupported("it needs a password"),
            CompressionMethod::STORE => Cow::Borrowed(self.packed),
            CompressionMethod::DEFLATE => {
                let mut decoder = DeflateDecoder::new(self.packed);
                let used = |decoder: &DeflateDecoder<&[u8]>| decoder.total_in() as usize;
                inflate::read(&self.name, Some(self.size), &mut decoder, used)?.into()
            }
            _ => return unsupported("it is not packed with Deflate, the usual method"),
        };
        let mut checksum = flate2::Crc::new();
        checksum.update(&bytes);
        if checksum.sum() != self.checksum {
            return Err(Problem::damaged("zip", "its checksum is wrong"));
        }
        Ok(bytes)
    }
}

impl From<rawzip::Error> for Problem {
    fn from(error: rawzip::Error) -> Self {
        Self::damaged("zip", error)
    }
}
