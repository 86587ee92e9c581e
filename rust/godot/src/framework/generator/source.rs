//! The last good world of a generator, kept in step with its properties and its streamer's.

use std::sync::Arc;

use godot::prelude::*;
use worldloom_settings::{Problem, Record, Settings};
use worldloom_stream::StreamerSettings;

use super::planning::Planning;
use super::{DisplayOf, Generator, Snapshot, WorldOf};
use crate::framework::failure::Failure;
use crate::framework::settings::{Assets, Reader, Store};
use crate::framework::streamer::ChunkStreamer;
use crate::framework::workers;

pub struct SettingsTracker<G: Generator> {
    pub good: Option<Snapshot<G::View>>,
    /// Why the current properties are not those of `good` and `streaming`.
    pub problem: Option<Problem>,
    /// The last good settings of the streamer, if there is one.
    pub streaming: Option<StreamerSettings>,
    streamer: Option<InstanceId>,
    host: Option<InstanceId>,
    /// What the streamer's properties said when they were last read.
    asked: Result<Option<StreamerSettings>, Problem>,
    reader: Reader,
    planning: Option<Planning<G>>,
    /// Settings that the workers have refused, so that they are not asked again.
    refused: Option<(G::Settings, Problem)>,
    /// How often the node's own properties had changed when they were last read.
    changes_read: Option<u64>,
}

impl<G: Generator> Default for SettingsTracker<G> {
    fn default() -> Self {
        Self {
            good: None,
            problem: None,
            streaming: None,
            streamer: None,
            host: None,
            asked: Ok(None),
            reader: Reader::default(),
            planning: None,
            refused: None,
            changes_read: None,
        }
    }
}

impl<G: Generator> SettingsTracker<G> {
    pub fn is_stale(&self) -> bool {
        self.reader.is_stale()
    }

    /// Whether any setter has run since the last reading.
    pub fn has_new_values(&self) -> bool {
        self.reader.has_new_values()
    }

    /// Makes the next reading happen, and copy images again.
    pub fn invalidate(&mut self) {
        self.reader.invalidate();
    }

    pub fn has_read(&self, changes: u64) -> bool {
        self.changes_read >= Some(changes)
    }

    /// Without the `node`, it takes the streamer to be as it was, and stays stale.
    pub fn read(&mut self, store: &Store, node: Option<&Node>, must_wait: bool) {
        if let Some(node) = node {
            self.read_streamer(node);
        }
        let (before, was_endless) = (self.streaming.clone(), self.is_endless());
        self.streaming =
            (self.asked.clone()).unwrap_or_else(|_| Some(before.clone().unwrap_or_default()));
        let world = self.read_world(store, must_wait);
        // The last good world was only checked as an endless one, or only as a bounded one.
        if world.is_err() && self.is_endless() != was_endless && self.rebuild_last_good().is_err() {
            self.streaming = before;
        }
        self.problem = world.and(self.asked.clone()).err();
        self.changes_read = Some(store.changes);
        if node.is_none() {
            self.reader.expire();
        }
    }

    pub fn read_streamer(&mut self, node: &Node) {
        let host = G::host_of(node);
        let streamer = ChunkStreamer::of(host.as_deref().unwrap_or(node));
        self.host = host.map(|host| host.instance_id());
        self.streamer = streamer.as_ref().map(Gd::instance_id);
        self.asked = streamer.map(|it| it.bind().settings()).transpose();
    }

    /// The properties as they are now, whether or not they make a world.
    pub fn present(&self) -> Option<&Record> {
        self.reader.record.as_ref()
    }

    pub fn streamer(&self) -> Option<Gd<ChunkStreamer>> {
        Gd::try_from_instance_id(self.streamer?).ok()
    }

    pub fn host(&self) -> Option<Gd<Node>> {
        Gd::try_from_instance_id(self.host?).ok()
    }

    pub fn is_endless(&self) -> bool {
        self.streaming
            .as_ref()
            .is_some_and(|streaming| streaming.endless)
    }

    /// The last good world, or why there has been none.
    pub fn last_good(&self) -> Result<Arc<WorldOf<G>>, Failure> {
        let refusal = || {
            self.problem
                .clone()
                .unwrap_or(Problem::new("no settings"))
                .into()
        };
        self.good
            .as_ref()
            .map(|good| good.world.clone())
            .ok_or_else(refusal)
    }

    /// The world of the current properties, or what is wrong with them.
    pub fn current(&self) -> Result<Arc<WorldOf<G>>, Failure> {
        self.problem
            .clone()
            .map_or_else(|| self.last_good(), |problem| Err(problem.into()))
    }

    fn rebuild_last_good(&mut self) -> Result<(), Problem> {
        let is_endless = self.is_endless();
        if let Some(good) = &mut self.good {
            let settings = G::Settings::from_record(&G::settings_of(&good.world).to_record())?;
            good.world = G::build(settings, is_endless, Some(&good.world))?;
        }
        Ok(())
    }

    /// Whether the workers are making the world of the current properties.
    pub fn is_planning(&self) -> bool {
        self.planning.is_some()
    }

    /// Takes what the workers have made. If it `must_wait` and they have not, it makes that itself.
    pub fn follow_planning(&mut self, must_wait: bool) {
        let outcome = self.planning.as_mut().and_then(Planning::outcome);
        let Some(Planning {
            settings,
            display,
            assets,
            ..
        }) = self.planning.take_if(|_| must_wait || outcome.is_some())
        else {
            return;
        };
        let result = match outcome.transpose() {
            Ok(made) => self.adopt(settings, display, assets, made),
            Err(problem) => Err(self.refused.insert((settings, problem)).1.clone()),
        };
        self.problem = result.and(self.asked.clone()).err();
    }

    fn read_world(&mut self, store: &Store, must_wait: bool) -> Result<(), Problem> {
        let planning = self.planning.take();
        let (properties, assets) = self.reader.read(store)?;
        let (settings, display) = G::split(properties);
        self.refused.take_if(|it| it.0 != settings);
        if let Some((_, problem)) = &self.refused {
            return Err(problem.clone());
        }
        if let Some(mut planning) = planning.filter(|it| it.settings == settings) {
            (planning.display, planning.assets) = (display, assets);
            self.planning = Some(planning);
            return Ok(());
        }
        let job =
            (!must_wait).then(|| G::build_later(&settings, self.good.as_ref().map(|it| &it.world)));
        match job.flatten().zip(workers::shared().ok()) {
            Some((job, workers)) => {
                self.planning = Some(Planning::start(job, workers, settings, display, assets))
            }
            None => self.adopt(settings, display, assets, None)?,
        }
        Ok(())
    }

    /// `made` is the world of these settings, if the workers have made it.
    fn adopt(
        &mut self,
        settings: G::Settings,
        display: DisplayOf<G>,
        assets: Assets,
        made: Option<Arc<WorldOf<G>>>,
    ) -> Result<(), Problem> {
        let old = self.good.as_ref();
        let world = G::build(
            settings,
            self.is_endless(),
            made.as_ref().or(old.map(|old| &old.world)),
        )?;
        let display = match old {
            Some(old) if *old.display == display => old.display.clone(),
            _ => Arc::new(display),
        };
        self.good = Some(Snapshot {
            world,
            display,
            assets,
        });
        Ok(())
    }
}
