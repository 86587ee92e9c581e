//! Where the rules put their scenes.

use glam::{DVec2, dvec2};
use worldloom_noise::Seed;

use crate::Track;
use crate::settings::Rule;

/// How many places in a slot are tried for one whose slope fits.
const TRIES: i64 = 8;
/// How many places are looked at in a slot that must be filled.
const SCANNED: u32 = 64;

/// One copy of a scene.
#[derive(Clone, Debug, PartialEq)]
pub struct Placed {
    /// The same whenever this seed's track is built.
    pub id: i64,
    /// An index into the track's rules.
    pub rule: usize,
    pub position: DVec2,
    /// In radians, clockwise.
    pub rotation: f64,
    pub scale: f32,
}

/// All copies with an x from `from` up to, but not including, `to`.
pub fn place(track: &Track, from: f64, to: f64) -> Vec<Placed> {
    place_where(track, from, to, |_| true)
}

/// As [`place`], for the rules that `is_wanted`.
pub fn place_where(
    track: &Track,
    from: f64,
    to: f64,
    is_wanted: impl Fn(&Rule) -> bool,
) -> Vec<Placed> {
    let rules = &track.settings().placement_rules;
    let mut placed = unhindered(track, from, to, |index| is_wanted(&rules[index]));
    for (index, rule) in rules
        .iter()
        .enumerate()
        .filter(|(_, it)| it.clearance > 0.0)
    {
        let reach = f64::from(rule.clearance);
        let owners = unhindered(track, from - reach, to + reach, |other| other == index);
        let mut xs = Vec::from_iter(owners.iter().map(|it| it.position.x));
        xs.sort_by(f64::total_cmp);
        placed.retain(|copy| {
            let (other, x) = (&rules[copy.rule], copy.position.x);
            // Of two that ask for the same, the earlier rule has its way.
            let yields = other.in_front == rule.in_front
                && (other.clearance, index) < (rule.clearance, copy.rule);
            let next = xs.get(xs.partition_point(|owner| *owner <= x - reach));
            !(yields && next.is_some_and(|owner| *owner < x + reach))
        });
    }
    placed
}

/// The copies of some rules, as if there were no others.
fn unhindered(track: &Track, from: f64, to: f64, is_wanted: impl Fn(usize) -> bool) -> Vec<Placed> {
    let rules = &track.settings().placement_rules;
    let mut placed = Vec::new();
    for (index, rule) in rules
        .iter()
        .enumerate()
        .filter(|(index, _)| is_wanted(*index))
    {
        let namesakes = rules[..index].iter().filter(|it| it.name == rule.name);
        let seed = Seed::new(track.settings().seed).derive("placement");
        let seed = seed.derive(&rule.name).with(namesakes.count() as i64);
        let slots = Slots::of(rule);
        for (side, near, far) in [(-1.0, -to, -from), (1.0, from, to)] {
            // A row that begins on x = 0 would be there twice.
            let skipped = i64::from(side < 0.0 && rule.start == 0.0 && rule.jitter == 0.0);
            let first = slots.containing(near).max(skipped);
            for slot in (first..).take_while(|&slot| slots.start(slot) <= far) {
                let seed = seed.at(slot, side as i64);
                let Some(start) = row_start(track, rule, &slots, slot, side, seed) else {
                    continue;
                };
                for member in 0..rule.row_count {
                    let x = side * (start + f64::from(member) * f64::from(rule.row_spacing));
                    if (from..to).contains(&x) {
                        let seed = seed.derive("member").with(member.into());
                        placed.push(pose(track, index, x, seed));
                    }
                }
            }
        }
    }
    placed
}

/// How far from x = 0 the slot's row begins, if it has one.
fn row_start(
    track: &Track,
    rule: &Rule,
    slots: &Slots,
    slot: i64,
    side: f64,
    seed: Seed,
) -> Option<f64> {
    if seed.unit() >= rule.chance {
        return None;
    }
    let start = slots.start(slot);
    let length = slots.start(slot + 1) - start - rule.row_length();
    let room = length * f64::from(rule.jitter);
    let misfit = |start: f64| {
        let slope = track.slope(side * (start + rule.row_length() / 2.0));
        let degrees = libm::atan(slope.abs()).to_degrees();
        (degrees - degrees.clamp(rule.min_slope.into(), rule.max_slope.into())).abs()
    };
    let mut tries = (0..TRIES).map(|attempt| start + room * f64::from(seed.with(attempt).unit()));
    tries.find(|start| misfit(*start) == 0.0).or_else(|| {
        let steps = (0..SCANNED).filter(|_| rule.fills_every_slot);
        let places = steps.map(|step| start + length * f64::from(step) / f64::from(SCANNED));
        let rated = places.map(|place| (misfit(place), place));
        Some(rated.min_by(|a, b| a.0.total_cmp(&b.0))?.1)
    })
}

fn pose(track: &Track, index: usize, x: f64, seed: Seed) -> Placed {
    let rule = &track.settings().placement_rules[index];
    let (height, slope) = track.spline(x, x).at(x);
    Placed {
        id: seed.bits() as i64,
        rule: index,
        position: dvec2(x, -height - f64::from(rule.height)),
        rotation: -libm::atan(slope) * f64::from(rule.align_to_ground),
        scale: rule.min_scale + (rule.max_scale - rule.min_scale) * seed.with(0).unit(),
    }
}

/// A rule's slots on one side of the start.
struct Slots {
    start: f64,
    spacing: f64,
    growth: f64,
    longest: f64,
    /// How many are shorter than the longest.
    growing: f64,
}

impl Slots {
    fn of(rule: &Rule) -> Self {
        let (spacing, growth) = (f64::from(rule.spacing), f64::from(rule.spacing_growth));
        let longest = spacing.max(rule.max_spacing.into());
        Self {
            start: rule.start.into(),
            spacing,
            growth,
            longest,
            growing: match growth > 0.0 {
                true => ((longest - spacing) / growth).ceil(),
                false => f64::INFINITY,
            },
        }
    }

    fn start(&self, slot: i64) -> f64 {
        let growing = self.growing.min(slot as f64);
        let grown = growing * (self.spacing + self.growth * (growing - 1.0) / 2.0);
        self.start + grown + (slot as f64 - growing) * self.longest
    }

    /// The last slot that begins at or before `distance`, or else the first.
    fn containing(&self, distance: f64) -> i64 {
        let (mut low, mut high) = (0, (distance / self.spacing) as i64 + 2);
        while high - low > 1 {
            let middle = low.midpoint(high);
            match self.start(middle) <= distance {
                true => low = middle,
                false => high = middle,
            }
        }
        low
    }
}
