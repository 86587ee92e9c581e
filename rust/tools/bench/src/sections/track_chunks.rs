//! Building one chunk of each track preset, and asking for one height.

use std::hint::black_box;

use glam::dvec2;
use worldloom_track::mesh::{self, Style};
use worldloom_track::settings::{Looks, Rule, TrackSettings};
use worldloom_track::{Track, collision, placement, presets::PRESETS};

use crate::table;
use crate::timing::best_times;

/// From 5 km on, where the rising presets are at their steepest.
const CHUNKS: std::ops::Range<i64> = 245..309;

pub fn run() {
    println!("The mean of 64 chunks of 1,024 px at 5 km, with one placement rule, one thread.\n");
    let columns = ["Meshes", "Collision", "Scenes", "Whole chunk", "One height"];
    table::header(&[&["Preset"], &columns[..]].concat());
    let style = Style {
        looks: Looks::default(),
        fill_size: dvec2(512.0, 512.0),
        edge_size: dvec2(512.0, 128.0),
    };
    for name in PRESETS.names() {
        let settings = TrackSettings {
            placement_rules: vec![Rule::default()],
            ..PRESETS.find(name).expect("it is listed")
        };
        let track = &Track::new(settings, true).expect("the preset is valid");
        let x = |chunk| track.layout().span(chunk)[0];
        let jobs: [&dyn Fn(i64); 4] = [
            &|chunk| _ = black_box(mesh::build(track, chunk, &style)),
            &|chunk| _ = black_box(collision::build(track, chunk, 1024.0)),
            &|chunk| _ = black_box(placement::place(track, x(chunk), x(chunk + 1))),
            &|chunk| _ = black_box(track.height(x(chunk))),
        ];
        let totals = best_times(5, jobs.map(|job| move || CHUNKS.for_each(job)));
        let [meshes, solid, scenes, height] = totals.map(|total| total / CHUNKS.count() as u32);
        let times = [meshes, solid, scenes, meshes + solid + scenes, height];
        table::row(name, times.map(table::time));
    }
}
