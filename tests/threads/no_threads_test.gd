extends "res://tests/harness/test_case.gd"
## With no worker threads, as on the web, the main thread does their jobs between frames.

const Blocks := preload("../voxel/fixtures.gd")
const Terrains := preload("../terrain/fixtures.gd")
const Towns := preload("../settlement/fixtures.gd")


## This file has a process of its own, so no thread has been started yet.
func set_up():
	ProjectSettings.set_setting("worldloom/threads/count", 0)


func test_every_kind_of_world_arrives_over_frames():
	var worlds := [Terrains.bare(), Blocks.world(), BuildingGenerator.new(), TrackGenerator2D.new()]
	for world in worlds + [DungeonGenerator.new()]:
		var ratios := Terrains.record(world.generation_progress)
		add_child(world)
		await world.generation_finished
		check(world.get_stats().loaded > 0 and ratios[-1] == 1.0, world.get_class())
	check_eq(_worker_count(), 0)


func test_waiting_baking_maps_and_saves_work():
	var terrain := Towns.village()
	Terrains.stream(terrain, 40.0)
	add_child(terrain)
	check_eq(terrain.generate_now(), OK)
	var baked: Node = terrain.bake(Rect2i(0, 0, 64, 64))
	check(baked.get_child_count() > 0)
	baked.free()
	terrain.request_map(Rect2(0, 0, 64, 64), Vector2i(8, 8))
	check_eq((await terrain.map_ready).get_width(), 8)
	terrain.prepare(Rect2(900, 900, 100, 100))
	await terrain.prepared
	terrain.sculpt(Vector3(9, 0, 9), 4.0, 2.0)
	check_eq(terrain.save_world(scratch_path("save")), OK)
	check_eq(_worker_count(), 0)


## Only Linux tells.
func _worker_count() -> int:
	if not DirAccess.dir_exists_absolute("/proc/self/task"):
		return 0
	var name_of := func(task):
		return FileAccess.open("/proc/self/task/%s/comm" % task, FileAccess.READ).get_line()
	var names := Array(DirAccess.get_directories_at("/proc/self/task")).map(name_of)
	return names.filter(func(it): return it.begins_with("worldloom")).size()
