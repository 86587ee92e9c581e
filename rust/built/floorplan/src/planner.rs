//! The steps from settings to a plan, and what the user is told when one falls short.

use worldloom_noise::Seed;
use worldloom_settings::{Field, Member, Problem};

use crate::flat::{Misfit, longest_side};
use crate::levels::Schedule;
use crate::programme::{Level, Programme};
use crate::section::{Failure, Layout, Sections};
use crate::settings::Tally;
use crate::site::{Division, Ground, Part, Site};
use crate::{Plan, PlanSettings, RoomKind, fittings, floors, follow, levels};

/// The most floor of one building, in square metres.
pub const MAX_FLOOR_AREA: f32 = 500_000.0;
/// The usual area of a section's stairs and corridor, in square metres.
const COMMON_AREA: f32 = 28.0;
/// Where required rooms need more square metres than this, they are why a flat grows too long.
const LARGE_NEEDS: f32 = 60.0;
/// A required room this many metres wide is counted by floor, if no flat can hold it.
const HALL_WIDTH: f32 = 8.0;
/// A building with no flats is one section, up to this many cells long.
const LONGEST_SUITE: i32 = 200;
/// How many sections may fail, beyond the number that have not, before the building does.
const MAX_FAILURES: usize = 6;

/// Plans the building. The same settings and seed give the same plan, to the bit.
pub fn plan(settings: &PlanSettings, seed: i64) -> Result<Plan, Problem> {
    check_ranges(settings)?;
    let seed = Seed::new(seed).derive("plan");
    let attempt = |settings: &PlanSettings| {
        let mut warnings = Vec::new();
        let mut plan = match settings.follow_outline {
            true => follow::plan(settings, seed)?,
            false => plan_on(&Site::new(settings, &mut warnings)?, settings, seed)?,
        };
        fittings::add(&mut plan, settings);
        plan.warnings.splice(0..0, warnings);
        Ok(plan)
    };
    attempt(settings).or_else(|problem: Problem| {
        let (eased, warning) = with_halls_by_floor(settings).ok_or_else(|| problem.clone())?;
        let mut plan = attempt(&eased).map_err(|_| problem)?;
        plan.warnings.push(warning);
        Ok(plan)
    })
}

/// The same, but with one to a floor of each required room that is too large for a flat.
fn with_halls_by_floor(settings: &PlanSettings) -> Option<(PlanSettings, String)> {
    let (mut eased, mut names) = (settings.clone(), Vec::new());
    for room in eased.room_types.iter_mut().skip(1) {
        if room.required && room.counted_per == Tally::Flat && room.min_width >= HALL_WIDTH {
            room.counted_per = Tally::Floor;
            names.push(format!("\"{}\"", room.name));
        }
    }
    let warning = format!(
        "no flat has room for {}, so it is counted by floor: see counted_per",
        names.join(" or ")
    );
    (!names.is_empty()).then_some((eased, warning))
}

