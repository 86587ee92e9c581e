//! Liquids that flow, blocks that fall, and random ticks.
//!
//! A tick works out the next state of every disturbed block from one snapshot, so the order of the work
//! does not matter. Nobody reports an edit: a block is disturbed if one beside it differs from the
//! snapshot before. When a cell comes into range, all of its edits count as new. So a flow needs nothing
//! in a save, and goes on after a load, an undo or a viewer's return.

mod rules;

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::{IVec3, ivec3};
use rustc_hash::FxHashMap;
use worldloom_edits::AnyChannel;
use worldloom_noise::Seed;

use self::rules::{DEPENDANTS, Next, Rules};
use crate::edits::{BRICK_SIDE, CELL_SIDE, cell_holding};
use crate::{Block, BlockBox, EditedWorld, Voxel};

pub const TICKS_A_SECOND: f32 = 10.0;

/// Where blocks move.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scope {
    /// The cells that viewers are in.
    centres: Vec<IVec3>,
    /// In cells.
    radius: i32,
    is_everywhere: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Pace {
    /// A tick takes no more cells once it has changed this many blocks.
    pub max_changes: usize,
    /// The chance of a random tick for one block.
    pub tick_chance: f32,
}

#[derive(Default)]
pub struct Simulation {
    seen: Option<(EditedWorld, Scope)>,
    /// By cell, a bit for each block to look at.
    disturbed: BTreeMap<[i32; 3], Box<Marks>>,
    count: u64,
    /// The first cell that the last tick had no time for.
    resume_at: [i32; 3],
}

type Marks = [u32; (CELL_SIDE * CELL_SIDE) as usize];

/// What one tick would do.
pub struct Tick {
    before: EditedWorld,
    /// Each block's new state. One that has fallen there also leaves the place above.
    changes: Vec<(IVec3, Voxel, bool)>,
    pub ticked: Vec<(IVec3, Block)>,
    /// Whether nothing moves, or waits to.
    pub is_at_rest: bool,
}

impl Scope {
    /// `distance` is in blocks. With `is_everywhere` it limits only random ticks.
    pub fn new(viewers: impl Iterator<Item = IVec3>, distance: u32, is_everywhere: bool) -> Self {
        let (centres, radius) = (
            viewers.map(cell_holding).collect(),
            distance.div_ceil(CELL_SIDE as u32) as i32,
        );
        Self {
            centres,
            radius,
            is_everywhere,
        }
    }

    fn holds(&self, cell: IVec3) -> bool {
        self.is_everywhere || self.around().any(|cells| cells.contains(cell))
    }

    fn around(&self) -> impl Iterator<Item = BlockBox> {
        self.centres
            .iter()
            .map(|centre| BlockBox::of(*centre).grown(self.radius))
    }
}

impl Simulation {
    pub fn tick(&mut self, world: &EditedWorld, scope: &Scope, pace: Pace) -> Tick {
        self.count += 1;
        let mut changes = Vec::new();
        if world.generated.palette().any(crate::Kind::is_loose) {
            self.notice(world, scope);
            let later = self
                .disturbed
                .range(self.resume_at..)
                .chain(self.disturbed.range(..self.resume_at));
            for key in Vec::from_iter(later.map(|it| *it.0)) {
                if changes.len() >= pace.max_changes {
                    self.resume_at = key;
                    break;
                }
                self.advance(world, key, &mut changes);
            }
        }
        Tick {
            before: world.clone(),
            is_at_rest: changes.is_empty() && self.disturbed.is_empty(),
            ticked: if pace.tick_chance > 0.0 {
                self.random_ticks(world, scope, pace.tick_chance)
            } else {
                Vec::new()
            },
            changes,
        }
    }

    fn notice(&mut self, world: &EditedWorld, scope: &Scope) {
        let seen = self.seen.replace((world.clone(), scope.clone()));
        let seen = seen.filter(|it| Arc::ptr_eq(&it.0.generated, &world.generated));
        let (old, old_scope) = seen.unwrap_or_else(|| (world.clone(), Scope::default()));
        let mut places = Vec::new();
        for (now, before) in [(&world.designed, &old.designed), (&world.edits, &old.edits)] {
            let around = |cell: &IVec3| BlockBox::of(*cell).grown(1).positions();
            let changed = now
                .cells
                .changed_since(&before.cells)
                .into_iter()
                .map(IVec3::from);
            for cell in changed.filter(|cell| around(cell).any(|it| scope.holds(it))) {
                for brick in BlockBox::cube(cell, CELL_SIDE)
                    .cubes(BRICK_SIDE)
                    .positions()
                {
                    now.visit_changes(before, brick, |at| places.push(at));
                }
                places.drain(..).for_each(|at| self.disturb(at));
            }
            let edited = now.places().take_while(|_| *scope != old_scope);
            for cell in
                edited.filter(|cell| around(cell).any(|it| scope.holds(it) && !old_scope.holds(it)))
            {
                now.visit(BlockBox::cube(cell, CELL_SIDE), |at, _| self.disturb(at));
            }
        }
        self.disturbed.retain(|key, _| scope.holds((*key).into()));
    }

