//! `TerrainPad`, `TerrainRoad` and `TerrainRiver`. They hold settings; their terrain does the work.

use glam::DAffine3;
use godot::classes::notify::Node3DNotification;
use godot::classes::{IPath3D, Path3D};
use godot::prelude::*;
use worldloom_landscape::settings::{PadSettings, RiverSettings, RoadSettings};
use worldloom_settings::{Problem, Settings};
use worldloom_terrain::works::{Sketch, Spline};

use super::moves::announce_move;
use super::{Shaper, point, terrain_of};
use crate::framework::settings::{Reader, Store, note_change};

/// They hold nothing but their settings.
type State = ();

/// `$sketch` takes the node's settings, its base and its pose.
macro_rules! declare_shaper {
    ($class:ident: $base:ident, $interface:ident, $settings:ident, $sketch:expr) => {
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
                let warning = warning(self.to_gd().upcast(), |pose| self.read(pose));
                warning.iter().map(GString::from).collect()
            }
        }

        #[godot_dyn]
        impl Shaper for $class {
            fn sketch(&mut self, pose: DAffine3) -> Result<Option<Sketch>, Problem> {
                self.read(pose)
            }
        }

        impl $class {
            fn read(&self, pose: DAffine3) -> Result<Option<Sketch>, Problem> {
                let settings: $settings = settings_in(&self.store)?;
                $sketch(settings, &**self.base(), pose)
            }
        }
    };
}

declare_shaper!(TerrainPad: Node3D, INode3D, PadSettings, |settings, _, pose| {
    Sketch::pad(&settings, pose).map(Some)
});

declare_shaper!(TerrainRoad: Path3D, IPath3D, RoadSettings, |settings, path, pose| {
    Ok(spline(path, pose)?.map(|spline| Sketch::Road(spline, settings)))
});

declare_shaper!(TerrainRiver: Path3D, IPath3D, RiverSettings, |settings, path, pose| {
    Ok(spline(path, pose)?.map(|spline| Sketch::River(spline, settings)))
});

fn settings_in<T: Settings>(store: &Store) -> Result<T, Problem> {
    Ok(Reader::default().read(store)?.0)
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

fn warning(
    node: Gd<Node3D>,
    read: impl Fn(DAffine3) -> Result<Option<Sketch>, Problem>,
) -> Option<String> {
    let Some((terrain, pose)) = terrain_of(&node) else {
        let class = node.get_class();
        return Some(format!(
            "A {class} does nothing here. Put it under a TerrainGenerator."
        ));
    };
    let name = match read(pose) {
        Ok(sketch) => sketch?.surface_name()?,
        Err(problem) => return Some(problem.to_string()),
    };
    let world = terrain.clone().bind_mut().state.source.last_good().ok()?;
    let names = Vec::from_iter(world.surfaces().iter().map(|it| it.name.as_str()));
    (!names.contains(&name.as_str())).then(|| {
        format!(
            "No surface is named \"{name}\". The names are: {}.",
            names.join(", ")
        )
    })
}
