//! From a file's coordinates to metres, with north towards -z.

use glam::DVec2;

use crate::settings::Units;

/// Of the WGS 84 ellipsoid.
const EQUATORIAL_RADIUS: f64 = 6_378_137.0;
const ECCENTRICITY_SQUARED: f64 = 6.694_379_990_14e-3;

/// The plane that touches the earth at `origin`.
pub fn place(units: Units, origin: DVec2, point: DVec2) -> DVec2 {
    let offset = point - origin;
    if units == Units::Metres {
        return offset.with_y(-offset.y);
    }
    let sin = libm::sin(origin.y.to_radians());
    let stretch = 1.0 - ECCENTRICITY_SQUARED * sin * sin;
    let across = EQUATORIAL_RADIUS / stretch.sqrt();
    // A district may lie across the 180th meridian.
    let east = ((offset.x + 540.0) % 360.0 - 180.0).to_radians()
        * across
        * libm::cos(point.y.to_radians());
    DVec2::new(
        east,
        -offset.y.to_radians() * across * (1.0 - ECCENTRICITY_SQUARED) / stretch,
    )
}
