//! Moves and joins surfaces, and keeps their levels of detail.

use glam::{Affine3A, Vec3, Vec4};

use crate::MeshData;

/// A joined surface has no two levels whose errors are more alike than this.
const LEVEL_RATIO: f32 = 0.7;

/// A surface with its levels of detail.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Detailed {
    pub data: MeshData,
    /// In any order.
    pub simpler: Vec<Simpler>,
}

/// Fewer triangles between the same vertices.
#[derive(Clone, Debug, PartialEq)]
pub struct Simpler {
    /// How far it strays from the whole surface.
    pub error: f32,
    pub indices: Vec<u32>,
}

impl Detailed {
    /// `placement` may mirror, and may scale unevenly.
    pub fn transform(&mut self, placement: Affine3A) {
        let (data, matrix) = (&mut self.data, placement.matrix3);
        let handedness = matrix.determinant().signum();
        // The cofactors turn normals as the inverse transpose does, and exist for a flat part too.
        let [x, y, z] = [matrix.x_axis, matrix.y_axis, matrix.z_axis];
        let cofactors = glam::Mat3A::from_cols(y.cross(z), z.cross(x), x.cross(y)) * handedness;
        for position in &mut data.positions {
            *position = placement.transform_point3((*position).into()).into();
        }
        for normal in &mut data.normals {
            *normal = (cofactors * Vec3::from(*normal))
                .normalize_or(Vec3::Y)
                .into();
        }
        for tangent in &mut data.tangents {
            let along = (matrix * Vec4::from(*tangent).truncate()).normalize_or(Vec3::X);
            *tangent = along.extend(tangent[3] * handedness).into();
        }
        let scale = x.length().max(y.length()).max(z.length());
        self.simpler.iter_mut().for_each(|it| it.error *= scale);
        if handedness < 0.0 {
            let simpler = self.simpler.iter_mut().map(|level| &mut level.indices);
            for indices in simpler.chain([&mut data.indices]) {
                indices.chunks_exact_mut(3).for_each(|it| it.swap(1, 2));
            }
        }
    }

    /// `other` must have the same optional streams.
    pub fn append(&mut self, other: &Self) {
        let first = self.data.next_index();
        let levels = self.simpler.iter().chain(&other.simpler);
        let mut errors: Vec<f32> = levels.map(|level| level.error).collect();
        errors.sort_by(|a, b| b.total_cmp(a));
        errors.dedup_by(|finer, kept| *finer > *kept * LEVEL_RATIO);
        let level = |error: f32| {
            let own = self.indices_within(error).iter().copied();
            let more = other.indices_within(error).iter().map(|it| it + first);
            let indices = own.chain(more).collect();
            Simpler { error, indices }
        };
        self.simpler = errors.into_iter().map(level).collect();
        let (data, more) = (&mut self.data, &other.data);
        data.positions.extend(&more.positions);
        data.normals.extend(&more.normals);
        data.tangents.extend(&more.tangents);
        data.uvs.extend(&more.uvs);
        data.uv2s.extend(&more.uv2s);
        data.colors.extend(&more.colors);
        data.indices
            .extend(more.indices.iter().map(|it| it + first));
    }

    /// The simplest level that strays no more than `error`.
    fn indices_within(&self, error: f32) -> &[u32] {
        let allowed = self.simpler.iter().filter(|level| level.error <= error);
        let simplest = allowed.max_by(|a, b| a.error.total_cmp(&b.error));
        simplest.map_or(&self.data.indices, |level| &level.indices)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A sloping quad, whose simpler level is one of its triangles.
    fn slope(error: f32) -> Detailed {
        let mut data = MeshData {
            positions: vec![[0., 1., 0.], [1., 1., 0.], [1., 0., 1.], [0., 0., 1.]],
            normals: vec![Vec3::new(0.0, 1.0, 1.0).normalize().into(); 4],
            ..MeshData::default()
        };
        data.push_quad([0, 1, 2, 3]);
        let indices = vec![0, 1, 2];
        let simpler = vec![Simpler { error, indices }];
        Detailed { data, simpler }
    }

    #[test]
    fn normals_and_fronts_agree_under_any_scale() {
        for scale in [[1., 5., 1.], [-1., 1., 1.], [2., -3., 0.5], [-1., -1., 4.]] {
            let mut surface = slope(1.0);
            surface.transform(Affine3A::from_scale(scale.into()));
            for indices in [&surface.data.indices, &surface.simpler[0].indices] {
                let corner = |it: usize| Vec3::from(surface.data.positions[indices[it] as usize]);
                let front = (corner(2) - corner(0)).cross(corner(1) - corner(0));
                let normal = Vec3::from(surface.data.normals[0]);
                assert!(front.normalize().abs_diff_eq(normal, 1e-5), "{scale:?}");
            }
        }
    }

    #[test]
    fn no_part_is_simplified_sooner_than_it_would_be_alone() {
        let mut joined = slope(0.1);
        joined.append(&slope(1.0));
        assert_eq!(joined.indices_within(0.05).len(), 12);
        assert_eq!(joined.indices_within(0.5), [0, 1, 2, 4, 5, 6, 4, 6, 7]);
        assert_eq!(joined.indices_within(2.0), [0, 1, 2, 4, 5, 6]);
    }
}
