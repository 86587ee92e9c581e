//! The materials of a block world, and the texture array that they share.

use std::sync::Arc;

use godot::classes::{Material, Texture2DArray};
use godot::prelude::*;
use worldloom_stream::Workers;
use worldloom_voxel::Changes;
use worldloom_voxel::texture::{Layers, pack};

use super::{Frame, Plan};
use crate::framework::convert;
use crate::framework::generator::layer::ChunkLayer;
use crate::framework::generator::layer::{Counts, Event, art_wishes};
use crate::framework::generator::materials::{Template, Uniforms};
use crate::framework::generator::pictures::PictureCache;

macro_rules! shader {
    ($name:literal $(, $variant:literal)?) => {
        concat!($("#define ", $variant, "\n",)? include_str!(concat!("../../../../../addons/worldloom/shaders/", $name, ".gdshader")))
    };
}

/// Opaque, cut-out and blended, as the mesher orders them.
const PLAIN: &[&str] = &[
    shader!("voxel"),
    shader!("voxel_cutout"),
    shader!("voxel_blended"),
];
/// The same three, and then the horizon's two.
const DETAILED: &[&str] = &[
    shader!("voxel_detailed"),
    shader!("voxel_detailed", "CUTOUT"),
    shader!("voxel_detailed", "BLENDED"),
    shader!("voxel_far"),
    shader!("voxel_far", "BLENDED"),
];

pub struct Looks {
    packing: ChunkLayer<(), Layers, ()>,
    pictures: PictureCache,
    array: Gd<Texture2DArray>,
    templates: Vec<Template>,
    materials: Vec<Option<Gd<Material>>>,
}

impl Looks {
    pub fn new(workers: &Arc<Workers>) -> Self {
        Self {
            packing: ChunkLayer::new(workers),
            pictures: PictureCache::default(),
            array: convert::grey_array(),
            templates: Vec::new(),
            materials: Vec::new(),
        }
    }

    pub fn materials(&self) -> Vec<Gd<Material>> {
        self.materials.iter().flatten().cloned().collect()
    }

    pub fn apply(
        &mut self,
        plan: &Plan,
        old: Option<&Plan>,
        changes: Changes,
        events: &mut Vec<Event>,
    ) {
        let (display, assets) = (&plan.settings.display, &plan.settings.assets);
        if changes.textures
            || old.is_some_and(|old| {
                old.settings.display.max_texture_size != display.max_texture_size
            })
        {
            let sources = plan.settings.world.palette().sources().to_vec();
            self.pictures
                .update(sources.iter().map(|source| &source.texture), assets, events);
            let (pictures, max_size) = (self.pictures.clone(), display.max_texture_size as usize);
            self.packing.restart(move |(), _| {
                Ok(pack(
                    &sources,
                    |asset| pictures.get(PictureCache::key_of(asset)),
                    max_size,
                ))
            });
        }
        let world = &plan.settings.world;
        let shaders = match world.is_detailed() {
            true => &DETAILED[..3 + 2 * usize::from(world.settings().horizon_enabled)],
            false => PLAIN,
        };
        if changes.layout {
            self.templates = shaders
                .iter()
                .map(|code| Template::new(code, &[]))
                .collect();
            self.materials = vec![None; shaders.len()];
        }
        let uniforms: Uniforms = vec![
            ("min_light".into(), display.min_light.to_variant()),
            ("block_textures".into(), self.array.to_variant()),
            (
                "ambient_occlusion".into(),
                display.ambient_occlusion.to_variant(),
            ),
            ("pixelated".into(), display.pixelated.to_variant()),
        ];
        let own = [
            &display.material,
            &display.cutout_material,
            &display.blended_material,
            &None,
            &None,
        ];
        for ((template, material), own) in
            self.templates.iter_mut().zip(&mut self.materials).zip(own)
        {
            if template.set(assets.get(own), uniforms.clone()) || material.is_none() {
                *material = Some(template.make(&Uniforms::new()));
            }
        }
    }

    pub fn select(&mut self, is_seen: bool) {
        let mut wishes = art_wishes([()].into_iter(), is_seen);
        // Block textures take a moment, and no chunk should be seen without them.
        wishes.iter_mut().for_each(|wish| wish.priority = -1.0);
        self.packing.want(&wishes);
    }

    pub fn work(&mut self, frame: &mut Frame) {
        for (template, material) in self.templates.iter_mut().zip(&self.materials) {
            template.pass_on_changes(material.iter().cloned());
        }
        self.packing.work(frame, |(), layers, _, _| {
            let images = layers
                .chains
                .iter()
                .map(|chain| convert::image(layers.size, chain));
            self.array.create_from_images(&images.collect());
        });
    }

    pub fn counts(&self) -> Counts {
        self.packing.counts()
    }
}
