extends "res://tests/harness/test_case.gd"
# physics: godot, jolt

const Fixtures := preload("fixtures.gd")


func test_physics_rays_hit_what_voxel_rays_do():
	var world := Fixtures.world("basic", Vector3i(40, 128, 40))
	world.block_size = 0.5
	world.trees = []
	world.transform = Transform3D(Basis(Vector3.UP, 0.7), Vector3(30, -9, 4))
	add_child(world)
	world.generate_now()
	await physics_frames(2)
	for step in 200:
		var from := Vector3(0.105 + fmod(step * 1.37, 19.0), 63.9, 0.205 + fmod(step * 0.73, 19.0))
		var expected: Vector3 = world.raycast(from, Vector3.DOWN, 64).point
		check_near(
			_ray(world, from, 64).get("position", Vector3.INF), world.to_global(expected), 0.01
		)


func test_digging_and_building_change_collision_in_the_next_frame_and_water_is_not_solid():
	var world := Fixtures.world()
	add_child(world)
	world.generate_now()
	var top := Fixtures.surface(world, 15, 16)
	var above := world.block_to_local(top + Vector3i.UP * 5)
	world.fill_box(top, top + Vector3i.DOWN * 3, world.get_block_id("water"))
	await frames(1)
	check_near(_ray(world, above, 20).position.y, top.y - 3, 0.01)
	world.set_block(top + Vector3i.UP, world.get_block_id("stone"))
	await frames(1)
	check_near(_ray(world, above, 20).position.y, top.y + 2, 0.01)


func test_a_body_stands_at_the_spawn_point_of_each_preset_far_from_the_origin():
	for preset in ["basic", "floating_islands", "flat"]:
		var world := Fixtures.world(preset)
		var streamer := ChunkStreamer.new()
		world.add_child(streamer)
		add_child(world)
		var feet := world.get_spawn_point(Vector2(-3000, -2000))
		var crate := RigidBody3D.new()
		crate.add_child(CollisionShape3D.new())
		crate.get_child(0).shape = BoxShape3D.new()
		crate.get_child(0).shape.size = Vector3.ONE * 0.8
		crate.position = feet + Vector3.UP
		crate.freeze = true
		world.add_child(crate)
		streamer.add_viewer(crate, false)
		check(not streamer.is_ready_at(feet))
		await wait_until(streamer.is_ready_at.bind(feet), 30)
		crate.freeze = false
		await physics_frames(50)
		check_near(crate.position.y, feet.y + 0.4, 0.05, preset)
		check(not streamer.is_ready_at(feet + Vector3.RIGHT * 200))
		check_eq(streamer.get_stats().mesh_chunks, 0)
		world.free()


func _ray(world: VoxelWorld, from: Vector3, length: float) -> Dictionary:
	var start := world.to_global(from)
	var query := PhysicsRayQueryParameters3D.create(start, start + Vector3.DOWN * length)
	return world.get_world_3d().direct_space_state.intersect_ray(query)
