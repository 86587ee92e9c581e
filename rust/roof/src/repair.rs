//! Removes the slivers whose slope does not survive rounding to `f32`.

use glam::DVec2;

use crate::outline::{Extent, turn};
use crate::surface::{Edit, Point, Surface, Triangle};

/// A triangle whose slope is off by less than this share is left alone.
const NEGLIGIBLE: f64 = 1e-4;
/// Facing a little to one side matters less than being too steep.
const SIDEWAYS_WEIGHT: f64 = 0.03;
/// The error of a triangle without area. No upright one has as much, and a flipped one has more.
pub const COLLAPSED: f64 = 2.0;
/// No edit moves a point off its planes by more than this share of the roof's size, or a few grains.
const MOST_MISFIT: f64 = 3e-4;
const MOST_PASSES: usize = 24;

/// Returns the worst error left, as a share of the slope.
pub fn repair(surface: &mut Surface, extent: Extent) -> f64 {
    merge_close_points(surface, extent.noise());
    fatten_triangles(surface);
    let mut repair = Repair {
        surface,
        grain: extent.grain,
        tolerance: 4.0 * extent.grain,
    };
    // The gentlest edits get the first chance.
    loop {
        for _ in 0..MOST_PASSES {
            if !repair.pass() {
                break;
            }
        }
        let errors = repair.surface.triangles().map(|t| repair.error(t));
        let worst = errors.fold(0.0, f64::max);
        if worst <= NEGLIGIBLE || repair.tolerance > MOST_MISFIT * extent.size {
            return worst;
        }
        repair.tolerance *= 4.0;
    }
}

/// Events that were simultaneous before the outline was shaken become one point again.
fn merge_close_points(surface: &mut Surface, noise: f64) {
    for slot in 0..surface.slots.len() {
        let sides = surface.slots[slot].into_iter().flat_map(Triangle::sides);
        let length = |[a, b]: [usize; 2]| surface.points[a].at.distance(surface.points[b].at);
        let mut short = sides.filter(|&side| length(side) <= noise);
        // Moving the smaller fan keeps the apex of a cone from taking quadratic time.
        let merge = |mut side: [usize; 2]| {
            side.sort_by_key(|&point| (surface.is_on_eaves(point), surface.fan_size(point)));
            surface.merge(side)
        };
        if let Some(edit) = short.find_map(merge) {
            surface.apply(edit);
        }
    }
}

/// Flips diagonals within each face towards its Delaunay triangulation.
fn fatten_triangles(surface: &mut Surface) {
    let sides = surface.triangles().flat_map(Triangle::sides);
    let mut doubtful: Vec<_> = sides.filter(|[a, b]| a < b).collect();
    for _ in 0..doubtful.len() * 200 {
        let Some([a, b]) = doubtful.pop() else { break };
        if let Some((_, left, c)) = surface.beside([a, b])
            && let Some((_, right, d)) = surface.beside([b, a])
            && left.plane == right.plane
            && other_diagonal_is_better([a, b, c, d].map(|point| surface.points[point].at))
            && let Some(edit) = surface.flip([a, b])
        {
            surface.apply(edit);
            doubtful.extend([[a, c], [c, b], [b, d], [d, a]]);
        }
    }
}

/// Whether the angles at `c` and `d`, left and right of the diagonal, add up to over 180°.
fn other_diagonal_is_better([a, b, c, d]: [DVec2; 4]) -> bool {
    let first = turn(a, b, c) * (a - d).dot(b - d);
    let second = turn(b, a, d) * (a - c).dot(b - c);
    first + second < -1e-9 * first.abs() && turn(a, d, c) > 0.0 && turn(d, b, c) > 0.0
}

struct Repair<'a> {
    surface: &'a mut Surface,
    grain: f64,
    /// How far an edit may leave a triangle's corners from its plane.
    tolerance: f64,
}

