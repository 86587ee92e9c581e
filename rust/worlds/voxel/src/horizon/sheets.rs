//! The faces of the ground, the islands and the sea of a far tile.

use glam::{IVec2, IVec3, Vec3Swizzles, ivec2, ivec3};

use super::quads::{Look, Quads};
use crate::generate::{Columns, FarLand, Span};
use crate::light::MAX_LEVEL;
use crate::{BlockBox, World};

/// No quad is longer than this many samples, so that tints stay smooth.
const MAX_RUN: usize = 16;
/// How far a skirt goes on in the light, under the lowest ground along it.
const HEM: i32 = 6;
/// How far it goes on in the dark, in a world with no floor.
const MAX_SKIRT: i32 = 512;

/// The heights of a face's box, and what it shows.
type Patch = Option<([i32; 2], Look)>;

pub fn add(land: &mut FarLand, world: &World, quads: &mut Quads) {
    let (columns, bounds) = (land.columns, world.bounds());
    let is_inside =
        |index: usize| square(columns, index, [bounds.min.y, bounds.max.y]).overlaps(bounds);
    let level = land.sea.map_or(i32::MIN, |sea| sea.0);
    let is_dark_below = world.settings().sky_light_enabled;
    for sheet in &mut land.sheets {
        for (index, slot) in sheet.iter_mut().enumerate() {
            // A bed that no light reaches may as well be level.
            let least = if is_dark_below {
                level.saturating_sub(MAX_LEVEL.into())
            } else {
                i32::MIN
            };
            *slot = slot
                .map(|it| Span {
                    top: it.top.max(least).min(bounds.max.y),
                    ..it
                })
                .filter(|it| it.top > it.bottom && is_inside(index));
        }
    }
    let land = &*land;
    let mut add = |face, patch: &dyn Fn(usize) -> Patch| {
        merge(columns, face, patch, |area, look| {
            quads.add(area, face, look, |at| land.tints[columns.nearest(at.xz())])
        })
    };
    let mut skirts = Vec::new();
    for (number, sheet) in land.sheets.iter().enumerate() {
        let (sky, underside) = (sky_under(land, number + 1), sky_under(land, number));
        let look = |index: usize, span: Span, part: usize| {
            let depth = level.saturating_sub(span.top).clamp(0, MAX_LEVEL.into()) as u8;
            Look {
                block: span.blocks[part],
                sky: sky[index].saturating_sub(depth),
            }
        };
        add(3, &|index| {
            sheet[index].map(|it| ([it.top - 1, it.top], look(index, it, 0)))
        });
        for (face, offset) in [
            (0, -1),
            (1, 1),
            (4, -(columns.side as isize)),
            (5, columns.side as isize),
        ] {
            let beside = |index: usize| index.wrapping_add_signed(offset);
            let rim =
                Vec::from_iter(inner(columns).filter(|index| !is_inner(columns, beside(*index))));
            let lowest = rim
                .iter()
                .flat_map(|it| [sheet[*it], sheet[beside(*it)]])
                .flatten()
                .map(|it| it.top)
                .min();
            let hem = lowest.map_or(0, |top| top - HEM - 2 * columns.step);
            let next =
                |index: usize| sheet[beside(index)].filter(|_| is_inner(columns, beside(index)));
            add(face, &|index| {
                let span = sheet[index]?;
                let floor = if number > 0 {
                    span.bottom
                } else if is_inside(beside(index)) {
                    hem.min(span.top - HEM)
                } else {
                    bounds.min.y
                };
                let low = next(index).map_or(floor, |it| it.top.max(span.bottom));
                // A gentle slope shows the sides of its top blocks.
                let part = usize::from(
                    span.top - low > 1 + 2 * columns.step && next(index).is_some()
                        || number > 0 && low == floor,
                );
                (low < span.top).then(|| ([low, span.top], look(index, span, part)))
            });
            if number > 0 {
                add(face, &|index| {
                    let (span, next) = sheet[index].zip(next(index))?;
                    let look = Look {
                        block: span.blocks[1],
                        sky: underside[index],
                    };
                    (next.bottom > span.bottom)
                        .then_some(([span.bottom, next.bottom.min(span.top)], look))
                });
            } else if let Some(span) = rim.iter().find_map(|it| sheet[*it]) {
                let heights = [
                    world
                        .generator
                        .visible_heights(world.palette())
                        .start
                        .max(hem - MAX_SKIRT),
                    hem,
                ];
                let area = rim
                    .iter()
                    .map(|it| square(columns, *it, heights))
                    .fold(BlockBox::default(), BlockBox::including);
                skirts.push((
                    area,
                    face,
                    Look {
                        block: span.blocks[1],
                        sky: 0,
                    },
                ));
            }
        }
        if number > 0 {
            add(2, &|index| {
                sheet[index].map(|it| {
                    (
                        [it.bottom, it.bottom + 1],
                        Look {
                            block: it.blocks[1],
                            sky: underside[index],
                        },
                    )
                })
            });
        }
    }
    if let Some((level, block)) = land.sea {
        let sky = sky_under(land, 1);
        let is_wet = |index: usize| {
            is_inside(index) && land.sheets[0][index].is_none_or(|it| it.top < level)
        };
        add(3, &|index| {
            is_wet(index).then_some((
                [level - 1, level],
                Look {
                    block,
                    sky: sky[index],
                },
            ))
        });
    }
    skirts
        .into_iter()
        .for_each(|(area, face, look)| quads.add(area, face, look, |_| glam::Vec3::ONE));
}

