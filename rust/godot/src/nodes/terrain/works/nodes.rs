//! The nodes that direct a terrain: pads, roads, rivers, lakes, stamps, towns, zones and rows. They
//! hold settings; their terrain does the work.

use std::sync::Arc;

use glam::{DAffine3, Vec3Swizzles};
use godot::classes::notify::Node3DNotification;
use godot::classes::{IPath3D, Path3D};
use godot::prelude::*;
use worldloom_core::{Cancel, Circle};
use worldloom_landscape::rows::{Row, RowPath, RowSettings};
use worldloom_landscape::settings::{
    LakeSettings, PadSettings, RiverSettings, RoadSettings, StampSettings,
};
use worldloom_landscape::{Directive, ZoneSettings};
use worldloom_settings::Problem;
use worldloom_settlement::{PlacedTown, TownSettings};
use worldloom_terrain::stamps::Stamp;
use worldloom_terrain::works::{Fitted, Sketch, Spline};

use super::moves::announce_move;
use super::{Shaper, point, terrain_of};
use crate::framework::convert::vector;
use crate::framework::generator::query;
use crate::framework::settings::{Reader, note_change};

/// It keeps their pictures from being copied again, and hears of changes to their Resources.
type State = Reader;
type Asked = Result<Option<Directive>, Problem>;

/// `$ask` takes the node's settings, its base and its pose.
macro_rules! declare_shaper {
    ($class:ident: $base:ident, $interface:ident, $settings:ident, $ask:expr) => {
        crate::framework::classes::declare_node!(
            $class: $base,
            $settings,
            fn after_change(mut this: Gd<Self>) {
                this.call_deferred("update_configuration_warnings", &[]);
            }
        );

        #[godot_api]
        impl $interface for $class {
            fn init(base: Base<$base>) -> Self {
                Self::new(base)
            }

            fn on_notification(&mut self, what: Node3DNotification) {
                use Node3DNotification as Is;
                if matches!(what, Is::PARENTED | Is::ENTER_TREE) {
                    self.base_mut().set_notify_local_transform(true);
                    note_change();
                }
                if matches!(what, Is::LOCAL_TRANSFORM_CHANGED | Is::UNPARENTED | Is::PREDELETE) {
                    announce_move();
                }
            }

            fn on_validate_property(&self, property: &mut godot::register::info::PropertyInfo) {
                self.store.hide_if_unused(property);
            }

            fn get_configuration_warnings(&self) -> PackedStringArray {
                let ask = |pose| $ask(Reader::default().read::<$settings>(&self.store)?.0, &**self.base(), pose);
                warning(self.to_gd().upcast(), ask).iter().map(GString::from).collect()
            }
        }

        #[godot_dyn]
        impl Shaper for $class {
            fn ask(&mut self, pose: DAffine3) -> Asked {
                let settings = self.state.read::<$settings>(&self.store)?.0;
                $ask(settings, &**self.base(), pose)
            }

            fn settings_hash(&self) -> u64 {
                self.state.record.as_ref().map_or(0, worldloom_sync::hash_record)
            }
        }
    };
}

declare_shaper!(TerrainPad: Node3D, INode3D, PadSettings, pad);
declare_shaper!(TerrainRoad: Path3D, IPath3D, RoadSettings, road);
declare_shaper!(TerrainRiver: Path3D, IPath3D, RiverSettings, river);
declare_shaper!(TerrainLake: Node3D, INode3D, LakeSettings, lake);
declare_shaper!(TerrainStamp: Node3D, INode3D, StampSettings, stamp);
declare_shaper!(TerrainTown: Node3D, INode3D, TownSettings, town);
declare_shaper!(TerrainZone: Node3D, INode3D, ZoneSettings, zone);
declare_shaper!(TerrainRow: Path3D, IPath3D, RowSettings, row);

#[godot_api]
impl TerrainRoad {
    /// The middle of the road as it is built, in its terrain's space, with a point about every 2 m. It is
    /// empty unless this node is under a terrain and has a curve.
    #[func(gd_self)]
    fn get_route(this: Gd<Self>) -> PackedVector3Array {
        fitted(this)
            .iter()
            .flat_map(|it| it.route())
            .copied()
            .map(vector)
            .collect()
    }

    /// The greatest height of its bridges above the ground, or 0 if it has none.
    #[func(gd_self)]
    fn get_bridge_height(this: Gd<Self>) -> f32 {
        fitted(this).map_or(0.0, |it| it.bridge_height)
    }
}

