//! Copies of a kit's meshes that workers can read, so that they merge them into a building's own.

use std::cell::RefCell;

use godot::classes::{Material, Mesh};
use godot::prelude::*;
use rustc_hash::FxHashMap;
use worldloom_building::kit::Shape;
use worldloom_building::settings::KitPiece;
use worldloom_building::{Building, Model};
use worldloom_settings::Asset;

use crate::framework::convert;
use crate::framework::generator::pictures::{PictureCache, PictureKey};
use crate::framework::settings::Assets;
use crate::render::scene::Flattened;

/// Beyond this a piece is instanced, since its copies would take too much memory.
const MAX_VERTICES: usize = 5000;

thread_local! {
    /// `None` for what cannot be merged. It holds no reference: a mesh keeps its own materials.
    static SHAPES: RefCell<FxHashMap<PictureKey, Option<Shape>>> = RefCell::default();
}

/// By the ids of their assets.
#[derive(Clone, Default)]
pub struct KitShapes(FxHashMap<i64, Shape>);

impl KitShapes {
    pub fn read<'a>(pieces: impl IntoIterator<Item = &'a KitPiece>, assets: &Assets) -> Self {
        let shape = |asset: &Option<Asset>| {
            let key = PictureCache::key_of(asset.as_ref()?);
            // A scene's own scripts may run while it is read, so the cache is not borrowed then.
            let shape = SHAPES
                .with_borrow(|all| all.get(&key).cloned())
                .unwrap_or_else(|| {
                    let shape = read(asset, assets);
                    SHAPES.with_borrow_mut(|all| {
                        all.retain(|other, _| {
                            other.0 != key.0 && InstanceId::from_i64(other.0).lookup_validity()
                        });
                        all.insert(key, shape.clone());
                    });
                    shape
                });
            Some((key.0, shape?))
        };
        Self(
            pieces
                .into_iter()
                .filter_map(|piece| shape(&piece.mesh))
                .collect(),
        )
    }

    pub fn fitted(&self, building: &Building, mut model: Model) -> Model {
        building.fit_kit(&mut model, |asset| self.0.get(&asset.id));
        model
    }
}

/// The one that a shape's surface has.
pub fn material(number: i64) -> Option<Gd<Material>> {
    Gd::try_from_instance_id(InstanceId::try_from_i64(number)?).ok()
}

fn read(asset: &Option<Asset>, assets: &Assets) -> Option<Shape> {
    let meshes: Vec<Gd<Mesh>> = match assets.get::<PackedScene>(asset) {
        Some(scene) => {
            let flat = Flattened::of(&scene);
            (!flat.is_live
                && !flat.has_others
                && flat.undrawn.is_empty()
                && flat.levels.len() == 1)
                .then_some(())?;
            flat.levels[0]
                .pieces
                .iter()
                .filter(|it| it.is_seen())
                .map(|it| it.mesh.clone())
                .collect()
        }
        None => vec![assets.get(asset)?],
    };
    let surfaces = meshes
        .into_iter()
        .flat_map(|mesh| (0..mesh.get_surface_count()).map(move |index| (mesh.clone(), index)));
    let plain = |(mesh, index): (Gd<Mesh>, i32)| {
        let data = convert::mesh_data(&mesh.surface_get_arrays(index))
            .filter(|it| it.normals.len() == it.positions.len())?;
        Some((
            mesh.surface_get_material(index)
                .map_or(0, |it| it.instance_id().to_i64()),
            data,
        ))
    };
    let shape: Shape = surfaces.map(plain).collect::<Option<_>>()?;
    // A material that is local to its scene has gone with the copy that was read.
    let is_whole = shape.iter().all(|it| it.0 == 0 || material(it.0).is_some());
    (is_whole && shape.iter().map(|it| it.1.positions.len()).sum::<usize>() <= MAX_VERTICES)
        .then_some(shape)
}
