//! Gives each room its first place: a doorway drawn by score, and the least room behind it.

use super::Task;
use super::board::{Board, runs, triples};
use super::hall::HallChoices;
use crate::grid::PASSAGE;
use crate::programme::HALL;
use crate::settings::Zone;
use crate::{Rect, Side};

/// A room that has its place.
#[derive(Clone, Copy)]
pub struct Placed {
    pub rect: Rect,
    /// The room that it is entered from, and by which of its type's entries.
    pub parent: usize,
    pub entry: usize,
}

/// A flat's rooms before they grow.
#[derive(Clone)]
pub struct Sketch {
    pub hall: HallChoices,
    /// The hall's rectangles beside its main one.
    pub branches: Vec<Rect>,
    pub rooms: Vec<Option<Placed>>,
}

impl Sketch {
    /// The rectangles of a room that doors may open into. A branch counts with the part of the
    /// hall that it leaves from.
    pub fn rects(&self, room: usize) -> impl Iterator<Item = Rect> {
        let branches = if room == HALL {
            &self.branches[..]
        } else {
            &[]
        };
        let main = self.rooms[room].map(|placed| placed.rect);
        let with_root = move |branch: &Rect| match main.and_then(|main| branch.contact(main)) {
            Some((side, _)) => branch.extended(side, PASSAGE),
            None => *branch,
        };
        main.into_iter().chain(branches.iter().map(with_root))
    }

    /// Whether a door fits between a room and a rectangle.
    pub fn adjoins(&self, room: usize, other: Rect) -> bool {
        self.rects(room)
            .filter_map(|rect| rect.contact(other))
            .any(|(side, shared)| shared.size()[side.along()] >= PASSAGE)
    }

    /// The way in, and one to each room that is entered from it.
    pub fn door_count(&self, room: usize) -> u32 {
        1 + self.rooms[1..]
            .iter()
            .flatten()
            .filter(|placed| placed.parent == room)
            .count() as u32
    }
}

/// A place for a door, as the first cells behind it.
pub struct Doorway {
    placed: Placed,
    score: f32,
}

