//! What stands along a track.

use worldloom_settings::{Asset, Problem, settings};

settings! {
    /// Places copies of a scene along a track: fuel, coins, signs or scenery.
    ///
    /// The track is cut into slots of [member spacing], from [member start] outwards in both
    /// directions, and each slot holds at most one row of copies. A copy that the game frees or
    /// gives another parent counts as taken, and does not come back.
    pub struct Rule as "TrackPlacementRule", "rule" where check_rule {
        /// Rules with different names choose different places, which they keep when the list is
        /// reordered.
        name: String = String::new();
        /// Its root must be a [Node2D], with its origin where it meets the ground.
        scene: Option<Asset> = None => hint("PackedScene");
        /// How far from x = 0 the first slot begins.
        start: f32 = 1000.0 => range(0, 1e9).slider(0, 10_000).unit("px").group("Spacing");
        /// The length of the first slot.
        spacing: f32 = 1000.0 => range(16, 1e7).slider(16, 10_000).unit("px");
        /// Each slot is this much longer than the one before, so that things get scarcer.
        spacing_growth: f32 = 0.0 => range(0, 1e6).slider(0, 2000).unit("px");
        /// Slots grow no longer than this.
        max_spacing: f32 = 50_000.0 => range(16, 1e7).slider(16, 100_000).unit("px").only_if("spacing_growth", &[]);
        /// The share of its slot in which a row may stand. At 0 it stands where the slot begins.
        jitter: f32 = 0.5 => range(0, 1);
        /// The share of the slots that are used.
        chance: f32 = 1.0 => range(0, 1);
        /// Leaves out other rules' copies that would be this near along x, if they have the same
        /// [member in_front] and a smaller clearance. Give one to fuel, so that no coin hides it.
        clearance: f32 = 0.0 => range(0, 10_000).slider(0, 500).unit("px");
        /// The least steepness of the ground, uphill or down, at the middle of a row.
        min_slope: f32 = 0.0 => range(0, 90).unit("°").group("Slope");
        /// The greatest steepness. Eight places within [member jitter] are tried, and if none fits
        /// the slot stays empty.
        max_slope: f32 = 90.0 => range(0, 90).unit("°");
        /// Where none of those places fits, takes the first one in the slot that does, or else the
        /// one whose steepness is closest. Turn it on for what a run cannot do without.
        fills_every_slot: bool = false;
        /// The copies in a row.
        row_count: u32 = 1 => range(1, 64).group("Row");
        /// The distance along x between the copies in a row.
        row_spacing: f32 = 64.0 => range(8, 10_000).slider(8, 500).unit("px");
        /// How far above the ground each copy is. Below 0 it is sunk.
        height: f32 = 0.0 => range(-10_000, 10_000).slider(-100, 500).unit("px").group("Pose");
        /// From upright (0) to square with the slope (1).
        align_to_ground: f32 = 0.0 => range(0, 1);
        /// The scale of the smallest.
        min_scale: f32 = 1.0 => range(0.01, 100).slider(0.1, 4);
        /// The scale of the largest.
        max_scale: f32 = 1.0 => range(0.01, 100).slider(0.1, 4);
        /// Draws the copies over the ground instead of behind it.
        in_front: bool = false;
    }
}

impl Rule {
    /// From the first copy in a row to the last.
    pub fn row_length(&self) -> f64 {
        f64::from(self.row_count - 1) * f64::from(self.row_spacing)
    }
}

fn check_rule(rule: &Rule) -> Result<(), Problem> {
    let pairs = [
        ("min_slope", rule.min_slope, "max_slope", rule.max_slope),
        ("min_scale", rule.min_scale, "max_scale", rule.max_scale),
    ];
    if let Some((name, min, other, max)) = pairs.into_iter().find(|pair| pair.1 > pair.3) {
        let cause = format!("is {min}, which is more than the {other} of {max}");
        return Err(Problem::new(cause).within(name));
    }
    if rule.row_length() >= rule.spacing.into() {
        let (length, spacing) = (rule.row_length(), rule.spacing);
        let cause = format!("makes a row of {length} px, too long for a spacing of {spacing}");
        return Err(Problem::new(cause).within("row_count"));
    }
    Ok(())
}
