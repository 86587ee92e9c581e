//! Collision: a body of merged boxes for each small piece near a viewer.

use std::sync::Arc;

use glam::{DVec3, IVec3, Vec3};
use godot::prelude::*;
use worldloom_mesh::Lips;
use worldloom_stream::{Cubes, Workers};
use worldloom_voxel::collision::{LIP_REACH, PIECE_SIDE, Solids};
use worldloom_voxel::{BlockBox, Changes};

use super::{Frame, Plan, Redoing, redo_edited, start_round};
use crate::framework::generator::bodies::{Announced, Body, Boxes};
use crate::framework::generator::held::Parent;
use crate::framework::generator::hits::Kind;
use crate::framework::generator::layer::ChunkLayer;
use crate::framework::generator::layer::{Counts, Event, Loaded};
use crate::framework::generator::riders::wake_all_in;
use crate::framework::streamer::SLACK;
use crate::render::voxel::{bounds_of, corner_of};

/// Without a streamer, a world of up to this many columns of blocks is solid all over.
const MAX_WHOLLY_SOLID: i64 = 256 * 256;
/// More edits than this in a frame look for sleeping bodies together.
const MAX_WAKINGS: usize = 8;
/// Puts collision ahead of meshes that are as near.
const URGENCY: f32 = 0.25;

pub struct BlockCollision {
    pieces: ChunkLayer<IVec3, Solids, Piece>,
    redoing: Redoing,
    maker: Maker,
    /// What the pieces were last chosen by.
    chosen: Option<(Cubes, Vec<DVec3>, f64)>,
    keeps_visited: bool,
}

struct Piece {
    announced: Announced,
    /// Tells whether an edit has left it as it was.
    digest: u64,
}

/// Makes the bodies.
struct Maker {
    root: Parent<Node3D>,
    shapes: Boxes,
}

impl Plan {
    /// How far from a viewer the world is solid.
    pub(super) fn collision_reach(&self) -> f64 {
        let limit = self.settings.display.max_collision_distance as f32 * self.block_size();
        let [width, _, depth] = self.settings.world.settings().size.map(i64::from);
        match &self.streaming {
            Some(streaming) => f64::from(streaming.collision_distance.min(limit)) + SLACK,
            None if width * depth <= MAX_WHOLLY_SOLID => f64::INFINITY,
            None => f64::from(limit) + SLACK,
        }
    }
}

impl BlockCollision {
    pub fn new(root: &Parent<Node3D>, workers: &Arc<Workers>) -> Self {
        Self {
            pieces: ChunkLayer::new(workers),
            redoing: Redoing::default(),
            maker: Maker {
                root: root.clone(),
                shapes: Boxes::default(),
            },
            chosen: None,
            keeps_visited: false,
        }
    }

    pub fn apply(
        &mut self,
        plan: &Plan,
        old: Option<&Plan>,
        changes: Changes,
        events: &mut Vec<Event>,
    ) {
        let collision = &plan.settings.display.collision;
        let is_toggled = old.is_some_and(|old| {
            old.settings.display.collision.collision_enabled != collision.collision_enabled
        });
        self.set_builder(plan);
        self.keeps_visited = plan.settings.display.keep_visited_chunks;
        if changes.layout {
            self.pieces.unload_all(events);
            self.maker.shapes = Boxes::default();
        } else if changes.chunks || is_toggled {
            self.pieces.invalidate(|_| true);
        }
        self.pieces.iter_mut().for_each(|(_, piece)| {
            piece
                .announced
                .body
                .configure(collision, &plan.settings.assets)
        });
    }

    pub fn edit(&mut self, plan: &Plan, edited: &[BlockBox], events: &mut Vec<Event>) {
        self.set_builder(plan);
        let world = plan.edited_world();
        let spans = edited.iter().map(|area| area.cubes_showing(PIECE_SIDE));
        redo_edited(
            &mut self.pieces,
            &mut self.redoing,
            spans,
            |key, old, is_current| {
                let solids = world.solids(key);
                match old {
                    Some(old) if is_current && old.digest == solids.digest() && old.is_intact() => {
                        old
                    }
                    old => self.maker.piece(key, &solids, old, plan, events),
                }
            },
        );
        // Blocks that wait for the workers wake their riders as their pieces arrive.
        let is_done = |area: &&BlockBox| area.size().max_element() <= 3 * PIECE_SIDE;
        let spaces = edited
            .iter()
            .filter(is_done)
            .map(|area| bounds_of(*area, plan.block_size()));
        let spaces = spaces.collect::<Vec<_>>();
        for near in spaces.chunks(spaces.len().div_ceil(MAX_WAKINGS).max(1)) {
            near.iter()
                .copied()
                .reduce(Aabb::merge)
                .into_iter()
                .for_each(|it| self.maker.wake(it, plan));
        }
    }

