//! Where lifts stand, and how they answer calls.

use glam::Vec3;
use worldloom_building::lift::{Drive, Lift, Stop};
use worldloom_building::{Building, presets::PRESETS};
use worldloom_floorplan::OpeningKind;
use worldloom_noise::Seed;

const TICK: f32 = 1.0 / 60.0;

fn with_lifts(preset: &str, seed: i64, cell_size: f32, floor_count: u32) -> Option<Building> {
    let mut settings = PRESETS.find(preset).unwrap();
    (settings.plan.has_lift, settings.plan.moving_lifts) = (true, true);
    (
        settings.seed,
        settings.plan.cell_size,
        settings.plan.floor_count,
    ) = (seed, cell_size, floor_count);
    Building::new(settings).ok()
}

fn tall() -> Lift {
    with_lifts("tower", 0, 2.0, 16).unwrap().lifts()[0].clone()
}

#[test]
fn the_car_meets_the_doorway_of_every_floor_and_nothing_solid_is_in_its_way() {
    let mut count = 0;
    for (seed, preset) in (0..24).zip(
        ["panel_block", "courtyard_block", "tower"]
            .into_iter()
            .cycle(),
    ) {
        let Some(building) = with_lifts(preset, seed, [2.0, 1.0, 2.4, 3.3][seed as usize % 4], 3)
        else {
            continue;
        };
        let plan = building.plan();
        assert_eq!(building.lifts().len(), plan.sections.len());
        for lift in building.lifts() {
            let threshold = lift.placement().translation;
            let doors = plan
                .walls
                .iter()
                .flat_map(|wall| wall.openings.iter().map(move |it| (wall, it)));
            let met = doors.filter(|(wall, door)| {
                let middle = wall.point(&plan.frame, door.start + door.width / 2.0);
                door.kind == OpeningKind::LiftDoor
                    && middle.distance([threshold.x, threshold.z].into()) < 1e-3
            });
            assert!(
                met.map(|it| it.0.floor).eq(lift.floors.clone()),
                "{preset}, seed {seed}"
            );
            let in_car = [[-0.5, -0.5], [0.5, 0.5], [0.5, -0.5], [-0.5, 0.5]].map(|[x, z]| {
                (lift.placement() * lift.car_placement())
                    .transform_point3(Vec3::new(x, 0.0, z) * 1.7)
            });
            for storey in building
                .storeys()
                .iter()
                .filter(|it| it.section == lift.section && it.floor >= 0)
            {
                for block in building.interior_collision(storey) {
                    let is_inside = |at: &Vec3| {
                        block
                            .placement
                            .inverse()
                            .transform_point3(at.with_y(-0.03))
                            .abs()
                            .cmplt(block.size / 2.0)
                            .all()
                    };
                    assert!(
                        !in_car.iter().any(is_inside),
                        "{preset}, seed {seed}: {block:?}"
                    );
                }
            }
            count += 1;
        }
    }
    assert!(count > 40);
}

fn run(drive: &mut Drive, lift: &Lift, seconds: f32, is_doorway_taken: bool) -> Vec<i32> {
    let stops =
        (0..(seconds / TICK) as u32).filter_map(|_| drive.step(lift, TICK, is_doorway_taken));
    stops.map(|Stop(floor)| floor).collect()
}

#[test]
fn it_stops_for_the_calls_ahead_before_it_turns_back() {
    let (lift, mut drive) = (tall(), Drive::default());
    drive.calls.insert(12);
    assert_eq!(run(&mut drive, &lift, 7.0, false), [0; 0]);
    drive.calls.extend([1, 8, -1, 15]);
    assert_eq!(run(&mut drive, &lift, 120.0, false), [8, 12, 15, 1, -1]);
    assert!(drive.is_idle());
}

#[test]
fn it_waits_for_a_body_in_its_doorway() {
    let (lift, mut drive) = (tall(), Drive::default());
    drive.calls.extend([0, 3]);
    assert_eq!(
        (run(&mut drive, &lift, 30.0, true), drive.openness),
        (vec![0], 1.0)
    );
    assert_eq!(run(&mut drive, &lift, 30.0, false), [3]);
}

#[test]
fn random_calls_are_all_answered_smoothly_and_never_with_open_doors() {
    let (lift, mut drive) = (tall(), Drive::default());
    for tick in 0..60_000 {
        let (luck, before) = (Seed::new(tick), drive.level);
        if tick < 40_000 && luck.unit() < 0.004 {
            drive.calls.insert((luck.with(1).bits() % 17) as i32 - 1);
        }
        let stop = drive.step(&lift, TICK, false);
        assert!((lift.elevation(drive.level) - lift.elevation(before)).abs() < 0.034);
        assert!(drive.openness == 0.0 || drive.level == before && before.fract() == 0.0);
        assert!(stop.is_none_or(|Stop(floor)| floor as f32 == drive.level));
    }
    assert!(drive.is_idle());
}

#[test]
fn each_button_of_the_tallest_lift_presses_its_own_floor_and_is_in_the_car() {
    let lift = with_lifts("tower", 0, 2.0, 100).unwrap().lifts()[0].clone();
    for floor in lift.floors.clone() {
        let [call, car] =
            [lift.call_button(floor), lift.car_button(floor)].map(|it| Vec3::from(it.translation));
        assert_eq!(lift.button_at(call, 7.5), Some(floor));
        assert_eq!(
            lift.button_at(car + Vec3::Y * lift.elevation(7.5), 7.5),
            Some(floor)
        );
        assert!(
            lift.car_placement()
                .inverse()
                .transform_point3(car)
                .abs()
                .cmplt(Vec3::new(0.85, 2.0, 0.8))
                .all()
        );
    }
    assert_eq!(lift.button_at(lift.landing(3), 3.0), None);
}
