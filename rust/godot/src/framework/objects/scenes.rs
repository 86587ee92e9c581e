//! Finds the scene of an object that a game has placed without a rule for it.
//!
//! A record names its scene by a key. Peers and saves are strangers, so a key finds only a scene
//! that this game has placed itself, or, in a save, one of the game's own scene files.

use std::sync::{LazyLock, Mutex, PoisonError};

use godot::prelude::*;
use rustc_hash::FxHashMap;
use worldloom_objects::{Kind, KindKey, Placement, Role};

use crate::framework::settings::assets::{is_in_project, load_placed_scene};

static PLACED: LazyLock<Mutex<FxHashMap<KindKey, InstanceId>>> = LazyLock::new(Mutex::default);

/// The key of `scene`, and its path if a save can find it by that.
pub fn enrol(scene: &Gd<PackedScene>) -> (KindKey, Option<String>) {
    let path = scene.get_path().to_string();
    let has_file = !path.is_empty() && !path.contains("::");
    let mut placed = PLACED.lock().unwrap_or_else(PoisonError::into_inner);
    let is_same = |(key, id): (&KindKey, &InstanceId)| (*id == scene.instance_id()).then_some(*key);
    let key = match has_file {
        true => KindKey::of_scene(&path),
        false => placed.iter().find_map(is_same).unwrap_or_else(|| {
            // Two scenes may differ only in the Resources that they hold.
            let outline = outline_of(scene);
            let mut keys = (0..).map(|n| KindKey::new("unsaved scene", &outline, n));
            let is_free = |key: &KindKey| placed.get(key).is_none_or(|id| !id.lookup_validity());
            keys.find(is_free)
                .expect("there are fewer scenes than numbers")
        }),
    };
    placed.insert(key, scene.instance_id());
    (key, (has_file && is_in_project(&path)).then_some(path))
}

/// The rule that lists the scene with this key. The game may have placed it before it had the rule.
pub fn rule_for(kinds: &[Kind], key: KindKey) -> Option<&Kind> {
    let has_file = |kind: &Kind| (kind.scene.iter()).any(|it| KindKey::of_scene(&it.path) == key);
    let by_file = || {
        kinds
            .iter()
            .find(|it| it.role == Role::ForPlacing && has_file(it))
    };
    kinds.iter().find(|kind| kind.key == key).or_else(by_file)
}

/// A scene that the game has placed since it started.
pub fn placed_before(key: KindKey) -> Option<Gd<PackedScene>> {
    let placed = PLACED.lock().unwrap_or_else(PoisonError::into_inner);
    Gd::try_from_instance_id(*placed.get(&key)?).ok()
}

/// Once a world has rules for placing, a save can name no other file.
pub fn find(kinds: &[Kind], placement: &Placement) -> Option<Gd<PackedScene>> {
    let is_free = kinds.iter().all(|kind| kind.role != Role::ForPlacing);
    let is_its_own = |path: &&str| is_free && KindKey::of_scene(path) == placement.kind;
    let from_file = || load_placed_scene(placement.path.as_deref().filter(is_its_own)?);
    placed_before(placement.kind).or_else(from_file)
}

/// The names and classes of its nodes.
fn outline_of(scene: &Gd<PackedScene>) -> String {
    let bundled = scene.get("_bundled").try_to::<VarDictionary>();
    bundled.map_or_else(|_| String::new(), |it| it.get_or_nil("names").to_string())
}
