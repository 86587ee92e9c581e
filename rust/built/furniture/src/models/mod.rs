//! The built-in pieces. Their colours are in their vertices, in sRGB, with some shading.

mod bathroom;
mod colors;
mod kitchen;
mod ornaments;
mod outdoors;
mod seating;
mod storage;
mod trade;
mod underground;
mod workshop;

use glam::Vec3;
use worldloom_mesh::MeshData;

use crate::Piece;
use crate::settings::Model;
use workshop::Workshop;

/// A piece is made at no less than this share of its usual size, and then shrunk.
const LEAST_SHARE: f32 = 0.55;

/// Its origin is in the middle of its foot, and its front is towards +z. It has no UVs.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Shape {
    pub painted: MeshData,
    /// What shines by itself.
    pub glowing: MeshData,
}

impl Model {
    /// Its usual width, height and depth.
    pub fn size(self) -> Vec3 {
        self.pattern().0.into()
    }

    /// Whether it stands on a round foot.
    pub fn is_round(self) -> bool {
        matches!(
            self,
            Self::Barrel
                | Self::Stool
                | Self::RoundTable
                | Self::Plant
                | Self::Lamp
                | Self::Toilet
                | Self::Brazier
                | Self::Stalagmites
                | Self::Crystals
        )
    }

    /// The sRGB colour of the light that it gives, if it gives any.
    pub fn light(self) -> Option<Vec3> {
        match self {
            Self::Torch | Self::Brazier => Some(Vec3::new(1.0, 0.76, 0.48)),
            Self::Crystals => Some(Vec3::new(0.5, 0.85, 1.0)),
            _ => None,
        }
    }

    pub fn shape(self, piece: &Piece) -> Shape {
        let mut workshop = Workshop::new(piece, piece.size.max(self.size() * LEAST_SHARE));
        self.pattern().1(&mut workshop);
        workshop.finish(piece.size)
    }

