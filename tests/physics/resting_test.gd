extends "res://tests/harness/test_case.gd"
## Bodies whose ground goes away.
# physics: godot, jolt

const Blocks := preload("../voxel/fixtures.gd")
const Bodies := preload("bodies.gd")
const Terrains := preload("../terrain/fixtures.gd")


func test_a_sleeping_body_falls_when_one_block_or_many_are_mined():
	var world := Blocks.world("flat", Vector3i(96, 128, 96))
	add_child(world)
	var top := Blocks.surface(world, 40, 40)
	world.generate_now()
	var item := Bodies.rigid(self, Bodies.cube(0.25), Vector3(top) + Vector3(0.5, 0.15, 0.5))
	for reach in [0, 38]:
		await wait_until(func(): return item.sleeping, 20.0)
		top.y -= 1
		world.fill_box(top - Vector3i(reach, 0, reach), top + Vector3i(reach, 1, reach), 0)
		await wait_until(func(): return item.position.y < top.y + 0.2, 20.0)


func test_a_sleeping_body_falls_when_its_plant_is_removed():
	var terrain := Terrains.bare()
	terrain.layers = []
	var rule := TerrainScatterRule.new()
	rule.mesh = BoxMesh.new()
	rule.foot_radius = 1.0
	rule.tilt = 0.0
	terrain.vegetation = [rule]
	add_child(terrain)
	terrain.generate_now()
	var stump := terrain.get_nearest_instance(Vector3(64, 0, 64), 60.0)
	var item := Bodies.rigid(self, Bodies.cube(0.25), stump.position + Vector3.UP)
	await wait_until(func(): return item.sleeping, 20.0)
	check(item.position.y > 0.3)
	terrain.remove_instance(stump.id)
	await wait_until(func(): return item.position.y < 0.2, 20.0)


func test_a_held_body_waits_for_its_ground_and_goes_on_as_it_was():
	var terrain := Terrains.bare()
	terrain.layers = []
	var streamer := Terrains.stream(terrain, 64.0)
	var viewer := Node3D.new()
	add_child(viewer)
	streamer.add_viewer(viewer)
	add_child(terrain)
	var held := Bodies.rigid(self, Bodies.cube(1.0), Vector3(400, 2, 0))
	var free := Bodies.rigid(self, Bodies.cube(1.0), Vector3(400, 2, 9))
	held.process_mode = Node.PROCESS_MODE_ALWAYS
	streamer.add_body(held)
	await wait_until(func(): return free.position.y < -2.0, 20.0)
	check(held.position.y > 1.5)
	viewer.position.x = 400.0
	await wait_until(func(): return held.position.y < 0.55, 20.0)
	check_eq(held.process_mode, Node.PROCESS_MODE_ALWAYS)
	held.can_sleep = false
	viewer.position.x = 0.0
	await wait_until(streamer.is_idle, 20.0)
	await physics_frames(30)
	check_near(held.position.y, 0.5, 0.1)
	streamer.remove_body(held)
	await wait_until(func(): return held.position.y < -1.0, 20.0)
	expect_error("must be a Node3D or a Node2D")
	streamer.add_body(self)
