//! Builds the plan a storey at a time.

use super::Role;
use super::sheet::FloorDraft;
use crate::cells::Grid;
use crate::section::Layout;
use crate::shape::{Run, for_each_run, loops_of};
use crate::site::{Ground, Part, Site};
use crate::{
    Link, LinkKind, Opening, OpeningKind, Plan, PlanSettings, RoofType, Room, RoomKind, STREET,
    Section, Space, Storey, Wall,
};

/// A section's drawings, and what the storeys below have left for the next.
struct Column<'a> {
    /// By [`Role`].
    sheets: [Option<FloorDraft<'a>>; 4],
    first_flat: usize,
    flats_per_floor: usize,
    stairs_below: Option<i32>,
}

/// `None` if some door has no place, which is a bug.
pub fn stack(
    site: &Site,
    settings: &PlanSettings,
    parts: &[Part],
    layouts: &[Layout],
) -> Option<Plan> {
    let mut courtyards = loops_of(&site.rects(Ground::Built));
    let mut plan = Plan {
        frame: site.frame,
        outline: courtyards.remove(0),
        courtyards,
        storey_height: settings.storey_height,
        sections: parts
            .iter()
            .zip(layouts)
            .enumerate()
            .map(|(index, (part, layout))| section(settings, index, part, layout))
            .collect(),
        storeys: Vec::new(),
        rooms: Vec::new(),
        walls: Vec::new(),
        links: Vec::new(),
        warnings: Vec::new(),
    };
    let (mut columns, mut first_flat) = (Vec::new(), 0);
    for (section, layout) in plan.sections.iter().zip(layouts) {
        let ground = FloorDraft::living(site, settings, layout, Role::Ground)?;
        let sheets = [
            if section.has_basement {
                Some(FloorDraft::basement(&ground, layout)?)
            } else {
                None
            },
            Some(ground),
            if section.floor_count > 1 {
                Some(FloorDraft::living(site, settings, layout, Role::Upper)?)
            } else {
                None
            },
            if section.has_roof_access {
                Some(FloorDraft::roof(site, settings, layout)?)
            } else {
                None
            },
        ];
        let flats_per_floor = if settings.single_dwelling {
            0
        } else {
            layout.flat_count
        };
        columns.push(Column {
            sheets,
            first_flat,
            flats_per_floor,
            stairs_below: None,
        });
        first_flat += flats_per_floor * section.floor_count as usize;
    }
    let top = plan
        .sections
        .iter()
        .map(|section| section.floor_count + i32::from(section.has_roof_access))
        .max()?;
    let mut roles_below = Vec::new();
    for floor in -i32::from(settings.has_basement)..top {
        let roles: Vec<Option<Role>> = plan
            .sections
            .iter()
            .map(|section| role(section, floor))
            .collect();
        let (first_room, first_wall) = (plan.rooms.len(), plan.walls.len());
        for (index, column) in columns.iter_mut().enumerate() {
            if let Some(role) = roles[index] {
                add_rooms(&mut plan, column, role, index, floor)?;
            }
        }
        if roles == roles_below {
            repeat_walls(&mut plan)?;
        } else {
            let sheets = columns
                .iter()
                .zip(&roles)
                .filter_map(|(column, role)| column.sheets[(*role)? as usize].as_ref());
            add_walls(&mut plan, site, first_room, sheets);
        }
        plan.storeys.push(Storey {
            floor,
            elevation: settings.plinth_height + floor as f32 * settings.storey_height,
            rooms: first_room..plan.rooms.len(),
            walls: first_wall..plan.walls.len(),
        });
        roles_below = roles;
    }
    Some(plan)
}

fn section(settings: &PlanSettings, index: usize, part: &Part, layout: &Layout) -> Section {
    let (floor_count, roof_type) = settings.height_and_roof(index);
    let mut holes = loops_of(&part.rects);
    Section {
        polygon: holes.remove(0),
        holes,
        rects: part.rects.clone(),
        floor_count: floor_count as i32,
        has_basement: settings.has_basement,
        has_roof_access: roof_type == RoofType::Flat && !settings.single_dwelling,
        roof_type,
        stairwell: layout.stairwell,
        lift: layout.lift,
        entrance_wall: 0,
    }
}

fn role(section: &Section, floor: i32) -> Option<Role> {
    match floor {
        -1 => Some(Role::Basement),
        0 => Some(Role::Ground),
        _ if floor < section.floor_count => Some(Role::Upper),
        _ => (floor == section.floor_count && section.has_roof_access).then_some(Role::Roof),
    }
}

