//! What roads and pads lay on the ground.

use std::sync::Arc;

use glam::DVec2;

use crate::built::{NearestRoads, Piece, Stretch};
use crate::{Cellar, Paving, Places, Works, least_half_width};

/// Asphalt has a strip of dirt this wide around it.
const DIRT_EDGING: f32 = 0.5;

/// How far a place is outside each thing, in metres: negative inside, and huge if it is far.
#[derive(Clone, Debug, PartialEq)]
pub struct Cover {
    /// Any road, bridge or pad.
    pub built: f32,
    /// Dirt, asphalt and cobbles. Each lies over those before it.
    pub pavings: [f32; 3],
    /// The nearest [`Paving::Surface`], with its name.
    pub surface: Option<(f32, Arc<str>)>,
    pub lane: Option<Lane>,
}

/// Where a place is on the nearest road.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lane {
    /// The distance from the middle, with a sign for the side.
    pub across: f32,
    /// The distance to another road or an end of this one, where markings stop.
    pub clear_for: f32,
    /// Whether it runs more along x than along z.
    pub runs_along_x: bool,
    pub width: f32,
}

#[derive(Default)]
struct Sum {
    cover: Cover,
    /// With the numbers of a [`Lane`].
    roads: NearestRoads<2, 5>,
}

impl Default for Cover {
    fn default() -> Self {
        Self {
            built: f32::MAX,
            pavings: [f32::MAX; 3],
            surface: None,
            lane: None,
        }
    }
}

impl Cover {
    fn pave(&mut self, paving: &Paving, edge: f64) {
        let edge = edge as f32;
        let kind = match paving {
            Paving::None => return,
            Paving::Surface(name) => {
                let others = self.surface.as_ref();
                if others.is_none_or(|(other, other_name)| (edge, name) < (*other, other_name)) {
                    self.surface = Some((edge, name.clone()));
                }
                return;
            }
            Paving::Dirt => 0,
            Paving::Asphalt => {
                self.pavings[0] = self.pavings[0].min(edge - DIRT_EDGING);
                1
            }
            Paving::Cobbles => 2,
        };
        self.pavings[kind] = self.pavings[kind].min(edge);
    }
}

impl Sum {
    #[inline]
    fn add_stretch(&mut self, stretch: &Stretch, point: DVec2, least_half_width: f64) {
        let segment = &stretch.segment;
        let (along, distance) = segment.locate(point);
        let edge = distance - stretch.half_width.max(least_half_width);
        self.cover.built = self.cover.built.min(edge as f32);
        if stretch.is_bridge {
            return;
        }
        let paved = edge.max(stretch.overhang(point));
        self.cover.pave(&stretch.paving, paved);
        let is_past = (stretch.is_end[0] && along < 0.0) || (stretch.is_end[1] && along > 1.0);
        let side = segment.direction.perp_dot(point - segment.start);
        let lane = [
            edge,
            if is_past {
                side
            } else {
                distance.copysign(side)
            },
            if is_past { 0.0 } else { f32::MAX.into() },
            f64::from(segment.direction.x.abs() > segment.direction.y.abs()),
            2.0 * stretch.half_width,
        ];
        self.roads.offer(stretch.road, lane);
    }

    fn finish(self) -> Cover {
        let mut roads = self.roads.iter();
        let lane = roads.next().map(|[_, across, clear, axis, width]| Lane {
            across: across as f32,
            clear_for: roads.next().map_or(clear, |other| clear.min(other[0])) as f32,
            runs_along_x: axis > 0.0,
            width: width as f32,
        });
        Cover { lane, ..self.cover }
    }
}

/// The cover at those of `places` that are near a road or a pad. With a `spacing` above 1, roads
/// are widened so that they stay whole on a grid so coarse.
pub fn covers(works: &[Arc<Works>], places: Places, spacing: f64) -> Vec<(usize, Cover)> {
    covers_of(works, places, spacing, |_| true)
}

/// As [`covers`], without the pads that lay nothing on the ground, as most in a town do.
pub fn paved_covers(works: &[Arc<Works>], places: Places, spacing: f64) -> Vec<(usize, Cover)> {
    covers_of(works, places, spacing, |piece| match piece {
        Piece::Stretch(_) => true,
        Piece::Plot(plot) => plot.paving != Paving::None || plot.cellar.is_some(),
    })
}

fn covers_of(
    works: &[Arc<Works>],
    places: Places,
    spacing: f64,
    is_wanted: impl Fn(&Piece) -> bool,
) -> Vec<(usize, Cover)> {
    let indices = works.iter().map(|works| &works.built);
    let least = least_half_width(spacing);
    let add = |sum: &mut Sum, _, point, piece: &Piece| match piece {
        Piece::Stretch(stretch) => sum.add_stretch(stretch, point, least),
        Piece::Plot(plot) => {
            if let Some(edge) = plot.outline.distance_if_near(point) {
                sum.cover.built = sum.cover.built.min(edge as f32);
                sum.cover.pave(&plot.paving, edge);
            }
            let pit = plot.cellar.as_ref();
            if let Some(out) = pit.and_then(|(outline, _)| outline.distance_if_near(point)) {
                let edge = out - f64::from(Cellar::APRON);
                sum.cover.built = sum.cover.built.min(edge as f32);
                sum.cover.pave(&Paving::Cobbles, edge);
            }
        }
    };
    let gathered = places
        .gather_some(indices, 3.0 * least, is_wanted, add)
        .into_iter();
    gathered.map(|(place, sum)| (place, sum.finish())).collect()
}
