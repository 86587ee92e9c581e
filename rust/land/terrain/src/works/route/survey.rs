//! What a road would cost on the land between two places.
//!
//! A path carries the road's own height, which follows the ground as closely as the grade allows.
//! The gap between the two is what it pays for, so it winds up a slope that it cannot climb.

use std::sync::Arc;

use glam::{DVec2, DVec3, Vec3Swizzles};
use rustc_hash::FxHashMap;
use worldloom_core::{Area, Cancel, Cancelled};
use worldloom_earthworks::search::{Country, HEADINGS, Move, Search, State};
use worldloom_earthworks::{Ground, Shape, Works};

use crate::settings::RoadSettings;

const MAX_STEPS: f64 = 170.0;
/// A hairpin is about three of these wide.
const LEAST_STEP: f64 = 7.0;
/// Rounding the corners shortens a road, which steepens it.
const GRADE_SHARE: f32 = 0.88;
/// These add to the toll of 1 that each metre has.
const WATER_TOLL: f32 = 9.0;
const BUILDING_TOLL: f32 = 60.0;
const ROADSIDE_TOLL: f32 = 1.5;
const SLOPE_TOLL: f32 = 0.8;
/// For each square metre of the depth of a cutting or the height of a bank.
const EARTH_TOLL: f32 = 0.07;
/// For each metre by which the road ends too high or too low.
const MISS_COST: f32 = 150.0;
/// Above 1, the search settles for a slightly dearer road, and is much quicker.
const HASTE: f32 = 1.6;
const MAX_AIMS: usize = 24;

/// A place where the road may start or end.
#[derive(Clone, Copy)]
pub struct Terminal {
    pub point: DVec3,
    pub cost: f32,
}

pub struct Survey {
    origin: DVec2,
    step: f64,
    size: [usize; 2],
    /// Of the ground, or of the water over it.
    tops: Vec<f32>,
    tolls: Vec<f32>,
    grade: f32,
    /// The starts and the goals, by their nodes.
    terminals: [FxHashMap<usize, Terminal>; 2],
    /// From each node to the nearest goal.
    distances: Vec<f32>,
    goal_levels: [f32; 2],
}

impl Survey {
    pub fn new(
        area: Area,
        road: &RoadSettings,
        works: &[Arc<Works>],
        ends: [&[Terminal]; 2],
        ground: &dyn Ground,
        cancel: &Cancel,
    ) -> Result<Self, Cancelled> {
        let step = ((area.max - area.min).max_element() / MAX_STEPS)
            .max(LEAST_STEP)
            .ceil();
        let [first, last] = [(area.min / step).ceil(), (area.max / step).floor()];
        let (origin, size) = (
            first * step,
            (last - first).to_array().map(|it| it as usize + 1),
        );
        let mut survey = Self {
            origin,
            step,
            size,
            tops: ground.grid(
                origin.as_i64vec2().into(),
                size,
                step as i64,
                step as i64,
                cancel,
            )?,
            tolls: vec![1.0; size[0] * size[1]],
            grade: (GRADE_SHARE * libm::tanf(road.max_grade.to_radians())).max(1e-3),
            terminals: Default::default(),
            distances: Vec::new(),
            goal_levels: crate::math::range_of(&Vec::from_iter(
                ends[1].iter().map(|it| it.point.y as f32),
            )),
        };
        let points = Vec::from_iter((0..survey.tops.len()).map(|node| survey.position(node)));
        for (node, level) in ground
            .water_levels(&points, cancel)?
            .into_iter()
            .enumerate()
        {
            if let Some(level) = level.filter(|it| *it > survey.tops[node]) {
                (survey.tops[node], survey.tolls[node]) = (level + 1.0, 1.0 + WATER_TOLL);
            }
        }
        survey.charge_for_slopes();
        survey.charge_for_works(works, f64::from(road.width) / 2.0, ends);
        survey.terminals = ends.map(|all| survey.by_node(all));
        let aims = Vec::from_iter(
            ends[1]
                .iter()
                .step_by(ends[1].len().div_ceil(MAX_AIMS))
                .map(|it| it.point.xz()),
        );
        let distance = |point: &DVec2| {
            aims.iter()
                .map(|it| it.distance_squared(*point))
                .fold(f64::MAX, f64::min)
                .sqrt() as f32
        };
        survey.distances = points.iter().map(distance).collect();
        Ok(survey)
    }

    /// The corners of the cheapest road.
    pub fn best_way(&self, cancel: &Cancel) -> Result<Option<Vec<DVec2>>, Cancelled> {
        let starts = self.terminals[0].iter().flat_map(|(&node, start)| {
            (0..HEADINGS)
                .map(move |heading| (State::new(node, heading), start.cost, start.point.y as f32))
        });
        let search = Search::run(self, starts, cancel)?;
        Ok(search.finish.map(|finish| {
            let mut nodes = Vec::from_iter(search.trace(finish).map(State::node));
            nodes.reverse();
            let [start, goal] = [(0, nodes[0]), (1, finish.node())]
                .map(|(end, node)| self.terminals[end][&node].point.xz());
            let between = nodes.get(1..nodes.len() - 1).unwrap_or_default().iter();
            [start]
                .into_iter()
                .chain(between.map(|node| self.position(*node)))
                .chain([goal])
                .collect()
        }))
    }

