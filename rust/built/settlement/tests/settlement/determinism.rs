//! A settlement depends only on the settings, the seed and its place.

use worldloom_core::{Cancel, Cancelled};
use worldloom_noise::Seed;
use worldloom_settings::Settings;
use worldloom_settlement::{Settlement, SettlementSettings};

use crate::World;

fn world() -> World {
    World::new(&SettlementSettings::default(), 7, 60.0)
}

fn hash(town: &Settlement) -> u64 {
    let paths = town.buildings.iter().flat_map(|building| &building.paths);
    let roads = town.roads.iter().chain(paths).flat_map(|road| &road.points);
    let buildings = town.buildings.iter().flat_map(|building| {
        let (plot, design) = (building.plot, building.design);
        [
            plot.centre.x,
            plot.facing.y,
            plot.half_size.x,
            design.number as f64,
        ]
    });
    let numbers = roads.flat_map(|point| point.to_array()).chain(buildings);
    numbers
        .fold(Seed::new(0), |hash, number| {
            hash.with(number.to_bits() as i64)
        })
        .bits()
}

#[test]
fn arriving_from_the_east_or_the_west_gives_the_same_towns() {
    for first in [-1, 770] {
        let regions = [first, first + 1, first + 2].map(|x| [x, -first]);
        let (from_west, from_east) = (world(), world());
        let eastwards = regions.map(|region| from_west.plan(region));
        let mut westwards: Vec<_> = regions
            .iter()
            .rev()
            .map(|&region| from_east.plan(region))
            .collect();
        westwards.reverse();
        assert!(eastwards.iter().flatten().count() >= 2);
        assert!(eastwards[..] == westwards);
    }
}

#[test]
fn threads_and_cancelled_work_change_nothing() {
    let (shared, cancel) = (&world(), Cancel::default());
    cancel.cancel();
    assert_eq!(
        shared.settlements.plan([0, 0], &shared.land, &cancel),
        Err(Cancelled)
    );
    let planned = std::thread::scope(|scope| {
        let threads =
            [[0, 0], [1, 0], [0, 0]].map(|region| scope.spawn(move || shared.plan(region)));
        threads.map(|thread| thread.join().unwrap())
    });
    assert!(planned[0].is_some() && planned[0] == planned[2] && planned[0] == world().plan([0, 0]));
}

#[test]
fn golden_hashes() {
    let hashes = [[0, 0], [770, -770]].map(|region| hash(&world().plan(region).unwrap()));
    assert_eq!(hashes, [1198501359026750885, 3658975200635238998]);
}

#[test]
fn settlements_that_would_touch_are_refused() {
    let settings = SettlementSettings {
        spacing: 500.0,
        ..SettlementSettings::default()
    };
    let problem = SettlementSettings::from_record(&settings.to_record()).unwrap_err();
    assert_eq!(
        problem.to_string(),
        "spacing: must be at least 860 for a max_radius of 290, but is 500"
    );
}
