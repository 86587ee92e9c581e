@tool
extends RefCounted
## Points the editor's camera at a world, which seldom lies where a new scene's camera looks.

## A new scene's camera is this near to the origin.
const UNTOUCHED_DISTANCE := 6.0
## Away from the origin, where a stray drag on the node's gizmo would move the whole world.
const YAW := deg_to_rad(215.0)
const BUILDING_YAW := deg_to_rad(-30.0)
const PITCH := deg_to_rad(-20.0)
const MAX_DISTANCE := 500.0
const SKY_HEIGHT := 1024.0

## Where `frame` last put the camera.
static var _framed := Vector3.INF
## Where `look` last put it.
static var _pose: Transform3D


static func camera() -> Camera3D:
	return EditorInterface.get_editor_viewport_3d().get_camera_3d()


## Where the camera is, in the space of `generator`.
static func eye(generator: Node3D) -> Vector3:
	return generator.to_local(camera().global_position)


## The ground in the middle of the view, or else under the camera, in the space of `generator`.
static func focus(generator: Node3D) -> Vector3:
	var ahead := generator.global_basis.inverse() * -camera().global_basis.z
	var hit: Dictionary = generator.raycast(eye(generator), ahead, 2.0 * MAX_DISTANCE)
	return hit.get("point", eye(generator))


static func frame_if_untouched(generator: Node) -> void:
	if camera().global_position.length() < UNTOUCHED_DISTANCE:
		frame(generator)


static func frame(generator: Node) -> void:
	_pose = camera().global_transform
	if generator is TerrainGenerator:
		var size := Vector2((generator as TerrainGenerator).size)
		look_at_ground(generator, size / 2.0, clampf(size.length() * 0.4, 10.0, MAX_DISTANCE))
	elif generator is VoxelWorld:
		var world := generator as VoxelWorld
		var size := Vector2(world.size.x, world.size.z) * world.block_size
		var land := world.get_spawn_point(size / 2.0)
		var middle := Vector2(land.x, land.z) if land.is_finite() else size / 2.0
		look_at_ground(world, middle, minf(size.length() * 0.4, 70.0 * world.block_size))
	elif generator is Node3D:
		_look_at_building(generator)
	_framed = camera().global_position
	# A toolbar that appears in this frame can make the editor put its camera back.
	var insist := func() -> void: camera().global_transform = _pose
	camera().get_tree().process_frame.connect(insist, CONNECT_ONE_SHOT)


## Looks down on a place from `distance`, more steeply if a hill is in the way.
static func look_at_ground(generator: Node3D, place: Vector2, distance: float) -> void:
	var target := Vector3(place.x, top_at(generator, place), place.y)
	var from := target + Basis.from_euler(Vector3(PITCH, YAW, 0.0)).z * distance
	for share: float in [0.4, 0.6, 0.8, 1.0]:
		var between := target.lerp(from, share)
		var clear := top_at(generator, Vector2(between.x, between.z)) + 0.2 * distance * share
		from.y += maxf(clear - between.y, 0.0) / share
	for turn: int in 6:
		var beside := (
			Vector2(from.x, from.z) + Vector2.from_angle(turn * TAU / 6.0) * 0.25 * distance
		)
		from.y = maxf(from.y, top_at(generator, beside) + 0.1 * distance)
	look(generator.to_global(from), generator.to_global(target))


## Runs `change`, and frames the new world if the user has not moved since the old was framed.
## Otherwise the camera stays as far above the new ground as it was above the old.
static func keep_clearance(generator: Node, change: Callable) -> void:
	var is_unmoved := generator is Node3D and camera().global_position.distance_to(_framed) < 1.0
	if is_unmoved or not (generator is TerrainGenerator or generator is VoxelWorld):
		change.call()
		if is_unmoved:
			frame(generator)
		return
	var at := eye(generator)
	var place := Vector2(at.x, at.z)
	var clearance := maxf(at.y - top_at(generator, place), 2.0)
	change.call()
	at.y = top_at(generator, place) + clearance
	camera().global_position = (generator as Node3D).to_global(at)


## The height of the ground, the blocks or the water.
static func top_at(generator: Node3D, place: Vector2) -> float:
	if generator is TerrainGenerator:
		var terrain := generator as TerrainGenerator
		return terrain.get_height(place.x, place.y) + terrain.get_water_depth(place.x, place.y)
	var world := generator as VoxelWorld
	var sky := Vector3(place.x, SKY_HEIGHT * world.block_size, place.y)
	var hit := world.raycast(sky, Vector3.DOWN, 2.0 * sky.y, true)
	return hit.point.y if hit else 0.0


## Both are global. The editor takes over a camera that was moved for it.
static func look(from: Vector3, target: Vector3) -> void:
	_set_orbit_distance(from.distance_to(target))
	camera().look_at_from_position(from, target)
	_pose = camera().global_transform


static func _look_at_building(building: Node3D) -> void:
	var bounds := AABB()
	if building is BuildingDistrict:
		for footprint: Dictionary in building.get_footprints():
			bounds = bounds.expand(footprint.position + Vector3.UP * footprint.height)
	elif building is DungeonGenerator:
		for room: Dictionary in building.get_rooms():
			bounds = bounds.expand(room.center)
	else:
		for section: Dictionary in building.get_plan().get("sections", []):
			for corner: Vector2 in section.polygon:
				bounds = bounds.expand(Vector3(corner.x, section.roof_elevation, corner.y))
	var away := Basis.from_euler(Vector3(1.5 * PITCH, BUILDING_YAW, 0.0)).z
	away *= 0.75 * bounds.size.length() + 6.0
	look(building.to_global(bounds.get_center() + away), building.to_global(bounds.get_center()))


## No method sets how far ahead the view turns about, which also scales panning and zooming. So this
## pinches in as far as the editor goes, four times the near plane, and out again by a known factor.
static func _set_orbit_distance(distance: float) -> void:
	var container := camera().get_viewport().get_parent()
	for sibling: Node in container.get_parent().get_children():
		if sibling.get_class() == "Control":
			for factor: float in [1e9, 4.0 * camera().near / distance]:
				var pinch := InputEventMagnifyGesture.new()
				pinch.factor = factor
				(sibling as Control).gui_input.emit(pinch)
			return
