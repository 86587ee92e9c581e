//! The posts, rails and braces of a timber frame.

use glam::Vec3;

use crate::Building;
use crate::face::Face;
use crate::measures::OUTER;
use crate::model::{Model, Sides, Span};
use crate::openings::Hole;

const GIRTH: f32 = 0.16;
/// The usual distance between two posts.
const BAY: f32 = 1.15;

impl Building {
    /// Over one floor of a straight facade.
    pub(super) fn add_timbers(&self, model: &mut Model, run: &Face, holes: &[Hole]) {
        let (timber, axes, [left, right]) = (self.style.timber(), run.axes, run.span(OUTER));
        let (y, rail) = (
            [GIRTH, self.plan.storey_height - GIRTH],
            self.window_span()[0] - 0.05,
        );
        let mut beam = |x: Span, y: Span, proud: f32| {
            if x[1] > x[0] && y[1] > y[0] {
                model.block(timber, axes, [x, y, [OUTER, OUTER + proud]], Sides::MOUNTED);
            }
        };
        beam([left, right], [y[1], y[1] + GIRTH], 0.05);
        let (mut start, mut braces) = (left, Vec::new());
        for hole in holes.iter().map(Some).chain([None]) {
            let [end, next] = hole.map_or([right; 2], |it| it.x);
            let count = ((end - start - GIRTH) / BAY).round().max(1.0);
            let post = |index: f32| start + (end - start - GIRTH) * index / count;
            let is_wide = end - start > 2.2 * GIRTH;
            for index in (0..=count as u32).filter(|_| is_wide) {
                beam([post(index as f32), post(index as f32) + GIRTH], y, 0.04);
            }
            beam([start, if is_wide { start } else { end }], y, 0.04);
            beam([start, end], [0.0, GIRTH], 0.05);
            beam([start, end], [rail - GIRTH, rail], 0.03);
            if end - start > 0.9 {
                braces.extend((start == left).then(|| [post(0.0), post(1.0)]));
                braces.extend(
                    (end == right && (count > 1.0 || start != left))
                        .then(|| [post(count), post(count - 1.0)]),
                );
            }
            if let Some(hole) = hole.filter(|it| it.x[0] >= start) {
                beam(
                    hole.x,
                    [hole.y[1], (hole.y[1] + 0.8 * GIRTH).min(y[1])],
                    0.03,
                );
                if hole.y[0] > 0.5 {
                    beam(hole.x, [0.0, GIRTH], 0.05);
                    beam(hole.x, [hole.y[0] - 0.05 - GIRTH, hole.y[0] - 0.05], 0.03);
                    beam(
                        [hole.middle() - GIRTH / 2.0, hole.middle() + GIRTH / 2.0],
                        [GIRTH, hole.y[0] - 0.1],
                        0.02,
                    );
                }
            }
            start = start.max(next);
        }
        for [top, foot] in braces {
            let corners = [
                (foot, y[0]),
                (foot + 1.2 * GIRTH, y[0]),
                (top + 1.2 * GIRTH, y[1]),
                (top, y[1]),
            ];
            model.polygon(timber, &corners.map(|(x, y)| axes.at(x, y, OUTER + 0.02)));
        }
    }

    /// Under one straight piece of a gable's top.
    pub(super) fn add_gable_timbers(&self, model: &mut Model, face: &Face, [a, b]: [Vec3; 2]) {
        let (timber, axes) = (self.style.timber(), face.axes);
        let [from, to] = [a, b].map(|it| (it - axes.origin).dot(axes.right));
        let top = |x: f32| a.y + (b.y - a.y) * (x - from) / (to - from) - axes.origin.y;
        let shift = axes.origin.dot(axes.right);
        let posts = ((from + shift) / BAY).ceil() as i32..=((to + shift) / BAY).floor() as i32;
        for x in posts
            .map(|it| it as f32 * BAY - shift)
            .filter(|x| top(*x) > 0.7)
        {
            model.block(
                timber,
                axes,
                [
                    [x - GIRTH / 2.0, x + GIRTH / 2.0],
                    [0.0, top(x) - 0.15],
                    [OUTER, OUTER + 0.04],
                ],
                Sides::MOUNTED,
            );
        }
        for y in (0..4)
            .map(|it| 1.5 * it as f32)
            .filter(|y| top(from).max(top(to)) > y + 0.7)
        {
            let crossing =
                from + (to - from) * (y + 2.0 * GIRTH - top(from)) / (top(to) - top(from));
            let x = [from, to].map(|x| {
                if top(x) < y + 2.0 * GIRTH {
                    crossing
                } else {
                    x
                }
            });
            model.block(
                timber,
                axes,
                [x, [y, y + GIRTH], [OUTER, OUTER + 0.03]],
                Sides::MOUNTED,
            );
        }
    }
}
