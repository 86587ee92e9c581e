//! What a generator draws, and the snapshot that it is drawn from.

use std::sync::Arc;

use glam::{DVec2, DVec3};
use godot::prelude::*;
use worldloom_stream::{Budget, StreamerSettings, Workers};

use super::anchor::Anchor;
use super::held::Parent;
use super::layer::{Counts, Event, Frame};
use super::memory::Release;
use crate::framework::settings::Assets;
use crate::framework::streamer::{Space, Viewers};

/// The engine objects of one generator.
pub trait View: Sized + 'static {
    /// The kind of node that its chunks go under.
    type Space: Space;
    /// Answers queries and builds chunks, on any thread.
    type World: Send + Sync;
    /// The properties that say how the world is drawn and collided with.
    type Display: PartialEq;
    /// What a game has changed. A clone is a cheap snapshot.
    type Edits: Clone + Default;
    /// Where one edit was made.
    type Edited;
    /// What changes without an edit, and is looked at in each frame.
    type Live: Default;

    /// Whether its chunks can be far from the generator's zero. They must then all be put in place
    /// with [`Parent::place`].
    const IS_WIDE: bool = false;

    fn new(root: &Parent<Self::Space>, workers: &Arc<Workers>) -> Self;
    /// Takes on new settings.
    fn apply(&mut self, plan: &Plan<Self>, old: Option<&Plan<Self>>, events: &mut Vec<Event>);
    /// Whether other chunks may be wanted after an edit.
    fn changes_selection(_: &Self::Edited) -> bool {
        true
    }

    /// Takes on new edits, after choosing the chunks that they call for.
    fn edit(&mut self, plan: &Plan<Self>, edited: &[Self::Edited], events: &mut Vec<Event>);
    /// Takes on what changes without notice. It is called before each use of the view.
    fn follow(&mut self, _plan: &Plan<Self>) {}
    /// Sets the workers to what the viewers need.
    fn select(&mut self, plan: &Plan<Self>, viewers: &Viewers);
    /// Hands finished chunks to the engine, the most urgent kinds first.
    fn work(&mut self, frame: &mut Frame<Self>);
    fn counts(&self) -> Counts;
    fn is_solid_at(&self, position: DVec3) -> bool;
    /// Whether it is so far from the viewers that it need not look at them in every frame.
    fn is_remote(&self) -> bool {
        false
    }
    /// Roughly the height of the ground, from what is quick to know.
    fn level_at(&self, _plan: &Plan<Self>, _point: DVec2) -> f64 {
        0.0
    }
    /// Tells its shaders where the scene is in the world.
    fn set_anchor(&mut self, _anchor: Anchor) {}
    /// Adds counts of its own.
    fn describe(&self, stats: &mut VarDictionary);
}

/// Checked settings.
pub struct Snapshot<V: View> {
    pub world: Arc<V::World>,
    pub display: Arc<V::Display>,
    pub assets: Assets,
}

impl<V: View> Clone for Snapshot<V> {
    fn clone(&self) -> Self {
        Self {
            world: self.world.clone(),
            display: self.display.clone(),
            assets: self.assets.clone(),
        }
    }
}

impl<V: View> Snapshot<V> {
    pub fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.world, &other.world) && Arc::ptr_eq(&self.display, &other.display)
    }
}

/// What should be built.
pub struct Plan<V: View> {
    pub settings: Snapshot<V>,
    /// `None` without a streamer.
    pub streaming: Option<StreamerSettings>,
    pub edits: V::Edits,
    pub live: V::Live,
}

impl<V: View> Plan<V> {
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

pub(super) struct Followed {
    /// Whether the settings differ from those of the last plan.
    pub has_changed: bool,
    /// Whether a viewer has been teleported.
    pub has_jumped: bool,
}

/// A view, and what it last followed.
pub(super) struct ViewDriver<V: View> {
    pub view: V,
    pub workers: Arc<Workers>,
    plan: Option<Plan<V>>,
    viewers: Viewers,
    anchor: Anchor,
    pub events: Vec<Event>,
    pub release: Release,
}

impl<V: View> ViewDriver<V> {
    pub fn new(root: &Parent<V::Space>, workers: Arc<Workers>) -> Self {
        Self {
            view: V::new(root, &workers),
            workers,
            plan: None,
            viewers: Viewers::default(),
            anchor: Anchor::default(),
            events: Vec::new(),
            release: Release::default(),
        }
    }

    pub fn follow(
        &mut self,
        plan: Plan<V>,
        edited: &[V::Edited],
        mut viewers: Viewers,
    ) -> Followed {
        let old = self.plan.take();
        viewers.aim(plan.view_distance(), |point| {
            self.view.level_at(&plan, point)
        });
        let has_jumped = viewers.has_jumped_from(&self.viewers, V::Space::JUMP);
        let has_changed = !old.as_ref().is_some_and(|old| old.is_same(&plan));
        if has_changed {
            self.view.apply(&plan, old.as_ref(), &mut self.events);
        }
        if has_changed || edited.iter().any(V::changes_selection) || !viewers.is_near(&self.viewers)
        {
            self.view.select(&plan, &viewers);
            self.viewers = viewers;
        }
        if !edited.is_empty() {
            self.view.edit(&plan, edited, &mut self.events);
        }
        self.view.follow(&plan);
        self.plan = Some(plan);
        Followed {
            has_changed,
            has_jumped,
        }
    }

    pub fn set_anchor(&mut self, anchor: Anchor) {
        if std::mem::replace(&mut self.anchor, anchor) != anchor {
            self.view.set_anchor(anchor);
        }
    }

    pub fn is_idle(&self) -> bool {
        self.workers.is_paused() || self.view.counts().is_idle
    }

    pub fn work(&mut self, budget: &mut Budget) {
        let Some(plan) = self.plan.as_ref().filter(|_| !self.workers.is_paused()) else {
            return;
        };
        self.view.work(&mut Frame {
            budget,
            events: &mut self.events,
            plan,
            looking: &self.viewers.looking,
        });
    }
}
