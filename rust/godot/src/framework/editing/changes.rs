//! Edits as bytes, for a game that carries them itself.

use godot::global::Error;
use godot::prelude::*;
use worldloom_sync::Sender;
use worldloom_sync::changes::{self, Changes, Recorder};

use super::Editable;
use super::sharing::{commit, dictionary, fingerprint, unit};
use crate::framework::failure::Failure;

/// The most blocks or ids that `describe_changes` lists.
const MAX_DESCRIBED: usize = 1 << 20;

/// Adds the members to a class of `declare_editable!`.
macro_rules! declare_changes {
    ($class:ident) => {
        #[godot_api(secondary)]
        impl $class {
            /// Keeps track of the players' edits from now on, for [method take_changes]. A
            /// [WorldloomSync] does not need it.
            #[func]
            fn get_record_changes(&self) -> bool {
                let editing: &editing::Editing<Self> = std::borrow::Borrow::borrow(&self.state.own);
                editing.sharing.recorder.is_some()
            }

            #[func]
            fn set_record_changes(&mut self, is_on: bool) {
                editing::changes::set_recording(self, is_on);
            }

            /// The players' edits of every kind since the last call, as bytes for
            /// [method apply_changes]. It is empty if there are none, and needs [member record_changes].
            /// After a load or a huge edit it gives a part at a time, so call it until it is empty.
            #[func]
            fn take_changes(&mut self) -> PackedByteArray {
                editing::changes::take(self)
            }

            /// Makes the edits that [method take_changes] gave in a world with the same seed and settings.
            /// Bytes that are damaged, too large or for another world change nothing. The edits are left out
            /// of this world's own changes unless [param record] is on, so that they do not echo.
            #[func(gd_self)]
            fn apply_changes(
                this: Gd<Self>,
                bytes: PackedByteArray,
                #[opt(default = false)] record: bool,
            ) -> godot::global::Error {
                editing::run(this, |node| {
                    editing::changes::apply(node, bytes.as_slice(), record)
                })
            }

            /// What [method apply_changes] would do, with an entry for each kind of edit as
            /// [member WorldloomSync.check] gets it. It is empty if they would change nothing, and also if
            /// they are refused or change more than a million blocks: then [method get_last_error] says why.
            #[func]
            fn describe_changes(&mut self, bytes: PackedByteArray) -> Array<VarDictionary> {
                editing::changes::describe(self, bytes.as_slice())
            }

            /// All of the players' edits, for a peer that joins late and has none. They come in small pieces
            /// for [method apply_changes], starting with those nearest to [param near].
            #[func]
            fn get_all_changes(
                &mut self,
                #[opt(default = Vector3::ZERO)] near: Vector3,
            ) -> Array<PackedByteArray> {
                editing::changes::everything(self, near)
            }

            /// A hash of all the players' edits, which is 0 for none. Peers that agree have the same one. It
            /// reads every edit, so it is not for each frame.
            #[func]
            fn get_edits_hash(&mut self) -> i64 {
                worldloom_sync::digest(&self.state.edits.played) as i64
            }

            /// How many `cells` of the world hold edits of the players, and how many of those are `in_memory`.
            /// Cells that are saved and far from every viewer wait in a file.
            #[func]
            fn get_edit_stats(&mut self) -> VarDictionary {
                editing::paging::stats(&self.state.edits.played)
            }
        }
    };
}

pub(crate) use declare_changes;

pub fn set_recording<G: Editable>(node: &mut G, is_on: bool) {
    let fresh = Recorder::new(&node.parts().1.edits.played);
    let recorder = &mut node.editing().sharing.recorder;
    *recorder = is_on.then(|| recorder.take().unwrap_or(fresh));
}

pub fn take<G: Editable>(node: &mut G) -> PackedByteArray {
    let Some(mut recorder) = node.editing().sharing.recorder.take() else {
        let cause = "take_changes() gives nothing while record_changes is off";
        node.parts().1.last_error = cause.into();
        return PackedByteArray::new();
    };
    let played = node.parts().1.edits.played.clone();
    let bytes = recorder.take(&played, || fingerprint(node));
    node.editing().sharing.recorder = Some(recorder);
    bytes.into()
}

pub fn apply<G: Editable>(node: &mut G, bytes: &[u8], is_recorded: bool) -> Result<(), Failure> {
    let changes = Changes::open::<G::Layer>(bytes, &fingerprint(node))?;
    let before = node.parts().1.edits.played.clone();
    let mut swaps = changes.stage(&before)?;
    (node.admit_cells(&mut swaps, Sender::Unknown))
        .map_err(|cause| Failure::new(Error::ERR_INVALID_DATA, format!("changes: {cause}")))?;
    let after = commit(node, &swaps);
    if let Some(recorder) = &mut node.editing().sharing.recorder
        && !is_recorded
    {
        recorder.pass_over(&changes, &before, &after);
    }
    Ok(())
}

pub fn describe<G: Editable>(node: &mut G, bytes: &[u8]) -> Array<VarDictionary> {
    let (changes, unit) = (
        Changes::open::<G::Layer>(bytes, &fingerprint(node)),
        unit(node),
    );
    let state = node.parts().1;
    match changes.and_then(|it| it.describe(&state.edits.played, unit, MAX_DESCRIBED)) {
        Ok(all) => all.iter().map(dictionary).collect(),
        Err(error) => {
            state.outcome(Err(error.into()));
            Array::new()
        }
    }
}

pub fn everything<G: Editable>(node: &mut G, near: Vector3) -> Array<PackedByteArray> {
    let (print, unit, near) = (
        fingerprint(node),
        unit(node),
        [near.x, near.z].map(f64::from),
    );
    let pieces = changes::everything(&node.parts().1.edits.played, &print, near, unit);
    pieces.into_iter().map(PackedByteArray::from).collect()
}

impl From<worldloom_sync::Error> for Failure {
    fn from(error: worldloom_sync::Error) -> Self {
        Self::new(Error::ERR_INVALID_DATA, format!("changes: {error}"))
    }
}
