//! Whole numbers in as few bytes as they need: seven bits a byte, the least significant first.

#[inline]
pub fn write(mut number: u64, bytes: &mut Vec<u8>) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

/// Takes a number off the front. `None` if it does not end within `max_bytes`, which is at most 9.
#[inline]
pub fn read(bytes: &mut &[u8], max_bytes: u32) -> Option<u64> {
    let mut number = 0;
    for index in 0..max_bytes {
        let byte = bytes.split_off_first()?;
        number |= u64::from(byte & 0x7f) << (7 * index);
        if byte & 0x80 == 0 {
            return Some(number);
        }
    }
    None
}

/// Zigzag coding keeps small negative numbers short too.
#[inline]
pub fn write_signed(number: i64, bytes: &mut Vec<u8>) {
    write(((number << 1) ^ (number >> 63)) as u64, bytes);
}

#[inline]
pub fn read_signed(bytes: &mut &[u8], max_bytes: u32) -> Option<i64> {
    read(bytes, max_bytes).map(|folded| (folded >> 1) as i64 ^ -((folded & 1) as i64))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_have_their_usual_bytes_and_return() {
        let mut bytes = Vec::new();
        write(300, &mut bytes);
        write_signed(-65, &mut bytes);
        assert_eq!(bytes, [0xac, 0x02, 0x81, 0x01]);
        let rest = &mut bytes.as_slice();
        assert_eq!(
            (read(rest, 2), read_signed(rest, 2)),
            (Some(300), Some(-65))
        );
    }

    #[test]
    fn a_number_that_is_cut_short_or_too_long_is_refused() {
        assert_eq!(read(&mut &[0x80][..], 3), None);
        assert_eq!(read(&mut &[0x80, 0x80, 0x80, 0][..], 3), None);
    }
}
