//! Builds with a user's own pieces: `choice` picks them, `layout` says where they go, and `fitting`
//! stretches them to their places.

mod choice;
mod fitting;
mod layout;

pub(crate) use choice::Place;
pub(crate) use fitting::Panel;
pub use fitting::Shape;

use crate::Building;
use crate::settings::{Accent, Element, KitPiece, Style};

impl Building {
    pub fn kit_pieces(&self) -> &[KitPiece] {
        self.style.kit.as_ref().map_or(&[], |kit| &kit.pieces)
    }
}

impl Style {
    /// With the kit's fittings in the place of its own, and no ornament where the kit has walls.
    pub(crate) fn with_kit_applied(mut self) -> Self {
        let Some(kit) = self.kit.clone() else {
            return self;
        };
        let find = |element| {
            kit.pieces
                .iter()
                .filter(|it| it.element == element)
                .find_map(|it| it.mesh.clone())
        };
        let slots = [
            (Element::Door, &mut self.room_door),
            (Element::Door, &mut self.flat_door),
            (Element::StreetDoor, &mut self.street_door),
            (Element::Stairs, &mut self.stairs),
            (Element::Lamp, &mut self.lamp),
            (Element::LiftCar, &mut self.lift_car),
            (Element::LiftDoor, &mut self.lift_door),
        ];
        for (element, slot) in slots {
            *slot = find(element).or(slot.take());
        }
        match find(Element::OuterWall) {
            Some(_) => Self {
                facade_color: kit.wall_color,
                facade_finish: kit.wall_finish,
                accent: Accent::None,
                plinth_floors: 0,
                has_bands: false,
                has_cornice: false,
                has_pilasters: false,
                has_surrounds: false,
                has_shutters: false,
                has_timber_frame: false,
                ..self
            },
            None => self,
        }
    }
}
