//! A world with checked settings, and the questions that a game asks of it.

use std::sync::Arc;

use worldloom_core::{Cancel, Cancelled};
use worldloom_earthworks::WorksSource;
use worldloom_settings::Problem;

use crate::edits::GroundEdits;
use crate::field::height_in_cell;
use crate::height::{Precision, Stack};
use crate::settings::{GroundSettings, Surface};
use crate::sites::Sites;
use crate::surface::{Cells, Surfaces, strongest};
use crate::works::Earthworks;

/// The most samples in one request for heights: 256 MB of them.
pub const MAX_AREA: usize = 8193 * 8193;

/// Queries beyond this distance from the origin get the answer for this distance.
const MAX_COORDINATE: f64 = 1e9;

/// Never changes once made, so workers and the main thread share it freely. A clone is cheap.
#[derive(Clone)]
pub struct Terrain {
    pub stack: Arc<Stack>,
    pub surfaces: Arc<Surfaces>,
    settings: Arc<GroundSettings>,
    pub(crate) works: Earthworks,
    /// The designer's edits, and the players' on top.
    pub edit_layers: [GroundEdits; 2],
    /// Only coarse maps are less than exact, and they ask only for grids.
    pub(crate) precision: Precision,
    /// Shared by the worlds whose heights differ only in areas that were reported.
    pub(crate) lineage: Arc<()>,
}

impl Terrain {
    /// Checks the rules that join several Resources. Work cached by `previous` is kept where the
    /// settings allow. `stages` gives what shapes the ground after its layers, in order.
    pub fn new(
        settings: GroundSettings,
        previous: Option<&Terrain>,
        stages: impl FnOnce(&Stack) -> Vec<Arc<dyn WorksSource>>,
    ) -> Result<Self, Problem> {
        let surfaces = Surfaces::new(&settings)?;
        let stack = Stack::new(&settings, previous.map(|previous| &*previous.stack))?;
        let mut terrain = Self {
            lineage: Arc::default(),
            works: Earthworks::new(&settings, &stack, stages(&stack), previous),
            stack: stack.into(),
            surfaces: surfaces.into(),
            settings: settings.into(),
            edit_layers: Default::default(),
            precision: Precision::Exact,
        };
        if let Some(old) = previous.filter(|old| terrain.has_same_heights(old)) {
            terrain.lineage = old.lineage.clone();
        }
        Ok(terrain)
    }

    /// The same world with these edits in place of its own: the designer's, and the players' on top.
    pub fn with_edits(&self, edit_layers: [GroundEdits; 2]) -> Self {
        Self {
            edit_layers,
            ..self.clone()
        }
    }

    pub fn is_edited(&self) -> bool {
        !self.edit_layers.iter().all(GroundEdits::is_empty)
    }

    pub fn settings(&self) -> &GroundSettings {
        &self.settings
    }

    /// Every surface, in the order that chunks number them. Never empty.
    pub fn surfaces(&self) -> &[Surface] {
        &self.surfaces.settings
    }

    /// `old` is the terrain that was passed to [`new`](Self::new), or one before it.
    pub fn has_same_heights(&self, old: &Terrain) -> bool {
        Arc::ptr_eq(&self.lineage, &old.lineage)
            || (self.stack.is_same(&old.stack) && self.works.is_same(&old.works))
    }

    /// Whether its surfaces would lie where those of `old` do, on the same heights.
    pub fn has_same_surfaces(&self, old: &Terrain) -> bool {
        self.surfaces.has_same_layout(&old.surfaces)
    }

    /// The height of the ground, which is flat within each triangle.
    pub fn height(&self, x: f64, z: f64) -> f32 {
        let [x, z] = sane([x, z]);
        let corners = self.corners(&Cells::middles([[x, z]].into_iter()));
        height_within(corners[0], [x, z])
    }

    /// As [`height`](Self::height), and quicker for many points.
    pub fn heights_at(&self, points: &[[f64; 2]]) -> Vec<f32> {
        let points = points.iter().copied().map(sane);
        let corners = self.corners(&Cells::middles(points.clone())).into_iter();
        corners
            .zip(points)
            .map(|(corners, point)| height_within(corners, point))
            .collect()
    }

    /// The upward normal over the metre around a point, so that it turns smoothly.
    pub fn normal(&self, x: f64, z: f64) -> [f32; 3] {
        let dx = self.height(x + 0.5, z) - self.height(x - 0.5, z);
        let dz = self.height(x, z + 0.5) - self.height(x, z - 0.5);
        glam::vec3(-dx, 1.0, -dz).normalize().into()
    }

    /// The share of each of [`surfaces`](Self::surfaces) in the metre square that holds a point.
    pub fn surface_weights(&self, x: f64, z: f64) -> Vec<f32> {
        self.weights_at(x, z).into_iter().flatten().collect()
    }

    /// The [`paving`](Self::paving), or else the surface with the greatest share.
    pub fn surface(&self, x: f64, z: f64) -> &Surface {
        let own = || &self.surfaces()[strongest(&self.weights_at(x, z), 0)];
        self.paving(x, z).unwrap_or_else(own)
    }

    /// The name of the biome with the greatest share, if there are biomes.
    pub fn biome(&self, x: f64, z: f64) -> Option<&str> {
        let shares = self.biome_shares(&Cells::middles([sane([x, z])].into_iter()));
        Some(&self.settings.biomes.get(strongest(&shares, 0))?.name)
    }

