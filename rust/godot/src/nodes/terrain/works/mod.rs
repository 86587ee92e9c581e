//! Keeps a terrain in step with the nodes under it that shape its ground.

mod marks;
mod moves;
pub mod nodes;

use std::sync::Arc;

use godot::classes::{Curve3D, Engine, Path3D};
use godot::prelude::*;
use rustc_hash::FxHashMap;
use worldloom_core::Area;
use worldloom_landscape::Directive;
use worldloom_settings::Problem;
use worldloom_terrain::edits::{Change, EditedArea};

use super::TerrainGenerator;
use crate::framework::convert::{self, point, wide_affine as affine};
use crate::framework::editing::Editable;
use crate::framework::origin;
use crate::framework::settings::Watch;
use moves::Moves;

/// A change whose areas are together wider than this is redrawn piece by piece, the nearest first.
const WIDE: f64 = 500.0;

/// A node that shapes the ground of the terrain above it.
pub trait Shaper {
    /// `pose` is the node's transform in the terrain's space.
    fn ask(&mut self, pose: glam::DAffine3) -> Result<Option<Directive>, Problem>;

    /// Of the settings that it was last asked with, as far as every peer must have the same.
    fn settings_hash(&self) -> u64 {
        0
    }
}

#[derive(Default)]
pub struct Tracker {
    watch: Watch,
    moves: Moves,
    /// In the order of the tree.
    shapers: Vec<Seen>,
    /// Whether the world has yet to hear of the last reading.
    has_news: bool,
    /// What the world last heard.
    applied: Vec<(i64, Directive)>,
    /// The bridges that the editor has been told of.
    bridge_heights: FxHashMap<i64, f32>,
}

/// A shaper as it was last read.
struct Seen {
    node: Gd<Node3D>,
    id: InstanceId,
    placing: Option<Placing>,
    /// The last good one.
    directive: Option<Directive>,
    /// With the path to the node.
    problem: Option<(Problem, NodePath)>,
    reported: Option<Problem>,
}

/// What can change without a signal that arrives in time for the next query.
#[derive(PartialEq)]
struct Placing {
    pose: Transform3D,
    curve: Option<Gd<Curve3D>>,
}

impl TerrainGenerator {
    /// Returns whether they had to be read again.
    pub(super) fn read_shapers(&mut self) -> bool {
        let tracker = &mut self.state.own.nodes;
        let is_stale = tracker.watch.is_stale();
        if !is_stale && (tracker.shapers.is_empty() || !tracker.moves.may_have_moved()) {
            return false;
        }
        let this = self.to_gd().upcast::<Node3D>();
        let has_moved = |seen: &Seen| {
            !seen.node.is_instance_valid() || placing(&seen.node, &this) != seen.placing
        };
        let tracker = &mut self.state.own.nodes;
        let must_read = is_stale || tracker.shapers.iter().any(has_moved);
        if must_read {
            tracker.read(&this);
        }
        tracker.moves = Moves::of(tracker.shapers.iter().map(|seen| &seen.node), &this);
        must_read
    }

    /// Returns whether the world has changed.
    pub(super) fn follow_shapers(&mut self) -> bool {
        let tracker = &mut self.state.own.nodes;
        if !tracker.has_news {
            return false;
        }
        for problem in tracker.new_problems() {
            // The editor shows it on the node.
            if !Engine::singleton().is_editor_hint() {
                godot_error!("TerrainGenerator: {problem}");
            }
            self.state.last_error = problem;
        }
        let Some(good) = &mut self.state.source.good else {
            return false;
        };
        tracker.has_news = false;
        let directives = tracker.directives();
        if directives == tracker.applied {
            return false;
        }
        tracker.applied.clone_from(&directives);
        // Its settings have been accepted before.
        let Ok((terrain, areas)) = good.world.directed(directives) else {
            return false;
        };
        good.world = Arc::new(terrain);
        let is_wide = areas
            .iter()
            .map(|it| (it.max - it.min).max_element())
            .sum::<f64>()
            > WIDE;
        let regions = areas.into_iter().map(|area| EditedArea {
            area: Area {
                min: area.min.floor(),
                max: (area.max.floor() + 1.0),
            },
            change: if is_wide {
                Change::Land
            } else {
                Change::Heights
            },
        });
        let regions: Vec<EditedArea> = regions.collect();
        (regions.iter()).for_each(|region| self.state.note_edit(*region));
        if let Some(all) = regions.into_iter().reduce(worldloom_edits::Change::merged) {
            let id = self.base().instance_id();
            self.state
                .signals
                .push(id, move |this| Self::emit_change(this, all));
        }
        true
    }

