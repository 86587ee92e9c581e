//! The engine's navigation classes, called by name: their bindings are behind an experimental
//! feature, and a game's engine may be built without them.

use glam::{Vec3, vec3};
use godot::classes::{ClassDb, Engine};
use godot::prelude::*;
use worldloom_navigation::{Baked, NavigationSettings, Patch, Square, Triangle};

const CELL_HEIGHT: f32 = 0.125;
const OVERLAP: f32 = 1.5;
/// Vertices are one to the map within this share of its cells. Ours are closer than its default.
const MERGE_SCALE: f32 = 0.01;

/// One tile that the engine's threads are baking.
pub struct Baking {
    mesh: Gd<Object>,
    /// Recast counts in 32-bit numbers, so it gets places near the origin.
    origin: Vec3,
}

/// How far beyond its border a tile is baked, which keeps Recast's own edge well clear of it.
pub fn border(settings: &NavigationSettings, side: f32) -> f32 {
    let cell = cell_size(settings, side);
    (((settings.agent_radius + OVERLAP) / cell).ceil() + 4.0) * cell
}

fn cell_size(settings: &NavigationSettings, side: f32) -> f32 {
    side / (side / settings.cell_size).round()
}

/// Obstacles fill each cell that they touch, which makes up for rounding down.
fn cells_in(radius: f32, cell: f32) -> f32 {
    let cells = radius / cell;
    (cells + 0.01).floor().max(cells.ceil().min(1.0))
}

impl Baking {
    pub fn start(
        triangles: &[Triangle],
        square: Square,
        settings: &NavigationSettings,
    ) -> Option<Self> {
        let heights = || triangles.iter().flatten().map(|point| point.y);
        let (low, high) = (heights().reduce(f32::min)?, heights().reduce(f32::max)?);
        let origin = vec3(square.min.x, low.floor() - 1.0, square.min.y);
        let side = square.max.x - square.min.x;
        let (cell, border) = (cell_size(settings, side), border(settings, side));
        let top = high - origin.y + settings.agent_height + 1.0;
        let reach = Vector3::new(side + 2.0 * border, top, side + 2.0 * border);
        let bounds = Aabb::new(Vector3::new(-border, 0.0, -border), reach);

        let mut mesh = create("NavigationMesh")?;
        let (height, climb) = (settings.agent_height, settings.agent_max_climb);
        for (name, value) in [
            ("cell_size", cell),
            ("cell_height", CELL_HEIGHT),
            ("edge_max_error", 1.0),
            ("agent_radius", cells_in(settings.agent_radius, cell) * cell),
            ("agent_height", (height / CELL_HEIGHT).ceil() * CELL_HEIGHT),
            (
                "agent_max_climb",
                (climb / CELL_HEIGHT).floor() * CELL_HEIGHT,
            ),
            ("agent_max_slope", settings.agent_max_slope),
            // In cells: a table top is no place to walk to.
            ("region_min_size", (1.5 / cell).round()),
            // Closer samples of height land on the wrong flight in a stairwell.
            ("detail_sample_distance", (5.0 / cell).round()),
            ("detail_sample_max_error", 1.5),
        ] {
            mesh.set(name, &value.to_variant());
        }
        mesh.set("filter_baking_aabb", &bounds.to_variant());
        mesh.set("filter_walkable_low_height_spans", &true.to_variant());

        let mut source = create("NavigationMeshSourceGeometryData3D")?;
        let points = triangles.iter().flatten().map(|point| point - origin);
        source.call("add_faces", vslice![packed(points), Transform3D::IDENTITY]);
        server()?.call(
            "bake_from_source_geometry_data_async",
            vslice![mesh, source],
        );
        Some(Self { mesh, origin })
    }

    /// `None` until it is done.
    pub fn result(&self) -> Option<Baked> {
        let is_baking = server()?.call("is_baking_navigation_mesh", vslice![self.mesh]);
        if is_baking.booleanize() {
            return None;
        }
        let vertices: PackedVector3Array = self.mesh.get("vertices").try_to().unwrap_or_default();
        let corner =
            |&index: &i32| Some(Vec3::from(vertices.get(index as usize)?.to_array()) + self.origin);
        let polygons: VarArray = self.mesh.get("polygons").try_to().unwrap_or_default();
        let polygons = polygons.iter_shared().filter_map(|polygon| {
            let indices = polygon.try_to::<PackedInt32Array>().ok()?;
            indices.as_slice().iter().map(corner).collect()
        });
        Some(Baked(polygons.collect()))
    }
}

/// A `NavigationRegion3D` that joins others by shared edges alone.
pub fn new_region(root: &Gd<Node3D>) -> Option<Gd<Node3D>> {
    let mut region = create("NavigationRegion3D")?.cast::<Node3D>();
    region.set("use_edge_connections", &false.to_variant());
    let (mut server, map) = (server()?, map_of(root)?);
    let scale = server.call("map_get_merge_rasterizer_cell_scale", vslice![map]);
    if scale.try_to::<f32>().is_ok_and(|scale| scale > MERGE_SCALE) {
        server.call(
            "map_set_merge_rasterizer_cell_scale",
            vslice![map, MERGE_SCALE],
        );
    }
    Some(region)
}

pub fn show(region: &mut Gd<Node3D>, patch: &Patch) -> Option<()> {
    let (mut mesh, mut server, map) = (create("NavigationMesh")?, server()?, map_of(region)?);
    // The engine warns about a mesh whose cells differ from its map's.
    mesh.set("cell_size", &server.call("map_get_cell_size", vslice![map]));
    mesh.set(
        "cell_height",
        &server.call("map_get_cell_height", vslice![map]),
    );
    let polygon = |triangle: &[u32; 3]| PackedInt32Array::from(triangle.map(|index| index as i32));
    let polygons = patch
        .triangles
        .iter()
        .map(|triangle| polygon(triangle).to_variant());
    mesh.set(
        "vertices",
        &packed(patch.vertices.iter().copied()).to_variant(),
    );
    mesh.set("polygons", &polygons.collect::<VarArray>().to_variant());
    region.set("navigation_mesh", &mesh.to_variant());
    Some(())
}

fn packed(points: impl Iterator<Item = Vec3>) -> PackedVector3Array {
    let points: Vec<_> = points
        .map(|point| Vector3::from_array(point.into()))
        .collect();
    points.as_slice().into()
}

fn map_of(node: &Gd<Node3D>) -> Option<Rid> {
    node.get_world_3d()?.get("navigation_map").try_to().ok()
}

fn server() -> Option<Gd<Object>> {
    Engine::singleton().get_singleton("NavigationServer3D")
}

fn create(class: &str) -> Option<Gd<Object>> {
    ClassDb::singleton().instantiate(class).try_to().ok()
}
