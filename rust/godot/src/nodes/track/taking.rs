//! How a game takes placed scenes, and keeps the list of them.

use godot::global::Error;
use godot::prelude::*;
use worldloom_track::TakenIds;
use worldloom_track::placement::{Placed, place_where};

use super::{TrackGenerator2D, vector};
use crate::framework::failure::Failure;
use crate::framework::generator::Generator;
use crate::framework::generator::query::is_on_main_thread;

const MAX_SEARCH: f64 = 1e6;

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

    /// The first copy after [param x] that the rule called [param name] places and that has not been
    /// taken, loaded or not. It has an `id` and a `position`, and is empty if there is none within
    /// [param max_distance]. That may be up to 1,000,000 px, and is negative to look towards -x.
    #[func]
    fn get_next_placement(
        &mut self,
        name: GString,
        x: f64,
        #[opt(default = 100_000.0)] max_distance: f64,
    ) -> VarDictionary {
        let found = self.next_placement(&name.to_string(), x, max_distance);
        let describe = |it: Placed| vdict! { "id" => it.id, "position" => vector(it.position) };
        self.state
            .logged(found)
            .flatten()
            .map(describe)
            .unwrap_or_default()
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
    fn next_placement(
        &mut self,
        name: &str,
        x: f64,
        reach: f64,
    ) -> Result<Option<Placed>, Failure> {
        let track = self.refresh().source.last_good()?;
        if !(x.abs() < 1e12 && reach.abs() <= MAX_SEARCH) {
            let cause = format!(
                "x must be finite and max_distance at most {MAX_SEARCH}, but they are {x} and {reach}"
            );
            return Err(Failure::invalid(cause));
        }
        if track
            .settings()
            .placement_rules
            .iter()
            .all(|rule| rule.name != name)
        {
            return Err(Failure::invalid(format!(
                "name: no placement rule is named \"{name}\""
            )));
        }
        let [mut from, mut to] = [x.min(x + reach), x.max(x + reach)];
        if !self.state.source.is_endless() {
            (from, to) = (from.max(0.0), to.min(track.settings().length.into()));
        }
        let taken = self.taken("get_next_placement");
        let all = place_where(&track, from, to.max(from), |rule| rule.name == name).into_iter();
        let distance = |it: &Placed| (it.position.x - x).abs();
        let left = all.filter(|it| !taken.contains(it.id) && it.position.x != x);
        Ok(left.min_by(|a, b| distance(a).total_cmp(&distance(b))))
    }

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
