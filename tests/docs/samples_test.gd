extends "res://tests/harness/test_case.gd"
## Runs every block of GDScript in the README and docs/. reader.gd has the names that they may use.
# timeout: 300

const Files := preload("files.gd")
const Sample := preload("sample.gd")
const Trial := preload("trial.gd")

## They stand in for files of the reader's for as long as they are held.
var _resources := []


func set_up():
	Files.write()
	_stand_in("res://gold.png", ImageTexture.create_from_image(Files.picture()))
	_stand_in("res://fuel.tscn", Files.scene())
	for path in Files.OBJECTS:
		_stand_in(path, Files.object_scene())


func tear_down():
	Files.remove()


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


func _faults_of(sample: Sample) -> Array:
	var path := scratch_path(sample.script_name())
	FileAccess.open(path, FileAccess.WRITE).store_string(sample.source())
	return await Trial.faults_of(load(path), sample.page, sample.branches(), self)


func _stand_in(path: String, resource: Resource):
	resource.take_over_path(path)
	_resources.append(resource)
