extends "res://tests/harness/test_case.gd"
## Every method that takes a path takes spaces, other scripts, and what is special in a URL.

const Fixtures := preload("fixtures.gd")
const NAME := "Мой мир 世界 é 🌋 50%20 #1"

## One that the system knows, and one that only Godot does.
var folders: Array[String]


func set_up():
	folders = [scratch_path(NAME), "user://" + NAME]
	for folder in folders:
		DirAccess.make_dir_recursive_absolute(folder)


func tear_down():
	_remove(folders[1])


func test_settings():
	for generator in Fixtures.all():
		for path in _paths(".json"):
			generator.seed = 8
			check_eq(generator.save_settings(path), OK, generator.get_last_error())
			generator.seed = 0
			check_eq([generator.load_settings(path), generator.seed], [OK, 8])
		generator.free()


func test_saves():
	for generator in [Fixtures.terrain(), Fixtures.blocks()]:
		add_child(generator)
		for folder in _paths(""):
			generator.set_game_data({"place": folder})
			check_eq(generator.save_world_in_background(folder), OK)
			check_eq(await generator.world_saved, [folder, OK])
			check_eq(generator.save_world(folder), OK, generator.get_last_error())
			check(FileAccess.file_exists(folder.path_join("edits.sqlite")))
			var listed: Array = generator.list_saves(folder.get_base_dir())
			check_eq(listed.map(func(save): return save.name), [NAME])
			generator.set_game_data({})
			check_eq(generator.load_world(listed[0].folder), OK, generator.get_last_error())
			check_eq(generator.get_game_data(), {"place": folder})
		_paths("").map(_remove)


func test_heightmaps():
	var source := Fixtures.terrain()
	var copy := Fixtures.terrain()
	for path in _paths(".png") + _paths(".exr") + _paths(".r16"):
		check_eq(source.export_heightmap(path, Rect2i(0, 0, 40, 40), -50, 50), OK)
		check_eq(copy.preview_heightmap(path).get("size"), Vector2i(40, 40), path)
		copy.layers = []
		check_eq(copy.import_heightmap(path, -50, 50), OK, copy.get_last_error())
		check_near(copy.get_height(7, 9), source.get_height(7, 9), 0.01)
	source.free()
	copy.free()


func test_floor_plans():
	var building := Fixtures.building()
	for path in _paths(".svg"):
		check_eq(building.export_floor_svg(path, 0), OK, building.get_last_error())
		check(FileAccess.get_file_as_string(path) == building.get_floor_svg(0))
	building.free()


func test_gltf():
	var areas := {
		Fixtures.terrain(): [Rect2i(0, 0, 8, 8)],
		Fixtures.blocks(): [AABB(Vector3.ZERO, Vector3(4, 128, 4))],
		Fixtures.building(): [],
	}
	for generator in areas:
		for path in _paths(generator.get_class() + ".glb"):
			check_eq(generator.callv("export_gltf", [path] + areas[generator]), OK, path)
			check_eq(FileAccess.get_file_as_bytes(path).slice(0, 4), "glTF".to_ascii_buffer())
	for generator in areas.keys():
		generator.free()


func _paths(ending: String) -> Array:
	return folders.map(func(folder): return folder.path_join(NAME + ending))


func _remove(folder: String):
	for file in DirAccess.get_files_at(folder):
		DirAccess.remove_absolute(folder.path_join(file))
	DirAccess.remove_absolute(folder)
