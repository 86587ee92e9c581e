use worldloom_edits::AnyChannel;
use worldloom_sync::changes::{Changes, Recorder, everything};
use worldloom_sync::{Error, Fingerprint, World};

use crate::toy::{Layer, Toy};

fn apply(toy: &mut Toy, bytes: &[u8]) -> Result<Changes, Error> {
    let changes = Changes::open::<Layer>(bytes, &Fingerprint::default())?;
    toy.commit(&changes.stage(&toy.layer)?);
    Ok(changes)
}

fn take(recorder: &mut Recorder<Layer>, toy: &Toy) -> Vec<u8> {
    recorder.take(&toy.layer, Fingerprint::default)
}

fn recorder() -> Recorder<Layer> {
    Recorder::new(&Layer::default())
}

#[test]
fn changes_that_are_applied_do_not_echo_and_hide_no_own_edit() -> Result<(), Error> {
    let ([mut a, mut b], [mut of_a, mut of_b]) = (<[Toy; 2]>::default(), [recorder(), recorder()]);
    a.set(1, 1);
    a.write(4, b"hello".into());
    b.set(2, 2);
    let before = b.edits();
    let changes = apply(&mut b, &take(&mut of_a, &a))?;
    of_b.pass_over(&changes, &before, &b.layer);
    a.set(1, 3);
    apply(&mut a, &take(&mut of_b, &b))?;
    assert_eq!([a.get(1), a.get(2), b.get(1), b.get(2)], [3, 2, 1, 2]);
    assert!(take(&mut of_b, &b).is_empty());
    apply(&mut b, &take(&mut of_a, &a))?;
    assert_eq!(a.digest(), b.digest());
    Ok(())
}

#[test]
fn more_than_a_peer_would_take_at_once_comes_in_parts() -> Result<(), Error> {
    let ([mut a, mut b, mut late], mut of_a) = (<[Toy; 3]>::default(), recorder());
    for cell in 0..60_000 {
        a.set(32 * cell, 1);
        a.steps.clear();
    }
    let parts = std::iter::repeat_with(|| take(&mut of_a, &a));
    let parts = Vec::from_iter(parts.take_while(|bytes| !bytes.is_empty()));
    parts
        .iter()
        .try_for_each(|it| apply(&mut b, it).map(drop))?;
    assert_eq!((parts.len(), b.layer.tiles.cell_count()), (3, 60_000));

    let pieces = everything(&a.layer, &Fingerprint::default(), [32_016.0, 0.0], 1.0);
    pieces
        .iter()
        .try_for_each(|it| apply(&mut late, it).map(drop))?;
    assert_eq!((late.arrivals[0], late.digest()), (1000, a.digest()));
    Ok(())
}

#[test]
fn few_bytes_cannot_ask_for_much_memory() {
    let mut toy = Toy::default();
    toy.set(1, 1);
    let head = &take(&mut recorder(), &toy)[..8];
    let body = [head, &[0, 2, 0, 0, 2, 1, 1].repeat(60_000)].concat();
    let bytes = [&body[..], &crc32fast::hash(&body).to_le_bytes()].concat();
    let error = apply(&mut toy, &bytes).err().unwrap();
    assert!(error.to_string().contains("once decoded"), "{error}");
    assert_eq!(toy.layer.tiles.cell_count(), 1);
}

#[test]
fn any_flipped_bit_or_cut_is_refused() {
    let (mut a, mut b) = (Toy::default(), Toy::default());
    (0..40).for_each(|cell| a.set(32 * cell, 1));
    let good = take(&mut recorder(), &a);
    for bit in 0..8 * good.len() {
        let mut bad = good.clone();
        bad[bit / 8] ^= 1 << (bit % 8);
        assert!(apply(&mut b, &bad).is_err() && apply(&mut b, &good[..=bit / 9]).is_err());
    }
    assert_eq!(b.digest(), 0);
}

#[test]
fn six_bytes_name_the_setting_that_differs() {
    let print = |seed, changed: &[u64]| {
        let hash = |i| worldloom_sync::hash_bytes(&[i as u8, u8::from(changed.contains(&i))]);
        let settings = (0..40).map(|i| (format!("setting {i}"), hash(i))).collect();
        Fingerprint { seed, settings }
    };
    let mut toy = Toy::default();
    toy.set(1, 1);
    let bytes = recorder().take(&toy.layer, || print(0, &[]));
    let names = |print| {
        let error = Changes::open::<Layer>(&bytes, &print).err()?.to_string();
        Some(error.rsplit_once(" in ")?.1.to_owned())
    };
    assert_eq!(names(print(0, &[])), None);
    assert_eq!(names(print(1, &[3, 9])).unwrap(), "seed, several settings");
    (0..40).for_each(|i| assert_eq!(names(print(0, &[i])), Some(format!("setting {i}"))));
}
