//! Wants small tiles near the viewers and large ones far away.

use glam::DVec3;
use rustc_hash::FxHashSet;

use crate::{Extent, HYSTERESIS, Tile, Wish, within_radius};

/// Levels of detail over the ground plane.
///
/// A tile splits when a viewer is within `split_ratio` of its sides. It stays loaded while split,
/// and is shown until all four children can replace it, so the ground never has a hole.
#[derive(Clone, Debug)]
pub struct Quadtree {
    /// The exponent of the smallest tiles.
    pub finest: u8,
    /// No tile has a greater exponent, however far the view reaches.
    pub coarsest: u8,
    pub split_ratio: f64,
    pub extent: Extent,
    /// A bounded world may have an infinite one.
    pub view_distance: f64,
    /// These stay split however far the viewers go.
    pub pinned: FxHashSet<Tile>,
    split: FxHashSet<Tile>,
}

#[derive(Debug, Default)]
pub struct Selection {
    pub wishes: Vec<Wish<Tile>>,
    /// Loaded tiles that cover as much as can be covered, with no overlap.
    pub shown: Vec<Tile>,
    /// Whether they cover all that is wanted.
    pub is_whole: bool,
}

impl Quadtree {
    pub fn new(finest: u8) -> Self {
        Self {
            finest,
            coarsest: 24,
            split_ratio: 2.0,
            extent: Extent::Endless,
            view_distance: 0.0,
            pinned: FxHashSet::default(),
            split: FxHashSet::default(),
        }
    }

    /// `heights` gives the lowest and highest point of a loaded tile, and `None` for the others.
    pub fn select(
        &mut self,
        viewers: &[DVec3],
        heights: impl Fn(&Tile) -> Option<[f32; 2]>,
    ) -> Selection {
        let is_loaded = |tile: &Tile| heights(tile).is_some();
        let roots = within_radius(
            self.root_exponent(),
            self.extent,
            viewers,
            self.view_distance,
            is_loaded,
        );
        let mut walk = Walk {
            tree: self,
            viewers,
            heights: &heights,
            split: FxHashSet::default(),
            selection: Selection::default(),
        };
        let uncovered = roots
            .iter()
            .filter(|root| !walk.visit(root.key, root.priority, None));
        walk.selection.is_whole = uncovered.count() == 0;
        let Walk {
            split, selection, ..
        } = walk;
        self.split = split;
        selection
    }

    /// The exponent of the tiles whose parents would be split all the way to the horizon.
    fn root_exponent(&self) -> u8 {
        let mut side = self.view_distance / (2.0 * self.split_ratio);
        if let Extent::Bounded([width, depth]) = self.extent {
            side = side.min(width.max(depth).into());
        }
        let exponent = (side.ceil() as u64).next_power_of_two().ilog2();
        (exponent as u8).clamp(self.finest, self.coarsest)
    }
}

struct Walk<'a, H> {
    tree: &'a Quadtree,
    viewers: &'a [DVec3],
    heights: &'a H,
    split: FxHashSet<Tile>,
    selection: Selection,
}

impl<H: Fn(&Tile) -> Option<[f32; 2]>> Walk<'_, H> {
    /// Returns whether the whole of `tile` is shown, by itself or by its descendants.
    fn visit(&mut self, tile: Tile, priority: f32, parent_heights: Option<[f32; 2]>) -> bool {
        self.selection.wishes.push(Wish {
            key: tile,
            priority,
        });
        let own_heights = (self.heights)(&tile);
        let shown_before = self.selection.shown.len();
        if tile.exponent > self.tree.finest
            && self.visit_children(tile, priority, own_heights.or(parent_heights))
        {
            return true;
        }
        if own_heights.is_some() {
            self.selection.shown.truncate(shown_before);
            self.selection.shown.push(tile);
        }
        own_heights.is_some()
    }

    fn visit_children(&mut self, tile: Tile, priority: f32, heights: Option<[f32; 2]>) -> bool {
        let distance = tile.distance(self.viewers, heights);
        let limit = self.tree.split_ratio * tile.side() as f64;
        let is_far = distance >= limit * HYSTERESIS
            || (distance >= limit && !self.tree.split.contains(&tile));
        if is_far && !self.tree.pinned.contains(&tile) {
            return false;
        }
        self.split.insert(tile);
        // Siblings appear together, so they share a priority, which is after their parent's.
        let priority = priority.max(distance as f32) + 1.0;
        let mut is_covered = true;
        for child in tile.children() {
            if self.tree.extent.clip(child).is_some() {
                is_covered &= self.visit(child, priority, heights);
            }
        }
        is_covered
    }
}
