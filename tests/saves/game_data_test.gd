extends "res://tests/harness/test_case.gd"
## The game's own data in a save.

const Voxels := preload("../voxel/fixtures.gd")
const TRAP := "res://tests/saves/trap.tres"

var world: VoxelWorld


class Item:
	extends Resource


func set_up():
	world = Voxels.world()


func tear_down():
	if is_instance_valid(world):
		world.free()


func test_every_plain_value_returns_to_the_bit():
	var typed: Array[Vector3i] = [Vector3i.MAX]
	var data := {
		"nowhere": [Vector3.INF, -INF, NAN, -0.0],
		"numbers": [1.2e-20, 1766620800.123456, 0.1 + 0.2, (1 << 62) + 1, 1.0, 1],
		"packed": [PackedInt64Array([(1 << 62) + 1]), PackedFloat32Array([0.1, INF])],
		"text": ['a\u0001\u001b\r\n"\\b', "\ufeffmark", "земля 🌍", &"name", ^"a/b:c"],
		"shapes": [Transform3D().rotated(Vector3.UP, 0.3), Color(2, 0.1, 0.2), typed, null],
		Vector2i(1, 2): {3: PackedByteArray([0, 255])},
	}
	world.set_game_data(data)
	check_eq(world.save_world(scratch_path("slot")), OK)
	check(var_to_bytes(_stored()) == var_to_bytes(data), str(_stored()))


func test_an_object_is_refused_with_its_place_and_the_old_save_stays():
	world.set_game_data({"level": 1})
	world.save_world(scratch_path("slot"))
	var items: Array[Item] = []
	for value in [self, Item.new(), items, tear_down, ready]:
		world.set_game_data({"bag": [value]})
		check_eq(world.save_world(scratch_path("slot")), ERR_INVALID_PARAMETER, str(value))
		check_contains(world.get_last_error(), '["bag"][0]')
	check_eq(_stored(), {"level": 1})


## The checksums of these saves are right, and their game data holds an object with TRAP's script.
func test_an_object_written_into_a_save_is_not_made():
	Engine.remove_meta("trap_has_run")
	expect_error("allow_objects")
	check_eq(world.load_world("res://tests/saves/object_in_version_1"), OK)
	check_eq(world.get_game_data(), {"bag": null})
	expect_error("decode Variant")
	expect_error("the game data could not be read")
	check_eq(world.load_world("res://tests/saves/object_in_version_2"), OK)
	check_eq(world.get_game_data(), {})
	check(not Engine.has_meta("trap_has_run"))


func test_refused_data_does_not_cost_the_edits_on_leaving():
	world.autosave_interval = 1000
	add_child(world)
	world.set_game_data({"level": 1})
	world.save_world(scratch_path("slot"))
	world.set_block(Vector3i(1, 100, 1), 1)
	world.set_game_data({"player": self})
	expect_error("the autosave keeps the game data of the save before")
	remove_child(world)
	world.clear_edits()
	check_eq(world.load_world(scratch_path("slot")), OK)
	check_eq([world.get_block(Vector3i(1, 100, 1)), world.get_game_data()], [1, {"level": 1}])


func test_a_menu_lists_each_slots_data_and_deletes_a_slot():
	for slot in ["a", "b"]:
		world.set_game_data({"title": slot})
		world.save_world(scratch_path(slot))
	var listed := VoxelWorld.list_saves(scratch_folder)
	check_eq(listed.size(), 2)
	for save in listed:
		check_eq(save.game_data, {"title": save.name})
	check_eq(VoxelWorld.delete_save(scratch_path("a")), OK)
	check_eq(DirAccess.get_directories_at(scratch_folder), PackedStringArray(["b"]))


func test_deleting_leaves_what_is_no_part_of_a_save():
	world.save_world(scratch_path("slot"))
	FileAccess.open(scratch_path("slot/diary.txt"), FileAccess.WRITE).store_string("mine")
	check_eq(VoxelWorld.delete_save(scratch_path("slot")), OK)
	check_eq(DirAccess.get_files_at(scratch_path("slot")), PackedStringArray(["diary.txt"]))
	expect_error("slot")
	check_eq(VoxelWorld.delete_save(scratch_path("slot")), ERR_FILE_NOT_FOUND)
	check_eq(_text("slot/diary.txt"), "mine")


func _text(file_name: String) -> String:
	return FileAccess.get_file_as_string(scratch_path(file_name))


func _stored() -> Dictionary:
	var other := Voxels.world()
	check_eq(other.load_world(scratch_path("slot")), OK)
	var data := other.get_game_data()
	other.free()
	return data
