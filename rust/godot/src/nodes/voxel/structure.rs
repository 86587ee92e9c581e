//! The `VoxelWorldStructure` Resource.

use std::sync::Arc;

use godot::global::Error;
use godot::prelude::*;
use godot::register::info::PropertyInfo;
use worldloom_art::BlockLook;
use worldloom_settings::{Class, Settings};
use worldloom_voxel::edits::block_id;
use worldloom_voxel::preview::ColorMatcher;
use worldloom_voxel::settings::{BlockType, OwnStructure};
use worldloom_voxel::structure::{MAX_VOX_BYTES, Structure};
use worldloom_voxel::{MAX_BLOCK, presets};

use super::VoxelWorld;
use crate::framework::classes::HasStore;
use crate::framework::failure::Failure;
use crate::framework::files;
use crate::framework::settings::{Store, resource_of};
use crate::render::voxel::to_godot;

const DATA: &str = "data";

#[derive(GodotClass)]
#[class(tool, base = Resource)]
pub struct VoxelWorldStructure {
    base: Base<Resource>,
    store: Store,
    /// What its data held when the store had changed so often.
    read: Option<(u64, Arc<Structure>)>,
    last_error: String,
}

#[godot_api]
impl VoxelWorldStructure {
    /// Takes its blocks from a MagicaVoxel file, with all the models that are shown in their places.
    /// Each colour becomes the built-in block that looks most like it. After a failure it is as it was.
    #[func(gd_self)]
    fn import_vox(this: Gd<Self>, path: GString) -> Error {
        let matcher = ColorMatcher::new(&presets::blocks(), |_| None);
        let read = files::read(&path, MAX_VOX_BYTES).and_then(|bytes| {
            let read = Structure::from_vox(bytes.as_slice(), |color| {
                matcher.nearest(color).unwrap_or(presets::ids::STONE)
            });
            read.map_err(|cause| Failure::new(Error::ERR_FILE_CORRUPT, format!("{path}: {cause}")))
        });
        Self::replace(this, read)
    }

    /// In blocks.
    #[func]
    fn get_size(&mut self) -> Vector3i {
        to_godot(self.logged().size())
    }

    /// How many of its blocks are not air.
    #[func]
    fn get_block_count(&mut self) -> i64 {
        self.logged().block_count() as i64
    }

    /// The id of the block at [param position], which counts from its least corner. 0 is air.
    #[func]
    fn get_block(&mut self, position: Vector3i) -> i64 {
        self.logged().voxel(position.to_array().into()).block.into()
    }

    /// The colours of an imported file that it uses, by their numbers in MagicaVoxel's palette.
    #[func]
    fn get_colors(&mut self) -> VarDictionary {
        let entry = |(number, [red, green, blue], _): (u8, [u8; 3], u16)| {
            (
                i64::from(number).to_variant(),
                Color::from_rgba8(red, green, blue, 255).to_variant(),
            )
        };
        self.logged().colors().map(entry).collect()
    }

    /// Turns the voxels of the colour with this [param number] into the block with this id. 0 is air.
    #[func(gd_self)]
    fn set_color_block(this: Gd<Self>, number: i64, block: i64) -> Error {
        Self::change(this, |structure| {
            let block = block_id(block).map_err(|error| Failure::invalid(error.to_string()))?;
            if structure.colors().all(|it| i64::from(it.0) != number) {
                return Err(Failure::invalid(format!(
                    "number: the structure has no colour {number}"
                )));
            }
            structure.map_colors(|own, _| (i64::from(own) == number).then_some(block));
            Ok(())
        })
    }

    /// Turns each imported colour into the plain block of [param world] that looks most like it.
    #[func(gd_self)]
    fn match_colors(this: Gd<Self>, world: Option<Gd<VoxelWorld>>) -> Error {
        let matcher = world.and_then(|mut it| it.bind_mut().color_matcher());
        Self::change(this, |structure| {
            let matcher = matcher
                .ok_or_else(|| Failure::invalid("world: is null, or has no good settings"))?;
            structure.map_colors(|_, color| matcher.nearest(color));
            Ok(())
        })
    }

