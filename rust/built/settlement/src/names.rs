//! The names of settlements: a start and an end, each from a list.

use worldloom_noise::Seed;

use crate::SettlementSettings;

pub(crate) const STARTS: &str = "Alder Ash Barley Birch Black Bram Bright Broad Clay Cold Crow Deep Dun East Elm Fair \
    Fern Flint Fox Gold Green Hare Haw Hazel Heath High Holly Iron Kings Lark Long Maple Marsh Mill Moss North Oak \
    Otter Pine Raven Red Rook Rose Rush Rye Salt Sand Silver South Stan Stone Swan Thorn Well West White Willow Wind \
    Wolf Yew";
pub(crate) const ENDS: &str = "borough bourne bridge brook bury by combe cote croft cross dale den field ford gate ham haven \
    holt hurst leigh mead mere moor ridge stead stow thorpe ton wick worth";

pub(crate) fn words(list: &str) -> Vec<String> {
    list.split_whitespace().map(String::from).collect()
}

pub(crate) fn name(settings: &SettlementSettings, seed: Seed) -> String {
    let pick = |list: &[String], purpose| {
        let index = seed.derive(purpose).bits().checked_rem(list.len() as u64);
        index.map_or(String::new(), |index| list[index as usize].clone())
    };
    pick(&settings.name_starts, "name start") + &pick(&settings.name_ends, "name end")
}
