extends "res://tests/harness/test_case.gd"
## The data files that an export adds. The package's test plays a game that reads some.

const DataFiles := preload("res://addons/worldloom/editor/export/data_files.gd")
const FOLDER := "res://export_files"
const FILES := [
	"a.png", "icon.png", "s.bil", "s.hdr", "hut.vox", "notes.txt", "1/map.r16", "2/map.r16"
]


func set_up():
	for file in FILES:
		_write(file, "")


func tear_down():
	_remove(FOLDER)


func test_a_script_that_imports_files_needs_those_that_it_names():
	var needs := {
		'import_heightmap("@/a.png", 0, 1); preload("@/icon.png")': ["a.png"],
		"const MAP = '@/s.bil'\nimport_survey(MAP)": ["s.bil", "s.hdr"],
		'import_heightmap("@/%d/map.r16" % level, 0, 1)': ["1/map.r16", "2/map.r16"],
		'import_heightmap("@/1/" + file, 0, 1)': ["1/map.r16"],
		'import_heightmap("@/missing/a.png"); print("@/notes.txt")': [],
		'import_vox("@/hut.vox")': ["hut.vox"],
		'print("@/a.png")': [],
	}
	for code in needs:
		check_eq(_needed_by(_write("level.gd", code)), needs[code], code)


func test_a_scene_needs_the_heightmap_in_a_property_of_such_a_script():
	_write("level.gd", "import_heightmap(map, 0, 1)")
	var scene := [
		"[gd_scene format=3]",
		'[ext_resource type="Script" path="@/level.gd" id="1"]',
		'[ext_resource type="Texture2D" path="@/icon.png" id="2"]',
		'[node name="Level" type="Node"]',
		'map = "@/a.png"',
	]
	check_eq(_needed_by(_write("level.tscn", "\n".join(scene))), ["a.png"])


func test_a_shipped_world_needs_its_store():
	check_eq(_needed_by(_write("world.json", "{}")), [])
	_write("edits.sqlite", "")
	check_eq(_needed_by(FOLDER + "/world.json"), ["edits.sqlite"])


func _needed_by(path: String) -> Array:
	return DataFiles.needed_by(path).map(func(file): return file.trim_prefix(FOLDER + "/"))


func _write(file: String, text: String) -> String:
	var path := FOLDER.path_join(file)
	DirAccess.make_dir_recursive_absolute(path.get_base_dir())
	FileAccess.open(path, FileAccess.WRITE).store_string(text.replace("@", FOLDER))
	return path


func _remove(folder: String):
	for inner in DirAccess.get_directories_at(folder):
		_remove(folder.path_join(inner))
	for file in DirAccess.get_files_at(folder):
		DirAccess.remove_absolute(folder.path_join(file))
	DirAccess.remove_absolute(folder)
