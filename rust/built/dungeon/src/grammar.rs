//! Grows a dungeon's graph on a lattice.
//!
//! The dungeon is a chain of acts, each behind a lock or down a stair from the last. An act starts as one
//! room, and these rules rewrite it until it has its share:
//!
//! ```text
//! extend   A      ⇒  A─B        at the end of its path
//! branch   A      ⇒  A─B        anywhere
//! detour   A─B    ⇒  A─B        and A─C─D─B beside it
//! shortcut A  B   ⇒  A─B
//! ```
//!
//! No rule joins two acts, so no loop passes a lock.

use glam::IVec2;
use rustc_hash::FxHashMap;
use worldloom_floorplan::Side;
use worldloom_noise::Seed;

use crate::settings::DungeonSettings;

/// The share of an act's rooms that lie on its first path.
const PATH_SHARE: f32 = 0.4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Plain,
    Start,
    Goal,
    Key(u32),
    /// One end of a stair, which opens towards this side.
    Stairs(Side),
}

#[derive(Clone, Copy)]
pub struct Node {
    pub square: IVec2,
    pub floor: i32,
    pub role: Role,
}

/// Between neighbours on one level, the one that was there first leading.
#[derive(Clone, Copy)]
pub struct Edge {
    pub nodes: [usize; 2],
    pub side: Side,
    pub lock: Option<u32>,
}

/// The lower end of a stair is the node after its upper end.
#[derive(Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    pub warnings: Vec<String>,
}

struct Grower<'a> {
    settings: &'a DungeonSettings,
    graph: Graph,
    taken: FxHashMap<(IVec2, i32), usize>,
    /// The first node and the first edge of the present act.
    act: [usize; 2],
    seed: Seed,
    throws: i64,
}

pub fn grow(settings: &DungeonSettings, seed: Seed) -> Graph {
    let (graph, taken) = Default::default();
    let mut grower = Grower {
        settings,
        graph,
        taken,
        act: [0; 2],
        seed: seed.derive("grammar"),
        throws: 0,
    };
    // An act needs two rooms: one to come in by, and one for a key.
    let most = settings.room_count / 2;
    let levels = settings.level_count.min(most);
    let locks = settings.lock_count.min(most - levels);
    for (name, asked, built) in [
        ("level_count", settings.level_count, levels),
        ("lock_count", settings.lock_count, locks),
    ] {
        let warning = || {
            format!(
                "{name} is {asked}, but {} rooms are enough for {built}",
                settings.room_count
            )
        };
        grower.graph.warnings.extend((built < asked).then(warning));
    }
    let (acts, mut next_lock) = (levels + locks, 0);
    grower.add(IVec2::ZERO, 0, Role::Start);
    for act in 0..acts {
        let share = |act: u32| settings.room_count * act / acts;
        grower.fill((share(act + 1) - share(act)) as usize);
        if act + 1 == acts {
            let goal = grower.farthest(grower.act[0], |_, node| node.role == Role::Plain);
            grower.graph.nodes[goal.unwrap_or(0)].role = Role::Goal;
        } else if (act + 1) * levels / acts > act * levels / acts {
            grower.descend();
        } else {
            grower.lock(next_lock);
            next_lock += 1;
        }
    }
    grower.graph
}

