## Finds a place to start: dry, gentle and open, with something to look at.

const GOLDEN_ANGLE := 2.399963
## Candidates spiral out from the origin. They start this far apart, and thin out so as to reach
## a distant shore.
const SPACING := 50.0
const SPREAD := 0.7
## Each new area costs an erosion run, so the search goes far only while it has found nothing.
const MIN_TRIES := 50
const MAX_TRIES := 800
const MAX_SLOPE := deg_to_rad(18.0)
## The least height above the sea, and the least distance from a tree or a rock.
const MIN_HEIGHT_ABOVE_SEA := 1.0
const MIN_CLEARING := 5.0
## Land that rises more steeply than this from the eye leaves no room for the sky.
const MAX_SKYLINE := 0.25
const DIRECTIONS := 8
const SIGHT_DISTANCES: Array[float] = [15.0, 40.0, 100.0, 220.0, 450.0, 900.0]


## A point on the ground, with -z along the best view. Failing that, any dry point, or the origin.
static func find(terrain: TerrainGenerator) -> Transform3D:
	var best := Transform3D(Basis.IDENTITY, _on_ground(terrain, Vector3.ZERO))
	var best_score := -INF
	for index: int in MAX_TRIES:
		if index >= MIN_TRIES and is_finite(best_score):
			break
		var outwards := Vector3.FORWARD.rotated(Vector3.UP, index * GOLDEN_ANGLE)
		var at := _on_ground(terrain, outwards * SPACING * pow(index, SPREAD))
		if terrain.sea_enabled and at.y < terrain.sea_level + MIN_HEIGHT_ABOVE_SEA:
			continue
		if not is_finite(best_score):
			best.origin = at
		if not _is_gentle_and_open(terrain, at):
			continue
		for turn: int in DIRECTIONS:
			var view := Transform3D(Basis(Vector3.UP, TAU * turn / DIRECTIONS), at)
			var score := _score(terrain, view)
			if score > best_score:
				best = view
				best_score = score
	return best


static func _is_gentle_and_open(terrain: TerrainGenerator, at: Vector3) -> bool:
	return (
		terrain.get_normal(at.x, at.z).angle_to(Vector3.UP) < MAX_SLOPE
		and terrain.get_nearest_instance(at, MIN_CLEARING).is_empty()
	)


## A view is good if the land falls away in front, and distant hills or water show above that.
static func _score(terrain: TerrainGenerator, view: Transform3D) -> float:
	var score := 0.0
	# The steepest line of sight that nearer ground hides.
	var skyline := -INF
	for distance: float in SIGHT_DISTANCES:
		var point := _on_ground(terrain, view * (Vector3.FORWARD * distance))
		var is_water := terrain.sea_enabled and point.y < terrain.sea_level
		var height := terrain.sea_level if is_water else point.y
		var rise := (height - view.origin.y - 2.0) / distance
		if rise > skyline and is_finite(skyline):
			score += (rise - skyline + (0.04 if is_water else 0.0)) * log(distance / 120.0)
		skyline = maxf(skyline, rise)
	score -= 6.0 * maxf(skyline - MAX_SKYLINE, 0.0)
	if not terrain.get_nearest_instance(view * (Vector3.FORWARD * 20.0), 12.0).is_empty():
		score -= 0.3
	return score


static func _on_ground(terrain: TerrainGenerator, at: Vector3) -> Vector3:
	return Vector3(at.x, terrain.get_height(at.x, at.z), at.z)
