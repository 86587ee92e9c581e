//! Makes a floor plan of chambers and the portals between them.

use std::collections::BTreeMap;

use glam::IVec2;
use worldloom_floorplan::polygon::{self, Ring};
use worldloom_floorplan::{
    Frame, Link, LinkKind, Opening, OpeningKind, Plan, Rect, RoofType, Room, RoomKind, RoomType,
    STREET, Section, Space, Stairwell, Storey, Swing, Wall,
};
use worldloom_noise::Seed;

use crate::Dungeon;
use crate::grammar::{Graph, Role};
use crate::settings::DungeonSettings;

/// The side of a cell of every rectangle, in metres.
pub const UNIT: f32 = 0.5;
const DOOR_WIDTH: f32 = 1.3;
/// The wall on each side of an arch.
const PIER: f32 = 0.35;

/// A room, a cave, a corridor or one end of a stair.
pub struct Chamber {
    /// The node that it is, or that it leads from.
    pub node: usize,
    pub is_corridor: bool,
    pub rings: Vec<Ring>,
    pub grid: Frame,
    pub rects: Vec<Rect>,
    pub stairwell: Option<Stairwell>,
}

pub struct Portal {
    /// The one nearer to the start is first. `None` is the outside.
    pub chambers: [Option<usize>; 2],
    /// On an edge of both.
    pub ends: [IVec2; 2],
    pub kind: OpeningKind,
    /// Whether no wall is left beside it.
    pub is_whole: bool,
    pub lock: Option<u32>,
}

/// The first chambers are the nodes, in order.
pub struct Layout {
    pub frame: Frame,
    pub chambers: Vec<Chamber>,
    pub portals: Vec<Portal>,
}

impl Chamber {
    pub fn new(node: usize, rings: Vec<Ring>, grid: Frame, mut rects: Vec<Rect>) -> Self {
        rects.sort_by_key(|rect| (-rect.size().min_element(), -rect.area()));
        Self {
            node,
            is_corridor: false,
            rings,
            grid,
            rects,
            stairwell: None,
        }
    }
}

pub fn stair_chamber(node: usize, grid: Frame, frame: &Frame, stairs: Stairwell) -> Chamber {
    let ring = stairs.rect.corners().map(|it| {
        (grid.to_node(grid.metres(it)) / frame.unit)
            .round()
            .as_ivec2()
    });
    Chamber {
        stairwell: Some(stairs),
        ..Chamber::new(node, vec![ring.into()], grid, vec![stairs.rect])
    }
}

impl Portal {
    pub fn entrance(ends: [IVec2; 2]) -> Self {
        Self {
            chambers: [None, Some(0)],
            ends,
            kind: OpeningKind::StreetDoor,
            is_whole: false,
            lock: None,
        }
    }

    fn opening(&self, length: f32, into: usize) -> Opening {
        let kind = if self.lock.is_some() {
            OpeningKind::FlatDoor
        } else {
            self.kind
        };
        let width = match kind {
            _ if self.is_whole => length,
            OpeningKind::Open => length - 2.0 * PIER,
            _ => DOOR_WIDTH,
        };
        let swing = (kind != OpeningKind::Open).then_some(Swing {
            hinge_at_start: true,
            into,
        });
        Opening {
            kind,
            start: (length - width) / 2.0,
            width,
            swing,
        }
    }
}

