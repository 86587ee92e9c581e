//! A world with two channels, as a new kind of edit would add one.

use std::collections::BTreeSet;
use std::sync::Arc;

use worldloom_edits::{AnyChannel, Cell, Change, Channel, Design, Edits, Hold, Key, Spill};
use worldloom_edits::{bundle, laws};

/// One byte, in the channel "paint" or else "signs".
#[derive(Clone, Debug, Default, PartialEq)]
struct Byte<const IS_PAINT: bool>(u8);

#[derive(Clone, Copy, Debug, PartialEq)]
struct Column(i32);

#[derive(Clone, Default)]
struct World {
    paint: Channel<Byte<true>>,
    signs: Channel<Byte<false>>,
}

impl<const IS_PAINT: bool> Cell for Byte<IS_PAINT> {
    type Change = Column;
    const CHANNEL: &str = if IS_PAINT { "paint" } else { "signs" };

    fn is_empty(&self) -> bool {
        self.0 == 0
    }

    fn encode(&self) -> Vec<u8> {
        vec![self.0]
    }

    fn decode(_: [i32; 3], bytes: &[u8]) -> Result<Self, String> {
        let [byte] = bytes.try_into().map_err(|_| "it is not one byte")?;
        Ok(Self(byte))
    }

    fn change(place: [i32; 3], old: Option<&Self>, new: Option<&Self>) -> Option<Column> {
        (old != new).then_some(Column(place[0]))
    }
}

impl Change for Column {
    fn merged(self, other: Self) -> Self {
        Self(self.0.min(other.0))
    }
}

impl Edits for World {
    type Change = Column;

    fn channels(&self) -> Vec<&dyn AnyChannel<Column>> {
        vec![&self.paint, &self.signs]
    }

    fn channels_mut(&mut self) -> Vec<&mut dyn AnyChannel<Column>> {
        vec![&mut self.paint, &mut self.signs]
    }
}

const HERE: [i32; 3] = [4, 0, 0];

fn bytes_here(world: &World) -> [Option<u8>; 2] {
    [
        world.paint.get(HERE).map(|it| it.0),
        world.signs.get(HERE).map(|it| it.0),
    ]
}

#[test]
fn a_stroke_over_two_channels_is_undone_redone_and_stored() -> Result<(), String> {
    let (mut world, mut design) = (World::default(), Design::default());
    world.paint.get_or_add(HERE).0 = 1;
    design.commit(&world);
    world.paint.get_or_add(HERE).0 = 2;
    world.signs.get_or_add(HERE).0 = 3;
    let stroke = design.commit(&world).ok_or("nothing changed")?;
    assert!(design.commit(&world).is_none());

    assert_eq!(design.apply(&mut world, &stroke.before)?, [Column(4); 2]);
    assert_eq!(bytes_here(&world), [Some(1), None]);
    design.apply(&mut world, &stroke.after)?;

    let stored = design.to_bytes().ok_or("it is empty")?;
    let mut reopened = World::default();
    reopened.replace_all(Design::from_bytes::<World>(&stored)?.cells());
    assert_eq!(bytes_here(&reopened), [Some(2), Some(3)]);
    Ok(())
}

#[test]
fn a_patch_with_an_unknown_channel_or_a_bad_cell_changes_nothing() {
    let [good, bad, unknown] = ["paint", "signs", "weather"].map(|name| Key::new(name, HERE));
    for (key, cause) in [(bad, "not one byte"), (unknown, "does not know")] {
        let patch = bundle::pack([(&good, &[1][..]), (&key, &[1, 2])]);
        let mut world = World::default();
        let error = Design::default().apply(&mut world, &patch).unwrap_err();
        assert!(error.contains(cause), "{error}");
        assert!(world.paint.is_empty());
    }
}

