//! A world's settings as a save holds them.
//!
//! Players share saves, and loading a Resource can run a script. So a save's textures, meshes and
//! scenes are those that the game now has for the same block, surface or rule, or else plain image
//! files of the game.

use godot::classes::ResourceLoader;
use godot::prelude::*;
use worldloom_settings::{Asset, Problem, Record, Settings, Value, json};

use super::Editable;
use crate::settings::is_in_project;

const IMAGE_EXTENSIONS: [&str; 7] = ["png", "webp", "jpg", "jpeg", "svg", "tga", "bmp"];

/// Leaves out assets that have no file, rather than refuse to save. The result runs on any thread.
pub fn writer<G: Editable>(
    settings: &G::Settings,
) -> impl FnOnce() -> Result<worldloom_save::World, Problem> + Send + use<G> {
    let mut record = settings.to_record();
    let is_alike = |name: &&str| {
        G::PRESETS
            .find(name)
            .is_some_and(|preset| G::is_like_preset(settings, &preset))
    };
    let model = G::PRESETS.names().find(is_alike);
    move || {
        visit_assets(&mut record, None, &mut |asset, _, _| {
            asset.filter(|asset| is_in_project(&asset.path))
        });
        Ok(worldloom_save::World {
            seed: match field(&record, "seed") {
                Some(Value::Int(seed)) => *seed,
                _ => 0,
            },
            model: model.unwrap_or("custom").into(),
            settings: json::write(&record)?,
        })
    }
}

/// The checked settings of a save, and warnings of what was left out.
pub fn read<G: Editable>(
    saved: &worldloom_save::World,
    game: Option<&G::Settings>,
) -> Result<(Record, Vec<String>), Problem> {
    let mut record = json::read(saved.settings.as_bytes(), G::Settings::classes()[0])?;
    record.set("seed", Value::Int(saved.seed));
    let (own, mut warnings) = (game.map(Settings::to_record), Vec::new());
    visit_assets(&mut record, own.as_ref(), &mut |asset, own, class| {
        own.cloned().or_else(|| {
            let asset = asset?;
            if class == "Texture2D" && is_image_of_the_game(&asset) {
                return Some(asset);
            }
            warnings.push(refusal(&asset, class));
            None
        })
    });
    let mut settings = G::Settings::from_record(&record)?;
    if let Some(game) = game {
        G::complete_saved(&mut settings, game);
    }
    let record = settings.to_record();
    G::build(G::Settings::from_record(&record)?, true, None)?;
    Ok((record, warnings))
}

/// Chooses an asset from the saved one, the game's own and the name of their class.
type Choose<'a> = dyn FnMut(Option<Asset>, Option<&Asset>, &str) -> Option<Asset> + 'a;

/// Fills each slot for an asset, in `record` and in the items of its lists.
fn visit_assets(record: &mut Record, own: Option<&Record>, choose: &mut Choose) {
    for (slot, value) in record.class.fields.iter().zip(&mut record.values) {
        let own = own.and_then(|own| field(own, slot.name));
        if slot.kind == worldloom_settings::Kind::Asset {
            let chosen = choose(asset_in(value).cloned(), own.and_then(asset_in), slot.hint);
            *value = chosen.map_or(Value::Null, Value::Asset);
        } else if let Value::List(items) = value {
            let mut unmatched = own.map(records_in).unwrap_or_default();
            for item in items {
                let Value::Record(item) = item else { continue };
                let twin = unmatched
                    .iter()
                    .position(|own| identity(own) == identity(item));
                visit_assets(item, twin.map(|index| unmatched.remove(index)), choose);
            }
        }
    }
}

/// What an item of a list is known by, wherever in the list it is.
fn identity(record: &Record) -> Option<&Value> {
    field(record, "id").or(field(record, "name"))
}

fn field<'a>(record: &'a Record, name: &str) -> Option<&'a Value> {
    record.values.get(record.class.index_of(name)?)
}

fn asset_in(value: &Value) -> Option<&Asset> {
    match value {
        Value::Asset(asset) => Some(asset),
        _ => None,
    }
}

fn records_in(value: &Value) -> Vec<&Record> {
    match value {
        Value::Record(record) => vec![record],
        Value::List(items) => items.iter().flat_map(records_in).collect(),
        _ => Vec::new(),
    }
}

fn refusal(Asset { path, .. }: &Asset, class: &str) -> String {
    match class {
        "Texture2D" => {
            format!("the save's texture \"{path}\" is not an image of this game, and is left out")
        }
        _ => format!(
            "the save's {class} \"{path}\" is left out; give it to a rule of the same name before \
             loading"
        ),
    }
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
