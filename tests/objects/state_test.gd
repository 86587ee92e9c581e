extends "case.gd"

const STATE := {"looted": true, "gold": 2 ** 60, "at": Vector3(0.1, 2, 3), "bag": ["é", {1: 2.5}]}


func test_a_state_lasts_across_unloading_and_reaches_the_scene():
	await _visit(Fixtures.plain())
	var id: int = _nearest().id
	var told := []
	world.object_state_changed.connect(func(_node, changed): told.append(changed))
	check_eq(world.get_object_state(id), {})
	check_eq(world.set_object_state(id, STATE), OK)
	world.get_object_state(id).clear()
	await _settle()
	check_eq([world.get_object_node(id).states, told], [[STATE], [id]])
	await _go_to(Vector3(5000, 0, 0))
	check_eq([world.get_object_node(id), world.get_object_state(id)], [null, STATE])
	await _go_to(Vector3.ZERO)
	check_eq(world.get_object_node(id).state_when_ready, STATE)


func test_all_that_was_done_is_saved_and_comes_back_in_a_new_node():
	await _visit(Fixtures.plain())
	var ids := Fixtures.live_ids(world)
	var fire: int = world.place_object(Fixtures.THING, Fixtures.at(Vector3(3, 5, 4)))
	world.set_object_state(fire, STATE)
	world.set_object_state(ids[0], STATE)
	world.remove_object(ids[1])
	world.move_object(ids[2], Fixtures.at(Vector3(150, 5, 150)))
	await _settle()
	var before := [world.get_spawns(Fixtures.AREA), Fixtures.live_ids(world)]
	check(fire in before[1] and not ids[1] in before[1] and not ids[2] in before[1])
	check_eq(world.save_world(scratch_path("save")), OK)
	for method in ["load_world", "load_edits"]:
		world.free()
		await _visit(Fixtures.plain())
		check_eq(world.call(method, scratch_path("save")), OK)
		await _settle()
		check_eq([world.get_spawns(Fixtures.AREA), Fixtures.live_ids(world)], before)
		for id in [fire, ids[0]]:
			check_eq(world.get_object_node(id).state_when_ready, STATE)
	await _go_to(Vector3(150, 0, 150))
	check_eq(world.get_object_node(ids[2]).global_position, Vector3(150, 5, 150))
	check_eq(world.restore_object(ids[1]), OK)
	await _go_to(Vector3.ZERO)
	check(world.get_object_node(ids[1]) != null)


func test_scenes_that_leave_at_a_load_cannot_change_the_loaded_world():
	await _visit(Fixtures.plain())
	var id: int = _nearest().id
	world.set_object_state(id, {"health": 10})
	world.save_world(scratch_path("save"))
	world.object_despawning.connect(func(_node, it): world.set_object_state(it, {"health": 1}))
	world.load_world(scratch_path("save"))
	await _settle()
	check_eq(world.get_object_node(id).state_when_ready, {"health": 10})


func test_a_placed_object_streams_moves_and_leaves_nothing_behind():
	await _visit(Fixtures.plain([]))
	var pose := Transform3D(Basis(Vector3.UP, 1.0).scaled(Vector3.ONE * 2), Vector3(3, 5, 4))
	var id: int = world.place_object(Fixtures.THING, pose)
	check(not world.get_node("Streamer").is_idle())
	await _settle()
	var node: Node3D = world.get_object_node(id)
	check(node.global_transform.is_equal_approx(pose))
	check_eq(world.move_object(id, Fixtures.at(Vector3(-20, 5, 0))), OK)
	await _settle()
	check_eq([world.get_object_node(id), node.global_position], [node, Vector3(-20, 5, 0)])
	check_eq(Fixtures.ids(world.get_spawns(Rect2(-30000, -30000, 30000, 60000))), [id])
	check_eq(world.remove_object(id), OK)
	await _settle()
	check(not is_instance_valid(node) or not node.is_inside_tree())
	check_eq([world.get_object(id), world.remove_object(id)], [{}, ERR_DOES_NOT_EXIST])


