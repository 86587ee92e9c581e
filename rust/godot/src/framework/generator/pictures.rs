//! Copies of users' textures that workers can read.

use std::sync::Arc;

use godot::classes::Texture2D;
use godot::classes::image::Format;
use godot::prelude::*;
use rustc_hash::FxHashMap;
use worldloom_art::Picture;
use worldloom_settings::Asset;

use super::layer::Event;
use crate::framework::convert;
use crate::framework::settings::Assets;

/// A user's texture, and how often it has changed.
pub type PictureKey = (i64, u64);

/// Holds `None` for a texture that has no pixels, or none yet.
#[derive(Clone, Default)]
pub struct PictureCache(FxHashMap<PictureKey, Option<Arc<Picture>>>);

impl PictureCache {
    pub fn key_of(asset: &Asset) -> PictureKey {
        (asset.id, asset.revision)
    }

    /// Keeps just `textures`, and reads those that are new.
    pub fn update<'a>(
        &mut self,
        textures: impl Iterator<Item = &'a Option<Asset>>,
        assets: &Assets,
        events: &mut Vec<Event>,
    ) {
        let mut old = std::mem::take(&mut self.0);
        for asset in textures {
            let Some(key) = asset.as_ref().map(Self::key_of) else {
                continue;
            };
            let read = || {
                old.remove(&key)
                    .unwrap_or_else(|| read(&assets.get(asset)?, events))
            };
            self.0.entry(key).or_insert_with(read);
        }
    }

    pub fn get(&self, key: PictureKey) -> Option<&Picture> {
        self.0.get(&key)?.as_deref()
    }

    pub fn longest_side(&self) -> usize {
        self.0
            .values()
            .flatten()
            .flat_map(|picture| picture.size)
            .max()
            .unwrap_or(0)
    }
}

fn read(texture: &Gd<Texture2D>, events: &mut Vec<Event>) -> Option<Arc<Picture>> {
    // A texture that is still being generated says that it has changed when it is done.
    let image = texture.get_image().filter(|image| !image.is_empty())?;
    let Some(plain) = convert::plain_image(&image, Format::RGBA8) else {
        let path = texture.get_path();
        events.push(Event::Failed(format!(
            "the texture \"{path}\" cannot be decompressed here; import it losslessly"
        )));
        return None;
    };
    Some(Arc::new(Picture {
        size: plain.get_size().to_array().map(|side| side as usize),
        rgba: plain.get_data().to_vec(),
    }))
}
