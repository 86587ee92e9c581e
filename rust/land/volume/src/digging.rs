//! Digs, fills and smooths the solid.

use std::sync::Arc;

use glam::{DAffine3, DMat3, DVec3, I64Vec3, Vec3Swizzles};
use worldloom_core::{Cancel, WORLD_LIMIT};
use worldloom_settings::Problem;
use worldloom_terrain::edits::volume::{
    BRICK_SIDE, Brick, LIMIT_RANGE, Limits, SurfaceKey, VolumeCell,
};
use worldloom_terrain::edits::{Change, EditedArea, GroundEdits, check, check_name};
use worldloom_terrain::math::{lerp, smoothstep};
use worldloom_terrain::settings::MAX_HEIGHT;
use worldloom_terrain::surface::{Cells, strongest};

use crate::marching::{Maker, Mark, Surface};
use crate::{Field, Lattice, Samples, Space};

/// The most metres that one edit spans along any axis.
pub const MAX_SIDE: f64 = 128.0;
/// Anything thinner could fall between the positions of the lattice.
const LEAST_RADIUS: f64 = 0.9;
/// The ground's own surface is this thick.
const TURF: f32 = 0.4;

/// A box with rounded edges, which also makes a sphere or a capsule.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    middle: DVec3,
    /// From the world's axes to its own.
    turn: DMat3,
    /// Of the box at its core.
    half_size: DVec3,
    radius: f64,
}

#[derive(Clone, Copy, Debug)]
pub enum Tool<'a> {
    Dig,
    /// With the surface of this name, or with soil if it is empty.
    Fill(&'a str),
    /// By this share of the way.
    Smooth(f64),
    /// Takes this layer's edits away.
    Restore,
}

#[derive(Default)]
pub struct Outcome {
    pub changed: Option<EditedArea>,
    /// The cubic metres of each surface that were dug away.
    pub taken: Vec<(String, f32)>,
}

impl Shape {
    pub fn sphere(center: DVec3, radius: f64) -> Result<Self, Problem> {
        check_point("center", center)?;
        Self::capsule(center, center, radius)
    }

    pub fn capsule(from: DVec3, to: DVec3, radius: f64) -> Result<Self, Problem> {
        check_point("from", from)?;
        check_point("to", to)?;
        if !(radius > 0.0 && radius <= MAX_SIDE / 2.0) {
            let cause = format!(
                "must be above 0 and at most {}, but is {radius}",
                MAX_SIDE / 2.0
            );
            return Err(Problem::new(cause).within("radius"));
        }
        let along = (to - from).normalize_or(DVec3::X);
        let (second, third) = along.any_orthonormal_pair();
        let shape = Self {
            middle: from.midpoint(to),
            turn: DMat3::from_cols(along, second, third).transpose(),
            half_size: DVec3::X * from.distance(to) / 2.0,
            radius: radius.max(LEAST_RADIUS),
        };
        shape.checked("to")
    }

    /// A box of `size` round the origin of `placement`, whose scale counts too.
    pub fn cuboid(placement: DAffine3, size: DVec3) -> Result<Self, Problem> {
        check_point("placement", placement.translation)?;
        let axes = placement.matrix3.to_cols_array_2d().map(DVec3::from);
        let turn =
            DMat3::from_cols_array_2d(&axes.map(|it| it.normalize_or_zero().into())).transpose();
        if !(turn * turn.transpose()).abs_diff_eq(DMat3::IDENTITY, 1e-3) {
            return Err(Problem::new("must have three axes at right angles").within("placement"));
        }
        if !(size.is_finite() && size.min_element() > 0.0) {
            return Err(
                Problem::new(format!("must be above 0 on each side, but is {size}")).within("size"),
            );
        }
        let half_size =
            (size * DVec3::from(axes.map(DVec3::length)) / 2.0).max(DVec3::splat(LEAST_RADIUS));
        Self {
            middle: placement.translation,
            turn,
            half_size,
            radius: 0.0,
        }
        .checked("size")
    }

    fn checked(self, name: &str) -> Result<Self, Problem> {
        let bounds = self.bounds();
        match (bounds.max - bounds.min).max_element() {
            side if side <= MAX_SIDE + 1e-3 => Ok(self),
            side => Err(Problem::new(format!(
                "an edit may span at most {MAX_SIDE} m, but this spans {side:.0}"
            ))
            .within(name)),
        }
    }

