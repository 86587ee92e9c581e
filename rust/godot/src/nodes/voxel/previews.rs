//! Pictures of a world and its blocks, for menus.

use godot::classes::Image;
use godot::prelude::*;
use worldloom_art::{Picture, Side, mipmaps};
use worldloom_voxel::World;
use worldloom_voxel::edits::block_id;
use worldloom_voxel::preview::{Band, ColorMatcher, Subject};
use worldloom_voxel::texture::pack;

use super::VoxelWorld;
use crate::framework::convert;
use crate::framework::generator::Generator;
use crate::framework::generator::pictures::PictureCache;
use crate::framework::generator::query::{self, logged, snapshot};

#[godot_api(secondary)]
impl VoxelWorld {
    /// A side view of each layer and tier of islands that is on, along up to 2048 blocks of x. Each
    /// has a `name`, its `block`, a `color`, and the heights of its `tops` and `bottoms`, which are
    /// NaN where it has none.
    #[func(gd_self)]
    fn get_layer_graph(this: Gd<Self>, from_x: i32, width: i32, z: i32) -> Array<VarDictionary> {
        let Some(world) = query::world(&this) else {
            return Array::new();
        };
        let bands = world.layer_graph(from_x..from_x.saturating_add(width), z);
        let bands = logged(&this, bands.map_err(Into::into)).unwrap_or_default();
        bands.iter().map(|band| describe(&world, band)).collect()
    }

    /// A cut through the world at [param z], with a pixel for each block of [param area] (x and y,
    /// up to 2048 of each) and the highest row first. The sky is clear and caves are dark.
    #[func(gd_self)]
    fn get_slice_image(this: Gd<Self>, area: Rect2i, z: i32) -> Option<Gd<Image>> {
        let span = |start: i32, length: i32| start..start.saturating_add(length);
        let slice = snapshot(&this, Self::edited_world)?.slice(
            span(area.position.x, area.size.x),
            span(area.position.y, area.size.y),
            z,
        );
        logged(&this, slice.map_err(Into::into)).map(|picture| convert::picture(&picture))
    }

    /// The side of a block as it is drawn, for a block bar; `null` for air.
    #[func]
    fn get_block_image(&mut self, block: i64) -> Option<Gd<Image>> {
        let block = block_id(block).ok().filter(|block| *block != 0)?;
        let good = self.refresh().source.good.as_ref()?;
        let palette = good.world.palette();
        let source = palette.sources()[usize::from(palette.layer(block, Side::Wall))].clone();
        let mut pictures = PictureCache::default();
        pictures.update([&source.texture].into_iter(), &good.assets, &mut Vec::new());
        let layers = pack(
            &[source],
            |asset| pictures.get(PictureCache::key_of(asset)),
            good.display.max_texture_size as usize,
        );
        let (size, mut chain) = (layers.size, layers.chains.into_iter().next()?);
        if palette.kind(block).has_model() {
            let mut picture = Picture {
                size: [size; 2],
                rgba: chain[..4 * size * size].into(),
            };
            palette.cut_to_shape(block, &mut picture);
            chain = mipmaps(size, &picture.rgba, true);
        }
        Some(convert::image(size, &chain))
    }
}

impl VoxelWorld {
    pub(super) fn color_matcher(&mut self) -> Option<ColorMatcher> {
        let (good, mut pictures) = (
            self.refresh().source.good.as_ref()?,
            PictureCache::default(),
        );
        let textures = good
            .world
            .palette()
            .sources()
            .iter()
            .map(|source| &source.texture);
        pictures.update(textures, &good.assets, &mut Vec::new());
        Some(ColorMatcher::new(&good.world.settings().blocks, |asset| {
            pictures.get(PictureCache::key_of(asset))
        }))
    }
}

fn describe(world: &World, band: &Band) -> VarDictionary {
    let known = world
        .settings()
        .blocks
        .iter()
        .find(|block| block.id == u32::from(band.block));
    let name = match band.subject {
        Subject::Layer(_) => {
            known.map_or(format!("block {}", band.block), |block| block.name.clone())
        }
        Subject::Islands(index) => format!("islands {}", index + 1),
    };
    vdict! {
        "name" => &GString::from(&name),
        "block" => i64::from(band.block),
        "color" => convert::color(band.color),
        "tops" => &PackedFloat32Array::from(band.tops.as_slice()),
        "bottoms" => &PackedFloat32Array::from(band.bottoms.as_slice()),
    }
}
