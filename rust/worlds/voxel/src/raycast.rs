//! The first block along a ray, whether or not its chunk is loaded.

use glam::{DVec3, IVec3, Vec3};

use crate::shapes::{Model, face_towards};
use crate::voxel::DIRECTIONS;
use crate::{AIR, Block, EditedWorld, MAX_COORDINATE, Opacity};

/// Longer rays are cut to this many blocks.
pub const MAX_RAY_LENGTH: f64 = 4096.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hit {
    pub position: IVec3,
    pub block: Block,
    /// Of the face that was hit, so `position + normal` is where a new block goes. Zero if the
    /// ray started in the block.
    pub normal: IVec3,
    /// From the ray's origin, in blocks.
    pub distance: f64,
}

impl EditedWorld {
    /// `None` also if the ray has no direction or is not finite.
    pub fn raycast(
        &self,
        origin: DVec3,
        direction: DVec3,
        length: f64,
        hits_liquids: bool,
    ) -> Option<Hit> {
        let direction = direction.try_normalize()?;
        if !origin
            .abs()
            .cmplt(DVec3::splat(2.0 * f64::from(MAX_COORDINATE)))
            .all()
            || length.is_nan()
        {
            return None;
        }
        // Steps to whichever border comes next (Amanatides and Woo, 1987).
        let mut position = origin.floor().as_ivec3();
        let step = direction.signum().as_ivec3();
        let (mut normal, mut distance) = (IVec3::ZERO, 0.0);
        while distance <= length.min(MAX_RAY_LENGTH) {
            let (voxel, palette) = (self.voxel(position), self.generated.palette());
            let block = voxel.block;
            if block != AIR && (hits_liquids || palette.opacity(block) != Opacity::Liquid) {
                let hit = match palette.model(voxel, |offset| self.block(position + offset)) {
                    Some(model) => model.hit(origin - position.as_dvec3(), direction),
                    None => Some((distance, normal)),
                };
                if let Some((distance, normal)) = hit.filter(|hit| hit.0 <= length) {
                    return Some(Hit {
                        position,
                        block,
                        normal,
                        distance,
                    });
                }
            }
            let borders = (position + step.max(IVec3::ZERO)).as_dvec3();
            let crossings = ((borders - origin) / direction).abs();
            let crossings = DVec3::select(direction.cmpeq(DVec3::ZERO), DVec3::INFINITY, crossings);
            let axis = crossings.min_position();
            position[axis] += step[axis];
            (normal, distance) = (IVec3::AXES[axis] * -step[axis], crossings[axis]);
        }
        None
    }
}

impl Model {
    /// The distance, and the axis that the normal is nearest to. `origin` is from the block's corner.
    pub fn hit(&self, origin: DVec3, direction: DVec3) -> Option<(f64, IVec3)> {
        let nearer = |a: &(f64, IVec3), b: &(f64, IVec3)| a.0.total_cmp(&b.0);
        if !self.is_hit_by_faces {
            return self
                .boxes
                .iter()
                .filter_map(|ends| hit_box(*ends, origin, direction))
                .min_by(nearer);
        }
        let halves = self.faces.iter().flat_map(|face| {
            [[0, 1, 2], [0, 2, 3]].map(|it| it.map(|it| face.corners[it].as_dvec3()))
        });
        halves
            .filter_map(|corners| hit_triangle(corners, origin, direction))
            .min_by(nearer)
    }
}

fn hit_box(ends: [Vec3; 2], origin: DVec3, direction: DVec3) -> Option<(f64, IVec3)> {
    let (mut near, mut far, mut normal) = (0.0, f64::INFINITY, IVec3::ZERO);
    for axis in 0..3 {
        let [low, high] = ends.map(|end| f64::from(end[axis]) - origin[axis]);
        if direction[axis] == 0.0 {
            (low <= 0.0 && high >= 0.0).then_some(())?;
            continue;
        }
        let [a, b] = [low, high].map(|gap| gap / direction[axis]);
        if a.min(b) > near {
            (near, normal) = (
                a.min(b),
                DIRECTIONS[2 * axis + usize::from(direction[axis] < 0.0)],
            );
        }
        far = far.min(a.max(b));
    }
    (near <= far).then_some((near, normal))
}

fn hit_triangle([a, b, c]: [DVec3; 3], origin: DVec3, direction: DVec3) -> Option<(f64, IVec3)> {
    let normal = (c - a).cross(b - a);
    let distance = (a - origin).dot(normal) / direction.dot(normal);
    let point = origin + direction * distance;
    let is_inside = [[a, b], [b, c], [c, a]]
        .iter()
        .all(|[from, to]| (point - from).cross(to - from).dot(normal) >= -1e-12);
    // A slope counts as a floor.
    let facing = (normal * -direction.dot(normal).signum()).as_vec3() * Vec3::new(1.0, 1.01, 1.0);
    (distance >= 0.0 && distance.is_finite() && is_inside)
        .then(|| (distance, DIRECTIONS[face_towards(facing)]))
}