    /// What the ground's colour is multiplied by, if it is tinted.
    pub fn tint(&self, x: f64, z: f64) -> Option<[f32; 3]> {
        self.tints(&Cells::middles([sane([x, z])].into_iter()))
            .pop()
    }

    /// 0 on dry land.
    pub fn water_depth(&self, x: f64, z: f64) -> f32 {
        let depth = |level: f32| (level - self.height(x, z)).max(0.0);
        self.water_level(x, z).map_or(0.0, depth)
    }

    /// The height at each whole metre of an area, in rows.
    pub fn heights(&self, origin: [i32; 2], size: [i32; 2]) -> Result<Vec<f32>, Problem> {
        let max_side = worldloom_heightmap::MAX_SIDE;
        let [width, depth] = size.map(|side| side.max(0) as usize);
        if width.min(depth) < 1 || width.max(depth) > max_side || width * depth > MAX_AREA {
            return Err(Problem::new(format!(
                "must be from 1 to {max_side} m on each side and at most {MAX_AREA} m² in all, \
                 but is {} x {}",
                size[0], size[1]
            ))
            .within("area"));
        }
        // Blocks keep every layer's temporary values in the processor's cache.
        const BLOCK: usize = 256;
        let mut heights = vec![0.0; width * depth];
        for (band, rows) in heights.chunks_mut(width * BLOCK).enumerate() {
            for left in (0..width).step_by(BLOCK) {
                let corner = [
                    i64::from(origin[0]) + left as i64,
                    i64::from(origin[1]) + (band * BLOCK) as i64,
                ];
                let counts = [BLOCK.min(width - left), rows.len() / width];
                let block = Cancel::never(|cancel| {
                    self.fill(&Sites::regular(corner, counts, 1, 1), cancel)
                });
                for (row, part) in rows.chunks_mut(width).zip(block.chunks(counts[0])) {
                    row[left..][..part.len()].copy_from_slice(part);
                }
            }
        }
        Ok(heights)
    }

    /// Fills the caches that queries about `area` use.
    pub fn prepare(&self, area: worldloom_core::Area, cancel: &Cancel) -> Result<(), Cancelled> {
        /// No cache has cells smaller than this.
        const SPACING: i64 = 32;
        let origin = area.min.floor().as_i64vec2().into();
        let counts = ((area.max - area.min) / SPACING as f64).ceil().to_array();
        let sites = Sites::regular(origin, counts.map(|it| it as usize + 1), SPACING, 1);
        self.fill(&sites, cancel).map(drop)
    }

    /// The height at each of `sites`, which lie on whole metres.
    pub fn fill(&self, sites: &Sites, cancel: &Cancel) -> Result<Vec<f32>, Cancelled> {
        let mut heights = self.shaped(sites, cancel)?;
        for edits in &self.edit_layers {
            edits.raise(sites, &mut heights);
        }
        Ok(heights)
    }

    /// For each surface, its share of each of `cells`.
    pub fn cover(&self, cells: &Cells, cancel: &Cancel) -> Result<Vec<Vec<f32>>, Cancelled> {
        let shares = self.biome_shares(&cells.sites);
        let mut land = cells.land(&self.stack, cancel);
        land.layers = self.stack.layers_with(self.precision);
        let mut weights = self.surfaces.weights(land, &shares)?;
        self.pave(&cells.sites, &mut weights, cancel)?;
        for edits in &self.edit_layers {
            edits.paint_surfaces(&cells.sites, self.surfaces(), &mut weights);
        }
        Ok(weights)
    }

    /// For each biome, its share of the surfaces and plants at `sites`, the middles of squares.
    pub fn biome_shares(&self, sites: &Sites) -> Vec<Vec<f32>> {
        let mut shares = self.stack.climate.cover_shares(sites);
        for edits in &self.edit_layers {
            edits.paint_biomes(sites, &self.settings.biomes, &mut shares);
        }
        shares
    }

    /// What the colour at each of `sites` is multiplied by. Empty if none is tinted.
    pub fn tints(&self, sites: &Sites) -> Vec<[f32; 3]> {
        let mut tints = Vec::new();
        (self.edit_layers.iter()).for_each(|edits| edits.tint(sites, &mut tints));
        tints
    }

    fn corners(&self, middles: &Sites) -> Vec<[f32; 4]> {
        Cancel::never(|cancel| Cells::corners(self, middles, cancel))
    }

    fn weights_at(&self, x: f64, z: f64) -> Vec<Vec<f32>> {
        let middles = Cells::middles([sane([x, z])].into_iter());
        let corners = self.corners(&middles);
        let cells = Cells::new(middles, &corners, 1.0);
        Cancel::never(|cancel| self.cover(&cells, cancel))
    }
}

fn height_within(corners: [f32; 4], [x, z]: [f64; 2]) -> f32 {
    height_in_cell(corners, (x - x.floor()) as f32, (z - z.floor()) as f32)
}

pub(crate) fn sane(point: [f64; 2]) -> [f64; 2] {
    point.map(|part| {
        if part.is_nan() {
            0.0
        } else {
            part.clamp(-MAX_COORDINATE, MAX_COORDINATE)
        }
    })
}
