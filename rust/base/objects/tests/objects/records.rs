//! What a game does to objects: kept, stored and sent.

use glam::{Affine3A, DVec3, dvec2, dvec3};
use worldloom_edits::{Cell, laws};
use worldloom_noise::Seed;
use worldloom_objects::*;

type Stored = RecordsCell<()>;

const CRATE: KindKey = KindKey(5);
const PATH: Option<&str> = Some("res://crate.tscn");

#[derive(Clone, Default)]
struct Game {
    top: Ledger<()>,
    under: Ledger<()>,
}

impl Game {
    fn ledgers(&self) -> Ledgers {
        Ledgers::new(&self.top, &self.under)
    }

    fn change(&mut self, change: impl FnOnce(&Ledgers) -> Result<Entry, Refusal>) {
        change(&self.ledgers()).unwrap().write_to(&mut self.top);
    }

    fn place(&mut self, position: DVec3) -> Object {
        let (id, entry) = self.ledgers().place(CRATE, PATH, at(position)).unwrap();
        entry.write_to(&mut self.top);
        object(id)
    }

    fn standing_in(&self, cell: CellKey) -> Vec<ObjectId> {
        self.ledgers()
            .placements_in(cell)
            .iter()
            .map(|it| it.0)
            .collect()
    }

    fn home(&self) -> Option<&Stored> {
        self.top.get([0; 3])
    }

    /// Takes what `other` has changed since `before`.
    fn hear(&mut self, before: &Self, other: &Self) {
        for [x, z] in other.ledgers().cells_changed_since(&before.ledgers()) {
            let place = [x, 0, z];
            let diff = Stored::diff(before.top.get(place), other.top.get(place));
            let patched = Stored::patch(place, self.top.get(place), &diff).unwrap();
            self.top.put(place, patched.map(Into::into));
        }
    }
}

fn at(position: DVec3) -> Pose {
    Pose::new(position, Affine3A::from_rotation_y(1.0))
}

fn object(id: ObjectId) -> Object {
    Object {
        id,
        kind: CRATE,
        pose: at(DVec3::ONE),
        detail: Detail::None,
    }
}

fn generated(n: i64) -> ObjectId {
    ObjectId::new(dvec2(1.0, 1.0), Seed::new(n))
}

/// One random thing that a player might do.
fn play(game: &mut Game, ids: &mut Vec<ObjectId>, seed: Seed) {
    let roll = |n, count: usize| (seed.with(n).bits() % count as u64) as usize;
    let (id, place) = (
        ids[roll(0, ids.len())],
        dvec3(roll(1, 128) as f64, 3.0, 9.5),
    );
    match roll(2, 6) {
        0 => ids.push(game.place(place).id),
        1 => game.change(|it| it.set_state(id, vec![7; roll(3, 3)])),
        2 => game.change(|it| it.set_removed(id, roll(3, 2) == 0)),
        3 => game.change(|it| it.set_open(id, roll(3, 2) == 0)),
        _ => game.change(|it| it.move_to(&object(id), at(place))),
    }
}

#[test]
fn any_play_is_stored_and_sent_whole() {
    let (mut game, mut ids) = (Game::default(), Vec::from_iter((0..4).map(generated)));
    for step in 0..1500 {
        let before = game.clone();
        play(&mut game, &mut ids, Seed::new(step));
        for place in [[0, 0, 0], [1, 0, 0]] {
            let (old, new) = (before.top.get(place), game.top.get(place));
            laws::check(place, old, new);
            let bytes = new.map(Stored::encode);
            let again = bytes
                .as_ref()
                .map(|it| Stored::decode(place, it).unwrap().encode());
            assert_eq!(again, bytes);
        }
    }
    assert!(game.standing_in([1, 0]).len() > 10);
}

#[test]
fn a_moved_object_stands_in_one_cell_and_a_removed_one_leaves_nothing() {
    let mut game = Game::default();
    let thing = game.place(dvec3(5.0, 0.0, 5.0));
    for cell in [7, -9, 0, 3] {
        game.change(|it| it.move_to(&thing, at(dvec3(64.0 * f64::from(cell), 0.0, 1.0))));
        let holding = (-10..10).filter(|x| game.standing_in([*x, 0]) == [thing.id]);
        assert_eq!(Vec::from_iter(holding), [cell]);
    }
    game.change(|it| it.set_state(thing.id, vec![1]));
    game.change(|it| it.set_removed(thing.id, true));
    assert!(game.top.is_empty());
}

#[test]
fn copies_in_one_spot_have_ids_of_their_own() {
    let mut game = Game::default();
    (0..500).for_each(|_| _ = game.place(DVec3::ONE));
    assert_eq!(game.standing_in([0, 0]).len(), 500);
}

#[test]
fn players_can_remove_what_the_designer_placed_and_the_design_stays() {
    let mut game = Game::default();
    let thing = game.place(DVec3::ONE);
    game.under = std::mem::take(&mut game.top);
    game.change(|it| it.set_removed(thing.id, true));
    assert_eq!(game.standing_in([0, 0]), []);
    game.change(|it| it.set_removed(thing.id, false));
    assert_eq!(
        (game.standing_in([0, 0]), game.top.is_empty()),
        (vec![thing.id], true)
    );
}

