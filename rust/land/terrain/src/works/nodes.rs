//! The shapes of users' nodes, each fitted to the ground when first needed.

use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use worldloom_core::Area;
use worldloom_core::{Cancel, Cancelled};
use worldloom_earthworks::{Index, Works, changed_areas};

use super::{Sketch, Stages};
use crate::Terrain;

pub struct Node {
    id: i64,
    sketch: Sketch,
    reach: Area,
    /// The nodes before it that it may cross or join.
    met: Nodes,
    fitted: OnceLock<Arc<Works>>,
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
    pub(super) fn works(&self, stages: Stages, cancel: &Cancel) -> Result<Arc<Works>, Cancelled> {
        if let Some(works) = self.fitted.get() {
            return Ok(works.clone());
        }
        let ground = Stages {
            nodes: Some(&self.met),
            ..stages
        };
        let works = Works::new(vec![self.sketch.fit(&ground, cancel)?]);
        Ok(self.fitted.get_or_init(|| works.into()).clone())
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
        Sketch::Pad(_) => 0.0,
        Sketch::Road(..) => 1.0,
    };
    sketches.sort_by(|a, b| rank(&a.1).total_cmp(&rank(&b.1)));
    let old = by_id(old);
    let mut nodes: Vec<Arc<Node>> = Vec::new();
    let reaches = Vec::from_iter(sketches.iter().map(|(_, sketch)| sketch.reach()));
    let index = Index::new(reaches.iter().copied().zip(0..).collect());
    for ((id, sketch), reach) in sketches.into_iter().zip(reaches) {
        let met: Vec<_> = match sketch {
            Sketch::Pad(_) => Vec::new(),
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
                sketch,
                reach,
                met: Nodes::new(met),
                fitted: OnceLock::new(),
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
        let mut next = self.clone();
        next.works.nodes = link(sketches, &self.works.nodes);
        let (mut gone, mut areas) = (by_id(&self.works.nodes), Vec::new());
        let whole = |node: &Node| changed_areas(None, &node.sketch.draft());
        for node in next.works.nodes.iter() {
            let old = gone.remove(&node.id);
            if old.is_some_and(|old| Arc::ptr_eq(old, node)) {
                continue;
            }
            // The ground under one that was in use is likely to be cached, so fitting is quick.
            if let Some(before) = old.and_then(|old| old.fitted.get()) {
                let after = Cancel::never(|cancel| node.works(next.stages(), cancel));
                areas.extend(changed_areas(before.shapes().first(), &after.shapes()[0]));
            } else {
                areas.extend(old.into_iter().chain([node]).flat_map(|node| whole(node)));
            }
        }
        areas.extend(gone.values().flat_map(|node| whole(node)));
        (next, areas)
    }
}
