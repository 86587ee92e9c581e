//! Finds where a world is being looked at or stood on.

use glam::DVec3;
use godot::classes::{EditorInterface, Engine};
use godot::prelude::*;

/// Viewers who have moved less than this get the same chunks, so collision reaches this much farther.
pub const SLACK: f64 = 4.0;

#[derive(Clone, Copy)]
pub struct Viewer {
    pub id: InstanceId,
    pub visuals: bool,
}

/// Positions in a generator's space.
#[derive(Clone, Debug, Default)]
pub struct Viewers {
    /// Those who need the world drawn.
    pub looking: Vec<DVec3>,
    /// All of them, since all need collision.
    pub standing: Vec<DVec3>,
}

impl Viewers {
    pub(super) fn locate(
        added: &[Viewer],
        camera: Option<Gd<Node3D>>,
        generator: &Gd<Node3D>,
    ) -> Self {
        let mut viewers = Self::default();
        let place = |node: Gd<Node3D>| {
            let position = node.is_inside_tree().then(|| node.get_global_position())?;
            Self::to_local(generator, position)
        };
        for viewer in added.iter().filter(|_| generator.is_inside_tree()) {
            if let Some(position) = Gd::try_from_instance_id(viewer.id).ok().and_then(place) {
                viewers.add(position, viewer.visuals);
            }
        }
        if viewers.looking.is_empty() {
            let origin = viewers.standing.is_empty().then_some(DVec3::ZERO);
            if let Some(position) = camera.and_then(place).or(origin) {
                viewers.add(position, true);
            }
        }
        viewers
    }

    /// `None` if the position is not finite, or the generator is scaled to nothing.
    pub fn to_local(generator: &Gd<Node3D>, global: Vector3) -> Option<DVec3> {
        let transform = match generator.is_inside_tree() {
            true => generator.get_global_transform(),
            false => generator.get_transform(),
        };
        let is_invertible = transform.basis.determinant().abs() > 1e-12;
        let local = is_invertible.then(|| transform.affine_inverse() * global)?;
        local
            .is_finite()
            .then(|| DVec3::from(local.to_array().map(f64::from)))
    }

    pub fn is_near(&self, other: &Self) -> bool {
        let is_near = |a: &[DVec3], b: &[DVec3]| {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.distance(*b) < SLACK)
        };
        is_near(&self.looking, &other.looking) && is_near(&self.standing, &other.standing)
    }

    fn add(&mut self, position: DVec3, visuals: bool) {
        self.standing.push(position);
        self.looking.extend(visuals.then_some(position));
    }
}

/// The camera that `generator` is seen through: the editor's, if it is in the scene being edited.
pub fn default_camera(generator: &Gd<Node3D>) -> Option<Gd<Node3D>> {
    if !generator.is_inside_tree() {
        return None;
    }
    let camera = if Engine::singleton().is_editor_hint() && generator.is_part_of_edited_scene() {
        EditorInterface::singleton()
            .get_editor_viewport_3d()?
            .get_camera_3d()
    } else {
        generator.get_viewport()?.get_camera_3d()
    };
    camera.map(Gd::upcast)
}