pub fn assemble(
    graph: &Graph,
    layout: Layout,
    settings: DungeonSettings,
    seed: Seed,
) -> (Plan, Dungeon) {
    let chambers = &layout.chambers;
    let is_foot = |node: usize| node > 0 && graph.nodes[node].floor < graph.nodes[node - 1].floor;
    // A section is a node with the corridors that lead from it, or both ends of a stair.
    let sections = Vec::from_iter((0..graph.nodes.len()).scan(0, |count, node| {
        *count += usize::from(!is_foot(node));
        Some(*count - 1)
    }));
    let floor_of = |chamber: usize| graph.nodes[chambers[chamber].node].floor;
    let mut order = Vec::from_iter(0..chambers.len());
    order.sort_by_key(|it| (floor_of(*it), sections[chambers[*it].node]));
    let mut ids = vec![0; order.len()];
    order
        .iter()
        .enumerate()
        .for_each(|(id, chamber)| ids[*chamber] = id);

    let corners = || chambers.iter().flat_map(|it| &it.rings[0]).copied();
    let bounds = Rect {
        min: corners().fold(IVec2::MAX, IVec2::min),
        max: corners().fold(IVec2::MIN, IVec2::max),
    };
    let heads = (0..graph.nodes.len()).filter(|it| !is_foot(*it));
    let mut plan = Plan {
        frame: layout.frame,
        outline: bounds.corners().into(),
        courtyards: Vec::new(),
        storey_height: settings.storey_height,
        sections: heads
            .map(|node| section(&chambers[node], floor_of(node)))
            .collect(),
        storeys: Vec::new(),
        rooms: Vec::new(),
        walls: Vec::new(),
        links: Vec::new(),
        room_types: Vec::new(),
        warnings: graph.warnings.clone(),
    };
    let mut portals = vec![Vec::new(); chambers.len()];
    for portal in &layout.portals {
        portal
            .chambers
            .iter()
            .flatten()
            .for_each(|it| portals[*it].push(portal));
    }
    for level in order.chunk_by(|a, b| floor_of(*a) == floor_of(*b)) {
        let (floor, first_room, first_wall) =
            (floor_of(level[0]), plan.rooms.len(), plan.walls.len());
        for &index in level {
            let chamber = &chambers[index];
            let name = type_name(
                graph.nodes[chamber.node].role,
                &settings,
                seed.derive("types").with(index as i64),
            );
            add_room(&mut plan, chamber, name, floor, sections[chamber.node]);
            add_walls(&mut plan, index, &portals[index], &ids);
        }
        let (rooms, walls) = (first_room..plan.rooms.len(), first_wall..plan.walls.len());
        plan.storeys.push(Storey {
            floor,
            elevation: floor as f32 * plan.storey_height,
            rooms,
            walls,
        });
    }
    let mut locks = BTreeMap::new();
    for portal in &layout.portals {
        locks.extend(portal.lock.map(|lock| (plan.links.len(), lock)));
        let [from, to] = portal
            .chambers
            .map(|it| it.map_or(STREET, |it| ids[it] as i32));
        let is_open = portal.kind == OpeningKind::Open && portal.lock.is_none();
        plan.links.push(Link {
            from,
            to,
            kind: if is_open {
                LinkKind::Opening
            } else {
                LinkKind::Door
            },
        });
    }
    let stairs = (0..graph.nodes.len()).filter(|it| is_foot(*it));
    plan.links.extend(stairs.map(|foot| Link {
        from: ids[foot - 1] as i32,
        to: ids[foot] as i32,
        kind: LinkKind::Stairs,
    }));
    let roles = || {
        graph
            .nodes
            .iter()
            .zip(&ids)
            .map(|(node, id)| (*id, node.role))
    };
    let keys = roles()
        .filter_map(|(id, role)| {
            if let Role::Key(number) = role {
                Some((id, number))
            } else {
                None
            }
        })
        .collect();
    let goal = roles()
        .find(|it| it.1 == Role::Goal)
        .map_or(ids[0], |it| it.0);
    (
        plan,
        Dungeon {
            settings,
            start: ids[0],
            goal,
            locks,
            keys,
        },
    )
}

fn section(chamber: &Chamber, floor: i32) -> Section {
    Section {
        polygon: chamber.rings[0].clone(),
        holes: Vec::new(),
        grid: chamber.grid,
        rects: chamber.rects.clone(),
        floor_count: floor + 1,
        lowest_floor: floor - i32::from(chamber.stairwell.is_some()),
        steps: Vec::new(),
        has_roof_access: false,
        roof_type: RoofType::Flat,
        stairwell: chamber.stairwell,
        lift: None,
        entrance_wall: 0,
    }
}

