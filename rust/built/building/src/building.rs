//! A plan and a style, with what every part that is made from them needs to know.

use std::sync::{Arc, OnceLock};

use glam::{Affine3A, Vec2, Vec3, Vec3Swizzles};
use worldloom_floorplan::{Plan, Rect, Room};
use worldloom_furniture::Arrangement;
use worldloom_noise::Seed;
use worldloom_settings::Problem;

use crate::exterior::{HippedRoof, Porch};
use crate::lift::Lift;
use crate::measures::SLAB;
use crate::model::{Axes, Span};
use crate::settings::{BuildingSettings, Style};
use crate::{Door, Storey};

pub struct Building {
    pub(crate) settings: BuildingSettings,
    pub(crate) style: Style,
    pub(crate) seed: Seed,
    pub(crate) plan: Arc<Plan>,
    pub(crate) storeys: Vec<Storey>,
    pub(crate) roofs: Vec<HippedRoof>,
    layouts: Vec<Vec<usize>>,
    doors: Vec<Door>,
    pub(crate) lifts: Vec<Lift>,
    /// For each storey, if it is furnished. Those of one layout share them, and they are made on first use.
    pub(crate) arrangements: Vec<Arc<OnceLock<Vec<Arrangement>>>>,
}

/// The way in to one section.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Entrance {
    /// On the ground, a pace from the foot of the steps.
    pub position: Vec3,
    /// Towards the door.
    pub direction: Vec3,
}

impl Building {
    /// Plans the building. Nothing is meshed yet.
    pub fn new(settings: BuildingSettings) -> Result<Self, Problem> {
        let plan = worldloom_floorplan::plan(&settings.plan, settings.seed)?;
        Ok(Self::from_plan(settings, Arc::new(plan)))
    }

    /// As [`new`](Self::new), but keeps this building's plan if only the style differs.
    pub fn changed(&self, settings: BuildingSettings) -> Result<Self, Problem> {
        match (settings.seed, &settings.plan) == (self.settings.seed, &self.settings.plan) {
            true => Ok(Self::from_plan(settings, self.plan.clone())),
            false => Self::new(settings),
        }
    }

    fn from_plan(settings: BuildingSettings, plan: Arc<Plan>) -> Self {
        let style = settings.style.clone().unwrap_or_default();
        let mut building = Self {
            seed: Seed::new(settings.seed),
            storeys: Storey::all(&plan),
            roofs: HippedRoof::all(&plan, &style),
            layouts: Vec::new(),
            doors: Vec::new(),
            lifts: Vec::new(),
            arrangements: Vec::new(),
            settings,
            style,
            plan,
        };
        building.layouts = building.find_layouts();
        building.doors = building.find_doors();
        building.lifts = building.find_lifts();
        if building.settings.furnished {
            building.arrangements = vec![Arc::default(); building.storeys.len()];
            for layout in &building.layouts {
                let shared = Arc::<OnceLock<_>>::default();
                layout
                    .iter()
                    .for_each(|storey| building.arrangements[*storey] = shared.clone());
            }
        }
        building
    }

    /// The same building with a room on each floor of its shafts, for where nothing can move a lift.
    #[must_use]
    pub fn without_lifts(&self) -> Self {
        Self {
            lifts: Vec::new(),
            ..Self::from_plan(self.settings.clone(), self.plan.clone())
        }
    }

    pub fn settings(&self) -> &BuildingSettings {
        &self.settings
    }

    pub fn style(&self) -> &Style {
        &self.style
    }

    pub fn plan(&self) -> &Arc<Plan> {
        &self.plan
    }

    pub fn storeys(&self) -> &[Storey] {
        &self.storeys
    }

    /// The indices of the storeys, in groups that can share one interior and one set of shapes.
    pub fn layouts(&self) -> &[Vec<usize>] {
        &self.layouts
    }

    /// Sorted by storey.
    pub fn doors(&self) -> &[Door] {
        &self.doors
    }

    /// From metres aligned with the building to the node's space.
    pub fn placement(&self) -> Affine3A {
        let frame = &self.plan.frame;
        let level = |point: Vec2| Vec3::new(point.x, 0.0, point.y);
        let axes = Axes {
            origin: level(frame.origin),
            right: level(frame.x_axis),
            out: level(frame.x_axis.perp()),
        };
        axes.affine()
    }

    /// One for each section.
    pub fn entrances(&self) -> Vec<Entrance> {
        Porch::all(self).map(|porch| porch.entrance()).collect()
    }

    /// The room that holds `point`. Walls count up to their middles.
    pub fn room_at(&self, point: Vec3) -> Option<&Room> {
        let plan = &*self.plan;
        // Feet may sink a little into the floor.
        let above_ground_floor = point.y + SLAB / 2.0 - plan.elevation(0);
        let floor = libm::floorf(above_ground_floor / plan.storey_height) as i32;
        let cell = (point.xz() / plan.frame.unit).floor().as_ivec2();
        let storey = plan.storey(floor).filter(|_| point.is_finite())?;
        let holds = |room: &&Room| room.rects.iter().any(|rect| rect.contains(cell));
        plan.rooms[storey.rooms.clone()].iter().find(holds)
    }

    /// What was built otherwise than asked, in words for the user.
    pub fn warnings(&self) -> Vec<String> {
        [self.plan.warnings.clone(), self.furniture_warnings()].concat()
    }

    /// The box over `rect` that spans `y`.
    pub(crate) fn spans(&self, rect: Rect, y: Span) -> [Span; 3] {
        let [low, high] = [rect.min, rect.max].map(|point| self.plan.frame.metres(point));
        [[low.x, high.x], y, [low.y, high.y]]
    }
}
