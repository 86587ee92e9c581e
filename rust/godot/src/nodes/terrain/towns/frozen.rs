//! `TerrainFrozenSettlement`, the node that keeps a generated settlement away.

use std::sync::Arc;

use glam::DVec2;
use godot::classes::notify::Node3DNotification;
use godot::prelude::*;
use worldloom_landscape::towns::Frozen;

use crate::framework::settings::{Watch, note_change};
use crate::nodes::terrain::TerrainGenerator;

/// Holds a settlement that [method TerrainGenerator.freeze_settlement] has turned into nodes.
///
/// While it is a child of a [TerrainGenerator], no settlement that would reach within
/// [member radius] of it is generated. Highways stay. Delete it, and the settlement comes back.
#[derive(GodotClass)]
#[class(tool, init, base = Node3D)]
pub struct TerrainFrozenSettlement {
    /// How far from this node no generated settlement may reach.
    #[export(range = (0.0, 2000.0, suffix = "m"))]
    #[var(set = set_radius)]
    #[init(val = 200.0)]
    radius: f32,
    base: Base<Node3D>,
}

#[godot_api]
impl TerrainFrozenSettlement {
    #[func]
    pub fn set_radius(&mut self, radius: f32) {
        self.radius = radius;
        note_change();
    }
}

#[godot_api]
impl INode3D for TerrainFrozenSettlement {
    fn on_notification(&mut self, what: Node3DNotification) {
        use Node3DNotification as Is;
        if what == Is::PARENTED {
            self.base_mut().set_notify_local_transform(true);
        }
        if matches!(
            what,
            Is::PARENTED | Is::UNPARENTED | Is::LOCAL_TRANSFORM_CHANGED
        ) {
            note_change();
        }
    }

    fn get_configuration_warnings(&self) -> PackedStringArray {
        let is_placed = self
            .base()
            .get_parent()
            .is_some_and(|it| it.is_class("TerrainGenerator"));
        let warning =
            "This keeps generated settlements away only as a child of a TerrainGenerator.";
        (!is_placed)
            .then(|| GString::from(warning))
            .into_iter()
            .collect()
    }
}

/// The places that a terrain's children keep settlements away from.
#[derive(Default)]
pub struct Circles {
    watch: Watch,
    all: Vec<Frozen>,
    has_news: bool,
}

impl TerrainGenerator {
    pub(in crate::nodes::terrain) fn read_frozen(&mut self) {
        if !self.state.own.towns.frozen.watch.is_stale() {
            return;
        }
        let watch = Watch::now();
        let circle = |node: Gd<TerrainFrozenSettlement>| Frozen {
            centre: DVec2::new(node.get_position().x.into(), node.get_position().z.into()),
            radius: node.bind().radius.into(),
        };
        let children = self.base().get_children();
        let all = (children.iter_shared())
            .filter_map(|child| child.try_cast().ok())
            .map(circle)
            .filter(|it| it.centre.is_finite() && it.radius.is_finite());
        self.state.own.towns.frozen = Circles {
            watch,
            all: all.collect(),
            has_news: true,
        };
    }

    pub(in crate::nodes::terrain) fn follow_frozen(&mut self, has_new_settings: bool) {
        let circles = &mut self.state.own.towns.frozen;
        if (std::mem::take(&mut circles.has_news) || has_new_settings)
            && let Some(good) = &mut self.state.source.good
            && good.world.planner().is_some()
            && let Some(terrain) = good.world.with_frozen(&circles.all)
        {
            good.world = Arc::new(terrain);
        }
    }
}
