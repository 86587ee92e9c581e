//! Compressed downloads: .zip, .gz and .tar.gz. Everything is unpacked in memory.

mod inflate;
mod tar;
mod zip;

use std::borrow::Cow;

use flate2::bufread::MultiGzDecoder;

use crate::error::{ErrorKind, Problem};
use crate::format::{self, Format, READABLE};
use crate::{MAX_FILE_BYTES, MAX_SIDECAR_BYTES, Sidecars};

const MAX_MEMBERS: usize = 10_000;

/// Enough of a text file to tell a grid from a readme.
const SNIFFED_BYTES: u64 = 4096;

/// Surveys name the heights so, beside masks and counts in the same format.
const HEIGHT_SUFFIXES: [&str; 3] = ["dem", "dtm", "dsm"];

/// The heightmap in an archive.
pub(crate) struct Unpacked<'a> {
    pub name: String,
    pub bytes: Cow<'a, [u8]>,
    /// `None` for a lone .gz, whose sidecars lie beside it.
    pub sidecars: Option<Sidecars>,
}

/// A file in an archive.
trait Member<'a> {
    fn name(&self) -> &str;
    /// Up to `count` bytes, unchecked.
    fn start(&self, count: u64) -> Option<Vec<u8>>;
    fn read(&self) -> Result<Cow<'a, [u8]>, Problem>;
}

/// `None` if this is no archive.
pub(crate) fn unpack<'a>(
    file_name: &str,
    bytes: &'a [u8],
) -> Option<Result<Unpacked<'a>, Problem>> {
    match bytes {
        [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => {
            Some(zip::members(bytes).and_then(choose))
        }
        [0x1f, 0x8b, 8, ..] => Some(gunzip(file_name, bytes)),
        _ => tar::is_one(bytes).then(|| tar::members(bytes).and_then(choose)),
    }
}

/// Browsers also unpack a download and leave its name as it was.
pub(crate) fn without_gz(file_name: &str) -> &str {
    match format::extension(file_name).as_str() {
        "gz" => &file_name[..file_name.len() - ".gz".len()],
        _ => file_name,
    }
}

fn gunzip(file_name: &str, packed: &[u8]) -> Result<Unpacked<'static>, Problem> {
    check_gzip_length(packed)?;
    let mut decoder = MultiGzDecoder::new(packed);
    let stored = decoder.header().and_then(|header| header.filename());
    let name = match (without_gz(file_name), stored) {
        (name, Some(stored)) if !format::has_known_extension(name) => {
            String::from_utf8_lossy(stored).into_owned()
        }
        (name, _) => name.to_owned(),
    };
    let used = |decoder: &MultiGzDecoder<&[u8]>| packed.len() - decoder.get_ref().len();
    let bytes = inflate::read(&name, None, &mut decoder, used)?;
    if !tar::is_one(&bytes) {
        return Ok(Unpacked {
            name,
            bytes: bytes.into(),
            sidecars: None,
        });
    }
    let found = choose(tar::members(&bytes)?)?;
    Ok(Unpacked {
        name: found.name,
        bytes: found.bytes.into_owned().into(),
        sidecars: found.sidecars,
    })
}

/// The last four bytes hold the unpacked length, unless the file is cut short.
fn check_gzip_length(packed: &[u8]) -> Result<(), Problem> {
    const BEST_RATIO: u64 = 1032;
    let length = u64::from(
        packed
            .last_chunk()
            .map_or(0, |end| u32::from_le_bytes(*end)),
    );
    if length > MAX_FILE_BYTES && length / BEST_RATIO <= packed.len() as u64 {
        return Err(ErrorKind::TooLarge.because(format!(
            "it unpacks to over the limit of {MAX_FILE_BYTES} bytes, or else is cut short"
        )));
    }
    Ok(())
}

fn choose<'a>(members: Vec<impl Member<'a>>) -> Result<Unpacked<'a>, Problem> {
    let ranks = Vec::from_iter(members.iter().map(rank));
    let Some(best) = ranks.iter().flatten().max() else {
        return Err(ErrorKind::UnknownFormat.because(format!(
            "the archive holds no heightmap, only {}; expected {READABLE}. If it holds more \
             archives, unpack it first",
            listed(members.iter())
        )));
    };
    let ranked = members.iter().zip(&ranks);
    let ties = Vec::from_iter(ranked.filter_map(|(it, rank)| (*rank == Some(*best)).then_some(it)));
    let [member] = ties[..] else {
        return Err(ErrorKind::Ambiguous.because(format!(
            "the archive holds {} heightmaps: {}; unpack the one that you want",
            ties.len(),
            listed(ties.into_iter())
        )));
    };
    let sidecars = Sidecars::of(member.name(), |name| {
        let found = members
            .iter()
            .find(|it| it.name().eq_ignore_ascii_case(name));
        found?.start(MAX_SIDECAR_BYTES)
    });
    Ok(Unpacked {
        name: member.name().to_owned(),
        bytes: member.read().map_err(|it| it.within(member.name()))?,
        sidecars: Some(sidecars),
    })
}

/// The greatest is the heightmap. A picture beside a survey's grid is its preview.
fn rank<'a>(member: &impl Member<'a>) -> Option<(bool, bool)> {
    let name = member.name().to_ascii_lowercase();
    let file_name = name.rsplit(['/', '\\']).next()?;
    let (stem, extension) = file_name.rsplit_once('.')?;
    let is_grid = match extension {
        // macOS adds a hidden twin of each file.
        _ if file_name.starts_with('.') => false,
        "txt" | "csv" => Format::of(file_name, &member.start(SNIFFED_BYTES)?).is_ok(),
        _ => format::has_known_extension(file_name),
    };
    let is_named_so = HEIGHT_SUFFIXES.iter().any(|end| stem.ends_with(end));
    is_grid.then_some((!matches!(extension, "png" | "webp"), is_named_so))
}

fn listed<'a, 'b, M: Member<'a> + 'b>(members: impl ExactSizeIterator<Item = &'b M>) -> String {
    const SHOWN: usize = 4;
    let count = members.len();
    let names = Vec::from_iter(members.take(SHOWN).map(|member| member.name()));
    match count {
        0 => "nothing".to_owned(),
        1..=SHOWN => names.join(", "),
        _ => format!("{} and {} more", names.join(", "), count - SHOWN),
    }
}

fn check_member_count(count: usize) -> Result<(), Problem> {
    if count > MAX_MEMBERS {
        let cause = format!("the archive holds over {MAX_MEMBERS} files; unpack it first");
        return Err(ErrorKind::TooLarge.because(cause));
    }
    Ok(())
}
