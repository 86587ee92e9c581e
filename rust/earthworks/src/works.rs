//! Shapes, made ready to be looked up by place.

use crate::{Area, Shape};

/// Any number of shapes. Making one builds a spatial index, so keep it.
#[derive(Debug)]
pub struct Works {
    shapes: Vec<Shape>,
    reach: Area,
}

impl Works {
    pub fn new(shapes: Vec<Shape>) -> Self {
        let reaches = shapes.iter().map(Shape::reach);
        let reach = reaches.fold(Area::EMPTY, Area::union);
        Self { shapes, reach }
    }

    pub fn shapes(&self) -> &[Shape] {
        &self.shapes
    }

    /// The shapes change nothing outside this.
    pub fn reach(&self) -> Area {
        self.reach
    }
}
