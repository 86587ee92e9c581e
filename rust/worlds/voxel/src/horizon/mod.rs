//! The land from afar: wide columns from samples of the generator, and boxes for what stands on it.
//!
//! Each tile has skirts down to the floor of the world, so it need not know its neighbours' levels. They
//! also close the caves at the edge of the chunks.

mod outline;
mod quads;
mod sheets;

use std::ops::Range;

use glam::{IVec2, IVec3, Vec3Swizzles, ivec3};
pub(crate) use outline::Outline;
use worldloom_mesh::MeshData;
use worldloom_stream::Tile;

use self::quads::Quads;
use crate::edits::CELL_SIDE;
use crate::generate::{Columns, FarBox, FarLand};
use crate::{AIR, BlockBox, EditedWorld};

/// Tiles of this exponent give way to chunks.
pub const FINEST: u8 = 6;
/// The most samples along a side of a tile.
const SAMPLES: i32 = 64;
/// Chunks are needed this far under the samples around them, for the mouths of caves.
const ROOTS: i32 = 14;

pub struct FarTile {
    /// Opaque and blended, from the tile's corner at height 0. `voxel_far.gdshader` describes a vertex.
    pub meshes: [MeshData; 2],
    /// Of all that can be seen from outside. The finest tiles have one for each quarter, with x fastest.
    pub heights: Vec<Range<i32>>,
}

/// The columns of a tile, at all heights.
pub fn area_of(tile: Tile) -> BlockBox {
    let limit = crate::MAX_COORDINATE;
    BlockBox::cube(ivec3(tile.x, 0, tile.z), tile.side() as i32).between(-limit..limit)
}

impl EditedWorld {
    pub fn build_far_tile(&self, tile: Tile) -> FarTile {
        let (world, area) = (&self.generated, area_of(tile));
        let step = (area.size().x / SAMPLES).max(2);
        // One more all round, to see the neighbours.
        let columns = Columns::new(
            area.min.xz() - step / 2,
            step,
            (area.size().x / step + 2) as usize,
        );
        let mut land = world
            .generator
            .far_land(columns, [area.min.xz(), area.max.xz()]);
        let built = self.add_edits(&mut land, area);
        let mut quads = Quads::new(world, area);
        sheets::add(&mut land, world, &mut quads);
        let trees = land
            .trees
            .iter()
            .filter(|(root, _)| self.edit_at(*root).is_none_or(|it| it.block != AIR));
        for it in trees
            .flat_map(|tree| &tree.1)
            .chain(&land.buildings)
            .chain(&built)
        {
            quads.add_box(it, land.tints[columns.nearest(it.area.min.xz())]);
        }
        let parts = if tile.exponent == FINEST { 2 } else { 1 };
        let part = |index: i32| {
            BlockBox::cube(ivec3(index % 2, 0, index / 2), area.size().x / parts).moved(area.min)
        };
        let heights = (0..parts * parts)
            .map(|index| self.heights_of(&land, part(index)))
            .collect();
        FarTile {
            meshes: quads.meshes,
            heights,
        }
    }

    /// The cells in the columns of `area` that have edits. Some may be there twice.
    pub fn edited_cells(&self, area: BlockBox) -> impl Iterator<Item = IVec3> {
        let layers = [&self.designed, &self.edits]
            .into_iter()
            .filter(|it| !it.cells.is_empty());
        let stacks = move |edits| {
            area.cubes(CELL_SIDE)
                .columns()
                .map(move |place| (edits, place))
        };
        layers.flat_map(stacks).flat_map(|(edits, (x, z))| {
            crate::edits::Edits::levels(edits, x, z).map(move |y| ivec3(x, y, z))
        })
    }

    /// Lowers what has been dug, and gives what has been built.
    fn add_edits(&self, land: &mut FarLand, area: BlockBox) -> Vec<FarBox> {
        let cells =
            std::collections::BTreeSet::from_iter(self.edited_cells(area).map(|it| it.to_array()));
        let (columns, palette) = (land.columns, self.generated.palette());
        for sheet in land.sheets.iter_mut().take_while(|_| !cells.is_empty()) {
            for (index, slot) in sheet.iter_mut().enumerate() {
                let IVec2 { x, y: z } = columns.at(index);
                while let Some(span) = slot.as_mut()
                    && let Some(edit) = self.edit_at(ivec3(x, span.top - 1, z))
                {
                    if palette.is_solid(edit.block) {
                        span.blocks[0] = edit.block;
                        break;
                    }
                    (span.top, span.blocks[0]) = (span.top - 1, span.blocks[1]);
                    slot.take_if(|span| span.top <= span.bottom);
                }
            }
        }
        let mut outline = Outline::new(columns.step.min(8));
        for cube in cells
            .into_iter()
            .map(|key| BlockBox::cube(key.into(), CELL_SIDE).intersection(self.generated.bounds()))
        {
            let mut add = |at: IVec3, block| {
                let index = columns.nearest(at.xz());
                let is_buried = land
                    .sheets
                    .iter()
                    .filter_map(|it| it[index])
                    .any(|it| (it.bottom..it.top - 1).contains(&at.y));
                let is_sunk = land
                    .sea
                    .is_some_and(|(level, water)| at.y < level && block == water);
                if !(is_buried || is_sunk || palette.is_walked_through(block)) {
                    outline.add(at, block);
                }
            };
            self.edits.visit(cube, |at, voxel| add(at, voxel.block));
            self.designed.visit(cube, |at, voxel| {
                add(at, self.edits.get(at).map_or(voxel.block, |_| AIR))
            });
        }
        outline.boxes()
    }

    fn heights_of(&self, land: &FarLand, part: BlockBox) -> Range<i32> {
        let (world, near) = (&self.generated, part.grown(land.columns.step));
        let samples = (0..land.columns.count())
            .filter(|it| near.contains(land.columns.at(*it).extend(near.min.y).xzy()));
        let spans =
            samples.flat_map(|index| land.sheets.iter().filter_map(move |sheet| sheet[index]));
        let ends = spans.flat_map(|it| {
            [
                it.top,
                if it.bottom == i32::MIN {
                    it.top
                } else {
                    it.bottom
                },
            ]
        });
        let ends = Vec::from_iter(
            ends.chain(land.sea.map(|sea| sea.0))
                .chain(world.generator.unsurveyed_heights()),
        );
        match (ends.iter().min(), ends.iter().max()) {
            (Some(low), Some(high)) => low - ROOTS..high + ROOTS + world.generator.headroom(),
            _ => 0..0,
        }
    }
}
