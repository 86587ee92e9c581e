//! Builds the plan a storey at a time.

use std::rc::Rc;

use super::Role;
use super::sheet::{Drafter, FloorDraft};
use crate::cells::Grid;
use crate::levels::Column;
use crate::section::{Floor, Layout};
use crate::shape::{Run, for_each_run_of, loops_of};
use crate::site::{Ground, Part, Site};
use crate::{
    Frame, Link, LinkKind, Opening, OpeningKind, Plan, PlanSettings, RoofType, Room, RoomKind,
    RoomType, STREET, Section, Space, Storey, Wall,
};

/// A section's drawings, and what the storeys below have left for the next.
struct Stack<'a> {
    /// From its lowest floor up, each with the number of its first flat.
    sheets: Vec<(Rc<FloorDraft<'a>>, usize)>,
    lowest_floor: i32,
    stairs_below: Option<i32>,
}

impl<'a> Stack<'a> {
    /// `next_flat` is the first number that no flat has yet.
    fn new(
        drafter: Drafter<'a>,
        section: &Section,
        column: &Column,
        next_flat: &mut usize,
    ) -> Option<Self> {
        let (mut sheets, is_house) = (
            Vec::<(Rc<FloorDraft>, usize)>::new(),
            drafter.settings.single_dwelling,
        );
        let mut number = |floor: &Floor| {
            std::mem::replace(
                next_flat,
                *next_flat + floor.flat_count() * usize::from(!is_house),
            )
        };
        for (index, floor) in column.floors.iter().enumerate() {
            let sheet = match index {
                0 => FloorDraft::living(drafter, floor, Role::Ground)?.into(),
                2.. if Rc::ptr_eq(floor, &column.floors[index - 1]) => sheets[index - 1].0.clone(),
                _ => FloorDraft::living(drafter, floor, Role::Upper)?.into(),
            };
            sheets.push((sheet, number(floor)));
        }
        if section.has_roof_access {
            sheets.push((FloorDraft::roof(drafter)?.into(), 0));
        }
        if let Some(own) = &column.basement {
            sheets.insert(
                0,
                (
                    FloorDraft::new(drafter, own, Role::Basement)?.into(),
                    number(own),
                ),
            );
        } else if section.lowest_floor < 0 {
            let is_alike = drafter.layout.ground.rects() == column.floors[0].rects();
            sheets.insert(
                0,
                (
                    FloorDraft::basement(drafter, is_alike.then_some(&sheets[0].0))?.into(),
                    0,
                ),
            );
        }
        Some(Self {
            sheets,
            lowest_floor: section.lowest_floor,
            stairs_below: None,
        })
    }

    fn on(&self, floor: i32) -> Option<&(Rc<FloorDraft<'a>>, usize)> {
        self.sheets
            .get(usize::try_from(floor - self.lowest_floor).ok()?)
    }

    fn repeats(&self, floor: i32) -> bool {
        let [below, own] = [floor - 1, floor].map(|it| self.on(it).map(|it| Rc::as_ptr(&it.0)));
        below == own
    }
}

/// `None` if some door has no place, which is a bug.
pub fn stack(
    site: &Site,
    (settings, room_types): (&PlanSettings, &[RoomType]),
    parts: &[Part],
    layouts: &[Layout],
    columns: &[Column],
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
            .map(|(index, (part, layout))| {
                section(site, settings, index, part, (layout, &columns[index]))
            })
            .collect(),
        storeys: Vec::new(),
        rooms: Vec::new(),
        walls: Vec::new(),
        links: Vec::new(),
        room_types: room_types.to_vec(),
        warnings: Vec::new(),
    };
    let (mut stacks, mut next_flat) = (Vec::new(), 0);
    for ((section, layout), column) in plan.sections.iter().zip(layouts).zip(columns) {
        let drafter = Drafter {
            site,
            settings,
            room_types,
            layout,
        };
        stacks.push(Stack::new(drafter, section, column, &mut next_flat)?);
    }
    let top = plan
        .sections
        .iter()
        .map(|section| section.floor_count + i32::from(section.has_roof_access))
        .max()?;
    for floor in -i32::from(settings.has_basement)..top {
        let (first_room, first_wall) = (plan.rooms.len(), plan.walls.len());
        for (index, stack) in stacks.iter_mut().enumerate() {
            add_rooms(&mut plan, stack, index, floor);
        }
        if stacks.iter().all(|stack| stack.repeats(floor)) {
            repeat_walls(&mut plan)?;
        } else {
            let sheets = stacks.iter().filter_map(|stack| Some(&*stack.on(floor)?.0));
            add_walls(&mut plan, site, first_room, sheets);
        }
        plan.storeys.push(Storey {
            floor,
            elevation: settings.plinth_height + floor as f32 * settings.storey_height,
            rooms: first_room..plan.rooms.len(),
            walls: first_wall..plan.walls.len(),
        });
    }
    Some(plan)
}

fn section(
    site: &Site,
    settings: &PlanSettings,
    index: usize,
    part: &Part,
    (layout, column): (&Layout, &Column),
) -> Section {
    let area = |floor: usize| {
        column.floors[floor]
            .rects()
            .iter()
            .map(|it| it.area())
            .sum::<i32>()
    };
    let steps = (1..column.floors.len()).filter(|floor| area(*floor) < area(floor - 1));
    let (floor_count, roof_type) = settings.height_and_roof(index);
    let mut holes = loops_of(&part.rects);
    Section {
        polygon: holes.remove(0),
        holes,
        rects: part.rects.clone(),
        floor_count: floor_count as i32,
        grid: Frame::plain(site.frame.unit),
        lowest_floor: -i32::from(settings.has_basement),
        steps: steps.map(|floor| floor as i32).collect(),
        has_roof_access: roof_type == RoofType::Flat && !settings.single_dwelling,
        roof_type,
        stairwell: layout.stairwell,
        lift: layout.lift,
        entrance_wall: 0,
    }
}

fn add_rooms(plan: &mut Plan, stack: &mut Stack, section: usize, floor: i32) {
    let Some((sheet, first_flat)) = stack.on(floor).cloned() else {
        return;
    };
    let first = plan.rooms.len();
    let id = |index: usize| (first + index) as i32;
    plan.rooms
        .extend(sheet.rooms.iter().enumerate().map(|(index, room)| Room {
            id: first + index,
            floor,
            section,
            flat: room.flat.map(|flat| first_flat + flat),
            ..room.clone()
        }));
    if floor == 0 {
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
    if let Some((below, above)) = std::mem::replace(&mut stack.stairs_below, stairs).zip(stairs) {
        let (from, to) = if floor == 0 {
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
        for_each_run_of(
            room,
            |cell| match site.at(cell) {
                Ground::Neighbour => Space::Neighbour,
                _ => spaces[map.get(cell) as usize],
            },
            |run, beyond| {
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
