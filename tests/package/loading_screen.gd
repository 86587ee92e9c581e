extends Node
## Loads the world on another thread, waits for its terrains and prints their heights.

const Heights := preload("res://heights.gd")
const WORLD := "res://world.tscn"

var _unfinished: Array[TerrainGenerator] = []


func _ready() -> void:
	if OS.has_feature("template"):
		for folder: String in ["editor", "icons", "presets"]:
			if DirAccess.dir_exists_absolute("res://addons/worldloom/" + folder):
				push_error("the exported game holds the addon's %s folder" % folder)
	ResourceLoader.load_threaded_request(WORLD)
	while ResourceLoader.load_threaded_get_status(WORLD) == ResourceLoader.THREAD_LOAD_IN_PROGRESS:
		await get_tree().process_frame
	var scene: PackedScene = ResourceLoader.load_threaded_get(WORLD)
	if scene == null:
		get_tree().quit(1)
		return

	var world := scene.instantiate()
	for terrain: TerrainGenerator in world.get_children():
		_unfinished.append(terrain)
		terrain.generation_finished.connect(func() -> void: _unfinished.erase(terrain))
	add_child(world)
	while not _unfinished.is_empty():
		await get_tree().process_frame
	Heights.report(world)
	get_tree().quit()
