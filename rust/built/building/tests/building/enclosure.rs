//! There are no gaps: a ray meets the front of a face, from inside and from outside.

use std::collections::HashMap;

use glam::{IVec3, Vec3};
use worldloom_building::{Building, Cut, Material};
use worldloom_noise::Seed;

use crate::{Triangle, other_samples, samples, triangles, whole};

const CELL: f32 = 2.0;

/// Triangles by the cells that their bounds touch.
pub struct Scene(HashMap<IVec3, Vec<Triangle>>);

impl Scene {
    pub fn new(triangles: Vec<Triangle>) -> Self {
        let mut cells = HashMap::<_, Vec<_>>::new();
        // Glass is seen from both sides.
        let is_solid =
            |one: &Triangle| !matches!(one.material, Material::ClearGlass | Material::TintedGlass);
        for triangle in triangles.into_iter().filter(is_solid) {
            let [low, high] = triangle.bounds();
            cells_between(low, high).for_each(|cell| cells.entry(cell).or_default().push(triangle));
        }
        Self(cells)
    }

    /// The first triangle within `reach`, and the point where it is met.
    fn cast(&self, from: Vec3, direction: Vec3, reach: f32) -> Option<(Triangle, Vec3)> {
        (0..(reach / CELL) as u32).find_map(|step| {
            let [start, end] = [step, step + 1].map(|step| from + direction * CELL * step as f32);
            let near =
                cells_between(start.min(end), start.max(end)).filter_map(|cell| self.0.get(&cell));
            let hits = near
                .flatten()
                .filter_map(|one| Some((*one, distance_to(one, from, direction)?)));
            // Where two faces touch back to back, the front one counts.
            let rank = |(one, distance): &(Triangle, f32)| {
                distance + 1e-3 * one.normal().dot(direction).signum()
            };
            let first = hits.min_by(|a, b| rank(a).total_cmp(&rank(b)))?;
            (first.1 <= CELL * (step + 1) as f32).then(|| (first.0, from + direction * first.1))
        })
    }
}

fn cells_between(low: Vec3, high: Vec3) -> impl Iterator<Item = IVec3> {
    let [low, high] = [low - 1e-3, high + 1e-3].map(|point| (point / CELL).floor().as_ivec3());
    let columns = (low.x..=high.x).flat_map(move |x| (low.z..=high.z).map(move |z| (x, z)));
    columns.flat_map(move |(x, z)| (low.y..=high.y).map(move |y| IVec3::new(x, y, z)))
}

fn distance_to(triangle: &Triangle, from: Vec3, direction: Vec3) -> Option<f32> {
    let [a, b, c] = triangle.corners;
    let (across, offset) = (direction.cross(c - a), from - a);
    let (scale, up) = (1.0 / (b - a).dot(across), offset.cross(b - a));
    let [u, v, distance] =
        [offset.dot(across), direction.dot(up), (c - a).dot(up)].map(|part| part * scale);
    (u >= -1e-5 && v >= -1e-5 && u + v <= 1.00001 && distance > 0.0).then_some(distance)
}

fn random(seed: Seed) -> Vec3 {
    Vec3::from([0, 1, 2].map(|axis| seed.with(axis).signed()))
}

/// Describes the rays from the middles of the rooms that escape or meet the back of a face.
pub fn leaks_from_inside(building: &Building, scene: &Scene) -> Vec<String> {
    let mut leaks = Vec::new();
    for room in &building.plan().rooms {
        let eye = Vec3::new(
            room.center.x,
            building.plan().elevation(room.floor) + 1.5,
            room.center.y,
        );
        for ray in 0..120 {
            let direction = random(Seed::new(ray).with(room.id as i64)).normalize();
            match scene.cast(eye, direction, 40.0) {
                Some((met, _))
                    if met.material == Material::Glazing || met.normal().dot(direction) < 0.0 => {}
                met => leaks.push(format!(
                    "{} on floor {} from {eye}: {met:.3?}",
                    room.name, room.floor
                )),
            }
        }
    }
    leaks
}

#[test]
fn rooms_are_closed() {
    let mut report = String::new();
    for (name, building) in samples().into_iter().chain(other_samples()) {
        let leaks = leaks_from_inside(&building, &Scene::new(whole(&building)));
        for leak in leaks.iter().step_by(leaks.len() / 6 + 1) {
            report += &format!("{name}, of {}: {leak}\n", leaks.len());
        }
    }
    assert!(report.is_empty(), "{report}");
}

#[test]
fn a_missing_wall_is_found() {
    let (_, cottage) = samples().swap_remove(3);
    let mut all = whole(&cottage);
    all.retain(|triangle| triangle.normal().x < 0.9);
    assert!(!leaks_from_inside(&cottage, &Scene::new(all)).is_empty());
}

#[test]
fn the_exterior_and_the_shell_are_closed_without_interiors() {
    let mut report = String::new();
    for (name, building) in samples().into_iter().chain(other_samples()) {
        let (plan, mut leaks) = (building.plan(), Vec::new());
        for model in [building.exterior(Cut::default()), building.shell()] {
            let scene = Scene::new(triangles(&model, 0.0));
            for ray in 0..3000 {
                let seed = Seed::new(ray);
                let room = &plan.rooms[seed.bits() as usize % plan.rooms.len()];
                let target = Vec3::new(
                    room.center.x,
                    plan.elevation(room.floor.max(0)) + 1.0,
                    room.center.y,
                );
                let away = random(seed);
                let away = away.with_y(away.y * away.y).normalize();
                match scene.cast(target + away * 90.0, -away, 92.0) {
                    Some((met, _)) if met.normal().dot(away) > 0.0 => {}
                    met => leaks.push(format!("towards {target}: {met:.3?}")),
                }
            }
        }
        for leak in leaks.iter().step_by(leaks.len() / 6 + 1) {
            report += &format!("{name}, of {}: {leak}\n", leaks.len());
        }
    }
    assert!(report.is_empty(), "{report}");
}
