//! What digging and filling leave behind: limits on a signed field, at each whole position.
//!
//! The field is above 0 in the solid. Any run of digs and fills comes to `clamp(field, low, high)`, so
//! these edits need not know what was generated, and a tunnel outlasts the sculpting of the hill above it.

mod bytes;

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use glam::{DVec3, I64Vec3, Vec3Swizzles};
use worldloom_core::Area;
use worldloom_edits::{Bounds, Description};

use super::cell::{CELL_SIDE, is_in_reach};
use super::{Change, EditedArea};
use crate::settings::MAX_HEIGHT;

pub const BRICK_SIDE: i64 = 8;
/// A limit is a distance from a surface, up to this many metres. At that it limits nothing.
pub const LIMIT_RANGE: f32 = 2.5;

const POSITIONS: usize = 512;
const BRICKS: usize = 64;
const STEPS_IN_A_METRE: f32 = 127.5 / LIMIT_RANGE;
const LOW: usize = 0;
const HIGH: usize = 1;

type Plane = [u8; POSITIONS];
/// The low limit, the high limit, and the two bytes of a [`SurfaceKey`], where there are no edits.
const BLANK: [&Plane; 4] = [
    &[0; POSITIONS],
    &[u8::MAX; POSITIONS],
    &[0; POSITIONS],
    &[0; POSITIONS],
];

/// What has been filled in, by a hash of its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SurfaceKey(pub u16);

/// The edits at one position. `low` is never above `high`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Limits {
    pub low: u8,
    pub high: u8,
    pub surface: SurfaceKey,
}

/// 8³ positions, with y fastest, then x. A plane that is blank is left out.
#[derive(Debug)]
pub struct Brick {
    planes: [Option<Box<Plane>>; 4],
    /// No other brick has had this number.
    pub stamp: u64,
}

/// 4³ bricks, in the same order.
#[derive(Clone, Debug)]
pub struct VolumeCell([Option<Arc<Brick>>; BRICKS]);

impl SurfaceKey {
    /// Whatever was there.
    pub const NONE: Self = Self(0);
    /// Whatever the top layer under the ground is.
    pub const SOIL: Self = Self(1);

    pub fn of(name: &str) -> Self {
        // FNV-1a, which saves depend on.
        let mix = |hash: u32, byte: u8| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
        let hash = name.bytes().fold(0x811c_9dc5, mix);
        Self(((hash ^ hash >> 16) as u16).max(2))
    }
}

impl Limits {
    pub const NONE: Self = Self {
        low: 0,
        high: u8::MAX,
        surface: SurfaceKey::NONE,
    };

    pub fn encode(metres: f32) -> u8 {
        (metres * STEPS_IN_A_METRE + 128.0) as u8
    }

    /// It is never 0.
    pub fn decode(limit: u8) -> f32 {
        (f32::from(limit) - 127.5) * (1.0 / STEPS_IN_A_METRE)
    }
}

impl Brick {
    /// `None` if it has no edits.
    fn new(mut planes: [Plane; 4]) -> Option<Arc<Self>> {
        static STAMPS: AtomicU64 = AtomicU64::new(0);
        let [lows, highs, first, second] = &mut planes;
        for index in 0..POSITIONS {
            lows[index] = lows[index].min(highs[index]);
            if lows[index] == 0 {
                (first[index], second[index]) = (0, 0);
            }
        }
        let keep = |plane: usize| (planes[plane] != *BLANK[plane]).then(|| Box::new(planes[plane]));
        let planes = [0, 1, 2, 3].map(keep);
        let stamp = STAMPS.fetch_add(1, Ordering::Relaxed);
        (planes.iter().any(Option::is_some)).then(|| Arc::new(Self { planes, stamp }))
    }

    /// A copy of `brick` in which `change` has seen each position.
    pub fn changed(
        brick: Option<&Self>,
        mut change: impl FnMut(I64Vec3, Limits) -> Limits,
    ) -> Option<Arc<Self>> {
        let old = planes_of(brick);
        let mut planes = old.map(|plane| *plane);
        for index in 0..POSITIONS {
            let limits = change(position_of(index, BRICK_SIDE), limits_at(&old, index));
            let [first, second] = limits.surface.0.to_le_bytes();
            for (plane, value) in planes
                .iter_mut()
                .zip([limits.low, limits.high, first, second])
            {
                plane[index] = value;
            }
        }
        Self::new(planes)
    }

    /// Gives the limits at each position from its corner.
    pub fn reader(&self) -> impl Fn(I64Vec3) -> Limits {
        let planes = planes_of(Some(self));
        move |position| limits_at(&planes, index_of(position, BRICK_SIDE))
    }

    pub fn has_digs(&self) -> bool {
        self.planes[HIGH].is_some()
    }

    pub fn is_same(first: Option<&Self>, second: Option<&Self>) -> bool {
        first.map(|it| it.stamp) == second.map(|it| it.stamp)
            || planes_of(first) == planes_of(second)
    }
}

impl Default for VolumeCell {
    fn default() -> Self {
        Self([const { None }; BRICKS])
    }
}

impl VolumeCell {
    /// The place of the cell that holds a position.
    pub fn holding(position: I64Vec3) -> [i32; 3] {
        position
            .div_euclid(I64Vec3::splat(CELL_SIDE))
            .as_ivec3()
            .into()
    }

    /// The brick that holds a position of the world.
    pub fn brick_mut(&mut self, position: I64Vec3) -> &mut Option<Arc<Brick>> {
        let within = position.rem_euclid(I64Vec3::splat(CELL_SIDE)) / BRICK_SIDE;
        &mut self.0[index_of(within, CELL_SIDE / BRICK_SIDE)]
    }

