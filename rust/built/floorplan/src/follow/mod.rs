//! Plans a building whose outer walls follow its outline at any angle.
//!
//! The outline is cut into wings where it bends. Each wing is planned on its own grid, within the
//! right-angled ground that it holds, and its rooms then grow straight out until they meet the outline.

mod borders;
mod join;
mod partition;
mod wings;

use glam::{DVec2, IVec2};
use worldloom_noise::Seed;
use worldloom_settings::Problem;

use crate::planner::plan_on;
use crate::polygon::{self, MILLIMETRE, Ring, Shape};
use crate::settings::{Division, MAX_FLOORS, Tally};
use crate::site::{Site, Wing, lay_grid, outline};
use crate::{FloorSettings, Frame, Plan, PlanSettings, Space};

/// Bumps in the outline that are slighter than this are smoothed away, in millimetres.
const TOLERANCE: f64 = 120.0;
/// From the middle line of a wall to its facade, and the farthest that a neighbour's corner counts.
const PARTY_WALL: f64 = 300.0;
const FARTHEST: f64 = 1e7;
/// A wing of fewer square metres is a house, if it cannot hold flats.
const LARGEST_HOUSE: f64 = 220.0;

/// One wing, and its plan on its own grid.
struct Planned {
    shape: Shape,
    wing: Wing,
    plan: Plan,
}

pub fn plan(settings: &PlanSettings, seed: Seed) -> Result<Plan, Problem> {
    let (rings, source) = Site::rings(settings)?;
    let x_axis = outline::main_direction(&rings[0]);
    let turned = |it: &DVec2| DVec2::new(it.dot(x_axis), it.dot(x_axis.perp()));
    let (corner, _) = lay_grid(&Vec::from_iter(rings[0].iter().map(turned)), 1.0)
        .map_err(|it| it.within(source))?;
    let frame = Frame {
        origin: x_axis.rotate(corner).as_vec2(),
        x_axis: x_axis.as_vec2(),
        ..Frame::plain(MILLIMETRE)
    };
    let placed = |ring: &[DVec2], is_hole: bool| {
        let place = |it: &DVec2| {
            ((turned(it) - corner) / f64::from(MILLIMETRE))
                .clamp_length_max(FARTHEST)
                .round()
                .as_ivec2()
        };
        let mut ring =
            polygon::simplified(&Vec::<IVec2>::from_iter(ring.iter().map(place)), TOLERANCE);
        if (polygon::area([&ring]) < 0.0) != is_hole {
            ring.reverse();
        }
        ring
    };
    let mut taken = Vec::new();
    for (index, neighbour) in settings
        .neighbours
        .iter()
        .enumerate()
        .filter(|it| !it.1.0.is_empty())
    {
        let ring = placed(
            &outline::ring(neighbour).map_err(|it| it.at(index).within("neighbours"))?,
            false,
        );
        taken.extend(polygon::edges(&ring).map(party_wall).chain([ring.clone()]));
    }
    let rings = Vec::from_iter(
        rings
            .iter()
            .enumerate()
            .map(|(index, ring)| placed(ring, index > 0)),
    );
    let too_thin = || {
        Problem::new("is too small or too thin to live in: no room of 2.5 × 2.5 m fits in it")
            .within(source)
    };
    let mut whole = polygon::largest(polygon::difference(&rings, &taken)).ok_or_else(too_thin)?;
    if !taken.is_empty() {
        whole = polygon::largest(polygon::union(&Vec::from_iter(
            whole.iter().map(|it| polygon::simplified(it, TOLERANCE)),
        )))
        .ok_or_else(too_thin)?;
    }
    let taken = polygon::union(&taken);
    let mut shapes = wings::split(&whole);
    let mut planned: Vec<Planned> = Vec::new();
    while let Some(shape) = shapes.get(planned.len()) {
        let own = share_of(
            settings,
            &planned,
            polygon::area(shape) / polygon::area(&whole),
        );
        let wing = Wing::new(shape, &whole, &taken, &frame, source).ok_or_else(too_thin);
        let area = polygon::area(shape) * f64::from(MILLIMETRE).powi(2);
        match wing.and_then(|wing| {
            Ok((
                plan_wing(&wing.site, &own, area, shapes.len() == 1, seed)?,
                wing,
            ))
        }) {
            Ok((plan, wing)) => planned.push(Planned {
                shape: shape.clone(),
                wing,
                plan,
            }),
            Err(problem) => {
                let heir = wings::merge(&mut shapes, planned.len()).ok_or(problem)?;
                planned.truncate(heir);
            }
        }
    }
    let too_fine = || {
        Problem::new(
            "has corners too fine for walls to follow: smooth it, or turn follow_outline off",
        )
        .within(source)
    };
    let mut plan = join::join(planned, frame).ok_or_else(too_fine)?;
    for wall in plan
        .walls
        .iter_mut()
        .filter(|wall| wall.openings.is_empty())
    {
        let is_against = |side: usize| {
            let beyond = wall.point(&frame, wall.metres(&frame) / 2.0) + wall.normal(side) * 0.5;
            taken
                .iter()
                .any(|it| polygon::contains(it, beyond / MILLIMETRE))
        };
        if let Some(side) = wall
            .outside()
            .filter(|it| wall.sides[*it] == Space::Street && is_against(*it))
        {
            wall.sides[side] = Space::Neighbour;
        }
    }
    Ok(plan)
}

