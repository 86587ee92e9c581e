//! What an edit has really changed, so that no more is built again than must be.

use glam::{IVec3, Vec3Swizzles};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::edits::{BRICK_SIDE, CELL_SIDE, cell_holding};
use crate::light::{REACH, shades};
use crate::{BlockBox, EditedWorld, MAX_COORDINATE, Opacity, Voxel};

/// A larger area is taken to have changed in every way.
const MAX_COMPARED: u64 = 1 << 21;
/// A shadow that is longer than this is taken to have no end.
const MAX_SHAFT: i32 = 512;

/// Each is a list of boxes, for [`BlockBox::cubes_showing`].
#[derive(Debug, Default)]
pub struct Difference {
    /// The blocks that are other than they were.
    pub blocks: Vec<BlockBox>,
    /// Those, and all that may have another light.
    pub looks: Vec<BlockBox>,
    pub solids: Vec<BlockBox>,
}

impl EditedWorld {
    /// `old` has the same generated world, and differs only within `areas`.
    pub fn difference(&self, old: &Self, areas: &[BlockBox]) -> Difference {
        let (world, palette) = (&self.generated, self.generated.palette());
        let areas = areas.iter().map(|area| area.intersection(world.bounds()));
        let (small, large): (Vec<_>, Vec<_>) =
            areas.partition(|it| it.cubes(BRICK_SIDE).volume() << 9 <= MAX_COMPARED);
        let lit = |area: BlockBox| area.grown(REACH * i32::from(world.is_lit()));
        let shaded = |area: &BlockBox| match world.settings().sky_light_enabled {
            true => lit(area.between(-MAX_COORDINATE..area.max.y)),
            false => lit(*area),
        };
        let mut difference = Difference {
            looks: large.iter().map(shaded).collect(),
            solids: large.clone(),
            blocks: large,
        };
        let optics = |it: Voxel| {
            let kind = palette.kind(it.block);
            (
                palette.opacity(it.block) == Opacity::Opaque,
                kind.light,
                kind.shut_sides(it.state),
            )
        };
        let mut by_cell: FxHashMap<IVec3, [BlockBox; 3]> = FxHashMap::default();
        for brick in FxHashSet::from_iter(
            small
                .into_iter()
                .flat_map(|area| area.cubes(BRICK_SIDE).positions()),
        ) {
            let mut places = Vec::new();
            self.designed
                .visit_changes(&old.designed, brick, |at| places.push(at));
            self.edits
                .visit_changes(&old.edits, brick, |at| places.push(at));
            let Some(area) = BlockBox::around(&places) else {
                continue;
            };
            let [before, after] = [old, self].map(|it| it.blocks(area));
            let [blocks, looks, solids] = by_cell.entry(cell_holding(area.min)).or_default();
            for at in places {
                let (was, is, own) = (before.voxel(at), after.voxel(at), BlockBox::of(at));
                if was == is {
                    continue;
                }
                *blocks = blocks.including(own);
                *looks = looks.including(if optics(was) == optics(is) {
                    own
                } else {
                    lit(own)
                });
                if world.settings().sky_light_enabled && shades(palette, was) != shades(palette, is)
                {
                    *looks = looks.including(lit(own.between(self.shadow_end(at)..at.y + 1)));
                }
                if palette.is_solid(was.block) || palette.is_solid(is.block) {
                    *solids = solids.including(own);
                }
            }
        }
        for found in by_cell.into_values() {
            for (list, area) in [
                &mut difference.blocks,
                &mut difference.looks,
                &mut difference.solids,
            ]
            .into_iter()
            .zip(found)
            {
                list.extend((!area.is_empty()).then_some(area));
            }
        }
        difference
    }

    /// The lowest height that the sky would reach straight through `at`.
    fn shadow_end(&self, at: IVec3) -> i32 {
        let local = at.xz() & (CELL_SIDE - 1);
        let (column, mut top) = ((local.y * CELL_SIDE + local.x) as usize, at.y);
        if shades(self.generated.palette(), self.voxel(at - IVec3::Y)) {
            return at.y;
        }
        while top > at.y - MAX_SHAFT {
            let key = cell_holding(at.with_y(top - 1));
            let floor = key.y * CELL_SIDE;
            let under = u64::from(self.digest(key).shading[column]) & ((1 << (top - floor)) - 1);
            if under != 0 {
                return floor + under.ilog2() as i32;
            }
            top = floor;
        }
        -MAX_COORDINATE
    }
}
