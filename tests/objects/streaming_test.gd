extends "case.gd"
# physics: godot, jolt


func test_scenes_enter_near_a_viewer_on_solid_ground_and_leave_again():
	var terrain := Fixtures.plain()
	terrain.layers = Terrains.rough_layers()
	terrain.spawns[0].max_slope = 90.0
	var events := []
	terrain.object_spawned.connect(func(node, id): events.append([id, node.is_node_ready()]))
	terrain.object_despawning.connect(func(node, id): events.erase([id, node.is_inside_tree()]))
	var listed := terrain.get_spawns(Fixtures.AREA)
	await _visit(terrain)
	for place in [Vector3.ZERO, Vector3(20, 0, 5), Vector3(130, 0, -90)]:
		await _go_to(place)
		var nodes := terrain.get_object_nodes()
		check(nodes.size() > 3)
		check_eq(events.size(), nodes.size())
		for object in listed:
			var distance: float = (object.position - place).slide(Vector3.UP).length()
			check(
				nodes.has(object.id) if distance < 30 else distance < 47 or not nodes.has(object.id)
			)
			if nodes.has(object.id):
				check(nodes[object.id].global_transform.is_equal_approx(object.transform))
				check_near(
					nodes[object.id].ground_when_ready.get("position"), object.position, 0.02
				)
				check_eq(terrain.get_object_id(nodes[object.id].get_node("Box")), object.id)
	terrain.spawns = []
	await _settle()
	check_eq([events, terrain.get_object_nodes()], [[], {}])


func test_a_rigid_scene_never_falls_through_while_the_viewer_races_past():
	await _visit(Fixtures.plain([Fixtures.rule("crate", 8.0, Fixtures.crate())]))
	world.spawns[0].live_distance = 500.0
	var heights := []
	world.object_despawning.connect(func(node, _id): heights.append(node.global_position.y))
	for step in 150:
		viewer.position.x += 2.0 if step != 100 else 1000.0
		await physics_frames(2)
	check(heights.size() > 30)
	check_near(heights.min(), 5.0, 0.1)


func test_a_pushed_crate_keeps_its_place_when_asked_to():
	await _visit(Fixtures.plain([Fixtures.rule("crate", 20.0, Fixtures.crate())]))
	var object := _nearest()
	var body: RigidBody3D = world.get_object_node(object.id)
	body.linear_velocity = Vector3(8, 3, 0)
	await physics_frames(200)
	var rest := body.global_transform
	check(rest.origin.distance_to(object.position) > 3.0)
	world.object_despawning.connect(func(_node, id): world.keep_object_place(id))
	await _go_to(Vector3(900, 0, 0))
	check_near(world.get_object(object.id).position, rest.origin, 0.01)
	await _go_to(rest.origin)
	check_near(world.get_object_node(object.id).global_position, rest.origin, 0.05)
	check_near(world.get_object_node(object.id).global_basis.x, rest.basis.x, 0.02)


func test_a_scene_that_travels_with_the_viewer_stays_and_is_not_doubled():
	await _visit(Fixtures.plain())
	var object := _nearest()
	var pet: Node3D = world.get_object_node(object.id)
	for step in range(1, 71) + range(69, -1, -1):
		viewer.position = object.position + Vector3.RIGHT * 10 * step
		pet.global_position = viewer.position
		await frames(2)
		check_near(pet.global_position, viewer.position, 0.001)
	await _settle()
	check_eq(world.get_object_node(object.id), pet)


func test_a_scene_that_runs_off_does_not_pop_up_at_home():
	await _visit(Fixtures.plain())
	var id: int = _nearest().id
	world.get_object_node(id).position.x += 100.0
	await wait_until(func(): return world.get_object_node(id) == null, 30.0)
	await _go_to(Vector3.UP * 5.0)
	check(world.get_object_node(id) == null)
	await _go_to(Vector3(500, 0, 0))
	await _go_to(Vector3.ZERO)
	check(world.get_object_node(id) != null)