    pub fn select(&mut self, plan: &Plan, viewers: &[DVec3]) {
        let radius = plan.collision_reach();
        let mut wishes = plan.wishes(PIECE_SIDE, viewers, radius, |key| {
            self.pieces.get(key).is_some()
        });
        wishes.iter_mut().for_each(|wish| wish.priority *= URGENCY);
        plan.keep_visited(&self.pieces, &mut wishes);
        self.pieces.want(&wishes);
        self.chosen = Some((
            plan.settings.world.cubes(PIECE_SIDE),
            viewers.to_vec(),
            radius,
        ));
    }

    pub fn work(&mut self, frame: &mut Frame) {
        let plan = frame.plan;
        self.pieces.work(frame, |key, solids, stale, events| {
            if stale.is_some() {
                self.maker.wake(piece_bounds(key, plan), plan);
            }
            self.maker.piece(key, &solids, stale, plan, events)
        });
        start_round(&mut self.pieces, &mut self.redoing);
    }

    /// Whether the piece at `position` is in reach, and neither it nor a neighbour is on its way.
    /// Those that can hold nothing are never made.
    pub fn is_ready_at(&self, position: DVec3) -> bool {
        let Some((cubes, viewers, radius)) = &self.chosen else {
            return false;
        };
        let key = cubes.containing(position);
        let around = BlockBox::spanning(key, key).grown(1);
        (cubes.distance(key, viewers) <= cubes.reach(*radius)
            || (self.keeps_visited && self.pieces.is_current(&key)))
            && !self
                .redoing
                .waiting()
                .iter()
                .any(|span| span.overlaps(around))
            && !around.positions().any(|key| self.pieces.is_missing(&key))
    }

    pub fn counts(&self) -> Counts {
        self.pieces
            .counts()
            .unless(!self.redoing.waiting().is_empty())
    }

    fn set_builder(&mut self, plan: &Plan) {
        let world = plan.edited_world();
        self.pieces
            .set_builder(move |key, _| Ok(world.solids(*key)));
    }
}

/// Outside the tree, with its corner at the origin.
pub fn body_of(solids: &Solids, plan: &Plan, shapes: &mut Boxes) -> Body {
    let (side, mut body) = (plan.block_size(), Body::default());
    if !plan.settings.display.collision.collision_enabled {
        return body;
    }
    let at =
        |point: Vec3| Transform3D::IDENTITY.translated(Vector3::from_array((point * side).into()));
    let cubes = solids
        .cubes
        .iter()
        .map(|it| ([it.area.min, it.area.max].map(|end| end.as_vec3()), it.lips));
    for ([min, max], lips) in cubes.chain(solids.boxes.iter().map(|ends| (*ends, Lips::default())))
    {
        body.add_shape(
            shapes.get((max - min) * side, lips, LIP_REACH * side),
            at((min + max) / 2.0),
            Kind::Block,
        );
    }
    for (corner, points) in &solids.hulls {
        let points = Vec::from_iter(points.iter().map(|point| (point - 0.5) * side));
        body.add_shape(
            shapes.hull(&points),
            at(corner.as_vec3() + 0.5),
            Kind::Block,
        );
    }
    body
}

impl Loaded for Piece {
    fn unload(self, events: &mut Vec<Event>) {
        self.announced.unload(events);
    }

    fn is_intact(&self) -> bool {
        self.announced.is_intact()
    }
}

impl Maker {
    fn wake(&self, space: Aabb, plan: &Plan) {
        let layer = plan.settings.display.collision.collision_layer;
        let corner = crate::framework::convert::point(space.position);
        let space = Aabb::new(Vector3::ZERO, space.size).grow(plan.block_size() / 2.0);
        wake_all_in(&self.root, corner, space, layer);
    }

    fn piece(
        &mut self,
        key: IVec3,
        solids: &Solids,
        stale: Option<Piece>,
        plan: &Plan,
        events: &mut Vec<Event>,
    ) -> Piece {
        let collision = &plan.settings.display.collision;
        let corner = corner_of(BlockBox::cube(key, PIECE_SIDE), plan.block_size());
        let body = body_of(solids, plan, &mut self.shapes).enter_at(
            &self.root,
            corner,
            collision,
            &plan.settings.assets,
        );
        let announced = Announced::new(
            body,
            piece_bounds(key, plan),
            stale.map(|it| it.announced),
            events,
        );
        Piece {
            announced,
            digest: solids.digest(),
        }
    }
}

fn piece_bounds(key: IVec3, plan: &Plan) -> Aabb {
    bounds_of(BlockBox::cube(key, PIECE_SIDE), plan.block_size())
}
