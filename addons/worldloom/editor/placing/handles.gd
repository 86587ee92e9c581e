@tool
extends "ground_tool.gd"
## Handles that move the things on a terrain over its ground, and turn and resize the selected one.
## It also answers Godot's own Add Point on our paths, which would put points far from the ground.

const GRAB_PIXELS := 11.0
const MAX_SHOWN := 300
## In place of the index of a path's point.
const ORIGIN := -1
const RIM := -2

## Whether the terrain's children have handles even while they are not selected.
var shows_all := false

var _held: Handle
var _before := {}


class Handle:
	var node: Node3D
	var index: int
	## In the terrain's space.
	var point: Vector3

	func _init(own_node: Node3D, own_index: int, own_point: Vector3) -> void:
		node = own_node
		index = own_index
		point = own_point


func draw_overlay(pen: Pen) -> void:
	var selected := _selected()
	if selected != null and not selected is Path3D:
		pen.path(_draped(_space_of(selected) * Things.outline_of(selected)), Color(COLOR, 0.7), 1.5)
	for handle: Handle in _handles():
		pen.dot(
			handle.point,
			COLOR if handle.node == selected else Color.WHITE,
			4.0 if handle.index == RIM else 5.5
		)
		if handle.node is TerrainTown and handle.index == ORIGIN:
			var title := (handle.node as TerrainTown).town_name
			pen.label(
				handle.point, title if title else String(handle.node.name), Vector2(0.0, -22.0)
			)


func _press() -> bool:
	var selected := _selected()
	var is_adding := _mouse.is_command_or_control_pressed() or _is_path_mode(&"CurveCreate")
	if selected is Path3D and is_adding:
		return _add_under_mouse(selected)
	if _mouse.get_modifiers_mask() != 0 or [&"CurveDelete", &"CurveCurve"].any(_is_path_mode):
		return false
	var nearest := Ui.scaled(GRAB_PIXELS)
	_held = null
	for handle: Handle in _handles():
		var distance := _on_screen(handle.point).distance_to(_mouse.position)
		if distance < nearest:
			nearest = distance
			_held = handle
	if _held != null:
		_remember_ground()
		_before = _state_of(_held)
	return _held != null


func _move() -> void:
	if not is_dragging or _held == null or not is_instance_valid(_held.node):
		return
	var node := _held.node
	var point := _under_mouse()
	# A stamp is its own ground.
	if node is TerrainStamp and _held.index == ORIGIN:
		var hit: Variant = Plane(Vector3.UP, _held.point).intersects_ray(
			_ray_origin(), _ray_direction()
		)
		point = Vector3.INF if hit == null else Vector3(hit.x, _space_of(node).origin.y, hit.z)
	if not point.is_finite():
		return
	if _held.index >= 0:
		(node as Path3D).curve.set_point_position(
			_held.index, _space_of(node).affine_inverse() * point
		)
	elif _held.index == ORIGIN:
		node.global_position = generator.to_global(point + Vector3.UP * Things.lift_of(node))
	else:
		_pull_rim(node, _space_of(node).affine_inverse() * point)
	overlay_changed.emit()


func _release() -> void:
	if _held == null or not is_instance_valid(_held.node):
		return
	var after := _state_of(_held)
	if after != _before and _held.index >= 0:
		_record_curve("Move a point", _held.node, _before)
	elif after != _before:
		History.record_since("Move %s" % _held.node.name, _held.node, _before)
	if not _held.node is BuildingGenerator:
		EditorInterface.get_selection().clear()
		EditorInterface.get_selection().add_node(_held.node)
	_held = null


func _state_of(handle: Handle) -> Dictionary:
	if handle.index >= 0:
		return (handle.node as Path3D).curve.get(&"_data")
	var state := {"transform": handle.node.transform}
	for property: String in ["radius", "size"] if Things.is_directing(handle.node) else []:
		if property in handle.node:
			state[property] = handle.node.get(property)
	return state


## `own` is in the node's space.
func _pull_rim(node: Node3D, own: Vector3) -> void:
	var reach := Vector2(own.x, own.z)
	if node is TerrainTown:
		(node as TerrainTown).radius = clampf(roundf(reach.length()), 50.0, 600.0)
	elif node is TerrainZone:
		(node as TerrainZone).radius = clampf(roundf(reach.length()), 1.0, 8192.0)
	else:
		node.rotate_y(-reach.angle())
		if Things.is_directing(node):
			var size: Vector2 = node.get(&"size")
			node.set(
				&"size",
				(size * 2.0 * reach.length() / size.x).round().clampf(
					4.0, 2048.0 if node is TerrainPad else 8192.0
				)
			)


## A click on the line between two points goes between them.
func _add_under_mouse(path: Path3D) -> bool:
	var point := _under_mouse()
	var index := -1
	var on_screen := _handles_of(path).map(func(it: Handle) -> Vector2: return _on_screen(it.point))
	for next: int in range(1, on_screen.size()):
		var nearest := Geometry2D.get_closest_point_to_segment(
			_mouse.position, on_screen[next - 1], on_screen[next]
		)
		if nearest.distance_to(_mouse.position) < Ui.scaled(GRAB_PIXELS):
			index = next
	if point.is_finite():
		_add_point(path, point, index)
	_held = null
	_remember_ground()
	return true


func _on_screen(point: Vector3) -> Vector2:
	return Pen.project(_camera, generator.to_global(point))


func _selected() -> Node3D:
	var nodes := EditorInterface.get_selection().get_selected_nodes()
	var is_ours := nodes.size() == 1 and Things.terrain_of(nodes[0]) == generator
	return (
		nodes[0]
		if is_ours and (Things.is_directing(nodes[0]) or (shows_all and not nodes[0] is Path3D))
		else null
	)


func _handles() -> Array[Handle]:
	var handles: Array[Handle] = []
	var selected := _selected()
	if selected != null:
		handles = _handles_of(selected)
		if not selected is Path3D:
			handles.append(
				Handle.new(
					selected,
					RIM,
					_space_of(selected) * Vector3(Things.reach_of(selected).x, 0.0, 0.0)
				)
			)
	for child: Node in generator.get_children() if shows_all else []:
		var is_thing := (
			Things.is_directing(child)
			or child is BuildingGenerator
			or not child.scene_file_path.is_empty()
		)
		if is_thing and child is Node3D and child != selected and handles.size() < MAX_SHOWN:
			handles.append_array(_handles_of(child))
	var points := _draped(
		PackedVector3Array(handles.map(func(it: Handle) -> Vector3: return it.point))
	)
	for index: int in handles.size():
		handles[index].point = points[index]
	return handles


func _handles_of(node: Node3D) -> Array[Handle]:
	if not node is Path3D:
		return [Handle.new(node, ORIGIN, _space_of(node).origin)]
	var handles: Array[Handle] = []
	var curve := (node as Path3D).curve
	for index: int in 0 if curve == null else curve.point_count:
		handles.append(Handle.new(node, index, _space_of(node) * curve.get_point_position(index)))
	return handles


## Whether the button with this icon is down in Godot's own bar for paths.
func _is_path_mode(icon_name: StringName) -> bool:
	if not _selected() is Path3D:
		return false
	var icon := EditorInterface.get_editor_theme().get_icon(icon_name, &"EditorIcons")
	for button: Button in EditorInterface.get_editor_main_screen().find_children(
		"*", "Button", true, false
	):
		if button.icon == icon and button.button_pressed and button.is_visible_in_tree():
			return true
	return false
