//! A world of two channels: one with differences of its own, and one with the defaults.

use std::sync::Arc;

use worldloom_edits::{AnyChannel, Cell, Change, Channel, Edits, Swap};
use worldloom_sync::{Fingerprint, Mark, Sender, World, hash_bytes};

/// A row of 32 tiles along x.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tiles(pub [u8; 32]);

#[derive(Clone, Debug, PartialEq)]
pub struct Sign(pub Vec<u8>);

#[derive(Clone, Copy)]
pub struct Somewhere;

#[derive(Clone, Default)]
pub struct Layer {
    pub tiles: Channel<Tiles>,
    pub signs: Channel<Sign>,
}

#[derive(Default)]
pub struct Toy {
    pub layer: Layer,
    pub seed: i64,
    pub settings: String,
    pub marks: Vec<Mark>,
    pub epoch: u64,
    /// The layer after each edit since the client last looked.
    pub steps: Vec<Layer>,
    /// The place of each cell that a peer has replaced, in order.
    pub arrivals: Vec<i32>,
    pub settings_taken: usize,
}

impl Toy {
    pub fn set(&mut self, x: i32, value: u8) {
        let place = [x.div_euclid(32), 0, 0];
        let mut row = self.layer.tiles.get(place).cloned().unwrap_or_default();
        row.0[x.rem_euclid(32) as usize] = value;
        self.layer.tiles.put(place, Some(row.into()));
        self.steps.push(self.layer.clone());
    }

    pub fn get(&self, x: i32) -> u8 {
        let row = self.layer.tiles.get([x.div_euclid(32), 0, 0]);
        row.map_or(0, |row| row.0[x.rem_euclid(32) as usize])
    }

    pub fn write(&mut self, cell: i32, text: Vec<u8>) {
        (self.layer.signs).put([cell, 0, 0], Some(Arc::new(Sign(text))));
        self.steps.push(self.layer.clone());
    }

    pub fn clear(&mut self) {
        (self.layer, self.epoch) = (Layer::default(), self.epoch + 1);
    }

    pub fn digest(&self) -> u64 {
        worldloom_sync::digest(&self.layer)
    }
}

/// Bytes that do not compress.
pub fn noise(seed: u64, length: usize) -> Vec<u8> {
    let word = |index: u64| hash_bytes(&(seed << 32 | index).to_le_bytes()).to_le_bytes();
    (0..).flat_map(word).take(length).collect()
}

impl World for Toy {
    type Edits = Layer;

    fn edits(&mut self) -> Layer {
        self.layer.clone()
    }

    fn epoch(&mut self) -> u64 {
        self.epoch
    }

    fn unit(&mut self) -> f64 {
        1.0
    }

    fn fingerprint(&mut self) -> Fingerprint {
        Fingerprint {
            seed: self.seed,
            settings: vec![("layers".into(), hash_bytes(self.settings.as_bytes()))],
        }
    }

    fn marks(&mut self) -> Vec<Mark> {
        self.marks.clone()
    }

    fn admit(&mut self, swaps: &mut [Swap], _: Sender) -> Result<(), String> {
        let mut signs = swaps.iter().filter_map(|swap| swap.cells::<Sign>()?[1]);
        match signs.any(|sign| sign.0 == b"rude") {
            true => Err("a sign is rude".into()),
            false => Ok(()),
        }
    }

    fn commit(&mut self, swaps: &[Swap]) -> Layer {
        self.arrivals.extend(swaps.iter().map(|it| it.key.cell[0]));
        (self.layer).replace(swaps.iter().map(|it| (it.key.clone(), it.new.clone())));
        self.layer.clone()
    }

    fn write_settings(&mut self) -> Result<String, String> {
        Ok(format!("={}", self.settings))
    }

    fn adopt(&mut self, print: &Fingerprint, text: Option<&str>, _: bool) -> Result<(), String> {
        self.seed = print.seed;
        if let Some(text) = text {
            (self.settings, self.settings_taken) = (text[1..].into(), self.settings_taken + 1);
        }
        Ok(())
    }
}

impl Cell for Tiles {
    type Change = Somewhere;
    const CHANNEL: &str = "tiles";

    fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    fn encode(&self) -> Vec<u8> {
        self.0.into()
    }

    fn decode(_: [i32; 3], bytes: &[u8]) -> Result<Self, String> {
        Ok(Self(bytes.try_into().map_err(|_| "it is not a row")?))
    }

    fn change(_: [i32; 3], _: Option<&Self>, _: Option<&Self>) -> Option<Somewhere> {
        Some(Somewhere)
    }

    fn diff(old: Option<&Self>, new: Option<&Self>) -> Vec<u8> {
        let [old, new] = [old, new].map(|row| row.cloned().unwrap_or_default().0);
        let changed = (0..32).filter(|x| old[*x] != new[*x]);
        changed.flat_map(|x| [x as u8, new[x]]).collect()
    }

    fn patch(_: [i32; 3], cell: Option<&Self>, diff: &[u8]) -> Result<Option<Self>, String> {
        let mut row = cell.cloned().unwrap_or_default();
        for pair in diff.chunks(2) {
            let &[x @ ..32, value] = pair else {
                return Err("a tile is outside its row".into());
            };
            row.0[usize::from(x)] = value;
        }
        Ok(Some(row))
    }

    fn weight(&self) -> usize {
        8192
    }
}

impl Cell for Sign {
    type Change = Somewhere;
    const CHANNEL: &str = "signs";

    fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn encode(&self) -> Vec<u8> {
        self.0.clone()
    }

    fn decode(_: [i32; 3], bytes: &[u8]) -> Result<Self, String> {
        Ok(Self(bytes.into()))
    }

    fn change(_: [i32; 3], _: Option<&Self>, _: Option<&Self>) -> Option<Somewhere> {
        Some(Somewhere)
    }
}

impl Change for Somewhere {
    fn merged(self, _: Self) -> Self {
        self
    }
}

impl Edits for Layer {
    type Change = Somewhere;

    fn channels(&self) -> Vec<&dyn AnyChannel<Somewhere>> {
        vec![&self.tiles, &self.signs]
    }

    fn channels_mut(&mut self) -> Vec<&mut dyn AnyChannel<Somewhere>> {
        vec![&mut self.tiles, &mut self.signs]
    }
}
