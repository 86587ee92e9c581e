//! Brush strokes on their way between peers.

use proptest::prelude::*;
use worldloom_edits::{Cell as _, Detail, laws};
use worldloom_terrain::edits::{Cell, InstanceId, Tool};

use crate::edits::{Canvas, TOOLS};
use crate::{rough, seeded};

const HERE: [i32; 3] = [0; 3];

fn canvas() -> Canvas {
    Canvas::new(rough(), |_| {})
}

fn cell(canvas: &Canvas) -> Option<Cell> {
    let mut cells = canvas.sheet.cells();
    cells.find_map(|(key, cell)| (key == [0, 0]).then(|| Cell::clone(&cell)))
}

fn stroke(tool: Tool, x: f64) -> Option<Cell> {
    let mut canvas = canvas();
    canvas.apply(tool, [x, 16.0], [6.0, 1.0, 1.0]);
    cell(&canvas)
}

/// How far the ground is raised along a line, when `second` is asked for after `first` has happened.
fn raised(first: &Option<Cell>, second: &Option<Cell>) -> Vec<f32> {
    let request = Cell::request(None, second.as_ref());
    let both = Cell::patch(HERE, first.as_ref(), &request).unwrap();
    let mut canvas = canvas();
    canvas.sheet.put([0, 0], both.map(Into::into));
    let edited = (canvas.terrain).with_edits([Default::default(), canvas.sheet.clone()]);
    let rise = |x: f64| edited.height(x, 16.0) - canvas.terrain.height(x, 16.0);
    (0..32).map(|x| rise(x.into())).collect()
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn any_stroke_reaches_a_peer_and_can_be_taken_back(
        strokes in prop::collection::vec((0..8usize, 0.0..32.0, 0.0..32.0, 1.0..20.0), 1..8),
    ) {
        let mut canvas = canvas();
        for (tool, x, z, radius) in strokes {
            let old = cell(&canvas);
            match tool {
                6 => canvas.apply(Tool::Tint([0.0, 1.0, 2.0]), [x, z], [radius, 0.7, 0.5]),
                7 => canvas.sheet.set_felled(InstanceId::at([x, z]), true),
                _ => canvas.apply(TOOLS[tool], [x, z], [radius, 0.7, 0.5]),
            };
            let new = cell(&canvas);
            laws::check(HERE, old.as_ref(), new.as_ref());
            laws::check(HERE, new.as_ref(), old.as_ref());
            laws::check(HERE, new.as_ref(), None);
        }
    }
}

#[test]
fn strokes_made_at_the_same_moment_blend_with_no_cliff_and_no_overshoot() {
    let [left, right] = [13.0, 18.0].map(|x| stroke(Tool::Sculpt(4.0), x));
    let pit = stroke(Tool::Sculpt(-1.0), 18.0);
    let alone = [&left, &right, &pit].map(|it| raised(&None, it));
    let (hills, hill_and_pit) = (raised(&left, &right), raised(&left, &pit));
    for x in 0..32 {
        assert!((hills[x] - alone[0][x].max(alone[1][x])).abs() < 1e-3);
        assert!((hill_and_pit[x] - alone[0][x] - alone[2][x]).abs() < 1e-3);
    }
    assert!(alone[0][13] > 3.9 && alone[1][13] > 0.0);
}

#[test]
fn a_description_tells_how_far_the_ground_moves_and_which_plants_go() {
    let mut canvas = canvas();
    canvas.apply(Tool::Sculpt(-3.0), [10.0, 20.0], [4.0, 1.0, 1.0]);
    let id = InstanceId::at([3.3, 7.7]);
    canvas.sheet.set_felled(id, true);
    let [heights, plants] = &Cell::describe(HERE, None, cell(&canvas).as_ref(), 1.0)[..] else {
        panic!("two kinds have changed");
    };
    let [min, max] = [heights.bounds.min, heights.bounds.max];
    assert_eq!([min[0], min[2], max[0], max[2]], [7.0, 17.0, 14.0, 24.0]);
    let moves = [("raised", 0.0), ("lowered", 3.0)];
    assert_eq!(
        heights.details,
        moves.map(|(a, b)| (a, Detail::Greatest(b)))
    );
    assert_eq!(plants.details[0], ("removed", Detail::Integers(vec![id.0])));
}