    fn bounds(&self) -> Space {
        let reach = self.turn.transpose().abs() * self.half_size;
        Space::around([self.middle - reach, self.middle + reach]).grown(self.radius)
    }

    /// Negative inside.
    fn distance(&self, position: I64Vec3) -> f32 {
        let out = (self.turn * (position.as_dvec3() - self.middle)).abs() - self.half_size;
        (out.max(DVec3::ZERO).length() + out.max_element().min(0.0) - self.radius) as f32
    }
}

fn check_point(name: &str, point: DVec3) -> Result<(), Problem> {
    check(
        name,
        point.y,
        -f64::from(MAX_HEIGHT)..=f64::from(MAX_HEIGHT),
    )?;
    [point.x, point.z]
        .into_iter()
        .try_for_each(|it| check(name, it, -WORLD_LIMIT..=WORLD_LIMIT))
}

/// The share of the cubic metre round a position that is solid.
fn fullness(value: f32) -> f32 {
    (0.5 + value).clamp(0.0, 1.0)
}

fn positions(lattice: Lattice) -> impl Iterator<Item = I64Vec3> {
    let column = move |[x, z]: [i64; 2]| {
        (lattice.first.y..=lattice.last.y).map(move |y| I64Vec3::new(x, y, z))
    };
    lattice.columns().flat_map(column)
}

impl Field<'_> {
    /// Changes `edits`, which is the topmost of this field's edits. A dig that takes nothing, and a
    /// fill that adds nothing, leave no trace.
    pub fn edit(
        self,
        edits: &mut GroundEdits,
        shape: &Shape,
        tool: Tool,
    ) -> Result<Outcome, Problem> {
        let lattice = Lattice::covering(shape.bounds(), 1);
        let mut taken = Vec::new();
        let changed = match tool {
            Tool::Dig => {
                taken = self.measure_dig(shape, &self.sample(lattice.grown(1)));
                let dig = |position, old: Limits| {
                    let limit = Limits::encode(shape.distance(position));
                    Limits {
                        low: old.low.min(limit),
                        high: old.high.min(limit),
                        ..old
                    }
                };
                (!taken.is_empty()).then(|| change(edits, shape, dig))
            }
            Tool::Fill(name) => {
                let (surface, before) = (self.key_of(name)?, self.sample(lattice).values());
                let adds = |(position, value): (I64Vec3, f32)| {
                    fullness(-shape.distance(position)) > fullness(value) + 0.02
                };
                let fill = |position, old: Limits| match Limits::encode(-shape.distance(position)) {
                    low if low > old.low => Limits {
                        low,
                        high: old.high.max(low),
                        surface,
                    },
                    _ => old,
                };
                positions(lattice)
                    .zip(before)
                    .any(adds)
                    .then(|| change(edits, shape, fill))
            }
            Tool::Smooth(strength) => {
                check("strength", strength, 0.0..=1.0)?;
                let samples = self.sample(lattice.grown(1));
                Some(change(
                    edits,
                    shape,
                    smoother(shape, &samples, strength as f32),
                ))
            }
            Tool::Restore => {
                let restore = |position, old| {
                    if shape.distance(position) <= 0.0 {
                        Limits::NONE
                    } else {
                        old
                    }
                };
                Some(change(edits, shape, restore))
            }
        };
        let area = shape.bounds().grown(f64::from(LIMIT_RANGE)).area();
        let changed = (changed == Some(true)).then_some(EditedArea {
            area,
            change: Change::Volume,
        });
        Ok(Outcome { changed, taken })
    }

    fn key_of(self, name: &str) -> Result<SurfaceKey, Problem> {
        let (strata, key) = (&self.volumes.strata, SurfaceKey::of(name));
        if name.is_empty() {
            return Ok(SurfaceKey::SOIL);
        }
        check_name("surface", name, &strata.names())?;
        match strata.name(strata.keyed(key)) {
            other if other == name => Ok(key),
            other => Err(Problem::new(format!(
                "a save could not tell \"{name}\" from \"{other}\"; rename one"
            ))
            .within("surface")),
        }
    }

    /// `before` has one position of padding.
    fn measure_dig(self, shape: &Shape, before: &Samples) -> Vec<(String, f32)> {
        let (lattice, values) = (before.lattice, before.values());
        let origin = lattice.space().area().min;
        let (mut points, mut amounts, mut turf) = (Surface::default(), Vec::new(), Vec::new());
        for position in positions(lattice.grown(-1)) {
            let index = lattice.index(position);
            let mut amount = fullness(values[index]) - fullness(shape.distance(position));
            // Less is the rounding of an earlier dig in the same place.
            if amount < 0.02 {
                continue;
            }
            let height = |[dx, dz]: [i64; 2]| {
                before.heights[lattice.column(position.x + dx, position.z + dz)]
            };
            let upward = glam::vec3(
                height([1, 0]) - height([-1, 0]),
                2.0,
                height([0, 1]) - height([0, -1]),
            );
            let tag = if before.low[index] > -0.5 {
                before.tags[index]
            } else {
                Default::default()
            };
            let mark = Mark {
                maker: Maker::Carved,
                tag,
                depth: height([0, 0]) - position.y as f32,
                flatness: 2.0 / upward.length(),
            };
            if tag.surface().is_none() && mark.depth < TURF + 0.5 {
                let share = 1.0 - fullness(mark.depth - TURF) / fullness(mark.depth).max(1e-3);
                turf.push((position.xz().as_dvec2(), amount * share));
                amount *= 1.0 - share;
            }
            points.push(
                (position - lattice.first.with_y(0)).as_vec3().into(),
                [0.0; 3],
                mark,
            );
            amounts.push(amount);
        }
        let (strata, mut taken) = (&self.volumes.strata, Vec::<(String, f32)>::new());
        let mut add = |surface: usize, amount: f32| match taken
            .iter_mut()
            .find(|it| it.0 == strata.name(surface))
        {
            Some(known) => known.1 += amount,
            None => taken.extend((amount > 0.0).then(|| (strata.name(surface).into(), amount))),
        };
        Cancel::never(|cancel| {
            let weights = strata.weights(&points, origin, self.terrain, cancel)?;
            amounts
                .iter()
                .enumerate()
                .for_each(|(point, amount)| add(weights.strongest(point), *amount));
            if !turf.is_empty() {
                let sites = Cells::middles(turf.iter().map(|it| it.0.into()));
                let corners = Cells::corners(self.terrain, &sites, cancel)?;
                let cover = self
                    .terrain
                    .cover(&Cells::new(sites, &corners, 1.0), cancel)?;
                turf.iter()
                    .enumerate()
                    .for_each(|(site, it)| add(strongest(&cover, site), it.1));
            }
            Ok(())
        });
        taken
    }
}

