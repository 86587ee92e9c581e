//! Brushes, their bytes, and the pieces of the world that they reach.

use proptest::prelude::*;
use worldloom_core::Area;
use worldloom_core::Cancel;
use worldloom_landscape::Landscape;
use worldloom_landscape::scatter::{Backdrop, Batch, Instance};
use worldloom_landscape::settings::*;
use worldloom_stream::{Extent, Tile};
use worldloom_terrain::chunk::{ChunkKey, Lod};
use worldloom_terrain::edits::{BlobError, Brush, Cell, EditedArea, GroundEdits, Tool};

use crate::{checked, chunk, flat, of_layers, rough, seeded};

pub const TOOLS: [Tool; 6] = [
    Tool::Sculpt(25.0),
    Tool::Smooth,
    Tool::Flatten(-3.0),
    Tool::PaintSurface("paint"),
    Tool::PaintVegetation("oak"),
    Tool::EraseVegetation(""),
];

/// A terrain and the players' edits to it.
pub struct Canvas {
    pub terrain: Landscape,
    pub sheet: GroundEdits,
}

impl Canvas {
    pub fn new(layer: NoiseLayer, change: impl FnOnce(&mut TerrainSettings)) -> Self {
        let surface = |name: &str| {
            let mut surface = Surface {
                name: name.into(),
                ..Surface::default()
            };
            surface.bands.min_height = 5000.0;
            surface
        };
        let rule = |name: &str, spacing| ScatterRule {
            name: name.into(),
            spacing,
            ..ScatterRule::default()
        };
        let mut settings = TerrainSettings {
            surfaces: ["ground", "paint", "other"].map(surface).into(),
            vegetation: vec![rule("oak", 9.0), rule("ash", 3.0)],
            details: vec![DetailRule {
                density: 0.1,
                ..DetailRule::default()
            }],
            ..of_layers(vec![layer.into()])
        };
        change(&mut settings);
        Self {
            terrain: checked(settings).unwrap(),
            sheet: GroundEdits::default(),
        }
    }

    pub fn apply(
        &mut self,
        tool: Tool,
        center: [f64; 2],
        [radius, strength, falloff]: [f64; 3],
    ) -> Option<EditedArea> {
        let brush = Brush::new(center, radius, falloff).unwrap();
        let region = self
            .terrain
            .apply_brush(&mut self.sheet, brush, tool, strength);
        self.terrain = self
            .terrain
            .with_edits([GroundEdits::default(), self.sheet.clone()]);
        region.unwrap()
    }

    fn trees(&self, area: Area) -> Vec<Instance> {
        Cancel::never(|cancel| self.terrain.instances(area, usize::MAX, cancel))
    }
}

fn square(reach: f64) -> Area {
    Area::sized([0; 2], [0; 2]).grown(reach)
}

fn buffers(batches: Vec<Batch>) -> Vec<Vec<f32>> {
    let settled = |mut batch: Batch| {
        batch.settle(u8::MAX);
        batch.buffer
    };
    batches.into_iter().map(settled).collect()
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn sculpting_moves_the_centre_by_the_amount_and_can_be_taken_back(
        x in -1e7..1e7, z in -40.0..40.0, root in 0.1..6.0f64, amount in -50.0..50.0, falloff in 0.0..1.0,
    ) {
        let (mut canvas, radius) = (Canvas::new(rough(), |_| ()), root * root);
        let probes = [[x, z], [x + radius + 2.5, z]];
        let before = canvas.terrain.heights_at(&probes);
        canvas.apply(Tool::Sculpt(amount), [x, z], [radius, 1.0, falloff]);
        let after = canvas.terrain.heights_at(&probes);
        prop_assert!((f64::from(after[0] - before[0]) - amount).abs() < 1e-3);
        prop_assert_eq!(after[1], before[1]);
        canvas.apply(Tool::Sculpt(-amount), [x, z], [radius, 1.0, falloff]);
        prop_assert!(canvas.sheet.is_empty());
    }

    #[test]
    fn whatever_an_edit_does_not_reach_stays_the_same(
        tool in 0..TOOLS.len(), x in -30.0..0.0, z in 0.0..64.0, radius in 4.0..16.0,
    ) {
        let mut canvas = Canvas::new(rough(), |_| ());
        let old = canvas.terrain.clone();
        let region = canvas.apply(TOOLS[tool], [x, z], [radius, 1.0, 0.0]).unwrap();
        let backdrop = Backdrop { extent: Extent::Endless, lod: Lod::new(1.0), surface_colors: Vec::new() };
        let (both, cancel) = ([&old, &canvas.terrain], &Cancel::default());
        for tile in [5, 6, 8].map(|exponent| Tile { exponent, x: 0, z: 0 }) {
            if !region.reaches_chunk(ChunkKey { tile, level: tile.exponent - 5 }) {
                let [a, b] = both.map(|terrain| chunk(terrain, tile, Extent::Endless));
                prop_assert!(a.mesh == b.mesh && a.maps.layers == b.maps.layers);
            }
            if !region.reaches_collision(tile) {
                let [a, b] = both.map(|terrain| terrain.collision(tile, Extent::Endless, cancel).unwrap());
                prop_assert!(a.heights == b.heights);
            }
            if !region.reaches_instances(tile, old.widest_spacing()) {
                let [a, b] = both.map(|terrain| buffers(terrain.scatter_batches(tile, &backdrop, cancel).unwrap()));
                prop_assert!(a == b);
            }
            if !region.reaches_details(tile) {
                let [a, b] = both.map(|terrain| buffers(terrain.detail_batches(tile, &backdrop, cancel).unwrap()));
                prop_assert!(a == b);
            }
        }
    }
}

