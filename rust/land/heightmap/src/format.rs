//! Tells formats apart by signature and extension.

use crate::error::{ErrorKind, Problem};
use crate::raw::RawExtension;
use crate::text::{asc_file, xyz_file};

pub(crate) const READABLE: &str =
    "PNG, TIFF, EXR, WebP, .r16, .raw, .r32, .hgt, .asc, .xyz, .bil or .flt";

const EXTENSIONS: [&str; 16] = [
    "png", "tif", "tiff", "exr", "webp", "r16", "raw", "r32", "hgt", "asc", "xyz", "bil", "bip",
    "bsq", "dem", "flt",
];

/// 7-Zip, RAR, bzip2, xz and Zstandard.
const OTHER_ARCHIVES: [&[u8]; 5] = [
    b"7z\xbc\xaf",
    b"Rar!",
    b"BZh9",
    b"\xfd7zX",
    b"\x28\xb5\x2f\xfd",
];

/// Enough to hold any text file's header.
const HEADER_BYTES: usize = 1 << 14;

/// A format that can be read.
#[derive(Clone, Copy)]
pub(crate) enum Format {
    Png,
    Tiff,
    Exr,
    Webp,
    Hgt,
    Raw(RawExtension),
    Asc,
    Xyz,
    Bil,
    Flt,
}

impl Format {
    pub(crate) fn of(file_name: &str, bytes: &[u8]) -> Result<Self, Problem> {
        if let Some(format) = Self::from_signature(bytes) {
            return Ok(format);
        }
        let unsigned = |format| Problem::damaged(format, "it lacks the format's signature");
        let start = &bytes[..bytes.len().min(HEADER_BYTES)];
        match extension(file_name).as_str() {
            "r16" => Ok(Self::Raw(RawExtension::R16)),
            "raw" => Ok(Self::Raw(RawExtension::Raw)),
            "r32" => Ok(Self::Raw(RawExtension::R32)),
            "hgt" => Ok(Self::Hgt),
            _ if asc_file::is_one(start) => Ok(Self::Asc),
            "bil" | "bip" | "bsq" | "dem" => Ok(Self::Bil),
            "flt" => Ok(Self::Flt),
            "xyz" | "asc" | "csv" | "txt" if xyz_file::is_one(start) => Ok(Self::Xyz),
            "asc" => Err(Problem::damaged(
                "ASCII grid",
                "it does not start with ncols and nrows",
            )),
            "xyz" => Err(ErrorKind::Corrupt
                .because("its lines are not three numbers each: east, north and height")),
            "hdr" | "prj" | "tfw" if start.is_ascii() => Err(sidecar()),
            "zip" => Err(unsigned("zip")),
            "png" => Err(unsigned("PNG")),
            "tif" | "tiff" => Err(unsigned("TIFF")),
            "exr" => Err(unsigned("EXR")),
            "webp" => Err(unsigned("WebP")),
            _ => Err(ErrorKind::UnknownFormat
                .because(format!("not a known heightmap format; expected {READABLE}"))),
        }
    }

    fn from_signature(bytes: &[u8]) -> Option<Self> {
        match bytes.first_chunk()? {
            b"\x89PNG" => Some(Self::Png),
            b"II*\0" | b"MM\0*" | b"II+\0" | b"MM\0+" => Some(Self::Tiff),
            b"v/1\x01" => Some(Self::Exr),
            b"RIFF" if bytes.get(8..12) == Some(b"WEBP") => Some(Self::Webp),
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
    let starts = |sign: &[u8]| {
        bytes
            .get(..sign.len())
            .is_some_and(|it| it.eq_ignore_ascii_case(sign))
    };
    let convert =
        |what: &str| format!("this is {what}; convert it to GeoTIFF, as gdal_translate does");
    let cause = match bytes {
        [0xff, 0xd8, 0xff, ..] => format!("this is a JPEG image; expected {READABLE}"),
        _ if OTHER_ARCHIVES.iter().any(|sign| starts(sign)) => {
            "of archives, only .zip, .gz and .tar.gz are read; unpack this one first".to_owned()
        }
        _ if starts(b"LASF") => "this is a lidar point cloud; download its DTM instead".to_owned(),
        _ if starts(b"EHFA_HEADER") => convert("an ERDAS Imagine file"),
        _ if starts(b"UHL1") => convert("a DTED file"),
        _ if starts(b"CDF\x01") || starts(b"CDF\x02") || starts(b"\x89HDF") => {
            convert("a NetCDF or HDF file")
        }
        _ if starts(b"DSAA") || starts(b"DSBB") || starts(b"DSRB") => convert("a Surfer grid"),
        _ if starts(b"<!doctype html") || starts(b"<html") => {
            "this is a web page, such as a portal's login; download the file again".to_owned()
        }
        _ if starts(b"version https://git-lfs") => {
            "this is a Git LFS pointer; run `git lfs pull` to fetch the file".to_owned()
        }
        _ => return None,
    };
    Some(ErrorKind::UnknownFormat.because(cause))
}

fn sidecar() -> Problem {
    ErrorKind::UnknownFormat.because(
        "this only describes a grid; choose the file of the same name that holds the heights",
    )
}

pub(crate) fn has_known_extension(file_name: &str) -> bool {
    EXTENSIONS.contains(&extension(file_name).as_str())
}

pub(crate) fn extension(file_name: &str) -> String {
    let (_, extension) = file_name.rsplit_once('.').unwrap_or_default();
    extension.to_ascii_lowercase()
}
