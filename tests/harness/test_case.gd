@tool
extends Node
## The base of every tests/**/*_test.gd.
##
## Each `test_*` method runs on a new instance, which is in the tree and is freed afterwards with
## its children. A test may await. It fails if it makes no check, or if the engine logs an error
## or warning that it did not expect. Checks return whether they held, for leaving early.
##
## Comments above the first function say how the file is run:
##     # physics: godot, jolt                               once in each engine
##     # renderers: gl_compatibility, mobile, forward_plus  once in each, instead of headless
##     # timeout: 300                                       seconds a test, instead of 120
##     # editor: true                                       in the editor; see editor_case.gd
##
## The renderer `gles` is Compatibility on OpenGL ES. Each .glb file that a test leaves in its
## scratch folder must pass Khronos's validator.

const MAX_SHOWN_LENGTH := 300

var check_count := 0
var scratch_folder := ""


## Runs before each test, and may await.
func set_up() -> void:
	pass


## Runs after each test, and may await.
func tear_down() -> void:
	pass


func check(condition: bool, message := "") -> bool:
	return _record(condition, "the check failed", message)


## Values of different types differ, but for int with float and String with StringName.
func check_eq(actual: Variant, expected: Variant, message := "") -> bool:
	if _comparable_type(actual) == _comparable_type(expected) and actual == expected:
		return check(true)
	return _record(false, "expected %s, got %s" % [_show(expected), _show(actual)], message)


## Takes numbers, vectors or colours. NaN is near nothing.
func check_near(actual: Variant, expected: Variant, tolerance: float, message := "") -> bool:
	if _distance(actual, expected) <= tolerance:
		return check(true)
	var complaint := "expected %s within %s, got %s" % [_show(expected), tolerance, _show(actual)]
	return _record(false, complaint, message)


func check_contains(text: String, part: String) -> bool:
	return _record(text.contains(part), "expected %s in %s" % [_show(part), _show(text)], "")


## An engine error or warning containing `part` must follow in this test, once or more. Script
## errors, shader errors and panics cannot be expected.
func expect_error(part: String) -> void:
	var is_one_line := not part.strip_edges().is_empty() and not part.contains("\n")
	if _record(is_one_line, "expect_error needs one line of text", ""):
		print("@@ expect ", part)


## Asks `condition` once a frame. Running out of real time is a failure.
func wait_until(condition: Callable, seconds: float) -> bool:
	# Taken now, because the caller is not on the stack after an await.
	var place := _place_in_test()
	var deadline := Time.get_ticks_msec() + seconds * 1000.0
	check_count += 1
	while not condition.call():
		if Time.get_ticks_msec() > deadline:
			print("@@ fail %sstill waiting after %s s" % [place, seconds])
			return false
		await get_tree().process_frame
	return true


func frames(count: int) -> void:
	for _frame in count:
		await get_tree().process_frame


func physics_frames(count: int) -> void:
	for _frame in count:
		await get_tree().physics_frame


## An absolute path in a folder that is empty when the test starts.
func scratch_path(file_name: String) -> String:
	DirAccess.make_dir_recursive_absolute(scratch_folder)
	return scratch_folder.path_join(file_name)


func _record(held: bool, complaint: String, message: String) -> bool:
	check_count += 1
	if not held:
		var text := complaint if message.is_empty() else "%s: %s" % [message, complaint]
		print("@@ fail ", _place_in_test(), text.replace("\n", "\\n"))
	return held


## Empty in Godot 4.4, which has no stack without a debugger.
func _place_in_test() -> String:
	for frame: Dictionary in get_stack():
		if not frame.source.begins_with("res://tests/harness/"):
			return "%s:%d: " % [frame.source.trim_prefix("res://"), frame.line]
	return ""


func _comparable_type(value: Variant) -> int:
	match typeof(value):
		TYPE_INT:
			return TYPE_FLOAT
		TYPE_STRING_NAME:
			return TYPE_STRING
		TYPE_NIL:
			return TYPE_OBJECT
	return typeof(value)


func _distance(from: Variant, to: Variant) -> float:
	if _comparable_type(from) != _comparable_type(to):
		return NAN
	var difference: Variant = from - to
	if difference is Color:
		return Vector4(difference.r, difference.g, difference.b, difference.a).length()
	return absf(difference) if _comparable_type(from) == TYPE_FLOAT else difference.length()


func _show(value: Variant) -> String:
	var text := str(value) if typeof(value) == TYPE_OBJECT else var_to_str(value)
	return text if text.length() <= MAX_SHOWN_LENGTH else text.left(MAX_SHOWN_LENGTH) + "..."
