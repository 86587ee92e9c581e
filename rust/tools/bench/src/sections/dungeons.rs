//! Planning and meshing dungeons.

use std::hint::black_box;

use worldloom_dungeon::settings::DungeonSettings;
use worldloom_dungeon::{Dungeon, presets::PRESETS};

use super::building_meshes::build;
use crate::table;
use crate::timing::best_times;

pub fn run() {
    println!("One thread, 200 rooms on 4 levels with 8 locks.\n");
    table::header(&[
        "Preset",
        "With corridors and stairs",
        "Plan",
        "Plan, furniture, meshes and shapes",
    ]);
    for name in PRESETS.names() {
        let settings = DungeonSettings {
            room_count: 200,
            level_count: 4,
            lock_count: 8,
            ..PRESETS.find(name).expect("it is listed")
        };
        let plan = || Dungeon::build(settings.clone()).expect("the settings are valid");
        let stages: [&dyn Fn(); 2] = [&|| drop(black_box(plan())), &|| build(&plan(), true)];
        table::row(
            name,
            [plan().plan().rooms.len().to_string()]
                .into_iter()
                .chain(best_times(3, stages).map(table::time)),
        );
    }
}
