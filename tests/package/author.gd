extends SceneTree
## Saves world.tscn, with one terrain of sculpted noise, one imported and one of a graph and a
## script, and prints their heights.
##
## The argument is a folder outside the project, for the heightmap file.

const Heights := preload("res://heights.gd")
const SIZE := Vector2i(128, 128)


func _initialize() -> void:
	await process_frame
	var world := Node3D.new()
	root.add_child(world)

	var noise := _add_terrain(world, "Noise")
	noise.seed = 7_000_000_001
	noise.layers = [TerrainNoiseLayer.new()]
	var unsculpted := noise.get_height(21.5, 21.5)
	_require(noise.begin_design(), "begin a stroke")
	_require(noise.sculpt(Vector3(30, 0, 30), 25.0, 9.0), "sculpt")
	noise.end_design()
	_require(noise.generate_now(), "generate noise")
	if noise.get_height(21.5, 21.5) == unsculpted:
		push_error("the stroke changed nothing, so equal heights would not prove that it is kept")

	var heightmap := OS.get_cmdline_user_args()[0].path_join("heights.png")
	_require(noise.export_heightmap(heightmap, Rect2i(Vector2i.ZERO, SIZE)), "export a heightmap")
	var imported := _add_terrain(world, "Imported")
	_require(imported.import_heightmap(heightmap, -20.0, 80.0), "import the heightmap")
	_require(imported.generate_now(), "generate from the heightmap")

	var rules := _add_terrain(world, "Rules")
	rules.apply_preset("dunes")
	rules.layers.append(preload("res://tilt.gd").new())
	rules.layers[1].tilt = 0.25

	var scene := PackedScene.new()
	_require(scene.pack(world), "pack the scene")
	_require(ResourceSaver.save(scene, "res://world.tscn"), "save the scene")
	preload("res://samples.gd").write()
	Heights.report(world)
	quit()


func _add_terrain(world: Node, terrain_name: String) -> TerrainGenerator:
	var terrain := TerrainGenerator.new()
	terrain.name = terrain_name
	terrain.size = SIZE
	world.add_child(terrain)
	terrain.owner = world
	return terrain


func _require(result: int, action: String) -> void:
	if result != OK:
		push_error("cannot %s: %s" % [action, error_string(result)])
