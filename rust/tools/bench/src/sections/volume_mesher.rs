//! The mesher of caves and volumes beside `fast-surface-nets` and `transvoxel`.

use std::hint::black_box;

use fast_surface_nets::ndshape::ConstShape3u32;
use fast_surface_nets::{SurfaceNetsBuffer, surface_nets};
use glam::{DVec2, DVec3, I64Vec3};
use transvoxel::prelude::{
    Block, FieldCaching, GenericMeshBuilder, TransitionSide, extract_from_field,
};
use worldloom_core::{Area, Cancel};
use worldloom_landscape::{Landscape, presets::PRESETS};
use worldloom_volume::digging::{Shape, Tool};
use worldloom_volume::marching::{Marcher, Surface};
use worldloom_volume::{Lattice, Samples};

use crate::table;
use crate::timing::best_times;

/// 32 cells, with one position of padding.
const SIDE: u32 = 35;

pub fn run() {
    println!("One cell of 32³ m whose field is already sampled, on one thread.\n");
    table::header(&[
        "Cell",
        "Triangles",
        "fast-surface-nets",
        "transvoxel",
        "Ours, with normals",
        "And surface weights",
        "÷ fast-surface-nets",
    ]);
    let preset = |name| {
        Landscape::new(PRESETS.find(name).expect("it is listed"), None).expect("it is valid")
    };
    let (caverns, islands, plain) = (preset("caverns"), preset("sky_islands"), preset("default"));
    let around = Area::around([DVec2::ZERO]).grown(400.0);
    let path = Cancel::never(|cancel| caverns.field().entrances(around, cancel))
        .remove(0)
        .path;

    let (middle, mut layers) = (
        DVec3::Y * f64::from(plain.height(0.0, 0.0) - 6.0),
        plain.edit_layers.clone(),
    );
    let tunnel = Shape::capsule(
        middle - DVec3::new(20.0, 8.0, 5.0),
        middle + DVec3::new(20.0, 8.0, 5.0),
        3.0,
    );
    (plain
        .field()
        .edit(&mut layers[1], &tunnel.expect("it is small"), Tool::Dig))
    .expect("it is a dig");
    measure(
        "A dig through the ground",
        &plain.with_edits(layers),
        middle,
    );
    measure("A passage, with three ores", &caverns, path[path.len() / 2]);
    measure("A cavern, with three ores", &caverns, path[path.len() - 1]);

    let plants = Cancel::never(|cancel| islands.instances(around, 1, cancel));
    let tree = plants
        .iter()
        .find(|it| it.pose.translation.y > 120.0)
        .expect("islands have trees");
    measure(
        "An island's top",
        &islands,
        DVec3::new(
            tree.position[0],
            tree.pose.translation.y.into(),
            tree.position[1],
        ),
    );
}

fn measure(name: &str, land: &Landscape, middle: DVec3) {
    let first = middle.as_i64vec3() - 17;
    let lattice = Lattice {
        first,
        last: first + i64::from(SIDE - 1),
        step: 1,
    };
    let samples: Samples = land.field().sample(lattice);
    let values = samples.values();
    let distances = Vec::from_iter(values.iter().map(|it| -it));
    let density = |x: f32, y: f32, z: f32| {
        values[lattice.index(first + I64Vec3::new(x as i64, y as i64, z as i64))]
    };
    let mut buffer = SurfaceNetsBuffer::default();
    let contenders: [&mut dyn FnMut(); 4] = [
        &mut || {
            surface_nets(
                black_box(&distances),
                &ConstShape3u32::<SIDE, SIDE, SIDE>,
                [0; 3],
                [33; 3],
                &mut buffer,
            )
        },
        &mut || {
            let (block, builder) = (Block::new([1.0; 3], 32.0, 32), GenericMeshBuilder::new());
            black_box(
                extract_from_field(
                    &density,
                    FieldCaching::CacheNothing,
                    block,
                    TransitionSide::none(),
                    0.0,
                    builder,
                )
                .build(),
            );
        },
        &mut || {
            let mut surface = Surface::default();
            Marcher::new(black_box(&samples), [first.x, first.z], 1)
                .march(|_, _| true, &mut surface);
            black_box(surface);
        },
        &mut || _ = black_box(land.field().mesh(black_box(&samples))),
    ];
    let times = best_times(20, contenders);
    let triangles = land
        .field()
        .mesh(&samples)
        .mesh
        .triangle_count()
        .to_string();
    let cells = [triangles].into_iter().chain(times.map(table::time));
    table::row(name, cells.chain([table::ratio(times[3], times[0])]));
}