/// The blocks that a sample stands for.
fn square(columns: Columns, index: usize, [low, high]: [i32; 2]) -> BlockBox {
    let IVec2 { x, y: z } = columns.at(index) - columns.step / 2;
    BlockBox::new(
        ivec3(x, low, z),
        IVec3::new(x + columns.step, high, z + columns.step),
    )
}

fn is_inner(columns: Columns, index: usize) -> bool {
    [index % columns.side, index / columns.side]
        .iter()
        .all(|it| (1..columns.side - 1).contains(it))
}

fn inner(columns: Columns) -> impl Iterator<Item = usize> {
    (1..columns.side - 1)
        .flat_map(move |row| (1..columns.side - 1).map(move |it| row * columns.side + it))
}

/// The sky's light in each column, under the islands from the sheet `first` up.
fn sky_under(land: &FarLand, first: usize) -> Vec<u8> {
    let (columns, roofs) = (
        land.columns,
        &land.sheets[first.clamp(1, land.sheets.len())..],
    );
    let is_open = |index: usize| roofs.iter().all(|sheet| sheet[index].is_none());
    let mut sky =
        Vec::from_iter((0..columns.count()).map(|index| MAX_LEVEL * u8::from(is_open(index))));
    let (side, loss) = (columns.side as i32, columns.step.min(12) as u8);
    let sweeps = (0..columns.count())
        .map(|it| (it, -1))
        .chain((0..columns.count()).rev().map(|it| (it, 1)));
    for (index, way) in sweeps.take_while(|_| !roofs.is_empty()) {
        let place = ivec2(index as i32 % side, index as i32 / side);
        for other in [IVec2::X, IVec2::Y]
            .map(|axis| (place + axis * way).clamp(IVec2::ZERO, IVec2::splat(side - 1)))
        {
            sky[index] =
                sky[index].max(sky[(other.y * side + other.x) as usize].saturating_sub(loss));
        }
    }
    sky
}

/// Joins the equal patches of one direction into rectangles.
fn merge(
    columns: Columns,
    face: usize,
    patch: &dyn Fn(usize) -> Patch,
    mut add: impl FnMut(BlockBox, Look),
) {
    let (mut open, side) = (vec![None; columns.count()], columns.side);
    inner(columns).for_each(|index| open[index] = patch(index));
    let [most_x, most_z] = [0, 2].map(|axis| if face / 2 == axis { 1 } else { MAX_RUN });
    for index in inner(columns) {
        let own = open[index];
        let Some((heights, look)) = own else { continue };
        // The outer samples have no patches, which ends every run.
        let width = (0..most_x).take_while(|it| open[index + it] == own).count();
        let depth = (0..most_z)
            .take_while(|row| {
                open[index + row * side..][..width]
                    .iter()
                    .all(|it| *it == own)
            })
            .count();
        (0..depth).for_each(|row| open[index + row * side..][..width].fill(None));
        let last = index + (depth - 1) * side + width - 1;
        add(
            square(columns, index, heights).union(square(columns, last, heights)),
            look,
        );
    }
}
