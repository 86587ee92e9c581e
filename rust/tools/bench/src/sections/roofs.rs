//! Hipped roofs, from the outline to the mesh.

use std::f64::consts::TAU;
use std::hint::black_box;

use glam::DVec2;
use worldloom_roof::Roof;

use crate::table;
use crate::timing::best_times;

pub fn run() {
    table::header(&["outline", "no overhang", "0.5 m overhang"]);
    for (name, corners, notch) in [
        ("star", 10, 8.0),
        ("star", 100, 8.0),
        ("star", 1000, 8.0),
        ("circle", 1000, 0.0),
    ] {
        let corner = |index: u32| {
            let radius = 50.0 - notch * f64::from(index * index % 5);
            (DVec2::from_angle(TAU * f64::from(index) / f64::from(corners)) * radius).to_array()
        };
        let outline: &Vec<_> = &(0..corners).map(corner).collect();
        let contenders = [0.0, 0.5].map(|overhang| {
            move || {
                let roof = Roof::with_overhang(outline, &[], 35.0, overhang);
                black_box(roof.expect("the outline is simple").mesh());
            }
        });
        let label = format!("{name} of {corners} corners");
        table::row(&label, best_times(3, contenders).map(table::time));
    }
}
