//! Rooms on a grid. Each new one is joined to one that is there, so all of them connect.

use glam::{IVec2, Vec3Swizzles};

use super::plan::Plan;
use crate::settings::Dungeons;
use crate::voxel::BACKS;
use crate::{AIR, Block};

/// From the middle of one room to that of the next.
const PITCH: i32 = 15;
/// The grid reaches this many rooms from the first.
const ROOMS_OUT: i32 = 2;
pub const REACH: i32 = ROOMS_OUT * PITCH + 9;

pub fn plan(plan: &mut Plan, settings: &Dungeons) -> Option<()> {
    let survey = plan.survey;
    let lowest = (0..survey.columns.count())
        .filter_map(|index| survey.ground(index))
        .min()?;
    // A shaft from an island would hang in the air.
    (survey.ground(survey.columns.nearest(plan.frame.origin.xz()))? == plan.frame.origin.y)
        .then_some(())?;
    let floor = lowest - plan.frame.origin.y - settings.depth as i32;
    let (rooms, links) = lay_out(plan, settings.room_count as usize);
    let mut spaces = Vec::new();
    for room in &rooms {
        let [width, depth, height] =
            [(3, 5), (3, 5), (3, 4)].map(|(low, high)| plan.dice.between(low, high));
        spaces.push([
            [room.x - width, floor, room.y - depth],
            [room.x + width, floor + height, room.y + depth],
        ]);
    }
    for [a, b] in links {
        let (min, max) = (a.min(b) - 1, a.max(b) + 1);
        spaces.push([[min.x, floor, min.y], [max.x, floor + 2, max.y]]);
    }
    for [min, max] in &spaces {
        plan.lay(
            min.map(|it| it - 1),
            max.map(|it| it + 1),
            &settings.masonry,
        );
    }
    plan.lay([-1, floor, -1], [1, -1, 1], &settings.masonry);
    spaces
        .iter()
        .for_each(|[min, max]| plan.fill(*min, *max, AIR));
    for (room, [min, max]) in rooms.iter().zip(&spaces) {
        // Corridors meet the middles of the walls.
        plan.hang_torch([room.x - 2, floor + 2, min[2]], 0);
        if plan.dice.one_in(2) {
            plan.hang_torch([room.x + 2, floor + 2, max[2]], 2);
        }
        if plan.dice.one_in(2) || room == rooms.last()? {
            plan.put(
                [max[0], floor, min[2]],
                plan.known(settings.masonry.chest_block),
                0,
            );
        }
        plan.site
            .rooms
            .push(plan.frame.at([room.x, floor, room.y + 1]));
    }
    gate(plan, settings, floor);
    Some(())
}

/// The middles of the rooms, and the pairs that corridors join.
fn lay_out(plan: &mut Plan, count: usize) -> (Vec<IVec2>, Vec<[IVec2; 2]>) {
    let (mut rooms, mut links) = (vec![IVec2::ZERO], Vec::new());
    while rooms.len() < count {
        let from = rooms[plan.dice.between(0, rooms.len() as i32 - 1) as usize];
        let to = from + BACKS[plan.dice.between(0, 3) as usize].xz() * PITCH;
        let is_new = !rooms.contains(&to);
        // A few more corridors make loops.
        if to.abs().max_element() <= ROOMS_OUT * PITCH && (is_new || plan.dice.one_in(5)) {
            rooms.extend(is_new.then_some(to));
            links.push([from, to]);
        }
    }
    (rooms, links)
}

fn gate(plan: &mut Plan, settings: &Dungeons, floor: i32) {
    let masonry = &settings.masonry;
    plan.lay([-2, -4, -2], [2, 3, 3], masonry);
    plan.fill([-1, 0, -1], [1, 2, 2], AIR);
    plan.fill([0, 0, 3], [0, 1, 4], AIR);
    plan.fill([0, floor, 0], [0, -1, 0], AIR);
    plan.lay([0, floor, -1], [0, 1, -1], masonry);
    if let Some(ladder) = plan.fittings.ladder {
        plan.fill([0, floor, 0], [0, 0, 0], ladder);
    }
    [-1, 1]
        .into_iter()
        .for_each(|x| plan.hang_torch([x, 2, 4], 0));
    plan.show([-2, -2, -2], [2, 3, 3], [masonry.wall_block as Block; 2]);
    plan.clear_trees([-2, -2], [2, 4]);
    plan.site.entrance = plan.frame.at([0, 0, 2]);
}
