extends "walking_case.gd"
## The town demo, in the world that it opens with.

var demo


func test_the_guide_waits_and_then_walks_from_the_highway_through_a_shut_door_and_upstairs():
	await _open()
	var house: Dictionary = demo.outing.building
	var buildings = demo.terrain.get_settlement_buildings(Vector2i(house.id.x, house.id.y))
	var gaps = buildings.map(func(it): return it.position.distance_to(demo.guide.position))
	check(gaps.min() > 20.0, "the guide starts %s m from a house" % gaps.min())
	var door = _street_door(house)
	check(not demo.terrain.is_door_open(house.id, door.id))
	await wait_until(func(): return demo.guide.is_waiting, 60.0)

	var waiting_place: Vector3 = demo.guide.position
	check(await _walk_to(demo.player, waiting_place), "the player catches up")
	await wait_until(func(): return demo.guide.position.distance_to(waiting_place) > 3.0, 60.0)

	demo.guide.companion = null
	await wait_until(func(): return demo.guide.has_arrived, 100.0)
	check(demo.terrain.is_door_open(house.id, door.id))
	check_eq(demo.outing.room.floor, 1)
	var at: Vector3 = house.transform.affine_inverse() * demo.guide.position
	check_near(at.y, demo.outing.room.elevation, 0.1)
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
