# physics: godot, jolt
extends "res://tests/harness/test_case.gd"
## The harness's own promises. xtask's unit tests cover how failures are read from the log.


func test_comparisons_cross_similar_types() -> void:
	check_eq(1, 1.0)
	check_eq(&"rock", "rock")
	check_eq(null, null)
	check_near(1, 1.05, 0.1)
	check_near(Vector3.ONE, Vector3(1, 1, 1.05), 0.1)
	check_near(Color.RED, Color(0.95, 0, 0), 0.1)
	check_contains("heightmap", "map")


func test_errors_and_warnings_can_be_expected() -> void:
	expect_error("on purpose")
	push_error("an error on purpose")
	expect_error("deliberate")
	push_warning("a deliberate warning")


func test_waiting_lets_frames_pass() -> void:
	var start := Engine.get_physics_frames()
	await physics_frames(2)
	check(Engine.get_physics_frames() > start)
	var goal := Engine.get_process_frames() + 3
	check(await wait_until(func() -> bool: return Engine.get_process_frames() >= goal, 10.0))


func test_the_scratch_folder_is_empty_and_writable() -> void:
	var path := scratch_path("note.txt")
	check(DirAccess.get_files_at(path.get_base_dir()).is_empty())
	check(FileAccess.open(path, FileAccess.WRITE) != null)
