//! Finds the pieces that reach into an area: a tree of boxes.

use worldloom_core::Area;

#[derive(Debug)]
pub struct Index<T> {
    /// In depth-first order.
    nodes: Vec<Node>,
    items: Vec<(Area, T)>,
}

#[derive(Debug)]
struct Node {
    bounds: Area,
    /// The node after all of this one's descendants.
    skip: usize,
    /// Empty unless it is a leaf.
    items: std::ops::Range<usize>,
}

const LEAF: usize = 4;

impl<T> Index<T> {
    pub fn new(mut items: Vec<(Area, T)>) -> Self {
        items.retain(|(area, _)| area.min.is_finite() && area.max.is_finite());
        let mut nodes = Vec::new();
        if !items.is_empty() {
            split(&mut items, 0, &mut nodes);
        }
        Self { nodes, items }
    }

    pub fn overlaps(&self, area: Area) -> bool {
        self.near(area).next().is_some()
    }

    pub fn near(&self, area: Area) -> impl Iterator<Item = &(Area, T)> {
        let mut next = 0;
        let leaves = std::iter::from_fn(move || {
            loop {
                let node = self.nodes.get(next)?;
                let is_near = node.bounds.overlaps(area);
                next = if is_near { next + 1 } else { node.skip };
                if is_near && !node.items.is_empty() {
                    return Some(&self.items[node.items.clone()]);
                }
            }
        });
        leaves.flatten().filter(move |item| item.0.overlaps(area))
    }
}

fn split<T>(items: &mut [(Area, T)], first: usize, nodes: &mut Vec<Node>) {
    let bounds = items
        .iter()
        .fold(Area::EMPTY, |all, item| all.union(item.0));
    let (own, is_leaf) = (nodes.len(), items.len() <= LEAF);
    nodes.push(Node {
        bounds,
        skip: 0,
        items: first..first + if is_leaf { items.len() } else { 0 },
    });
    if !is_leaf {
        let (axis, half) = ((bounds.max - bounds.min).max_position(), items.len() / 2);
        let middle = |area: Area| area.min[axis] + area.max[axis];
        items.select_nth_unstable_by(half, |a, b| middle(a.0).total_cmp(&middle(b.0)));
        let (low, high) = items.split_at_mut(half);
        split(low, first, nodes);
        split(high, first + half, nodes);
    }
    nodes[own].skip = nodes.len();
}
