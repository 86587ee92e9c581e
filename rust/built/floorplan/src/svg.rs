//! Draws one floor of a plan as SVG.

use std::fmt::{self, Write};

use glam::{IVec2, Vec2};

use crate::{Frame, Opening, OpeningKind, Plan, Room, RoomKind, Side, Stairwell, Wall};

const PIXELS_PER_METRE: f32 = 40.0;
/// The space around the outline, which holds the balconies, in metres.
const BORDER: f32 = 2.0;
const INK: &str = "#2b2b30";
const ROOM_COLORS: [&str; 8] = [
    "#efe9dc", "#f7d9a8", "#f5eba6", "#cfe3c0", "#bfe0ee", "#d3d4f0", "#f1cccc", "#c6e8dc",
];

impl Plan {
    /// A drawing of one floor with the rooms' names and areas, or `None` if there is no such
    /// floor. It is aligned with the building, and its user unit is a metre.
    pub fn to_svg(&self, floor: i32) -> Option<String> {
        let storey = self.storey(floor)?;
        let mut drawing = Drawing {
            plan: self,
            svg: String::new(),
        };
        drawing
            .floor(
                &self.rooms[storey.rooms.clone()],
                &self.walls[storey.walls.clone()],
            )
            .ok()?;
        Some(drawing.svg)
    }
}

/// A point as path data.
struct At(Vec2);

impl fmt::Display for At {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.2} {:.2}", self.0.x, self.0.y)
    }
}

struct Drawing<'a> {
    plan: &'a Plan,
    svg: String,
}

