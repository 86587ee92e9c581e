//! What a brush does to the cells under it.

use std::sync::Arc;

use worldloom_settings::Problem;

use super::brush::{Dab, check};
use super::cell::{self, Cell, MAX_NAME_BYTES, MAX_NAMES, MAX_OFFSET, Named, ONE};
use super::{Brush, Change, EditedArea, GroundEdits};
use crate::Terrain;
use crate::settings::MAX_HEIGHT;

/// Smoothing looks this share of the brush's radius to each side.
const BLUR_SHARE: f64 = 0.125;

#[derive(Clone, Copy, Debug)]
pub enum Tool<'a> {
    /// Moves the ground at the centre up by this many metres.
    Sculpt(f64),
    Smooth,
    /// Brings the ground to this height.
    Flatten(f64),
    PaintSurface(&'a str),
    UnpaintSurface,
    /// With no name, takes painted biomes away.
    PaintBiome(&'a str),
    /// Brings the factors for the ground's colour to these, from 0 to 2.
    Tint([f32; 3]),
    /// With no name, brings back what was generated.
    PaintVegetation(&'a str),
    /// With no name, clears the plants of every rule.
    EraseVegetation(&'a str),
}

/// How far the heights in a rectangle are to move.
struct Moves {
    origin: [i64; 2],
    width: usize,
    metres: Vec<f32>,
}

impl Terrain {
    /// Changes `edits`, which is the topmost of this terrain's edits, by `strength` of what the tool
    /// would do. Returns where the world has changed, if it has.
    pub fn apply_brush(
        &self,
        edits: &mut GroundEdits,
        brush: Brush,
        tool: Tool,
        strength: f64,
    ) -> Result<Option<EditedArea>, Problem> {
        check("strength", strength, 0.0..=1.0)?;
        self.check_tool(tool)?;
        let moves = self.moves(brush, tool)?;
        let (change, inset) = match tool {
            Tool::Sculpt(_) | Tool::Smooth | Tool::Flatten(_) => (Change::Heights, 0.0),
            Tool::PaintSurface(_) | Tool::UnpaintSurface | Tool::PaintBiome(_) | Tool::Tint(_) => {
                (Change::Surfaces, 0.5)
            }
            Tool::PaintVegetation(_) | Tool::EraseVegetation(_) => (Change::Plants, 0.5),
        };
        let (area, empty, mut changed) = (brush.area(), Cell::default(), Vec::new());
        for key in cell::keys_over(area) {
            let mut dabs = brush.dabs(key, inset);
            dabs.iter_mut()
                .for_each(|dab| dab.weight *= strength as f32);
            let old = edits.get(key).unwrap_or(&empty);
            let mut cell = old.clone();
            match tool {
                Tool::Sculpt(_) | Tool::Smooth | Tool::Flatten(_) => moves.apply(&mut cell, &dabs),
                Tool::PaintSurface(name) => paint(&mut cell.surfaces, name, &dabs),
                Tool::UnpaintSurface => fade_all(&mut cell.surfaces, &dabs, |_| true),
                Tool::PaintBiome("") => fade_all(&mut cell.biomes, &dabs, |_| true),
                Tool::PaintBiome(name) => paint(&mut cell.biomes, name, &dabs),
                Tool::Tint(factors) => {
                    for (grid, factor) in cell.tints.iter_mut().zip(factors) {
                        let target = ((factor - 1.0) * ONE as f32).round() as i32;
                        bring_grid(grid.get_or_insert_with(cell::blank), &dabs, target);
                    }
                }
                Tool::PaintVegetation("") => fade_all(&mut cell.plants, &dabs, |_| true),
                Tool::PaintVegetation(name) => bring(&mut cell.plants, name, &dabs, ONE),
                Tool::EraseVegetation(name) => {
                    fade_all(&mut cell.plants, &dabs, |value| {
                        name.is_empty() && value > 0
                    });
                    bring(&mut cell.plants, name, &dabs, -ONE);
                }
            }
            cell.tidy();
            if cell.name_count() > MAX_NAMES {
                return Err(Problem::new(format!(
                    "at most {MAX_NAMES} surfaces, biomes and rules may be painted in one place"
                )));
            }
            if cell != *old {
                changed.push((key, Arc::new(cell)));
            }
        }
        let region = (!changed.is_empty()).then_some(EditedArea { area, change });
        for (key, cell) in changed {
            edits.put(key, Some(cell));
        }
        Ok(region)
    }

    /// The names that can be painted, each once.
    pub fn surface_names(&self) -> Vec<&str> {
        distinct(self.surfaces().iter().map(|surface| &surface.name))
    }

    pub fn biome_names(&self) -> Vec<&str> {
        distinct(self.settings().biomes.iter().map(|biome| &biome.name))
    }

    fn check_tool(&self, tool: Tool) -> Result<(), Problem> {
        let heights = f64::from(-MAX_HEIGHT)..=f64::from(MAX_HEIGHT);
        match tool {
            Tool::Sculpt(amount) => check("amount", amount, heights),
            Tool::Flatten(height) => check("center.y", height, heights),
            Tool::PaintSurface(name) => check_name("surface", name, &self.surface_names()),
            Tool::PaintBiome(name) if !name.is_empty() => {
                check_name("biome", name, &self.biome_names())
            }
            Tool::Tint(factors) => factors
                .iter()
                .try_for_each(|it| check("color", (*it).into(), 0.0..=2.0)),
            _ => Ok(()),
        }
    }

    fn moves(&self, brush: Brush, tool: Tool) -> Result<Moves, Problem> {
        let area = brush.area();
        let origin = area.min.to_array().map(|part| part as i64);
        let [width, depth] = [0, 1].map(|axis| (area.max[axis] - area.min[axis]) as usize);
        let heights_within = |margin: usize| {
            let corner = origin.map(|part| (part - margin as i64) as i32);
            self.heights(
                corner,
                [width, depth].map(|side| (side + 2 * margin) as i32),
            )
        };
        let metres = match tool {
            Tool::Sculpt(amount) => vec![amount as f32 / brush.weight_at_center(); width * depth],
            Tool::Flatten(level) => {
                let heights = heights_within(0)?.into_iter();
                heights.map(|height| level as f32 - height).collect()
            }
            Tool::Smooth => {
                let reach = (brush.radius() * BLUR_SHARE).ceil() as usize;
                let (heights, wide) = (heights_within(reach)?, width + 2 * reach);
                let across = turned_means(&heights, wide, reach);
                let means = turned_means(&across, depth + 2 * reach, reach);
                let own = |i: usize| heights[(i / width + reach) * wide + i % width + reach];
                (0..means.len()).map(|i| means[i] - own(i)).collect()
            }
            _ => Vec::new(),
        };
        Ok(Moves {
            origin,
            width,
            metres,
        })
    }
}

impl Moves {
    fn apply(&self, cell: &mut Cell, dabs: &[Dab]) {
        let offsets = Arc::make_mut(cell.heights.get_or_insert_with(cell::blank));
        for dab in dabs {
            let [x, z] = [0, 1].map(|axis| (dab.metre[axis] - self.origin[axis]) as usize);
            let step = self.metres[z * self.width + x] * dab.weight * ONE as f32;
            let moved = offsets[dab.index].saturating_add(step.round() as i32);
            offsets[dab.index] = moved.clamp(-MAX_OFFSET, MAX_OFFSET);
        }
    }
}

/// The means along each row of `width` values, within `reach` of each that has that many on both
/// sides. The rows become columns.
fn turned_means(values: &[f32], width: usize, reach: usize) -> Vec<f32> {
    let (span, depth) = (2 * reach + 1, values.len() / width);
    let mut means = vec![0.0; (width + 1 - span) * depth];
    for (z, row) in values.chunks(width).enumerate() {
        let mut sum: f64 = row[..span - 1].iter().copied().map(f64::from).sum();
        for (x, window) in row.windows(span).enumerate() {
            sum += f64::from(window[span - 1]);
            means[x * depth + z] = (sum / span as f64) as f32;
            sum -= f64::from(window[0]);
        }
    }
    means
}

/// The other surfaces give way, and this one takes its share of what is left.
fn paint(surfaces: &mut Named, name: &str, dabs: &[Dab]) {
    let mut own = surfaces.remove(name).unwrap_or_else(cell::blank);
    fade_all(surfaces, dabs, |_| true);
    let shares = Arc::make_mut(&mut own);
    for dab in dabs {
        let taken: i32 = surfaces.values().map(|grid| grid[dab.index]).sum();
        shares[dab.index] = towards(shares[dab.index], ONE, dab.weight).min((ONE - taken).max(0));
    }
    surfaces.insert(name.into(), own);
}

fn bring(grids: &mut Named, name: &str, dabs: &[Dab], target: i32) {
    bring_grid(
        grids.entry(name.into()).or_insert_with(cell::blank),
        dabs,
        target,
    );
}

fn bring_grid(grid: &mut Arc<cell::Grid>, dabs: &[Dab], target: i32) {
    let grid = Arc::make_mut(grid);
    for dab in dabs {
        grid[dab.index] = towards(grid[dab.index], target, dab.weight);
    }
}

fn fade_all(grids: &mut Named, dabs: &[Dab], applies_to: impl Fn(i32) -> bool) {
    for grid in grids.values_mut().map(Arc::make_mut) {
        for dab in dabs {
            if applies_to(grid[dab.index]) {
                grid[dab.index] = towards(grid[dab.index], 0, dab.weight);
            }
        }
    }
}

/// Rounds up, so that a weak brush arrives in the end.
fn towards(value: i32, target: i32, share: f32) -> i32 {
    let gap = target - value;
    value + gap.signum() * (gap.abs() as f32 * share).ceil() as i32
}

pub fn distinct<'a>(names: impl Iterator<Item = &'a String>) -> Vec<&'a str> {
    let mut found = Vec::new();
    for name in names.map(String::as_str) {
        if !name.is_empty() && !found.contains(&name) {
            found.push(name);
        }
    }
    found
}

pub fn check_name(what: &str, name: &str, known: &[&str]) -> Result<(), Problem> {
    let cause = if !known.contains(&name) {
        let names = known.join(", ");
        format!("none has the name \"{name}\"; the names are: {names}")
    } else if name.len() > MAX_NAME_BYTES {
        format!("needs a name of at most {MAX_NAME_BYTES} bytes to be painted")
    } else {
        return Ok(());
    };
    Err(Problem::new(cause).within(what))
}
