extends "../harness/test_case.gd"

const Fixtures := preload("fixtures.gd")


func test_the_plan_ties_each_lock_to_a_shut_door_and_a_key():
	var dungeon := _dungeon()
	var plan := dungeon.get_plan()
	var locked: Array = plan.links.filter(func(link): return link.has("lock"))
	check_eq(locked.size(), 2)
	for link in locked:
		check_eq(dungeon.get_door_lock(link.door), link.lock)
		check(not dungeon.is_door_open(link.door))
		check_eq(plan.rooms.filter(func(room): return room.get("key") == link.lock).size(), 1)
	for door in plan.doors.filter(func(door): return not door.has("lock")):
		check(dungeon.get_door_lock(door.id) == -1 and dungeon.is_door_open(door.id))
	check_eq([plan.rooms[plan.start].type, plan.rooms[plan.goal].type], ["entrance", "throne_room"])


func test_an_unlocked_door_is_open_in_a_later_game():
	var dungeon := _dungeon()
	var door: int = dungeon.get_plan().doors.filter(func(it): return it.has("lock"))[0].id
	check_eq(dungeon.set_door_open(door, true), OK)
	var later := _dungeon()
	check(not later.is_door_open(door))
	check_eq(later.set_object_data(dungeon.get_object_data()), OK)
	check(later.is_door_open(door))


func test_tiles_cover_the_rooms_of_their_floor():
	var dungeon := _dungeon()
	var tiles := dungeon.get_tiles(0, 0.5)
	var rooms := dungeon.get_rooms().filter(func(room): return room.floor == 0)
	for room in rooms:
		check_eq(tiles.get(Vector2i((Vector2(room.center.x, room.center.z) * 2).floor())), room.id)
	var area: float = rooms.reduce(func(sum, room): return sum + room.area, 0.0)
	check_near(tiles.size() * 0.25 / area, 1.0, 0.08)
	expect_error("tile_size")
	check_eq(dungeon.get_tiles(0, 0.0), {})


func test_a_spawn_rule_brings_a_scene_to_life_in_the_goal():
	var dungeon := _dungeon()
	var boss := Marker3D.new()
	boss.add_to_group("bosses", true)
	var rule := BuildingSpawnRule.new()
	rule.scene = PackedScene.new()
	rule.scene.pack(boss)
	boss.free()
	rule.name = "boss"
	rule.room_types = ["throne_room"]
	dungeon.spawns = [rule]
	var camera := Camera3D.new()
	var plan := dungeon.get_plan()
	camera.position = plan.rooms[plan.goal].center
	add_child(camera)
	check_eq(dungeon.generate_now(), OK)
	var bosses := get_tree().get_nodes_in_group("bosses")
	if check_eq(bosses.size(), 1):
		check_eq(dungeon.get_room_at(bosses[0].global_position + Vector3.UP).id, plan.goal)


func test_it_is_baked_to_plain_nodes():
	var dungeon := _dungeon()
	var start: Vector3 = dungeon.get_rooms("entrance")[0].center
	var baked := dungeon.bake()
	dungeon.free()
	add_child(baked)
	check(Fixtures.parts(baked, "MeshInstance3D").size() > 1)
	await physics_frames(2)
	check_near(Fixtures.ray(baked, start + Vector3.UP, start + Vector3.DOWN).position.y, 0.0, 0.01)


func _dungeon() -> DungeonGenerator:
	var dungeon := DungeonGenerator.new()
	dungeon.room_count = 10
	add_child(dungeon)
	return dungeon
