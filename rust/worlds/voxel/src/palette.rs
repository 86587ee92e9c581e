//! What each id means.

use std::sync::Arc;

use glam::IVec3;
use worldloom_art::{BlockLook, Side};
use worldloom_settings::{Color, Problem};

use crate::settings::{BlockShape, BlockType};
use crate::shapes::{Model, models_of, models_of_mesh};
use crate::texture::{FacePicture, MAX_LAYERS};
use crate::voxel::{BACKS, Orientation, STAGE, TURN};
use crate::{AIR, Block, Voxel};

const ID_COUNT: usize = 1 << Block::BITS;

/// A cube shows a face only to a neighbour that comes earlier here, so no two faces coincide. Other
/// shapes count as air.
///
/// Each value has one more bit set than the one before, and the mesher makes a mask of each bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(u8)]
pub enum Opacity {
    Air = 0,
    Liquid = 0b1,
    Glass = 0b11,
    Cutout = 0b111,
    Opaque = 0b1111,
}

/// The block types by id. An id with no type is solid and opaque.
#[derive(Debug)]
pub struct Palette {
    /// Covers every id, so that the mesher's look-ups need no bounds check.
    opacities: Box<[Opacity; ID_COUNT]>,
    /// The place in `kinds` of each id up to the highest that has a type. The first is for the unknown.
    places: Vec<u16>,
    kinds: Vec<Kind>,
    sources: Vec<FacePicture>,
}

/// All that the world needs to know of one type.
#[derive(Clone, Debug, PartialEq)]
pub struct Kind {
    pub is_solid: bool,
    pub shape: BlockShape,
    /// Empty for a cube.
    pub models: Arc<[Model]>,
    pub is_own_mesh: bool,
    /// The layer of each [`Side`], or of each surface of its mesh.
    pub layers: Vec<u16>,
    /// Opaque, cut-out or blended.
    pub pass: usize,
    /// Red, green and blue, from 0 to 15.
    pub light: [u8; 3],
    pub is_tinted: bool,
    pub growth_stages: u8,
    pub flow: Option<Flow>,
    pub falls: bool,
    pub needs_ground: bool,
    pub ticks: bool,
    pub has_scene: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Flow {
    pub distance: u8,
    /// It moves in every so many ticks.
    pub period: u64,
    pub renews: bool,
    /// What hardens it, and what a source and the rest then become.
    pub quenching: Option<[Block; 3]>,
}

impl Kind {
    fn new(block: &BlockType, layers: Vec<u16>) -> Self {
        let geometry = block.mesh.as_ref().and_then(|it| it.geometry.as_ref());
        let own = geometry
            .map(models_of_mesh)
            .filter(|it| !it.is_empty() && !block.liquid);
        let shape = if block.liquid || own.is_some() {
            BlockShape::Cube
        } else {
            block.shape
        };
        let light = block.light_color.0.map(|part| (part * 15.0).round() as u8);
        let has_gaps = matches!(
            shape,
            BlockShape::Cross | BlockShape::Ladder | BlockShape::Door
        );
        let quenching = [
            block.quenching_block,
            block.quenched_block,
            block.quenched_flow_block,
        ];
        Self {
            is_solid: block.solid
                && !block.liquid
                && !matches!(
                    shape,
                    BlockShape::Cross | BlockShape::Torch | BlockShape::Ladder
                ),
            shape,
            is_own_mesh: own.is_some(),
            models: own.unwrap_or_else(|| match shape {
                BlockShape::Cube => Arc::new([]),
                _ => models_of(shape),
            }),
            layers,
            pass: match block.liquid {
                // Nothing shows through lava.
                true => 2 * usize::from(light == [0; 3] || block.transparent),
                false if block.cutout || has_gaps => 1,
                false => 2 * usize::from(block.transparent),
            },
            light,
            is_tinted: block.takes_biome_tint,
            growth_stages: block.growth_stages as u8,
            flow: (block.liquid && block.flow_distance > 0).then(|| Flow {
                distance: block.flow_distance as u8,
                period: (crate::flow::TICKS_A_SECOND / block.flow_speed)
                    .round()
                    .max(1.0) as u64,
                renews: block.renews,
                quenching: (quenching[0] != 0).then_some(quenching.map(|id| id as Block)),
            }),
            falls: block.falls && !block.liquid,
            needs_ground: block.needs_ground && !block.liquid,
            ticks: block.ticks,
            has_scene: block.scene.is_some(),
        }
    }

