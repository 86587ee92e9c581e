//! Fills a room rule by rule. Each piece takes the best place that leaves all before it usable.

use glam::Vec2;
use worldloom_noise::Seed;

use crate::paths::Paths;
use crate::room::KeepOut;
use crate::settings::{FurnitureRule, Stance};
use crate::{Bounds, Piece, Room};

/// In one room.
pub const MAX_PIECES: usize = 128;
/// The least width of a path to a piece, and that of one in a room with space for more.
const PATHS: [f32; 2] = [0.6, 0.74];
const SPACIOUS: f32 = 8.0;
/// The path from door to door, which is wide enough for a navigation mesh.
const THOROUGHFARE: f32 = 0.86;
/// A path comes this near to a piece.
const ARM: f32 = 0.15;
/// What a body takes up. It steps over anything lower.
const BODY: [f32; 2] = [0.05, 1.8];
/// How many of a piece's best places are searched for paths.
const TRIES: usize = 10;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Arrangement {
    /// A piece comes after its host.
    pub pieces: Vec<Piece>,
    /// The place to stand that is nearest to the room's centre.
    pub center: Vec2,
}

pub(crate) struct Arranger<'a> {
    pub room: &'a Room<'a>,
    pub rules: &'a [FurnitureRule],
    pub pieces: Vec<Piece>,
    pub walls: Vec<Bounds>,
    keep_outs: Vec<KeepOut>,
    /// Those of the pieces.
    bounds: Vec<Bounds>,
    /// The space that each piece needs, with its index.
    clearances: Vec<(Bounds, usize)>,
    /// The walls and the pieces that stop a body.
    obstacles: Vec<Bounds>,
    path: f32,
    has_thoroughfare: bool,
}

pub fn arrange(room: &Room, rules: &[FurnitureRule], seed: Seed) -> Arrangement {
    let (mut arranger, area) = (Arranger::new(room, rules), room.area());
    for (index, rule) in rules.iter().enumerate() {
        if !rule.suits(room.name, area) || arranger.count(&rule.unless) > 0 {
            continue;
        }
        for number in arranger.count(&rule.name)..rule.count as usize {
            let luck = seed.derive(&rule.name).with(number as i64);
            let piece = Piece {
                rule: index,
                at: room.center,
                elevation: rule.elevation,
                facing: Vec2::Y,
                size: rule.size(),
                host: None,
                taste: seed,
                luck,
            };
            let is_wanted = luck.derive("chance").unit() < rule.chance;
            if is_wanted && (arranger.pieces.len() == MAX_PIECES || !arranger.place(piece)) {
                break;
            }
        }
    }
    let widths = [THOROUGHFARE, PATHS[1], PATHS[0]];
    let center = widths
        .into_iter()
        .find_map(|width| arranger.paths(width).nearest(room.center));
    Arrangement {
        center: center.unwrap_or(room.center),
        pieces: arranger.pieces,
    }
}

impl<'a> Arranger<'a> {
    fn new(room: &'a Room, rules: &'a [FurnitureRule]) -> Self {
        let mut arranger = Self {
            room,
            rules,
            pieces: Vec::new(),
            walls: room.walls(),
            keep_outs: room.keep_outs(),
            bounds: Vec::new(),
            clearances: Vec::new(),
            obstacles: room.walls(),
            path: PATHS[0],
            has_thoroughfare: false,
        };
        let joins_doors = |width| arranger.through_doors(width).is_some();
        let is_spacious = room.area() >= SPACIOUS && joins_doors(PATHS[1]);
        let is_passage = arranger.thresholds(0.0).count() > 1 && joins_doors(THOROUGHFARE);
        (arranger.path, arranger.has_thoroughfare) = (PATHS[usize::from(is_spacious)], is_passage);
        arranger
    }

    fn count(&self, name: &str) -> usize {
        self.pieces
            .iter()
            .filter(|piece| self.rules[piece.rule].name == name)
            .count()
    }