impl Drawing<'_> {
    fn floor(&mut self, rooms: &[Room], walls: &[Wall]) -> fmt::Result {
        let plan = self.plan;
        let corners = || plan.outline.iter().map(|point| plan.frame.metres(*point));
        let min = corners().fold(Vec2::MAX, Vec2::min) - BORDER;
        let size = corners().fold(Vec2::MIN, Vec2::max) + BORDER - min;
        let [width, height] = (size * PIXELS_PER_METRE).round().to_array();
        writeln!(
            self.svg,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="{} {}" fill="none" font-family="sans-serif" text-anchor="middle">"#,
            At(min),
            At(size)
        )?;
        writeln!(
            self.svg,
            r#"<rect x="{}" y="{}" width="{}" height="{}" fill="white"/>"#,
            min.x, min.y, size.x, size.y
        )?;
        self.area(&plan.outline, "#f4f4f4")?;
        plan.courtyards
            .iter()
            .try_for_each(|courtyard| self.area(courtyard, "white"))?;
        let (rings, others): (Vec<&Room>, Vec<&Room>) =
            rooms.iter().partition(|it| !it.holes.is_empty());
        for room in rings.into_iter().chain(others) {
            let color = match room.kind {
                RoomKind::Dwelling(index) => ROOM_COLORS[index % ROOM_COLORS.len()],
                _ => "#dcdcdc",
            };
            self.area(&room.polygon, color)?;
            room.holes
                .iter()
                .try_for_each(|hole| self.area(hole, "white"))?;
            if let Some(stairs) = plan.sections[room.section]
                .stairwell
                .filter(|_| room.kind == RoomKind::Stairwell)
            {
                self.stairs(stairs, &plan.sections[room.section].grid)?;
            }
        }
        walls.iter().try_for_each(|wall| self.wall(wall))?;
        rooms.iter().try_for_each(|room| self.label(room))?;
        writeln!(self.svg, "</svg>")
    }

    fn area(&mut self, polygon: &[IVec2], color: &str) -> fmt::Result {
        self.svg.push_str(r#"<polygon points=""#);
        polygon
            .iter()
            .try_for_each(|point| write!(self.svg, "{} ", At(self.plan.frame.metres(*point))))?;
        writeln!(self.svg, r#"" fill="{color}"/>"#)
    }

    fn line(&mut self, points: &[Vec2], color: &str, width: f32) -> fmt::Result {
        self.svg.push_str(r#"<polyline points=""#);
        points
            .iter()
            .try_for_each(|point| write!(self.svg, "{} ", At(*point)))?;
        writeln!(self.svg, r#"" stroke="{color}" stroke-width="{width}"/>"#)
    }

    fn stairs(&mut self, stairs: Stairwell, grid: &Frame) -> fmt::Result {
        let step = |side: Side| grid.x_axis.rotate(side.step().as_vec2());
        let (inward, up) = (-step(stairs.landing_side), step(stairs.up_side));
        let [min, max] = [stairs.rect.min, stairs.rect.max].map(|corner| grid.metres(corner));
        let [length, half] =
            [stairs.landing_side, stairs.up_side].map(|side| (max - min)[side.axis()] / 2.0);
        let first = grid.to_node(min.midpoint(max)) + inward * (stairs.landing_depth - length);
        let last = first + inward * stairs.flight_length;
        for riser in 0..stairs.risers {
            let middle = first.lerp(last, riser as f32 / (stairs.risers - 1) as f32);
            self.line(&[middle - up * half, middle + up * half], INK, 0.02)?;
        }
        self.line(&[first, last], INK, 0.08)?;
        let (aside, turn) = (up * half / 2.0, last + inward * 0.5);
        let tip = first - aside;
        self.line(&[first + aside, turn + aside, turn - aside, tip], INK, 0.03)?;
        self.line(
            &[
                tip + (inward + up * 0.6) * 0.25,
                tip,
                tip + (inward - up * 0.6) * 0.25,
            ],
            INK,
            0.03,
        )
    }

    fn wall(&mut self, wall: &Wall) -> fmt::Result {
        if wall.is_absent() {
            return Ok(());
        }
        let frame = &self.plan.frame;
        let flats = wall
            .sides
            .map(|side| side.room().map(|id| self.plan.rooms[id].flat));
        let thickness = match flats {
            [Some(one), Some(other)] if one == other => 0.1,
            [Some(_), Some(_)] => 0.2,
            _ => 0.3,
        };
        let mut start = -thickness / 2.0;
        for opening in &wall.openings {
            self.line(
                &[start, opening.start].map(|along| wall.point(frame, along)),
                INK,
                thickness,
            )?;
            self.opening(wall, opening, thickness)?;
            start = opening.start + opening.width;
        }
        let end = wall.metres(frame) + thickness / 2.0;
        self.line(
            &[start, end].map(|along| wall.point(frame, along)),
            INK,
            thickness,
        )
    }

    fn opening(&mut self, wall: &Wall, opening: &Opening, thickness: f32) -> fmt::Result {
        let frame = &self.plan.frame;
        let mut ends =
            [opening.start, opening.start + opening.width].map(|along| wall.point(frame, along));
        if opening.kind.is_glazed() {
            self.line(&ends, "#5b9bd0", thickness)?;
            self.line(&ends, "white", thickness / 3.0)?;
        } else if opening.kind == OpeningKind::LiftDoor {
            self.line(&ends, INK, 0.03)?;
        }
        if let Some(outside) = wall
            .outside()
            .filter(|_| opening.kind == OpeningKind::BalconyDoor)
        {
            let out = wall.normal(outside) * 1.3;
            let [from, to] = [0.2, wall.metres(frame) - 0.2].map(|along| wall.point(frame, along));
            self.line(&[from, from + out, to + out, to], INK, 0.05)?;
        }
        let Some(swing) = opening.swing else {
            return Ok(());
        };
        ends.rotate_left(usize::from(!swing.hinge_at_start));
        let [hinge, latch] = ends;
        let leaf = wall.normal(swing.into) * opening.width;
        let (radius, sweep) = (opening.width, u8::from(leaf.perp_dot(latch - hinge) > 0.0));
        writeln!(
            self.svg,
            r#"<path d="M{}L{}A{radius} {radius} 0 0 {sweep} {}" stroke="{INK}" stroke-width="0.025"/>"#,
            At(hinge),
            At(hinge + leaf),
            At(latch)
        )
    }

    fn label(&mut self, room: &Room) -> fmt::Result {
        let width = room.rects[0].size().x as f32 * self.plan.sections[room.section].grid.unit;
        let scale = (width * 1.5 / room.name.chars().count().max(7) as f32).min(0.36) / 12.0;
        // Renderers lay out text of a fraction of a unit badly, so it is scaled down instead.
        writeln!(
            self.svg,
            r#"<g transform="translate({}) scale({scale:.4})" font-size="12" fill="{INK}"><text y="-2">{}</text><text y="11" font-size="10">{:.1} m²</text></g>"#,
            At(room.center),
            escaped(&room.name),
            room.area
        )
    }
}

/// Text that XML reads back as itself. Characters that XML forbids become U+FFFD.
fn escaped(text: &str) -> String {
    let escape = |character: char| match character {
        '&' | '<' | '>' | '"' | '\'' => format!("&#{};", u32::from(character)),
        '\0'..='\x1f' | '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER.to_string(),
        _ => character.to_string(),
    };
    text.chars().map(escape).collect()
}
