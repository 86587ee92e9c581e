//! The doors and windows that are placed on the finished walls, whatever their angles.

mod doors;
mod windows;

use crate::{Plan, PlanSettings};

pub fn add(plan: &mut Plan, settings: &PlanSettings) {
    doors::add_street_doors(plan);
    if settings.linked_sections {
        doors::link_sections(plan, settings.door_width);
    }
    windows::add(plan, settings);
}
