//! The built-in shapes. They are drawn up in sixteenths of a block, with their backs towards -z.

use std::sync::{Arc, LazyLock};

use glam::{Vec2, Vec3, vec3};
use worldloom_art::Side;

use super::{Face, Model};
use crate::settings::BlockShape;
use crate::voxel::{FLIPPED, OPEN, STAGE};

/// One for each state; for each set of joined sides, by their turns; or for each height in sixteenths.
/// Cubes have none.
pub fn models_of(shape: BlockShape) -> Arc<[Model]> {
    static ALL: LazyLock<Vec<Arc<[Model]>>> =
        LazyLock::new(|| BlockShape::ALL.iter().map(|it| build(*it)).collect());
    ALL[shape as usize].clone()
}

fn build(shape: BlockShape) -> Arc<[Model]> {
    let (count, model): (u8, fn(u8) -> Model) = match shape {
        BlockShape::Cube | BlockShape::Pillar => return Arc::new([]),
        BlockShape::Slab => (8, |state| {
            aligned(block([0, 0, 0], [16, 8, 16], &[]).posed(state))
        }),
        BlockShape::Stairs => (8, |state| aligned(stairs(state).posed(state))),
        BlockShape::Slope => (8, |state| aligned(slope(state).posed(state))),
        BlockShape::Fence => (16, fence),
        BlockShape::Pane => (16, pane),
        BlockShape::Cross => (16, cross),
        BlockShape::Torch => (8, torch),
        BlockShape::Ladder => (4, ladder),
        BlockShape::Door => (32, door),
    };
    (0..count).map(|index| model(index).finished()).collect()
}

fn point(sixteenths: [i32; 3]) -> Vec3 {
    Vec3::from(sixteenths.map(|part| part as f32 / 16.0))
}

/// A box without the faces that are `left_out`.
fn block(min: [i32; 3], max: [i32; 3], left_out: &[usize]) -> Model {
    let ends = [min, max].map(point);
    let face = |face: usize| {
        let (axis, end) = (face / 2, face % 2);
        let corner = |[u, v]: [usize; 2]| {
            let (mut at, [u, v]) = (ends[end], if end == 0 { [u, v] } else { [v, u] });
            at[(axis + 1) % 3] = ends[u][(axis + 1) % 3];
            at[(axis + 2) % 3] = ends[v][(axis + 2) % 3];
            at
        };
        Face::flat([[0, 0], [1, 0], [1, 1], [0, 1]].map(corner))
    };
    Model {
        faces: (0..6)
            .filter(|it| !left_out.contains(it))
            .map(face)
            .collect(),
        boxes: vec![ends],
        ..Model::default()
    }
}

fn joined(parts: impl IntoIterator<Item = Model>) -> Model {
    let mut whole = Model::default();
    for part in parts {
        whole.faces.extend(part.faces);
        whole.boxes.extend(part.boxes);
    }
    whole
}

/// Lines its textures up with those of the cubes around it.
fn aligned(mut model: Model) -> Model {
    model.faces.iter_mut().for_each(Face::project);
    model
}

fn ramp() -> Vec<Vec3> {
    [0.0, 1.0]
        .into_iter()
        .flat_map(|x| [vec3(x, 0.0, 1.0), vec3(x, 0.0, 0.0), vec3(x, 1.0, 0.0)])
        .collect()
}

/// Godot takes up to 45.57° for a floor, and a body that grazes an edge meets a steeper normal. So the
/// foot lies just under the top of the ramp before it, and the top just over the next edge.
fn walkable_ramp() -> Vec<Vec3> {
    const OVERLAP: f32 = 0.007;
    ramp()
        .into_iter()
        .map(|at| at + Vec3::Y * OVERLAP * (at.y - at.z))
        .collect()
}

fn stairs(state: u8) -> Model {
    let mut tread = block([0, 0, 8], [16, 8, 16], &[0, 1, 2, 4, 5]);
    tread.boxes.clear();
    let mut model = joined([
        block([0, 0, 0], [16, 8, 16], &[3]),
        tread,
        block([0, 8, 0], [16, 16, 8], &[2]),
    ]);
    if state & FLIPPED == 0 {
        model.hull = walkable_ramp();
    }
    model
}

