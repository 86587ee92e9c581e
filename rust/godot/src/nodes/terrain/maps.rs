//! Pictures of the terrain from above, for docks and minimaps.

use godot::classes::Image;
use godot::global::Error;
use godot::prelude::*;
use worldloom_art::Picture;
use worldloom_core::Area;
use worldloom_core::Cancel;
use worldloom_stream::{Chunks, Step, Wish};
use worldloom_terrain::map::{Map, Subject};

use super::TerrainGenerator;
use crate::framework::convert;
use crate::framework::failure::Failure;
use crate::framework::generator::query::{logged, snapshot};
use crate::framework::workers;

/// A map is made after the ground that is nearer than this.
const PRIORITY: f32 = 200.0;

/// Dropping it stops the work.
pub type Request = Chunks<(), Picture, ()>;

#[godot_api(secondary)]
impl TerrainGenerator {
    /// Draws [param area] from above, with its edits, in the background, and sends
    /// [signal map_ready] while this node is in the tree. A new request replaces an unfinished one.
    /// The image may be up to 2048 pixels a side, and the area up to 65536 m; eroded land takes
    /// longer the more of it there is.
    ///
    /// [param kind] is `"relief"`, `"surfaces"`, `"biomes"` or `"layer"`. The last shows the one of
    /// [member layers] at index [param layer] alone, or for erosion and smoothing, what it changes.
    #[func]
    fn request_map(
        &mut self,
        area: Rect2,
        size: Vector2i,
        #[opt(default = "relief")] kind: GString,
        #[opt(default = 0)] layer: i64,
    ) -> Error {
        let started = self.map(area, size, &kind, layer).and_then(|map| {
            let mut request = Request::new(workers::shared()?);
            request.set_builder(move |(), cancel| map.draw(cancel));
            request.want(&[Wish {
                key: (),
                priority: PRIORITY,
            }]);
            self.state.own.map = Some(request);
            Ok(())
        });
        self.state.outcome(started)
    }

    /// As [method request_map], but waits for the image. Returns `null` if it is refused.
    #[func(gd_self)]
    fn get_map_image(
        this: Gd<Self>,
        area: Rect2,
        size: Vector2i,
        #[opt(default = "relief")] kind: GString,
        #[opt(default = 0)] layer: i64,
    ) -> Option<Gd<Image>> {
        let map = snapshot(&this, |node| node.map(area, size, &kind, layer));
        let map = logged(&this, map)?;
        Some(convert::picture(&Cancel::never(|cancel| map.draw(cancel))))
    }
}

impl TerrainGenerator {
    pub(super) fn collect_map(&mut self) {
        let Some(step) = self.state.own.map.as_mut().and_then(Request::next_step) else {
            return;
        };
        self.state.own.map = None;
        match step {
            Step::Load { built, .. } => {
                let (id, image) = (self.base().instance_id(), convert::picture(&built));
                self.state.signals.push(id, move |this: Gd<Self>| {
                    this.signals().map_ready().emit(&image);
                });
            }
            Step::Failed(message) => _ = self.state.logged::<()>(Err(Failure::invalid(message))),
            Step::Unload { .. } => {}
        }
    }

    fn map(
        &mut self,
        area: Rect2,
        size: Vector2i,
        kind: &GString,
        layer: i64,
    ) -> Result<Map, Failure> {
        let subject = match kind.to_string().as_str() {
            "relief" => Subject::Relief,
            "surfaces" => Subject::Surfaces,
            "biomes" => Subject::Biomes,
            "layer" => Subject::Layer(layer),
            other => {
                return Err(Failure::invalid(format!(
                    "kind: must be relief, surfaces, biomes or layer, but is \"{other}\""
                )));
            }
        };
        let [min, max] = [area.position, area.end()].map(|corner| corner.to_array().map(f64::from));
        Ok(Map::new(
            &*self.edited_world()?,
            Area::new(min.into(), max.into()),
            size.to_array(),
            subject,
        )?)
    }
}
