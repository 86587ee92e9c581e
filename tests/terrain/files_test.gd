extends "res://tests/harness/test_case.gd"
## Heightmap files and settings files.

const Fixtures := preload("fixtures.gd")
const AREA := Rect2i(-20, 30, 61, 47)


func test_each_format_goes_out_and_comes_back():
	var source := _add(Fixtures.bare())
	var limits := source.get_height_range(AREA)
	for file_name in ["hügel 1.PNG", "a.exr", "a.r16", "a.r32"]:
		var path := scratch_path(file_name)
		check_eq(source.export_heightmap(path, AREA), OK)
		var copy := _add(Fixtures.bare())
		check_eq(copy.import_heightmap(path, limits.x, limits.y), OK, copy.get_last_error())
		check_eq([copy.size, copy.layers.size()], [AREA.size - Vector2i.ONE, 1])
		var tolerance := 0.0 if file_name in ["a.exr", "a.r32"] else (limits.y - limits.x) / 65535.0
		for pixel in [Vector2i(0, 0), Vector2i(60, 0), Vector2i(0, 46), Vector2i(33, 21)]:
			var place: Vector2i = AREA.position + pixel
			check_near(
				copy.get_height(pixel.x, pixel.y), source.get_height(place.x, place.y), tolerance
			)


func test_godot_reads_our_exr_and_we_read_its_png():
	var terrain := _add(Fixtures.bare())
	terrain.export_heightmap(scratch_path("ours.exr"), AREA)
	# Export templates cannot read EXR.
	if OS.has_feature("editor"):
		var ours := Image.load_from_file(scratch_path("ours.exr"))
		check_eq(ours.get_pixel(20, 1).r, terrain.get_height(0, 31))
	var image := Image.create_from_data(2, 2, false, Image.FORMAT_L8, [0, 51, 102, 255])
	image.save_png(scratch_path("theirs.png"))
	terrain.import_heightmap(scratch_path("theirs.png"), 100, 200)
	check_near(terrain.get_height(1, 0), 120.0, 1e-4)
	check_near(terrain.get_height(0, 1), 140.0, 1e-4)


func test_an_exported_png_remembers_its_range():
	var terrain := _add(Fixtures.bare())
	var height := terrain.get_height(-20, 30)
	terrain.export_heightmap(scratch_path("a.png"), AREA, -50, 50)
	terrain.import_heightmap(scratch_path("a.png"), 0, 0)
	check_near(terrain.get_height(0, 0), height, 0.001)
	check_eq(terrain.layers[0].min_height, -50.0)


func test_a_raw_layout_can_be_stated():
	var terrain := _add(Fixtures.bare())
	var path := _write("strip.raw", PackedByteArray([0, 0, 0xFF, 0, 0, 0, 0, 0, 0, 0, 0, 0xFF]))
	check_eq(terrain.import_heightmap(path, 0, 65535, 3, "Big"), OK)
	check_near(terrain.get_height(1, 0), 65280.0, 0.01)
	check_near(terrain.get_height(2, 1), 255.0, 0.01)


func test_a_refused_heightmap_changes_nothing():
	var terrain := _add(Fixtures.bare())
	var good := scratch_path("good.png")
	terrain.export_heightmap(good, AREA)
	var cut := _write("cut.png", FileAccess.get_file_as_bytes(good).slice(0, 900))
	var before := [terrain.layers.duplicate(), terrain.size]
	var cases := [
		[[scratch_path("none.png"), 0, 1], "file not found"],
		[[cut, 0, 1], "cut.png"],
		[[good, NAN, 1], "min_height: must be"],
		[[good, 2, 1], "more than the max_height"],
		[[good, 0, 1, -1], "raw_width"],
		[[good, 0, 1, 0, "middle"], "raw_byte_order"],
	]
	for case in cases:
		check(terrain.callv("import_heightmap", case[0]) != OK)
		check_contains(terrain.get_last_error(), case[1])
		check_eq([terrain.layers, terrain.size], before)
	check_eq(terrain.export_heightmap(scratch_path("a.jpg"), AREA), ERR_FILE_UNRECOGNIZED)
	check(terrain.export_heightmap(scratch_path("missing/a.png"), AREA) != OK)
	check_contains(terrain.get_last_error(), "its folder does not exist")