    /// Each with its least position in the world.
    pub fn bricks(&self, place: [i32; 3]) -> impl Iterator<Item = (I64Vec3, &Arc<Brick>)> {
        let all = self.0.iter().enumerate();
        all.filter_map(move |(index, brick)| Some((brick_corner(place, index), brick.as_ref()?)))
    }
}

fn brick_corner(place: [i32; 3], index: usize) -> I64Vec3 {
    let within = position_of(index, CELL_SIDE / BRICK_SIDE) * BRICK_SIDE;
    I64Vec3::from(place.map(i64::from)) * CELL_SIDE + within
}

fn index_of(position: I64Vec3, side: i64) -> usize {
    ((position.z * side + position.x) * side + position.y) as usize
}

fn position_of(index: usize, side: i64) -> I64Vec3 {
    let index = index as i64;
    I64Vec3::new(index / side % side, index % side, index / (side * side))
}

fn planes_of(brick: Option<&Brick>) -> [&Plane; 4] {
    let plane = |plane: usize| brick.and_then(|brick| brick.planes[plane].as_deref());
    [0, 1, 2, 3].map(|index| plane(index).unwrap_or(BLANK[index]))
}

fn limits_at(planes: &[&Plane; 4], index: usize) -> Limits {
    Limits {
        low: planes[LOW][index],
        high: planes[HIGH][index],
        surface: SurfaceKey(u16::from_le_bytes([planes[2][index], planes[3][index]])),
    }
}

/// The index of each brick that differs, with its planes before and after.
fn differences<'a>(
    old: Option<&'a VolumeCell>,
    new: Option<&'a VolumeCell>,
) -> impl Iterator<Item = (usize, [[&'a Plane; 4]; 2])> {
    (0..BRICKS).filter_map(move |index| {
        let [old, new] = [old, new].map(|cell| cell.and_then(|cell| cell.0[index].as_deref()));
        (!Brick::is_same(old, new)).then(|| (index, [old, new].map(planes_of)))
    })
}

/// The boxes that hold the positions at which there is less, and those at which there is more or other.
fn changed_boxes(
    place: [i32; 3],
    old: Option<&VolumeCell>,
    new: Option<&VolumeCell>,
) -> [Option<Bounds>; 2] {
    let mut boxes = [None::<Bounds>; 2];
    for (brick, [old, new]) in differences(old, new) {
        for index in 0..POSITIONS {
            let [before, after] = [&old, &new].map(|planes| limits_at(planes, index));
            let is_repainted = after.low > 0 && after.surface != before.surface;
            let kinds = [
                after.low < before.low || after.high < before.high,
                after.low > before.low || after.high > before.high || is_repainted,
            ];
            for (all, _) in boxes.iter_mut().zip(kinds).filter(|it| it.1) {
                let at = brick_corner(place, brick) + position_of(index, BRICK_SIDE);
                let own = Bounds::new(at.as_dvec3().into(), at.as_dvec3().into());
                *all = Some(all.map_or(own, |all| all.union(own)));
            }
        }
    }
    boxes
}

impl worldloom_edits::Cell for VolumeCell {
    type Change = EditedArea;
    const CHANNEL: &str = "volume";

    fn is_empty(&self) -> bool {
        self.0.iter().all(Option::is_none)
    }

    fn encode(&self) -> Vec<u8> {
        bytes::to_blob(self)
    }

    fn decode(place: [i32; 3], blob: &[u8]) -> Result<Self, String> {
        check_place(place)?;
        bytes::from_blob(blob)
    }

    fn change(place: [i32; 3], old: Option<&Self>, new: Option<&Self>) -> Option<EditedArea> {
        let boxes = changed_boxes(place, old, new).into_iter().flatten();
        let Bounds { min, max } = boxes.reduce(Bounds::union)?;
        Some(EditedArea {
            area: Area::around([min, max].map(|it| DVec3::from(it).xz())).grown(1.0),
            change: Change::Volume,
        })
    }

    fn diff(old: Option<&Self>, new: Option<&Self>) -> Vec<u8> {
        bytes::between(old, new, false)
    }

    fn request(old: Option<&Self>, new: Option<&Self>) -> Vec<u8> {
        bytes::between(old, new, true)
    }

    fn patch(place: [i32; 3], cell: Option<&Self>, diff: &[u8]) -> Result<Option<Self>, String> {
        check_place(place)?;
        bytes::apply(cell, diff).map(Some)
    }

    fn describe(
        place: [i32; 3],
        old: Option<&Self>,
        new: Option<&Self>,
        _: f64,
    ) -> Vec<Description> {
        let kinds = ["dug", "filled"]
            .into_iter()
            .zip(changed_boxes(place, old, new));
        let described = kinds.filter_map(|(kind, bounds)| Some(Description::new(kind, bounds?)));
        described.collect()
    }

    fn weight(&self) -> usize {
        let planes = |brick: &Arc<Brick>| brick.planes.iter().flatten().count();
        let bricks = self.0.iter().flatten();
        let sizes = bricks.map(|brick| size_of::<Brick>() + planes(brick) * POSITIONS);
        size_of::<Self>() + sizes.sum::<usize>()
    }
}

fn check_place([x, y, z]: [i32; 3]) -> Result<(), String> {
    let is_near =
        is_in_reach([x, z]) && y.unsigned_abs() <= MAX_HEIGHT as u32 / CELL_SIDE as u32 + 8;
    is_near.then_some(()).ok_or("it lies too far out".into())
}
