//! Gives the plan's openings their heights, and windows their panes.

use glam::Vec2;
use worldloom_floorplan::settings::Windows;
use worldloom_floorplan::{OpeningKind, Room, RoomKind, Wall};

use crate::Building;
use crate::face::Face;
use crate::measures::{DOOR_HEIGHT, INNER, SLAB};
use crate::model::{Axes, Model, Paint, Sides, Span};
use crate::settings::WindowType;

/// From the end of a wall to a window, which keeps it clear of the facade round a hollow corner.
const WINDOW_MARGIN: f32 = 0.45;

/// An opening in a face.
#[derive(Clone, Copy, Debug)]
pub struct Hole {
    pub kind: OpeningKind,
    pub x: Span,
    pub y: Span,
    /// Whether it is in the front of a shop.
    pub is_display: bool,
}

impl Hole {
    pub fn is_window(&self) -> bool {
        self.kind.is_window()
    }

    pub fn width(&self) -> f32 {
        self.x[1] - self.x[0]
    }

    pub fn middle(&self) -> f32 {
        (self.x[0] + self.x[1]) / 2.0
    }

    fn contains(&self, point: Vec2) -> bool {
        (self.x[0]..self.x[1]).contains(&point.x) && (self.y[0]..self.y[1]).contains(&point.y)
    }

    /// A moulding of `width` round the sides and the top, which stands out over `depth`.
    pub fn surround(&self, model: &mut Model, paint: Paint, axes: Axes, width: f32, depth: Span) {
        let (x, top) = ([self.x[0] - width, self.x[1] + width], self.y[1] + width);
        model.panel(paint, axes, [x[0], self.x[0]], self.y, depth[1]);
        model.panel(paint, axes, [self.x[1], x[1]], self.y, depth[1]);
        model.panel(paint, axes, x, [self.y[1], top], depth[1]);
        model.block(paint, axes, [x, [self.y[0], top], depth], Sides::ARCH);
    }
}

/// The lines of a sheet over `spans` that has `holes` in it, and is also cut at `cuts`.
pub fn lines_around(holes: &[Hole], spans: [Span; 2], cuts: [&[f32]; 2]) -> [Vec<f32>; 2] {
    [0, 1].map(|axis| {
        let [low, high] = spans[axis];
        let edges = holes.iter().flat_map(|hole| [hole.x, hole.y][axis]);
        let inner = edges.chain(cuts[axis].iter().copied());
        let mut lines = Vec::with_capacity(8);
        lines.extend([low, high]);
        lines.extend(inner.filter(|line| *line > low && *line < high));
        lines
    })
}

pub fn is_wall(holes: &[Hole], point: Vec2) -> bool {
    !holes.iter().any(|hole| hole.contains(point))
}

/// The stretches of `span` between the holes that reach the floor.
pub fn between_doors(holes: &[Hole], span: Span) -> impl Iterator<Item = Span> {
    let doors = holes.iter().filter(|hole| !hole.is_window());
    let stops = doors.map(|door| door.x).chain([[span[1]; 2]]);
    stops.scan(span[0], |start, stop| {
        Some([std::mem::replace(start, stop[1]), stop[0]])
    })
}

impl Building {
    /// From a floor to its ceiling.
    pub fn room_height(&self) -> f32 {
        self.plan.storey_height - SLAB
    }

    /// The bottom and the top of an ordinary window.
    pub(crate) fn window_span(&self) -> Span {
        let sill = self.style.sill_height;
        let head = sill + self.style.window_height;
        [sill, head.min(self.room_height() - 0.14)]
    }

    pub(crate) fn window_span_of(&self, room: &Room) -> Span {
        match self.plan.room_type(room).map(|it| it.windows) {
            Some(Windows::Tall) => [self.style.sill_height, self.room_height() - 0.5],
            Some(Windows::Display) => [0.45, self.door_height(OpeningKind::StreetDoor)],
            _ => self.window_span(),
        }
    }

    pub(crate) fn door_height(&self, kind: OpeningKind) -> f32 {
        match kind {
            OpeningKind::BalconyDoor => self.window_span()[1].max(DOOR_HEIGHT),
            OpeningKind::StreetDoor => (self.room_height() - 0.2).clamp(DOOR_HEIGHT, 2.4),
            OpeningKind::Open if !self.is_buried() => self.room_height() - 0.14,
            _ if self.is_buried() => (self.room_height() - 0.3).min(2.7),
            _ => DOOR_HEIGHT,
        }
    }

