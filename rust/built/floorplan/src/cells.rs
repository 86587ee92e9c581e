//! A value for each cell of a grid.

use std::collections::VecDeque;

use glam::IVec2;

use crate::{Rect, Side};

/// A value for each cell from (0, 0) up to a size, and one for all cells outside.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Grid<T> {
    size: IVec2,
    pub values: Vec<T>,
    outside: T,
}

impl<T: Copy> Grid<T> {
    pub fn new(size: IVec2, outside: T) -> Self {
        let values = vec![outside; size.element_product() as usize];
        Self {
            size,
            values,
            outside,
        }
    }

    pub fn from_fn(size: IVec2, outside: T, mut value: impl FnMut(IVec2) -> T) -> Self {
        let mut values = Vec::with_capacity(size.element_product() as usize);
        for y in 0..size.y {
            values.extend((0..size.x).map(|x| value(IVec2::new(x, y))));
        }
        Self {
            size,
            values,
            outside,
        }
    }

    pub fn size(&self) -> IVec2 {
        self.size
    }

    pub fn bounds(&self) -> Rect {
        Rect::new(0, 0, self.size.x, self.size.y)
    }

    #[inline]
    pub fn get(&self, cell: IVec2) -> T {
        if (cell.x as u32) < self.size.x as u32 && (cell.y as u32) < self.size.y as u32 {
            self.values[(cell.y * self.size.x + cell.x) as usize]
        } else {
            self.outside
        }
    }

    #[inline]
    pub fn set(&mut self, cell: IVec2, value: T) {
        self.values[(cell.y * self.size.x + cell.x) as usize] = value;
    }

    /// Whether every cell of `rect` holds `value`.
    pub fn is_all(&self, rect: Rect, value: T) -> bool
    where
        T: PartialEq,
    {
        rect.cells().all(|cell| self.get(cell) == value)
    }

    /// How far one side of `rect` can move outwards through cells that hold `value`, up to `most`.
    pub fn clearance(&self, rect: Rect, side: Side, value: T, most: i32) -> i32
    where
        T: PartialEq,
    {
        let strip = rect.beyond(side, 1);
        (0..most)
            .take_while(|step| self.is_all(strip.shifted(side.step() * *step), value))
            .count() as i32
    }

    pub fn fill(&mut self, rect: Rect, value: T) {
        for y in rect.min.y..rect.max.y {
            let row = y * self.size.x;
            self.values[(row + rect.min.x) as usize..(row + rect.max.x) as usize].fill(value);
        }
    }

    /// Sets `start`, and all that joins it through cells that `spreads` accepts, to a value that
    /// it does not accept. Returns how many cells that was.
    pub fn flood(&mut self, start: IVec2, value: T, spreads: impl Fn(T) -> bool) -> usize {
        let (mut open, mut count) = (vec![start], 0);
        self.set(start, value);
        while let Some(cell) = open.pop() {
            count += 1;
            for next in Side::ALL.map(|side| cell + side.step()) {
                if self.bounds().contains(next) && spreads(self.get(next)) {
                    self.set(next, value);
                    open.push(next);
                }
            }
        }
        count
    }

    /// Gives each cell that holds `vacant` the value of the nearest of the `open` cells.
    pub fn spread(&mut self, mut open: VecDeque<IVec2>, vacant: T)
    where
        T: PartialEq,
    {
        while let Some(cell) = open.pop_front() {
            for next in Side::ALL.map(|side| cell + side.step()) {
                if self.get(next) == vacant {
                    self.set(next, self.get(cell));
                    open.push_back(next);
                }
            }
        }
    }
}