func test_scenes_are_exact_1000_km_out_and_rest_through_a_shift():
	var origin := WorldloomOrigin.new()
	add_child(origin)
	await _visit(Fixtures.plain([Fixtures.rule("crate", 20.0, Fixtures.crate())]))
	origin.target = viewer
	origin.teleport(viewer, Vector3(1e6, 5, -1e6))
	await _settle()
	var pose := Fixtures.at(viewer.position + Vector3(1.234, 0, 2.345))
	var id: int = world.place_object(Fixtures.THING, pose, origin.get_offset())
	await _settle()
	await physics_frames(120)
	var nodes: Array = world.get_object_nodes().values()
	var places := nodes.map(origin.get_world_position)
	check_near(world.get_object_node(id).global_position, pose.origin, 0.001)
	origin.shift_to(origin.get_offset() + Vector3i(1280, 0, 0))
	await physics_frames(60)
	check(nodes.size() > 2)
	for index in nodes.size():
		check_near(nodes[index].global_position, origin.to_scene(places[index]), 0.002)


func test_a_freed_or_taken_scene_stays_away_until_the_viewer_has_left():
	await _visit(Fixtures.plain())
	var ids := Fixtures.live_ids(world)
	var taken: Node3D = world.get_object_node(ids[1])
	world.get_object_node(ids[0]).queue_free()
	taken.reparent(self)
	await _go_to(Vector3(0, 5, 0))
	await frames(5)
	check_eq(Fixtures.live_ids(world), ids.slice(2))
	await _go_to(Vector3(500, 0, 0))
	await _go_to(Vector3.ZERO)
	check_eq(Fixtures.live_ids(world), ids)
	check(is_instance_valid(taken) and taken.get_parent() == self)


func test_scenes_follow_sculpted_ground_without_starting_over():
	await _visit(Fixtures.plain())
	var object := _nearest()
	var node: Node3D = world.get_object_node(object.id)
	world.sculpt(object.position, 10.0, 4.0)
	await _settle()
	check_eq(world.get_object_node(object.id), node)
	check_near(
		node.global_position.y, world.get_height(object.position.x, object.position.z), 0.001
	)
	check(node.global_position.y > 8.0)


func test_a_server_keeps_scenes_and_ground_round_each_of_32_players():
	await _visit(Fixtures.plain())
	var places := range(1, 32).map(func(n): return Vector3(n * 700, 5, n % 5 * -1300))
	for place in places:
		var player := Node3D.new()
		player.position = place
		add_child(player)
		world.get_node("Streamer").add_viewer(player, false)
	await _settle()
	await physics_frames(2)
	for place in places:
		check(world.get_object_node(world.get_nearest_spawn("chest", place).id) != null)
		check_near(Terrains.ray_down(world, place).get("position"), place, 0.01)
	check_eq(world.get_stats().mesh_chunks, 0)


func test_far_meshes_stand_in_for_just_the_scenes_that_are_away():
	var rule := Fixtures.rule("chest", 30.0)
	rule.visible_from_afar = true
	rule.view_distance = 150.0
	await _visit(Fixtures.plain([rule]), Vector3.ZERO, true)
	var before := world.get_stats() as Dictionary
	check(before.far_objects > 20 and before.live_objects > 0)
	world.remove_object(world.get_nearest_spawn("", Vector3(100, 0, 0)).id)
	rule.live_distance = 44.0
	await _settle()
	var after := world.get_stats() as Dictionary
	check(after.live_objects > before.live_objects)
	check_eq(after.far_objects + after.live_objects, before.far_objects + before.live_objects - 1)


func test_handlers_may_change_the_world_that_calls_them():
	var terrain := Fixtures.plain()
	var seen := []
	terrain.object_spawned.connect(
		func(node, id):
			seen.append(id)
			match seen.size() % 3:
				0:
					terrain.remove_object(id)
				1:
					node.queue_free()
				2:
					terrain.set_object_state(id, {"near": terrain.get_spawns(Rect2(0, 0, 9, 9))})
	)
	await _visit(terrain)
	await _settle()
	check(seen.size() > 5 and seen.all(func(id): return seen.count(id) == 1))
	check_eq(terrain.get_object_nodes().size(), floori((seen.size() + 1) / 3.0))


func test_a_scene_that_is_not_3d_is_named_once():
	expect_error("must be a Node3D")
	await _visit(Fixtures.plain([Fixtures.rule("flat", 12.0, Fixtures.Scenes.pack(Node2D.new()))]))
	check_eq(world.get_object_nodes(), {})
	check_eq(world.place_object(world.spawns[0].scene, Transform3D()), 0)
