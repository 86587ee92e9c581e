//! A building's doors, and the objects in its rooms.

use std::collections::BTreeSet;
use std::f32::consts::TAU;
use std::sync::Arc;

use glam::{Affine3A, Quat, Vec2, Vec3, Vec3Swizzles};
use worldloom_core::{Area, Cancel, Cancelled};
use worldloom_floorplan::{Room, RoomKind, Space, WALL_REACH, Wall};
use worldloom_noise::Seed;
use worldloom_objects::settings::Reach;
use worldloom_objects::{
    CellKey, Detail, Kind, KindKey, Ledgers, Object, ObjectId, Pose, Source, Wanted,
};

use crate::settings::{BuildingSettings, RoomSpawnRule, Standing};
use crate::{Building, Piece};

const TRIES: i64 = 24;
/// The floor that stays free before each way into a room, for a body and a swinging leaf.
const DOORWAY: f32 = 0.9;
/// An object may stand on furniture that is lower than the first, and under what hangs above the second.
const RUG: f32 = 0.05;
const HEADROOM: f32 = 1.2;
/// Rooms come and go much nearer than this, and their objects with them.
const LIVE_DISTANCE: f32 = 96.0;
/// A rough figure, for the limits of searches.
const ROOMS_PER_SQUARE_METRE: f64 = 0.002;

/// The rules that are on.
#[derive(Clone, Default, PartialEq)]
pub struct RoomRules(Vec<(KindKey, RoomSpawnRule)>);

/// A building at its place in a world.
#[derive(Clone)]
pub struct Premises {
    pub building: Arc<Building>,
    /// Where its node is, or would be.
    pub pose: Pose,
    /// Its id in a town.
    pub id: Option<[i32; 3]>,
    pub world_seed: i64,
}

impl PartialEq for Premises {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.building, &other.building)
            && (self.pose, self.id, self.world_seed) == (other.pose, other.id, other.world_seed)
    }
}

/// A disc of floor that is taken.
type Taken = (Vec2, f32);

impl RoomRules {
    pub fn new(rules: &[RoomSpawnRule]) -> Self {
        let keys = KindKey::all("room", rules.iter().map(|rule| &rule.identity.name));
        let all = keys.into_iter().zip(rules.iter().cloned());
        Self(all.filter(|(_, rule)| rule.identity.enabled).collect())
    }

    pub fn kinds(&self) -> impl Iterator<Item = Kind> {
        self.0.iter().map(|(key, rule)| {
            let density = ROOMS_PER_SQUARE_METRE * f64::from(rule.count as f32 * rule.chance);
            let reach = Reach::live_within(LIVE_DISTANCE);
            Kind::new(*key, &rule.identity, reach, density)
        })
    }

    pub fn has_any(&self, wanted: Wanted) -> bool {
        self.0.iter().any(|(key, _)| wanted(*key))
    }

    /// Names the room types that none of `buildings` has.
    pub fn warnings(&self, buildings: &[BuildingSettings]) -> Vec<String> {
        let types = Vec::from_iter(buildings.iter().flat_map(|it| it.plan.all_room_types()));
        let known = BTreeSet::from_iter(
            types
                .iter()
                .map(|it| &*it.name)
                .chain(["corridor", "cellar"]),
        );
        let list = Vec::from_iter(known.iter().copied()).join(", ");
        let mut warnings = Vec::new();
        for (_, rule) in &self.0 {
            let named = rule.room_types.iter().filter(|name| !name.is_empty());
            warnings.extend(named.filter(|it| !known.contains(it.as_str())).map(|name| {
                let rule = &rule.identity.name;
                format!(
                    "The rule \"{rule}\" stands in the room \"{name}\", but the types are: {list}."
                )
            }));
        }
        warnings
    }
}

impl Premises {
    /// Of a building that is a world of its own.
    pub fn alone(building: Arc<Building>) -> Self {
        Self {
            world_seed: building.settings.seed,
            pose: Pose::new(glam::DVec3::ZERO, Affine3A::IDENTITY),
            id: None,
            building,
        }
    }

    /// Its home is that of all the building's doors. A door of another plan has another id.
    pub fn door_id(&self, door: usize) -> ObjectId {
        let threshold = (self.building.doors()[door].threshold() * 8.0).round();
        let parts = threshold.as_i64vec3().to_array().into_iter();
        let seed = self.seed(KindKey::DOOR).with(door as i64);
        ObjectId::new(self.pose.point(), parts.fold(seed, Seed::with))
    }

