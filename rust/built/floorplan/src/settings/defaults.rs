//! The rooms of an ordinary flat, shop and office.

use super::{Connection, ConnectionKind, RoomType, Windows, Zone};

impl RoomType {
    /// With the least and the most of its width, its depth and its area.
    pub fn sized(
        name: &str,
        zone: Zone,
        priority: u32,
        [width, depth, area]: [[f32; 2]; 3],
    ) -> Self {
        Self {
            name: name.into(),
            zone,
            priority,
            min_width: width[0],
            max_width: width[1],
            min_depth: depth[0],
            max_depth: depth[1],
            min_area: area[0],
            max_area: area[1],
            ..Self::default()
        }
    }

    /// The first type of a floor that has no flats, which takes whatever the others leave.
    pub fn main(name: &str) -> Self {
        Self {
            required: true,
            max_doors: 32,
            ..Self::sized(
                name,
                Zone::Social,
                1,
                [[1.5, 30.0], [1.5, 30.0], [2.0, 900.0]],
            )
        }
    }

    /// It needs no window.
    #[must_use]
    pub fn dark(self) -> Self {
        Self {
            needs_window: false,
            ..self
        }
    }
}

/// `shop` and `storeroom`.
pub fn shop_room_types() -> Vec<RoomType> {
    let shop = RoomType {
        windows: Windows::Display,
        has_street_door: true,
        ..RoomType::main("shop")
    };
    let size = [[2.0, 3.0], [2.5, 4.0], [5.0, 10.0]];
    vec![
        shop,
        RoomType::sized("storeroom", Zone::Private, 3, size).dark(),
    ]
}

/// `corridor`, `office`, `meeting_room`, `storeroom` and `toilet`.
pub fn office_room_types() -> Vec<RoomType> {
    let room = RoomType::sized;
    vec![
        RoomType::main("corridor").dark(),
        RoomType {
            max_count: 6,
            ..room(
                "office",
                Zone::Private,
                6,
                [[3.0, 5.0], [3.0, 7.0], [10.0, 26.0]],
            )
        },
        room(
            "meeting_room",
            Zone::Social,
            7,
            [[4.0, 6.5], [4.5, 8.0], [20.0, 40.0]],
        ),
        room(
            "storeroom",
            Zone::Private,
            2,
            [[2.5, 6.0], [3.0, 8.0], [8.0, 40.0]],
        )
        .dark(),
        RoomType {
            may_exceed_max: false,
            ..room(
                "toilet",
                Zone::Service,
                8,
                [[1.5, 2.0], [2.0, 3.0], [3.0, 6.0]],
            )
            .dark()
        },
    ]
}

/// `hall`, `living_room`, `kitchen`, `bedroom`, `bathroom` and `toilet`.
pub fn default_room_types() -> Vec<RoomType> {
    let room = RoomType::sized;
    vec![
        RoomType {
            required: true,
            needs_window: false,
            max_doors: 16,
            ..room(
                "hall",
                Zone::Social,
                1,
                [[1.5, 3.0], [1.5, 10.0], [3.0, 12.0]],
            )
        },
        RoomType {
            required: true,
            has_balcony: true,
            max_doors: 3,
            ..room(
                "living_room",
                Zone::Social,
                9,
                [[3.0, 5.5], [4.0, 7.5], [13.0, 30.0]],
            )
        },
        RoomType {
            required: true,
            max_doors: 2,
            ..room(
                "kitchen",
                Zone::Social,
                7,
                [[2.0, 4.0], [2.5, 5.5], [6.0, 14.0]],
            )
        },
        RoomType {
            max_count: 5,
            ..room(
                "bedroom",
                Zone::Private,
                6,
                [[2.5, 4.5], [3.0, 6.0], [9.0, 19.0]],
            )
        },
        RoomType {
            required: true,
            needs_window: false,
            may_exceed_max: false,
            max_count: 2,
            ..room(
                "bathroom",
                Zone::Service,
                4,
                [[1.5, 3.0], [2.0, 3.5], [3.5, 8.0]],
            )
        },
        RoomType {
            needs_window: false,
            may_exceed_max: false,
            ..room(
                "toilet",
                Zone::Service,
                3,
                [[1.5, 2.0], [1.5, 2.5], [2.0, 4.0]],
            )
        },
    ]
}

/// A door from the hall to each room, and an open wall from the living room to the kitchen.
pub fn default_connections() -> Vec<Connection> {
    let rule = |from: &str, to: &str, kind| Connection {
        from_room: from.into(),
        to_room: to.into(),
        kind,
    };
    let from_hall = ["living_room", "kitchen", "bedroom", "bathroom", "toilet"];
    let mut rules = from_hall
        .map(|to| rule("hall", to, ConnectionKind::Door))
        .to_vec();
    rules.push(rule("living_room", "kitchen", ConnectionKind::OpenWall));
    rules
}
