extends "res://tests/harness/test_case.gd"
## Saves, through the node. The store's own tests kill writers, fill the disk and damage pages.

const Fixtures := preload("fixtures.gd")
## Written by the first release. It must load for ever: never write it anew.
const VERSION_1 := "res://tests/voxel/save_version_1"
const VERSION_2 := "res://tests/voxel/save_version_2"
const SPOT := Vector3i(-70, 90, 33)


func test_everything_comes_back():
	var world := _endless("floating_islands")
	world.seed = -(1 << 62) + 1
	world.fill_sphere(Vector3(SPOT), 9, 5)
	world.set_block(Vector3i(1 << 20, -9000, 0), 65534)
	var data := {
		"position": Vector3(0.1, 2, -3), "bag": [1, 2.5, {&"név": Vector2i.ONE}], 7: 1 << 62
	}
	world.set_game_data(data)
	var folder := scratch_path("мой мир 100%")
	check_eq(world.save_world(folder), OK)
	var copy := _endless()
	copy.set_block(Vector3i.ONE * 500, 1)
	check_eq(copy.load_world(folder), OK)
	check_eq(
		[copy.seed, copy.get_game_data(), copy.get_save_warnings()],
		[world.seed, data, PackedStringArray()]
	)
	check(_slice(copy) == _slice(world))
	check_eq(
		[copy.get_block(Vector3i(1 << 20, -9000, 0)), copy.get_block(Vector3i.ONE * 500)],
		[65534, 0]
	)
	var listed := VoxelWorld.list_saves(folder.get_base_dir()).filter(
		func(save): return save.folder == folder
	)
	check_eq(
		[listed[0].model, listed[0].seed, listed[0].problem], ["floating_islands", world.seed, ""]
	)
	check_near(listed[0].saved_at, Time.get_unix_time_from_system(), 600)


func test_a_version_1_save_opens_whole():
	var folder := scratch_path("old")
	DirAccess.make_dir_absolute(folder)
	for file_name in ["world.json", "edits.sqlite"]:
		DirAccess.copy_absolute(VERSION_1.path_join(file_name), folder.path_join(file_name))
	var world := _endless()
	check_eq(world.load_world(folder), OK)
	check_eq(world.get_save_warnings(), PackedStringArray())
	check_eq(
		[world.seed, world.get_game_data()],
		[1234567890123, {"position": Vector3(1.5, 70, -2.25), "hand": 3}]
	)
	check_eq([world.get_block(SPOT), world.get_block(Vector3i(5, -400, 5))], [5, 0])
	var blocks := PackedInt32Array()
	for index in 128 * 128:
		blocks.append(world.get_block(Vector3i(index % 128 - 128, index >> 7, SPOT.z)))
	check_eq(str(blocks).md5_text(), "20c78f0613f2accc7eed2200dc7f8296")


func test_a_version_2_save_opens_whole():
	var world := _endless()
	check_eq([world.load_world(VERSION_2), world.get_save_warnings().size()], [OK, 0])
	check_eq([world.seed, world.get_block(SPOT), world.get_save_folder()], [2, 5, ""])
	check_eq(world.get_game_data(), {"at": Vector3.INF, "id": (1 << 62) + 1})


func test_a_second_folder_gets_all_edits_and_a_loaded_world_is_drawn():
	var world := _endless()
	world.set_block(SPOT, 2)
	world.save_world(scratch_path("first"))
	world.load_world(scratch_path("first"))
	world.set_block(Vector3i(3, 100, 3), 3)
	world.save_world(scratch_path("second"))
	world.get_child(1).position = Vector3(3, 300, 3)
	world.set_block(Vector3i(3, 300, 3), 3)
	world.generate_now()
	check_eq(Fixtures.drawn_area(world), 6.0)
	world.load_world(scratch_path("second"))
	world.generate_now()
	check_eq(
		[world.get_block(SPOT), world.get_block(Vector3i(3, 100, 3)), Fixtures.drawn_area(world)],
		[2, 3, 0.0]
	)


func test_a_failed_save_or_load_keeps_the_edits():
	var world := _endless()
	world.set_block(SPOT, 2)
	FileAccess.open(scratch_path("a file"), FileAccess.WRITE).store_8(1)
	check(world.save_world(scratch_path("a file/save")) != OK)
	check_contains(world.get_last_error(), "a file")
	check_eq(world.load_world(scratch_path("nothing")), ERR_FILE_NOT_FOUND)
	check_eq(world.save_world(""), ERR_FILE_BAD_PATH)
	world.set_game_data({"player": self})
	check_eq(world.save_world(scratch_path("kept")), ERR_INVALID_PARAMETER)
	check_contains(world.get_last_error(), "only plain values")
	world.set_game_data({})
	check_eq(world.save_world(scratch_path("kept")), OK)
	check_eq(_reloaded("kept").get_block(SPOT), 2)


