# physics: godot, jolt
extends "walking_case.gd"
## The building demo, played through its input actions.

const Paths := preload("res://tests/navigation/paths.gd")

var demo


func test_the_player_walks_from_the_street_up_the_stairs_into_every_room_of_a_top_flat():
	await _open()
	var navigation := TerrainNavigation.new()
	navigation.distance = 30.0
	demo.get_node("Terrain").add_child(navigation)
	get_tree().call_group("building_lifts", "set_navigation_layers", 0)
	Paths.make_prompt(self)
	await wait_until(navigation.is_idle, 100.0)
	await physics_frames(10)
	var rooms = demo.building.get_rooms().filter(func(it): return it.floor == 2 and it.flat >= 0)
	rooms = rooms.filter(func(room): return room.flat == rooms[0].flat)
	check(rooms.size() >= 4)
	for room in rooms:
		var from: Vector3 = demo.player.global_position
		for corner in Paths.find(self, from, room.center):
			if not check(await _walk_to(demo.player, corner), "stuck on the way to %s" % corner):
				return
		check_eq(demo.building.get_room_at(demo.player.position + Vector3.UP).get("id"), room.id)


func test_a_shut_door_stops_the_player_until_they_open_it():
	await _open()
	demo.building.doors_open = false
	demo.building.generate_now()
	var plan = demo.building.get_plan()
	var door = plan.doors.filter(func(it): return it.kind == "street")[0]
	var inside: Vector3 = door.position + plan.sections[0].entrance_direction
	check(not await _walk_to(demo.player, inside, 8.0))
	check_eq(demo.get_door_ahead(), door.id)
	demo.player.interacted.emit()
	check(await _walk_to(demo.player, inside))


func test_the_player_calls_the_lift_by_looking_at_its_button():
	await _open()
	var lift: BuildingLift = get_tree().get_first_node_in_group("building_lifts")
	demo.player.teleport(lift.get_landing_position(1) + Vector3.UP * 0.1)
	await physics_frames(20)
	var way: Vector3 = demo.player.camera.global_position.direction_to(
		lift.get_button_position(1, false)
	)
	demo.player.look(atan2(-way.x, -way.z), asin(way.y))
	await frames(3)
	demo.player.interacted.emit()
	check_eq(await lift.arrived, 1)
	check(await _walk_to(demo.player, lift.get_car_position()))


func _open():
	demo = preload("res://building/building.tscn").instantiate()
	demo.get_node("Terrain/Streamer").view_distance = 64.0
	demo.get_node("Terrain").details = []
	add_child(demo)
	demo.building.floor_count = 3
	demo.building.entrance_count = 1
	demo.building.width = 24.0
	demo.panel.world_replaced.emit()
	await wait_until(demo.player.is_on_floor, 60.0)
