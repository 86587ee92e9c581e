use glam::{DVec2, Vec2, dvec2};
use proptest::prelude::*;
use worldloom_art::TrackLook;
use worldloom_track::mesh::{self, Style};
use worldloom_track::settings::*;
use worldloom_track::{OUTLINE_TOLERANCE, Track, collision};

use crate::slope::wild_track;
use crate::{endless, preset, seeded, steps};

fn style() -> Style {
    Style {
        looks: Looks::default(),
        fill_size: dvec2(300.0, 300.0),
        edge_size: dvec2(512.0, 128.0),
    }
}

/// The y at `x` of a line that runs from left to right.
fn y_on(line: &[Vec2], x: f64) -> Option<f64> {
    line.windows(2).find_map(|pair| {
        let [from, to]: [DVec2; 2] = [pair[0].into(), pair[1].into()];
        let share = (x - from.x) / (to.x - from.x);
        (0.0..=1.0).contains(&share).then(|| from.lerp(to, share).y)
    })
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn what_is_drawn_and_what_is_solid_are_the_height(settings in wild_track(), chunk in -3..3i64) {
        let track = endless(settings);
        let [from, to] = track.layout().span(chunk);
        let pieces = collision::build(&track, chunk, 100.0).pieces;
        let pieces: Vec<Vec<Vec2>> = pieces.into_iter().map(|it| it.into_iter().map(Vec2::from).collect()).collect();
        for piece in &pieces {
            for index in 0..piece.len() {
                let [a, b, c] = [0, 1, 2].map(|step| piece[(index + step) % piece.len()]);
                prop_assert!((b - a).perp_dot(c - b) > 0.0, "{piece:?} is not convex");
            }
        }
        let edge = mesh::build(&track, chunk, &style()).edge.unwrap().positions;
        let surface: Vec<Vec2> = edge.chunks(edge.len() / 3).nth(1).unwrap().iter().map(|it| Vec2::from_slice(it)).collect();
        let spline = track.spline(from - 400.0, to + 400.0);
        for x in steps(-300.0, to - from + 300.0, 3.1) {
            let y = -spline.at(from + x).0;
            let tops = pieces.iter().filter_map(|piece| y_on(&piece[..piece.len() - 2], x));
            let solid = tops.fold(f64::INFINITY, f64::min);
            prop_assert!(solid > y - OUTLINE_TOLERANCE, "solid {} above the ground", y - solid);
            if let Some(drawn) = y_on(&surface, x) {
                prop_assert!((drawn - y).abs() < OUTLINE_TOLERANCE, "drawn {} off", drawn - y);
                prop_assert!((solid - drawn).abs() < 0.02, "solid {} off", solid - drawn);
            } else {
                prop_assert!(x < 0.0 || x > to - from);
            }
        }
    }
}

#[test]
fn the_ends_of_every_piece_are_buried() {
    for name in ["sine", "fractal"] {
        let track = preset(name, 3);
        for chunk in -2..6 {
            let origin = track.layout().span(chunk)[0];
            for piece in collision::build(&track, chunk, 100.0).pieces {
                for [x, y] in [piece[0], piece[piece.len() - 3]] {
                    assert!(f64::from(y) + track.height(origin + f64::from(x)) > 2.9);
                }
            }
        }
    }
}

#[test]
fn textures_run_on_across_a_join_far_from_the_start() {
    let track = preset("simplex_rising", 1);
    let [left, right] = [-9767, -9766].map(|chunk| mesh::build(&track, chunk, &style()));
    for (left, right) in [
        (left.fill, right.fill),
        (left.edge.unwrap(), right.edge.unwrap()),
    ] {
        for row in 0..3 {
            let (end, start) = (
                (row + 1) * left.uvs.len() / 3 - 1,
                row * right.uvs.len() / 3,
            );
            let gap =
                Vec2::from_slice(&left.positions[end]) - Vec2::from_slice(&right.positions[start]);
            assert!(gap.abs_diff_eq(Vec2::new(1024.0, 0.0), 1e-3), "{gap}");
            let shift = Vec2::from(left.uvs[end]) - Vec2::from(right.uvs[start]);
            assert!(shift.abs_diff_eq(shift.round(), 1e-5), "{shift}");
        }
    }
}

#[test]
fn every_chunk_of_a_bounded_track_has_ground() {
    for (length, run_off) in [(1.0, 0.0), (2048.0, 0.0), (1500.0, 1024.0)] {
        let settings = TrackSettings {
            length,
            run_off,
            ..TrackSettings::default()
        };
        let track = Track::new(settings, false).unwrap();
        let layout = track.layout();
        let mut width = 0.0;
        for chunk in layout.chunks(f64::NEG_INFINITY, f64::INFINITY) {
            assert!(!collision::build(&track, chunk, 100.0).pieces.is_empty());
            width += mesh::build(&track, chunk, &style())
                .fill
                .positions
                .last()
                .unwrap()[0];
        }
        assert!((0.0..32.0).contains(&(width - length - 2.0 * run_off)));
    }
}

#[test]
fn built_in_fills_are_opaque_and_edges_are_solid_from_the_surface() {
    for look in TrackLook::ALL {
        assert!(look.fill().rgba.chunks(4).all(|texel| texel[3] == 255));
        let edge = look.edge();
        let alphas = |row: usize| {
            edge.rgba
                .chunks(4)
                .skip(row * 512)
                .take(512)
                .map(|it| it[3])
        };
        assert!(alphas(0).chain(alphas(127)).all(|alpha| alpha == 0));
        assert!(alphas(32).all(|alpha| alpha == 255));
    }
}
