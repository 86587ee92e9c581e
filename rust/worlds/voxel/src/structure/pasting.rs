//! Structures out of a world, and into one.

use glam::IVec3;
use rustc_hash::FxHashMap;

use super::{Entry, Pose, Structure, check_size};
use crate::edits::{EditError, Shape};
use crate::voxel::Orientation;
use crate::{AIR, BlockBox, EditedWorld};

impl EditedWorld {
    /// From one block to another, both included.
    pub fn copy(&self, from: IVec3, to: IVec3) -> Result<Structure, String> {
        check_size((from.as_i64vec3() - to.as_i64vec3()).abs() + 1)?;
        let area = BlockBox::spanning(from, to);
        let inside = area.intersection(self.generated.bounds());
        if inside.is_empty() {
            return Err("lies outside the world".into());
        }
        let (grid, mut places) = (self.blocks(area), FxHashMap::default());
        let mut structure = Structure {
            size: area.size(),
            ..Structure::default()
        };
        for voxel in (0..grid.blocks().len()).map(|index| grid.voxel_at(index)) {
            let place = *places.entry(voxel).or_insert_with(|| {
                structure.entries.push(Entry { voxel, color: None });
                structure.entries.len() - 1
            });
            let place = u16::try_from(place)
                .map_err(|_| "has more than 65,536 different blocks and states")?;
            structure.cells.push(place);
        }
        for (at, data) in self.data_in(inside) {
            structure
                .data
                .insert(structure.index_of(at - area.min), data);
        }
        Ok(structure)
    }

    /// `corner` is the least one of the box that it fills. What lies outside the world is left out.
    pub fn paste(
        &mut self,
        structure: &Structure,
        corner: IVec3,
        orientation: Orientation,
        with_air: bool,
    ) -> Result<BlockBox, EditError> {
        if structure.area().is_empty() {
            return Err(EditError::Refused("the structure is empty"));
        }
        let (pose, world) = (
            Pose::new(structure.size, corner, orientation),
            self.generated.clone(),
        );
        let area = Shape::Box(pose.area).area_within(world.bounds())?;
        let voxel = |at| {
            let voxel =
                Some(structure.voxel(pose.inside(at))).filter(|it| with_air || it.block != AIR);
            voxel.map(|it| world.palette().oriented(it, orientation))
        };
        let mut pasted = self.clone();
        for (at, _) in self
            .data_in(area)
            .into_iter()
            .filter(|(at, _)| voxel(*at).is_some())
        {
            pasted.set_data(at, &[])?;
        }
        pasted.edits.write(area, voxel);
        for (at, data) in structure.data().map(|(at, data)| (pose.outside(at), data)) {
            if area.contains(at) && pasted.block(at) != AIR {
                pasted.set_data(at, data)?;
            }
        }
        *self = pasted;
        Ok(area)
    }
}