fn add_rooms(
    plan: &mut Plan,
    column: &mut Column,
    role: Role,
    section: usize,
    floor: i32,
) -> Option<()> {
    let sheet = column.sheets[role as usize].as_ref()?;
    let first = plan.rooms.len();
    let id = |index: usize| (first + index) as i32;
    let first_flat = column.first_flat + column.flats_per_floor * floor.max(0) as usize;
    plan.rooms
        .extend(sheet.rooms.iter().enumerate().map(|(index, room)| Room {
            id: first + index,
            floor,
            section,
            flat: room.flat.map(|flat| first_flat + flat),
            ..room.clone()
        }));
    if role == Role::Ground {
        plan.links.push(Link {
            from: STREET,
            to: id(0),
            kind: LinkKind::Door,
        });
    }
    let stairs = sheet
        .rooms
        .iter()
        .position(|room| room.kind == RoomKind::Stairwell)
        .map(id);
    if let Some((below, above)) = std::mem::replace(&mut column.stairs_below, stairs).zip(stairs) {
        let (from, to) = if role == Role::Ground {
            (above, below)
        } else {
            (below, above)
        };
        plan.links.push(Link {
            from,
            to,
            kind: LinkKind::Stairs,
        });
    }
    plan.links
        .extend(sheet.links.iter().map(|&(from, to, kind)| Link {
            from: id(from),
            to: id(to),
            kind,
        }));
    Some(())
}

/// Copies the walls of the storey below, which has the same rooms.
fn repeat_walls(plan: &mut Plan) -> Option<()> {
    let below = plan.storeys.last()?;
    let first = plan.walls.len();
    plan.walls.extend_from_within(below.walls.clone());
    for wall in &mut plan.walls[first..] {
        wall.floor += 1;
        for side in &mut wall.sides {
            *side = side
                .room()
                .map_or(*side, |id| Space::Room(id + below.rooms.len()));
        }
    }
    Some(())
}

/// Finds the walls of the rooms from `first_room` on, which were drawn from these sheets.
fn add_walls<'a>(
    plan: &mut Plan,
    site: &Site,
    first_room: usize,
    sheets: impl Iterator<Item = &'a FloorDraft<'a>>,
) {
    let rooms = &plan.rooms[first_room..];
    let mut spaces = vec![Space::Street, Space::Courtyard];
    spaces.extend(
        (0..plan.sections.len())
            .map(Space::Roof)
            .chain(rooms.iter().map(|room| Space::Room(room.id))),
    );
    let areas = plan
        .sections
        .iter()
        .map(|section| &section.rects)
        .chain(rooms.iter().map(|room| &room.rects));
    let mut map = Grid::new(site.ground.size(), 0_u32);
    for (space, rects) in (1..).zip([&site.rects(Ground::Courtyard)].into_iter().chain(areas)) {
        rects.iter().for_each(|rect| map.fill(*rect, space));
    }
    let mut entrances = Vec::new();
    for (room, holes) in rooms.iter().zip(sheets.flat_map(|sheet| &sheet.holes)) {
        for_each_run(
            &room.polygon,
            |cell| map.get(cell),
            |run, beyond| {
                let beyond = spaces[beyond as usize];
                if beyond.room().is_some_and(|other| other < room.id) {
                    return;
                }
                let mut sides = [beyond, Space::Room(room.id)];
                sides.rotate_left(usize::from(run.side.is_high()));
                let [from, to] = run.ends();
                let openings = openings(run, holes, site.frame.unit);
                if openings
                    .iter()
                    .any(|opening| opening.kind == OpeningKind::StreetDoor)
                {
                    entrances.push((room.section, plan.walls.len()));
                }
                plan.walls.push(Wall {
                    floor: room.floor,
                    from,
                    to,
                    sides,
                    openings,
                });
            },
        );
    }
    for (section, wall) in entrances {
        plan.sections[section].entrance_wall = wall;
    }
}

fn openings(run: Run, holes: &[super::Hole], unit: f32) -> Vec<Opening> {
    let origin = run.cells.min[run.side.along()] as f32 * unit;
    let own = holes
        .iter()
        .filter(|hole| hole.wall.side == run.side && run.cells.contains(hole.wall.cells.min));
    let mut openings: Vec<Opening> = own
        .map(|hole| {
            // To the millimetre, so that a wall that is open from end to end starts at exactly 0.
            let start = ((hole.start - origin) * 1000.0).round().abs() / 1000.0;
            Opening {
                kind: hole.kind,
                start,
                width: hole.width,
                swing: hole.swing,
            }
        })
        .collect();
    openings.sort_by(|a, b| a.start.total_cmp(&b.start));
    openings
}
