//! The parts of which a building has many, such as doors and the user's windows.

use glam::Affine3A;
use godot::classes::geometry_instance_3d::ShadowCastingSetting;
use godot::classes::multi_mesh::TransformFormat;
use godot::classes::{GeometryInstance3D, Mesh, MultiMesh, MultiMeshInstance3D};
use godot::prelude::*;
use rustc_hash::FxHashMap;
use worldloom_building::{Model, Part};

use super::Plan;
use super::materials::Materials;
use super::nodes::{self, dress};
use crate::framework::convert;
use crate::framework::generator::pictures::{PictureCache, PictureKey};
use crate::render::scene::{Flattened, Piece, Start, is_drawn_part};

/// What copies are made from.
#[derive(Clone)]
pub struct Original {
    /// Each is drawn once for all copies.
    pub pieces: Vec<Piece>,
    /// Made for each copy. If there are pieces, they stand in for its meshes.
    pub scene: Option<Gd<PackedScene>>,
}

/// The user's scenes, each read once.
#[derive(Default)]
pub struct Originals(FxHashMap<PictureKey, Original>);

/// The user's parts in one model, with their places.
pub struct Fittings(Vec<(Original, Vec<Affine3A>)>);

/// The pieces of some copies, each of which can be moved.
pub struct Merged {
    meshes: Vec<Gd<MultiMesh>>,
    buffer: Vec<[f32; 16]>,
}

/// All that shows one original at some places under a node.
pub struct Copies(Merged, Vec<Instance>);

/// One copy's scene.
pub struct Instance {
    pub node: Gd<Node3D>,
    own_transform: Transform3D,
    /// With the shadows and the visibility range that the scene gave them.
    drawn: Vec<(Gd<GeometryInstance3D>, ShadowCastingSetting, f32)>,
}

impl Originals {
    /// The user's own `part`, if they have one.
    fn get(&mut self, part: Part, plan: &Plan) -> Option<Original> {
        let asset = part.replacement(plan.building());
        let Some(scene) = plan.settings.assets.get::<PackedScene>(asset) else {
            return plan.settings.assets.get(asset).map(Original::of_mesh);
        };
        // A bake keeps the scene, for its user to go on editing.
        if plan.edits.is_baked {
            return Some(Original::whole(scene));
        }
        let key = PictureCache::key_of(asset.as_ref()?);
        self.0.retain(|other, _| other.0 != key.0 || *other == key);
        Some(
            self.0
                .entry(key)
                .or_insert_with(|| Original::of_scene(scene))
                .clone(),
        )
    }
}

impl Original {
    /// The user's door or lift car, or the built-in one.
    pub fn of_moving(leaf: Part, plan: &Plan, materials: &mut Materials) -> Self {
        let own = materials.originals.get(leaf, plan);
        own.unwrap_or_else(|| {
            Self::of_mesh(nodes::mesh(
                &plan.building().moving_part(leaf),
                plan,
                materials,
            ))
        })
    }

    fn of_mesh(mesh: Gd<Mesh>) -> Self {
        let pieces = vec![Piece::new(mesh)];
        Self {
            pieces,
            scene: None,
        }
    }

    fn whole(scene: Gd<PackedScene>) -> Self {
        Self {
            pieces: Vec::new(),
            scene: Some(scene),
        }
    }

    fn of_scene(scene: Gd<PackedScene>) -> Self {
        let mut flat = Flattened::of(&scene);
        let has_ranges = matches!(flat.levels[0].start, Start::Metres(_));
        if flat.is_live || has_ranges || flat.levels[0].pieces.is_empty() {
            return Self::whole(scene);
        }
        Self {
            pieces: flat.levels.swap_remove(0).pieces,
            scene: (flat.has_others || !flat.undrawn.is_empty()).then_some(scene),
        }
    }

    /// Gives the nodes to `add`.
    pub fn merge(
        &self,
        places: &[Affine3A],
        plan: &Plan,
        reach: Option<f32>,
        mut add: impl FnMut(Gd<MultiMeshInstance3D>),
    ) -> Merged {
        let places = || places.iter().copied().map(convert::transform);
        // A whole buffer, since with no display the engine keeps nothing else.
        let buffer = Vec::from_iter(places().map(white_instance));
        let merge = |piece: &Piece| {
            let mut copies = MultiMesh::new_gd();
            copies.set_transform_format(TransformFormat::TRANSFORM_3D);
            // Without these, Compatibility loses the mesh's own vertex colours.
            copies.set_use_colors(true);
            copies.set_mesh(&piece.mesh);
            copies.set_instance_count(buffer.len() as i32);
            copies.set_buffer(&buffer.as_flattened().into());
            let own = piece.mesh.get_aabb();
            let bounds = places().map(|place| place * own).reduce(Aabb::merge);
            let mut node = MultiMeshInstance3D::new_alloc();
            node.set_multimesh(&copies);
            node.set_cast_shadows_setting(piece.shadows);
            dress(&mut node, plan, reach, bounds.unwrap_or_default());
            add(node);
            copies
        };
        let meshes = self.pieces.iter().map(merge).collect();
        Merged { meshes, buffer }
    }