#[test]
fn every_level_draws_the_edited_heights_and_shows_a_thin_path() {
    let mut canvas = Canvas::new(rough(), |_| ());
    canvas.apply(Tool::Sculpt(60.0), [20.0, 20.0], [90.0, 1.0, 1.0]);
    for x in 0..32 {
        canvas.apply(
            Tool::PaintSurface("paint"),
            [x.into(), 17.0],
            [1.5, 1.0, 0.0],
        );
    }
    for exponent in 5..=10 {
        let chunk = chunk(
            &canvas.terrain,
            Tile {
                exponent,
                x: 0,
                z: 0,
            },
            Extent::Endless,
        );
        for &[x, y, z] in &chunk.mesh.positions[..33 * 33] {
            assert_eq!(y, canvas.terrain.height(x.into(), z.into()));
        }
        assert_eq!(chunk.maps.palette, [0, 1], "at 2^{exponent} m");
    }
}

#[test]
fn flattening_levels_and_smoothing_evens_out_bumps_but_keeps_a_slope() {
    let mut canvas = Canvas::new(flat(0.0), |all| all.layers = vec![crate::ramp(0.5).into()]);
    let heights = |canvas: &Canvas| canvas.terrain.heights([95, -5], [11, 11]).unwrap();
    let slope = heights(&canvas);
    canvas.apply(Tool::Sculpt(4.0), [100.0, 0.0], [1.0, 1.0, 1.0]);
    canvas.apply(Tool::Smooth, [100.0, 0.0], [30.0, 1.0, 0.5]);
    let errors = heights(&canvas)
        .into_iter()
        .zip(slope)
        .map(|(new, old)| (new - old).abs());
    assert!(errors.fold(0.0, f32::max) < 0.06);
    canvas.apply(Tool::Flatten(7.0), [100.0, 0.0], [20.0, 1.0, 0.5]);
    assert!(
        heights(&canvas)
            .iter()
            .all(|height| (height - 7.0).abs() < 1e-3)
    );
}

#[test]
fn later_paint_covers_earlier_and_a_weak_brush_arrives() {
    let mut canvas = Canvas::new(flat(0.0), |_| ());
    let brush = [4.0, 0.5, 0.0];
    canvas.apply(Tool::PaintSurface("paint"), [0.0; 2], brush);
    canvas.apply(Tool::PaintSurface("other"), [0.0; 2], brush);
    assert_eq!(canvas.terrain.surface_weights(0.5, 0.5), [0.25, 0.25, 0.5]);
    let designed = std::mem::take(&mut canvas.sheet);
    canvas.apply(Tool::PaintSurface("ground"), [0.0; 2], brush);
    let both = canvas.terrain.with_edits([designed, canvas.sheet.clone()]);
    assert_eq!(both.surface_weights(0.5, 0.5), [0.625, 0.125, 0.25]);
    for _ in 0..200 {
        canvas.apply(Tool::UnpaintSurface, [0.0; 2], [4.0, 0.03, 0.0]);
    }
    assert!(canvas.sheet.is_empty());
}

#[test]
fn planting_ignores_the_habitat_and_keeps_the_spacing() {
    let mut canvas = Canvas::new(flat(0.0), |all| {
        all.vegetation[0].habitat.bands.min_height = 99.0
    });
    let (area, brush) = (square(100.0), [150.0, 1.0, 0.0]);
    let wild = canvas.trees(area);
    assert!(wild.len() > 50 && wild.iter().all(|tree| tree.rule == 1));
    canvas.apply(Tool::EraseVegetation("ash"), [0.0; 2], [150.0, 0.5, 0.0]);
    let thinned = canvas.trees(area);
    assert!(thinned.iter().all(|tree| wild.contains(tree)));
    assert!((0.35..0.65).contains(&(thinned.len() as f32 / wild.len() as f32)));
    canvas.apply(Tool::PaintVegetation("oak"), [0.0; 2], brush);
    canvas.apply(Tool::PaintVegetation("ash"), [0.0; 2], brush);
    let trees = canvas.trees(area);
    assert!(trees.iter().filter(|tree| tree.rule == 0).count() > 100);
    for (index, a) in trees.iter().enumerate() {
        for b in &trees[..index] {
            let gap = glam::DVec2::from(a.position).distance(b.position.into());
            assert!(gap >= [3.0, 6.0, 9.0][2 - a.rule - b.rule]);
        }
    }
    canvas.apply(Tool::PaintVegetation(""), [0.0; 2], brush);
    assert!(canvas.sheet.is_empty());
}