    /// Whether a door is open, if it has been moved.
    pub fn door_record(&self, door: usize, ledgers: &Ledgers) -> Option<bool> {
        (!ledgers.is_empty()).then(|| ledgers.record(self.door_id(door))?.is_open)?
    }

    pub fn doors(&self) -> impl Iterator<Item = Object> {
        let doors = self.building.doors().iter().enumerate();
        doors.map(|(door, it)| Object {
            id: self.door_id(door),
            kind: KindKey::DOOR,
            pose: self.pose_of(Affine3A::from_translation(it.threshold())),
            detail: Detail::Door {
                building: self.id,
                door,
            },
        })
    }

    /// Holds its walls and its node.
    pub fn area(&self) -> Area {
        let plan = self.building.plan();
        let corners = plan.outline.iter().map(|corner| {
            let corner = plan.frame.metres(*corner);
            let at = Affine3A::from_translation(Vec3::new(corner.x, 0.0, corner.y));
            self.pose_of(at).point()
        });
        Area::around(corners.chain([self.pose.point()]))
    }

    /// Those of the `wanted` kinds that stand in `area`.
    pub fn objects(&self, rules: &RoomRules, area: Area, wanted: Wanted) -> Vec<Object> {
        let mut objects = Vec::new();
        if rules.has_any(wanted) && self.area().overlaps(area) {
            for room in &self.building.plan().rooms {
                self.fill(room, rules, &mut objects);
            }
        }
        objects.retain(|it| wanted(it.kind) && area.contains_half_open(it.pose.point()));
        objects
    }

    /// Its doors and objects whose home is `cell`.
    pub fn residents(&self, rules: &RoomRules, cell: CellKey) -> Vec<Object> {
        let mut all = self.objects(rules, worldloom_objects::cell_area(cell), &|_| true);
        if worldloom_objects::cell_at(self.pose.point()) == cell {
            all.extend(self.doors());
        }
        all
    }

    fn fill(&self, room: &Room, rules: &RoomRules, objects: &mut Vec<Object>) {
        let (building, mut taken) = (&self.building, None);
        for (key, rule) in rules.0.iter().filter(|(_, rule)| belongs_in(rule, room)) {
            let furniture = building.furniture(room);
            if !rule.furniture.is_empty() {
                let named = furniture
                    .iter()
                    .filter(|it| building.furniture_rules()[it.rule].name == rule.furniture);
                let seeds = (0..).map(|n| self.seed(*key).at(room.id as i64, n));
                let chosen = named
                    .zip(seeds)
                    .filter(|(_, seed)| seed.derive("chance").unit() < rule.chance);
                objects.extend(
                    chosen.map(|(piece, seed)| self.object(*key, room, piece.placement(), seed)),
                );
                continue;
            }
            let is_obstacle =
                |it: &&Piece| it.elevation < HEADROOM && it.elevation + it.size.y > RUG;
            let taken = taken.get_or_insert_with(|| self.doorways(room));
            let seeds = (0..rule.count).map(|n| self.seed(*key).at(room.id as i64, n.into()));
            for seed in seeds.filter(|seed| seed.derive("chance").unit() < rule.chance) {
                let is_free = |(point, _): &(Vec2, f32)| {
                    let is_clear =
                        |(other, reach): &Taken| other.distance(*point) >= reach + rule.radius;
                    taken.iter().all(is_clear)
                        && furniture
                            .iter()
                            .filter(is_obstacle)
                            .all(|it| it.bounds().distance(*point) >= rule.radius)
                };
                let mut tries = (0..TRIES).filter_map(|n| self.spot(room, rule, seed.with(n)));
                let Some((point, turn)) = tries.find(is_free) else {
                    continue;
                };
                taken.push((point, rule.radius));
                let foot = Vec3::new(point.x, 0.0, point.y);
                let place = Affine3A::from_rotation_translation(Quat::from_rotation_y(turn), foot);
                objects.push(self.object(*key, room, place, seed));
            }
        }
    }

    /// `place` counts from the room's floor.
    fn object(&self, kind: KindKey, room: &Room, mut place: Affine3A, seed: Seed) -> Object {
        place.translation.y += self.building.plan().elevation(room.floor);
        let pose = self.pose_of(place);
        Object {
            id: ObjectId::new(pose.point(), seed),
            kind,
            pose,
            detail: Detail::InRoom {
                building: self.id,
                room: room.id,
            },
        }
    }

