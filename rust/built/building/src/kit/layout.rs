//! Lays a kit's pieces over walls and floors.

use glam::Vec2;
use worldloom_floorplan::Room;

use super::{Panel, Place};
use crate::Building;
use crate::face::Corner;
use crate::model::{Axes, Model, Span};
use crate::openings::Hole;
use crate::perimeter::Outer;
use crate::settings::Element;

/// A panel with an opening takes up plain wall beside it, if that is less than this share of its width.
const SCRAP: f32 = 0.3;

impl Place<'_> {
    fn out(&self) -> Option<Vec2> {
        (!self.is_inside).then_some(self.face.out)
    }

    fn axes(&self) -> Axes {
        self.face.axes.moved(0.0, 0.0, self.depth)
    }
}

impl Building {
    /// Covers a wall between the heights `y`. Returns `None` if nothing is left of it, and otherwise the
    /// holes that the built-in wall must have.
    pub(crate) fn clad(
        &self,
        model: &mut Model,
        place: &Place,
        holes: &[Hole],
        y: Span,
    ) -> Option<Vec<Hole>> {
        if self.kit_pieces().is_empty() {
            return Some(holes.to_vec());
        }
        let [wall, window, door] = match place.is_inside {
            true => [Element::InnerWall, Element::InnerWindow, Element::InnerDoor],
            false => [Element::OuterWall, Element::OuterWindow, Element::OuterDoor],
        };
        let (plain, axes, whole) = (
            self.suited(wall, place.room, place.out()),
            place.axes(),
            place.face.span(place.depth),
        );
        let (mut gaps, mut left) = (Vec::new(), whole[0]);
        let columns = Vec::from_iter(holes.chunk_by(|a, b| a.x == b.x));
        for (index, column) in columns.iter().enumerate() {
            let hole = column[0];
            let suited = self.suited(
                if hole.is_window() { window } else { door },
                place.room,
                place.out(),
            );
            let piece = self.pick(&suited, axes.at(hole.middle(), 0.0, 0.0));
            let mut bay = hole.x;
            if let Some(piece) = piece.map(|it| &self.kit_pieces()[it]) {
                let limit = columns
                    .get(index + 1)
                    .map_or(whole[1], |next| next[0].x[0].midpoint(hole.x[1]));
                let margin = (piece.width - piece.opening_width) / 2.0;
                let reach = |free: f32| {
                    if free < margin + SCRAP * piece.width {
                        free
                    } else {
                        margin
                    }
                };
                bay = [
                    hole.x[0] - reach(hole.x[0] - left),
                    hole.x[1] + reach(limit - hole.x[1]),
                ];
            }
            self.tile(model, &plain, axes, [left, bay[0]], Some(y));
            let mut stack = column.to_vec();
            stack.sort_by(|a, b| a.y[0].total_cmp(&b.y[0]));
            let mut bottom = y[0];
            for (index, hole) in stack.iter().enumerate() {
                let top = stack
                    .get(index + 1)
                    .map_or(y[1], |next| next.y[0].midpoint(hole.y[1]));
                match piece {
                    Some(piece) => {
                        model
                            .panels
                            .push(Panel::around(piece, axes, [bay, [bottom, top]], hole))
                    }
                    None => [[bottom, hole.y[0]], [hole.y[1], top]]
                        .into_iter()
                        .for_each(|y| self.tile(model, &plain, axes, bay, Some(y))),
                }
                gaps.push(if piece.is_some() {
                    Hole { x: bay, y, ..*hole }
                } else {
                    *hole
                });
                bottom = top;
            }
            left = bay[1];
        }
        self.tile(model, &plain, axes, [left, whole[1]], Some(y));
        let (corner, element) = if place.is_inside {
            (Corner::Hollow, Element::InnerCorner)
        } else {
            (Corner::Jutting, Element::OuterCorner)
        };
        let (posts, foot) = (
            self.suited(element, place.room, place.out()),
            axes.moved(whole[0], 0.0, 0.0),
        );
        if let Some(piece) = self
            .pick(&posts, foot.origin)
            .filter(|_| place.face.corner(0) == corner)
        {
            let half = self.kit_pieces()[piece].width / 2.0;
            model
                .panels
                .push(Panel::plain(piece, foot, [[-half, half], y]));
        }
        plain.is_empty().then_some(gaps)
    }

    /// Lines `span` with pieces, stretched to `height` if there is one. Returns whether the kit has any.
    pub(crate) fn line(
        &self,
        model: &mut Model,
        place: &Place,
        element: Element,
        span: Span,
        height: Option<f32>,
    ) -> bool {
        let suited = if model.is_plain {
            Vec::new()
        } else {
            self.suited(element, place.room, place.out())
        };
        self.tile(
            model,
            &suited,
            place.axes(),
            span,
            height.map(|it| [0.0, it]),
        );
        !suited.is_empty()
    }

    /// Returns whether the kit has a frame for it.
    pub(crate) fn place_window(
        &self,
        model: &mut Model,
        outer: &Outer,
        hole: &Hole,
        depth: f32,
    ) -> bool {
        let axes = outer.face.axes.moved(0.0, 0.0, depth);
        let piece = self.pick(
            &self.suited(Element::Window, outer.room, Some(outer.face.out)),
            axes.at(hole.middle(), 0.0, 0.0),
        );
        model
            .panels
            .extend(piece.map(|it| Panel::plain(it, axes, [hole.x, hole.y])));
        piece.is_some()
    }

    /// Covers a room's rectangles with its floor or its ceiling. Returns whether the kit has one.
    pub(crate) fn lay_tiles(
        &self,
        model: &mut Model,
        room: &Room,
        element: Element,
        height: f32,
    ) -> bool {
        let suited = self.suited(element, room, None);
        let Some(side) = suited.first().map(|it| self.kit_pieces()[*it].width) else {
            return false;
        };
        for rect in &room.rects {
            let (axes, [x, _, z]) = self.spans(room.section, *rect, [0.0; 2]);
            let rows = ((z[1] - z[0]) / side).round().max(1.0);
            for row in 0..rows as u32 {
                let (first, depth) = (model.panels.len(), (z[1] - z[0]) / rows);
                self.tile(
                    model,
                    &suited,
                    axes.moved(0.0, height, z[0] + depth * (row as f32 + 0.5)),
                    x,
                    None,
                );
                model.panels[first..]
                    .iter_mut()
                    .for_each(|it| it.depth = Some(depth));
            }
        }
        true
    }

    /// Fills `span` with pieces side by side, each stretched alike.
    fn tile(&self, model: &mut Model, suited: &[usize], axes: Axes, span: Span, y: Option<Span>) {
        let (pieces, length) = (self.kit_pieces(), span[1] - span[0]);
        let (mut row, mut filled) = (Vec::new(), 0.0);
        while let Some(piece) = self.pick(suited, axes.at(span[0] + filled, 0.0, 0.0)) {
            if length < 1e-3
                || y.is_some_and(|y| y[1] - y[0] < 1e-3)
                || filled > 0.0 && filled + pieces[piece].width / 2.0 > length
            {
                break;
            }
            row.push((piece, filled));
            filled += pieces[piece].width;
        }
        for (piece, start) in row {
            let x = [start, start + pieces[piece].width].map(|it| span[0] + it * length / filled);
            model.panels.push(Panel::plain(
                piece,
                axes,
                [x, y.unwrap_or([0.0, pieces[piece].height])],
            ));
        }
    }
}
