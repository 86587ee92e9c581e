extends "../harness/test_case.gd"
# physics: godot, jolt

const Fixtures := preload("fixtures.gd")

var terrain: TerrainGenerator


func set_up():
	terrain = Fixtures.meadow(Vector2i(128, 128))
	add_child(terrain)


func test_queries_follow_a_pad_at_once():
	var holder := Node3D.new()
	terrain.add_child(holder)
	check_eq(terrain.get_height(40, 40), 5.0)
	var pad := TerrainPad.new()
	pad.position = Vector3(40, 8, 40)
	holder.add_child(pad)
	check_eq(terrain.get_height(47.9, 32.1), 8.0)
	holder.position.x = 50
	check_eq([terrain.get_height(40, 40), terrain.get_height(90, 40)], [5.0, 8.0])
	pad.paving = TerrainPad.PAVING_SURFACE
	pad.surface = "sand"
	check_eq([terrain.get_surface(90, 40), terrain.get_surface(90, 50)], [&"sand", &"grass"])
	terrain.sculpt(Vector3(90, 0, 40), 3, 1)
	check_near(terrain.get_height(90, 40), 9.0, 0.001)
	pad.free()
	check_near(terrain.get_height(90, 40), 6.0, 0.001)


func test_a_road_crosses_a_river_on_a_solid_bridge():
	_lay(TerrainRoad.new(), [Vector3(0, 0, 60), Vector3(128, 0, 60)])
	var river := _lay(TerrainRiver.new(), [Vector3(64, 0, 0), Vector3(64, 0, 128)])
	check_near(terrain.get_water_depth(64, 60), 1.5, 0.01)
	check_eq([terrain.get_surface(20, 62.9), terrain.get_surface(20, 64)], [&"asphalt", &"grass"])
	check_eq(terrain.get_surface_weights(64, 20), {&"gravel": 1.0})
	check_eq(terrain.generate_now(), OK)
	await physics_frames(2)
	var last := 5.0
	for step in range(20, 236):
		var height: float = Fixtures.ray_down(terrain, Vector3(step / 2.0 + 0.1, 5, 61)).position.y
		if not check_near(height, last, 0.1, "a step at %s" % (step / 2.0)):
			break
		last = height
	check(Fixtures.ray_down(terrain, Vector3(64.2, 5, 61)).position.y > 6.0)
	river.free()
	check_eq([terrain.get_water_depth(64, 20), terrain.get_height(64, 60)], [0.0, 5.0])
	check_eq(terrain.generate_now(), OK)
	await physics_frames(2)
	check_near(Fixtures.ray_down(terrain, Vector3(64.2, 5, 61)).position.y, 5.0, 0.01)


func test_editing_a_curve_redoes_only_the_chunks_that_it_touches():
	terrain.size = Vector2i(512, 64)
	var road := _lay(TerrainRoad.new(), range(8).map(func(i): return Vector3(i * 64, 0, 30)))
	terrain.generate_now()
	var before := _chunks()
	var changes := Fixtures.record(terrain.ground_changed)
	road.curve.set_point_position(7, Vector3(448, 0, 50))
	check_eq(terrain.get_surface(447, 50), &"asphalt")
	terrain.generate_now()
	var redone := _chunks().filter(func(chunk): return not chunk in before)
	check(redone.any(func(chunk): return chunk[0] is StaticBody3D))
	check(redone.all(func(chunk): return chunk[1] > 320), str(redone))
	check(changes.size() == 1 and changes[0].position.x > 320, str(changes))


func test_bad_settings_are_named_and_the_last_good_shape_stays():
	var road := _lay(TerrainRoad.new(), [Vector3(0, 0, 60), Vector3(128, 0, 60)])
	road.name = "Lane"
	check_eq(terrain.get_surface(20, 60), &"asphalt")
	expect_error("Lane: width: must be from 1 to 64")
	road.width = -2.0
	check_eq(terrain.get_surface(20, 60), &"asphalt")
	road.width = 4.0
	expect_error("Lane: curve: may be at most")
	road.curve.add_point(Vector3(1e6, 0, 0))
	check_eq(terrain.get_surface(20, 60), &"asphalt")
	road.curve = null
	check_eq(terrain.get_surface(20, 60), &"grass")


func test_a_building_meets_the_ground_at_its_doors_and_has_its_basement_dug():
	var building := BuildingGenerator.new()
	building.apply_preset("courtyard_block")
	building.has_basement = true
	building.position = Vector3(60, 9, 60)
	building.rotation.y = 0.5
	terrain.add_child(building)
	var plan := building.get_plan()
	var ground := func(point: Vector3):
		var place := building.transform * point
		return terrain.get_height(place.x, place.z) - 9.0
	for section in plan.sections:
		var at: Vector3 = building.transform * section.entrance
		check(ground.call(section.entrance) > -0.01 or terrain.get_surface(at.x, at.z) == "cobbles")
		check_near(ground.call(section.entrance - section.entrance_direction), 0.0, 0.001)
	var cellars: Array = plan.rooms.filter(func(room): return room.floor == -1)
	check(not cellars.is_empty())
	for room in cellars:
		for corner in room.polygon:
			check(ground.call(Vector3(corner.x, 0, corner.y)) < room.elevation)
	var yard: PackedVector2Array = plan.courtyards[0]
	var middle := (yard[0] + yard[2]) / 2.0
	check_eq(ground.call(Vector3(middle.x, 0, middle.y)), 0.0)
	building.pad_enabled = false
	check_eq(ground.call(Vector3(middle.x, 0, middle.y)), -4.0)


func test_a_baked_region_keeps_its_water_and_bridges():
	terrain.size = Vector2i(64, 64)
	_lay(TerrainRoad.new(), [Vector3(0, 0, 30), Vector3(64, 0, 30)])
	_lay(TerrainRiver.new(), [Vector3(32, 0, 0), Vector3(32, 0, 64)])
	var baked: Node = terrain.bake(Rect2i(0, 0, 64, 64))
	add_child(baked)
	for part in ["InlandWater", "Structures"]:
		check(baked.find_child(part, true, false) != null, part)


func _lay(path: Path3D, points: Array) -> Path3D:
	path.curve = Curve3D.new()
	for point in points:
		path.curve.add_point(point)
	terrain.add_child(path)
	return path


## Each mesh and body, with the greatest x that it reaches.
func _chunks() -> Array:
	var meshes := terrain.find_children("*", "MeshInstance3D", true, false)
	var bodies := terrain.find_children("*", "StaticBody3D", true, false)
	return (
		meshes.map(func(node): return [node, node.position.x + node.get_aabb().end.x])
		+ bodies.map(func(node): return [node, node.position.x + 64])
	)
