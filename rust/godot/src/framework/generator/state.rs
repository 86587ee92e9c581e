//! All that a generator node holds besides its properties.

use std::sync::Arc;
use std::time::Duration;

use godot::classes::Engine;
use godot::global::Error;
use godot::prelude::*;

use super::held::Parent;
use super::progress::Progress;
use super::signals::{News, Signals};
use super::source::SettingsTracker;
use super::view::ViewDriver;
use super::{EditedOf, EditsOf};
use super::{Generator, Plan};
use crate::framework::failure::Failure;
use crate::framework::workers;

pub struct State<G: Generator> {
    pub source: SettingsTracker<G>,
    pub edits: EditsOf<G>,
    /// Where `edits` has changed since the view last heard.
    pub edited: Vec<EditedOf<G>>,
    pub own: G::Own,
    pub last_error: String,
    pub warnings: Vec<String>,
    /// A configuration warning that does not come from the settings.
    pub own_warning: Option<String>,
    pub signals: Signals,
    /// Whether the node has been in the scene tree, which belongs to the main thread.
    pub has_entered: bool,
    /// The parent of all chunks.
    pub(super) root: Option<Parent<G::Base>>,
    has_view: bool,
    pub(super) driver: Option<Box<ViewDriver<G::View>>>,
    /// What is wrong with the settings; it is reported once.
    pub(super) failure: Option<Failure>,
    pub(super) progress: Progress,
    pub(super) frame_time: Duration,
    /// Whether it has nothing to do, and no viewer is near.
    pub(super) is_resting: bool,
}

impl<G: Generator> Default for State<G> {
    fn default() -> Self {
        Self {
            source: SettingsTracker::default(),
            edits: Default::default(),
            edited: Vec::new(),
            own: G::Own::default(),
            last_error: String::new(),
            warnings: Vec::new(),
            own_warning: None,
            signals: Signals::default(),
            has_entered: false,
            root: None,
            has_view: false,
            driver: None,
            failure: None,
            progress: Progress::default(),
            frame_time: Duration::ZERO,
            is_resting: false,
        }
    }
}

impl<G: Generator> State<G> {
    pub fn set_root(&mut self, root: Parent<G::Base>) {
        self.root = Some(root);
    }

    pub fn restart(&mut self) {
        self.source.invalidate();
        self.failure = None;
        self.progress.start();
    }

    /// Notes where `edits` has just changed.
    pub fn note_edit(&mut self, edited: EditedOf<G>) {
        // A view that is yet to be made will see all the edits anyway.
        if self.has_view {
            self.edited.push(edited);
        }
    }

    /// The code of `result`, with its message kept for `get_last_error`.
    pub fn outcome(&mut self, result: Result<(), Failure>) -> Error {
        let Err(failure) = result else {
            return Error::OK;
        };
        self.last_error = failure.message;
        failure.code
    }

    /// For failures that a script may not look for: logs the cause too.
    pub fn logged<T>(&mut self, result: Result<T, Failure>) -> Option<T> {
        let log = |failure: Failure| {
            godot_error!("{}: {}", G::class_id(), failure.message);
            self.last_error = failure.message;
        };
        result.map_err(log).ok()
    }

    pub(super) fn fail(&mut self, generator: InstanceId, message: &str) {
        // The editor shows it as a configuration warning, and a dragged slider would flood its log.
        if !Engine::singleton().is_editor_hint() {
            godot_error!("{}: {message}", G::class_id());
        }
        self.last_error = message.into();
        self.progress.fail();
        let news = News::Failed(message.into());
        self.signals.push_news::<G>(generator, news);
    }

    /// What should be built, from the last good settings. Reports bad ones.
    pub(super) fn plan(&mut self, generator: InstanceId) -> Option<Plan<G::View>> {
        let failure = self
            .source
            .problem
            .clone()
            .map(Failure::from)
            .or(self.make_view().err());
        if self.failure != failure {
            match &failure {
                Some(failure) => self.fail(generator, &failure.message),
                None => self.progress.start(),
            }
            self.failure = failure;
        }
        self.last_good_plan()
    }

    /// What should be built, or what is wrong with the settings.
    pub fn current_plan(&self) -> Result<Plan<G::View>, Failure> {
        self.source.current()?;
        self.last_good_plan()
            .ok_or_else(|| Failure::new(Error::ERR_UNCONFIGURED, "there is no world yet"))
    }

    fn last_good_plan(&self) -> Option<Plan<G::View>> {
        Some(Plan {
            settings: self.source.good.clone()?,
            streaming: self.source.streaming.clone(),
            edits: self.edits.clone(),
            live: Default::default(),
        })
    }

    /// Returns whether they have changed.
    pub(super) fn refresh_warnings(&mut self) -> bool {
        let mut warnings: Vec<String> = self
            .failure
            .iter()
            .map(|failure| failure.message.clone())
            .collect();
        warnings.extend(
            self.source
                .good
                .iter()
                .flat_map(|good| G::warnings(&good.world)),
        );
        warnings.extend(self.own_warning.clone());
        std::mem::replace(&mut self.warnings, warnings) != self.warnings
    }

    fn make_view(&mut self) -> Result<(), Failure> {
        if let Some(root) = self.root.as_ref().filter(|_| !self.has_view) {
            let workers = Arc::new(workers::shared()?.share());
            self.driver = Some(Box::new(ViewDriver::new(root, workers)));
            self.has_view = true;
        }
        Ok(())
    }
}
