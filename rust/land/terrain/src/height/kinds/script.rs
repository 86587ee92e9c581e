//! Heights from a user's script, which takes only evenly spaced grids.

use worldloom_settings::{Script, SharedScript};

use crate::height::{LayerContext, LayerKind, Operation};
use crate::settings::ScriptLayer;
use crate::sites::Sites;

impl LayerKind for ScriptLayer {
    fn operation(&self, _: LayerContext) -> Operation {
        let script = SharedScript::of(&self.script).filter(|it| it.fault().is_none());
        script.map_or(Operation::Nothing, Operation::Script)
    }
}

/// Cuts `sites` into as few such grids as it easily can.
pub fn fill(script: &dyn Script, sites: &Sites, heights: &[f32]) -> Option<Vec<f32>> {
    let mut values = heights.to_vec();
    let mut call = |origin, step, size, indices: &[usize]| {
        let given = Vec::from_iter(indices.iter().map(|&index| heights[index]));
        let made = script.heights(origin, step, size, &given)?;
        indices
            .iter()
            .zip(made)
            .for_each(|(&index, value)| values[index] = value);
        Some(())
    };
    let (xs, zs) = (&sites.xs, &sites.zs);
    if sites.is_grid {
        let step = commonest_step([xs, zs]);
        let all_columns = runs(xs, step);
        for rows in runs(zs, step) {
            for columns in &all_columns {
                let indices = rows
                    .iter()
                    .flat_map(|row| columns.iter().map(move |column| row * xs.len() + column));
                let origin = [xs[columns[0]], zs[rows[0]]];
                call(
                    origin,
                    step,
                    [columns.len(), rows.len()],
                    &Vec::from_iter(indices),
                )?;
            }
        }
        return Some(values);
    }
    let mut next = 0;
    while next < xs.len() {
        // Points mostly come as the four corners of a square metre.
        let [x, z] = [xs[next], zs[next]];
        let is_square = xs[next..].starts_with(&[x, x + 1.0, x, x + 1.0])
            && zs[next..].starts_with(&[z, z, z + 1.0, z + 1.0]);
        let side = 1 + usize::from(is_square);
        call(
            [x, z],
            1.0,
            [side; 2],
            &Vec::from_iter(next..next + side * side),
        )?;
        next += side * side;
    }
    Some(values)
}

/// The spacing that leaves the fewest runs.
fn commonest_step(axes: [&[f64]; 2]) -> f64 {
    let gaps = axes
        .iter()
        .flat_map(|axis| axis.iter().skip(1).take(4).map(|it| it - axis[0]));
    let count = |step: &f64| {
        axes.iter()
            .map(|axis| runs(axis, *step).len())
            .product::<usize>()
    };
    gaps.filter(|gap| *gap > 0.0)
        .min_by_key(count)
        .unwrap_or(1.0)
}

/// Parts an ascending axis into lists of indices whose coordinates are `step` apart.
fn runs(axis: &[f64], step: f64) -> Vec<Vec<usize>> {
    let (mut runs, mut run_of) = (Vec::<Vec<usize>>::new(), Vec::<usize>::new());
    for (index, part) in axis.iter().enumerate() {
        let before = axis[..index].binary_search_by(|it| it.total_cmp(&(part - step)));
        let follows = before
            .ok()
            .filter(|&it| runs[run_of[it]].last() == Some(&it));
        let run = follows.map_or(runs.len(), |it| run_of[it]);
        runs.resize(runs.len().max(run + 1), Vec::new());
        runs[run].push(index);
        run_of.push(run);
    }
    runs
}
