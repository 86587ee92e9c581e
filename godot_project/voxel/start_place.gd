## Finds where a new world begins: on land with room to walk, not on the first rock in the sea.

const GOLDEN_ANGLE := 2.399963
const TRIES := 24
## Candidates spiral outwards, this many metres apart.
const SPACING := 40.0
const DIRECTIONS := 8
const DISTANCES: Array[float] = [6.0, 14.0, 24.0]
## Ground that is farther above or below is another island, or a cliff.
const MAX_RISE := 10.0
const ENOUGH_LAND := 0.85


## The feet, with -z along the clearest view. The origin is infinite if there is no land at all.
static func find(world: VoxelWorld, middle: Vector2) -> Transform3D:
	var best := Transform3D(Basis.IDENTITY, Vector3.INF)
	var most_land := -1.0
	for index: int in TRIES:
		var offset := Vector2.from_angle(index * GOLDEN_ANGLE) * SPACING * sqrt(index)
		var feet := world.get_spawn_point(middle + offset)
		if not feet.is_finite():
			break
		var land := share_of_land(world, feet)
		if land > most_land:
			best.origin = feet
			most_land = land
		if land >= ENOUGH_LAND:
			break
	if best.origin.is_finite():
		best.basis = Basis(Vector3.UP, _clearest_yaw(world, best.origin))
	return best


## From 0 to 1: how much of the surroundings is dry ground at about the height of the feet.
static func share_of_land(world: VoxelWorld, feet: Vector3) -> float:
	var count := 0.0
	for turn: int in DIRECTIONS:
		for distance: float in DISTANCES:
			var above := feet + _heading(turn) * distance + Vector3.UP * MAX_RISE
			var hit := world.raycast(above, Vector3.DOWN, 2.0 * MAX_RISE)
			if not hit.is_empty() and world.get_block(hit.position + Vector3i.UP) == 0:
				count += 1.0
	return count / (DIRECTIONS * DISTANCES.size())


static func _clearest_yaw(world: VoxelWorld, feet: Vector3) -> float:
	var sights: Array[float] = []
	for turn: int in DIRECTIONS:
		var hit := world.raycast(feet + Vector3.UP * 1.7, _heading(turn), SPACING)
		sights.append(hit.get("distance", SPACING))
	return TAU * sights.find(sights.max()) / DIRECTIONS


static func _heading(turn: int) -> Vector3:
	return Vector3.FORWARD.rotated(Vector3.UP, TAU * turn / DIRECTIONS)