    fn place(&mut self, piece: Piece) -> bool {
        let mut places = self.places(piece);
        places.sort_by(|a, b| b.1.total_cmp(&a.1));
        places
            .into_iter()
            .take(TRIES)
            .any(|(piece, _)| self.add(piece))
    }

    /// Whether it is in the room and in nothing's way. That leaves only the paths to check.
    pub fn fits(&self, piece: &Piece) -> bool {
        let bounds = piece.bounds();
        let hits = |others: &[Bounds], own: Bounds| others.iter().any(|it| it.overlaps(own));
        let takes =
            |(zone, owner): &(Bounds, usize)| Some(*owner) != piece.host && zone.overlaps(bounds);
        let is_hindered = self.keep_outs.iter().any(|it| it.refuses(piece, bounds))
            || hits(&self.bounds, bounds)
            || hits(&self.walls, bounds)
            || self.is_obstacle(piece) && self.clearances.iter().any(takes)
            || self
                .clearance(piece)
                .is_some_and(|zone| hits(&self.obstacles, zone));
        !is_hindered && bounds.max.y <= self.room.height && self.room.contains(piece.at)
    }

    fn add(&mut self, piece: Piece) -> bool {
        self.pieces.push(piece);
        if self.is_obstacle(&piece) {
            self.obstacles.push(piece.bounds());
            if !self.is_usable() {
                self.obstacles.pop();
                self.pieces.pop();
                return false;
            }
        }
        self.bounds.push(piece.bounds());
        self.clearances.extend(
            self.clearance(&piece)
                .map(|zone| (zone, self.pieces.len() - 1)),
        );
        true
    }

    /// One on top of an obstacle adds nothing to it.
    fn is_obstacle(&self, piece: &Piece) -> bool {
        let rule = &self.rules[piece.rule];
        let host = piece.host.filter(|_| rule.stands == Stance::OnTop);
        let is_in_the_way = piece.elevation < BODY[1] && piece.elevation + piece.size.y > BODY[0];
        rule.solid && is_in_the_way && !host.is_some_and(|it| self.is_obstacle(&self.pieces[it]))
    }

    fn clearance(&self, piece: &Piece) -> Option<Bounds> {
        let rule = &self.rules[piece.rule];
        (rule.clearance > 0.0).then(|| match rule.stands {
            Stance::InMiddle => piece.bounds().grown(rule.clearance),
            _ => piece.front(rule.clearance, BODY),
        })
    }

    fn is_usable(&self) -> bool {
        let reaches_all = |paths: Paths| {
            self.pieces
                .iter()
                .filter(|piece| self.is_obstacle(piece))
                .all(|piece| {
                    let reach = self.path / 2.0 + ARM;
                    paths.enter(match self.rules[piece.rule].has_front() {
                        true => piece.front(reach, BODY),
                        false => piece.bounds().grown(reach),
                    })
                })
        };
        self.through_doors(self.path).is_some_and(reaches_all)
            && (!self.has_thoroughfare || self.through_doors(THOROUGHFARE).is_some())
    }

    /// Where a body of this width stands when it has just come through each door.
    fn thresholds(&self, width: f32) -> impl Iterator<Item = Vec2> {
        let step = self.room.wall_depth + width / 2.0 + 0.005;
        let doors = self.room.openings.iter().filter(|it| it.is_door());
        // The boxes of a slanted wall stand out from it.
        doors.map(move |door| {
            door.middle() + door.inwards * (step + 0.8 * door.inwards.abs().min_element())
        })
    }

    fn paths(&self, width: f32) -> Paths {
        let start = self.thresholds(width).next().unwrap_or(self.room.center);
        Paths::new(&self.obstacles, width, start)
    }

    /// `None` unless they reach every door.
    fn through_doors(&self, width: f32) -> Option<Paths> {
        Some(self.paths(width)).filter(|paths| self.thresholds(width).all(|it| paths.reach(it)))
    }
}
