extends RefCounted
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
var best := Transform3D.IDENTITY

var _terrain: TerrainGenerator
var _best_score := -INF
var _tries := 0
## Views from the latest candidate that are still to be judged.
var _views: Array[Transform3D] = []


func _init(terrain: TerrainGenerator) -> void:
	_terrain = terrain


## Searches for about this long, so that frames go on. Returns whether [member best] is final.
func advance(msec: int) -> bool:
	var deadline := Time.get_ticks_msec() + msec
	while not _views.is_empty() or _tries < (MIN_TRIES if is_finite(_best_score) else MAX_TRIES):
		if _views.is_empty():
			_try_next_place()
		else:
			_judge(_views.pop_front())
		if Time.get_ticks_msec() >= deadline:
			return false
	return true


func _try_next_place() -> void:
	var outwards := Vector3.FORWARD.rotated(Vector3.UP, _tries * GOLDEN_ANGLE)
	var at := _on_ground(outwards * SPACING * pow(_tries, SPREAD))
	_tries += 1
	var is_awash := _terrain.sea_enabled and at.y < _terrain.sea_level + MIN_HEIGHT_ABOVE_SEA
	if is_awash or _terrain.get_water_depth(at.x, at.z) > 0.0:
		return
	if not is_finite(_best_score):
		best.origin = at
	if _is_gentle_and_open(at):
		for turn: int in DIRECTIONS:
			_views.append(Transform3D(Basis(Vector3.UP, TAU * turn / DIRECTIONS), at))


func _judge(view: Transform3D) -> void:
	var score := _score(view)
	if score > _best_score:
		best = view
		_best_score = score


func _is_gentle_and_open(at: Vector3) -> bool:
	return (
		_terrain.get_normal(at.x, at.z).angle_to(Vector3.UP) < MAX_SLOPE
		and _terrain.get_building_at(at).is_empty()
		and _terrain.get_nearest_instance(at, MIN_CLEARING).is_empty()
	)


## A view is good if the land falls away in front, and distant hills or water show above that.
func _score(view: Transform3D) -> float:
	var ground := _terrain.get_sampler()
	var points := PackedVector2Array()
	for distance: float in SIGHT_DISTANCES:
		var point := view * (Vector3.FORWARD * distance)
		points.append(Vector2(point.x, point.z))
	var heights := ground.get_heights(points)
	var score := 0.0
	# The steepest line of sight that nearer ground hides.
	var skyline := -INF
	for index: int in points.size():
		var distance := SIGHT_DISTANCES[index]
		var depth := ground.get_water_depth(points[index].x, points[index].y)
		var rise := (heights[index] + depth - view.origin.y - 2.0) / distance
		if rise > skyline and is_finite(skyline):
			score += (rise - skyline + (0.04 if depth > 0.0 else 0.0)) * log(distance / 120.0)
		skyline = maxf(skyline, rise)
	score -= 6.0 * maxf(skyline - MAX_SKYLINE, 0.0)
	if not ground.get_nearest_instance(view * (Vector3.FORWARD * 20.0), 12.0).is_empty():
		score -= 0.3
	return score


func _on_ground(at: Vector3) -> Vector3:
	return Vector3(at.x, _terrain.get_height(at.x, at.z), at.z)
