extends "res://tests/harness/test_case.gd"
## Terrain saves. Those of block worlds run the same code, and have the tests of its failures.

const Fixtures := preload("fixtures.gd")
## Written by the first release that saved terrain. They must load for ever: never write them anew.
const VERSION_1 := "res://tests/terrain/save_version_1"
const DESIGN_VERSION_1 := "res://tests/terrain/save_version_1/design.tres"
const SPOT := Vector3(30, 0, 34)
const AREA := Rect2(0, 0, 64, 64)


func test_edits_felled_trees_and_an_imported_heightmap_come_back():
	var terrain := _wood()
	terrain.layers = Fixtures.rough_layers()
	terrain.export_heightmap(scratch_path("map.r32"), Rect2i(0, 0, 65, 65))
	terrain.import_heightmap(scratch_path("map.r32"), 0, 0)
	DirAccess.remove_absolute(scratch_path("map.r32"))
	terrain.seed = -(1 << 62) + 1
	terrain.sculpt(SPOT, 9, -4)
	terrain.paint_surface(SPOT, 5, "sand")
	terrain.paint_vegetation(SPOT, 25, "tree")
	check(terrain.remove_instance(terrain.get_nearest_instance(SPOT, 30).id))
	terrain.set_game_data({"at": SPOT})
	check_eq(terrain.save_world_in_background(scratch_path("saves/home")), OK)
	var saved := _state(terrain)
	terrain.sculpt(SPOT, 9, 1)
	check_eq(await terrain.world_saved, [scratch_path("saves/home"), OK])
	var copy := _wood()
	copy.sculpt(Vector3.ZERO, 5, 5)
	expect_error("replaced the game's layers")
	check_eq(copy.load_world(scratch_path("saves/home")), OK)
	check(_state(copy) == saved)
	check_eq(TerrainGenerator.list_saves(scratch_path("saves"))[0].seed, terrain.seed)


func test_a_version_1_save_and_design_open_whole():
	var terrain := _wood()
	for file_name in ["world.json", "edits.sqlite"]:
		DirAccess.copy_absolute(VERSION_1.path_join(file_name), scratch_path(file_name))
	terrain.design = load(DESIGN_VERSION_1)
	check_eq([terrain.load_world(scratch_folder), terrain.get_save_warnings().size()], [OK, 0])
	check_eq([terrain.seed, terrain.get_game_data()], [1234567890123, {"at": SPOT}])
	check_eq([terrain.get_height(30, 34), terrain.get_height(-70, 5)], [1.0, 12.5])
	check_eq([terrain.get_surface(30, 34), terrain.get_surface(-70, 5)], [&"sand", &"rock"])
	check_eq(terrain.get_removed_instances().size(), 1)
	check_eq(terrain.get_instances(Rect2(50, 50, 14, 14)), [])
	var heights := terrain.get_height_image(Rect2i(-96, 0, 160, 64)).get_data()
	check_eq(heights.hex_encode().md5_text(), "e994032e6b5a1dd14b035705775d85f8")


func test_leaving_the_tree_autosaves():
	var terrain := _wood()
	terrain.autosave_interval = 1000
	terrain.save_world(scratch_path("auto"))
	terrain.sculpt(SPOT, 5, 2)
	terrain.free()
	var copy := _wood()
	copy.load_world(scratch_path("auto"))
	check_eq(copy.get_height(SPOT.x, SPOT.z), 7.0)


func test_a_save_uses_the_games_own_assets_and_loads_no_others():
	var terrain := _wood()
	var mesh := BoxMesh.new()
	terrain.vegetation[0].mesh = mesh
	terrain.vegetation.append(TerrainScatterRule.new())
	terrain.vegetation[1].name = "post"
	terrain.vegetation[1].mesh = load("res://tests/terrain/post.tres")
	check_eq(terrain.save_world(scratch_path("art")), OK)
	terrain.vegetation.reverse()
	check_eq(terrain.load_world(scratch_path("art")), OK)
	check_eq(terrain.vegetation[0].mesh, mesh)
	check_eq(terrain.vegetation[1].mesh.resource_path, "res://tests/terrain/post.tres")
	var other := _wood()
	expect_error("post.tres")
	check_eq(other.load_world(scratch_path("art")), OK)
	check_eq([other.vegetation[1].mesh, other.get_save_warnings().size()], [null, 1])


func test_a_block_worlds_save_is_refused_and_changes_nothing():
	var world := VoxelWorld.new()
	world.save_world(scratch_path("blocks"))
	world.free()
	var terrain := _wood()
	terrain.sculpt(SPOT, 5, 2)
	var before := _state(terrain)
	check(terrain.load_world(scratch_path("blocks")) != OK)
	check_contains(terrain.get_last_error(), "voxel")
	check(_state(terrain) == before)


func _wood() -> TerrainGenerator:
	var terrain := Fixtures.meadow(Vector2i(64, 64))
	terrain.vegetation = [TerrainScatterRule.new()]
	add_child(terrain)
	return terrain


func _state(terrain: TerrainGenerator) -> Array:
	return [
		terrain.seed,
		terrain.get_game_data(),
		terrain.get_height_image(AREA).get_data(),
		terrain.get_surface_weights(SPOT.x + 3, SPOT.z),
		terrain.get_instances(AREA),
		terrain.get_removed_instances(),
	]
