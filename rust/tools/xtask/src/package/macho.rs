//! Signs, checks and joins macOS libraries, on any machine.

use anyhow::{Context, Result, ensure};
use sha2::{Digest, Sha256};

use super::ENTRY_SYMBOL;

/// The first that ran on Apple silicon.
const OLDEST: u32 = 11;
/// All that a library may load. They are part of every macOS.
const SYSTEM: [&str; 3] = [
    "/usr/lib/libSystem.B.dylib",
    "/usr/lib/libiconv.2.dylib",
    "/usr/lib/libcharset.1.dylib",
];

const MAGIC: u32 = 0xfeed_facf;
const HEADER: usize = 32;
const SEGMENT: u32 = 0x19;
const LOAD_LIBRARY: u32 = 0xc;
const SIGNATURE: u32 = 0x1d;
const BUILD_VERSION: u32 = 0x32;
/// Signatures hash this much at a time.
const PAGE: usize = 4096;
/// The exponent of the boundary that each part of a universal library starts on.
const PART_ALIGNMENT: u32 = 14;

pub fn oldest() -> String {
    format!("{OLDEST}.0")
}

/// Checks the library of one processor, and signs it ad hoc unless its linker has.
pub fn finish(mut library: Vec<u8>) -> Result<Vec<u8>> {
    check(&library)?;
    if commands(&library, SIGNATURE)?.is_empty() {
        sign(&mut library)?;
    }
    check_signature(&library)?;
    Ok(library)
}

/// One universal library from one for each processor.
pub fn join(parts: [&[u8]; 2]) -> Result<Vec<u8>> {
    let (mut header, mut whole) = (vec![0xcafe_babe, 2], vec![0; 48]);
    for part in parts {
        whole.resize(whole.len().next_multiple_of(1 << PART_ALIGNMENT), 0);
        let [processor, kind] = [word(part, 4)?, word(part, 8)?];
        header.extend([
            processor,
            kind,
            whole.len().try_into()?,
            part.len().try_into()?,
            PART_ALIGNMENT,
        ]);
        whole.extend(part);
    }
    ensure!(header[2] != header[7], "both parts are for one processor");
    whole[..48].copy_from_slice(&big_endian(&header));
    Ok(whole)
}

fn check(library: &[u8]) -> Result<()> {
    use object::{Object, ObjectSymbol};
    for command in commands(library, LOAD_LIBRARY)? {
        let name = &library[command + word(library, command + 8)? as usize..];
        let name = std::ffi::CStr::from_bytes_until_nul(name)?.to_str()?;
        ensure!(
            SYSTEM.contains(&name),
            "it needs {name}, which macOS may lack"
        );
    }
    let version = *commands(library, BUILD_VERSION)?
        .first()
        .context("it names no oldest macOS")?;
    let needed = word(library, version + 12)?;
    ensure!(
        needed <= OLDEST << 16,
        "it needs macOS {}.{}, not {}",
        needed >> 16,
        needed >> 8 & 255,
        oldest()
    );
    let file = object::File::parse(library)?;
    let is_entry = |symbol: object::Symbol| {
        symbol.is_definition()
            && symbol.is_global()
            && symbol.name() == Ok(&format!("_{ENTRY_SYMBOL}"))
    };
    ensure!(
        file.symbols().any(is_entry),
        "it does not export {ENTRY_SYMBOL}"
    );
    Ok(())
}

