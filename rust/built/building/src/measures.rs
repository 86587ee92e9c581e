//! Sizes in metres that meshes and collision agree on. Depths count from a wall's grid line.

/// From the grid line to the face of a wall in a room.
pub const INNER: f32 = 0.07;
/// From the grid line to the facade.
pub const OUTER: f32 = 0.3;
/// From a ceiling to the floor above.
pub const SLAB: f32 = 0.2;
/// The back and the front of a window frame, towards the facade.
pub const FRAME: [f32; 2] = [0.1, 0.16];
pub const DOOR_HEIGHT: f32 = 2.05;
pub const RAIL_HEIGHT: f32 = 1.0;
/// How far below the ground walls and porches reach, so that they stand on a slope too.
pub const FOOTING: f32 = 1.0;
/// From the top of the highest storey to a hipped roof's soffit.
pub const KNEE: f32 = 0.4;
