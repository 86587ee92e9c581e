//! Lays out the rooms of one flat, after Camozzato (2015).
//!
//! A hall is drawn from the front door, each other room gets a first place by a product of scores
//! (`seeding`), and all then grow until the flat is full (`growth`). One such layout is seldom
//! good, so `search` makes many, repairs the best by `cost`, and keeps the winner.

mod board;
mod cost;
mod growth;
mod hall;
mod search;
mod seeding;

use std::cell::Cell;
use std::rc::Rc;

pub use board::MAX_SIDE;
use board::{Board, Daylight};
use rustc_hash::FxHashMap;
use worldloom_noise::Seed;

use crate::Rect;
use crate::patch::{Patch, Pose, SHAPE_AND_DAYLIGHT};
use crate::programme::{Level, Programme, Spec, Wish};
use crate::settings::ConnectionKind;
use crate::shape::bounds_of;

/// The rooms of a flat. The hall is first.
#[derive(Clone, Debug)]
pub struct Flat {
    /// Each room's type and rectangles.
    pub rooms: Vec<(usize, Vec<Rect>)>,
    /// The rooms that are joined, the one nearer to the hall first.
    pub ways: Vec<(usize, usize, ConnectionKind)>,
}

/// Why a flat has no layout.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Misfit {
    /// It has less area or outside wall than the required rooms need.
    TooSmall,
    TooLong,
    /// The required room of this type found no place.
    Room(usize),
    /// Some corner is too narrow for any room.
    Shape,
}

/// The longest side of a flat, in metres.
pub fn longest_side(unit: f32) -> f32 {
    MAX_SIDE as f32 * unit
}

/// All that a layout depends on: the posed shape, the places for the hall, and the level.
type Request = (Patch, Vec<Rect>, Level);

/// Lays out each shape of flat once, however it is turned or mirrored.
pub struct Flats<'a> {
    pub programme: &'a Programme,
    seed: Seed,
    known: FxHashMap<Request, Result<Rc<Flat>, Misfit>>,
    /// How many searches have come to nothing.
    pub failures: usize,
}

impl<'a> Flats<'a> {
    pub fn new(programme: &'a Programme, seed: Seed) -> Self {
        Self {
            programme,
            seed,
            known: FxHashMap::default(),
            failures: 0,
        }
    }

    /// Lays out the part of `patch` that `area` tiles. The hall will hold one of `starts`.
    pub fn lay_out(
        &mut self,
        patch: &Patch,
        area: &[Rect],
        starts: &[Rect],
        level: Level,
    ) -> Result<Flat, Misfit> {
        let bounds = bounds_of(area);
        if bounds.size().max_element() > MAX_SIDE {
            return Err(Misfit::TooLong);
        }
        let posed_starts = |pose: Pose| {
            let mut posed: Vec<Rect> = starts.iter().map(|start| pose.posed_rect(*start)).collect();
            posed.sort_by_key(corners);
            posed
        };
        // Mirror images agree on the pose that puts their doors first.
        let pose = Pose::all(bounds).min_by_key(|pose| {
            let doors: Vec<_> = posed_starts(*pose).iter().map(corners).collect();
            (pose.posed_rect(bounds).max.x, doors)
        });
        let pose = pose.ok_or(Misfit::Shape)?;
        let own = pose.cut(|cell| {
            let is_own = area.iter().any(|rect| rect.contains(cell));
            if is_own {
                patch.get(cell) & SHAPE_AND_DAYLIGHT
            } else {
                0
            }
        });
        let known = self.known.entry((own, posed_starts(pose), level));
        let found = known.or_insert_with_key(|(own, starts, _)| {
            let found = Task::new(self.programme, own, starts, level, self.seed)?.search();
            self.failures += usize::from(found.is_err());
            found.map(Rc::new)
        });
        let mut flat = Flat::clone(&*found.clone()?);
        for rect in flat.rooms.iter_mut().flat_map(|(_, rects)| rects) {
            *rect = pose.original_rect(*rect);
        }
        Ok(flat)
    }
}

fn corners(rect: &Rect) -> [i32; 4] {
    [rect.min.x, rect.min.y, rect.max.x, rect.max.y]
}

/// One flat to lay out. A room is known by its index in `wishes`.
struct Task<'a> {
    programme: &'a Programme,
    wishes: Vec<Wish>,
    /// The area that each room has if the flat is shared out fairly.
    shares: Vec<f32>,
    /// Whether some room may grow past its maximum, so that the others need not.
    has_elastic_room: bool,
    empty: Board,
    daylight: Daylight,
    starts: &'a [Rect],
    /// The flat's width and depth together, as a measure of "far".
    extent: i32,
    dice: Dice,
}

impl<'a> Task<'a> {
    fn new(
        programme: &'a Programme,
        patch: &Patch,
        starts: &'a [Rect],
        level: Level,
        seed: Seed,
    ) -> Result<Self, Misfit> {
        let (empty, daylight) = (Board::new(patch), Daylight::new(patch));
        let (least_area, least_frontage) = programme.needs(level);
        if empty.free_area < least_area || daylight.length < least_frontage || starts.is_empty() {
            return Err(Misfit::TooSmall);
        }
        let wishes = programme.wishes(level, empty.free_area, daylight.length);
        let specs = || wishes.iter().map(|wish| &programme.specs[wish.spec]);
        let spare = empty.free_area - specs().map(|spec| spec.min_area).sum::<i32>();
        let ranges: i32 = specs().map(|spec| spec.max_area - spec.min_area).sum();
        let share = |spec: &Spec| {
            let most = if spec.settings.may_exceed_max {
                f32::MAX
            } else {
                0.8
            };
            let filled = (spare as f32 / ranges.max(1) as f32).min(most);
            spec.min_area as f32 + filled * (spec.max_area - spec.min_area) as f32
        };
        Ok(Self {
            programme,
            shares: specs().map(share).collect(),
            has_elastic_room: specs().any(|spec| spec.settings.may_exceed_max),
            wishes,
            empty,
            daylight,
            starts,
            extent: patch.size().element_sum(),
            dice: Dice {
                seed,
                throws: Cell::new(0),
            },
        })
    }

    fn spec(&self, room: usize) -> &'a Spec {
        &self.programme.specs[self.wishes[room].spec]
    }
}

/// The random numbers of one search, which runs on one thread in one order.
struct Dice {
    seed: Seed,
    throws: Cell<i64>,
}

impl Dice {
    fn next(&self) -> Seed {
        self.seed.with(self.throws.replace(self.throws.get() + 1))
    }

    fn unit(&self) -> f32 {
        self.next().unit()
    }

    fn chance(&self, probability: f32) -> bool {
        self.unit() < probability
    }

    fn below(&self, count: usize) -> usize {
        (((self.next().bits() >> 32) * count as u64) >> 32) as usize
    }
}
