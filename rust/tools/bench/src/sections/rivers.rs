//! What generated rivers and lakes add to the first view of a world, and to a query.

use std::hint::black_box;
use std::time::Instant;

use glam::DVec2;
use worldloom_core::Area;
use worldloom_core::Cancel;
use worldloom_earthworks::Ground;
use worldloom_landscape::{Landscape, presets::PRESETS};

use crate::table;
use crate::timing::best_times;

/// Where four of the rivers' regions meet, which is the worst place to start.
const CORNER: i64 = 3584;
const VIEW: i64 = 2000;

pub fn run() {
    println!(
        "One thread, one run. The view is 4 × 4 km of a new world. Rivers are timed after the"
    );
    println!(
        "view's own erosion, and include the erosion of the land outside it that they cross.\n"
    );
    table::header(&[
        "Preset",
        "View's erosion",
        "Rivers, at the origin",
        "Rivers, at a regions' corner",
        "Height query",
        "Without rivers",
    ]);
    for name in ["rolling_hills", "continent", "alpine"] {
        let make = |rivers_enabled| {
            let mut settings = PRESETS.find(name).expect("it is a preset");
            settings.drainage.rivers_enabled = rivers_enabled;
            Landscape::new(settings, None).expect("presets pass their checks")
        };
        let first_view = |terrain: &Landscape, middle: i64| {
            let (start, ground) = (Instant::now(), terrain.ground_under(0));
            Cancel::never(|cancel| ground.grid([middle - VIEW; 2], [41; 2], VIEW / 20, 1, cancel));
            let (erosion, middle) = (start.elapsed(), DVec2::splat(middle as f64));
            let area = Area::new(middle, middle).grown(VIEW as f64);
            Cancel::never(|cancel| terrain.works_in(area, cancel));
            [erosion, start.elapsed() - erosion]
        };
        let terrains = [true, false].map(make);
        let [erosion, at_origin] = first_view(&terrains[0], 0);
        let [_, at_corner] = first_view(&make(true), CORNER);
        let queries = terrains.each_ref().map(|terrain| {
            move || {
                black_box(terrain.height(100.5, 200.5));
            }
        });
        let [with, without] = best_times(3, queries);
        table::row(
            name,
            [erosion, at_origin, at_corner, with, without].map(table::time),
        );
    }
}
