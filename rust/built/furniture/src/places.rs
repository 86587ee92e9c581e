//! The places that each stance offers a piece, with a score for how well it would look there.

use glam::{Vec2, Vec3Swizzles};

use crate::arrangement::Arranger;
use crate::room::ASKEW;
use crate::settings::Stance;
use crate::{OpeningKind, Piece};

/// Between a wall and what stands against it, for the skirting board.
const SKIRTING: f32 = 0.02;
/// Between the places that are tried along a wall.
const STEP: f32 = 0.1;
/// The most places that are tried across the middle of a room, each way.
const LATTICE: f32 = 32.0;
/// Between two chairs at a table.
const ELBOW: f32 = 0.18;

type Place = (Piece, f32);

/// Places that fit, next to one another along a wall.
struct Stretch {
    places: Vec<Piece>,
    /// Whether each end is in a corner.
    corners: [bool; 2],
}

impl Stretch {
    fn length(&self) -> f32 {
        self.places.len() as f32 * STEP
    }

    fn ends(&self) -> [Piece; 2] {
        [self.places[0], self.places[self.places.len() - 1]]
    }

    fn nearest(&self, point: Vec2) -> Piece {
        let [first, last] = self.ends();
        Piece {
            at: point.clamp(first.at.min(last.at), first.at.max(last.at)),
            ..first
        }
    }
}

