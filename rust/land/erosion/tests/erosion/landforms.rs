//! What erosion does to the land.

use super::*;

#[test]
fn material_is_conserved_within_the_documented_bounds() {
    let default = ErosionSettings::default;
    let cases = [
        (default(), mountains(), 0.05),
        (default(), noise(0.0, 300.0, 2000.0), 0.05),
        (
            ErosionSettings {
                deposition: 1.0,
                ..default()
            },
            mountains(),
            0.25,
        ),
        (
            ErosionSettings {
                valleys: 0.0,
                ..default()
            },
            mountains(),
            0.25,
        ),
    ];
    for (case, (settings, ground, bound)) in cases.into_iter().enumerate() {
        let area = axis(0, 37, 250);
        let change = grid(&erode_with(settings, ground), Channel::Change, &area, &area);
        let moved = mean(change.iter().map(|change| change.abs()));
        let net = mean(change);
        assert!(
            moved > 1.0 && net.abs() < bound * moved,
            "case {case}: {net} m of {moved} m"
        );
    }
}

#[test]
fn region_borders_have_no_step_or_kink() {
    // The finest regions repeat every 576 m, and overlap around 288 m.
    const PITCH: usize = 576;
    let erosion = erode(mountains());
    for origin in [0, 1_000_000 / PITCH as i64 * PITCH as i64] {
        let (along, across) = (axis(origin, 1, 8 * PITCH as i64), axis(0, 9, 100));
        let by_rows = grid(&erosion, Channel::Change, &along, &across);
        let by_columns = grid(&erosion, Channel::Change, &across, &along);
        let mut bends = vec![Vec::new(); PITCH];
        for steps in [(&by_rows, 1, along.len()), (&by_columns, across.len(), 1)] {
            let (values, step, line_step) = steps;
            for line in 0..across.len() {
                let value = |at: usize| values[line * line_step + at * step];
                for at in 1..along.len() - 1 {
                    bends[at % PITCH].push((value(at - 1) - 2.0 * value(at) + value(at + 1)).abs());
                }
            }
        }
        let usual = mean(bends.concat());
        for (metre, bends) in bends.into_iter().enumerate() {
            assert!(bends.iter().all(|&bend| bend < 1.0), "a step at {metre} m");
            let here = mean(bends);
            assert!(
                here < 1.6 * usual,
                "{here} at {metre} m, but usually {usual}"
            );
        }
    }
}

#[test]
fn flat_ground_stays_flat_and_dry() {
    for height in [-40.0, 0.0, 1234.5] {
        let (erosion, area) = (erode(shaped(move |_, _| height)), axis(4600, 7, 100));
        for (channel, expected) in CHANNELS.into_iter().zip([0.0, 0.0, 0.0, height]) {
            for value in grid(&erosion, channel, &area, &area) {
                assert!(
                    (value - expected).abs() < 0.005,
                    "{channel:?} is {value} at {height} m"
                );
            }
        }
    }
}

#[test]
fn streams_run_in_valleys_and_sediment_lies_low() {
    let (erosion, area) = (erode(mountains()), axis(1_000_000, 15, 200));
    let [change, flow, sediment, surface] =
        CHANNELS.map(|channel| grid(&erosion, channel, &area, &area));
    let mean_where = |values: &[f32], wanted: &dyn Fn(usize) -> bool| {
        mean(
            (0..values.len())
                .filter(|&at| wanted(at))
                .map(|at| values[at]),
        )
    };
    let bare = |at: usize| sediment[at] < 0.1;
    let stream_cut = mean_where(&change, &|at| bare(at) && flow[at] > 0.7);
    assert!(stream_cut < mean_where(&change, &bare) - 20.0);
    assert!(mean_where(&surface, &|at| sediment[at] > 0.9) < mean_where(&surface, &bare) - 100.0);
    assert!(flow.contains(&1.0) && mean(flow) < 0.2);
}

#[test]
fn valleys_stop_near_the_base_level() {
    let plateau = shaped(|x, _| (x as f32 * 0.5).clamp(-50.0, 200.0) + 1000.0);
    let settings = ErosionSettings {
        base_level: 1100.0,
        valleys: 3.0,
        ..Default::default()
    };
    let inland = axis(700, 8, 100);
    let surface = grid(
        &erode_with(settings, plateau),
        Channel::Surface,
        &inland,
        &axis(0, 8, 300),
    );
    let lowest = surface.into_iter().fold(f32::MAX, f32::min);
    assert!((1085.0..1150.0).contains(&lowest), "{lowest}");
}

#[test]
fn the_talus_angle_decides_whether_a_cliff_stands() {
    let steepest = |talus_angle| {
        let cliff = shaped(|x, _| 100.0 + (x as f32 * 3.0).clamp(0.0, 90.0));
        let settings = ErosionSettings {
            talus_angle,
            valleys: 0.0,
            gullies: 0.0,
            ..Default::default()
        };
        let erosion = erode_with(settings, cliff);
        let scree = grid(&erosion, Channel::Sediment, &axis(-60, 4, 30), &[0]);
        assert!(
            scree.iter().any(|&cover| cover > 0.9),
            "no scree at {talus_angle}°"
        );
        let surface = grid(&erosion, Channel::Surface, &axis(0, 1, 400), &[0]);
        surface
            .windows(2)
            .map(|pair| pair[1] - pair[0])
            .fold(0.0, f32::max)
    };
    let [kept, crumbled] = [80.0, 25.0].map(steepest);
    assert!(kept > 1.7 && crumbled < 1.0, "{kept} and {crumbled}");
}

#[test]
fn extreme_settings_and_grounds_give_bounded_values() {
    let area = axis(0, 3, 40);
    // Half of the corners, among which any four settings take every combination.
    for corner in (0..32_usize).filter(|corner| corner.count_ones() % 2 == 0) {
        let pick = |bit: u32, low: f32, high: f32| if corner >> bit & 1 == 0 { low } else { high };
        let settings = ErosionSettings {
            cell_size: pick(0, 4.0, 64.0) as u32,
            valleys: pick(1, 4.0, 0.0),
            gullies: pick(2, 4.0, 0.0),
            deposition: pick(3, 0.0, 1.0),
            talus_angle: pick(4, 15.0, 85.0),
            weathering: [1.0, 0.0, 1.0][corner % 3],
            base_level: [-10_000.0, 0.0, 10_000.0, -10_000.0, 500.0][corner % 5],
        };
        let erosion = erode_with(settings.clone(), mountains());
        for (channel, limit) in CHANNELS.into_iter().zip([900.0, 1.0, 1.0, 1800.0]) {
            let values = grid(&erosion, channel, &area, &area);
            assert!(
                values.iter().all(|value| value.abs() <= limit),
                "{channel:?}, {settings:?}"
            );
        }
    }
    let broken = [f32::NAN, f32::INFINITY, f32::MIN, 0.0, 1e-40];
    let spikes = shaped(move |x, z| broken[Seed::new(0).at(x, z).bits() as usize % broken.len()]);
    let change = grid(&erode(spikes), Channel::Change, &area, &area);
    assert!(change.iter().all(|change| change.is_finite()));
}
