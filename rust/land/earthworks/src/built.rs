//! How roads and pads shape the ground.

use std::sync::Arc;

use glam::{DVec2, DVec3, Vec3Swizzles};

use crate::geometry::{Outline, Segment, lerp};
use crate::shapes::FRINGE;
use crate::slopes::{Slopes, run};
use crate::{Cellar, Pad, Paving, Places, Road, Works};
use worldloom_core::Area;

const VERGE: f64 = Pad::VERGE as f64;
/// The bed goes on this far under the end of a bridge, and then falls away within `ABUTMENT`.
pub const OVERLAP: f64 = 1.0;
const ABUTMENT: f64 = 2.5;

#[derive(Debug)]
pub enum Piece {
    Stretch(Stretch),
    Plot(Plot),
}

/// A straight part of a road.
#[derive(Debug)]
pub struct Stretch {
    /// The same for all of one road.
    pub road: u64,
    pub segment: Segment,
    heights: [f64; 2],
    /// Whether the road starts and ends here.
    pub is_end: [bool; 2],
    pub half_width: f64,
    shoulder: f64,
    pub paving: Paving,
    pub is_bridge: bool,
    /// The ends of the bridges before and after it, if they are near, each with the way onto it.
    abutments: [Option<[DVec2; 2]>; 2],
}

#[derive(Debug)]
pub struct Plot {
    pub outline: Outline,
    level: f64,
    blend: f64,
    pub paving: Paving,
    pub cellar: Option<(Outline, f64)>,
}

/// The nearest point of each of the `N` nearest roads, nearest first. The first number of each is
/// the distance outside its edge.
pub struct NearestRoads<const N: usize, const M: usize>([(u64, [f64; M]); N]);

#[derive(Default)]
struct Shaping {
    slopes: Slopes,
    /// With the height of each.
    roads: NearestRoads<3, 2>,
    /// The distance outside the nearest pad, and its level.
    pad: Option<[f64; 2]>,
    pit: Option<f64>,
}

impl Piece {
    pub fn of_road(road: &Road) -> Vec<(Area, Self)> {
        let (line, half_width) = (&road.line, f64::from(road.width) / 2.0);
        let margin = half_width + VERGE + run(road.shoulder).max(FRINGE.into());
        let bits = line.iter().flat_map(DVec3::to_array).map(f64::to_bits);
        let id = bits.fold(1u64, |id, bits| {
            (id.rotate_left(23) ^ bits).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        });
        let stretch = |i: usize| {
            Some(Stretch {
                road: id,
                segment: Segment::new(line[i - 1].xz(), line[i].xz())?,
                heights: [line[i - 1].y, line[i].y],
                is_end: [i == 1, i == line.len() - 1],
                half_width,
                shoulder: run(road.shoulder),
                paving: road.paving.clone(),
                is_bridge: road.bridges.iter().any(|span| span.contains(&(i - 1))),
                abutments: [None; 2],
            })
        };
        let mut stretches: Vec<_> = (1..line.len()).filter_map(stretch).collect();
        find_abutments(stretches.iter_mut(), 0, margin);
        find_abutments(stretches.iter_mut().rev(), 1, margin);
        let boxed = |stretch: Stretch| {
            let bounds = stretch.segment.bounds().grown(margin);
            (bounds, Self::Stretch(stretch))
        };
        stretches.into_iter().map(boxed).collect()
    }

    pub fn of_pad(pad: &Pad) -> Option<(Area, Self)> {
        let reach = f64::from(Cellar::APRON) + run(pad.blend).max((FRINGE - Pad::VERGE).into());
        let pit = |cellar: &Cellar| {
            Some((
                Outline::new(&cellar.outline, &cellar.courtyards, reach)?,
                cellar.floor.into(),
            ))
        };
        let plot = Plot {
            outline: Outline::new(&pad.outline, &[], reach)?,
            level: pad.level.into(),
            blend: run(pad.blend),
            paving: pad.paving.clone(),
            cellar: pad.cellar.as_ref().and_then(pit),
        };
        let pit = plot.cellar.iter().map(|(outline, _)| outline.bounds);
        Some((pit.fold(plot.outline.bounds, Area::union), Self::Plot(plot)))
    }
}

/// Walks along a road, forwards for `side` 0, and tells each stretch of the bridge just behind it.
fn find_abutments<'a>(stretches: impl Iterator<Item = &'a mut Stretch>, side: usize, reach: f64) {
    let (mut last, mut walked) = (None, 0.0);
    for stretch in stretches {
        let Segment {
            start,
            direction,
            length,
        } = stretch.segment;
        let ends = [start + direction * length, start];
        if stretch.is_bridge {
            (last, walked) = (Some([ends[side], [-direction, direction][side]]), 0.0);
            continue;
        }
        let is_ashore = |[point, onto]: &[DVec2; 2]| (ends[side] - *point).dot(*onto) < 0.0;
        stretch.abutments[side] = last.filter(|last| walked < reach && is_ashore(last));
        walked += length;
    }
}

