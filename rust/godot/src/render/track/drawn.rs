//! The fill and the edge of each chunk, and their textures.

use std::sync::Arc;

use glam::{DVec2, DVec3, dvec2};
use godot::classes::canvas_item::{TextureFilter, TextureRepeat};
use godot::classes::image::Format;
use godot::classes::{Image, ImageTexture, MeshInstance2D, Texture2D};
use godot::prelude::*;
use worldloom_art::{Picture, TrackLook};
use worldloom_stream::{Wish, Workers};
use worldloom_track::mesh::{self, Meshes, Style};

use super::{Frame, Plan, clear_if_recut};
use crate::framework::convert;
use crate::framework::generator::held::{Held, Parent};
use crate::framework::generator::layer::ChunkLayer;
use crate::framework::generator::layer::{Counts, Event, Loaded};

/// Pairs in here are the fill and then the edge.
pub struct Drawn {
    /// Every edge is drawn over every fill, since on a slope it reaches into the next chunk.
    layers: [Parent<Node2D>; 2],
    chunks: ChunkLayer<i64, Meshes, Parts>,
    art: ChunkLayer<TrackLook, [Picture; 2], ()>,
    /// They get their pixels when the art is ready, and are clear until then.
    built_in: [Gd<ImageTexture>; 2],
    textures: [Gd<Texture2D>; 2],
}

type Parts = Vec<Held<MeshInstance2D>>;

impl Drawn {
    pub fn new(layers: [Parent<Node2D>; 2], workers: &Arc<Workers>) -> Self {
        let mut art = ChunkLayer::new(workers);
        art.restart(|look: &TrackLook, _| Ok([look.fill(), look.edge()]));
        let built_in = [(); 2].map(|()| convert::texture(1, &[0; 4]));
        Self {
            layers,
            chunks: ChunkLayer::new(workers),
            art,
            textures: built_in.clone().map(Gd::upcast),
            built_in,
        }
    }

    pub fn apply(&mut self, plan: &Plan, old: Option<&Plan>, events: &mut Vec<Event>) {
        let looks = &plan.settings.display.looks;
        if old
            .is_some_and(|old| !plan.has_other_ground(old) && old.settings.display.looks == *looks)
        {
            return;
        }
        if old.is_some_and(|old| old.settings.display.looks.look != looks.look) {
            self.art.take_all();
        }
        let chosen = [
            (&looks.fill_texture, TrackLook::FILL_SIZE),
            (&looks.edge_texture, TrackLook::EDGE_SIZE),
        ];
        let mut sizes = [DVec2::ONE; 2];
        for (part, (asset, [width, height])) in chosen.into_iter().enumerate() {
            let own = plan.settings.assets.get(asset).map(convert::own_texture);
            sizes[part] = match &own {
                Some(own) => dvec2(own.get_width().into(), own.get_height().into()).max(DVec2::ONE),
                None => dvec2(width as f64, height as f64),
            };
            dress(&self.layers[part], part, plan);
            self.textures[part] = own.unwrap_or_else(|| self.built_in[part].clone().upcast());
        }
        let style = Style {
            looks: looks.clone(),
            fill_size: sizes[0],
            edge_size: sizes[1],
        };
        let track = plan.settings.world.clone();
        clear_if_recut(&mut self.chunks, plan, old, events);
        self.chunks
            .restart(move |&chunk, _| Ok(mesh::build(&track, chunk, &style)));
    }

    pub fn select(&mut self, plan: &Plan, viewers: &[DVec3], radius: f64) {
        let wishes = plan.wishes(&self.chunks, viewers, radius);
        self.chunks.want(&wishes);
        let looks = &plan.settings.display.looks;
        let is_needed = looks.fill_texture.is_none() || looks.edge_texture.is_none();
        let art = (is_needed && !viewers.is_empty()).then_some(Wish {
            key: looks.look,
            priority: 1.0,
        });
        self.art.want(art.as_slice());
    }

    pub fn work(&mut self, frame: &mut Frame) {
        self.art.work(frame, |_, pictures, _, _| {
            for (texture, picture) in self.built_in.iter_mut().zip(&pictures) {
                texture.set_image(&image(picture));
            }
        });
        let (plan, layout) = (frame.plan, frame.plan.layout());
        self.chunks.work(frame, |chunk, meshes, stale, events| {
            stale.unload(events);
            let data = [Some(&meshes.fill), meshes.edge.as_ref()];
            let parts = [0, 1].map(|part| {
                let mesh = convert::mesh(data[part]?);
                let mut node = MeshInstance2D::new_alloc();
                node.set_mesh(&mesh);
                node.set_texture(&self.textures[part]);
                node.set_use_parent_material(true);
                node.set_position(Vector2::new(layout.span(chunk)[0] as f32, 0.0));
                Some(Held::under(&dress(&self.layers[part], part, plan), node))
            });
            parts.into_iter().flatten().collect()
        });
    }

    pub fn counts(&self) -> Counts {
        self.chunks.counts() + self.art.counts()
    }

    pub fn chunk_count(&self) -> usize {
        self.chunks.loaded_count()
    }
}

/// Gives the node of a layer, which may be a new one, as the settings want it.
fn dress(layer: &Parent<Node2D>, part: usize, plan: &Plan) -> Gd<Node2D> {
    let (mut layer, looks) = (layer.get(), &plan.settings.display.looks);
    let (own, tint) = [
        (&looks.fill_texture, looks.fill_tint),
        (&looks.edge_texture, looks.edge_tint),
    ][part];
    layer.set_texture_repeat(TextureRepeat::ENABLED);
    layer.set_modulate(convert::color(tint));
    layer.set_texture_filter(match own {
        Some(_) => TextureFilter::PARENT_NODE,
        None => TextureFilter::LINEAR_WITH_MIPMAPS,
    });
    layer
}

fn image(picture: &Picture) -> Gd<Image> {
    let [width, height] = picture.size.map(|side| side as i32);
    let bytes = PackedByteArray::from(picture.rgba.as_slice());
    let mut image = Image::new_gd();
    image.set_data(width, height, false, Format::RGBA8, &bytes);
    image.generate_mipmaps();
    image
}
