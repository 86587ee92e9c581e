extends "res://tests/harness/test_case.gd"
## Snapshots of the two worlds.

const Terrains := preload("../terrain/fixtures.gd")
const Voxels := preload("../voxel/fixtures.gd")


func test_a_terrains_sampler_answers_as_the_node_did_and_outlives_it():
	var terrain := Terrains.meadow(Vector2i(128, 128))
	terrain.layers = Terrains.rough_layers()
	terrain.vegetation = [TerrainScatterRule.new()]
	terrain.vegetation[0].clumping = 0.0
	var pad := TerrainPad.new()
	pad.position = Vector3(70, 30, 70)
	terrain.add_child(pad)
	add_child(terrain)
	terrain.sculpt(Vector3(20, 0, 20), 8, 3)
	terrain.paint_surface(Vector3(20, 0, 20), 8, "sand")
	var before := _ask_terrain(terrain)
	var sampler := terrain.get_sampler()
	terrain.sculpt(Vector3(20, 0, 20), 8, 3)
	terrain.seed += 1
	check(_ask_terrain(terrain.get_sampler()) != before)
	terrain.free()
	_check_threads_agree(_ask_terrain.bind(sampler), before)


func test_a_batch_of_heights_equals_single_ones():
	var terrain: TerrainGenerator = Terrains.bare()
	var points := PackedVector2Array()
	for index in 5000:
		points.append(Vector2(index * 0.37 - 900, index % 71 * 1.5))
	var singly := Array(points).map(func(point): return terrain.get_height(point.x, point.y))
	check(terrain.get_sampler().get_heights(points) == PackedFloat32Array(singly))
	check_eq(terrain.get_heights([]), PackedFloat32Array())
	terrain.free()


func test_a_block_worlds_sampler_answers_as_the_node_did_and_outlives_it():
	var world := Voxels.world("basic")
	world.set_block(Vector3i(3, 120, 4), 5)
	var before := _ask_blocks(world)
	var sampler := world.get_sampler()
	world.set_block(Vector3i(3, 120, 4), 6)
	check(_ask_blocks(world.get_sampler()) != before)
	world.free()
	_check_threads_agree(_ask_blocks.bind(sampler), before)


func test_a_box_of_blocks_equals_single_ones_across_the_worlds_edge():
	var world := Voxels.world("basic")
	var from := Voxels.surface(world, 0, 0) - Vector3i(2, 4, 1)
	world.set_block(from + Vector3i(3, 5, 2), 7)
	var singly := PackedInt32Array()
	for z in 4:
		for y in 7:
			for x in 5:
				singly.append(world.get_block(from + Vector3i(x, y, z)))
	check_eq(world.get_blocks_in(from, Vector3i(5, 7, 4)), singly)
	check_eq(world.get_blocks_in(Vector3i.MAX, Vector3i(2, 1, 1)), PackedInt32Array([0, 0]))
	expect_error("size: must not be negative, or hold more")
	for size in [Vector3i.MAX, Vector3i(-1, -1, 1)]:
		check_eq(world.get_sampler().get_blocks_in(from, size), PackedInt32Array())
	world.free()


func test_there_is_no_sampler_before_any_good_settings():
	var world := VoxelWorld.new()
	world.block_size = -1
	expect_error("block_size")
	check_eq(world.get_sampler(), null)
	world.free()


func _check_threads_agree(ask: Callable, expected: Array):
	var threads := [Thread.new(), Thread.new(), Thread.new()]
	for thread in threads:
		thread.start(func(): return range(30).all(func(_round): return ask.call() == expected))
	for thread in threads:
		check(thread.wait_to_finish())


func _ask_terrain(source) -> Array:
	return [
		source.get_heights([Vector2(20, 20), Vector2(70, 70)]),
		source.get_normal(22, 21),
		source.get_surface(20, 20),
		source.get_instances(Rect2(0, 0, 64, 64)),
		source.raycast(Vector3(20, 99, 20), Vector3.DOWN, 500),
	]


func _ask_blocks(source) -> Array:
	return [
		source.get_block(Vector3i(3, 120, 4)),
		source.get_blocks_in(Vector3i(0, 50, 0), Vector3i(8, 30, 8)),
		source.raycast(Vector3(9, 127, 9), Vector3.DOWN, 200),
		source.get_block_id("planks"),
	]
