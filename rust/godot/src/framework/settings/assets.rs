//! The one place where a stored path becomes a Resource.
//!
//! Loading a Resource can run a script, so what a path may name depends on who wrote it. Clippy
//! refuses the engine's loader anywhere else.
#![allow(clippy::disallowed_methods)]

use godot::classes::ResourceLoader;
use godot::prelude::*;
use worldloom_settings::matching::{AssetSlot, choose_assets};
use worldloom_settings::{Asset, Field, Problem, Record};

const IMAGE_EXTENSIONS: [&str; 7] = ["png", "webp", "jpg", "jpeg", "svg", "tga", "bmp"];

/// Who wrote the paths in a record.
pub enum Author<'a> {
    /// The game's makers, in a settings file. A path may name any Resource of the game.
    Game,
    /// Anyone, since players share saves. A slot takes what the game has in the same place of
    /// these settings, or else a plain image file of the game.
    Stranger(Option<&'a Record>),
}

/// The Resources that a record refers to. They stay loaded for as long as this is kept.
#[derive(Default)]
pub struct Resolved {
    resources: Vec<Gd<Resource>>,
    /// What a stranger named, and was refused.
    pub warnings: Vec<String>,
}

/// Replaces each path in `record`, at any depth, with a loaded Resource or with nothing.
pub fn resolve(record: &mut Record, author: Author) -> Result<Resolved, Problem> {
    let mut resolved = Resolved::default();
    match author {
        Author::Game => choose_assets(record, None, &mut |slot| {
            let load = |asset: Asset| resolved.load(asset.path, slot.field);
            slot.stored.map(load).transpose()
        }),
        Author::Stranger(present) => choose_assets(record, present, &mut |slot| {
            Ok(resolved.choose_harmless(slot))
        }),
    }?;
    Ok(resolved)
}

impl Resolved {
    fn load(&mut self, path: String, field: &Field) -> Result<Asset, Problem> {
        let refusal = |cause: &str| Problem::new(format!("{path:?} {cause}"));
        let mut loader = ResourceLoader::singleton();
        if !is_in_project(&path) {
            return Err(refusal("is not under res://"));
        }
        if !loader.exists(&path) {
            return Err(refusal("does not exist"));
        }
        let resource = loader.load(&path).filter(|it| fits(field, it));
        let resource = resource.ok_or_else(|| refusal(&format!("is not a {}", classes(field))))?;
        let id = resource.instance_id().to_i64();
        self.resources.push(resource);
        Ok(Asset {
            path,
            id,
            ..Asset::default()
        })
    }

    fn choose_harmless(&mut self, slot: AssetSlot) -> Option<Asset> {
        if slot.present.is_some() {
            return slot.present.cloned();
        }
        let path = slot.stored?.path;
        let warning = if slot.field.hint == "Texture2D" {
            let extension = path.rsplit('.').next().unwrap_or_default().to_lowercase();
            if IMAGE_EXTENSIONS.contains(&extension.as_str())
                && let Ok(image) = self.load(path.clone(), slot.field)
            {
                return Some(image);
            }
            format!("the save's texture {path:?} is not an image of this game, and is left out")
        } else {
            format!(
                "the save's {} {path:?} is left out; give it to a rule of the same name before \
                 loading",
                classes(slot.field)
            )
        };
        self.warnings.push(warning);
        None
    }
}

/// The scene of a placed object, which a save has named. It can only be one of the game's own files.
pub fn load_placed_scene(path: &str) -> Option<Gd<PackedScene>> {
    let mut loader = ResourceLoader::singleton();
    let scene_extensions = loader.get_recognized_extensions_for_type("PackedScene");
    let extension = path.rsplit('.').next()?.to_lowercase();
    let is_scene = !extension.ends_with("res") && scene_extensions.contains(&extension);
    let is_there = is_in_project(path) && is_scene && loader.exists(path);
    is_there.then(|| loader.load(path)?.try_cast().ok())?
}

/// Whether the slot `field` takes a Resource of this class.
pub fn fits(field: &Field, resource: &Gd<Resource>) -> bool {
    field.hint.split(',').any(|class| resource.is_class(class))
}

/// The classes that a slot takes, to follow "a".
pub fn classes(field: &Field) -> String {
    field.hint.replace(',', " or a ")
}

pub fn is_in_project(path: &str) -> bool {
    // Windows drops a name's last dots and spaces, which makes ".. " the folder above.
    let is_plain_name = |part: &str| {
        let is_odd = |letter: char| letter == ':' || letter.is_control();
        part == "." || !(part.is_empty() || part.ends_with(['.', ' ']) || part.contains(is_odd))
    };
    path.strip_prefix("res://")
        .is_some_and(|rest| rest.split(['/', '\\']).all(is_plain_name))
}