    /// Roads are fitted in the background, so their warnings come later than their changes.
    pub(super) fn warn_of_bridges(&mut self) -> Option<()> {
        let (tracker, world) = (
            &mut self.state.own.nodes,
            &self.state.source.good.as_ref()?.world,
        );
        for (id, fitted) in world.fitted_so_far() {
            let known = tracker.bridge_heights.get(&id).copied().unwrap_or(0.0);
            if known != fitted.bridge_height {
                tracker.bridge_heights.insert(id, fitted.bridge_height);
                let mut road: Gd<Node> =
                    Gd::try_from_instance_id(InstanceId::try_from_i64(id)?).ok()?;
                road.call_deferred("update_configuration_warnings", &[]);
            }
        }
        Some(())
    }
}

impl Tracker {
    /// Makes the next reading look at every node, however many there are.
    pub fn look_closely(&mut self) {
        self.moves.look_closely();
    }

    /// Each node, with its transform in the terrain's space.
    pub fn poses(&self) -> impl Iterator<Item = (&Gd<Node3D>, Transform3D)> {
        self.shapers
            .iter()
            .filter_map(|seen| Some((&seen.node, seen.placing.as_ref()?.pose)))
    }

    fn directives(&self) -> Vec<(i64, Directive)> {
        let directive = |seen: &Seen| Some((seen.id.to_i64(), seen.directive.clone()?));
        self.shapers.iter().filter_map(directive).collect()
    }

    fn new_problems(&mut self) -> Vec<String> {
        let report = |seen: &mut Seen| {
            let now = seen.problem.as_ref().map(|(problem, _)| problem.clone());
            let is_new = std::mem::replace(&mut seen.reported, now) != seen.reported;
            let (problem, path) = seen.problem.as_ref().filter(|_| is_new)?;
            Some(format!("{path}: {problem}"))
        };
        self.shapers.iter_mut().filter_map(report).collect()
    }

    fn read(&mut self, terrain: &Gd<Node3D>) {
        self.has_news = true;
        let mut old_watch = std::mem::replace(&mut self.watch, Watch::now());
        let mut old: FxHashMap<_, _> = self.shapers.drain(..).map(|it| (it.id, it)).collect();
        let children = |node: &Node| Vec::from_iter(node.get_children().iter_shared()).into_iter();
        let mut waiting: Vec<Gd<Node>> = children(terrain).rev().collect();
        while let Some(node) = waiting.pop() {
            if node.is_class("TerrainGenerator") {
                continue;
            }
            waiting.extend(children(&node).rev());
            let Ok(mut shaper) = node.clone().try_dynify::<dyn Shaper>() else {
                continue;
            };
            let (id, node) = (node.instance_id(), node.cast::<Node3D>());
            let Some(placing) = placing(&node, terrain) else {
                continue;
            };
            if let Some(curve) = placing.curve.clone() {
                self.watch.add_resource(&curve.upcast(), &mut old_watch);
            }
            let read = shaper.dyn_bind_mut().ask(affine(placing.pose));
            let (before, reported) =
                (old.remove(&id)).map_or((None, None), |it| (it.directive, it.reported));
            let problem = (read.as_ref().err()).map(|it| (it.clone(), terrain.get_path_to(&node)));
            self.shapers.push(Seen {
                node,
                id,
                placing: Some(placing),
                // The world tells stamps apart by their addresses.
                directive: read.ok().filter(|now| *now != before).unwrap_or(before),
                problem,
                reported,
            });
        }
    }
}

/// `None` if `node` is not under `terrain`.
fn placing(node: &Gd<Node3D>, terrain: &Gd<Node3D>) -> Option<Placing> {
    let (mut pose, mut is_global) = (node.get_transform(), node.is_set_as_top_level());
    let mut above = node.get_parent()?;
    while above.instance_id_unchecked() != terrain.instance_id_unchecked() {
        match above.clone().try_cast::<Node3D>() {
            Ok(parent) if !is_global => {
                pose = parent.get_transform() * pose;
                is_global = parent.is_set_as_top_level();
            }
            _ => is_global = true,
        }
        above = above.get_parent()?;
    }
    if is_global && terrain.is_inside_tree() {
        // A shift of the origin moves both, and must leave the ground as it is.
        let exact = origin::exact_inverse(terrain)? * origin::exact_transform(node);
        pose = convert::transform(exact.as_affine3a());
    }
    // A number that is not one never equals itself, and would be read again for ever.
    if !pose.is_finite() {
        pose = Transform3D::IDENTITY.translated(Vector3::INF);
    }
    let path = node.clone().try_cast::<Path3D>().ok();
    let curve = path.and_then(|path| path.get_curve());
    Some(Placing { pose, curve })
}

/// The terrain that `node` shapes, and the node's transform in its space.
fn terrain_of(node: &Gd<Node3D>) -> Option<(Gd<TerrainGenerator>, glam::DAffine3)> {
    let mut ancestors = std::iter::successors(node.get_parent(), |node| node.get_parent());
    let terrain = ancestors.find_map(|above| above.try_cast::<TerrainGenerator>().ok())?;
    let pose = placing(node, &terrain.clone().upcast())?.pose;
    Some((terrain, affine(pose)))
}
