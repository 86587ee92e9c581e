//! What buildings and dungeons share: both are rooms with doors and objects in them.

pub mod api;

use godot::global::Error;
use godot::prelude::*;
use worldloom_building::{Building, Cut};
use worldloom_edits::{AnyChannel, Edits};
use worldloom_objects::Ledger;

use crate::framework::failure::Failure;
use crate::framework::generator::{Generator, Plan, Snapshot};
use crate::framework::objects::Keeper;
use crate::render::building::plan::floors;
use crate::render::building::{BuildingView, Change};

#[derive(Default)]
pub struct Own {
    pub keeper: Keeper,
    /// How often the records have been replaced.
    pub era: u64,
}

/// The records alone, as a layer of edits.
#[derive(Clone, Default)]
pub struct Stored(pub Ledger<()>);

pub trait Housing: Generator<View = BuildingView, Own = Own> {
    /// What `get_plan` gives.
    fn describe(building: &Building) -> VarDictionary;

    fn cut(&mut self, cut: Cut) {
        let state = self.parts().1;
        if std::mem::replace(&mut state.edits.cut, cut) != cut {
            state.note_edit(Change::Cut);
        }
    }

    fn draw(&mut self, floor: i64) -> Result<String, Failure> {
        let building = self.refresh().source.current()?;
        let drawing = i32::try_from(floor)
            .ok()
            .and_then(|floor| building.plan().to_svg(floor));
        drawing.ok_or_else(|| {
            let [lowest, highest] = floors(&building);
            Failure::invalid(format!(
                "there is no floor {floor}; the floors are {lowest} to {highest}"
            ))
        })
    }

    /// The last good settings, if they have such a door.
    fn find_settings_of(&mut self, door: i64) -> Result<Snapshot<BuildingView>, Failure> {
        let source = &self.refresh().source;
        let building = source.last_good()?;
        let doors = building.doors();
        let is_known = usize::try_from(door).is_ok_and(|door| door < doors.len());
        let unknown = || {
            let message = format!("there is no door {door}; there are {}", doors.len());
            Failure::new(Error::ERR_DOES_NOT_EXIST, message)
        };
        source.good.clone().filter(|_| is_known).ok_or_else(unknown)
    }
}

pub fn baked<G: Housing>(plan: &Plan<BuildingView>, root: &mut Gd<Node3D>) -> Result<(), Failure> {
    root.set_meta("plan", &G::describe(&plan.settings.world).to_variant());
    crate::render::building::baked::build(plan, root)
}

impl Edits for Stored {
    type Change = ();

    fn channels(&self) -> Vec<&dyn AnyChannel<()>> {
        vec![&self.0]
    }

    fn channels_mut(&mut self) -> Vec<&mut dyn AnyChannel<()>> {
        vec![&mut self.0]
    }
}
