//! The `ChunkStreamer` node. It holds the viewers and the distances; its parent does the work.

mod holding;
mod orthogonal;
mod space;
mod viewers;

use godot::classes::Engine;
use godot::prelude::*;
use worldloom_settings::Problem;
use worldloom_stream::StreamerSettings;

use crate::framework::generator::query::is_on_main_thread;
use crate::framework::settings::Reader;
pub use space::Space;
use viewers::Viewer;
pub use viewers::{SLACK, Viewers};

/// A generator that a `ChunkStreamer` can be the child of. Answers are for the current settings
/// and viewers, even before the next frame.
pub trait Streamed {
    fn queries(&self) -> Box<dyn StreamQueries>;
}

/// Holds no borrow of the generator, which has to read its streamer to answer.
pub trait StreamQueries {
    fn is_ready_at(&self, global_position: Vector3) -> bool;
    fn is_idle(&self) -> bool;
    fn stats(&self) -> VarDictionary;
    /// Takes on a shift of the origin now, instead of in the next frame.
    fn follow_origin(&self);
}

#[derive(Default)]
struct State {
    viewers: Vec<Viewer>,
    bodies: Vec<holding::Watched>,
}

crate::framework::classes::declare_node!(ChunkStreamer: Node, StreamerSettings);

#[godot_api]
impl ChunkStreamer {
    /// The ground within [param bounds], in the generator's local space, has become solid. Each
    /// piece is announced once until it is unloaded, so this is the place to add things to the world.
    #[signal]
    pub fn chunk_loaded(bounds: Aabb);

    /// A piece that [signal chunk_loaded] announced, with the same [param bounds], is gone.
    #[signal]
    pub fn chunk_unloaded(bounds: Aabb);

    /// Keeps the world loaded around [param node] for as long as that is in the tree. With
    /// [param visuals] off it gets only collision, which suits servers, and bodies far from the
    /// camera. The current camera is a viewer unless an added viewer has [param visuals].
    #[func]
    fn add_viewer(&mut self, node: Option<Gd<Node>>, #[opt(default = true)] visuals: bool) {
        let Some(node) = node.filter(|node| node.is_class("Node3D") || node.is_class("Node2D"))
        else {
            return godot_error!(
                "ChunkStreamer.add_viewer: the viewer must be a Node3D or a Node2D."
            );
        };
        self.remove_viewer(Some(node.clone()));
        self.state.viewers.push(Viewer {
            id: node.instance_id(),
            visuals,
        });
    }

    /// Undoes [method add_viewer]. A freed viewer is removed by itself.
    #[func]
    fn remove_viewer(&mut self, node: Option<Gd<Node>>) {
        let id = node.map(|node| node.instance_id());
        self.state
            .viewers
            .retain(|viewer| Some(viewer.id) != id && viewer.id.lookup_validity());
    }

    /// Holds [param body] still whenever the ground at its place is not solid, so that it cannot fall
    /// through the world. Its [member Node.process_mode] is disabled meanwhile, and it then goes on
    /// as it was. Unlike a viewer, it loads nothing.
    #[func]
    fn add_body(&mut self, body: Option<Gd<Node>>) {
        let Some(body) = body.filter(|node| node.is_class("Node3D") || node.is_class("Node2D"))
        else {
            return godot_error!("ChunkStreamer.add_body: the body must be a Node3D or a Node2D.");
        };
        if self
            .state
            .bodies
            .iter()
            .all(|it| it.id != body.instance_id())
        {
            self.state.bodies.push(holding::Watched::new(&body));
        }
    }

    /// Undoes [method add_body], and lets the body go. A freed body is removed by itself.
    #[func(gd_self)]
    fn remove_body(this: Gd<Self>, body: Option<Gd<Node>>) {
        let id = body.map(|body| body.instance_id());
        Self::release(this, |other| Some(other) == id);
    }

    /// Whether the ground at [param global_position] is solid, at any height, for the current
    /// settings. Hold a player still until it is. If the generator's collision is off, this tells
    /// whether it would be. It takes a [Vector3], or for a track a [Vector2].
    #[func(gd_self)]
    fn is_ready_at(this: Gd<Self>, global_position: Variant) -> bool {
        let flat = |Vector2 { x, y }| Vector3::new(x, y, 0.0);
        let position = global_position.try_to_relaxed::<Vector3>();
        let Ok(position) = position.or_else(|_| global_position.try_to_relaxed().map(flat)) else {
            godot_error!("ChunkStreamer.is_ready_at: the position must be a Vector3 or a Vector2.");
            return false;
        };
        generator_of(&this).is_some_and(|generator| generator.is_ready_at(position))
    }

    /// Whether everything that the viewers need is loaded, and nothing else.
    #[func(gd_self)]
    fn is_idle(this: Gd<Self>) -> bool {
        generator_of(&this).is_none_or(|generator| generator.is_idle())
    }

    /// Counts of chunks of all kinds: `loaded`, `wanted` and `pending`. `progress` is the share of
    /// the wanted ones that are loaded, and `frame_ms` the main thread's work in the last frame.
    /// `mesh_chunks` and `collision_chunks` count those kinds, and terrain adds its drawn `instances`.
    /// `planning` is true while a building or a dungeon is planned in the background, and a query would wait.
    #[func(gd_self)]
    fn get_stats(this: Gd<Self>) -> VarDictionary {
        generator_of(&this)
            .map(|generator| generator.stats())
            .unwrap_or_default()
    }
}

#[godot_api]
impl INode for ChunkStreamer {
    fn init(base: Base<Node>) -> Self {
        Self::new(base)
    }

    fn get_configuration_warnings(&self) -> PackedStringArray {
        let mut warnings = PackedStringArray::new();
        if generator_of(&self.to_gd()).is_none() {
            warnings
                .push("A ChunkStreamer does nothing here. Make it a child of a TerrainGenerator, a VoxelWorld or a TrackGenerator2D.");
        }
        warnings
    }
}

impl ChunkStreamer {
    /// The first streamer among the children of `generator`.
    pub fn of(generator: &Node) -> Option<Gd<Self>> {
        generator
            .get_children()
            .iter_shared()
            .find_map(|child| child.try_cast().ok())
    }

    pub fn settings(&self) -> Result<StreamerSettings, Problem> {
        let read = Reader::default().read(&self.store);
        read.map(|(settings, _)| settings)
            .map_err(|problem| problem.within("ChunkStreamer"))
    }

    /// Where the viewers of `generator` are, in its space. With none at all, its origin is one.
    pub fn viewers<S: Space>(streamer: Option<&Gd<Self>>, generator: &Gd<S>) -> Viewers {
        let added = streamer.map(|streamer| streamer.bind().state.viewers.clone());
        // Only the scene's own scripts add viewers, and the designer must see what they edit.
        let added = added.filter(|_| !Engine::singleton().is_editor_hint());
        Viewers::locate(&added.unwrap_or_default(), generator)
    }
}

fn generator_of(streamer: &Gd<ChunkStreamer>) -> Option<Box<dyn StreamQueries>> {
    if streamer.is_inside_tree() && !is_on_main_thread("ChunkStreamer", "asking about chunks") {
        return None;
    }
    let mut parent = streamer.get_parent()?.try_dynify::<dyn Streamed>().ok()?;
    Some(parent.dyn_bind_mut().queries())
}
