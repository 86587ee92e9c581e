//! Tells the sea's shader where to keep out of caves and digs, round each of the first few viewers.

use std::sync::Arc;

use glam::{DVec3, Vec3Swizzles};
use godot::classes::image::Format;
use godot::classes::{Image, ImageTexture};
use godot::prelude::*;
use worldloom_core::{Cancel, Cancelled};
use worldloom_landscape::Landscape;
use worldloom_stream::{Rounds, Tile, Wish, Workers};
use worldloom_terrain::edits::{Change, EditedArea};
use worldloom_volume::sea::{SQUARE, dry_squares};

use super::{Frame, Plan};
use crate::framework::generator::layer::{ChunkLayer, Counts};
use crate::framework::generator::materials::Uniforms;

/// As many as the shader takes.
const MAX_WINDOWS: usize = 4;
/// The exponent of the tile that a viewer is in.
const TILE: u8 = 8;
/// How far a window reaches beyond that tile.
const MARGIN: i64 = 384;
const SIDE: usize = (((1 << TILE) + 2 * MARGIN) / SQUARE) as usize;
/// After the ground that hides most of the sea.
const PRIORITY: f32 = 60.0;

pub struct DryLand {
    jobs: ChunkLayer<Tile, Window, ()>,
    rounds: Rounds<Tile, EditedArea>,
    /// An old one stays until the next is there.
    windows: Vec<(Tile, Window)>,
    tiles: Vec<Tile>,
    is_needed: bool,
}

pub struct Window {
    corner: [i64; 2],
    texels: Vec<u8>,
}

impl DryLand {
    pub fn new(workers: &Arc<Workers>) -> Self {
        Self {
            jobs: ChunkLayer::new(workers),
            rounds: Rounds::default(),
            windows: Vec::new(),
            tiles: Vec::new(),
            is_needed: false,
        }
    }

    pub fn apply(&mut self, plan: &Plan) {
        self.is_needed = is_needed(&plan.terrain());
        self.set_builder(plan);
        self.jobs.invalidate(|_| true);
        self.want();
    }

    pub fn edit(&mut self, plan: &Plan, edited: &[EditedArea]) {
        if self.is_needed {
            self.rounds.add(
                edited
                    .iter()
                    .filter(|it| it.change >= Change::Heights)
                    .copied(),
            );
        } else if is_needed(&plan.terrain()) {
            self.apply(plan);
        }
    }

    pub fn select(&mut self, viewers: &[DVec3]) {
        self.tiles = viewers
            .iter()
            .take(MAX_WINDOWS)
            .map(|it| Tile::containing(TILE, it.xz()))
            .collect();
        self.want();
    }

    /// Returns the shader's uniforms, if they have changed.
    pub fn work(&mut self, frame: &mut Frame) -> Option<Uniforms> {
        let has_loaded = self.jobs.work(frame, |tile, window, _, _| {
            self.windows.retain(|it| it.0 != tile);
            self.windows.insert(0, (tile, window));
        });
        if self.rounds.is_due(&self.jobs) {
            self.set_builder(frame.plan);
            let reaches = |edit: &EditedArea, tile: &Tile| {
                edit.reaches(Change::Heights, *tile, MARGIN as f64)
            };
            self.rounds.start(&mut self.jobs, reaches, |_| false);
        }
        let count = self.windows.len();
        if self.jobs.is_idle() {
            self.windows.retain(|it| self.jobs.is_wanted(&it.0));
        }
        let windows = self.windows.iter().take(MAX_WINDOWS).map(|it| &it.1);
        (has_loaded || count != self.windows.len()).then(|| uniforms(&Vec::from_iter(windows)))
    }

    pub fn counts(&self) -> Counts {
        self.jobs.counts().unless(!self.rounds.waiting().is_empty())
    }

    fn want(&mut self) {
        let tiles = self.tiles.iter().filter(|_| self.is_needed);
        self.jobs.want(&Vec::from_iter(tiles.map(|&key| Wish {
            key,
            priority: PRIORITY,
        })));
    }

    fn set_builder(&mut self, plan: &Plan) {
        // A snapshot would keep far edits in memory.
        let terrain = self.is_needed.then(|| plan.terrain());
        self.jobs.set_builder(move |tile, cancel| {
            let corner = tile.origin().map(|it| it - MARGIN);
            Window::new(terrain.as_ref().ok_or(Cancelled)?, corner, SIDE, cancel)
        });
    }
}

impl Window {
    /// `corner` is a multiple of [`SQUARE`].
    pub fn new(
        terrain: &Landscape,
        corner: [i64; 2],
        side: usize,
        cancel: &Cancel,
    ) -> Result<Self, Cancelled> {
        let squares = dry_squares(terrain, corner.map(|it| it / SQUARE), [side; 2], cancel)?;
        let texels = squares
            .into_iter()
            .map(|is_dry| u8::MAX * u8::from(is_dry))
            .collect();
        Ok(Self { corner, texels })
    }
}

pub fn is_needed(terrain: &Landscape) -> bool {
    terrain.settings().water.sea_enabled && terrain.field().may_be_hollow()
}

pub fn uniforms(windows: &[&Window]) -> Uniforms {
    let texture = windows.first().and_then(|first| {
        let side = first.texels.len().isqrt() as i32;
        let texels = Vec::from_iter(windows.iter().flat_map(|it| it.texels.iter().copied()));
        let mut image = Image::new_gd();
        image.set_data(
            side,
            side * windows.len() as i32,
            false,
            Format::R8,
            &texels.into(),
        );
        ImageTexture::create_from_image(&image)
    });
    let corners = windows
        .iter()
        .map(|it| Vector2::from_array(it.corner.map(|part| part as f32)));
    let corners = corners
        .chain(std::iter::repeat(Vector2::ZERO))
        .take(MAX_WINDOWS);
    vec![
        ("dry_squares".into(), texture.to_variant()),
        (
            "dry_corners".into(),
            PackedVector2Array::from_iter(corners).to_variant(),
        ),
        ("dry_count".into(), (windows.len() as i64).to_variant()),
    ]
}
