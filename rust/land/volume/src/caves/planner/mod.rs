//! Lays out one network by walking passages through the rock, a stride at a time.
//!
//! Three rules keep it walkable. No floor is steeper than [`MAX_GRADE`]. A passage is level near a
//! cavern. And two hollows come near each other only where their floors are at one height.

mod caverns;

use glam::{DVec2, DVec3, Vec3Swizzles};
use worldloom_core::{Area, Cancel, Cancelled};
use worldloom_noise::Seed;
use worldloom_terrain::math::lerp;
use worldloom_terrain::sites::Sites;
use worldloom_terrain::{HeightField, Terrain};

use super::Entrance;
use super::layout::{Hollow, LIFT, Network, Portal};
use crate::settings::Caves;
use crate::shapes::heading;

const STRIDE: f64 = 5.0;
const MAX_STRIDES: usize = 48;
const MAX_GRADE: f64 = 0.28;
/// The most that a passage turns in a stride to get round something, in radians.
const SWERVE: f64 = 0.4;
/// The rock that is left above a hollow, and between two.
const COVER: f64 = 4.0;
const GAP: f64 = 5.0;
/// A passage must be under cover this many strides from its mouth.
const MAX_OPEN_STRIDES: usize = 10;
/// Daylight has faded this many strides after that.
const LIT_STRIDES: usize = 5;
/// The distance between the heights that the plan is made from.
const SURVEY: i64 = 8;
const MOUTH_CANDIDATES: usize = 48;
/// The rise in a metre that suits a mouth best, and the most that can be walked up to one.
const MOUTH_RISES: [f64; 2] = [0.5, 0.68];

struct Planner<'a> {
    settings: &'a Caves,
    square: Area,
    survey: HeightField,
    corner: DVec2,
    /// No cave lies under lower ground.
    shore: f64,
    seed: Seed,
    caverns: Vec<Cavern>,
    network: Network,
}

#[derive(Clone, Copy)]
struct Cavern {
    floor: DVec3,
    radius: f32,
}

/// A passage that is being walked.
struct Walk {
    place: DVec3,
    heading: DVec2,
    grade: f64,
    bend: f64,
    radius: f32,
    /// How many strides it took to get under cover. `None` while it has yet to.
    open_strides: Option<usize>,
    is_from_mouth: bool,
    hollows: Vec<Hollow>,
}

pub fn plan(
    settings: &Caves,
    square: Area,
    seed: Seed,
    land: &Terrain,
    cancel: &Cancel,
) -> Result<Network, Cancelled> {
    if seed.unit() >= settings.chance {
        return Ok(Network::default());
    }
    let corner = square.min.floor();
    let count = (settings.spacing as i64 / SURVEY + 3) as usize;
    let sites = Sites::regular(corner.as_i64vec2().into(), [count; 2], SURVEY, 1);
    let axis = Vec::from_iter((0..count).map(|it| (it as i64 * SURVEY) as f32));
    let mut planner = Planner {
        settings,
        square,
        survey: HeightField {
            xs: axis.clone(),
            zs: axis,
            heights: land.fill(&sites, cancel)?,
        },
        corner,
        shore: land
            .settings()
            .water
            .level()
            .map_or(f64::MIN, |sea| f64::from(sea) + 4.0),
        seed,
        caverns: Vec::new(),
        network: Network::default(),
    };
    let mut mouths = planner.mouths().into_iter();
    for mouth in mouths.by_ref().take(8) {
        if planner.enter(mouth, land, cancel)? {
            break;
        }
    }
    if !planner.caverns.is_empty() {
        planner.branch();
        planner.close_loops();
        for mouth in mouths.take(16) {
            if planner.network.entrances.len() < settings.entrances as usize {
                planner.enter(mouth, land, cancel)?;
            }
        }
        planner.grow_formations();
    }
    Ok(planner.network)
}

impl Cavern {
    /// Passages are level within this distance of its middle.
    fn surroundings(self, settings: &Caves) -> f64 {
        f64::from(1.05 * self.radius + 1.25 * settings.passage_radius) + GAP
    }
}

