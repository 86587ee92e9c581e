//! Tells formats apart by signature and extension.

use crate::error::{ErrorKind, Problem};
use crate::raw::RawExtension;

const READABLE: &str = "PNG, TIFF, EXR, .r16, .raw, .r32 or .hgt";

/// A format that can be read.
#[derive(Clone, Copy)]
pub(crate) enum Format {
    Png,
    Tiff,
    Exr,
    Hgt,
    Raw(RawExtension),
}

impl Format {
    pub(crate) fn of(file_name: &str, bytes: &[u8]) -> Result<Self, Problem> {
        if let Some(format) = Self::from_signature(bytes) {
            return Ok(format);
        }
        let unsigned = |format| Problem::damaged(format, "it lacks the format's signature");
        match extension(file_name).as_str() {
            "r16" => Ok(Self::Raw(RawExtension::R16)),
            "raw" => Ok(Self::Raw(RawExtension::Raw)),
            "r32" => Ok(Self::Raw(RawExtension::R32)),
            "hgt" => Ok(Self::Hgt),
            "png" => Err(unsigned("PNG")),
            "tif" | "tiff" => Err(unsigned("TIFF")),
            "exr" => Err(unsigned("EXR")),
            _ => Err(ErrorKind::UnknownFormat
                .because(format!("not a known heightmap format; expected {READABLE}"))),
        }
    }

    fn from_signature(bytes: &[u8]) -> Option<Self> {
        match bytes.first_chunk()? {
            b"\x89PNG" => Some(Self::Png),
            b"II*\0" | b"MM\0*" | b"II+\0" | b"MM\0+" => Some(Self::Tiff),
            b"v/1\x01" => Some(Self::Exr),
            _ => None,
        }
    }
}

/// A format that can be written.
#[derive(Clone, Copy)]
pub(crate) enum Output {
    Png,
    Exr,
    R16,
    R32,
}

impl Output {
    pub(crate) fn of(file_name: &str) -> Result<Self, Problem> {
        match extension(file_name).as_str() {
            "png" => Ok(Self::Png),
            "exr" => Ok(Self::Exr),
            "r16" | "raw" => Ok(Self::R16),
            "r32" => Ok(Self::R32),
            _ => Err(ErrorKind::UnknownFormat.because(
                "cannot write this format; end the name in .png, .exr, .r16, .raw or .r32",
            )),
        }
    }
}

/// Names the files that users most often mistake for a readable heightmap.
pub(crate) fn explain_foreign(bytes: &[u8]) -> Option<Problem> {
    let cause = match bytes {
        [0xff, 0xd8, 0xff, ..] => format!("this is a JPEG image; expected {READABLE}"),
        [b'P', b'K', 3, 4, ..] => "this is a zip archive; unpack it first".to_owned(),
        [0x1f, 0x8b, 8, ..] => "this is a gzip archive; unpack it first".to_owned(),
        _ if bytes.starts_with(b"version https://git-lfs") => {
            "this is a Git LFS pointer; run `git lfs pull` to fetch the file".to_owned()
        }
        _ => return None,
    };
    Some(ErrorKind::UnknownFormat.because(cause))
}

fn extension(file_name: &str) -> String {
    let (_, extension) = file_name.rsplit_once('.').unwrap_or_default();
    extension.to_ascii_lowercase()
}