impl Arranger<'_> {
    /// All of them fit.
    pub fn places(&self, piece: Piece) -> Vec<Place> {
        let rule = &self.rules[piece.rule];
        let mut places = Vec::new();
        match rule.stands {
            Stance::AtWall => self.at_walls(piece, &mut places),
            Stance::InCorner => self.in_corners(piece, &mut places),
            Stance::UnderWindow => self.under_windows(piece, &mut places),
            Stance::InMiddle => self.in_middle(piece, &mut places),
            Stance::Beside | Stance::Facing | Stance::OnTop | Stance::Opposite => {
                for (index, host) in self.pieces.iter().enumerate() {
                    let Some(rank) = rule
                        .others
                        .iter()
                        .position(|it| *it == self.rules[host.rule].name)
                    else {
                        continue;
                    };
                    let (piece, first) = (
                        Piece {
                            host: Some(index),
                            ..piece
                        },
                        places.len(),
                    );
                    match rule.stands {
                        Stance::Beside => self.beside(piece, host, &mut places),
                        Stance::Facing => self.facing(piece, host, &mut places),
                        Stance::OnTop => self.on_top(piece, host, &mut places),
                        _ => self.opposite(piece, host, &mut places),
                    }
                    places[first..]
                        .iter_mut()
                        .for_each(|it| it.1 -= rank as f32);
                }
            }
        }
        places.retain(|(piece, _)| self.fits(piece));
        for (index, (_, score)) in places.iter_mut().enumerate() {
            *score += 0.4 * piece.luck.with(index as i64).unit();
        }
        places
    }

    fn stretches(&self, piece: Piece) -> Vec<Stretch> {
        let gap = self.room.wall_depth + if piece.elevation > 0.0 { 0.0 } else { SKIRTING };
        let edges = Vec::from_iter(self.room.edges());
        let way = |index: usize| {
            (edges[index % edges.len()][1] - edges[index % edges.len()][0])
                .normalize()
                .round()
        };
        let mut stretches = Vec::new();
        for (index, [from, to]) in edges.iter().enumerate() {
            if (to - from).abs().min_element() > ASKEW || way(index).abs().element_sum() > 1.0 {
                continue;
            }
            let (along, inset) = (
                way(index),
                self.room.wall_depth + SKIRTING + piece.size.x / 2.0,
            );
            let play = from.distance(*to) - 2.0 * inset;
            let (facing, steps) = (along.perp(), (play / STEP).ceil().max(1.0) as usize);
            let first = from
                + along * inset
                + facing * ((to - from).dot(facing).max(0.0) + gap + piece.size.z / 2.0);
            let place = |step: usize| Piece {
                at: first + along * play * step as f32 / steps as f32,
                facing,
                ..piece
            };
            let free =
                Vec::from_iter((0..=steps).filter(|step| play >= 0.0 && self.fits(&place(*step))));
            let is_hollow = [
                way(index + edges.len() - 1) == -facing,
                way(index + 1) == facing,
            ];
            stretches.extend(free.chunk_by(|a, b| a + 1 == *b).map(|run| Stretch {
                places: run.iter().map(|step| place(*step)).collect(),
                corners: [
                    is_hollow[0] && run[0] == 0,
                    is_hollow[1] && run[run.len() - 1] == steps,
                ],
            }));
        }
        stretches
    }

    /// Best in the middle of a long wall, and away from the doors.
    fn at_walls(&self, piece: Piece, places: &mut Vec<Place>) {
        let doors = || self.room.openings.iter().filter(|it| it.is_door());
        let quiet = |at: Vec2| {
            doors()
                .map(|it| it.middle().distance(at))
                .fold(4.0, f32::min)
        };
        for stretch in self.stretches(piece) {
            let [first, last] = stretch.ends();
            let middle = stretch.nearest(first.at.midpoint(last.at));
            let score = |it: Piece, bonus| {
                (
                    it,
                    bonus + 0.4 * stretch.length().min(2.0) + 0.15 * quiet(it.at),
                )
            };
            places.extend([score(middle, 0.7), score(first, 0.0), score(last, 0.0)]);
        }
    }

    /// Best where the most can follow beside it.
    fn in_corners(&self, piece: Piece, places: &mut Vec<Place>) {
        for stretch in self.stretches(piece) {
            let ends = stretch.ends().into_iter().zip(stretch.corners);
            places.extend(
                ends.filter(|end| end.1)
                    .map(|end| (end.0, stretch.length().min(4.0))),
            );
        }
    }

    fn under_windows(&self, piece: Piece, places: &mut Vec<Place>) {
        let is_window = |kind| matches!(kind, OpeningKind::Window { .. });
        for stretch in self.stretches(piece) {
            for window in self.room.openings.iter().filter(|it| is_window(it.kind)) {
                let place = stretch.nearest(window.middle());
                let distance = place.back().distance(window.middle());
                let is_under = place.facing.dot(window.inwards) > 0.99
                    && distance < window.ends[0].distance(window.middle());
                places.extend(is_under.then_some((place, -distance)));
            }
        }
    }

    /// Its width lies along the room.
    fn in_middle(&self, piece: Piece, places: &mut Vec<Place>) {
        let (center, corners) = (self.room.center, || self.room.outline.iter().copied());
        let (low, high) = (
            corners().fold(center, Vec2::min),
            corners().fold(center, Vec2::max),
        );
        let facing = if high.x - low.x >= high.y - low.y {
            Vec2::Y
        } else {
            Vec2::X
        };
        let step = ((high - low) / LATTICE).max(Vec2::splat(0.25));
        let [first, last] = [low, high].map(|it| ((it - center) / step).as_ivec2());
        for (x, z) in (first.x..=last.x).flat_map(|x| (first.y..=last.y).map(move |z| (x, z))) {
            let offset = Vec2::new(x as f32, z as f32) * step;
            places.push((
                Piece {
                    at: center + offset,
                    facing,
                    ..piece
                },
                -2.0 * offset.length(),
            ));
        }
    }

    /// Their backs are in line.
    fn beside(&self, piece: Piece, host: &Piece, places: &mut Vec<Place>) {
        let apart = (host.size.x + piece.size.x) / 2.0 + self.rules[piece.rule].gap;
        for side in [-1.0, 1.0] {
            let at = host.back() + host.right() * side * apart + host.facing * piece.size.z / 2.0;
            let place = Piece {
                at,
                facing: host.facing,
                ..piece
            };
            places
                .extend((self.is_backed(&place) || !self.is_backed(host)).then_some((place, 0.0)));
        }
    }

    /// As many along each side as have room, and the long sides first.
    fn facing(&self, piece: Piece, host: &Piece, places: &mut Vec<Place>) {
        let (rule, front, right) = (&self.rules[piece.rule], host.facing, host.right());
        let sides = [(front, 1.0), (-front, 1.0), (right, 0.0), (-right, 0.0)];
        let side_count = if self.rules[host.rule].has_front() {
            1
        } else {
            4
        };
        let size = (host.bounds().max - host.bounds().min).xz();
        for (out, score) in sides.into_iter().take(side_count) {
            let (width, depth) = (size.dot(out.perp().abs()), size.dot(out.abs()));
            let seats = (width / (piece.size.x + ELBOW))
                .floor()
                .clamp(1.0, rule.count as f32);
            let middle = host.at + out * ((depth + piece.size.z) / 2.0 + rule.gap);
            for seat in 0..seats as u32 {
                let at = middle + out.perp() * width * ((seat as f32 + 0.5) / seats - 0.5);
                places.push((
                    Piece {
                        at,
                        facing: -out,
                        ..piece
                    },
                    score,
                ));
            }
        }
    }

    /// A piece with an elevation hangs on the wall behind its host.
    fn on_top(&self, piece: Piece, host: &Piece, places: &mut Vec<Place>) {
        let play = (host.size - piece.size).xz() / 2.0;
        let is_hung = piece.elevation > 0.0;
        if play.x < -0.01 || play.y < -0.01 || is_hung && !self.is_backed(host) {
            return;
        }
        let middle = match is_hung {
            true => host.back() + host.facing * (piece.size.z / 2.0 - SKIRTING),
            false => host.at,
        };
        let elevation = host.elevation + host.size.y + piece.elevation;
        for (side, score) in [(0.0, 1.0), (-0.85, 0.0), (0.85, 0.0)] {
            let at = middle + host.right() * side * play.x;
            places.push((
                Piece {
                    at,
                    elevation,
                    facing: host.facing,
                    ..piece
                },
                score,
            ));
        }
    }

    fn opposite(&self, piece: Piece, host: &Piece, places: &mut Vec<Place>) {
        for stretch in self.stretches(piece) {
            let place = stretch.nearest(host.at);
            let offset = place.at - host.at;
            let aside = offset.dot(host.right()).abs();
            let apart = offset.dot(host.facing) - (host.size.z + piece.size.z) / 2.0;
            let is_across =
                place.facing == -host.facing && aside < (host.size.x + piece.size.x) / 2.0;
            places.extend(
                (is_across && apart >= self.rules[piece.rule].gap).then_some((place, -aside)),
            );
        }
    }

    /// Whether a wall is behind all of it.
    fn is_backed(&self, piece: &Piece) -> bool {
        let behind = piece.back() - piece.facing * 2.0 * SKIRTING;
        let ends = [-0.5, 0.5].map(|side| behind + piece.right() * side * piece.size.x);
        self.walls
            .iter()
            .any(|wall| ends.iter().all(|end| wall.distance(*end) == 0.0))
    }
}