    fn pattern(self) -> ([f32; 3], fn(&mut Workshop)) {
        match self {
            Self::None => ([0.6, 0.5, 0.5], |_| ()),
            Self::Crate => ([0.6, 0.5, 0.5], storage::wooden_crate),
            Self::Barrel => ([0.56, 0.85, 0.56], storage::barrel),
            Self::Rack => ([1.2, 1.85, 0.42], storage::rack),
            Self::Bed => ([1.6, 0.95, 2.05], seating::bed),
            Self::BedsideTable => ([0.42, 0.52, 0.38], storage::drawers),
            Self::Wardrobe => ([1.3, 2.05, 0.58], storage::wardrobe),
            Self::Drawers => ([0.9, 0.82, 0.45], storage::drawers),
            Self::Desk => ([1.2, 0.75, 0.6], seating::desk),
            Self::Chair => ([0.42, 0.88, 0.44], seating::chair),
            Self::Stool => ([0.36, 0.46, 0.36], seating::stool),
            Self::Bench => ([0.9, 0.46, 0.34], seating::bench),
            Self::Sofa => ([2.05, 0.82, 0.9], seating::sofa),
            Self::Table => ([1.35, 0.75, 0.82], seating::table),
            Self::RoundTable => ([0.8, 0.75, 0.8], seating::round_table),
            Self::CoffeeTable => ([0.95, 0.4, 0.52], seating::coffee_table),
            Self::Bookcase => ([0.85, 1.9, 0.3], storage::bookcase),
            Self::Sideboard => ([1.45, 0.52, 0.4], storage::sideboard),
            Self::Television => ([1.05, 0.68, 0.2], ornaments::television),
            Self::Computer => ([0.5, 0.42, 0.44], ornaments::computer),
            Self::Counter => ([0.6, 0.86, 0.6], kitchen::counter),
            Self::Sink => ([0.8, 0.86, 0.6], kitchen::sink),
            Self::Tap => ([0.16, 0.28, 0.6], kitchen::tap),
            Self::Stove => ([0.6, 0.86, 0.6], kitchen::stove),
            Self::Fridge => ([0.6, 1.8, 0.62], kitchen::fridge),
            Self::WallCupboard => ([0.6, 0.66, 0.33], kitchen::wall_cupboard),
            Self::Hood => ([0.6, 0.62, 0.46], kitchen::hood),
            Self::Kettle => ([0.22, 0.2, 0.22], kitchen::kettle),
            Self::FruitBowl => ([0.3, 0.15, 0.3], kitchen::fruit_bowl),
            Self::Bath => ([1.65, 0.68, 0.72], bathroom::bath),
            Self::Shower => ([0.8, 2.05, 0.8], bathroom::shower),
            Self::Toilet => ([0.38, 0.8, 0.62], bathroom::toilet),
            Self::Basin => ([0.52, 0.95, 0.42], bathroom::basin),
            Self::Mirror => ([0.48, 0.68, 0.03], bathroom::mirror),
            Self::WashingMachine => ([0.6, 0.85, 0.56], bathroom::washing_machine),
            Self::Towels => ([0.56, 0.55, 0.08], bathroom::towels),
            Self::Rug => ([1.9, 0.012, 1.35], ornaments::rug),
            Self::Picture => ([0.85, 0.6, 0.03], ornaments::picture),
            Self::Clock => ([0.3, 0.3, 0.04], ornaments::clock),
            Self::Plant => ([0.5, 1.25, 0.5], ornaments::plant),
            Self::Lamp => ([0.26, 0.4, 0.26], ornaments::lamp),
            Self::Vase => ([0.24, 0.38, 0.24], ornaments::vase),
            Self::Books => ([0.26, 0.1, 0.2], ornaments::books),
            Self::Coats => ([0.8, 1.0, 0.14], ornaments::coats),
            Self::Mailboxes => ([1.2, 0.66, 0.12], storage::mailboxes),
            Self::ShopShelves => ([1.5, 1.9, 0.42], trade::shelves),
            Self::ShopCounter => ([2.2, 1.25, 0.7], trade::counter),
            Self::Produce => ([1.5, 0.95, 0.9], trade::produce),
            Self::Form => ([1.6, 0.45, 0.3], trade::form),
            Self::Fireplace => ([1.7, 2.2, 0.6], trade::fireplace),
            Self::Sacks => ([1.1, 0.75, 0.7], trade::sacks),
            Self::Bales => ([2.0, 1.35, 1.0], trade::bales),
            Self::Chest => ([0.95, 0.62, 0.55], underground::chest),
            Self::Torch => ([0.2, 0.7, 0.26], underground::torch),
            Self::Brazier => ([0.7, 1.3, 0.7], underground::brazier),
            Self::Column => ([0.7, 3.0, 0.7], underground::column),
            Self::Tomb => ([2.1, 0.9, 0.95], underground::tomb),
            Self::Throne => ([1.5, 2.3, 1.4], underground::throne),
            Self::Banner => ([0.9, 1.7, 0.05], underground::banner),
            Self::Stalagmites => ([1.1, 1.7, 1.1], underground::stalagmites),
            Self::Crystals => ([0.8, 0.9, 0.8], underground::crystals),
            Self::Stall => ([2.8, 2.5, 2.0], outdoors::stall),
            Self::Well => ([1.9, 2.7, 1.9], outdoors::well),
            Self::Fountain => ([4.2, 2.4, 4.2], outdoors::fountain),
            Self::Cart => ([3.0, 1.25, 1.5], outdoors::cart),
            Self::Haystack => ([2.8, 2.7, 2.8], outdoors::haystack),
            Self::VegetableBed => ([3.0, 0.5, 1.8], outdoors::vegetable_bed),
            Self::Woodpile => ([2.0, 1.1, 0.6], outdoors::woodpile),
            Self::WashingLine => ([3.6, 1.9, 0.1], outdoors::washing_line),
        }
    }
}
