//! Reads the triangles of a mesh, and the albedo of its materials.

use godot::classes::base_material_3d::TextureParam;
use godot::classes::{BaseMaterial3D, Mesh};
use godot::prelude::*;
use worldloom_settings::geometry::{Corner, Geometry, Surface};
use worldloom_settings::{Asset, Color, Problem};

use crate::framework::convert;

pub fn read(
    mesh: &Gd<Mesh>,
    mut asset_of: impl FnMut(&Gd<Resource>) -> Asset,
) -> Result<Geometry, Problem> {
    let (mut surfaces, mut count) = (Vec::new(), 0);
    for index in 0..mesh.get_surface_count() {
        let Some(data) = convert::mesh_data(&mesh.surface_get_arrays(index)) else {
            continue;
        };
        count += data.triangle_count();
        if count > Geometry::MAX_TRIANGLES {
            return Err(Problem::new(format!(
                "may have at most {} triangles; use the block's scene for more",
                Geometry::MAX_TRIANGLES
            )));
        }
        if !data
            .positions
            .as_flattened()
            .iter()
            .all(|part| part.abs() <= 16.0)
        {
            return Err(Problem::new(
                "reaches more than 16 units from its origin, and a block is 1 wide",
            ));
        }
        let corner = |index: u32| Corner {
            position: data.positions[index as usize],
            normal: data
                .normals
                .get(index as usize)
                .copied()
                .unwrap_or_default(),
            uv: data.uvs.get(index as usize).copied().unwrap_or_default(),
        };
        let material = mesh
            .surface_get_material(index)
            .and_then(|it| it.try_cast::<BaseMaterial3D>().ok());
        let texture = material
            .as_ref()
            .and_then(|it| it.get_texture(TextureParam::ALBEDO));
        surfaces.push(Surface {
            triangles: data
                .indices
                .as_chunks()
                .0
                .iter()
                .map(|it: &[u32; 3]| it.map(corner))
                .collect(),
            texture: texture.map(|it| asset_of(&it.upcast())),
            color: Color(
                material
                    .map(|it| it.get_albedo())
                    .map_or([1.0; 3], |it| [it.r, it.g, it.b]),
            ),
        });
    }
    Ok(Geometry(surfaces.into()))
}
