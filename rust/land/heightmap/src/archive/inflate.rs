//! Unpacks a stream within the size limits, whatever size it claims to have.

use std::io::Read;

use crate::error::{ErrorKind, Problem};
use crate::{MAX_FILE_BYTES, START_BYTES};

/// A tile that is all sea packs as well as a decompression bomb, but is smaller than this.
const ALWAYS_ALLOWED: usize = 256 << 20;
/// Heights pack to between a half and a twentieth, and one repeated byte to a thousandth.
const MAX_RATIO: usize = 200;

/// `claimed` is the unpacked size, if the archive states one. `used` counts the packed bytes read.
pub(super) fn read<R: Read>(
    name: &str,
    claimed: Option<u64>,
    reader: &mut R,
    used: impl Fn(&R) -> usize,
) -> Result<Vec<u8>, Problem> {
    let too_large = |cause: String| Err(ErrorKind::TooLarge.because(cause));
    let mut bytes = Vec::new();
    loop {
        if bytes.try_reserve(START_BYTES as usize).is_err() {
            return too_large("there is not enough memory to unpack it".into());
        }
        let count = reader.by_ref().take(START_BYTES).read_to_end(&mut bytes);
        if count.map_err(|error| Problem::damaged("compressed", error))? == 0 {
            return Ok(bytes);
        }
        let length = claimed.unwrap_or(0).max(bytes.len() as u64);
        if length > MAX_FILE_BYTES {
            return too_large(format!(
                "it unpacks to over the limit of {MAX_FILE_BYTES} bytes"
            ));
        }
        if claimed.is_some_and(|claimed| length > claimed) {
            return Err(Problem::damaged(
                "compressed",
                "it is longer than it claims",
            ));
        }
        if bytes.len() as u64 <= START_BYTES {
            crate::refuse_if_too_large(name, &bytes, length)?;
        }
        if bytes.len() > ALWAYS_ALLOWED && bytes.len() / MAX_RATIO > used(reader) {
            return too_large(format!(
                "it unpacks to over {} MiB and {MAX_RATIO} times its size, as a decompression \
                 bomb does; if you trust it, unpack it first",
                ALWAYS_ALLOWED >> 20
            ));
        }
    }
}
