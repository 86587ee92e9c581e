//! How much a peer may send. An honest sender splits its work so as to stay within these.

/// Changes with any difference in what peers send.
pub const PROTOCOL: u8 = 1;

/// Longer messages are cut into packets of this size, which every transport takes.
pub const PACKET_BYTES: usize = 16 << 10;
/// A message from a server, unpacked. Only settings with a heightmap come near it.
pub const SERVER_MESSAGE_BYTES: usize = 64 << 20;
/// A message from a client, unpacked.
pub const CLIENT_MESSAGE_BYTES: usize = UNANSWERED_BYTES + REQUEST_BYTES + 1024;
pub const TEXT_BYTES: usize = 1024;
/// The places around which a client wants cells first.
pub const FOCUS_POINTS: usize = 8;

/// A client asks for no more while this many requests or bytes await an answer.
pub const UNANSWERED_REQUESTS: usize = 128;
pub const UNANSWERED_BYTES: usize = 128 << 10;
pub const REQUEST_BYTES: usize = 1 << 20;

/// A server sends no more old cells while this much is on its way to a client.
pub const WINDOW_BYTES: usize = 128 << 10;
/// A client confirms what it has used once it is this much.
pub const ACK_BYTES: usize = 16 << 10;

/// The size of a batch of cells. A sender closes it at the `soft` figures, so one more cell always fits.
#[derive(Clone, Copy)]
pub struct BatchLimits {
    pub cells: usize,
    pub soft_bytes: usize,
    /// The memory that its cells take once they are decoded.
    pub soft_weight: usize,
}

impl BatchLimits {
    pub fn weight(self) -> usize {
        self.soft_weight + (64 << 20)
    }
}

pub const REQUEST: BatchLimits = BatchLimits {
    cells: 32,
    soft_bytes: REQUEST_BYTES / 4,
    soft_weight: 16 << 20,
};

pub const UPDATE: BatchLimits = BatchLimits {
    cells: 256,
    soft_bytes: 32 << 10,
    soft_weight: 2 << 20,
};

/// What [`changes`](crate::changes) gives at a time.
pub const CHANGES: BatchLimits = BatchLimits {
    cells: 1 << 16,
    soft_bytes: 16 << 20,
    soft_weight: 192 << 20,
};
pub const CHANGES_BYTES: usize = 48 << 20;
