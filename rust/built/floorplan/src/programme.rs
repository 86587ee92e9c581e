//! The room types in grid cells, and the choice of rooms for a flat of a given size.

use worldloom_settings::Problem;

use crate::RoomType;
use crate::grid::{PASSAGE, cells_for};
use crate::settings::{Connection, ConnectionKind, Tally, Zone};

/// The index of the type that the front door opens into, and of that room in every flat.
pub const HALL: usize = 0;

/// The most rooms of one flat on one floor.
const MAX_ROOMS: usize = 32;

/// A room type, with its sizes in cells.
pub struct Spec {
    pub settings: RoomType,
    pub min_width: i32,
    pub max_width: i32,
    pub min_depth: i32,
    pub max_depth: i32,
    pub min_area: i32,
    pub max_area: i32,
    /// The ways in, best first, each with the type that it leads from.
    pub entries: Vec<(usize, ConnectionKind)>,
    /// The type that it is entered from on the shortest way from the hall.
    way_in: Option<usize>,
}

impl Spec {
    pub fn new(room: &RoomType, unit: f32) -> Self {
        let within = |limit: f32, unit: f32| (limit / unit + 1e-3) as i32;
        let min_width = cells_for(room.min_width, unit).max(PASSAGE);
        let min_depth = cells_for(room.min_depth, unit).max(min_width);
        let min_area = cells_for(room.min_area, unit * unit).max(min_width * min_depth);
        Self {
            settings: room.clone(),
            min_width,
            max_width: within(room.max_width, unit).max(min_width),
            min_depth,
            max_depth: within(room.max_depth, unit).max(min_depth),
            min_area,
            max_area: within(room.max_area, unit * unit).max(min_area),
            entries: Vec::new(),
            way_in: None,
        }
    }

    /// The area at which the room is no longer cramped.
    pub fn easy_area(&self) -> i32 {
        self.min_area + (self.max_area - self.min_area).min(2 * self.min_area) / 5
    }

    /// How much outside wall it takes up.
    fn frontage(&self) -> i32 {
        if self.settings.needs_window {
            self.min_width
        } else {
            0
        }
    }
}

/// Which of a dwelling's rooms a floor holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Level {
    Whole,
    Downstairs,
    Upstairs,
}

/// A room that a flat should have.
#[derive(Clone, Copy, Debug)]
pub struct Wish {
    pub spec: usize,
    pub is_required: bool,
}

pub struct Programme {
    pub unit: f32,
    pub specs: Vec<Spec>,
}

impl Programme {
    /// Types that are not counted by flat keep their indices, but no flat wishes for them.
    pub fn new(
        types: &[RoomType],
        connections: &[Connection],
        unit: f32,
        warnings: &mut Vec<String>,
    ) -> Result<Self, Problem> {
        if types.is_empty() {
            return Err(Problem::new("must hold at least one room type").within("room_types"));
        }
        let index_of = |name: &str| types.iter().position(|room| room.name == name);
        let mut specs: Vec<Spec> = types.iter().map(|room| Spec::new(room, unit)).collect();
        for (index, room) in types.iter().enumerate() {
            if index_of(&room.name) != Some(index) {
                let cause = format!("is \"{}\", as is that of an earlier type", room.name);
                return Err(Problem::new(cause)
                    .within("name")
                    .at(index)
                    .within("room_types"));
            }
        }
        for (index, rule) in connections.iter().enumerate() {
            match [&rule.from_room, &rule.to_room].map(|name| index_of(name).ok_or(name)) {
                [Ok(from), Ok(HALL)] => specs[from].entries.push((HALL, rule.kind)),
                [Ok(from), Ok(to)] => specs[to].entries.push((from, rule.kind)),
                [Err(name), _] | [_, Err(name)] => warnings.push(format!(
                    "connections[{index}] is ignored: no room type is named \"{name}\""
                )),
            }
        }
        for spec in specs.iter_mut().filter(|spec| spec.entries.is_empty()) {
            spec.entries.push((HALL, ConnectionKind::Door));
        }
        for room in specs.iter_mut().skip(1).map(|it| &mut it.settings) {
            if room.counted_per != Tally::Flat {
                (room.required, room.max_count) = (false, 0);
            }
        }
        let mut programme = Self { unit, specs };
        programme.find_ways_in(warnings)?;
        Ok(programme)
    }

    fn find_ways_in(&mut self, warnings: &mut Vec<String>) -> Result<(), Problem> {
        let mut reached = vec![HALL];
        for next in 0..self.specs.len() {
            let Some(&from) = reached.get(next) else {
                break;
            };
            let is_passable = self.specs[from].settings.max_doors > 1;
            for (index, spec) in self.specs.iter_mut().enumerate() {
                if is_passable
                    && !reached.contains(&index)
                    && spec.entries.iter().any(|entry| entry.0 == from)
                {
                    spec.way_in = Some(from);
                    reached.push(index);
                }
            }
        }
        for (_, spec) in self
            .specs
            .iter()
            .enumerate()
            .filter(|(index, _)| !reached.contains(index))
        {
            let cause = format!(
                "no way leads from \"{}\" to \"{}\" through rooms whose max_doors is 2 or more",
                self.specs[HALL].settings.name, spec.settings.name
            );
            if spec.settings.required {
                return Err(Problem::new(cause).within("connections"));
            }
            warnings.push(format!("connections: {cause}, so no flat has one"));
        }
        Ok(())
    }

