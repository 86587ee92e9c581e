extends "origin_case.gd"
## Which nodes a shift moves, and the methods round it.


func test_the_scene_is_shifted_by_whole_steps_once_the_target_strays():
	var tree := _add(MeshInstance3D.new(), self, Vector3(1100, 3, 7))
	player.position = Vector3(1000, 50, -1000)
	await physics_frames(2)
	check_eq(shifts, [])
	player.position = Vector3(1030.5, 5000, -300)
	await physics_frames(2)
	check_eq(shifts, [Vector3(-1024, 0, 256)])
	check_eq(origin.get_offset(), Vector3i(1024, 0, -256))
	check_eq(player.position, Vector3(6.5, 5000, -44))
	check_eq(tree.position, Vector3(76, 3, 263))
	origin.automatic = false
	player.position.x = 5000.0
	await physics_frames(2)
	check_eq(shifts.size(), 1)
	check_eq(origin.recenter(), OK)
	check_eq(player.position.x, -120.0)


func test_without_a_target_it_follows_the_camera_even_in_a_pause():
	var camera := _add(Camera3D.new(), self, Vector3(0, 0, 2048))
	player.free()
	check_eq(origin.target, null)
	get_tree().paused = true
	await physics_frames(2)
	get_tree().paused = false
	check_eq(camera.position, Vector3.ZERO)


func test_folders_stay_and_everything_else_moves_once():
	var folder := _add(Node3D.new(), self)
	var empty := _add(Node3D.new(), folder)
	var ship := _add(Node3D.new(), folder, Vector3(2048, 0, 0))
	ship.rotation.y = 1.0
	var seat := _add(Marker3D.new(), ship, Vector3(1, 2, 3))
	var loose := _add(Marker3D.new(), ship, Vector3(9, 0, 0))
	loose.top_level = true
	var gap := Node.new()
	ship.add_child(gap)
	var bullet := _add(Marker3D.new(), gap, Vector3(5, 0, 0))
	var movers := [ship, seat, loose, bullet]
	var before := movers.map(func(node): return node.global_position)
	origin.target = seat
	await physics_frames(2)
	for index in movers.size():
		check_near(movers[index].global_position, before[index] + shifts[0], 0.001)
	check_eq([folder.position, empty.position], [Vector3.ZERO, Vector3.ZERO])
	check_eq(seat.position, Vector3(1, 2, 3))
	# Its transform is a folder's now, but it has been moved before.
	ship.transform = Transform3D()
	origin.shift_to(Vector3i.ZERO)
	check_eq(ship.position.x, 2048.0)


func test_groups_overrule_the_choice_and_other_worlds_are_left_alone():
	var level := _add(Node3D.new(), self, Vector3(0, 9, 0))
	level.rotation.y = PI / 2.0
	level.add_to_group("origin_folder")
	var prop := _add(Marker3D.new(), level)
	var rig := _add(Node3D.new(), self)
	rig.add_to_group("origin_moved")
	var backdrop := _add(Marker3D.new(), self)
	backdrop.add_to_group("origin_ignored")
	var moon := _add(Marker3D.new(), backdrop)
	moon.top_level = true
	var views := [SubViewport.new(), SubViewport.new()]
	views[1].own_world_3d = true
	views.map(add_child)
	var cameras := views.map(func(view): return _add(Camera3D.new(), view))
	origin.shift_to(Vector3i(512, 0, 0))
	check_eq(level.position, Vector3(0, 9, 0))
	check_near(prop.global_position, Vector3(-512, 9, 0), 0.001)
	check_eq([rig.position.x, cameras[0].position.x], [-512.0, -512.0])
	check_eq([backdrop.position.x, moon.position.x, cameras[1].position.x], [0.0, 0.0, 0.0])


func test_what_is_left_behind_is_exactly_there_after_a_long_trip():
	var chest := _add(Marker3D.new(), self, Vector3(0.123, 4.5, -7.891))
	var camera := _add(Camera3D.new(), player, Vector3(0, 2, 4))
	camera.top_level = true
	var place := PackedFloat64Array([50_000_000.004, 12.25, -1_000_000.013])
	check_eq(origin.teleport(player, place), OK)
	check(player.position.length() < 200.0)
	check_world(origin.to_world(player.position), place, 1e-5)
	check_near(origin.to_scene(place), player.position, 1e-5)
	check_near(camera.position, player.position + Vector3(0, 2, 4), 1e-4)
	check_world(origin.get_world_position(chest), Vector3(0.123, 4.5, -7.891), 1e-6)
	var flag := _add(Marker3D.new(), self)
	check_eq(origin.set_world_position(flag, [1.001, 2, 3.003]), OK)
	chest.position.y += 1.0
	origin.teleport(player, Vector3i.ZERO)
	check_near(chest.position, Vector3(0.123, 5.5, -7.891), 1e-6)
	check_near(flag.position, Vector3(1.001, 2, 3.003), 1e-6)


func test_a_handler_may_shift_again_and_free_the_origin():
	origin.shifted.connect(func(_by): origin.shift_to(Vector3i(7, 0, 0)))
	origin.shift_to(Vector3i(100, 0, 0))
	check_eq(player.position.x, -7.0)
	origin.shifted.connect(func(_by): origin.queue_free())
	origin.shift_to(Vector3i(7, 0, 1))
	await frames(2)
	player.position.x = 5000.0
	await physics_frames(2)
	check_eq(player.position.x, 5000.0)


func test_bad_input_is_refused_by_name_and_moves_nothing():
	for bad in [Vector3.INF, Vector3(NAN, 0, 0), Vector3(2e8, 0, 0), [1, 2], "home", null]:
		check_eq(origin.teleport(player, bad), ERR_INVALID_PARAMETER, str(bad))
		check_contains(origin.get_last_error(), "world_position")
	check_eq(origin.teleport(null, FAR), ERR_INVALID_PARAMETER)
	check_eq(origin.teleport(_add(Marker3D.new(), player), FAR), ERR_INVALID_PARAMETER)
	check_contains(origin.get_last_error(), "so teleport that")
	check_eq(origin.shift_to(Vector3i.MAX), ERR_INVALID_PARAMETER)
	var second := WorldloomOrigin.new()
	check_eq(second.shift_to(FAR), ERR_UNCONFIGURED)
	add_child(second)
	check_eq(second.shift_to(FAR), ERR_ALREADY_IN_USE)
	expect_error("threshold: must be from 1")
	origin.threshold = NAN
	expect_error("step: must be from 1")
	origin.step = 0
	check_eq([origin.threshold, origin.step], [1024.0, 256])
	expect_error("is kept in place by a group")
	player.add_to_group("origin_ignored")
	player.position.x = 2000.0
	await physics_frames(3)
	check_eq(shifts, [])


func test_a_target_under_a_generator_is_told_that_it_will_shake():
	var terrain := open(plain())
	player.reparent(terrain)
	expect_error("is far from its parent, and will shake")
	player.position.x = 50_000.0
	await physics_frames(2)
	check(player.global_position.length() < 200.0)


func _add(node: Node3D, parent: Node, at := Vector3.ZERO) -> Node3D:
	node.position = at
	parent.add_child(node)
	return node
