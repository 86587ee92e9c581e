//! Turns the part of a network that lies under some area into values of the field.

use std::hash::{DefaultHasher, Hash};
use std::sync::Arc;

use glam::Vec3Swizzles;
use worldloom_core::Area;

use super::layout::{Formation, Hollow, LIFT, MAX_NOISE, Network, Portal};
use super::{CaveDetail, Rock};
use crate::features::{Feature, hull};
use crate::ground::Ground;
use crate::samples::{Tag, band};
use crate::shapes::smooth_min;
use crate::{Lattice, Samples, Space};

/// How near to a road, a pad or water a cave may open.
pub const CLEARANCE: f32 = 2.0;
/// The thickness of rock that is kept under those.
const ROOF: f32 = 3.0;
/// How far beyond its bounds anything has a say in the values.
const MARGIN: f64 = 3.0;

pub struct Carving {
    hollows: Vec<(Space, Hollow)>,
    formations: Vec<Formation>,
    portals: Vec<Portal>,
    bounds: Space,
    rock: Arc<Rock>,
}

/// The hollows at each position. Floors are blended, the deeper inside a hollow the more its own.
struct Blend {
    wall: Vec<f32>,
    weight: Vec<f32>,
    /// The weighted sums of the height above each floor, and of each roughness.
    headroom: Vec<f32>,
    roughness: Vec<f32>,
}

impl Carving {
    pub fn new(
        network: &Network,
        area: Area,
        detail: CaveDetail,
        rock: &Arc<Rock>,
    ) -> Option<Self> {
        let is_near = |bounds: Space| bounds.grown(MARGIN).area().overlaps(area);
        let is_whole = detail == CaveDetail::Whole;
        let hollows = network.hollows.iter().filter(|it| is_whole || it.is_entry);
        let formations = network
            .formations
            .iter()
            .filter(|it| is_whole && is_near(it.bounds()));
        let mut carving = Self {
            hollows: hollows
                .map(|it| (it.bounds(), *it))
                .filter(|it| is_near(it.0))
                .collect(),
            formations: formations.copied().collect(),
            portals: network
                .portals
                .iter()
                .filter(|it| is_near(it.bounds()))
                .copied()
                .collect(),
            bounds: Space::EMPTY,
            rock: rock.clone(),
        };
        carving.bounds = carving.boxes().reduce(Space::union)?;
        Some(carving)
    }

    fn boxes(&self) -> impl Iterator<Item = Space> {
        self.hollows
            .iter()
            .map(|it| it.0)
            .chain(self.portals.iter().map(Portal::bounds))
    }

    fn blend(&self, lattice: Lattice, band: f32) -> Blend {
        let zeros = || vec![0.0; lattice.count()];
        let mut blend = Blend {
            wall: vec![-4.0 * band; lattice.count()],
            weight: zeros(),
            headroom: zeros(),
            roughness: zeros(),
        };
        for (bounds, hollow) in &self.hollows {
            let Some(part) = lattice.within(bounds.grown(MARGIN)) else {
                continue;
            };
            let (reach, stretch) = (hollow.roughness * MAX_NOISE + 2.5, 1.0 / hollow.squash);
            let levels = part.levels(hollow.ends[0].y);
            for ([x, z], point) in part.columns().zip(part.points()) {
                let section = hollow.section(point);
                if section.out >= section.radius + reach {
                    continue;
                }
                let floor = (section.floor - hollow.ends[0].y) as f32;
                let first = lattice.index(part.first.with_x(x).with_z(z));
                let Blend {
                    wall,
                    weight,
                    headroom,
                    roughness,
                } = &mut blend;
                let [walls, weights, headrooms, roughnesses] = [wall, weight, headroom, roughness]
                    .map(|all| &mut all[first..][..levels.len()]);
                for (index, y) in levels.iter().enumerate() {
                    let up = (y - floor) * stretch - LIFT * section.radius;
                    let wall = section.radius - (section.out * section.out + up * up).sqrt();
                    let depth = (wall + reach).max(0.0);
                    let weight = (depth * depth) * (depth * depth);
                    walls[index] = walls[index].max(wall);
                    weights[index] += weight;
                    headrooms[index] += weight * (y - floor);
                    roughnesses[index] += weight * hollow.roughness;
                }
            }
        }
        blend
    }

    fn air(&self, lattice: Lattice, noise: &[f32]) -> Vec<f32> {
        let band = band(lattice.step);
        let blend = self.blend(lattice, band);
        let value = |index: usize| {
            let share = 1.0 / blend.weight[index].max(1e-20);
            let bump = noise[index] * blend.roughness[index] * share;
            let air = smooth_min(
                blend.wall[index] + bump,
                blend.headroom[index] * share + 0.12 * bump,
                0.9,
            );
            if blend.weight[index] > 0.0 {
                air
            } else {
                -band
            }
        };
        let mut air = Vec::from_iter((0..lattice.count()).map(value));
        for formation in &self.formations {
            let levels = |part: Lattice| part.levels(formation.foot.y);
            each_value(lattice, formation.bounds(), levels, |point, y, index| {
                let end = (2.0 * y / formation.height - 1.0).clamp(-1.1, 1.1);
                let girth =
                    formation.waist + (1.0 - formation.waist) * end.abs() * (0.6 + 0.4 * end.abs());
                let out = point.distance(formation.foot.xz()) as f32;
                air[index] = smooth_min(
                    air[index],
                    out - formation.radius * (girth.min(1.4) + 0.5 * noise[index]),
                    0.6,
                );
            });
        }
        air
    }

