//! The objects of a building.

use godot::global::Error;
use godot::prelude::*;
use worldloom_edits::{AnyChannel, Design, Edits};
use worldloom_objects::{Entry, Ledger, Ledgers};

use super::BuildingGenerator;
use crate::framework::failure::Failure;
use crate::framework::generator::Generator;
use crate::framework::objects::api::declare_objects;
use crate::framework::objects::{Census, Keeper, Populated};
use crate::render::building::objects::census;

declare_objects!(BuildingGenerator, Aabb);

#[derive(Default)]
pub struct Own {
    pub keeper: Keeper,
    /// How often the records have been replaced.
    pub era: u64,
}

/// The records alone, as a layer of edits.
#[derive(Clone, Default)]
struct Stored(Ledger<()>);

#[godot_api(secondary)]
impl BuildingGenerator {
    /// All that has been done to this node's own objects, for your save. A building has no save folder.
    #[func]
    fn get_object_data(&self) -> PackedByteArray {
        let mut design = Design::default();
        design.commit(&Stored(self.state.edits.objects.clone()));
        design.to_bytes().unwrap_or_default().into()
    }

    /// Takes back what [method get_object_data] gave, in place of all that has been done since. If it is
    /// damaged, nothing changes.
    #[func]
    fn set_object_data(&mut self, data: PackedByteArray) -> Error {
        let read = match data.is_empty() {
            true => Ok(Design::default()),
            false => Design::from_bytes::<Stored>(data.as_slice()),
        };
        let taken = read.map(|design| {
            let mut stored = Stored::default();
            stored.replace_all(design.cells());
            self.state.edits.objects = stored.0;
            self.state.own.era += 1;
        });
        let refusal = |cause| Failure::new(Error::ERR_INVALID_DATA, format!("data: {cause}"));
        self.state.outcome(taken.map_err(refusal))
    }
}

impl Populated for BuildingGenerator {
    fn take_census(&mut self) -> Result<Census, Failure> {
        let state = self.refresh();
        state.source.last_good()?;
        let settings = state
            .source
            .good
            .as_ref()
            .expect("there is a last good world");
        Ok(census(settings, &state.edits))
    }

    fn open_ledgers(&mut self) -> Ledgers {
        self.state.edits.ledgers()
    }

    fn write(&mut self, entry: Entry) {
        entry.write_to(&mut self.state.edits.objects);
    }

    fn keeper(&mut self) -> &mut Keeper {
        &mut self.state.own.keeper
    }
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