impl Stretch {
    /// How far `point` is past the end of the ground that a bridge rests on.
    pub fn overhang(&self, point: DVec2) -> f64 {
        let past = |[end, onto]: &[DVec2; 2]| (point - *end).dot(*onto) - OVERLAP;
        let abutments = self.abutments.iter().flatten();
        abutments.map(past).fold(f64::MIN, f64::max)
    }

    #[inline]
    fn shape(&self, shaping: &mut Shaping, point: DVec2, ground: f64) {
        let (along, distance) = self.segment.locate(point);
        let edge = distance - self.half_width;
        let out = (edge - VERGE) / self.shoulder;
        if out >= 1.0 {
            return;
        }
        // The grade runs on past a road's ends, so that a road cut in two has no kink.
        let [before, after] = (self.is_end)
            .map(|is_end| f64::from(is_end) * (self.half_width + VERGE) / self.segment.length);
        let [start, end] = self.heights;
        let height = lerp(start, end, along.clamp(-before, 1.0 + after));
        if self.is_bridge && ground <= height {
            return;
        }
        let out = out.max(self.overhang(point) / ABUTMENT);
        if out < 0.0 {
            shaping.roads.offer(self.road, [edge, height]);
        } else {
            shaping.slopes.add(out, height - ground);
        }
    }
}

impl Plot {
    fn shape(&self, shaping: &mut Shaping, point: DVec2, ground: f64) {
        let mut edge = self.outline.distance(point);
        if let Some((outline, floor)) = &self.cellar {
            let out = outline.distance(point) - VERGE;
            if out < 0.0 {
                shaping.pit = Some(shaping.pit.map_or(*floor, |other| other.min(*floor)));
            }
            edge = edge.min(out);
        }
        if edge >= VERGE {
            let out = (edge - VERGE) / self.blend;
            shaping.slopes.add(out, self.level - ground);
        } else if shaping.pad.is_none_or(|other| [edge, self.level] < other) {
            shaping.pad = Some([edge, self.level]);
        }
    }
}

impl<const N: usize, const M: usize> Default for NearestRoads<N, M> {
    fn default() -> Self {
        Self([(0, [f64::MAX; M]); N])
    }
}

impl<const N: usize, const M: usize> NearestRoads<N, M> {
    pub fn offer(&mut self, road: u64, values: [f64; M]) {
        let own = self.0.iter().position(|(other, _)| *other == road);
        let mut slot = own.unwrap_or(N - 1);
        let is_before = |other: &(u64, [f64; M])| (values, road) < (other.1, other.0);
        if !is_before(&self.0[slot]) {
            return;
        }
        while slot > 0 && is_before(&self.0[slot - 1]) {
            self.0[slot] = self.0[slot - 1];
            slot -= 1;
        }
        self.0[slot] = (road, values);
    }

    pub fn iter(&self) -> impl Iterator<Item = [f64; M]> {
        let all = self.0.iter().map(|(_, values)| *values);
        all.take_while(|values| values[0] < f64::MAX)
    }
}

impl Shaping {
    fn height(&self, ground: f64) -> f64 {
        match (self.pit, self.pad, self.roads.iter().next()) {
            (Some(floor), ..) => floor,
            (_, Some([edge, level]), road) if road.is_none_or(|road| edge <= road[0].max(0.0)) => {
                level
            }
            // Where beds overlap, each counts for more the nearer its middle is.
            (.., Some([_, nearest])) => {
                let (mut sum, mut total) = (0.0, 1e-12);
                for [edge, height] in self.roads.iter() {
                    let weight = (VERGE - edge) * (VERGE - edge);
                    sum += (height - nearest) * weight;
                    total += weight;
                }
                nearest + sum / total
            }
            _ => self.slopes.apply(ground),
        }
    }
}

pub fn shape(works: &[Arc<Works>], places: Places, heights: &mut [f32]) {
    let indices = works.iter().map(|works| &works.built);
    let gathered = places.gather(indices, 0.0, |sum, place, point, piece| match piece {
        Piece::Stretch(stretch) => stretch.shape(sum, point, heights[place].into()),
        Piece::Plot(plot) => plot.shape(sum, point, heights[place].into()),
    });
    for (place, shaping) in gathered {
        heights[place] = shaping.height(heights[place].into()) as f32;
    }
}
