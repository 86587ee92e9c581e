extends "res://tests/harness/test_case.gd"
## Input past a limit is refused by name. The largest cases would exhaust any machine's memory if
## they were begun, and the others pin the limits that docs/limits.md gives.

const Fixtures := preload("fixtures.gd")
const Settlements := preload("../settlement/fixtures.gd")
const HUGE := 2147483647


func test_terrain_areas():
	var terrain := _endless(Fixtures.terrain())
	var areas := [Rect2i(0, 0, 16386, 1), Rect2i(0, 0, 8194, 8193), Rect2i(HUGE, 0, HUGE, HUGE)]
	for area in areas:
		_check_logged(terrain, "get_height_image", [area], "area: must be from 1 to 16385")
		_check_logged(terrain, "get_height_range", [area], "area: must be from 1 to 16385")
		_check_code(terrain, "export_heightmap", [scratch_path("a.png"), area], "16385")
	for area in [Rect2i(0, 0, 1089, 1088), Rect2i(HUGE, -HUGE, HUGE, HUGE)]:
		_check_logged(terrain, "bake", [area], "289 tiles")
		_check_code(terrain, "export_gltf", [scratch_path("a.glb"), area], "289 tiles")
	for side in [2049.0, 1e30, INF]:
		_check_logged(terrain, "get_instances", [Rect2(0, 0, side, side)], "at most 2048 m")
		_check_logged(terrain, "get_nearest_instance", [Vector3.ZERO, side], "at most 1024 m")
		_check_code(terrain, "sculpt", [Vector3.ZERO, side, 1.0], "512")
	for size in [Vector2i(2049, 1), Vector2i(HUGE, HUGE)]:
		_check_code(terrain, "request_map", [Rect2(0, 0, 64, 64), size], "2048")
	_check_code(terrain, "request_map", [Rect2(0, 0, 65537, 64), Vector2i.ONE], "65536")
	check_eq(DirAccess.get_files_at(scratch_path("")), PackedStringArray())


func test_settlement_areas():
	var terrain := _endless(Settlements.village())
	_check_logged(terrain, "get_settlements", [Rect2(0, 0, 1e7, 1e7)], "at most 1024 settlements")
	_check_logged(terrain, "get_settlements", [Rect2(0, 0, INF, 1)], "must lie within")


func test_block_areas():
	var world := _endless(Fixtures.blocks())
	for side in [321, 1 << 27, HUGE]:
		var corner: Vector3i = Vector3i.ONE * side
		for method in ["fill_box", "paint_box"]:
			_check_code(world, method, [-corner, corner, 1], "at most 33554432 blocks")
		for method in ["fill_sphere", "paint_sphere"]:
			_check_code(world, method, [Vector3.ZERO, side, 1], "at most 33554432 blocks")
		var area := AABB(-corner, Vector3(corner) * 2)
		_check_logged(world, "bake", [area], "at most 33554432 blocks")
		_check_code(world, "export_gltf", [scratch_path("a.glb"), area], "at most 33554432 blocks")
	for side in [2049, HUGE]:
		_check_logged(world, "get_slice_image", [Rect2i(0, 0, side, side), 0], "1 to 2048 blocks")
		_check_logged(world, "get_layer_graph", [0, side, 0], "1 to 2048 blocks")


func test_track_stretches():
	var track := _endless(Fixtures.track())
	for count in [65537, 1 << 60]:
		_check_logged(track, "get_heights", [0, 100, count], "count: must be from 0 to 65536")
	for length in [32769.0 * track.sample_spacing, 1e300]:
		_check_logged(track, "get_curve", [0, length], "to_x: must be beyond from_x by at most")


func test_roof_outlines():
	var outline := PackedVector2Array()
	outline.resize(4097)
	expect_error("4096")
	check_eq(BuildingGenerator.build_roof(outline, [], 30), null)


func test_long_lists_and_outlines():
	var many := []
	many.resize(2000)
	var outline := PackedVector2Array()
	outline.resize(1025)
	var vast := PackedVector2Array([Vector2.ZERO, Vector2(9e5, 0), Vector2(0, 9e5)])
	var cases := [
		[Fixtures.terrain(), "layers", TerrainNoiseLayer.new(), "at most 64 elements"],
		[Fixtures.blocks(), "blocks", VoxelWorldBlock.new(), "at most 1024 elements"],
		[Fixtures.building(), "room_types", BuildingRoomType.new(), "at most 16 elements"],
		[Fixtures.track(), "placement_rules", TrackPlacementRule.new(), "at most 32 elements"],
		[Fixtures.building(), "footprint", outline, "at most 1024 points"],
		[Fixtures.building(), "footprint", vast, "at most 2000 m"],
	]
	for case in cases:
		many.fill(case[2])
		case[0].set(case[1], many.duplicate() if case[2] is Resource else case[2])
		add_child(case[0])
		expect_error(case[3])
		_check_code(case[0], "generate_now", [], case[3])
		case[0].free()


func test_settings_files():
	var path := scratch_path("a.json")
	var texts := {
		"[".repeat(100000): "nested more than 127 deep",
		'{"seed": [%s0]}' % "0,".repeat(250000): "more than 250000 values",
	}
	for generator in Fixtures.all():
		for text in texts:
			Fixtures.write(path, text.to_utf8_buffer())
			_check_code(generator, "load_settings", [path], texts[text])
		generator.free()


func test_long_files():
	var terrain := _endless(Fixtures.terrain())
	var path := _long_file("world.json", (512 << 20) + 1)
	_check_code(terrain, "load_settings", [path], "the most is 512 MB")
	_check_code(terrain, "load_world", [path.get_base_dir()], "at most 536870912 bytes")
	path = _long_file("a.png", (2 << 30) + 1)
	_check_code(terrain, "import_heightmap", [path, 0, 1], "the most is 2048 MB")
	path = _long_file("a.r16", 20000 * 20000 * 2)
	_check_code(terrain, "import_heightmap", [path, 0, 1], "over the limit of 16385 x 16385")


## Most file systems give it no space.
func _long_file(file_name: String, length: int) -> String:
	check_eq(FileAccess.open(scratch_path(file_name), FileAccess.WRITE).resize(length), OK)
	return scratch_path(file_name)


func _endless(generator: Node) -> Node:
	generator.add_child(ChunkStreamer.new())
	add_child(generator)
	return generator


func _check_code(generator: Node, method: String, arguments: Array, cause: String):
	check(generator.callv(method, arguments) != OK, "%s%s" % [method, arguments])
	check_contains(generator.get_last_error(), cause)


func _check_logged(generator: Node, method: String, arguments: Array, cause: String):
	expect_error(cause)
	var result: Variant = generator.callv(method, arguments)
	check(not result, "%s%s" % [method, arguments])
	check_contains(generator.get_last_error(), cause)