fn fitted(road: Gd<TerrainRoad>) -> Option<Arc<Fitted>> {
    query::is_on_main_thread("TerrainRoad", "get_route").then_some(())?;
    let id = road.instance_id().to_i64();
    let world = query::world(&terrain_of(&road.upcast())?.0)?;
    Cancel::never(|cancel| world.fitted(id, cancel))
}

fn pad(settings: PadSettings, _: &Node3D, pose: DAffine3) -> Asked {
    Ok(Some(Directive::Works(Sketch::pad(&settings, pose)?)))
}

fn road(settings: RoadSettings, path: &Path3D, pose: DAffine3) -> Asked {
    let sketch = spline(path, pose)?.map(|spline| Sketch::road(spline, settings));
    Ok(sketch.transpose()?.map(Directive::Works))
}

fn river(settings: RiverSettings, path: &Path3D, pose: DAffine3) -> Asked {
    Ok(spline(path, pose)?.map(|spline| Directive::Works(Sketch::River(spline, settings))))
}

fn lake(settings: LakeSettings, _: &Node3D, pose: DAffine3) -> Asked {
    Ok(Some(Directive::Works(Sketch::lake(&settings, pose)?)))
}

fn stamp(settings: StampSettings, _: &Node3D, pose: DAffine3) -> Asked {
    Ok(Stamp::new(settings, pose)?.map(|it| Directive::Stamp(it.into())))
}

fn town(settings: TownSettings, node: &Node3D, pose: DAffine3) -> Asked {
    Ok(Some(Directive::Town(PlacedTown {
        number: node.get_name().hash_u32() >> 2,
        circle: circle(settings.radius, pose)?,
        settings,
    })))
}

fn zone(settings: ZoneSettings, _: &Node3D, pose: DAffine3) -> Asked {
    Ok(Some(Directive::Zone(
        circle(settings.radius, pose)?,
        settings,
    )))
}

fn row(settings: RowSettings, path: &Path3D, pose: DAffine3) -> Asked {
    let road = path.get_parent().filter(|it| it.is_class("TerrainRoad"));
    let path = spline(path, pose)?
        .map(RowPath::Own)
        .or(road.map(|it| RowPath::Road(it.instance_id().to_i64())));
    Ok(path.map(|path| Directive::Row(Row { path, settings }.into())))
}

fn circle(radius: f32, pose: DAffine3) -> Result<Circle, Problem> {
    Sketch::placed(&[[0.0; 2]], pose)?;
    Ok(Circle {
        centre: pose.translation.xz(),
        radius: radius.into(),
    })
}

/// `None` until the curve has two points.
fn spline(path: &Path3D, pose: DAffine3) -> Result<Option<Spline>, Problem> {
    let Some(curve) = path.get_curve().filter(|it| it.get_point_count() > 1) else {
        return Ok(None);
    };
    let count = curve.get_point_count();
    let span = |index: i32| {
        let next = (index + 1) % count;
        let [start, end] = [index, next].map(|index| curve.get_point_position(index));
        let handles = [curve.get_point_out(index), curve.get_point_in(next)];
        [start, start + handles[0], end + handles[1], end]
            .map(|it| pose.transform_point3(point(it)))
    };
    let spans: Vec<_> = (0..count - i32::from(!curve.is_closed()))
        .map(span)
        .collect();
    Spline::new(&spans).map(Some)
}

fn warning(node: Gd<Node3D>, ask: impl Fn(DAffine3) -> Asked) -> Option<String> {
    let Some((mut terrain, pose)) = terrain_of(&node) else {
        let class = node.get_class();
        return Some(format!(
            "A {class} does nothing here. Put it under a TerrainGenerator."
        ));
    };
    let sketch = match ask(pose) {
        Ok(Some(Directive::Works(sketch))) => sketch,
        Ok(_) => return None,
        Err(problem) => return Some(problem.to_string()),
    };
    let world = terrain.bind_mut().state.source.last_good().ok()?;
    let names = Vec::from_iter(world.surfaces().iter().map(|it| it.name.as_str()));
    if let Some(name) = sketch
        .surface_name()
        .filter(|it| !names.contains(&it.as_str()))
    {
        return Some(format!(
            "No surface is named \"{name}\". The names are: {}.",
            names.join(", ")
        ));
    }
    let id = node.instance_id().to_i64();
    let height = world.fitted_so_far().find(|it| it.0 == id)?.1.bridge_height;
    matches!(sketch, Sketch::Road(_, road) if height > road.bridge_warning_height).then(|| {
        format!("This road has a bridge that is {height:.0} m high. Turn on find_route, raise max_grade or move its points.")
    })
}
