//! The shapes of users' nodes, each fitted to the ground when first needed.

use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use worldloom_core::Area;
use worldloom_core::cache::Cache;
use worldloom_core::{Cancel, Cancelled};
use worldloom_earthworks::{Index, Shape, Works, changed_areas};

use super::{Sketch, Stages};
use crate::Terrain;

pub struct Node {
    id: i64,
    sketch: Sketch,
    reach: Area,
    /// The nodes before it that it may cross or join.
    met: Nodes,
    /// Whether it, or one that it meets, has a way to find.
    is_slow: bool,
    fitted: OnceLock<Arc<Fitted>>,
    /// Has threads wait for the one that is fitting it.
    fitting: Cache<Fitted, ()>,
}

/// A node as it is built.
pub struct Fitted {
    pub works: Arc<Works>,
    /// The greatest height of its bridges above the ground.
    pub bridge_height: f32,
}

impl Fitted {
    /// The middle of its road, if it has one.
    pub fn route(&self) -> &[glam::DVec3] {
        match self.works.shapes() {
            [Shape::Road(road)] => &road.line,
            _ => &[],
        }
    }
}

/// Nodes in the order in which they are fitted, which can be found by place.
pub struct Nodes {
    all: Vec<Arc<Node>>,
    index: Index<usize>,
}

impl Default for Nodes {
    fn default() -> Self {
        Self::new(Vec::new())
    }
}

impl Deref for Nodes {
    type Target = [Arc<Node>];

    fn deref(&self) -> &Self::Target {
        &self.all
    }
}

impl Nodes {
    fn new(all: Vec<Arc<Node>>) -> Self {
        let index = Index::new(all.iter().map(|node| node.reach).zip(0..).collect());
        Self { all, index }
    }

    pub fn near(&self, area: Area) -> impl Iterator<Item = &Arc<Node>> {
        in_order(&self.index, area).map(|place| &self.all[place])
    }
}

fn in_order(index: &Index<usize>, area: Area) -> impl Iterator<Item = usize> {
    let mut places = Vec::from_iter(index.near(area).map(|(_, place)| *place));
    places.sort_unstable();
    places.into_iter()
}

impl Node {
    pub(super) fn fit(&self, stages: Stages, cancel: &Cancel) -> Result<&Arc<Fitted>, Cancelled> {
        if let Some(fitted) = self.fitted.get() {
            return Ok(fitted);
        }
        let ground = Stages {
            nodes: Some(&self.met),
            ..stages
        };
        let mut made = self
            .fitting
            .get_all(&[()], cancel, |()| self.sketch.fit(&ground, cancel))?;
        Ok(self.fitted.get_or_init(|| made.remove(0)))
    }

    pub(super) fn is_river(&self) -> bool {
        matches!(self.sketch, Sketch::River(..))
    }

    /// These hold all that it changes.
    fn areas(&self) -> Vec<Area> {
        match (self.fitted.get(), self.sketch.draft()) {
            (Some(fitted), _) => fitted
                .works
                .shapes()
                .iter()
                .flat_map(|it| changed_areas(None, it))
                .collect(),
            (None, Some(draft)) => changed_areas(None, &draft),
            (None, None) => vec![self.reach],
        }
    }
}

pub fn sketches(nodes: &[Arc<Node>]) -> Vec<(i64, Sketch)> {
    let sketch = |node: &Arc<Node>| (node.id, node.sketch.clone());
    nodes.iter().map(sketch).collect()
}

