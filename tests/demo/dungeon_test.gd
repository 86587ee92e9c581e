# physics: godot, jolt
extends "walking_case.gd"
## The dungeon demo, played to its end.

const BakedMap := preload("res://tests/building/baked_map.gd")

var demo


func test_the_player_finds_each_key_and_reaches_the_throne():
	await _play("keep")


func test_the_player_climbs_down_through_caves():
	await _play("grotto")


func test_a_locked_door_stays_shut_without_its_key():
	await _open("keep")
	var plan: Dictionary = demo.dungeon.get_plan()
	var door: Dictionary = plan.doors.filter(func(it): return it.has("lock"))[0]
	var sides := Array(door.rooms).map(func(id): return plan.rooms[id].center)
	var map := await _map()
	demo.player.teleport(sides[0] + Vector3.UP * 0.1)
	demo.get_node("Keys").get_children().map(func(key): key.free())
	check(not await _follow(map, sides[1]))
	check_eq(demo.get_door_ahead(), door.id)
	demo.keys.append(door.lock)
	check(await _follow(map, sides[1]))


func _play(preset: String):
	await _open(preset)
	var plan: Dictionary = demo.dungeon.get_plan()
	var map := await _map()
	var stops: Array = plan.rooms.filter(func(room): return room.has("key"))
	stops.sort_custom(func(a, b): return a.key < b.key)
	for room in stops + [plan.rooms[plan.goal]]:
		if not check(await _follow(map, room.center), "stuck at %s" % demo.player.position):
			return
		await physics_frames(20)
	check_eq(demo.keys.size(), demo.dungeon.lock_count)
	check(demo.has_won and demo.player.position.y < -3.0)


## Presses the key for doors wherever the way is barred.
func _follow(map: BakedMap, goal: Vector3) -> bool:
	var path := map.find(demo.player.position, goal)
	for corner in path:
		var seconds: float = 1.0 + corner.distance_to(demo.player.position) / 3.0
		if not await _walk_to(demo.player, corner, seconds):
			demo.player.interacted.emit()
			await wait_until(demo.is_complete, 30.0)
			if not await _walk_to(demo.player, corner, seconds + 1.0):
				return false
	return not path.is_empty()


## As if nothing were locked.
func _map() -> BakedMap:
	var saved: PackedByteArray = demo.dungeon.get_object_data()
	for door in demo.dungeon.get_plan().doors:
		demo.dungeon.set_door_open(door.id, true)
	demo.dungeon.generate_now()
	var map := BakedMap.new(demo.dungeon)
	demo.dungeon.set_object_data(saved)
	demo.dungeon.generate_now()
	await wait_until(map.is_ready, 30.0)
	return map


func _open(preset: String):
	demo = preload("res://dungeon/dungeon.tscn").instantiate()
	demo.preset = preset
	add_child(demo)
	demo.dungeon.room_count = 9
	await wait_until(demo.player.is_on_floor, 60.0)