/// Brings each position towards the mean of those around it. The plain heightfield is left alone.
fn smoother<'a>(
    shape: &'a Shape,
    samples: &'a Samples,
    strength: f32,
) -> impl Fn(I64Vec3, Limits) -> Limits + 'a {
    let (lattice, values) = (samples.lattice, samples.values());
    let depth = (shape.half_size.min_element() + shape.radius) as f32;
    move |position, old| {
        let weight = strength * smoothstep(-2.0 * shape.distance(position) / depth);
        if weight <= 0.0 {
            return old;
        }
        let index = lattice.index(position);
        let around = positions(Lattice {
            first: position - 1,
            last: position + 1,
            step: 1,
        });
        let mean = around.map(|it| values[lattice.index(it)]).sum::<f32>() / 27.0;
        let is_near = |limit: f32| limit.abs() < 1.5;
        if !(is_near(samples.low[index]) || is_near(samples.high[index])) || !is_near(values[index])
        {
            return old;
        }
        let limit = Limits::encode(lerp(values[index], mean, weight));
        Limits {
            low: limit,
            high: limit,
            ..old
        }
    }
}

/// Returns whether anything has changed.
fn change(edits: &mut GroundEdits, shape: &Shape, new: impl Fn(I64Vec3, Limits) -> Limits) -> bool {
    let mut bricks = Lattice::covering(shape.bounds().grown(LIMIT_RANGE.into()), BRICK_SIDE);
    bricks.last -= 1;
    let mut has_changed = false;
    for corner in positions(bricks).map(|brick| brick * BRICK_SIDE) {
        // Half a brick's diagonal, from a position next to its middle.
        if shape.distance(corner + BRICK_SIDE / 2) > LIMIT_RANGE + 7.0 {
            continue;
        }
        let place = VolumeCell::holding(corner);
        let mut cell = edits.volume.get(place).cloned().unwrap_or_default();
        let slot = cell.brick_mut(corner);
        let brick = Brick::changed(slot.as_deref(), |position, old| new(corner + position, old));
        if !Brick::is_same(slot.as_deref(), brick.as_deref()) {
            (*slot, has_changed) = (brick, true);
            edits.volume.put(place, Some(Arc::new(cell)));
        }
    }
    has_changed
}