fn slope(state: u8) -> Model {
    let hull = ramp();
    let faces =
        [[2, 5, 3, 0], [0, 1, 2, 2], [3, 5, 4, 4]].map(|it| Face::flat(it.map(|it| hull[it])));
    let mut model = block([0; 3], [16; 3], &[0, 1, 3, 5]);
    model.faces.extend(faces);
    let step = |step: i32| {
        [
            point([0, 4 * step, 0]),
            point([16, 4 * step + 4, 16 - 4 * step]),
        ]
    };
    Model {
        boxes: (0..4).map(step).collect(),
        hull: if state & FLIPPED == 0 {
            walkable_ramp()
        } else {
            hull
        },
        is_hit_by_faces: true,
        ..model
    }
}

fn arms(joins: u8, arm: &Model) -> impl Iterator<Item = Model> {
    (0..4)
        .filter(move |turn| joins >> turn & 1 != 0)
        .map(|turn| arm.clone().turned(turn))
}

fn fence(joins: u8) -> Model {
    let mut arm = joined([6, 12].map(|y| block([7, y, 0], [9, y + 3, 6], &[5])));
    arm.boxes = vec![[point([6, 0, 0]), point([10, 16, 6])]];
    aligned(joined(arms(joins, &arm).chain([block(
        [6, 0, 6],
        [10, 16, 10],
        &[],
    )])))
}

fn pane(joins: u8) -> Model {
    let left_out = Vec::from_iter(
        (0..4)
            .filter(|turn| joins >> turn & 1 != 0)
            .map(|it| [4, 0, 5, 1][it]),
    );
    let (arm, post) = (
        block([7, 0, 0], [9, 16, 7], &[5]),
        block([7, 0, 7], [9, 16, 9], &left_out),
    );
    aligned(joined(arms(joins, &arm).chain([post])))
}

fn cross(height: u8) -> Model {
    let size = f32::from(height + 1) / 16.0;
    let (low, high) = (0.42 - 0.32 * size, 0.58 + 0.32 * size);
    let sheet = |[near, far]: [f32; 2]| Face {
        normals: [Vec3::Y; 4],
        uvs: [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y],
        texture: Side::Wall as usize,
        ..Face::flat([
            vec3(low, size, near),
            vec3(high, size, far),
            vec3(high, 0.0, far),
            vec3(low, 0.0, near),
        ])
    };
    Model {
        faces: [[low, high], [high, low]].map(sheet).into(),
        boxes: vec![[vec3(0.15, 0.0, 0.15), vec3(0.85, 0.8 * size, 0.85)]],
        ..Model::default()
    }
}

fn torch(state: u8) -> Model {
    let mut model = block([7, 0, 7], [9, 10, 9], &[]);
    model.boxes = vec![[point([5, 0, 5]), point([11, 11, 11])]];
    if state & FLIPPED != 0 {
        let lean = |at: Vec3| at + vec3(0.0, 0.22, 0.4 * at.y - 0.47);
        model
            .faces
            .iter_mut()
            .for_each(|face| face.corners = face.corners.map(lean));
        model.boxes = vec![[point([5, 3, 0]), point([11, 14, 6])]];
    }
    model.turned(state)
}

fn ladder(state: u8) -> Model {
    let mut model = block([0; 3], [16, 16, 1], &[0, 1, 2, 3, 4]);
    model.boxes = vec![[Vec3::ZERO, point([16, 16, 2])]];
    model.turned(state)
}

/// Its hinge is towards -x, and it opens into its own block.
fn door(state: u8) -> Model {
    let is_upper = state & FLIPPED != 0;
    let mut model = block([0; 3], [16, 16, 3], &[if is_upper { 2 } else { 3 }]);
    for face in &mut model.faces {
        let is_leaf = face.normals[0].z != 0.0;
        face.texture = if is_upper && is_leaf {
            Side::Top
        } else {
            Side::Wall
        } as usize;
        if is_leaf {
            face.uvs = face.corners.map(|at| Vec2::new(at.x, 1.0 - at.y));
        }
    }
    if state & OPEN != 0 {
        model = model.moved(|it| vec3(it.z, it.y, it.x));
    }
    if state & STAGE != 0 {
        model = model.moved(|it| it.with_x(-it.x));
    }
    model.turned(state)
}
