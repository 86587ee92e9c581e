//! The stage of generated rivers and lakes.

use std::sync::Arc;

use worldloom_core::Cancel;
use worldloom_noise::Seed;
use worldloom_rivers::Rivers;

use crate::Landscape;
use crate::directing::Directions;
use crate::settings::TerrainSettings;
use worldloom_terrain::height::Stack;
use worldloom_terrain::sites::Sites;

/// Keeps those of `previous`, and with them their caches, if they would be the same.
pub(crate) fn rivers(
    settings: &TerrainSettings,
    directions: &Directions,
    stack: &Stack,
    previous: Option<&Landscape>,
) -> Option<Arc<Rivers>> {
    if !settings.drainage.rivers_enabled {
        return None;
    }
    let avoided = |of: &Directions| of.zones(|it| it.forbids_rivers);
    let is_same = |old: &&Landscape| {
        old.stack.is_same(stack)
            && avoided(&old.directions) == avoided(directions)
            && old.settings().drainage == settings.drainage
            && old.settings().water.level() == settings.water.level()
    };
    if let Some(old) = previous.filter(is_same) {
        return old.rivers.clone();
    }
    let stack = stack.clone();
    let survey = move |origin, counts, spacing, cancel: &Cancel| {
        // Erosion at twice the spacing has the same valleys, for a third of the work.
        let grid = Sites::regular(origin, counts, spacing, 2 * spacing);
        stack.survey(&grid, cancel)
    };
    let seed = Seed::new(settings.seed).derive("rivers");
    Some(
        Rivers::new(&settings.drainage, seed, Box::new(survey))
            .avoiding(avoided(directions))
            .into(),
    )
}
