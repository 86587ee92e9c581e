//! One cell's edits as bytes, which `docs/save-format.md` describes.

use std::ops::RangeInclusive;
use std::sync::Arc;

use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::decompress_to_vec_zlib_with_limit;
use worldloom_core::leb128;

use super::cell::{self, Cell, Grid, MAX_NAMES, MAX_OFFSET, ONE, PLACES_ACROSS, SIDE};

/// The newest version. It is written only for a cell that has biomes or tints.
const VERSION: u8 = 2;
/// No valid cell unpacks to more.
const MAX_UNPACKED_BYTES: usize = 2 << 20;

pub(super) const HEIGHTS: u8 = 0;
pub(super) const SURFACE: u8 = 1;
pub(super) const PLANTS: u8 = 2;
pub(super) const FELLED: u8 = 3;
pub(super) const BIOME: u8 = 4;
/// Green and blue follow.
pub(super) const RED: u8 = 5;
pub(super) const BLUE: u8 = RED + 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum BlobError {
    #[error("the edits are damaged: {0}")]
    Damaged(&'static str),
    #[error(
        "the terrain's edits have format version {0}, and this release of Worldloom reads up to \
         {VERSION}; update the addon"
    )]
    Newer(u8),
}

pub(super) const CUT_SHORT: BlobError = BlobError::Damaged("they are cut short");
pub(super) const OUT_OF_RANGE: BlobError = BlobError::Damaged("a value is out of range");

impl Cell {
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut body = Vec::new();
        if let Some(grid) = &self.heights {
            body.push(HEIGHTS);
            write_grid(grid, &mut body);
        }
        for (tag, grids) in [
            (SURFACE, &self.surfaces),
            (PLANTS, &self.plants),
            (BIOME, &self.biomes),
        ] {
            for (name, grid) in grids {
                body.extend([tag, name.len() as u8]);
                body.extend(name.as_bytes());
                write_grid(grid, &mut body);
            }
        }
        for (tag, grid) in (RED..).zip(&self.tints) {
            if let Some(grid) = grid {
                body.push(tag);
                write_grid(grid, &mut body);
            }
        }
        for place in &self.felled {
            body.push(FELLED);
            place
                .iter()
                .for_each(|&part| leb128::write_signed(part.into(), &mut body));
        }
        let is_plain = self.biomes.is_empty() && self.tints == [None, None, None];
        [
            vec![if is_plain { 1 } else { VERSION }],
            compress_to_vec_zlib(&body, 6),
        ]
        .concat()
    }

    pub fn from_bytes(key: [i32; 2], bytes: &[u8]) -> Result<Self, BlobError> {
        let packed = match bytes.split_first().ok_or(CUT_SHORT)? {
            _ if !cell::is_in_reach(key) => return Err(BlobError::Damaged("they lie too far out")),
            (0, _) => return Err(BlobError::Damaged("there is no version 0")),
            (1..=VERSION, packed) => packed,
            (&newer, _) => return Err(BlobError::Newer(newer)),
        };
        let body = decompress_to_vec_zlib_with_limit(packed, MAX_UNPACKED_BYTES)
            .map_err(|_| BlobError::Damaged("they do not unpack"))?;
        let (mut cell, rest) = (Self::default(), &mut body.as_slice());
        while let Some(&tag) = rest.split_off_first() {
            match tag {
                HEIGHTS => cell.heights = Some(read_grid(rest, -MAX_OFFSET..=MAX_OFFSET)?),
                SURFACE => {
                    _ = cell
                        .surfaces
                        .insert(read_name(rest)?, read_grid(rest, 0..=ONE)?)
                }
                PLANTS => {
                    _ = cell
                        .plants
                        .insert(read_name(rest)?, read_grid(rest, -ONE..=ONE)?)
                }
                BIOME => {
                    _ = cell
                        .biomes
                        .insert(read_name(rest)?, read_grid(rest, 0..=ONE)?)
                }
                RED..=BLUE => {
                    cell.tints[usize::from(tag - RED)] = Some(read_grid(rest, -ONE..=ONE)?)
                }
                FELLED => _ = cell.felled.insert([read_place(rest)?, read_place(rest)?]),
                _ => return Err(BlobError::Damaged("they hold an unknown part")),
            }
            if cell.name_count() > MAX_NAMES {
                return Err(BlobError::Damaged("they hold too many names"));
            }
        }
        cell.tidy();
        Ok(cell)
    }
}

/// Continues the plane through the three values before, which leaves little of a smooth stroke.
fn predict(grid: &Grid, index: usize) -> i64 {
    let (x, z) = (index % SIDE, index / SIDE);
    let back = |dx: usize, dz: usize| match x >= dx && z >= dz {
        true => i64::from(grid[index - dz * SIDE - dx]),
        false => 0,
    };
    back(1, 0) + back(0, 1) - back(1, 1)
}

fn write_grid(grid: &Grid, bytes: &mut Vec<u8>) {
    for (index, &value) in grid.iter().enumerate() {
        leb128::write_signed(i64::from(value) - predict(grid, index), bytes);
    }
}

fn read_grid(bytes: &mut &[u8], range: RangeInclusive<i32>) -> Result<Arc<Grid>, BlobError> {
    let mut grid = [0; SIDE * SIDE];
    for index in 0..grid.len() {
        let value = i32::try_from(predict(&grid, index) + read_number(bytes)?).ok();
        grid[index] = value
            .filter(|value| range.contains(value))
            .ok_or(OUT_OF_RANGE)?;
    }
    Ok(Arc::new(grid))
}

pub(super) fn read_name(bytes: &mut &[u8]) -> Result<String, BlobError> {
    let length = usize::from(*bytes.split_off_first().ok_or(CUT_SHORT)?);
    let name = bytes.split_off(..length).ok_or(CUT_SHORT)?;
    String::from_utf8(name.into()).map_err(|_| BlobError::Damaged("a name is not UTF-8"))
}

pub(super) fn read_place(bytes: &mut &[u8]) -> Result<u16, BlobError> {
    let place = read_number(bytes)?;
    let is_inside = (0..PLACES_ACROSS.into()).contains(&place);
    is_inside.then_some(place as u16).ok_or(OUT_OF_RANGE)
}

pub(super) fn read_number(bytes: &mut &[u8]) -> Result<i64, BlobError> {
    leb128::read_signed(bytes, 5).ok_or(CUT_SHORT)
}
