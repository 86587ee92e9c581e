extends "bake_case.gd"
## Baking with no display, which gives standard materials.

const Fixtures := preload("res://tests/terrain/fixtures.gd")
const AREA := Rect2i(10, 70, 100, 50)


func test_baked_ground_is_solid_at_the_terrains_heights():
	var terrain := _terrain()
	var baked := _baked(terrain.bake(AREA))
	check_eq(baked.get_node("Ground").get_child_count(), 2)
	baked.get_node("Collision").get_children().filter(_holds_trunks).map(func(body): body.free())
	await physics_frames(2)
	for step in 20:
		var spot := Fixtures.on_ground(terrain, 1.3 + step * 6.1, 65.2 + step * 3.1)
		check_near(_ray_down(spot).position, spot, 0.01)
	check(_ray_down(Vector3(140, 0, 100)).is_empty())
	terrain.free()


func test_baked_terrain_opens_without_the_addon_and_as_gltf_with_its_trees_in_place():
	var terrain := _terrain()
	var trees := terrain.get_instances(Rect2(0, 64, 128, 64))
	check(trees.size() > 3)
	terrain.remove_instance(trees.pop_back().id)
	var baked := _baked(terrain.bake(AREA))
	_check_opens_without_the_addon(baked)
	var path := scratch_path("земля 1.glb")
	check_eq(terrain.export_gltf(path, AREA), OK)
	var copies = _check_gltf_matches(path, baked).find_children("tree*", "MeshInstance3D")
	check_eq(copies.size(), trees.size())
	for tree in trees:
		check(copies.any(func(copy): return copy.global_position.distance_to(tree.position) < 0.5))
	terrain.free()


func test_baked_blocks_are_closed_solid_and_edited():
	var world := VoxelWorld.new()
	world.apply_preset("flat")
	world.block_size = 0.5
	var top := floori(world.get_spawn_point(Vector2.ZERO).y / 0.5)
	world.fill_box(Vector3i(2, top - 9, 2), Vector3i(2, top, 2), 0)
	world.set_block(Vector3i(5, top + 3, 5), world.get_block(Vector3i(5, top - 1, 5)))
	var area := AABB(Vector3(0, top - 4, 0), Vector3(40, 10, 8))
	var baked := _baked(world.bake(area))
	await physics_frames(2)
	check_near(_ray_down(Vector3(2.75, 0, 2.75)).position.y, (top + 4) * 0.5, 0.001)
	check(_ray_down(Vector3(1.25, 0, 1.25)).is_empty(), "the shaft is open")
	check(_ray_down(Vector3(20.25, 0, 1)).is_empty(), "nothing is beyond the area")
	var sum := Vector3.ZERO
	for node in baked.get_node("Blocks").get_children():
		var corners = node.mesh.get_faces()
		for index in range(0, corners.size(), 3):
			sum += (corners[index + 1] - corners[index]).cross(corners[index + 2] - corners[index])
	check_near(sum, Vector3.ZERO, 0.01, "the areas of a closed surface cancel")
	_check_opens_without_the_addon(baked)
	check_eq(world.export_gltf(scratch_path("blocks.GLB"), area), OK)
	_check_gltf_matches(scratch_path("blocks.GLB"), baked)
	world.free()


func test_a_baked_building_is_whole_whatever_is_cut_away():
	var building := BuildingGenerator.new()
	building.apply_preset("cottage")
	var whole := _census(_baked(building.bake()))
	building.show_floors_up_to(0)
	var baked := _baked(building.bake())
	check_eq(_census(baked), whole)
	check(whole.shapes > 20 and whole.bare_surfaces == 0, str(whole))
	_check_opens_without_the_addon(baked)
	check_eq(building.export_gltf(scratch_path("cottage.glb")), OK)
	_check_gltf_matches(scratch_path("cottage.glb"), baked)
	building.free()


func test_bad_areas_and_paths_are_refused():
	var terrain := _terrain()
	var path := scratch_path("land.glb")
	for area in [Rect2i(), Rect2i(-90, 0, 50, 50), Rect2i(9, 9, -5, 5)]:
		check_eq(terrain.export_gltf(path, area), ERR_INVALID_PARAMETER)
		check_contains(terrain.get_last_error(), "must hold some of the world")
	terrain.add_child(ChunkStreamer.new())
	expect_error("at most 289 tiles")
	check_eq(terrain.bake(Rect2i(0, 0, 2147483647, 2147483647)), null)
	check_eq(terrain.export_gltf(scratch_path("land.obj"), AREA), ERR_FILE_UNRECOGNIZED)
	terrain.vegetation = []
	check(terrain.export_gltf(scratch_path("missing/land.glb"), AREA) != OK)
	check_contains(terrain.get_last_error(), "folder does not exist")
	terrain.free()
	var world := VoxelWorld.new()
	world.add_child(ChunkStreamer.new())
	var causes := {
		AABB(Vector3.ZERO, Vector3.ONE * 1000): "at most",
		AABB(Vector3.ZERO, Vector3.INF): "must hold some",
		AABB(Vector3.UP * 5000, Vector3.ONE * 4): "nothing but air",
	}
	for area in causes:
		check_eq(world.export_gltf(path, area), ERR_INVALID_PARAMETER)
		check_contains(world.get_last_error(), causes[area])
	check(not FileAccess.file_exists(path))
	world.free()


func _terrain() -> TerrainGenerator:
	var terrain := Fixtures.bare()
	terrain.size = Vector2i(256, 256)
	terrain.sea_enabled = true
	terrain.sea_level = -500.0
	terrain.vegetation = [TerrainScatterRule.new()]
	terrain.vegetation[0].density = 40.0
	terrain.vegetation[0].clumping = 0.0
	return terrain


func _holds_trunks(body: Node) -> bool:
	return body.get_child(0).shape is CylinderShape3D
