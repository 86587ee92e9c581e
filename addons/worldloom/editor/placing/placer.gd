@tool
extends "ground_tool.gd"
## Shows a ghost of a new thing under the mouse, and places it with a click. A path takes a click
## for each point.

signal finished

## A click this near to a building leads a road to its door.
const DOOR_SNAP := 4.0
const LINE_POINTS := 24
## The rings of a stamp's ghost: a share of its width, and of its height, for each built-in shape.
const PROFILES: Array[Array] = [
	[Vector2(0.6, 0.25), Vector2(0.3, 0.58), Vector2(0.05, 0.9)],
	[Vector2(0.5, 0.28), Vector2(0.2, -0.4)],
	[Vector2(0.6, 0.2), Vector2(0.5, 0.5)],
	[Vector2(0.4, -0.3)],
]

## What the next click places. It is not in the tree, and is null while the tool is put down.
var ghost: Node3D

var _make: Callable
var _point := Vector3.INF
## A path's first point, until it has a second.
var _start := Vector3.INF
## The path that is being drawn, or the thing that is being dragged into place.
var _placed: Node3D
## From a thing's origin to its middle.
var _middle := Vector3.ZERO


func _notification(what: int) -> void:
	if what == NOTIFICATION_PREDELETE and ghost != null:
		ghost.free()


## `make` gives each new thing. An empty one puts the tool down.
func take_up(make: Callable) -> void:
	finish()
	_make = make
	_placed = null
	_start = Vector3.INF
	_renew_ghost()


func draw_overlay(pen: Pen) -> void:
	if ghost == null:
		return
	var hint := "Click to place it, or drag it into place."
	pen.hint("Click each point, and double-click the last." if ghost is Path3D else hint)
	if not _point.is_finite() or pen.camera != _camera:
		return
	pen.dot(_point, COLOR, 3.0)
	if ghost is Path3D:
		_draw_next_leg(pen)
		return
	pen.path(_draped(_pose_at(_point) * Things.outline_of(ghost)), COLOR)
	if ghost is TerrainStamp and not is_dragging:
		var stamp := ghost as TerrainStamp
		for ring: Vector2 in PROFILES[stamp.shape]:
			var raised := _pose_at(_point + Vector3.UP * ring.y * stamp.height)
			pen.path(raised * Things.outline_of(ghost, ring.x), Color(COLOR, 0.6), 1.0)


func _draw_next_leg(pen: Pen) -> void:
	var from := _start
	if _is_drawing():
		var curve := (_placed as Path3D).curve
		from = _space_of(_placed) * curve.get_point_position(curve.point_count - 1)
	if from.is_finite():
		var line := PackedVector3Array()
		for index: int in LINE_POINTS + 1:
			line.append(from.lerp(_point, float(index) / LINE_POINTS))
		pen.path(_draped(line), COLOR)


func _take_key(key: InputEventKey) -> bool:
	if ghost == null or not key.pressed or key.keycode != KEY_ESCAPE:
		return false
	finished.emit()
	return true


func _take_mouse() -> bool:
	var button := _mouse as InputEventMouseButton
	var is_click := button != null and button.button_index == MOUSE_BUTTON_LEFT
	return ghost != null and (super() or (is_click and not button.alt_pressed))


func _move() -> void:
	_point = _under_mouse()
	if is_dragging and _point.is_finite():
		_placed.transform = _pose_at(_point)
	overlay_changed.emit()


func _press() -> bool:
	if ghost is Path3D and (_mouse as InputEventMouseButton).double_click:
		finished.emit()
	elif ghost is Path3D and _point.is_finite():
		_extend_path(_at_door(_point) if ghost is TerrainRoad else _point)
	elif _point.is_finite():
		_remember_ground()
		_placed = _take_ghost(_pose_at(_point))
		generator.add_child(_placed, true)
		return true
	return false


func _release() -> void:
	var placed := _placed
	generator.remove_child(placed)
	_add_to_scene(placed)
	if placed is TerrainTown:
		_check_town(placed)
	# Users' scenes and buildings mostly come in numbers.
	if Things.is_directing(placed):
		finished.emit()


func _extend_path(point: Vector3) -> void:
	if _is_drawing():
		_add_point(_placed, point)
	elif not _start.is_finite():
		_start = point
	else:
		_placed = _take_ghost(Transform3D(Basis.IDENTITY, _start))
		(_placed as Path3D).curve.add_point(Vector3.ZERO)
		(_placed as Path3D).curve.add_point(point - _start)
		_start = Vector3.INF
		_add_to_scene(_placed)


## An undo may have taken the path away.
func _is_drawing() -> bool:
	return is_instance_valid(_placed) and _placed is Path3D and _placed.is_inside_tree()


func _add_to_scene(node: Node3D) -> void:
	var undo := History.begin("Place %s" % node.name, generator)
	History.add_node(undo, generator, node)
	undo.commit_action()
	# A selected building would take the dock over.
	if Things.is_directing(node):
		EditorInterface.get_selection().clear()
		EditorInterface.get_selection().add_node(node)


func _take_ghost(pose: Transform3D) -> Node3D:
	var taken := ghost
	taken.transform = pose
	ghost = null
	_renew_ghost()
	return taken


func _renew_ghost() -> void:
	if ghost != null:
		ghost.free()
	ghost = _make.call() if _make.is_valid() else null
	if ghost != null:
		var middle := Things.bounds_of(ghost).get_center()
		_middle = Vector3(middle.x, -Things.lift_of(ghost), middle.y)
	overlay_changed.emit()


func _pose_at(point: Vector3) -> Transform3D:
	return Transform3D(ghost.basis, point - ghost.basis * _middle)


func _at_door(point: Vector3) -> Vector3:
	for child: Node in generator.get_children():
		var building := child as BuildingGenerator
		if building == null:
			continue
		var own := building.transform.affine_inverse() * point
		if (
			own.length() < 200.0
			and Things.bounds_of(building).grow(DOOR_SNAP).has_point(Vector2(own.x, own.z))
		):
			return building.transform * building.get_plan().sections[0].entrance
	return point


func _check_town(town: TerrainTown) -> void:
	var around := Rect2(town.position.x, town.position.z, 0.0, 0.0).grow(1.0)
	for found: Dictionary in (generator as TerrainGenerator).get_settlements(around):
		if found.building_count == 0:
			Ui.warn("%s has no room for buildings. Drag it onto level, dry ground." % found.name)
