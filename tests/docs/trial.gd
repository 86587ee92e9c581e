## Runs the script of one sample.

const Reader := preload("reader.gd")

const SHORT_VIEW := 32.0


## Gives what went wrong. Script errors are not among it: the log has those, with the page and the
## line. `branches` has the place of each line that must run, by its index.
static func faults_of(script: GDScript, page: String, branches: Dictionary, parent: Node) -> Array:
	if script == null or not script.can_instantiate():
		return ["it does not compile"]
	if script.get_instance_base_type().ends_with("ScriptLayer"):
		return _faults_of_layer(script.new())
	# The scripts of objects and blocks are used in the manual_test.gd of tests/objects and voxel.
	if script.get_base_script() == null:
		return [] if page.get_file() in ["objects.md", "block-game.md"] else ["no test uses it"]
	var reader: Reader = script.new()
	reader.page = page
	parent.add_child(reader)
	Engine.print_to_stdout = false
	await reader.run()
	Engine.print_to_stdout = true
	if reader.is_physics_processing():
		await _two_steps(parent)
	var faults := _build_worlds(reader) + reader.messages
	await _two_steps(parent)
	for index in branches:
		if not reader.reached.has(index):
			faults.append("%s did not run" % branches[index])
	reader.free()
	return faults


static func _faults_of_layer(layer: Resource) -> Array:
	var world: Node = TerrainGenerator.new() if layer is TerrainScriptLayer else VoxelWorld.new()
	var look := func():
		if world is VoxelWorld:
			return world.get_blocks_in(Vector3i.ZERO, Vector3i(16, 128, 16))
		return world.get_height_image(Rect2i(0, 0, 64, 64)).get_data()
	var before = look.call()
	world.layers.append(layer)
	var faults := ["it changes nothing"] if look.call() == before else []
	world.free()
	return faults


static func _two_steps(node: Node):
	for step in 2:
		await node.get_tree().physics_frame


static func _build_worlds(reader: Reader) -> Array:
	for streamer in reader.find_children("*", "ChunkStreamer", true, false):
		streamer.view_distance = SHORT_VIEW
		streamer.collision_distance = SHORT_VIEW
	var faults := []
	for node in reader.get_children():
		if node.has_method(&"generate_now"):
			faults.append(node.get_last_error())
			if node.generate_now() != OK:
				faults.append(node.get_last_error())
	return faults.filter(func(fault): return not fault.is_empty())
