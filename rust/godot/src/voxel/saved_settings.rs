//! A world's settings as a save holds them.
//!
//! Players share saves, and loading a Resource can run a script. So a save's block textures are
//! the game's own for the same ids, or else plain image files of the game.

use godot::classes::ResourceLoader;
use godot::prelude::*;
use worldloom_settings::{Asset, Problem, Settings, json};
use worldloom_voxel::settings::{BlockType, WorldSettings};
use worldloom_voxel::{Reach, World, presets};

use crate::settings::is_in_project;

const IMAGE_EXTENSIONS: [&str; 7] = ["png", "webp", "jpg", "jpeg", "svg", "tga", "bmp"];

/// Leaves out textures that have no file, rather than refuse to save.
pub fn write(settings: &WorldSettings) -> Result<worldloom_save::World, Problem> {
    let mut plain = settings.clone();
    for texture in plain.blocks.iter_mut().flat_map(textures_of) {
        texture.take_if(|asset| !is_in_project(&asset.path));
    }
    let is_alike =
        |name: &&str| presets::find(name).is_some_and(|preset| has_same_model(&preset, settings));
    Ok(worldloom_save::World {
        seed: settings.seed,
        model: presets::names().find(is_alike).unwrap_or("custom").into(),
        settings: json::write(&plain.to_record())?,
    })
}

/// The checked settings of a save, and warnings of what was left out. Block types that the game has
/// gained since are kept.
pub fn read(
    saved: &worldloom_save::World,
    game: &[BlockType],
) -> Result<(WorldSettings, Vec<String>), Problem> {
    let mut settings = WorldSettings::from_record(&json::read(
        saved.settings.as_bytes(),
        WorldSettings::class(),
    )?)?;
    settings.seed = saved.seed;
    let mut warnings = Vec::new();
    for block in &mut settings.blocks {
        let mut own = game
            .iter()
            .find(|own| own.id == block.id)
            .cloned()
            .unwrap_or_default();
        for (texture, own) in textures_of(block).into_iter().zip(textures_of(&mut own)) {
            if own.is_some() {
                *texture = own.take();
            } else if let Some(refused) = texture.take_if(|asset| !is_image_of_the_game(asset)) {
                warnings.push(format!(
                    "the save's texture \"{}\" is not an image of this game, and is left out",
                    refused.path
                ));
            }
        }
    }
    let gained = game
        .iter()
        .filter(|own| settings.blocks.iter().all(|block| block.id != own.id));
    settings.blocks.extend(gained.cloned().collect::<Vec<_>>());
    World::new(
        WorldSettings::from_record(&settings.to_record())?,
        Reach::Endless,
    )?;
    Ok((settings, warnings))
}

fn has_same_model(a: &WorldSettings, b: &WorldSettings) -> bool {
    a.layers == b.layers && a.islands == b.islands
}

fn textures_of(block: &mut BlockType) -> [&mut Option<Asset>; 3] {
    [
        &mut block.top_texture,
        &mut block.side_texture,
        &mut block.bottom_texture,
    ]
}

fn is_image_of_the_game(asset: &Asset) -> bool {
    let path = &asset.path;
    let extension = path.rsplit('.').next().unwrap_or_default().to_lowercase();
    let mut loader = ResourceLoader::singleton();
    is_in_project(path)
        && IMAGE_EXTENSIONS.contains(&extension.as_str())
        && loader.exists(path)
        && loader
            .load(path)
            .is_some_and(|image| image.is_class("Texture2D"))
}