impl Grower<'_> {
    fn throw(&mut self) -> Seed {
        self.throws += 1;
        self.seed.with(self.throws)
    }

    fn below(&mut self, count: usize) -> usize {
        (self.throw().bits() % count as u64) as usize
    }

    fn sides(&mut self) -> [Side; 4] {
        let luck = self.throw();
        let mut sides = Side::ALL;
        sides.sort_by_key(|side| luck.with(*side as i64).bits());
        sides
    }

    fn add(&mut self, square: IVec2, floor: i32, role: Role) -> usize {
        self.taken.insert((square, floor), self.graph.nodes.len());
        self.graph.nodes.push(Node {
            square,
            floor,
            role,
        });
        self.graph.nodes.len() - 1
    }

    fn is_free(&self, from: usize, offset: IVec2) -> bool {
        let Node { square, floor, .. } = self.graph.nodes[from];
        let is_outside = self.settings.has_entrance && floor == 0 && (square + offset).y > 0;
        !is_outside && !self.taken.contains_key(&(square + offset, floor))
    }

    /// Adds a room beside another, joined to it.
    fn sprout(&mut self, from: usize, side: Side, role: Role, lock: Option<u32>) -> usize {
        let Node { square, floor, .. } = self.graph.nodes[from];
        let node = self.add(square + side.step(), floor, role);
        self.graph.edges.push(Edge {
            nodes: [from, node],
            side,
            lock,
        });
        node
    }

    fn fill(&mut self, count: usize) {
        let (first, loops) = (self.act[0], self.settings.loops);
        loop {
            let (made, last) = (self.graph.nodes.len() - first, self.graph.nodes.len() - 1);
            let is_on_path = (made as f32) < PATH_SHARE * count as f32;
            let wants_detour = made + 2 <= count && self.throw().unit() < loops;
            if made == count {
                break;
            } else if !(is_on_path && self.branch(last) || wants_detour && self.detour()) {
                let from = first + self.below(made);
                self.branch(from);
            }
        }
        for (from, side) in
            (first..self.graph.nodes.len()).flat_map(|it| [(it, Side::East), (it, Side::South)])
        {
            let Node { square, floor, .. } = self.graph.nodes[from];
            let Some(&to) = self
                .taken
                .get(&(square + side.step(), floor))
                .filter(|it| **it >= first)
            else {
                continue;
            };
            let is_joined = self.graph.edges[self.act[1]..]
                .iter()
                .any(|it| it.nodes.contains(&from) && it.nodes.contains(&to));
            if !is_joined && self.throw().unit() < loops * loops {
                self.graph.edges.push(Edge {
                    nodes: [from, to],
                    side,
                    lock: None,
                });
            }
        }
    }

    fn branch(&mut self, from: usize) -> bool {
        let side = self
            .sides()
            .into_iter()
            .find(|side| self.is_free(from, side.step()));
        side.map(|side| self.sprout(from, side, Role::Plain, None))
            .is_some()
    }

    fn detour(&mut self) -> bool {
        let count = self.graph.edges.len() - self.act[1];
        let index = self.act[1] + self.below(count.max(1));
        let Some(&Edge { nodes, side, .. }) = self.graph.edges.get(index) else {
            return false;
        };
        let aside = self
            .sides()
            .into_iter()
            .find(|it| nodes.iter().all(|node| self.is_free(*node, it.step())));
        aside.is_some_and(|aside| {
            let beside = nodes.map(|node| self.sprout(node, aside, Role::Plain, None));
            self.graph.edges.push(Edge {
                nodes: beside,
                side,
                lock: None,
            });
            true
        })
    }

    /// The room of this act that is the most rooms away from `start`, among those that suit.
    fn farthest(&self, start: usize, suits: impl Fn(usize, &Node) -> bool) -> Option<usize> {
        let mut neighbours = vec![Vec::new(); self.graph.nodes.len()];
        for Edge { nodes: [a, b], .. } in &self.graph.edges[self.act[1]..] {
            neighbours[*a].push(*b);
            neighbours[*b].push(*a);
        }
        let (mut order, mut is_seen, mut next) = (vec![start], vec![false; neighbours.len()], 0);
        is_seen[start] = true;
        while let Some(&node) = order.get(next) {
            order.extend(
                neighbours[node]
                    .iter()
                    .filter(|it| !std::mem::replace(&mut is_seen[**it], true)),
            );
            next += 1;
        }
        order
            .into_iter()
            .rev()
            .find(|it| suits(*it, &self.graph.nodes[*it]))
    }

    /// A far room, and a side on which nothing lies at any distance, so that the next act cannot be walled in.
    fn way_on(&mut self) -> (usize, Side) {
        let (sides, reach) = (
            self.sides(),
            self.taken
                .keys()
                .map(|it| it.0.abs().max_element())
                .max()
                .unwrap_or(0),
        );
        let open_side = |node: usize| {
            sides
                .into_iter()
                .find(|side| (1..=2 * reach + 1).all(|step| self.is_free(node, side.step() * step)))
        };
        let node = self.farthest(self.act[0], |node, _| open_side(node).is_some());
        node.and_then(|node| Some((node, open_side(node)?)))
            .expect("an act starts with an open side, and keeps one")
    }

    fn begin_act(&mut self, first: usize) {
        self.act = [first, self.graph.edges.len()];
    }

    fn lock(&mut self, number: u32) {
        let (from, side) = self.way_on();
        let key = self
            .farthest(from, |_, node| node.role == Role::Plain)
            .expect("an act has a room besides the start");
        self.graph.nodes[key].role = Role::Key(number);
        let first = self.sprout(from, side, Role::Plain, Some(number));
        self.begin_act(first);
    }

    fn descend(&mut self) {
        let (from, side) = self.way_on();
        let role = Role::Stairs(side.opposite());
        let top = self.sprout(from, side, role, None);
        let foot = self.add(
            self.graph.nodes[top].square,
            self.graph.nodes[top].floor - 1,
            role,
        );
        let first = self.sprout(foot, side.opposite(), Role::Plain, None);
        self.begin_act(first);
    }
}
