//! What light and random ticks need to know of one cell, as bits.

use std::sync::{Arc, LazyLock, Weak};

use glam::IVec3;
use worldloom_core::cache::Cache;

use crate::edits::{CELL_SIDE, Cell};
use crate::stored::Stored;
use crate::{Block, BlockBox, EditedWorld, Opacity, Palette, Voxel};

const COLUMNS: usize = (CELL_SIDE * CELL_SIDE) as usize;
const CACHED_EDITED_CELLS: usize = 512;

/// Columns are numbered with x fastest, and bit 0 is the lowest block.
pub struct Digest {
    /// The blocks that light can enter.
    pub open: [u32; COLUMNS],
    /// Those that end the sky's straight way down.
    pub shading: [u32; COLUMNS],
    pub lamps: Vec<Marked<[u8; 3]>>,
    /// With a bit for each side that is shut.
    pub shutters: Vec<Marked<u8>>,
    pub ticking: Vec<Marked<Block>>,
}

/// Some blocks of one column.
pub struct Marked<T> {
    pub column: usize,
    pub bits: u32,
    pub with: T,
}

/// Those of edited cells, by their places and the addresses of their edits. Each keeps those addresses
/// from being used again.
pub struct Digests(Cache<Kept, (IVec3, [usize; 2])>);

type Kept = (Arc<Digest>, [Option<Weak<Cell>>; 2]);

impl Default for Digests {
    fn default() -> Self {
        Self(Cache::new(CACHED_EDITED_CELLS))
    }
}

/// Leaves and liquids let light through, but no longer at full strength. So does a roof's upper side.
pub fn shades(palette: &Palette, voxel: Voxel) -> bool {
    match palette.opacity(voxel.block) {
        Opacity::Air => palette.kind(voxel.block).shut_sides(voxel.state) & 0b1100 != 0,
        other => other != Opacity::Glass,
    }
}

impl Digest {
    fn blank() -> Self {
        Self {
            open: [u32::MAX; COLUMNS],
            shading: [0; COLUMNS],
            lamps: Vec::new(),
            shutters: Vec::new(),
            ticking: Vec::new(),
        }
    }

    fn of(cell: &Stored, palette: &Palette) -> Arc<Self> {
        static AIR: LazyLock<Arc<Digest>> = LazyLock::new(|| Arc::new(Digest::blank()));
        if cell.is_air() {
            return AIR.clone();
        }
        let mut digest = Self::blank();
        for column in 0..COLUMNS {
            for (voxel, run) in cell.column(column).filter(|run| run.0 != Voxel::AIR) {
                let (bits, kind) = (
                    ((1u64 << run.end) - (1 << run.start)) as u32,
                    palette.kind(voxel.block),
                );
                if palette.opacity(voxel.block) == Opacity::Opaque {
                    digest.open[column] &= !bits;
                }
                if shades(palette, voxel) {
                    digest.shading[column] |= bits;
                }
                let shut = kind.shut_sides(voxel.state);
                digest.shutters.extend((shut != 0).then_some(Marked {
                    column,
                    bits,
                    with: shut,
                }));
                digest.lamps.extend(kind.glows().then_some(Marked {
                    column,
                    bits,
                    with: kind.light,
                }));
                digest.ticking.extend(kind.ticks.then_some(Marked {
                    column,
                    bits,
                    with: voxel.block,
                }));
            }
        }
        Arc::new(digest)
    }
}

impl EditedWorld {
    pub(crate) fn digest(&self, key: IVec3) -> Arc<Digest> {
        let (world, edits) = (
            &self.generated,
            [&self.designed, &self.edits].map(|it| it.cells.shared(key.into())),
        );
        if edits.iter().all(Option::is_none) {
            let cell = world.stored(key);
            return cell
                .digest
                .get_or_init(|| Digest::of(&cell, world.palette()))
                .clone();
        }
        let addresses = edits.map(|cell| cell.map_or(0, |it| Arc::as_ptr(it) as usize));
        let make = || {
            let cell = Stored::of(&self.blocks(BlockBox::cube(key, CELL_SIDE)));
            (
                Digest::of(&cell, world.palette()),
                edits.map(|cell| cell.map(Arc::downgrade)),
            )
        };
        world.digests.0.get((key, addresses), make).0.clone()
    }
}
