//! Joins parts into meshes that have one surface for each material.

use godot::classes::mesh::{ArrayFormat, ArrayType, PrimitiveType};
use godot::classes::{ArrayMesh, Material, Mesh};
use godot::obj::EngineBitfield;
use godot::prelude::*;
use worldloom_mesh::{Detailed, Simpler};

use super::Piece;
use super::parts::Part;
use crate::framework::convert;

/// The engine's limit.
const MAX_SURFACES: usize = 256;
const CUSTOM_SLOTS: std::ops::Range<usize> = 6..10;
/// The bits of a surface's format that say how its custom streams are stored.
const CUSTOM_FORMATS: u64 = 0xfff << 13;

/// What surfaces must share to be joined.
#[derive(PartialEq)]
struct Kind {
    material: Option<Gd<Material>>,
    /// Which optional streams it has.
    streams: [bool; 9],
    custom_formats: u64,
}

struct Joined {
    kind: Kind,
    surface: Detailed,
    /// They mean what the user's shader says, so they are only strung together.
    custom: [Variant; 4],
}

pub fn join(parts: &[&Part]) -> Vec<Piece> {
    let mut settings = Vec::from_iter(parts.iter().map(|part| part.shadows));
    settings.sort_by_key(|setting| setting.ord());
    settings.dedup();
    let pieces_with = |shadows| {
        let alike = parts.iter().copied().filter(|part| part.shadows == shadows);
        let meshes = meshes(&alike.collect::<Vec<_>>()).into_iter();
        meshes.map(move |mesh| Piece { mesh, shadows })
    };
    settings.into_iter().flat_map(pieces_with).collect()
}

fn meshes(parts: &[&Part]) -> Vec<Gd<Mesh>> {
    if let [part] = parts
        && is_plain(part)
    {
        return vec![part.mesh.clone()];
    }
    let mut all: Vec<Joined> = Vec::new();
    for part in parts {
        let stored = part.mesh.get("_surfaces").try_to::<VarArray>();
        let stored = stored.unwrap_or_default();
        for index in 0..part.materials.len() {
            let stored = stored.get(index).and_then(|it| it.try_to().ok());
            let Some(next) = Joined::read(part, index, &stored.unwrap_or_default()) else {
                continue;
            };
            match all.iter_mut().find(|it| it.kind == next.kind) {
                Some(joined) => joined.append(next),
                None => all.push(next),
            }
        }
    }
    let mesh = |surfaces: &[Joined]| {
        let mut mesh = ArrayMesh::new_gd();
        surfaces.iter().for_each(|it| it.add_to(&mut mesh));
        mesh.upcast()
    };
    all.chunks(MAX_SURFACES).map(mesh).collect()
}

/// Whether its mesh can be used as it is.
fn is_plain(part: &Part) -> bool {
    let mut materials = part.materials.iter().zip(0..);
    part.placement == Transform3D::IDENTITY
        && materials.all(|(material, index)| *material == part.mesh.surface_get_material(index))
}

impl Joined {
    /// `stored` is the surface as an `ArrayMesh` saves it, the only way to its simpler levels.
    fn read(part: &Part, index: usize, stored: &VarDictionary) -> Option<Self> {
        let number = |key: &str| stored.get(key).and_then(|it| it.try_to::<i64>().ok());
        let triangles = i64::from(PrimitiveType::TRIANGLES.ord());
        (number("primitive").unwrap_or(triangles) == triangles).then_some(())?;
        let arrays = part.mesh.surface_get_arrays(index as i32);
        let data = convert::mesh_data(&arrays)?;
        let custom: [Variant; 4] =
            std::array::from_fn(|it| arrays.get(CUSTOM_SLOTS.start + it).unwrap_or_default());
        let [a, b, c, d] = custom.each_ref().map(|stream| !stream.is_nil());
        let [e, f, g, h, i] = data.streams();
        let mut surface = Detailed {
            simpler: simpler_levels(stored, data.indices.len()).unwrap_or_default(),
            data,
        };
        surface.transform(convert::affine(part.placement));
        let kind = Kind {
            material: part.materials[index].clone(),
            streams: [a, b, c, d, e, f, g, h, i],
            custom_formats: number("format").unwrap_or(0) as u64 & CUSTOM_FORMATS,
        };
        Some(Self {
            kind,
            surface,
            custom,
        })
    }

    fn append(&mut self, other: Self) {
        self.surface.append(&other.surface);
        for (own, more) in self.custom.iter_mut().zip(&other.custom) {
            if !own.is_nil() {
                own.call("append_array", std::slice::from_ref(more));
            }
        }
    }

    fn add_to(&self, mesh: &mut Gd<ArrayMesh>) {
        let mut arrays = convert::arrays(&self.surface.data);
        debug_assert_eq!(CUSTOM_SLOTS.start, ArrayType::CUSTOM0.ord() as usize);
        for (slot, stream) in CUSTOM_SLOTS.zip(&self.custom) {
            arrays.set(slot, stream);
        }
        let mut lods = VarDictionary::new();
        for level in &self.surface.simpler {
            let indices = level.indices.iter().map(|index| *index as i32);
            lods.set(level.error, &PackedInt32Array::from_iter(indices));
        }
        mesh.add_surface_from_arrays_ex(PrimitiveType::TRIANGLES, &arrays)
            .lods(&lods)
            .flags(ArrayFormat::from_ord(self.kind.custom_formats))
            .done();
        let last = mesh.get_surface_count() - 1;
        mesh.surface_set_material(last, self.kind.material.as_ref());
    }
}

fn simpler_levels(stored: &VarDictionary, index_count: usize) -> Option<Vec<Simpler>> {
    let bytes = |value: Variant| value.try_to::<PackedByteArray>().ok();
    let width = bytes(stored.get("index_data")?)?.len() / index_count;
    let pairs: VarArray = stored.get("lods").filter(|_| width > 0)?.try_to().ok()?;
    let level = |pair: usize| {
        let index = |bytes: &[u8]| bytes.iter().rfold(0, |sum, it| sum << 8 | u32::from(*it));
        let indices = bytes(pairs.get(2 * pair + 1)?)?;
        Some(Simpler {
            error: pairs.get(2 * pair)?.try_to().ok()?,
            indices: indices.as_slice().chunks(width).map(index).collect(),
        })
    };
    (0..pairs.len() / 2).map(level).collect()
}
