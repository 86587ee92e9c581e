//! Puts things in the square, and behind the houses.

use glam::{DVec2, Vec3Swizzles};
use worldloom_furniture::settings::Model;
use worldloom_furniture::settings::Model::{
    Barrel, Cart, Form, Fountain, Haystack, Plant, Sacks, Stall, VegetableBed, WashingLine, Well,
    Woodpile,
};

use super::lots::Lots;
use crate::Prop;
use crate::settings::{Centre, TownKind};

/// Between the places in a square, in metres.
const PITCH: f64 = 4.6;
/// The most that the ground under a prop rises, in metres.
const MAX_RISE: f64 = 0.7;
const GARDEN: [Model; 6] = [
    VegetableBed,
    VegetableBed,
    WashingLine,
    Woodpile,
    Form,
    Barrel,
];
const FARMYARD: [Model; 6] = [
    Haystack,
    Cart,
    VegetableBed,
    VegetableBed,
    Woodpile,
    WashingLine,
];

impl Lots<'_> {
    pub(super) fn add_props(&mut self, kind: &TownKind) {
        self.fill_square(kind.centre);
        let models = if kind.farmland > 0.0 {
            FARMYARD
        } else {
            GARDEN
        };
        for (index, side) in
            (0..self.buildings.len()).flat_map(|index| [-1, 0, 1].map(|side| (index, side)))
        {
            let (building, luck) = (
                &self.buildings[index],
                self.ground.seed.derive("gardens").at(index as i64, side),
            );
            let (house, model) = (
                building.plot,
                models[(luck.bits() % models.len() as u64) as usize],
            );
            let behind = house.half_size.y + 2.2 + 3.0 * f64::from(luck.with(0).unit());
            let prop = Prop::new(
                model,
                house.to_world(DVec2::new(side as f64 * 4.0, -behind)),
                -house.facing,
                luck,
            );
            let is_within = |garden: crate::Plot| {
                prop.plot
                    .grown(0.8)
                    .corners()
                    .iter()
                    .all(|it| garden.distance(*it) == 0.0)
            };
            let heights = prop.plot.corners().map(|it| self.ground.patch.top(it));
            let is_fit = luck.with(1).unit() < 0.75
                && building.garden.is_none_or(is_within)
                && heights.iter().all(|it| (it - heights[0]).abs() < MAX_RISE)
                && self.is_unclaimed(&prop.plot, 0.5, Some(index))
                && self.is_open_ground(&prop.plot, 1.0, &prop.plot)
                && self
                    .buildings
                    .iter()
                    .flat_map(|it| &it.fields)
                    .all(|it| !it.plot.grown(1.5).overlaps(&prop.plot));
            if is_fit && self.is_clear_of_props(&prop) {
                self.buildings[index].props.push(prop);
            }
        }
    }

    fn is_clear_of_props(&self, prop: &Prop) -> bool {
        self.buildings
            .iter()
            .flat_map(|it| &it.props)
            .all(|it| !it.plot.overlaps(&prop.plot.grown(0.9)))
    }

    /// From the middle outwards, clear of the streets that cross it.
    fn fill_square(&mut self, centre: Centre) {
        let (square, network) = (self.square, self.network);
        let (first, others): (&[Model], &[Model]) = match centre {
            Centre::Well => (
                &[Well, Cart, Form],
                &[Model::None, Model::None, Model::None, Barrel, Sacks],
            ),
            Centre::Market => (
                &[Well],
                &[Stall, Stall, Stall, Stall, Cart, Sacks, Barrel, Model::None],
            ),
            Centre::Plaza => (&[Fountain, Fountain], &[Form, Form, Plant, Model::None]),
        };
        let counts = ((square.half_size - 2.5) / PITCH + 0.5).as_ivec2();
        let places = (-counts.y..counts.y)
            .flat_map(|y| (-counts.x..counts.x).map(move |x| glam::IVec2::new(x, y)));
        let mut places = Vec::from_iter(places);
        places.sort_by_key(|it| (2 * it + 1).length_squared());
        let mut placed = 0;
        for place in places {
            let (own, luck) = (
                (place.as_dvec2() + 0.5) * PITCH,
                self.ground
                    .seed
                    .derive("market")
                    .at(place.x.into(), place.y.into()),
            );
            let model = first
                .get(placed)
                .unwrap_or(&others[(luck.bits() % others.len() as u64) as usize]);
            let prop = Prop::new(
                *model,
                square.to_world(own),
                square.facing * -own.y.signum(),
                luck,
            );
            let mut marks =
                network.around(prop.plot.centre, 2.0 * PITCH + self.ground.widest_road());
            let is_on_road = marks.any(|it| {
                prop.plot.distance(network.point(it).xz())
                    < network.roads[it.road].width / 2.0 + 0.6
            });
            if *model != Model::None && !is_on_road && self.is_clear_of_props(&prop) {
                self.nearest_building(prop.plot.centre)
                    .into_iter()
                    .for_each(|it| it.props.push(prop));
                placed += 1;
            }
        }
    }
}