    /// The holes in one face of `wall`, from left to right.
    pub(crate) fn holes(&self, wall: &Wall, face: &Face) -> Vec<Hole> {
        let rooms = || {
            wall.sides
                .iter()
                .filter_map(|side| side.room())
                .map(|it| &self.plan.rooms[it])
        };
        let is_by_stairs = rooms().any(|room| room.kind == RoomKind::Stairwell);
        let span = rooms()
            .next()
            .map_or(self.window_span(), |room| self.window_span_of(room));
        let is_display = wall.outside().is_some()
            && rooms().any(|it| {
                self.plan
                    .room_type(it)
                    .is_some_and(|it| it.windows == Windows::Display)
            });
        let (half, ceiling) = (self.plan.storey_height / 2.0, self.room_height());
        let mut holes = Vec::with_capacity(wall.openings.len());
        for opening in &wall.openings {
            let (kind, mut x) = (opening.kind, face.span_of(opening));
            let clear = [
                x[0].max(WINDOW_MARGIN),
                x[1].min(face.length - WINDOW_MARGIN),
            ];
            if opening.swing.is_none() && kind.is_glazed() && clear[1] - clear[0] >= 0.5 {
                x = clear;
            }
            let mut add = |x, y| {
                holes.push(Hole {
                    kind,
                    x,
                    y,
                    is_display,
                })
            };
            match kind {
                OpeningKind::Window | OpeningKind::SmallWindow if wall.floor < 0 => {
                    let ground = 0.15 - self.plan.elevation(wall.floor);
                    let y = [ground.max(ceiling - 0.65), ceiling - 0.08];
                    if y[1] - y[0] > 0.25 {
                        add(x, y);
                    }
                }
                // The half landing would cut across an ordinary window.
                OpeningKind::Window | OpeningKind::SmallWindow if is_by_stairs => {
                    add(x, [half + 0.25, ceiling - 0.08]);
                    if wall.floor > 0 {
                        add(x, [0.2, half - 0.35]);
                    }
                }
                OpeningKind::Window => add(x, span),
                OpeningKind::SmallWindow => {
                    let head = self.window_span()[1].max(2.0);
                    add(x, [head - 0.65, head]);
                }
                // Posts stay at the ends of an open wall, to close the corners.
                _ => add(
                    [x[0].max(INNER), x[1].min(face.length - INNER)],
                    [0.0, self.door_height(kind)],
                ),
            }
        }
        if !face.is_forward {
            holes.reverse();
        }
        holes
    }

    /// The panes of a window as it is seen from outside, or from `is_inside`.
    pub(crate) fn panes(&self, window: &Hole, is_inside: bool) -> Vec<Hole> {
        let (width, height) = (window.width(), window.y[1] - window.y[0]);
        let even = |length: f32, pane: f32| {
            let count = ((length / pane + 0.5) as u32).max(1);
            (1..count).map(|bar| bar as f32 / count as f32).collect()
        };
        let (columns, rows, bar): (Vec<f32>, Vec<f32>, f32) = match self.style.window_type {
            _ if window.is_display => (even(width, 1.3), vec![0.8], 0.06),
            WindowType::Transom if height > 1.2 => (even(width, 0.7), vec![0.72], 0.07),
            WindowType::Lattice => (even(width, 0.38), even(height, 0.45), 0.035),
            WindowType::Picture if width > 1.1 => {
                let narrow = 0.55 / width;
                let mullion = if is_inside { narrow } else { 1.0 - narrow };
                (vec![mullion], Vec::new(), 0.06)
            }
            _ => (even(width, 0.7), Vec::new(), 0.08),
        };
        let lights = |[low, high]: Span, bars: Vec<f32>| {
            let mut edges = vec![low + 0.065];
            for middle in bars.into_iter().map(|share| low + (high - low) * share) {
                edges.extend([middle - bar / 2.0, middle + bar / 2.0]);
            }
            edges.push(high - 0.065);
            edges.as_chunks::<2>().0.to_vec()
        };
        let (xs, ys) = (lights(window.x, columns), lights(window.y, rows));
        let row = |&y| xs.iter().map(move |&x| Hole { x, y, ..*window });
        ys.iter().flat_map(row).collect()
    }
}

/// The face of a window's frame at the depth `z`.
pub fn frame(model: &mut Model, paint: Paint, face: &Face, window: &Hole, panes: &[Hole], z: f32) {
    let lines = lines_around(panes, [window.x, window.y], [&[], &[]]);
    let is_frame = |point| is_wall(panes, point);
    model.sheet(paint, face.plane(z), lines, is_frame, |_, _| 1.0);
}
