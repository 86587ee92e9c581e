//! What a town's worth of roads and pads adds to a chunk and to a query.

use std::hint::black_box;

use glam::{DAffine3, DVec3, dvec3};
use worldloom_core::Cancel;
use worldloom_landscape::Landscape;
use worldloom_landscape::settings::{PadSettings, RiverSettings, RoadSettings, TerrainSettings};
use worldloom_stream::{Extent, Tile};
use worldloom_terrain::chunk::ChunkKey;
use worldloom_terrain::works::{Sketch, Spline};

use crate::table;
use crate::timing::best_times;

pub fn run() {
    println!("One thread. The town has 225 pads, 16 roads and a river on 480 × 480 m.\n");
    table::header(&["World", "Chunk of 128 m", "Chunk of 512 m", "Height query"]);
    let wild = Landscape::new(TerrainSettings::default(), None).expect("the defaults are good");
    let town = wild.with_nodes((0..).zip(town(&wild)).collect()).0;
    for (name, terrain) in [("no shapes", &wild), ("town", &town)] {
        let chunk = |exponent| {
            let (x, z) = (0, 0);
            let key = ChunkKey::drawing(Tile { exponent, x, z });
            let chunk = Cancel::never(|cancel| terrain.chunk(key, Extent::Endless, cancel));
            drop(black_box(chunk));
        };
        let query = || _ = black_box(terrain.height(black_box(50.5), 60.25));
        let work: [&dyn Fn(); 3] = [&|| chunk(7), &|| chunk(9), &query];
        table::row(name, best_times(5, work).map(table::time));
    }
}

fn town(ground: &Landscape) -> Vec<Sketch> {
    let line = |from: DVec3, to| Spline::new(&[[from, from, to, to]]).expect("it is short");
    let river = line(dvec3(0.0, 0.0, 20.0), dvec3(480.0, 0.0, 400.0));
    let mut sketches = vec![Sketch::River(river, RiverSettings::default())];
    for across in (0..8).map(|n| f64::from(n) * 64.0) {
        for [along, aside] in [[DVec3::X, DVec3::Z], [DVec3::Z, DVec3::X]] {
            let street = line(aside * across, aside * across + along * 480.0);
            sketches.push(Sketch::Road(street, RoadSettings::default()));
        }
    }
    for n in 0..225 {
        let [x, z] = [n % 15, n / 15].map(|part| f64::from(part) * 32.0 + 16.0);
        let pose = DAffine3::from_translation(dvec3(x, ground.height(x, z).into(), z));
        sketches.extend(Sketch::pad(&PadSettings::default(), pose));
    }
    sketches
}
