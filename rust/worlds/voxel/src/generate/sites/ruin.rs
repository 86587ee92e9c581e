//! What is left of a hall or a round tower.

use super::plan::Plan;
use crate::settings::Ruins;
use crate::{AIR, Block};

pub const REACH: i32 = 10;

pub fn plan(plan: &mut Plan, settings: &Ruins) {
    let (masonry, is_tower) = (&settings.masonry, plan.dice.one_in(2));
    let [width, depth] = if is_tower {
        [4; 2]
    } else {
        [plan.dice.between(3, 5), plan.dice.between(4, 6)]
    };
    let is_inside =
        |x: i32, z: i32| x.abs() <= width && z.abs() <= depth && (!is_tower || x * x + z * z <= 20);
    let tallest = if is_tower {
        plan.dice.between(9, 14)
    } else {
        plan.dice.between(5, 7)
    };
    for (x, z) in (-depth..=depth)
        .flat_map(|z| (-width..=width).map(move |x| (x, z)))
        .filter(|it| is_inside(it.0, it.1))
    {
        let ground = plan.ground(x, z).unwrap_or(-1);
        plan.lay([x, ground.min(0) - 1, z], [x, -1, z], masonry);
        plan.fill([x, 0, z], [x, ground.max(2), z], AIR);
        let is_wall = (-1..=1).any(|dx| (-1..=1).any(|dz| !is_inside(x + dx, z + dz)));
        // It stands highest at one back corner, and has fallen at the front, where the way in is.
        let fallen = (z + depth) * 3 + (x + width);
        let height = tallest - fallen * tallest / (6 * depth + width) - plan.dice.between(0, 2);
        if is_wall && height > 0 && !(z > 0 && x.abs() <= 1) {
            plan.lay([x, 0, z], [x, height - 1, z], masonry);
            if height > 4 && (x == 0 || z % 4 == 0) && x.abs() + z.abs() < width + depth {
                plan.fill([x, 2, z], [x, 3, z], AIR);
            }
        }
    }
    for _ in 0..6 {
        let [x, z] = [
            plan.dice.between(-REACH, REACH),
            plan.dice.between(-REACH, REACH),
        ];
        if let Some(ground) = plan
            .ground(x, z)
            .filter(|_| !is_inside(x, z) && x.abs() > 1)
        {
            plan.lay([x, ground - 1, z], [x, ground, z], masonry);
        }
    }
    if plan.dice.one_in(2) {
        plan.put([0, 0, 2 - depth], plan.known(masonry.chest_block), 0);
    }
    let wall = [masonry.wall_block as Block; 2];
    plan.show(
        [-width, -2, -depth],
        [width, tallest * 2 / 3, 1 - depth],
        wall,
    );
    plan.show([-width, -2, -depth], [1 - width, tallest / 2, 0], wall);
    plan.clear_trees([-width, -depth], [width, depth]);
    plan.site.rooms.push(plan.frame.origin);
}