/// A plan whose walls are all on the site's grid. It has no fittings.
pub(crate) fn plan_on(site: &Site, settings: &PlanSettings, seed: Seed) -> Result<Plan, Problem> {
    let mut warnings = Vec::new();
    let schedule = Schedule::new(settings, site.frame.unit, &mut warnings)?;
    let (programme, has_flats) = (schedule.programme(), schedule.base.is_some());
    let ground_area = programme.square_metres(
        site.ground
            .values
            .iter()
            .filter(|cell| **cell == Ground::Built)
            .count() as i32,
    );
    let floors = (0..=settings.sections.len())
        .map(|index| settings.height_and_roof(index).0)
        .max()
        .unwrap_or(1);
    if ground_area * floors as f32 > MAX_FLOOR_AREA {
        let cause = format!(
            "{floors} floors of {ground_area:.0} m² are more than the limit of {MAX_FLOOR_AREA} m²"
        );
        return Err(Problem::new(cause).within("floor_count"));
    }
    let mut sections = Sections::new(site, programme, settings, has_flats, seed);
    let flat_area = programme.square_metres(programme.usual_area()).max(35.0);
    let divide = |count: u32| {
        Division::as_drawn(site, &settings.sections, |rest, drawn| {
            let is_short = rest.bays.size().max_element() * site.frame.bay <= LONGEST_SUITE;
            match settings.single_dwelling || count == 0 && !has_flats && is_short {
                true => Division::whole(rest),
                false => {
                    let area = flat_area * settings.flats_per_floor as f32 + COMMON_AREA;
                    Division::new(rest, count.saturating_sub(drawn).max(count.min(1)), area)
                }
            }
        })
    };
    let division = divide(settings.entrance_count)?;
    let asked_for = settings
        .sections
        .iter()
        .any(|it| !it.outline.0.is_empty())
        .then_some(division.0.len());
    let mut found = lay_out(division, &mut sections);
    if found.is_err() && settings.entrance_count > 0 && !settings.single_dwelling {
        found = lay_out(divide(0)?, &mut sections);
    }
    let base = &schedule.uses[schedule.base.unwrap_or(0)];
    let (parts, layouts) = found.map_err(|failure| {
        match explain(failure, settings, site, programme, ground_area) {
            problem if problem.to_string().starts_with("room_types") => base.within(problem),
            problem => problem,
        }
    })?;
    let columns = levels::columns(
        (settings, &schedule),
        &sections,
        (&parts, &layouts),
        seed,
        &mut warnings,
    )?;
    let plan = floors::stack(
        site,
        (settings, &schedule.room_types),
        &parts,
        &layouts,
        &columns,
    );
    let mut plan = plan
        .ok_or_else(|| Problem::new("a door found no place, which is a bug: try another seed"))?;
    if settings.moving_lifts {
        centre_lift_doors(&mut plan);
    }
    warn(settings, &plan, (&layouts, asked_for), &mut warnings);
    plan.warnings = warnings;
    Ok(plan)
}

/// A car's doors must meet those of every floor.
fn centre_lift_doors(plan: &mut Plan) {
    for wall in &mut plan.walls {
        let length = wall.metres(&plan.frame);
        let doors = wall
            .openings
            .iter_mut()
            .filter(|it| it.kind == crate::OpeningKind::LiftDoor);
        doors.for_each(|door| door.start = (length - door.width) / 2.0);
    }
}

/// Settings that were made in Rust have not been through the declarations' checks.
fn check_ranges(settings: &PlanSettings) -> Result<(), Problem> {
    static FIELDS: std::sync::LazyLock<Vec<Field>> = std::sync::LazyLock::new(|| {
        let mut fields = Vec::new();
        PlanSettings::default().declare(Field::new("", ""), &mut fields);
        fields
    });
    let mut values = Vec::new();
    settings.write(&mut values);
    PlanSettings::read(&mut FIELDS.iter(), &mut values.iter()).map(drop)
}

/// Lays out every section. One that cannot hold a flat becomes part of its neighbour.
fn lay_out(
    mut division: Division,
    sections: &mut Sections,
) -> Result<(Vec<Part>, Vec<Layout>), Failure> {
    let mut layouts: Vec<Option<Layout>> = vec![None; division.0.len()];
    let (mut failures, mut first_failure) = (0, None);
    while let Some(index) = layouts.iter().position(Option::is_none) {
        match sections.lay_out(&division.0[index]) {
            Ok(layout) => layouts[index] = Some(layout),
            Err(failure) => {
                // A section that failed for its rooms says more than one grown too long.
                let is_telling =
                    |failure: &Failure| matches!(failure, Failure::Flat(_, Misfit::Room(_)));
                let failure = first_failure.filter(is_telling).unwrap_or(failure);
                (failures, first_failure) = (failures + 1, Some(failure));
                let has_hope = failures <= MAX_FAILURES + layouts.iter().flatten().count();
                let heir = division.merge(index).filter(|_| has_hope).ok_or(failure)?;
                layouts.remove(index);
                layouts[heir] = None;
            }
        }
    }
    Ok((division.0, layouts.into_iter().flatten().collect()))
}