impl Task<'_> {
    /// Draws the hall, keeps the rooms that still fit, and seeds the others in this order.
    pub fn seed(
        &self,
        sketch: &mut Sketch,
        order: &[usize],
        doorways: &mut Vec<Doorway>,
    ) -> Option<Board> {
        let mut board = self.empty.clone();
        let (rect, branches) = self.draw_hall(sketch.hall, &mut board)?;
        sketch.rooms[HALL] = Some(Placed {
            rect,
            parent: HALL,
            entry: 0,
        });
        sketch.branches = branches;
        while let Some(room) = (1..sketch.rooms.len()).find(|room| {
            sketch.rooms[*room].is_some_and(|placed| {
                !board.is_free(placed.rect) || !sketch.adjoins(placed.parent, placed.rect)
            })
        }) {
            sketch.rooms[room] = None;
        }
        for placed in sketch.rooms[1..].iter().flatten() {
            board.take(placed.rect);
        }
        // A room whose way in comes later in the order gets a second turn.
        let late = order.iter().filter(|room| {
            self.spec(**room)
                .entries
                .iter()
                .any(|entry| entry.0 != HALL)
        });
        for &room in order.iter().chain(late) {
            if sketch.rooms[room].is_none() {
                self.list_doorways(room, sketch, &board, doorways);
                sketch.rooms[room] = self.draw_place(room, &board, doorways);
                sketch.rooms[room].inspect(|placed| board.take(placed.rect));
            }
        }
        Some(board)
    }

    /// Lists the places next to the rooms that this one may be entered from.
    fn list_doorways(
        &self,
        room: usize,
        sketch: &Sketch,
        board: &Board,
        doorways: &mut Vec<Doorway>,
    ) {
        doorways.clear();
        let spec = self.spec(room);
        let is_akin = |other: &usize| self.spec(*other).settings.zone == spec.settings.zone;
        let kin = (1..sketch.rooms.len())
            .filter(is_akin)
            .find_map(|other| sketch.rooms[other]);
        for (entry, (from, _)) in spec.entries.iter().enumerate() {
            let is_open = |parent: &usize| {
                self.wishes[*parent].spec == *from
                    && sketch.door_count(*parent) < self.spec(*parent).settings.max_doors
            };
            for parent in (0..sketch.rooms.len()).filter(is_open) {
                for (from, side) in sketch
                    .rects(parent)
                    .flat_map(|rect| Side::ALL.map(|side| (rect, side)))
                {
                    let free = board.free_to_depth(from, side, spec.min_width);
                    for (first, end) in runs(triples(free)) {
                        // Against a corner or a neighbour, a room leaves no sliver.
                        let between = first + self.dice.below((end - first) as usize) as i32;
                        let places = [(first, 1.0), (end - 1, 1.0), (between, 0.4)];
                        for (start, snugness) in places.into_iter().take((end - first) as usize) {
                            let rect = from.beyond(side, spec.min_width).spanning(
                                side.along(),
                                start,
                                start + PASSAGE,
                            );
                            let score = self.score(room, rect, sketch, kin) * snugness
                                / (1 + 2 * entry) as f32;
                            doorways.push(Doorway {
                                placed: Placed {
                                    rect,
                                    parent,
                                    entry,
                                },
                                score,
                            });
                        }
                    }
                }
            }
        }
    }

    /// The product of a place's scores for daylight, for privacy, and for nearness to its zone.
    fn score(&self, room: usize, rect: Rect, sketch: &Sketch, kin: Option<Placed>) -> f32 {
        let spec = self.spec(room);
        let middle = (rect.min + rect.max) / 2;
        let remoteness = |other: Rect| {
            let way = (middle - (other.min + other.max) / 2).abs().element_sum();
            (way as f32 / self.extent as f32 * 1.5).min(1.0)
        };
        let to_window = self.daylight.distance(middle);
        let daylight = match spec.settings.needs_window {
            true if to_window < spec.max_depth => 1.0,
            true => 0.05,
            false => (to_window.min(8) + 1) as f32,
        };
        let from_door = remoteness(self.starts[sketch.hall.start]);
        let privacy = match spec.settings.zone {
            Zone::Social => 1.3 - from_door,
            Zone::Private => 0.1 + from_door,
            Zone::Service => 1.0,
        };
        daylight * privacy * kin.map_or(1.0, |kin| 1.3 - remoteness(kin.rect))
    }

    fn draw_place(
        &self,
        room: usize,
        board: &Board,
        doorways: &mut Vec<Doorway>,
    ) -> Option<Placed> {
        while !doorways.is_empty() {
            let mut left =
                self.dice.unit() * doorways.iter().map(|doorway| doorway.score).sum::<f32>();
            let drawn = doorways.iter().position(|doorway| {
                left -= doorway.score;
                left <= 0.0
            });
            let placed = doorways[drawn.unwrap_or(0)].placed;
            if let Some(rect) = self.smallest_room(room, placed.rect, board) {
                return Some(Placed { rect, ..placed });
            }
            doorways.retain(|doorway| doorway.placed.rect != placed.rect);
        }
        None
    }

    /// Grows free cells until they have the room's window and its least size.
    pub fn smallest_room(&self, room: usize, mut rect: Rect, board: &Board) -> Option<Rect> {
        let spec = self.spec(room);
        if spec.settings.needs_window && !self.daylight.lights(rect) {
            let stretched = Side::ALL.into_iter().filter_map(|side| {
                let stretched = rect.extended(side, board.clearance(rect, side));
                self.daylight
                    .lights_side(stretched, side)
                    .then_some(stretched)
            });
            rect =
                stretched.min_by_key(|stretched| stretched.area() + self.dice.below(12) as i32)?;
        }
        let leaning = self.dice.next().bits();
        loop {
            let size = rect.size();
            let short = usize::from(size.y < size.x);
            let axes: &[usize] = if size[short] < spec.min_width {
                &[short]
            } else if size[1 - short] < spec.min_depth {
                &[1 - short, short]
            } else if rect.area() < spec.min_area {
                &[short, 1 - short]
            } else {
                return Some(rect);
            };
            let sides = axes.iter().flat_map(|&axis| {
                [0, 1].map(|turn| Side::facing(axis, (leaning >> axis ^ turn) & 1 == 1))
            });
            rect = rect.extended(
                sides
                    .into_iter()
                    .find(|side| board.can_extend(rect, *side))?,
                1,
            );
        }
    }
}
