//! What cannot be walked through, as thick lines on the ground.

use std::sync::Arc;

use glam::{DVec2, Vec3, Vec3Swizzles};
use worldloom_core::{Area, Cancel, Cancelled};
use worldloom_earthworks::{Index, Shape, Works};

use super::land::Land;
use super::nearest_share;
use super::roads::{is_bridged, roads_of};
use crate::Landscape;
use crate::rows::PANEL;
use crate::settings::ScatterRule;

/// From the edge of a bridge's paving to the middle of its parapet.
const PARAPET: f64 = 0.55;
/// Of fences, walls, parapets and posts.
const HALF_THICKNESS: f64 = 0.4;
/// A building's eaves and front steps stand out this far.
const PORCH: f64 = 0.8;

#[derive(Clone, Copy, Debug)]
struct Barrier {
    ends: [DVec2; 2],
    radius: f64,
}

pub struct Barriers(Index<Barrier>);

impl Barriers {
    /// The middles of the rivers that are deeper than `max_depth`. A grid would step over them.
    pub fn of_rivers(works: &[Arc<Works>], area: Area, max_depth: f32) -> Self {
        Self::new(rivers(works, max_depth), area)
    }

    /// Rivers, parapets, rows, plants and towns.
    pub fn of_all(land: &Land, works: &[Arc<Works>], area: Area) -> Result<Self, Cancelled> {
        let (landscape, cancel, max_depth) =
            (land.landscape, land.cancel, land.traveller.max_depth);
        let mut all = Vec::from_iter(rivers(works, max_depth).chain(parapets(works)));
        add_rows(landscape, area, &mut all, cancel)?;
        add_plants(landscape, area, &land.plant_radii, &mut all, cancel)?;
        add_towns(landscape, area, &land.open, &mut all, cancel)?;
        Ok(Self::new(all.into_iter(), area))
    }

    /// Whether something that is `clearance` wide on each side would touch one, going along `way`.
    pub fn block(&self, way: [DVec2; 2], clearance: f64) -> bool {
        let mut near = self.0.near(Area::around(way).grown(clearance));
        near.any(|(_, it)| distance(way, it.ends) <= it.radius + clearance)
    }

    fn new(all: impl Iterator<Item = Barrier>, area: Area) -> Self {
        let boxed = all.map(|it| (Area::around(it.ends).grown(it.radius), it));
        Self(Index::new(boxed.filter(|it| it.0.overlaps(area)).collect()))
    }
}

fn line(ends: [DVec2; 2], radius: f64) -> Barrier {
    Barrier { ends, radius }
}

fn rivers(works: &[Arc<Works>], max_depth: f32) -> impl Iterator<Item = Barrier> {
    let shapes = works.iter().flat_map(|works| works.shapes());
    let reaches = shapes.flat_map(|shape| match shape {
        Shape::River(river) => river.points.array_windows(),
        _ => [].array_windows(),
    });
    let deep = reaches.filter(move |[a, b]| a.depth.min(b.depth) > max_depth);
    deep.map(|[a, b]| line([a.position, b.position], 0.0))
}

fn parapets(works: &[Arc<Works>]) -> impl Iterator<Item = Barrier> {
    let roads = works.iter().flat_map(|works| roads_of(works));
    roads
        .filter(|road| !road.bridges.is_empty())
        .flat_map(|road| {
            let stretches = road.line.array_windows().enumerate();
            let decks = stretches.filter(|(index, _)| is_bridged(road, *index));
            decks.flat_map(|(_, [start, end])| {
                let across = (end - start).xz().normalize_or_zero().perp();
                let out = across * (f64::from(road.width) / 2.0 + PARAPET);
                [out, -out].map(|out| line([start.xz() + out, end.xz() + out], HALF_THICKNESS))
            })
        })
}

fn add_rows(
    landscape: &Landscape,
    area: Area,
    all: &mut Vec<Barrier>,
    cancel: &Cancel,
) -> Result<(), Cancelled> {
    if !landscape.rows().reach_into(area) {
        return Ok(());
    }
    for stretch in landscape.stretches(area, cancel)? {
        let length = PANEL * f32::from(stretch.row.settings.kind.has_panels());
        all.extend(stretch.poses.iter().map(|pose| {
            let place = |own| area.min + pose.transform_point3(own).xz().as_dvec2();
            line([Vec3::ZERO, Vec3::X * length].map(place), HALF_THICKNESS)
        }));
    }
    Ok(())
}

fn add_plants(
    landscape: &Landscape,
    area: Area,
    radii: &[f32],
    all: &mut Vec<Barrier>,
    cancel: &Cancel,
) -> Result<(), Cancelled> {
    let count = radii
        .iter()
        .rposition(|it| *it > 0.0)
        .map_or(0, |it| it + 1);
    for plant in landscape.instances(area, count, cancel)? {
        let radius = radii[plant.rule] * plant.pose.x_axis.length().max(plant.pose.z_axis.length());
        all.extend((radius > 0.0).then(|| line([plant.position.into(); 2], radius.into())));
    }
    Ok(())
}

/// 0 for a plant that can be walked through.
pub fn solid_radius(rule: &ScatterRule) -> f32 {
    let Some(model) = rule.built_in_model().filter(|_| rule.collision_enabled) else {
        return rule.foot_radius * f32::from(rule.collision_enabled);
    };
    let corners = model.hulls().into_iter().flatten();
    let widest = corners.map(|it| it.xz().length()).reduce(f32::max);
    widest.unwrap_or(model.shape().trunk_radius)
}

fn add_towns(
    landscape: &Landscape,
    area: Area,
    open: &[DVec2],
    all: &mut Vec<Barrier>,
    cancel: &Cancel,
) -> Result<(), Cancelled> {
    let regions = landscape
        .planner()
        .into_iter()
        .flat_map(|it| it.regions_in(area));
    let towns = landscape.towns(regions.collect(), cancel)?;
    for town in towns.iter().filter(|town| !landscape.is_frozen(town)) {
        let lamps = town.plan.lamps.iter();
        all.extend(lamps.map(|foot| line([*foot; 2], HALF_THICKNESS)));
        for building in &town.plan.buildings {
            let lot = building.garden.unwrap_or(building.plot);
            if !Area::around(lot.corners()).grown(PORCH).overlaps(area) {
                continue;
            }
            let posts = building.fence_posts();
            all.extend(
                posts
                    .array_windows()
                    .map(|ends| line(*ends, HALF_THICKNESS)),
            );
            if open
                .iter()
                .all(|point| building.plot.distance(*point) > PORCH)
            {
                let [a, b, c, d] = building.plot.corners();
                all.extend([[a, b], [b, c], [c, d], [d, a]].map(|ends| line(ends, PORCH)));
            }
        }
    }
    Ok(())
}

/// Between two segments.
fn distance(one: [DVec2; 2], other: [DVec2; 2]) -> f64 {
    let splits = |[start, end]: [DVec2; 2], points: [DVec2; 2]| {
        let [first, second] = points.map(|point| (end - start).perp_dot(point - start));
        first * second < 0.0
    };
    if splits(one, other) && splits(other, one) {
        return 0.0;
    }
    let to = |point: DVec2, ends: [DVec2; 2]| {
        point.distance(ends[0].lerp(ends[1], nearest_share(point, ends)))
    };
    let ends = [one.map(|it| to(it, other)), other.map(|it| to(it, one))];
    ends.into_iter().flatten().fold(f64::MAX, f64::min)
}
