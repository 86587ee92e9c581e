use std::collections::BTreeSet;

use worldloom_settings::Settings;
use worldloom_track::Track;
use worldloom_track::placement::{Placed, place};
use worldloom_track::settings::*;

use crate::{endless, steps};

fn with_rules(placement_rules: Vec<Rule>) -> Track {
    endless(TrackSettings {
        placement_rules,
        ..TrackSettings::default()
    })
}

fn sorted_xs(placed: Vec<Placed>) -> Vec<f64> {
    let mut xs: Vec<f64> = placed.iter().map(|it| it.position.x).collect();
    xs.sort_by(f64::total_cmp);
    xs
}

#[test]
fn chunks_hold_each_copy_once_whatever_their_size() {
    let row = Rule {
        start: 0.0,
        spacing: 512.0,
        row_count: 5,
        jitter: 0.0,
        ..Rule::default()
    };
    let scattered = Rule {
        jitter: 1.0,
        chance: 0.5,
        ..row.clone()
    };
    let track = with_rules(vec![row, scattered]);
    let whole = place(&track, -20_480.0, 20_480.0);
    let ids: BTreeSet<i64> = whole.iter().map(|it| it.id).collect();
    assert_eq!(ids.len(), whole.len());
    assert!((520..680).contains(&whole.len()), "{}", whole.len());
    let parts = steps(-20_480.0, 20_480.0, 128.0).flat_map(|x| place(&track, x, x + 128.0));
    let xs = sorted_xs(parts.collect());
    assert_eq!(xs.iter().filter(|x| **x == 0.0).count(), 1);
    assert_eq!(xs, sorted_xs(whole));
}

#[test]
fn spacing_grows_up_to_its_cap_on_both_sides() {
    let track = with_rules(vec![Rule {
        spacing_growth: 400.0,
        max_spacing: 2000.0,
        jitter: 0.0,
        ..Rule::default()
    }]);
    let ahead = [1000.0, 2000.0, 3400.0, 5200.0, 7200.0, 9200.0];
    assert_eq!(sorted_xs(place(&track, 0.0, 10_000.0)), ahead);
    assert_eq!(sorted_xs(place(&track, -2500.0, 0.0)), [-2000.0, -1000.0]);
    assert_eq!(sorted_xs(place(&track, 1e9, 1e9 + 2000.0)), [1e9 + 1200.0]);
}

#[test]
fn a_slot_is_searched_for_a_fitting_slope() {
    let track = with_rules(vec![Rule {
        min_slope: 2.0,
        max_slope: 9.0,
        jitter: 1.0,
        ..Rule::default()
    }]);
    let xs = sorted_xs(place(&track, 1000.0, 101_000.0));
    assert!(xs.len() > 75, "only {} of 100 slots are used", xs.len());
    let degrees = |x: &f64| track.slope(*x).abs().atan().to_degrees();
    assert!(xs.iter().map(degrees).all(|it| (2.0..=9.0).contains(&it)));
}

#[test]
fn a_named_rule_keeps_its_ids_when_another_goes_before_it() {
    let named = |name: &str| Rule {
        name: name.into(),
        ..Rule::default()
    };
    let last_id = |rules| place(&with_rules(rules), 0.0, 5000.0).pop().unwrap().id;
    let alone = last_id(vec![named("coins")]);
    assert_eq!(last_id(vec![named("fuel"), named("coins")]), alone);
    assert_ne!(last_id(vec![named("fuel")]), alone);
}

#[test]
fn a_row_longer_than_its_slot_is_refused() {
    let rule = Rule {
        row_count: 20,
        ..Rule::default()
    };
    assert_eq!(
        Rule::from_record(&rule.to_record())
            .unwrap_err()
            .to_string(),
        "row_count: makes a row of 1216 px, too long for a spacing of 1000"
    );
}
