//! The live scenes that block types carry. What a game keeps for one is its block's data.

use std::sync::Arc;

use glam::{DVec3, IVec3};
use godot::prelude::*;
use rustc_hash::FxHashMap;
use worldloom_stream::Workers;
use worldloom_voxel::collision::PIECE_SIDE;
use worldloom_voxel::{BlockBox, Changes, Content, Voxel};

use super::{Frame, Plan, Redoing, start_round, to_godot};
use crate::framework::generator::held::Parent;
use crate::framework::generator::layer::{ChunkLayer, Counts, Event, Loaded};

const POSITION: &str = "block_position";
const WORLD: &str = "block_world";
/// A scene's root may have this method, to hear that its block has a new state or new data.
const ON_CHANGE: &str = "_block_changed";

pub struct Scenes {
    pieces: ChunkLayer<IVec3, Vec<(IVec3, Content)>, Living>,
    redoing: Redoing,
    root: Parent<Node3D>,
    is_used: bool,
}

#[derive(Default)]
struct Living(FxHashMap<IVec3, (Content, Gd<Node3D>)>);

/// The scene of the block at `position`, if it is alive.
pub fn find(generator: &Node, position: Vector3i) -> Option<Gd<Node3D>> {
    let folder = crate::framework::objects::nodes::folder(generator)?;
    folder
        .get_node_or_null(&name_of(position))?
        .get_child(0)?
        .try_cast()
        .ok()
}

/// It is the same on every peer, as remote calls need.
fn name_of(Vector3i { x, y, z }: Vector3i) -> String {
    format!("Block_{x}_{y}_{z}")
}

impl Scenes {
    pub fn new(root: &Parent<Node3D>, workers: &Arc<Workers>) -> Self {
        Self {
            pieces: ChunkLayer::new(workers),
            redoing: Redoing::default(),
            root: root.clone(),
            is_used: false,
        }
    }

    pub fn apply(&mut self, plan: &Plan, old: Option<&Plan>, changes: Changes) {
        let scenes = |plan: &Plan| {
            Vec::from_iter(
                plan.settings
                    .world
                    .settings()
                    .blocks
                    .iter()
                    .filter_map(|it| Some((it.id, it.scene.clone()?))),
            )
        };
        self.is_used = !scenes(plan).is_empty();
        self.set_builder(plan);
        if changes.layout || old.map(scenes) != Some(scenes(plan)) {
            self.pieces.unload_all(&mut Vec::new());
        } else if changes.chunks {
            self.pieces.invalidate(|_| true);
        }
    }

    pub fn edit(&mut self, plan: &Plan, edited: &[BlockBox]) {
        if self.is_used {
            self.set_builder(plan);
            self.redoing
                .add(edited.iter().map(|area| area.cubes(PIECE_SIDE)));
        }
    }

    pub fn select(&mut self, plan: &Plan, viewers: &[DVec3]) {
        let radius =
            f64::from(plan.settings.display.block_scene_distance as f32 * plan.block_size());
        let wishes = self.is_used.then(|| {
            plan.wishes(PIECE_SIDE, viewers, radius, |key| {
                self.pieces.get(key).is_some()
            })
        });
        self.pieces.want(&wishes.unwrap_or_default());
    }

    pub fn work(&mut self, frame: &mut Frame) {
        let plan = frame.plan;
        self.pieces.work(frame, |_, blocks, stale, events| {
            let (mut old, mut living, mut added) =
                (stale.unwrap_or_default(), Living::default(), Vec::new());
            for (at, content) in blocks {
                match old.0.get(&at).filter(|it| it.0.0.block == content.0.block) {
                    Some(_) => living
                        .0
                        .extend(old.0.remove(&at).map(|it| (at, update(it, content)))),
                    None => added.push((at, content)),
                }
            }
            // The names must be free first.
            old.unload(events);
            for (at, content) in added {
                match add(&self.root, at, content.0, plan) {
                    Ok(anchor) => living.0.extend([(at, (content, anchor))]),
                    Err(cause) => events.push(Event::Failed(cause)),
                }
            }
            living
        });
        start_round(&mut self.pieces, &mut self.redoing);
    }

    pub fn counts(&self) -> Counts {
        self.pieces
            .counts()
            .unless(!self.redoing.waiting().is_empty())
    }

    fn set_builder(&mut self, plan: &Plan) {
        let world = self.is_used.then(|| plan.edited_world());
        self.pieces.set_builder(move |key, _| {
            Ok(world
                .iter()
                .flat_map(|it| it.scene_blocks(BlockBox::cube(*key, PIECE_SIDE)))
                .collect())
        });
    }
}

fn add(root: &Parent<Node3D>, at: IVec3, voxel: Voxel, plan: &Plan) -> Result<Gd<Node3D>, String> {
    let types = &plan.settings.world.settings().blocks;
    let known = types.iter().find(|it| it.id == u32::from(voxel.block));
    let made = known.and_then(|it| {
        plan.settings
            .assets
            .get::<PackedScene>(&it.scene)?
            .instantiate()
    });
    let mut scene = made
        .and_then(|node| node.try_cast::<Node3D>().map_err(Gd::free).ok())
        .ok_or_else(|| {
            format!(
                "blocks: the scene of \"{}\" must have a Node3D as its root",
                known.map_or("", |it| &it.name)
            )
        })?;
    let mut anchor = Node3D::new_alloc();
    anchor.set_name(&name_of(to_godot(at)));
    scene.set_meta(POSITION, &to_godot(at).to_variant());
    scene.set_meta(WORLD, &root.get().get_parent().to_variant());
    anchor.add_child_ex(&scene).force_readable_name(true).done();
    turn(&mut anchor, voxel);
    root.place(
        &anchor,
        (at.as_dvec3() + 0.5) * f64::from(plan.block_size()),
    );
    root.get().add_child(&anchor);
    Ok(anchor)
}

fn update((old, mut anchor): (Content, Gd<Node3D>), new: Content) -> (Content, Gd<Node3D>) {
    if old != new && anchor.is_instance_valid() {
        turn(&mut anchor, new.0);
        let scene = anchor
            .get_children()
            .front()
            .filter(|it| it.has_method(ON_CHANGE));
        scene
            .into_iter()
            .for_each(|mut it| drop(it.call(ON_CHANGE, &[])));
    }
    (new, anchor)
}

fn turn(anchor: &mut Gd<Node3D>, voxel: Voxel) {
    anchor.set_rotation(Vector3::UP * std::f32::consts::FRAC_PI_2 * voxel.turn() as f32);
}

impl Loaded for Living {
    /// A scene's own script may be what has led here, so it is not freed at once.
    fn unload(self, _: &mut Vec<Event>) {
        for (_, mut anchor) in self.0.into_values().filter(|it| it.1.is_instance_valid()) {
            anchor.queue_free();
            anchor
                .get_parent()
                .into_iter()
                .for_each(|mut parent| parent.remove_child(&anchor));
        }
    }

    fn is_intact(&self) -> bool {
        true
    }
}
