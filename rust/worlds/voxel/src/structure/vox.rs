//! Reads MagicaVoxel files.
//!
//! `dot_vox` passes over a chunk that it cannot read, which would quietly lose a model. So the chunks
//! are counted first, and it must give as many.

use dot_vox::{Dict, DotVoxData, SceneNode};
use glam::{I64Vec3, IVec3};

use super::{Entry, MAX_VOLUME, Structure, check_size};
use crate::{Block, Voxel};

pub const MAX_VOX_BYTES: u64 = 96 << 20;
const MAX_CHUNKS: usize = 1 << 16;
const MAX_DEPTH: usize = 64;

/// Rows of a signed permutation, and then a shift.
#[derive(Clone, Copy)]
struct Transform([I64Vec3; 3], I64Vec3);

impl Transform {
    const NONE: Self = Self(I64Vec3::AXES, I64Vec3::ZERO);

    fn turn(self, point: I64Vec3) -> I64Vec3 {
        self.0.map(|row| row.dot(point)).into()
    }

    fn after(self, inner: Self) -> Self {
        let rows = self
            .0
            .map(|row| inner.0[0] * row.x + inner.0[1] * row.y + inner.0[2] * row.z);
        Self(rows, self.turn(inner.1) + self.1)
    }
}

impl Structure {
    /// All models that are shown, where the file's scene puts them. `choose` gives a colour its block.
    pub fn from_vox(bytes: &[u8], choose: impl Fn([u8; 3]) -> Block) -> Result<Self, String> {
        let file = parse(bytes)?;
        let mut placed = Vec::new();
        if file.scenes.is_empty() {
            // Old files have no scene, so their models stand in a row.
            let mut x = 0;
            for (index, model) in file.models.iter().enumerate() {
                let size = size_of(model);
                placed.push((index, Transform(I64Vec3::AXES, size / 2 + I64Vec3::X * x)));
                x += size.x + 1;
            }
        } else {
            walk(&file, 0, Transform::NONE, 0, &mut 0, &mut placed)?;
        }
        if placed
            .iter()
            .map(|it| file.models[it.0].voxels.len() as u64)
            .sum::<u64>()
            > MAX_VOLUME
        {
            return Err(format!("has more than {MAX_VOLUME} voxels"));
        }
        let voxels = placed.iter().flat_map(|&(index, transform)| {
            let model = &file.models[index];
            model.voxels.iter().map(move |voxel| {
                // The middle of the voxel, from the model's pivot, in half blocks.
                let doubled = (I64Vec3::from([voxel.x, voxel.y, voxel.z].map(i64::from))
                    - size_of(model) / 2)
                    * 2
                    + 1;
                let at = transform.turn(doubled).div_euclid(I64Vec3::splat(2)) + transform.1;
                // The file has z up.
                (I64Vec3::new(at.x, at.z, -at.y), voxel.i)
            })
        });
        let ends = voxels
            .clone()
            .map(|it| [it.0; 2])
            .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
        let [min, max] = ends.ok_or("has no voxels that are shown")?;
        check_size(max - min + 1)?;
        let size: IVec3 = (max - min + 1).as_ivec3();
        let (entries, cells) = (
            vec![Entry::default()],
            vec![0; size.element_product() as usize],
        );
        let (mut structure, mut places) = (
            Self {
                size,
                entries,
                cells,
                ..Self::default()
            },
            [0; 256],
        );
        for (at, index) in voxels {
            let place = &mut places[usize::from(index)];
            if *place == 0 {
                let color = file
                    .palette
                    .get(usize::from(index))
                    .ok_or("is damaged: its palette is cut short")?;
                let color = [color.r, color.g, color.b];
                *place = structure.entries.len() as u16;
                structure.entries.push(Entry {
                    voxel: Voxel::from(choose(color)),
                    color: Some((index + 1, color)),
                });
            }
            let cell = structure.index_of((at - min).as_ivec3());
            structure.cells[cell] = *place;
        }
        Ok(structure)
    }
}

fn size_of(model: &dot_vox::Model) -> I64Vec3 {
    [model.size.x, model.size.y, model.size.z]
        .map(i64::from)
        .into()
}

