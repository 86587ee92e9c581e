//! The `TrackGenerator2D` node.

use std::sync::Arc;

use godot::prelude::*;
use worldloom_settings::{Presets, Problem};
use worldloom_track::settings::{DisplaySettings, GeneratorSettings, TrackSettings};
use worldloom_track::{Track, presets};

use crate::framework::generator::api::declare_generator;
use crate::framework::generator::{self, Generator};
use crate::framework::settings::Store;
use crate::render::track::vector;

type State = generator::State<TrackGenerator2D>;

declare_generator!(impl TrackGenerator2D: Node2D, INode2D {
    /// [param body] has crossed the finish line of a track that is not endless. Each rigid or character body
    /// sends it, so a car's wheels do too.
    #[signal]
    pub fn finish_reached(body: Gd<Node2D>);

    /// The scale that the presets are made for.
    #[constant]
    const PIXELS_PER_METER: i64 = worldloom_track::PIXELS_PER_METER as i64;
});

// This adds to the class, so it must follow it.
mod queries;
mod taking;

impl Generator for TrackGenerator2D {
    type Properties = GeneratorSettings;
    type Settings = TrackSettings;
    type View = crate::render::track::TrackView;
    type Own = ();

    const PRESETS: Presets<Self::Settings> = presets::PRESETS;

    const KEPT_BY_PRESETS: &[&str] = &[
        "seed",
        "length",
        "run_off",
        "base_height",
        "placement_rules",
    ];

    fn parts(&mut self) -> (&mut Store, &mut State) {
        (&mut self.store, &mut self.state)
    }

    fn split(properties: GeneratorSettings) -> (TrackSettings, DisplaySettings) {
        (properties.track, properties.display)
    }

    fn settings_of(track: &Track) -> &TrackSettings {
        track.settings()
    }

    fn build(
        settings: TrackSettings,
        is_endless: bool,
        previous: Option<&Arc<Track>>,
    ) -> Result<Arc<Track>, Problem> {
        previous
            .filter(|it| *it.settings() == settings && it.finish().is_none() == is_endless)
            .map_or_else(
                || Track::new(settings, is_endless).map(Arc::new),
                |same| Ok(same.clone()),
            )
    }

    fn warnings(track: &Track) -> Vec<String> {
        let rules = track.settings().placement_rules.iter().enumerate();
        rules
            .filter(|(_, rule)| rule.scene.is_none())
            .map(|(index, _)| format!("placement_rules[{index}] has no scene to place."))
            .collect()
    }
}

impl TrackGenerator2D {
    fn on_frame(this: Gd<Self>) {
        generator::update::run_frame(this);
    }
}
