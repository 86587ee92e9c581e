//! A world as the code that talks to peers sees it.

use std::borrow::BorrowMut;
use std::sync::{Arc, Weak};

use godot::prelude::*;
use worldloom_edits::{Description, Detail, Edits, Swap};
use worldloom_settings::matching::choose_assets;
use worldloom_settings::{Record, Settings, Value, json};
use worldloom_sync::changes::Recorder;
use worldloom_sync::limits::UNANSWERED_REQUESTS;
use worldloom_sync::{Fingerprint, Mark, Sender, World, hash_bytes};

use super::saved_settings::{self, Take};
use super::{Editable, Editing, MAX_SEPARATE_CHANGES, autosave};
use crate::framework::generator::{WorldOf, api};
use crate::framework::objects::peers;

pub struct Sharing<G: Editable> {
    /// While `record_changes` is on.
    pub recorder: Option<Recorder<G::Layer>>,
    /// On a client, the players' edits after each edit since it last looked.
    pub steps: Option<Vec<G::Layer>>,
    /// Counts loads and fresh starts.
    pub epoch: u64,
    /// Of the last world that was asked. Hashing a heightmap takes a while.
    print: Option<(Weak<WorldOf<G>>, Record, Fingerprint)>,
}

impl<G: Editable> Default for Sharing<G> {
    fn default() -> Self {
        Self {
            recorder: None,
            steps: None,
            epoch: 0,
            print: None,
        }
    }
}

/// Marks the end of one edit, which a server then accepts or refuses apart from the others.
pub fn end_step<G: Editable>(node: &mut G) {
    let state = node.parts().1;
    let editing: &mut Editing<G> = state.own.borrow_mut();
    if let Some(steps) = &mut editing.sharing.steps
        && steps.len() < UNANSWERED_REQUESTS
        && (steps.last()).is_none_or(|last| state.edits.played.has_changed_since(last))
    {
        steps.push(state.edits.played.clone());
    }
}

/// Of the last good settings.
pub fn fingerprint<G: Editable>(node: &mut G) -> Fingerprint {
    let Some(world) = node.world() else {
        return Fingerprint::default();
    };
    let (known, weak) = (&mut node.editing().sharing.print, Arc::downgrade(&world));
    if let Some((_, _, print)) = known.as_ref().filter(|it| it.0.ptr_eq(&weak)) {
        return print.clone();
    }
    let record = G::settings_of(&world).to_record();
    let print = match known.take() {
        Some((_, old, print)) if old == record => print,
        _ => Fingerprint::of(&record),
    };
    known.insert((weak, record, print)).2.clone()
}

pub fn unit<G: Editable>(node: &mut G) -> f64 {
    node.world().map_or(1.0, |it| G::unit(G::settings_of(&it)))
}

/// Puts a peer's cells into the players' edits, and gives those as they are just then.
pub fn commit<G: Editable>(node: &mut G, swaps: &[Swap]) -> G::Layer {
    let played = &mut node.parts().1.edits.played;
    let changes = played.replace(swaps.iter().map(|it| (it.key.clone(), it.new.clone())));
    let committed = played.clone();
    // They are one edit, however many areas are noted.
    let steps = node.editing().sharing.steps.take();
    // Cells far apart must not be taken for one area, or all between them would be built again.
    (changes.chunks(MAX_SEPARATE_CHANGES)).for_each(|some| node.note_changes(some));
    node.follow_cells(swaps);
    node.editing().sharing.steps = steps;
    committed
}

/// An edit as scripts see it.
pub fn dictionary(description: &Description) -> VarDictionary {
    let Description { bounds, .. } = description;
    let [min, max] = [bounds.min, bounds.max].map(|it| Vector3::from_array(it.map(|it| it as f32)));
    let kind = StringName::from(description.kind);
    let mut edit = vdict! { "kind" => &kind, "bounds" => Aabb::new(min, max - min) };
    for (name, detail) in &description.details {
        let value = match detail {
            Detail::Integers(all) => PackedInt64Array::from(all.as_slice()).to_variant(),
            Detail::Positions(all) => {
                Array::from_iter(all.iter().copied().map(Vector3i::from_array)).to_variant()
            }
            Detail::Names(all) => {
                PackedStringArray::from_iter(all.iter().map(GString::from)).to_variant()
            }
            Detail::Rules(keys) => peers::rule_names(keys).to_variant(),
            Detail::States(all) => peers::states(all).to_variant(),
            Detail::Greatest(number) => number.to_variant(),
        };
        edit.set(*name, &value);
    }
    edit
}