fn parse(bytes: &[u8]) -> Result<DotVoxData, String> {
    let mut rest = bytes
        .strip_prefix(b"VOX ")
        .ok_or("is not a MagicaVoxel file: it does not start with \"VOX \"")?;
    let cut_short = || "is damaged: it is cut short".to_string();
    rest.split_off(..4).ok_or_else(cut_short)?;
    let (id, _, mut rest) = next_chunk(&mut rest).ok_or_else(cut_short)?;
    if id != b"MAIN" {
        return Err("is damaged: its first chunk is not MAIN".into());
    }
    let (mut models, mut nodes, mut layers, mut chunks) = (0, 0, 0, 0);
    while !rest.is_empty() {
        let (id, content, children) = next_chunk(&mut rest).ok_or_else(cut_short)?;
        chunks += 1;
        let first_number = content
            .first_chunk()
            .map(|it| u32::from_le_bytes(*it) as usize);
        match id {
            _ if chunks > MAX_CHUNKS => return Err(format!("has more than {MAX_CHUNKS} chunks")),
            _ if !children.is_empty() || !id.is_ascii() => {
                return Err("is damaged: a chunk has a wrong header".into());
            }
            b"RGBA" if content.len() != 1024 => {
                return Err("is damaged: its palette does not have 256 colours".into());
            }
            b"SIZE" if content.len() < 12 => return Err("is damaged: a model has no size".into()),
            b"XYZI" if first_number != Some(content.len().saturating_sub(4) / 4) => {
                return Err("is damaged: a model does not have as many voxels as it says".into());
            }
            b"XYZI" => models += 1,
            b"nTRN" | b"nGRP" | b"nSHP" if first_number != Some(nodes) => {
                return Err("is damaged: the nodes of its scene are out of order".into());
            }
            b"nTRN" | b"nGRP" | b"nSHP" => nodes += 1,
            b"LAYR" => layers += 1,
            _ => {}
        }
    }
    let file = dot_vox::load_bytes(bytes).map_err(|cause| format!("is damaged: {cause}"))?;
    if (file.models.len(), file.scenes.len(), file.layers.len()) != (models, nodes, layers) {
        return Err("is damaged: a model or a part of its scene cannot be read".into());
    }
    let is_inside = |model: &dot_vox::Model| {
        model.voxels.iter().all(|it| {
            I64Vec3::from([it.x, it.y, it.z].map(i64::from))
                .cmplt(size_of(model))
                .all()
        })
    };
    file.models
        .iter()
        .all(is_inside)
        .then_some(file)
        .ok_or("is damaged: a voxel lies outside its model".into())
}

/// Its id, its content and its children.
fn next_chunk<'a>(bytes: &mut &'a [u8]) -> Option<(&'a [u8], &'a [u8], &'a [u8])> {
    let (id, lengths) = bytes.split_off(..12)?.split_at(4);
    let [content, children] =
        [0, 1].map(|it| u32::from_le_bytes(lengths.as_chunks().0[it]) as usize);
    Some((
        id,
        bytes.split_off(..content)?,
        bytes.split_off(..children)?,
    ))
}

fn walk(
    file: &DotVoxData,
    node: u32,
    outer: Transform,
    depth: usize,
    visits: &mut usize,
    placed: &mut Vec<(usize, Transform)>,
) -> Result<(), String> {
    *visits += 1;
    if depth > MAX_DEPTH || *visits > MAX_CHUNKS {
        return Err("is damaged: its scene holds itself, or is nested too deeply".into());
    }
    match file
        .scenes
        .get(node as usize)
        .ok_or("is damaged: its scene names a node that it lacks")?
    {
        SceneNode::Transform {
            attributes,
            frames,
            child,
            layer_id,
        } => {
            let is_hidden = attributes.get("_hidden").is_some_and(|it| it == "1")
                || file
                    .layers
                    .get(*layer_id as usize)
                    .is_some_and(dot_vox::Layer::hidden);
            let own = frames.first().map_or(Some(Transform::NONE), |frame| {
                transform_of(&frame.attributes)
            });
            let own = own.ok_or("is damaged: a model has a wrong position or rotation")?;
            if !is_hidden {
                walk(file, *child, outer.after(own), depth + 1, visits, placed)?;
            }
        }
        SceneNode::Group { children, .. } => {
            children
                .iter()
                .try_for_each(|child| walk(file, *child, outer, depth + 1, visits, placed))?;
        }
        // More than one are the frames of an animation.
        SceneNode::Shape { models, .. } => {
            let first = models
                .first()
                .map(|it| it.model_id as usize)
                .filter(|it| *it < file.models.len());
            placed.push((
                first.ok_or("is damaged: its scene names a model that it lacks")?,
                outer,
            ));
        }
    }
    Ok(())
}

fn transform_of(frame: &Dict) -> Option<Transform> {
    let mut transform = Transform::NONE;
    if let Some(text) = frame.get("_t") {
        let parts: Vec<i32> = text
            .split_whitespace()
            .map(|it| it.parse().ok())
            .collect::<Option<_>>()?;
        transform.1 = IVec3::from(<[i32; 3]>::try_from(parts).ok()?).as_i64vec3();
    }
    if let Some(text) = frame.get("_r") {
        // Two bits for the column of each of the first two rows, and then a bit for each row's sign.
        let bits: usize = text.trim().parse::<u8>().ok()?.into();
        let (first, second) = (bits & 3, bits >> 2 & 3);
        (first < 3 && second < 3 && first != second).then_some(())?;
        for (row, column) in [first, second, 3 - first - second].into_iter().enumerate() {
            transform.0[row] =
                I64Vec3::AXES[column] * if bits >> (4 + row) & 1 == 0 { 1 } else { -1 };
        }
    }
    Some(transform)
}