    fn disturb(&mut self, edited: IVec3) {
        let (home, is_inside) = (
            cell_holding(edited),
            cell_holding(edited - 1) == cell_holding(edited + 1),
        );
        if is_inside {
            let marks = self.marks(home);
            return DEPENDANTS
                .iter()
                .for_each(|offset| mark(marks, edited + offset));
        }
        DEPENDANTS
            .iter()
            .for_each(|offset| mark(self.marks(cell_holding(edited + offset)), edited + offset));
    }

    fn marks(&mut self, cell: IVec3) -> &mut Marks {
        self.disturbed
            .entry(cell.into())
            .or_insert_with(|| Box::new([0; _]))
    }

    fn advance(
        &mut self,
        world: &EditedWorld,
        key: [i32; 3],
        changes: &mut Vec<(IVec3, Voxel, bool)>,
    ) {
        let Some(marks) = self.disturbed.remove(&key) else {
            return;
        };
        let (corner, bounds) = (IVec3::from(key) * CELL_SIDE, world.generated.bounds());
        let column = |(number, bits): (i32, &u32)| {
            heights(*bits).map(move |y| corner + ivec3(number % CELL_SIDE, y, number / CELL_SIDE))
        };
        let places = Vec::from_iter(
            (0..)
                .zip(marks.iter())
                .flat_map(column)
                .filter(|at| bounds.contains(*at)),
        );
        let Some(area) = BlockBox::around(&places) else {
            return;
        };
        let grid = world.blocks(area.grown(1));
        let rules = Rules {
            grid: &grid,
            palette: world.generated.palette(),
            bounds,
        };
        for at in places {
            match rules.next(at) {
                Next::Stays => {}
                Next::Becomes(_, period) if !self.count.is_multiple_of(period) => {
                    mark(self.marks(key.into()), at)
                }
                Next::Becomes(voxel, _) => changes.push((at, voxel, false)),
                Next::Receives(voxel) => changes.push((at, voxel, true)),
            }
        }
    }

    fn random_ticks(&self, world: &EditedWorld, scope: &Scope, chance: f32) -> Vec<(IVec3, Block)> {
        let bounds = world.generated.bounds().cubes(CELL_SIDE);
        let cells = scope
            .around()
            .flat_map(|cells| cells.intersection(bounds).positions());
        let seed = Seed::new(world.generated.settings().seed)
            .derive("ticks")
            .with(self.count as i64);
        let mut ticked = Vec::new();
        for key in std::collections::BTreeSet::from_iter(cells.map(|it| it.to_array()))
            .into_iter()
            .map(IVec3::from)
        {
            for run in &world.digest(key).ticking {
                let places = heights(run.bits).map(|y| {
                    key * CELL_SIDE
                        + ivec3(
                            run.column as i32 % CELL_SIDE,
                            y,
                            run.column as i32 / CELL_SIDE,
                        )
                });
                let chosen = places.filter(|at| {
                    seed.at(at.x.into(), at.z.into()).with(at.y.into()).unit() < chance
                });
                ticked.extend(chosen.map(|at| (at, run.with)));
            }
        }
        ticked
    }
}

fn mark(marks: &mut Marks, at: IVec3) {
    let local = at & (CELL_SIDE - 1);
    marks[(local.z * CELL_SIDE + local.x) as usize] |= 1 << local.y;
}

fn heights(bits: u32) -> impl Iterator<Item = i32> {
    let rest = std::iter::successors(Some(bits), |bits| Some(bits & bits.wrapping_sub(1)));
    rest.take_while(|bits| *bits != 0)
        .map(|bits| bits.trailing_zeros() as i32)
}

impl Tick {
    pub fn change_count(&self) -> usize {
        self.changes.len()
    }

    /// Makes its changes, but for those that an edit has overtaken. Gives a box for each changed cell.
    pub fn apply(&self, world: &mut EditedWorld) -> Vec<BlockBox> {
        if !Arc::ptr_eq(&world.generated, &self.before.generated) {
            return Vec::new();
        }
        let is_touched = |now: &crate::edits::Edits, then: &crate::edits::Edits| {
            now.cells.changed_since(&then.cells)
        };
        let touched = [
            is_touched(&world.edits, &self.before.edits),
            is_touched(&world.designed, &self.before.designed),
        ]
        .concat();
        let is_overtaken = |at: IVec3| {
            touched.contains(&cell_holding(at).into())
                && world.edit_at(at) != self.before.edit_at(at)
        };
        let mut writes = Vec::with_capacity(self.changes.len());
        for &(at, voxel, has_fallen) in &self.changes {
            let both = [(at, voxel), (at + IVec3::Y, Voxel::AIR)];
            let own = &both[..1 + usize::from(has_fallen)];
            writes.extend(
                own.iter()
                    .take_while(|_| !own.iter().any(|it| is_overtaken(it.0))),
            );
        }
        let mut areas: FxHashMap<IVec3, BlockBox> = FxHashMap::default();
        for run in writes.chunk_by(|a: &(IVec3, Voxel), b| cell_holding(a.0) == cell_holding(b.0)) {
            let area = run.iter().fold(BlockBox::of(run[0].0), |area, it| {
                area.union(BlockBox::of(it.0))
            });
            world.minding_data(area, |world| {
                world.edits.set_in_cell(run);
                area
            });
            let known = areas.entry(cell_holding(area.min)).or_default();
            *known = known.including(area);
        }
        areas.into_values().collect()
    }
}
