@tool
extends "../tools/viewport_tool.gd"
## What the tools that place things share: the ground under the mouse, and changes to curves.

const Things := preload("things.gd")

const REACH := 8000.0
const COLOR := Color(1.0, 0.85, 0.35)

## The ground as it was when a drag began, so that a thing does not climb on itself.
var _ground: RefCounted


## Infinite if the mouse is not over the ground.
func _under_mouse() -> Vector3:
	var ground: Object = _ground if is_dragging else generator
	return ground.raycast(_ray_origin(), _ray_direction(), REACH).get("point", Vector3.INF)


func _remember_ground() -> void:
	_ground = (generator as TerrainGenerator).get_sampler()


## From the space of `node` to the terrain's.
func _space_of(node: Node3D) -> Transform3D:
	return generator.global_transform.affine_inverse() * node.global_transform


func _draped(points: PackedVector3Array) -> PackedVector3Array:
	var places := PackedVector2Array()
	for point: Vector3 in points:
		places.append(Vector2(point.x, point.z))
	var ground: Object = _ground if is_dragging else generator
	var heights: PackedFloat32Array = ground.get_heights(places)
	var draped := points.duplicate()
	for index: int in heights.size():
		draped[index].y = heights[index]
	return draped


## Adds a point of the terrain to a path, as one undo step. -1 puts it last.
func _add_point(path: Path3D, point: Vector3, index := -1) -> void:
	if path.curve == null:
		History.set_property("Add a curve", path, &"curve", Curve3D.new())
	var before: Dictionary = path.curve.get(&"_data")
	path.curve.add_point(
		_space_of(path).affine_inverse() * point, Vector3.ZERO, Vector3.ZERO, index
	)
	if path is TerrainRiver or (path is TerrainRoad and not (path as TerrainRoad).find_route):
		_round_off(path.curve, path.curve.point_count - 2 if index < 0 else index)
	_record_curve("Add a point", path, before)


func _record_curve(title: String, path: Path3D, before: Dictionary) -> void:
	var undo := History.begin(title, path)
	undo.add_do_property(path.curve, &"_data", path.curve.get(&"_data"))
	undo.add_undo_property(path.curve, &"_data", before)
	undo.commit_action(false)


static func _round_off(curve: Curve3D, index: int) -> void:
	if index < 1 or index > curve.point_count - 2:
		return
	var back := curve.get_point_position(index - 1) - curve.get_point_position(index)
	var ahead := curve.get_point_position(index + 1) - curve.get_point_position(index)
	var along := (ahead.normalized() - back.normalized()).normalized()
	curve.set_point_in(index, -along * back.length() / 3.0)
	curve.set_point_out(index, along * ahead.length() / 3.0)
