//! Blobs in one array of bytes.

use std::collections::BTreeMap;

use worldloom_edits::Key;
use worldloom_edits::bundle::{Error, pack, unpack};

const VERSION_1: &[u8] = b"WLED\x01\x01k\xff\xff\xff\xff\0\0\0\0\x02\0\0\0\x02\0\0\0hi";

fn with_checksum(body: &[u8]) -> Vec<u8> {
    let mut bytes = body.to_vec();
    bytes.extend(crc32fast::hash(body).to_le_bytes());
    bytes
}

#[test]
fn version_1_keeps_its_bytes_whatever_the_order() {
    let [first, second] = [-1, 3].map(|x| Key::new("k", [x, 0, 2]));
    let blobs = [(&first, &b"hi"[..]), (&second, &[])];
    assert_eq!(pack([blobs[0]]), with_checksum(VERSION_1));
    let bytes = pack([blobs[1], blobs[0]]);
    assert_eq!(bytes, pack(blobs));
    assert_eq!(
        unpack(&bytes),
        Ok(BTreeMap::from(blobs.map(|(key, data)| (key.clone(), data))))
    );
}

#[test]
fn damage_and_newer_versions_are_refused() {
    let is_damaged = |bytes: &[u8]| matches!(unpack(bytes), Err(Error::Damaged(_)));
    for index in 0..VERSION_1.len() {
        let mut changed = with_checksum(VERSION_1);
        changed[index] ^= 4;
        assert!(is_damaged(&changed));
        // Five bytes are a whole bundle with no blobs.
        assert!(index == 5 || is_damaged(&with_checksum(&VERSION_1[..index])));
    }
    assert_eq!(unpack(&with_checksum(b"WLED\x02")), Err(Error::Newer(2)));
}

#[test]
fn what_would_not_pack_again_the_same_is_refused() {
    let cause = |body: &[u8]| unpack(&with_checksum(body)).unwrap_err().to_string();
    // With each byte replaced by U+FFFD, this kind would be too long for its length.
    let garbled = [&b"WLED\x01\x56"[..], &[0xff; 0x56], &[0; 16]].concat();
    assert!(cause(&garbled).contains("not UTF-8"));
    assert!(cause(&[VERSION_1, &VERSION_1[5..]].concat()).contains("a cell twice"));
}

#[test]
fn a_stated_length_takes_no_memory() {
    let bytes = with_checksum(&[&b"WLED\x01\x01k"[..], &[0xff; 16]].concat());
    let memory = allocation_counter::measure(|| assert!(unpack(&bytes).is_err()));
    assert!(memory.bytes_max < 1 << 10, "{memory:?}");
}
