//! A world's settings as a save holds them.

use worldloom_settings::matching::{choose_assets, replaced};
use worldloom_settings::{Problem, Record, Settings, Value, json};

use super::Editable;
use crate::framework::settings::assets::{Author, Resolved, is_in_project, resolve};

/// A warning names no more places than this.
const MAX_PLACES_NAMED: usize = 12;

/// What a load takes from a save's settings.
#[derive(Clone, Copy)]
pub enum Take {
    Everything,
    Seed,
}

/// Checked settings to give to a node.
pub struct Taken {
    pub record: Record,
    pub assets: Resolved,
    /// A warning of the game's own settings that these replace.
    pub replaced: Option<String>,
}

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
        choose_assets(&mut record, None, &mut |slot| {
            Ok(slot.stored.filter(|asset| is_in_project(&asset.path)))
        })?;
        Ok(worldloom_save::World {
            seed: match record.get("seed") {
                Some(Value::Int(seed)) => *seed,
                _ => 0,
            },
            model: model.unwrap_or("custom").into(),
            settings: json::write(&record)?,
        })
    }
}

/// Reads a save's settings for a node with the properties `present` and the last good settings
/// `game`. Gives `None` if only the seed is to be taken.
pub fn read<G: Editable>(
    saved: &worldloom_save::World,
    take: Take,
    present: Option<&Record>,
    game: Option<&G::Settings>,
) -> Result<Option<Taken>, Problem> {
    let (bytes, class) = (saved.settings.as_bytes(), G::Settings::classes()[0]);
    if let Take::Seed = take {
        return json::check_type(bytes, class).map(|()| None);
    }
    let mut record = json::read(bytes, class)?;
    record.set("seed", Value::Int(saved.seed));
    let last_good = game.map(Settings::to_record);
    let assets = resolve(
        &mut record,
        Author::Stranger(present.or(last_good.as_ref())),
    )?;
    let mut settings = G::Settings::from_record(&record)?;
    if let Some(game) = game {
        G::complete_saved(&mut settings, game);
    }
    let record = settings.to_record();
    G::build(settings, true, None)?;
    let replaced = last_good.and_then(|own| describe_replaced::<G>(&own, &record));
    Ok(Some(Taken {
        record,
        assets,
        replaced,
    }))
}

fn describe_replaced<G: Editable>(own: &Record, saved: &Record) -> Option<String> {
    // A node that has a preset as it came holds nothing of the game's own.
    let is_unchanged = |preset: G::Settings| {
        let preset = preset.to_record();
        let places = [replaced(own, &preset), replaced(&preset, own)].concat();
        places.iter().all(|it| ["seed", "size"].contains(&&**it))
    };
    let mut places = replaced(own, saved);
    places.retain(|place| place != "seed");
    let mut presets = G::PRESETS.names().filter_map(|name| G::PRESETS.find(name));
    if places.is_empty() || presets.any(is_unchanged) {
        return None;
    }
    let more = places.len().saturating_sub(MAX_PLACES_NAMED);
    places.truncate(MAX_PLACES_NAMED);
    places.extend((more > 0).then(|| format!("and {more} more")));
    Some(format!(
        "the save's settings replaced the game's {}; load_edits keeps the game's settings",
        places.join(", ")
    ))
}