    #[inline]
    pub fn has_model(&self) -> bool {
        !self.models.is_empty()
    }

    #[inline]
    pub fn glows(&self) -> bool {
        self.light != [0; 3]
    }

    /// Whether it can move or go by itself.
    #[inline]
    pub fn is_loose(&self) -> bool {
        self.flow.is_some() || self.falls || self.needs_ground
    }

    /// Whether the lowest bits of its state are a turn.
    pub fn turns(&self) -> bool {
        use BlockShape::{Cross, Cube, Fence, Pane, Slab};
        self.is_own_mesh
            || self.has_scene
            || !matches!(self.shape, Cube | Slab | Fence | Pane | Cross)
    }

    /// A bit for each side that light cannot cross, for a shape that does not join others.
    pub fn shut_sides(&self, state: u8) -> u8 {
        match self.shape {
            _ if self.pass != 0 || !self.has_model() => 0,
            BlockShape::Fence | BlockShape::Pane => 0,
            _ => self.models[usize::from(state) % self.models.len()].shut_sides(),
        }
    }

    /// How much of a block a flowing liquid fills, in the open.
    pub fn depth(&self, voxel: Voxel) -> f32 {
        let steps = self.flow.map_or(0, |flow| flow.distance) + 1;
        let drop = if voxel.is_flipped() {
            0
        } else {
            voxel.stage().min(steps - 1)
        };
        0.875 * f32::from(steps - drop) / f32::from(steps)
    }
}

impl Palette {
    pub fn new(types: &[BlockType]) -> Result<Self, Problem> {
        let highest = types.iter().map(|block| block.id).max().unwrap_or(0);
        let unknown = Kind::new(&BlockType::default(), vec![0; 3]);
        let air = Kind {
            is_solid: false,
            ..unknown.clone()
        };
        let mut palette = Self {
            opacities: Box::new([Opacity::Opaque; ID_COUNT]),
            places: vec![0; highest as usize + 1],
            kinds: vec![unknown, air],
            sources: vec![FacePicture {
                look: BlockLook::Unknown,
                side: Side::Top,
                texture: None,
                tint: Color([1.0; 3]),
            }],
        };
        palette.opacities[usize::from(AIR)] = Opacity::Air;
        palette.places[usize::from(AIR)] = 1;
        for (index, block) in types.iter().enumerate() {
            if let Some(twin) = types[..index].iter().find(|other| other.id == block.id) {
                let cause = format!("is {}, which \"{}\" has already", block.id, twin.name);
                return Err(Problem::new(cause).within("id").at(index));
            }
            palette.add(block);
        }
        match palette.sources.len() {
            ..=MAX_LAYERS => Ok(palette),
            count => Err(Problem::new(format!(
                "may use at most {MAX_LAYERS} different textures and tints, but use {count}"
            ))),
        }
    }

    #[inline]
    pub fn opacity(&self, block: Block) -> Opacity {
        self.opacities[usize::from(block)]
    }

    #[inline]
    pub fn kind(&self, block: Block) -> &Kind {
        &self.kinds[self.place(block)]
    }

    pub fn knows(&self, block: Block) -> bool {
        self.place(block) != 0
    }

    pub fn any(&self, holds: impl Fn(&Kind) -> bool) -> bool {
        self.kinds.iter().any(holds)
    }

    /// Whether bodies collide with it, whatever its shape.
    #[inline]
    pub fn is_solid(&self, block: Block) -> bool {
        self.kind(block).is_solid
    }

