@tool
extends RefCounted
## Changes to a closed polygon that keep the directions of its sides, and so its right angles.

const STRAIGHT := 1e-3


## The two neighbours slide along their other sides.
static func move_corner(points: PackedVector2Array, index: int, to: Vector2) -> PackedVector2Array:
	var moved := points.duplicate()
	moved[index] = to
	for step: int in [-1, 1]:
		var neighbour := posmod(index + step, points.size())
		var beyond := points[posmod(index + 2 * step, points.size())]
		var side := (points[neighbour] - points[index]).normalized()
		var other_side := (points[neighbour] - beyond).normalized()
		# Two sides that are nearly in line would meet far away.
		if absf(side.cross(other_side)) > 0.3:
			moved[neighbour] = Geometry2D.line_intersects_line(to, side, beyond, other_side)
	return moved


## Breaks the side that starts at `index` level with `to`, and moves the rest of it out to there.
static func pull_step(points: PackedVector2Array, index: int, to: Vector2) -> PackedVector2Array:
	var next := (index + 1) % points.size()
	var foot := Geometry2D.get_closest_point_to_segment(to, points[index], points[next])
	var out := (to - foot).slide((points[next] - points[index]).normalized())
	var pulled := points.duplicate()
	pulled[next] += out
	pulled.insert(index + 1, foot + out)
	pulled.insert(index + 1, foot)
	return pulled


## Takes away the step that the corner belongs to, or else just the corner.
static func remove_corner(points: PackedVector2Array, index: int) -> PackedVector2Array:
	var flipped := points.duplicate()
	flipped[index] = points[index - 1] + points[(index + 1) % points.size()] - points[index]
	flipped = without_straight_corners(flipped)
	if flipped.size() >= 4 and flipped.size() < points.size():
		return flipped
	var fewer := points.duplicate()
	fewer.remove_at(index)
	return fewer


static func without_straight_corners(points: PackedVector2Array) -> PackedVector2Array:
	if points.size() < 3:
		return points
	for index: int in points.size():
		var before := points[index] - points[index - 1]
		var after := points[(index + 1) % points.size()] - points[index]
		if absf(before.cross(after)) < STRAIGHT * maxf(before.length(), after.length()):
			return without_straight_corners(points.slice(0, index) + points.slice(index + 1))
	return points


static func bounds(points: PackedVector2Array) -> Rect2:
	var area := Rect2() if points.is_empty() else Rect2(points[0], Vector2.ZERO)
	for point: Vector2 in points:
		area = area.expand(point)
	return area