#[test]
fn an_edit_does_not_move_capped_instances_elsewhere() {
    let capped = || {
        Canvas::new(flat(0.0), |all| {
            all.vegetation.truncate(1);
            (all.size, all.vegetation[0].max_count) = ([256; 2], 40);
        })
    };
    let mut canvas = capped();
    canvas.apply(Tool::Sculpt(5000.0), [0.0, 128.0], [120.0, 1.0, 1.0]);
    let far = Area::sized([128, 0], [128, 256]);
    assert!(!canvas.trees(far).is_empty());
    assert_eq!(canvas.trees(far), capped().trees(far));
}

#[test]
fn cells_survive_their_bytes_and_damage_is_refused() {
    let mut canvas = Canvas::new(rough(), |_| ());
    for tree in canvas.trees(square(40.0)) {
        canvas.sheet.set_felled(tree.id, true);
    }
    for tool in TOOLS.into_iter().chain([Tool::Sculpt(1e5); 3]) {
        canvas.apply(tool, [-3.0, 5.0], [20.0, 0.8, 0.0]);
    }
    assert!(canvas.sheet.felled().count() > 5);
    for (key, cell) in canvas.sheet.cells() {
        assert_eq!(Cell::from_bytes(key, &cell.to_bytes()).as_ref(), Ok(&*cell));
    }
    let (key, cell) = canvas
        .sheet
        .cells()
        .find(|(key, _)| *key == [0, 0])
        .unwrap();
    let bytes = cell.to_bytes();
    for index in 0..bytes.len() {
        assert!(Cell::from_bytes(key, &bytes[..index]).is_err());
    }
    assert_eq!(
        bytes[0], 1,
        "older releases can read a cell with no biome or tint"
    );
    assert_eq!(Cell::from_bytes(key, &[3, 0]), Err(BlobError::Newer(3)));
    assert!(Cell::from_bytes([i32::MIN, 0], &bytes).is_err());
    let too_high = [&[1, 1, b'a', 0x82, 0x40][..], &[0; 1023]].concat();
    let bodies: [&[u8]; 6] = [
        &[9],
        &[0, 1],
        &[1, 200],
        &[3, 1, 1],
        &too_high,
        &vec![3; 3 << 20],
    ];
    for body in bodies {
        let packed = [vec![1], miniz_oxide::deflate::compress_to_vec_zlib(body, 1)].concat();
        assert!(matches!(
            Cell::from_bytes(key, &packed),
            Err(BlobError::Damaged(_))
        ));
    }
}

#[test]
fn a_blob_that_unpacks_to_too_much_is_given_up_at_the_limit() {
    let body = vec![0; 16 << 20];
    let bomb = [
        vec![1],
        miniz_oxide::deflate::compress_to_vec_zlib(&body, 1),
    ]
    .concat();
    let memory = allocation_counter::measure(|| {
        assert!(Cell::from_bytes([0, 0], &bomb).is_err());
    });
    assert!(memory.bytes_max < 5 << 20, "{memory:?}");
}

#[test]
fn a_brush_or_an_area_past_the_limit_takes_no_memory() {
    let terrain = Canvas::new(rough(), |_| ()).terrain;
    let memory = allocation_counter::measure(|| {
        assert!(Brush::new([0.0; 2], 513.0, 0.0).is_err());
        for size in [[16_386, 1], [8194, 8193], [i32::MAX; 2]] {
            assert!(terrain.heights([0, 0], size).is_err());
        }
    });
    assert!(memory.bytes_max < 1 << 12, "{memory:?}");
}

#[test]
fn a_ray_stops_at_the_first_ground_that_a_fine_search_finds() {
    let terrain = Canvas::new(rough(), |_| ()).terrain;
    for turn in 0..12 {
        let (sin, cos) = f64::from(turn).sin_cos();
        let (origin, direction) = (
            glam::dvec3(5.0, 70.0, 5.0),
            glam::dvec3(cos, -0.4, sin).normalize(),
        );
        let is_under = |distance: &f64| {
            let point = origin + direction * *distance;
            point.y < terrain.height(point.x, point.z).into()
        };
        let expected = (0..4000)
            .map(|step| f64::from(step) / 10.0)
            .find(is_under)
            .unwrap();
        let cast = |length| {
            terrain
                .raycast(origin, direction, length, Extent::Endless)
                .unwrap()
        };
        assert!((0.0..0.101).contains(&(expected - cast(1e9).unwrap())));
        assert_eq!(cast(expected - 0.2), None);
    }
}
