@tool
extends RefCounted
## One stroke of the brushes that dig, fill and cut holes.

enum Work { DIG, FILL, SMOOTH, CUT, CLOSE }

const MAX_RADIUS := 32.0
## A spade that moves works at least this often, in radii.
const SPACING := 0.4
## It does not join two places that are farther apart than this, in radii: the mouse has jumped.
const MAX_LEAP := 1.9
## A spade that rests bites this often.
const BITE_SECONDS := 0.15
const SEARCH_STEPS := 400

var work := Work.DIG
var radius := 4.0
## The share of the radius that one bite goes in, or that one heap stands out.
var strength := 0.5
var surface := ""
## Whether it stays at the height where it began, which makes a bridge or a level trench.
var is_level := false

var _terrain: TerrainGenerator
var _last := Vector3.INF
var _rested := 0.0


func _init(terrain: TerrainGenerator) -> void:
	_terrain = terrain


## Where a ray meets the heightfield, whatever has been cut out of that. It is infinite for a miss.
static func aim_at_heights(
	terrain: TerrainGenerator, origin: Vector3, direction: Vector3
) -> Vector3:
	var point := origin
	for _step: int in SEARCH_STEPS:
		var gap := point.y - terrain.get_height(point.x, point.z)
		if gap < 0.05:
			return point
		if gap > 4000.0:
			break
		point += direction * 0.5 * gap
	return Vector3.INF


## Where the mouse points, given the point that its ray has hit.
func aim(origin: Vector3, direction: Vector3, hit: Vector3) -> Vector3:
	if not is_level or not _last.is_finite() or work > Work.FILL:
		return hit
	var met: Variant = Plane(Vector3.UP, _last.y).intersects_ray(origin, direction)
	return Vector3.INF if met == null else met


## Works at [param point], which is seen along [param direction], if that is due.
func advance(point: Vector3, direction: Vector3, seconds: float) -> Error:
	_rested += seconds
	var middle := point
	if work <= Work.FILL and not is_level:
		middle += direction * radius * (1.0 - strength) * (-1.0 if work == Work.DIG else 1.0)
	var way := middle.distance_to(_last) if _last.is_finite() else INF
	# What was just dug moves the hit, so only time can tell when the next bite is due.
	var is_due := (
		_rested >= BITE_SECONDS or ((is_level or work > Work.FILL) and way > radius * SPACING)
	)
	if _last.is_finite() and not is_due:
		return OK
	var from := _last if way < radius * MAX_LEAP else middle
	_last = middle
	_rested = 0.0
	return _apply(from, middle)


func _apply(from: Vector3, to: Vector3) -> Error:
	match work:
		Work.DIG:
			_terrain.dig_capsule(from, to, radius)
			return OK
		Work.FILL:
			return _terrain.fill_capsule(from, to, radius, surface) as Error
		Work.SMOOTH:
			return _terrain.smooth_volume(to, radius, strength) as Error
		Work.CUT:
			return _terrain.cut_hole(to, radius) as Error
	return _terrain.close_hole(to, radius) as Error
