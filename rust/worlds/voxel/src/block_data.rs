//! A block's data, through the players' edits, the design and the generated structures.

use std::collections::BTreeSet;
use std::sync::Arc;

use glam::{IVec3, Vec3Swizzles};

use crate::edits::EditError;
use crate::{AIR, BlockBox, EditedWorld, Voxel};

/// A block with its data.
pub type Content = (Voxel, Option<Arc<[u8]>>);

impl EditedWorld {
    pub fn data(&self, position: IVec3) -> Option<Arc<[u8]>> {
        self.generated.bounds().contains(position).then_some(())?;
        let own = self.edits.data_at(position).cloned();
        own.or_else(|| self.data_beneath(position))
            .filter(|data| !data.is_empty())
    }

    /// No bytes are no data.
    pub fn set_data(&mut self, position: IVec3, data: &[u8]) -> Result<BlockBox, EditError> {
        self.one_block(position)?;
        if !data.is_empty() && self.block(position) == AIR {
            return Err(EditError::Air);
        }
        let is_needed =
            !data.is_empty() || self.data_beneath(position).is_some_and(|it| !it.is_empty());
        let has_changed = self
            .edits
            .put_data(position, is_needed.then(|| data.into()))?;
        Ok(if has_changed {
            BlockBox::of(position)
        } else {
            BlockBox::default()
        })
    }

    /// Whether an edit has any data to mind.
    #[inline]
    pub fn has_data(&self) -> bool {
        self.edits.has_data() || self.designed.has_data() || self.generated.has_data()
    }

    /// Each block of `area` that has any, in a fixed order.
    pub fn data_in(&self, area: BlockBox) -> Vec<(IVec3, Arc<[u8]>)> {
        if !self.has_data() || area.is_empty() {
            return Vec::new();
        }
        let generated = self.generated_data(area).into_iter().map(|it| it.0);
        let places = self
            .edits
            .data_in(area)
            .chain(self.designed.data_in(area))
            .chain(generated);
        let places = BTreeSet::from_iter(places.map(|at| at.to_array()))
            .into_iter()
            .map(IVec3::from);
        places.filter_map(|at| Some((at, self.data(at)?))).collect()
    }

    /// The blocks of a small `area` whose types carry scenes, each with its data.
    pub fn scene_blocks(&self, area: BlockBox) -> Vec<(IVec3, Content)> {
        let (has_scene, mut found) = (
            |block| self.generated.palette().kind(block).has_scene,
            Vec::new(),
        );
        self.blocks(area).find(area, has_scene, |at, voxel| {
            found.push((at, (voxel, self.data(at))))
        });
        found
    }

    /// Makes an edit within `area`. A block that becomes another type loses its data.
    pub(crate) fn minding_data(
        &mut self,
        area: BlockBox,
        edit: impl FnOnce(&mut Self) -> BlockBox,
    ) -> BlockBox {
        let before = Vec::from_iter(
            self.data_in(area)
                .into_iter()
                .map(|(at, _)| (at, self.block(at))),
        );
        let changed = edit(self);
        for (at, block) in before {
            if self.block(at) != block {
                // Taking data away cannot pass a limit.
                let _ = self.set_data(at, &[]);
            }
        }
        changed
    }

    fn data_beneath(&self, position: IVec3) -> Option<Arc<[u8]>> {
        let generated = || {
            self.generated_data(BlockBox::of(position))
                .pop()
                .map(|it| it.1)
        };
        self.designed.data_at(position).cloned().or_else(generated)
    }

    fn generated_data(&self, area: BlockBox) -> Vec<(IVec3, Arc<[u8]>)> {
        let world = &self.generated;
        let sites = world
            .generator
            .sites_in(area.min.xz(), area.max.xz(), |_| world.has_data());
        sites.iter().flat_map(|site| site.data_in(area)).collect()
    }
}
