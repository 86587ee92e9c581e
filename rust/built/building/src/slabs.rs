//! The floors and flat roofs that no rectangles fill: those of slanted outlines, and terraces.

use glam::{IVec2, Vec3};
use worldloom_floorplan::polygon::{self, Ring, Shape};
use worldloom_floorplan::{Room, RoomKind};

use crate::{Building, Member, Storey};

/// The corners of triangles that are solid from both sides, in threes and clockwise from the front.
pub type Sheet = (Member, Vec<Vec3>);

impl Building {
    /// Whether a section's rectangles fill each of its floors.
    pub(crate) fn is_plain(&self, section: usize) -> bool {
        self.plan.is_square() && self.plan.sections[section].steps.is_empty() && !self.is_buried()
    }

    /// Clockwise from above.
    pub(crate) fn triangles(&self, shapes: &[Shape], height: f32) -> Vec<[Vec3; 3]> {
        let raised = |corner: IVec2| self.plan.frame.metres(corner).extend(height).to_array();
        let all = shapes.iter().flat_map(|shape| polygon::triangles(shape));
        all.map(|it| it.map(raised).map(|[x, z, y]| Vec3::new(x, y, z)))
            .collect()
    }

    /// Whether the stairs or a lift pass through the floor of a room, and whether through its ceiling.
    pub(crate) fn wells(&self, storey: &Storey, room: &Room) -> [bool; 2] {
        match room.kind {
            RoomKind::Stairwell => [
                storey.has_stairs_down(&self.plan),
                storey.has_stairs_up(&self.plan),
            ],
            RoomKind::Lift => [self.open_shaft(room.section).is_some(); 2],
            _ => [false; 2],
        }
    }

    /// A room's floor or ceiling. Round a well there is at most a ledge.
    pub(crate) fn level_of(&self, room: &Room, has_well: bool) -> Vec<Shape> {
        let rings = Vec::<Ring>::from_iter(room.rings().cloned());
        match has_well {
            true => polygon::difference(&rings, &[self.plan.ring_of(room.section, room.rects[0])]),
            false => vec![rings],
        }
    }

    /// What lies open to the sky on top of one floor of a section.
    pub(crate) fn open_top(&self, section: usize, floor: i32) -> Vec<Shape> {
        let own = &self.plan.sections[section];
        let is_top = floor + 1 >= own.floor_count && self.roof_over(section).is_none();
        if self.is_plain(section) || !is_top && !own.steps.contains(&(floor + 1)) {
            return Vec::new();
        }
        let [below, above] = [floor, floor + 1].map(|it| self.plan.area(&[section], it).concat());
        polygon::difference(&below, &above)
    }

    /// What is solid in a storey besides its [blocks](Self::interior_collision), with its floor at y = 0.
    pub fn interior_sheets(&self, storey: &Storey) -> Vec<Sheet> {
        if self.is_plain(storey.section) {
            return Vec::new();
        }
        let rooms = &self.plan.rooms[storey.rooms.clone()];
        let level = |index: usize, height| {
            let shapes = rooms
                .iter()
                .flat_map(|room| self.level_of(room, self.wells(storey, room)[index]));
            // One piece, so that a sliding body meets few edges.
            self.triangles(&polygon::union(&Vec::from_iter(shapes.flatten())), height)
                .concat()
        };
        let mut sheets = vec![(Member::Floor, level(0, 0.0))];
        if self.is_buried() {
            sheets.push((
                Member::Roof,
                level(1, self.room_height()).into_iter().rev().collect(),
            ));
            sheets.push((Member::Wall, self.rock_sheet(storey)));
        }
        sheets.retain(|it| !it.1.is_empty());
        sheets
    }

    /// The corners of the triangles of the pitched roofs and the terraces, in threes.
    pub fn roof_collision(&self) -> Vec<Vec3> {
        let mut corners = Vec::from_iter(
            self.roofs
                .iter()
                .flat_map(|roof| roof.cover.triangles.concat()),
        );
        for storey in self.storeys.iter().filter(|_| !self.is_buried()) {
            let (section, level) = (storey.section, self.plan.elevation(storey.floor + 1));
            corners.extend(
                self.triangles(&self.open_top(section, storey.floor), level)
                    .concat(),
            );
            if !self.is_plain(section)
                && self
                    .roof_over(section)
                    .is_some_and(|it| it.floor == storey.floor)
            {
                corners.extend(
                    self.triangles(&self.plan.area(&[section], storey.floor), level)
                        .concat()
                        .into_iter()
                        .rev(),
                );
            }
        }
        corners
    }
}
