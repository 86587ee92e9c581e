//! Matching stored settings with a game's present ones.

use worldloom_settings::matching::{choose_assets, replaced, twins};
use worldloom_settings::{Asset, Settings, Value, settings};

settings! {
    /// A coat.
    pub struct Coat as "Coat", "coat" {
        /// How thick.
        depth: f32 = 1.0;
        /// Its look.
        material: Option<Asset> = None => hint("Material");
    }
}

settings! {
    /// A house.
    pub struct House as "House", "house" {
        /// What it is known by.
        name: String = String::new();
        /// Its paint.
        paint: Option<Coat> = None;
    }
}

settings! {
    /// A street.
    pub struct Street as "Street", "street" {
        /// Its houses.
        houses: Vec<House> = Vec::new();
        /// Its paving, from the bottom up.
        paving: Vec<Coat> = Vec::new();
    }
}

fn coat(depth: f32, asset_id: Option<i64>) -> Coat {
    let asset = |id| Asset {
        id,
        ..Asset::default()
    };
    Coat {
        depth,
        material: asset_id.map(asset),
    }
}

fn street(houses: &[(&str, Coat)], depths: &[f32]) -> Street {
    let house = |(name, paint): &(&str, Coat)| House {
        name: name.to_string(),
        paint: Some(paint.clone()),
    };
    Street {
        houses: houses.iter().map(house).collect(),
        paving: depths.iter().map(|depth| coat(*depth, None)).collect(),
    }
}

#[test]
fn an_asset_in_a_record_in_a_list_meets_that_of_its_namesake() {
    let present = street(&[("a", coat(1.0, Some(1))), ("b", coat(1.0, Some(2)))], &[]);
    let mut stored = street(&[("b", coat(5.0, None)), ("c", coat(1.0, Some(9)))], &[]).to_record();
    choose_assets(&mut stored, Some(&present.to_record()), &mut |slot| {
        Ok(slot.present.cloned())
    })
    .unwrap();
    let wanted = street(&[("b", coat(5.0, Some(2))), ("c", coat(1.0, None))], &[]);
    assert_eq!(Street::from_record(&stored).unwrap(), wanted);
}

#[test]
fn an_inserted_layer_does_not_displace_those_after_it() {
    let [stored, present] = [&[1.0, 2.5, 3.0][..], &[9.0, 1.0, 3.0]].map(|depths| {
        let record = street(&[], depths).to_record();
        record.get("paving").unwrap().clone()
    });
    assert_eq!(
        twins(stored.items(), present.items()),
        [Some(1), Some(0), Some(2)]
    );
}

#[test]
fn what_is_changed_or_dropped_is_named() {
    let plain = || coat(1.0, None);
    let present = street(&[("a", plain()), ("b", plain())], &[1.0, 2.0]).to_record();
    let places = |stored: Street| replaced(&present, &stored.to_record());
    let reordered = [("b", plain()), ("new", plain()), ("a", plain())];
    assert!(places(street(&reordered, &[1.0, 2.0])).is_empty());
    assert_eq!(
        places(street(&[("b", coat(2.0, None))], &[1.0])),
        ["houses[0]", "houses[1].paint.depth", "paving[1]"]
    );
    for depths in [&[2.0, 1.0][..], &[1.0, 2.0, 3.0]] {
        assert_eq!(places(street(&reordered, depths)), ["paving"]);
    }
}

#[test]
fn a_number_that_was_rounded_in_a_file_is_not_a_change() {
    let mut present = coat(1.0, None).to_record();
    present.set("depth", Value::Float(1.0 / 3.0));
    assert!(replaced(&present, &coat(1.0 / 3.0, None).to_record()).is_empty());
}
