//! How large a save may be. What a load would refuse is never saved.

use worldloom_settings::json::check_syntax;

use crate::error::{Error, Result};

pub const MAX_KIND_BYTES: u64 = 32;
pub const MAX_BLOB_BYTES: u64 = 1 << 24;
pub const MAX_BLOB_COUNT: usize = 1 << 22;
pub const MAX_GAME_DATA_BYTES: u64 = 1 << 27;
pub const MAX_STORE_BYTES: u64 = 1 << 32;

pub(crate) fn check_size(what: &str, bytes: u64, limit: u64) -> Result<()> {
    if bytes > limit {
        let cause = format!("{what} must be at most {limit} bytes, but is {bytes}");
        return Err(Error::invalid(cause));
    }
    Ok(())
}

pub(crate) fn check_game_data(text: &str) -> Result<()> {
    check_size("the game's data", text.len() as u64, MAX_GAME_DATA_BYTES)?;
    check_syntax(text).map_err(|problem| Error::invalid(format!("the game's data is {problem}")))
}

pub(crate) fn too_many_blobs() -> Error {
    Error::invalid(format!("a save holds at most {MAX_BLOB_COUNT} blobs"))
}
