//! Pictures of the terrain from above, for docks and minimaps.

use std::collections::VecDeque;

use godot::classes::Image;
use godot::global::Error;
use godot::prelude::*;
use worldloom_art::Picture;
use worldloom_core::Area;
use worldloom_core::Cancel;
use worldloom_stream::Task;
use worldloom_terrain::map::{Map, Subject};

use super::TerrainGenerator;
use crate::framework::convert;
use crate::framework::failure::Failure;
use crate::framework::generator::query::{logged, snapshot};
use crate::framework::generator::sampler::HasSampler;
use crate::framework::workers;

/// A map is made after the ground that is nearer than this.
const PRIORITY: f32 = 200.0;
const MAX_WAITING: usize = 64;

/// From the oldest to the newest.
pub type Requests = VecDeque<Request>;

pub struct Request {
    area: Rect2,
    kind: GString,
    /// If it shows another world.
    seed: Option<i64>,
    task: Task<Picture>,
}

#[godot_api(secondary)]
impl TerrainGenerator {
    /// Draws [param area] from above, with its edits, in the background, and sends
    /// [signal map_ready] while this node is in the tree. The image may be up to 2048 pixels a side,
    /// and the area up to 65536 m. Maps with the same scale and kind fit together as tiles.
    ///
    /// [param kind] is `"relief"`, `"surfaces"`, `"biomes"` or `"layer"`. The last shows the one of
    /// [member layers] at index [param layer] alone, or for erosion and smoothing, what it changes.
    ///
    /// Up to 64 requests can wait. With [param replace], those of mostly the same area are dropped.
    #[func]
    fn request_map(
        &mut self,
        area: Rect2,
        size: Vector2i,
        #[opt(default = "relief")] kind: GString,
        #[opt(default = 0)] layer: i64,
        #[opt(default = true)] replace: bool,
    ) -> Error {
        let started = self.map(area, size, &kind, layer).and_then(|map| {
            let is_replaced = |other: &Request| {
                replace && other.seed.is_none() && is_mostly_same(other.area, area)
            };
            self.state.own.maps.retain(|other| !is_replaced(other));
            self.start_map(map, area, kind, None)
        });
        self.state.outcome(started)
    }

    /// As [method request_map], but draws the relief that these settings and stamps would have with
    /// another [param seed], and sends [signal seed_map_ready]. It has no generated rivers or towns.
    #[func]
    fn request_seed_map(&mut self, seed: i64, area: Rect2, size: Vector2i) -> Error {
        let started = self.take_snapshot().and_then(|world| {
            let other = world.reseeded(seed)?;
            let map = Map::new(
                &other,
                world.extent,
                area_of(area),
                size.to_array(),
                Subject::Relief,
            )?;
            self.start_map(map, area, "relief".into(), Some(seed))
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
    pub(super) fn collect_maps(&mut self) -> Option<()> {
        let drawn = self.state.own.maps.front_mut()?.task.finish()?;
        let Request {
            area, kind, seed, ..
        } = self.state.own.maps.pop_front()?;
        let mut image = convert::picture(&self.state.logged(drawn.map_err(Failure::invalid))?);
        image.set_meta("area", &area.to_variant());
        image.set_meta("kind", &kind.to_variant());
        let id = self.base().instance_id();
        self.state
            .signals
            .push(id, move |this: Gd<Self>| match seed {
                Some(seed) => this.signals().seed_map_ready().emit(seed, &image),
                None => this.signals().map_ready().emit(&image),
            });
        Some(())
    }

    fn start_map(
        &mut self,
        map: Map,
        area: Rect2,
        kind: GString,
        seed: Option<i64>,
    ) -> Result<(), Failure> {
        let requests = &mut self.state.own.maps;
        if requests.len() >= MAX_WAITING {
            let message = format!("{MAX_WAITING} maps are being drawn already");
            return Err(Failure::new(Error::ERR_BUSY, message));
        }
        let priority = requests.len() as f32 + PRIORITY;
        let task = Task::start(workers::shared()?, priority, move |cancel| map.draw(cancel));
        requests.push_back(Request {
            area,
            kind,
            seed,
            task,
        });
        Ok(())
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
        let world = self.take_snapshot()?;
        Ok(Map::new(
            &world,
            world.extent,
            area_of(area),
            size.to_array(),
            subject,
        )?)
    }
}

fn area_of(area: Rect2) -> Area {
    let [min, max] = [area.position, area.end()].map(|corner| corner.to_array().map(f64::from));
    Area::new(min.into(), max.into())
}

fn is_mostly_same(a: Rect2, b: Rect2) -> bool {
    let shared = a.intersect(b).map_or(0.0, |shared| shared.area());
    shared > 0.5 * a.area().max(b.area())
}
