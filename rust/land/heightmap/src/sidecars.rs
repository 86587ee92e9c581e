//! The small files that surveys put beside a grid.

use crate::format::extension;
use crate::text;

/// The most that is read of each.
pub const MAX_SIDECAR_BYTES: u64 = 1 << 20;

/// The text of the files that describe a grid.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sidecars {
    /// The .hdr of a .bil or .flt.
    pub(crate) header: Option<String>,
    /// The .prj, which names the units.
    pub(crate) projection: Option<String>,
    /// The .tfw or .pgw of a picture, which holds its cell size.
    pub(crate) world: Option<String>,
}

impl Sidecars {
    /// Finds those of `file_name`. `read` gives a file's bytes, or `None` if there is no such file.
    pub fn of(file_name: &str, mut read: impl FnMut(&str) -> Option<Vec<u8>>) -> Self {
        let unpacked = crate::archive::without_gz(file_name);
        let stem = unpacked.rsplit_once('.').map_or(unpacked, |(stem, _)| stem);
        let mut find = |extension: &str| {
            let names = [
                format!("{stem}.{extension}"),
                format!("{stem}.{}", extension.to_uppercase()),
                format!("{unpacked}.{extension}"),
            ];
            let bytes = names.iter().find_map(|name| read(name))?;
            Some(String::from_utf8_lossy(&text::plain(&bytes)).into_owned())
        };
        Self {
            header: find("hdr"),
            projection: find("prj"),
            world: match extension(unpacked).as_str() {
                "tif" | "tiff" => find("tfw"),
                "png" => find("pgw"),
                _ => None,
            },
        }
    }
}
