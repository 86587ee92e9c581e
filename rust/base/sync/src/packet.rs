//! Cuts messages into packets, and joins them again.
//!
//! A packet is a byte of flags, and then a piece of a message that is sealed: compressed if that helps,
//! and followed by a checksum.

use crate::error::{Error, at_most};
use crate::limits::PACKET_BYTES;
use crate::wire;

const GOES_ON: u8 = 1;
const FOLLOWS: u8 = 2;
const PIECE_BYTES: usize = PACKET_BYTES - 1;
/// What sealing may add to a message.
const SEAL_BYTES: usize = 8;

/// Returns the length of the sealed message, which is what the two ends count.
pub fn split(message: &[u8], mut send: impl FnMut(Vec<u8>)) -> usize {
    let sealed = wire::seal(&[], message);
    let last = (sealed.len() - 1) / PIECE_BYTES;
    for (index, piece) in sealed.chunks(PIECE_BYTES).enumerate() {
        let flags = GOES_ON * u8::from(index < last) + FOLLOWS * u8::from(index > 0);
        send([&[flags], piece].concat());
    }
    sealed.len()
}

pub(crate) fn open(sealed: &[u8], limit: usize) -> Result<Vec<u8>, Error> {
    Ok(wire::unpack(wire::checked(sealed)?, limit)?.into())
}

#[derive(Default)]
pub(crate) struct Joiner(Vec<u8>);

pub(crate) enum Joined {
    Whole(Vec<u8>),
    Partial,
    /// The rest of a message that began before this end was listening.
    Stray,
}

impl Joiner {
    pub fn add(&mut self, packet: &[u8], limit: usize) -> Result<Joined, Error> {
        at_most(packet.len(), PACKET_BYTES, "bytes in a packet")?;
        let [flags @ ..4, piece @ ..] = packet else {
            return Err(Error::damaged("it does not start as a packet does"));
        };
        let (goes_on, follows) = (flags & GOES_ON != 0, flags & FOLLOWS != 0);
        if follows && self.0.is_empty() {
            return Ok(Joined::Stray);
        }
        if (goes_on && piece.len() < PIECE_BYTES) || (!follows && !self.0.is_empty()) {
            return Err(Error::damaged("a piece of it is missing"));
        }
        at_most(self.0.len() + piece.len(), limit + SEAL_BYTES, "bytes")?;
        self.0.extend(piece);
        Ok(match goes_on {
            true => Joined::Partial,
            false => Joined::Whole(std::mem::take(&mut self.0)),
        })
    }
}