/// The strip on both sides of a neighbour's edge that its wall and this one's take.
fn party_wall([from, to]: [IVec2; 2]) -> Ring {
    let along = (to - from).as_dvec2().normalize_or_zero() * PARTY_WALL;
    let (along, across) = (along.round().as_ivec2(), along.perp().round().as_ivec2());
    vec![
        from - along - across,
        to + along - across,
        to + along + across,
        from - along + across,
    ]
}

/// The settings of the next wing, which has a `share` of the ground.
fn share_of(settings: &PlanSettings, before: &[Planned], share: f64) -> PlanSettings {
    let (mut own, taken) = (
        settings.clone(),
        before
            .iter()
            .map(|it| it.plan.sections.len())
            .sum::<usize>(),
    );
    own.sections.drain(..taken.min(own.sections.len()));
    own.entrance_count = (f64::from(settings.entrance_count) * share).ceil() as u32;
    own.floor_plans
        .retain(|it| it.section < 0 || it.section >= taken as i64);
    own.floor_plans
        .iter_mut()
        .filter(|it| it.section >= 0)
        .for_each(|it| it.section -= taken as i64);
    // The first wing is the largest, and has the rooms that are counted in the whole building.
    let lists = own
        .floor_plans
        .iter_mut()
        .map(|it| &mut it.room_types)
        .chain([&mut own.room_types]);
    for room in lists
        .flat_map(|it| it.iter_mut().skip(1))
        .filter(|it| it.counted_per != Tally::Flat && taken > 0)
    {
        room.max_count = 0;
    }
    own
}

/// A real outline is what it is, so what does not fit in it gives way to something simpler.
fn plan_wing(
    site: &Site,
    settings: &PlanSettings,
    area: f64,
    is_alone: bool,
    seed: Seed,
) -> Result<Plan, Problem> {
    plan_on(site, settings, seed).or_else(|problem| {
        let house = PlanSettings {
            single_dwelling: true,
            has_lift: false,
            ..settings.clone()
        };
        let hut = PlanSettings {
            floor_count: 1,
            has_basement: false,
            sections: Vec::new(),
            ..house.clone()
        };
        let simpler = [
            (area <= LARGEST_HOUSE).then(|| (house.clone(), "it is a single dwelling")),
            (area > LARGEST_HOUSE).then(|| {
                (
                    loosened(settings, Division::Corridors),
                    "its rooms lie along corridors",
                )
            }),
            Some((
                loosened(&house, Division::Open),
                "it has one open room on each floor, and what others fit",
            )),
            is_alone.then(|| {
                (
                    loosened(&hut, Division::Open),
                    "it has one floor and no basement",
                )
            }),
        ];
        let attempt = |(settings, result): (PlanSettings, &str)| {
            let mut plan = plan_on(site, &settings, seed).ok()?;
            plan.warnings = vec![format!(
                "{result}, since the building that was asked for does not fit ({problem})"
            )];
            Some(plan)
        };
        simpler
            .into_iter()
            .flatten()
            .find_map(attempt)
            .ok_or_else(|| problem.clone())
    })
}

/// With `layout` in the place of flats, and the same rooms where they fit.
fn loosened(settings: &PlanSettings, layout: Division) -> PlanSettings {
    let mut loose = settings.clone();
    loose.floor_plans.insert(
        0,
        FloorSettings {
            count: MAX_FLOORS,
            ..FloorSettings::default()
        },
    );
    for floor in loose
        .floor_plans
        .iter_mut()
        .filter(|it| it.layout == Division::Flats)
    {
        if floor.room_types.is_empty() {
            floor.room_types = settings.room_types.clone();
        }
        floor.layout = layout;
        floor
            .room_types
            .iter_mut()
            .filter(|it| it.counted_per == Tally::Flat)
            .for_each(|it| it.required = false);
    }
    loose
}