/// Keeps those of `old` that would be fitted as they were.
pub fn link(mut sketches: Vec<(i64, Sketch)>, old: &[Arc<Node>]) -> Arc<Nodes> {
    // The widest river comes first, so that a tributary sees the river that it joins.
    let rank = |sketch: &Sketch| match sketch {
        Sketch::River(_, river) => -river.width,
        Sketch::Lake(_) => f32::MIN,
        Sketch::Pad(_) => 0.0,
        Sketch::Road(..) => 1.0,
        Sketch::Link(..) => 2.0,
    };
    sketches.sort_by(|a, b| rank(&a.1).total_cmp(&rank(&b.1)));
    let old = by_id(old);
    let mut nodes: Vec<Arc<Node>> = Vec::new();
    let reaches = Vec::from_iter(sketches.iter().map(|(_, sketch)| sketch.reach()));
    let index = Index::new(reaches.iter().copied().zip(0..).collect());
    for ((id, sketch), reach) in sketches.into_iter().zip(reaches) {
        let met: Vec<_> = match sketch {
            Sketch::Pad(_) | Sketch::Lake(_) => Vec::new(),
            _ => {
                Vec::from_iter(in_order(&index, reach).map_while(|place| nodes.get(place).cloned()))
            }
        };
        let kept = old.get(&id).filter(|old| {
            let [now, before] = [&met, &old.met.all].map(|it| it.iter().map(Arc::as_ptr));
            old.sketch == sketch && now.eq(before)
        });
        nodes.push(match kept {
            Some(&kept) => kept.clone(),
            None => Arc::new(Node {
                id,
                is_slow: sketch.finds_its_way() || met.iter().any(|it| it.is_slow),
                sketch,
                reach,
                met: Nodes::new(met),
                fitted: OnceLock::new(),
                fitting: Cache::new(1),
            }),
        });
    }
    Nodes::new(nodes).into()
}

fn by_id(nodes: &[Arc<Node>]) -> FxHashMap<i64, &Arc<Node>> {
    nodes.iter().map(|node| (node.id, node)).collect()
}

impl Terrain {
    /// The same world with neither users' nodes nor edits.
    pub fn as_generated(&self) -> Self {
        let mut generated = self.with_edits(Default::default());
        generated.works.nodes = Arc::default();
        generated
    }

    /// The same world with these nodes in place of its own, and the areas in which it differs. Each
    /// node has a number that it keeps while it changes.
    pub fn with_nodes(&self, sketches: Vec<(i64, Sketch)>) -> (Self, Vec<Area>) {
        self.clone().after(self, Vec::new(), sketches)
    }

    /// Gives these nodes to a world that differs from `old` only within `areas`. The result has the
    /// same heights as `old`, but for the areas that come with it.
    pub fn after(
        mut self,
        old: &Self,
        mut areas: Vec<Area>,
        sketches: Vec<(i64, Sketch)>,
    ) -> (Self, Vec<Area>) {
        let is_untouched = |node: &&Arc<Node>| !areas.iter().any(|it| it.overlaps(node.reach));
        let untouched = Vec::from_iter(old.works.nodes.iter().filter(is_untouched).cloned());
        (self.works.nodes, self.lineage) = (link(sketches, &untouched), old.lineage.clone());
        let (mut gone, is_ground_cached) = (by_id(&old.works.nodes), areas.is_empty());
        for node in self.works.nodes.iter() {
            let old = gone.remove(&node.id);
            if old.is_some_and(|old| {
                Arc::ptr_eq(old, node) || (old.sketch == node.sketch && old.sketch.is_rigid())
            }) {
                continue;
            }
            // The ground under one that was in use is likely to be cached, so fitting is quick.
            match old.and_then(|old| old.fitted.get()) {
                Some(before) if is_ground_cached && !node.is_slow => {
                    let after = Cancel::never(|cancel| node.fit(self.stages(), cancel));
                    let changes = |shape| changed_areas(before.works.shapes().first(), shape);
                    areas.extend(after.works.shapes().iter().flat_map(changes));
                }
                _ => areas.extend(old.into_iter().chain([node]).flat_map(|node| node.areas())),
            }
        }
        areas.extend(gone.values().flat_map(|node| node.areas()));
        (self, areas)
    }

    /// The node with this number as it is built.
    pub fn fitted(&self, id: i64, cancel: &Cancel) -> Result<Option<Arc<Fitted>>, Cancelled> {
        let node = self.works.nodes.iter().find(|node| node.id == id);
        node.map(|node| node.fit(self.stages(), cancel).cloned())
            .transpose()
    }

    /// The nodes that anything has needed so far.
    pub fn fitted_so_far(&self) -> impl Iterator<Item = (i64, &Fitted)> {
        self.works
            .nodes
            .iter()
            .filter_map(|node| Some((node.id, &**node.fitted.get()?)))
    }
}
