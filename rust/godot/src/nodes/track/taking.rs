//! How a game takes placed scenes, and keeps the list of them.

use godot::global::Error;
use godot::prelude::*;
use worldloom_track::TakenIds;

use super::TrackGenerator2D;
use crate::framework::failure::Failure;
use crate::framework::generator::query::is_on_main_thread;

#[godot_api(secondary)]
impl TrackGenerator2D {
    /// Counts a placed scene as taken while it is still there, such as a coin that is fading out.
    /// One that is freed or given another parent is taken without this.
    #[func]
    fn mark_taken(&mut self, node: Option<Gd<Node>>) {
        if self.may_call("mark_taken")
            && !node.is_some_and(|node| self.state.edits.mark(node.instance_id()))
        {
            let cause = "mark_taken: the node is not the root of a scene that this track placed";
            self.state.logged::<()>(Err(Failure::invalid(cause)));
        }
    }

    /// The ids of the placed scenes that have been taken. An id depends on the seed, the rule's name
    /// and the slot. JSON rounds numbers this large, so use [method get_taken_text] for that.
    #[func]
    fn get_taken_ids(&mut self) -> PackedInt64Array {
        self.taken("get_taken_ids").iter().collect()
    }

    /// Replaces the list of taken scenes, and places all others anew. An empty list brings
    /// everything back.
    #[func]
    fn set_taken_ids(&mut self, ids: PackedInt64Array) {
        self.set_taken("set_taken_ids", ids.as_slice().iter().copied().collect());
    }

    /// The list of taken scenes as text, which any kind of saved game can hold.
    #[func]
    fn get_taken_text(&mut self) -> GString {
        GString::from(&self.taken("get_taken_text").to_text())
    }

    /// As [method set_taken_ids], with what [method get_taken_text] gave. If the text is damaged,
    /// nothing changes.
    #[func]
    fn set_taken_text(&mut self, text: GString) -> Error {
        let set = match TakenIds::from_text(&text.to_string()) {
            Ok(ids) => (self.set_taken("set_taken_text", ids).then_some(()))
                .ok_or_else(|| Failure::new(Error::ERR_BUSY, "this is not the main thread")),
            Err(problem) => Err(problem.within("text").into()),
        };
        self.state.outcome(set)
    }
}

impl TrackGenerator2D {
    /// The list looks at the placed nodes.
    fn may_call(&self, method: &str) -> bool {
        !self.base().is_inside_tree() || is_on_main_thread("TrackGenerator2D", method)
    }

    fn taken(&self, method: &str) -> TakenIds {
        match self.may_call(method) {
            true => self.state.edits.ids(),
            false => TakenIds::default(),
        }
    }

    fn set_taken(&mut self, method: &str, ids: TakenIds) -> bool {
        let is_allowed = self.may_call(method);
        if is_allowed {
            self.state.edits.set_ids(ids);
            self.state.note_edit(());
        }
        is_allowed
    }
}
