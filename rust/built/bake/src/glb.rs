//! The binary container of glTF: a header, and then chunks that each start with a length and a type.

const HEADER: usize = 12;

/// The same file with each chunk padded to four bytes, as the format demands. `None` if `file` is
/// not a series of whole chunks, or is too long for the format.
pub fn padded(file: &[u8]) -> Option<Vec<u8>> {
    let (header, mut rest) = file.split_at_checked(HEADER)?;
    let mut whole = header.to_vec();
    while !rest.is_empty() {
        let (length, after) = rest.split_first_chunk()?;
        let (kind, after) = after.split_first_chunk::<4>()?;
        let (data, after) = after.split_at_checked(u32::from_le_bytes(*length) as usize)?;
        let length = data.len().next_multiple_of(4);
        let filler = if kind == b"JSON" { b' ' } else { 0 };
        whole.extend(u32::try_from(length).ok()?.to_le_bytes());
        whole.extend(kind);
        whole.extend(data);
        whole.resize(whole.len() + length - data.len(), filler);
        rest = after;
    }
    let length = u32::try_from(whole.len()).ok()?;
    whole[HEADER - 4..HEADER].copy_from_slice(&length.to_le_bytes());
    Some(whole)
}

#[cfg(test)]
mod tests {
    use super::*;

    const RAGGED: &[u8] = b"glTF\x02\0\0\0\x23\0\0\0\x02\0\0\0JSON{}\x05\0\0\0BIN\0abcde";

    #[test]
    fn text_is_padded_with_spaces_and_data_with_zeros() {
        let whole = b"glTF\x02\0\0\0\x28\0\0\0\x04\0\0\0JSON{}  \x08\0\0\0BIN\0abcde\0\0\0";
        assert_eq!(padded(RAGGED).unwrap(), whole);
        assert_eq!(padded(whole).unwrap(), whole);
    }

    #[test]
    fn a_file_that_is_cut_short_is_refused() {
        for length in [0, 11, 15, 21, RAGGED.len() - 1] {
            assert_eq!(padded(&RAGGED[..length]), None, "{length}");
        }
    }
}
