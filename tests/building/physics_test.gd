extends "../harness/test_case.gd"
# physics: godot, jolt

const Fixtures := preload("fixtures.gd")


func test_each_room_of_a_turned_building_has_a_floor_a_ceiling_and_room_to_stand():
	var building := Fixtures.preset(self, "panel_block", 2)
	var corners := [Vector2(0, 0), Vector2(24, 0), Vector2(24, 14), Vector2(0, 14)]
	building.footprint = corners.map(func(corner): return corner.rotated(0.5) + Vector2(30, -7))
	building.transform = Transform3D(Basis(Vector3.UP, 1.0), Vector3(5, 20, 5))
	check_eq(building.generate_now(), OK)
	await physics_frames(2)
	var body := PhysicsShapeQueryParameters3D.new()
	body.shape = CapsuleShape3D.new()
	body.shape.radius = 0.35
	body.shape.height = 1.8
	for room in building.get_rooms():
		var chest: Vector3 = room.center + Vector3.UP * 0.95
		for end in [[Vector3.DOWN, 0.0], [Vector3.UP, room.height]]:
			var hit := Fixtures.ray(building, chest, chest + end[0] * 3)
			var height: float = hit.get("position", Vector3.INF).y - 20
			check_near(height, room.elevation + end[1], 0.01, room.type)
		body.transform.origin = building.to_global(chest)
		check_eq(building.get_world_3d().direct_space_state.intersect_shape(body), [], room.type)


func test_each_window_of_the_plan_is_glass_between_its_room_and_the_open_air():
	var building := Fixtures.preset(self, "cottage")
	building.generate_now()
	await physics_frames(2)
	var windows: Array = building.get_plan().windows
	check(windows.size() > 5)
	for window in windows:
		var inside: Vector3 = window.position - window.direction * 0.5
		check_eq(building.get_room_at(inside).id, window.room)
		for share in [0.48, 0.55]:
			var from: Vector3 = inside + Vector3.UP * window.size.y * share
			var hit := building.describe_hit(Fixtures.ray(building, from, from + window.direction))
			check_eq(hit.kind, &"window" if share < 0.5 else &"wall")


func test_a_door_is_solid_only_while_it_is_shut():
	var building := Fixtures.preset(self, "cottage")
	building.generate_now()
	var door := _street_door(building)
	var moves := []
	building.door_moved.connect(func(id, is_open): moves.append([id, is_open]))
	check_eq(building.find_door(door.position + Vector3(0.2, 1, 0.2)), door.id)
	check_eq(building.find_door(Vector3(500, 0, 0)), -1)
	for is_open in [true, false, true]:
		check_eq(building.set_door_open(door.id, is_open), OK)
		check_eq(building.is_door_open(door.id), is_open)
		check_eq(await _is_clear(building, door), is_open)
	check_eq(moves, [[door.id, false], [door.id, true]])
	check_eq(building.set_door_open(-1, true), ERR_DOES_NOT_EXIST)
	check_contains(building.get_last_error(), "no door -1")


func test_a_building_without_interiors_is_shut_and_one_without_collision_has_no_bodies():
	var building := Fixtures.preset(self, "cottage")
	building.interiors_enabled = false
	check(not await _is_clear(building, _street_door(building)))
	check_eq(building.set_door_open(0, true), ERR_UNAVAILABLE)
	check(Fixtures.ray(building, Vector3.UP * 30, Vector3.ZERO).position.y > 7, "the roof")
	building.collision_enabled = false
	building.generate_now()
	check_eq(Fixtures.parts(building, "StaticBody3D"), [])


func _street_door(building: BuildingGenerator) -> Dictionary:
	return building.get_plan().doors.filter(func(door): return door.kind == "street")[0]


func _is_clear(building: BuildingGenerator, door: Dictionary) -> bool:
	building.generate_now()
	await physics_frames(2)
	var step: Vector3 = building.get_plan().sections[0].entrance_direction * 0.6
	var middle: Vector3 = door.position + Vector3.UP
	return Fixtures.ray(building, middle - step, middle + step).is_empty()