    /// The hall, the required rooms and those that lead to them, each after its way in.
    pub fn required(&self, level: Level) -> Vec<Wish> {
        let mut wishes = vec![Wish {
            spec: HALL,
            is_required: true,
        }];
        for (index, spec) in self.specs.iter().enumerate() {
            let is_social = spec.settings.zone == Zone::Social;
            if spec.settings.required
                && (level == Level::Whole || is_social == (level == Level::Downstairs))
            {
                self.require(index, &mut wishes);
            }
        }
        wishes
    }

    fn require(&self, spec: usize, wishes: &mut Vec<Wish>) {
        if wishes.iter().all(|wish| wish.spec != spec) {
            if let Some(way_in) = self.specs[spec].way_in {
                self.require(way_in, wishes);
            }
            wishes.push(Wish {
                spec,
                is_required: true,
            });
        }
    }

    fn total(&self, wishes: &[Wish], measure: impl Fn(&Spec) -> i32) -> i32 {
        wishes
            .iter()
            .map(|wish| measure(&self.specs[wish.spec]))
            .sum()
    }

    /// The least area, and length of outside wall, that the required rooms take.
    pub fn needs(&self, level: Level) -> (i32, i32) {
        let required = self.required(level);
        (
            self.total(&required, |spec| spec.min_area),
            self.total(&required, Spec::frontage),
        )
    }

    /// The area of a flat with one room of each type, and some to spare.
    pub fn usual_area(&self) -> i32 {
        let wished = self.specs.iter().filter(|it| it.settings.max_count > 0);
        wished.map(Spec::easy_area).sum::<i32>() * 4 / 3
    }

    /// The area past which a flat has no more rooms to add, and none with room to grow.
    pub fn largest_area(&self) -> i32 {
        self.specs
            .iter()
            .map(|spec| spec.max_area * spec.settings.max_count as i32)
            .sum()
    }

    /// The rooms for a floor of this area and length of outside wall.
    pub fn wishes(&self, level: Level, area: i32, frontage: i32) -> Vec<Wish> {
        let mut wishes = self.required(level);
        let mut extras = Vec::new();
        for (index, spec) in self
            .specs
            .iter()
            .enumerate()
            .filter(|(_, spec)| spec.way_in.is_some())
        {
            let room = &spec.settings;
            let present = wishes.iter().filter(|wish| wish.spec == index).count() as u32;
            let belongs_upstairs =
                room.zone == Zone::Private || room.zone == Zone::Service && room.required;
            let is_guest = level == Level::Downstairs && belongs_upstairs;
            if level != Level::Upstairs || room.zone != Zone::Social {
                let worth = |copy: u32| (room.priority * 840 + 1) / (copy + 1);
                extras.extend(
                    (present..room.max_count).map(|copy| (is_guest, worth(copy), index, copy)),
                );
            }
        }
        extras.sort_by_key(|&(is_guest, worth, ..)| (is_guest, std::cmp::Reverse(worth)));
        let mut has_skipped = false;
        for (is_guest, _, index, copy) in extras {
            let spec = &self.specs[index];
            // Each room also lengthens the hall.
            let taken = self.total(&wishes, |spec| {
                if is_guest {
                    spec.max_area
                } else {
                    spec.easy_area() + PASSAGE
                }
            });
            let has_way_in = wishes
                .iter()
                .any(|wish| spec.entries.iter().any(|entry| entry.0 == wish.spec));
            // The more bedrooms a flat has, the larger its rooms should be.
            let fits = (taken + spec.easy_area()) * (100 + 7 * copy as i32) <= area * 100
                && self.total(&wishes, Spec::frontage) + spec.frontage() <= frontage;
            // No second bathroom in a flat that had no place for its next bedroom.
            let is_due =
                copy == 0 || !has_skipped || self.total(&wishes, |spec| spec.max_area) < area;
            if fits && has_way_in && is_due && wishes.len() < MAX_ROOMS {
                wishes.push(Wish {
                    spec: index,
                    is_required: false,
                });
            } else {
                has_skipped = true;
            }
        }
        wishes
    }

    pub fn square_metres(&self, cells: i32) -> f32 {
        cells as f32 * self.unit * self.unit
    }

    /// Says what the required rooms need, for a message.
    pub fn describe_needs(&self, level: Level) -> String {
        let required = self.required(level);
        let names: Vec<&str> = required
            .iter()
            .map(|wish| &*self.specs[wish.spec].settings.name)
            .collect();
        let (area, frontage) = self.needs(level);
        format!(
            "the required rooms ({}) need at least {:.1} m² by their min_area, min_width and min_depth, and {:.1} m of outside wall for their windows",
            names.join(", "),
            self.square_metres(area),
            frontage as f32 * self.unit
        )
    }

    /// Says which rules a room of this type could not meet, for a message.
    pub fn describe_room(&self, spec: usize) -> String {
        let room = &self.specs[spec].settings;
        let window = if room.needs_window { ", a window" } else { "" };
        let way_in = self.specs[spec]
            .way_in
            .map_or("the landing".into(), |from| {
                let from = &self.specs[from].settings;
                format!("\"{}\" (max_doors {})", from.name, from.max_doors)
            });
        format!(
            "\"{}\" found no place with {} × {} m, {} m²{window} and a way in from {way_in}",
            room.name, room.min_width, room.min_depth, room.min_area
        )
    }
}
