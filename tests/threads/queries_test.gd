extends "res://tests/harness/test_case.gd"
## Queries on other threads.

const Terrains := preload("../terrain/fixtures.gd")
const Tracks := preload("../track/fixtures.gd")
const Voxels := preload("../voxel/fixtures.gd")
const FAR := Vector3i(9000, 0, 9000)

var _is_stopping := false


func test_a_worker_sees_a_pad_where_it_is_and_leaves_it_there():
	var terrain := Terrains.meadow(Vector2i(128, 128))
	var pad := TerrainPad.new()
	pad.position = Vector3(70, 30, 70)
	terrain.add_child(pad)
	add_child(terrain)
	check_near(_on_a_worker(terrain.get_height.bind(70, 70)), 30.0, 0.01)
	await frames(2)
	check_near(terrain.get_height(70, 70), 30.0, 0.01)
	check_eq(terrain.get_height(0, 0), 5.0)


func test_a_worker_sees_a_changed_setting_and_the_world_stays_endless():
	var world := Voxels.world()
	add_child(world)
	Voxels.stream(world, 16)
	var ground := world.get_block(FAR)
	check(ground != 0)
	world.seed += 1
	check_eq(_on_a_worker(world.get_block.bind(FAR)), ground)
	await frames(2)
	check_eq(world.get_block(FAR), ground)


func test_a_worker_gets_what_the_main_thread_gets_from_each_generator():
	var terrain := preload("../settlement/fixtures.gd").village()
	var track := Tracks.endless()
	var building := BuildingGenerator.new()
	for generator in [terrain, track, building]:
		add_child(generator)
	var queries := [
		terrain.get_settlements.bind(Rect2(0, 0, 512, 512)),
		terrain.get_instances.bind(Rect2(0, 0, 64, 64)),
		terrain.get_surface.bind(3, 4),
		track.get_heights.bind(0, 90000, 50),
		building.get_plan,
	]
	for query in queries:
		check_eq(_on_a_worker(query), query.call(), query.get_method())


func test_workers_query_while_the_main_thread_adds_and_frees_roads():
	var terrain := Terrains.meadow(Vector2i(128, 128))
	add_child(terrain)
	var workers := [Thread.new(), Thread.new()]
	for worker in workers:
		worker.start(_heights_seen.bind(terrain))
	for step in 100:
		var road := TerrainRoad.new()
		road.curve = Curve3D.new()
		road.curve.add_point(Vector3(10, 5, 10 + step % 20))
		road.curve.add_point(Vector3(110, 5, 10))
		terrain.add_child(road)
		terrain.get_height(50, 10)
		await frames(1)
		road.free()
	_is_stopping = true
	for worker in workers:
		await wait_until(func(): return not worker.is_alive(), 20)
		check_eq(worker.wait_to_finish(), [5.0])


func test_the_main_thread_goes_on_during_a_slow_query():
	var terrain := Terrains.bare(Vector2i(64, 64))
	add_child(terrain)
	Terrains.stream(terrain, 1)
	terrain.get_height(0, 0)
	var worker := Thread.new()
	var started := Semaphore.new()
	worker.start(
		func():
			started.post()
			terrain.get_height_image(Rect2i(0, 0, 4096, 4096))
	)
	started.wait()
	OS.delay_msec(20)
	terrain.get_height(1, 1)
	check(worker.is_alive(), "the main thread's query waited for the worker's")
	await wait_until(func(): return not worker.is_alive(), 100)
	worker.wait_to_finish()


func test_what_needs_the_tree_is_refused_on_a_worker():
	var terrain := Terrains.bare(Vector2i(64, 64))
	add_child(terrain)
	var streamer := Terrains.stream(terrain, 1)
	expect_error("built or asked about only on the main thread")
	_on_a_worker(terrain.generate_now)
	expect_error("asking about chunks works only on the main thread")
	check_eq(_on_a_worker(streamer.is_ready_at.bind(Vector3.ZERO)), false)


func _on_a_worker(query: Callable) -> Variant:
	var worker := Thread.new()
	worker.start(query)
	return worker.wait_to_finish()


func _heights_seen(terrain: TerrainGenerator) -> Array:
	var seen := {}
	while not _is_stopping:
		seen[terrain.get_height(100, 110)] = true
		terrain.get_surface(50, 10)
	return seen.keys()
