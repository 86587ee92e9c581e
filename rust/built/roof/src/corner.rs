//! The moving lines and corners of a wavefront, and the times at which they meet.
//!
//! Lines move to their left at unit speed. The polygon is scaled so that all is over by time 1.

use glam::DVec2;

use crate::wide::{Wide, WideVec};

/// Well above the error of a few `f64` operations on numbers near 1.
const ROUGH_ERROR: f64 = 1e-13;

/// An edge at time 0.
#[derive(Clone, Copy)]
pub struct Line {
    pub start: WideVec,
    /// Of unit length.
    pub direction: WideVec,
}

/// Where two lines meet, from one event to the next.
pub struct Corner {
    /// The lines that end and start here.
    pub lines: [usize; 2],
    origin: WideVec,
    born: Wide,
    velocity: WideVec,
    /// How fast it eats into each of its edges: the tangent of half its turn.
    slide: Wide,
}

impl Corner {
    pub fn new(all: &[Line], lines: [usize; 2], origin: WideVec, born: Wide) -> Self {
        let [incoming, outgoing] = lines.map(|line| all[line].direction);
        let (sin, cos) = (incoming.cross(outgoing), incoming.dot(outgoing));
        // Each form cancels badly where the other is used.
        let slide = if cos > Wide::ZERO {
            sin / (Wide::ONE + cos)
        } else {
            (Wide::ONE - cos) / sin
        };
        Self {
            lines,
            origin,
            born,
            velocity: outgoing.left() + outgoing * slide,
            slide,
        }
    }

    /// Only such a corner can run into an edge.
    pub fn is_reflex(&self) -> bool {
        self.slide < Wide::ZERO
    }

    pub fn at(&self, time: Wide) -> WideVec {
        self.origin + self.velocity * (time - self.born)
    }

    /// When the edge from this corner to `end` shrinks to nothing.
    pub fn collapse_time(&self, end: &Self, line: &Line) -> Option<Wide> {
        let closing = self.slide + end.slide;
        (closing > Wide::ZERO).then(|| {
            let (time, span) = if self.born > end.born {
                (self.born, end.at(self.born) - self.origin)
            } else {
                (end.born, end.origin - self.at(end.born))
            };
            time + line.direction.dot(span) / closing
        })
    }

    /// When this corner runs into the edge between `ends`, if it does in `from..until`.
    pub fn hit_time(&self, line: &Line, ends: [&Self; 2], from: Wide, until: Wide) -> Option<Wide> {
        if self.surely_misses(line, ends, from.rough(), until.rough()) {
            return None;
        }
        let gap = line.direction.cross(self.origin - line.start) - self.born;
        let approach = Wide::ONE - line.direction.cross(self.velocity);
        let time = self.born + gap / approach;
        if !(approach > Wide::ZERO && from <= time && time < until) {
            return None;
        }
        let point = self.at(time);
        let past = |end: &Self| line.direction.dot(point - end.at(time)) > Wide::ZERO;
        (past(ends[0]) && !past(ends[1])).then_some(time)
    }

    /// The same question in `f64` with margins, which settles nearly every pair.
    fn surely_misses(&self, line: &Line, ends: [&Self; 2], from: f64, until: f64) -> bool {
        let direction = line.direction.rough();
        let born = self.born.rough();
        let gap = direction.perp_dot(self.origin.rough() - line.start.rough()) - born;
        let approach = 1.0 - direction.perp_dot(self.velocity.rough());
        let margin = ROUGH_ERROR * self.top_speed();
        if gap - approach * (from - born) < -margin || gap - approach * (until - born) > margin {
            return true;
        }
        if approach <= 2.0 * margin {
            return false;
        }
        let time = born + gap / approach;
        let speeds = self.top_speed() + ends[0].top_speed() + ends[1].top_speed();
        let margin = (margin / approach + ROUGH_ERROR) * speeds;
        let point = self.roughly_at(time);
        let past = |end: &Self| direction.dot(point - end.roughly_at(time));
        past(ends[0]) < -margin || past(ends[1]) > margin
    }

    fn roughly_at(&self, time: f64) -> DVec2 {
        self.origin.rough() + self.velocity.rough() * (time - self.born.rough())
    }

    fn top_speed(&self) -> f64 {
        1.0 + self.slide.rough().abs()
    }
}
