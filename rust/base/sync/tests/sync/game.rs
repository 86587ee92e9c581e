//! A server and its clients, with lines between them that deliver when a test says so.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use worldloom_edits::Description;
use worldloom_sync::{Client, ClientEvent, ClientOptions, Moment, PeerId, Stage};
use worldloom_sync::{Server, ServerEvent, ServerOptions};

use crate::toy::{Layer, Toy};

/// The game's check refuses edits of this cell.
pub const FORBIDDEN: i32 = 3;
const FRAME: Duration = Duration::from_millis(16);

pub struct Game {
    pub world: Toy,
    pub server: Server<Layer>,
    pub options: ServerOptions,
    pub players: Vec<Player>,
    pub now: Duration,
    /// Whether each call runs out of time at once.
    pub is_slow: bool,
}

pub struct Player {
    pub world: Toy,
    pub client: Client<Layer>,
    pub options: ClientOptions,
    pub up: VecDeque<Vec<u8>>,
    pub down: VecDeque<Vec<u8>>,
    pub bytes_received: usize,
}

impl Player {
    pub fn new(session: u64) -> Self {
        Self {
            world: Toy::default(),
            client: Client::new(session),
            options: ClientOptions {
                game_version: String::new(),
                takes_settings: true,
                compares_marks: true,
                focus: vec![[0.0; 2]],
            },
            up: VecDeque::new(),
            down: VecDeque::new(),
            bytes_received: 0,
        }
    }

    /// Of the session, and of its own edits.
    pub fn refusals(&self) -> Vec<&str> {
        let reasons = self.client.events.iter().filter_map(|event| match event {
            ClientEvent::Refused(reason) | ClientEvent::Answered(_, Some(reason)) => {
                Some(&**reason)
            }
            _ => None,
        });
        reasons.collect()
    }
}

impl Game {
    pub fn new(players: u64) -> Self {
        Self {
            world: Toy::default(),
            server: Server::default(),
            options: ServerOptions {
                game_version: String::new(),
                clients_may_edit: true,
                near_distance: 128.0,
                cells_per_second: 1000.0,
                bytes_per_second: 262_144.0,
            },
            players: (0..players).map(Player::new).collect(),
            now: Duration::ZERO,
            is_slow: false,
        }
    }

    pub fn joined(players: u64) -> Self {
        let mut game = Self::new(players);
        game.settle();
        game
    }

    fn moment(&self) -> Moment {
        let time = Duration::from_secs(if self.is_slow { 0 } else { 3600 });
        Moment {
            now: self.now,
            deadline: Instant::now() + time,
        }
    }

    /// The server's frame, in which up to `count` packets come from each client.
    pub fn serve(&mut self, count: usize) {
        self.now += FRAME;
        for (id, player) in (0..).zip(&mut self.players) {
            for packet in player.up.drain(..count.min(player.up.len())) {
                self.server.receive(id, &packet, self.now);
            }
        }
        let mut check = |_: PeerId, edits: &[Description]| {
            let middle = f64::from(32 * FORBIDDEN + 16);
            match (edits.iter()).any(|it| (it.bounds.min[0]..it.bounds.max[0]).contains(&middle)) {
                true => Err("that is private".into()),
                false => Ok(()),
            }
        };
        let (moment, world) = (self.moment(), &mut self.world);
        (self.server).judge(world, &self.options, moment, Some(&mut check));
        self.server.send(world, &self.options, moment);
        world.steps.clear();
        for (id, packet) in self.server.outbox.drain(..) {
            self.players[id as usize].down.push_back(packet);
        }
    }

    /// A client's frame, in which up to `count` packets come.
    pub fn play(&mut self, index: usize, count: usize) {
        let (moment, player) = (self.moment(), &mut self.players[index]);
        for packet in player.down.drain(..count.min(player.down.len())) {
            player.bytes_received += packet.len();
            player.client.receive(&packet);
        }
        let steps = std::mem::take(&mut player.world.steps);
        (player.client).update(&mut player.world, steps, &player.options, moment);
        player.up.extend(player.client.outbox.drain(..));
    }

    pub fn run(&mut self, frames: usize) {
        for _ in 0..frames {
            (0..self.players.len()).for_each(|index| self.play(index, usize::MAX));
            self.serve(usize::MAX);
        }
    }

    /// Runs until all agree, and stay so.
    pub fn settle(&mut self) {
        let mut calm = 0;
        for _ in 0..2000 {
            self.run(4);
            let agrees = |it: &Player| {
                it.client.stage() == Stage::Synchronized
                    && !it.client.is_predicting(&it.world.layer)
                    && (it.world.seed, &it.world.settings)
                        == (self.world.seed, &self.world.settings)
                    && it.world.digest() == self.world.digest()
            };
            calm = (calm + 1) * usize::from(self.players.iter().all(agrees));
            if calm == 3 {
                return assert_eq!(self.offences(), [""; 0]);
            }
        }
        panic!("they never agree: {:?}", self.offences());
    }

    pub fn offences(&self) -> Vec<&str> {
        let reasons = self.server.events.iter().filter_map(|event| match event {
            ServerEvent::ShutOut(_, reason) => Some(&**reason),
            _ => None,
        });
        reasons.collect()
    }
}