impl Planner<'_> {
    /// From 0 to 1.
    fn draw(&mut self) -> f32 {
        self.seed = self.seed.with(0);
        self.seed.unit()
    }

    fn ground(&self, point: DVec2) -> f64 {
        let at = (point.max(self.square.min).min(self.square.max) - self.corner).as_vec2();
        self.survey.height_at(at.x, at.y).into()
    }

    fn lowest_ground(&self, point: DVec2, radius: f64) -> f64 {
        let around = [DVec2::ZERO, DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y];
        around
            .map(|way| self.ground(point + way * radius))
            .into_iter()
            .fold(f64::MAX, f64::min)
    }

    /// Places, each with the way into the hill, the best first.
    fn mouths(&mut self) -> Vec<(DVec2, DVec2)> {
        let mut found = Vec::new();
        for _ in 0..MOUTH_CANDIDATES {
            let share = DVec2::new(self.draw().into(), self.draw().into()) * 0.8 + 0.1;
            let point = (self.square.min + share * (self.square.max - self.square.min)).round();
            let rise = |way: DVec2| {
                (self.ground(point + way * 6.0) - self.ground(point - way * 6.0)) / 12.0
            };
            let uphill = DVec2::new(rise(DVec2::X), rise(DVec2::Y));
            let way = uphill
                .try_normalize()
                .unwrap_or_else(|| heading(self.draw()));
            let hill = (self.ground(point + way * 30.0) - self.ground(point)) / 30.0;
            if uphill.length() < MOUTH_RISES[1] && self.lowest_ground(point, 12.0) > self.shore {
                found.push((
                    (uphill.length() - MOUTH_RISES[0]).abs() - hill.min(0.6),
                    point,
                    way,
                ));
            }
        }
        found.sort_by(|a, b| a.0.total_cmp(&b.0));
        found
            .into_iter()
            .map(|(_, point, way)| (point, way))
            .collect()
    }

    /// Walks from a mouth to the nearest cavern, or to a new one if there is none.
    fn enter(
        &mut self,
        (point, way): (DVec2, DVec2),
        land: &Terrain,
        cancel: &Cancel,
    ) -> Result<bool, Cancelled> {
        if self
            .network
            .entrances
            .iter()
            .any(|it| it.position().xz().distance(point) < 60.0)
        {
            return Ok(false);
        }
        let heights =
            land.heights_at(&[0.0, -1.0, -2.0, -3.0].map(|along| (point + way * along).into()));
        let mouth = DVec3::new(point.x, heights[0].into(), point.y);
        let mut walk = self.start(mouth, way, true);
        let distance = |cavern: &Cavern| cavern.floor.distance(mouth);
        let nearest = self
            .caverns
            .iter()
            .copied()
            .min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let cavern = match nearest {
            _ if heights
                .windows(2)
                .any(|it| f64::from(it[0] - it[1]).abs() > MOUTH_RISES[1]) =>
            {
                None
            }
            Some(cavern) => self.walk_to(&mut walk, cavern).then_some(cavern),
            None => self.walk_to_a_new_cavern(&mut walk),
        };
        let Some(cavern) = cavern else {
            return Ok(false);
        };
        let open = &walk.hollows[..walk.open_strides.unwrap_or(0)];
        let beside =
            |hollow: &Hollow| [-6.0, 0.0, 6.0].map(|side| hollow.ends[0].xz() + way.perp() * side);
        let points = open.iter().flat_map(beside).chain([point - way * 6.0]);
        let feet = Vec::from_iter(points.map(|it| (it.into(), self.ground(it) as f32)));
        if land.are_clear(&feet, 3.0, false, cancel)?.contains(&false) {
            return Ok(false);
        }
        let is_half_buried = |it: &&Hollow| {
            self.ground(it.ends[1].xz()) - it.ends[1].y > f64::from(0.7 * it.height())
        };
        self.network
            .portals
            .extend(open.iter().find(is_half_buried).map(|it| Portal {
                mouth,
                direction: way,
                middle: it.ends[1] + DVec3::Y * f64::from(LIFT * it.radius()),
                radius: it.radius() + 4.0,
            }));
        let path = [mouth]
            .into_iter()
            .chain(walk.hollows.iter().map(|it| it.ends[1]))
            .collect();
        self.network.entrances.push(Entrance { path });
        self.network.hollows.append(&mut walk.hollows);
        if nearest.is_none() {
            self.hollow_out(cavern);
        }
        Ok(true)
    }

    fn branch(&mut self) {
        let wanted = self.settings.caverns as usize;
        for attempt in 0..6 * wanted {
            if self.caverns.len() >= wanted {
                break;
            }
            let from = self.caverns[attempt % self.caverns.len()];
            let way = heading(self.draw());
            let mut walk = self.start(from.floor, way, false);
            if let Some(cavern) = self.walk_to_a_new_cavern(&mut walk) {
                self.network.hollows.append(&mut walk.hollows);
                self.hollow_out(cavern);
            }
        }
    }

    /// Joins each cavern to the one that was made two before it, where that is near.
    fn close_loops(&mut self) {
        for index in 2..self.caverns.len() {
            let (from, to) = (self.caverns[index], self.caverns[index - 2]);
            let way = (to.floor - from.floor).xz();
            let mut walk = self.start(
                from.floor,
                DVec2::from_angle(0.7).rotate(way.normalize_or(DVec2::X)),
                false,
            );
            if way.length() < 150.0 && self.walk_to(&mut walk, to) {
                self.network.hollows.append(&mut walk.hollows);
            }
        }
    }

    fn start(&self, place: DVec3, heading: DVec2, is_from_mouth: bool) -> Walk {
        Walk {
            place,
            heading,
            grade: 0.0,
            bend: 0.0,
            radius: self.settings.passage_radius * if is_from_mouth { 1.35 } else { 1.0 },
            open_strides: (!is_from_mouth).then_some(0),
            is_from_mouth,
            hollows: Vec::new(),
        }
    }

    fn walk_to(&mut self, walk: &mut Walk, goal: Cavern) -> bool {
        while walk.place.xz().distance(goal.floor.xz()) > STRIDE {
            if !self.stride(walk, Some(goal)) {
                return false;
            }
        }
        let has_arrived = (walk.place.y - goal.floor.y).abs() < 0.1 && walk.open_strides.is_some();
        walk.hollows
            .push(passage(walk.place, goal.floor, [walk.radius; 2]));
        has_arrived
    }

    fn walk_to_a_new_cavern(&mut self, walk: &mut Walk) -> Option<Cavern> {
        let least = 12 + (self.draw() * 8.0) as usize;
        let radius = self.settings.cavern_radius * lerp(0.75, 1.25, self.draw());
        while self.stride(walk, None) {
            let mut cavern = Cavern {
                floor: walk.place,
                radius,
            };
            let ahead = walk.heading * cavern.surroundings(self.settings);
            cavern.floor += DVec3::new(ahead.x, 0.0, ahead.y);
            let room = Hollow {
                squash: 0.6,
                ..passage(cavern.floor, cavern.floor, [1.05 * radius; 2])
            };
            let halfway = passage(
                walk.place,
                walk.place.midpoint(cavern.floor),
                [walk.radius; 2],
            );
            let is_apart = |other: &Cavern| {
                other.floor.xz().distance(cavern.floor.xz())
                    > other.surroundings(self.settings) + ahead.length()
            };
            if walk.hollows.len() >= least
                && self.caverns.iter().all(is_apart)
                && [room, halfway]
                    .iter()
                    .all(|it| self.is_covered(it) && self.has_room(it, walk))
            {
                walk.hollows.extend([
                    halfway,
                    passage(halfway.ends[1], cavern.floor, [walk.radius; 2]),
                ]);
                return Some(cavern);
            }
        }
        None
    }

    /// Returns whether there was room for it.
    fn stride(&mut self, walk: &mut Walk, goal: Option<Cavern>) -> bool {
        let is_open = walk.open_strides.is_none();
        if walk.hollows.len()
            >= if is_open {
                MAX_OPEN_STRIDES
            } else {
                MAX_STRIDES
            }
        {
            return false;
        }
        walk.bend = 0.65 * walk.bend + 0.55 * f64::from(self.draw() - 0.5);
        let radius = lerp(
            walk.radius,
            self.settings.passage_radius * lerp(0.8, 1.35, self.draw()),
            0.4,
        );
        let turn = match goal.map(|it| (it.floor - walk.place).xz()) {
            _ if walk.hollows.is_empty() => 0.0,
            _ if is_open => 0.3 * walk.bend,
            Some(way) if way.length() < 35.0 => walk.heading.angle_to(way).clamp(-0.6, 0.6),
            Some(way) => (0.5 * walk.heading.angle_to(way)).clamp(-0.35, 0.35) + 0.7 * walk.bend,
            None => walk.bend,
        };
        let swerve = SWERVE.copysign(turn) * f64::from(u8::from(!is_open));
        for turn in [turn, turn + swerve, turn - swerve] {
            let heading = DVec2::from_angle(turn).rotate(walk.heading);
            let point = walk.place.xz() + heading * STRIDE;
            let grade = match walk.hollows.len() {
                _ if !is_open => self.grade(walk, point, heading, goal),
                // A steep hill needs no ramp to get under it, and a level mouth is seen from below.
                0 | 1 => {
                    (self.ground(point) - self.ground(walk.place.xz())) / STRIDE * 0.7 - MAX_GRADE
                }
                _ => walk.grade - 0.15,
            };
            let grade = if is_open {
                grade.clamp(-MAX_GRADE, 0.0)
            } else {
                grade
            };
            let place = DVec3::new(point.x, walk.place.y + grade * STRIDE, point.y);
            let mut hollow = passage(walk.place, place, [walk.radius, radius]);
            let is_covered = self.is_covered(&hollow);
            if (is_covered || is_open) && self.has_room(&hollow, walk) {
                let count = walk.hollows.len() + 1;
                walk.open_strides = walk.open_strides.or(is_covered.then_some(count));
                hollow.is_entry = walk.is_from_mouth
                    && walk.open_strides.is_none_or(|it| count <= it + LIT_STRIDES);
                (walk.place, walk.heading, walk.grade, walk.radius) =
                    (place, heading, grade, radius);
                walk.hollows.push(hollow);
                return true;
            }
        }
        false
    }

    fn grade(&self, walk: &Walk, next: DVec2, heading: DVec2, goal: Option<Cavern>) -> f64 {
        let gap =
            |cavern: &Cavern| cavern.floor.xz().distance(next) - cavern.surroundings(self.settings);
        let to_level = |cavern: &Cavern| (cavern.floor.y - walk.place.y) / STRIDE;
        let near = self.caverns.iter().filter(|it| gap(it) < 0.0);
        if let Some(level) = near.map(to_level).find(|it| it.abs() <= MAX_GRADE) {
            return level;
        }
        let wanted = match goal {
            Some(goal) => (goal.floor.y - walk.place.y) / (0.8 * gap(&goal)).max(STRIDE),
            None => {
                (self.ground(next + heading * 25.0) - f64::from(self.settings.depth) - walk.place.y)
                    / 30.0
            }
        };
        wanted
            .clamp(walk.grade - 0.2, walk.grade + 0.2)
            .clamp(-MAX_GRADE, MAX_GRADE)
    }

    /// At its far end.
    fn is_covered(&self, hollow: &Hollow) -> bool {
        let end = hollow.ends[1];
        let lowest = self.lowest_ground(end.xz(), 0.8 * f64::from(hollow.radius()));
        lowest > self.shore && lowest > end.y + f64::from(hollow.height()) + COVER
    }

    fn has_room(&self, hollow: &Hollow, walk: &Walk) -> bool {
        let (end, radius) = (hollow.ends[1], f64::from(hollow.radius()));
        let is_in_the_way = |other: &Hollow| {
            let section = other.section(end.xz());
            let above = end.y - other.ends[1].y;
            f64::from(section.out - section.radius) < radius + GAP
                && above.abs().max((end.y - other.ends[0].y).abs()) > 0.3
                && (-f64::from(hollow.height()) - 2.0 * COVER
                    ..f64::from(other.height()) + 2.0 * COVER)
                    .contains(&above)
        };
        let behind = (3.0 * f64::from(self.settings.passage_radius) + GAP) / STRIDE;
        let earlier = &walk.hollows[..walk.hollows.len().saturating_sub(behind as usize + 1)];
        self.square.grown(-radius - 8.0).contains(end.xz())
            && !self
                .network
                .hollows
                .iter()
                .chain(earlier)
                .any(is_in_the_way)
    }
}

fn passage(start: DVec3, end: DVec3, radii: [f32; 2]) -> Hollow {
    Hollow {
        ends: [start, end],
        radii,
        squash: 1.0,
        roughness: 1.8,
        is_entry: false,
    }
}
