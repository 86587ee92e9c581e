//! Numbers, texts and lists as bytes, and the compression and checksum around them.

use std::borrow::Cow;

use miniz_oxide::deflate::compress_to_vec;
use miniz_oxide::inflate::decompress_to_vec_with_limit;
use worldloom_core::leb128;

use crate::error::{Error, at_most};
use crate::limits::TEXT_BYTES;

/// Shorter bodies gain nothing from compression.
const LEAST_PACKED: usize = 96;

#[derive(Default)]
pub struct Writer(pub Vec<u8>);

impl Writer {
    pub fn raw(&mut self, bytes: &[u8]) -> &mut Self {
        self.0.extend(bytes);
        self
    }

    pub fn count(&mut self, number: usize) -> &mut Self {
        leb128::write(number as u64, &mut self.0);
        self
    }

    pub fn signed(&mut self, number: i64) -> &mut Self {
        leb128::write_signed(number, &mut self.0);
        self
    }

    pub fn word(&mut self, number: u64) -> &mut Self {
        self.raw(&number.to_le_bytes())
    }

    pub fn bytes(&mut self, bytes: &[u8]) -> &mut Self {
        self.count(bytes.len()).raw(bytes)
    }

    /// A long one is cut short.
    pub fn text(&mut self, text: &str) -> &mut Self {
        self.bytes(&text.as_bytes()[..text.floor_char_boundary(TEXT_BYTES)])
    }

    pub fn list<T>(&mut self, items: &[T], write: impl Fn(&mut Self, &T)) -> &mut Self {
        self.count(items.len());
        items.iter().for_each(|item| write(self, item));
        self
    }
}

pub struct Reader<'a>(pub &'a [u8]);

fn cut_short() -> Error {
    Error::damaged("it is cut short")
}

impl<'a> Reader<'a> {
    pub fn raw<const N: usize>(&mut self) -> Result<[u8; N], Error> {
        let (first, rest) = self.0.split_first_chunk().ok_or_else(cut_short)?;
        self.0 = rest;
        Ok(*first)
    }

    pub fn byte(&mut self) -> Result<u8, Error> {
        self.raw().map(|[byte]| byte)
    }

    pub fn count(&mut self) -> Result<usize, Error> {
        Ok(leb128::read(&mut self.0, 4).ok_or_else(cut_short)? as usize)
    }

    pub fn signed(&mut self) -> Result<i64, Error> {
        leb128::read_signed(&mut self.0, 5).ok_or_else(cut_short)
    }

    pub fn word(&mut self) -> Result<u64, Error> {
        self.raw().map(u64::from_le_bytes)
    }

    pub fn bytes(&mut self) -> Result<&'a [u8], Error> {
        let length = self.count()?;
        self.0.split_off(..length).ok_or_else(cut_short)
    }

    /// It may end up in a log, so it has no control characters.
    pub fn text(&mut self) -> Result<String, Error> {
        let bytes = self.bytes()?;
        at_most(bytes.len(), TEXT_BYTES, "bytes in a text")?;
        let text = str::from_utf8(bytes).map_err(|_| Error::damaged("a text is not UTF-8"))?;
        Ok(text.replace(char::is_control, " "))
    }

    pub fn list<T>(
        &mut self,
        limit: usize,
        read: impl Fn(&mut Self) -> Result<T, Error>,
    ) -> Result<Vec<T>, Error> {
        let count = at_most(self.count()?, limit, "items in a list")?;
        (0..count).map(|_| read(self)).collect()
    }

    pub fn rest(&mut self) -> &'a [u8] {
        std::mem::take(&mut self.0)
    }

    pub fn end(self) -> Result<(), Error> {
        (self.0.is_empty().then_some(())).ok_or_else(|| Error::damaged("it goes on past its end"))
    }
}

/// `head`, then the body's unpacked length or else 0, the body, and the CRC-32 of it all.
pub fn seal(head: &[u8], body: &[u8]) -> Vec<u8> {
    let packed = (body.len() >= LEAST_PACKED).then(|| compress_to_vec(body, 1));
    let mut sealed = Writer(head.into());
    match packed.filter(|packed| packed.len() + 4 < body.len()) {
        Some(packed) => sealed.count(body.len()).raw(&packed),
        None => sealed.count(0).raw(body),
    };
    let checksum = crc32fast::hash(&sealed.0);
    sealed.raw(&checksum.to_le_bytes());
    sealed.0
}

/// All before the checksum, which is right.
pub fn checked(sealed: &[u8]) -> Result<Reader<'_>, Error> {
    let (bytes, checksum) = sealed.split_last_chunk().ok_or_else(cut_short)?;
    match crc32fast::hash(bytes) == u32::from_le_bytes(*checksum) {
        true => Ok(Reader(bytes)),
        false => Err(Error::damaged("the checksum is wrong")),
    }
}

/// The body that follows a head.
pub fn unpack(mut rest: Reader<'_>, limit: usize) -> Result<Cow<'_, [u8]>, Error> {
    let (length, bytes) = (rest.count()?, rest.rest());
    at_most(length.max(bytes.len()), limit, "bytes")?;
    if length == 0 {
        return Ok(bytes.into());
    }
    let body = decompress_to_vec_with_limit(bytes, length).ok();
    let body = body.filter(|body| body.len() == length);
    (body.map(Cow::from)).ok_or_else(|| Error::damaged("it does not unpack"))
}