func test_changed_pixels_show_after_generate():
	var terrain := _add(Fixtures.bare())
	terrain.layers = [TerrainHeightmapLayer.new()]
	terrain.layers[0].image = Image.create_empty(4, 4, false, Image.FORMAT_RGBAH)
	check_eq(terrain.get_height(1, 1), 0.0)
	terrain.layers[0].image.fill(Color(0.5, 0, 0))
	terrain.generate()
	check_eq(terrain.get_height(1, 1), 50.0)


func test_every_preset_survives_a_settings_file():
	var source := _add(TerrainGenerator.new())
	var copy := _add(TerrainGenerator.new())
	source.seed = -9007199254740993
	for preset in source.get_preset_names():
		source.apply_preset(preset)
		check_eq(source.save_settings(scratch_path("a.json")), OK)
		check_eq(copy.load_settings(scratch_path("a.json")), OK, copy.get_last_error())
		copy.save_settings(scratch_path("b.json"))
		check(_read("a.json") == _read("b.json"), preset)
		check_eq(
			[copy.seed, copy.get_height(70, 80)], [-9007199254740993, source.get_height(70, 80)]
		)


func test_settings_files_hold_heightmaps_and_refer_to_assets():
	var source := _add(Fixtures.bare())
	source.export_heightmap(scratch_path("a.exr"), AREA)
	source.import_heightmap(scratch_path("a.exr"), 0, 1)
	source.vegetation = [TerrainScatterRule.new()]
	source.vegetation[0].mesh = BoxMesh.new()
	check(source.save_settings(scratch_path("a.json")) != OK)
	check_contains(source.get_last_error(), "vegetation[0].mesh: has no file")
	source.vegetation[0].mesh = load("res://tests/terrain/post.tres")
	check_eq(source.save_settings(scratch_path("a.json")), OK)
	var copy := _add(TerrainGenerator.new())
	check_eq(copy.load_settings(scratch_path("a.json")), OK)
	check_eq(
		[copy.get_height(9, 9), copy.vegetation[0].mesh],
		[source.get_height(9, 9), source.vegetation[0].mesh]
	)


func test_a_refused_settings_file_changes_nothing():
	var terrain := _add(Fixtures.bare())
	var cases := {
		'"layers": [{"type": "noise", "octave": 3}]': "layers[0].octave: unknown key",
		'"layers": [}': "line 1 column",
		'"version": 3': "format version 3",
		'"vegetation": [{"scene": "user://trap.tscn"}]': "is not under res://",
		'"vegetation": [{"scene": "res://../trap.tscn"}]': "is not under res://",
		'"vegetation": [{"scene": "res://tests/terrain/post.tres"}]': "is not a PackedScene",
		'"surfaces": [{"albedo_texture": "res://none.png"}]': "does not exist",
	}
	for body in cases:
		var path := _write("bad.json", ('{"seed": 4, %s}' % body).to_utf8_buffer())
		check_eq(terrain.load_settings(path), ERR_PARSE_ERROR)
		check_contains(terrain.get_last_error(), cases[body])
		check_eq(terrain.seed, 0)


func _add(terrain: TerrainGenerator) -> TerrainGenerator:
	add_child(terrain)
	return terrain


func _read(file_name: String) -> String:
	return FileAccess.get_file_as_string(scratch_path(file_name))


func _write(file_name: String, bytes: PackedByteArray) -> String:
	FileAccess.open(scratch_path(file_name), FileAccess.WRITE).store_buffer(bytes)
	return scratch_path(file_name)
