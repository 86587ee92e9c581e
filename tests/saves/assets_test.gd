extends "res://tests/harness/test_case.gd"
## Players share saves, so nothing that one names may run.

const Slots := preload("slots.gd")
const TRAP := "res://tests/saves/trap.tres"
const WORLDS := ["TerrainGenerator", "VoxelWorld"]


func set_up():
	Engine.remove_meta("trap_has_run")


func test_the_trap_runs_when_it_is_loaded():
	load(TRAP)
	check(Engine.has_meta("trap_has_run"))


func test_no_slot_at_any_depth_loads_what_a_save_names():
	expect_error("left out")
	for type in WORLDS:
		var folder := scratch_path(type)
		var count := _save_with_every_slot_filled(type, folder)
		var text := FileAccess.get_file_as_string(folder + "/world.json")
		var stored := RegEx.create_from_string('"res://slot_[^"]*"')
		check_eq(stored.search_all(text).size(), count, "each slot is in the save")
		for path in _ways_to_name_the_trap(folder):
			var changed := stored.sub(text, '"@"', true).replace('"@"', JSON.stringify(path))
			FileAccess.open(folder + "/world.json", FileAccess.WRITE).store_string(changed)
			var world: Node = ClassDB.instantiate(type)
			check_eq(world.load_world(folder), OK, path)
			check_eq(world.get_save_warnings().size(), count, path)
			check_eq(world.load_edits(folder), OK, path)
			check(not Engine.has_meta("trap_has_run"), path)
			world.free()


func test_in_scene_assets_in_every_slot_are_saved_and_kept():
	for type in WORLDS:
		var world := _world(type)
		var assets := Slots.fill(Slots.find(world))
		check_eq(world.save_world(scratch_path(type)), OK, world.get_last_error())
		check_eq(world.load_world(scratch_path(type)), OK)
		check(Slots.find(world).map(func(slot): return slot[0].get(slot[1])) == assets, type)
		world.free()


func test_the_slots_reach_a_towns_buildings():
	var terrain := _world("TerrainGenerator")
	var names := Slots.find(terrain).map(
		func(slot): return "%s.%s" % [slot[0].get_class(), slot[1]]
	)
	for slot_name in ["TerrainBuildingStyle.scene", "BuildingStyle.facade_material"]:
		check(slot_name in names, slot_name)
	terrain.free()


func _world(type: String) -> Node:
	var world: Node = ClassDB.instantiate(type)
	if world is TerrainGenerator:
		world.apply_preset("inhabited")
	return world


func _save_with_every_slot_filled(type: String, folder: String) -> int:
	var world := _world(type)
	var slots := Slots.find(world)
	var assets := Slots.fill(slots)
	for index in assets.size():
		assets[index].resource_path = "res://slot_%s_%d.tres" % [type, index]
	check_eq(world.save_world(folder), OK, world.get_last_error())
	# The node's own materials are not saved.
	var count := slots.filter(func(slot): return slot[0] != world).size()
	world.free()
	return count


func _ways_to_name_the_trap(folder: String) -> Array:
	for file_name in ["trap.tres", "trap.tres.png"]:
		DirAccess.copy_absolute(TRAP, folder.path_join(file_name))
	var uid := ResourceUID.create_id()
	ResourceUID.add_id(uid, TRAP)
	var outside := folder + "/trap.tres"
	var climb := "res://" + "../".repeat(20) + outside.trim_prefix("/")
	return [
		TRAP,
		TRAP.replace("res://", "RES://"),
		TRAP.replace(".tres", ".TRES"),
		TRAP.replace("saves/", "saves\\"),
		TRAP + "::1.png",
		ResourceUID.id_to_text(uid),
		ResourceUID.id_to_text(uid) + ".png",
		outside,
		climb,
		climb + ".png",
		climb.replace("../", "..\\"),
	]