fn type_name(role: Role, settings: &DungeonSettings, luck: Seed) -> &str {
    let named = Vec::from_iter(settings.room_types.iter().filter(|it| !it.is_empty()));
    match role {
        Role::Start => &settings.start_type,
        Role::Goal => &settings.goal_type,
        Role::Key(_) => &settings.key_type,
        _ => named
            .get((luck.bits() % named.len().max(1) as u64) as usize)
            .map_or("room", |it| it),
    }
}

fn add_room(plan: &mut Plan, chamber: &Chamber, name: &str, floor: i32, section: usize) {
    let (grid, rect) = (&chamber.grid, chamber.rects[0]);
    let mut center = grid.metres(rect.min + rect.max) / 2.0;
    let (kind, name) = if chamber.is_corridor {
        (RoomKind::Corridor, "corridor")
    } else if let Some(stairs) = chamber.stairwell {
        let length = grid.metres(rect.size())[stairs.landing_side.axis()];
        center += stairs.landing_side.step().as_vec2() * (length - stairs.landing_depth) / 2.0;
        (RoomKind::Stairwell, "stairwell")
    } else {
        let index = plan
            .room_types
            .iter()
            .position(|it| it.name == name)
            .unwrap_or_else(|| {
                plan.room_types.push(RoomType::main(name).dark());
                plan.room_types.len() - 1
            });
        (RoomKind::Dwelling(index), name)
    };
    plan.rooms.push(Room {
        id: plan.rooms.len(),
        floor,
        section,
        flat: None,
        kind,
        name: name.into(),
        polygon: chamber.rings[0].clone(),
        holes: chamber.rings[1..].to_vec(),
        rects: chamber.rects.clone(),
        area: polygon::area(&chamber.rings) as f32 * plan.frame.unit * plan.frame.unit,
        center: grid.to_node(center),
        windows: 0,
    });
}

/// Those of the last room, but for the ones that an earlier room has added.
fn add_walls(plan: &mut Plan, chamber: usize, portals: &[&Portal], ids: &[usize]) {
    let room = &plan.rooms[ids[chamber]];
    for [from, to] in room.rings().flat_map(|ring| polygon::edges(ring)) {
        let way = (to - from).as_i64vec2();
        let along = |it: &IVec2| (*it - from).as_i64vec2().dot(way);
        let is_on = |it: &IVec2| {
            (*it - from).as_i64vec2().perp_dot(way) == 0 && (0..=along(&to)).contains(&along(it))
        };
        let mut stops = Vec::from_iter(
            portals
                .iter()
                .flat_map(|it| it.ends)
                .filter(is_on)
                .chain([from, to]),
        );
        stops.sort_by_key(along);
        stops.dedup();
        for ends in stops.windows(2).map(|it| [it[0], it[1]]) {
            let portal = portals
                .iter()
                .find(|it| ends.iter().all(|end| it.ends.contains(end)));
            let other = portal
                .and_then(|it| it.chambers.into_iter().flatten().find(|it| *it != chamber))
                .map(|it| ids[it]);
            if other.is_some_and(|other| other < room.id) {
                continue;
            }
            let mut wall = Wall::between(
                room.floor,
                ends,
                [
                    Space::Room(room.id),
                    other.map_or(Space::Street, Space::Room),
                ],
            );
            // A door swings into the room rather than the corridor.
            let into = if room.kind == RoomKind::Corridor {
                other
            } else {
                Some(room.id)
            };
            let into = usize::from(wall.sides[1].room() == into);
            wall.openings
                .extend(portal.map(|it| it.opening(wall.metres(&plan.frame), into)));
            plan.walls.push(wall);
        }
    }
}
