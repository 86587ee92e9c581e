extends "res://tests/harness/test_case.gd"
## Saves and files as operating systems treat them. Most of this bites only on Windows.

const Blocks := preload("../voxel/fixtures.gd")
const SPOT := Vector3i(3, 100, 3)

var world := Blocks.world()
var loaded := VoxelWorld.new()
var is_windows := OS.get_name() == "Windows"


func set_up():
	add_child(world)
	world.set_block(SPOT, 1)


func tear_down():
	loaded.free()


func test_a_game_that_is_killed_while_it_saves_leaves_a_whole_save():
	var project := ProjectSettings.globalize_path("res://")
	for attempt in 4:
		var folder := scratch_path("killed %d" % attempt)
		var arguments := [
			"--headless", "--quiet", "--path", project, "-s", "res://tests/saves/killed.gd"
		]
		var game := OS.create_process(OS.get_executable_path(), arguments + ["--", folder])
		await wait_until(func(): return FileAccess.file_exists(folder + "/world.json"), 60.0)
		OS.delay_msec(100 + 37 * attempt)
		OS.kill(game)
		OS.delay_msec(300)
		if check_eq(loaded.load_world(folder), OK, loaded.get_last_error()):
			var block: int = loaded.get_game_data().block
			var corners := [Vector3i(0, 100, 0), Vector3i(127, 101, 127)].map(loaded.get_block)
			check_eq(corners + [loaded.seed], [block, block, block])


func test_a_save_that_another_reader_holds_open_is_still_saved():
	var folder := scratch_path("held")
	check_eq(world.save_world(folder), OK)
	var readers := ["world.json", "edits.sqlite"].map(
		func(file): return FileAccess.open(folder.path_join(file), FileAccess.READ)
	)
	world.set_block(SPOT, 2)
	world.seed = 5
	if is_windows:
		expect_error("the save is whole")
	check_eq(world.save_world(folder), OK, world.get_last_error())
	check_eq([loaded.load_world(folder), loaded.get_block(SPOT), loaded.seed], [OK, 2, 5])
	readers.clear()
	check_eq(world.save_world(folder), OK)
	check_eq(Array(DirAccess.get_files_at(folder)), ["edits.sqlite", "world.json"])


func test_a_file_that_is_held_open_is_replaced_or_kept_but_never_lost():
	var path := scratch_path("settings.json")
	check_eq(world.save_settings(path), OK)
	var reader := FileAccess.open(path, FileAccess.READ)
	world.seed = 5
	check_eq(world.save_settings(path), ERR_FILE_ALREADY_IN_USE if is_windows else OK)
	check_eq([loaded.load_settings(path), loaded.seed], [OK, 0 if is_windows else 5])
	check_eq(Array(DirAccess.get_files_at(path.get_base_dir())), ["settings.json"])
	var release := Thread.new()
	release.start(
		func():
			OS.delay_msec(60)
			reader.close()
	)
	check_eq(world.save_settings(path), OK, "a reader that lets go soon is waited for")
	release.wait_to_finish()


func test_folders_may_have_spaces_any_letters_and_on_windows_backslashes():
	var folders := ["user://мои игры 世界/день 1", scratch_path("é ü/%20 #1 🌍")]
	if is_windows:
		folders += ["user://saves\\one", scratch_path("saves/two").replace("/", "\\")]
	for folder in folders:
		check_eq(world.save_world(folder), OK, world.get_last_error())
		check_eq([loaded.load_world(folder), loaded.get_block(SPOT)], [OK, 1])
		check_eq(world.save_settings(folder + "/настройки.json"), OK)
		check(FileAccess.file_exists(folder + "/world.json"), "the engine finds it there too")
		check_eq(loaded.load_settings(folder + "/настройки.json"), OK)


func test_names_that_windows_misreads_are_refused_there_and_nowhere_else():
	for title in ["con", "NUL.old", "day 1: dawn", "end."]:
		var results := [world.save_world(scratch_path(title))]
		var causes := world.get_last_error()
		results.append(world.save_settings(scratch_path("aux.json")))
		check_eq(results.map(func(result): return result == OK), [not is_windows, not is_windows])
		if is_windows:
			check_contains(causes, 'Windows does not allow the name "%s"' % title)
