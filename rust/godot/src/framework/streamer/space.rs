//! What differs between generators in 3D and in 2D. A 2D position has a z of 0.

use glam::DVec3;
use godot::classes::camera_3d::ProjectionType;
use godot::classes::{Camera3D, EditorInterface, Engine};
use godot::obj::NewAlloc;
use godot::prelude::*;

use super::orthogonal::Orthogonal;
use crate::framework::{convert, origin};

/// The engine class that a generator extends.
pub trait Space: NewAlloc + Inherits<Node> {
    /// A viewer who moves farther than this in one frame has been teleported.
    const JUMP: f64;

    /// `None` if the position is not finite, or the generator is scaled to nothing.
    fn local_position(generator: &Gd<Self>, global: Vector3) -> Option<DVec3>;
    fn global_position(node: &Gd<Self>) -> Vector3;
    /// How a generator that is in the tree is seen: by the editor, if it is being edited.
    fn sight(generator: &Gd<Self>) -> Sight;
}

/// In the generator's space.
#[derive(Default)]
pub struct Sight {
    pub eyes: Vec<DVec3>,
    /// Half the width of a 2D view.
    pub half_width: f64,
    pub orthogonal: Option<Orthogonal>,
}

impl Space for Node3D {
    const JUMP: f64 = 100.0;

    fn local_position(generator: &Gd<Self>, global: Vector3) -> Option<DVec3> {
        let local = origin::exact_inverse(generator)?.transform_point3(convert::point(global));
        local.is_finite().then_some(local)
    }

    fn global_position(node: &Gd<Self>) -> Vector3 {
        node.get_global_position()
    }

    fn sight(generator: &Gd<Self>) -> Sight {
        let viewport = match is_being_edited(generator) {
            true => EditorInterface::singleton()
                .get_editor_viewport_3d()
                .map(Gd::upcast),
            false => generator.get_viewport(),
        };
        let camera = viewport
            .and_then(|viewport| viewport.get_camera_3d())
            .filter(|camera| camera.is_inside_tree());
        let orthogonal = camera.as_ref().and_then(|it| orthogonal(it, generator));
        let eye = camera
            .map(|camera| match is_being_edited(generator) {
                true => editor_eye(&camera),
                false => camera.get_global_position(),
            })
            .and_then(|eye| Self::local_position(generator, eye));
        Sight {
            eyes: eye.into_iter().collect(),
            half_width: 0.0,
            orthogonal,
        }
    }
}

impl Space for Node2D {
    const JUMP: f64 = 4000.0;

    fn local_position(generator: &Gd<Self>, global: Vector3) -> Option<DVec3> {
        let transform = match generator.is_inside_tree() {
            true => generator.get_global_transform(),
            false => generator.get_transform(),
        };
        undo(transform, Vector2::new(global.x, global.y))
    }

    fn global_position(node: &Gd<Self>) -> Vector3 {
        let Vector2 { x, y } = node.get_global_position();
        Vector3::new(x, y, 0.0)
    }

    /// The screen lags behind a camera that is smoothed or has just been moved, so both count.
    fn sight(generator: &Gd<Self>) -> Sight {
        let Some(viewport) = generator.get_viewport() else {
            return Sight::default();
        };
        // The editor pans and zooms with the global canvas transform.
        let to_screen =
            viewport.get_global_canvas_transform() * generator.get_global_transform_with_canvas();
        let screen = viewport.get_visible_rect();
        let centre = undo(to_screen, screen.center());
        let half_width = [Vector2::ZERO, Vector2::new(screen.size.x, 0.0)]
            .into_iter()
            .filter_map(|corner| Some((undo(to_screen, screen.position + corner)? - centre?).x))
            .fold(0.0, |most, offset| offset.abs().max(most));
        let camera = viewport
            .get_camera_2d()
            .filter(|camera| !is_being_edited(generator) && camera.is_inside_tree())
            .filter(|camera| camera.get_canvas() == generator.get_canvas())
            .and_then(|camera| {
                Self::local_position(generator, Self::global_position(&camera.upcast()))
            });
        Sight {
            eyes: camera.into_iter().chain(centre).collect(),
            half_width,
            orthogonal: None,
        }
    }
}

fn orthogonal(camera: &Camera3D, generator: &Gd<Node3D>) -> Option<Orthogonal> {
    (camera.get_projection() == ProjectionType::ORTHOGONAL).then_some(())?;
    let (place, lens) = (
        camera.get_camera_transform(),
        camera.get_camera_projection(),
    );
    let local = |own: Vector3| Node3D::local_position(generator, place * own);
    let origin = local(Vector3::ZERO)?;
    let halves = [
        Vector3::RIGHT / lens.cols[0].x,
        Vector3::UP / lens.cols[1].y,
    ];
    Some(Orthogonal {
        origin,
        ahead: local(Vector3::FORWARD * camera.get_far())? - origin,
        halves: [local(halves[0])? - origin, local(halves[1])? - origin],
    })
}

/// An orthogonal editor camera stands half its range behind what it looks at, often kilometres
/// from the world. This is where a perspective one would stand to see as much.
fn editor_eye(camera: &Camera3D) -> Vector3 {
    let place = camera.get_global_transform();
    if camera.get_projection() != ProjectionType::ORTHOGONAL {
        return place.origin;
    }
    let ahead = (camera.get_far() - camera.get_near() - camera.get_size()) / 2.0;
    place * Vector3::new(0.0, 0.0, -ahead)
}

fn is_being_edited(generator: &Node) -> bool {
    Engine::singleton().is_editor_hint() && generator.is_part_of_edited_scene()
}

/// The point that `transform` takes to `point`.
fn undo(transform: Transform2D, point: Vector2) -> Option<DVec3> {
    let is_invertible = transform.determinant().abs() > 1e-12;
    let local = is_invertible.then(|| transform.affine_inverse() * point)?;
    local
        .is_finite()
        .then(|| DVec3::new(local.x.into(), local.y.into(), 0.0))
}
