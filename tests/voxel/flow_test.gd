extends "res://tests/network/network_case.gd"
## Liquids and random ticks, as the frames go by.

const Fixtures := preload("fixtures.gd")
const SPRING := Vector3i(30, 32, 30)
const EDGE := SPRING + 7 * Vector3i.RIGHT

@onready var world := Fixtures.yard()
@onready var water := world.get_block_id("water")


func test_water_flows_by_itself_is_drawn_and_rebuilds_no_collision():
	add_child(world)
	world.generate_now()
	var bodies := world.find_children("*", "StaticBody3D", true, false)
	var area := Fixtures.drawn_area(world)
	world.set_block(SPRING, water)
	await wait_until(func(): return world.get_block(EDGE) == water, 30)
	await wait_until(func(): return Fixtures.drawn_area(world) > area + 113, 30)
	check_eq(world.find_children("*", "StaticBody3D", true, false), bodies)


func test_a_flow_stops_when_it_is_off_or_paused_and_goes_on_after_a_load():
	add_child(world)
	world.simulation_enabled = false
	world.set_block(SPRING, water)
	check(not world.simulate(6))
	var reached := world.get_blocks_in(SPRING, Vector3i(8, 1, 1))
	check_eq(reached.count(water), 4)
	await get_tree().create_timer(0.5).timeout
	world.simulation_enabled = true
	world.process_mode = PROCESS_MODE_DISABLED
	await get_tree().create_timer(0.5).timeout
	check_eq(world.get_blocks_in(SPRING, Vector3i(8, 1, 1)), reached)
	world.save_world(scratch_path("save"))
	var loaded := VoxelWorld.new()
	add_child(loaded)
	check_eq(loaded.load_world(scratch_path("save")), OK)
	await wait_until(func(): return loaded.get_block(EDGE) == water, 30)
	check(world.simulate(100) and loaded.simulate(100))
	check_eq(loaded.get_edits_hash(), world.get_edits_hash())


func test_the_server_alone_runs_a_flow_and_its_client_gets_it_with_states_and_data():
	var server := Peers.host(self, world)
	var remote := Fixtures.yard()
	var client := await joined(remote, server)
	var asked := []
	server.check = func(edit):
		asked.append(edit.kind)
		return true
	remote.set_block(SPRING, water)
	remote.set_block(Vector3i(2, 32, 2), world.get_block_id("chest"), 3)
	remote.set_block_data(Vector3i(2, 32, 2), {"coins": 7})
	await wait_until(func(): return remote.get_block_state(EDGE) == 7 * VoxelWorld.STATE_STAGE, 30)
	await agree(server, [client])
	check_eq(asked, [&"blocks", &"blocks", &"block_data"])
	check_eq(
		[world.get_block_state(Vector3i(2, 32, 2)), world.get_block_data(Vector3i(2, 32, 2))],
		[3, {"coins": 7}]
	)


func test_random_ticks_grow_a_crop():
	add_child(world)
	world.random_tick_interval = 0.2
	var seedling := Vector3i(4, 32, 4)
	world.set_block(seedling, world.get_block_id("wheat"))
	var grow := func(at, _block): world.set_block_state(at, world.get_block_state(at) + 16)
	world.block_ticked.connect(grow)
	var height := func(): return world.raycast(Vector3(4.5, 40, 4.5), Vector3.DOWN, 20).point.y
	var young: float = height.call()
	await wait_until(func(): return world.get_block_state(seedling) >= 48, 30)
	check(height.call() > young + 0.25)
