//! The designs that buildings share. Each is planned when it is first picked.

use std::sync::OnceLock;

use worldloom_building::settings::Kit;
use worldloom_noise::Seed;
use worldloom_settings::Problem;

use crate::design::Fitting;
use crate::settings::Style;
use crate::{Design, DesignId, SettlementSettings};

/// A design may be joined on either side, on both or on neither.
const VARIANTS: usize = 4;

pub struct Catalogue {
    seed: Seed,
    fitting: Fitting,
    styles: Vec<Style>,
    designs: Vec<Vec<OnceLock<Result<Design, Problem>>>>,
}

impl Catalogue {
    pub(crate) fn new(settings: &SettlementSettings, seed: Seed) -> Self {
        let styles = &settings.styles;
        let slots = |style: &Style| {
            (0..VARIANTS * style.design_count as usize)
                .map(|_| OnceLock::new())
                .collect()
        };
        Self {
            seed,
            fitting: Fitting {
                kit: settings.kit.clone(),
                furnished: settings.furnished,
                moving_lifts: settings.moving_lifts,
            },
            styles: styles.to_vec(),
            designs: styles.iter().map(slots).collect(),
        }
    }

    /// Those of all its styles.
    pub fn kits(&self) -> impl Iterator<Item = &Kit> {
        let own = self
            .styles
            .iter()
            .filter_map(|it| it.building.as_ref()?.style.as_ref()?.kit.as_ref());
        self.fitting.kit.iter().chain(own)
    }

    /// `None` if there is no such design, or it cannot be built.
    pub fn design(&self, id: DesignId) -> Option<&Design> {
        let slot = self.designs.get(id.style)?.get(
            VARIANTS * id.number + usize::from(id.joined[0]) + 2 * usize::from(id.joined[1]),
        )?;
        let plan = || Design::new(id, &self.styles[id.style], &self.fitting, self.seed);
        slot.get_or_init(plan).as_ref().ok()
    }

    /// Why each style whose lowest design cannot be built is left out.
    pub fn problems(&self) -> impl Iterator<Item = Problem> {
        (0..self.styles.len()).filter_map(|style| {
            self.design(DesignId {
                style,
                ..DesignId::default()
            });
            let problem = self.designs[style][0].get()?.as_ref().err()?;
            Some(problem.clone().at(style).within("styles"))
        })
    }

    /// A style by weight among those that suit `centrality`, and a design of a height to match.
    /// `styles` are its own, with the weights and the places that they have in one town.
    pub(crate) fn pick(
        &self,
        styles: &[Style],
        is_wanted: impl Fn(usize) -> bool,
        centrality: f32,
        luck: Seed,
    ) -> Option<DesignId> {
        let weight = |(index, style): (usize, &Style)| match (style.min_centrality
            ..=style.max_centrality)
            .contains(&centrality)
            && is_wanted(index)
        {
            true => style.weight,
            false => 0.0,
        };
        let mut left =
            styles.iter().enumerate().map(weight).sum::<f32>() * luck.derive("style").unit();
        let style = styles.iter().enumerate().position(|style| {
            left -= weight(style);
            left < 0.0
        })?;
        let Style {
            min_centrality: min,
            max_centrality: max,
            design_count: count,
            ..
        } = styles[style];
        let inwards = (centrality - min) / (max - min).max(1e-6);
        let share = 0.3 * inwards + 0.7 * luck.derive("design").unit();
        let number = ((share * count as f32) as usize).min(count as usize - 1);
        Some(DesignId {
            style,
            number,
            joined: [false; 2],
        })
    }
}