fn explain(
    failure: Failure,
    settings: &PlanSettings,
    site: &Site,
    programme: &Programme,
    ground_area: f32,
) -> Problem {
    let hint = if settings.single_dwelling {
        ""
    } else {
        "; single_dwelling needs less"
    };
    match failure {
        Failure::NoEntrance(size) => {
            let [width, depth] = size.map(|cells| cells as f32 * site.frame.unit);
            let cause = format!(
                "the way in and the stairs need {width:.1} × {depth:.1} m against a street wall, and no place in this outline of {ground_area:.0} m² has that{hint}"
            );
            Problem::new(cause).within(site.source)
        }
        Failure::Flat(level, Misfit::TooLong)
            if !settings.single_dwelling
                && programme.square_metres(programme.needs(level).0) > LARGE_NEEDS =>
        {
            let cause = format!(
                "{}, and no flat beside the stairs of this outline has that: ask for less, or make the outline deeper",
                programme.describe_needs(level)
            );
            Problem::new(cause).within("room_types")
        }
        Failure::Flat(_, Misfit::TooLong) => {
            let advice = if settings.single_dwelling {
                "make it smaller, or turn single_dwelling off".into()
            } else {
                format!(
                    "change its depth, or its rooms, where {}",
                    programme.describe_needs(Level::Whole)
                )
            };
            let cause = format!(
                "a dwelling may be at most {:.0} m long, and this outline needs a longer one: {advice}",
                longest_side(site.frame.unit)
            );
            Problem::new(cause).within(site.source)
        }
        Failure::Flat(_, Misfit::Shape) => {
            let cause = "a part of the outline is too narrow or too ragged for any room to take: widen it, or leave it out";
            Problem::new(cause).within(site.source)
        }
        Failure::Flat(level, Misfit::TooSmall) => {
            let cause = format!(
                "{}, and this outline of {ground_area:.0} m² has no such place beside the way in{hint}",
                programme.describe_needs(level)
            );
            Problem::new(cause).within("room_types")
        }
        Failure::Flat(level, Misfit::Room(spec)) => {
            let cause = format!(
                "{}; together {}",
                programme.describe_room(spec),
                programme.describe_needs(level)
            );
            Problem::new(cause).at(spec).within("room_types")
        }
    }
}

/// `asked_for` is how many sections there should be, if some have outlines.
fn warn(
    settings: &PlanSettings,
    plan: &Plan,
    (layouts, asked_for): (&[Layout], Option<usize>),
    warnings: &mut Vec<String>,
) {
    let count = layouts.len();
    if settings.sections.len() > count {
        warnings.push(format!(
            "sections holds {} elements, but only the first {count} have a section to set",
            settings.sections.len()
        ));
    }
    if asked_for.is_some_and(|it| it > count) {
        warnings.push("a section has no room for its door and its stairs, so it is part of its neighbour: draw its outline larger".into());
    }
    if settings.single_dwelling {
        if settings.has_lift {
            warnings.push("has_lift is ignored: a single dwelling has no lift".into());
        }
        return;
    }
    if ![0, count].contains(&(settings.entrance_count as usize)) {
        warnings.push(format!(
            "entrance_count is {}, but the outline suits {count}",
            settings.entrance_count
        ));
    }
    let asked = settings.flats_per_floor as usize;
    for (is_fewer, cause) in [
        (true, "fewer, since no more fit"),
        (false, "more, since so few would be too large"),
    ] {
        let differing = layouts
            .iter()
            .filter(|layout| {
                ![0, asked].contains(&layout.flat_count) && (layout.flat_count < asked) == is_fewer
            })
            .count();
        if differing > 0 {
            warnings.push(format!("flats_per_floor is {asked}, but in {differing} of {count} sections there are {cause}"));
        }
    }
    let corridors = plan
        .rooms
        .iter()
        .filter(|room| room.kind == RoomKind::Corridor);
    let largest = corridors.map(|room| room.area).fold(0.0, f32::max);
    if largest > 150.0 {
        warnings.push(format!("a common hall of {largest:.0} m² fills what is too far from daylight or from the stairs: add a courtyard or an entrance"));
    }
}