    /// `None` if copies need no node of their own.
    pub fn instantiate(
        &self,
        place: Affine3A,
        plan: &Plan,
        reach: Option<f32>,
    ) -> Option<Instance> {
        let scene = self.scene.as_ref()?;
        let root = scene.can_instantiate().then(|| scene.instantiate())??;
        let node = root.try_cast::<Node3D>().map_err(|other| {
            let path = scene.get_path();
            godot_error!("BuildingGenerator: the root of the scene \"{path}\" must be a Node3D");
            other.free();
        });
        let (node, mut drawn) = (node.ok()?, Vec::new());
        let below = node.find_children_ex("*").owned(false).done();
        for part in below.iter_shared().chain([node.clone().upcast()]) {
            let Ok(mut part) = part.try_cast::<GeometryInstance3D>() else {
                continue;
            };
            if !self.pieces.is_empty() && is_drawn_part(&part) {
                part.set_layer_mask(0);
            } else {
                let (shadows, range) = (
                    part.get_cast_shadows_setting(),
                    part.get_visibility_range_end(),
                );
                drawn.push((part, shadows, range));
            }
        }
        let mut instance = Instance {
            own_transform: node.get_transform(),
            node,
            drawn,
        };
        instance.place(place);
        instance.dress(plan, reach);
        Some(instance)
    }
}

impl Fittings {
    pub fn of(model: &Model, plan: &Plan, materials: &mut Materials) -> Self {
        let mut parts = model.parts.clone();
        parts.sort_by_key(|(part, _)| *part);
        let group = |alike: &[(Part, Affine3A)]| {
            let places = alike.iter().map(|(_, place)| *place).collect();
            Some((materials.originals.get(alike[0].0, plan)?, places))
        };
        Self(
            parts
                .chunk_by(|a, b| a.0 == b.0)
                .filter_map(group)
                .collect(),
        )
    }

    pub fn add_to(&self, parent: &mut Node, plan: &Plan, reach: Option<f32>) {
        for (original, places) in &self.0 {
            Copies::new(original, places, plan, reach, parent);
        }
    }
}

impl Copies {
    pub fn new(
        original: &Original,
        places: &[Affine3A],
        plan: &Plan,
        reach: Option<f32>,
        parent: &mut Node,
    ) -> Self {
        let merged = original.merge(places, plan, reach, |node| parent.add_child(&node));
        let scenes = places
            .iter()
            .map_while(|it| original.instantiate(*it, plan, reach));
        Self(
            merged,
            scenes.inspect(|it| parent.add_child(&it.node)).collect(),
        )
    }

    /// Moves those from the index `first` on.
    pub fn place(&mut self, first: usize, places: &[Affine3A]) {
        for (index, place) in (first..).zip(places) {
            self.0.place(index, *place);
            if let Some(scene) = self.1.get_mut(index) {
                scene.place(*place);
            }
        }
    }
}

impl Merged {
    pub fn place(&mut self, index: usize, placement: Affine3A) {
        self.buffer[index] = white_instance(convert::transform(placement));
        for copies in &mut self.meshes {
            copies.set_buffer(&self.buffer.as_flattened().into());
        }
    }
}

impl Instance {
    pub fn place(&mut self, placement: Affine3A) {
        if self.node.is_instance_valid() {
            self.node
                .set_transform(convert::transform(placement) * self.own_transform);
        }
    }

    pub fn dress(&mut self, plan: &Plan, reach: Option<f32>) {
        self.drawn.retain(|(node, ..)| node.is_instance_valid());
        for (node, shadows, range) in &mut self.drawn {
            node.set_cast_shadows_setting(*shadows);
            node.set_visibility_range_end(*range);
            let bounds = node.get_aabb();
            dress(node, plan, reach, bounds);
        }
    }
}

/// Three rows of a transform, and a colour.
fn white_instance(Transform3D { basis, origin }: Transform3D) -> [f32; 16] {
    std::array::from_fn(|index| match (index / 4, index % 4) {
        (3, _) => 1.0,
        (row, 3) => origin.to_array()[row],
        (row, column) => basis.rows[row].to_array()[column],
    })
}
