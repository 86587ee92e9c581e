//! What a settlement's kind and its biome make of the shared settings.

use std::borrow::Cow;

use worldloom_noise::Seed;

use crate::SettlementSettings;
use crate::settings::TownKind;

/// By weight, among those that suit `radius`.
pub(super) fn kind_of(settings: &SettlementSettings, radius: f32, luck: Seed) -> Option<&TownKind> {
    let suited = || {
        settings
            .kinds
            .iter()
            .filter(|it| (it.min_radius..=it.max_radius).contains(&radius))
    };
    let mut left = suited().map(|it| it.weight).sum::<f32>() * luck.unit();
    suited().find(|kind| {
        left -= kind.weight;
        left < 0.0
    })
}

/// `radius` is that of the part that is built on.
pub(super) fn settings_of<'a>(
    shared: &'a SettlementSettings,
    kind: Option<&TownKind>,
    biome: Option<&str>,
    radius: f32,
) -> Cow<'a, SettlementSettings> {
    if kind.is_none() && shared.styles.iter().all(|it| it.biomes.is_empty()) {
        return Cow::Borrowed(shared);
    }
    let mut own = shared.clone();
    if let Some(kind) = kind {
        (own.street_width, own.street_paving, own.block_size) =
            (kind.street_width, kind.street_paving, kind.block_size);
        own.street_lamps_enabled &= kind.has_lamps;
        own.max_radius = radius;
        let has_all = kind.styles.iter().all(String::is_empty);
        own.styles
            .iter_mut()
            .for_each(|it| it.weight *= f32::from(has_all || kind.styles.contains(&it.name)));
    }
    let is_native = |biomes: &[String]| biomes.iter().any(|it| Some(it.as_str()) == biome);
    let has_natives = own
        .styles
        .iter()
        .any(|it| it.weight > 0.0 && is_native(&it.biomes));
    for style in &mut own.styles {
        let belongs = if has_natives {
            is_native(&style.biomes)
        } else {
            style.biomes.iter().all(String::is_empty)
        };
        style.weight *= f32::from(belongs);
    }
    Cow::Owned(own)
}
