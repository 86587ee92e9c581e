//! Where the scenes of spawn rules stand. It depends on the generated blocks alone.

use std::sync::Arc;

use glam::{DVec2, DVec3, IVec2, IVec3, Mat3, Vec3Swizzles, ivec3};
use rustc_hash::FxHashSet;
use worldloom_core::{Area, Cancel, Cancelled};
use worldloom_objects::{
    Candidate, CellKey, Detail, Kind, KindKey, Object, ObjectId, Pose, Source, Spacing, Wanted,
    cell_area,
};
use worldloom_settings::Problem;

use crate::settings::{Footing, SpawnRule, WorldSettings};
use crate::{AIR, BlockBox, World};

/// A cave's floor is looked for no deeper than this under the ground.
const MAX_CAVE_DEPTH: i32 = 512;
/// Snapping two candidates to the middles of their blocks can bring them this much closer.
const SNAPPING: f32 = 1.42;

pub struct BlockObjects {
    world: Arc<World>,
    /// The rules that are on.
    rules: Vec<SpawnRule>,
    kinds: Vec<Kind>,
}

pub(crate) fn check(settings: &WorldSettings) -> Result<(), Problem> {
    let area = f64::from(settings.block_size * settings.block_size);
    let rules = settings.spawns.iter().enumerate();
    for (index, rule) in rules.filter(|(_, rule)| rule.identity.enabled) {
        // No ground is solid farther away than the greatest `max_collision_distance`.
        let mut reach = rule.reach.clone();
        reach.live_distance = reach.live_distance.min(256.0 * settings.block_size);
        let checked = reach.check(rule.density() / area);
        checked.map_err(|problem| problem.at(index).within("spawns"))?;
    }
    Ok(())
}

impl BlockObjects {
    pub fn new(world: Arc<World>) -> Self {
        let all = &world.settings().spawns;
        let keys = KindKey::all("spawn", all.iter().map(|rule| &rule.identity.name));
        let with_kind = |(key, rule): (KindKey, &SpawnRule)| {
            let kind = Kind::new(key, &rule.identity, rule.reach.clone(), rule.density());
            (rule.clone(), kind.placed_if(rule.for_placing))
        };
        let enabled = keys.into_iter().zip(all).filter(|it| it.1.identity.enabled);
        let (rules, kinds) = enabled.map(with_kind).unzip();
        Self {
            world,
            rules,
            kinds,
        }
    }

    /// The block that each of a rule's objects stands in.
    fn places(
        &self,
        index: usize,
        area: Area,
        cancel: &Cancel,
    ) -> Result<Vec<(Candidate, IVec3)>, Cancelled> {
        let rule = &self.rules[index];
        if rule.for_placing {
            return Ok(Vec::new());
        }
        let seed = self.kinds[index].key.seed(self.world.settings().seed);
        let spacing = Spacing::new(rule.spacing + SNAPPING, rule.chance, seed);
        let examine = |candidate: &Candidate| {
            cancel.check()?;
            let floors = self.floors(rule, candidate.point.floor().as_ivec2());
            let pick = candidate.seed.derive("floor").unit() * floors.len() as f32;
            Ok(floors.get(pick as usize).copied())
        };
        let mut places =
            spacing.choose(area.grown(0.5), |all| all.iter().map(examine).collect())?;
        places.retain(|(_, feet)| area.contains_half_open(middle(*feet)));
        Ok(places)
    }

    fn floors(&self, rule: &SpawnRule, column: IVec2) -> Vec<IVec3> {
        let (bounds, at) = (self.world.bounds(), |y| ivec3(column.x, y, column.y));
        if !bounds.contains(at(bounds.min.y)) {
            return Vec::new();
        }
        let generator = &self.world.generator;
        let ground = generator.ground(column.x, column.y);
        let mut heights = generator.tops(column.x, column.y);
        match rule.stands {
            Footing::OnSurface => {}
            Footing::OnGround => heights.retain(|top| *top == ground),
            Footing::OnIsland => heights.retain(|top| *top != ground),
            Footing::InCave => {
                heights = Vec::from_iter(heights.iter().flat_map(|top| self.hollows(at(*top))));
                heights.sort_unstable();
                heights.dedup();
                heights.retain(|height| self.is_under_roof(at(*height), ground));
            }
        }
        let allowed = rule.min_height..=rule.max_height;
        heights
            .retain(|height| allowed.contains(&(*height).into()) && self.fits(rule, at(*height)));
        heights.into_iter().map(at).collect()
    }