func test_a_rule_for_placing_names_its_scene_and_gives_it_its_distance():
	var rule := Fixtures.rule("wall")
	rule.for_placing = true
	rule.live_distance = 10.0
	await _visit(Fixtures.plain([rule]))
	var near: int = world.place_object(Fixtures.THING, Fixtures.at(Vector3(3, 5, 4)))
	var far: int = world.place_object(Fixtures.THING, Fixtures.at(Vector3(30, 5, 4)))
	await _settle()
	check_eq(Fixtures.live_ids(world), [near])
	check_eq(world.get_nearest_spawn("wall", Vector3(40, 0, 0)).id, far)
	check_eq(world.get_spawns(Fixtures.AREA, "wall").size(), 2)


func test_a_designers_objects_are_in_the_scene_with_undo_and_under_the_players():
	await _visit(Fixtures.plain([]))
	world.begin_design()
	var id: int = world.place_object(Fixtures.THING, Fixtures.at(Vector3(3, 5, 4)))
	var stroke: Dictionary = world.end_design()
	for patch in ["before", "after"]:
		world.apply_design_patch(stroke[patch])
		await _settle()
		check_eq(Fixtures.live_ids(world), [id] if patch == "after" else [])
	var copy := Fixtures.plain([])
	copy.design = world.design
	add_child(copy)
	check_eq([world.remove_object(id), world.get_object(id)], [OK, {}])
	check_eq(copy.get_object(id).position, Vector3(3, 5, 4))
	world.clear_edits()
	await _settle()
	check_eq(Fixtures.live_ids(world), [id])


func test_queries_need_no_chunks_and_a_sampler_answers_on_a_thread():
	var terrain := Fixtures.plain([Fixtures.rule(), Fixtures.rule("shrine", 900.0, null)])
	Terrains.stream(terrain)
	terrain.apply_preset("rolling_hills")
	var sampler := terrain.get_sampler()
	var thread := Thread.new()
	thread.start(sampler.get_nearest_spawn.bind("shrine", Vector3(4e5, 0, 0)))
	var shrine: Dictionary = thread.wait_to_finish()
	check_eq([shrine.rule, shrine], [&"shrine", terrain.get_object(shrine.id)])
	check(shrine.position.distance_to(Vector3(4e5, 0, 0)) < 2000.0)
	terrain.remove_object(shrine.id)
	check(terrain.get_nearest_spawn("shrine", Vector3(4e5, 0, 0)).id != shrine.id)
	check_eq(sampler.get_object(shrine.id), shrine)
	terrain.free()


func test_bad_input_is_refused_by_its_cause_and_changes_nothing():
	var terrain := Fixtures.plain()
	add_child(terrain)
	var id: int = terrain.get_spawns(Fixtures.AREA)[0].id
	terrain.set_object_state(id, STATE)
	var refusals := {
		"plain values": terrain.set_object_state.bind(id, {"owner": self}),
		"limit is 65536": terrain.set_object_state.bind(id, {"text": "x".repeat(70_000)}),
		"no object 12345": terrain.set_object_state.bind(12345, STATE),
		"no object %d" % (id + 1): terrain.set_object_state.bind(id + 1, STATE),
		"must be finite": terrain.move_object.bind(id, Fixtures.at(Vector3.INF)),
		"within the world": terrain.move_object.bind(id, Fixtures.at(Vector3(-1, 0, 0))),
		"could come back": terrain.restore_object.bind(id),
	}
	for cause in refusals:
		check(refusals[cause].call() != OK, cause)
		check_contains(terrain.get_last_error(), cause)
	check_eq(terrain.get_object_state(id), STATE)
	for cause in ["must be a PackedScene", "the names are chest", "at most 65536", "max_distance"]:
		expect_error(cause)
	check_eq(terrain.place_object(null, Transform3D()), 0)
	check_eq(terrain.get_spawns(Fixtures.AREA, "chets"), [])
	check_eq(terrain.get_spawns(Rect2(0, 0, INF, 1)), [])
	check_eq(terrain.get_nearest_spawn("chest", Vector3.ZERO, NAN), {})
