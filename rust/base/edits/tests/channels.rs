//! A world with two channels, as a new kind of edit would add one.

use std::sync::Arc;

use worldloom_edits::{AnyChannel, Cell, Change, Channel, Design, Edits, Key, bundle};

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
