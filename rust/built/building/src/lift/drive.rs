//! How a lift answers its calls. It goes on in one direction while any call lies ahead.

use std::collections::BTreeSet;

use super::Lift;

/// In metres and seconds.
const SPEED: f32 = 2.0;
const ACCELERATION: f32 = 1.5;
const SLIDING: f32 = 0.9;
const WAITING: f32 = 3.0;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Drive {
    /// The car's floor, or its place between two.
    pub level: f32,
    /// Of the doors, from 0 to 1.
    pub openness: f32,
    pub calls: BTreeSet<i32>,
    /// The floor that it is moving to.
    goal: Option<i32>,
    /// In metres a second.
    speed: f32,
    is_going_down: bool,
    /// How much longer the doors stay open.
    waiting: f32,
}

/// The car has come to this floor, and its doors are open.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stop(pub i32);

impl Drive {
    /// The nearest.
    pub fn floor(&self) -> i32 {
        self.level.round() as i32
    }

    pub fn is_moving(&self) -> bool {
        self.goal.is_some()
    }

    pub fn is_idle(&self) -> bool {
        self.calls.is_empty() && self.openness == 0.0 && !self.is_moving()
    }

    /// Puts the car at a floor at once, with its doors shut. Its calls stay.
    pub fn put_at(&mut self, floor: i32) {
        *self = Self {
            level: floor as f32,
            calls: std::mem::take(&mut self.calls),
            ..Self::default()
        };
    }

    pub fn step(&mut self, lift: &Lift, seconds: f32, is_doorway_taken: bool) -> Option<Stop> {
        if let Some(goal) = self.goal {
            self.travel(goal, lift.storey_height, seconds);
            return None;
        }
        let (floor, slide) = (self.floor(), seconds / SLIDING);
        if self.calls.contains(&floor) || is_doorway_taken && self.openness > 0.0 {
            self.waiting = self.waiting.max(if self.calls.contains(&floor) {
                WAITING
            } else {
                1.0
            });
        }
        if self.waiting > 0.0 {
            self.openness = (self.openness + slide).min(1.0);
            if self.openness == 1.0 {
                self.waiting -= seconds;
                return self.calls.remove(&floor).then_some(Stop(floor));
            }
        } else if self.openness > 0.0 {
            self.openness = (self.openness - slide).max(0.0);
        } else if !self.calls.is_empty() {
            self.is_going_down ^= self.next_call(0.0).is_none();
            self.goal = self.next_call(0.0);
        }
        None
    }

    /// The nearest that is more than `beyond` floors ahead.
    fn next_call(&self, beyond: f32) -> Option<i32> {
        let mut calls = self.calls.iter().copied();
        match self.is_going_down {
            true => calls.rfind(|floor| self.level - *floor as f32 > beyond),
            false => calls.find(|floor| *floor as f32 - self.level > beyond),
        }
    }

    fn travel(&mut self, goal: i32, storey_height: f32, seconds: f32) {
        let braking = self.speed * self.speed / (2.0 * ACCELERATION);
        let distance_to = |floor: i32| (floor as f32 - self.level).abs() * storey_height;
        let nearer = self
            .next_call(braking / storey_height)
            .filter(|it| distance_to(*it) < distance_to(goal));
        let goal = nearer.unwrap_or(goal);
        let left = distance_to(goal);
        self.speed = (self.speed + ACCELERATION * seconds)
            .min(SPEED)
            .min((2.0 * ACCELERATION * left).sqrt());
        self.level += (self.speed * seconds / storey_height).copysign(goal as f32 - self.level);
        self.goal = Some(goal);
        if self.speed * seconds >= left {
            (self.level, self.speed, self.goal) = (goal as f32, 0.0, None);
        }
    }
}