/// It borrows the node only within each call, since the game's check runs between them. That check
/// may even free the node.
pub struct SharedWorld<G: Editable>(pub Gd<G>);

impl<G: Editable> SharedWorld<G> {
    pub fn with<T>(&mut self, work: impl FnOnce(&mut G) -> T) -> Option<T> {
        (self.0.is_instance_valid()).then(|| work(&mut self.0.bind_mut()))
    }

    fn attempt<T>(&mut self, work: impl FnOnce(&mut G) -> Result<T, String>) -> Result<T, String> {
        (self.with(work)).unwrap_or_else(|| Err("the world has been freed".into()))
    }
}

impl<G: Editable> World for SharedWorld<G> {
    type Edits = G::Layer;

    fn edits(&mut self) -> G::Layer {
        (self.with(|node| node.parts().1.edits.played.clone())).unwrap_or_default()
    }

    fn epoch(&mut self) -> u64 {
        (self.with(|node| node.editing().sharing.epoch)).unwrap_or(u64::MAX)
    }

    fn unit(&mut self) -> f64 {
        self.with(unit).unwrap_or(1.0)
    }

    fn fingerprint(&mut self) -> Fingerprint {
        self.with(fingerprint).unwrap_or_default()
    }

    fn marks(&mut self) -> Vec<Mark> {
        let marks = |node: &mut G| {
            node.refresh();
            let design = node.editing().design.digest();
            let mut marks = node.marks();
            marks.push(("design".into(), design ^ hash_bytes(b"design")));
            marks
        };
        self.with(marks).unwrap_or_default()
    }

    fn admit(&mut self, swaps: &mut [Swap], sender: Sender) -> Result<(), String> {
        self.attempt(|node| node.admit_cells(swaps, sender))
    }

    fn commit(&mut self, swaps: &[Swap]) -> G::Layer {
        self.with(|node| commit(node, swaps)).unwrap_or_default()
    }

    fn write_settings(&mut self) -> Result<String, String> {
        self.attempt(|node| {
            let world = node.refresh().source.last_good();
            let mut record = G::settings_of(&*world.map_err(|it| it.message)?).to_record();
            let text = choose_assets(&mut record, None, &mut |_| Ok(None));
            (text.and_then(|()| json::write(&record))).map_err(|problem| problem.to_string())
        })
    }

    fn adopt(
        &mut self,
        print: &Fingerprint,
        text: Option<&str>,
        is_new: bool,
    ) -> Result<(), String> {
        self.attempt(|node| adopt(node, print, text, is_new))
    }
}

fn adopt<G: Editable>(
    node: &mut G,
    print: &Fingerprint,
    text: Option<&str>,
    is_new: bool,
) -> Result<(), String> {
    let present = node.refresh().source.present().cloned();
    let read = |text: &str| {
        let sent = worldloom_save::World {
            seed: print.seed,
            model: String::new(),
            settings: text.into(),
        };
        saved_settings::read::<G>(&sent, Take::Everything, present.as_ref(), None)
    };
    let taken = text.map(read).transpose().map(Option::flatten);
    let taken = taken.map_err(|problem| format!("the server's settings: {problem}"))?;
    let lacks = |taken: &saved_settings::Taken| Fingerprint::of(&taken.record).differences(print);
    if let Some(names) = taken.as_ref().and_then(lacks) {
        return Err(format!(
            "the client cannot take the server's {names}; a script never travels, so the client's \
             scene needs the same script layers"
        ));
    }
    if is_new {
        // The player's own world gets its last autosave, and no more.
        autosave::save_at_once(node);
        node.editing().saving.forget();
    }
    match taken {
        Some(taken) => api::merge(node, &taken.record),
        None if fingerprint(node).seed != print.seed => {
            node.parts().0.set_named("seed", &Value::Int(print.seed));
        }
        None => {}
    }
    // A mistake among the client's own properties would keep its last good world.
    match fingerprint(node).differences(print) {
        None => Ok(()),
        Some(names) => Err(match &node.parts().1.source.problem {
            Some(problem) => format!("the client cannot take the server's {names}: {problem}"),
            None => format!("the client cannot take the server's {names}"),
        }),
    }
}