impl Repair<'_> {
    /// Tries to improve each bad triangle, and returns whether anything changed.
    fn pass(&mut self) -> bool {
        let mut changed = false;
        for slot in 0..self.surface.slots.len() {
            if let Some(triangle) = self.surface.slots[slot]
                && let error = self.error(triangle)
                && error > NEGLIGIBLE
            {
                let least_gain = 0.1 * (error * error).min(COLLAPSED);
                changed |= self.reconnect(triangle, least_gain) || self.nudge(triangle, least_gain);
            }
        }
        changed
    }

    /// Makes the best flip or merge of one of the triangle's sides.
    fn reconnect(&mut self, triangle: Triangle, least_gain: f64) -> bool {
        let mut best = (least_gain, None);
        for [a, b] in triangle.sides() {
            for side in [[a, b], [b, a]] {
                let edits = [self.surface.flip(side), self.merge(side)];
                for edit in edits.into_iter().flatten() {
                    let gain = self.gain(&edit);
                    if gain > best.0 {
                        best = (gain, Some(edit));
                    }
                }
            }
        }
        best.1.map(|edit| self.surface.apply(edit)).is_some()
    }

    /// Most merges are hopeless, and that is quicker to see than whether they are possible.
    fn merge(&self, [from, into]: [usize; 2]) -> Option<Edit> {
        let fits = |triangle: Triangle| {
            let corners = [into; 3];
            self.surface.misfit(Triangle {
                corners,
                ..triangle
            }) <= self.tolerance
        };
        let hopeful = self
            .surface
            .fan(from)
            .all(|t| t.corners.contains(&into) || fits(t));
        hopeful.then(|| self.surface.merge([from, into]))?
    }

    /// Moves a corner onto the triangle's plane, at or next to its place on the grid of `f32`.
    fn nudge(&mut self, triangle: Triangle, least_gain: f64) -> bool {
        let steps = |x: f64| [x as f32, (x as f32).next_down(), (x as f32).next_up()];
        let mut best = (least_gain, None);
        for corner in triangle.corners {
            // One step cannot suit a great many triangles.
            if self.surface.is_on_eaves(corner) || self.surface.fan_size(corner) > 16 {
                continue;
            }
            let old = self.surface.points[corner];
            let cost = self.cost(self.surface.fan(corner));
            for x in steps(old.at.x) {
                for y in steps(old.at.y) {
                    let at = DVec2::new(x.into(), y.into());
                    let height = self.surface.planes[triangle.plane].run(at) * self.surface.slope;
                    for new in [height, old.height].map(|height| Point::new(at, height)) {
                        self.surface.points[corner] = new;
                        let gain = cost - self.cost(self.surface.fan(corner));
                        if gain > best.0 && self.surface.fan(corner).all(|t| self.fits(t)) {
                            best = (gain, Some((corner, new)));
                        }
                    }
                }
            }
            self.surface.points[corner] = old;
        }
        let place = |(corner, point)| self.surface.points[corner] = point;
        best.1.map(place).is_some()
    }

    fn gain(&self, edit: &Edit) -> f64 {
        if !edit.added.iter().all(|&triangle| self.fits(triangle)) {
            return 0.0;
        }
        let removed = edit.removed.iter().filter_map(|&s| self.surface.slots[s]);
        self.cost(removed) - self.cost(edit.added.iter().copied())
    }

    fn fits(&self, triangle: Triangle) -> bool {
        self.surface.misfit(triangle) <= self.tolerance
    }

    fn cost(&self, triangles: impl Iterator<Item = Triangle>) -> f64 {
        let errors = triangles.map(|triangle| self.error(triangle));
        errors.map(|error| error * error).sum()
    }

    fn error(&self, triangle: Triangle) -> f64 {
        let Some(gradient) = self.surface.gradient(triangle) else {
            return COLLAPSED - self.surface.thickness(triangle) / self.grain;
        };
        let sideways = gradient.distance(self.surface.planes[triangle.plane].uphill);
        let error = (gradient.length() - 1.0)
            .abs()
            .max(sideways * SIDEWAYS_WEIGHT);
        error / (1.0 + error)
    }
}