#[test]
fn an_edit_beside_a_snapshot_copies_little_and_leaves_it_alone() {
    let mut channel = Channel::<Byte<true>>::default();
    for x in 0..40_000 {
        channel.put([x, 0, 0], Some(Arc::new(Byte(1))));
    }
    let snapshot = channel.clone();
    let memory = allocation_counter::measure(|| channel.get_or_add(HERE).0 = 2);
    assert!(memory.bytes_total < 16 << 10, "{memory:?}");
    assert_eq!(
        [&snapshot, &channel].map(|it| it.get(HERE)),
        [Some(&Byte(1)), Some(&Byte(2))]
    );
}

#[test]
fn a_cell_with_no_difference_of_its_own_travels_whole() {
    let cells = [None, Some(&Byte::<true>(1)), Some(&Byte(2))];
    for old in cells {
        cells.iter().for_each(|new| laws::check(HERE, old, *new));
    }
}

#[test]
fn two_snapshots_differ_exactly_where_there_were_edits() {
    let (mut channel, mut state) = (Channel::<Byte<true>>::default(), 1u64);
    let mut roll = |count: u64| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1);
        (state >> 33) % count
    };
    for _ in 0..3000 {
        let (snapshot, mut touched) = (channel.clone(), BTreeSet::new());
        for _ in 0..1 << roll(7) {
            let place = [0; 3].map(|_| roll(16) as i32 - 8);
            match roll(3) {
                0 => _ = channel.put(place, None),
                _ => channel.get_or_add(place).0 = 1,
            }
            touched.insert(place);
        }
        touched.retain(|place| snapshot.get(*place).or(channel.get(*place)).is_some());
        assert_eq!(
            BTreeSet::from_iter(channel.changed_since(&snapshot)),
            touched
        );
    }
}

#[test]
fn a_cell_that_leaves_memory_is_the_same_to_every_reader() -> std::io::Result<()> {
    let (mut world, spill) = (World::default(), Spill::new_in(&std::env::temp_dir())?);
    world.paint.get_or_add(HERE).0 = 7;
    let before = world.clone();
    world.paint.evict(HERE, &spill)?;
    assert!(world.paint.changed_since(&before.paint).is_empty());
    drop(before);
    assert_eq!(world.paint.count_in_memory(), 0);

    let stored = world.all_cells().into_values().next().unwrap();
    assert_eq!(stored.to_blob(), Ok(vec![7]));
    assert_eq!(world.paint.diff(HERE, &None, &Some(stored)), [1, 7]);
    assert_eq!(world.paint.count_in_memory(), 0);
    let sampler = world.clone();
    let read = std::thread::spawn(move || bytes_here(&sampler));
    assert_eq!(read.join().unwrap(), [Some(7), None]);
    assert_eq!(world.paint.holds_from(HERE, 9), [(HERE, Hold::Both)]);

    world.paint.evict(HERE, &spill)?;
    assert_eq!(world.paint.holds_from(HERE, 9), [(HERE, Hold::File)]);
    let before = world.clone();
    world.paint.get_or_add(HERE).0 += 1;
    assert_eq!(world.paint.changed_since(&before.paint), [HERE]);
    assert_eq!(
        [&before, &world].map(|it| bytes_here(it)[0]),
        [7, 8].map(Some)
    );
    Ok(())
}

#[test]
fn a_file_that_fails_is_reported_and_freed_room_is_used_again() -> std::io::Result<()> {
    let (mut world, file) = (World::default(), tempfile::tempfile()?);
    let spill = Spill::in_file(file.try_clone()?);
    for value in 1..100 {
        world.paint.get_or_add(HERE).0 = value;
        world.paint.evict(HERE, &spill)?;
    }
    assert_eq!((file.metadata()?.len(), spill.failure()), (1, None));
    file.set_len(0)?;
    assert!(world.paint.cell(HERE).unwrap().to_blob().is_err());
    assert!(spill.failure().is_some() && world.paint.get(HERE).is_none());
    Ok(())
}
