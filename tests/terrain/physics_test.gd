extends "res://tests/harness/test_case.gd"
# physics: godot, jolt

const Fixtures := preload("fixtures.gd")


func test_mesh_height_and_ray_agree_within_a_centimetre():
	var terrain := Fixtures.bare(Vector2i(100, 83))
	add_child(terrain)
	var camera := Camera3D.new()
	camera.position = Fixtures.on_ground(terrain, 50, 40)
	add_child(camera)
	check_eq(terrain.generate_now(), OK)
	await physics_frames(1)
	var worst := Vector2.ZERO
	var area := 0.0
	for chunk in Fixtures.shown(terrain):
		var arrays = chunk.mesh.surface_get_arrays(0)
		var indices = arrays[Mesh.ARRAY_INDEX]
		for first in range(0, indices.size(), 3):
			var corners := [0, 1, 2].map(
				func(i): return arrays[Mesh.ARRAY_VERTEX][indices[first + i]]
			)
			var footprint: float = (corners[2] - corners[0]).cross(corners[1] - corners[0]).y / 2.0
			area += footprint
			if footprint > 0.0 and first % 7 == 0:
				var point = chunk.position + corners[0] * 0.2 + corners[1] * 0.3 + corners[2] * 0.5
				var hit: Vector3 = Fixtures.ray_down(terrain, point).get("position", Vector3.INF)
				worst = worst.max(
					Vector2(terrain.get_height(point.x, point.z) - point.y, hit.y - point.y).abs()
				)
	check_eq(area, 100 * 83)
	check(worst.x < 0.01 and worst.y < 0.01, "get_height and the ray are off by %s" % worst)
	check(
		Fixtures.ray_down(terrain, Fixtures.on_ground(terrain, 100.5, 70)).is_empty(),
		"solid past its size"
	)


func test_moving_and_turning_the_node_moves_the_world():
	var terrain := Fixtures.bare()
	var streamer := Fixtures.stream(terrain)
	terrain.transform = Transform3D(Basis(Vector3.UP, 1.0), Vector3(900, -30, 200))
	add_child(terrain)
	var spot := Fixtures.on_ground(terrain, -700.3, 41.6)
	var viewer := _viewer(streamer, terrain.to_global(spot))
	terrain.generate_now()
	check(streamer.is_ready_at(viewer.position) and not streamer.is_ready_at(spot))
	terrain.position.y += 12.0
	await physics_frames(2)
	check_near(Fixtures.ray_down(terrain, viewer.position).position, terrain.to_global(spot), 0.01)


func test_two_bodies_five_kilometres_apart_both_stand_with_nothing_drawn():
	var terrain := Fixtures.bare()
	terrain.layers[0].scale = Vector2(2000, 2000)
	var streamer := Fixtures.stream(terrain)
	add_child(terrain)
	var crates := [10.0, 5010.0].map(func(x): return _crate(Fixtures.on_ground(terrain, x, -7)))
	for crate in crates:
		streamer.add_viewer(crate, false)
	await _release_when_ready(streamer, crates)
	for crate in crates:
		_check_stands(terrain, crate)
	check_eq(Fixtures.shown(terrain), [])


func test_a_teleported_body_lands():
	var terrain := Fixtures.bare()
	terrain.layers[0].scale = Vector2(2000, 2000)
	var streamer := Fixtures.stream(terrain)
	add_child(terrain)
	var crate := _crate(Vector3.ZERO)
	streamer.add_viewer(crate)
	await wait_until(streamer.is_idle, 30)
	crate.position = Fixtures.on_ground(terrain, -20000.5, 3000) + Vector3.UP * 2
	check(not streamer.is_ready_at(crate.position) and not streamer.is_idle())
	await _release_when_ready(streamer, [crate])
	_check_stands(terrain, crate)
	await wait_until(streamer.is_idle, 30)
	check(
		Fixtures.ray_down(terrain, Fixtures.on_ground(terrain, 0, 0)).is_empty(), "old ground stays"
	)


func test_collision_follows_its_properties():
	var terrain := Fixtures.bare()
	add_child(terrain)
	terrain.generate_now()
	var spot := Fixtures.on_ground(terrain, 9.3, 9.4)
	terrain.collision_layer = 4
	terrain.collision_mask = 6
	terrain.physics_material = PhysicsMaterial.new()
	terrain.generate_now()
	await physics_frames(1)
	check(Fixtures.ray_down(terrain, spot, 1).is_empty())
	var body = Fixtures.ray_down(terrain, spot, 4).collider
	check_eq([body.collision_mask, body.physics_material_override], [6, terrain.physics_material])
	terrain.collision_enabled = false
	terrain.generate_now()
	await physics_frames(1)
	check(Fixtures.ray_down(terrain, spot).is_empty())


