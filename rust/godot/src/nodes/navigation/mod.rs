//! The `TerrainNavigation` node.

mod baker;
mod colliders;
mod footing;
mod tiles;

use godot::classes::{Engine, StaticBody3D};
use godot::prelude::*;
use worldloom_navigation::NavigationSettings;

use crate::framework::generator::frame;
use crate::framework::settings::Reader;
use crate::framework::streamer::ChunkStreamer;
use crate::framework::workers;
use crate::nodes::terrain::TerrainGenerator;
use tiles::Tiles;

const ADVICE: &str =
    "A TerrainNavigation does nothing here. Make it a child of a TerrainGenerator.";

#[derive(Default)]
struct State {
    reader: Reader,
    /// The last good ones.
    settings: NavigationSettings,
    problem: Option<String>,
    /// Taken out while it works, since adding a node runs other people's signal handlers.
    tiles: Option<Tiles>,
    new_bodies: Vec<InstanceId>,
    is_busy: bool,
}

crate::framework::classes::declare_node!(TerrainNavigation: Node3D, NavigationSettings);

#[godot_api]
impl TerrainNavigation {
    /// The navigation mesh within [param area], along the terrain's x and z, was baked or baked
    /// again. The navigation map takes it on within a few physics frames.
    #[signal]
    pub fn area_baked(area: Rect2);

    /// Whether all meshes that the viewers need are baked for the collision that is there now.
    #[func(gd_self)]
    fn is_idle(this: Gd<Self>) -> bool {
        Self::with_tiles(this, |tiles| tiles.is_idle()).unwrap_or(true)
    }

    #[func(gd_self)]
    fn _on_tree_entered(this: Gd<Self>) {
        let is_astray = this.bind().terrain().is_none();
        if is_astray && !Engine::singleton().is_editor_hint() {
            godot_warn!("{ADVICE} It is at {}.", this.get_path());
        }
        let node = this.upcast::<Node>();
        let (mut tree, on_added) = (node.get_tree(), node.callable("_on_node_added"));
        // The editor has no agents, and baking would slow the brushes.
        if !Engine::singleton().is_editor_hint() && !tree.is_connected("node_added", &on_added) {
            tree.connect("node_added", &on_added);
            frame::start(&node);
        }
    }

    #[func(gd_self)]
    fn _on_node_added(mut this: Gd<Self>, node: Gd<Node>) {
        if let Ok(body) = node.try_cast::<StaticBody3D>() {
            let state = &mut this.bind_mut().state;
            if state.tiles.is_some() || state.is_busy {
                state.new_bodies.push(body.instance_id());
            }
        }
    }

    #[func(gd_self)]
    fn _update(this: Gd<Self>) {
        let baked = Self::with_tiles(this.clone(), Tiles::work).flatten();
        if let Some(area) = baked {
            this.signals().area_baked().emit(area);
        }
    }
}

#[godot_api]
impl INode3D for TerrainNavigation {
    fn init(base: Base<Node3D>) -> Self {
        frame::hook(base.to_init_gd().upcast());
        Self::new(base)
    }

    fn get_configuration_warnings(&self) -> PackedStringArray {
        let is_astray = self.terrain().is_none();
        is_astray
            .then(|| GString::from(ADVICE))
            .into_iter()
            .collect()
    }
}

impl TerrainNavigation {
    fn terrain(&self) -> Option<Gd<TerrainGenerator>> {
        self.base().get_parent()?.try_cast().ok()
    }

    fn settings(&mut self) -> NavigationSettings {
        let state = &mut self.state;
        if state.reader.is_stale() {
            let read = state.reader.read(&self.store);
            let problem = read.as_ref().err().map(ToString::to_string);
            if let Some(new) = problem.as_ref().filter(|_| problem != state.problem) {
                godot_error!("TerrainNavigation: {new}");
            }
            state.problem = problem;
            state.settings = read.map_or(state.settings.clone(), |(settings, _)| settings);
        }
        state.settings.clone()
    }

    /// Brings the tiles up to date, and runs `work` on them; `None` if there are to be none.
    fn with_tiles<T>(mut this: Gd<Self>, work: impl FnOnce(&mut Tiles) -> T) -> Option<T> {
        let root = this.clone().upcast::<Node3D>();
        let mut node = this.bind_mut();
        if node.state.is_busy {
            return None;
        }
        let (settings, terrain) = (node.settings(), node.terrain());
        let is_on =
            settings.enabled && root.is_inside_tree() && !Engine::singleton().is_editor_hint();
        let (old, bodies) = (
            node.state.tiles.take(),
            std::mem::take(&mut node.state.new_bodies),
        );
        node.state.is_busy = true;
        drop(node);

        let mut tiles = match (terrain.filter(|_| is_on), old) {
            (Some(terrain), Some(tiles))
                if tiles.terrain().instance_id_unchecked() == terrain.instance_id() =>
            {
                Some(tiles)
            }
            (terrain, old) => {
                old.into_iter().for_each(Tiles::clear);
                let parts = terrain.zip(workers::shared().ok());
                parts.map(|(terrain, workers)| Tiles::new(root, terrain, workers))
            }
        };
        let result = tiles.as_mut().map(|tiles| {
            let terrain = tiles.terrain().clone().upcast::<Node3D>();
            let viewers = ChunkStreamer::viewers(ChunkStreamer::of(&terrain).as_ref(), &terrain);
            tiles.follow(settings, bodies, &viewers.standing);
            work(tiles)
        });
        let state = &mut this.bind_mut().state;
        (state.tiles, state.is_busy) = (tiles, false);
        result
    }
}
