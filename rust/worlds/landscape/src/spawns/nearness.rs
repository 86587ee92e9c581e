//! How far places are from roads, water and towns.

use glam::{DVec2, Vec3Swizzles};
use worldloom_core::{Area, Cancel, Cancelled};
use worldloom_earthworks::Shape;
use worldloom_terrain::sites::Sites;

use crate::Landscape;

/// The sea is looked for at about this many points between a place and the end of its reach.
const SEA_SAMPLES: f64 = 6.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Feature {
    Road,
    River,
    Sea,
    Town,
    /// Any road, river, pad or lake.
    AnyWorks,
}

/// A straight piece of something, and half its width.
type Stroke = ([DVec2; 2], f64);

impl Landscape {
    /// For each of `points`, which lie near each other. Beyond `reach` it may be too great.
    pub(super) fn distances(
        &self,
        feature: Feature,
        points: &[DVec2],
        reach: f64,
        cancel: &Cancel,
    ) -> Result<Vec<f64>, Cancelled> {
        let area = Area::around(points.iter().copied()).grown(reach);
        let strokes = match feature {
            Feature::Sea => self.wet_points(area, reach, cancel)?,
            Feature::Town => self.plot_edges(area, cancel)?,
            Feature::River => strokes(&self.water_works_in(area, cancel)?, feature, area),
            _ => strokes(&self.works_in(area, cancel)?, feature, area),
        };
        let distance = |point: &DVec2| {
            let to_edge = |([from, to], half_width): &Stroke| {
                let way = to - from;
                let along = (point - from).dot(way) / way.length_squared().max(1e-12);
                (from + way * along.clamp(0.0, 1.0)).distance(*point) - half_width
            };
            strokes
                .iter()
                .map(to_edge)
                .fold(f64::MAX, f64::min)
                .max(0.0)
        };
        Ok(points.iter().map(distance).collect())
    }

    /// At the whole metre nearest to each of `points`.
    pub(super) fn whole_heights(
        &self,
        points: impl Iterator<Item = DVec2>,
        cancel: &Cancel,
    ) -> Result<Vec<f32>, Cancelled> {
        let (xs, zs): (Vec<_>, _) = points.map(|it| (it.x.round(), it.y.round())).unzip();
        match xs.is_empty() {
            true => Ok(Vec::new()),
            false => self.fill(&Sites::points(xs, zs), cancel),
        }
    }

    /// They lie on one lattice for each `reach`, whatever the area.
    fn wet_points(
        &self,
        area: Area,
        reach: f64,
        cancel: &Cancel,
    ) -> Result<Vec<Stroke>, Cancelled> {
        let Some(sea) = self.settings().water.level() else {
            return Ok(Vec::new());
        };
        let step = (reach / SEA_SAMPLES).ceil().max(2.0);
        let [first, last] = [(area.min / step).floor(), (area.max / step).ceil()];
        let counts = (last - first).to_array().map(|it| it as usize + 1);
        let grid = Sites::regular((first * step).as_i64vec2().into(), counts, step as i64, 1);
        let heights = self.fill(&grid, cancel)?;
        let wet = (0..heights.len()).filter(|index| heights[*index] < sea);
        let point =
            |index: usize| DVec2::new((index % counts[0]) as f64, (index / counts[0]) as f64);
        Ok(wet
            .map(|it| ([(first + point(it)) * step; 2], 0.0))
            .collect())
    }

    fn plot_edges(&self, area: Area, cancel: &Cancel) -> Result<Vec<Stroke>, Cancelled> {
        let towns = self.towns_in(area, cancel)?;
        let plots = towns.iter().flat_map(|town| &town.plan.buildings);
        let edges = plots.flat_map(|it| Vec::from_iter(edges(&it.plot.corners())));
        Ok(edges.filter(|it| reaches(it, area)).collect())
    }
}

fn strokes(
    works: &[std::sync::Arc<worldloom_earthworks::Works>],
    of: Feature,
    area: Area,
) -> Vec<Stroke> {
    let (mut strokes, is_any) = (Vec::new(), of == Feature::AnyWorks);
    for shape in works.iter().flat_map(|works| works.shapes()) {
        let mut add = |new: &mut dyn Iterator<Item = Stroke>| {
            strokes.extend(new.filter(|it| reaches(it, area)));
        };
        match shape {
            Shape::Road(road) if is_any || of == Feature::Road => {
                let half_width = f64::from(road.width) / 2.0;
                let pairs = road.line.windows(2);
                add(&mut pairs.map(|it| ([it[0].xz(), it[1].xz()], half_width)));
            }
            Shape::River(river) if is_any || of == Feature::River => {
                let pairs = river.points.windows(2);
                add(&mut pairs.map(|it| {
                    (
                        [it[0].position, it[1].position],
                        f64::from(it[0].width) / 2.0,
                    )
                }));
            }
            Shape::Pad(pad) if is_any => add(&mut edges(&pad.outline)),
            Shape::Lake(lake) if is_any => add(&mut edges(&lake.outline)),
            _ => {}
        }
    }
    strokes
}

fn edges(outline: &[DVec2]) -> impl Iterator<Item = Stroke> {
    let next = outline.iter().cycle().skip(1);
    outline.iter().zip(next).map(|(a, b)| ([*a, *b], 0.0))
}

fn reaches((ends, half_width): &Stroke, area: Area) -> bool {
    Area::around(*ends).grown(*half_width).overlaps(area)
}

/// The indices of `points`, in groups that each lie in one square with this `side`.
pub fn in_huddles(points: &[DVec2], side: f64) -> Vec<Vec<usize>> {
    let square = |index: &usize| (points[*index] / side).floor().as_i64vec2().to_array();
    let mut indices = Vec::from_iter(0..points.len());
    indices.sort_by_cached_key(square);
    let groups = indices.chunk_by(|a, b| square(a) == square(b));
    groups.map(Vec::from).collect()
}
