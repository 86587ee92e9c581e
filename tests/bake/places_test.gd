extends "bake_case.gd"
## Baked buildings and towns, as a level that a game is played in.

const Villages := preload("../settlement/fixtures.gd")
const Voxels := preload("../voxel/fixtures.gd")


func test_a_door_stops_a_body_until_it_swings():
	var baked := _baked(_cottage().bake())
	var saved: Node3D = _baked(load(_saved(baked, "house.scn")).instantiate())
	baked.free()
	var walker := CharacterBody3D.new()
	walker.add_child(CollisionShape3D.new())
	walker.get_child(0).shape = SphereShape3D.new()
	walker.get_child(0).shape.radius = 0.2
	add_child(walker)
	var doors := saved.get_node("Doors").get_children()
	check(doors.size() > 2)
	await physics_frames(2)
	for door in doors:
		check(door.name.begins_with("Door_%d_" % door.get_meta("id")), door.name)
		var across: Vector3 = (door.get_meta("position") - door.position).cross(Vector3.UP)
		across = across.normalized()
		var middle: Vector3 = door.get_meta("position") + Vector3.UP
		var start := Transform3D(Basis(), middle - across * 0.35)
		for angle in [0.0, door.get_meta("open_angle")]:
			door.rotation.y = angle
			await physics_frames(2)
			check_eq(walker.test_move(start, across * 0.7), angle == 0.0, door.name)


func test_a_baked_building_keeps_its_rooms():
	var building := _cottage()
	var baked := _baked(building.bake())
	var rooms: Array = building.get_plan().rooms
	check_eq(baked.get_meta("plan").rooms, rooms)
	for room in rooms:
		var marker := baked.get_node("Rooms/Room_%d_%s" % [room.id, room.type])
		check_eq([marker.position, marker.get_meta("polygon")], [room.center, room.polygon])


func test_a_baked_area_has_its_towns_buildings_where_they_stand():
	var terrain := Villages.village()
	add_child(terrain)
	var home := Villages.home_of(terrain)
	var area := Rect2i(Vector2i(home.position.x, home.position.z) / 64 * 64, Vector2i(64, 64))
	var houses := terrain.get_settlement_buildings(home.id).filter(
		func(it):
			return Rect2(area).has_point(Vector2(it.transform.origin.x, it.transform.origin.z))
	)
	check(houses.size() > 1)
	for interiors in [true, false]:
		var baked := _baked(terrain.bake(area, true, interiors))
		var built := baked.find_children("Building_*", "", true, false)
		check_eq(built.size(), houses.size())
		check_eq(built[0].has_node("Rooms"), interiors)
		_check_lightmap_uvs(baked)
		if not interiors:
			_check_opens_without_the_addon(baked)
			check_eq(terrain.export_gltf(scratch_path("town.glb"), area), OK)
			_check_gltf_matches(scratch_path("town.glb"), baked)
		baked.position.x = 5000
		await physics_frames(2)
		for house in houses:
			var roof := _ray_down(house.transform.origin + baked.position)
			check(roof.position.y > 9, "a roof is solid at %s" % roof.position)
		baked.free()


func test_blocks_and_buildings_can_take_a_lightmap():
	var world := Voxels.world("basic")
	_check_lightmap_uvs(_baked(world.bake(AABB(Vector3(0, 40, 0), Vector3(20, 60, 20)))))
	world.free()
	_check_lightmap_uvs(_baked(_cottage().bake()))


func _cottage() -> BuildingGenerator:
	var building := BuildingGenerator.new()
	building.apply_preset("cottage")
	tree_exiting.connect(building.free)
	return building


func _check_lightmap_uvs(root: Node):
	var lit := root.find_children("*", "MeshInstance3D", true, false).filter(
		func(node): return node.gi_mode == GeometryInstance3D.GI_MODE_STATIC
	)
	check(not lit.is_empty())
	for node in lit:
		check(node.mesh.lightmap_size_hint.x > 0, node.name)
		for surface in node.mesh.get_surface_count():
			var uvs = node.mesh.surface_get_arrays(surface)[Mesh.ARRAY_TEX_UV2]
			var is_inside := func(uv): return uv == uv.clampf(0, 1)
			check(uvs != null and Array(uvs).all(is_inside), node.name)