    fn portal_rock(&self, lattice: Lattice, noise: &[f32]) -> Vec<f32> {
        let mut rock = vec![-band(lattice.step); lattice.count()];
        for portal in &self.portals {
            let levels = |part: Lattice| part.levels(portal.middle.y);
            each_value(lattice, portal.bounds(), levels, |point, y, index| {
                let out = point.distance(portal.middle.xz()) as f32;
                let bump = Portal::ROUGHNESS * noise[index];
                // Nothing lies in front of the mouth, where it would be in the way.
                let behind = (point - portal.mouth.xz()).dot(portal.direction) as f32 - 2.0;
                let lump = portal.radius - (out * out + 1.3 * y * y).sqrt() + bump;
                rock[index] = rock[index].max(smooth_min(lump, behind + 0.4 * bump, 2.0));
            });
        }
        rock
    }
}

/// Calls `visit` with the column, the level and the index of each position near `bounds`.
fn each_value(
    lattice: Lattice,
    bounds: Space,
    levels: impl Fn(Lattice) -> Vec<f32>,
    mut visit: impl FnMut(glam::DVec2, f32, usize),
) {
    let Some(part) = lattice.within(bounds.grown(MARGIN)) else {
        return;
    };
    let levels = levels(part);
    for ([x, z], point) in part.columns().zip(part.points()) {
        let first = lattice.index(part.first.with_x(x).with_z(z));
        (first..)
            .zip(&levels)
            .for_each(|(index, y)| visit(point, *y, index));
    }
}

/// For each column, the height of the ground if it is built on or wet.
fn covered(lattice: Lattice, ground: &Ground) -> Vec<Option<f32>> {
    let (terrain, heights) = (ground.terrain, ground.heights(lattice));
    let mut are_clear = vec![true; heights.len()];
    let top = lattice.space().max.y as f32 + ROOF + band(lattice.step);
    if terrain.has_earthworks() && heights.iter().any(|height| *height < top) {
        let feet = Vec::from_iter(
            lattice
                .points()
                .map(Into::into)
                .zip(heights.iter().copied()),
        );
        are_clear = terrain
            .are_clear(&feet, CLEARANCE, false, ground.cancel)
            .unwrap_or(are_clear);
    }
    let shore = terrain
        .settings()
        .water
        .level()
        .map_or(f32::MIN, |sea| sea + 0.5);
    let pairs = heights.into_iter().zip(are_clear);
    pairs
        .map(|(height, is_clear)| (!is_clear || height < shore).then_some(height))
        .collect()
}

impl Feature for Carving {
    fn bounds(&self) -> Space {
        self.bounds
    }

    fn span(&self, area: Area, _: &Ground) -> Option<[f64; 2]> {
        hull(
            self.boxes()
                .filter(|it| it.area().overlaps(area))
                .map(Space::heights),
        )
    }

    fn reaches(&self, space: Space, _: &Ground) -> bool {
        self.bounds.overlaps(space) && self.boxes().any(|it| it.overlaps(space))
    }

    fn carves(&self) -> bool {
        true
    }

    fn identify(&self, space: Space, hasher: &mut DefaultHasher) {
        self.boxes()
            .filter(|it| it.grown(MARGIN).overlaps(space))
            .count()
            .hash(hasher);
    }

    fn apply(&self, samples: &mut Samples, ground: &Ground) {
        let whole = samples.lattice;
        let near = self
            .boxes()
            .map(|it| it.grown(MARGIN))
            .filter(|it| it.overlaps(whole.space()));
        let Some(part) = near
            .reduce(Space::union)
            .and_then(|near| whole.within(near))
        else {
            return;
        };
        let mut noise = part.noise(&self.rock.walls);
        noise
            .iter_mut()
            .for_each(|it| *it = (1.9 * *it).clamp(-MAX_NOISE, MAX_NOISE));
        let (covered, levels) = (covered(part, ground), part.levels(0.0));
        if self
            .portals
            .iter()
            .any(|it| it.bounds().grown(MARGIN).overlaps(part.space()))
        {
            let mut rock = self.portal_rock(part, &noise);
            let columns = rock.chunks_mut(levels.len()).zip(&covered);
            columns
                .filter(|it| it.1.is_some())
                .for_each(|it| it.0.fill(-band(part.step)));
            samples.add(part, &rock, self.rock.tag);
        }
        let mut air = self.air(part, &noise);
        for (column, height) in air.chunks_mut(levels.len()).zip(covered) {
            let Some(height) = height else { continue };
            for (value, y) in column.iter_mut().zip(&levels) {
                *value = value.min(height - ROOF - y);
            }
        }
        samples.carve(part, &air, Tag::CAVE);
    }
}