    #[inline]
    pub fn is_solid_cube(&self, block: Block) -> bool {
        let kind = self.kind(block);
        kind.is_solid && !kind.has_model()
    }

    /// Air, and shapes such as plants that bodies pass through.
    pub fn is_walked_through(&self, block: Block) -> bool {
        self.opacity(block) == Opacity::Air && !self.is_solid(block)
    }

    /// The index of one of a block's textures in [`sources`](Self::sources).
    #[inline]
    pub fn layer(&self, block: Block, side: Side) -> u16 {
        let kind = self.kind(block);
        kind.layers[side as usize * usize::from(!kind.is_own_mesh)]
    }

    /// What each layer of the texture array shows.
    pub fn sources(&self) -> &[FacePicture] {
        &self.sources
    }

    /// `None` for a cube. `beside` gives the block at an offset, for the shapes that join others.
    pub fn model(&self, voxel: Voxel, beside: impl Fn(IVec3) -> Block) -> Option<&Model> {
        let kind = self.kind(voxel.block);
        let joins = |turn: usize| {
            let other = beside(BACKS[turn]);
            let is_wall = self.is_solid_cube(other) && self.opacity(other) != Opacity::Cutout;
            usize::from(is_wall || self.kind(other).shape == kind.shape) << turn
        };
        let stages = kind.growth_stages;
        let index = match kind.shape {
            BlockShape::Fence | BlockShape::Pane => (0..4).map(joins).sum(),
            BlockShape::Cross => {
                16 * usize::from((voxel.stage() + 1).min(stages)) / usize::from(stages) - 1
            }
            _ => usize::from(voxel.state).checked_rem(kind.models.len())?,
        };
        kind.models.get(index)
    }

    /// The same block, when all that is around it is turned and mirrored.
    pub fn oriented(&self, voxel: Voxel, orientation: Orientation) -> Voxel {
        let kind = self.kind(voxel.block);
        if !kind.turns() || (kind.shape == BlockShape::Pillar && !voxel.is_flipped()) {
            return voxel;
        }
        let back = orientation.apply(BACKS[voxel.turn()]);
        let turn = BACKS.iter().position(|it| *it == back).unwrap_or(0) as u8;
        let hinge = STAGE * u8::from(orientation.is_mirrored && kind.shape == BlockShape::Door);
        Voxel::new(voxel.block, (voxel.state & !TURN | turn) ^ hinge)
    }

    pub(crate) fn has_same_shapes(&self, other: &Self) -> bool {
        let mut ids = 0..self.places.len().max(other.places.len()) as Block;
        self.opacities == other.opacities
            && ids.all(|id| self.kind(id) == other.kind(id) && self.knows(id) == other.knows(id))
    }

    #[inline]
    fn place(&self, block: Block) -> usize {
        self.places
            .get(usize::from(block))
            .map_or(0, |it| usize::from(*it))
    }

    fn add(&mut self, block: &BlockType) {
        let mut layer_of = |source: FacePicture| {
            let known = self.sources.iter().position(|other| *other == source);
            known.unwrap_or_else(|| {
                self.sources.push(source);
                self.sources.len() - 1
            }) as u16
        };
        let mut kind = Kind::new(block, Vec::new());
        kind.layers = match block.mesh.as_ref().and_then(|it| it.geometry.as_ref()) {
            Some(geometry) if kind.is_own_mesh => {
                let surfaces = geometry.0.iter();
                surfaces
                    .map(|it| layer_of(FacePicture::of_surface(block, it)))
                    .collect()
            }
            _ => Side::ALL
                .map(|side| layer_of(FacePicture::of(block, side)))
                .into(),
        };
        self.opacities[block.id as usize] = match (block.liquid, block.transparent, block.cutout) {
            (true, ..) => Opacity::Liquid,
            _ if kind.has_model() => Opacity::Air,
            (_, _, true) => Opacity::Cutout,
            (_, true, false) => Opacity::Glass,
            _ => Opacity::Opaque,
        };
        self.places[block.id as usize] = self.kinds.len() as u16;
        self.kinds.push(kind);
    }
}