func test_a_felled_tree_is_no_longer_solid_and_stays_gone():
	var terrain := Fixtures.bare()
	terrain.layers = []
	terrain.vegetation = [TerrainScatterRule.new()]
	terrain.vegetation[0].clumping = 0.0
	var streamer := Fixtures.stream(terrain)
	add_child(terrain)
	var viewer := _viewer(streamer, Vector3.ZERO)
	var tree := terrain.get_nearest_instance(Vector3.ZERO, 50.0)
	check(await _is_blocked(terrain, tree.position))
	check(terrain.remove_instance(tree.id))
	check(not await _is_blocked(terrain, tree.position))
	viewer.position.x = 3000.0
	terrain.generate_now()
	viewer.position.x = 0.0
	check(not await _is_blocked(terrain, tree.position))
	check(terrain.restore_instance(tree.id))
	check(await _is_blocked(terrain, tree.position))


func test_boulders_collide_as_uneven_blocks():
	var terrain := Fixtures.bare()
	terrain.layers = []
	var rule := TerrainScatterRule.new()
	rule.model = TerrainScatterRule.MODEL_BOULDERS
	rule.spacing = 20.0
	rule.clumping = 0.0
	terrain.vegetation = [rule]
	var streamer := Fixtures.stream(terrain)
	add_child(terrain)
	var rock := terrain.get_nearest_instance(Vector3.ZERO, 100.0)
	_viewer(streamer, rock.position)
	terrain.generate_now()
	await physics_frames(1)
	var tops := {}
	for step in 169:
		var at: Vector3 = rock.position + Vector3(step % 13 - 6, 0, floorf(step / 13.0) - 6) * 0.5
		var query := PhysicsRayQueryParameters3D.create(at + Vector3.UP * 9, at + Vector3.DOWN * 9)
		var hit := terrain.get_world_3d().direct_space_state.intersect_ray(query)
		tops[snappedf(hit.position.y, 0.25)] = true
	check(tops.size() > 6, "the top is as flat as a drum: %s" % [tops.keys()])


func test_rays_hit_sculpted_ground_whether_the_edit_is_small_or_large():
	var terrain := Fixtures.bare(Vector2i(256, 256))
	var streamer := Fixtures.stream(terrain)
	add_child(terrain)
	_viewer(streamer, Vector3(64, 0, 64))
	terrain.generate_now()
	for radius in [9.0, 100.0]:
		terrain.sculpt(Vector3(64, 0, 64), radius, -7.5)
		check_eq(streamer.is_ready_at(Vector3(64, 0, 64)), radius < 10)
		await wait_until(streamer.is_idle, 30)
		await physics_frames(1)
		for step in 12:
			var spot := Fixtures.on_ground(terrain, 58.2 + step, 70.4 - 1.1 * step)
			check_near(Fixtures.ray_down(terrain, spot).position, spot, 0.02)


func test_bodies_ride_ground_that_is_raised_and_follow_it_down():
	var terrain := Fixtures.meadow(Vector2i(192, 192))
	add_child(terrain)
	terrain.generate_now()
	var crate := _crate(Vector3(64, 3.5, 64))
	crate.freeze = false
	var flier := _crate(Vector3(62, 40, 70))
	flier.freeze = false
	flier.gravity_scale = 0.0
	var walker := CharacterBody3D.new()
	walker.add_child(CollisionShape3D.new())
	walker.get_child(0).shape = CapsuleShape3D.new()
	walker.position = Vector3(60, 6, 61)
	add_child(walker)
	await physics_frames(3)
	for radius in [30.0, 30.0, 150.0]:
		terrain.sculpt(crate.position, radius, 4, 0.2)
		terrain.generate_now()
		await physics_frames(6)
		_check_stands(terrain, crate)
		check_near(walker.position.y - terrain.get_height(60, 61), 1.0, 0.05)
	check_eq(flier.position.y, 42.0)
	crate.sleeping = true
	terrain.sculpt(crate.position, 30, -0.4, 0.2)
	await physics_frames(30)
	_check_stands(terrain, crate)


func _is_blocked(terrain: TerrainGenerator, foot: Vector3) -> bool:
	terrain.generate_now()
	await physics_frames(1)
	var query := PhysicsRayQueryParameters3D.create(
		foot + Vector3(-2, 1, 0), foot + Vector3(2, 1, 0)
	)
	return not terrain.get_world_3d().direct_space_state.intersect_ray(query).is_empty()


func _viewer(streamer: ChunkStreamer, at: Vector3) -> Node3D:
	var viewer := Node3D.new()
	viewer.position = at
	add_child(viewer)
	streamer.add_viewer(viewer, false)
	return viewer


func _crate(over: Vector3) -> RigidBody3D:
	var crate := RigidBody3D.new()
	crate.add_child(CollisionShape3D.new())
	crate.get_child(0).shape = BoxShape3D.new()
	crate.position = over + Vector3.UP * 2
	crate.freeze = true
	add_child(crate)
	return crate


func _release_when_ready(streamer: ChunkStreamer, crates: Array):
	await wait_until(
		func(): return crates.all(func(crate): return streamer.is_ready_at(crate.position)), 30
	)
	for crate in crates:
		crate.freeze = false
	await physics_frames(90)


func _check_stands(terrain: TerrainGenerator, crate: RigidBody3D):
	check_near(crate.position.y - terrain.get_height(crate.position.x, crate.position.z), 0.5, 0.15)
