//! What all generator nodes do alike: follow their settings and viewers, report progress, and
//! keep the last good world. Each kind supplies a [`Generator`] and a [`View`].

pub mod api;
pub mod bodies;
pub mod frame;
pub mod held;
pub mod materials;
pub mod pictures;
mod progress;
pub mod query;
mod source;
pub mod stage;
mod state;
pub mod update;

use std::sync::Arc;

use glam::DVec3;
use godot::init::is_main_thread;
use godot::obj::{Bounds, WithBaseField, bounds};
use godot::prelude::*;
use worldloom_settings::{Presets, Problem, Settings};
use worldloom_stream::{Budget, StreamerSettings, Workers};

use crate::settings::Store;
use crate::streamer::{Space, Viewers};
pub use source::Snapshot;
use stage::{Counts, Event};
pub use state::State;

/// One kind of generator node.
pub trait Generator:
    WithBaseField<Base: Space> + Inherits<Node> + Bounds<Declarer = bounds::DeclUser>
{
    /// All of the node's properties.
    type Properties: Settings;
    /// The part of them that presets and settings files hold.
    type Settings: Settings + PartialEq + 'static;
    /// The rest.
    type Display: PartialEq;
    /// Answers queries and builds chunks, on any thread.
    type World;
    /// What a game has changed. A clone is a cheap snapshot.
    type Edits: Clone + Default;
    /// Where one edit was made.
    type Edited;
    type View: View<Self>;
    /// Whatever else the node holds.
    type Own: Default;

    const PRESETS: Presets<Self::Settings>;
    /// The settings that a preset leaves as they are.
    const KEPT_BY_PRESETS: &[&str] = &["seed", "size"];

    fn parts(&mut self) -> (&mut Store, &mut State<Self>);
    fn split(properties: Self::Properties) -> (Self::Settings, Self::Display);
    fn settings_of(world: &Self::World) -> &Self::Settings;
    /// May hand back `previous` if nothing that matters has changed.
    fn build(
        settings: Self::Settings,
        is_endless: bool,
        previous: Option<&Arc<Self::World>>,
    ) -> Result<Arc<Self::World>, Problem>;

    /// Settings that are allowed, but are unlikely to do what was meant.
    fn warnings(_world: &Self::World) -> Vec<String> {
        Vec::new()
    }

    /// Reads the nodes under this one that have a part in the world.
    fn read_children(&mut self) {}

    /// Brings the world in step with what was last read of them. It does not touch the tree.
    fn follow_children(&mut self, _has_new_settings: bool) {}

    /// Reads what another thread could not, should it ask before the first frame.
    fn read_tree(&mut self) {
        let node = self.to_gd().upcast::<Node>();
        self.parts().1.source.read_streamer(&node);
        self.read_children();
    }

    /// The world of the current settings, or the last good one.
    fn world(&mut self) -> Option<Arc<Self::World>> {
        self.refresh()
            .source
            .good
            .as_ref()
            .map(|good| good.world.clone())
    }

    /// Reads the settings again if they may have changed. A thread that does not own the tree makes
    /// do with what was last read of it.
    fn refresh(&mut self) -> &mut State<Self> {
        let owns_tree = is_main_thread()
            || !(self.parts().1.has_entered || self.to_gd().upcast::<Node>().is_inside_tree());
        let (store, state) = self.parts();
        let is_stale = match owns_tree {
            true => state.source.is_stale(),
            false => !state.source.has_read(store.changes),
        };
        if is_stale {
            let node = owns_tree.then(|| self.to_gd().upcast::<Node>());
            let (store, state) = self.parts();
            state.source.read(store, node.as_deref());
        }
        if owns_tree {
            self.read_children();
        }
        self.follow_children(is_stale);
        self.parts().1
    }
}

/// The engine objects of one generator.
pub trait View<G: Generator> {
    fn new(root: &held::Parent<G::Base>, workers: &Arc<Workers>) -> Self;
    /// Takes on new settings.
    fn apply(&mut self, plan: &Plan<G>, old: Option<&Plan<G>>, events: &mut Vec<Event>);
    /// Takes on new edits, after choosing the chunks that they call for.
    fn edit(&mut self, plan: &Plan<G>, edited: &[G::Edited], events: &mut Vec<Event>);
    /// Sets the workers to what the viewers need.
    fn select(&mut self, plan: &Plan<G>, viewers: &Viewers);
    /// Hands finished chunks to the engine, the most urgent kinds first.
    fn work(&mut self, frame: &mut stage::Frame<G>);
    fn counts(&self) -> Counts;
    fn is_solid_at(&self, position: DVec3) -> bool;
    /// Adds counts of its own.
    fn describe(&self, stats: &mut VarDictionary);
}

/// What should be built.
pub struct Plan<G: Generator> {
    pub settings: Snapshot<G>,
    /// `None` without a streamer.
    pub streaming: Option<StreamerSettings>,
    pub edits: G::Edits,
}

impl<G: Generator> Plan<G> {
    pub fn is_endless(&self) -> bool {
        self.streaming
            .as_ref()
            .is_some_and(|streaming| streaming.endless)
    }

    pub fn view_distance(&self) -> f64 {
        self.streaming
            .as_ref()
            .map_or(f64::INFINITY, |streaming| streaming.view_distance.into())
    }

    /// Neither the budget nor the edits count.
    fn is_same(&self, other: &Self) -> bool {
        let reach = |plan: &Self| {
            plan.streaming
                .as_ref()
                .map(|s| (s.view_distance, s.collision_distance, s.endless))
        };
        self.settings.is_same(&other.settings) && reach(self) == reach(other)
    }
}

/// A view, and what it last followed.
struct Follower<G: Generator> {
    view: G::View,
    workers: Arc<Workers>,
    plan: Option<Plan<G>>,
    viewers: Viewers,
    events: Vec<Event>,
}

impl<G: Generator> Follower<G> {
    /// Returns whether the settings differ from those of the last plan.
    fn follow(&mut self, plan: Plan<G>, edited: &[G::Edited], viewers: Viewers) -> bool {
        let old = self.plan.take();
        let has_changed = !old.as_ref().is_some_and(|old| old.is_same(&plan));
        if has_changed {
            self.view.apply(&plan, old.as_ref(), &mut self.events);
        }
        if has_changed || !edited.is_empty() || !viewers.is_near(&self.viewers) {
            self.view.select(&plan, &viewers);
            self.viewers = viewers;
        }
        if !edited.is_empty() {
            self.view.edit(&plan, edited, &mut self.events);
        }
        self.plan = Some(plan);
        has_changed
    }

    fn is_idle(&self) -> bool {
        self.workers.is_paused() || self.view.counts().is_idle
    }

    fn work(&mut self, budget: &mut Budget) {
        let Some(plan) = self.plan.as_ref().filter(|_| !self.workers.is_paused()) else {
            return;
        };
        self.view.work(&mut stage::Frame {
            budget,
            events: &mut self.events,
            plan,
            looking: &self.viewers.looking,
        });
    }
}
