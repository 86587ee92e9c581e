//! What each id means.

use worldloom_art::{BlockLook, Side};
use worldloom_settings::{Color, Problem};

use crate::settings::BlockType;
use crate::texture::{FacePicture, MAX_LAYERS};
use crate::{AIR, Block};

const ID_COUNT: usize = 1 << Block::BITS;

/// A block shows a face only to a neighbour that comes earlier here, so no two faces coincide.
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
    /// Up to the highest id that has a type.
    entries: Vec<Entry>,
    sources: Vec<FacePicture>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Entry {
    is_solid: bool,
    layers: [u16; 3],
}

const UNKNOWN: Entry = Entry {
    is_solid: true,
    layers: [0; 3],
};

impl Palette {
    pub fn new(types: &[BlockType]) -> Result<Self, Problem> {
        let highest = types.iter().map(|block| block.id).max().unwrap_or(0);
        let mut palette = Self {
            opacities: Box::new([Opacity::Opaque; ID_COUNT]),
            entries: vec![UNKNOWN; highest as usize + 1],
            sources: vec![FacePicture {
                look: BlockLook::Unknown,
                side: Side::Top,
                texture: None,
                tint: Color([1.0; 3]),
            }],
        };
        palette.opacities[usize::from(AIR)] = Opacity::Air;
        palette.entries[usize::from(AIR)].is_solid = false;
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
    pub fn is_solid(&self, block: Block) -> bool {
        self.entry(block).is_solid
    }

    /// The index of one of a block's textures in [`sources`](Self::sources).
    #[inline]
    pub fn layer(&self, block: Block, side: Side) -> u16 {
        self.entry(block).layers[side as usize]
    }

    /// What each layer of the texture array shows.
    pub fn sources(&self) -> &[FacePicture] {
        &self.sources
    }

    pub(crate) fn has_same_shapes(&self, other: &Self) -> bool {
        self.entries == other.entries && self.opacities == other.opacities
    }

    #[inline]
    fn entry(&self, block: Block) -> &Entry {
        self.entries.get(usize::from(block)).unwrap_or(&UNKNOWN)
    }

    fn add(&mut self, block: &BlockType) {
        self.opacities[block.id as usize] = match (block.liquid, block.transparent, block.cutout) {
            (true, ..) => Opacity::Liquid,
            (_, _, true) => Opacity::Cutout,
            (_, true, false) => Opacity::Glass,
            _ => Opacity::Opaque,
        };
        let layers = Side::ALL.map(|side| {
            let source = FacePicture::of(block, side);
            let known = self.sources.iter().position(|other| *other == source);
            known.unwrap_or_else(|| {
                self.sources.push(source);
                self.sources.len() - 1
            }) as u16
        });
        self.entries[block.id as usize] = Entry {
            is_solid: block.solid && !block.liquid,
            layers,
        };
    }
}
