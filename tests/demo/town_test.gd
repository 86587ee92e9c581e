extends "walking_case.gd"
## The town demo, in the world that it opens with.

var demo


func test_the_player_follows_the_guide_from_the_highway_through_a_shut_door_and_upstairs():
	await _open()
	var house: Dictionary = demo.outing.building
	var buildings = demo.terrain.get_settlement_buildings(Vector2i(house.id.x, house.id.y))
	var gaps = buildings.map(func(it): return it.position.distance_to(demo.guide.position))
	check(gaps.min() > 20.0, "the guide starts %s m from a house" % gaps.min())
	var door = _street_door(house)
	check(not demo.terrain.is_door_open(house.id, door.id))
	await wait_until(func(): return demo.guide.is_waiting, 60.0)

	var trail := [demo.guide.position]
	var lay_trail := func():
		if demo.guide.position.distance_to(trail[-1]) > 0.5:
			trail.append(demo.guide.position)
	get_tree().physics_frame.connect(lay_trail)
	var followed := 0
	while not demo.guide.has_arrived or followed < trail.size():
		if not await wait_until(
			func(): return followed < trail.size() or demo.guide.has_arrived, 60
		):
			break
		if followed < trail.size():
			await wait_until(func(): return not demo.player.is_held, 60.0)
			if not check(await _walk_to(demo.player, trail[followed]), "at %s" % trail[followed]):
				break
			followed += 1
	get_tree().physics_frame.disconnect(lay_trail)
	check(demo.guide.has_arrived, "the guide stopped at %s" % demo.guide.position)

	check(demo.terrain.is_door_open(house.id, door.id))
	check_eq(demo.outing.room.floor, 1)
	for walker in [demo.guide, demo.player]:
		var at: Vector3 = house.transform.affine_inverse() * walker.position
		check_near(at.y, demo.outing.room.elevation, 0.1, walker.name)
		check(Geometry2D.is_point_in_polygon(Vector2(at.x, at.z), demo.outing.room.polygon))


func test_a_shut_door_stops_the_player_until_they_press_e():
	await _open()
	demo.guide.set_physics_process(false)
	demo.get_node("Terrain/Navigation").enabled = false
	var house: Dictionary = demo.outing.building
	demo.get_node("Footing").place_player(house.entrances[0])
	await wait_until(func(): return demo.streamer.is_ready_at(house.position), 60.0)
	var inside: Vector3 = house.transform * _street_door(house).position - house.facing * 0.8
	check(not await _walk_to(demo.player, inside, 6.0))
	await wait_until(func(): return "open the door" in shown_texts(demo), 10.0)
	tap(KEY_E)
	await wait_until(demo.streamer.is_idle, 60.0)
	check(await _walk_to(demo.player, inside))


func _open():
	demo = preload("res://town/town.tscn").instantiate()
	demo.get_node("Terrain/Streamer").view_distance = 100.0
	add_child(demo)
	demo.terrain.details = []
	await wait_until(demo.player.is_on_floor, 100.0)


func _street_door(house: Dictionary) -> Dictionary:
	var doors = demo.terrain.get_building_plan(house.id).doors
	return doors.filter(func(it): return it.kind == "street")[0]