#[test]
fn a_late_change_of_state_does_not_bring_back_what_another_removed() {
    let (start, id) = (Game::default(), generated(1));
    let (mut server, mut client) = (start.clone(), start.clone());
    server.change(|it| it.set_removed(id, true));
    client.change(|it| it.set_state(id, vec![1]));
    server.hear(&start, &client);
    let record = server.ledgers().record(id).cloned().unwrap();
    assert!(record.is_removed && record.state == [1]);
}

#[test]
fn an_object_that_two_move_at_once_stands_in_one_place() {
    let mut start = Game::default();
    let thing = start.place(DVec3::ONE);
    let (mut server, mut client) = (start.clone(), start.clone());
    server.change(|it| it.move_to(&thing, at(dvec3(100.0, 0.0, 1.0))));
    client.change(|it| it.move_to(&thing, at(dvec3(200.0, 0.0, 1.0))));
    server.hear(&start, &client);
    assert_eq!(
        [0, 1, 3].map(|x| server.standing_in([x, 0]).len()),
        [0, 0, 1]
    );
}

#[test]
fn a_path_is_saved_but_never_sent_or_taken() {
    let mut game = Game::default();
    game.place(DVec3::ONE);
    let has_path = |bytes: &[u8]| bytes.windows(6).any(|it| it == b"res://");
    let stored = game.home().unwrap().encode();
    assert!(has_path(&stored) && !has_path(&Stored::diff(None, game.home())));
    let smuggled = [&[8], &stored[1..]].concat();
    assert!(Stored::patch([0; 3], None, &smuggled).is_err());
}

#[test]
fn each_kind_of_change_is_named_for_the_check() {
    let mut game = Game::default();
    let mut kinds_of = |change: &dyn Fn(&mut Game)| {
        let before = game.clone();
        change(&mut game);
        let all = Stored::describe([0; 3], before.home(), game.home(), 1.0);
        Vec::from_iter(all.iter().map(|it| it.kind)).join(" ")
    };
    let id = Game::default().place(DVec3::ONE).id;
    let moved = at(DVec3::splat(2.0));
    assert_eq!(kinds_of(&|it| _ = it.place(DVec3::ONE)), "object_placement");
    assert_eq!(
        kinds_of(&|it| it.change(|it| it.set_state(id, vec![1]))),
        "object_state"
    );
    assert_eq!(
        kinds_of(&|it| it.change(|it| it.move_to(&object(id), moved))),
        "object_move"
    );
    assert_eq!(
        kinds_of(&|it| it.change(|it| it.set_removed(id, true))),
        "object_removal"
    );
    assert_eq!(
        kinds_of(&|it| it.change(|it| it.set_open(generated(1), true))),
        "door"
    );
}

#[test]
fn what_is_past_a_limit_is_refused_and_changes_nothing() {
    let mut game = Game::default();
    let large = game
        .ledgers()
        .set_state(generated(0), vec![0; MAX_STATE_BYTES + 1]);
    assert_eq!(large.err(), Some(Refusal::LargeState(MAX_STATE_BYTES + 1)));
    let flat = Pose::new(DVec3::ONE, Affine3A::from_scale(glam::Vec3::X));
    for pose in [flat, at(DVec3::NAN), at(DVec3::splat(1e12))] {
        assert_eq!(
            game.ledgers().place(CRATE, None, pose).err(),
            Some(Refusal::BadPose)
        );
    }
    (0..63).for_each(|n| game.change(|it| it.set_state(generated(n), vec![0; MAX_STATE_BYTES])));
    let last = game
        .ledgers()
        .set_state(generated(99), vec![0; MAX_STATE_BYTES]);
    assert_eq!(last.err(), Some(Refusal::FullCell));
}

#[test]
fn damaged_bytes_are_refused_or_read_as_sound_records() {
    let (mut game, mut ids) = (Game::default(), vec![generated(0)]);
    (0..40).for_each(|step| play(&mut game, &mut ids, Seed::new(step)));
    let bytes = game.home().unwrap().encode();
    let mut refused = 0;
    for (index, bit) in (0..bytes.len()).flat_map(|index| (0..8).map(move |bit| (index, bit))) {
        let mut damaged = bytes.clone();
        damaged[index] ^= 1 << bit;
        match Stored::decode([0; 3], &damaged) {
            Ok(cell) => {
                let mut placements = cell.0.iter().filter_map(|it| it.1.placement.as_ref());
                assert!(placements.all(|it| it.pose.is_sound()));
            }
            Err(_) => refused += 1,
        }
    }
    assert!(refused > 20, "{refused}");
    assert!(
        Stored::decode([5, 0, 5], &bytes)
            .unwrap_err()
            .contains("another cell")
    );
    assert!(
        Stored::decode([0; 3], &[2])
            .unwrap_err()
            .contains("update the addon")
    );
}
