extends "res://tests/harness/test_case.gd"

const Blocks := preload("../voxel/fixtures.gd")
const SlowLayer := preload("slow_layer.gd")
const Terrains := preload("../terrain/fixtures.gd")

const LAYER := """
extends TerrainScriptLayer
func _generate(_origin, _step, _size, heights):
	%s
	return heights
"""


class Pillars:
	extends VoxelWorldScriptLayer

	var id := 3

	func _generate(origin: Vector3i, size: Vector3i, blocks: PackedInt32Array):
		for z in size.z:
			for x in size.x:
				for y in size.y if (origin.x + x) % 8 == 0 and origin.z + z == 5 else 0:
					blocks[x + size.x * (y + size.y * z)] = id
		return blocks


func test_workers_run_it_and_the_world_follows_its_variables():
	var layer := SlowLayer.new()
	var terrain := _terrain_of(layer)
	await terrain.generation_finished
	check(not layer.threads.is_empty() and not layer.threads.has(OS.get_main_thread_id()))
	check(layer.threads.values().all(func(size): return size.x > 8), str(layer.threads))
	layer.tilt = 0.25
	await terrain.generation_finished
	await physics_frames(2)
	check_near(Terrains.ray_down(terrain, Vector3(40, 10, 9)).position.y, 15.0, 0.01)
	SlowLayer.lift = 2.0
	terrain.generate()
	check_eq(terrain.get_sampler().get_height(40, 9), 17.0)
	SlowLayer.lift = 0.0


func test_a_block_script_is_seen_and_solid_within_its_heights():
	var world := Blocks.world()
	var layer := Pillars.new()
	layer.max_height = 69
	world.layers.append(layer)
	add_child(world)
	check_eq(world.generate_now(), OK)
	await physics_frames(2)
	check_near(Terrains.ray_down(world, Vector3(16.5, 60, 5.5)).position.y, 70.0, 0.01)
	check_eq([world.get_block(Vector3i(16, 50, 5)), world.get_block(Vector3i(17, 50, 5))], [3, 0])
	expect_error("returns -1 at index")
	layer.id = -1
	check_eq(world.generate_now(), OK)
	check_eq(world.get_block(Vector3i(16, 50, 5)), 0)


func test_a_bad_result_leaves_the_layer_out_everywhere():
	expect_error("A script layer is left out")
	for line in [
		"heights = null",
		"heights.resize(1)",
		"heights.fill(NAN if _origin.x > 30 else 50.0)",
		"instance_from_id(Engine.get_meta('asker')).get_height(0, 0)",
	]:
		var terrain := _terrain_of(_layer(line))
		terrain.size = Vector2i(256, 256)
		Engine.set_meta("asker", terrain.get_instance_id())
		check_eq(terrain.generate_now(), OK, line)
		await physics_frames(2)
		check_eq(terrain.get_height(3, 3), 5.0, line)
		check_near(Terrains.ray_down(terrain, Vector3(3, 30, 3)).position.y, 5.0, 0.01, line)
		terrain.free()
	Engine.remove_meta("asker")


func test_a_script_error_is_reported_once():
	var output := []
	var project := ProjectSettings.globalize_path("res://")
	var arguments := ["--headless", "--path", project, "-s", "res://tests/rules/failing.gd"]
	check_eq(OS.execute(OS.get_executable_path(), arguments, output, true), 0)
	var text := "".join(output)
	for part in ["SCRIPT ERROR", "A script layer is left out", "height 5"]:
		check_eq(text.count(part), 1, text)


func test_reloading_the_script_and_freeing_the_node_while_it_runs_are_safe():
	var layer := _layer("OS.delay_msec(20)")
	var terrain := _terrain_of(layer)
	Terrains.stream(terrain, 2000.0)
	terrain.add_child(Camera3D.new())
	for turn in 12:
		await frames(2)
		layer.get_script().source_code = LAYER % ("OS.delay_msec(20); heights.fill(%d)" % turn)
		check_eq(layer.get_script().reload(true), OK)
		check_eq(terrain.get_height(0, 0), turn)
	await frames(2)
	terrain.free()
	await frames(5)


func test_a_save_keeps_the_games_own_script_and_never_supplies_one():
	var layer := SlowLayer.new()
	layer.tilt = 2.0
	var terrain := _terrain_of(layer)
	check_eq(terrain.save_world(scratch_path("save")), OK)
	check_contains(FileAccess.get_file_as_string(scratch_path("save/world.json")), "slow_layer.gd")
	layer.strength = 0.5
	expect_error("replaced the game's layers")
	check_eq(terrain.load_world(scratch_path("save")), OK)
	check_eq(terrain.get_height(10, 0), 25.0)
	var other := TerrainGenerator.new()
	expect_error("left out")
	check_eq(other.load_world(scratch_path("save")), OK)
	check_eq([other.layers[1].get_script(), other.get_height(10, 0)], [null, 5.0])
	other.free()


func _layer(line: String) -> TerrainScriptLayer:
	var script := GDScript.new()
	script.source_code = LAYER % line
	script.reload()
	return script.new()


func _terrain_of(layer: TerrainScriptLayer) -> TerrainGenerator:
	var terrain := Terrains.bare(Vector2i(64, 64))
	terrain.layers = [Terrains.flat(5), layer]
	add_child(terrain)
	return terrain
