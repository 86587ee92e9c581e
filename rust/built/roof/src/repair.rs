//! Removes the slivers whose slope does not survive rounding to `f32`.

use glam::DVec2;

use crate::outline::Extent;
use crate::surface::{Edit, Point, Surface, Triangle};

/// A triangle whose slope is off by less than this share is left alone.
const NEGLIGIBLE: f64 = 3e-4;
/// A slope that is off by this share is within 0.03° of its pitch.
pub const GOOD_ENOUGH: f64 = 1e-3;
/// Facing a little to one side matters less than being too steep.
const SIDEWAYS_WEIGHT: f64 = 0.03;
/// The error of a triangle without area. No upright one has as much, and a flipped one has more.
pub const COLLAPSED: f64 = 2.0;
/// No edit moves a point off its planes by more than this share of the roof's size, or a few grains.
const MOST_MISFIT: f64 = 3e-4;
/// The most triangles around a point for the costlier kinds of edit to be tried there.
const SMALL_FAN: usize = 16;
const MOST_PASSES: usize = 24;

/// Returns the worst error left, as a share of the slope.
pub fn repair(surface: &mut Surface, extent: Extent) -> f64 {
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
        if worst <= GOOD_ENOUGH || repair.tolerance > MOST_MISFIT * extent.size {
            return worst;
        }
        repair.tolerance *= 4.0;
    }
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
                if let Some((_, edit)) = self.best(self.edits(triangle), least_gain) {
                    self.surface.apply(edit);
                    changed = true;
                } else if error > GOOD_ENOUGH {
                    changed |=
                        self.detour(triangle, least_gain) || self.nudge(triangle, least_gain);
                }
            }
        }
        changed
    }

    /// The flips and merges of the triangle's sides that stay within the tolerance.
    fn edits(&self, triangle: Triangle) -> impl Iterator<Item = Edit> {
        let sides = triangle
            .sides()
            .into_iter()
            .flat_map(|[a, b]| [[a, b], [b, a]]);
        let edits = sides.flat_map(|side| [self.surface.flip(side), self.merge(side)]);
        edits
            .flatten()
            .filter(|edit| edit.added.iter().all(|&added| self.fits(added)))
    }

    fn best(&self, edits: impl Iterator<Item = Edit>, least_gain: f64) -> Option<(f64, Edit)> {
        let rated = edits.map(|edit| (self.gain(&edit), edit));
        let useful = rated.filter(|(gain, _)| *gain > least_gain);
        useful.max_by(|a, b| a.0.total_cmp(&b.0))
    }

    /// Makes an edit that does not help in itself, if a few more then do. Two slivers that lie back
    /// to back need this: a flip to join their tips, and a merge of the tips.
    fn detour(&mut self, triangle: Triangle, least_gain: f64) -> bool {
        if triangle
            .corners
            .iter()
            .any(|&corner| self.surface.fan_size(corner) > SMALL_FAN)
        {
            return false;
        }
        for first in self.edits(triangle).collect::<Vec<_>>() {
            let mut next = Some((self.gain(&first), first));
            let mut undo = Vec::<Edit>::new();
            let mut total = 0.0;
            while let Some((gain, edit)) = next.filter(|_| undo.len() < 4) {
                total += gain;
                undo.push(self.surface.inverse(&edit));
                self.surface.apply(edit);
                if total > least_gain {
                    return true;
                }
                let touched = undo.iter().flat_map(|edit| &edit.removed);
                let touched = touched.filter_map(|&slot| self.surface.slots[slot]);
                let worst = touched.max_by(|&a, &b| self.error(a).total_cmp(&self.error(b)));
                // Flipping straight back would always look best.
                let last = &undo[undo.len() - 1].removed;
                let goes_on = |edit: &Edit| edit.removed.iter().any(|slot| !last.contains(slot));
                let edits = worst.into_iter().flat_map(|worst| self.edits(worst));
                next = self.best(edits.filter(goes_on), f64::MIN);
            }
            for edit in undo.into_iter().rev() {
                self.surface.apply(edit);
            }
        }
        false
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
            if self.surface.is_on_eaves(corner) || self.surface.fan_size(corner) > SMALL_FAN {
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
