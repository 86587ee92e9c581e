extends "res://tests/harness/test_case.gd"
## Runs every block of GDScript in the README and docs/. reader.gd has the names that they may use.

const Reader := preload("reader.gd")
const Sample := preload("sample.gd")

const HEIGHTMAP := "res://valley.png"
const SHORT_VIEW := 32.0

## They stand in for files of the reader's for as long as they are held.
var _resources := []


func set_up():
	var picture := Image.create(4, 4, false, Image.FORMAT_L8)
	picture.set_pixel(1, 1, Color.WHITE)
	picture.save_png(HEIGHTMAP)
	_stand_in("res://gold.png", ImageTexture.create_from_image(picture))
	var can := Node2D.new()
	var scene := PackedScene.new()
	scene.pack(can)
	can.free()
	_stand_in("res://fuel.tscn", scene)


func tear_down():
	DirAccess.remove_absolute(HEIGHTMAP)


func test_every_sample_runs():
	var samples := Sample.all()
	check(samples.size() > 20, "the manual was found")
	for sample in samples:
		check_eq(await _faults_of(sample), [], sample.place())


func test_a_refused_call_a_bad_setting_and_a_branch_that_is_not_taken_are_found():
	var page := [
		"Text",
		"```gdscript",
		'terrain.paint_surface(point, 4.0, &"lava")',
		"world.layers[0].probability = 7.0",
		"if terrain.get_height(0, 0) > 1000.0:",
		"\tterrain.generate()",
		"```",
	]
	expect_error("probability")
	var faults := "\n".join(await _faults_of(Sample.in_page("page.md", "\n".join(page))[0]))
	for part in ["lava", "probability", "page.md:6 did not run"]:
		check_contains(faults, part)


## Script errors are not among them: the log has those, with the page and the line.
func _faults_of(sample: Sample) -> Array:
	var path := scratch_path(sample.script_name())
	FileAccess.open(path, FileAccess.WRITE).store_string(sample.source())
	var script: GDScript = load(path)
	if script == null or not script.can_instantiate():
		return ["it does not compile"]
	var reader: Reader = script.new()
	reader.page = sample.page
	add_child(reader)
	Engine.print_to_stdout = false
	await reader.run()
	Engine.print_to_stdout = true
	if reader.is_physics_processing():
		await physics_frames(2)
	var faults := _build_worlds(reader) + reader.messages
	await physics_frames(2)
	for index in sample.block_starts():
		if not reader.reached.has(index):
			faults.append("%s did not run" % sample.place(index))
	reader.free()
	return faults


func _build_worlds(reader: Reader) -> Array:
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


func _stand_in(path: String, resource: Resource):
	resource.take_over_path(path)
	_resources.append(resource)
