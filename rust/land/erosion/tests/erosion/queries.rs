//! Every way of asking gives the same bits.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use worldloom_core::Cancelled;

use super::*;

/// Mountains that call `hook` with the number of earlier reads.
fn watched(hook: impl Fn(usize, &Cancel) + Send + Sync + 'static) -> Ground {
    let (ground, reads) = (mountains(), AtomicUsize::new(0));
    Box::new(move |xs, zs, cancel| {
        hook(reads.fetch_add(1, Ordering::Relaxed), cancel);
        ground(xs, zs, cancel)
    })
}

/// Mountains, and the first node and the cell size of each region read from them.
fn logged() -> (Ground, Arc<Mutex<Vec<[i64; 3]>>>) {
    let (ground, log) = (mountains(), Arc::new(Mutex::new(Vec::new())));
    let writer = Arc::clone(&log);
    let logging: Ground = Box::new(move |xs, zs, cancel| {
        writer.lock().unwrap().push([xs[0], zs[0], xs[1] - xs[0]]);
        ground(xs, zs, cancel)
    });
    (logging, log)
}

/// Spans a corner where four regions meet.
fn corner(erosion: &Erosion) -> Vec<f32> {
    grid(
        erosion,
        Channel::Change,
        &axis(288, 5, 40),
        &axis(-288, 5, 40),
    )
}

#[test]
fn values_never_change() {
    let erosion = erode(mountains());
    let area = [axis(-1_000_000, 13, 30), axis(288, 13, 30)].concat();
    let values = CHANNELS
        .map(|channel| grid(&erosion, channel, &area, &area))
        .concat();
    let hash = values.iter().fold(Seed::new(0), |hash, value| {
        hash.with(value.to_bits().into())
    });
    assert_eq!(hash.bits(), 15_440_644_735_251_281_235);
}

#[test]
fn grids_of_any_spacing_equal_points() {
    let erosion = erode(mountains());
    let uneven = vec![-900, -899, -340, -288, 0, 1, 7, 250, 330, 1200];
    for xs in [
        axis(288, 1, 137),
        axis(0, 16, 90),
        axis(0, 256, 9),
        uneven,
        vec![5],
        vec![],
    ] {
        let zs = axis(-270, 3, 31);
        let nodes = zs.iter().flat_map(|&z| xs.iter().map(move |&x| (x, z)));
        let (point_xs, point_zs): (Vec<i64>, Vec<i64>) = nodes.rev().unzip();
        for channel in CHANNELS {
            let mut points =
                Cancel::never(|cancel| erosion.fill_points(channel, &point_xs, &point_zs, cancel));
            points.reverse();
            assert_eq!(grid(&erosion, channel, &xs, &zs), points);
        }
    }
}

#[test]
fn threads_agree_and_simulate_each_region_once() {
    let rows = axis(0, 300, 6);
    let xs = axis(0, 20, 100);
    let expected = grid(&erode(mountains()), Channel::Change, &xs, &rows);
    let (ground, log) = logged();
    let erosion = erode(ground);
    std::thread::scope(|scope| {
        for thread in 0..4 {
            let (erosion, xs, rows, expected) = (&erosion, &xs, &rows, &expected);
            scope.spawn(move || {
                for row in (0..rows.len()).map(|turn| (turn * 5 + thread) % rows.len()) {
                    let values = grid(erosion, Channel::Change, xs, &rows[row..=row]);
                    assert_eq!(values, expected[row * xs.len()..][..xs.len()]);
                }
            });
        }
    });
    let mut reads = log.lock().unwrap();
    reads.sort_unstable();
    assert!(reads.windows(2).all(|pair| pair[0] != pair[1]));
}

#[test]
fn evicted_regions_come_back_the_same() {
    let (ground, log) = logged();
    let erosion = erode(ground);
    let before = corner(&erosion);
    let far = axis(1_000_000, 256, 50);
    grid(&erosion, Channel::Change, &far, &far);
    let reads = std::mem::take(&mut *log.lock().unwrap());
    let mut finest: Vec<_> = reads.iter().filter(|[.., cell]| *cell == 8).collect();
    finest.sort_unstable();
    assert!(
        finest.windows(2).all(|pair| pair[0] != pair[1]),
        "the far query thrashed"
    );
    assert_eq!(corner(&erosion), before);
    assert!(!log.lock().unwrap().is_empty(), "nothing was evicted");
}

#[test]
fn a_point_needs_at_most_four_regions_of_each_scale() {
    for at in [288, 576, 864, 1152, 2304, 4320, 4608] {
        let (ground, log) = logged();
        grid(&erode(ground), Channel::Change, &[at], &[-at]);
        assert!(log.lock().unwrap().len() <= 4 * 5, "at {at} m");
    }
}

#[test]
fn cancelling_leaves_the_cache_sound() {
    let erosion = erode(watched(|reads, cancel| {
        if reads == 5 {
            cancel.cancel();
        }
    }));
    let stopped = erosion.fill_grid(Channel::Change, &[288], &[-288], &Cancel::default());
    assert_eq!(stopped, Err(Cancelled));
    assert_eq!(corner(&erosion), corner(&erode(mountains())));
}

#[test]
fn a_panic_does_not_block_other_threads() {
    let erosion = erode(watched(|reads, _| {
        assert_ne!(reads, 3, "the ground fails once")
    }));
    let survivors: Vec<Vec<f32>> = std::thread::scope(|scope| {
        let threads = [(); 3].map(|()| scope.spawn(|| corner(&erosion)));
        threads
            .into_iter()
            .filter_map(|thread| thread.join().ok())
            .collect()
    });
    assert_eq!(survivors, vec![corner(&erode(mountains())); 2]);
}
