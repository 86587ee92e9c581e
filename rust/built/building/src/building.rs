//! A plan and a style, with what every part that is made from them needs to know.

use std::any::Any;
use std::sync::{Arc, OnceLock};

use glam::{Affine3A, Vec2, Vec3, Vec3Swizzles};
use worldloom_floorplan::{Plan, Rect, Room};
use worldloom_furniture::Arrangement;
use worldloom_noise::Seed;
use worldloom_settings::Problem;

use crate::exterior::{PitchedRoof, Porch};
use crate::lift::Lift;
use crate::measures::SLAB;
use crate::model::{Axes, Span};
use crate::settings::{BuildingSettings, Style};
use crate::{Door, Storey};

/// Where a building is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    Street,
    /// Underground, with no outside.
    Dungeon,
    /// As a dungeon, but its rooms are bare rock.
    Cave,
}

pub struct Building {
    pub(crate) setting: Setting,
    /// What a plan that was given to it was made from.
    origin: Option<Arc<dyn Any + Send + Sync>>,
    pub(crate) settings: BuildingSettings,
    pub(crate) style: Style,
    pub(crate) seed: Seed,
    pub(crate) plan: Arc<Plan>,
    pub(crate) storeys: Vec<Storey>,
    pub(crate) roofs: Vec<PitchedRoof>,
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
        Ok(Self::from_plan(settings, Arc::new(plan), Setting::Street))
    }

    /// As [`new`](Self::new), but keeps this building's plan if only the style differs.
    pub fn changed(&self, settings: BuildingSettings) -> Result<Self, Problem> {
        match self.has_plan_of(&settings) {
            true => Ok(Self::from_plan(settings, self.plan.clone(), self.setting)),
            false => Self::new(settings),
        }
    }

    pub fn has_plan_of(&self, settings: &BuildingSettings) -> bool {
        (settings.seed, &settings.plan) == (self.settings.seed, &self.settings.plan)
    }

    /// The plan takes the place of `settings.plan`.
    pub fn from_plan(settings: BuildingSettings, plan: Arc<Plan>, setting: Setting) -> Self {
        let style = settings
            .style
            .clone()
            .unwrap_or_default()
            .with_kit_applied();
        let mut building = Self {
            setting,
            origin: None,
            seed: Seed::new(settings.seed),
            storeys: Storey::all(&plan),
            roofs: PitchedRoof::all(&plan, &style),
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

    /// Keeps what its plan was made from, for [`origin`](Self::origin) to give back.
    #[must_use]
    pub fn made_from(self, origin: impl Any + Send + Sync) -> Self {
        Self {
            origin: Some(Arc::new(origin)),
            ..self
        }
    }

    pub fn origin<T: Any>(&self) -> Option<&T> {
        self.origin.as_ref()?.downcast_ref()
    }

    /// The same building with a room on each floor of its shafts, for where nothing can move a lift.
    #[must_use]
    pub fn without_lifts(&self) -> Self {
        Self {
            lifts: Vec::new(),
            ..Self::from_plan(self.settings.clone(), self.plan.clone(), self.setting)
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
        Porch::all(self)
            .take(self.plan.sections.len())
            .map(|porch| porch.entrance())
            .collect()
    }

    /// Those of the sections, and then those of the shops.
    pub fn all_entrances(&self) -> Vec<Entrance> {
        Porch::all(self).map(|porch| porch.entrance()).collect()
    }

    pub fn is_buried(&self) -> bool {
        self.setting != Setting::Street
    }

    /// The room that holds `point`. Walls count up to their middles.
    pub fn room_at(&self, point: Vec3) -> Option<&Room> {
        let plan = &*self.plan;
        // Feet may sink a little into the floor.
        let above_ground_floor = point.y + SLAB / 2.0 - plan.elevation(0);
        let floor = libm::floorf(above_ground_floor / plan.storey_height) as i32;
        plan.rooms_on(floor)
            .iter()
            .find(|room| point.is_finite() && plan.holds(room, point.xz()))
    }

    /// What was built otherwise than asked, in words for the user.
    pub fn warnings(&self) -> Vec<String> {
        [self.plan.warnings.clone(), self.furniture_warnings()].concat()
    }

    /// The axes of a section's grid, and in them the box over `rect` that spans `y`.
    pub(crate) fn spans(&self, section: usize, rect: Rect, y: Span) -> (Axes, [Span; 3]) {
        let grid = &self.plan.sections[section].grid;
        let [low, high] = [rect.min, rect.max].map(|point| grid.metres(point));
        (Axes::of_grid(grid), [[low.x, high.x], y, [low.y, high.y]])
    }
}