    fn position(&self, node: usize) -> DVec2 {
        self.origin
            + DVec2::new((node % self.size[0]) as f64, (node / self.size[0]) as f64) * self.step
    }

    /// The column and the row of the nearest node.
    fn place(&self, point: DVec2) -> [usize; 2] {
        let place = ((point - self.origin) / self.step).round();
        [0, 1].map(|axis| (place[axis] as usize).min(self.size[axis] - 1))
    }

    /// Each node takes the terminal that is nearest to it.
    fn by_node(&self, terminals: &[Terminal]) -> FxHashMap<usize, Terminal> {
        let mut found = FxHashMap::<usize, Terminal>::default();
        for terminal in terminals {
            let [column, row] = self.place(terminal.point.xz());
            let node = row * self.size[0] + column;
            let gap = |it: &Terminal| it.point.xz().distance_squared(self.position(node));
            if found
                .get(&node)
                .is_none_or(|known| gap(terminal) < gap(known))
            {
                found.insert(node, *terminal);
            }
        }
        found
    }

    fn charge_for_slopes(&mut self) {
        let width = self.size[0];
        for node in width..self.tops.len() - width {
            let [dx, dz] =
                [1, width].map(|stride| self.tops[node + stride] - self.tops[node - stride]);
            let slope = (dx * dx + dz * dz).sqrt() / (2.0 * self.step as f32);
            self.tolls[node] += SLOPE_TOLL * slope.min(2.0).powi(2);
        }
    }

    /// Keeps it off pads but the one that it leads to, and has it cross roads rather than follow them.
    fn charge_for_works(&mut self, works: &[Arc<Works>], half_width: f64, ends: [&[Terminal]; 2]) {
        let mut extras = vec![0.0f32; self.tolls.len()];
        let mut charge = |centre: DVec2, radius: f64, toll: f32| {
            let [first, last] = [centre - radius, centre + radius].map(|it| self.place(it));
            for node in (first[1]..=last[1])
                .flat_map(|row| (first[0]..=last[0]).map(move |column| (row, column)))
            {
                let node = node.0 * self.size[0] + node.1;
                if self.position(node).distance(centre) < radius {
                    extras[node] = extras[node].max(toll);
                }
            }
        };
        let clearance = half_width + self.step / 2.0;
        for shape in works.iter().flat_map(|it| it.shapes()) {
            match shape {
                Shape::Pad(pad) => {
                    let bounds = Area::around(pad.outline.iter().copied());
                    let centre = bounds.min.midpoint(bounds.max);
                    let radius = pad
                        .outline
                        .iter()
                        .map(|it| it.distance(centre))
                        .fold(0.0, f64::max);
                    let ends_here = |end: &&[Terminal]| matches!(end, [only] if only.point.xz().distance(centre) < 0.6 * radius);
                    if !ends.iter().any(ends_here) {
                        charge(centre, radius + clearance, BUILDING_TOLL);
                    }
                }
                Shape::Road(road) => (road.line.iter().step_by(2))
                    .for_each(|it| charge(it.xz(), clearance + 4.0, ROADSIDE_TOLL)),
                Shape::River(_) | Shape::Lake(_) => {}
            }
        }
        self.tolls
            .iter_mut()
            .zip(extras)
            .for_each(|(toll, extra)| *toll += extra);
    }
}

impl Country for Survey {
    fn size(&self) -> [usize; 2] {
        self.size
    }

    #[inline]
    fn advance(&self, Move { nodes, length }: Move, level: f32) -> (f32, f32) {
        let (run, tops) = (length * self.step as f32, nodes.map(|node| self.tops[node]));
        let next = tops[1]
            .max(level - self.grade * run)
            .min(level + self.grade * run);
        let gaps = [next - tops[1], (level + next - tops[2] - tops[3]) / 2.0];
        let toll = nodes.iter().map(|&node| self.tolls[node]).sum::<f32>() / 4.0;
        (
            run * (toll + EARTH_TOLL * (gaps[0] * gaps[0] + gaps[1] * gaps[1]) / 2.0),
            next,
        )
    }

    fn finishing_cost(&self, node: usize, level: f32) -> Option<f32> {
        let goal = self.terminals[1].get(&node)?;
        Some(goal.cost + MISS_COST * (level - goal.point.y as f32).abs())
    }

    #[inline]
    fn estimate(&self, node: usize, level: f32) -> f32 {
        let climb = (self.goal_levels[0] - level).max(level - self.goal_levels[1]);
        HASTE * self.distances[node].max(climb / self.grade)
    }
}