func test_a_background_save_holds_the_moment_it_was_asked_for():
	var world := _endless()
	var results := []
	world.world_saved.connect(func(folder, error): results.append([folder, error]))
	world.set_block(SPOT, 2)
	check_eq(world.save_world_in_background(scratch_path("moment")), OK)
	world.set_block(SPOT, 3)
	await wait_until(func(): return not results.is_empty(), 30)
	check_eq(
		[results, world.get_save_folder()], [[[scratch_path("moment"), OK]], scratch_path("moment")]
	)
	check_eq(_reloaded("moment").get_block(SPOT), 2)
	world.save_world_in_background(scratch_path("moment"))
	world.free()
	check_eq(_reloaded("moment").get_block(SPOT), 3)


func test_autosave_runs_in_time_and_on_leaving_but_not_for_a_fresh_world():
	var world := _endless()
	world.autosave_interval = 0.05
	world.about_to_save.connect(func(): world.set_game_data({"block": world.get_block(SPOT)}))
	world.save_world(scratch_path("auto"))
	world.set_block(SPOT, 2)
	await world.world_saved
	check_eq(_reloaded("auto").get_game_data(), {"block": 2})
	world.set_block(SPOT, 3)
	remove_child(world)
	check_eq(_reloaded("auto").get_block(SPOT), 3)
	add_child(world)
	world.clear_edits()
	await get_tree().create_timer(0.15).timeout
	world.free()
	check_eq(_reloaded("auto").get_block(SPOT), 3)


func test_an_edited_world_json_is_honoured_but_loads_nothing_foreign():
	var world := _endless()
	world.set_block(SPOT, 2)
	world.save_world(scratch_path("shared"))
	var script_path := scratch_path("trap.gd")
	FileAccess.open(script_path, FileAccess.WRITE).store_string(
		"static func _static_init():\n\tpush_error('ran')"
	)
	var traps := [script_path, "res://../trap.png", "res://tests/voxel/fixtures.gd"]
	_rewrite(
		"shared",
		func(file):
			file.seed = 77
			for index in traps.size():
				file.settings.blocks[index].top_texture = traps[index]
	)
	for trap in traps:
		expect_error("is not an image of this game")
	var copy := _reloaded("shared")
	check_eq([copy.seed, copy.get_block(SPOT), copy.get_save_warnings().size()], [77, 2, 3])
	check(copy.blocks.all(func(block): return block.top_texture == null))


func test_a_newer_or_mistyped_save_is_refused_and_changes_nothing():
	var cases := {
		"format version 99": func(file): file.version = 99,
		"settings.chunk_size: must be": func(file): file.settings.chunk_size = 0,
	}
	var world := _endless()
	for message in cases:
		_endless("basic").save_world(scratch_path(message.left(6)))
		_rewrite(message.left(6), cases[message])
		world.set_block(SPOT, 4)
		var layers := world.layers.duplicate()
		check(world.load_world(scratch_path(message.left(6))) != OK)
		check_contains(world.get_last_error(), message)
		check_eq([world.get_block(SPOT), world.layers], [4, layers])


func test_the_games_own_textures_and_newer_block_types_survive_a_load():
	var world := _endless()
	var texture := ImageTexture.create_from_image(
		Image.create_empty(4, 4, false, Image.FORMAT_RGB8)
	)
	world.blocks[0].side_texture = texture
	check_eq(world.save_world(scratch_path("art")), OK)
	world.blocks.append(VoxelWorldBlock.new())
	check_eq(world.load_world(scratch_path("art")), OK)
	check_eq([world.blocks[0].side_texture, world.get_block_id("block")], [texture, 100])


func _endless(preset := "flat") -> VoxelWorld:
	var world := Fixtures.world(preset)
	Fixtures.stream(world, 16)
	add_child(world)
	return world


func _reloaded(folder_name: String) -> VoxelWorld:
	var world := _endless()
	check_eq(world.load_world(scratch_path(folder_name)), OK, world.get_last_error())
	return world


func _slice(world: VoxelWorld) -> PackedByteArray:
	return world.get_slice_image(Rect2i(-128, 0, 256, 256), SPOT.z).get_data()


## Changes world.json as a person would, with a byte-order mark and Windows line ends.
func _rewrite(folder_name: String, change: Callable):
	var path := scratch_path(folder_name).path_join("world.json")
	var file = JSON.parse_string(FileAccess.get_file_as_string(path))
	change.call(file)
	var text := JSON.stringify(file, "  ").replace("\n", "\r\n")
	FileAccess.open(path, FileAccess.WRITE).store_buffer(
		PackedByteArray([0xEF, 0xBB, 0xBF]) + text.to_utf8_buffer()
	)