/// Appends the hashes of its pages, as the last part of its last segment.
fn sign(library: &mut Vec<u8>) -> Result<()> {
    const NAME: &[u8] = b"libworldloom\0";
    const DIRECTORY_HEADER: usize = 88;
    const OUTER_HEADER: usize = 20;
    library.resize(library.len().next_multiple_of(16), 0);
    let (signed, pages) = (library.len(), library.len().div_ceil(PAGE));
    let directory = DIRECTORY_HEADER + NAME.len() + 32 * pages;
    let size = OUTER_HEADER + directory;

    let segments = commands(library, SEGMENT)?;
    let (&first, &last) = segments
        .first()
        .zip(segments.last())
        .context("it has no segments")?;
    let end = HEADER + word(library, 20)? as usize;
    ensure!(
        library[end..end + 16] == [0; 16],
        "its header has no room for a signature"
    );
    let last_size = (signed + size) as u32 - word(library, last + 40)?;
    let changes = [
        (16, word(library, 16)? + 1),
        (20, word(library, 20)? + 16),
        (end, SIGNATURE),
        (end + 4, 16),
        (end + 8, signed as u32),
        (end + 12, size as u32),
        (last + 32, last_size.next_multiple_of(1 << PART_ALIGNMENT)),
        (last + 48, last_size),
    ];
    for (place, value) in changes {
        library[place..place + 4].copy_from_slice(&value.to_le_bytes());
    }

    let [size, directory, signed, pages] = [size, directory, signed, pages].map(|it| it as u32);
    let (name_at, code_size) = (DIRECTORY_HEADER as u32, word(library, first + 48)?);
    let (ad_hoc, sha256_of_pages) = (2, u32::from_be_bytes([32, 2, 0, PAGE.ilog2() as u8]));
    let mut signature = big_endian(&[0xfade_0cc0, size, 1, 0, OUTER_HEADER as u32]);
    signature.extend(big_endian(&[
        0xfade_0c02,
        directory,
        0x20400,
        ad_hoc,
        name_at + NAME.len() as u32,
        name_at,
        0,
        pages,
        signed,
        sha256_of_pages,
    ]));
    signature.extend([0; 32]);
    signature.extend(big_endian(&[0, code_size, 0, 0]));
    signature.extend(NAME);
    signature.extend(library.chunks(PAGE).flat_map(Sha256::digest));
    library.extend(signature);
    Ok(())
}

fn check_signature(library: &[u8]) -> Result<()> {
    let command = *commands(library, SIGNATURE)?
        .first()
        .context("it is not signed")?;
    let start = word(library, command + 8)? as usize;
    let field = |place: usize| word(library, place).map(|it| it.swap_bytes() as usize);
    let directory = start + field(start + 16)?;
    let (hashes, page) = (
        directory + field(directory + 16)?,
        1 << (field(directory + 36)? & 31),
    );
    let wanted = Vec::from_iter(library[..start].chunks(page).flat_map(Sha256::digest));
    let is_whole = field(directory + 32)? == start && library[hashes..].starts_with(&wanted);
    ensure!(is_whole, "its signature does not match it");
    Ok(())
}

/// Where each load command of a `kind` starts.
fn commands(library: &[u8], kind: u32) -> Result<Vec<usize>> {
    ensure!(word(library, 0)? == MAGIC, "it is not a macOS library");
    let (mut place, mut found) = (HEADER, Vec::new());
    for _ in 0..word(library, 16)? {
        found.extend((word(library, place)? == kind).then_some(place));
        place += word(library, place + 4)? as usize;
    }
    Ok(found)
}

fn word(bytes: &[u8], place: usize) -> Result<u32> {
    let word = bytes.get(place..).and_then(<[u8]>::first_chunk);
    Ok(u32::from_le_bytes(*word.context("it is cut short")?))
}

fn big_endian(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_be_bytes()).collect()
}

#[cfg(test)]
mod tests {
    use object::read::macho::{FatArch, MachOFatFile32};

    use super::*;

    /// A header with one empty segment.
    fn bare(processor: u32) -> Vec<u8> {
        let header = [MAGIC, processor, 0, 6, 1, 72, 0, 0, SEGMENT, 72];
        let mut library = Vec::from_iter(header.iter().flat_map(|it| it.to_le_bytes()));
        library.resize(9001, 0);
        library
    }

    #[test]
    fn a_signature_holds_until_a_byte_changes() -> Result<()> {
        let mut library = bare(7);
        assert!(check_signature(&library).is_err());
        sign(&mut library)?;
        check_signature(&library)?;
        library[9000] = 1;
        assert!(check_signature(&library).is_err());
        Ok(())
    }

    #[test]
    fn a_universal_library_holds_both_parts() -> Result<()> {
        let parts = [bare(0x0100_0007), bare(0x0100_000c)];
        let whole = join([&parts[0], &parts[1]])?;
        let read = MachOFatFile32::parse(&*whole)?.arches().iter();
        assert_eq!(Vec::from_iter(read.flat_map(|it| it.data(&*whole))), parts);
        assert!(join([&parts[0], &parts[0]]).is_err());
        Ok(())
    }
}
