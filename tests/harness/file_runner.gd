@tool
extends Node
## Runs the tests of one file. xtask judges them from the `@@` lines and the engine's own log.
##
## Arguments: --file=RES_PATH --tests=NAME,NAME --scratch=FOLDER [--physics=godot|jolt]

const TestCase := preload("res://tests/harness/test_case.gd")

var _options := {}


func _ready() -> void:
	for argument: String in OS.get_cmdline_user_args():
		var pair := argument.trim_prefix("--").split("=", true, 1)
		_options[pair[0]] = pair[1]
	if Engine.is_editor_hint():
		await Engine.get_singleton(&"EditorInterface").get_resource_filesystem().sources_changed
	await get_tree().physics_frame
	_check_physics_engine()
	await get_tree().process_frame
	await _run_file()
	get_tree().quit()


## Godot falls back to its own engine when it does not know the one asked for.
func _check_physics_engine() -> void:
	if _options.has("physics"):
		var running := get_tree().root.find_world_3d().direct_space_state.get_class()
		if not running.to_lower().begins_with(_options.physics):
			print("@@ fail wanted %s physics, but got %s" % [_options.physics, running])


func _run_file() -> void:
	var script: GDScript = load(_options.file)
	if script == null or not script.can_instantiate():
		print("@@ fail the file does not compile")
	elif not _is_test_case(script):
		print("@@ fail the file must extend res://tests/harness/test_case.gd")
	else:
		for method: String in _options.tests.split(","):
			await _run_test(script, method)


func _is_test_case(script: Script) -> bool:
	return script != null and (script == TestCase or _is_test_case(script.get_base_script()))


func _run_test(script: GDScript, method: String) -> void:
	print("@@ begin ", method)
	var test: TestCase = script.new()
	test.scratch_folder = _options.scratch.path_join(method)
	get_tree().root.add_child(test)
	await test.set_up()
	await test.call(method)
	await test.tear_down()
	var check_count := test.check_count
	test.queue_free()
	# Errors from freeing and from deferred calls belong to this test.
	await test.tree_exited
	await get_tree().process_frame
	print("@@ end ", check_count)