    /// Makes a [VoxelWorldBlock] of exactly each imported colour, with ids from [param first_id] up, and
    /// turns its voxels into those. Add them to [member VoxelWorld.blocks]. It is empty if refused.
    #[func(gd_self)]
    fn create_color_blocks(this: Gd<Self>, first_id: i64) -> VarArray {
        let mut made = Vec::new();
        Self::change(this, |structure| {
            let last = i64::from(MAX_BLOCK) + 1 - structure.colors().count() as i64;
            if !(1..=last).contains(&first_id) {
                return Err(Failure::invalid(format!(
                    "first_id: must be from 1 to {last}, but is {first_id}"
                )));
            }
            structure.map_colors(|number, color| {
                let (id, tint) = (
                    first_id as u32 + made.len() as u32,
                    worldloom_settings::Color(color.map(|it| f32::from(it) / 255.0)),
                );
                made.push(BlockType {
                    id,
                    name: format!("color {number}"),
                    look: BlockLook::Plain,
                    tint,
                    ..BlockType::default()
                });
                Some(id as u16)
            });
            Ok(())
        });
        made.iter().map(|it| resource_of(&it.to_record())).collect()
    }

    /// Why the last method that was refused was.
    #[func]
    fn get_last_error(&self) -> GString {
        GString::from(&self.last_error)
    }
}

impl VoxelWorldStructure {
    pub(super) fn holding(structure: Structure) -> Gd<Self> {
        let made = Self::new_gd();
        Self::replace(made.clone(), Ok(structure));
        made
    }

    pub(super) fn blocks(&mut self) -> Result<Arc<Structure>, String> {
        if let Some((_, known)) = self.read.as_ref().filter(|it| it.0 == self.store.changes) {
            return Ok(known.clone());
        }
        let text: String = self
            .store
            .class
            .index_of(DATA)
            .map(|it| self.store.get(it))
            .unwrap_or_default();
        let read = Structure::from_text(&text).map_err(|cause| format!("{DATA}: {cause}"))?;
        Ok(self
            .read
            .insert((self.store.changes, Arc::new(read)))
            .1
            .clone())
    }

    /// Empty, with an error in the log, if its data is damaged.
    fn logged(&mut self) -> Arc<Structure> {
        self.blocks().unwrap_or_else(|cause| {
            godot_error!("VoxelWorldStructure: {cause}");
            self.last_error = cause;
            Arc::default()
        })
    }

    fn change(
        mut this: Gd<Self>,
        with: impl FnOnce(&mut Structure) -> Result<(), Failure>,
    ) -> Error {
        let read = this
            .bind_mut()
            .blocks()
            .map(Arc::unwrap_or_clone)
            .map_err(Failure::invalid);
        Self::replace(this, read.and_then(|mut it| with(&mut it).map(|()| it)))
    }

    fn replace(mut this: Gd<Self>, structure: Result<Structure, Failure>) -> Error {
        match structure {
            Ok(structure) => {
                this.upcast::<Object>()
                    .set(DATA, &structure.to_text().to_variant());
                Error::OK
            }
            Err(failure) => {
                this.bind_mut().last_error = failure.message;
                failure.code
            }
        }
    }
}

#[godot_api]
impl IResource for VoxelWorldStructure {
    fn init(base: Base<Resource>) -> Self {
        Self {
            base,
            store: Store::new(OwnStructure::class()),
            read: None,
            last_error: String::new(),
        }
    }

    fn on_validate_property(&self, property: &mut PropertyInfo) {
        self.store.hide_if_unused(property);
    }
}

impl HasStore for VoxelWorldStructure {
    fn table() -> &'static Class {
        OwnStructure::class()
    }

    fn store(&self) -> &Store {
        &self.store
    }

    fn store_mut(&mut self) -> &mut Store {
        &mut self.store
    }

    /// This emits `changed` too.
    fn after_change(this: Gd<Self>) {
        let title = this.bind().store.title().unwrap_or_default();
        this.upcast::<Resource>().set_name(&title);
    }
}