    /// The heights under `top` at which air lies on something, with something over it.
    fn hollows(&self, top: IVec3) -> Vec<i32> {
        let shaft = BlockBox::spanning(top - IVec3::Y * MAX_CAVE_DEPTH, top - IVec3::Y);
        let grid = self.world.generate(shaft);
        let blocks = grid.blocks();
        let roof = blocks.iter().rposition(|it| *it != AIR).unwrap_or(0);
        let floors = (1..roof).filter(|y| blocks[*y] == AIR && blocks[y - 1] != AIR);
        floors.map(|y| shaft.min.y + y as i32).collect()
    }

    /// The open air between the ground and an island is no cave.
    fn is_under_roof(&self, feet: IVec3, ground: i32) -> bool {
        let islands = self.world.generator.island_spans(feet.x, feet.z);
        feet.y < ground || islands.iter().any(|(_, span)| span.contains(&feet.y))
    }

    fn fits(&self, rule: &SpawnRule, feet: IVec3) -> bool {
        let reach = ivec3(1, 0, 1) * rule.radius as i32;
        let top = feet + IVec3::Y * (rule.headroom as i32 - 1);
        let space = BlockBox::spanning(feet - IVec3::Y - reach, top + reach);
        let grid = self.world.generate(space);
        let is_ground = |block| self.world.palette().is_solid(block);
        let mut columns = grid.blocks().chunks(rule.headroom as usize + 1);
        (rule.ground_block == 0 || u32::from(grid.get(feet - IVec3::Y)) == rule.ground_block)
            && columns.all(|it| {
                is_ground(it[0])
                    && it[1..]
                        .iter()
                        .all(|block| self.world.palette().is_walked_through(*block))
            })
    }
}

impl Source for BlockObjects {
    fn kinds(&self) -> &[Kind] {
        &self.kinds
    }

    fn objects(
        &self,
        area: Area,
        wanted: Wanted,
        cancel: &Cancel,
    ) -> Result<Vec<Object>, Cancelled> {
        let mut objects = Vec::new();
        let kinds = self.kinds.iter().enumerate();
        for (index, kind) in kinds.filter(|(_, kind)| wanted(kind.key)) {
            let places = self.places(index, area, cancel)?;
            // Where two rules want one block, the earlier has it.
            let mut taken = FxHashSet::default();
            for (earlier, (_, feet)) in
                (0..index).flat_map(|it| places.iter().map(move |place| (it, place)))
            {
                let own = Area::around([middle(*feet)]).grown(0.25);
                taken.extend(
                    self.places(earlier, own, cancel)?
                        .into_iter()
                        .map(|it| it.1),
                );
            }
            let free = places.iter().filter(|(_, feet)| !taken.contains(feet));
            objects.extend(free.map(|(candidate, feet)| {
                let quarters = candidate.seed.derive("turn").bits() % 4;
                Object {
                    id: ObjectId::new(middle(*feet), candidate.seed.derive("id")),
                    kind: kind.key,
                    pose: Pose {
                        position: feet.as_dvec3() + DVec3::new(0.5, 0.0, 0.5),
                        basis: (0..quarters).fold(Mat3::IDENTITY, |basis, _| basis * QUARTER_TURN),
                    },
                    detail: Detail::None,
                }
            }));
        }
        Ok(objects)
    }

    fn residents(&self, cell: CellKey, cancel: &Cancel) -> Result<Vec<Object>, Cancelled> {
        self.objects(cell_area(cell), &|_| true, cancel)
    }
}

const QUARTER_TURN: Mat3 = Mat3::from_cols(glam::Vec3::NEG_Z, glam::Vec3::Y, glam::Vec3::X);

fn middle(feet: IVec3) -> DVec2 {
    feet.xz().as_dvec2() + 0.5
}
