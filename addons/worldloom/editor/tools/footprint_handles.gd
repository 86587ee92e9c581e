@tool
extends "viewport_tool.gd"
## Handles on a building's footprint and courtyards: one on each corner, and one on each side.

const Outline := preload("outline.gd")

const GRAB_DISTANCE := 12.0
const LEAST_CORNERS := 4
const HINT := "Drag a corner  ·  Drag + to add corners  ·  Ctrl-click: remove  ·  Shift: any angle"

## The footprint and then the courtyards, as the drag found them.
var _rings: Array[PackedVector2Array] = []
var _before := {}
var _handle: Handle


class Handle:
	var ring: int
	var index: int
	## On the side that starts at the corner `index`, rather than on the corner.
	var is_on_side: bool
	var point: Vector2

	func is_same(other: Handle) -> bool:
		return other != null and point == other.point and ring == other.ring


func _init() -> void:
	var courtyard := "Cuts a hole in the middle. Ctrl-click a corner to take it away."
	var rectangle := "Goes back to the width and depth in the Inspector."
	add_child(Ui.button("Add a courtyard", "Add", courtyard, _add_courtyard))
	add_child(Ui.button("Plain rectangle", "Reload", rectangle, _reset))


func draw_overlay(pen: Pen) -> void:
	var problem: String = generator.get_settings_problem()
	var color := Ui.color(&"accent_color" if problem.is_empty() else &"error_color")
	var rings := _current_rings()
	for ring: PackedVector2Array in rings:
		pen.path(PackedVector3Array(Array(ring + ring.slice(0, 1)).map(_lift)), color)
	for handle: Handle in _handles_on(rings):
		if handle.is_on_side and is_dragging:
			_draw_length(pen, rings[handle.ring], handle)
		elif handle.is_on_side:
			pen.plus(_lift(handle.point), Color.WHITE if handle.is_same(_handle) else color)
		else:
			pen.dot(_lift(handle.point), Color.WHITE, 7.0 if handle.is_same(_handle) else 5.0)
	pen.hint(HINT if problem.is_empty() or not is_dragging else problem)


func _draw_length(pen: Pen, ring: PackedVector2Array, side: Handle) -> void:
	var length := 2.0 * side.point.distance_to(ring[side.index])
	if length > 0.0:
		pen.label(_lift(side.point), "%.1f m" % length)


func _lift(point: Vector2) -> Vector3:
	return Vector3(point.x, 0.0, point.y)


func _current_rings() -> Array[PackedVector2Array]:
	var rings: Array[PackedVector2Array] = [generator.footprint]
	if rings[0].is_empty():
		rings[0] = generator.get_plan().get("outline", rings[0])
	for courtyard: Variant in generator.courtyards:
		rings.append(courtyard if courtyard is PackedVector2Array else PackedVector2Array())
	return rings


func _handles_on(rings: Array[PackedVector2Array]) -> Array[Handle]:
	var handles: Array[Handle] = []
	for ring: int in rings.size():
		var points := rings[ring]
		for place: int in 2 * points.size():
			var handle := Handle.new()
			handle.ring = ring
			handle.index = place >> 1
			handle.is_on_side = place & 1 == 1
			var next := points[(handle.index + 1) % points.size()]
			handle.point = points[handle.index].lerp(next, 0.5 * (place & 1))
			handles.append(handle)
	return handles


func _move() -> void:
	if is_dragging:
		_drag()
	else:
		var last := _handle
		_handle = _handle_under_mouse()
		if last == _handle or (last != null and last.is_same(_handle)):
			return
	overlay_changed.emit()


func _handle_under_mouse() -> Handle:
	var nearest: Handle
	var least := Ui.scaled(GRAB_DISTANCE)
	for handle: Handle in _handles_on(_current_rings()):
		var at := Pen.project(_camera, generator.to_global(_lift(handle.point)))
		if at.distance_to(_mouse.position) < least:
			nearest = handle
			least = at.distance_to(_mouse.position)
	return nearest


func _press() -> bool:
	if _handle == null:
		return false
	_before = History.settings_of(generator)
	_rings = _current_rings()
	if _mouse.is_command_or_control_pressed() and not _handle.is_on_side:
		_remove_corner()
	return true


func _drag() -> void:
	var hit: Variant = Plane(Vector3.UP).intersects_ray(_ray_origin(), _ray_direction())
	if hit == null or _handle == null:
		return
	var points := _rings[_handle.ring].duplicate()
	var to := _snapped(Vector2(hit.x, hit.z), points)
	if _mouse.shift_pressed and _handle.is_on_side:
		points.insert(_handle.index + 1, to)
	elif _mouse.shift_pressed:
		points[_handle.index] = to
	elif _handle.is_on_side:
		points = Outline.pull_step(points, _handle.index, to)
	else:
		points = Outline.move_corner(points, _handle.index, to)
	_set_ring(_handle.ring, Outline.without_straight_corners(points))


## To the building's own grid, which runs along the side at hand.
func _snapped(point: Vector2, points: PackedVector2Array) -> Vector2:
	var corner := points[_handle.index]
	var grid := Transform2D((points[(_handle.index + 1) % points.size()] - corner).angle(), corner)
	return grid * (point * grid).snappedf(generator.cell_size)


func _remove_corner() -> void:
	var points := _rings[_handle.ring]
	if points.size() > LEAST_CORNERS:
		_set_ring(_handle.ring, Outline.remove_corner(points, _handle.index))
	elif _handle.ring > 0:
		_rings.remove_at(_handle.ring)
		generator.courtyards = _rings.slice(1)
	else:
		Ui.warn("A footprint needs at least %d corners." % LEAST_CORNERS)
	_handle = null


func _set_ring(ring: int, points: PackedVector2Array) -> void:
	if ring > 0:
		var courtyards := _rings.slice(1)
		courtyards[ring - 1] = points
		generator.courtyards = courtyards
	elif points == _rings[0]:
		# A click must not turn the plain rectangle into a list of corners.
		generator.footprint = _before.footprint
	elif points.size() >= 3:
		generator.footprint = points


func _release() -> void:
	_keep_if_good("Reshape the building")


func _keep_if_good(title: String) -> void:
	var problem: String = generator.get_settings_problem()
	if problem.is_empty():
		History.record_since(title, generator, _before)
	else:
		Ui.warn("%s: %s" % [generator.name, problem])
		generator.footprint = _before.footprint
		generator.courtyards = _before.courtyards
	overlay_changed.emit()


func _add_courtyard() -> void:
	_before = History.settings_of(generator)
	var rings := _current_rings()
	if rings[0].size() < 2:
		return
	var turn := Transform2D((rings[0][1] - rings[0][0]).angle(), Vector2.ZERO)
	var whole := Outline.bounds(rings[0] * turn)
	var hole := Rect2(whole.get_center() - whole.size / 6.0, whole.size / 3.0)
	var corners := [hole.position, Vector2(hole.end.x, hole.position.y), hole.end]
	rings.append(turn * PackedVector2Array(corners + [Vector2(hole.position.x, hole.end.y)]))
	generator.courtyards = rings.slice(1)
	_keep_if_good("Add a courtyard")


func _reset() -> void:
	_before = History.settings_of(generator)
	generator.footprint = PackedVector2Array()
	generator.courtyards = _current_rings().slice(0, 0)
	_keep_if_good("Make the building a rectangle")