    /// A place on the floor that is clear of the walls, and a turn.
    fn spot(&self, room: &Room, rule: &RoomSpawnRule, seed: Seed) -> Option<(Vec2, f32)> {
        let frame = &self.building.plan().frame;
        let random = |n| seed.with(n).unit();
        let gap = rule.radius
            + WALL_REACH
            + if self.building.is_rock(room) {
                0.6
            } else {
                0.0
            };
        let (point, turn) = match rule.stands {
            Standing::InMiddle => (
                self.building.center(room),
                TAU / 4.0 * (4.0 * random(0)).floor(),
            ),
            Standing::Anywhere => {
                let rect = room.rects[(random(0).powi(2) * room.rects.len() as f32) as usize];
                let grid = &self.building.plan().sections[room.section].grid;
                let [min, max] = [grid.metres(rect.min) + gap, grid.metres(rect.max) - gap];
                (
                    grid.to_node(min + (max - min) * Vec2::new(random(1), random(2))),
                    TAU * random(3),
                )
            }
            Standing::AtWall => {
                let walls = Vec::from_iter(self.walls(room).filter(|(it, _)| !it.is_absent()));
                let (wall, side) = *walls.get((random(0) * walls.len() as f32) as usize)?;
                let length = wall.metres(frame);
                let along = rule.radius + (length - 2.0 * rule.radius) * random(1);
                let inwards = wall.normal(side);
                let point = wall.point(frame, along) + inwards * gap;
                (length >= 2.0 * rule.radius).then_some(())?;
                (point, libm::atan2f(inwards.x, inwards.y))
            }
        };
        let is_clear = |(wall, _): (&Wall, usize)| wall.distance(frame, point) > gap - 0.01;
        let is_inside = self.building.plan().holds(room, point);
        (is_inside && self.walls(room).all(is_clear)).then_some((point, turn))
    }

    fn doorways(&self, room: &Room) -> Vec<Taken> {
        let frame = &self.building.plan().frame;
        let ways = self.walls(room).flat_map(|(wall, _)| {
            let ways = wall.openings.iter().filter(|it| !it.kind.is_window());
            ways.map(move |it| (wall.point(frame, it.start + it.width / 2.0), DOORWAY))
        });
        ways.collect()
    }

    /// Each with the side that `room` is on.
    fn walls(&self, room: &Room) -> impl Iterator<Item = (&Wall, usize)> {
        let (plan, own) = (self.building.plan(), Space::Room(room.id));
        let walls = plan
            .storey(room.floor)
            .map(|it| &plan.walls[it.walls.clone()]);
        let side = move |wall: &Wall| wall.sides.iter().position(|side| *side == own);
        (walls.into_iter().flatten()).filter_map(move |wall| Some((wall, side(wall)?)))
    }

    /// Rounded, so that a building which is frozen into a node keeps its objects.
    fn seed(&self, kind: KindKey) -> Seed {
        let [x, z] = (self.pose.position.xz() * 2.0).round().as_i64vec2().into();
        kind.seed(self.world_seed).at(x, z)
    }

    /// `transform` is aligned with the building.
    fn pose_of(&self, transform: Affine3A) -> Pose {
        let node = Affine3A::from_mat3(self.pose.basis);
        let from_node = node * self.building.placement() * transform;
        Pose::new(self.pose.position, from_node)
    }
}

fn belongs_in(rule: &RoomSpawnRule, room: &Room) -> bool {
    match rule.room_types.iter().all(String::is_empty) {
        true => !rule.furniture.is_empty() || matches!(room.kind, RoomKind::Dwelling(_)),
        // They have no floor to speak of.
        false if matches!(room.kind, RoomKind::Stairwell | RoomKind::Lift) => false,
        false => rule.room_types.iter().any(|name| **name == *room.name),
    }
}

/// A building that is a world of its own.
pub struct BuildingObjects {
    premises: Premises,
    rules: RoomRules,
    kinds: Vec<Kind>,
}

impl BuildingObjects {
    pub fn new(building: Arc<Building>, rules: &[RoomSpawnRule]) -> Self {
        let rules = RoomRules::new(rules);
        Self {
            premises: Premises::alone(building),
            kinds: rules.kinds().collect(),
            rules,
        }
    }
}

impl Source for BuildingObjects {
    fn kinds(&self) -> &[Kind] {
        &self.kinds
    }

    fn objects(&self, area: Area, wanted: Wanted, _: &Cancel) -> Result<Vec<Object>, Cancelled> {
        Ok(self.premises.objects(&self.rules, area, wanted))
    }

    fn residents(&self, cell: CellKey, _: &Cancel) -> Result<Vec<Object>, Cancelled> {
        Ok(self.premises.residents(&self.rules, cell))
    }
}
